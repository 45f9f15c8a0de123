"""What a newcomer tries first either works, or gets a message that says what to do."""

import networkx
import numpy as np
import pytest

import gasketry as gk

TRIANGLE = gk.Graph.from_edges([("a", "b"), ("b", "c"), ("c", "a")])
GASKET = gk.Gasket(2)


@pytest.mark.parametrize(
    ("mistake", "error", "advice"),
    [
        (lambda: gk.Sandpile(TRIANGLE, 1), ValueError, r"no default sinks.*sinks=\['a'\]"),
        (lambda: gk.SandpileGroup(TRIANGLE), ValueError, r"no default sinks.*sinks=\['a'\]"),
        (lambda: gk.SandpileGroup(networkx.path_graph(3)), TypeError, "Graph.from_networkx"),
        (lambda: gk.grow_idla(2, space=networkx.path_graph(3)), TypeError, "Graph.from_networkx"),
        (lambda: gk.Sandpile(TRIANGLE.to_scipy(), 1), TypeError, "Graph.from_scipy"),
        (lambda: gk.Graph([("a", "b")]), TypeError, "a Graph.from_ method"),
        (lambda: GASKET.neighbors((1, 1)), TypeError, r"graph.index\(\(1, 1\)\)"),
        (lambda: TRIANGLE.neighbors("a"), TypeError, r"graph.index\('a'\)"),
        (lambda: gk.Sandpile(GASKET, 1, sinks=[3]), TypeError, r"graph.names\(3\)"),
        (lambda: gk.Sandpile(GASKET, 1, sinks=(0, 0)), TypeError, "put the point in a list"),
    ],
)
def test_the_message_says_what_to_do(mistake, error, advice):
    with pytest.raises(error, match=advice):
        mistake()


@pytest.mark.parametrize("graph", [GASKET, gk.graphs.pentagasket(1), gk.graphs.grid(2, 3)], ids=str)
def test_index_takes_the_tuples_of_names_that_a_graph_gives(graph):
    assert graph.index(graph.labels).tolist() == list(range(graph.num_vertices))


def test_a_tuple_of_tuples_is_still_one_label_of_a_users_graph():
    label = ((0, 0), (0, 1))
    assert gk.Graph.from_edges([((0, 0), (0, 1)), ((0, 1), label)]).index(label) == 2


def test_a_pile_plus_an_array():
    grid, chips = gk.graphs.grid(2, 3), np.arange(6).reshape(2, 3)
    pile = gk.Sandpile(grid, 3)
    assert pile + chips == chips + pile == gk.Sandpile(grid, chips + 3).stabilize()
    (pile + chips).verify()
    assert chips.tolist() == [[0, 1, 2], [3, 4, 5]]
    with pytest.raises(ValueError, match="heights"):
        pile + np.ones(5, int)
