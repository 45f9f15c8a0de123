"""Draw the pictures of the README and of algorithms.md:  python docs/images/draw.py"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import gasketry as gk

HERE = Path(__file__).parent


def row(count: int, height: float = 3.6) -> tuple[Figure, np.ndarray]:
    figure = Figure(figsize=(10, height), dpi=110, layout="constrained")
    return figure, figure.subplots(1, count, squeeze=False)[0]


def cells() -> None:
    graph, (figure, (ax,)) = gk.Gasket(3), row(1)
    kinds = np.zeros(graph.num_vertices, int)
    kinds[graph.cell("1")] = 1
    kinds[graph.cell("1")[1:-2]] = 2
    graph.plot(kinds, ax=ax, cmap=["#c8c8c8", "#d55e00", "#0072b2"], legend=False)
    for number in list(ax.texts):  # they only choose the colours
        number.remove()
    ax.set_title("A cell's interior (blue) touches the rest only through its corners (red)")
    figure.savefig(HERE / "cells.png", bbox_inches="tight")


def waves() -> None:
    graph, (figure, axes) = gk.Gasket(4), row(2)
    before = gk.SandpileGroup(graph, sinks="oxy").random(seed=3)
    chips = gk.Sandpile(graph, {(0, 1): 1, (1, 0): 1}, sinks="oxy")
    after = before + chips
    marked = {"The vertices that topple": after.odometer > 0}
    marked["The heights that change"] = after.heights != before.heights
    for ax, (title, values) in zip(axes, marked.items(), strict=True):
        graph.plot(values, ax=ax, cmap=["#c8c8c8", "#d55e00"], legend=False).set_title(title)
    figure.savefig(HERE / "waves.png", bbox_inches="tight")


def guess() -> None:
    figure, axes = row(2, 4.2)
    for level, ax in zip((8, 9), axes, strict=True):
        pile = gk.Sandpile(gk.Gasket(level), {(0, 0): 17 * 3**level // 4}).stabilize()
        pile.plot(ax=ax, average=level - 5, legend=False).set_title(f"Level {level}")
    figure.savefig(HERE / "guess.png", bbox_inches="tight")


if __name__ == "__main__":
    gk.grow_sandpile(5 * 10**6).save(HERE / "pile.png")
    cells()
    waves()
    guess()
