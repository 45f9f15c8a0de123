"""Pictures of the graphs themselves. Each docstring is a caption."""

import gasketry as gk
from gasketry._plots.colours import BLUE, SKY
from gasketry._reproduce.item import Item, Sizes, draw, from_rows, panels, share_legend

_ORIGIN = ("origin", "white", "*")


def _sizes(graphs: list[gk.Graph]) -> dict[str, list[object]]:
    rows = [(repr(graph), graph.num_vertices, len(graph.edges)) for graph in graphs]
    return from_rows("graph vertices edges", rows)


def _gallery(graphs: dict[str, gk.Graph]) -> Item:
    figure, axes = panels(1, len(graphs), 3.2, 3.5)
    for (title, graph), ax in zip(graphs.items(), axes, strict=True):
        draw(graph, ax, title)
    share_legend(figure, ("vertex", BLUE), _ORIGIN, heights=0)
    return Item(figure, _sizes(list(graphs.values())))


def double_gasket(sizes: Sizes) -> Item:
    """Part of the double-sided gasket. Its dark half is the one-sided gasket, on which all else
    takes place. Particles start at the origin, where the halves meet."""
    graph = gk.Gasket(4, sides=2)
    figure, (ax,) = panels(1, 1, 9, 4.6)
    draw(graph, ax, "", values=graph.coords[:, 0] >= 0, cmap=[SKY, BLUE])
    ax.annotate("$o$", (0, 0), (0, -1.1), ha="center", fontsize=14, annotation_clip=False)
    share_legend(figure, ("one-sided gasket", BLUE), ("its mirror image", SKY), heights=0)
    return Item(figure, _sizes([graph]))


def levels(sizes: Sizes) -> Item:
    """The graphs G_0, G_1, G_2 and G_5. Each level is three copies of the one before."""
    return _gallery({f"$G_{n}$": gk.Gasket(n) for n in (0, 1, 2, 5)})


def hanoi_graphs(sizes: Sizes) -> Item:
    """The Hanoi graphs, whose three copies are joined by edges and share no vertex."""
    return _gallery({f"Level {n}": gk.graphs.hanoi(n) for n in (1, 2, 3, 4)})


def other_fractals(sizes: Sizes) -> Item:
    """Three more nested fractals, whose cells meet at single vertices, and the carpet, whose cells
    meet along whole sides."""
    return _gallery(
        {
            "Vicsek tree": gk.graphs.vicsek(2),
            "SG(3)": gk.graphs.sg3(2),
            "Tetrahedron": gk.graphs.tetrahedron(2),
            "Carpet": gk.graphs.carpet(3),
        }
    )
