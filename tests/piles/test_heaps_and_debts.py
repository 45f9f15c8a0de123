"""Vast heaps and debts on the fractals: the work does not grow with them, and nothing overflows."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from draws import FRACTALS, level_near
from gasketry import graphs
from gasketry._core.context import count_visits, using
from support import assert_same, rules, seeds

SINKS = [(24, 8), (0, 1), (0, 22), (24, 1)]


@pytest.mark.parametrize(
    "graph, chips, sinks",
    [
        (gk.Gasket(5), {(9, 6): 10**12}, SINKS),
        (graphs.vicsek(3), {(-1, 2): 10**6}, [(-19, 2), (9, 18)]),
        (gk.Gasket(2), {(0, 0): 10**12, (1, 1): -(10**12)}, None),
        (gk.Gasket(4), {(0, 0): -(2**60), (4, 4): 20000}, None),
    ],
)
def test_a_heap_among_sinks_or_against_a_debt(graph, chips, sinks):
    pile = gk.Sandpile(graph, chips, sinks=sinks)
    assert count_visits(pile.stabilize) < 300 * graph.num_vertices
    assert_same(pile.stabilize(), pile.stabilize(method="direct"))


def test_the_class_of_a_heap_whose_odometer_would_not_fit():
    graph = graphs.sg3(3)
    one, many = (gk.Sandpile(graph, {(0, 0): chips}).recurrent() for chips in (1, 2**60))
    for _ in range(60):
        one += one
    assert many == one


def draw_pile(graph, seed, power):
    """Up to three sinks, and four heaps or debts of up to 2^power."""
    rng, size = np.random.default_rng(seed), graph.num_vertices
    heights = rng.integers(1 + rng.integers(3) * graph.degrees)
    for v in rng.integers(size, size=4):
        heights[v] += rng.choice([1, 1, -1]) * int(2 ** (power * rng.uniform(0.8, 1)))
    sinks = rng.integers(size, size=3)
    heights[sinks] = 0
    return gk.Sandpile(graph, heights, sinks=graph.names(sinks))


@pytest.mark.parametrize("space", FRACTALS)
def test_the_work_does_not_grow_with_the_heaps(space):
    graph = FRACTALS[space](level_near(space, 700))
    for seed in range(6):
        for power in (20, 35, 50):
            pile = draw_pile(graph, seed, power)
            assert count_visits(lambda: pile.stabilize().verify()) < 1000 * graph.num_vertices  # noqa: B023


@given(rules(), st.integers(1, 2), seeds, st.integers(0, 58), st.booleans())
def test_a_limit_error_comes_only_when_the_result_does_not_fit(rule, level, seed, power, plain):
    pile = draw_pile(gk.Fractal(**rule).graph(level), seed, power)
    try:
        with using(plain=plain):
            pile.stabilize().verify()
    except gk.LimitError:
        with pytest.raises(gk.LimitError):
            pile.stabilize(method="direct")


def test_the_largest_odometer_that_fits():
    """On a path, all chips must pass the one edge to the sink, and the far end topples for each."""
    path = gk.Fractal(["ax", "xb"], corners="ab").graph(2)
    end, sink = path.corners
    fits = gk.Sandpile(path, {end: 2**59}, sinks=[sink]).stabilize()
    assert 2**61 - 16 < fits.odometer.max() <= 2**61
    fits.verify()
    with pytest.raises(gk.LimitError):
        gk.Sandpile(path, {end: 2**59 + 16}, sinks=[sink]).stabilize()
