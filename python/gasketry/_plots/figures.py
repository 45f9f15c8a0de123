"""Figures that need no screen and leave no state in pyplot."""

from collections.abc import Callable
from typing import BinaryIO

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SIZE = (7.5, 6.0)  # inches
DPI = 200


def axes_or_new(ax: Axes | None) -> Axes:
    """The caller's axes, or new ones that pyplot will show."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=SIZE, dpi=130, layout="compressed").add_subplot()


def new_figure(size: tuple[float, float] = SIZE, dpi: float = DPI) -> Figure:
    return Figure(figsize=size, dpi=dpi, layout="compressed")


def figure_of(plot: Callable[..., object], dpi: float = DPI) -> Figure:
    figure = new_figure(dpi=dpi)
    plot(ax=figure.add_subplot())
    return figure


def write_figure(figure: Figure, file: BinaryIO, kind: str = "png", is_tight: bool = True) -> None:
    figure.savefig(
        file,
        format=kind,
        dpi="figure",
        facecolor="white",
        bbox_inches="tight" if is_tight else None,
    )


def write_picture(plot: Callable[..., object], file: BinaryIO, kind: str, size: int | None) -> None:
    dpi = DPI if size is None else (size + 0.01) / SIZE[0]
    write_figure(figure_of(plot, dpi), file, kind, size is None)


def write_preview(plot: Callable[..., object], file: BinaryIO) -> None:
    write_figure(figure_of(plot, 110), file)
