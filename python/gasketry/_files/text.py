"""Text tables as people save them."""

import codecs
import csv
import gzip
import io
import re
import sys
import traceback
import warnings
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from gasketry._core.errors import LimitError
from gasketry._files.atomic import PathLike, as_path
from gasketry._util.checks import show
from gasketry._util.limits import in_units, require_memory

DELIMITERS = ("\t", ";", ",", "|", " ")
UNREADABLE = "\udcff"  # stands for text in an unknown code page, which only a label minds
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
MOST_BYTES = 10**9  # of a file, unpacked
# What spreadsheets put in a cell whose formula failed, in several languages.
_ERROR_CELL = re.compile(r"#(N/[ADVB]|NV|[A-ZÀ-Ý¡¿/0_]{3,12}[!?])(?![^\s,;|])")
_FENCE = re.compile(r"```\w*\s*")
_HEADER_SEARCH = 100  # lines
_MOST_QUOTED = 240  # characters
HEAD_BYTES = 1 << 16  # of a file, from which its format is told


class Row(NamedTuple):
    line: int  # counted from 1
    cells: list[str]


def cell_at(cells: list[str], place: int) -> str:
    """Empty cells at the end of a row have been dropped."""
    return cells[place] if place < len(cells) else ""


class Doubt(NamedTuple):
    """A warning that is held back until the file has been read without an error."""

    line: int
    message: str


def _decode_line(line: bytes) -> str:
    """UTF-8, or else Western European. Other code pages show as long runs of high bytes."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        if len(parts := re.split(rb"((?<![\x80-\xff])\xc3[\x80-\xbf](?![\x80-\xc2]))", line)) > 1:
            return "".join(map(_decode_line, parts))  # UTF-8 with a stray byte
        text = line.decode("cp1252", errors="surrogateescape")
        return re.sub(r"[^\x00-\x7f]{3,}|[\udc80-\udcff]", UNREADABLE, text)


def _decode(data: bytes, errors: str = "strict") -> str:
    if data.isascii() and b"\0" not in data:
        return data.decode()
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors)
    if data[:4000].count(0) > len(data[:4000]) // 8:
        is_little_endian = data[1::2].count(0) > data[::2].count(0)
        return data.decode("utf-16-le" if is_little_endian else "utf-16-be", errors)
    return "".join(map(_decode_line, data.splitlines(keepends=True)))


def head_of(data: bytes) -> str:
    """The start of the text, whatever its encoding, with a line feed at the end of each line."""
    text = _decode(data[:HEAD_BYTES], errors="ignore")
    return re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def read_bytes(path: PathLike) -> bytes:
    """The file's content, unpacked if it is gzipped."""
    file = as_path(path)
    if file.is_char_device() and not file.is_symlink():
        raise ValueError(f"{path} is a device, not a text table")
    too_large = LimitError(f"{path} holds more than {in_units(MOST_BYTES)}, which is the limit")
    if file.stat().st_size > MOST_BYTES:
        raise too_large
    require_memory(file.stat().st_size, f"reading {path}")
    data = file.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            # Count first, so that a small file cannot fill the memory. The size that a gzip file
            # states in its last four bytes will not do: in a cut file they are any bytes.
            packed = gzip.GzipFile(fileobj=io.BytesIO(data))
            size = packed.seek(MOST_BYTES + 1)
            if size > MOST_BYTES:
                raise too_large
            require_memory(2 * size, f"reading {path}")
            packed.seek(0)
            data = packed.read()
        except EOFError:
            raise ValueError(f"{path} is a damaged gzip file: it is cut off") from None
        except (OSError, zlib.error) as error:
            raise ValueError(f"{path} is a damaged gzip file: {error}") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"BZh9", b"\xfd7zXZ")):
        raise ValueError(f"{path} is a workbook or an archive, not a text table; save it as CSV")
    return data


def as_text(path: PathLike, data: bytes) -> str:
    """The text, whatever its encoding."""
    require_memory(40 * len(data), f"reading {path}")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        raise ValueError(f"{path} is cut off in the middle of a character") from None
    if "\0" in text:
        raise ValueError(f"{path} is not a text table: it holds zero bytes")
    return re.sub("(?<![^\r\n])\ufeff+", "", text).rstrip("\x1a")


def warn(path: PathLike, line: int, message: str) -> None:
    """The file could be read in another way too."""
    warnings.warn(f"{path}, line {line}: {message}", UserWarning, stacklevel=_depth())


def _depth() -> int:
    """The stack level of the user's own call."""
    frames = enumerate(traceback.walk_stack(sys._getframe(1)), 1)
    return next(
        (k for k, (f, _) in frames if not f.f_globals.get("__name__", "").startswith("gasketry.")),
        1,
    )


def doubts_of_skipped(rows: list[Row]) -> list[Doubt]:
    """Name the lines at the top that were neither data, nor comments, nor the columns' names."""
    rows = [row for row in rows if not row.cells[0].lower().startswith("sep=")]  # Excel's hint
    if not rows:
        return []
    more = f", and so is all down to line {rows[-1].line}" if len(rows) > 1 else ""
    message = f"{show(' '.join(rows[0].cells))} is skipped as a title{more}"
    return [Doubt(rows[0].line, f"{message}; start a line with # to skip it in silence")]


def warn_of_skipped(path: PathLike, rows: list[Row]) -> None:
    for doubt in doubts_of_skipped(rows):
        warn(path, *doubt)


def is_comment(line: str) -> bool:
    line = line.lstrip()
    if line.startswith("```"):  # around a table pasted from Markdown
        return _FENCE.fullmatch(line) is not None
    return line.startswith(("#", "%")) and not _ERROR_CELL.match(line)


