"""Each job's fast and direct method, level by level, and the peers."""

import numpy as np
import pytest

import peers
from jobs import JOBS, random_pile

CASES = [
    (name, method, level, variant)
    for name, job in JOBS.items()
    for method, levels in (("auto", job.levels), ("direct", job.direct_levels))
    for level in levels
    for variant in job.variants
]


@pytest.mark.parametrize("name, method, level, variant", CASES)
def test_level(measure, name, method, level, variant):
    steps_down = (7 if method == "direct" else 13) - level
    rounds = min(2 + 2 * steps_down**2, 40) if steps_down > 0 else 1
    measure(JOBS[name].prepare(level, variant, method), name, method, level, rounds=rounds)


@pytest.mark.parametrize(
    "peer, level", [*(("sage", n) for n in (4, 5, 6)), *(("sweep", n) for n in (4, 5, 6, 7))]
)
def test_peer(measure, peer, level):
    if peer == "sage":
        pytest.importorskip("passagemath_graphs")
    pile = random_pile(level, 1)
    call = (peers.sage if peer == "sage" else peers.sparse_sweep)(pile)
    heights = measure(call, "random 3s and 5s", peer, level, rounds=1 if level > 5 else 3)
    np.testing.assert_array_equal(heights, pile.stabilize().heights)
