import itertools
from collections import Counter
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry._core.context import using
from gasketry._solvers.compiled import CompiledSolver
from support import (
    LATTICES,
    METHODS,
    SPACES,
    assert_law,
    assert_matches,
    assert_same,
    connected_edges,
    gasket_sources,
    gaskets,
    seeds,
)

mechanisms = st.fixed_dictionaries(
    {
        "mechanism": st.sampled_from(["ccw", "cw", "random"]),
        "rotors": st.sampled_from(["aligned", "random"]),
        "seed": seeds,
    }
)


def stacks_of(growth):
    names = growth.graph.labels
    return {
        name: [names[w] for w in row if w >= 0]
        for name, row in zip(names, growth.stacks, strict=True)
    }


def assert_methods_agree(mass, guess=None, **options):
    fast = gk.grow_rotor(mass, guess=guess, **options)
    direct = gk.grow_rotor(mass, method="direct", **options)
    assert_same(fast, direct)
    np.testing.assert_array_equal(fast.stacks, direct.stacks)
    fast.verify()
    return direct


@pytest.mark.parametrize("mechanism, step", [("ccw", 1), ("cw", -1)])
def test_named_mechanisms_against_the_oracle(mechanism, step):
    stacks = {v: neighbors[::step] for v, neighbors in oracle.gasket(6).items()}
    for mass in (0, 1, 2, 3, 6, 15, 42, 100):
        growth = gk.grow_rotor(mass, mechanism=mechanism, method="direct")
        assert_matches(growth, oracle.route(stacks, {(0, 0): mass}))


@given(gasket_sources(3, 30), mechanisms)
def test_any_stacks_against_the_oracle(problem, options):
    space, mass = problem
    growth = gk.grow_rotor(mass, space=space, method="direct", **options)
    assert_matches(growth, oracle.route(stacks_of(growth), mass))


@given(st.integers(0, 1200), mechanisms)
def test_from_the_corner(mass, options):
    growth = assert_methods_agree(mass, **options)
    assert growth.outradius - growth.inradius <= 2


@given(gasket_sources(5, 300), mechanisms, st.sampled_from([None, 0, 5, 10**3, 10**17]), seeds)
def test_any_sources_and_wild_guesses(problem, options, wildness, seed):
    space, mass = problem
    rng = np.random.default_rng(seed)
    guess = wildness and rng.integers(-wildness, wildness, rng.integers(2000))
    assert_methods_agree(mass, guess, space=space, **options)


@pytest.mark.parametrize(
    "plain, handovers",
    [
        (False, {"waves_pop_from": 0}),
        (False, {"waves_annihilate_from": 0}),
        (False, {"waves_annihilate_from": 0, "rotor_steps": 20}),
        (True, {"waves_pop_from": 0, "waves_annihilate_from": 0}),
    ],
)
def test_waves(plain, handovers, monkeypatch):
    """In many of these runs the waves go too far at the edge, which then has to be mended."""
    monkeypatch.setattr(CompiledSolver, "handovers", handovers)
    rng = np.random.default_rng(1)
    for seed in range(300):
        space = ("gasket", "double-gasket", gk.Gasket(5))[seed % 3]
        mass = {(0, 0): rng.integers(1, 150), (16, 4): rng.integers(150) * (seed % 2)}
        guess = (None, None, 0, 50, 150)[seed % 5]
        options = {"mechanism": "random", "seed": seed, "space": space, "guess": guess}
        with using(plain=plain):
            growth = gk.grow_rotor(mass, **options)
            assert_same(growth, gk.grow_rotor(mass, method="direct", **options))


@given(gaskets(4), st.floats(0, 1), mechanisms, seeds)
def test_waves_on_a_finite_gasket(graph, fill, options, seed):
    """Its far corners fire too, and cycles through them are left to the walks."""
    rng = np.random.default_rng(seed)
    mass = np.bincount(rng.integers(graph.num_vertices, size=3), minlength=graph.num_vertices)
    mass *= int(fill * graph.num_vertices / 3)
    guess = rng.integers(-5, 40, graph.num_vertices) if seed % 2 else None
    with mock.patch.object(CompiledSolver, "handovers", {"waves_annihilate_from": 0}):
        assert_methods_agree(mass, guess, space=graph, **options)


