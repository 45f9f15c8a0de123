"""Drawing a colour for each vertex: dots and edges on a small graph, a raster on a large one."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection
from numpy.typing import NDArray

from gasketry._core.types import Mask, Reals
from gasketry._geometry.geometry import Geometry

_MOST_WITH_EDGES = 1200
_MOST_DOTS = 30_000
_MOST_NAMED = 40
_PIXELS = 1200  # across a raster


class Colouring(NamedTuple):
    """Vertex v has the colour palette[codes[v]]."""

    codes: NDArray[Any]
    palette: Reals  # rows of red, green and blue


def _window(graph: Geometry, focus: Mask | None) -> Mask | slice:
    """The vertices that are in or near both the box and the ball around `focus`."""
    if focus is None or not focus.any():
        return slice(None)
    inside = np.ones(graph.size, np.bool_)
    is_box = graph.describe()["family"] == "square"
    for column in (*graph.positions.T, *[graph.distances] * (not is_box)):
        low, high = column[focus].min(), column[focus].max()
        margin = 1.01 + 0.04 * (high - low)
        inside &= (column >= low - margin) & (column <= high + margin)
    return slice(None) if inside.all() else inside


def _cell(graph: Geometry) -> tuple[float, float]:
    """About the distances between neighbouring dots in a row, and between rows."""
    if (basis := graph.basis) is not None:
        return (1.0, basis[1][1]) if len(basis) == 2 else (0.4, 0.4)
    ends = graph.positions[graph.edges[:: 1 + len(graph.edges) // 10_000]]
    lengths = np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    spacing = float(np.ptp(graph.positions, axis=0).max() or 1.0) / graph.size**0.5
    if lengths.any():
        spacing = min(spacing, float(np.median(lengths[lengths > 0])))
    return spacing, spacing


def _draw_edges(ax: Axes, graph: Geometry, shown: Mask | slice, width: float) -> None:
    is_shown = np.zeros(graph.size, np.bool_)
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
    column, row = (((points[:, k] - lows[k]) / steps[k] + 0.01).astype(np.int64) for k in range(2))
    shape = int(row.max()) + 1, int(column.max()) + 1
    pixel = row * shape[1] + column
    counts = np.bincount(pixel, minlength=shape[0] * shape[1])
    image = np.ones((len(counts), 4), np.float32)
    for k, shades in enumerate(colouring.palette.T):
        totals = np.bincount(pixel, shades[colouring.codes], len(counts))
        image[:, k] = np.where(counts, totals / np.maximum(counts, 1), 1)
    image[:, 3] = counts > 0
    left, bottom = lows[0] - cell[0] / 2, lows[1] - cell[1] / 2
    box = (left, left + shape[1] * steps[0], bottom, bottom + shape[0] * steps[1])
    pixels = np.rint(255 * image).astype(np.uint8).reshape(*shape, 4)
    ax.imshow(pixels, origin="lower", extent=box, interpolation="antialiased")


def draw_vertices(
    ax: Axes, graph: Geometry, colouring: Colouring, focus: Mask | None = None
) -> None:
    """Draw the graph, or only its part around `focus`, in its true geometry."""
    graph.require_room(90, "a picture")
    shown, cell = _window(graph, focus), _cell(graph)
    points, spacing = graph.positions[shown], cell[0]
    colouring = colouring._replace(codes=colouring.codes[shown])
    if len(points) <= _MOST_WITH_EDGES:
        _draw_edges(ax, graph, shown, width=min(1.2, 14 / len(points) ** 0.5))
        share = 0.3 if len(points) < 20 else 0.5 if len(points) < 130 else 0.75
        _draw_dots(ax, points, colouring.palette[colouring.codes], share * spacing)
    elif len(points) <= _MOST_DOTS and cell != (1, 1):  # square pixels suit a square lattice
        _draw_dots(ax, points, colouring.palette[colouring.codes], 1.1 * spacing)
    else:
        _draw_raster(ax, points, colouring, cell)
    if graph.basis is None and graph.size <= _MOST_NAMED:
        for label, (x, y) in zip(graph.labels, points.tolist(), strict=True):
            text = "".join(c if c.isprintable() else " " for c in str(label))[:24]
            ax.text(x, y + 0.27 * spacing, text, ha="center", fontsize=8, parse_math=False)
    x, y = ((column.min() - 0.6 * spacing, column.max() + 0.6 * spacing) for column in points.T)
    ax.set(xlim=x, ylim=y)
    ax.set_aspect("equal")
    ax.set_axis_off()
