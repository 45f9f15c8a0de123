"""Putting values on axes: dots and edges, one patch a vertex, or the means of many vertices."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection

from gasketry._core.types import Mask, Reals
from gasketry._geometry.nested import Nested
from gasketry._plots.scene import Panel

MOST_WITH_EDGES = 1200
_MOST_NAMED = 40
_MOST_CELLS = 60_000
_AT_ONCE = 1 << 21  # vertices


class Frame(NamedTuple):
    """The part of the plane that is shown."""

    low: Reals
    high: Reals
    spacing: float  # between neighbours
    pixel: float
    is_square: bool  # a vertex is a square, and not a dot

    def holds(self, points: Reals) -> Mask:
        x, y = points.T
        inside: Mask = (
            (x >= self.low[0]) & (x <= self.high[0]) & (y >= self.low[1]) & (y <= self.high[1])
        )
        return inside

    @property
    def shows_vertices(self) -> bool:
        return self.spacing >= (1 if self.is_square else 2.2) * self.pixel


class Patches(NamedTuple):
    """Groups of vertices: the means of any array on them, and a way to paint them."""

    means: Callable[[Any], Reals]
    paint: Callable[[Axes, Reals, Mask], None]  # with a colour for each, and which of them exist


def extent_of(panels: list[Panel], focus: Mask | None) -> tuple[Reals, Reals]:
    extremes = []
    for panel in panels:
        shown = None if focus is None else focus[panel.vertices]
        for start in range(0, panel.graph.size, _AT_ONCE):
            points = panel.points(part := slice(start, start + _AT_ONCE))
            columns = [c if shown is None else c[shown[part]] for c in points.T]
            if len(columns[0]):
                extremes += [[c.min() for c in columns], [c.max() for c in columns]]
    return (
        (np.min(extremes, axis=0), np.max(extremes, axis=0))
        if extremes
        else extent_of(panels, None)
    )


def _show(ax: Axes, image: Any, corner: Reals, step: float) -> None:
    box = (
        corner[0],
        corner[0] + step * image.shape[1],
        corner[1],
        corner[1] + step * image.shape[0],
    )
    ax.imshow(image, origin="lower", extent=box, interpolation="nearest")  # which blends no colours


def _bytes(colours: Reals) -> Any:
    return np.rint(255 * colours).astype(np.uint8)


def paint_dots(
    ax: Axes, panel: Panel, shown: Any, colours: Reals, frame: Frame, count: int
) -> None:
    """`count` is the number of dots on all panels."""
    graph, points = panel.graph, panel.points(shown)
    (offsets, targets), is_shown = graph.adjacency, np.zeros(graph.size, np.bool_)
    is_shown[shown] = True
    ends = [
        (v, w)
        for v in shown.tolist()
        for w in set(targets[offsets[v] : offsets[v + 1]].tolist())
        if is_shown[w] and (v < w or graph.directed)
    ]
    segments, width = (
        panel.points(np.array(ends, np.int64).reshape(-1, 2)),
        min(1.2, 14 / count**0.5),
    )
    ax.add_collection(LineCollection(list(segments), colors="0.6", linewidths=width, zorder=1))
    if graph.directed:
        paint_arrows(ax, segments[:, 0], 0.75 * (segments[:, 1] - segments[:, 0]), "0.6", frame)
    diameter = frame.spacing * (0.3 if count < 20 else 0.5 if count < 130 else 0.75)
    dots = EllipseCollection(
        diameter,
        diameter,
        0,
        units="xy",
        offsets=points,
        offset_transform=ax.transData,
        facecolors=colours,
        edgecolors="0.25",
        linewidths=0.5 * (count < 130),
        zorder=2,
    )
    ax.add_collection(dots)
    if graph.level is None and graph.basis is None and graph.size <= _MOST_NAMED:
        for v, (x, y) in zip(shown.tolist(), points.tolist(), strict=True):
            text = "".join(c if c.isprintable() else " " for c in str(graph.name(v)))[:24]
            ax.text(x, y + 0.27 * frame.spacing, text, ha="center", fontsize=8, parse_math=False)


def paint_arrows(ax: Axes, starts: Reals, steps: Reals, colour: str, frame: Frame) -> None:
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "units": "xy", "scale": 1}
    width = 0.07 * min(frame.spacing, float((frame.high - frame.low).max()) / 12)
    if len(starts):
        ax.quiver(*starts.T, *steps.T, color=colour, width=width, headwidth=3.5, zorder=3, **style)


def paint_vertices(ax: Axes, points: Reals, colours: Reals, frame: Frame) -> None:
    """A square or a disc for each, in one image."""
    step = frame.spacing if frame.is_square else frame.pixel
    radius = 0 if frame.is_square else min(0.58 * frame.spacing / step, 20)
    reach = int(radius + 0.5)
    corner = points.min(axis=0) - (reach + 0.5) * step
    x, y = ((points - corner) / step).astype(np.int64).T
    image, shades = (
        np.zeros((y.max() + reach + 1, x.max() + reach + 1, 4), np.uint8),
        _bytes(colours),
    )
    offsets = [
        (i * i + j * j, i, j) for i in range(-reach, reach + 1) for j in range(-reach, reach + 1)
    ]
    for square, i, j in sorted(offsets, reverse=True):
        if square <= radius**2 + 0.5:
            image.view(np.uint32)[y + j, x + i] = shades.view(np.uint32)
    _show(ax, image, corner, step)


def pixel_patches(panel: Panel, frame: Frame) -> Patches:
    step = frame.spacing * np.ceil(max(2 * frame.pixel / frame.spacing, 2))
    corner = (
        frame.low + (panel.points(slice(1))[0] - frame.low - frame.spacing / 2 + 1e-6) % step - step
    )
    columns, rows = ((frame.high - corner) / step).astype(int) + 1
    points = panel.points()
    x, y = ((points - corner) / step).astype(np.int64).T
    pixel = np.where(frame.holds(points), y * columns + x, rows * columns)
    counts = np.bincount(pixel, minlength=rows * columns + 1)[:-1]

    def paint(ax: Axes, colours: Reals, exists: Mask) -> None:
        _show(ax, _bytes(colours * exists[:, None]).reshape(rows, columns, 4), corner, step)

    def means(values: Any) -> Reals:
        sums = np.bincount(pixel, values, rows * columns + 1)[:-1]
        return np.asarray(sums / np.where(counts > 0, counts, np.nan))

    return Patches(means, paint)


def finest_cells(graph: Nested, frame: Frame, extent: float) -> int:
    """The lowest level whose cells are visible and not too many. The graph is `extent` wide."""
    growth = max(extent / frame.spacing, 1) ** (1 / max(graph.level, 1))
    share = min(float((frame.high - frame.low).max()) / extent, 1) ** 1.5
    for level in range(graph.level):
        count = share * graph.sides * len(graph.rule.cells) ** (graph.level - level)
        if count <= _MOST_CELLS and frame.spacing * growth**level >= 3 * frame.pixel:
            return level
    return graph.level


def cell_patches(panel: Panel, level: int, frame: Frame) -> Patches:
    graph = panel.graph
    assert isinstance(graph, Nested)
    table = graph.cell_table(level)
    outlines = panel.points(table[:, list(graph.corners_of(level))])
    middles = outlines.mean(axis=1, keepdims=True)
    turns = np.arctan2(*np.moveaxis(outlines - middles, -1, 0))
    outlines = np.take_along_axis(outlines, turns.argsort(axis=1)[..., None], axis=1)
    is_inside = frame.holds(middles[:, 0])
    width = 0.8 if graph.rule.corners > 2 and level >= graph.rule.lift else 3.0  # of its outline

    def paint(ax: Axes, colours: Reals, exists: Mask) -> None:
        keep = exists & is_inside
        is_many = np.count_nonzero(keep) > 3000
        cells = PolyCollection(
            list(outlines[keep]),
            facecolors=colours[keep],
            edgecolors="face",
            linewidths=width / 2,
            antialiaseds=not is_many,
            rasterized=is_many,
        )
        ax.add_collection(cells)

    return Patches(lambda values: graph.means_by(table, values, level), paint)
