"""A matrix of heights, with a row of numbers for each row of a grid."""

import numpy as np

from gasketry._core.types import Counts
from gasketry._files.atomic import PathLike
from gasketry._files.cells import NumberReader, is_number
from gasketry._files.text import (
    Row,
    as_text,
    likely_delimiter,
    on_line,
    read_bytes,
    split_lines,
    split_rows,
    warn_of_skipped,
)
from gasketry._util import checks


def _without_names(path: PathLike, rows: list[Row]) -> list[Row]:
    """Drop a title, and the names that pandas, R and spreadsheets give to columns and rows."""
    start = 0
    while start < len(rows) and not any(map(is_number, rows[start].cells)):
        start += 1
    heading, body = rows[:start], rows[start:]
    has_row_names = False
    if body and body[0].cells == ["", *map(str, range(len(body[0].cells) - 1))]:  # pandas
        has_row_names, body = True, body[1:]
    elif heading and body:
        names, width = heading[-1].cells, len(body[0].cells)
        # R's write.table has no name for the column of row names.
        is_short_header = any(names == [f"{x}{k}" for k in range(1, width)] for x in "VX")
        has_row_names = is_short_header or (len(names) == width and not names[0])
        if has_row_names or len(names) == width:
            del heading[-1]
    warn_of_skipped(path, heading)
    return [Row(line, cells[has_row_names:]) for line, cells in body]


def read_heights(path: PathLike, shape: tuple[int, ...] | None = None) -> Counts:
    """The matrix of whole numbers in a text table. They may be negative.

    pandas' header 0, 1, 2 looks like heights. It is told by being one row more than `shape` has.
    """
    lines = split_lines(as_text(path, read_bytes(path)))
    delimiter = likely_delimiter(path, lines)
    rows = _without_names(path, list(split_rows(path, lines, delimiter)))
    if not rows:
        raise ValueError(f"{path} has no rows of heights")
    if shape and len(rows) == shape[0] + 1 and rows[0].cells == [*map(str, range(shape[1]))]:
        del rows[0]
    numbers = NumberReader((cell for row in rows for cell in row.cells), delimiter)
    first = rows[0]
    heights = np.empty((len(rows), len(first.cells)), np.int64)
    for k, (line, cells) in enumerate(rows):
        with on_line(path, line):
            if len(cells) != len(first.cells):
                raise ValueError(
                    f"this row has {len(cells)} heights, and line {first.line} has "
                    f"{len(first.cells)}; the rows of a matrix are equally long"
                )
            row = [numbers.read_whole(cell, "a height") for cell in cells]
            heights[k] = checks.whole_array(row, "heights", -np.inf)
    return heights
