"""How each kind of graph is solved. `Solver` is the protocol, and `solver_for` chooses one."""

from gasketry._geometry.board import Board
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._solvers.direct import Solver
from gasketry._solvers.gasket import GasketSolver
from gasketry._solvers.general import GeneralSolver

__all__ = ["Solver", "solver_for", "solver_type"]

_FASTEST: dict[type[Geometry], type[Solver]] = {GasketGeometry: GasketSolver}


def solver_type(geometry: Geometry, method: str = "auto") -> type[Solver]:
    return Solver if method == "direct" else _FASTEST.get(type(geometry), GeneralSolver)


def solver_for(board: Board, method: str = "auto") -> Solver:
    return solver_type(board.geometry, method)(board)
