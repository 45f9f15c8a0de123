"""The open questions on patterns and densities. Each docstring is a caption."""

import itertools
import math
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

import gasketry as gk
from gasketry._geometry.gasket import GasketGeometry
from gasketry._plots.colours import BLUE, GREEN, RED, SERIES_COLOURS
from gasketry._reproduce.item import Item, Sizes, draw, from_rows, in_parallel, panels, share_legend
from gasketry._reproduce.patterns import SOURCE, UNREACHED, grow_random_ball


def tetrahedron_face(sizes: Sizes) -> Item:
    """The sandpile from a corner of the tetrahedron, on its unfolded faces. The three that meet at
    the source are alike. Each is tiled as the gasket's pile is, but with heights up to 5."""
    masses = [9 * 4**5 - 3, 15 * 4**5]
    figure, axes = panels(2, 1, 9, 5.4)
    for mass, ax in zip(masses, axes, strict=True):
        draw(gk.grow_sandpile(mass, space="tetrahedron"), ax, f"{mass:,} chips", vmin=0, vmax=5)
    share_legend(figure, UNREACHED, SOURCE, heights=6)
    rows = []
    for n in range(2, int(math.log(sizes.mass * 3 / 9, 4)) + 1):
        for mass in (9 * 4**n - 3, 9 * 4**n):
            pile = gk.grow_sandpile(mass, space="tetrahedron")
            face = pile.heights[pile.cluster & (pile.graph.coords[:, 2] == 0)]
            rows.append(
                (mass, pile.inradius, pile.outradius, *np.bincount(face, minlength=6).tolist())
            )
    return Item(
        figure, from_rows("mass inner outer " + " ".join(f"face_{k}s" for k in range(6)), rows)
    )


def local_means(sizes: Sizes) -> Item:
    """Do the local means converge? The pictures show the pile of mass k·3^n on G_n, as means over
    its 243 cells five levels down. The chart shows the largest change of the means over 27 cells
    from one n to the next. Where it falls geometrically, the weak-* limit exists."""
    factors = [Fraction(*pair) for pair in ((4, 1), (40, 9), (14, 3), (16, 3), (5, 1), (17, 4))]
    figure, axes = panels(2, 4, 3.6, 3.7)
    rows, top, scale = [], sizes.level - 1, ScalarMappable(Normalize(1.9, 2.8), "inferno_r")
    for factor, ax, colour in zip(factors, axes, SERIES_COLOURS, strict=False):
        means = []
        for n in range(4, top + 1):
            graph = gk.Gasket(n)
            heights = gk.grow_sandpile(int(factor * 3**n)).heights[: graph.num_vertices]
            means.append(graph.cell_means(heights, n - 3))
            rows += [(str(factor), n, cell, mean) for cell, mean in enumerate(means[-1].tolist())]
        colours: dict[str, Any] = {"cmap": "inferno_r", "vmin": 1.9, "vmax": 2.8}
        draw(graph, ax, f"$k = {factor}$, $n = {top}$", values=heights, average=top - 5, **colours)
        changes = np.abs(np.diff(means, axis=0)).max(axis=1)
        axes[-1].semilogy(range(5, top + 1), changes, ".-", color=colour, label=f"$k = {factor}$")
    axes[-1].set(xlabel="$n$", ylabel="largest change of a mean")
    axes[-2].set_axis_off()
    axes[-2].legend(*axes[-1].get_legend_handles_labels(), loc="center right", frameon=False)
    figure.colorbar(scale, ax=axes[-2], location="left", label="mean height", extend="both")
    return Item(figure, from_rows("k n cell mean", rows))


