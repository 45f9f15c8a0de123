"""The benchmark's families: small ones against the direct method, and large ones by proof."""

import numpy as np
import pytest
from scipy.sparse import diags_array
from scipy.sparse.linalg import splu

import gasketry as gk
from draws import FRACTALS, FindingRecurrent, level_near
from families import FAMILIES, draw
from gasketry._solvers.compiled import CompiledSolver

OTHERS = [space for space in FRACTALS if space != "gasket"]
HIGH = ("huge", "random up", "multiple of a", "vast", "noise of both")  # slow by the definition


@pytest.fixture(autouse=True)
def without_the_queue(monkeypatch):
    monkeypatch.setattr(CompiledSolver, "handovers", {"queue_turns": 0})


def assert_methods_agree(problem):
    fast, slow = problem("auto"), problem("direct")
    np.testing.assert_array_equal(fast.heights, slow.heights)
    if not isinstance(problem, FindingRecurrent):
        np.testing.assert_array_equal(fast.odometer, slow.odometer)


@pytest.mark.parametrize("name", FAMILIES)
def test_the_gasket_against_the_direct_method(name):
    for seed, level in enumerate((2, 4, 4, 5) if name.startswith(HIGH) else (2, 4, 5, 5, 6)):
        if name != "vast heap's class":  # the direct method's odometer would not fit
            assert_methods_agree(draw(name, level, seed))
        else:
            certify(draw(name, level, seed))


@pytest.mark.parametrize("space", OTHERS)
def test_other_fractals_against_the_direct_method(space):
    for seed, name in enumerate(FAMILIES):
        level = max(level_near(space, 40 if name.startswith(HIGH) else 300), 1)
        check = certify if name == "vast heap's class" else assert_methods_agree
        check(draw(name, level, seed, space))


def is_in_the_class_of_zero(pile, chips):
    """Whether whole topplings take `chips` away. SciPy proposes them, and integers check."""
    adjacency, is_free = pile.graph.to_scipy(), ~pile._board.mask
    laplacian = (diags_array(pile._board.degrees, dtype=float) - adjacency)[is_free][:, is_free]
    solve, entries = splu(laplacian.tocsc()).solve, laplacian.tocoo()
    left = chips[is_free].astype(object)
    for _ in range(5):
        topplings = np.array([int(x) for x in np.rint(solve(left.astype(float)))], object)
        np.subtract.at(left, entries.row, entries.data.astype(int) * topplings[entries.col])
    return not left.any()


def certify(problem):
    result = problem("auto")
    if isinstance(problem, FindingRecurrent):
        assert result.is_recurrent()
        assert is_in_the_class_of_zero(result, problem.start.heights - result.heights)
    else:
        result.verify()  # replays the odometer from the start, and burns


def test_the_check_of_the_class_can_fail():
    identity = gk.SandpileGroup(gk.Gasket(4)).identity()
    assert is_in_the_class_of_zero(identity, identity.heights)
    assert not is_in_the_class_of_zero(identity, identity.heights + (np.arange(123) == 7))


@pytest.mark.parametrize("name", FAMILIES)
def test_a_large_result_is_certified(name):
    certify(draw(name, 9, 7))


@pytest.mark.slow
@pytest.mark.parametrize("space", OTHERS)
def test_large_results_on_other_fractals_are_certified(space):
    level = level_near(space, 4000)
    for seed, name in enumerate(FAMILIES):
        certify(draw(name, level, seed, space))
