"""The picture of a field in one dimension: a plot of its values against position."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from gasketry._core.types import Counts, Reals
from gasketry._plots import keys
from gasketry._plots.colours import BLUE, SINK, layer_of
from gasketry._plots.figures import axes_or_new
from gasketry._plots.scales import in_unit, unit_for
from gasketry._plots.scene import Panel, Scene
from gasketry._plots.style import FONT_SIZE, Style

_MOST_POINTS = 1500  # about the pixels of a picture's width; more vertices are shown in blocks
_MOST_DOTTED = 100  # vertices that get a full-sized dot each, joined by a line
_FAR_OUT = 1e100  # units; values are cut off here, far beyond the axes, so that no sum overflows


def _by_position(scene: Scene, values: Any) -> tuple[Counts, Reals]:
    """The positions in view, ascending, and their values, with NaN where there is none to show."""
    positions = scene.graph.coords[:, 0]
    order = np.argsort(positions, kind="stable")
    if scene.focus is not None and scene.focus.any():
        inside = np.flatnonzero(scene.focus[order])
        order = order[max(inside[0] - 1, 0) : inside[-1] + 2]
    shown = values[order].astype(np.float64)
    shown[~scene.counted()[order]] = np.nan
    return positions[order], shown


def _block_means(values: Any, starts: Counts) -> Reals:
    """Of the values that are not NaN, from each of `starts` to the next."""
    is_number = ~np.isnan(values)
    counts = np.add.reduceat(is_number, starts, dtype=np.int64)
    sums = np.add.reduceat(np.where(is_number, values, 0), starts, dtype=np.float64)
    return np.asarray(sums / np.where(counts > 0, counts, np.nan))


def _draw_dots(ax: Axes, positions: Any, values: Reals, colour: Any, joined: bool) -> None:
    is_few = len(values) <= _MOST_DOTTED
    style: dict[str, Any] = {"ms": 4 if is_few else 1.5, "mew": 0, "lw": 0.8, "color": colour}
    shape = "o-" if joined and is_few else "o"
    ax.plot(positions, values, shape, rasterized=len(values) > _MOST_POINTS, **style)


def _draw_numbers(ax: Axes, positions: Counts, values: Reals, side: int, colour: Any) -> list[Any]:
    """Each value, or the mean and the range of each block of `side` sites. Returns their keys."""
    if side == 1:
        _draw_dots(ax, positions, values, colour, joined=True)
        return []
    starts = np.arange(0, len(values), side)
    middles = _block_means(positions, starts)
    _draw_dots(ax, middles, _block_means(values, starts), colour, joined=True)
    mean = ax.lines[-1]
    mean.set_label(f"mean of {side:,} sites")
    low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    band = ax.fill_between(middles, low, high, color=colour, alpha=0.25, lw=0, label="their range")
    return [mean, band]


def _draw_words(
    ax: Axes, positions: Counts, values: Reals, names: list[str], side: int, colour: Any
) -> None:
    """A row for each name that occurs, with a dot in each block that has it."""
    starts = np.arange(0, len(values), side)
    middles = _block_means(positions, starts)
    places = [place for place in range(len(names)) if (values == place).any()]
    for row, place in enumerate(places):
        occurs = np.logical_or.reduceat(values == place, starts)
        _draw_dots(ax, middles, np.where(occurs, row, np.nan), colour, joined=False)
    ax.set_yticks(range(len(places)), [names[place] for place in places])
    ax.set_ylim(-0.5, max(len(places), 1) - 0.5)


def _draw_marks(ax: Axes, scene: Scene) -> list[Line2D]:
    """The sinks and the sources on the horizontal axis, and the two radii. Returns their keys."""
    handles = []
    for vertices, word, colour, marker in (
        (scene.sinks, "sink", SINK, "s"),
        (scene.sources, scene.source_word, "white", "*"),
    ):
        if 0 < len(vertices) <= keys.MOST_MARKED:
            style: dict[str, Any] = {"mfc": colour, "mec": "black", "mew": 0.5, "zorder": 4}
            style |= {"transform": ax.get_xaxis_transform(), "clip_on": False}
            ax.plot(scene.graph.coords[vertices, 0], np.zeros(len(vertices)), marker, **style)
            handles.append(keys.legend_entry(word, colour, marker))
    if scene.balls is not None:
        graph = scene.graph
        for radius, (name, colour) in zip(scene.balls("graph"), keys.BALLS, strict=True):
            sphere = graph.coords[graph.distances == radius, 0]
            label = f"{name} radius {radius:,}"
            handles += [ax.axvline(x, color=colour, lw=0.6, label=label) for x in sphere][:1]
    return handles


def plot_profile(
    scene: Scene, field: str, ax: Axes | None, side: int | None, style: Style, legend: bool
) -> Axes:
    """`side` is the number of sites in a block, or None for as few as the picture has room for."""
    layer = layer_of(scene, field, [Panel(scene.graph)])
    positions, values = _by_position(scene, layer.values[0])
    side = min(side or -(-len(values) // _MOST_POINTS), len(values))
    ax, colour = axes_or_new(ax), style.series([BLUE])[0]
    label, handles = layer.title, []
    if layer.names is not None:
        _draw_words(ax, positions, values, layer.names, side, colour)
    else:
        limits = [style.vmin, style.vmax]
        given = [limit for limit in limits if limit is not None]
        largest = np.nanmax(np.abs(values), initial=0) if len(given) < 2 else 0
        unit = unit_for(largest, *given)
        values = np.clip(values, -_FAR_OUT * unit, _FAR_OUT * unit)
        label = in_unit(label, unit)
        handles = _draw_numbers(ax, positions, values / unit, side, colour)
        if layer.values[0].dtype.kind in "iu" or field == "heights":  # amounts, so 0 is in view
            ax.update_datalim([(positions[0], 0)])
            ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        ax.set_ylim(*(None if limit is None else limit / unit for limit in limits))
    handles += _draw_marks(ax, scene)
    margin = 0.5 + len(positions) / 50
    ax.set_xlim(positions[0] - margin, positions[-1] + margin)
    label_positions(ax, label)
    keys.add_title(ax, scene.title, style.title)
    if legend and handles:
        keys.add_legend(ax, handles, None)
    return ax


def label_positions(ax: Axes, vertical: str) -> None:
    """Name the axes of a plot against position."""
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.set_xlabel("position", fontsize=FONT_SIZE)
    ax.set_ylabel(vertical, fontsize=FONT_SIZE)
    ax.tick_params(labelsize=FONT_SIZE)
