"""Potentials, harmonic measure and resistance, against dense solves and known values."""

import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import gasketry as gk
import oracle
from gasketry._plots.graphs import scene_of
from gasketry._solvers.cells import CellSolver
from gasketry._solvers.lattice import LatticeSolver
from support import adjacency_of, connected_edges, seeds

BUILT_IN = [
    gk.Gasket(0),
    gk.Gasket(3),
    gk.Gasket(2, sides=2),
    gk.graphs.hanoi(3),
    gk.graphs.sg3(2),
    gk.graphs.vicsek(2),
    gk.graphs.tetrahedron(2),
    gk.graphs.pentagasket(2),
    gk.graphs.carpet(2),
    gk.graphs.grid(1, 9),
    gk.graphs.grid(11, 14),
    gk.graphs.grid(5, 2, periodic=True),
    gk.graphs.grid(3, 4, 5),
    gk.graphs.hexagonal(7),
    gk.graphs.triangular(5),
]
graphs = st.sampled_from(BUILT_IN) | connected_edges().map(gk.Graph.from_edges)


def laplacian(graph):
    return np.diag(graph.degrees) - graph.to_scipy().toarray().astype(float)


def dense_potential(graph, load, held, values):
    matrix = laplacian(graph)
    matrix[held] = np.eye(graph.num_vertices)[held]
    return np.linalg.solve(matrix, np.where(held, values, load))


def some_vertices(graph, rng):
    mask = rng.random(graph.num_vertices) < rng.choice([0, 0.05, 0.5, 1])
    mask[rng.integers(graph.num_vertices)] = True
    return mask


def assert_close(found, expected, digits=11):
    assert np.abs(found - expected).max() <= 10.0**-digits * np.abs(expected).max()


@pytest.mark.parametrize("graph", BUILT_IN, ids=repr)
def test_the_green_function_of_each_kind_of_graph(graph):
    held, load = np.zeros((2, graph.num_vertices))
    held[0] = load[-1] = 1
    found = graph.potential({graph.labels[-1]: 1}, boundary=[graph.labels[0]])
    assert_close(found, dense_potential(graph, load, held > 0, 0))
    assert found.dtype == np.float64 and not found.flags.writeable


@given(graphs, seeds, st.sampled_from([1e-290, 1e-9, 1, 1e40, 1e290]))
def test_potentials_against_a_dense_solve(graph, seed, scale):
    rng = np.random.default_rng(seed)
    held, (load, values) = some_vertices(graph, rng), rng.normal(size=(2, graph.num_vertices))
    boundary = dict(zip(graph.names(np.flatnonzero(held)), scale * values[held], strict=True))
    given_load = scale * load
    found = graph.potential(given_load, boundary=boundary)
    assert_close(found / scale, dense_potential(graph, load, held, values))
    assert found[held].tolist() == list(boundary.values())
    np.testing.assert_array_equal(given_load, scale * load)
    assert_close(graph.potential(2, boundary=held), dense_potential(graph, 2, held, 0))


@pytest.mark.parametrize("graph", [gk.Gasket(3), gk.graphs.grid(6, 9)], ids=repr)
def test_the_outside_sink_as_the_boundary(graph):
    matrix = laplacian(graph) + np.diag(4 - graph.degrees)
    expected = np.linalg.solve(matrix, np.ones(graph.num_vertices))
    assert_close(graph.potential(1, boundary="normal"), expected)


def test_a_grid_takes_arrays_in_its_shape():
    graph, edge = gk.graphs.grid(4, 6), np.zeros((4, 6), bool)
    edge[:, 0] = True
    columns = np.arange(6)
    found = graph.potential(np.ones((4, 6)), boundary=edge).reshape(4, 6)
    assert_close(found, np.tile(columns * (11 - columns) / 2, (4, 1)))


@pytest.mark.parametrize("level", [0, 1, 5, 11])
def test_known_values_on_the_gasket(level):
    graph = gk.Gasket(level)
    o, y, x = graph.corners
    assert graph.resistance(o, x) == pytest.approx(2 / 3 * (5 / 3) ** level, rel=1e-13)
    assert graph.potential(graph.degrees, boundary="xy")[0] == pytest.approx(5**level, rel=1e-13)
    if level:  # the rule of 1/5 and 2/5
        harmonic, half = graph.potential(boundary={o: 5, y: 0, x: 0}), 2 ** (level - 1)
        assert_close(harmonic[graph.index([(half, 0), (half, half)])], np.array([2, 1]), 13)


