"""Adjacency matrices as text tables."""

from collections.abc import Hashable, Sequence

import numpy as np

from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, is_number, read_label
from gasketry._files.listing import AS_EDGES, AS_MATRIX, Listing
from gasketry._files.text import Row, on_line, warn, warn_of_skipped

_MOST_TITLES = 3


def _split(rows: list[Row]) -> tuple[list[str] | None, list[Row]] | None:
    """The labels, if there are any, and the rows of entries, if this table is a square."""
    size, width = len(rows) - 1, len(rows[-1].cells)
    if all(len(row.cells) == width for row in rows[1:]):
        head, sides = rows[0].cells, [row.cells[0] for row in rows[1:]]
        made_up = [[f"{letter}{k + 1}" for k in range(size)] for letter in ("V", "X")]
        if size > 0 and width == size + 1 and len(head) in (size, width):
            names, corner = head[-size:], head[0] if len(head) == width else ""
            if names not in made_up and sorted(names) != sorted(sides):  # perhaps only in case
                spellings = {side.casefold(): side for side in sides}
                names = [spellings.get(name.casefold(), name) for name in names]
            if names in made_up or (
                sorted(names) == sorted(sides) and len({*names}) == size and not is_number(corner)
            ):
                order = range(size) if names in made_up else [names.index(side) for side in sides]
                return sides, [Row(line, [cells[1 + k] for k in order]) for line, cells in rows[1:]]
        if width == size == len({*head}) == len(head) and size > 3:
            return head, rows[1:]
        if width == len(rows) == len(head):
            return None, rows
        if (
            width == size + 2 == len(head)
            and not any(map(is_number, [head[0], *sides]))
            and size > 1
        ):
            return [head[0], *sides], [Row(line, cells[1:]) for line, cells in rows]
    return None


def read_matrix(path: PathLike, rows: list[Row], delimiter: str, is_asked: bool) -> Listing | None:
    """None if the table is no matrix, or is an edge list too."""
    for skip in range(min(_MOST_TITLES, len(rows))):
        if (found := _split(rows[skip:])) is not None or any(map(is_number, rows[skip].cells[:1])):
            break
    else:
        found = None
    names, body = found or (None, [])
    is_numeric = body and all(map(is_number, {cell for row in body for cell in row.cells}))
    if not is_asked and (not is_numeric or (names is None and len(body) <= 3)):
        if is_numeric and len(body) > 1 and all(row.cells[k] == "0" for k, row in enumerate(body)):
            warn(
                path,
                body[0].line,
                f"this is read as a list of edges, but could be an adjacency matrix; "
                f"settle it with {AS_EDGES} or {AS_MATRIX}",
            )
        cells = [cell for row in body for cell in row.cells]
        if len(body) <= 3 or sum(map(is_number, cells)) < 0.9 * len(cells):  # or else a cell is bad
            return None
    elif not is_asked and len(body) == 4 and any(row.cells[k] != "0" for k, row in enumerate(body)):
        warn(
            path,
            body[0].line,
            f"this is read as an adjacency matrix with loops, but could be a list of edges; "
            f"settle it with {AS_MATRIX} or {AS_EDGES}",
        )
    if not body:
        raise ValueError(f"{path} is no square matrix, with or without labels")
    warn_of_skipped(path, rows[:skip])
    numbers = NumberReader((cell for row in body for cell in row.cells), delimiter)
    ends, weights = [], []
    labels: Sequence[Hashable] = range(len(body)) if names is None else []
    for v, (line, cells) in enumerate(body):
        with on_line(path, line):
            if isinstance(labels, list) and names:
                labels.append(read_label(names[v]))
            for w, cell in enumerate(cells):
                if cell != "0" and (weight := numbers.read(cell, "an entry")):
                    ends.append((v, w))
                    weights.append(weight)
    if len(set(labels)) < len(labels):
        raise ValueError(f"{path}: two rows of the matrix have the same label")
    return Listing(tuple(labels), np.array(ends, np.int64).reshape(-1, 2), weights, is_matrix=True)
