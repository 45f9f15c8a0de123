"""Write tests/data/sagemath.json: what SageMath's Sandpile gives on seeded random graphs."""

import json
import random
from collections import Counter
from pathlib import Path

import sage.all__sagemath_graphs
import sage.all__sagemath_modules  # noqa: F401
from sage.sandpiles.sandpile import Sandpile, SandpileConfig


def case(seed: int) -> dict[str, object]:
    rng, size = random.Random(seed), 4 + seed % 4
    arcs = [(v, rng.randrange(v)) for v in range(1, size)]
    arcs += [tuple(rng.sample(range(size), 2)) for _ in range(2 * size)]
    arcs += [(b, a) for a, b in arcs] * (seed % 2)
    out = {v: dict(Counter(b for a, b in arcs if a == v)) for v in range(size)}
    graph, heights = Sandpile(out, 0), [rng.randrange(12) for _ in range(1, size)]
    pile = SandpileConfig(graph, heights.copy())  # which empties its list
    piles = {
        "identity": graph.identity(),
        "stable": pile.stabilize(),
        "recurrent": pile.equivalent_recurrent(),
        "superstable": pile.equivalent_superstable(),
        "fired": pile.fire_vertex(1).fire_vertex(2),
        "step": pile.fire_unstable(),
    }
    values = {name: [int(found[v]) for v in range(1, size)] for name, found in piles.items()}
    factors = [int(factor) for factor in graph.invariant_factors() if factor > 1]
    return values | {
        "arcs": arcs,
        "heights": heights,
        "factors": factors,
        "order": int(pile.order()),
    }


if __name__ == "__main__":
    lines = ",\n".join(json.dumps(case(seed)) for seed in range(16))
    (Path(__file__).parent.parent / "tests/data/sagemath.json").write_text(f"[\n{lines}\n]\n")