def test_a_walk_meets_a_balls_inner_boundary_uniformly_but_not_its_sphere():
    graph = gk.Gasket(5)
    for radius in range(1, 32):
        ends = graph.edges[(graph.distances[graph.edges] > radius).sum(axis=1) == 1]
        inner = np.unique(ends[graph.distances[ends] == radius])
        measure = graph.harmonic_measure((0, 0), graph.names(inner))
        assert_close(measure[inner], np.full(len(inner), 1 / len(inner)))
    measure = graph.harmonic_measure((0, 0), graph.distances == 12)
    assert set(measure[graph.sphere(12)].round(12)) == {1 / 16, 1 / 8}


@given(connected_edges(8), seeds)
def test_harmonic_measure_against_the_oracle(edges, seed):
    graph, rng = gk.Graph.from_edges(edges), np.random.default_rng(seed)
    targets, start = some_vertices(graph, rng), graph.labels[rng.integers(graph.num_vertices)]
    others = set(graph.names(np.flatnonzero(~targets)))
    law = oracle.exit_law(adjacency_of(graph), others, start) if start in others else {start: 1}
    expected = np.array([float(law.get(name, 0)) for name in graph.labels])
    assert_close(graph.harmonic_measure(start, targets), expected)


@given(graphs, seeds)
def test_resistance_against_the_pseudoinverse(graph, seed):
    a, b = np.random.default_rng(seed).integers(graph.num_vertices, size=2)
    green = np.linalg.inv(laplacian(graph) + 1)
    expected = green[a, a] + green[b, b] - 2 * green[a, b]
    assert graph.resistance(graph.names(a), graph.names(b)) == pytest.approx(expected, abs=1e-10)


def test_few_targets_on_a_large_graph():
    """Their neighbours are found one by one."""
    graph = gk.Gasket(8)
    measure = graph.harmonic_measure((128, 0), list(graph.corners))
    assert_close(measure[[0, -2, -1]], np.array([0.4, 0.2, 0.4]), 13)
    assert "adjacency" not in vars(graph._geometry)


def test_resistance_ignores_other_components():
    graph = gk.Graph.from_edges([("a", "b", 4), ("b", "b"), ("c", "d")])
    assert graph.resistance("a", "b") == pytest.approx(1 / 4)
    with pytest.raises(ValueError, match="'a' cannot reach 'c'"):
        graph.resistance("a", "c")


@pytest.mark.parametrize("as_users", [False, True])
def test_a_long_path_is_solved_to_full_precision(as_users):
    """Its condition number is 10^9, so a small residual alone would prove little."""
    size = 20_000
    graph, k = gk.graphs.grid(1, size), np.arange(size)
    graph = gk.Graph.from_edges(graph.edges) if as_users else graph
    found = graph.potential(0.1, boundary=[graph.origin])
    assert_close(found, 0.1 * (k * (2 * size - 1 - k) / 2), 14)


@pytest.mark.parametrize(
    "graph", [gk.Gasket(8), gk.graphs.vicsek(6), gk.graphs.hanoi(8), gk.graphs.sg3(5)], ids=repr
)
def test_elimination_on_cells_needs_no_refinement(graph, monkeypatch):
    rng = np.random.default_rng(1)
    load, held = rng.normal(size=graph.num_vertices), graph.names(rng.integers(6000, size=2))
    found = [graph.potential(given, boundary=held) for given in (load, np.abs(load))]
    monkeypatch.setattr(CellSolver, "poisson_is_accurate", False)
    assert_close(found[1], graph.potential(np.abs(load), boundary=held), 14)
    assert np.abs(found[0] - graph.potential(load, boundary=held)).max() < 1e-15 * found[1].max()


@pytest.mark.parametrize("graph", [gk.Gasket(2), gk.Gasket(7), gk.graphs.grid(60, 70)], ids=repr)
def test_a_measure_is_drawn_on_its_targets_alone(graph):
    targets = graph.coords[:, 1] == 0
    measure = np.where(targets, graph.harmonic_measure((1, 1), targets), np.nan)
    np.testing.assert_array_equal(scene_of(graph._geometry, measure, None).reached, targets)
    ax = graph.plot(measure, ax=Figure().add_subplot())
    assert "no value" in [text.get_text() for text in ax.get_legend().get_texts()]


