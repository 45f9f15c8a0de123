import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy import sparse

import gasketry as gk
import oracle
from support import DETERMINISTIC, adjacency_of, connected_edges


@given(connected_edges())
def test_edges_and_round_trips(edges):
    g = gk.Graph.from_edges(edges, origin=1)
    expected = oracle.from_edges(edges)
    assert adjacency_of(g) == expected and len(g.edges) == len(edges)
    assert dict(zip(g.labels, g.distances, strict=True)) == oracle.distances(expected, 1)
    assert gk.Graph.from_edges(np.array(edges), origin=1) == g
    matrix = g.to_scipy().toarray()
    for again in (gk.Graph.from_networkx(g.to_networkx()), gk.Graph.from_scipy(g.to_scipy())):
        np.testing.assert_array_equal(again.to_scipy().toarray(), matrix)
    assert np.isfinite(g.positions).all() and len(np.unique(g.positions, axis=0)) == g.num_vertices


def test_labels_weights_and_positions_are_kept():
    source = nx.Graph()
    source.add_node("a", pos=(0, 0))
    source.add_node((1, 2), pos=(3, 4))
    source.add_edge("a", (1, 2), weight=3.0)
    g = gk.Graph.from_networkx(source, origin=(1, 2))
    assert (g.labels, g.origin, g.index((1, 2))) == (("a", (1, 2)), (1, 2), 1)
    assert g.degrees.tolist() == [3, 3] and g.positions.tolist() == [[0, 0], [3, 4]]
    assert g.to_networkx().number_of_edges("a", (1, 2)) == 3
    assert not hasattr(g, "coords")


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_the_gasket_as_a_plain_graph(grow):
    native = gk.Gasket(5)
    plain = gk.Graph.from_networkx(native.to_networkx(), origin=(0, 0))
    expected = grow(300, space=native)
    options = {"mechanism": expected.stacks} if grow is gk.grow_rotor else {}
    result = grow(300, space=plain, **options)
    np.testing.assert_allclose(result.heights, expected.heights, atol=1e-9)
    np.testing.assert_allclose(result.odometer, expected.odometer, atol=1e-7)
    assert (result.inradius, result.outradius) == (expected.inradius, expected.outradius)


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: gk.Graph.from_edges([]), "empty"),
        (lambda: gk.Graph.from_edges(np.zeros((0, 2), int)), "empty"),
        (lambda: gk.Graph.from_networkx(nx.Graph()), "empty"),
        (lambda: gk.Graph.from_scipy(sparse.csr_array((0, 0))), "empty"),
        (lambda: gk.Graph.from_edges([(1, 2)], origin=3), "origin 3"),
        (lambda: gk.Graph.from_scipy([[0, 1], [1, 0]], origin=2), "origin 2"),
        (lambda: gk.Graph.from_edges([(1, 2, 0.5)]), "weights must be whole"),
        (lambda: gk.Graph.from_edges([(1, 2, -1)]), "weights must be at least 0"),
        (lambda: gk.Graph.from_edges([(1, 2, 10**12)]), "the limit is"),
        (lambda: gk.Graph.from_edges([(1,)]), "two labels"),
        (lambda: gk.Graph.from_scipy([[0, 1], [0, 0]]), "directed"),
        (lambda: gk.Graph.from_scipy([[0, 0.5], [0.5, 0]]), "weights must be whole"),
        (lambda: gk.Graph.from_scipy([[0, 1, 1]]), "square"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_networkx_keeps_its_order_of_neighbours():
    source = nx.empty_graph(4)
    source.add_edges_from([(2, 3), (2, 0), (1, 2), (3, 0)])
    assert adjacency_of(gk.Graph.from_networkx(source)) == {v: list(source.adj[v]) for v in source}


@pytest.mark.parametrize("dtype", ["f2", ">f8", ">i4", "u1", "?"])
def test_matrices_of_any_type(dtype):
    assert gk.Graph.from_scipy(np.array([[0, 1], [1, 0]], dtype)).degrees.tolist() == [1, 1]


def test_a_boolean_duplicate_counts_once():
    matrix = sparse.coo_array((np.ones(4, bool), ([0, 0, 1, 1], [1, 1, 0, 0])))
    assert gk.Graph.from_scipy(matrix).degrees.tolist() == matrix.toarray().sum(axis=1).tolist()
