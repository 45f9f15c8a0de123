"""What explains a picture: colour scales, marks and the legend."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import (
    Colormap,
    LinearSegmentedColormap,
    ListedColormap,
    Normalize,
    PowerNorm,
    to_rgba_array,
)
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, MaxNLocator

from gasketry._core.types import Reals
from gasketry._geometry.lattices import Sheet
from gasketry._plots.colours import RED, SINK, Layer
from gasketry._plots.scene import Panel, Scene
from gasketry._util import checks


def plain(text: str) -> str:
    """Text with a user's label in it, which must not be read as mathematics."""
    return text.replace("$", r"\$")


def legend_entry(label: str, colour: Any, marker: str = "o") -> Line2D:
    style: dict[str, Any] = {"markeredgecolor": "0.25", "markeredgewidth": 0.5, "markersize": 9}
    return Line2D([], [], marker=marker, linestyle="", color=colour, label=label, **style)


def read_cmap(cmap: Any) -> Any:
    """None, a colour map, or rows of colours."""
    if cmap is None or isinstance(cmap, Colormap):
        return cmap
    if isinstance(cmap, str):
        if cmap not in colormaps:
            raise ValueError(f"cmap {checks.show(cmap)} is no colour map of Matplotlib")
        return colormaps[cmap]
    if len(colours := to_rgba_array(cmap)) == 0:
        raise ValueError("cmap must have at least one colour")
    return colours


def palette_of(layer: Layer, cmap: Any) -> Reals:
    count = len(layer.names or ())
    if isinstance(cmap, Colormap):
        is_short = isinstance(cmap, ListedColormap) and count <= cmap.N <= 20
        return np.asarray(cmap(np.arange(count) if is_short else np.linspace(0, 1, count)))
    if cmap is not None and len(cmap) < count:
        raise ValueError(f"cmap must have a colour for each of {count} values, not {len(cmap)}")
    return to_rgba_array(layer.colours if cmap is None else cmap)[:count]


def scale_for(values: Reals, field: str, cmap: Any, are_means: bool) -> ScalarMappable:
    """Fitted to the values. A few outlying means go past its ends."""
    low, high = (
        np.percentile(values, [0.5, 99.5] if are_means and field == "heights" else [0, 100])
        if len(values)
        else (0, 1)
    )
    if high - low < 1e-9 * max(abs(high), 1):
        low, high = low - 0.5, high + 0.5
    if cmap is None:
        cmap = "PuOr_r" if low < 0 < high else "viridis"
        low, high = (-max(-low, high), max(-low, high)) if low < 0 < high else (low, high)
    elif not isinstance(cmap, Colormap):
        cmap = LinearSegmentedColormap.from_list("given", [*cmap] * (1 + (len(cmap) == 1)))
    return ScalarMappable(
        PowerNorm(0.4, low, high) if field == "odometer" else Normalize(low, high), cmap
    )


def add_bar(ax: Axes, scale: ScalarMappable, label: str, values: Reals) -> None:
    low, high = scale.get_clim()
    extend: Any = ("neither", "min", "max", "both")[
        int((values < low).any() + 2 * (values > high).any())
    ]
    bar = ax.figure.colorbar(
        scale, ax=ax, label=label, location="bottom", shrink=0.6, pad=0.02, aspect=30, extend=extend
    )
    if isinstance(scale.norm, PowerNorm):
        bar.set_ticks(
            [float(f"{tick:.1g}") for tick in scale.norm.inverse(np.linspace(0.1, 0.85, 4))]
        )
    else:
        bar.locator = MaxNLocator(5)
    if high >= 10_000:
        bar.formatter = EngFormatter()


def _mark(ax: Axes, panels: list[Panel], vertices: Any, **style: Any) -> bool:
    places = [(panel, panel.local(vertices)) for panel in panels]
    points = np.concatenate([panel.points(local[local >= 0]) for panel, local in places])
    if len(points):
        ax.plot(*points.T, linestyle="", zorder=4, rasterized=len(points) > 2000, **style)
    return len(points) > 0


def add_marks(ax: Axes, scene: Scene, panels: list[Panel], is_sparse: bool) -> list[Line2D]:
    """Draw the sinks, the sources and the two balls, and return their legend."""
    handles = []
    style: dict[str, Any]
    for vertices, label, marker, colour in (
        (scene.sinks, "sink", "s", SINK),
        (scene.sources, scene.source_word, "*", "white"),
    ):
        size = (7 if marker == "s" else 9) if len(vertices) < 40 else 2.5
        style = {"marker": marker, "ms": size, "mfc": colour, "mec": "black", "mew": size / 14}
        if (marker == "s" or len(vertices) <= 200) and _mark(ax, panels, vertices, **style):
            handles.append(legend_entry(label, colour, marker))
    if scene.balls is None:
        return handles
    is_round = isinstance(scene.graph, Sheet) and scene.graph.is_centred
    radii = scene.balls("euclidean" if is_round else "graph")
    for radius, name, colour, marker in zip(
        radii, ("inner", "outer"), ("black", RED), "os", strict=True
    ):
        label = f"{name} ball, r = {radius:,.5g}"
        if is_round and np.isfinite(radius):
            circle = radius * np.exp(2j * np.pi * np.linspace(0, 1, 361))
            handles += ax.plot(
                circle.real, circle.imag, color=colour, lw=0.8, label=label, zorder=4
            )
        elif radius >= 0:
            size = (5 + 3 * (name == "outer")) if is_sparse else (1.3, 2.6)[name == "outer"]
            style = {"marker": marker, "ms": size, "mfc": "none", "mec": colour, "mew": 0.6}
            if _mark(ax, panels, np.flatnonzero(scene.graph.distances == radius), **style):
                style.update(ms=7, mew=1)
                handles.append(Line2D([], [], linestyle="", label=label, **style))
    return handles
