"""Edge lists, as SNAP, KONECT, NetworkX, R, pandas and spreadsheets write them."""

import io
import re
import unicodedata
from collections.abc import Hashable, Sequence
from functools import cache
from itertools import islice, takewhile
from typing import Any, NamedTuple

import numpy as np

from gasketry._core.types import Counts
from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, read_label
from gasketry._files.edge_columns import Columns, choose_columns, refuse_row
from gasketry._files.headings import Table, split_table
from gasketry._files.listing import AS_ADJLIST, DIRECTED, UNDIRECTED, UNWEIGHTED, GraphFile, Listing
from gasketry._files.matrices import read_matrix
from gasketry._files.parsers.values import as_direction, directions_under, is_plain_number
from gasketry._files.text import (
    Doubt,
    Row,
    as_text,
    cell_at,
    is_comment,
    line_error,
    on_line,
    split_lines,
    warn,
    warn_of_hidden_rows,
)
from gasketry._geometry.geometry import is_symmetric
from gasketry._geometry.labelled import link, number_labels
from gasketry._util.checks import show
from gasketry._util.interruptible import interruptibly
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

_MISSING = {"NA", "N/A", "n/a", "NaN", "nan", "<NA>", "NULL", "None"}
_LONG, _BLOCK = 100_000, 1 << 21  # bytes
_ATTRIBUTES = re.compile(r"""\{['"}]""")
_TUPLE = re.compile(r"(?<![^\s,])\((?:[^()]|\([^()]*\))*\)(?![^\s,])")
_WEIGHT = re.compile(r"""(?i)["']weight["']: *(?:(?:np|numpy)\.\w+\()?([^,{}()\s]+)""")
_MOST_QUICK_COLUMNS = 20  # so that a long table is no square
_IN_BRACKETS = re.compile(r"[\[({]+[^\[\](){}]*[\s,][^\[\](){}]*[\])}]+[,;]?|[\[{]\s*[\[({].*")
_WITH_NEIGHBOURS = re.compile(r"[^\s:,;]+\s*:(\s.*)?")  # such as "1: 2 3"
# Round brackets within a name, as in "Fe(III)", are the only ones that are surely no syntax.
_PLAIN_NAME = re.compile(r"[^\[\](){},;][^\[\](){}]*+(\([^\[\](){}]*+\)[^\[\](){}]*+)*+(?<![,;:])")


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


def _finish(
    path: PathLike, preamble: Preamble, table: Table, doubts: list[Doubt], found: Listing
) -> Listing:
    """Give the warnings, now that no error can follow them."""
    for doubt in doubts:
        warn(path, *doubt)
    listed = len(found.ends)
    if preamble.declared and preamble.declared[1] not in (listed, listed / 2, 2 * listed):
        line, count = preamble.declared
        warn(path, line, f"this says {count:,} edges, and {listed:,} follow; is the file cut off?")
    if not (table.header or preamble.declared or preamble.is_konect):
        _warn_if_counts_first(path, found)
    return found._replace(directed=preamble.directed) if found.directed is None else found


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
    lines = split_lines(as_text(path, data[: data.find(b"\n", start.end() + 20_000)]))
    preamble, skipped = _read_preamble(lines), start[0].count(b"\n")
    top = split_table(file, lines)
    first = Row(skipped + 1, re.split(r"[\s,]+", lines[skipped].strip()))
    if top.rows[:1] != [first] or top.width > _MOST_QUICK_COLUMNS:
        return None
    require_memory(14 * len(data), f"reading {path}")
    try:
        table = _parse_integers(data, start.end(), "," if "," in lines[skipped] else None)
    except ValueError:
        return None
    if table is None:
        return None

    def extremes(place: int) -> set[str]:  # which stand for the whole column
        column = table[:, place : place + 1]
        return {str(column.min()), str(column.max())} if column.size else {""}

    columns, doubts = choose_columns(file, top, cache(extremes), preamble.is_konect)
    if columns.direction is not None or max(*columns.ends, columns.weight or 0) >= top.width:
        return None
    pairs = table[:, :2] if columns.ends == [0, 1] else table[:, columns.ends]
    if preamble.is_bipartite:  # the second column's vertices are negative for now
        pairs[:, 1] = -1 - pairs[:, 1]
    labels: Sequence[Any]
    labels, ends = interruptibly(lambda: number_labels(pairs), True)
    if preamble.is_bipartite:
        labels = tuple(("left", k) if k >= 0 else ("right", -1 - k) for k in labels)
    weights = None if columns.weight is None else table[:, columns.weight].copy()
    numbers = range(first.line, first.line + len(ends))
    return _finish(path, preamble, top, doubts, Listing(labels, ends, weights, lines=numbers))


