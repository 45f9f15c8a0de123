"""The families of the worst-case benchmark, against the direct method."""

import numpy as np
import pytest

import gasketry as gk
from families import FAMILIES, draw
from gasketry._core import certify


@pytest.mark.parametrize("name", FAMILIES)
def test_against_the_direct_method(name):
    for seed, level in enumerate((2, 4, 5, 5, 6)):
        if level < 6 or not name.startswith(("huge", "random up", "multiple of a")):
            problem = draw(name, level, seed)
            fast, direct = problem("auto"), problem("direct")
            np.testing.assert_array_equal(fast.heights, direct.heights)
            if hasattr(fast, "odometer"):
                np.testing.assert_array_equal(fast.odometer, direct.odometer)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_large_result_is_certified(name):
    result = draw(name, 9, 7)("auto")
    if isinstance(result, gk.Growth):
        result.verify()
        return
    adjacency, sink = result._board.network
    unburnt = result._board.extended(result.odometer) > 0 if hasattr(result, "odometer") else ~sink
    certify.burn(adjacency, result._board.extended(result.heights), unburnt)
    assert result.is_stable() and not unburnt.any()
