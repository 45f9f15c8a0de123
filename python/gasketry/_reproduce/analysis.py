"""Figures of exact laws, potentials and trees. Each docstring is a caption."""

from collections.abc import Callable
from functools import partial

import numpy as np

import gasketry as gk
from gasketry._plots.colours import BLUE, ORANGE
from gasketry._reproduce.item import QUICK, Item, Sizes, from_rows, panels


def height_frequencies(sizes: Sizes) -> Item:
    """How often each height occurs in a uniform recurrent pile with sinks at the far corners: in
    random samples, with one standard error, and by the exact law on the same level."""
    group = gk.SandpileGroup(gk.Gasket(sizes.sample_level))

    def frequencies(rng: np.random.Generator) -> list[float]:
        heights = group.random(seed=rng).heights[:-2]  # the last two are the sinks
        return list(np.bincount(heights, minlength=4) / len(heights))

    samples = np.array(gk.ensemble(frequencies, runs=sizes.runs // 5))
    mean, error = samples.mean(axis=0), samples.std(axis=0, ddof=1) / len(samples) ** 0.5
    exact, heights = np.array(group.height_probabilities(), float), np.arange(4)
    figure, (ax,) = panels(1, 1, 7, 4.5)
    sampled = ax.bar(heights - 0.2, mean, 0.4, yerr=error, color=BLUE)
    counted = ax.bar(heights + 0.2, exact, 0.4, color=ORANGE)
    for bars in (sampled, counted):
        ax.bar_label(bars, fmt="%.4f", padding=2, fontsize=9)
    ax.legend([sampled, counted], [f"{len(samples)} samples", "exact law"], loc="upper left")
    ax.set(xticks=heights, xlabel="height", ylabel="frequency", ymargin=0.1)
    ax.set_title(f"Level {sizes.sample_level}: exact mean height {exact @ heights:.4f}")
    columns = {"height": heights, "frequency": mean, "standard_error": error, "exact": exact}
    return Item(figure, columns)


# A fractal's name in tables, its title, its pieces, and a level that is counted within seconds.
_FRACTALS: list[tuple[str, str, Callable[[int], gk.Graph], int]] = [
    ("gasket", "Gasket", gk.Gasket, 30),
    ("hanoi", "Hanoi graph", gk.graphs.hanoi, 14),
    ("vicsek", "Vicsek tree", gk.graphs.vicsek, 9),
    ("vicsek-blocks", "Vicsek graph of blocks", gk.graphs.vicsek_blocks, 9),
    ("pentagasket", "Pentagasket", gk.graphs.pentagasket, 9),
    ("hexagasket", "Hexagasket", gk.graphs.hexagasket, 8),
    ("tetrahedron", "Tetrahedron", gk.graphs.tetrahedron, 6),
    ("sg3", "SG(3)", gk.graphs.sg3, 8),
    ("sg4", "SG(4)", partial(gk.graphs.sg, 4), 6),
    ("sg5", "SG(5)", partial(gk.graphs.sg, 5), 5),
    ("sg6", "SG(6)", partial(gk.graphs.sg, 6), 2),
    ("sg7", "SG(7)", partial(gk.graphs.sg, 7), 1),
]


def height_laws(sizes: Sizes) -> Item:
    """The exact law of a height in a uniform recurrent pile with its sink at one corner, averaged
    over the other vertices."""
    fractals, top_level = (_FRACTALS[:6], 2) if sizes == QUICK else (_FRACTALS, 30)
    figure, axes = panels(len(fractals) // 3, 3, 3.6, 2.5)
    rows = []
    for (name, title, make, level), ax in zip(fractals, axes, strict=True):
        graph = make(min(level, top_level))
        group = gk.SandpileGroup(graph, sinks=[graph.corners[0]])
        law = [float(chance) for chance in group.height_probabilities()]
        rows += [(name, graph.level, height, chance) for height, chance in enumerate(law)]
        ax.bar_label(ax.bar(range(len(law)), law, color=BLUE), fmt="%.3f", fontsize=8)
        ax.set(xticks=range(len(law)), xlim=(-0.6, 5.6), ylim=(0, 0.8))
        ax.set_title(f"{title}, level {graph.level}")
    figure.supxlabel("height")
    figure.supylabel("probability")
    return Item(figure, from_rows("space level height probability", rows))


def potentials_and_trees(sizes: Sizes) -> Item:
    """On one piece of the gasket: the Green function of a vertex, with the three corners held at 0;
    the chance that a walk from that vertex first meets the bottom side at each point; and a uniform
    spanning tree."""
    graph, source = gk.Gasket(5), (8, 8)
    bottom = graph.coords[:, 1] == 0
    green = graph.potential({source: 1}, boundary="oxy")
    measure = graph.harmonic_measure(source, bottom)
    parents = graph.spanning_tree(seed=1)
    figure, axes = panels(1, 3, 5.2, 4.6)
    graph.plot(green, ax=axes[0], title="Green function")
    graph.plot(np.where(bottom, measure, np.nan), ax=axes[1], title="Harmonic measure")
    graph.plot(tree=parents, ax=axes[2], title="Uniform spanning tree")
    for ax in axes[:2]:
        ax.plot(*graph.positions[graph.index(source)], "*", color="white", mec="black", ms=13)
    i, j = graph.coords.T
    columns = {"green_function": green, "harmonic_measure": measure, "parent": parents}
    return Item(figure, {"index": range(graph.num_vertices), "i": i, "j": j} | columns)
