"""Adjacency matrices as text tables.

A square of numbers with the same labels on both sides is surely a matrix. Any other square may be
an edge list with as many rows as columns, so it is read in silence only if its entries are those of
a typical matrix.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from gasketry._core.types import Reals
from gasketry._files.cells import NumberReader, is_number, read_label
from gasketry._files.headings import (
    END_NAMES,
    form_of,
    has_row_names,
    is_like_adjacency_list,
    names_ends,
    split_table,
)
from gasketry._files.listing import (
    AS_ADJLIST,
    AS_EDGES,
    AS_MATRIX,
    UNDIRECTED,
    GraphFile,
    Listing,
    as_columns,
)
from gasketry._files.parsers.values import is_plain_number
from gasketry._files.text import (
    Row,
    first_match,
    is_comment,
    likely_delimiter,
    on_line,
    split_rows,
    warn,
    warn_of_skipped,
)

_MOST_TITLES = 3
_WIDEST_EDGE = 3  # cells: the ends and a weight
_HEADING_LINES = 120  # which hold any header, and some rows below it


class Square(NamedTuple):
    rows: list[Row]  # of entries
    labels: list[str] | None = None
    has_two_sides: bool = False  # with labels, though the header's may be made up
    is_sure: bool = False  # as those labels show
    has_blanks: bool = False  # which have become 0


def _with_two_sides(rows: list[Row], allows_blanks: bool) -> Square | None:
    """The square under a header that repeats the first column, or that R has made up."""
    head, body = rows[0].cells, rows[1:]
    size, sides = len(body), [row.cells[0] for row in body]
    widths = {len(row.cells) for row in body}  # without the blanks at a row's end
    if not body or len(head) not in (size, size + 1) or max(widths) > size + 1:
        return None
    names, corner = head[-size:], head[0] if len(head) > size else ""
    if any(names == [f"{letter}{k + 1}" for k in range(size)] for letter in "VX"):
        entries = [Row(line, cells[1:]) for line, cells in body]
        return Square(entries, sides, has_two_sides=True) if widths == {size + 1} else None
    if sorted(names) != sorted(sides):  # perhaps only in case
        spellings = {side.casefold(): side for side in sides}
        names = [spellings.get(name.casefold(), name) for name in names]
    if sorted(names) != sorted(sides) or len({*names}) < size or is_number(corner):
        return None
    has_blanks = widths != {size + 1} or not all(all(row.cells) for row in body)
    if has_blanks and not (allows_blanks and len(head) > size > 1):
        return None
    order = [1 + names.index(side) for side in sides]
    padded = (Row(line, cells + [""] * (size + 1 - len(cells))) for line, cells in body)
    entries = [Row(line, [cells[k] or "0" for k in order]) for line, cells in padded]
    if corner and size == 1:  # such as the edges "a b" and "b 1"
        return None
    is_from_pandas = names == [*map(str, range(size))]  # which numbers an edge list so too
    starts_like_an_edge = bool(corner) and size == 2 and is_number(names[1])
    is_sure = not (is_from_pandas or starts_like_an_edge)
    return Square(entries, sides, has_two_sides=True, is_sure=is_sure, has_blanks=has_blanks)


def _as_square(rows: list[Row], allows_blanks: bool) -> Square | None:
    if square := _with_two_sides(rows, allows_blanks):
        return square
    head, sides = rows[0].cells, [row.cells[0] for row in rows]
    if any(len(row.cells) != len(head) for row in rows):
        return None
    if len(rows) == len(head):
        return Square(rows)
    if len(rows) - 1 == len(head) == len({*head}) > _WIDEST_EDGE:
        return Square(rows[1:], head)
    if len(rows) + 1 == len(head) > _WIDEST_EDGE and not any(map(is_number, sides)):
        return Square([Row(line, cells[1:]) for line, cells in rows], sides)
    return None


def _rough_values(rows: list[Row]) -> Reals:
    """NaN for a cell that is no number as Python writes them."""
    texts = {cell for row in rows for cell in row.cells}
    values = {text: float(text) if is_plain_number(text) else np.nan for text in texts}
    return np.array([[values[cell] for cell in row.cells] for row in rows])


def _is_typical(entries: Reals) -> bool:
    """Whether the entries are as a matrix's mostly are, and as an edge list's hardly ever are."""
    size, has_loops = len(entries), entries.diagonal().any()
    is_simple = size >= _WIDEST_EDGE and np.isin(entries, (0, 1)).all()
    is_symmetric = size > _WIDEST_EDGE and np.array_equal(entries, entries.T, equal_nan=True)
    return bool((size > 1 and not has_loops) or is_simple or is_symmetric)


def _is_laplacian_of_three(entries: Reals) -> bool:
    """Whether each row adds up to 0, and as an edge one would have a negative weight."""
    is_modest = len(entries) == 3 and (abs(entries) < 2**53).all()
    return bool(is_modest and (entries[:, 2] < 0).any() and not entries.sum(axis=1).any())


def _header_of_edges(file: GraphFile, lines: list[str]) -> list[str]:
    """Its names, if any. A series, such as v1, v2, v3 or u, v, w, rather names vertices."""
    table = split_table(file, lines[:_HEADING_LINES])
    if table.header is None:
        return []
    line, names = table.header
    names = names[has_row_names(names, table.rows) :]
    is_about_edges = names_ends(names) or "weight" in names or is_comment(lines[line - 1])
    return names if is_about_edges and len({*map(form_of, names)}) > 1 else []


def _is_matrix(file: GraphFile, lines: list[str], square: Square) -> bool:
    """Whether to read the square as a matrix. This warns if it could be read otherwise."""
    rows, size = square.rows, len(square.rows)
    if not all(map(is_number, {cell for row in rows for cell in row.cells})):
        numbers = sum(is_number(cell) for row in rows for cell in row.cells)
        if size <= _WIDEST_EDGE or numbers < 0.9 * size**2:  # or else it has a few bad cells
            return False
    if square.is_sure:
        return True
    entries, header = _rough_values(rows), _header_of_edges(file, lines)
    if header:
        is_sure = first_match(END_NAMES, header) or "weight" in header or square.labels is None
        if is_sure or not _is_typical(entries):
            return False
    if square.labels is None and size <= _WIDEST_EDGE:
        if _is_typical(entries):
            message = "this is read as a list of edges, but could be an adjacency matrix"
            warn(file.path, rows[0].line, f"{message}; settle it with {AS_EDGES} or {AS_MATRIX}")
        return file.weighted and _is_laplacian_of_three(entries)
    if header or (size > 1 and not _is_typical(entries)):
        as_edges = AS_EDGES if square.has_two_sides else as_columns(0, 1)
        message = (
            f"this is read as an adjacency matrix, but could be a list of edges; "
            f"settle it with {AS_MATRIX} or {as_edges}"
        )
        if is_like_adjacency_list(rows):
            message += f", or for each vertex and its neighbours with {AS_ADJLIST}"
        warn(file.path, rows[0].line, message)
    return True


def _listing_of(file: GraphFile, square: Square, delimiter: str) -> Listing:
    numbers = NumberReader((cell for row in square.rows for cell in row.cells), delimiter)
    ends, weights = [], []
    labels: Sequence[Hashable] = range(len(square.rows)) if square.labels is None else []
    for v, (line, cells) in enumerate(square.rows):
        with on_line(file.path, line):
            if isinstance(labels, list) and square.labels:
                labels.append(read_label(square.labels[v]))
            for w, cell in enumerate(cells):
                if cell != "0" and (weight := numbers.read(cell, "an entry")):
                    ends.append((v, w))
                    weights.append(weight)
    if len(set(labels)) < len(labels):
        raise ValueError(f"{file.path}: two rows of the matrix have the same label")
    if square.has_blanks and file.directed is None and set(ends) != {(w, v) for v, w in ends}:
        message = "blank cells are read as 0, which makes the graph directed"
        advice = f"if only one triangle is filled in, pass {UNDIRECTED}"
        warn(file.path, square.rows[0].line, f"{message}; {advice}")
    return Listing(tuple(labels), np.array(ends, np.int64).reshape(-1, 2), weights, is_matrix=True)


def _find_square(
    file: GraphFile, lines: list[str], delimiter: str
) -> tuple[Square, list[Row]] | None:
    """The square, and the titles above it."""
    rows = list(split_rows(file.path, lines, delimiter))
    for titles in range(min(_MOST_TITLES, len(rows))):
        if square := _as_square(rows[titles:], allows_blanks=delimiter != " "):
            return square, rows[:titles]
        first = [*map(str.lower, rows[titles].cells)]
        if is_number(first[0]) or first_match(END_NAMES, first):  # which is no title
            break
    return None


def read_matrix(file: GraphFile, lines: list[str]) -> Listing | None:
    """None if the table is to be read as a list of edges."""
    delimiter = likely_delimiter(file.path, lines)
    found = _find_square(file, lines, delimiter)
    if found is None and delimiter == " " and "\t" in file.text:  # as blank cells make it seem
        found = _find_square(file, lines, delimiter := "\t")
    if found is None:
        if file.layout == "matrix":
            raise ValueError(f"{file.path} is no square matrix, with or without labels")
        return None
    square, titles = found
    if file.layout != "matrix" and not _is_matrix(file, lines, square):
        return None
    listing = _listing_of(file, square, delimiter)
    warn_of_skipped(file.path, titles)
    return listing