@pytest.mark.parametrize("mass", [900_000, {(0, 0): 500_000, (4096, 64): 300_000}])
def test_waves_and_walks_agree_on_a_large_gasket(mass, monkeypatch):
    by_waves = gk.grow_rotor(mass, rotors="random", seed=1)
    assert by_waves.graph.level >= 13
    by_waves.verify()
    monkeypatch.setattr(CompiledSolver, "handovers", {"waves_annihilate_from": 99})
    assert_same(by_waves, gk.grow_rotor(mass, rotors="random", seed=1))


def test_renewing_the_guess(monkeypatch):
    monkeypatch.setattr(CompiledSolver, "handovers", {"rotor_steps": 2})
    for mass in range(31, 1000, 37):
        assert_methods_agree(mass, rotors="random", seed=mass)
        assert_methods_agree({(4, 4): mass}, space="double-gasket")


@given(gaskets(4), st.floats(0, 1), mechanisms)
def test_a_finite_gasket_up_to_full(graph, fill, options):
    mass = {graph.labels[-1]: round(fill * graph.num_vertices)}
    assert_methods_agree(mass, space=graph, **options)


@given(connected_edges(30), st.floats(0, 1), mechanisms)
def test_any_graph(edges, fill, options):
    graph = gk.Graph.from_edges(edges, origin=0)
    mass = round(fill * graph.num_vertices)
    growth = assert_methods_agree(mass, space=graph, **options)
    assert_matches(growth, oracle.route(stacks_of(growth), {0: mass}))


@pytest.mark.parametrize("space", LATTICES)
def test_other_spaces(space):
    for mass in (0, 1, 2, 9, 2500):
        assert_methods_agree(mass, space=space, rotors="random", seed=mass)


@pytest.mark.parametrize("space", SPACES)
def test_a_larger_mass_continues_the_run(space):
    options = {"mechanism": "random", "rotors": "random", "seed": 5, "space": space}
    small, large = gk.grow_rotor(60, **options), gk.grow_rotor(900, **options)
    fired = np.flatnonzero(small.fired)
    np.testing.assert_array_equal(small.stacks[fired, :2], large.stacks[fired, :2])
    assert (small.odometer <= large.odometer[: len(small.odometer)]).all()
    assert_same(gk.grow_rotor(60, mechanism=large.stacks, space=space), small)
    assert_same(gk.grow_rotor(60, mechanism=small.stacks, space=space), small)
    with pytest.raises(ValueError, match="a row for each vertex"):
        gk.grow_rotor(900, mechanism=small.stacks, space=space)


@pytest.mark.parametrize(
    "mechanism, rotors, orders",
    [
        ("random", "random", list(itertools.permutations(range(4)))),
        ("random", "aligned", [(0, *rest) for rest in itertools.permutations((1, 2, 3))]),
        ("cw", "random", [(3, 2, 1, 0), (2, 1, 0, 3), (1, 0, 3, 2), (0, 3, 2, 1)]),
    ],
)
def test_random_stacks_are_uniform(mechanism, rotors, orders):
    graph = gk.Gasket(8)
    plain = gk.grow_rotor(1, space=graph).stacks[1:-2]
    stacks = gk.grow_rotor(1, space=graph, mechanism=mechanism, rotors=rotors, seed=3).stacks[1:-2]
    seen = (stacks[:, :, None] == plain[:, None, :]).argmax(axis=2)
    assert_law(Counter(map(tuple, seen.tolist())), dict.fromkeys(orders, 1 / len(orders)))


def test_the_shape_theorem_misses_by_at_most_one():
    misses = 0
    for seed, mass in itertools.product(range(6), range(2, 150)):
        growth, n = gk.grow_rotor(mass, rotors="random", seed=seed), gk.exact.ball_radius(mass)
        reach = growth.graph.distances[growth.fired].max()
        assert reach <= n + 1 and n - 2 <= growth.inradius <= growth.outradius <= n + 2
        misses += reach > n
    assert misses > 0


@pytest.mark.parametrize("method", METHODS)
def test_refusals(method):
    stacks = gk.grow_rotor(30).stacks.copy()
    stacks[4, 0] = stacks[4, 1]
    with pytest.raises(ValueError, match="row 4 of mechanism"):
        gk.grow_rotor(30, mechanism=stacks, method=method)
    with pytest.raises(ValueError, match="guess must be finite"):
        gk.grow_rotor(30, guess=[np.nan], method=method)
    with pytest.raises(ValueError, match="at most the graph's 6 vertices"):
        gk.grow_rotor(7, space=gk.Gasket(1), method=method)
    with pytest.raises(ValueError, match="never"):
        gk.grow_rotor(3, space=gk.Graph.from_edges([(0, 1), (2, 3)]), method=method)
