import math
from fractions import Fraction as F
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from gasketry import exact
from support import TABLE

huge = st.integers(0, 10**100)


def test_the_papers_table():
    assert len(TABLE) == 112
    for row in TABLE:
        m = row["m"]
        assert exact.radius(m) == row["radius"]
        assert exact.radius(m) - exact.radius(m - 1) == row["radius_jump"]
        if m >= 12:
            assert exact.tail(m) == (row["n"], row["m_prime"])
    jumps = [(row["m"], row["radius_jump"]) for row in TABLE if row["radius_jump"]]
    assert exact.radial_jumps(TABLE[-1]["m"]) == jumps


def test_radius_and_tail_against_the_oracle():
    graph = oracle.gasket(5)
    heights, radius = {}, 0
    for m in range(1, 330):
        heights, _ = oracle.topple(graph, heights | {(0, 0): heights.get((0, 0), 0) + 1})
        heights = dict(heights)
        radius = max(radius, *(i + j for (i, j), height in heights.items() if height))
        assert exact.radius(m) == radius
    for m in range(12, 200):
        n, reaching = exact.tail(m)
        corners = [(0, 2**n), (2**n, 0)]
        assert oracle.topple(oracle.gasket(n), {(0, 0): m}, corners)[0][corners[0]] == reaching


@given(huge)
def test_tripling_the_mass_about_doubles_the_radius(m):
    assert abs(exact.radius(3 * m) - 2 * exact.radius(m)) <= 1


def test_jumps_add_up_to_the_radius():
    assert sum(jump for _, jump in exact.radial_jumps(10**100)) == exact.radius(10**100)
    assert exact.radial_jumps(1) == []


CYCLE = [  # Theorem thm:radialcycle: a from, a below, b from, levels down
    (4, F(40, 9), F(40, 9), 2),
    (F(40, 9), F(14, 3), F(16, 3), 2),
    (F(14, 3), F(16, 3), 6, 2),
    (F(16, 3), 6, F(26, 3), 2),
    (6, F(58, 9), F(40, 9), 1),
    (F(58, 9), F(22, 3), F(14, 3), 1),
    (F(22, 3), 8, F(16, 3), 1),
    (8, F(26, 3), F(22, 3), 1),
    (F(26, 3), F(28, 3), 8, 1),
    (F(28, 3), 10, F(26, 3), 1),
    (10, 12, 10, 1),
]


@pytest.mark.parametrize("n", [5, 6, 40])
@pytest.mark.parametrize("low, high, b, down", CYCLE)
def test_radial_cycle(n, low, high, b, down):
    expected = 2**n + exact.radius(int(b * 3 ** (n - down)))
    assert exact.radius(int(low * 3**n)) == exact.radius(int(high * 3**n) - 1) == expected


@given(st.floats(1e-6, 1e6))
def test_scaling_function_is_log_periodic_and_bounded(x):
    value = exact.scaling_function(x)
    assert (2 / 9) ** math.log(2, 3) <= value <= 3 / 4
    assert exact.scaling_function(3**50 * F(x)) == pytest.approx(value, rel=1e-14)
    m = int(F(x) * 3**60)
    assert exact.radius(m) / m ** math.log(2, 3) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("x", [F(10, 9), 1.2, 1.3333])
def test_scaling_function_where_it_is_known(x):
    assert exact.scaling_function(x) == pytest.approx(0.5 * float(x) ** -math.log(2, 3))


def test_balls_against_the_oracle():
    graph = oracle.gasket(6)
    distance = oracle.distances(graph, (0, 0))
    for r in range(64):
        ball = {v for v in graph if distance[v] <= r}
        boundary = [v for v in ball if not ball.issuperset(graph[v])]
        assert exact.ball_size(r) == len(ball)
        assert exact.ball_mass(r) == len(ball) - F(len(boundary), 2)


@given(st.one_of(huge, st.floats(0.5, 1e4)).filter(bool))
def test_ball_radius_inverts_ball_mass(m):
    r = exact.ball_radius(m)
    assert exact.ball_mass(r) <= m < exact.ball_mass(r + 1)


def test_ball_masses_rise():
    assert all(a < b for a, b in pairwise(map(exact.ball_mass, range(2000))))
    assert exact.ball_radius(0) == -1


@pytest.mark.parametrize("name", exact.__all__)
def test_bad_arguments(name):
    function = getattr(exact, name)
    for value in (-1, math.nan, math.inf, -(10**5000)):
        with pytest.raises(ValueError, match="must be"):
            function(value)
    for value in ("12", None, True):
        with pytest.raises(TypeError, match="must be a number"):
            function(value)


def test_tail_starts_at_12():
    with pytest.raises(ValueError, match="at least 12, not 11"):
        exact.tail(11)
