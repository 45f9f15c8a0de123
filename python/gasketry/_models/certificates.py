"""The least action conditions of the three deterministic models.

An odometer that leads to a stable state is at least the true one. It is the true one if, besides,
no part of it could be taken back.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core import certify
from gasketry._core.types import Adjacency, Counts, Mask, Reals
from gasketry._geometry.geometry import distances_from
from gasketry._models.growth import Start
from gasketry._solvers import solver_for


def _refuse(start: Start, wrong: Mask, fault: str) -> None:
    if wrong.any():
        raise ValueError(
            f"verification failed: vertex {start.geometry.name(int(wrong.argmax()))} {fault}"
        )


def _check_signs(
    start: Start, heights: NDArray[Any], odometer: NDArray[Any], least: float = 0
) -> None:
    _refuse(start, ~(odometer >= 0), "has a negative odometer")
    _refuse(start, ~(heights >= least), "has a negative height")
    _refuse(start, start.board.mask & (odometer > 0), "fired at the rim of the piece")


def verify_sandpile(start: Start, heights: Counts, odometer: Counts, background: int) -> None:
    _check_signs(start, heights, odometer, min(background, 0))
    adjacency = start.geometry.adjacency
    replayed = start.heights(background)
    certify.replay_topplings(adjacency, odometer, replayed)
    _refuse(start, replayed != heights, "does not hold what the odometer leaves there")
    degrees = np.diff(adjacency.offsets)
    degrees[start.rim.vertices] = start.rim.degrees
    _refuse(start, (heights >= degrees) & (heights > 0), "is unstable")
    if start.geometry.directed:  # the burning test is wrong there, so follow the definition
        _refuse(
            start,
            solver_for(start.board).stabilize(start.heights(background)) != odometer,
            "toppled too often",
        )
        return
    unburnt = odometer > 0
    certify.burn(adjacency, heights, unburnt)
    _refuse(start, unburnt, "toppled too often: it is in a set that could be untoppled")


def verify_rotor(start: Start, stacks: Adjacency, heights: Counts, odometer: Counts) -> None:
    _check_signs(start, heights, odometer)
    replayed = start.heights()
    certify.replay_rotors(stacks, odometer, replayed)
    _refuse(start, replayed != heights, "does not hold what the odometer leaves there")
    _refuse(start, heights > 1, "holds more than one chip")
    _refuse(start, (odometer > 0) & (heights == 0), "fired too often: it sent its last chip")
    if (vertex := certify.find_rotor_cycle(stacks, odometer)) >= 0:
        on_cycle = np.arange(len(heights)) == vertex
        _refuse(start, on_cycle, "fired too often: its last exit lies on a cycle")


def verify_divisible(start: Start, heights: Reals, odometer: Reals, tolerance: float) -> None:
    _check_signs(start, heights, odometer, -np.inf if (start.sources.amounts < 0).any() else 0)
    _refuse(start, ~np.isfinite(odometer), "has an infinite odometer")
    adjacency = start.geometry.adjacency
    replayed = start.heights()
    certify.replay_mass(adjacency, odometer, replayed)
    rounding = 1e-12 * odometer  # the replay is a small difference of large numbers
    wrong = ~(np.abs(replayed - heights) <= 4 * tolerance + rounding)
    _refuse(start, wrong, "does not hold what the odometer leaves there")
    _refuse(start, heights > 1 + 2 * tolerance, "holds more than 1")
    _refuse(start, (odometer > 0) & (heights < 1 - tolerance), "sent too much: it holds under 1")
    _refuse(
        start,
        distances_from(adjacency, odometer == 0) < 0,
        "sent too much: so did all that it is connected to",
    )
