"""Pictures of the graphs themselves. Each docstring is a caption."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

import gasketry as gk
from gasketry._plots.colours import BLUE, NAVY, SKY
from gasketry._plots.style import TITLE_SIZE
from gasketry._reproduce.item import Item, Sizes, draw, from_rows, panels, share_legend

_ORIGIN = ("origin", "white", "*")


def _sizes(graphs: list[gk.Graph]) -> dict[str, list[object]]:
    rows = [(repr(graph), graph.num_vertices, len(graph.edges)) for graph in graphs]
    return from_rows("graph vertices edges", rows)


def _gallery(graphs: dict[str, gk.Graph]) -> Item:
    figure, axes = panels(1, len(graphs), 3.2, 3.85)
    for (title, graph), ax in zip(graphs.items(), axes, strict=True):
        if title == "Tetrahedron":
            _draw_solid(graph, ax)
            ax.set_title(title, fontsize=TITLE_SIZE)
        else:
            draw(graph, ax, title)
    share_legend(figure, ("vertex", BLUE), _ORIGIN, heights=0)
    return Item(figure, _sizes(list(graphs.values())))


def double_gasket(sizes: Sizes) -> Item:
    """Part of the double-sided gasket. Its dark half is the one-sided gasket, on which all else
    takes place. Particles start at the origin, where the halves meet."""
    graph = gk.Gasket(4, sides=2)
    figure, (ax,) = panels(1, 1, 9, 4.4)
    is_right = graph.positions[:, 0] >= 0
    edge_colours = np.where(is_right[graph.edges].all(axis=1), NAVY, SKY).tolist()
    ax.add_collection(LineCollection(list(graph.positions[graph.edges]), colors=edge_colours))
    x, y = graph.positions.T
    ax.scatter(x, y, s=12, c=np.where(is_right, NAVY, SKY).tolist(), zorder=2)
    ax.set_aspect("equal")
    ax.set_axis_off()
    ax.annotate("$o$", (0, 0), (0, -1.1), ha="center", fontsize=14, annotation_clip=False)
    share_legend(figure, ("one-sided gasket", NAVY), ("its mirror image", SKY), heights=0)
    return Item(figure, _sizes([graph]))


def levels(sizes: Sizes) -> Item:
    """The graphs G_0, G_1, G_2 and G_5. Each level is three copies of the one before."""
    return _gallery({f"$G_{n}$": gk.Gasket(n) for n in (0, 1, 2, 5)})


def hanoi_graphs(sizes: Sizes) -> Item:
    """The Hanoi graphs, whose three copies are joined by edges and share no vertex."""
    return _gallery({f"Level {n}": gk.graphs.hanoi(n) for n in (1, 2, 3, 4)})


def _draw_solid(graph: gk.Graph, ax: Axes) -> None:
    """The tetrahedron's smallest cells as solids, since a drawing of all its edges is a tangle."""
    turns = np.radians([200, 320, 80])  # of the three corners of its base, seen from above
    corners = np.array([*zip(np.cos(turns), np.sin(turns), [0] * 3, strict=True), (0, 0, 2**0.5)])
    x, away, up = (graph.coords @ (corners[1:] - corners[0])).T
    spin, tilt = np.radians(-30), np.radians(14)
    x, away = x * np.cos(spin) - away * np.sin(spin), x * np.sin(spin) + away * np.cos(spin)
    points = np.stack([x, up * np.cos(tilt) + away * np.sin(tilt)], axis=1)
    depths = away * np.cos(tilt) - up * np.sin(tilt)

    assert graph.level is not None
    cells = [graph.cell(word) for word in np.ndindex((4,) * graph.level)]
    for layer, cell in enumerate(sorted(cells, key=lambda cell: -depths[cell].mean())):
        lowest, top = np.delete(cell, up[cell].argmax()), cell[up[cell].argmax()]
        left, front, right = lowest[np.argsort(x[lowest])]
        faces = [points[[left, front, top]], points[[front, right, top]]]
        sides = PolyCollection(faces, facecolors=["#dcecf7", "#9cc5e3"], edgecolors="0.35", lw=0.7)
        sides.set_zorder(layer)
        ax.add_collection(sides)
        ax.plot(*points[cell].T, "o", color=BLUE, markersize=4, zorder=layer + 0.5)
    ax.plot(*points[0], "*", color="white", mec="black", mew=0.5, ms=8, zorder=len(cells))
    ax.set_aspect("equal")
    ax.set_axis_off()


def other_fractals(sizes: Sizes) -> Item:
    """Three more nested fractals, whose cells meet at single vertices, and the carpet, whose cells
    meet along whole sides. The tetrahedron's smallest cells are drawn solid, and hide the edges
    behind them."""
    graphs = {
        "Vicsek tree": gk.graphs.vicsek(2),
        "SG(3)": gk.graphs.sg3(2),
        "Tetrahedron": gk.graphs.tetrahedron(2),
        "Carpet": gk.graphs.carpet(3),
    }
    return _gallery(graphs)
