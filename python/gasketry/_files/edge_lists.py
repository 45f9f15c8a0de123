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
from gasketry._files.listing import UNWEIGHTED, Listing
from gasketry._files.matrices import read_matrix
from gasketry._files.text import (
    Row,
    as_text,
    find_header,
    first_match,
    is_comment,
    likely_delimiter,
    read_columns,
    split_lines,
    split_rows,
    warn,
    warn_of_hidden_rows,
)
from gasketry._geometry.labelled import number_labels
from gasketry._util.checks import show
from gasketry._util.interruptible import interruptibly
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

_END_COLUMNS = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
]
# Other names of the two ends, which count as a header if they name no vertex.
_HEADER = re.compile(
    r"(?i)u,v|i,j|x,y|left,right|head,tail|tail,head|start,end|parent,child|first,second|"
    r"row,col(umn)?|origin,destination|sender,rec(eiver|ipient)|(source|src|from)\w*,\w+|"
    r"(?P<stem>v|x|id|var|col(umn)?|node|vertex|end|name|user)[ _.]?[01au],(?P=stem)[ _.]?[12bv]"
)
_ROW_NAMES = ("", "unnamed: 0", "index", "id", "row", "#")
_WEIGHT_LIKE = [[name] for name in ("value", "count", "weights", "w", "n", "multiplicity", "freq")]
_MISSING = {"NA", "N/A", "NaN", "nan", "<NA>", "NULL", "None"}
_MOST_HEADING_LINES = 3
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


def _finish(path: PathLike, preamble: Preamble, found: Listing) -> Listing:
    if preamble.declared and preamble.declared[1] not in (
        listed := len(found.ends),
        listed / 2,
        2 * listed,
    ):
        line, count = preamble.declared
        warn(path, line, f"this says {count:,} edges, and {listed:,} follow; is the file cut off?")
    return found._replace(directed=preamble.directed)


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


def read_integer_list(path: PathLike, data: bytes, weighted: bool) -> Listing | None:
    """A long list of nothing but plain whole numbers, by NumPy. None for any other file."""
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
    if len(first) > 3 + preamble.is_konect and (weighted or len(first) > 20):
        return None
    rows, _ = _edge_rows(path, lines, preamble, weighted)
    if (
        not rows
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
    return _finish(path, preamble, Listing(labels, ends, weights, lines=numbers))


def _plain_line(line: str) -> str:
    """NetworkX ends each line with the edge's attributes, and writes tuples without quotes."""
    if line.rstrip().endswith("}") and (start := _ATTRIBUTES.search(line)):
        weight = _WEIGHT.search(line, start.start())
        line = line[: start.start()] + (weight[1].strip("'\"") if weight else "1") + "\n"
    if "(" in line and not re.search('["\t;|]', line) and not is_comment(line):
        line = _TUPLE.sub(lambda found: f'"{found[0]}"' if "," in found[0] else found[0], line)
    return line


def _without_heading(path: PathLike, rows: list[Row]) -> list[Row]:
    """Drop the first lines if they are plainly no edges, and a column of row numbers."""

    def is_whole(cell: str) -> bool:
        return re.fullmatch(r"[-+]?[0-9][0-9.,]*", cell) is not None

    if len(rows) > 1 and len(rows[0].cells) == 1 and not is_whole(rows[0].cells[0]):
        rows = rows[1:]
    if len(rows) < 2:
        return rows
    (line, head), rest = rows[0], rows[1:]
    is_numbered = any(
        all(row.cells[0] == str(k) for k, row in enumerate(rest, first)) for first in (0, 1)
    )
    if len(head) > 2 and (not head[0] or (is_numbered and head[0].lower() in _ROW_NAMES)):
        return [Row(line, cells[1:]) for line, cells in rest]
    if (
        is_numbered
        and head[:2] == ["V1", "V2"]
        and all(len(r.cells) == len(head) + 1 for r in rest)
    ):
        return [Row(line, cells[1:]) for line, cells in rest]
    start = next((k for k, row in enumerate(rows) if any(map(is_whole, row.cells[:2]))), 0)
    if 0 < start <= _MOST_HEADING_LINES and all(
        is_whole(cell) for row in rows[start:] for cell in row.cells[:2]
    ):
        return rows[start:]
    if is_whole(head[0]) or any(cell in head[:2] for row in rest for cell in row.cells[:2]):
        return rows
    if _HEADER.fullmatch(",".join(head[:2])) or (len(head) > 2 and not is_number(head[2])):
        return _without_heading(path, rest) if len(head) != len(rest[0].cells) else rest
    if len(rest) > 1:
        warn(
            path,
            line,
            f"{show(head)} is read as an edge that touches no other, but could be a header; "
            f"start a header with #, or put the header 'source, target' above an edge",
        )
    return rows


def _named_ends(lines: list[str]) -> tuple[Row, str] | None:
    return find_header(lines, lambda names: bool(first_match(_END_COLUMNS, names)))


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


def _edge_rows(
    path: PathLike, lines: list[str], preamble: Preamble, weighted: bool
) -> tuple[list[Row], str]:
    """Rows of two labels and perhaps a weight, and the delimiter."""
    if found := _named_ends(lines):
        header, delimiter = found
        wanted = first_match(_END_COLUMNS, header.cells)
        if weighted and "weight" in header.cells:
            wanted = [*wanted, "weight"]
        elif weighted and (other := first_match(_WEIGHT_LIKE, header.cells)):
            warn(
                path,
                header.line,
                f"the column {other[0]!r} is ignored, but could be a weight; "
                f"rename it 'weight' to count it, or pass {UNWEIGHTED}",
            )
        return read_columns(path, lines, header, delimiter, wanted), delimiter
    rows = list(split_rows(path, lines, delimiter := likely_delimiter(path, lines)))
    if rows and "weight" in map(str.lower, rows[0].cells[:2]):
        raise ValueError(f"{path}, line {rows[0].line}: a header needs 'source' and 'target'")
    rows = _without_heading(path, rows)
    if rows:
        warn_of_hidden_rows(path, lines, rows[0], delimiter)
    for line, cells in rows:
        if not weighted or preamble.is_konect:
            del cells[2 + weighted :]
        if len(cells) not in (2, 3) or not all(cells):
            more = f"; {UNWEIGHTED} reads the first two alone" * (len(cells) > 3)
            raise ValueError(
                f"{path}, line {line}: an edge is two labels and perhaps a weight, "
                f"not {show(cells)}{more}"
            )
    return rows, delimiter


def _read_weight(text: str, numbers: NumberReader) -> int:
    try:
        if (weight := numbers.read_whole(text, "the weight")) < 0:
            raise ValueError(f"the weight must be at least 0, not {show(weight)}")
    except ValueError as error:
        raise ValueError(f"{error}; {UNWEIGHTED} ignores it") from None
    return weight


def read_table(path: PathLike, text: str, weighted: bool, layout: str | None) -> Listing:
    lines = [*map(_plain_line, split_lines(text))]
    preamble = _read_preamble(lines)
    if layout == "matrix" or not (
        layout or preamble.directed is not None or "{" in text or _named_ends(lines)
    ):
        delimiter = likely_delimiter(path, lines)
        if layout or len(lines) ** 2 <= 40 * len(text):
            rows = list(split_rows(path, lines, delimiter))
            if (matrix := read_matrix(path, rows, delimiter, layout is not None)) is not None:
                return matrix
    rows, delimiter = _edge_rows(path, lines, preamble, weighted)
    numbers = NumberReader((cell for row in rows for cell in row.cells[2:]), delimiter)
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
    return _finish(path, preamble, found)
