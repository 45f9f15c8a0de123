"""The titles of pictures, in plain words: "Identity of the 900 × 900 grid"."""

from gasketry._geometry.board import Board
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.nested import Nested
from gasketry._geometry.spaces import Space

_LATTICES = {
    "square": "square lattice",
    "triangular": "triangular lattice",
    "hexagonal": "hexagonal lattice",
    "cubic": "cubic lattice",
    "line": "line",
}
_FRACTALS = {
    "gasket": "Sierpinski gasket",
    "double-gasket": "double Sierpinski gasket",
    "carpet": "Sierpinski carpet",
    "tetrahedron": "Sierpinski tetrahedron",
    "vicsek": "Vicsek tree",
    "vicsek-blocks": "Vicsek fractal of blocks",
    "hanoi": "Hanoi graph",
    **{f"sg{side}": f"gasket SG({side})" for side in range(3, 11)},
    **{f"simplex{dimension}": f"Sierpinski {dimension}-simplex" for dimension in range(4, 8)},
}
_NAMED_SINKS = {
    "o": "with the sink at the origin",
    "oxy": "with sinks at all corners",
    "normal": "with a sink beyond its corners",
}


def _family(graph: Geometry) -> str:
    """The name that the `space` argument has for this kind of graph, or else its family."""
    family = str(graph.describe()["family"])
    if not isinstance(graph, Nested):
        return family
    if family == "gasket":
        return "gasket" if graph.sides == 1 else "double-gasket"
    return graph.rule.name


def _infinite_name(graph: Geometry) -> str:
    """Of the space that this graph is a piece of, with no article."""
    family = _family(graph)
    if isinstance(graph, Nested) and family == "fractal":
        return f"fractal with {len(graph.rule.cells)} cells"
    return (_LATTICES | _FRACTALS).get(family, family)


def graph_name(graph: Geometry) -> str:
    """A finite graph, as it would stand in a sentence: "the level-5 Sierpinski gasket"."""
    family = _family(graph)
    if family in _LATTICES:
        return f"the {_LATTICES[family]} of radius {graph.level:,}"
    if graph.level is not None:
        return f"the level-{graph.level} {_infinite_name(graph)}"
    vertices = f"{graph.size:,} {'vertex' if graph.size == 1 else 'vertices'}"
    if family == "labelled":
        return f"a {'directed graph' if graph.directed else 'graph'} with {vertices}"
    parts = graph.describe()
    if family == "path":
        return f"the {'ring' if parts.get('periodic') else 'path'} of {vertices}"
    sides = [str(parts[name]) for name in ("rows", "columns", "layers") if parts.get(name)]
    return f"the {' × '.join(sides)} {'torus' if parts.get('periodic') else 'grid'}"


def graph_title(graph: Geometry, subject: str | None = None) -> str:
    """For the bare graph, or for a `subject` on it, such as "Values" or "Spanning tree"."""
    name = graph_name(graph)
    return name[0].upper() + name[1:] if subject is None else f"{subject} on {name}"


def pile_title(board: Board, is_identity: bool = False) -> str:
    """Sinks are mentioned if they have a name and are not the graph's usual ones."""
    title = f"{'Identity of' if is_identity else 'Sandpile on'} {graph_name(board.geometry)}"
    if board.name in _NAMED_SINKS and board.name != board.geometry.default_sinks:
        return f"{title}, {_NAMED_SINKS[board.name]}" if board.geometry.level is not None else title
    return title


def experiment_subject(model: str, space: str | None) -> str:
    """`space` is its name, as the parameters of an experiment have it. None is a finite graph."""
    if space is None or space == "fractal":
        return f"{model} on a {'finite graph' if space is None else 'nested fractal'}"
    return f"{model} on the {(_LATTICES | _FRACTALS).get(space, space)}"


def growth_subject(model: str, space: Space, piece: Geometry) -> str:
    """A growth's title without its mass: "IDLA on the square lattice"."""
    place = graph_name(piece) if space.is_finite else f"the {_infinite_name(piece)}"
    return f"{model} on {place}"


def growth_title(
    model: str, space: Space, piece: Geometry, mass: float, background: int = 0
) -> str:
    amount = f"{mass:,.12g}" if isinstance(mass, float) else f"{mass:,}"
    title = f"{growth_subject(model, space, piece)}, mass {amount}"
    return title + f", background {background}".replace("-", "−") if background else title
