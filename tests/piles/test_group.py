import json
import math
from collections import Counter

import flint
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from support import DATA, METHODS, NAMED_SINKS, assert_law, by_name, connected_edges, gaskets, seeds


@st.composite
def groups(draw, most_level=3):
    graph = draw(gaskets(most_level) | connected_edges().map(gk.Graph.from_edges))
    sinks = st.lists(st.sampled_from(graph.labels), min_size=1, max_size=4)
    if isinstance(graph, gk.Gasket):
        sinks |= st.sampled_from(NAMED_SINKS)
    return gk.SandpileGroup(graph, sinks=draw(sinks))


@pytest.mark.parametrize("known", json.loads((DATA / "sandpile_groups.json").read_text()))
def test_against_sagemath(known):
    group = gk.SandpileGroup(gk.Gasket(known["level"]), sinks=known["sinks"])
    assert group.order() == int(known["order"])
    assert group.invariant_factors() == known["invariant_factors"]
    expected = {(i, j): height for i, j, height in known["identity"] if height}
    assert by_name(group.graph, group.identity().heights) == expected


def test_spanning_trees():
    orders = [gk.SandpileGroup(gk.Gasket(n), sinks="o").order() for n in range(11)]
    assert orders[:4] == [3, 54, 524880, 803355125990400000]
    for n, order in enumerate(orders):  # OEIS A193256 in closed form
        twos, threes, fives = (
            (3**n - 1) // 2,
            (3 ** (n + 1) + 2 * n + 1) // 4,
            (3**n - 2 * n - 1) // 4,
        )
        assert order == 2**twos * 3**threes * 5**fives


def smith_form(group):
    board = group._board
    matrix = np.diag(board.degrees) - group.graph.to_scipy().toarray()
    free = np.flatnonzero(~board.mask)
    form = flint.fmpz_mat(matrix[np.ix_(free, free)].tolist()).snf()
    return [int(form[k, k]) for k in range(len(free)) if form[k, k] != 1]


@given(groups(2))
def test_structure_against_flint(group):
    expected = smith_form(group)
    assert group.invariant_factors() == expected
    assert group.order() == math.prod(expected)


@pytest.mark.parametrize("sinks", [*NAMED_SINKS, [(3, 4), (16, 1), (5, 2)]])
def test_invariant_factors_at_level_6(sinks):
    group = gk.SandpileGroup(gk.Gasket(6), sinks=sinks)
    factors = group.invariant_factors()
    assert math.prod(factors) == group.order()
    assert math.lcm(*(group.random(seed=seed).order() for seed in range(8))) == factors[-1]
    if sinks == "xy":
        plain = gk.Graph.from_networkx(group.graph.to_networkx())
        assert (
            gk.SandpileGroup(plain, sinks=group._board.sink_names()).invariant_factors() == factors
        )


@pytest.mark.parametrize(
    "graph, factors",
    [
        (nx.cycle_graph(12), [12]),
        (nx.complete_graph(7), [7] * 5),
        (nx.wheel_graph(8), [29, 29]),
        (nx.wheel_graph(9), [21, 105]),
        (nx.petersen_graph(), [2, 10, 10, 10]),
        (nx.MultiGraph([(0, 1), (0, 1)]), [2]),
        (nx.path_graph(5), []),
    ],
)
def test_known_groups(graph, factors):
    group = gk.SandpileGroup(gk.Graph.from_networkx(graph), sinks=[0])
    assert group.invariant_factors() == factors and group.order() == math.prod(factors)


@given(groups(), seeds, st.integers(-(10**30), 10**30))
def test_axioms(group, seed, k):
    rng = np.random.default_rng(seed)
    a, b, c = (group.random(seed=rng) for _ in range(3))
    zero = group.identity()
    assert all(pile.is_recurrent() for pile in (a, zero, a + b, -a))
    assert (a + b) + c == a + (b + c) and a + b == b + a
    assert a + zero == a and a + -a == zero == 0 * a and (a + b) - b == a
    assert 3 * a == a * 3 == np.int64(3) * a == a + a + a
    assert k * a + a == (k + 1) * a and k * (a + b) == k * a + k * b


