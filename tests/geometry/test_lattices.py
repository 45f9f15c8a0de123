import itertools

import networkx as nx
import numpy as np
import pytest

import gasketry as gk
import oracle
from gasketry._graph import geometry_of
from gasketry._space import as_space
from support import LATTICES, adjacency_of

COUNTS = {  # vertices and edges
    "vicsek": lambda n: (4 * 5**n + 1, 4 * 5**n),
    "sg3": lambda n: ((7 * 6**n + 8) // 5, 3 * 6**n),
    "tetrahedron": lambda n: (2 * 4**n + 2, 6 * 4**n),
    "carpet": lambda n: (8**n, 8 * (8**n - 3**n) // 5),
    "hanoi": lambda n: (3**n, 3 * (3**n - 1) // 2),
    "square": lambda n: ((2 * n + 1) ** 2, 4 * n * (2 * n + 1)),
}


@pytest.mark.parametrize("name, level", list(itertools.product(LATTICES, range(4))))
def test_counts_and_nesting(name, level):
    g, larger = (getattr(gk.graphs, name)(n) for n in (level, level + 1))
    size = g.num_vertices
    assert (size, len(g.edges)) == COUNTS[name](level)
    assert not g.coords[0].any() and g.distances.min() == 0
    np.testing.assert_array_equal(g.index(g.coords), np.arange(size))
    np.testing.assert_array_equal(larger.coords[:size], g.coords)
    np.testing.assert_array_equal(larger.distances[:size], g.distances)
    assert len(np.unique(g.positions.round(6), axis=0)) == size
    rim, degrees = as_space(name).rim(geometry_of(g)), g.degrees.copy()
    degrees[rim.vertices] = rim.degrees
    np.testing.assert_array_equal(larger.degrees[:size], degrees)
    for v in np.setdiff1d(np.arange(size), rim.vertices):
        assert g.neighbors(v).tolist() == larger.neighbors(v).tolist()


def test_square_against_the_oracle():
    assert adjacency_of(gk.graphs.square(3)) == oracle.square(3)


def test_hanoi_is_the_graph_of_the_puzzle():
    puzzle = nx.Graph()
    for pegs in itertools.product(range(3), repeat=3):  # the smallest disc first
        for disc, peg in itertools.product(range(3), repeat=2):
            if peg != pegs[disc] and not {peg, pegs[disc]} & set(pegs[:disc]):
                puzzle.add_edge(pegs, (*pegs[:disc], peg, *pegs[disc + 1 :]))
    assert nx.is_isomorphic(gk.graphs.hanoi(3).to_networkx(), puzzle)


@pytest.mark.parametrize("name", LATTICES)
def test_bad_arguments(name):
    build = getattr(gk.graphs, name)
    with pytest.raises(ValueError, match="at least 0"):
        build(-1)
    with pytest.raises(gk.LimitError, match="would need"):
        build(10**9)
    g = build(1)
    for far in (50, -50, 2**60):
        with pytest.raises(ValueError, match="is not a vertex"):
            g.index((far,) * g.coords.shape[1])
