"""Pictures of graphs, growths and sandpiles, with their legends."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_rgb
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from gasketry._core.types import Mask
from gasketry._geometry.graph import Graph
from gasketry._models.growth import Growth
from gasketry._piles.pile import Sandpile
from gasketry._plots.figures import BLUE, GREEN, ORANGE, PINK, RED, SKY, YELLOW, axes_or_new
from gasketry._plots.vertices import Colouring, draw_vertices
from gasketry._util import checks

HEIGHT_COLOURS = (YELLOW, RED, SKY, "#00325a", GREEN, PINK, ORANGE)  # light and dark take turns
BLANK, SINK = "#e3e3e3", "#808080"
TITLES = {
    "sandpile": "Abelian sandpile",
    "divisible": "Divisible sandpile",
    "rotor": "Rotor-router aggregation",
    "idla": "IDLA",
    "manna": "Manna sandpile",
    "oil-water": "Oil and water",
}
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


def _describe(growth: Growth, field: str) -> tuple[NDArray[Any], str]:
    fields = ("heights", "odometer", "fired", "cluster", "arrival")
    values = getattr(growth, checks.choice(field, "field", fields))
    if field == "heights":
        return values, {"divisible": "mass", "oil-water": "oil − water"}.get(growth.model, "chips")
    if field == "odometer":
        sent = {"divisible": "mass sent", "rotor": "chips sent", "idla": "chips sent"}
        return values, sent.get(growth.model, "topplings")
    return values, "order of arrival" if field == "arrival" else field


def plot_growth(growth: Growth, field: str, ax: Axes | None) -> Axes:
    values, label = _describe(growth, field)
    ax = axes_or_new(ax)
    reached = growth._reached()
    colouring = _colour_field(ax, values, label, ~reached, ("not reached", BLANK))
    draw_vertices(ax, growth.graph, colouring, reached if growth._start.space.name else None)
    mass = f"{growth.mass:,.12g}" if isinstance(growth.mass, float) else f"{growth.mass:,}"
    ax.set_title(f"{TITLES[growth.model]}, mass {mass}")
    return ax


def plot_pile(pile: Sandpile, field: str, ax: Axes | None) -> Axes:
    values = getattr(pile, checks.choice(field, "field", ("heights", "odometer")))
    ax = axes_or_new(ax)
    label = "chips" if field == "heights" else "topplings"
    draw_vertices(
        ax, pile.graph, _colour_field(ax, values, label, pile._board.mask, ("sink", SINK))
    )
    ax.set_title(_plain(f"Sandpile on {pile._board}"))
    return ax


def plot_graph(graph: Graph, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax)
    graph._require_room(90, "a picture")
    codes = np.zeros(graph.num_vertices, np.uint8)
    codes[graph._origin] = 1
    colouring, handles = categories(codes, [("vertex", BLUE), ("origin", RED)])
    draw_vertices(ax, graph, colouring)
    ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.set_title(_plain(repr(graph)))
    return ax