@given(groups(), seeds)
def test_element_order(group, seed):
    a, zero = group.random(seed=seed), group.identity()
    order = a.order()
    assert order * a == zero and zero.order() == 1 and group.order() % order == 0
    assert all(order // int(prime) * a != zero for prime, _ in flint.fmpz(order).factor())


def test_multiples_of_a_pile_that_is_not_recurrent():
    graph = gk.Gasket(3)
    assert 50 * gk.Sandpile(graph, {(0, 0): 1}) == gk.Sandpile(graph, {(0, 0): 50}).stabilize()


@pytest.mark.parametrize("n", [1, 2, 5, 9])
def test_the_toppling_identities(n):
    graph, x, y = gk.Gasket(n), (2**n, 0), (0, 2**n)
    for sinks, chips in (
        ("xy", {(0, 0): 2 * 3**n}),
        ("o", {x: 3**n, y: 3**n}),
        ("o", {x: 3 ** (n + 1)}),
        ("o", {y: 3 ** (n + 1)}),
    ):
        pile = gk.SandpileGroup(graph, sinks=sinks).random(seed=n)
        assert pile + gk.Sandpile(graph, chips, sinks=sinks) == pile


@pytest.mark.parametrize("sinks", ["xy", "o"])
def test_identities_are_nested(sinks):
    largest = gk.SandpileGroup(gk.Gasket(10), sinks=sinks).identity()
    assert largest + largest == largest
    for n in range(1, 10):
        inner = gk.SandpileGroup(gk.Gasket(n), sinks=sinks).identity().heights[:-2]
        np.testing.assert_array_equal(inner, largest.heights[: len(inner)])


@pytest.mark.parametrize(
    "level, sides, sinks, count",
    [
        (1, 1, "o", 54),
        (1, 1, "xy", 60),
        (1, 1, [(1, 1)], 54),
        (1, 1, "normal", 1444),
        (0, 2, "normal", 600),
        (0, 2, "o", 9),
    ],
)
def test_sampling_is_uniform(level, sides, sinks, count):
    group, rng = (
        gk.SandpileGroup(gk.Gasket(level, sides=sides), sinks=sinks),
        np.random.default_rng(1),
    )
    graph = oracle.gasket(level, sides)
    for neighbors in graph.values():
        neighbors += ["outside"] * (4 - len(neighbors)) * (sinks == "normal")
    states = oracle.recurrent_states(graph, group._board.sink_names())
    law = {tuple(dict(state).get(v, 0) for v in group.graph.labels): 1 / count for state in states}
    assert len(law) == count == group.order()
    draws = (group.random(seed=rng).heights.tolist() for _ in range(max(3000, 10 * count)))
    assert_law(Counter(map(tuple, draws)), law)


def test_the_mean_height_is_that_of_the_markov_chain():
    """The chain runs on the direct method, which knows nothing of spanning forests."""
    graph, rng = gk.Gasket(4), np.random.default_rng(1)
    pile, totals = gk.Sandpile(graph, 3), []
    for _ in range(2000):
        chips = np.append(rng.poisson(1, graph.num_vertices - 2), [0, 0])
        pile = gk.Sandpile(graph, pile.heights + chips).stabilize(method="direct")
        totals.append(pile.heights.mean())
    group = gk.SandpileGroup(graph)
    sampled = np.mean([group.random(seed=rng).heights.mean() for _ in range(2000)])
    assert sampled == pytest.approx(np.mean(totals[50:]), abs=0.005)


def test_the_mean_height_at_level_10():
    """Against a recurrent configuration reached by toppling alone. See docs/findings.md."""
    graph = gk.Gasket(10)
    chips = np.append(np.random.default_rng(1).integers(3, 1003, graph.num_vertices - 2), [0, 0])
    toppled = gk.Sandpile(graph, chips).stabilize().heights.mean()
    sampled = gk.SandpileGroup(graph).random(seed=1).heights.mean()
    assert sampled == pytest.approx(toppled, abs=0.006) and sampled == pytest.approx(
        2.235, abs=0.005
    )


@given(groups(5), seeds)
def test_avalanches_by_both_methods_and_by_stabilizing(group, seed):
    if group._board.mask.all():
        with pytest.raises(ValueError, match="every vertex is a sink"):
            group.avalanches(1)
        return
    fast, direct = (group.avalanches(80, seed=seed, method=method) for method in METHODS)
    for field in ("site", "size", "area", "waves"):
        np.testing.assert_array_equal(getattr(fast, field), getattr(direct, field))
    pile = group.random(seed=seed)
    for k, site in enumerate(direct.site[:10]):
        pile += gk.Sandpile(group.graph, {group.graph.labels[site]: 1}, sinks=pile.sinks)
        odometer = pile.odometer
        assert (direct.size[k], direct.waves[k]) == (odometer.sum(), odometer[site])
        assert direct.area[k] == np.count_nonzero(odometer)
