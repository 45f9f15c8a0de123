"""The picture of one field of a result, in which every colour is explained.

The terms:

- A *field* is a named array with a value for each vertex. The field "" is the bare graph.
- A `Scene` is all that a result offers for drawing: its graph, fields, sinks and sources. Vertices
  are *counted* if they have a value to show, which sinks and those that no chip reached do not.
- A `Panel` is a flat part of the graph, with indices of its own. There is just one, unless a solid
  fractal is unfolded into its faces. All panels go on the same axes.
- A `Layer` has a field's values for each panel. If they are no numbers it has their `names`, and
  if they are the directions of rotors, their `angles` too.
- A `Scale` turns values into colours, each packed in one integer. Up to eight whole values have
  `names` and a palette, which the legend lists. Other numbers are *shaded* along the colour bar.
- A `Frame` is the part of the plane that is shown. It knows how long a pixel and a printer's point
  are there.
- `Patches` are groups of vertices that get one colour each: squares of the plane, blocks of a
  lattice's sites, or a fractal's cells. A *cell* of level k is a copy of the fractal's level k.

A field is drawn in one of five ways:

- *sites*: a lattice, as an image in which each site is a rectangle;
- *diagram*: a small graph, as discs and edges;
- *dots*: a larger graph whose vertices are still a few pixels apart;
- *means*: the mean value of each patch, in the colour that the scale gives it;
- *blend*: the mean colour of the vertices in each pixel, which is how dots look from afar.

A spanning forest goes on top of these, or stands alone if the graph is bare and large. In one
dimension a field is instead plotted against position, by profiles.py.
"""

import copy
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gasketry._core.types import Counts, Reals
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.nested import Nested
from gasketry._plots import diagram, keys, painting
from gasketry._plots.colours import BLANK, SINK, layer_of
from gasketry._plots.figures import axes_or_new
from gasketry._plots.painting import Frame, Patches
from gasketry._plots.profiles import plot_profile
from gasketry._plots.scales import Pixels, pixel_of, scale_of, to_bytes, to_pixels, unit_for
from gasketry._plots.scene import Panel, Scene, is_false, is_on_a_line, spacing_of
from gasketry._plots.sites import Sites, sites_of
from gasketry._plots.style import PLAIN, Style

_MOST_MAGNIFIED = 400  # vertices in the magnified box
_MOST_IN_PERSPECTIVE = 200  # vertices of a bare solid fractal; a larger one is unfolded
_OFF_CENTRE = 0.62  # how far through the vertices the box lies: clear of the source and the rim
_LEAST_REACHED = 0.2  # the share of a patch that a growth must reach for its mean to be shown
_ROOM_FOR_KEYS = 0.2  # the share of the axes' size that the legend and the bar are likely to take
_LEAST_RULED = 6  # points: sites of this size get lines between them, and have room for arrows


def _frame(ax: Axes, low: Reals, high: Reals, spacing: float) -> Frame:
    pixel = float(((high - low) / ((1 - _ROOM_FOR_KEYS) * np.array(ax.bbox.size))).max())
    return Frame(low, high, spacing, pixel, pixel * ax.figure.dpi / 72)


def _frame_around(ax: Axes, panel: Panel, low: Reals, high: Reals) -> Frame:
    """For vertices between these corners, with room for their discs, loops and names."""
    spacing, extent = spacing_of(panel.graph), float((high - low).max())
    margin = min(0.6 * spacing, 0.13 * extent) if extent else spacing
    if panel.is_torus:
        margin = 0.5  # for the halves of the edges that wrap around
    return _frame(ax, low - margin, high + margin, spacing)._replace(margin=margin)


def _finish(ax: Axes, frame: Frame) -> None:
    low, high = frame.low - 3 * frame.point, frame.high + 3 * frame.point  # room for the marks
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()


def _means_of(patches: Patches, values: Any, shares: Reals) -> Reals:
    """Over those shares of the patches that have values. Elsewhere the values are 0."""
    least, most = float(values.min()), float(values.max())
    unit = unit_for(least, most)  # in which no sum overflows
    means = patches.means(values if unit == 1 else values / unit) / np.maximum(shares, 1e-9)
    with np.errstate(over="ignore"):  # rounding may lift a mean past the largest number
        return np.clip(means * unit, least, most)


