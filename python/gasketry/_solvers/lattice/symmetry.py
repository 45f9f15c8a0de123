"""Finding the symmetries of a problem on a plate.

A symmetry is a motion of the lattice that keeps the plate's centre in place, so a matrix gives it.
"""

import itertools
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gasketry._core import lattice
from gasketry._core.types import Counts, Indices
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.rules import Table
from gasketry._solvers.lattice.plate import OPEN, Plate

Matrices: TypeAlias = Counts  # of shape (count, 3, 3), without the identity

NO_SYMMETRY: Matrices = np.empty((0, 3, 3), np.int64)
SMALLEST_FOLDED = 2000  # vertices; on fewer, the search costs more than folding saves


@cache
def _lattice_matrices(steps: Table) -> Matrices:
    """All that permute these steps: 7 on Z², 11 on the triangular lattice and 47 on Z³."""
    dimension, found = len(steps[0]), []
    for images in itertools.product(steps, repeat=dimension):  # of the unit vectors
        moved = np.array(steps) @ images
        if set(map(tuple, moved.tolist())) == set(steps) and not np.array_equal(moved, steps):
            matrix = np.identity(3, np.int64)
            matrix[-dimension:, -dimension:] = np.transpose(images)
            found.append(matrix)
    return np.array(found)


def _shifts(plate: Plate, matrices: Matrices) -> NDArray[Any]:
    """What each motion adds after its matrix, so as to keep the centre."""
    centre = (np.array(plate.sites.shape) - 1) / 2 if plate.origin is None else plate.origin
    shifts: NDArray[Any] = centre - matrices @ centre
    return shifts


def as_motions(plate: Plate, matrices: Matrices) -> Indices:
    """One row for each, laid out as the core's csg_motion."""
    rows = np.hstack([matrices.reshape(-1, 9), _shifts(plate, matrices)])
    return np.ascontiguousarray(rows, np.int32)


def _candidates(plate: Plate) -> Matrices:
    """The motions of the lattice that exchange no sides of different lengths."""
    matrices, shape = _lattice_matrices(plate.steps), np.array(plate.sites.shape)
    if plate.is_triangular:  # its table is a square
        return matrices
    fitting: Matrices = matrices[(np.abs(matrices) @ shape == shape).all(axis=1)]
    return fitting


def _keeping(
    plate: Plate, sheet: LatticeGraph, values: Counts, v: int, matrices: Matrices
) -> Matrices:
    """Those of `matrices` that take the vertex v to one of its own kind and value."""
    shape, place = plate.sites.shape, sheet.places[v]
    points = matrices @ np.unravel_index(place, shape) + _shifts(plate, matrices).astype(np.int64)
    images = np.ravel_multi_index(tuple(points.T), shape, "wrap")
    is_kept = plate.sites.ravel()[images] == plate.sites.flat[place]
    if plate.sites.flat[place] == OPEN:
        is_kept &= values[sheet.table.ravel()[images]] == values[v]
    kept: Matrices = matrices[is_kept]
    return kept


def _generated(generators: list[Counts]) -> dict[bytes, Counts]:
    """All products of these matrices, by their bytes. The identity is the first."""
    members = [np.identity(3, np.int64)]
    group = {members[0].tobytes(): members[0]}
    for member in members:  # which grows meanwhile
        for product in (member @ generator for generator in generators):
            if group.setdefault(product.tobytes(), product) is product:
                members.append(product)
    return group


def find_symmetries(plate: Plate, sheet: LatticeGraph, values: NDArray[Any]) -> Matrices:
    """The motions that keep the plate of `sheet`, and these per-vertex values of 8 bytes each.

    A few telling vertices rule out most motions. Each other one takes a pass over the table, unless
    it is a product of those that have passed.
    """
    if sheet.size < SMALLEST_FOLDED:
        return NO_SYMMETRY
    bits, candidates = values.view(np.int64), _candidates(plate)
    for v in (values.argmax(), values.argmin()):
        candidates = _keeping(plate, sheet, bits, int(v), candidates)
    generators: list[Counts] = []
    group = _generated(generators)
    for matrix, motion in zip(candidates, as_motions(plate, candidates), strict=True):
        if matrix.tobytes() not in group and lattice.is_symmetry(plate, motion, sheet.table, bits):
            generators.append(matrix)
            group = _generated(generators)
    return np.array(list(group.values()))[1:]
