"""The picture of one field of a scene, in which every colour is explained."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from gasketry._core.types import Reals
from gasketry._geometry.lattices import Sheet
from gasketry._geometry.nested import Nested
from gasketry._plots import keys, painting
from gasketry._plots.colours import BLANK, SINK, Layer, layer_of
from gasketry._plots.figures import axes_or_new
from gasketry._plots.painting import MOST_WITH_EDGES, Frame
from gasketry._plots.scene import Panel, Scene, spacing_of
from gasketry._plots.style import PLAIN, Style, read_style
from gasketry._util import checks

_MAGNIFIED = 400  # vertices, at most


class _Picture:
    def __init__(self, scene: Scene, field: str, panels: list[Panel], cmap: Any) -> None:
        self.scene, self.field, self.panels, self.cmap = scene, field, panels, cmap
        self.layer: Layer = layer_of(scene, field, panels)
        counted = (
            np.ones(scene.graph.size, np.bool_) if scene.reached is None else scene.reached.copy()
        )
        counted[scene.sinks] = False
        self.counted = [counted[panel.vertices] for panel in panels]
        self.entries: dict[str, Any] = {}  # of the legend
        self.bar: tuple[Any, str, Reals] | None = None

    def colours(self, values: list[Any], counted: list[Any], are_means: bool) -> list[Reals]:
        """Also notes what the legend or the bar has to explain."""
        layer = self.layer
        seen = np.concatenate([part[keep] for part, keep in zip(values, counted, strict=True)])
        if layer.names is not None and not are_means:
            palette = keys.palette_of(layer, self.cmap)
            self.entries |= {layer.names[k]: palette[k] for k in np.flatnonzero(np.bincount(seen))}
            found = [palette[part] for part in values]
        else:
            scale = keys.scale_for(seen.astype(np.float64), self.field, self.cmap, are_means)
            self.bar = scale, f"mean of {layer.title}" if are_means else layer.title, seen
            found = [scale.to_rgba(part.astype(np.float64)) for part in values]
        for part, keep in zip(found, counted, strict=True):
            part[~keep] = to_rgba(SINK if self.scene.reached is None else BLANK)
        return found

    def note_blanks(self, any_blank: bool) -> None:
        if any_blank and self.scene.reached is not None:
            self.entries["not reached"] = BLANK

    def draw_vertices(self, ax: Axes, frame: Frame) -> bool:
        """Whether they were few enough to be dots with edges."""
        shown = [np.flatnonzero(frame.holds(panel.points())) for panel in self.panels]
        counted = [part[which] for part, which in zip(self.counted, shown, strict=True)]
        values = [part[which] for part, which in zip(self.layer.values, shown, strict=True)]
        colours, count = self.colours(values, counted, False), sum(map(len, shown))
        self.note_blanks(not all(part.all() for part in counted))
        for panel, which, part in zip(self.panels, shown, colours, strict=True):
            if count <= MOST_WITH_EDGES and not frame.is_square:
                painting.paint_dots(ax, panel, which, part, frame, count)
            elif len(which):
                painting.paint_vertices(ax, panel.points(which), part, frame)
            if count <= MOST_WITH_EDGES and self.layer.angles is not None:
                targets = panel.local(self.scene.fields[self.field]()[panel.vertices][which])
                starts = panel.points(which[targets >= 0])
                steps = 0.62 * (panel.points(targets[targets >= 0]) - starts)
                painting.paint_arrows(ax, starts, steps, "black", frame)
        return count <= MOST_WITH_EDGES

    def draw_means(self, ax: Axes, frame: Frame, level: int | None) -> None:
        patches = [
            painting.pixel_patches(panel, frame)
            if level is None
            else painting.cell_patches(panel, level, frame)
            for panel in self.panels
        ]
        shares, means, names = [], [], self.layer.names or []
        for patch, values, counted in zip(patches, self.layer.values, self.counted, strict=True):
            shares.append(share := patch.means(counted))
            if self.layer.angles is None:
                means.append(patch.means(values * counted) / np.maximum(share, 1e-9))
            else:
                votes = [patch.means((values == k) & counted) for k in range(len(names))]
                means.append(np.nan_to_num(votes).argmax(axis=0))
        least = 0.0 if self.scene.reached is None else 0.2
        colours = self.colours(
            means, [share > least for share in shares], self.layer.angles is None
        )
        self.note_blanks(any((share <= least).any() for share in shares))
        for patch, part, share in zip(patches, colours, shares, strict=True):
            patch.paint(ax, part, ~np.isnan(share))

    def magnify(self, ax: Axes, frame: Frame) -> dict[str, Any]:
        """Draw a small part at its true values beside the picture, and return its legend."""
        panel, graph = self.panels[0], self.panels[0].graph
        candidates = (
            np.flatnonzero(self.counted[0][:: (stride := 1 + graph.size // 10**5)]) * stride
        )
        centre = int(candidates[int(0.62 * len(candidates))]) if len(candidates) else 0
        if isinstance(graph, Nested):
            level = max(
                k for k in range(graph.level + 1) if k == 0 or graph.rule.size(k) <= _MAGNIFIED
            )
            count = len(graph.rule.cells)
            number = centre * count ** (graph.level - level) // graph.size
            word = [number // count**k % count for k in reversed(range(graph.level - level))]
            points, panel = panel.points(graph.cell(word)), panel.cell(word)
            low, high = points.min(axis=0), points.max(axis=0)
            window = painting.extent_of([panel], None)
        else:
            middle = panel.points(slice(centre, centre + 1))[0]
            window = low, high = middle - 10 * frame.spacing, middle + 10 * frame.spacing
        pad = 4 * frame.pixel
        box = Rectangle(
            (low[0] - pad, low[1] - pad), *(high - low + 2 * pad), fill=False, lw=0.9, zorder=5
        )
        ax.add_patch(box)
        inset = ax.inset_axes((1.02, 0.0, 0.4, 0.42), anchor="SW")
        part = _Picture(self.scene, self.field, [panel], self.cmap)
        part.draw_vertices(inset, small := _frame(inset, [panel], *window))
        _finish(inset, small)
        inset.set_title("the box, magnified", fontsize=9)
        return part.entries


def _frame(ax: Axes, panels: list[Panel], low: Reals, high: Reals) -> Frame:
    graph = panels[0].graph
    spacing, is_square = spacing_of(graph), isinstance(graph, Sheet) and len(graph.steps) == 4
    low, high = low - 0.6 * spacing, high + 0.6 * spacing
    pixel = float(
        ((high - low) / (0.8 * np.array(ax.bbox.size))).max()
    )  # the keys will take some room
    return Frame(low, high, spacing, pixel, is_square)


def _finish(ax: Axes, frame: Frame) -> None:
    pad = 6 * frame.pixel
    ax.set(
        xlim=(frame.low[0] - pad, frame.high[0] + pad),
        ylim=(frame.low[1] - pad, frame.high[1] + pad),
        aspect="equal",
    )
    ax.set_axis_off()


def plot_scene(
    scene: Scene,
    field: str | None = None,
    ax: Axes | None = None,
    cell: Any = None,
    average: Any = None,
    style: Any = PLAIN,
    legend: bool = True,
) -> Axes:
    style = style if isinstance(style, Style) else read_style(style)
    field, cmap, whole = scene.choose(field), style.cmap, Panel(scene.graph)
    scene.graph.require_room(60, "a picture")
    if cell is not None:
        whole = Panel(scene.nested("cell")).cell(cell)
    if average is not None:
        scene.nested("average")
        average = checks.whole(average, "average", 0, whole.graph.level or 0)
    panels = [whole] if field == "" and whole.graph.size < 200 else whole.flattened()
    picture, graph, ax = _Picture(scene, field, panels, cmap), panels[0].graph, axes_or_new(ax)
    low, high = painting.extent_of(panels, scene.focus if cell is None else None)
    margin = (1.01 + 0.02 * (high - low).max()) * (scene.focus is not None)
    outer = painting.extent_of(panels, None) if margin else (low, high)
    frame = _frame(
        ax, panels, np.maximum(low - margin, outer[0]), np.minimum(high + margin, outer[1])
    )
    is_sparse, has_means = (
        False,
        average is not None or not (frame.shows_vertices or graph.size <= MOST_WITH_EDGES),
    )
    if has_means:
        if isinstance(graph, Nested):
            width = float(
                np.ptp(panels[0].points(list(graph.corners_of(graph.level))), axis=0).max()
            )
            finest = (
                0
                if frame.shows_vertices
                else painting.finest_cells(graph, frame, max(width, frame.spacing))
            )
            average = max(average or 0, finest)
        picture.draw_means(ax, frame, average)
    else:
        is_sparse = picture.draw_vertices(ax, frame)
    handles: list[Line2D] = keys.add_marks(ax, scene, panels, is_sparse)
    _finish(ax, frame)
    faces = ", on its faces" * (len(panels) > 1) + ("" if cell is None else f", cell {cell}")
    ax.set_title(keys.plain(scene.title + faces))
    if legend:
        entries, title = picture.entries, picture.layer.title if picture.layer.names else None
        if has_means and picture.layer.names and field and not frame.shows_vertices:
            entries = picture.magnify(ax, frame) | entries
        if has_means and title:
            title = (
                f"{title}, or the\ncommonest one" if picture.layer.angles else f"{title}, magnified"
            )
        if picture.bar is not None:
            scale, label, seen = picture.bar
            keys.add_bar(
                ax,
                scale,
                label + ("" if average is None else f" on cells of level {average}"),
                seen,
            )
        handles = [keys.legend_entry(*entry) for entry in entries.items()] + handles
        if handles:
            ax.legend(
                handles=handles,
                title=title,
                loc="upper left",
                bbox_to_anchor=(1, 1),
                frameon=False,
                fontsize=9,
                title_fontsize=9,
            )
    return ax
