"""The picture of a walk. It needs only the vertices on the walk, so the graph may be huge."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gasketry._core.types import Counts, Reals
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.names import positions_of
from gasketry._plots import keys
from gasketry._plots.colours import BLUE, RED
from gasketry._plots.figures import axes_or_new
from gasketry._plots.profiles import label_positions
from gasketry._plots.scales import amount_scale
from gasketry._plots.scene import Panel, is_on_a_line, require_drawable
from gasketry._plots.style import Style
from gasketry._plots.titles import graph_title
from gasketry._util.limits import require_memory

# Vertices. The edges of a larger graph would only be a grey haze behind the walk.
_MOST_IN_BACKGROUND, _MOST_IN_SOLID_BACKGROUND = 12_000, 600


def _first_crossings(walk: Counts) -> tuple[Counts, Counts]:
    """The two ends of each edge that the walk crosses, and the step that first crosses it."""
    vertices, places = np.unique(walk, return_inverse=True)
    lower, upper = np.minimum(places[:-1], places[1:]), np.maximum(places[:-1], places[1:])
    first = np.sort(np.unique(lower * len(vertices) + upper, return_index=True)[1])
    return np.stack([walk[first], walk[first + 1]], axis=1), first + 1


def _strokes(graph: Geometry, edges: Counts) -> tuple[Reals, Counts]:
    """As `Panel.strokes`, but it builds no array of a graph that is no torus."""
    if (panel := Panel(graph)).is_torus:
        return panel.strokes(*edges.T)
    return positions_of(graph, edges.ravel()).reshape(-1, 2, 2), np.arange(len(edges))


def _paint_background(ax: Axes, graph: Geometry) -> int:
    """The edges of a small graph, in grey. Returns how many were drawn."""
    is_solid = len(graph.basis or ()) > 2
    if graph.size > (_MOST_IN_SOLID_BACKGROUND if is_solid else _MOST_IN_BACKGROUND):
        return 0
    lines, _ = _strokes(graph, graph.edges)
    width = min(1, 25 / max(len(lines), 1) ** 0.5)
    ax.add_collection(LineCollection(list(lines), colors="0.82", linewidths=width))
    return len(lines)


def _draw_in_time(ax: Axes, graph: Geometry, walk: Counts, style: Style) -> Any:
    """In one dimension, the steps go up the page. Returns the points of the start and the end."""
    points = np.stack([graph.coords[walk, 0], np.arange(len(walk))], axis=1, dtype=np.float64)
    wraps = 1 + np.flatnonzero(np.abs(np.diff(points[:, 0])) > 1)  # round the back of a ring
    ax.plot(*np.insert(points, wraps, np.nan, axis=0).T, lw=0.6, color=style.series([BLUE])[0])
    label_positions(ax, "step")
    ax.set_ylim(style.vmin, style.vmax)
    return points[[0, -1]]


def _draw_in_plane(ax: Axes, graph: Geometry, walk: Counts, style: Style, legend: bool) -> Any:
    """The edges that it crosses. Returns the points of the start and the end."""
    edges, steps = _first_crossings(walk)
    segments, edge_of = _strokes(graph, edges)
    scale = amount_scale(0, max(len(walk) - 1, 1), style)
    count = max(_paint_background(ax, graph), len(segments), 1)
    lines = LineCollection(
        list(segments),
        array=steps[edge_of],
        cmap=keys.colour_map_of(scale),
        clim=(scale.low, scale.high),
        linewidths=float(np.clip(60 / count**0.5, 0.4, 2.5)),
        capstyle="round",
        rasterized=len(segments) > _MOST_IN_BACKGROUND,
    )
    ax.add_collection(lines)
    ax.set_aspect("equal")
    ax.autoscale_view()
    ax.set_axis_off()
    if legend:
        keys.add_bar(ax, scale, "step that first crosses the edge", 0, steps.max(initial=0))
    return positions_of(graph, walk[[0, -1]])


def plot_walk(graph: Geometry, walk: Counts, ax: Axes | None, style: Style, legend: bool) -> Axes:
    if len(walk) == 0:
        raise ValueError("walk must have at least one vertex")
    require_memory(100 * len(walk), f"a picture of {len(walk) - 1:,} steps")
    require_drawable(graph)
    ax = axes_or_new(ax)
    if is_on_a_line(graph):
        start, end = _draw_in_time(ax, graph, walk, style)
    else:
        start, end = _draw_in_plane(ax, graph, walk, style, legend)
    marks = ax.plot(*start, "o", color="white", markeredgecolor="black", label="start")
    marks += ax.plot(*end, "X", color=RED, markeredgecolor="white", markersize=9, label="end")
    subject = f"Walk of {len(walk) - 1:,} step{'s' * (len(walk) != 2)}"
    keys.add_title(ax, graph_title(graph, subject), style.title)
    if legend:
        keys.add_legend(ax, marks, None)
    return ax
