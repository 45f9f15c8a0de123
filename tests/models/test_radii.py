"""Radii are measured in the whole space, whatever piece of it holds the cluster."""

import itertools
import random

import numpy as np
import pytest

import gasketry as gk
from gasketry._ensembles.fluctuations import Plan
from gasketry._geometry.geometry import distances_from
from gasketry._geometry.spaces import NAMES
from gasketry._models.growth import start_of
from gasketry._models.radii import graph_distances
from gasketry._space import as_space

SHORTCUT = gk.Fractal(
    [[0, 3, 4], [1, 2, 4]], corners=[0, 1, 2], edges=[(4, 3), (4, 3)], base=[(0, 1), (1, 2)]
)


def random_spaces(count):
    rng = random.Random(1)
    while count:
        corners = rng.randint(2, 4)
        names = range(corners + rng.randint(1, 4))
        cells = [rng.sample(names, corners) for _ in range(2)]
        edges = [rng.sample(names, 2) for _ in range(rng.randint(0, 2))]
        path = rng.sample(range(corners), corners)
        base = list(itertools.pairwise(path))
        try:
            space = as_space(gk.Fractal(cells, corners=range(corners), edges=edges, base=base))
        except ValueError:
            continue
        count -= 1
        yield space


def test_distances_are_those_of_a_much_larger_piece():
    shortened = 0
    for space in random_spaces(150):
        large = space.piece(11)
        for level in range(4):
            piece = space.piece(level)
            for centre in (0, piece.size // 2, piece.size - 1):
                expected = distances_from(large.adjacency, centre)[: piece.size]
                assert np.array_equal(graph_distances(space, piece, centre), expected)
                shortened += (distances_from(piece.adjacency, centre) != expected).any()
    assert shortened > 20  # so that the rules do try the shortcuts


@pytest.mark.parametrize("name", NAMES)
def test_distances_in_the_named_spaces(name):
    space = as_space(name)
    level = space.level_for(20)
    piece, large = space.piece(level), space.piece(space.after(level))
    assert np.array_equal(graph_distances(space, piece), large.distances[: piece.size])


def test_a_shorter_path_leaves_the_piece():
    growth = gk.grow_sandpile({(1, 0, 0): 1}, space=SHORTCUT)
    assert growth.graph.distances[growth.cluster].tolist() == [6]
    assert growth.outradius == growth.radii()[1] == growth.radii(growth.graph.origin)[1] == 5


def test_fluctuations_count_such_paths():
    masses = gk.experiments.fluctuations("idla", radii=range(1, 9), runs=1, space=SHORTCUT).masses
    distances = SHORTCUT.graph(10).distances
    for radius, mass in enumerate(masses.tolist(), 1):
        plan = Plan("idla", [radius], 1, SHORTCUT)
        for seed in range(8):
            growth = gk.grow_idla(mass, seed=np.random.default_rng(seed), space=SHORTCUT)
            expected = distances[np.flatnonzero(growth.cluster)].max()
            assert plan(np.random.default_rng(seed))[1, 0] == growth.outradius == expected


def test_a_piece_as_a_finite_graph_has_no_shortcuts():
    graph = SHORTCUT.graph(2)
    growth = gk.grow_rotor(graph.num_vertices, space=graph)
    assert growth.outradius == graph.distances.max()
    assert growth.radii(graph.origin)[1] == graph.distances.max()


@pytest.mark.parametrize("points", [None, {0: (0, 0), 1: (2, 0), 2: (1, 0)}])
def test_the_euclidean_metric_needs_a_rules_points(points):
    line = gk.Fractal([[0, 2], [2, 1]], corners=[0, 1], points=points)
    growth = gk.grow_rotor(5, space=line)
    if points:
        assert growth.radii(metric="euclidean") == pytest.approx((5, 4))
        return
    with pytest.raises(ValueError, match="`points`"):
        growth.radii(metric="euclidean")
    with pytest.raises(ValueError, match="`points`"):
        gk.experiments.fluctuations("idla", radii=[2], runs=1, space=line, metric="euclidean")


@pytest.mark.parametrize("name", ["simplex7", "simplex5", "tetrahedron", "sg3", "gasket"])
@pytest.mark.parametrize("mass", [60, 200, 1200])
def test_a_manna_pile_lies_on_the_smallest_piece(name, mass):
    growth = gk.grow_manna(mass, space=name, seed=1)
    space, level = start_of(growth).space, growth.graph.level
    assert not growth.fired[space.rim(space.piece(level)).vertices].any()
    assert level == 0 or growth.fired[space.rim(space.piece(level - 1)).vertices].any()
