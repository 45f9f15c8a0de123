"""Tables of sources, and edge lists."""

from __future__ import annotations

import re
from collections.abc import Hashable
from itertools import islice
from typing import Any

from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, read_label
from gasketry._files.text import (
    DELIMITERS,
    Row,
    find_header,
    on_line,
    read_columns,
    read_text,
    split_lines,
    split_rows,
)
from gasketry._geometry.gasket import parse_word
from gasketry._util.checks import show

_VERTEX_COLUMNS = (["i", "j", "k"], ["i", "j"], ["address"], ["label"], ["vertex"])
_MOST_HEADING_LINES = 3
_END_COLUMNS = (
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
)


def _first_match(options: tuple[list[str], ...], names: list[str]) -> list[str]:
    return next((option for option in options if set(option) <= set(names)), [])


def _read_vertex(columns: list[str], cells: list[str], numbers: NumberReader) -> Hashable:
    if columns[0] == "i":
        return tuple(map(numbers.read_whole, cells, columns))
    if columns[0] == "address":  # a spreadsheet may have taken it for a number
        return parse_word(re.sub(r"^'|[.,]0{1,2}$", "", cells[0]))
    return read_label(cells[0])


def read_sources(path: PathLike) -> dict[Any, int | float]:
    """Read a table of sources, as a mapping for ``mass``.

    The columns are ``i, j, chips`` or ``address, chips``. The tetrahedron needs ``k`` too, and a
    user's own graph has ``label, chips``. Addresses become coordinates, repeated vertices add up,
    and other columns are ignored. The usual encodings, delimiters and decimal marks all work.
    """
    lines = split_lines(read_text(path))
    found = find_header(
        lines, lambda names: "chips" in names and bool(_first_match(_VERTEX_COLUMNS, names))
    )
    if found is None:
        raise ValueError(
            f"{path} has no header with the columns 'i, j, chips', 'address, chips' "
            f"or 'label, chips'"
        )
    header, delimiter = found
    columns = _first_match(_VERTEX_COLUMNS, header.cells)
    rows = read_columns(path, lines, header, delimiter, [*columns, "chips"])
    if not rows:
        raise ValueError(f"{path} has no rows under its header")
    first_number = 0 if columns[0] == "i" else -1
    numbers = NumberReader((cell for row in rows for cell in row.cells[first_number:]), delimiter)
    sources: dict[Any, int | float] = {}
    for line, (*place, amount) in rows:
        with on_line(path, line):
            vertex, chips = _read_vertex(columns, place, numbers), numbers.read(amount, "chips")
            if not 0 <= chips < 1e300:
                raise ValueError(f"chips must be at least 0 and finite, not {show(amount)}")
            sources[vertex] = sources.get(vertex, 0) + chips
    return sources


def _without_heading(rows: list[Row]) -> list[Row]:
    """Drop the first lines if they are plainly no edges: words above nothing but numbers, or words
    that are too few or too many."""

    def is_number(cell: str) -> bool:
        return re.fullmatch(r"[-+]?[0-9][0-9.,]*", cell) is not None

    start = next((k for k, row in enumerate(rows) if any(map(is_number, row.cells[:2]))), 0)
    if 0 < start <= _MOST_HEADING_LINES and all(
        is_number(cell) for row in rows[start:] for cell in row.cells[:2]
    ):
        return rows[start:]
    is_title = (
        len(rows) > 1 and len(rows[0].cells) not in (2, 3) and not is_number(rows[0].cells[0])
    )
    return rows[is_title:]


def _bare_rows(path: PathLike, lines: list[str]) -> tuple[list[Row], str]:
    """The rows of a list with no header, split by the delimiter that suits the most lines."""

    def score(delimiter: str) -> int:
        return sum(
            len(row.cells) in (2, 3) for row in islice(split_rows(path, lines, delimiter), 200)
        )

    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    delimiter = max(scores, key=scores.__getitem__)
    rows = _without_heading(list(split_rows(path, lines, delimiter)))
    if rows and "weight" in map(str.lower, rows[0].cells):
        raise ValueError(f"{path}, line {rows[0].line}: a header needs 'source' and 'target'")
    for line, cells in rows:
        if len(cells) not in (2, 3) or not all(cells):
            raise ValueError(
                f"{path}, line {line}: an edge is two labels and perhaps a weight, "
                f"not {show(cells)}"
            )
    return rows, delimiter


def read_edges(path: PathLike) -> list[tuple[Hashable, Hashable, int]]:
    """The edges in a file, each with its number of parallel copies."""
    # NetworkX ends each line with the edge's attributes.
    text = re.sub(
        r"\{(?:'weight': ([^,{}\s]+))?\}(?=[\r\n]|$)", lambda m: m[1] or "1", read_text(path)
    )
    lines = split_lines(text)
    found = find_header(lines, lambda names: bool(_first_match(_END_COLUMNS, names)))
    if found is None:
        rows, delimiter = _bare_rows(path, lines)
    else:
        header, delimiter = found
        wanted = _first_match(_END_COLUMNS, header.cells) + ["weight"] * ("weight" in header.cells)
        rows = read_columns(path, lines, header, delimiter, wanted)
    numbers = NumberReader((cell for row in rows for cell in row.cells[2:]), delimiter)
    edges = []
    for line, (a, b, *rest) in rows:
        with on_line(path, line):
            weight = numbers.read_whole(rest[0], "the weight") if rest else 1
            if weight < 0:
                raise ValueError(f"the weight must be at least 0, not {show(weight)}")
            edges.append((read_label(a), read_label(b), weight))
    if not edges:
        raise ValueError(f"{path} has no edges: the graph is empty")
    return edges
