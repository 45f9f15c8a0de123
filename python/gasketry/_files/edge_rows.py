"""Finding the edges in a table: its heading, its columns, and what each row says of direction."""

import re
from typing import NamedTuple

from gasketry._files.atomic import PathLike
from gasketry._files.cells import is_number
from gasketry._files.listing import AS_ADJLIST, DIRECTED, UNDIRECTED, UNWEIGHTED
from gasketry._files.text import (
    Row,
    find_header,
    first_match,
    likely_delimiter,
    line_error,
    read_columns,
    rows_above,
    split_rows,
    warn,
    warn_of_hidden_rows,
)
from gasketry._util.checks import show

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
    r"row,col(umn)?|origin,destination|sender,rec(eiver|ipient)|(source|src|from)\w*,+\w+|"
    r"(?P<stem>v|x|id|var|col(umn)?|node|vertex|end|name|user)[ _.]?[01au],(?P=stem)[ _.]?[12bv]"
)
_ROW_NAMES = ("", "unnamed: 0", "index", "id", "row", "#")
_WEIGHT_LIKE = [[name] for name in ("value", "count", "weights", "w", "n", "multiplicity", "freq")]
_MOST_HEADING_LINES = 3
_MOST_COLUMNS = 20  # that are searched for a direction, in a table with no header

# Whether a row with this word is an arc. These words give the direction in any column.
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}
# Further words do so only in a column with one of these names.
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_ARROWS = {"->": True, "forward": True, "<->": False, "--": False, "both": False}
_DIRECTION_COLUMNS = {"directed": _TRUTHS, "is_directed": _TRUTHS, "direction": _ARROWS}


class EdgeRows(NamedTuple):
    rows: list[Row]  # each of two labels and perhaps a weight
    delimiter: str
    skipped: list[Row]  # above the edges, and neither a comment nor surely a header
    has_header: bool
    are_arcs: list[bool] | None  # for each row, if a column says so


def named_ends(path: PathLike, lines: list[str]) -> tuple[Row, str] | None:
    """The header that names an edge's two ends, and the delimiter of the rows under it."""
    return find_header(path, lines, lambda names: bool(first_match(_END_COLUMNS, names)))


def _is_whole(cell: str) -> bool:
    return re.fullmatch(r"[-+]?[0-9][0-9.,]*", cell) is not None


def _is_surely_a_header(cells: list[str]) -> bool:
    third = _cell(cells, 2).lower()
    names_a_column = third in ("weight", "type", *_DIRECTION_COLUMNS) or [third] in _WEIGHT_LIKE
    return names_a_column or _HEADER.fullmatch(",".join(cells[:2])) is not None


def _has_row_names(head: list[str], rest: list[Row]) -> bool:
    """Whether this is the header of pandas or R, over rows that start with their numbers."""
    is_numbered = any(
        all(row.cells[0] == str(k) for k, row in enumerate(rest, first)) for first in (0, 1)
    )
    if len(head) > 2 and (not head[0] or (is_numbered and head[0].lower() in _ROW_NAMES)):
        return True
    is_one_short = all(len(row.cells) == len(head) + 1 for row in rest)
    return is_numbered and head[:2] == ["V1", "V2"] and is_one_short


def _warn_if_damaged_matrix(path: PathLike, header: Row, rest: list[Row]) -> None:
    """A labelled matrix with a bad cell, or a row of totals, is shaped like pandas' edge list."""
    names = {name.casefold() for name in header.cells[1:] if not is_number(name)}
    if len(names.intersection(row.cells[0].casefold() for row in rest)) > 1:
        warn(
            path,
            header.line,
            "this is read as a list of edges, but its columns are named like its rows; for an "
            "adjacency matrix, make it square, with a number in each cell",
        )


def _without_heading(path: PathLike, rows: list[Row]) -> tuple[list[Row], bool]:
    """Drop the first rows if they are plainly no edges, and say if row numbers were dropped too."""
    if len(rows) > 1 and len(rows[0].cells) == 1 and not _is_whole(rows[0].cells[0]):
        rows = rows[1:]
    if len(rows) < 2:
        return rows, False
    (line, head), rest = rows[0], rows[1:]
    if _has_row_names(head, rest):
        _warn_if_damaged_matrix(path, rows[0], rest)
        return [Row(line, cells[1:]) for line, cells in rest], True
    start = next((k for k, row in enumerate(rows) if any(map(_is_whole, row.cells[:2]))), 0)
    if 0 < start <= _MOST_HEADING_LINES and all(
        _is_whole(cell) for row in rows[start:] for cell in row.cells[:2]
    ):
        return rows[start:], False
    if _is_whole(head[0]) or any(cell in head[:2] for row in rest for cell in row.cells[:2]):
        return rows, False
    third = _cell(head, 2).lower()
    has_text_for_a_weight = len(head) > 2 and not is_number(third) and third not in _IS_ARC
    if _HEADER.fullmatch(",".join(head[:2])) or has_text_for_a_weight:
        return _without_heading(path, rest) if len(head) != len(rest[0].cells) else (rest, False)
    if len(rest) > 1:
        warn(
            path,
            line,
            f"{show(head)} is read as an edge that touches no other, but could be a header; "
            f"start a header with #, or put the header 'source, target' above an edge",
        )
    return rows, False


