"""Edge lists, as SNAP, KONECT, NetworkX, R, pandas and spreadsheets write them."""

import io
import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from gasketry._core.types import Counts
from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, is_number, read_label
from gasketry._files.edge_rows import EdgeRows, find_edge_rows, named_ends
from gasketry._files.listing import UNWEIGHTED, GraphFile, Listing
from gasketry._files.matrices import read_matrix
from gasketry._files.parsers.values import as_direction
from gasketry._files.text import (
    as_text,
    is_comment,
    likely_delimiter,
    line_error,
    split_lines,
    split_rows,
    warn,
    warn_of_skipped,
)
from gasketry._geometry.geometry import is_symmetric
from gasketry._geometry.labelled import link, number_labels
from gasketry._util.checks import show
from gasketry._util.interruptible import interruptibly
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

_MISSING = {"NA", "N/A", "NaN", "nan", "<NA>", "NULL", "None"}
_LONG, _BLOCK = 100_000, 1 << 21  # bytes
_ATTRIBUTES = re.compile(r"""\{['"}]""")
_TUPLE = re.compile(r"(?<![^\s,])\((?:[^()]|\([^()]*\))*\)(?![^\s,])")
_WEIGHT = re.compile(r"""["']weight["']: *(?:(?:np|numpy)\.\w+\()?([^,{}()\s]+)""")


class Preamble(NamedTuple):
    """What the comments at the top say."""

    directed: bool | None = None
    is_konect: bool = False  # which has times in a fourth column
    is_bipartite: bool = False  # each column counts its own vertices
    declared: tuple[int, int] | None = None  # the line that gives the number of edges, and that


def _read_preamble(lines: list[str]) -> Preamble:
    top = [
        line.strip() for line in takewhile(lambda x: is_comment(x) or not x.strip(), lines[:200])
    ]
    if top and (konect := re.match(r"%\s*(sym|asym|bip)\b", top[0])):
        sizes = re.fullmatch(r"%\s*(\d{1,12})\s+\d+\s+\d+", "".join(top[1:2]))
        count = (2, int(sizes[1])) if sizes else None
        return Preamble(konect[1] == "asym", True, konect[1] == "bip", count)
    found = Preamble()
    for number, line in enumerate(top, 1):
        if word := re.match(r"(?i)[#%]+\s*(un)?directed\b(?= graph| network|:|\W*$)", line):
            found = found._replace(directed=not word[1])
        if edges := re.search(r"Nodes: *\d+\s+Edges: *(\d{1,12})\b", line):
            found = found._replace(declared=(number, int(edges[1])))
    return found


def _warn_if_counts_first(path: PathLike, found: Listing) -> None:
    """Many files start with the numbers of vertices and of edges, which look like an edge."""
    listed = len(found.ends) - 1
    if listed < 1:
        return
    vertices, edges = (found.labels[v] for v in found.ends[0])
    if vertices == edges and found.weights is not None and found.weights[0] == listed:
        edges = listed  # the rows, the columns and the entries of a sparse matrix
    if not isinstance(vertices, int) or not isinstance(edges, int) or vertices >= 2**31:
        return
    rest = found.ends[1:]
    if listed not in (edges, 2 * edges):
        return
    used = [found.labels[v] for v in np.flatnonzero(np.bincount(rest.ravel())).tolist()]
    if listed != edges and not is_symmetric(link(len(found.labels), rest, directed=True)):
        return
    are_numbered = all(isinstance(label, int) and 0 <= label <= vertices for label in used)
    if len(used) == vertices or (len(used) < vertices and are_numbered):
        warn(
            path,
            found.lines[0],
            f"this is read as an edge, but could be the counts of {vertices:,} vertices and "
            f"{edges:,} edges; start the line with # to skip it, or put the header "
            f"'source target' above it to keep it",
        )


