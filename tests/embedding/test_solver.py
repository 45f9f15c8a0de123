"""`Solver`, and the compiled functions that take its address."""

import ctypes
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from gasketry import cython_api
from gasketry._core.context import using
from support import seeds

# Users' compiled modules check these strings when they are imported. Add to them, raise the
# version, and never change one.
API_VERSION = 1
SIGNATURES = {
    "api_version": "int (void)",
    "gasket_size": "int64_t (int, int)",
    "gasket_index": "int64_t (int, int, int32_t, int32_t)",
    "gasket_vertex": "int (int, int, int64_t, int32_t *)",
    "gasket_neighbors": "int (int, int, int32_t, int32_t, int32_t *)",
    "stabilize": "int (void *, int64_t *, int64_t *)",
    "recurrent": "int (void *, int64_t *)",
}
ARGUMENT, OVERFLOW = 1, 3
WHEEL = [(k, (k + 1) % 6) for k in range(6)] + [("hub", k) for k in (0, 0, 2, 4)] + [(1, 1)]
BOARDS = [
    (gk.Gasket(4), None),
    (gk.Gasket(3, sides=2), "normal"),
    (gk.Gasket(0), "oxy"),
    (gk.graphs.sg3(2), "o"),
    (gk.graphs.hanoi(0), "o"),
    (gk.graphs.pentagasket(2), None),
    (gk.graphs.grid(9, 14), None),
    (gk.graphs.grid(4, 5, 3, periodic=True), None),
    (gk.graphs.hexagonal(5), [(1, 0)]),
    (gk.graphs.carpet(2), None),
    (gk.graphs.line(20), None),
    (gk.Graph.from_edges(WHEEL), ["hub"]),
    (gk.Graph.from_edges(WHEEL, directed=True), [3]),
]


def compiled(name):
    """The exported function, for ctypes. Getting its pointer fails if its signature has changed."""
    types = {"int": ctypes.c_int, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64}
    result, arguments = SIGNATURES[name].removesuffix(")").split(" (")
    taken = [types.get(kind, ctypes.c_void_p) for kind in arguments.split(", ") if kind != "void"]
    unwrap = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    pointer = unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(
        cython_api.__pyx_capi__[name], SIGNATURES[name].encode()
    )
    return ctypes.CFUNCTYPE(types[result], *taken)(pointer)


def test_the_signatures_are_pinned():
    assert cython_api.__pyx_capi__.keys() == SIGNATURES.keys()
    assert all(map(compiled, SIGNATURES)) and compiled("api_version")() == API_VERSION


@pytest.mark.parametrize("graph, sinks", BOARDS, ids=repr)
@given(seed=seeds, lowest=st.sampled_from([-5, 0, 3]), heap=st.sampled_from([0, 20_000]))
def test_against_the_direct_method(graph, sinks, seed, lowest, heap):
    solver = gk.Solver(graph, sinks)
    start = np.random.default_rng(seed).integers(lowest, 8, graph.num_vertices)
    start[seed % len(start)] += heap
    pile = gk.Sandpile(graph, np.where(solver.is_sink, 0, start), sinks=sinks)
    expected = pile.stabilize(method="direct")
    kept = start.copy()
    np.subtract.at(kept, np.arange(len(start)), expected.odometer * solver.thresholds)
    np.add.at(kept, graph.adjacency.targets, np.repeat(expected.odometer, graph.degrees))
    assert np.array_equal(np.where(solver.is_sink, 0, kept), expected.heights)

    piles, odometers = np.tile(start, (4, 1)), np.full((2, len(start)), 77)
    solver.stabilize(piles[0], odometers[0])
    solver.stabilize(piles[1])
    assert (
        compiled("stabilize")(solver.address, piles[2].ctypes.data, odometers[1].ctypes.data) == 0
    )
    assert compiled("stabilize")(solver.address, piles[3].ctypes.data, None) == 0
    assert (piles == kept).all() and (odometers == expected.odometer).all()

    piles = np.tile(start, (2, 1))
    solver.recurrent(piles[0])
    assert compiled("recurrent")(solver.address, piles[1].ctypes.data) == 0
    assert (piles == pile.recurrent().heights).all()


@pytest.mark.parametrize("graph, sinks", BOARDS, ids=repr)
def test_it_pickles_and_its_arrays_are_read_only(graph, sinks):
    solver = gk.Solver(graph, sinks=sinks)
    copy = pickle.loads(pickle.dumps(solver))
    assert repr(copy) == repr(solver) and copy.graph == graph and copy.address != solver.address
    assert not (copy.thresholds.flags.writeable or copy.is_sink.flags.writeable)
    piles = np.full((2, graph.num_vertices), 9)
    solver.stabilize(piles[0])
    copy.stabilize(piles[1])
    assert np.array_equal(*piles) and (piles[0] < solver.thresholds)[~solver.is_sink].all()