def _cell(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _may_give_directions(lines: list[str], names: list[str]) -> bool:
    """A quick look, which spares most tables the search of each column."""
    text = "".join(lines).lower()
    return any(name in _DIRECTION_COLUMNS for name in names) or any(w in text for w in _IS_ARC)


def _take_directions(
    path: PathLike, rows: list[Row], places: range, names: list[str], is_obeyed: bool
) -> list[bool] | None:
    """Whether each row is an arc, if one of these columns says so. That column is removed.

    It is the first in which most of the words are directions.
    """
    settle = f"{DIRECTED} or {UNDIRECTED} ignores that column"
    for place in places:
        name = _cell(names, place)
        meanings = _IS_ARC | _DIRECTION_COLUMNS.get(name, {})
        words = [_cell(cells, place).lower() for _, cells in rows]
        if 2 * sum(word in meanings for word in words) <= len(words) - words.count(""):
            if is_obeyed and any(words) and (name in _DIRECTION_COLUMNS or "directed" in words):
                column = f"the column {name!r}" if name else f"column {place + 1}"
                message = f"{column} is ignored, since too few of its words are directions"
                warn(path, rows[0].line, f"{message}; write 'directed' or 'undirected' there")
            continue
        for row, word in zip(rows, words, strict=True):
            if is_obeyed and word not in meanings:
                problem = f"the direction must be 'directed' or 'undirected', not {show(word)}"
                raise line_error(path, row.line, f"{problem}; {settle}")
            del row.cells[place : place + 1]
        return [meanings.get(word, False) for word in words]
    return None


def _under_header(
    path: PathLike, lines: list[str], header: Row, delimiter: str, weighted: bool, is_obeyed: bool
) -> EdgeRows:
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
    others = [name for name in header.cells if name not in wanted]
    is_searched = bool(others) and _may_give_directions(lines, others)
    rows = read_columns(path, lines, header, delimiter, wanted, keep_others=is_searched)
    are_arcs = None
    if is_searched:
        places = range(len(wanted), len(header.cells))
        are_arcs = _take_directions(path, rows, places, wanted + others, is_obeyed)
        for _, cells in rows:
            del cells[len(wanted) :]
    return EdgeRows(rows, delimiter, rows_above(lines, header.line), True, are_arcs)


def _check_shape(path: PathLike, row: Row, is_ragged: bool) -> None:
    if len(row.cells) in (2, 3) and all(row.cells):
        return
    problem = f"an edge is two labels and perhaps a weight, not {show(row.cells)}"
    if len(row.cells) > 3:
        problem += f"; {UNWEIGHTED} reads the first two alone"
    if is_ragged:
        problem += f"; if a line is a vertex and its neighbours, pass {AS_ADJLIST}"
    raise line_error(path, row.line, problem)


def find_edge_rows(
    path: PathLike, lines: list[str], weighted: bool, has_times: bool, is_obeyed: bool
) -> EdgeRows:
    """`has_times` drops all after the weights. Unless `is_obeyed`, directions are not read."""
    if found := named_ends(path, lines):
        return _under_header(path, lines, *found, weighted, is_obeyed)
    delimiter = likely_delimiter(path, lines)
    table = list(split_rows(path, lines, delimiter))
    if table and "weight" in map(str.lower, table[0].cells[:2]):
        raise line_error(path, table[0].line, "a header needs 'source' and 'target'")
    rows, had_row_names = _without_heading(path, table)
    skipped, names = table[: len(table) - len(rows)], []
    if skipped and (had_row_names or _is_surely_a_header(skipped[-1].cells)):
        names = [name.lower() for name in skipped.pop().cells][had_row_names:]
    if rows:
        warn_of_hidden_rows(path, lines, rows[0], delimiter)
    widths = {len(row.cells) for row in rows}
    places = range(2, min(max(widths, default=0), _MOST_COLUMNS))
    are_arcs = None
    if places and _may_give_directions(lines, names):
        are_arcs = _take_directions(path, rows, places, names, is_obeyed)
    for row in rows:
        if not weighted or has_times:
            del row.cells[2 + weighted :]
        _check_shape(path, row, is_ragged=len(widths) > 1)
    return EdgeRows(rows, delimiter, skipped, bool(names), are_arcs)
