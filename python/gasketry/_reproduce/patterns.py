"""Pictures of configurations. Each docstring is a caption."""

from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import gasketry as gk
from gasketry._models.growth import title_of
from gasketry._plots.fields import BLANK, HEIGHT_COLOURS, SINK, legend_entry
from gasketry._plots.figures import PINK
from gasketry._reproduce.item import Item, Sizes, panels, stack
from gasketry._results import columns_of

_SPECIAL_MASSES = [  # each is a·3^n + b
    ("4", Fraction(4), 0),
    ("4", Fraction(4), 2),
    (r"4\frac{4}{9}", Fraction(40, 9), -2),
    (r"4\frac{4}{9}", Fraction(40, 9), 0),
    (r"4\frac{2}{3}", Fraction(14, 3), -2),
    (r"4\frac{2}{3}", Fraction(14, 3), 0),
    (r"5\frac{1}{3}", Fraction(16, 3), -2),
    (r"5\frac{1}{3}", Fraction(16, 3), 0),
    ("6", Fraction(6), -2),
]


def _draw(thing: gk.Growth | gk.Sandpile, ax: Axes, title: str) -> None:
    """One panel of a figure that has a shared legend."""
    legend = thing.plot(ax=ax).get_legend()
    assert legend is not None
    legend.remove()
    ax.set_title(title)


def _share_legend(figure: Figure, *others: tuple[str, str]) -> None:
    entries = [*((str(height), HEIGHT_COLOURS[height]) for height in range(4)), *others]
    handles = [legend_entry(*entry) for entry in entries]
    figure.legend(
        handles=handles, title="chips", loc="outside lower center", ncols=6, frameon=False
    )


def identities(sizes: Sizes) -> Item:
    """The identities of the sandpile groups of G_5, with sinks at the far corners and at the
    origin."""
    piles = {sinks: gk.SandpileGroup(gk.Gasket(5), sinks=sinks).identity() for sinks in ("xy", "o")}
    figure, axes = panels(1, 2, 5, 5)
    for pile, ax, title in zip(piles.values(), axes, ("$e_5$", "$e_5^{(o)}$"), strict=True):
        _draw(pile, ax, title)
    _share_legend(figure, ("sink", SINK))
    return Item(figure, stack("sinks", {sinks: columns_of(pile) for sinks, pile in piles.items()}))


def periodic_table(sizes: Sizes) -> Item:
    """The periodic table: the sandpile from the corner at its special masses, for n = 3 and 4."""
    figure, axes = panels(3, 6, 2.6, 2.7)
    tables = {}
    for k, ax in enumerate(axes):
        (text, factor, offset), n = _SPECIAL_MASSES[k // 2], 3 + k % 2
        growth = gk.grow_sandpile(int(factor * 3**n) + offset)
        _draw(growth, ax, rf"${text}\cdot 3^{n}{f'{offset:+}' * bool(offset)} = {growth.mass}$")
        tables[growth.mass] = columns_of(growth)
    _share_legend(figure, ("not reached", BLANK))
    return Item(figure, stack("mass", tables))


def _path_of_threes(pile: gk.Sandpile, end: int) -> list[int]:
    """The shortest path from the origin to `end` on which every other vertex holds 3."""
    came_from, frontier = {0: 0}, [0]
    for v in frontier:
        for w in pile.graph.neighbors(v).tolist():
            if w not in came_from and (pile.heights[w] == 3 or w == end):
                came_from[w] = v
                frontier.append(w)
    path = [end]
    while path[-1] != 0:
        path.append(came_from[path[-1]])
    return path[::-1]


def arrowhead(sizes: Sizes) -> Item:
    """The path of 3s in e_5 from the origin to the top corner: Sierpinski's arrowhead curve."""
    gasket = gk.Gasket(5)
    identity = gk.SandpileGroup(gasket).identity()
    path = _path_of_threes(identity, gasket.index((0, 32)))
    figure, (ax,) = panels(1, 1, 7, 6.6)
    _draw(identity, ax, "The arrowhead path in $e_5$")
    ax.plot(*gasket.positions[path].T, color=PINK, linewidth=2.5, zorder=3)
    _share_legend(figure, ("sink", SINK), ("path", PINK))
    i, j = gasket.coords[path].T
    return Item(
        figure, {"step": np.arange(len(path)), "i": i, "j": j, "chips": identity.heights[path]}
    )


def traps(sizes: Sizes) -> Item:
    """The identity e_5 with chips added at the origin. The patches of 1s and 2s are the traps."""
    gasket = gk.Gasket(5)
    identity = gk.SandpileGroup(gasket).identity()
    piles = {chips: identity + gk.Sandpile(gasket, {(0, 0): chips}) for chips in (2, 4 * 3**3)}
    figure, axes = panels(1, 2, 5, 5)
    for (chips, pile), ax in zip(piles.items(), axes, strict=True):
        _draw(pile, ax, rf"$e_5 \oplus {chips}\cdot 1_o$")
    _share_legend(figure, ("sink", SINK))
    return Item(figure, stack("added", {chips: columns_of(pile) for chips, pile in piles.items()}))


def four_models(sizes: Sizes) -> Item:
    """The four growth models with the same mass, that of the ball of radius 28."""
    mass = gk.exact.ball_size(28)
    growths = [
        gk.grow_sandpile(mass),
        gk.grow_divisible(mass),
        gk.grow_rotor(mass, rotors="random", seed=1),
        gk.grow_idla(mass, seed=1),
    ]
    figure, axes = panels(2, 2, 6, 4.4)
    for growth, ax, field in zip(
        growths, axes, ("heights", "odometer", "odometer", "arrival"), strict=True
    ):
        growth.plot(field, ax)
        ax.set_title(f"{title_of(growth.model)}: radii {growth.inradius} to {growth.outradius}")
    return Item(figure, stack("model", {growth.model: columns_of(growth) for growth in growths}))


def random_ball(sizes: Sizes) -> Item:
    """The stabilization of a ball whose vertices start with 3 or 5 chips at random."""
    gasket = gk.Gasket(sizes.ball_radius.bit_length())
    ball = gasket.coords[gasket.ball(sizes.ball_radius)].tolist()
    chips = np.random.default_rng(1).choice([3, 5], len(ball)).tolist()
    growth = gk.grow_sandpile(dict(zip(map(tuple, ball), chips, strict=True)))
    figure, (ax,) = panels(1, 1, 11, 9)
    growth.plot(ax=ax).set_title(f"3 or 5 chips on each vertex of $B({sizes.ball_radius})$")
    return Item(figure, columns_of(growth))
