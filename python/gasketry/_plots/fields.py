"""Pictures of graphs and of fields on them, with their legends."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_rgb
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from gasketry._core.types import Mask
from gasketry._geometry.geometry import Geometry
from gasketry._plots.figures import BLUE, GREEN, ORANGE, PINK, RED, SKY, YELLOW, axes_or_new
from gasketry._plots.vertices import Colouring, draw_vertices

HEIGHT_COLOURS = (YELLOW, RED, SKY, "#00325a", GREEN, PINK, ORANGE)  # light and dark take turns
BLANK, SINK = "#e3e3e3", "#808080"
UNREACHED = ("not reached", BLANK)
_SHADES = 255


def _plain(text: str) -> str:
    """Text with a user's label in it, which must not be read as mathematics."""
    return text.replace("$", r"\$")


def legend_entry(label: str, colour: str) -> Line2D:
    style: dict[str, Any] = {"markeredgecolor": "0.25", "markeredgewidth": 0.5, "markersize": 9}
    return Line2D([], [], marker="o", linestyle="", color=colour, label=label, **style)


def categories(
    codes: NDArray[Any], entries: list[tuple[str, str]]
) -> tuple[Colouring, list[Line2D]]:
    """A colouring by (label, colour) pairs, and the legend of those that occur."""
    palette = np.array([to_rgb(colour) for _, colour in entries])
    present = np.flatnonzero(np.bincount(codes)).tolist()
    return Colouring(codes, palette), [legend_entry(*entries[code]) for code in present]


def height_categories(
    heights: NDArray[Any], special: Mask, entry: tuple[str, str]
) -> tuple[Colouring, list[Line2D]]:
    entries = [(str(height), colour) for height, colour in enumerate(HEIGHT_COLOURS)]
    return categories(np.where(special, len(entries), heights), [*entries, entry])


def _shades(ax: Axes, values: NDArray[Any], special: Mask, label: str, colour: str) -> Colouring:
    """A colouring by a continuous scale, which gets its bar beside `ax`."""
    low, high = min(float(values[~special].min(initial=0)), 0), float(values.max()) or 1.0
    scale = colormaps["PuOr_r" if low < 0 else "viridis"]
    if low < 0:
        low, high = -max(-low, high), max(-low, high)
    codes = np.rint((values - low) * ((_SHADES - 1) / (high - low))).astype(np.int16)
    codes[special] = _SHADES
    ax.figure.colorbar(ScalarMappable(Normalize(low, high), scale), ax=ax, label=label, shrink=0.7)
    return Colouring(codes, np.vstack([scale(np.linspace(0, 1, _SHADES))[:, :3], to_rgb(colour)]))


def _colour_field(
    ax: Axes, values: NDArray[Any], label: str, special: Mask, entry: tuple[str, str]
) -> Colouring:
    """Colour `values`, except that `special` vertices get the legend's `entry`."""
    if values.dtype == np.bool_:
        colouring, handles = categories(values.view(np.uint8), [("no", BLANK), ("yes", BLUE)])
    elif label == "chips" and values.min() >= 0 and values.max() < len(HEIGHT_COLOURS):
        colouring, handles = height_categories(values, special, entry)
    else:
        return _shades(ax, values, special, label, entry[1])
    ax.legend(handles=handles, title=label, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return colouring


def plot_field(
    graph: Geometry,
    values: NDArray[Any],
    label: str,
    title: str,
    ax: Axes | None,
    sinks: Mask | None = None,
    reached: Mask | None = None,
    crop: bool = False,
) -> Axes:
    """Draw `values`, and mark either the `sinks` or what is not `reached`."""
    ax = axes_or_new(ax)
    special, entry = (sinks, ("sink", SINK)) if reached is None else (~reached, UNREACHED)
    assert special is not None
    colouring = _colour_field(ax, values, label, special, entry)
    draw_vertices(ax, graph, colouring, reached if crop else None)
    ax.set_title(_plain(title))
    return ax


def plot_graph(graph: Geometry, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax)
    graph.require_room(90, "a picture")
    codes = np.zeros(graph.size, np.uint8)
    codes[graph.origin] = 1
    colouring, handles = categories(codes, [("vertex", BLUE), ("origin", RED)])
    draw_vertices(ax, graph, colouring)
    ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.set_title(_plain(repr(graph)))
    return ax
