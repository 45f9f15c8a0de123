"""Putting many values on axes: a patch for each vertex, or one for each group of vertices."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from gasketry._core.types import Counts, Mask, Reals
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.nested import Nested
from gasketry._plots.colours import TREE
from gasketry._plots.images import add_image
from gasketry._plots.scales import Pixels, to_bytes
from gasketry._plots.scene import Panel
from gasketry._plots.sites import Sites

_MOST_CELLS = 60_000
_RUNS = 20_000  # of the vertices of a large gasket; each is about 1/500 of its width across
_AT_ONCE = 1 << 15  # vertices, whose temporary arrays then stay in the cache


class Frame(NamedTuple):
    """The part of the plane that is shown. Its lengths are in the units of the plane."""

    low: Reals
    high: Reals
    spacing: float  # between neighbours
    pixel: float  # an estimate, since the axes get their size only when the figure is drawn
    point: float  # the same for a typographic point
    margin: float = 0.0  # along the sides, where the discs of the outermost vertices go

    def holds(self, points: Reals) -> Mask:
        """Which points are in the frame, and not so far into its margin that a disc is cut."""
        (left, bottom), (right, top) = self.low + 0.7 * self.margin, self.high - 0.7 * self.margin
        x, y = points.T
        inside: Mask = (x >= left) & (x <= right) & (y >= bottom) & (y <= top)
        return inside

    @property
    def shows_vertices(self) -> bool:
        return self.spacing >= 2.2 * self.pixel


class Patches(NamedTuple):
    """Groups of vertices: the means of any array on them, and a way to paint them."""

    means: Callable[[Any], Reals]
    paint: Callable[[Axes, Pixels, Mask], None]  # with a colour for each, and which of them exist


def _outermost(graph: Geometry, shown: Mask | None) -> Iterator[Any]:
    """Batches of the shown vertices, among which are those at the rim of what is shown.

    A gasket lies within its corners. On a large one, a run of consecutive vertices lies in a cell
    far smaller than the picture's margin, so it is enough to have the two ends of what a run shows.
    """
    if isinstance(graph, GasketGeometry) and shown is None:
        yield np.append(graph.far_corners, graph.origin)
    elif isinstance(graph, GasketGeometry) and shown is not None and graph.size > _RUNS * 100:
        length = graph.size // _RUNS
        runs = np.pad(shown, (0, -graph.size % length)).reshape(-1, length)
        found = np.flatnonzero(runs.any(axis=1))
        yield length * found + runs.argmax(axis=1)[found]
        yield length * (found + 1) - 1 - runs[:, ::-1].argmax(axis=1)[found]
    else:
        for start in range(0, graph.size, _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            yield part if shown is None else start + np.flatnonzero(shown[part])


def extent_of(panels: list[Panel], focus: Mask | None = None) -> tuple[Reals, Reals]:
    """The lower left and the upper right corner of the vertices in `focus`, or of them all."""
    extremes = []
    for panel in panels:
        for batch in _outermost(panel.graph, None if focus is None else focus[panel.vertices]):
            rows = np.ascontiguousarray(panel.points(batch).T)
            if rows.size:
                extremes += [rows.min(axis=1), rows.max(axis=1)]
    if not extremes:
        return extent_of(panels)
    return np.min(extremes, axis=0), np.max(extremes, axis=0)


def _show(ax: Axes, pixels: Pixels, corner: Reals, step: float) -> None:
    """Square cells of side `step`. The first row is the lowest, and starts at `corner`."""
    add_image(ax, pixels[::-1], corner, corner + step * np.array(pixels.shape[::-1]))


def paint_sites(ax: Axes, sites: Sites, pixels: Pixels) -> None:
    """A lattice, given the colour of each of its cells."""
    add_image(ax, pixels, *sites.corners()).has_sites = True


def paint_arrows(ax: Axes, starts: Reals, steps: Reals, frame: Frame) -> None:
    """With a white outline, which shows them on dark colours too."""
    if len(starts) == 0:
        return
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "units": "xy", "scale": 1}
    style |= {"headwidth": 3.6, "headlength": 3.6, "headaxislength": 3.2, "zorder": 3}
    style |= {"edgecolor": "white", "linewidth": min(0.4, 0.02 * frame.spacing / frame.point)}
    width = min(0.09 * frame.spacing, 2 * frame.point)
    ax.quiver(*starts.T, *steps.T, color="black", width=width, **style)


def paint_dots(ax: Axes, points: Reals, colours: Pixels, frame: Frame) -> None:
    """A small disc for each of many vertices, all in one image."""
    radius = min(0.58 * frame.spacing / frame.pixel, 20)  # in pixels
    reach = int(radius + 0.5)
    corner = points.min(axis=0) - (reach + 0.5) * frame.pixel
    x, y = ((points - corner) / frame.pixel).astype(np.int64).T
    image = np.zeros((y.max() + reach + 1, x.max() + reach + 1), np.uint32)
    around = range(-reach, reach + 1)
    # From the rim inwards, so that a pixel goes to the vertex that is nearest.
    for square, i, j in sorted(
        ((i * i + j * j, i, j) for i in around for j in around), reverse=True
    ):
        if square <= radius**2 + 0.5:
            image[y + j, x + i] = colours
    _show(ax, image, corner, frame.pixel)


def paint_forest(ax: Axes, panel: Panel, parents: Counts, frame: Frame) -> None:
    """A line from each vertex to its parent. `parents` has the panel's indices, or −1."""
    children = np.flatnonzero(parents >= 0)
    strokes, _ = panel.strokes(children, parents[children])
    strokes = np.pad(strokes, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)  # NaN lifts the pen
    # Matplotlib is slow with many paths, and fails with a very long one.
    parts = np.array_split(strokes, 1 + len(strokes) // 1000)
    lines = LineCollection(
        [part.reshape(-1, 2) for part in parts],
        colors=TREE,
        linewidths=min(2.0, 0.35 * frame.spacing / frame.point),
        capstyle="round",
        rasterized=len(children) > _MOST_CELLS,
        zorder=3,
    )
    ax.add_collection(lines, autolim=False)


def pixel_patches(panel: Panel, frame: Frame, pixels: int) -> Patches:
    """Squares whose sides are at least so many pixels, and at least so many steps, long."""
    step = frame.spacing * np.ceil(pixels * max(frame.pixel / frame.spacing, 1))
    anchor = panel.points(slice(1))[0] - frame.spacing / 2 + 1e-6  # no square's side hits a vertex
    corner = frame.low + (anchor - frame.low) % step - step
    columns, rows = ((frame.high - corner) / step).astype(int) + 1
    points = panel.points()
    x, y = ((points - corner) / step).astype(np.int64).T
    square = np.where(frame.holds(points), y * columns + x, rows * columns)
    counts = np.bincount(square, minlength=rows * columns + 1)[:-1]

    def paint(ax: Axes, colours: Pixels, exists: Mask) -> None:
        _show(ax, (colours * exists).reshape(rows, columns), corner, step)

    def means(values: Any) -> Reals:
        sums = np.bincount(square, values, rows * columns + 1)[:-1]
        return np.asarray(sums / np.where(counts > 0, counts, np.nan))

    return Patches(means, paint)


def block_patches(sites: Sites, side: int) -> Patches:
    """Blocks of `side` × `side` sites of a lattice, counted from its upper left corner."""
    (rows, columns), (down, across) = sites.vertices.shape, sites.block_shape(side)

    def sums(image: Any) -> Any:
        strips = np.add.reduceat(image, np.arange(0, columns, across), axis=1, dtype=np.float64)
        return np.add.reduceat(strips, np.arange(0, rows, down), axis=0)

    counts = sums(sites.vertices >= 0)

    def means(values: Any) -> Reals:
        return np.ravel(sums(sites.spread(values)) / np.where(counts > 0, counts, np.nan))

    def paint(ax: Axes, colours: Pixels, exists: Mask) -> None:
        blocks = np.ix_(np.arange(rows) // down, np.arange(columns) // across)
        paint_sites(ax, sites, colours.reshape(counts.shape)[blocks] * (sites.vertices >= 0))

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
    has_area = graph.rule.corners > 2 and level >= graph.rule.lift
    outline_pixels = 1.1 if has_area else 4.0

    def paint(ax: Axes, colours: Pixels, exists: Mask) -> None:
        keep = exists & is_inside
        is_many = np.count_nonzero(keep) > 3000
        cells = PolyCollection(
            cast(Any, outlines[keep]),  # one array is much quicker than a list of them
            facecolors=to_bytes(colours[keep]) / 255,
            edgecolors="face",
            linewidths=outline_pixels * frame.pixel / frame.point,
            antialiaseds=not is_many,
            rasterized=is_many,
        )
        cells.set_in_layout(False)  # they lie within the axes, and measuring them is slow
        ax.add_collection(cells, autolim=False)

    return Patches(lambda values: graph.means_by(table, values, level), paint)
