"""Drawing one colour for each vertex: as dots and edges on a small graph, as a raster on a large."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection
from numpy.typing import NDArray

from gasketry._core.types import Mask, Reals
from gasketry._geometry.graph import Graph
from gasketry._geometry.labelled import LabelledGraph
from gasketry._geometry.piece import Piece

_MOST_WITH_EDGES = 1200
_MOST_DOTS = 30_000
_MOST_NAMED = 40
_PIXELS = 1200  # across a raster


class Colouring(NamedTuple):
    """Vertex v has the colour palette[codes[v]]."""

    codes: NDArray[Any]
    palette: Reals  # rows of red, green and blue


def _window(points: Reals, focus: Mask | None) -> Mask | slice:
    """The vertices in or near the box around `focus`."""
    if focus is None or not focus.any():
        return slice(None)
    inside = np.ones(len(points), np.bool_)
    ranges = [(column[focus].min(), column[focus].max()) for column in points.T]
    margin = 1.01 + 0.04 * max(high - low for low, high in ranges)
    for column, (low, high) in zip(points.T, ranges, strict=True):
        inside &= (column >= low - margin) & (column <= high + margin)
    return slice(None) if inside.all() else inside


def _spacing(graph: Graph) -> float:
    """About the distance between neighbouring dots."""
    if not isinstance(graph, LabelledGraph):
        return 0.6 if isinstance(graph, Piece) and graph.coords.shape[1] == 3 else 1.0
    ends = graph.positions[graph.edges[:: 1 + len(graph.edges) // 10_000]]
    lengths = np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    even = float(np.ptp(graph.positions, axis=0).max() or 1.0) / graph.num_vertices**0.5
    return min(even, float(np.median(lengths[lengths > 0]))) if lengths.any() else even


def _draw_edges(ax: Axes, graph: Graph, shown: Mask | slice, width: float) -> None:
    is_shown = np.zeros(graph.num_vertices, np.bool_)
    is_shown[shown] = True
    segments = graph.positions[graph.edges[is_shown[graph.edges].all(axis=1)]]
    ax.add_collection(LineCollection(list(segments), colors="0.6", linewidths=width, zorder=1))


def _draw_dots(ax: Axes, points: Reals, colours: Reals, diameter: float) -> None:
    dots = EllipseCollection(
        diameter,
        diameter,
        0,
        units="xy",
        offsets=points,
        offset_transform=ax.transData,
        facecolors=colours,
        edgecolors="0.25",
        linewidths=0.5 if len(points) < 130 else 0,
        zorder=2,
    )
    dots.set_rasterized(len(points) > _MOST_WITH_EDGES)
    ax.add_collection(dots)


def _draw_raster(ax: Axes, points: Reals, colouring: Colouring, cell: tuple[float, float]) -> None:
    """Each pixel gets the mean colour of its vertices. A pixel is a whole number of `cell`s."""
    lows = [float(column.min()) for column in points.T]
    extent = max(float(column.max()) - low for column, low in zip(points.T, lows, strict=True))
    steps = np.array(cell) * np.ceil(extent / (_PIXELS * cell[0]))
    column, row = (
        ((points[:, k] - lows[k]) / steps[k] + 0.01).astype(np.int64) for k in range(2)
    )
    shape = int(row.max()) + 1, int(column.max()) + 1
    pixel = row * shape[1] + column
    counts = np.bincount(pixel, minlength=shape[0] * shape[1])
    image = np.ones((len(counts), 4), np.float32)
    for k, shades in enumerate(colouring.palette.T):
        totals = np.bincount(pixel, shades[colouring.codes], len(counts))
        image[:, k] = np.where(counts, totals / np.maximum(counts, 1), 1)
    image[:, 3] = counts > 0
    left, bottom = lows[0] - cell[0] / 4, lows[1] - cell[1] / 2
    box = (left, left + shape[1] * steps[0], bottom, bottom + shape[0] * steps[1])
    pixels = np.rint(255 * image).astype(np.uint8).reshape(*shape, 4)
    ax.imshow(pixels, origin="lower", extent=box, interpolation="antialiased")


def draw_vertices(ax: Axes, graph: Graph, colouring: Colouring, focus: Mask | None = None) -> None:
    """Draw the graph, or only its part around `focus`, in its true geometry."""
    graph._require_room(90, "a picture")
    shown = _window(graph.positions, focus)
    points, spacing = graph.positions[shown], _spacing(graph)
    colouring = colouring._replace(codes=colouring.codes[shown])
    if len(points) <= _MOST_WITH_EDGES:
        _draw_edges(ax, graph, shown, width=min(1.2, 14 / len(points) ** 0.5))
        share = 0.3 if len(points) < 20 else 0.5 if len(points) < 130 else 0.75
        _draw_dots(ax, points, colouring.palette[colouring.codes], share * spacing)
    elif len(points) <= _MOST_DOTS:
        _draw_dots(ax, points, colouring.palette[colouring.codes], 1.1 * spacing)
    else:
        is_triangular = spacing == 1 and points[:100, 1].round().tolist() != points[:100, 1].tolist()
        _draw_raster(ax, points, colouring, (spacing, spacing * (3**0.5 / 2 if is_triangular else 1)))
    if isinstance(graph, LabelledGraph) and graph.num_vertices <= _MOST_NAMED:
        for label, (x, y) in zip(graph.labels, points.tolist(), strict=True):
            text = "".join(c if c.isprintable() else " " for c in str(label))[:24]
            ax.text(x, y + 0.27 * spacing, text, ha="center", fontsize=8, parse_math=False)
    for limit, column in zip((ax.set_xlim, ax.set_ylim), points.T, strict=True):
        limit(column.min() - 0.6 * spacing, column.max() + 0.6 * spacing)
    ax.set_aspect("equal")
    ax.set_axis_off()
