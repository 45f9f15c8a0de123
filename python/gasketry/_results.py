"""What objects with a picture or a file share. Each result describes itself to the layers below."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, ClassVar

from gasketry._files.archive import Archive, write_archive
from gasketry._files.atomic import PathLike, as_path, check_writable, replacing
from gasketry._files.tables import write_columns
from gasketry._pickling import Pickled
from gasketry._plots.scene import Scene
from gasketry._plots.style import Style, read_style
from gasketry._plots.viewer import Viewer, page_of
from gasketry._util import checks
from gasketry._util.extras import is_installed, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURES = (".png", ".svg", ".pdf")
ENDINGS = (*PICTURES, ".html", ".gif", ".npz", ".csv")
_OTHER_PICTURES = (".jpg", ".jpeg", ".eps", ".ps", ".tif", ".tiff", ".webp", ".bmp")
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
        from gasketry._plots.figures import write_preview

        write_preview(self.plot, picture := io.BytesIO())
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
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
    ) -> None:
        """Write a file, all at once or not at all. The path's ending chooses the format.

        ``.csv`` is a table, ``.png``, ``.svg`` and ``.pdf`` are pictures, and ``.html`` is the
        viewer. ``.gif`` is an animation of a sandpile's relaxation, or of the growth of one of the
        four main models. Any other ending, such as ``.npz``, gives a file for `gasketry.load`.

        Parameters
        ----------
        size
            The width of a picture in pixels. Without it a picture is about 1500 pixels wide, but
            one of a lattice is as large as it takes to give each site a whole number of pixels.
        field, cell, average, cmap, vmin, vmax, title
            As for `plot`. An animation takes only the last four.
        """
        content = {"field": field, "cell": cell, "average": average}
        looks: dict[str, Any] = {"cmap": cmap, "vmin": vmin, "vmax": vmax, "title": title}
        check_output(target := as_path(path), type(self), size=size, **content, **looks)
        ending = target.suffix.lower()
        if ending in _OTHER_PICTURES:
            warnings.warn(
                f"{target} gets a file for gasketry.load, and no picture: "
                "a picture's name ends in .png, .svg or .pdf",
                stacklevel=2,
            )
        with replacing(target) as file:
            if ending == ".csv":
                write_columns(file, self._columns())
            elif ending in PICTURES:
                from gasketry._plots.figures import write_picture

                write_picture(partial(self.plot, **_given(content | looks)), file, ending[1:], size)
            elif ending == ".html" and isinstance(self, FieldResult):
                page = page_of(self._scene(), field, cell, average, read_style(**looks))
                file.write(page.encode(errors="replace"))
            elif ending == ".gif" and self._animate is not None:
                self._animate(file, read_style(**looks))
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
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
        legend: bool = True,
    ) -> Axes:
        """Draw a field with Matplotlib, and return the axes.

        A lattice shows the value at each site. A fractal or a graph of your own that has more
        vertices than the picture has pixels shows means of the values.

        Parameters
        ----------
        field
            "heights" or "odometer", and for a growth also "fired", "cluster", "arrival" or
            "rotors". The default is the model's most telling one.
        ax
            The axes to draw on. The default is a new figure of pyplot.
        cell
            On a fractal, a word as for `Graph.cell` draws that cell alone.
        average
            False draws the values themselves, however many they are. A number k draws means: on a
            nested fractal over the cells of level k, and on a lattice over blocks of k × k sites.
        cmap
            A Matplotlib colour map or its name, or a list of colours.
        vmin, vmax
            The values at the two ends of the colour scale. Values beyond them get the ends'
            colours. Pictures with the same `vmin` and `vmax` share their scale.
        title
            Replaces the title. An empty string leaves it out.
        legend
            False leaves out the legend, the colour bar and the magnified part.
        """
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_scene

        style = read_style(cmap, vmin, vmax, title)
        return plot_scene(self._scene(), field, ax, cell, average, style, legend)

    def view(
        self,
        field: str | None = None,
        *,
        average: int | None = None,
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
    ) -> Viewer:
        """The viewer, for a notebook. It zooms from the whole graph to single vertices.

        The options are those of `plot`.
        """
        style = read_style(cmap, vmin, vmax, title)
        return Viewer(page_of(self._scene(), field, None, average, style))

    def _scene(self) -> Scene:
        raise NotImplementedError


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def check_output(path: Path, kind: type[Result], size: int | None = None, **options: Any) -> None:
    """Raise now what saving a result of this kind would raise. The options are those of `save`."""
    ending = path.suffix.lower()
    if ending == ".gif" and kind._animate is None:
        raise ValueError(
            f"{path}: only a sandpile's relaxation and the growth of sandpile, divisible, rotor, "
            "idla can be animated"
        )
    given = _given(options | {"size": size})
    needs_fields = "field" in given or "cell" in given or given.get("average", False) is not False
    if (needs_fields or ending == ".html") and not issubclass(kind, FieldResult):
        raise ValueError(f"{path}: only a growth or a sandpile has the viewer, fields and cells")
    for name in given:
        if ending not in (*PICTURES, ".html") and not (ending == ".gif" and name in Style._fields):
            still = "still " if ending == ".gif" else ""
            raise ValueError(f"{path}: {name} applies to {still}pictures alone")
    read_style(*(given.get(name) for name in Style._fields))
    if "field" in given:
        checks.choice(given["field"], "field", kind._fields)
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