def test_it_needs_a_graph_with_a_sink():
    for graph, sinks in ((gk.Gasket(1), []), (gk.Graph.from_edges(WHEEL), None), ("gasket", None)):
        with pytest.raises((ValueError, TypeError), match="sink|must be a gasketry.Graph"):
            gk.Solver(graph, sinks)
    with pytest.raises(gk.LimitError):
        gk.Solver(gk.Gasket(25))


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "wrong, error, words",
    [
        ([9] * 6, TypeError, "not list"),
        (np.full(6, 9.0), TypeError, "float64"),
        (np.full(6, 9, np.int32), TypeError, "int32"),
        (np.full(6, 9, np.uint64), TypeError, "uint64"),
        (np.full(6, 9, np.dtype(np.int64).newbyteorder()), TypeError, "int64"),
        (np.full(7, 9), ValueError, "one entry a vertex"),
        (np.full((2, 3), 9), ValueError, "one entry a vertex"),
        (np.full(12, 9)[::2], ValueError, "contiguous"),
        (np.full(6, 9)[::-1], ValueError, "contiguous"),
        (np.ones(49, np.uint8)[1:].view(np.int64), ValueError, "aligned"),
        (read_only(np.full(6, 9)), ValueError, "read-only"),
    ],
)
def test_a_wrong_array_changes_nothing(wrong, error, words):
    solver, right, before = gk.Solver(gk.Gasket(1)), np.full(6, 9), np.array(wrong)
    for call, arguments, name in (
        (solver.stabilize, (wrong, right), "heights"),
        (solver.stabilize, (right, wrong), "odometer"),
        (solver.recurrent, (wrong,), "heights"),
    ):
        with pytest.raises(error, match=f"{name}.*{words}"):
            call(*arguments)
    assert (right == 9).all() and np.array_equal(wrong, before)


def test_arrays_may_touch_but_not_overlap():
    solver, block = gk.Solver(gk.Gasket(1)), np.full(12, 9)
    for first, second in ((0, 0), (0, 5), (5, 0)):
        with pytest.raises(ValueError, match="overlap"):
            solver.stabilize(block[first : first + 6], block[second : second + 6])
    assert (block == 9).all()
    solver.stabilize(block[:6], block[6:])
    assert block[:6].sum() == 54


@pytest.mark.parametrize("graph, sinks", BOARDS[5:], ids=repr)
@pytest.mark.parametrize("height", [2**60, -(2**60), 2**63 - 1, -(2**63)])
def test_too_many_chips_change_nothing(graph, sinks, height):
    solver, (heights, odometer) = gk.Solver(graph, sinks), np.full((2, graph.num_vertices), height)
    for call in (solver.recurrent, lambda heights: solver.stabilize(heights, odometer)):
        with pytest.raises(gk.LimitError):
            call(heights)
    assert compiled("stabilize")(solver.address, heights.ctypes.data, None) == OVERFLOW
    assert compiled("recurrent")(solver.address, heights.ctypes.data) == OVERFLOW
    assert (heights == height).all() and (odometer == height).all()


def test_null_pointers():
    solver, heights = gk.Solver(gk.Gasket(1)), np.zeros(6, np.int64)
    for address, array in ((None, heights.ctypes.data), (solver.address, None)):
        assert compiled("stabilize")(address, array, None) == ARGUMENT
        assert compiled("recurrent")(address, array) == ARGUMENT
    assert compiled("gasket_vertex")(1, 1, 0, None) == ARGUMENT
    assert compiled("gasket_neighbors")(1, 1, 0, 0, None) == 0


@given(st.integers(0, 30), st.sampled_from([1, 2]), st.integers(0, 2**60))
def test_the_gasket_by_arithmetic(level, sides, number):
    graph, ij = gk.Gasket(level, sides=sides), np.zeros((4, 2), np.int32)
    name = graph.names(v := number % graph.num_vertices)
    assert compiled("gasket_size")(level, sides) == graph.num_vertices
    assert compiled("gasket_index")(level, sides, *name) == v
    assert compiled("gasket_vertex")(level, sides, v, ij.ctypes.data) == 0 and (*ij[0],) == name
    count = compiled("gasket_neighbors")(level, sides, *name, ij.ctypes.data)
    assert np.array_equal(graph.index(ij[:count]), graph.neighbors(v))


def test_what_is_not_on_a_gasket():
    ij = np.full(8, 77, np.int32)
    for shape in ((-1, 1), (31, 1), (2**31 - 1, 1), (3, 0), (3, 3)):
        assert compiled("gasket_size")(*shape) == compiled("gasket_index")(*shape, 0, 0) == -1
        assert compiled("gasket_vertex")(*shape, 0, ij.ctypes.data) == ARGUMENT
        assert compiled("gasket_neighbors")(*shape, 0, 0, ij.ctypes.data) == 0
    for index in (-1, 42, 2**63 - 1):
        assert compiled("gasket_vertex")(3, 1, index, ij.ctypes.data) == ARGUMENT
    for point in ((3, 3), (-1, 0), (2**31 - 1, 2**31 - 1), (-(2**31), -(2**31))):
        assert compiled("gasket_index")(3, 1, *point) == -1
        assert compiled("gasket_neighbors")(3, 1, *point, ij.ctypes.data) == 0
    assert (ij == 77).all()


@pytest.mark.parametrize(
    "graph", [gk.Gasket(6), gk.graphs.sg3(3), gk.graphs.grid(40, 30)], ids=repr
)
def test_threads_share_a_solver(graph):
    solver = gk.Solver(graph)
    piles = np.random.default_rng(1).integers(8, size=(24, graph.num_vertices))
    expected = piles.copy()
    for pile in expected:
        solver.stabilize(pile)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(solver.stabilize, piles))
    assert np.array_equal(piles, expected)


def test_a_solver_goes_on_after_ctrl_c():
    def interrupt(_):
        raise KeyboardInterrupt

    graph = gk.Graph.from_edges([(k, k + 1) for k in range(3000)])
    solver, heights = gk.Solver(graph, [0]), np.full(3001, 10**6)
    with pytest.raises(KeyboardInterrupt), using(report=interrupt):
        solver.stabilize(heights)
    heights[:] = 0
    heights[1] = 2
    solver.stabilize(heights)
    assert heights[:4].tolist() == [1, 0, 1, 0]
