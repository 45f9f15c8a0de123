"""Figures that need no screen and leave no state in pyplot."""

from collections.abc import Callable
from typing import BinaryIO

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SIZE = (7.5, 6.0)  # inches
DPI = 200
# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, RED, PINK = "#e69f00", "#d55e00", "#cc79a7"


def axes_or_new(ax: Axes | None) -> Axes:
    """The caller's axes, or new ones that pyplot will show."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=SIZE, layout="compressed").add_subplot()


def new_figure(size: tuple[float, float] = SIZE) -> Figure:
    return Figure(figsize=size, layout="constrained")


def figure_of(plot: Callable[..., object]) -> Figure:
    figure = new_figure()
    plot(ax=figure.add_subplot())
    return figure


def write_figure(figure: Figure, file: BinaryIO, kind: str = "png", dpi: int = DPI) -> None:
    figure.savefig(file, format=kind, dpi=dpi, facecolor="white", bbox_inches="tight")
