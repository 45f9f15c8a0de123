import math
from fractions import Fraction

import numpy as np
import pytest

import gasketry as gk
from support import DETERMINISTIC, METHODS, RANDOM, SPACES, assert_same

ALL = DETERMINISTIC + RANDOM


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("space", [*SPACES, gk.Gasket(1)])
@pytest.mark.parametrize("grow", [*DETERMINISTIC, gk.grow_idla, gk.grow_manna])
def test_mass_0_and_1(grow, space, method):
    empty, single = (grow(mass, space=space, method=method) for mass in (0, 1))
    assert (empty.mass, empty.inradius, empty.outradius, empty.heights.any()) == (0, -1, -1, False)
    assert single.heights[0] == single.heights.sum() == 1
    assert single.inradius == single.outradius == (-1 if grow is gk.grow_divisible else 0)


@pytest.mark.parametrize("grow", ALL)
def test_bad_masses(grow):
    debts = () if grow is gk.grow_divisible else (-1, {(0, 0): -1}, [1, -1, 1])
    for mass in (*debts, math.nan, math.inf, {(0, 0): math.nan}, {(3, 3): 1}, {"7": 1}):
        with pytest.raises(ValueError, match="must be|not a vertex|address word"):
            grow(mass)
    for mass in ("10", None, True, 1j, ["1", "2", "3"], {(0, 0): "1"}, {(0, 0): [1]}, {5: 1}):
        with pytest.raises(TypeError):
            grow(mass)
    for mass in (10**19, 10**5000, 1e300, {(0, 0): 2**61, (1, 0): 2**61}, {(2**25, 0): 1}):
        with pytest.raises(gk.LimitError):
            grow(mass)
    if grow is not gk.grow_divisible:
        for mass in (2.5, {(0, 0): 2.5}):
            with pytest.raises(ValueError, match="whole"):
                grow(mass)


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("grow", [*DETERMINISTIC, gk.grow_idla, gk.grow_manna])
def test_an_oversized_mass_gets_an_estimate(grow, space):
    for mass in (10**12, 2**61):
        with pytest.raises(gk.LimitError, match="need.* about .*(GB|bytes)"):
            grow(mass, space=space)


@pytest.mark.parametrize("grow", ALL)
def test_bad_options(grow):
    with pytest.raises(ValueError, match="method must be one of 'auto', 'direct', not 'fast'"):
        grow(5, method="fast")
    with pytest.raises(ValueError, match="space must be one of"):
        grow(5, space="cube")
    with pytest.raises(TypeError, match="space must be"):
        grow(5, space=3)
    with pytest.raises(TypeError, match="progress must be"):
        grow(5, progress="yes")
    with pytest.raises(ValueError, match=r"shape \(6,\), not \(2,\)"):
        grow([1, 2], space=gk.Gasket(1))


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_forms_of_one_mass(grow):
    expected = grow(30)
    for mass in (30.0, np.uint8(30), np.array(30), Fraction(30), {"0": 10, "00": 5, (0, 0): 15.0}):
        assert_same(grow(mass), expected)
    assert_same(grow({(0, 0): 30, (64, 0): 0}), expected)


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_forms_of_an_array(grow):
    graph, values = gk.Gasket(2), [5, 0, 3] + [0] * 12
    expected = grow(values, space=graph)
    read_only = np.array(values)
    read_only.flags.writeable = False
    forms = [np.array(values, kind) for kind in ("u1", ">i4", "u8", "f2", "f8", object)]
    for mass in (*forms, tuple(values), read_only, np.repeat(values, 2)[::2]):
        assert_same(grow(mass, space=graph), expected)
        assert list(mass) == values


@pytest.mark.parametrize("grow", ALL)
def test_progress(grow, capsys):
    seen = []
    grow(100, progress=seen.append)
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 1)
    assert capsys.readouterr() == ("", "")
    grow(100, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "100%" in err


def test_radii_on_a_graph_in_pieces():
    graph = gk.Graph.from_edges([(0, 1), (1, 2), (3, 4)])
    near, far = (gk.grow_rotor(mass, space=graph) for mass in (3, {0: 1, 3: 1}))
    assert (near.inradius, near.outradius, far.inradius, far.outradius) == (2, 2, 0, -1)
