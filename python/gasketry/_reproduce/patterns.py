"""Pictures of configurations. Each docstring is a caption."""

from fractions import Fraction

import numpy as np

import gasketry as gk
from gasketry._models.growth import title_of
from gasketry._plots.colours import BLANK, BLUE, GREEN, HEIGHT_COLOURS, SINK
from gasketry._reproduce.item import (
    Item,
    Sizes,
    blank_figure,
    draw,
    from_rows,
    panels,
    share_legend,
    stack,
)
from gasketry._results import columns_of

SINKS, SOURCE, UNREACHED = ("sink", SINK, "s"), ("source", "white", "*"), ("not reached", BLANK)
_PATH = "#3cc8e6"  # a colour that no height has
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


def square_lattice(sizes: Sizes) -> Item:
    """The sandpile from one source on Z². Ten times the chips give the same patches, finer."""
    piles = [gk.grow_sandpile(mass, space="square") for mass in (10**5, 10**6)]
    figure, axes = panels(1, 2, 6.5, 6.8)
    for pile, ax in zip(piles, axes, strict=True):
        draw(pile, ax, f"{pile.mass:,} chips")
    share_legend(figure, UNREACHED, SOURCE)
    counts = [np.bincount(pile.heights[pile.cluster]).tolist() for pile in piles]
    rows = [(p.mass, p.odometer.sum(), *found) for p, found in zip(piles, counts, strict=True)]
    return Item(figure, from_rows("mass topplings zeros ones twos threes", rows))


def tiles(sizes: Sizes) -> Item:
    """The tiles M_n and ζ_n, cut from the piles of mass 4·3^n − 2 and 14·3^n − 2. See how each is
    three copies of the one before. The corners, which tiles share, are as in those piles."""
    figure, axes = panels(2, 4, 3, 3)
    tables = {}
    for n in range(1, 5):
        for row, (name, factor, word) in enumerate((("M", 4, ""), ("zeta", 14, "1"))):
            pile, graph = gk.grow_sandpile(factor * 3**n - 2), gk.Gasket(n)
            heights = pile.heights[pile.graph.cell(word.zfill(pile.graph.level - n))]
            draw(graph, axes[4 * row + n - 1], "$" + "\\" * row + f"{name}_{n}$", values=heights)
            tables[f"{name}_{n}"] = {
                "i": graph.coords[:, 0],
                "j": graph.coords[:, 1],
                "chips": heights,
            }
    share_legend(figure)
    return Item(figure, stack("tile", tables))


def identities(sizes: Sizes) -> Item:
    """The identities of the sandpile groups of G_5, with sinks at the far corners and at the
    origin. Each is glued from three copies of a smaller tile."""
    piles = {sinks: gk.SandpileGroup(gk.Gasket(5), sinks=sinks).identity() for sinks in ("xy", "o")}
    figure, axes = panels(1, 2, 5, 5)
    for pile, ax, title in zip(piles.values(), axes, ("$e_5$", "$e_5^{(o)}$"), strict=True):
        draw(pile, ax, title)
    share_legend(figure, SINKS)
    return Item(figure, stack("sinks", {sinks: columns_of(pile) for sinks, pile in piles.items()}))