class _Picture:
    """Draws a layer, and notes what the legend and the bar will have to explain."""

    def __init__(self, scene: Scene, field: str, panels: list[Panel], style: Style) -> None:
        self.scene, self.panels, self.style = scene, panels, style
        self.layer = layer_of(scene, field, panels)
        counted = scene.counted()
        self.counted = [counted[panel.vertices] for panel in panels]
        self.scale = scale_of(self.layer, self.counted, style)
        self.blank = pixel_of(SINK if scene.reached is None else BLANK)

        self.seen: set[int] = set()  # the places, in the scale's palette, of the colours used
        self.shaded: list[float] = []  # the extremes of the numbers that the gradient has coloured
        self.has_blanks = self.has_numbers = False
        self.means_label = ""  # what the means are of, if there are any
        self.discs: list[diagram.Discs] = []
        self.are_sites = False

    def _note_shaded(self, values: Any) -> None:
        if len(values):
            self.shaded += [float(values.min()), float(values.max())]

    def _colours(self, k: int, which: Any = slice(None)) -> Pixels:
        """Of some vertices of panel k."""
        values, counted = self.layer.values[k][which], self.counted[k][which]
        colours = self.scale.colour(values)
        if not counted.all():
            self.has_blanks = True
            colours[~counted] = self.blank
            values = values[counted]
        if self.layer.field == "":
            return colours  # the bare graph's one colour needs no explaining
        if self.scale.names:
            self.seen.update(np.flatnonzero(np.bincount(self.scale.places(values))).tolist())
        else:
            self._note_shaded(values)
        return colours

    def _rotors(self, k: int, vertices: Counts) -> tuple[Reals, Reals]:
        """For those of these vertices whose rotor is in view: its place, and the edge it takes."""
        panel = self.panels[k]
        targets = self.scene.fields["rotors"]()[panel.vertices][vertices]
        local = panel.local(targets)
        is_shown = (targets >= 0) & (local >= 0) & (local != vertices)
        return panel.points(vertices[is_shown]), panel.steps(vertices[is_shown], local[is_shown])

    def parents(self, panel: Panel) -> Counts | None:
        """The scene's forest, in the panel's indices. A parent outside the panel counts as none."""
        forest = self.scene.parents
        return None if forest is None else panel.local(forest[panel.vertices])

    def _write_numbers(self, ax: Axes, k: int, vertices: Counts, widths: Any, frame: Frame) -> None:
        if self.layer.names is None:
            keep = self.counted[k][vertices]
            centres = self.panels[k].points(vertices[keep]) @ np.array([1, 1j])
            values = self.layer.values[k][vertices[keep]]
            colours = self.scale.colour(values)
            self.has_numbers |= diagram.paint_numbers(
                ax, centres, widths[keep], values, colours, frame
            )

    def draw_sites(self, ax: Axes, sites: Sites, frame: Frame) -> None:
        self.are_sites = True
        painting.paint_sites(ax, sites, sites.spread(self._colours(0)))
        if frame.spacing < _LEAST_RULED * frame.point or not sites.are_squares:
            return
        rows, columns = sites.vertices.shape
        (left, bottom), (right, top) = sites.corners()
        rules = [[(x, bottom), (x, top)] for x in left + np.arange(1, columns)]
        rules += [[(left, y), (right, y)] for y in bottom + np.arange(1, rows)]
        width = np.clip(frame.spacing / frame.point / 25, 0.5, 1.5)  # in points
        ax.add_collection(LineCollection(rules, colors="white", linewidths=width, zorder=1))
        vertices = sites.vertices[sites.vertices >= 0].astype(np.int64)
        self._write_numbers(ax, 0, vertices, np.ones(len(vertices)), frame)
        if self.layer.angles is not None:
            centres, steps = self._rotors(0, vertices)
            painting.paint_arrows(ax, centres - 0.35 * steps, 0.7 * steps, frame)

    def draw_diagram(self, ax: Axes, shown: list[Counts], frame: Frame) -> None:
        has_arrows = self.layer.angles is not None and frame.spacing >= _LEAST_RULED * frame.point
        # Discs that hold no numbers are smaller, to leave room for arrows, edges and a forest.
        size = 0.6 if has_arrows or self.layer.field == "" else 1.0
        if self.layer.field == "" and self.scene.parents is not None:
            size = 0.4
        for k, (panel, vertices) in enumerate(zip(self.panels, shown, strict=True)):
            discs = diagram.discs_of(panel, vertices, panel.local(self.scene.sinks), frame, size)
            self.discs.append(discs)
            diagram.paint_edges(ax, panel, discs, self.parents(panel), frame)
            diagram.paint_vertices(ax, discs, self._colours(k, vertices), frame)
            self._write_numbers(ax, k, vertices, 2 * discs.radii, frame)
            if has_arrows:
                centres, steps = self._rotors(k, vertices)
                painting.paint_arrows(ax, centres, 0.62 * steps, frame)

    def draw_vertices(self, ax: Axes, frame: Frame) -> None:
        """As a diagram if few are in the frame, and otherwise as dots."""
        shown = [np.flatnonzero(frame.holds(panel.points())) for panel in self.panels]
        if sum(map(len, shown)) <= diagram.MOST_VERTICES:
            self.draw_diagram(ax, shown, frame)
            return
        for k, (panel, vertices) in enumerate(zip(self.panels, shown, strict=True)):
            if len(vertices):
                painting.paint_dots(ax, panel.points(vertices), self._colours(k, vertices), frame)

    def draw_blend(self, ax: Axes, frame: Frame) -> None:
        for k, panel in enumerate(self.panels):
            patches = painting.pixel_patches(panel, frame, pixels=1)
            channels = to_bytes(self._colours(k)).T
            means = np.stack([patches.means(channel) for channel in channels], axis=1)
            patches.paint(ax, to_pixels(np.nan_to_num(means) / 255), ~np.isnan(means[:, 0]))

    def _mean_colours(self, k: int, patches: Patches, shares: Reals, is_shown: Any) -> Pixels:
        """`shares` is how much of each patch has values. Directions have no mean, so they vote."""
        values, counted = self.layer.values[k], self.counted[k]
        if self.layer.angles is None:
            means = _means_of(patches, np.where(counted, values, 0), shares)
            self._note_shaded(means[is_shown])
            return self.scale.shade(means)
        places = range(len(self.scale.names))
        votes = [patches.means((values == place) & counted) for place in places]
        winners = np.nan_to_num(votes).argmax(axis=0)
        self.seen.update(np.unique(winners[is_shown]).tolist())
        return self.scale.colour(winners)

    def draw_means(self, ax: Axes, all_patches: list[Patches], where: str) -> None:
        """`where` names the patches, for the label of the bar."""
        kind = "mean of" if self.layer.angles is None else "commonest"
        self.means_label = f"{kind} {self.layer.title}{where}"
        # A growth's ragged rim would look too far out. Other values may be sparse, and must show.
        is_growth = self.scene.reached is not None and len(self.scene.sources) > 0
        for k, patches in enumerate(all_patches):
            shares = patches.means(self.counted[k])
            is_shown = shares > (_LEAST_REACHED if is_growth else 1e-9)
            exists = ~np.isnan(shares)
            colours = self._mean_colours(k, patches, shares, is_shown)
            colours[~is_shown] = self.blank
            self.has_blanks |= bool((exists & ~is_shown).any())
            patches.paint(ax, colours, exists)

    def _part_to_magnify(self, frame: Frame) -> tuple[Panel, Any, Reals, Reals]:
        """The part as a panel, its indices in the first panel, and its box in the picture."""
        panel, graph = self.panels[0], self.panels[0].graph
        stride = 1 + graph.size // 10**5
        candidates = stride * np.flatnonzero(self.counted[0][::stride])
        centre = int(candidates[int(_OFF_CENTRE * len(candidates))]) if len(candidates) else 0
        if not isinstance(graph, Nested):
            middle = panel.points(slice(centre, centre + 1))[0]
            return panel, slice(None), middle - 10 * frame.spacing, middle + 10 * frame.spacing
        depth = 0
        while depth < graph.level and graph.rule.size(graph.level - depth) > _MOST_MAGNIFIED:
            depth += 1
        count = len(graph.rule.cells)
        number = centre * count**depth // graph.size  # vertices are numbered about cell by cell
        word = [number // count**k % count for k in reversed(range(depth))]
        points = panel.points(inside := graph.cell(word))
        return panel.cell(word), inside, points.min(axis=0), points.max(axis=0)

    def magnify(self, ax: Axes, frame: Frame) -> None:
        """Draw a small part at its true values, beside the picture and in the same colours."""
        panel, inside, low, high = self._part_to_magnify(frame)
        part = copy.copy(self)  # it shares `seen`, so the legend explains its colours too
        part.panels, part.counted, part.discs = [panel], [self.counted[0][inside]], []
        part.layer = self.layer._replace(values=[self.layer.values[0][inside]])
        inset = keys.add_inset(ax)
        window = (low, high) if panel is self.panels[0] else painting.extent_of([panel])
        inset_frame = _frame_around(inset, panel, *window)
        part.draw_vertices(inset, inset_frame)
        self.has_blanks |= part.has_blanks
        _finish(inset, inset_frame)
        keys.add_box(ax, low - 2 * frame.point, high + 2 * frame.point, inset)

    def explain(self, ax: Axes, marks: list[Any]) -> None:
        """Add the bar and the legend."""
        scale, shape = self.scale, "s" if self.are_sites else "o"
        if self.shaded and self.layer.field:
            label = self.means_label or self.layer.title
            keys.add_bar(ax, scale, label, min(self.shaded), max(self.shaded))
        # Pictures that share a scale get the same legend, whichever values they hold.
        is_fixed = None not in (self.style.vmin, self.style.vmax) and self.layer.names is None
        places = range(len(scale.names)) if is_fixed and self.seen else sorted(self.seen)
        colours = to_bytes(scale.palette) / 255
        handles = [keys.legend_entry(scale.names[k], colours[k], shape) for k in places]
        title = self.layer.title if handles else None
        if handles and self.means_label and self.layer.angles is not None:
            title = "commonest rotor"
        if self.has_blanks and self.scene.reached is not None:
            handles.append(keys.legend_entry(self.scene.blank_word, BLANK, shape))
        if handles or marks:
            keys.add_legend(ax, handles + marks, title)


def _draw_lattice(
    picture: _Picture, ax: Axes, lattice: LatticeGraph, side: int | None
) -> Frame | None:
    """Draw a lattice as an image, with means over blocks if their `side` is given.

    Returns None, and draws nothing, if the lattice is better shown as a diagram.
    """
    panel, focus = picture.panels[0], picture.scene.focus
    whole = sites_of(lattice)
    sites = whole if focus is None else whole.around(focus[panel.vertices])
    frame = _frame(ax, *sites.corners(), 1.0)
    if side is not None:
        picture.are_sites = True
        blocks = painting.block_patches(whole, side)
        picture.draw_means(ax, [blocks], f" on blocks of {side:,} × {side:,} sites")
        return frame
    # Coloured squares show which sites are neighbours. The shifted rows of other lattices do not.
    wants_edges = not sites.are_squares or picture.layer.field == ""
    if wants_edges and sites.room() <= diagram.MOST_VERTICES:
        return None
    picture.draw_sites(ax, sites, frame)
    return frame


def _frame_of_graph(ax: Axes, panels: list[Panel], focus: Any) -> Frame:
    least, most = low, high = painting.extent_of(panels)
    if focus is not None:  # with a margin, as far as the graph goes
        low, high = painting.extent_of(panels, focus)
        margin = 1.01 + 0.02 * (high - low).max()
        low, high = np.maximum(low - margin, least), np.minimum(high + margin, most)
    return _frame_around(ax, panels[0], low, high)


def _draw_graph(
    picture: _Picture, ax: Axes, frame: Frame, level: int | None, may_average: bool
) -> bool:
    """Draw the means on cells of a `level`, or else what suits the graph's size.

    Returns whether the vertices are too small to be seen.
    """
    panels, graph = picture.panels, picture.panels[0].graph
    is_crowded = not frame.shows_vertices and graph.size > diagram.MOST_VERTICES
    if level is None and not is_crowded:
        picture.draw_vertices(ax, frame)
    elif level is None and (not may_average or picture.layer.angles is not None):
        picture.draw_blend(ax, frame)
    elif isinstance(graph, Nested):
        level = level or 0
        if not frame.shows_vertices:
            corners = panels[0].points(np.array(graph.corners_of(graph.level)))
            width = max(float(np.ptp(corners, axis=0).max()), frame.spacing)
            level = max(level, painting.finest_cells(graph, frame, width))
        cells = [painting.cell_patches(panel, level, frame) for panel in panels]
        picture.draw_means(ax, cells, f" on cells of level {level}")
    else:
        squares = [painting.pixel_patches(panel, frame, pixels=2) for panel in panels]
        picture.draw_means(ax, squares, "")
    return is_crowded


def _draw_forest(picture: _Picture, ax: Axes, marks: keys.Marks, parents: Counts) -> None:
    """Its edges, unless a diagram has them already, and the vertices where it seems to end."""
    leads_away = parents >= 0
    for panel in picture.panels:
        local = panel.local(parents[panel.vertices])
        leads_away[panel.vertices] &= local < 0
        if not picture.discs:
            painting.paint_forest(ax, panel, local, marks.frame)
    marks.add_exits(np.flatnonzero(leads_away))
    marks.add_sources(np.flatnonzero(parents < 0), "root", picture.has_numbers)


def plot_scene(
    scene: Scene,
    field: str | None = None,
    ax: Axes | None = None,
    cell: Any = None,
    average: Any = None,
    style: Style = PLAIN,
    legend: bool = True,
) -> Axes:
    """Draw a field of a scene. `FieldResult.plot` in _results.py describes the arguments."""
    field = scene.choose(field)
    scene.graph.require_room(60, "a picture")  # bytes for each vertex
    whole, remark = scene.in_the_plane()
    if cell is not None:
        whole, remark = Panel(scene.nested("cell")).cell(cell), f", cell {cell}"
    patch_size = scene.read_average(average, whole)  # a cell's level, a block's side, or None
    is_line = is_on_a_line(scene.graph)
    if is_line and field and scene.parents is None:
        return plot_profile(scene, field, ax, 1 if is_false(average) else patch_size, style, legend)
    panels = (
        [whole] if field == "" and whole.graph.size < _MOST_IN_PERSPECTIVE else whole.flattened()
    )
    if len(panels) > 1:
        remark += ", unfolded"
    picture = _Picture(scene, field, panels, style)

    ax = axes_or_new(ax)
    frame, is_crowded = None, False
    if scene.parents is not None and field == "" and whole.graph.size > diagram.MOST_VERTICES:
        frame = _frame_of_graph(ax, panels, None)  # the forest alone: vertices would hide it
    elif isinstance(whole.graph, LatticeGraph) and not is_line:
        frame = _draw_lattice(picture, ax, whole.graph, patch_size)
    if frame is None:
        frame = _frame_of_graph(ax, panels, scene.focus if cell is None else None)
        is_crowded = _draw_graph(picture, ax, frame, patch_size, not is_false(average))

    marks = keys.Marks(ax, panels, frame, picture.discs)
    marks.add_sinks(scene.sinks, picture.are_sites)
    marks.add_sources(scene.sources, scene.source_word, picture.has_numbers)
    if scene.parents is not None:
        _draw_forest(picture, ax, marks, scene.parents)
    if scene.balls is not None:
        marks.add_balls(scene)
    _finish(ax, marks.frame)
    keys.add_title(ax, scene.title + remark, style.title)
    if legend:
        if is_crowded and picture.scale.names and field:  # means hide a pattern of few values
            picture.magnify(ax, frame)
        picture.explain(ax, marks.handles)
    return ax