def _finish(path: PathLike, preamble: Preamble, table: EdgeRows, found: Listing) -> Listing:
    """Give the warnings that need the whole list, and settle what the file says of direction."""
    warn_of_skipped(path, table.skipped)
    listed = len(found.ends)
    if preamble.declared and preamble.declared[1] not in (listed, listed / 2, 2 * listed):
        line, count = preamble.declared
        warn(path, line, f"this says {count:,} edges, and {listed:,} follow; is the file cut off?")
    if not (table.has_header or preamble.declared or preamble.is_konect):
        _warn_if_counts_first(path, found)
    if table.are_arcs is None:
        return found._replace(directed=preamble.directed)
    directed, two_way = as_direction(table.are_arcs)
    return found._replace(directed=directed, two_way=two_way)


def _find_rows(file: GraphFile, lines: list[str], preamble: Preamble) -> EdgeRows:
    is_obeyed = file.directed is None
    return find_edge_rows(file.path, lines, file.weighted, preamble.is_konect, is_obeyed)


def _parse_integers(data: bytes, start: int, delimiter: str | None) -> Counts | None:
    """A block at a time, since NumPy's parser lets no Ctrl-C through. None unless all is plain."""
    blocks = []
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        block, start = data[start:end], end
        codes = np.frombuffer(b" " + block + b" ", np.uint8)
        has_leading_zero = ((codes[:-2] < 48) & (codes[1:-1] == 48) & (codes[2:] >= 48)).any()
        if has_leading_zero or block.translate(None, b"0123456789 \t,\r\n"):
            return None
        if block.strip():
            blocks.append(np.loadtxt(io.BytesIO(block), np.int64, delimiter=delimiter, ndmin=2))
        report(start / len(data))
    return np.concatenate(blocks)


def _read_integer_list(file: GraphFile) -> Listing | None:
    """A long list of nothing but plain whole numbers, by NumPy. None for any other file."""
    path, data = file.path, file.data
    start = re.match(rb"(?:[^\d\r\n].*\r?\n|\r?\n){0,200}", data)
    assert start is not None
    if len(data) - start.end() < _LONG or not re.fullmatch(
        rb"[\d\s,]+", data[start.end() : start.end() + 20_000]
    ):
        return None
    # The top of the file, read with care, says what the columns are.
    sample = as_text(path, data[: data.find(b"\n", start.end() + 20_000)])
    preamble, skipped = _read_preamble(lines := split_lines(sample)), start[0].count(b"\n")
    first = re.split(r"[\s,]+", lines[skipped].strip())
    if len(first) > 3 + preamble.is_konect and (file.weighted or len(first) > 20):
        return None
    top = _find_rows(file, lines, preamble)
    rows = top.rows
    if (
        not rows
        or top.are_arcs is not None
        or rows[0].line != skipped + 1
        or any(
            re.split(r"[\s,]+", lines[line - 1].strip())[: len(cells)] != cells
            for line, cells in rows
        )
    ):
        return None
    require_memory(14 * len(data), f"reading {path}")
    try:
        table = _parse_integers(data, start.end(), "," if "," in lines[skipped] else None)
    except ValueError:
        return None
    if table is None:
        return None
    pairs = table[:, :2]
    if preamble.is_bipartite:  # the second column's vertices are negative for now
        pairs[:, 1] = -1 - pairs[:, 1]
    labels: Sequence[Any]
    labels, ends = interruptibly(lambda: number_labels(pairs), True)
    if preamble.is_bipartite:
        labels = tuple(("left", k) if k >= 0 else ("right", -1 - k) for k in labels)
    weights = table[:, 2].copy() if len(rows[0].cells) > 2 else None
    numbers = range(skipped + 1, skipped + 1 + len(ends))
    return _finish(path, preamble, top, Listing(labels, ends, weights, lines=numbers))


def _plain_line(line: str) -> str:
    """NetworkX ends each line with the edge's attributes, and writes tuples without quotes."""
    if line.rstrip().endswith("}") and (start := _ATTRIBUTES.search(line)):
        weight = _WEIGHT.search(line, start.start())
        line = line[: start.start()] + (weight[1].strip("'\"") if weight else "1") + "\n"
    if "(" in line and not re.search('["\t;|]', line) and not is_comment(line):
        line = _TUPLE.sub(lambda found: f'"{found[0]}"' if "," in found[0] else found[0], line)
    return line


