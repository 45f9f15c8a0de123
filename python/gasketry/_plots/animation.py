"""Films as GIFs: a growth with ever more of its mass, and a pile's relaxation step by step."""

from collections.abc import Callable, Iterable
from typing import Any, BinaryIO, NamedTuple, TypeAlias

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from gasketry._core.types import Counts, Mask
from gasketry._plots.fields import plot_scene
from gasketry._plots.scene import Scene, is_on_a_line
from gasketry._plots.style import PLAIN, Style
from gasketry._util.progress import report, stage

Stage: TypeAlias = tuple[float, NDArray[Any], Mask]  # the mass, the heights, the vertices reached

MOST_FRAMES = 40
_MILLISECONDS, _LAST_MILLISECONDS = 120, 1500


class Film(NamedTuple):
    """A growth, to be shown at shares of its mass."""

    scene: Scene  # at the end
    title: str
    mass: float
    stage: Callable[[float], Stage]  # from the share of the mass
    shows_heights: bool


def _draw_frame(scene: Scene, title: str, counter: str, style: Style) -> Image.Image:
    """The `counter` tells the frames apart, so it also follows a user's own title."""
    title = title if style.title is None else style.title
    scene = scene._replace(title=title and f"{title}, {counter}")
    figure = Figure(figsize=(7.5, 5.6), dpi=100)  # no automatic layout, so that nothing jumps
    left, bottom = (0.12, 0.1) if is_on_a_line(scene.graph) else (0.02, 0.04)  # room for the ticks
    ax = figure.add_axes((left, bottom, 0.7 - left, 0.9 - bottom))
    plot_scene(scene, ax=ax, style=style._replace(title=None))
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB")


def _write_gif(frames: list[Image.Image], file: BinaryIO) -> None:
    durations = [_MILLISECONDS] * (len(frames) - 1) + [_LAST_MILLISECONDS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)


def _only(name: str, values: NDArray[Any]) -> dict[str, Callable[[], Any]]:
    """The fields of a scene that has just one."""
    return {name: lambda: values}


def write_animation(film: Film, file: BinaryIO, style: Style = PLAIN) -> None:
    count = int(min(MOST_FRAMES, max(2, film.mass)))
    frames, before = [], np.zeros(film.scene.graph.size, np.bool_)
    for k in range(1, count + 1):
        with stage((k - 1) / count, k / count):
            mass, heights, reached = film.stage(k / count)
        fields = _only("heights", heights) if film.shows_heights else _only("new", ~before)
        scene = film.scene._replace(fields=fields, reached=reached, balls=None)
        frames.append(_draw_frame(scene, film.title, f"mass {mass:,.0f}", style))
        before = reached
        report(k / count)
    _write_gif(frames, file)


def write_relaxation(
    scene: Scene,
    steps: Iterable[tuple[int, Counts]],
    duration: int,
    scale: tuple[int, int],
    file: BinaryIO,
    style: Style,
) -> None:
    """Show the heights after these `steps`. All share the user's colour scale, or else `scale`."""
    low, high = scale
    if style.vmin is None:
        style = style._replace(vmin=low if style.vmax is None else min(low, style.vmax - 1))
    if style.vmax is None and style.vmin is not None:
        style = style._replace(vmax=max(high, style.vmin + 1))
    frames = []
    for step, heights in steps:
        shown = scene._replace(fields=_only("heights", heights))
        frames.append(_draw_frame(shown, scene.title, f"step {step:,} of {duration:,}", style))
        report(step / max(duration, 1))
    _write_gif(frames, file)