def _plain_line(line: str) -> str:
    """NetworkX ends each line with the edge's attributes, and writes tuples without quotes."""
    if line.rstrip().endswith("}") and (start := _ATTRIBUTES.search(line, 1)):
        weight = _WEIGHT.search(line, start.start())
        line = line[: start.start()] + (weight[1].strip("'\"") if weight else "1") + "\n"
    if "(" in line and not re.search('["\t;|]', line) and not is_comment(line):
        line = _TUPLE.sub(lambda found: f'"{found[0]}"' if "," in found[0] else found[0], line)
    return line


def _refuse_other_notations(file: GraphFile, lines: list[str]) -> None:
    """Most of the first lines may show that their punctuation would end up in the labels."""
    data = ((k, line.strip()) for k, line in enumerate(lines, 1) if not is_comment(line))
    sample = list(islice((pair for pair in data if pair[1]), 20))
    brackets = "brackets are not read; delete them, and keep each row on a line of its own"
    lists = f"this seems to be a vertex and its neighbours; pass {AS_ADJLIST}"
    for notation, problem in ((_IN_BRACKETS, brackets), (_WITH_NEIGHBOURS, lists)):
        found = [number for number, line in sample if notation.fullmatch(line[:2000])]
        if 2 * len(found) > len(sample):
            raise line_error(file.path, found[0], problem)


def _doubts_of_labels(texts: dict[str, tuple[int, int]], labels: list[Hashable]) -> list[Doubt]:
    """The first of each kind. `texts` has the vertex that each cell names, and its first line."""
    found: dict[str, Doubt] = {}
    folded: dict[str, Hashable] = {}
    numbers: dict[float, Hashable] = {label: label for label in labels if isinstance(label, int)}
    for text, (v, line) in texts.items():
        if not isinstance(label := labels[v], str):
            continue
        if text in _MISSING:
            advice = f"delete the row, or write '{text} for a vertex"
            message = f"{text} is read as a vertex, but could be a missing value; {advice}"
            found.setdefault(text, Doubt(line, message))
        elif not (text.startswith("'") or _PLAIN_NAME.fullmatch(text)):
            advice = "delete them, or start the label with an apostrophe to keep them"
            message = f"{show(text)} is read as a label with its brackets or punctuation; {advice}"
            found.setdefault("punctuation", Doubt(line, message))
        plain = unicodedata.normalize("NFKC", label).casefold()  # whatever its case and width
        twin = folded.setdefault(plain, label) if len(label) > 2 else label
        if is_plain_number(plain) and not text.startswith("'"):  # such as 01 beside 1
            twin = numbers.get(float(plain), twin)
        if twin != label:
            message = f"{show(label)} and {show(twin)} are read as two vertices, but could be one"
            found.setdefault("twins", Doubt(line, f"{message}; if so, spell them alike"))
    return list(found.values())


def _read_weight(text: str, numbers: NumberReader) -> int:
    try:
        if (weight := numbers.read_whole(text, "the weight")) < 0:
            raise ValueError(f"the weight must be at least 0, not {show(weight)}")
    except ValueError as error:
        raise ValueError(f"{error}; {UNWEIGHTED} ignores it") from None
    return weight


