"""The open questions on the shapes of clusters in other spaces. Each docstring is a caption."""

import heapq
import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import gasketry as gk
from gasketry._plots.colours import BLUE, GREEN, NAVY, ORANGE, PINK, RED, SKY
from gasketry._reproduce.item import Item, Sizes, draw, from_rows, in_parallel, panels, share_legend
from gasketry._reproduce.patterns import SOURCE, UNREACHED

MODELS: dict[str, tuple[Callable[..., gk.Growth], str]] = {
    "sandpile": (gk.grow_sandpile, RED),
    "divisible": (gk.grow_divisible, GREEN),
    "rotors": (gk.grow_rotor, BLUE),
    "IDLA": (lambda mass, space: gk.grow_idla(mass, space=space, seed=1), ORANGE),
}
# By how much the volume and the distances grow with each level, and the share of the largest mass
# that is affordable.
FRACTALS = {
    "gasket": (3, 2, 1),
    "hanoi": (3, 2, 1),
    "tetrahedron": (4, 2, 1),
    "sg3": (6, 3, 1),
    "vicsek": (5, 3, 0.2),
    "pentagasket": (5, 1 + 3**0.5, 0.1),
}
_LEAST_JUMP = 0.03  # of the radius


def _masses(sizes: Sizes, share: float = 1) -> list[int]:
    decades = math.log10(max(sizes.mass * share, 3000) / 100)
    return [
        round(100 * 10 ** (k / sizes.steps)) for k in range(int(decades * sizes.steps + 1e-9) + 1)
    ]


def _radii(cases: list[tuple[str, str, int]], metric: str = "graph") -> list[tuple[Any, ...]]:
    """Each space, model and mass, with its two radii."""

    def measure(case: tuple[str, str, int]) -> tuple[Any, ...]:
        return *case, *MODELS[case[1]][0](case[2], space=case[0]).radii(metric=metric)

    return in_parallel(measure, cases)


def _series(rows: list[tuple[Any, ...]], space: str, model: str) -> Any:
    return np.array([row[2:] for row in rows if row[:2] == (space, model)], np.float64).T


def limit_shapes(sizes: Sizes) -> Item:
    """Do the four models share a limit shape on other nested fractals? Above is the gap between the
    outer and the inner radius, as a share of the outer: it falls to 0 if the shape is a ball. Below
    is the outer radius over mass^(1/d). It repeats from one grey line to the next if it is
    log-periodic. IDLA is one run."""
    rows = _radii(
        [
            (s, m, mass)
            for s, (*_, share) in FRACTALS.items()
            for m in MODELS
            for mass in _masses(sizes, share)
        ]
    )
    figure, axes = panels(2, len(FRACTALS), 2.7, 3.1)
    for k, (space, (volume, length, _)) in enumerate(FRACTALS.items()):
        above, below = axes[k], axes[len(FRACTALS) + k]
        for model, (_, colour) in MODELS.items():
            masses, inner, outer = _series(rows, space, model)
            above.plot(np.log10(masses), 1 - inner / outer, ".", ms=3, color=colour, label=model)
            below.plot(
                np.log10(masses), outer / masses ** math.log(length, volume), lw=1, color=colour
            )
        for place in np.arange(2, math.log10(masses[-1]), math.log10(volume)):
            below.axvline(place, color="0.85", lw=0.6, zorder=0)
        above.set(title=space, ylim=(-0.01, 0.3), ylabel="1 − inner / outer" * (k == 0))
        below.set(xlabel=r"$\log_{10}$ mass", ylabel="outer / mass$^{1/d}$" * (k == 0))
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, markerscale=3
    )
    return Item(figure, from_rows("space model mass inner outer", rows))


