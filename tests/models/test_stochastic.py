import json
import math
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import gasketry as gk
import oracle
from gasketry._geometry.spaces import piece_of
from gasketry._graph import graph_of
from support import SPACES, assert_same

GRAPH = oracle.gasket(5)


def scatter(kinds, mass, quota, rng):
    """Plain Python: the firings, and the second moment of the chips' distances."""
    chips = [Counter({(0, 0): mass}) for _ in range(kinds)]
    firings = 0
    while ready := [v for v in chips[0] if min(c[v] for c in chips) >= quota(v)]:
        v = rng.choice(ready)
        firings += 1
        for kind in chips:
            kind[v] -= quota(v)
            kind.update(rng.choices(GRAPH[v], k=quota(v)))
    return firings, sum(count * sum(v) ** 2 for kind in chips for v, count in kind.items())


@pytest.mark.parametrize(
    "grow, options, kinds, quota",
    [
        (gk.grow_manna, {}, 1, lambda v: len(GRAPH[v])),
        (gk.grow_manna, {"threshold": 2}, 1, lambda v: 2),
        (gk.grow_oil_water, {}, 2, lambda v: 1),
    ],
)
def test_the_law_against_plain_python(grow, options, kinds, quota):
    rng = random.Random(1)
    expected = [scatter(kinds, 10, quota, rng) for _ in range(600)]
    growths = (grow(10, seed=seed, **options) for seed in range(1500))
    seen = [(g.odometer.sum(), np.abs(g.heights) @ g.graph.distances**2) for g in growths]
    assert stats.ttest_ind(seen, expected).pvalue.min() > 1e-3


@pytest.mark.parametrize("space", SPACES)
def test_results_are_stable_whole_and_free_of_the_piece(space):
    manna = gk.grow_manna(150, seed=1, space=space)
    larger = gk.grow_manna(6000, seed=1, space=space, threshold=60).graph
    assert manna.heights.sum() == 150 and larger.num_vertices > 100
    assert gk.grow_manna(150, seed=1, space=space, threshold=2).heights.max() == 1
    for grow in (gk.grow_manna, gk.grow_oil_water):
        growth = grow(150, seed=1, space=space)
        level = growth.graph.level + 1
        if isinstance(growth.graph, gk.Gasket):
            box = gk.Gasket(level, sides=growth.graph.sides)
        else:
            box = graph_of(piece_of(space, level))
        boxed = grow(150, seed=1, space=box)
        np.testing.assert_array_equal(boxed.heights[: len(growth.heights)], growth.heights)
        assert grow is gk.grow_oil_water or (boxed.heights < box.degrees).all()
    assert (
        growth.heights[growth.heights > 0].sum() == -growth.heights[growth.heights < 0].sum() == 150
    )


def test_endless_work():
    edge, star = gk.Graph.from_edges([(0, 1)]), gk.Graph.from_edges([(0, 1), (0, 2), (0, 3)])
    apart = gk.Graph.from_edges([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])
    for call in (
        lambda: gk.grow_oil_water(1, space=edge),
        lambda: gk.grow_manna(2, threshold=2, space=edge),
        lambda: gk.grow_manna(4, threshold=2, space=star),
        lambda: gk.grow_manna(10**6, space=gk.Gasket(3)),
        lambda: gk.grow_activated(5, space=star),
        lambda: gk.grow_activated(4, space=apart),
        lambda: gk.grow_manna(4, threshold=2, space=apart),
        lambda: gk.grow_manna(4, space=apart),
    ):
        with pytest.raises(gk.EndlessError, match="never"):
            call()
    with pytest.raises(gk.LimitError, match="at most"):
        gk.grow_oil_water(10**12)
    with pytest.raises(ValueError, match="threshold must be from 2"):
        gk.grow_manna(5, threshold=1)


