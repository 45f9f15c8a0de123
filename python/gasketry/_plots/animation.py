"""Growth as a GIF: the same sources with ever more of their mass."""

from typing import Any, BinaryIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from gasketry._core.types import Mask
from gasketry._geometry.labelled import LabelledGraph
from gasketry._models.divisible import grow_divisible
from gasketry._models.growth import Growth
from gasketry._models.rotor import grow_rotor
from gasketry._models.sandpile import grow_sandpile
from gasketry._plots.fields import BLANK, TITLES, categories, height_categories
from gasketry._plots.figures import BLUE, ORANGE
from gasketry._plots.vertices import draw_vertices
from gasketry._util.progress import report, stage

_FRAMES = 40
_MILLISECONDS, _LAST_MILLISECONDS = 120, 1500


def _earlier(growth: Growth, share: float) -> tuple[float, NDArray[Any], Mask]:
    """The mass, the heights and the vertices reached when each source has only this share."""
    graph, (vertices, amounts, _) = growth.graph, growth._start.sources
    if growth.model == "idla":
        count = round(share * growth.mass)
        reached = growth.cluster & (growth.arrival < count)
        return count, reached, reached
    amounts = amounts * share if growth.model == "divisible" else np.rint(amounts * share)
    mass: dict[Any, float] = {}
    for v, amount in zip(vertices.tolist(), amounts.tolist(), strict=True):
        mass[graph._name(v)] = mass.get(graph._name(v), 0) + amount
    space = growth._start.space.name or graph
    method = growth.parameters["method"] if isinstance(graph, LabelledGraph) else "auto"
    if growth.model == "rotor":
        part = grow_rotor(mass, mechanism=growth.stacks, space=space, method=method)
    else:
        grow = grow_sandpile if growth.model == "sandpile" else grow_divisible
        part = grow(mass, space=space, method=method)
    padding = (0, graph.num_vertices - part.graph.num_vertices)
    return part.mass, np.pad(part.heights, padding), np.pad(part._reached(), padding)


def _frame(growth: Growth, share: float, before: Mask) -> tuple[Image.Image, Mask]:
    mass, heights, reached = _earlier(growth, share)
    if growth.model == "sandpile" and heights.max() < 7:
        colouring, handles = height_categories(heights, ~reached, ("not reached", BLANK))
    else:
        entries = [("not reached", BLANK), ("just reached", ORANGE), ("reached before", BLUE)]
        colouring, handles = categories(reached.astype(np.uint8) + (reached & before), entries)
    figure = Figure(figsize=(7.5, 5.6), dpi=100)  # no automatic layout, so that nothing jumps
    ax = figure.add_axes((0.02, 0.02, 0.76, 0.89))
    draw_vertices(
        ax, growth.graph, colouring, growth._reached() if growth._start.space.name else None
    )
    figure.legend(handles=handles, loc="upper left", bbox_to_anchor=(0.78, 0.9), frameon=False)
    figure.text(0.04, 0.94, f"{TITLES[growth.model]}, mass {mass:,.0f}", fontsize=13)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB"), reached


def write_animation(growth: Growth, file: BinaryIO) -> None:
    count = int(min(_FRAMES, max(2, growth.mass)))
    frames, reached = [], np.zeros(growth.graph.num_vertices, np.bool_)
    for k in range(1, count + 1):
        with stage((k - 1) / count, k / count):
            frame, reached = _frame(growth, k / count, reached)
        frames.append(frame)
        report(k / count)
    durations = [_MILLISECONDS] * (count - 1) + [_LAST_MILLISECONDS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
