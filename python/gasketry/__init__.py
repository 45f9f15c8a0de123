"""Fast, exact sandpiles and Laplacian growth on the Sierpinski gasket.

>>> import gasketry as gk
>>> pile = gk.grow_sandpile(4 * 3**10 - 2)
>>> pile.graph, pile.outradius
(Gasket(10), 1024)
"""

from gasketry import exact, graphs
from gasketry._core.errors import LimitError
from gasketry._geometry.gasket import Gasket
from gasketry._geometry.graph import Graph
from gasketry._models.divisible import grow_divisible
from gasketry._models.growth import Growth
from gasketry._models.idla import grow_idla
from gasketry._models.rotor import grow_rotor
from gasketry._models.sandpile import grow_sandpile
from gasketry._models.stochastic import grow_manna, grow_oil_water
from gasketry._piles.group import SandpileGroup
from gasketry._piles.pile import Sandpile

__version__ = "0.1.0"
