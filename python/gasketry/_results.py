"""What objects with a picture or a file share. Each result describes itself to the layers below."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, ClassVar

from gasketry._files.archive import Archive, write_archive
from gasketry._files.atomic import PathLike, as_path, check_writable, replacing
from gasketry._files.tables import write_columns
from gasketry._pickling import Pickled
from gasketry._plots.scene import Scene
from gasketry._plots.viewer import Viewer, page_of
from gasketry._util import checks
from gasketry._util.extras import is_installed, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURES = (".png", ".svg", ".pdf")
ENDINGS = (*PICTURES, ".html", ".gif", ".npz", ".csv")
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

        write_figure(figure_of(self.plot, dpi=110), picture := io.BytesIO())
        return picture.getvalue()


class Result(Drawable):
    """Can be saved as well."""

    _kind: ClassVar[str]  # in a file's header
    _animate: Callable[..., None] | None = None  # writes a GIF, given the file and a `Style`

    _fields: ClassVar[tuple[str, ...]] = ()  # that a picture can show

    def save(
        self,
        path: PathLike,
        *,
        field: str | None = None,
        cell: Any = None,
        average: int | None = None,
        size: int | None = None,
    ) -> None:
        """Write a file for `gasketry.load`, all at once or not at all.

        A path that ends in ``.csv`` gets a table, ``.png``, ``.svg`` or ``.pdf`` a picture, and
        ``.html`` the viewer. Growth of the four main models can go to ``.gif``, as an animation.
        A picture is `size` pixels wide, and its other options are those of `plot`.
        """
        chosen = {"field": field, "cell": cell, "average": average}
        chosen = {name: value for name, value in chosen.items() if value is not None}
        check_output(target := as_path(path), type(self), size=size, **chosen)
        ending = target.suffix.lower()
        with replacing(target) as file:
            if ending == ".csv":
                write_columns(file, self._columns())
            elif ending in PICTURES:
                from gasketry._plots.figures import DPI, SIZE, figure_of, write_figure

                dpi = DPI if size is None else (size + 0.01) / SIZE[0]
                write_figure(
                    figure_of(partial(self.plot, **chosen), dpi), file, ending[1:], size is None
                )
            elif ending == ".html" and isinstance(self, FieldResult):
                file.write(page_of(self._scene(), **chosen).encode(errors="replace"))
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


class FieldResult(Result):
    """Has values on the vertices of a graph."""

    def plot(
        self,
        field: str | None = None,
        ax: Axes | None = None,
        *,
        cell: Any = None,
        average: int | None = None,
        cmap: Any = None,
        legend: bool = True,
    ) -> Axes:
        """Draw a field with Matplotlib. Where a pixel holds many vertices, it shows their mean.

        Parameters
        ----------
        field
            "heights" or "odometer", and for a growth also "fired", "cluster", "arrival" or
            "rotors". The default is the model's most telling one.
        cell, average
            On a fractal, a word as for `Graph.cell` draws that cell alone, and a level draws the
            means over the cells of that level.
        cmap
            A Matplotlib colour map, or a list of colours.
        legend
            False leaves out the legend, the colour bar and the magnified part.
        """
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_scene

        return plot_scene(self._scene(), field, ax, cell, average, cmap, legend)

    def view(self, field: str | None = None) -> Viewer:
        """The viewer, for a notebook. It zooms from the whole graph to single vertices."""
        return Viewer(page_of(self._scene(), field))

    def _scene(self) -> Scene:
        raise NotImplementedError


def check_output(path: Path, kind: type[Result], size: int | None = None, **chosen: Any) -> None:
    """Raise now what saving a result of this kind would raise."""
    ending = path.suffix.lower()
    if ending == ".gif" and kind._animate is None:
        raise ValueError(
            f"{path}: only the growth of sandpile, divisible, rotor, idla can be animated"
        )
    given = [name for name, value in chosen.items() if value is not None]
    if (given or ending == ".html") and not issubclass(kind, FieldResult):
        raise ValueError(f"{path}: only a growth or a sandpile has the viewer, fields and cells")
    if (given or size is not None) and ending not in (*PICTURES, ".html"):
        raise ValueError(f"{path}: {[*given, 'size'][0]} applies to pictures alone")
    if "field" in given:
        checks.choice(chosen["field"], "field", kind._fields)
    if size is not None:
        checks.whole(size, "size", 200, 10_000)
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
