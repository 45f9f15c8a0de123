"""The graph as arrays, and arrays as arguments."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry._geometry.spaces import NAMES, named_space
from gasketry._graph import graph_of
from support import DETERMINISTIC, RANDOM, adjacency_of, by_name, connected_edges

GRAPHS = [
    gk.Gasket(3, sides=2),
    gk.graphs.hanoi(0),
    gk.graphs.pentagasket(2),
    gk.graphs.hexagonal(3),
    gk.graphs.grid(1, 2, 3, periodic=True),
    gk.Graph.from_edges([(0, 1), (1, 1), (2, 0), (0, 1)], directed=True),
]


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
def test_adjacency_lists_the_neighbours(graph):
    offsets, targets = adjacency = graph.adjacency
    assert adjacency is graph.adjacency and adjacency._fields == ("offsets", "targets")
    assert (len(offsets), offsets[0], offsets[-1]) == (graph.num_vertices + 1, 0, len(targets))
    for v in range(graph.num_vertices):
        assert np.array_equal(targets[offsets[v] : offsets[v + 1]], graph.neighbors(v))
    for array in adjacency:
        assert array.dtype == np.int32 and array.flags.c_contiguous and not array.flags.writeable


def test_adjacency_builds_nothing_else():
    graph = gk.Gasket(10)
    tracemalloc.start()
    size = sum(array.nbytes for array in graph.adjacency)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size <= peak < 1.1 * size


def test_adjacency_has_a_limit():
    with pytest.raises(gk.LimitError):
        _ = gk.Gasket(25).adjacency


@given(connected_edges(), st.booleans(), st.data())
def test_distances_from_any_set(edges, directed, data):
    graph = gk.Graph.from_edges(edges, directed=directed)
    names = data.draw(st.lists(st.sampled_from(graph.labels), max_size=3))
    found = oracle.distances(adjacency_of(graph) | {"all": names}, "all")
    expected = [found.get(name, 0) - 1 for name in graph.labels]
    assert graph.distances_from(names).tolist() == expected
    assert graph.distances_from(np.isin(graph.labels, names)).tolist() == expected


@pytest.mark.parametrize("names", [(0, 0), [(9, 9)], "01", 3, np.ones(5, bool)])
def test_distances_from_what_is_no_set(names):
    with pytest.raises((TypeError, ValueError), match="names|vertex"):
        gk.Gasket(1).distances_from(names)


def test_a_matrix_with_positions():
    source = gk.Gasket(2)
    graph = gk.Graph.from_scipy(source.to_scipy(), positions=source.positions)
    assert np.array_equal(graph.positions, source.positions)
    radii = [gk.grow_divisible(9, space=g).radii(metric="euclidean") for g in (graph, source)]
    assert radii[0] == pytest.approx(radii[1])
    for wrong in (source.positions[1:], source.positions * np.nan, {0: (0, 0)}):
        with pytest.raises(ValueError, match="positions"):
            gk.Graph.from_scipy(source.to_scipy(), positions=wrong)


@pytest.mark.parametrize("name", NAMES)
def test_mass_as_an_array_on_a_piece(name):
    space = named_space(name)
    piece = graph_of(space.piece(space.level_for(7)))
    mass = np.zeros(piece.num_vertices, int)
    mass[[0, 3, 6]] = 5, 2, 9
    for grow in DETERMINISTIC + RANDOM:
        options = {"space": name} | ({"seed": 1} if grow in RANDOM else {})
        found, expected = grow(mass, **options), grow(by_name(piece, mass), **options)
        assert found.graph == expected.graph and np.array_equal(found.heights, expected.heights)
    for wrong in (mass[1:], np.append(mass, 0), mass[:0], mass[:, None, None, None]):
        with pytest.raises(ValueError, match="such as shape"):
            gk.grow_sandpile(wrong, space=name)


@pytest.mark.parametrize("name", ["square", "cubic", "hexagonal", "triangular", "carpet"])
def test_mass_as_an_image(name):
    piece = getattr(gk.graphs, name)(2)
    mass = np.random.default_rng(1).integers(6, size=piece.num_vertices)
    found, expected = (gk.grow_sandpile(m, space=name) for m in (piece.to_array(mass), mass))
    assert np.array_equal(found.heights, expected.heights)
    with pytest.raises(ValueError, match="must have shape"):
        gk.grow_sandpile(piece.to_array(mass)[1:], space=name)
