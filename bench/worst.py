"""Hunt for the slowest sandpiles on the gasket, and for the slowest rotors.

python bench/worst.py LEVEL FIRST_SEED SEEDS
"""

import sys
from functools import partial
from statistics import median

import numpy as np

import gasketry as gk
from families import FAMILIES, draw
from jobs import mass_of, random_heights
from tables import duration, ratio, table
from trials import Trial, trial

LIMIT = 15  # times the usual


def hunt(level: int, seeds: range) -> tuple[float, dict[tuple[str, int], Trial]]:
    """The time of random 3s and 5s, and a trial of each family with each seed."""
    usual = median(trial(partial(random_heights, level, seed, "auto")).seconds for seed in range(5))

    def run(name: str, seed: int) -> Trial:
        return trial(lambda: partial(draw(name, level, seed), "auto"), LIMIT * usual + 1)

    return usual, {(name, seed): run(name, seed) for name in FAMILIES for seed in seeds}


def worst_table(plans: dict[int, range]) -> str:
    rows = []
    for level, seeds in plans.items():
        usual, trials = hunt(level, seeds)
        slowest = sorted(trials, key=lambda key: -trials[key].seconds)
        slow = [key for key in slowest if trials[key].seconds > 3 * usual]
        rows.append(
            [
                level,
                duration(usual),
                duration(median(found.seconds for found in trials.values())),
                f"{len(slow)} of {len(trials)}",
                "; ".join(
                    f"{key[0]}, seed {key[1]}: {duration(trials[key].seconds)}"
                    for key in slowest[:4]
                ),
                f"{np.nanmax([found.peak / found.vertices for found in trials.values()]):.0f}",
                duration(np.nanmax([found.wait for found in trials.values()])),
            ]
        )
    head = ["Level", "Random 3s and 5s", "Median", "Over 3× the random pile", "Slowest"]
    return table("Any sandpile", [*head, "Most bytes a vertex", "Longest wait for Ctrl-C"], rows)


def rotor_table() -> str:
    def prepare(level: int, seed: int) -> object:
        mass = mass_of(level, 0.8 + seed / 2000)
        return lambda: gk.grow_rotor(mass, rotors="random", seed=seed).odometer

    rows = []
    for level in (12, 14):
        times = [trial(partial(prepare, level, seed)).seconds for seed in range(100)]
        rows.append([level, duration(median(times)), ratio(max(times) / median(times))])
    return table("100 runs of random rotors", ["Level", "Median", "Slowest against it"], rows)


if __name__ == "__main__":
    level, first, count = map(int, sys.argv[1:])
    print(worst_table({level: range(first, first + count)}))
