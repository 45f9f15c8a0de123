"""Numbers and labels as the cells of a table."""

import ast
import re
import unicodedata
from collections.abc import Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

from gasketry._files.graph_records import plain_label
from gasketry._files.text import UNREADABLE, refuse_errors
from gasketry._util.checks import show

_EXPONENT = r"(?:[eE][-+]?[0-9]{1,3})?"
_SPACES = " \u00a0\u202f'’_"  # these only ever separate thousands
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,999})(?:[.,]0{1,2}|\.0{4,})?")  # 1.000 may be 1000
_SCIENTIFIC = re.compile(r"-?[0-9]\.[0-9]{6,18}e\+(0[0-9]|1[0-4])")  # of numpy.savetxt and MATLAB
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")  # in a text file
_PLAIN_SIGNS = str.maketrans("−０１２３４５６７８９", "-0123456789")
_FORMULA_STARTS = tuple("=+-@\t\r\n")


def _pattern(point: str, comma: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{comma}{_SPACES}][0-9]{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|[0-9]+)(?:[{point}][0-9]*)?|[{point}][0-9]+){_EXPONENT}"
    )


_NUMBERS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def _readings(text: str) -> dict[str, Decimal]:
    """The value of `text` with each decimal mark that makes it a number."""
    text = text.translate(_PLAIN_SIGNS)
    return {
        mark: Decimal(re.sub(rf"[^-+0-9eE{mark}]", "", text).replace(",", "."))
        for mark, pattern in _NUMBERS.items()
        if len(text) < 1000 and pattern.fullmatch(text)
    }


class NumberReader:
    """Reads the numbers of one file. Those that are clear show which decimal mark the rest use."""

    def __init__(self, cells: Iterable[str], delimiter: str) -> None:
        marked = (_readings(cell) for cell in set(cells) if "." in cell or "," in cell)
        self._marks = {mark for readings in marked if len(readings) == 1 for mark in readings}
        self._delimiter = delimiter

    def read(self, text: str, column: str) -> int | float:
        if text.isascii() and text.isdigit() and len(text) < 20:
            return int(text)
        readings = _readings(text)
        values = set(readings.values())
        if not values:
            refuse_errors([text])
            raise ValueError(f"{column} must be a number, not {show(text)}")
        if len(values) == 1:
            value = values.pop()
        elif len(self._marks) == 1:
            value = readings[next(iter(self._marks))]
        elif not self._marks and "." in text and self._delimiter != ";":
            value = readings["."]
        else:
            low, high = sorted(values)
            raise ValueError(
                f"{column} {show(text)} is ambiguous: it may be {float(low):g} or {float(high):g}; "
                f"write it without a thousands separator or with another number of decimals"
            )
        return int(value) if value == value.to_integral_value() else float(value)

    def read_whole(self, text: str, column: str) -> int:
        if isinstance(value := self.read(text, column), float):
            raise ValueError(f"{column} must be a whole number, not {show(text)}")
        return value


def is_number(text: str) -> bool:
    return (text.isascii() and text.isdigit()) or bool(_readings(text))


def read_label(text: str) -> Hashable:
    """Numbers and tuples are read as such. A leading apostrophe marks plain text."""
    if UNREADABLE in text:
        raise ValueError("a label is in an unknown code page; save the file as UTF-8")
    refuse_errors([text])
    if text.startswith("'"):
        return text[1:-1] if text.endswith("'") and len(text) > 1 else text[1:]
    text = unicodedata.normalize("NFC", text)
    if match := _INTEGER.fullmatch(text):
        return int(match[1])
    if _SCIENTIFIC.fullmatch(text) and float(text).is_integer():
        return int(float(text))
    if (len(text) < 2000 or text.startswith(("('", '("'))) and re.fullmatch(
        r"\(.*\)|-?[0-9][0-9.e+-]*", text
    ):
        with suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            label = plain_label(ast.literal_eval(text))
            is_escaped = isinstance(label, str) and _UNWRITABLE.search(label)
            if isinstance(label, tuple) or is_escaped or repr(label) == text:
                return label
    return text


def write_label(label: Any) -> str:
    """The inverse of `read_label`. No spreadsheet takes the result for a formula."""
    label = plain_label(label)
    if not isinstance(label, str):
        return repr(int(label) if isinstance(label, bool) else label)
    if _UNWRITABLE.search(label):
        return f"({label!a})"
    is_safe = (
        label
        and label == label.strip()
        and not label.startswith((*_FORMULA_STARTS, "#", "%", "\ufeff"))
    )
    if is_safe and read_label(label) == label:
        return label
    return f"'{label}'" if label.endswith("'") or label != label.rstrip() else f"'{label}"
