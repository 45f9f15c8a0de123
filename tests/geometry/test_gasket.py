import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from support import adjacency_of


@pytest.mark.parametrize("level, sides", list(itertools.product(range(6), (1, 2))))
def test_against_the_oracle(level, sides):
    g, expected = gk.Gasket(level, sides=sides), oracle.gasket(level, sides)
    assert adjacency_of(g) == expected
    assert dict(zip(g.labels, g.distances, strict=True)) == oracle.distances(expected, (0, 0))
    assert g.degrees.tolist() == [len(expected[name]) for name in g.labels]
    edges = sorted((g.index(a), g.index(b)) for a in expected for b in expected[a])
    assert sorted(map(tuple, g.edges.tolist())) == [(a, b) for a, b in edges if a < b]
    np.testing.assert_allclose(np.hypot(*np.diff(g.positions[g.edges], axis=1)[:, 0].T), 1)
    np.testing.assert_array_equal(g.index(g.coords), np.arange(g.num_vertices))
    np.testing.assert_array_equal(
        gk.Gasket(level + 1, sides=sides).coords[: g.num_vertices], g.coords
    )


def test_the_documented_order():
    assert gk.Gasket(2).labels == (
        *((0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (2, 2)),
        *((0, 3), (1, 2), (1, 3), (2, 1), (3, 0), (3, 1), (0, 4), (4, 0)),
    )
    assert gk.Gasket(0, sides=2).labels == ((0, 0), (0, 1), (-1, 1), (1, 0), (-1, 0))


@given(st.text("012", min_size=1, max_size=31), st.booleans())
def test_words_follow_their_definition(word, mirrored):
    steps = {"0": (0, 0), "1": (0, 1), "2": (1, 0)}
    weights = [2**k for k in reversed(range(len(word) - 1))] + [1]
    i, j = (sum(w * steps[d][axis] for w, d in zip(weights, word, strict=True)) for axis in (0, 1))
    g = gk.Gasket(30, sides=2)
    v = g.index("-" * mirrored + word)
    assert v == g.index((-i - j if mirrored else i, j)) == g.index("-" * mirrored + "00" + word)
    assert g.index(g.address(v)) == v
    assert all(v in g.neighbors(w) for w in g.neighbors(v))


@given(st.text(max_size=80) | st.text("-012 ", max_size=80))
def test_any_text_is_a_vertex_or_a_value_error(text):
    g = gk.Gasket(3, sides=2)
    try:
        assert 0 <= g.index(text) < g.num_vertices
    except ValueError as error:
        assert len(str(error)) < 300


def test_a_large_gasket_stores_nothing():
    g = gk.Gasket(15)
    assert g.num_vertices == 21_523_362
    assert g.neighbors(g.index((2**15, 0))).size == 2
    assert not any(
        isinstance(value, np.ndarray | tuple) and len(value) > 2 for value in vars(g).values()
    )


def test_balls_and_spheres():
    g = gk.Gasket(4)
    assert [len(g.ball(r)) for r in range(17)] == [gk.exact.ball_size(r) for r in range(17)]
    assert sorted(g.coords[g.sphere(3)].tolist()) == [[0, 3], [1, 2], [2, 1], [3, 0]]
    assert len(g.ball(10**30)) == g.num_vertices and len(g.ball(-1)) == len(g.sphere(99)) == 0


@pytest.mark.parametrize(
    "name",
    [
        (3, 3),
        (9, 0),
        (-1, 0),
        (0, -1),
        (1.5, 0),
        (2**32, 0),
        (10**30, 0),
        "22222",
        "-1",
        "3",
        "",
        (1, 2, 3),
    ],
)
def test_unknown_vertices(name):
    with pytest.raises(ValueError):
        gk.Gasket(3).index(name)


def test_bad_arguments():
    with pytest.raises(TypeError, match="2 coordinates"):
        gk.Gasket(3).index(5)
    with pytest.raises(ValueError, match="level must be at least 0"):
        gk.Gasket(-1)
    with pytest.raises(ValueError, match="sides must be from 1 to 2"):
        gk.Gasket(1, sides=3)
    with pytest.raises(ValueError, match="from 0 to 5"):
        gk.Gasket(1).address(6)
    with pytest.raises(gk.LimitError, match="at most 30"):
        gk.Gasket(31)
    for field in ("coords", "positions", "degrees", "distances", "edges", "labels"):
        with pytest.raises(gk.LimitError, match="would need about"):
            getattr(gk.Gasket(20), field)
