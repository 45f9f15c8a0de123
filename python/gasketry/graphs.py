"""Finite pieces of other fractals and of the lattices.

Each but `grid` and `path` has a name for ``space=``, which is its infinite graph. Vertices are
named by integer coordinates or by addresses. The origin has index 0, and the indices of a level are
the first indices of the next.
"""

from gasketry._geometry.lattices import Box as _Box
from gasketry._geometry.lattices import Path as _Path
from gasketry._geometry.spaces import piece_of as _piece_of
from gasketry._graph import Gasket as _Gasket
from gasketry._graph import Graph as _Graph
from gasketry._graph import graph_of as _graph_of
from gasketry._util.checks import whole as _whole

__all__ = [
    "carpet",
    "cubic",
    "grid",
    "hanoi",
    "hexagasket",
    "hexagonal",
    "line",
    "path",
    "pentagasket",
    "sg",
    "sg3",
    "simplex",
    "square",
    "tetrahedron",
    "triangular",
    "vicsek",
    "vicsek_blocks",
]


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


def sg(m: int, level: int) -> _Graph:
    """SG(m), for m from 2 to 10: triangles glued m to a side, in the gasket's coordinates.

    Its spaces are "sg3" to "sg10". SG(2) is the gasket.
    """
    m = _whole(m, "m", 2, 10)
    return _Gasket(level) if m == 2 else _graph_of(_piece_of(f"sg{m}", level))


def simplex(d: int, level: int) -> _Graph:
    """The Sierpinski d-simplex, for d from 2 to 7, with d coordinates.

    Its spaces are "simplex4" to "simplex7". The lower ones are the tetrahedron and the gasket.
    """
    d = _whole(d, "d", 2, 7)
    name = {2: "gasket", 3: "tetrahedron"}.get(d, f"simplex{d}")
    return _graph_of(_piece_of(name, level))


def pentagasket(level: int) -> _Graph:
    """A cycle of five vertices, then rings of five copies. Vertices are named by addresses."""
    return _graph_of(_piece_of("pentagasket", level))


def hexagasket(level: int) -> _Graph:
    """A cycle of six vertices, then rings of six copies. Vertices are named by addresses."""
    return _graph_of(_piece_of("hexagasket", level))


def vicsek_blocks(level: int) -> _Graph:
    """The Vicsek graph: K₄, then a copy at each corner of a middle one, which is cell 4.

    Its space is "vicsek-blocks". The origin is a corner, and vertices are named by addresses.
    """
    return _graph_of(_piece_of("vicsek-blocks", level))


def grid(rows: int, columns: int, layers: int | None = None, *, periodic: bool = False) -> _Graph:
    """A rectangle of the square lattice, a box of the cubic one, or a torus.

    Its vertices are (row, column) or (row, column, layer), in row-major order.

    Parameters
    ----------
    layers
        The length of a third side, for a box in three dimensions.
    periodic
        Whether each side wraps around, which makes a torus. Every vertex then has degree 4, or 6
        in three dimensions: a side of 2 gives double edges, and a side of 1 gives two loops at
        each vertex. A torus has no border, so a sandpile's default sink is its origin, "o".

    >>> grid(2, 3).shape, grid(2, 3).index((1, 0))
    ((2, 3), 3)
    >>> grid(4, 5, 6, periodic=True).neighbors(0).tolist()
    [6, 90, 24, 30, 1, 5]
    """
    return _graph_of(_Box(rows, columns, layers, periodic))


def path(n: int, *, periodic: bool = False) -> _Graph:
    """The integers from 0 to n − 1, each joined to the next. A vertex's name is its integer.

    A sandpile's default sinks, "normal", add an edge to the outside at each end. With `periodic`
    the ends are joined into a ring, whose default sink is the vertex 0.

    >>> path(5).neighbors(2).tolist(), path(5, periodic=True).neighbors(0).tolist()
    ([3, 1], [1, 4])
    """
    return _graph_of(_Path(n, periodic))


def line(radius: int) -> _Graph:
    """The integers from −radius to radius, as a piece of the line Z.

    Per-vertex arrays are in the order 0, 1, −1, 2, −2 and so on. `Graph.to_array` sorts one by
    position.

    >>> line(2).labels
    (0, 1, -1, 2, -2)
    """
    return _graph_of(_piece_of("line", radius))


def cubic(radius: int) -> _Graph:
    """The points of the cubic lattice Z³ with all three coordinates from −radius to radius.

    >>> cubic(2).num_vertices, cubic(2).origin
    (125, (0, 0, 0))
    """
    return _graph_of(_piece_of("cubic", radius))


def triangular(radius: int) -> _Graph:
    """A ball of the triangular lattice, which has degree 6, in the gasket's coordinates."""
    return _graph_of(_piece_of("triangular", radius))


def hexagonal(radius: int) -> _Graph:
    """A ball of the hexagonal lattice, which has degree 3.

    It is the triangular lattice without the points (i, j) whose i − j is 2 modulo 3.
    """
    return _graph_of(_piece_of("hexagonal", radius))
