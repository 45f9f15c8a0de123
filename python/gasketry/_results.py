"""What objects with a picture or a file share. Each result describes itself to the layers below."""

from __future__ import annotations

import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, ClassVar

from gasketry._files.archive import Archive, write_archive
from gasketry._files.atomic import PathLike, as_path, check_writable, replacing
from gasketry._files.tables import write_columns
from gasketry._pickling import Pickled
from gasketry._util import checks
from gasketry._util.extras import is_installed, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURES = (".png", ".svg", ".pdf")
ENDINGS = (*PICTURES, ".gif", ".npz", ".csv")
_MOST_DRAWN_UNASKED = 3_000_000  # vertices


class Drawable(Pickled):
    """Draws itself in Jupyter."""

    def plot(self, *args: Any, **kwargs: Any) -> Axes:
        raise NotImplementedError

    def _size_to_draw(self) -> int:
        return 0

    def _repr_png_(self) -> bytes | None:
        if self._size_to_draw() > _MOST_DRAWN_UNASKED or not is_installed("matplotlib"):
            return None
        from gasketry._plots.figures import figure_of, write_figure

        write_figure(figure_of(self.plot), picture := io.BytesIO(), dpi=100)
        return picture.getvalue()


class Result(Drawable):
    """Can be saved as well."""

    _kind: ClassVar[str]  # in a file's header
    _animate: Callable[[BinaryIO], None] | None = None

    def save(self, path: PathLike) -> None:
        """Write a file for `gasketry.load`, all at once or not at all.

        A path that ends in ``.csv`` gets a table, and ``.png``, ``.svg`` or ``.pdf`` a picture.
        Growth of the four main models can go to ``.gif``, as an animation.
        """
        check_output(target := as_path(path), type(self))
        ending = target.suffix.lower()
        with replacing(target) as file:
            if ending == ".csv":
                write_columns(file, self._columns())
            elif ending in PICTURES:
                from gasketry._plots.figures import figure_of, write_figure

                write_figure(figure_of(self.plot), file, ending[1:])
            elif ending == ".gif" and self._animate is not None:
                self._animate(file)
            else:
                write_result(self, file)

    def _summary(self) -> dict[str, Any]:
        """What the command line prints."""
        raise NotImplementedError

    def _columns(self) -> dict[str, Any]:
        raise NotImplementedError

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """The header and the arrays of its file. docs/files.md describes them."""
        raise NotImplementedError

    @classmethod
    def _read(cls, archive: Archive) -> Result:
        """The inverse of `_record`, which trusts nothing."""
        raise NotImplementedError


def check_output(path: Path, kind: type[Result]) -> None:
    """Raise now what saving a result of this kind would raise."""
    ending = path.suffix.lower()
    if ending == ".gif" and kind._animate is None:
        raise ValueError(
            f"{path}: only the growth of sandpile, divisible, rotor, idla can be animated"
        )
    if ending in (*PICTURES, ".gif"):
        require("matplotlib", f"a {ending} picture")
    check_writable(path)


def write_result(result: Result, file: BinaryIO) -> None:
    header, arrays = result._record()
    write_archive(file, {"kind": result._kind, **header}, arrays)


def read_result(archive: Archive, kinds: list[type[Result]]) -> Result:
    by_name = {kind._kind: kind for kind in kinds}
    return by_name[checks.choice(archive.header["kind"], "its kind", by_name)]._read(archive)


def summary_of(result: Result) -> dict[str, Any]:
    return result._summary()


def columns_of(result: Result) -> dict[str, Any]:
    return result._columns()
