"""Figures that need no screen and leave no state in pyplot, and writing them to files."""

import io
import math
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from gasketry._plots.images import CellImage
from gasketry._util.forks import freed_by_fork
from gasketry._util.limits import require_memory

SIZE = (5.0, 4.0)  # inches; text stays legible when this is reduced to a column of 3.4
DPI = 300
_SCREEN_DPI = 160
_MARGIN = 0.05  # inches

# Beyond this many pixels, Pillow refuses to open a file without a warning. Matplotlib's older
# versions draw at most 2^16 pixels a side.
_MOST_PIXELS, _LONGEST_SIDE = 89_000_000, 65_000
_MOST_PACKED_WELL = 8_000_000  # pixels; a larger PNG is compressed less, in a third of the time

_TRUETYPE: dict[Any, Any] = {"pdf.fonttype": 42, "ps.fonttype": 42}
# Without it, one thread could restore the settings that another has just made.
_SETTINGS_LOCK = freed_by_fork(threading.RLock())
if hasattr(Figure, "_render_lock"):  # Matplotlib's own, which it holds while it draws any figure
    freed_by_fork(Figure._render_lock)


class PaperFigure(Figure):
    """Embeds TrueType fonts. Matplotlib's default is Type 3, which many journals refuse."""

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with _SETTINGS_LOCK, rc_context(_TRUETYPE):
            super().savefig(*args, **kwargs)


def axes_or_new(ax: Axes | None) -> Axes:
    """The caller's axes, or new ones that pyplot will show."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    figure = pyplot.figure(
        figsize=SIZE, dpi=_SCREEN_DPI, layout="compressed", FigureClass=PaperFigure
    )
    return figure.add_subplot()


def new_figure(size: tuple[float, float] = SIZE, dpi: float = DPI) -> Figure:
    return PaperFigure(figsize=size, dpi=dpi, layout="compressed")


def _figure_of(plot: Callable[..., object], dpi: float) -> Figure:
    figure = new_figure(dpi=dpi)
    plot(ax=figure.add_subplot())
    return figure


def _settle(figure: Figure) -> Bbox:
    """Lay the figure out for good, and return the box around all that it shows, in inches."""
    engine = figure.get_layout_engine()
    assert engine is not None
    engine.execute(figure)
    figure.set_layout_engine(None)
    return figure.get_tightbbox().padded(_MARGIN)


def _dpi_for_sites(figure: Figure, box: Bbox) -> float:
    """The lowest dpi, from the figure's own up, that gives a lattice's sites whole pixels."""
    for image in figure.axes[0].images:
        if isinstance(image, CellImage) and image.has_sites:
            inches = image.cell_size()
            dpi = math.ceil(inches * figure.dpi) / inches
            width, height = dpi * box.width, dpi * box.height
            if width * height <= _MOST_PIXELS and max(width, height) <= _LONGEST_SIDE:
                return dpi
    return figure.dpi


def _save(figure: Figure, file: BinaryIO, kind: str, **options: Any) -> None:
    """By way of memory: if a write fails under Matplotlib, its cleaning up hides the OSError."""
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, facecolor="white", **options)
    file.write(picture.getbuffer())


def write_figure(figure: Figure, file: BinaryIO, kind: str = "png") -> None:
    """The whole figure, at its own size and dpi, whatever the user's `rcParams` say."""
    whole = Bbox.from_bounds(0, 0, *figure.get_size_inches())
    _save(figure, file, kind, dpi="figure", bbox_inches=whole)


def write_picture(plot: Callable[..., object], file: BinaryIO, kind: str, size: int | None) -> None:
    """What `plot(ax=...)` draws: `size` pixels wide, or else cropped to what it shows."""
    if size is not None:
        write_figure(_figure_of(plot, (size + 0.01) / SIZE[0]), file, kind)
        return
    figure = _figure_of(plot, DPI)
    box = _settle(figure)
    options: dict[str, Any] = {"dpi": DPI}
    if kind == "png":
        options["dpi"] = dpi = _dpi_for_sites(figure, box)
        pixels = dpi**2 * box.width * box.height
        require_memory(20 * pixels, f"a picture of {pixels:,.0f} pixels")
        if pixels > _MOST_PACKED_WELL:
            options["pil_kwargs"] = {"compress_level": 2}
    _save(figure, file, kind, bbox_inches=box, **options)


def write_preview(plot: Callable[..., object], file: BinaryIO) -> None:
    """A small PNG, for a notebook."""
    figure = _figure_of(plot, _SCREEN_DPI)
    box = _settle(figure)
    _save(figure, file, "png", dpi=_SCREEN_DPI, bbox_inches=box)
