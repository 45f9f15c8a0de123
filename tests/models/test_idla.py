from collections import Counter

import numpy as np
import pytest
from scipy import stats

import gasketry as gk
import oracle
from support import METHODS, SPACES, adjacency_of, assert_law, by_name

CASES = {
    "corner": ("gasket", oracle.gasket(4), {(0, 0): 9}),
    "two sides": ("double-gasket", oracle.gasket(3, 2), {(0, 0): 7}),
    "two sources": ("gasket", oracle.gasket(4), {(2, 0): 5, (0, 0): 4}),
    "finite": (gk.Gasket(2), oracle.gasket(2), {(4, 0): 11}),
    "square": ("square", oracle.square(4), {(0, 0): 4}),
    **{
        name: (name, adjacency_of(piece), {piece.origin: mass})
        for name, piece, mass in [
            ("hanoi", gk.graphs.hanoi(4), 12),
            ("sg3", gk.graphs.sg3(3), 8),
            ("vicsek", gk.graphs.vicsek(2), 7),
            ("hexagonal", gk.graphs.hexagonal(5), 4),
        ]
    },
}


@pytest.mark.parametrize("case", CASES)
def test_the_exact_law_of_the_cluster(case):
    space, graph, mass = CASES[case]
    law = oracle.idla_law(graph, Counter(mass).elements())
    rng = np.random.default_rng(1)
    for method in METHODS:
        growths = (gk.grow_idla(mass, seed=rng, space=space, method=method) for _ in range(3000))
        assert_law(Counter(frozenset(by_name(g.graph, g.cluster)) for g in growths), law)


@pytest.mark.parametrize(
    "space, mass",
    [
        ("gasket", 366),
        ("gasket", 290),
        ("double-gasket", 400),
        *((name, 300) for name in ("hanoi", "tetrahedron", "pentagasket", "vicsek-blocks")),
        ("gasket", {(8, 8): 150, (0, 20): 100}),
    ],
)
def test_radii_agree_in_law(space, mass):
    def radii(method):
        growths = (gk.grow_idla(mass, seed=seed, space=space, method=method) for seed in range(700))
        return np.array([(g.inradius, g.outradius) for g in growths])

    assert stats.ttest_ind(radii("auto"), radii("direct")).pvalue.min() > 1e-3


@pytest.mark.parametrize("space", ["square", "hexagonal", "triangular", "carpet"])
def test_jumps_on_a_lattice_agree_in_law(space):
    def shapes(method):
        for seed in range(400):
            growth = gk.grow_idla({(0, 0): 500, (6, 0): 300}, seed=seed, space=space, method=method)
            x, y = growth.graph.positions[growth.cluster].T
            yield x.mean(), y.mean(), x.var(), y.var(), (x * y).mean()

    assert stats.ttest_ind(list(shapes("auto")), list(shapes("direct"))).pvalue.min() > 1e-3


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("space", SPACES)
def test_arrivals_tell_the_whole_history(space, method):
    large = gk.grow_idla(300, seed=2, space=space, method=method)
    np.testing.assert_array_equal(np.sort(large.arrival[large.cluster]), np.arange(300))
    np.testing.assert_array_equal(large.heights, large.arrival >= 0)
    for mass in range(0, 60, 3):  # whichever pieces it was tried on
        small = gk.grow_idla(mass, seed=2, space=space, method=method)
        early = np.where(large.arrival < mass, large.arrival, -1)
        np.testing.assert_array_equal(small.arrival, early[: small.graph.num_vertices])
        assert small.cluster.sum() == mass


def test_the_piece_is_the_smallest():
    for seed in range(200):
        growth = gk.grow_idla(seed % 50 + 2, seed=seed)
        assert growth.graph.level == (growth.outradius - 1).bit_length()


def test_the_odometer_needs_the_direct_method():
    for field in ("odometer", "fired"):
        with pytest.raises(ValueError, match='method="direct"'):
            getattr(gk.grow_idla(10), field)
    steps = [gk.grow_idla(2, seed=seed, method="direct").odometer.tolist() for seed in range(5)]
    assert steps == [[1, 0, 0]] * 5


def test_seeds():
    first = gk.grow_idla(200)
    again = gk.grow_idla(200, seed=first.parameters["seed"])
    np.testing.assert_array_equal(first.arrival, again.arrival)
    same = (7, np.int8(7), np.random.default_rng(7), np.random.PCG64(7), np.random.SeedSequence(7))
    assert len({gk.grow_idla(200, seed=seed).arrival.tobytes() for seed in same}) == 1
    assert gk.grow_idla(200, seed=np.random.MT19937(1)).cluster.sum() == 200
    with pytest.raises(ValueError, match="seed must be"):
        gk.grow_idla(5, seed=-1)
    with pytest.raises(TypeError, match="seed must be"):
        gk.grow_idla(5, seed="one")


@pytest.mark.parametrize("method", METHODS)
def test_more_walkers_than_vertices(method):
    assert gk.grow_idla(15, space=gk.Gasket(2), method=method).cluster.all()
    with pytest.raises(ValueError, match="15 vertices, not 16"):
        gk.grow_idla(16, space=gk.Gasket(2), method=method)
    with pytest.raises(ValueError, match="never"):
        gk.grow_idla(3, space=gk.Graph.from_edges([(0, 1), (2, 3)]), method=method)