def other_sources(sizes: Sizes) -> Item:
    """A source away from the corner, and three sources. The clusters are no balls around their
    sources. The rotors and IDLA still follow the divisible sandpile: the chart shows the share of
    the mass by which their clusters differ from its, as the whole picture is scaled up."""

    def sources(count: int, n: int) -> dict[tuple[int, int], int]:
        points = [(5, 2), (0, 12), (14, 1)][:count]
        return {(i * 2**n, j * 2**n): 60 // count * 3**n for i, j in points}

    def mismatch(case: tuple[int, int]) -> tuple[int, int, float, float]:
        mass = sources(*case)
        growths = gk.grow_divisible(mass), gk.grow_rotor(mass), gk.grow_idla(mass, seed=1)
        exact, *others = (np.flatnonzero(growth.heights > 0.5) for growth in growths)
        rotors, idla = (len(np.setxor1d(exact, other)) / growths[1].mass for other in others)
        return case[0], growths[1].mass, rotors, idla

    rows = in_parallel(
        mismatch, [(count, n) for count in (1, 3) for n in range(1, sizes.level - 3)]
    )
    figure, axes = panels(1, 3, 4.8, 5.6)
    for count, ax, style in zip((1, 3), axes, ("o-", "s--"), strict=False):
        heavy = {point: 5 * chips // 2 for point, chips in sources(count, 3).items()}
        draw(gk.grow_sandpile(heavy), ax, f"The sandpile from {count} source{'s' * (count > 1)}")
        _, masses, *shares = np.array([row for row in rows if row[0] == count]).T
        for share, name, colour in zip(shares, ("rotors", "IDLA"), (BLUE, RED), strict=True):
            axes[2].loglog(masses, share, style, color=colour, ms=4, label=f"{name}, from {count}")
    axes[2].set(xlabel="mass", ylabel="share that differs from the divisible pile")
    axes[2].legend()
    share_legend(figure, UNREACHED, SOURCE)
    return Item(figure, from_rows("sources mass rotors idla", rows))


def two_phases(sizes: Sizes) -> Item:
    """Has the random ball of 3s and 5s two phases? The cells of level 2 are sorted by their
    distance from the origin. In each band, this is their mean height, and the number of patterns
    among 100 of them. Noise has nearly 100, and a tiling has few."""
    figure, axes = panels(1, 2, 5.5, 4.2)
    rows = []
    for radius, colour in ((4 * sizes.ball_radius, BLUE), (8 * sizes.ball_radius, RED)):
        pile = grow_random_ball(radius)
        graph = pile.graph
        cells = GasketGeometry(graph.level, 1).cell_table(2)[:, 1:-2]  # without the corners
        cells = cells[pile.cluster[cells].all(axis=1)]
        cells = cells[np.argsort(graph.distances[cells[:, 0]], kind="stable")]
        for band in np.array_split(cells, min(len(cells) // 100, 40)):
            heights = pile.heights[band]
            sample = np.random.default_rng(1).permutation(heights)[:100]
            place = float(graph.distances[band].mean()) / radius
            rows.append((radius, place, float(heights.mean()), len(np.unique(sample, axis=0))))
        _, places, *values = np.array([row for row in rows if row[0] == radius]).T
        for ax, value, label in zip(
            axes, values, ("mean height", "patterns among 100 cells"), strict=True
        ):
            ax.plot(places, value, ".-", color=colour, lw=0.8, label=f"radius {radius:,}")
            ax.axvline(1, color=GREEN, lw=0.8)
            ax.set(xlabel="distance / radius of the ball", ylabel=label)
    axes[0].axhline(1931 / 864, color="0.4", ls=":", label="stationary density")
    axes[0].legend()
    return Item(figure, from_rows("radius place mean_height patterns", rows))


def stationary_density(sizes: Sizes) -> Item:
    """The exact mean height of a uniform recurrent pile with its sink at a corner, level by level.
    On the gasket it tends to 1931/864. The chart shows how fast each sequence settles."""
    pieces = {
        "gasket": (gk.Gasket, 16),
        "hanoi": (gk.graphs.hanoi, 13),
        "sg3": (gk.graphs.sg3, 8),
        "sg4": (lambda level: gk.graphs.sg(4, level), 6),
        "tetrahedron": (gk.graphs.tetrahedron, 7 if sizes.level > 9 else 5),
        "pentagasket": (gk.graphs.pentagasket, 8),
        "vicsek-blocks": (gk.graphs.vicsek_blocks, 8),
    }
    figure, (ax,) = panels(1, 1, 9, 4.8)
    rows = []
    for (name, (make, top)), colour in zip(pieces.items(), SERIES_COLOURS, strict=True):
        graphs = [make(level) for level in range(1, top + 1)]
        means = [gk.SandpileGroup(graph, sinks="o").mean_height() for graph in graphs]
        rows += [
            (name, g.level, g.num_vertices, float(m)) for g, m in zip(graphs, means, strict=True)
        ]
        steps = [abs(float(b - a)) or np.nan for a, b in itertools.pairwise(means)]
        label = f"{name}: {float(means[-1]):.6f} at level {top}"
        ax.loglog(
            [g.num_vertices for g in graphs[1:]], steps, "o-", ms=4, color=colour, label=label
        )
    ax.set(xlabel="vertices", ylabel="change of the mean height from the level below")
    figure.legend(loc="outside right center", frameon=False)
    return Item(figure, from_rows("space level vertices mean_height", rows))
