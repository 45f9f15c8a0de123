"""Small graphs: numbers, overlaps, arrows, parallel edges, loops, trees and walks."""

import networkx
import numpy as np
import pytest
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgb

import gasketry as gk
from gasketry._geometry import layout
from looking import legend_of, luminance, new_axes, rendered

GRAPHS = {
    "karate": networkx.karate_club_graph,
    "star": lambda: networkx.star_graph(25),
    "twins": lambda: networkx.complete_bipartite_graph(2, 12),
    "lollipop": lambda: networkx.lollipop_graph(8, 10),
}


def parts(ax, kind):
    return [part for part in ax.collections if type(part) is kind]


def discs(ax):
    """Their centres as complex numbers, their radii and their colours."""
    (part,) = parts(ax, EllipseCollection)
    rendered(ax.figure)
    centres = np.asarray(part.get_offsets()) @ [1, 1j]
    return centres, part.get_transforms()[:, 0, 0], part.get_facecolors()[:, :3]


def numbers(ax):
    """The text at each point, but for the names, which are slanted."""
    return {complex(*t.get_position()): t for t in ax.texts if t.get_fontstyle() == "normal"}


def lines(ax, k=0):
    return [line @ [1, 1j] for line in parts(ax, LineCollection)[k].get_segments()]


@pytest.mark.parametrize(("graph", "count"), [(gk.graphs.grid(3, 3), 9), (gk.Gasket(2), 13)])
def test_each_vertex_but_a_sink_holds_its_number(graph, count):
    pile = gk.SandpileGroup(graph).identity()
    ax = pile.plot(ax=new_axes())
    expected = dict(zip(graph.positions @ [1, 1j], map(str, pile.heights), strict=True))
    found = {point: text.get_text() for point, text in numbers(ax).items()}
    assert found.items() <= expected.items() and len(found) == count


@pytest.mark.parametrize("has_library", [True, False])
@pytest.mark.parametrize("name", GRAPHS)
def test_discs_are_apart_and_their_numbers_can_be_read(name, has_library, monkeypatch):
    monkeypatch.setattr(layout, "is_installed", lambda _: has_library)
    graph = gk.Graph.from_networkx(GRAPHS[name](), weight=None)
    ax = graph.plot(np.arange(graph.num_vertices), ax=new_axes())
    centres, radii, colours = discs(ax)
    gaps = np.abs(centres[:, None] - centres) - radii[:, None] - radii
    assert (gaps[np.triu_indices(len(radii), 1)] > 0).all() and radii.min() > 0.7 * radii.max()
    unit = ax.transData.get_matrix()[0, 0]
    for centre, radius, colour in zip(centres, radii, colours, strict=True):
        text = numbers(ax)[centre]
        dark, light = sorted(luminance([colour, to_rgb(text.get_color())]))
        assert (light + 0.05) / (dark + 0.05) > 4.4 and text.get_fontsize() >= 4
        assert text.get_window_extent().width < 2 * radius * unit


def test_no_disc_is_cut_by_the_frame():
    ax = gk.grow_divisible(20).plot(ax=new_axes())
    centres, radii, _ = discs(ax)
    assert (centres.real + radii).max() < ax.get_xlim()[1]
    assert (centres.imag + radii).max() < ax.get_ylim()[1]


def test_each_arc_has_an_arrow_that_ends_at_the_rim():
    arcs = [(0, 1), (0, 1), (1, 0), (1, 1), (1, 2), (2, 0)]
    graph = gk.Graph.from_edges(arcs, directed=True)
    ax = graph.plot([1, 2, 3], ax=new_axes())
    centres, radii, _ = discs(ax)

    def rim_at(point):
        (vertex,) = np.flatnonzero(np.abs(np.abs(point - centres) / radii - 1) < 0.02)
        return graph.labels[vertex]

    assert sorted((rim_at(line[0]), rim_at(line[-1])) for line in lines(ax)) == arcs
    tips = [path.vertices[0] @ [1, 1j] for path in parts(ax, PolyCollection)[0].get_paths()]
    np.testing.assert_allclose(tips, [line[-1] for line in lines(ax)])
    middles = np.array([line.mean() for line in lines(ax)])
    assert np.abs(middles[:, None] - middles)[np.triu_indices(6, 1)].min() > radii.max() / 2


def test_many_parallel_edges_get_a_count():
    ax = gk.Graph.from_edges([(0, 1)] * 1200 + [(1, 2)] * 2).plot(ax=new_axes())
    assert len(lines(ax)) == 3 and [text.get_text() for text in numbers(ax).values()] == ["×1,200"]


@pytest.mark.parametrize("side", [3, 40])
def test_a_tree_on_a_torus_has_the_edges_round_the_back(side):
    torus = gk.graphs.grid(side, side, periodic=True)
    tree = torus.spanning_tree(seed=2)
    assert np.abs(torus.coords[1:] - torus.coords[tree[1:]]).max() == side - 1
    ax = torus.plot(tree=tree, ax=new_axes())
    strokes = [path.vertices @ [1, 1j] for path in parts(ax, LineCollection)[-1].get_paths()]
    lengths = np.concatenate([np.abs(np.diff(stroke)) for stroke in strokes])
    halves = np.count_nonzero(np.isclose(lengths, 0.5))
    assert np.nanmax(lengths) <= 1 and halves > 0
    assert np.count_nonzero(lengths > 0) - halves / 2 == side**2 - 1


def test_a_tree_in_a_box_says_where_it_leaves_the_layer():
    box = gk.graphs.grid(4, 4, 3)
    tree, depths = box.spanning_tree(seed=1), box.coords[:, 2]
    ax = box.plot(tree=tree, ax=new_axes())
    leaving = np.count_nonzero((depths == 1) & (depths[tree] != 1))
    (marks,) = ax.lines
    assert len(marks.get_xdata()) == leaving == 16 - len(lines(ax, 1))
    assert list(legend_of(ax)) == ["parent out\nof view"]


@pytest.mark.parametrize("shape", [(5, 6), (4, 4, 4)], ids=str)
def test_a_walk_on_a_torus_does_not_cross_the_picture(shape):
    torus = gk.graphs.grid(*shape, periodic=True)
    ax = torus.plot(walk=torus.random_walk(200, seed=1), ax=new_axes())
    for k in (0, 1):  # the graph, and the walk
        assert max(abs(end - start) for start, end in lines(ax, k)) == pytest.approx(1)