def _warn_of_twins(path: PathLike, found: Listing) -> None:
    """Labels that differ only in case or in width may be one name typed in two ways."""
    folded: dict[str, Hashable] = {}
    for v, label in enumerate(found.labels):
        if isinstance(label, str) and len(label) > 2:
            twin = folded.setdefault(unicodedata.normalize("NFKC", label).casefold(), label)
            if twin != label:
                line = found.lines[int((found.ends == v).any(axis=1).argmax())]
                warn(
                    path,
                    line,
                    f"{show(label)} and {show(twin)} are read as two vertices, but "
                    f"could be one; if so, spell them alike",
                )
                return


def _refuse_relations(path: PathLike, table: EdgeRows) -> None:
    """In rows such as "a binds b", ignoring the "weights" would give a wrong graph."""
    if not table.rows or any(len(cells) != 3 or is_number(cells[2]) for _, cells in table.rows):
        return
    rows = [row for row in table.skipped if len(row.cells) == 3] + table.rows  # no title, then
    first, middle, last = (set(column) for column in zip(*(row.cells for row in rows), strict=True))
    if first & last and not middle & (first | last):
        raise line_error(
            path,
            rows[0].line,
            "the middle column seems to name a relation between two vertices, as in Cytoscape's "
            "SIF, which is not read; put the header 'source type target' above the rows",
        )


def _read_weight(text: str, numbers: NumberReader) -> int:
    try:
        if (weight := numbers.read_whole(text, "the weight")) < 0:
            raise ValueError(f"the weight must be at least 0, not {show(weight)}")
    except ValueError as error:
        raise ValueError(f"{error}; {UNWEIGHTED} ignores it") from None
    return weight


def read_table(file: GraphFile) -> Listing:
    """An edge list or an adjacency matrix."""
    if file.layout != "matrix" and (quick := _read_integer_list(file)) is not None:
        return quick
    path, text, layout = file.path, file.text, file.layout
    lines = [*map(_plain_line, split_lines(text))]
    preamble = _read_preamble(lines)
    if layout == "matrix" or not (
        layout or preamble.directed is not None or "{" in text or named_ends(path, lines)
    ):
        delimiter = likely_delimiter(path, lines)
        if layout or len(lines) ** 2 <= 40 * len(text):
            rows = list(split_rows(path, lines, delimiter))
            if (matrix := read_matrix(path, rows, delimiter, layout is not None)) is not None:
                return matrix
    table = _find_rows(file, lines, preamble)
    rows = table.rows
    _refuse_relations(path, table)
    numbers = NumberReader((cell for row in rows for cell in row.cells[2:]), table.delimiter)
    labels: dict[Hashable, int] = {}
    known: list[dict[str, int]] = [{}, {}]  # in each column, the index of each text met
    ends, weights = [], []
    for line, cells in rows:
        try:
            for side, cell, seen in zip(("left", "right"), cells, known, strict=False):
                if cell not in seen:
                    label = (side, read_label(cell)) if preamble.is_bipartite else read_label(cell)
                    if cell in _MISSING and label not in labels:
                        warn(
                            path,
                            line,
                            f"{cell} is read as a vertex, but could be a missing value; "
                            f"delete the row, or write '{cell} for a vertex",
                        )
                    seen[cell] = labels.setdefault(label, len(labels))
                ends.append(seen[cell])
            weights.append(_read_weight(cells[2], numbers) if len(cells) > 2 else 1)
        except ValueError as error:
            raise ValueError(f"{path}, line {line}: {error}") from None
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    found = Listing(tuple(labels), pairs, weights, lines=[row.line for row in rows])
    _warn_of_twins(path, found)
    return _finish(path, preamble, table, found)