def refuse_errors(cells: list[str]) -> None:
    for cell in cells:
        if cell.startswith("#") and _ERROR_CELL.fullmatch(cell):
            raise ValueError(
                f"{cell} is a spreadsheet's error, and no value; mend or delete the row"
            )


def warn_of_hidden_rows(path: PathLike, lines: list[str], first: Row, delimiter: str) -> None:
    """A comment among the data that is shaped like a row may be one whose label starts with #."""
    lines = lines[first.line - 1 :]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)

    def starts_a_row(index: int) -> bool:  # and does not go on with a quoted cell
        while reader.line_num < index:
            next(reader)
        return reader.line_num == index

    for number, line in enumerate(lines, first.line):
        if line[0] in "#%" and is_comment(line) and line[1:2].strip(" #%\t\r\n"):
            row = next(split_rows(path, ["x" + line], delimiter))
            if len(row.cells) == len(first.cells) and starts_a_row(number - first.line):
                warn(
                    path,
                    number,
                    "this is read as a comment, but could be a row; "
                    "for a row, put its first cell in double quotes",
                )
                return


def printable(text: object) -> str:
    """Text from a file, or a library's message that may quote some, cut short and escaped."""
    text = str(text)
    if len(text) > _MOST_QUOTED:
        text = f"{text[: _MOST_QUOTED // 2]}...{text[-_MOST_QUOTED // 2 :]}"
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def line_error(path: PathLike, line: int, problem: str) -> ValueError:
    return ValueError(f"{path}, line {line}: {problem}")


@contextmanager
def on_line(path: PathLike, line: int) -> Iterator[None]:
    """Name the file and the line in an error."""
    try:
        yield
    except ValueError as error:
        raise line_error(path, line, str(error)) from None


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
            cells = [cell.strip().strip("\u200b") for cell in raw]
            if delimiter == " " and "#" in cells[2:]:  # a comment at the end of the line
                del cells[cells.index("#", 2) :]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not is_comment(lines[start - 1]):
                yield Row(start, cells)
            start = skip + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{path}, line {start}: {error}; is a quotation mark unclosed?") from None


def _delimiter_under(path: PathLike, header: Row, delimiter: str, lines: list[str]) -> str:
    """That of the rows. It is the header's own, unless that was typed above them in another way."""
    below = lines[header.line : header.line + 20]
    rows = [row.cells for row in split_rows(path, below, delimiter)]
    if all(len(cells) == 1 or (delimiter == " " and cells[0][-1:] in (",", ";")) for cells in rows):
        others = [other for other in DELIMITERS if other != delimiter]
        for other in others:
            if {len(row.cells) for row in split_rows(path, below, other)} == {len(header.cells)}:
                return other
    return delimiter


def find_header(
    path: PathLike, lines: list[str], is_header: Callable[[list[str]], bool]
) -> tuple[Row, str] | None:
    """The first line whose lower-case cells are a header, and the delimiter of the rows below."""
    for number, line in enumerate(lines[:_HEADER_SEARCH], 1):
        line = re.sub(r"^\s*#\s*(?![\s,;|])", "", line[:10_000])
        line = re.sub("^#(?=[,;|])", '"#"', line)  # the name of the rows' numbers
        for delimiter in DELIMITERS:
            for row in split_rows(path, [line], delimiter):
                if is_header(names := [cell.lower() for cell in row.cells]):
                    header = Row(number, names)
                    return header, _delimiter_under(path, header, delimiter, lines)
    return None


def rows_above(lines: list[str], line: int) -> list[Row]:
    """The lines before this one that have any text and are no comments, each as one cell."""
    texts = (text.strip(" \t\r\n,;|") for text in lines[: line - 1])
    return [Row(k, [text]) for k, text in enumerate(texts, 1) if text and not is_comment(text)]


def with_row_names(lines: list[str], header: Row, rows: list[Row]) -> Row:
    """R's write.table has no name for its column of row numbers. Give that the name ""."""
    if not rows or any(len(row.cells) != len(header.cells) + 1 for row in rows):
        return header
    numbers = [row.cells[0] for row in rows]
    are_quoted = all(re.match(r'\s*"\d+"', lines[row.line - 1]) for row in rows)
    count_from_1 = numbers == [*map(str, range(1, len(rows) + 1))]
    is_from_r = are_quoted or (count_from_1 and header.cells[:2] == ["v1", "v2"])
    if is_from_r and len(set(numbers)) == len(rows) and not header.cells[0].isdigit():
        return Row(header.line, ["", *header.cells])
    return header


def rows_under(
    path: PathLike, lines: list[str], header: Row, delimiter: str
) -> tuple[Row, list[Row]]:
    """The header with a name for each column, and its rows. Files may have been joined."""
    rows = [
        row
        for row in split_rows(path, lines, delimiter, skip=header.line)
        if row.cells[0].lower() != header.cells[0] or [*map(str.lower, row.cells)] != header.cells
    ]
    return with_row_names(lines, header, rows), rows


def likely_delimiter(path: PathLike, lines: list[str]) -> str:
    """The one that gives the most of the first rows two or three cells, or else a like number."""

    def score(delimiter: str) -> tuple[int, int]:
        rows = [row.cells for row in islice(split_rows(path, lines[:2000], delimiter), 200)]
        widths = [len(cells) for cells in rows]
        stray_quotes = sum('"' in cell for cells in rows for cell in cells)
        narrow = sum(width in (2, 3) for width in widths)
        return max(
            [narrow, *Counter(width for width in widths if width > 3).values()]
        ), narrow - stray_quotes

    return max(DELIMITERS, key=score)


def first_match(options: list[list[str]], names: list[str]) -> list[str]:
    """The first of the options whose names are all there, in any order. Else an empty list."""
    return next((option for option in options if set(option) <= set(names)), [])
