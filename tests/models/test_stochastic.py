import random
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import gasketry as gk
import oracle
from gasketry._geometry.spaces import piece_of
from gasketry._graph import graph_of
from support import SPACES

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
    for call in (
        lambda: gk.grow_oil_water(1, space=edge),
        lambda: gk.grow_manna(2, threshold=2, space=edge),
        lambda: gk.grow_manna(4, threshold=2, space=star),
        lambda: gk.grow_manna(10**6, space=gk.Gasket(3)),
    ):
        with pytest.raises(ValueError, match="never"):
            call()
    with pytest.raises(gk.LimitError, match="at most"):
        gk.grow_oil_water(10**12)
    with pytest.raises(ValueError, match="threshold must be from 2"):
        gk.grow_manna(5, threshold=1)
