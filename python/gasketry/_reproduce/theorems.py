"""The paper's statements, each checked against the definitions over a range."""

import itertools
import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import gasketry as gk
from gasketry._reproduce.item import Item, Sizes, from_rows
from gasketry._reproduce.radii import LEADS_TO, NINTHS
from gasketry._util.progress import report

_DIMENSION = math.log(3, 2)
_SEEDS, _LEVELS = 20, 5


class Facts:
    """What the checks are about. The sandpiles use none of the paper's formulas."""

    def __init__(self) -> None:
        self.pile = cache(self.grow)

    def grow(self, m: int) -> gk.Growth:
        return gk.grow_sandpile(m, method="direct")

    def radius(self, m: int) -> int:
        return max(self.pile(m).outradius, 0)

    def divisible(self, m: int) -> gk.Growth:
        return gk.grow_divisible(m)

    def rotors(self, m: int, seed: int) -> gk.Growth:
        return gk.grow_rotor(m, rotors="random", seed=seed)

    def add(self, pile: gk.Sandpile, chips: dict[Any, int]) -> gk.Sandpile:
        return pile + gk.Sandpile(pile.graph, chips, sinks=pile.sinks)


class Check(NamedTuple):
    place: str
    statement: str
    names: str  # of a case's numbers
    ranges: tuple[range, ...]
    holds: Callable[..., Any]

    def outcome(self) -> str:
        for case in itertools.product(*self.ranges):
            report(0.0)
            if not self.holds(*case):
                pairs = zip(self.names.split(), case, strict=True)
                return "fails at " + ", ".join(f"{name} = {value}" for name, value in pairs)
        return "holds"


def _between(growth: gk.Growth, members: Any, inner: int, outer: int) -> bool:
    """Whether B(inner) ⊂ members ⊂ B(outer)."""
    distances = growth.graph.distances
    filled = np.count_nonzero(members & (distances <= inner))
    return bool(
        filled == (gk.exact.ball_size(inner) if inner >= 0 else 0)
        and (distances[members] <= outer).all()
    )


def checks_of(facts: Facts, most: int) -> list[Check]:
    r, n_of = facts.radius, gk.exact.ball_radius
    masses, from_12, small = range(2, most + 1), range(12, most + 1), range(2, most // 4 + 1)
    seeds, levels = range(_SEEDS), range(1, _LEVELS + 1)

    def divisible(m: int) -> bool:
        return _between(growth := facts.divisible(m), growth.cluster, n_of(m) - 1, n_of(m))

    def rotors(field: str, shift: int) -> Callable[[int, int], bool]:
        def holds(m: int, seed: int) -> bool:
            growth, n = facts.rotors(m, seed), n_of(m) + shift
            return _between(growth, getattr(growth, field), n - 2, n)

        return holds

    def ball(m: int) -> bool:
        pile = facts.pile(m)
        return _between(pile, pile.fired, r(m) - 1, r(m)) and _between(
            pile, pile.cluster, r(m), r(m)
        )

    def periodic(sinks: str, *chips: Callable[[int], dict[Any, int]]) -> Callable[[int, int], bool]:
        def holds(n: int, seed: int) -> bool:
            pile = gk.SandpileGroup(gk.Gasket(n), sinks=sinks).random(seed=seed)
            return all(facts.add(pile, added(n)) == pile for added in chips)

        return holds

    def tail(m: int) -> bool:
        n, chips = gk.exact.tail(m)
        return facts.add(gk.Sandpile(gk.Gasket(n), 0), {(0, 0): m}).absorbed[0, 2**n] == chips

    def recursion(m: int) -> bool:
        n = gk.exact.tail(m)[0]
        k = sum(9 * m >= start * 3**n for start in NINTHS) - 1
        return bool(r(m) == 2**n + r(-(-NINTHS[LEADS_TO[k]] * 3 ** (n - 1 - (k < 4)) // 9)))

    def bounded(m: int) -> bool:
        return bool(
            9 * (r(m) ** _DIMENSION + 1) >= 2 * m - 1e-9
            and r(m) - 1 <= 0.75 * m ** (1 / _DIMENSION)
        )

    three_ways = periodic(
        "o",
        lambda n: {(0, 2**n): 3**n, (2**n, 0): 3**n},
        lambda n: {(0, 2**n): 3 ** (n + 1)},
        lambda n: {(2**n, 0): 3 ** (n + 1)},
    )
    return [
        Check("Proposition 1.2", "B(n_m − 1) ⊂ D(m) ⊂ B(n_m)", "m", (masses,), divisible),
        Check(
            "Theorem 1", "B(n_m − 2) ⊂ R(m) ⊂ B(n_m)", "m seed", (small, seeds), rotors("fired", 0)
        ),
        Check(
            "Theorem 1",
            "B(n_m − 1) ⊂ σ(m) ⊂ B(n_m + 1)",
            "m seed",
            (small, seeds),
            rotors("cluster", 1),
        ),
        Check("Theorem 2 (1)", "B(r_m − 1) ⊂ A(m) ⊂ S(m) = B(r_m)", "m", (masses,), ball),
        Check("Theorem 2 (2)", "r_m^d + 1 ≥ 2m/9 and r_m − 1 ≤ ¾·m^(1/d)", "m", (masses,), bounded),
        Check(
            "Theorem 2 (2)",
            "|r_3m − 2·r_m| ≤ 1",
            "m",
            (range(1, most // 3 + 1),),
            lambda m: abs(r(3 * m) - 2 * r(m)) <= 1,
        ),
        Check(
            "Theorem 4 (2)",
            "η ⊕ 2·3^n at o = η",
            "n seed",
            (levels, seeds),
            periodic("xy", lambda n: {(0, 0): 2 * 3**n}),
        ),
        Check(
            "Theorem 4 (3)",
            "η ⊕ 3^n at x and y = η ⊕ 3^(n+1) at x or y = η",
            "n seed",
            (levels, seeds),
            three_ways,
        ),
        Check("Theorem 5", "the table of m′", "m", (from_12,), tail),
        Check("Theorem 6", "the radial recursions", "m", (range(324, most + 1),), recursion),
        Check(
            "Section 3",
            "r_m = 2^n + r_(m′ − 2)",
            "m",
            (from_12,),
            lambda m: r(m) == 2 ** gk.exact.tail(m)[0] + r(gk.exact.tail(m)[1] - 2),
        ),
        Check(
            "Section 3",
            "r = 2^n at the mass 4·3^n − 2",
            "n",
            (levels,),
            lambda n: r(4 * 3**n - 2) == 2**n,
        ),
        Check(
            "Section 3, remark",
            "A(14) is G_1 without its far corners",
            "m",
            (range(14, 15),),
            lambda m: facts.pile(m).fired.sum() == 4,
        ),
    ]


def theorems(sizes: Sizes) -> Item:
    """Each statement is computed for every case of its range, in order, so a counterexample is the
    smallest there. Seeds choose random rotors, or a uniform recurrent η. The limit statements,
    Proposition 1.1 and Theorem 3, have no finite check."""

    def spelt(names: str, ranges: Iterable[range]) -> str:
        pairs = zip(names.split(), ranges, strict=True)
        return ", ".join(f"{name} from {span[0]} to {span[-1]}" for name, span in pairs)

    rows = [
        (check.place, check.statement, spelt(check.names, check.ranges), check.outcome())
        for check in checks_of(Facts(), sizes.longest_check)
    ]
    return Item(None, from_rows("place statement range outcome", rows))
