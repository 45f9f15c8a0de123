"""SciPy's sparse factorization, SuperLU, made to end in an answer or a LimitError.

SuperLU reserves several times the memory that it needs. Under a limit on the address space, such as
`ulimit -v`, it halves that request until it fits, and so may leave nothing for anything else.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import blas
from scipy.sparse import linalg

from gasketry._core.errors import LimitError
from gasketry._core.types import Mask, Reals
from gasketry._util.interruptible import Owner
from gasketry._util.limits import require_memory

Solve: TypeAlias = Callable[[Reals], Reals]

_MOST_UNKNOWNS = 10_000_000  # SuperLU counts its work space in 32 bits
_BLAS_BUFFER = 130 << 20  # bytes; OpenBLAS takes 32 or 128 MiB, as it was built
# Bytes that are kept from SuperLU, for the vectors of the solves.
_SPARE, _SPARE_A_VERTEX = 16 << 20, 160


def require_factors(unknowns: float) -> None:
    """Refuse a factorization that cannot succeed. The estimate is that for a planar graph."""
    if unknowns > _MOST_UNKNOWNS:
        raise LimitError(
            f"this needs a factorization of about {unknowns:,.0f} unknowns, "
            f"and the limit is {_MOST_UNKNOWNS:,}"
        )
    need = 90 * unknowns * np.log2(unknowns + 2)
    require_memory(need, f"a factorization of {unknowns:,.0f} unknowns")


@contextmanager
def within_memory() -> Iterator[None]:
    """For work whose needs can only be estimated. It serves as a decorator too."""
    try:
        yield
    except MemoryError:
        raise LimitError(
            "a sparse solve on this graph needs more memory than is available"
        ) from None


def _call_superlu(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """The matrices are regular, so whatever it raises means that an allocation failed."""
    try:
        return function(*arguments, **options)
    except (RuntimeError, SystemError) as error:
        raise MemoryError(str(error)) from None


@cache
def _give_blas_its_buffer() -> None:
    """OpenBLAS allocates one when it is first called, and tries for ever if that fails."""
    np.empty(_BLAS_BUFFER, np.uint8)  # this raises MemoryError instead
    blas.dtrsv(np.eye(1), np.ones(1))


@within_memory()
def factor(matrix: Any, domain: Mask) -> Solve:
    """A function that solves matrix·w = load on `domain`, with w = 0 elsewhere."""
    inside = np.flatnonzero(domain)
    if len(inside) == 0:
        return np.zeros_like
    require_factors(len(inside))
    _give_blas_its_buffer()
    block = sparse.csc_array(matrix[inside][:, inside])
    options = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
    spare = np.empty(_SPARE + _SPARE_A_VERTEX * len(domain), np.uint8)  # only reserved
    try:
        factors = Owner(lambda: _call_superlu(linalg.splu, block, "MMD_AT_PLUS_A", **options))
    finally:
        del spare  # or an error's traceback would keep it

    @within_memory()
    def solve(load: Reals) -> Reals:
        potential = np.zeros(len(load))
        potential[inside] = factors.use(lambda lu: _call_superlu(lu.solve, load[inside]))
        return potential

    return solve