@pytest.mark.parametrize(
    ("grow", "advice"),
    [
        (lambda space: gk.grow_manna(64, threshold=2, space=space, seed=1), "MannaChain.step"),
        (lambda space: gk.grow_activated(64, sleep_rate=0.1, space=space, seed=1), "Chain.step"),
        (lambda space: gk.grow_oil_water(10**6, space=space, seed=1), "later$"),
    ],
)
def test_giving_up_is_not_called_a_proof(grow, advice, monkeypatch):
    monkeypatch.setattr("gasketry._solvers.random_pile.MOST_TOPPLINGS", 1000)
    with pytest.raises(gk.LimitError, match=f"gave up.*{advice}") as caught:
        grow(gk.graphs.grid(8, 8, periodic=True))
    assert not isinstance(caught.value, gk.EndlessError) and "never" not in str(caught.value)


def test_a_pile_that_is_slow_to_rest_is_waited_for():
    torus = gk.graphs.grid(6, 6, periodic=True)
    growth = gk.grow_manna(34, space=torus, threshold=2, seed=4)
    assert growth.heights.max() == 1 and growth.odometer.min() > 100_000


def test_an_ensemble_passes_on_the_kind_of_error():
    with pytest.raises(gk.EndlessError, match="run 0: .*never"):
        gk.ensemble(lambda rng: gk.grow_activated(4, space=gk.Gasket(0), seed=rng), runs=1)


def activated_walk(mass, rate, rng):
    """Plain Python, a particle at a time: the jumps, and the second moment of the distances."""
    active, asleep, jumps = [(0, 0)] * mass, set(), 0
    while active:
        v = active.pop(rng.randrange(len(active)))
        if rng.random() < 1 / (1 + rate):
            w = rng.choice(GRAPH[v])
            active += [w] * (1 + (w in asleep))
            asleep.discard(w)
            jumps += 1
        elif v in active:
            active.append(v)
        else:
            asleep.add(v)
    return jumps, sum(sum(v) ** 2 for v in asleep)


@pytest.mark.parametrize("rate", [0.5, 3])
def test_activated_walk_against_plain_python(rate):
    rng = random.Random(1)
    expected = [activated_walk(7, rate, rng) for _ in range(1500)]
    growths = (gk.grow_activated(7, sleep_rate=rate, seed=seed) for seed in range(1000))
    seen = [(g.odometer.sum(), g.heights @ g.graph.distances**2) for g in growths]
    assert stats.ttest_ind(seen, expected).pvalue.min() > 1e-3


def test_an_infinite_rate_gives_idla():
    def measures(g):
        return g.odometer.sum(), g.heights @ g.graph.distances**2, g.cluster.sum()

    seen = [measures(gk.grow_activated(12, sleep_rate=math.inf, seed=s)) for s in range(700)]
    expected = [measures(gk.grow_idla(12, method="direct", seed=s)) for s in range(700, 1400)]
    assert {size for *_, size in seen} == {12}
    assert stats.ttest_ind(np.array(seen)[:, :2], np.array(expected)[:, :2]).pvalue.min() > 1e-3


@pytest.mark.parametrize("space", [*SPACES, "line", "cubic"])
@pytest.mark.parametrize("rate", [0.3, math.inf])
def test_activated_walk_is_whole_and_free_of_the_piece(space, rate):
    growth = gk.grow_activated(40, sleep_rate=rate, seed=1, space=space)
    assert growth.heights.sum() == 40 and growth.heights.max() == 1
    box = graph_of(piece_of(space, growth.graph.level + 1))
    boxed = gk.grow_activated(40, sleep_rate=rate, seed=1, space=box)
    np.testing.assert_array_equal(boxed.odometer[: len(growth.heights)], growth.odometer)


@pytest.mark.parametrize("rate", [0.25, math.inf])
def test_activated_walk_is_saved_whole(tmp_path, rate):
    growth = gk.grow_activated(20, sleep_rate=rate, seed=1)
    growth.save(tmp_path / "a.npz")
    for again in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(growth))):
        assert_same(again, growth)
        assert again.model == "activated" and again.parameters == growth.parameters
    assert growth.parameters["sleep_rate"] == rate
    with np.load(tmp_path / "a.npz") as stored:
        json.loads(stored["header"].item(), parse_constant=pytest.fail)
        np.savez(tmp_path / "b.npz", **{**stored, "heights": 2 * growth.heights})
    with pytest.raises(ValueError, match="not 0 or 1"):
        gk.load(tmp_path / "b.npz")
