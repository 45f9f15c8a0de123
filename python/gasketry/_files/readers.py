"""Tables of sources."""

from __future__ import annotations

import re
from collections.abc import Hashable
from itertools import pairwise
from typing import Any, TypeAlias

from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, is_number, read_label
from gasketry._files.tables import COORDINATES
from gasketry._files.text import (
    Row,
    as_text,
    find_header,
    first_match,
    likely_delimiter,
    line_error,
    on_line,
    read_bytes,
    rows_above,
    rows_under,
    split_lines,
    split_rows,
    warn,
    warn_of_hidden_rows,
    warn_of_skipped,
)
from gasketry._geometry.gasket import parse_word
from gasketry._util.checks import show

_POINTS = [
    *(list(COORDINATES[:count]) for count in range(len(COORDINATES), 1, -1)),
    *(["x", "y", "z"], ["x", "y"], ["row", "column"], ["row", "col"]),
]
_NAMES = [["address"], ["label"], ["vertex"], ["node"], ["name"]]
_PLACES = [*_POINTS[:-4], *_NAMES, *_POINTS[-4:], ["i"]]
_AMOUNTS = [
    [name] for name in ("chips", "mass", "amount", "height", "grains", "particles", "count")
]
_NO_HEADER = (
    "has no header with the columns 'i, j, chips', 'address, chips' or 'label, chips', "
    "and only rows of three numbers can do without one"
)
_AS_HEIGHTS = "gasketry stabilize --heights, or give Sandpile an array"

Shape: TypeAlias = tuple[int, ...] | None


def _read_vertex(columns: list[str], cells: list[str], numbers: NumberReader) -> Hashable:
    if columns in _POINTS:
        return tuple(map(numbers.read_whole, cells, columns))
    if columns == ["i"]:  # on a line
        return numbers.read_whole(cells[0], "i")
    if columns[0] == "address":  # a spreadsheet may have taken it for a number
        return parse_word(re.sub(r"^'|[.,]0{1,2}$", "", cells[0]))
    return read_label(cells[0])


def _is_header(names: list[str]) -> bool:
    amount, place = first_match(_AMOUNTS, names), first_match(_PLACES, names)
    if place == ["i"]:  # a name between the two would be a misspelt j
        return bool(amount) and ("i", amount[0]) in pairwise(names)
    return bool(amount and place)


def _check_for_heights(path: PathLike, rows: list[Row], shape: Shape) -> None:
    """A table with no header may be a grid's matrix of heights. With three columns it is both."""
    widths = {len(row.cells) for row in rows}
    cells = [cell for row in rows for cell in row.cells]
    if len(widths) != 1 or not all(map(is_number, set(cells))):
        return
    found = (len(rows), widths.pop())
    as_heights = f"for a matrix of {found[0]} by {found[1]} heights, use {_AS_HEIGHTS}"
    if found[1] != 3:
        raise ValueError(f"{path} {_NO_HEADER}; {as_heights}")
    is_square_of_digits = found == (3, 3) and all(len(cell) == 1 for cell in cells)
    if found == shape or is_square_of_digits:
        warn(
            path,
            rows[0].line,
            f"each row is read as a source: i, j and chips, as the header 'i, j, chips' would "
            f"confirm; {as_heights}",
        )


def _read_columns(
    path: PathLike, lines: list[str], header: Row, delimiter: str, wanted: list[str]
) -> list[Row]:
    """The cells in the named columns of each row under `header`."""
    named, found = rows_under(path, lines, header, delimiter)
    names = named.cells
    for name in wanted:
        if names.count(name) > 1:
            raise line_error(path, header.line, f"the column {name!r} appears twice")
    places, rows = [names.index(name) for name in wanted], []
    for line, cells in found:
        if len(cells) > len(names):
            problem = f"{len(cells)} cells under {len(names)} column names"
            advice = "a number with a comma needs quotes, or semicolons between the cells"
            raise line_error(path, line, f"{problem}; {advice}")
        picked = [cells[place] if place < len(cells) else "" for place in places]
        if not all(picked):
            name = wanted[picked.index("")]
            raise line_error(path, line, f"the cell in column {name!r} is empty")
        rows.append(Row(line, picked))
    warn_of_hidden_rows(path, lines, Row(header.line + 1, names), delimiter)
    return rows


def _source_rows(
    path: PathLike, lines: list[str], shape: Shape
) -> tuple[list[str], list[Row], str]:
    """The names of the columns that are read, the rows of those, and the delimiter."""
    found = find_header(path, lines, _is_header)
    if found is not None:
        header, delimiter = found
        columns = first_match(_PLACES, header.cells) + first_match(_AMOUNTS, header.cells)
        warn_of_skipped(path, rows_above(lines, header.line))
        return columns, _read_columns(path, lines, header, delimiter, columns), delimiter
    rows = list(split_rows(path, lines, delimiter := likely_delimiter(path, lines)))
    titles = []
    while (
        len(rows) > 1
        and len(rows[0].cells) != 3
        and not is_number(rows[0].cells[0])
        and rows[0].cells[0][:1] != "#"
    ):
        titles.append(rows.pop(0))
    _check_for_heights(path, rows, shape)
    if not rows or len(rows[0].cells) != 3 or not any(map(is_number, rows[0].cells)):
        raise ValueError(f"{path} {_NO_HEADER}")
    for line, cells in rows:
        if len(cells) != 3:
            raise ValueError(f"{path}, line {line}: a row is i, j and chips, not {show(cells)}")
    warn_of_skipped(path, titles)
    warn_of_hidden_rows(path, lines, rows[0], delimiter)
    return ["i", "j", "chips"], rows, delimiter


def read_chips(path: PathLike, debts: bool, shape: Shape = None) -> dict[Any, int | float]:
    """The chips on each vertex. `shape` is that of the grid that they are for, if it is known."""
    lines = split_lines(as_text(path, read_bytes(path)))
    (*columns, name), rows, delimiter = _source_rows(path, lines, shape)
    if not rows:
        raise ValueError(f"{path} has no rows under its header")
    first_number = 0 if columns in _POINTS else -1
    numbers = NumberReader((cell for row in rows for cell in row.cells[first_number:]), delimiter)
    sources: dict[Any, int | float] = {}
    for line, (*place, amount) in rows:
        with on_line(path, line):
            vertex, chips = _read_vertex(columns, place, numbers), numbers.read(amount, name)
            if not 0 <= (abs(chips) if debts else chips) < 1e300:
                raise ValueError(f"{name} must be at least 0 and finite, not {show(amount)}")
            sources[vertex] = sources.get(vertex, 0) + chips
    return sources


def read_sources(path: PathLike) -> dict[Any, int | float]:
    """Read a table of sources, as a mapping for ``mass``.

    The columns are ``i, j, chips`` or ``address, chips``. The tetrahedron needs ``k`` too, a
    line has ``i, chips``, and a user's own graph has ``label, chips``. Addresses become
    coordinates, repeated vertices add up, and other columns are ignored. The usual encodings,
    delimiters and decimal marks all work.
    """
    return read_chips(path, debts=False)
