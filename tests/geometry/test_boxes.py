"""Z³, boxes, tori, and arrays by coordinate."""

import itertools
import pickle

import numpy as np
import pytest

import gasketry as gk
from gasketry import graphs
from gasketry._graph import geometry_of
from support import adjacency_of

SHAPES = [(1, 1), (1, 4), (2, 2), (3, 5), (1, 1, 1), (2, 1, 3), (3, 4, 5)]
PIECES = [
    graphs.grid(3, 4),
    graphs.grid(2, 3, 4),
    graphs.grid(3, 2, periodic=True),
    graphs.square(2),
    graphs.cubic(2),
    graphs.carpet(2),
    graphs.triangular(3),
    *map(graphs.hexagonal, range(5)),
]


def plain_neighbours(point, sides, periodic):
    for axis, move in itertools.product(range(len(point)), (1, -1)):
        moved = (point[axis] + move) % len(sides[axis]) if periodic else point[axis] + move
        if moved in sides[axis]:
            yield (*point[:axis], moved, *point[axis + 1 :])


def assert_is_box(graph, sides, periodic=False):
    assert {v: sorted(around) for v, around in adjacency_of(graph).items()} == {
        v: sorted(plain_neighbours(v, sides, periodic)) for v in itertools.product(*sides)
    }


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_boxes_and_tori(shape, periodic, tmp_path):
    graph = graphs.grid(*shape, periodic=periodic)
    assert_is_box(graph, [range(side) for side in shape], periodic)
    assert graph.shape == shape and list(graph.labels) == list(np.ndindex(shape))
    assert pickle.loads(pickle.dumps(graph)) == graph == eval(repr(graph))
    assert graph != graphs.grid(*shape, periodic=not periodic)
    pile = gk.Sandpile(graph, 7).stabilize()
    assert pile.sinks == ("o" if periodic else "normal")
    pile.save(tmp_path / "pile.npz")
    assert gk.load(tmp_path / "pile.npz") == pile
    for missing in (shape, (-1,) * len(shape)):
        with pytest.raises(ValueError, match="is not a vertex"):
            graph.index(missing)


def test_a_torus_has_no_outside():
    with pytest.raises(ValueError, match="sinks"):
        gk.Sandpile(graphs.grid(3, 3, periodic=True), 0, sinks="normal")


def test_the_cubic_lattice():
    assert_is_box(graphs.cubic(2), [range(-2, 3)] * 3)
    assert graphs.cubic(3).labels[:125] == graphs.cubic(2).labels
    with pytest.raises(gk.LimitError, match="would need"):
        graphs.cubic(1000)


@pytest.mark.parametrize("graph", PIECES, ids=repr)
def test_arrays_by_coordinate(graph):
    values = np.arange(graph.num_vertices) % 3 + 1
    array = geometry_of(graph).to_array(values)
    cells = graph.coords - graph.coords.min(axis=0)
    assert array.shape == tuple(cells.max(axis=0) + 1) and array.sum() == values.sum()
    np.testing.assert_array_equal(array[tuple(cells.T)], values)
    values[0] = 0
    array = geometry_of(graph).to_array(values, fill=9)
    np.testing.assert_array_equal(gk.Sandpile(graph, array).heights, values)
    with pytest.raises(ValueError, match="must have shape"):
        gk.Sandpile(graph, np.pad(array, 1))


@pytest.mark.parametrize("graph", [graphs.cubic(2), graphs.grid(3, 4, 5, periodic=True)], ids=repr)
def test_layers(graph):
    plane, vertices = geometry_of(graph).layer(1)
    assert [graph.labels[v] for v in vertices] == [(*point, 1) for point in plane.labels]
