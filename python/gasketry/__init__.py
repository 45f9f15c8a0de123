"""Fast, exact sandpiles and Laplacian growth on the Sierpinski gasket.

>>> import gasketry as gk
>>> pile = gk.grow_sandpile(4 * 3**10 - 2)
>>> pile.graph, pile.outradius
(Gasket(10), 1024)
"""

from pathlib import Path as _Path

from gasketry import _legacy as _legacy
from gasketry import cython_api, exact, experiments, graphs
from gasketry._core.errors import EndlessError, LimitError
from gasketry._ensembles.runner import ensemble
from gasketry._files.readers import read_sources
from gasketry._graph import Gasket, Graph
from gasketry._loading import load
from gasketry._models.divisible import grow_divisible
from gasketry._models.growth import Growth
from gasketry._models.idla import grow_idla
from gasketry._models.rotor import grow_rotor
from gasketry._models.sandpile import grow_sandpile
from gasketry._models.stochastic import grow_activated, grow_manna, grow_oil_water
from gasketry._piles.chain import SandpileChain
from gasketry._piles.group import SandpileGroup
from gasketry._piles.pile import Sandpile
from gasketry._piles.random_chains import ActivatedChain, MannaChain
from gasketry._piles.solver import Solver
from gasketry._reading import read_graph
from gasketry._space import Fractal

__version__ = "0.1.0"

__all__ = [
    "ActivatedChain",
    "EndlessError",
    "Fractal",
    "Gasket",
    "Graph",
    "Growth",
    "LimitError",
    "MannaChain",
    "Sandpile",
    "SandpileChain",
    "SandpileGroup",
    "Solver",
    "cython_api",
    "ensemble",
    "exact",
    "experiments",
    "get_include",
    "graphs",
    "grow_activated",
    "grow_divisible",
    "grow_idla",
    "grow_manna",
    "grow_oil_water",
    "grow_rotor",
    "grow_sandpile",
    "load",
    "read_graph",
    "read_sources",
]


def get_include() -> str:
    """The folder of the C headers, for a compiler's include path."""
    return str(_Path(__file__).parent / "_csg" / "include")
