"""How each kind of graph is solved. `Solver` is the protocol, and `solver_for` chooses one."""

from gasketry._geometry.board import Board
from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.lattices import LatticeGraph
from gasketry._solvers.direct import Solver
from gasketry._solvers.directed import DirectedSolver
from gasketry._solvers.fractal import FractalSolver
from gasketry._solvers.gasket import GasketSolver
from gasketry._solvers.general import GeneralSolver
from gasketry._solvers.lattice import LatticeSolver

__all__ = ["Solver", "solver_for", "solver_type"]

_FASTEST: dict[type[Geometry], type[Solver]] = {
    GasketGeometry: GasketSolver,
    FractalPiece: FractalSolver,
    LatticeGraph: LatticeSolver,
    Geometry: GeneralSolver,
}


def solver_type(geometry: Geometry, method: str = "auto") -> type[Solver]:
    if geometry.directed:
        return DirectedSolver
    kinds = (kind for kind in type(geometry).__mro__ if kind in _FASTEST)
    fastest = _FASTEST[next(kinds)]
    return Solver if method == "direct" else fastest if fastest.serves(geometry) else GeneralSolver


def solver_for(board: Board, method: str = "auto") -> Solver:
    return solver_type(board.geometry, method)(board)
