"""Text tables as people save them."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from gasketry._files.atomic import PathLike, as_path
from gasketry._util.limits import require_memory

DELIMITERS = ("\t", ";", ",", "|", " ")
UNREADABLE = "\udcff"  # stands for text in an unknown code page, which only a label minds
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEADER_SEARCH = 100  # lines


class Row(NamedTuple):
    line: int  # counted from 1
    cells: list[str]


def _decode_line(line: bytes) -> str:
    """UTF-8, or else Western European. Other code pages show as long runs of high bytes."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        text = line.decode("cp1252", errors="surrogateescape")
        return re.sub(r"[^\x00-\x7f]{3,}|[\udc80-\udcff]", UNREADABLE, text)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data[:4000].count(0) > len(data[:4000]) // 8:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    return "".join(map(_decode_line, data.splitlines(keepends=True)))


def read_text(path: PathLike) -> str:
    """The file's text, whatever its encoding."""
    file = as_path(path)
    require_memory(60 * file.stat().st_size, f"reading {path}")
    if file.is_char_device() and not file.is_symlink():
        raise ValueError(f"{path} is a device, not a text table")
    data = file.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise ValueError(f"{path} is a workbook or an archive, not a text table; save it as CSV")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        raise ValueError(f"{path} is cut off in the middle of a character") from None
    if "\0" in text:
        raise ValueError(f"{path} is not a text table: it holds zero bytes")
    return re.sub("^\ufeff", "", text, flags=re.MULTILINE).rstrip("\x1a")


@contextmanager
def on_line(path: PathLike, line: int) -> Iterator[None]:
    """Name the file and the line in an error."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}, line {line}: {error}") from None


def split_lines(text: str) -> list[str]:
    return io.StringIO(text, newline="").readlines()


def split_rows(path: PathLike, lines: list[str], delimiter: str, skip: int = 0) -> Iterator[Row]:
    """The rows after `skip` lines, without empty rows, comments and trailing empty cells."""
    if delimiter == " ":
        lines = [line.replace("\t", " ").lstrip(" ") for line in lines]
    reader = csv.reader(lines[skip:], delimiter=delimiter, skipinitialspace=True)
    start = skip + 1
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not lines[start - 1].lstrip().startswith(("#", "%")):
                yield Row(start, cells)
            start = skip + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{path}, line {start}: {error}; is a quotation mark unclosed?") from None


def find_header(lines: list[str], is_header: Callable[[list[str]], bool]) -> tuple[Row, str] | None:
    """The first line whose lower-case cells are a header, and the delimiter that makes it one."""
    for number, line in enumerate(lines[:_HEADER_SEARCH], 1):
        line = re.sub(r"^\s*#\s*", "", line[:10_000])
        for delimiter in DELIMITERS:
            for row in split_rows("", [line], delimiter):
                if is_header(names := [cell.lower() for cell in row.cells]):
                    return Row(number, names), delimiter
    return None


def read_columns(
    path: PathLike, lines: list[str], header: Row, delimiter: str, wanted: list[str]
) -> list[Row]:
    """The cells in the named columns of each row under `header`."""
    for name in wanted:
        if header.cells.count(name) > 1:
            raise ValueError(f"{path}, line {header.line}: the column {name!r} appears twice")
    places = [header.cells.index(name) for name in wanted]
    rows = []
    for line, cells in split_rows(path, lines, delimiter, skip=header.line):
        if [cell.lower() for cell in cells] == header.cells:
            continue  # files have been joined
        if len(cells) > len(header.cells):
            raise ValueError(
                f"{path}, line {line}: {len(cells)} cells under {len(header.cells)} column names; "
                f"a number with a comma needs quotes, or semicolons between the cells"
            )
        picked = [cells[place] if place < len(cells) else "" for place in places]
        if not all(picked):
            name = wanted[picked.index("")]
            raise ValueError(f"{path}, line {line}: the cell in column {name!r} is empty")
        rows.append(Row(line, picked))
    return rows
