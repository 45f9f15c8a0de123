"""Finite pieces of the other fractals in the paper, and of the square lattice.

Each name also works as ``space=``, for the infinite graph. Vertices are named by their integer
coordinates, the origin is at 0, and the indices of a level are the first indices of the next.
"""

from gasketry._geometry.spaces import piece_of as _piece_of
from gasketry._graph import Graph as _Graph
from gasketry._graph import graph_of as _graph_of

__all__ = ["carpet", "hanoi", "sg3", "square", "tetrahedron", "vicsek"]


def vicsek(level: int) -> _Graph:
    """The Vicsek tree: a cross of five vertices, then crosses of five copies joined at the tips.

    The origin is the centre. There are 4·5^level + 1 vertices.

    >>> vicsek(2).num_vertices
    101
    """
    return _graph_of(_piece_of("vicsek", level))


def sg3(level: int) -> _Graph:
    """SG(3): a triangle, then six copies in a triangle three times as wide.

    The origin is a corner. There are (7·6^level + 8)/5 vertices, in the gasket's coordinates.
    """
    return _graph_of(_piece_of("sg3", level))


def tetrahedron(level: int) -> _Graph:
    """The Sierpinski tetrahedron: a tetrahedron, then four copies joined at their corners.

    The origin is a corner. There are 2·4^level + 2 vertices, each with three coordinates.
    """
    return _graph_of(_piece_of("tetrahedron", level))


def carpet(level: int) -> _Graph:
    """The Sierpinski carpet: its 8^level squares, joined where they share a side.

    The origin is a corner square.
    """
    return _graph_of(_piece_of("carpet", level))


def hanoi(level: int) -> _Graph:
    """The Hanoi graph: the 3^level unit triangles of the gasket, joined where they touch.

    The origin is a corner triangle. A triangle is named by its lower-left corner.
    """
    return _graph_of(_piece_of("hanoi", level))


def square(radius: int) -> _Graph:
    """The points of the square lattice with both coordinates from −radius to radius."""
    return _graph_of(_piece_of("square", radius))
