"""The order and the factors of well-connected graphs, whose elimination gets dense."""

import math
from collections import Counter

import flint
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._core.context import using
from gasketry._piles import determinant, smith
from gasketry._piles.dense_smith import smith_modulo
from gasketry._solvers import dense_determinant
from gasketry._solvers.condense import reduced_laplacian
from support import connected_edges


def diagonal_of_smith_form(rows):
    form = flint.fmpz_mat(rows).snf()
    return [int(form[k, k]) for k in range(len(rows))]


def group_of(graph):
    return gk.SandpileGroup(
        gk.Graph.from_networkx(nx.convert_node_labels_to_integers(graph)), sinks=[0]
    )


def laplacian_of(group):
    """Its one sink is the first vertex."""
    return (np.diag(group.graph.degrees) - group.graph.to_scipy().toarray())[1:, 1:].tolist()


PRIME_POWERS = st.sampled_from([1, 2, 3, 4, 5, 8, 9, 2**20, 2**31 - 1, 2**61 - 1, 2**521 - 1])
PRODUCTS = st.lists(PRIME_POWERS, max_size=4).map(math.prod)


@given(st.data(), st.integers(1, 5), PRODUCTS)
@settings(max_examples=150)
def test_the_smith_form_modulo_any_number(data, size, modulus):
    entries = st.builds(int.__mul__, st.integers(-3, 3), PRODUCTS)
    row = st.lists(entries, min_size=size, max_size=size)
    rows = data.draw(st.lists(row, min_size=size, max_size=size))
    expected = [math.gcd(factor, modulus) for factor in diagonal_of_smith_form(rows)]
    assert smith_modulo(np.array(rows, object), modulus) == expected


def small_primes():
    return (p for p in range(2, 10**6) if flint.fmpz(p).is_prime())


@given(
    connected_edges(10),
    st.lists(st.sampled_from([1, 1, 1, 2, 7, 77, 1024]), min_size=1, max_size=3),
    st.booleans(),
    st.integers(0, 4),
    st.sampled_from([1, 2, 3, 400]),
    st.sampled_from([1, 2, 2**20]),
    st.booleans(),
)
@settings(max_examples=150)
def test_luck_never_changes_a_result(edges, weights, directed, neighbors, tile, below, unlucky):
    """Small graphs take the dense way here, with poor random vectors and small primes."""
    weighted = [(b, a, weights[k % len(weights)]) for k, (a, b) in enumerate(edges)]
    graph = gk.Graph.from_edges([(0, 0), *weighted], directed=directed)
    group = gk.SandpileGroup(graph, sinks=[0])
    expected = diagonal_of_smith_form(laplacian_of(group))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(determinant, "MOST_NEIGHBORS", neighbors)
        patch.setattr(determinant, "_FEW_NEIGHBORS", neighbors // 2)
        patch.setattr(smith, "_LEAST_DENSE_FILL", neighbors**2)
        patch.setattr(dense_determinant, "_WIDEST_TILE", tile)
        patch.setattr(dense_determinant, "_RANDOM_BELOW", below)
        if unlucky:
            patch.setattr(dense_determinant, "_primes", small_primes)
        assert group.order() == math.prod(expected)
        assert group.invariant_factors() == [factor for factor in expected if factor > 1]


def test_the_nine_cube():
    """Its order is the product of the Laplacian's eigenvalues, divided by its 512 vertices."""
    group = group_of(nx.hypercube_graph(9))
    assert group.order() == math.prod((2 * k) ** math.comb(9, k) for k in range(1, 10)) // 512
    small = {2: 86, 6: 34, 12: 9, 60: 1, 240: 16, 480: 26, 960: 47}
    large = {6720: 1, 13440: 26, 53760: 1, 215040: 7, 645120: 1}
    assert Counter(group.invariant_factors()) == small | large


def test_complete_graphs():
    assert group_of(nx.complete_graph(84)).invariant_factors() == [84] * 82
    both = group_of(nx.complete_bipartite_graph(55, 60))  # Lorenzini (1991)
    assert both.invariant_factors() == [5] * 53 + [55] * 5 + [660] * 53 + [3300]


def test_an_expander_against_flint():
    group = group_of(nx.random_regular_graph(4, 300, seed=1))
    order = int(flint.fmpz_mat(laplacian_of(group)).det())
    assert group.order() == order == math.prod(group.invariant_factors())


def test_a_grid_of_ones_own_against_the_formula():
    """Its factors share long primes, which the dense elimination has to tell apart."""
    framed = gk.Graph.from_scipy(gk.graphs.grid(22, 22).to_scipy())
    own = gk.SandpileGroup(framed, sinks=np.flatnonzero(framed.degrees < 4))
    assert own.invariant_factors() == gk.SandpileGroup(gk.graphs.grid(20, 20)).invariant_factors()


@pytest.mark.parametrize("call", [gk.SandpileGroup.order, gk.SandpileGroup.invariant_factors])
def test_a_large_core_is_refused_before_long_arithmetic(call, monkeypatch):
    monkeypatch.delattr(determinant, "_eliminate")
    with pytest.raises(gk.LimitError, match="too well connected .* limit is 2,000"):
        call(group_of(nx.random_regular_graph(8, 5000, seed=1)))


@pytest.mark.parametrize("reports", [0, 30, 100, 200])
def test_each_stage_can_be_stopped(reports):
    group, left = group_of(nx.hypercube_graph(8)), iter(range(reports))

    def count_down(_):
        if next(left, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), using(report=count_down):
        group.invariant_factors()


@pytest.mark.slow
@pytest.mark.parametrize(
    "graph", [gk.graphs.triangular(57), gk.graphs.grid(16, 1000, periodic=True)], ids=repr
)
def test_lattice_pieces_within_their_own_limits_have_a_core_within_its(graph):
    board = gk.SandpileGroup(graph, sinks=[graph.labels[0]])._board
    assert determinant._core_size(reduced_laplacian(board)) <= determinant.LARGEST_CORE