def _check_cells(file: GraphFile, table: Table, columns: Columns) -> None:
    needed = columns.ends
    if columns.weight is not None and columns.needs_weights:
        needed = [*needed, columns.weight]
    last = max(needed)
    for row in table.rows:
        if len(row.cells) <= last or not all(row.cells):
            for place in (place for place in needed if not cell_at(row.cells, place)):
                if table.header is None and file.columns is None:
                    refuse_row(file, table, row)
                name = cell_at(table.header.cells if table.header else [], place) or place
                raise line_error(file.path, row.line, f"the cell in column {show(name)} is empty")


def _read_ends(
    file: GraphFile, rows: list[Row], places: list[int], is_bipartite: bool
) -> tuple[Listing, list[Doubt]]:
    index: dict[Hashable, int] = {}
    texts: dict[str, tuple[int, int]] = {}  # the vertex that each names, and its first line
    sides = ("left", places[0], texts), ("right", places[1], {} if is_bipartite else texts)
    ends = []
    for line, cells in rows:
        for side, place, known in sides:
            if (text := cells[place]) not in known:
                try:
                    label = (side, read_label(text)) if is_bipartite else read_label(text)
                except ValueError as error:
                    raise line_error(file.path, line, str(error)) from None
                known[text] = index.setdefault(label, len(index)), line
            ends.append(known[text][0])
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    found = Listing(tuple(index), pairs, lines=[row.line for row in rows])
    return found, _doubts_of_labels(texts, list(index))


def _read_weights(file: GraphFile, table: Table, place: int) -> list[int]:
    texts = [cell_at(row.cells, place) for row in table.rows]
    numbers, weights = NumberReader(texts, table.delimiter), {"": 1}
    for row, text in zip(table.rows, texts, strict=True):
        if text not in weights:
            with on_line(file.path, row.line):
                weights[text] = _read_weight(text, numbers)
    return [weights[text] for text in texts]


def _read_directions(file: GraphFile, table: Table, place: int) -> list[bool]:
    """Whether each row is an arc."""
    meanings = directions_under(cell_at(table.header.cells if table.header else [], place))
    words = [cell_at(row.cells, place).lower() for row in table.rows]
    for row, word in zip(table.rows, words, strict=True):
        if word not in meanings:
            problem = f"the direction must be 'directed' or 'undirected', not {show(word)}"
            advice = f"{DIRECTED} or {UNDIRECTED} ignores that column"
            raise line_error(file.path, row.line, f"{problem}; {advice}")
    return [meanings[word] for word in words]


def _read_edges(file: GraphFile, lines: list[str], preamble: Preamble) -> Listing:
    table = split_table(file, lines)

    @cache
    def values(place: int) -> set[str]:
        return {text.lower() for text in {cell_at(row.cells, place) for row in table.rows}}

    columns, doubts = choose_columns(file, table, values, preamble.is_konect)
    _check_cells(file, table, columns)
    found, of_labels = _read_ends(file, table.rows, columns.ends, preamble.is_bipartite)
    if columns.weight is not None:
        found = found._replace(weights=_read_weights(file, table, columns.weight))
    if columns.direction is not None and file.directed is None:
        directed, two_way = as_direction(_read_directions(file, table, columns.direction))
        found = found._replace(directed=directed, two_way=two_way)
    if table.rows:
        header = table.header
        first = Row(header.line + 1, header.cells) if header else table.rows[0]
        warn_of_hidden_rows(file.path, lines, first, table.delimiter)
    return _finish(file.path, preamble, table, doubts + of_labels, found)


def read_table(file: GraphFile) -> Listing:
    """An edge list or an adjacency matrix."""
    if file.layout != "matrix" and (quick := _read_integer_list(file)) is not None:
        return quick
    written = split_lines(file.text)
    _refuse_other_notations(file, written)
    lines = [*map(_plain_line, written)]
    preamble = _read_preamble(lines)
    says_edges = file.layout or file.columns or preamble.directed is not None or "{" in file.text
    could_be_square = len(lines) ** 2 <= 40 * len(file.text)
    tries_matrix = file.layout == "matrix" or (could_be_square and not says_edges)
    matrix = read_matrix(file, lines) if tries_matrix else None
    return _read_edges(file, lines, preamble) if matrix is None else matrix
