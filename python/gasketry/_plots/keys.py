"""What explains a picture: its title, the colour bar, the marks on vertices and the legend."""

import textwrap
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize, PowerNorm
from matplotlib.lines import Line2D
from matplotlib.patches import ConnectionPatch, Rectangle
from matplotlib.ticker import EngFormatter, MaxNLocator, StrMethodFormatter
from matplotlib.transforms import Bbox

from gasketry._core.types import Counts, Indices, Reals
from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.shortcuts import with_shortcuts
from gasketry._plots.colours import ORANGE, SINK
from gasketry._plots.diagram import Discs, paint_discs
from gasketry._plots.painting import Frame
from gasketry._plots.scales import Scale, in_unit, to_bytes, unit_for
from gasketry._plots.scene import Panel, Scene
from gasketry._plots.style import FONT_SIZE, TITLE_SIZE, set_users_title

_LETTER_WIDTH = 0.59  # as a share of the font's size, with some to spare for the legend's room
_INSET_SIDE = 0.38  # as a share of the axes' longer side
MOST_MARKED = 200  # sources, or sinks of a lattice; more marks would hide the picture
BALLS = (("inner", "black"), ("outer", "#e6007e"))  # in colours that no default scale has


def _broken(title: str, letters: int) -> str:
    """On lines of at most so many letters: two that part at a comma, or else equal ones."""
    if len(title) <= letters:
        return title
    subject, _, details = title.partition(", ")
    if max(len(subject), len(details)) <= letters:
        return f"{subject},\n{details}"
    lines = len(textwrap.wrap(title, letters))
    widths = range(len(title) // lines, letters + 1)
    return textwrap.fill(title, next(w for w in widths if len(textwrap.wrap(title, w)) <= lines))


def add_title(ax: Axes, title: str, users_title: str | None) -> None:
    """The user's title as it is, or else ours, in lines that are about as wide as the axes."""
    if users_title is not None:
        set_users_title(ax, users_title)
        return
    letters = 72 * ax.bbox.width / ax.figure.dpi / (_LETTER_WIDTH * TITLE_SIZE)
    ax.set_title(_broken(title, max(int(letters), 20)), fontsize=TITLE_SIZE, parse_math=False)


def legend_entry(label: str, colour: Any, marker: str = "o") -> Line2D:
    style: dict[str, Any] = {"markeredgecolor": "0.25", "markeredgewidth": 0.5, "markersize": 8}
    return Line2D([], [], marker=marker, linestyle="", color=colour, label=label, **style)


def add_legend(ax: Axes, handles: list[Line2D], title: str | None) -> None:
    ax.legend(
        handles=handles,
        title=title,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        alignment="left",
        frameon=False,
        fontsize=FONT_SIZE,
        title_fontsize=FONT_SIZE,
        borderpad=0,
        handlelength=1.2,
        handletextpad=0.5,
        labelspacing=0.35,
    )


def _below_the_legend(ax: Axes, inset: Axes, renderer: Any) -> Bbox:
    """Where the magnified box goes: beside the axes' lower right corner, or lower if need be."""
    side = _INSET_SIDE * max(ax.bbox.size)
    top = ax.bbox.y0 + side
    legend = ax.get_legend()
    if legend is not None:
        room_for_title = 2 * FONT_SIZE * ax.figure.dpi / 72
        top = min(top, legend.get_window_extent(renderer).y0 - room_for_title)
    box = Bbox.from_bounds(ax.bbox.x1 + 0.05 * side, top - side, side, side)
    return box.transformed(ax.figure.transSubfigure.inverted())


def add_inset(ax: Axes) -> Axes:
    """Axes for the magnified box."""
    inset = ax.inset_axes((1.02, 0.0, _INSET_SIDE, _INSET_SIDE), anchor="NW")
    inset.set_axes_locator(partial(_below_the_legend, ax))
    inset.set_title("the box, magnified", fontsize=FONT_SIZE - 1, pad=2)
    return inset


def add_box(ax: Axes, low: Reals, high: Reals, inset: Axes) -> None:
    """Frame the part that is magnified, and lead the eye from it to the `inset`."""
    for colour, width in (("white", 2.0), ("black", 0.8)):  # which shows on any colour
        box = Rectangle((low[0], low[1]), *(high - low), fill=False, ec=colour, lw=width, zorder=5)
        ax.add_patch(box)
    start = high[0], (low[1] + high[1]) / 2
    leader = ConnectionPatch(start, (0.05, 1.03), ax.transData, inset.transAxes, lw=0.4, zorder=5)
    leader.set_in_layout(False)
    ax.add_artist(leader)


def colour_map_of(scale: Scale) -> ListedColormap:
    return ListedColormap(to_bytes(scale.shades) / 255)


def add_bar(ax: Axes, scale: Scale, label: str, least: float, most: float) -> None:
    """An end of the bar is pointed if the values, from `least` to `most`, go beyond it."""
    is_linear, unit = scale.power == 1, unit_for(scale.low, scale.high)
    low, high = limits = scale.low / unit, scale.high / unit
    norm = Normalize(*limits) if is_linear else PowerNorm(scale.power, *limits)
    slack = 1e-9 * (high - low)  # a mean may be off by its rounding
    below, above = float(least) / unit < low - slack, float(most) / unit > high + slack
    extend: Any = ("neither", "min", "max", "both")[below + 2 * above]
    shades = ScalarMappable(norm, colour_map_of(scale))
    bar = ax.figure.colorbar(
        shades, ax=ax, location="bottom", shrink=0.8, pad=0.02, aspect=30, extend=extend
    )
    bar.set_label(in_unit(label, unit), fontsize=FONT_SIZE)
    bar.ax.tick_params(labelsize=FONT_SIZE)
    if is_linear:
        bar.locator = MaxNLocator(6 if scale.names else 5, steps=[1, 2, 5, 10])
    else:
        ticks = {float(f"{tick:.1g}") for tick in norm.inverse(np.linspace(0.1, 0.85, 4))}
        inside = sorted(tick for tick in ticks if low <= tick <= high)
        bar.set_ticks(inside if len(inside) > 1 else limits)
        bar.formatter = StrMethodFormatter("{x:g}")
    if high >= 10_000:
        bar.formatter = EngFormatter()


def _distances(scene: Scene) -> Indices:
    """From the origin. In an infinite space, a shortest path may leave the piece that is shown."""
    graph = scene.graph
    if isinstance(graph, FractalPiece) and scene.focus is not None:
        return with_shortcuts(graph, graph.distances)
    return graph.distances


class Marks:
    """Marks the sinks, the sources and the two balls, and collects their legend.

    `discs` has an entry for each panel if the picture is a diagram, and is empty otherwise. The
    `frame` grows if a mark needs more room.
    """

    def __init__(self, ax: Axes, panels: list[Panel], frame: Frame, discs: list[Discs]) -> None:
        self.ax, self.panels, self.frame, self.discs = ax, panels, frame, discs
        self.step = frame.spacing / frame.point  # between neighbours, in points
        self.handles: list[Line2D] = []

    def _find(self, vertices: Counts) -> tuple[Any, Any]:
        """The centres, as complex numbers, and the radii of those vertices that are in view."""
        centres, radii = [], []
        for k, panel in enumerate(self.panels):
            local = panel.local(vertices)
            if self.discs:
                is_wanted = np.isin(self.discs[k].vertices, local)
                centres.append(self.discs[k].centres[is_wanted])
                radii.append(self.discs[k].radii[is_wanted])
            else:
                centres.append(panel.points(local[local >= 0]) @ np.array([1, 1j]))
                radii.append(np.full(len(centres[-1]), 0.42 * self.frame.spacing))
        return np.concatenate(centres), np.concatenate(radii)

    def _plot(self, centres: Any, **style: Any) -> None:
        style |= {"linestyle": "", "zorder": 4, "rasterized": len(centres) > 2000}
        self.ax.plot(centres.real, centres.imag, **style)

    def add_sinks(self, sinks: Counts, are_sites: bool) -> None:
        centres, radii = self._find(sinks)
        if len(centres) == 0:
            return
        self.handles.append(legend_entry("sink", SINK, "s"))
        size = 5 if len(sinks) < 40 else 2
        width = 2 * radii.min() / self.frame.point
        is_plain_to_see = width > size and (are_sites or bool(self.discs))
        if not is_plain_to_see and not (are_sites and len(sinks) > MOST_MARKED):
            self._plot(centres, marker="s", ms=size, mfc=SINK, mec="black", mew=size / 12)

    def add_sources(self, sources: Counts, word: str, has_numbers: bool) -> None:
        if len(sources) > MOST_MARKED:
            return
        centres, radii = self._find(sources)
        if len(centres) == 0:
            return
        if has_numbers:  # on the vertex's shoulder, where it hides none
            centres = centres + 0.8 * radii * (-1 + 1j)
        size = 7.5 if len(sources) < 40 else 2.5
        self._plot(centres, marker="*", ms=size, mfc="white", mec="black", mew=size / 16)
        self.handles.append(legend_entry(word, "white", "*"))

    def add_exits(self, vertices: Counts) -> None:
        """Where a tree goes on to a vertex that is not shown, such as one in another layer."""
        centres, _ = self._find(vertices)
        if len(centres) == 0:
            return
        size = min(0.5 * self.step, 5.0)
        self._plot(centres, marker="D", ms=size, mfc=ORANGE, mec="black", mew=size / 12)
        self.handles.append(legend_entry("parent out\nof view", ORANGE, "D"))

    def add_circle(self, radius: float, colour: str, label: str) -> None:
        circle = radius * np.exp(2j * np.pi * np.linspace(0, 1, 721))
        style: dict[str, Any] = {"color": colour, "lw": 0.6, "label": label, "zorder": 4}
        self.handles += self.ax.plot(circle.real, circle.imag, **style)
        low, high = np.minimum(self.frame.low, -radius), np.maximum(self.frame.high, radius)
        self.frame = self.frame._replace(low=low, high=high)

    def add_sphere(self, vertices: Counts, colour: str, label: str, is_outer: bool) -> None:
        """A ring around each vertex. The outer ball's are larger, so that both show on one."""
        centres, radii = self._find(vertices)
        if len(centres) == 0:
            return
        style: dict[str, Any] = {"marker": "o", "mfc": "none", "mec": colour}
        if self.step > 4:
            ring = {"facecolors": "none", "edgecolors": colour, "zorder": 2.5}
            width = min(1.0, self.step / 12)
            paint_discs(self.ax, centres, (1.15 + 0.17 * is_outer) * radii, lw=width, **ring)
        else:
            self._plot(centres, ms=2.0 if is_outer else 1.0, mew=0.4, **style)
        self.handles.append(Line2D([], [], linestyle="", label=label, ms=7, mew=1, **style))

    def add_balls(self, scene: Scene) -> None:
        """Circles on a lattice that is centred on the source, and elsewhere the graph's spheres."""
        assert scene.balls is not None
        flat = self.panels[0].graph
        is_round = isinstance(flat, LatticeGraph) and flat.is_centred
        radii = scene.balls("euclidean" if is_round else "graph")
        for radius, (name, colour) in zip(radii, BALLS, strict=True):
            label = f"{name} radius {radius:,.5g}"
            if not 0 <= radius < np.inf:
                continue
            if is_round:
                self.add_circle(radius, colour, label)
            else:
                sphere = np.flatnonzero(_distances(scene) == radius)
                self.add_sphere(sphere, colour, label, name == "outer")
