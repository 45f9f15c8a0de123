"""The options that every picture takes: `cmap`, `vmin`, `vmax` and `title`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gasketry._core.types import Reals
from gasketry._util import checks
from gasketry._util.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.colors import Colormap

FONT_SIZE, TITLE_SIZE = 9, 10  # points
_MOST_LISTED = 20  # Matplotlib's qualitative maps, such as "tab20", have at most so many colours
# What no font draws, and an SVG file mostly cannot hold: control characters but the line break,
# halves of surrogate pairs, and two that are no characters.
_UNDRAWABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def set_users_title(ax: Axes, title: str) -> None:
    """What stands between dollar signs is a formula if Matplotlib can read it, and else text."""
    from matplotlib.cbook import is_math_text
    from matplotlib.mathtext import MathTextParser

    try:
        for line in title.split("\n"):
            if is_math_text(line):
                MathTextParser("path").parse(line)
    except (ValueError, RecursionError):
        ax.set_title(title, fontsize=TITLE_SIZE, parse_math=False)
    else:
        ax.set_title(title, fontsize=TITLE_SIZE)


class Style(NamedTuple):
    """A user's choices, checked by `read_style`. None leaves a choice to the picture."""

    cmap: Any = None  # a Matplotlib colour map, or an array with a row of RGBA for each colour
    vmin: float | None = None
    vmax: float | None = None
    title: str | None = None

    def listed_colours(self) -> Reals | None:
        """The colours, if the user gave a list of them or a qualitative colour map."""
        if self.cmap is None or isinstance(self.cmap, np.ndarray):
            return self.cmap
        if hasattr(self.cmap, "colors") and self.cmap.N <= _MOST_LISTED:
            return np.asarray(self.cmap(np.arange(self.cmap.N)))
        return None

    def series(self, defaults: Sequence[Any]) -> list[Any]:
        """A colour for each of some separate things, such as the curves of a chart."""
        count = len(defaults)
        if self.cmap is None:
            return list(defaults)
        listed = self.listed_colours()
        if listed is not None and len(listed) >= count:
            return [tuple(colour) for colour in listed[:count]]
        if isinstance(self.cmap, np.ndarray):
            raise ValueError(
                f"cmap must have a colour for each of {count} values, not {len(self.cmap)}"
            )
        return [tuple(colour) for colour in self.cmap(np.linspace(0, 1, count))]

    def colour_map(self, default: str) -> Colormap:
        """For a chart that is an image. A list of colours is joined into a gradient."""
        from matplotlib import colormaps
        from matplotlib.colors import LinearSegmentedColormap

        if self.cmap is None:
            return colormaps[default]
        if isinstance(self.cmap, np.ndarray):
            stops = [*self.cmap] if len(self.cmap) > 1 else [self.cmap[0]] * 2
            return LinearSegmentedColormap.from_list("given", stops)
        colour_map: Colormap = self.cmap
        return colour_map

    def title_chart(self, ax: Axes, title: str) -> None:
        if self.title is None:
            ax.set_title(title, fontsize=TITLE_SIZE)
        else:
            set_users_title(ax, self.title)

    def finish_chart(self, ax: Axes, title: str) -> None:
        """Title a chart of curves, where `vmin` and `vmax` are the ends of the vertical axis."""
        self.title_chart(ax, title)
        if self.vmin is not None or self.vmax is not None:
            ax.set_ylim(self.vmin, self.vmax)


PLAIN = Style()


def _read_cmap(cmap: Any) -> Any:
    require("matplotlib", "cmap")
    from matplotlib import colormaps
    from matplotlib.colors import Colormap, to_rgba_array

    if isinstance(cmap, Colormap):
        return cmap
    if isinstance(cmap, str):
        if cmap not in colormaps:
            raise ValueError(f"cmap {checks.show(cmap)} is no colour map of Matplotlib")
        return colormaps[cmap]
    try:
        colours = to_rgba_array(cmap)
    except (TypeError, ValueError):
        raise ValueError(
            f"cmap must be a colour map or a list of colours, not {checks.show(cmap)}"
        ) from None
    if len(colours) == 0:
        raise ValueError("cmap must have at least one colour")
    return colours


def _read_limit(value: Any, name: str) -> float | None:
    if value is None:
        return None
    if abs(checks.number(value, name)) > 1e300:
        raise ValueError(f"{name} must be between -1e300 and 1e300, not {checks.show(value)}")
    return float(value)


def read_style(cmap: Any = None, vmin: Any = None, vmax: Any = None, title: Any = None) -> Style:
    """Check the arguments of a `plot` or a `save`."""
    low, high = _read_limit(vmin, "vmin"), _read_limit(vmax, "vmax")
    if low is not None and high is not None and low >= high:
        raise ValueError(f"vmin must be less than vmax, but they are {low:g} and {high:g}")
    if title is not None and not isinstance(title, str):
        raise TypeError(f"title must be a string, not {checks.show(title)}")
    title = title and _UNDRAWABLE.sub(" ", title)
    return Style(None if cmap is None else _read_cmap(cmap), low, high, title)


def read_chart_style(cmap: Any, vmin: Any, vmax: Any, title: Any, average: Any) -> Style:
    """The same for a chart. It never shows means over vertices, so `average` can only be False."""
    require("matplotlib", "plot")
    if average is not None and average is not False:
        raise ValueError(f"a chart has no cells to average over, so average cannot be {average!r}")
    return read_style(cmap, vmin, vmax, title)
