"""Growth as a GIF: the same sources with ever more of their mass."""

from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple, TypeAlias

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from gasketry._core.types import Mask
from gasketry._plots.fields import plot_scene
from gasketry._plots.scene import Scene
from gasketry._util.progress import report, stage

Stage: TypeAlias = tuple[float, NDArray[Any], Mask]  # the mass, the heights, the vertices reached

_FRAMES = 40
_MILLISECONDS, _LAST_MILLISECONDS = 120, 1500


class Film(NamedTuple):
    scene: Scene  # at the end
    title: str
    mass: float
    stage: Callable[[float], Stage]  # from the share of the mass
    shows_heights: bool


def _frame(film: Film, share: float, before: Mask) -> tuple[Image.Image, Mask]:
    mass, heights, reached = film.stage(share)
    fields = {"heights": lambda: heights} if film.shows_heights else {"new": lambda: ~before}
    title = f"{film.title}, mass {mass:,.0f}"
    scene = film.scene._replace(title=title, fields=fields, reached=reached, balls=None)
    figure = Figure(figsize=(7.5, 5.6), dpi=100)  # no automatic layout, so that nothing jumps
    plot_scene(scene, ax=figure.add_axes((0.02, 0.04, 0.68, 0.88)))
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB"), reached


def write_animation(film: Film, file: BinaryIO) -> None:
    count = int(min(_FRAMES, max(2, film.mass)))
    frames, reached = [], np.zeros(film.scene.graph.size, np.bool_)
    for k in range(1, count + 1):
        with stage((k - 1) / count, k / count):
            frame, reached = _frame(film, k / count, reached)
        frames.append(frame)
        report(k / count)
    durations = [_MILLISECONDS] * (count - 1) + [_LAST_MILLISECONDS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
