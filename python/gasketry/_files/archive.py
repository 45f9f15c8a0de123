"""The container of saved results: an .npz file with a JSON header and plain arrays."""

import json
import math
import os
import zipfile
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np
from numpy.lib import format as npy
from numpy.typing import DTypeLike, NDArray

from gasketry._util.checks import show
from gasketry._util.limits import require_memory

FORMAT, VERSION = "gasketry", 1
_DEFLATE_LIMIT = 1032  # no deflate stream expands by more


def _as_text_array(value: object) -> NDArray[np.bytes_]:
    return np.array(json.dumps(value, allow_nan=False).encode("ascii"))


def write_archive(file: BinaryIO, header: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    """A value in `arrays` that is no array is stored as JSON, like the header."""
    members = {"header": {"format": FORMAT, "version": VERSION, **header}, **arrays}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, value in members.items():
            array = value if isinstance(value, np.ndarray) else _as_text_array(value)
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                npy.write_array(member, array, allow_pickle=False)


def consistent(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(f"it is inconsistent: {fault}")


class Archive:
    """Reads members only after checking their declared type and size against what is there."""

    header: Any

    def __init__(self, file: BinaryIO) -> None:
        self._length = os.fstat(file.fileno()).st_size
        try:
            self._zip = zipfile.ZipFile(file)
        except zipfile.BadZipFile:
            raise ValueError("it is not an .npz file, or it has been cut short") from None
        self.header = self.json("header") if "header" in self else None
        if not isinstance(self.header, dict) or self.header.get("format") != FORMAT:
            raise ValueError("it was not saved by gasketry")
        version = self.header.get("version")
        if type(version) is not int or version < 1:
            raise ValueError(f"it has the unknown format version {show(version)}")
        if version > VERSION:
            raise ValueError(
                f"it has format version {show(version)}, which is newer than the version "
                f"{VERSION} that this gasketry reads; upgrade gasketry"
            )

    def __contains__(self, name: str) -> bool:
        return f"{name}.npy" in self._zip.NameToInfo

    def _read(self, name: str, kind: str, shape: tuple[int | None, ...]) -> NDArray[Any]:
        if name not in self:
            raise ValueError(f"it has no array {name!r}")
        info = self._zip.getinfo(f"{name}.npy")
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"its array {name!r} is compressed in an unknown way")
        with self._zip.open(info) as member:
            is_first_version = npy.read_magic(member) == (1, 0)
            read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
            declared, _, dtype = read(member)
            size = math.prod(declared) * dtype.itemsize
            if not dtype.str[1:].startswith(kind):
                raise ValueError(f"its array {name!r} has the wrong type {dtype}")
            if size != info.file_size - member.tell() or size > _DEFLATE_LIMIT * self._length:
                raise ValueError(
                    f"its array {name!r} declares {show(size)} bytes that are not there"
                )
            if len(declared) != len(shape) or any(
                wanted not in (None, actual) for wanted, actual in zip(shape, declared, strict=True)
            ):
                raise ValueError(f"its array {name!r} has the shape {declared}, which does not fit")
            require_memory(2 * size, f"the array {name!r}")
            member.seek(0)
            return npy.read_array(member, allow_pickle=False)

    def require_bytes(self, count: int) -> None:
        """Refuse a header that speaks of more data than the file could hold."""
        if count > _DEFLATE_LIMIT * self._length:
            raise ValueError("it declares a graph far larger than its arrays")

    def array(self, name: str, dtype: DTypeLike, *shape: int | None) -> NDArray[Any]:
        """An array of this type and shape, where None is any length."""
        return np.ascontiguousarray(self._read(name, np.dtype(dtype).str[1:], shape), dtype)

    def json(self, name: str) -> Any:
        return json.loads(self._read(name, "S", ()).item())
