import pickle
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry import graphs
from support import adjacency_of, rules

GASKET = {"cells": ["axy", "xbz", "yzc"], "corners": "abc"}
PIECES = {
    "gasket": gk.Gasket,
    "sg5": lambda level: graphs.sg(5, level),
    "simplex4": lambda level: graphs.simplex(4, level),
    "rule": gk.Fractal(**GASKET).graph,
    **{name: getattr(graphs, name) for name in ("sg3", "tetrahedron", "hanoi", "vicsek")},
    **{name: getattr(graphs, name) for name in ("pentagasket", "hexagasket", "vicsek_blocks")},
}


@given(rules(), st.integers(0, 3))
def test_any_rule_against_the_oracle(rule, level):
    expected, corners = oracle.glued(level=level, **rule)
    graph = gk.Fractal(**rule).graph(level)
    found = adjacency_of(graph)
    assert {v: sorted(found[v]) for v in found} == {v: sorted(expected[v]) for v in expected}
    assert list(graph.corners) == corners and list(graph.labels) == sorted(expected)
    assert graph.index(list(graph.labels)).tolist() == list(range(graph.num_vertices))
    assert np.isfinite(graph.positions).all() and pickle.loads(pickle.dumps(graph)) == graph


@pytest.mark.parametrize("name", PIECES)
def test_cells_are_copies(name):
    large, small = PIECES[name](3), PIECES[name](1)
    edges = {*map(frozenset, large.edges.tolist())}
    assert large.cell("00").tolist() == list(range(small.num_vertices))
    for word in ("10", (2, 1), "22"):
        assert {*map(frozenset, large.cell(word)[small.edges].tolist())} <= edges
    lengths = np.hypot(*np.subtract(*large.positions[large.edges.T]).T)
    assert name == "rule" or 0.39 < lengths.min() <= lengths.max() < 1.8
    assert [large.index(label) for label in large.labels[::7]] == [*range(0, large.num_vertices, 7)]


@pytest.mark.parametrize("name", PIECES)
def test_cell_means(name):
    graph, small = PIECES[name](2), PIECES[name](1)
    values = np.random.default_rng(1).random(graph.num_vertices)
    means = graph.cell_means(values, 1)
    total = Counter()
    for c in range(len(means)):
        total.update(dict(zip(graph.cell([c]).tolist(), small.degrees.tolist(), strict=True)))
    for c, mean in enumerate(means):
        weights = small.degrees / [total[v] for v in graph.cell([c]).tolist()]
        assert mean == pytest.approx(np.average(values[graph.cell([c])], weights=weights))
    assert graph.cell_means(values, 2) == pytest.approx([values.mean()])


def test_the_two_sides():
    graph = gk.Gasket(2, sides=2)
    assert graph.corners == ((0, 0), (0, 4), (-4, 4), (4, 0), (-4, 0))
    assert (graph.coords[graph.cell("-2"), 0] < 0).all() and len(
        graph.cell_means(graph.degrees, 1)
    ) == 6


def test_addresses():
    graph = gk.Fractal(**GASKET).graph(2)
    assert len({graph.index(name) for name in [(0, 1, 0), (0, 0, 1), (1,), (0, 0, 0, 1, 0)]}) == 1
    for name in [(3, 0), (0, 3), (1, 0, 0, 1), (), (-1, 0)]:
        with pytest.raises(ValueError, match="not a vertex"):
            graph.index(name)


def test_a_rule_is_a_space(tmp_path):
    rule = gk.Fractal(**GASKET, points=dict(zip("abcxyz", np.eye(6)[:, :2] + 1, strict=True)))
    growth = gk.grow_sandpile({(1, 1, 2): 5000}, space=rule)
    growth.save(tmp_path / "a.npz")
    for again in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(growth))):
        again.verify()
        assert again.graph == growth.graph and again.outradius == growth.outradius
    assert sorted(growth.odometer) == sorted(gk.grow_sandpile({(1, 3): 5000}).odometer)
    assert pickle.loads(pickle.dumps(rule)) == rule
    assert gk.experiments.fluctuations("idla", radii=[4], runs=2, space=rule).masses == [15]


@pytest.mark.parametrize(
    "change, message",
    [
        ({"cells": ["axy", "xbz", "yza"]}, "'a' must lie in exactly one cell, not 2"),
        ({"cells": ["axy", "xbz", "yz"]}, "cell 2 must name 3"),
        ({"cells": ["xay", "xbz", "yzc"]}, "origin 'a'"),
        ({"cells": ["axy", "xbz", "pqc"]}, "no path joins 'c'"),
        ({"cells": ["axx", "xbz", "yzc"]}, "cell 0 has the name 'x' twice"),
        ({"cells": ["abc"]}, "2 cells"),
        ({"cells": ["axy"] * 101}, "at most 100"),
        ({"corners": "abcdefghi"}, "at most 8"),
        ({"edges": ["xq"]}, "'q', which is in no cell"),
        ({"base": ["ab"]}, "level 0 is not connected"),
        ({"points": {"a": (0, 0)}}, "no point for the name 'b'"),
    ],
)
def test_bad_rules(change, message):
    with pytest.raises(ValueError, match=message):
        gk.Fractal(**GASKET | change)


def test_limits():
    with pytest.raises(gk.LimitError):
        gk.Fractal(**GASKET).graph(10**9)
    with pytest.raises(ValueError, match="no infinite graph"):
        gk.grow_sandpile(9, space=gk.Fractal(**GASKET, edges=["az"]))
    with pytest.raises(ValueError, match="no corners"):
        print(graphs.carpet(1).corners)
