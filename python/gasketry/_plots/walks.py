"""The picture of a walk. It needs only the vertices on the walk, so the graph may be huge."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gasketry._core.types import Counts
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.names import positions_of
from gasketry._plots.figures import axes_or_new
from gasketry._plots.style import Style
from gasketry._plots.titles import graph_title
from gasketry._util.limits import require_memory

_MOST_IN_BACKGROUND = 12_000  # vertices; the edges of a larger graph would only be a grey haze


def _first_crossings(walk: Counts) -> tuple[Counts, Counts]:
    """The two ends of each edge that the walk crosses, and the step that first crosses it."""
    vertices, places = np.unique(walk, return_inverse=True)
    lower, upper = np.minimum(places[:-1], places[1:]), np.maximum(places[:-1], places[1:])
    first = np.sort(np.unique(lower * len(vertices) + upper, return_index=True)[1])
    return np.stack([walk[first], walk[first + 1]], axis=1), first + 1


def plot_walk(graph: Geometry, walk: Counts, ax: Axes | None, style: Style, legend: bool) -> Axes:
    if len(walk) == 0:
        raise ValueError("walk must have at least one vertex")
    require_memory(100 * len(walk), f"a picture of {len(walk) - 1:,} steps")
    ends, steps = _first_crossings(walk)
    segments = positions_of(graph, ends.ravel()).reshape(-1, 2, 2)
    ax = axes_or_new(ax)
    count = len(segments)
    if graph.size <= _MOST_IN_BACKGROUND:
        edges = list(graph.positions[graph.edges])
        count = max(len(edges), 1)
        ax.add_collection(LineCollection(edges, colors="0.82", linewidths=min(1, 25 / count**0.5)))
    lines = LineCollection(
        list(segments),
        array=steps,
        cmap=style.colour_map("viridis"),
        linewidths=float(np.clip(90 / max(count, 1) ** 0.5, 0.4, 3)),
        capstyle="round",
        rasterized=len(segments) > _MOST_IN_BACKGROUND,
    )
    lines.set_clim(
        0 if style.vmin is None else style.vmin, len(walk) if style.vmax is None else style.vmax
    )
    ax.add_collection(lines)
    start, end = positions_of(graph, walk[[0, -1]])
    ax.plot(*start, "o", color="white", markeredgecolor="black", label="start")
    ax.plot(*end, "X", color="crimson", markeredgecolor="white", markersize=9, label="end")
    ax.set_aspect("equal")
    ax.autoscale_view()
    ax.set_axis_off()
    subject = f"Walk of {len(walk) - 1:,} step{'s' * (len(walk) != 2)}"
    ax.set_title(graph_title(graph, subject) if style.title is None else style.title)
    if legend:
        ax.figure.colorbar(lines, ax=ax, label="step that first crosses the edge", shrink=0.6)
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False, fontsize=9)
    return ax