def periodic_table(sizes: Sizes) -> Item:
    """The periodic table: the sandpile from the corner at its special masses, for n = 4. The
    timeline shows where they lie, and how the pattern on G_n repeats with the period 2·3^n."""
    figure = blank_figure(11, 12)
    grid, tables = figure.add_gridspec(4, 3, height_ratios=[3, 3, 3, 1]), {}
    for k, (text, factor, offset) in enumerate(_SPECIAL_MASSES):
        growth = gk.grow_sandpile(int(factor * 3**4) + offset)
        title = rf"${text}\cdot 3^4{f'{offset:+}' * bool(offset)} = {growth.mass}$"
        draw(growth, figure.add_subplot(grid[divmod(k, 3)]), title)
        tables[growth.mass] = columns_of(growth)
    line = figure.add_subplot(grid[3, :])
    starts = {text[1:]: factor for text, factor, offset in _SPECIAL_MASSES if offset == 0}
    for period, colour in enumerate((BLUE, GREEN, BLUE, GREEN)):
        line.axvspan(4 + 2 * period, 6 + 2 * period, color=colour, alpha=0.15, lw=0)
        line.vlines([float(a) + 2 * period for a in starts.values()], 0, 1, color=colour)
    marks = [
        (a + shift, f"${int(a) + shift}{text}$")
        for shift in (0, 2, 4, 6)
        for text, a in starts.items()
    ]
    line.set_xticks(
        [float(place) for place, _ in marks] + [12], [text for _, text in marks] + ["12"]
    )
    line.set(xlim=(4, 12), yticks=[], xlabel="$m / 3^n$; each shaded band is one period")
    share_legend(figure, UNREACHED, SOURCE)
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
    """The path of 3s in e_5 from the origin to the top corner. Beside it are its stretches in ever
    larger cells, which are the iterations of Sierpinski's arrowhead curve."""
    gasket = gk.Gasket(5)
    identity = gk.SandpileGroup(gasket).identity()
    path = _path_of_threes(identity, gasket.index((0, 32)))
    figure = blank_figure(12, 6.4)
    grid = figure.add_gridspec(2, 3, width_ratios=[2.4, 1, 1])
    pale_zero, pale_three, three = "#faefa8", "#c4c4d6", HEIGHT_COLOURS[3]  # e_5 has no 1s or 2s
    ax = figure.add_subplot(grid[:, 0])
    draw(identity, ax, "The arrowhead path in $e_5$", cmap=[pale_zero, pale_three])
    ax.plot(*gasket.positions[path].T, color=three, linewidth=3.5, zorder=3)
    ax.plot(*gasket.positions[path[1:-1]].T, "o", color=three, markersize=7, zorder=3)
    for n in range(1, 5):
        first, last = (path.index(gasket.index((0, 2**k))) for k in (n, n + 1))
        ax = figure.add_subplot(
            grid[(n - 1) // 2, 1 + (n - 1) % 2], title=f"Iteration {n}", aspect=1
        )
        ax.plot(*gasket.positions[path[first : last + 1]].T, color=three, linewidth=3)
        ax.set_axis_off()
    entries = ("0 chips", pale_zero), ("3 chips", pale_three), ("3 chips, on the path", three)
    share_legend(figure, *entries, SINKS, heights=0)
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
        draw(pile, ax, rf"$e_5 \oplus {chips}\cdot 1_o$")
    share_legend(figure, SINKS)
    return Item(figure, stack("added", {chips: columns_of(pile) for chips, pile in piles.items()}))


def trap_dynamics(sizes: Sizes) -> Item:
    """Two chips added to e_3 at the start of its arrowhead path. The vertices on the path and those
    off it take turns to stabilize. What is left are traps, and a corridor between them."""
    gasket = gk.Gasket(3)
    identity = gk.SandpileGroup(gasket).identity()
    paths = [_path_of_threes(identity, end) for end in gasket.index(list(gasket.corners[1:]))]
    on_path = np.isin(np.arange(gasket.num_vertices), paths[0] + paths[1])
    stages = [gk.Sandpile(gasket, identity.heights + 2 * (gasket.distances == 0))]
    while not (pile := stages[-1]).is_stable():
        allowed = on_path if len(stages) % 2 else ~on_path
        while (unstable := allowed & (pile.heights >= gasket.degrees)).any():
            pile = pile.fire(gasket.coords[unstable])
        stages.append(pile)
    highest = max(int(pile.heights.max()) for pile in stages)
    figure, axes = panels(-(-len(stages) // 4), 4, 3, 3)
    for k, ax in enumerate(axes):
        ax.set_axis_off()
        if k < len(stages):
            title = f"{k}: {'on' if k % 2 else 'off'} the path" if k else "Start"
            draw(stages[k], ax, title, vmin=0, vmax=highest)
            for path in paths:
                ax.plot(*gasket.positions[path].T, "o-", color=_PATH, lw=6, ms=19.5, zorder=0.5)
    share_legend(figure, SINKS, ("path", _PATH, "d"), heights=highest + 1)
    return Item(figure, stack("stage", {k: columns_of(pile) for k, pile in enumerate(stages)}))


def four_models(sizes: Sizes) -> Item:
    """The four growth models with the mass of the ball of radius 28, at one scale. All fill balls.
    The sandpile's is smaller, since a vertex keeps more than one chip."""
    mass = gk.exact.ball_size(28)
    growths = [
        gk.grow_sandpile(mass),
        gk.grow_divisible(mass),
        gk.grow_rotor(mass, rotors="random", seed=1),
        gk.grow_idla(mass, seed=1),
    ]
    figure, axes = panels(2, 2, 6.2, 4.8)
    for growth, ax in zip(growths, axes, strict=True):
        growth.plot(ax=ax).set(xlim=(-1, 33), ylim=(-1, 29))
        radii = f"graph radii {growth.inradius} to {growth.outradius}"
        ax.set_title(f"{title_of(growth.model)}: {radii}")
    return Item(figure, stack("model", {growth.model: columns_of(growth) for growth in growths}))


def grow_random_ball(radius: int) -> gk.Growth:
    gasket = gk.Gasket(radius.bit_length())
    ball = gasket.coords[gasket.ball(radius)].tolist()
    chips = np.random.default_rng(1).choice([3, 5], len(ball)).tolist()
    return gk.grow_sandpile(dict(zip(map(tuple, ball), chips, strict=True)))


def random_ball(sizes: Sizes) -> Item:
    """The stabilization of a ball whose vertices start with 3 or 5 chips at random. Inside the
    ball's edge it is noise, and outside it has patterns like those from a single source."""
    growth, radius = grow_random_ball(sizes.ball_radius), sizes.ball_radius
    figure, (ax,) = panels(1, 1, 11, 10)
    draw(growth, ax, f"3 or 5 chips on each vertex of $B({radius})$")
    ax.plot([radius, radius / 2], [0, radius * 3**0.5 / 2], color=GREEN, lw=1.5, zorder=5)
    share_legend(figure, UNREACHED, ("edge of the ball", GREEN))
    return Item(figure, columns_of(growth))