def largest_jump(space: str, low: int, high: int) -> tuple[int, int, int] | None:
    """The mass in (low, high] at which the radius grows by the largest share, and both radii.

    The radius never falls, so its growth over an interval bounds each jump in it.
    """
    radius = cache(lambda mass: gk.grow_sandpile(mass, space=space).outradius)
    heap = [(-radius(high) / radius(low), low, high)]
    while -heap[0][0] > 1 + _LEAST_JUMP:
        _, a, b = heapq.heappop(heap)
        if b == a + 1:
            return b, radius(a), radius(b)
        for start, end in ((a, (a + b) // 2), ((a + b) // 2, b)):
            heapq.heappush(heap, (-radius(end) / radius(start), start, end))
    return None


def explosions(sizes: Sizes) -> Item:
    """Which fractals have radial explosions? This is the largest jump of the sandpile's radius in
    each period of the mass, found exactly by bisection. An explosion keeps its share as the mass
    grows. A hollow mark says that no jump reaches 3%."""
    cases = [
        (space, top // volume ** (k + 1), top // volume**k)
        for space, (volume, _, share) in FRACTALS.items()
        for top in [max(int(sizes.mass * share), 3000)]
        for k in range(int(math.log(top / 100, volume)))
    ]
    cases.sort(key=lambda case: -case[2])  # the longest first
    jumps = in_parallel(lambda case: largest_jump(*case), cases)
    found = sorted(zip(cases, jumps, strict=True))
    figure, (ax,) = panels(1, 1, 8.5, 4.8)
    for space, colour, marker in zip(
        FRACTALS, (BLUE, SKY, GREEN, RED, NAVY, PINK), "osD^vp", strict=True
    ):
        exact = [(j[0], 100 * (j[2] / j[1] - 1)) for (s, *_), j in found if s == space and j]
        none = [high for (s, _, high), j in found if s == space and not j]
        ax.plot(*np.reshape(exact, (-1, 2)).T, marker=marker, color=colour, lw=0.8, label=space)
        ax.plot(none, [100 * _LEAST_JUMP] * len(none), marker, mfc="none", color=colour)
    ax.set(xscale="log", xlabel="mass", ylabel="largest jump, % of the radius", ylim=(0, None))
    figure.legend(loc="outside right center", frameon=False)
    rows = [(*case, *(jump or ("no jump of 3%", "", ""))) for case, jump in found]
    return Item(figure, from_rows("space above up_to mass radius_before radius_after", rows))


def related_spaces(sizes: Sizes) -> Item:
    """Do related graphs share limit shapes? For the gasket and the Hanoi graph, see the figure of
    limit shapes. Here are Z² and the hexagonal lattice. The outer over the inner Euclidean radius
    tends to 1 for a disc."""
    spaces = ("square", "hexagonal")
    masses = _masses(sizes._replace(steps=min(sizes.steps, 3)))
    rows = _radii([(s, m, mass) for s in spaces for m in MODELS for mass in masses], "euclidean")
    figure, axes = panels(2, 2, 5.6, 4.6)
    for k, space in enumerate(spaces):
        draw(gk.grow_sandpile(5000, space=space), axes[k], f"5,000 chips on the {space} lattice")
        for model, (_, colour) in MODELS.items():
            mass, inner, outer = _series(rows, space, model)
            axes[2 + k].semilogx(mass, outer / inner, "o-", ms=3, color=colour, label=model)
        axes[2 + k].set(xlabel="mass", ylabel="outer / inner radius", title=space)
    axes[2].legend()
    share_legend(figure, UNREACHED, SOURCE)
    return Item(figure, from_rows("space model mass inner outer", rows))


def carpet_cycle(sizes: Sizes) -> Item:
    """Do the carpet's shapes cycle? This is how far a cluster reaches along the edge, and its inner
    Euclidean radius, over mass^(1/d). If the shapes cycle, both repeat when the mass grows 8 times,
    from one grey line to the next."""

    def measure(case: tuple[str, int]) -> tuple[Any, ...]:
        growth = MODELS[case[0]][0](case[1], space="carpet")
        i, j = growth.graph.coords.T
        distances = np.hypot(i, j)[~growth.cluster].min(initial=i.max() + 1)
        return "carpet", *case, int(i[growth.cluster & (j == 0)].max()), float(distances)

    models = ("sandpile", "divisible", "rotors")
    rows = in_parallel(
        measure, [(model, mass) for model in models for mass in _masses(sizes, 0.25)]
    )
    figure, axes = panels(1, 2, 5.5, 4.2)
    for model in models:
        masses, *reaches = _series(rows, "carpet", model)
        for ax, reach, title in zip(axes, reaches, ("Along the edge", "Inner radius"), strict=True):
            ax.semilogx(
                masses,
                reach / masses ** math.log(3, 8),
                ".-",
                color=MODELS[model][1],
                lw=0.8,
                label=model,
            )
            ax.set(xlabel="mass", ylabel="reach / mass$^{1/d}$", title=title)
            ax.vlines(
                8.0 ** np.arange(3, math.log(masses[-1], 8)),
                0,
                1,
                "0.85",
                lw=0.6,
                transform=ax.get_xaxis_transform(),
            )
    axes[0].legend()
    return Item(figure, from_rows("space model mass along_edge inner", rows))
