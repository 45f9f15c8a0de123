"""Matrix Market. Each line is checked, and then SciPy reads them.

Left to itself, SciPy takes a number's first digits for all of it, and trusts the declared sizes.
"""

import inspect
import io
import re
from typing import Any

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._files.listing import AS_TABLE, GraphFile, Listing
from gasketry._files.parsers.values import NUMBER
from gasketry._files.text import line_error
from gasketry._util.checks import show
from gasketry._util.extras import require

COMMENT_ABOVE_BANNER = r"%(?!%* *matrix *market\s+(?:matrix|vector)\s|%matrixmarket).*"
_BANNER = re.compile(
    rb"(?i)(?>(?:\s+|%b)*)%%+ *matrix *market" % COMMENT_ABOVE_BANNER.encode() + rb"[ \t]+(\S+)" * 4
)
_SIZES = re.compile(rb"\s*(.*)")
_INDEX, _VALUE = rb"\+?[0-9]+", NUMBER.replace("[eE]", "[eEdD]").encode()  # Fortran writes 1D+00


def _line_at(content: bytes, place: int) -> int:
    return content.count(b"\n", 0, place) + 1


def _read_sizes(file: GraphFile, content: bytes, found: re.Match[bytes], count: int) -> list[int]:
    """The rows, the columns and, if `count` is 3, the entries."""
    words = found[1].split()
    if len(words) != count or not all(word.isdigit() and len(word) < 19 for word in words):
        problem = f"the sizes are {count} whole numbers, not {show(found[1].decode('latin-1'))}"
        raise line_error(file.path, _line_at(content, found.start(1)), problem)
    sizes = [int(word) for word in words]
    if sizes[0] != sizes[1]:
        raise ValueError(f"{file.path}: a graph's matrix must be square, not {sizes[:2]}")
    file.check_declared_size(sizes[0])
    fewest_entries = sizes[2] if count == 3 else sizes[0] * (sizes[0] - 1) // 2
    if fewest_entries > len(content):
        raise LimitError(
            f"{file.path} declares the sizes {sizes}, far more than it holds; is the file cut off?"
        )
    return sizes


def _check_entries(file: GraphFile, content: bytes, start: int, columns: list[bytes]) -> None:
    """Refuse the first line after `start` that is neither empty nor has just these columns."""
    entry = rb"[ \t]+".join(columns)
    wrong = re.compile(rb"\n(?![ \t]*(?:%b[ \t]*)?(?:\n|\Z))(.*)" % entry).search(content, start)
    if wrong:
        shape = " ".join("INDEX" if column == _INDEX else "NUMBER" for column in columns)
        problem = f"an entry here is {shape}, not {show(wrong[1].decode('latin-1'))}"
        raise line_error(file.path, _line_at(content, wrong.start(1)), problem)


def read_matrix_market(file: GraphFile) -> Listing:
    require("scipy", "reading Matrix Market")
    from scipy import io as scipy_io
    from scipy import sparse

    is_plain = file.data.startswith(b"%") and b"\0" not in file.data[:2]
    content = file.data if is_plain else file.text.encode(errors="replace")
    content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n").rstrip(b"\x1a")
    banner = _BANNER.match(content)
    if banner is None:
        raise ValueError(
            f"{file.path} is not valid Matrix Market: it must start with a line such as "
            f"'%%MatrixMarket matrix coordinate pattern symmetric'; for a table, pass {AS_TABLE}"
        )
    kind, storage, field, symmetry = (word.lower() for word in banner.groups())
    content = re.sub(rb"\n[ \t]*%.*", b"\n", b"\n" + content)[1:]  # comments, and the banner

    indices = [_INDEX, _INDEX] if storage == b"coordinate" else []
    numbers = [_VALUE] * {b"pattern": 0, b"complex": 2}.get(field, 1)
    size_line = _SIZES.match(content)
    assert size_line is not None
    sizes = _read_sizes(file, content, size_line, 3 if indices else 2)
    _check_entries(file, content, size_line.end(), indices + numbers)

    if field.endswith(b"integer"):  # signed or not; and SciPy would cut 1.5 to 1
        field = b"real"
    body = content[size_line.start(1) :].translate(bytes.maketrans(b"dD", b"ee"), b"+")
    body = re.sub(rb"\n\s*\n", b"\n", body).rstrip() + b"\n"
    listed = body.count(b"\n") - 1
    if indices:
        declared = sizes[2]
    elif symmetry == b"general":
        declared = sizes[0] ** 2
    else:  # one triangle, with the diagonal unless that must be zero
        declared = sizes[0] * (sizes[0] + (-1 if symmetry == b"skew-symmetric" else 1)) // 2
    if listed != declared:
        problem = f"this says {declared:,} entries, and {listed:,} follow; is the file cut off?"
        raise line_error(file.path, _line_at(content, size_line.start(1)), problem)
    words = b" ".join([b"%%MatrixMarket", kind, storage, field, symmetry])
    comments = b"\n%" * (_line_at(content, size_line.start(1)) - 2)  # for SciPy's line numbers
    stream = io.BytesIO(words + comments + b"\n" + body)
    del content, body, size_line, banner
    # A SciPy that has this option may warn if it is left out, since its default is to change.
    has_option = "spmatrix" in inspect.signature(scipy_io.mmread).parameters
    options: dict[str, Any] = {"spmatrix": False} if has_option else {}
    matrix = sparse.coo_array(
        file.parsed("Matrix Market", lambda: scipy_io.mmread(stream, **options))
    )
    order = np.lexsort((matrix.col, matrix.row))
    ends = np.stack([matrix.row, matrix.col], axis=1, dtype=np.int64)[order]
    return Listing(tuple(range(1, sizes[0] + 1)), ends, matrix.data[order], is_matrix=True)