def give_up(load):
    raise gk.LimitError("no convergence")


FAULTS = {
    "stops at once": lambda load: load.fill(0),
    "breaks down": lambda load: load.fill(np.nan),
    "solves another equation": lambda load: None,
    "gives up": give_up,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_failed_multigrid_is_never_believed(fault, monkeypatch):
    graph, held = gk.graphs.grid(9, 9), np.arange(81) == 3
    monkeypatch.setattr(LatticeSolver, "poisson", lambda self, load: FAULTS[fault](load))
    assert_close(graph.potential(1, boundary=held), dense_potential(graph, 1, held, 0))
    monkeypatch.setitem(sys.modules, "scipy", None)
    with pytest.raises(gk.LimitError):
        graph.potential(1, boundary=held)


def test_the_multigrid_needs_no_help(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    assert gk.graphs.square(150).resistance((0, 0), (1, 1)) == pytest.approx(2 / np.pi, rel=1e-4)


GASKET, APART = gk.Gasket(2), gk.Graph.from_edges([(0, 1), (2, 3)])
ARCS = gk.Graph.from_edges([(0, 1), (1, 2), (2, 0)], directed=True)
MISTAKES = [
    (lambda: GASKET.potential(1, boundary=[]), ValueError, "at least one vertex"),
    (lambda: GASKET.potential(1, boundary={}), ValueError, "at least one vertex"),
    (lambda: GASKET.potential(boundary=np.zeros(15, bool)), ValueError, "at least one vertex"),
    (lambda: GASKET.potential(boundary=np.ones(14, bool)), ValueError, "one entry a vertex"),
    (lambda: GASKET.potential(boundary=3), TypeError, "list of vertex names"),
    (lambda: GASKET.potential(boundary="z"), ValueError, "'xy'"),
    (lambda: GASKET.potential(boundary=[(3, 3)]), ValueError, "not a vertex"),
    (lambda: GASKET.potential(boundary={(0, 0): 1, "000": 2}), ValueError, "two values"),
    (lambda: GASKET.potential(boundary={(0, 0): np.inf}), ValueError, "finite"),
    (lambda: GASKET.potential(boundary={(0, 0): [1, 2]}), TypeError, "one number"),
    (lambda: GASKET.potential(np.nan, boundary="o"), ValueError, "finite"),
    (lambda: GASKET.potential({(1, 1): np.inf}, boundary="o"), ValueError, "finite"),
    (lambda: GASKET.potential([1, 2], boundary="o"), ValueError, "one entry a vertex"),
    (lambda: GASKET.potential("1", boundary="o"), TypeError, "real numbers"),
    (lambda: GASKET.potential(1j, boundary="o"), TypeError, "real numbers"),
    (lambda: GASKET.potential(10**400, boundary="o"), gk.LimitError, "too large"),
    (lambda: GASKET.potential(1e308, boundary="o"), gk.LimitError, "too large"),
    (lambda: gk.graphs.grid(9, 9).potential(1e308, boundary="normal"), gk.LimitError, "too large"),
    (lambda: gk.Gasket(30).potential(1, boundary="o"), gk.LimitError, "highest level"),
    (lambda: APART.potential(1, boundary=[0]), ValueError, "2 cannot reach the boundary"),
    (lambda: APART.harmonic_measure(2, [0]), ValueError, "2 cannot reach the targets"),
    (lambda: GASKET.harmonic_measure((0, 0), []), ValueError, "at least one vertex"),
    (lambda: GASKET.harmonic_measure((0, 0), "12"), TypeError, "list of vertex names"),
    (lambda: GASKET.resistance((0, 0), (9, 9)), ValueError, "not a vertex"),
    (lambda: GASKET.plot(np.full(15, np.nan)), ValueError, "all NaN"),
    (lambda: GASKET.plot([np.nan, np.inf, *range(13)]), ValueError, "finite"),
    (lambda: ARCS.potential(1, boundary=[0]), ValueError, "undirected"),
    (lambda: ARCS.harmonic_measure(1, [0]), ValueError, "undirected"),
    (lambda: ARCS.resistance(1, 0), ValueError, "undirected"),
]


@pytest.mark.parametrize(("call", "error", "words"), MISTAKES)
def test_mistakes(call, error, words):
    with pytest.raises(error, match=words):
        call()
