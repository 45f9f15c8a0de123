"""The radius of the sandpile grown from the corner. Each docstring is a caption."""

import math
from fractions import Fraction

import numpy as np

import gasketry as gk
from gasketry._plots.colours import BLUE, GREEN, RED
from gasketry._reproduce.item import Item, Sizes, from_rows, panels

_EXPONENT = math.log(2, 3)  # 1/d_H
_LOWER, _UPPER = (2 / 9) ** _EXPONENT, 3 / 4  # the paper's global estimate of G
_TABLE_END = 6 * 3**7 + 1
# Theorem 6 cuts [4, 12) at these ninths. Interval k leads to interval LEADS_TO[k], which lies two
# levels down for the first four and one level down for the others.
NINTHS = (36, 40, 42, 48, 54, 58, 66, 72, 78, 84, 90, 108)
LEADS_TO = (1, 3, 4, 8, 1, 2, 3, 6, 7, 8, 10)


def jumps(sizes: Sizes) -> Item:
    """The table of radial jumps. Its rows are the masses m at which m′, the number of chips that
    reach each far corner of G_n, changes. Each m′ and radius comes from a stabilization."""
    masses = [
        m for m in range(12, _TABLE_END, 2) if m == 12 or gk.exact.tail(m) != gk.exact.tail(m - 1)
    ]
    rows = []
    for m in [2, 8, *masses]:
        n = gk.exact.tail(m)[0] if m >= 12 else 0
        reaching = gk.Sandpile(gk.Gasket(n), {(0, 0): m}).stabilize().absorbed[0, 2**n]
        after, before = (gk.grow_sandpile(mass) for mass in (m, m - 1))
        radius, earlier = (int(g.graph.distances[g.heights > 0].max()) for g in (after, before))
        rows.append((n, m, reaching, radius - earlier, radius))
    columns = dict(
        zip(("n", "m", "m_prime", "radius_jump", "radius"), np.array(rows).T, strict=True)
    )
    figure, (ax,) = panels(1, 1, 8, 4.5)
    ax.vlines(columns["m"], 0, columns["radius_jump"], color=BLUE, linewidth=1)
    ax.plot(columns["m"], columns["radius_jump"], "o", color=BLUE, markersize=3)
    ax.set(xscale="log", xlabel="mass $m$", ylabel="jump $r_m - r_{m-1}$", title="Radial jumps")
    return Item(figure, columns)


def radius(sizes: Sizes) -> Item:
    """The radius against the mass, between the bounds that hold in the limit, and its jumps. The
    large ones are the explosions, at the masses 4·3^n."""
    masses, steps = np.array(gk.exact.radial_jumps(4 * 3**8 - 1)).T
    smooth = np.linspace(0, masses[-1], 400)
    figure, (ax, beside) = panels(1, 2, 6, 4.5)
    beside.vlines(masses, 0, steps, color=BLUE, linewidth=1)
    beside.set(xscale="log", xlabel="mass $m$", ylabel="$r_m - r_{m-1}$", title="Its jumps")
    ax.plot(smooth, _UPPER * smooth**_EXPONENT, "--", color=RED, label=r"$\frac{3}{4}\,m^{1/d_H}$")
    ax.step(masses, steps.cumsum(), where="post", color=BLUE, label="$r_m$")
    ax.plot(smooth, _LOWER * smooth**_EXPONENT, ":", color=GREEN, label="$(2m/9)^{1/d_H}$")
    ax.set(xlabel="mass $m$", ylabel="radius", title="Radius of the sandpile")
    ax.legend()
    bounds = {"lower": _LOWER * masses**_EXPONENT, "upper": _UPPER * masses**_EXPONENT}
    return Item(figure, {"m": masses, "radius": steps.cumsum(), **bounds})


def scaling_function(sizes: Sizes) -> Item:
    """The log-periodic function G, over two periods. It jumps up where the radius does, and
    falls in between."""
    exponents = np.linspace(0, 2, 1201)
    values = np.array([gk.exact.scaling_function(Fraction(3.0**e)) for e in exponents.tolist()])
    figure, (ax,) = panels(1, 1, 8, 4.5)
    ax.plot(exponents, values, ".", color=BLUE, markersize=2)
    ax.set(xlabel=r"$\log_3 x$", ylabel=r"$\mathcal{G}(\log x)$")
    ax.set_title(r"The limit of $r(x)\,/\,x^{1/d_H}$")
    return Item(figure, {"x": 3.0**exponents, "G": values})


def _mixed(ninths: int) -> str:
    rest = Fraction(ninths % 9, 9)
    return f"{ninths // 9}" + rf"\frac{{{rest.numerator}}}{{{rest.denominator}}}" * bool(rest)


def radial_cycle(sizes: Sizes) -> Item:
    """The recursion of Theorem 6. An arrow from a to b says that the radius at the mass a·3^n is
    2^n plus that at b·3^(n−1), or at b·3^(n−2) if the arrow is thick. Each number stands for the
    interval that it starts."""
    figure, (ax,) = panels(1, 1, 6.5, 6.5)
    turns = 1j * np.exp(-2j * np.pi * np.arange(len(LEADS_TO)) / len(LEADS_TO))
    points = [(z.real, z.imag) for z in turns.tolist()]
    for k, target in enumerate(LEADS_TO):
        ax.text(*points[k], f"${_mixed(NINTHS[k])}$", ha="center", va="center", fontsize=15)
        style = {
            "arrowstyle": "-|>",
            "color": BLUE,
            "lw": 3.5 if k < 4 else 1,
            "shrinkA": 17,
            "shrinkB": 17,
        }
        start = points[k]
        if target == k:
            start, style["shrinkA"] = (points[k][0] - 0.01, points[k][1] + 0.3), 0
            ax.text(*start, "itself", ha="center", va="bottom", color=BLUE)
        ax.annotate("", points[target], start, arrowprops=style | {"mutation_scale": 18})
    ax.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.25), aspect=1)
    ax.set_axis_off()
    rows = [(NINTHS[k] / 9, NINTHS[b] / 9, 2 if k < 4 else 1) for k, b in enumerate(LEADS_TO)]
    return Item(figure, from_rows("a b levels_down", rows))
