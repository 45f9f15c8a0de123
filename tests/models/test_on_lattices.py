"""Growth on lattices: sources far from the origin, backgrounds, and Z³."""

import pickle
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from gasketry import graphs
from gasketry._core.context import count_visits
from gasketry._graph import geometry_of
from gasketry._results import summary_of
from support import METHODS, assert_same, seeds

CENTRED = ("square", "hexagonal", "triangular", "cubic")
HIGHEST_BACKGROUNDS = {
    "square": 2,
    "cubic": 4,
    "triangular": 2,
    "hexagonal": 1,
    "carpet": 1,
    "gasket": 1,
    "double-gasket": 1,
    "hanoi": 1,
    "tetrahedron": 2,
    "sg3": 1,
}


def scattered(space, seed):
    """Up to three sources, near each other and perhaps far from the origin."""
    rng, piece = np.random.default_rng(seed), getattr(graphs, space)(12)
    points = piece.coords
    near = np.abs(points - points[rng.integers(len(points))]).max(axis=1) <= 3
    chosen = rng.choice(np.flatnonzero(near), rng.integers(1, 4))
    return {piece.labels[v]: int(rng.choice([1, 2, 7, 60, 300])) for v in chosen}


@given(st.sampled_from(CENTRED), seeds)
def test_centring_changes_nothing(space, seed):
    mass = scattered(space, seed)
    rotors = [{}, {"mechanism": "cw"}, {"mechanism": "random"}, {"rotors": "random"}][seed % 4]
    for grow, options in (
        (gk.grow_sandpile, {"background": seed % 3 - 1}),
        (gk.grow_rotor, rotors | {"seed": seed}),
    ):
        fast, direct = (grow(mass, space=space, method=way, **options) for way in METHODS)
        assert fast.graph == direct.graph
        assert_same(fast, direct)
        fast.verify()
    fast, direct = (gk.grow_divisible(mass, space=space, method=way) for way in METHODS)
    assert fast.graph == direct.graph
    np.testing.assert_allclose(fast.odometer, direct.odometer, atol=1e-6)


@pytest.mark.parametrize(
    "space, point",
    [("square", (90, -31)), ("hexagonal", (60, 0)), ("hexagonal", (61, 0)), ("cubic", (0, 20, 9))],
)
def test_a_far_source_takes_the_work_of_one_at_the_origin(space, point):
    near, far = (
        count_visits(partial(gk.grow_sandpile, mass, space=space))
        for mass in (20_000, {point: 20_000})
    )
    assert near == far > 0


@pytest.mark.parametrize("space, highest", HIGHEST_BACKGROUNDS.items())
def test_backgrounds(space, highest):
    for background in (-3, highest):
        fast, direct = (
            gk.grow_sandpile(700, space=space, background=background, method=way) for way in METHODS
        )
        assert_same(fast, direct)
        fast.verify()
        assert fast.heights.sum() == 700 + background * fast.graph.num_vertices
        assert (fast.heights[~fast.cluster] == background).all()
    with pytest.raises(ValueError, match=f"at most {highest} .* for ever.* finite graph"):
        gk.grow_sandpile(700, space=space, background=highest + 1)


def test_a_background_of_two_makes_a_square():
    """Fey, Levine and Peres, "Growth rates and explosions in sandpiles", 2010."""
    pile = gk.grow_sandpile(15_000, space="square", background=2)
    assert pile.graph.to_array(pile.fired)[1:-1, 1:-1].all()
    pile.verify()


def test_a_background_on_a_finite_graph():
    torus = graphs.grid(6, 6, periodic=True)
    pile = gk.grow_sandpile(9, space=torus, background=1)
    expected = gk.grow_sandpile(np.eye(1, 36, dtype=int)[0] * 9 + 1, space=torus)
    assert_same(pile, expected)
    with pytest.raises(ValueError, match="never stabilizes"):
        gk.grow_sandpile(1, space=torus, background=3)


@pytest.mark.parametrize("background, error", [(1.5, ValueError), ("2", TypeError)])
def test_a_background_is_a_whole_number(background, error):
    with pytest.raises(error, match="background"):
        gk.grow_sandpile(9, space="square", background=background)


def test_a_background_too_deep_to_count():
    with pytest.raises(gk.LimitError, match="background"):
        gk.grow_sandpile(9, space="square", background=-(2**61))


@pytest.mark.parametrize(
    "space", ["cubic", graphs.grid(7, 8, 9), graphs.grid(23, 21, periodic=True)], ids=str
)
def test_files_and_pickles(space, tmp_path):
    for growth in (
        gk.grow_sandpile(200, space=space, background=1),
        gk.grow_divisible(200, space=space),
        gk.grow_rotor(200, space=space, rotors="random", seed=1),
        gk.grow_idla(200, space=space, seed=1),
    ):
        growth.save(tmp_path / "a.npz")
        for copy in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(growth))):
            assert (copy.graph, copy.parameters) == (growth.graph, growth.parameters)
            np.testing.assert_array_equal(copy.heights, growth.heights)
            np.testing.assert_array_equal(copy.cluster, growth.cluster)


def test_the_summary_names_its_metric():
    summary = summary_of(gk.grow_rotor(10_000, space="square"))
    assert (summary["inradius"], summary["outradius"], summary["metric"]) == (55, 80, "graph")
    assert 55 < summary["euclidean_inradius"] < summary["euclidean_outradius"] < 58
    assert "euclidean_inradius" not in summary_of(gk.grow_rotor(100))
    assert summary_of(gk.grow_rotor(9, space=graphs.grid(3, 3)))["euclidean_inradius"] is None


@pytest.mark.parametrize("point", [(0, 0), (3, 1), (30, -2)])
def test_the_stacks_of_a_result_grow_it_again(point):
    first = gk.grow_rotor({point: 500}, space="square", mechanism="random", seed=1)
    assert_same(first, gk.grow_rotor({point: 500}, space="square", mechanism=first.stacks))


def test_a_far_mass_that_rounds_to_nothing():
    assert gk.grow_divisible({(40, 3): 1e-30}, space="square").graph == graphs.square(40)


@pytest.mark.parametrize(
    "space",
    ["cubic", graphs.grid(25, 26, periodic=True), graphs.grid(8, 9, 9, periodic=True)],
    ids=str,
)
def test_jumps_keep_the_law_of_idla(space):
    """By the clusters' mean squared distance from the origin."""

    def spread(method, seed):
        growth = gk.grow_idla(600, space=space, method=method, seed=seed)
        return np.mean(geometry_of(growth.graph).euclidean_distances(0)[growth.cluster] ** 2)

    samples = np.array([[spread(method, seed) for seed in range(100)] for method in METHODS])
    assert abs(np.subtract(*samples.mean(axis=1))) < 4 * (samples.var(axis=1).sum() / 100) ** 0.5
