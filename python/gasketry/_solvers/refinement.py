"""Iterative refinement: an accurate solution of Poisson's equation from a rough solver.

The residual of a solution is the load less the solution's Laplacian. Solving for the residual gives
the solution's error, roughly, and adding that gains as many digits again as the rough solver has.
The answer is accepted on the evidence of its residual, whatever the rough solver claims.
"""

from collections.abc import Callable

import numpy as np

from gasketry._core import certify
from gasketry._core.errors import LimitError
from gasketry._core.types import Reals
from gasketry._geometry.board import Board
from gasketry._util.progress import stage

# Rounding the true solution leaves a residual of up to 2·eps for each edge, relative to the
# solution's largest size. Twice that is allowed.
_RESIDUAL_AN_EDGE = 4 * float(np.finfo(np.float64).eps)
# On a long, thin graph a small residual can hide a large error, so the last correction must be
# small as well. The error that it leaves is smaller by the rough solver's precision.
_LAST_CORRECTION = 1e-9
_MOST_ROUNDS = 10  # two are usual


def _largest(values: Reals) -> float:
    return float(np.maximum(values.max(), -values.min()))


def _residual(board: Board, load: Reals, potential: Reals) -> Reals:
    residual = board.extended(load)
    certify.subtract_laplacian(board.network[0], board.extended(potential), residual)
    residual[board.sinks] = 0
    return residual[: board.size]


def _refine(board: Board, load: Reals, solve_roughly: Callable[[Reals], None]) -> Reals:
    potential, residual = np.zeros(board.size), load.copy()
    for done in range(_MOST_ROUNDS):
        before = _largest(residual)
        if before == 0:
            return potential
        correction = np.divide(residual, before, out=residual)
        with stage(1 - 0.5**done, 1 - 0.5 ** (done + 1)):
            solve_roughly(correction)
        if not np.isfinite(_largest(correction)):
            break
        correction *= before
        correction[board.sinks] = 0
        potential += correction
        residual, size = _residual(board, load, potential), _largest(potential)
        if (np.abs(residual) <= _RESIDUAL_AN_EDGE * size * board.degrees).all():
            if _largest(correction) <= _LAST_CORRECTION * size:
                return potential
        elif _largest(residual) >= before and done > 0:
            break
    raise LimitError(f"Poisson's equation on {board} could not be solved to full precision")


def solve_accurately(board: Board, load: Reals, solve_roughly: Callable[[Reals], None]) -> None:
    """Replace `load` by its potential, as `solve_roughly` does. A LimitError leaves it as is."""
    scaled = np.where(board.mask, 0.0, load)
    exponent = int(np.frexp(_largest(scaled))[1])  # scaling by a power of 2 rounds nothing
    potential = _refine(board, np.ldexp(scaled, -exponent, out=scaled), solve_roughly)
    with np.errstate(over="ignore"):
        np.ldexp(potential, exponent, out=load)
