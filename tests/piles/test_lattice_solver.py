"""Grids, lattices and the carpet."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry import graphs
from gasketry._core import certify
from gasketry._core.context import count_visits
from gasketry._geometry.lattice_kinds import LATTICES
from gasketry._geometry.lattices import LatticePiece
from gasketry._geometry.spaces import named_space
from gasketry._graph import geometry_of, graph_of
from gasketry._solvers import lattice_groups, solver_type
from gasketry._solvers.compiled import CompiledSolver
from gasketry._solvers.general import GeneralSolver
from gasketry._solvers.lattice import LatticeSolver
from support import METHODS, adjacency_of, assert_pile_methods_agree, assert_same, seeds

sides = st.sampled_from([1, 2, 3, 7, 12, 23, 31, 32, 47, 53])
edges = st.sampled_from([1, 2, 3, 8, 9, 13])
pieces = st.one_of(
    st.builds(graphs.grid, sides, sides, periodic=st.just(True)),
    st.builds(graphs.grid, edges, edges, edges, periodic=st.booleans()),
    st.builds(graphs.cubic, st.integers(0, 6)),
    st.builds(graphs.grid, sides, sides),
    st.builds(graphs.hexagonal, st.integers(0, 40)),
    st.builds(graphs.triangular, st.integers(0, 28)),
    st.builds(graphs.square, st.integers(0, 25)),
    st.builds(graphs.path, sides, periodic=st.booleans()),
    st.builds(graphs.carpet, st.integers(0, 4)),
)


@pytest.fixture(autouse=True, scope="module")
def without_the_queue():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CompiledSolver, "handovers", {"queue_turns": 0, "smallest_folded": 0})
        yield


def test_the_textbook_example():
    pile = gk.Sandpile(graphs.grid(3, 3), [[3, 3, 3], [3, 4, 3], [3, 3, 3]]).stabilize()
    assert pile.heights.reshape(pile.graph.shape).tolist() == [[1, 3, 1], [3, 0, 3], [1, 3, 1]]
    group = gk.SandpileGroup(pile.graph)
    assert group.identity().heights.tolist() == [2, 1, 2, 1, 0, 1, 2, 1, 2]
    assert (group.order(), group.invariant_factors()) == (100352, [4, 112, 224])
    with pytest.raises(ValueError, match="must have shape"):
        gk.Sandpile(graphs.grid(2, 3), np.zeros((3, 2)))


@pytest.mark.parametrize("make, degree", [(graphs.hexagonal, 3), (graphs.triangular, 6)])
def test_balls(make, degree):
    small, large = make(5), make(6)
    assert large.labels[: small.num_vertices] == small.labels
    assert large.ball(5).tolist() == list(range(small.num_vertices)) and large.distances.max() == 6
    assert (large.degrees[: small.num_vertices] == degree).all()
    np.testing.assert_allclose(np.hypot(*np.subtract(*large.positions[large.edges.T]).T), 1)
    assert (
        gk.Sandpile(small, degree - 1).is_stable()
        and not gk.Sandpile(small, {small.labels[-1]: degree}).is_stable()
    )


@given(pieces, seeds, st.sampled_from(["flat", "heaps", "noise"]))
def test_sandpiles(graph, seed, kind):
    rng, size = np.random.default_rng(seed), graph.num_vertices
    heights = rng.integers(8, size=size) if kind == "noise" else np.full(size, seed % 7)
    heights[rng.integers(size, size=3)] += rng.integers(2 * size, size=3) * (kind == "heaps")
    inner = [graph.labels[v] for v in rng.integers(size, size=9)]
    usual = [graph.origin] if geometry_of(graph).periodic else "normal"
    assert_pile_methods_agree(graph, heights, usual if seed % 3 else inner)


@given(pieces, seeds)
def test_growth_on_a_finite_piece(graph, seed):
    rng, size = np.random.default_rng(seed), graph.num_vertices
    mass = {graph.labels[v]: int(rng.integers(size // 2 + 1)) for v in rng.integers(size, size=2)}
    assert_same(*(gk.grow_rotor(mass, space=graph, method=method) for method in METHODS))
    gk.grow_divisible(mass, space=graph).verify()
    gk.grow_divisible(size, space=graph).verify()
    if graph.edges.shape[0] > size + 10:
        gk.grow_sandpile(mass, space=graph).verify()


@pytest.mark.parametrize("space", ["square", "hexagonal", "triangular", "carpet"])
def test_large_runs_verify(space):
    for grow in (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor):
        grow(20_000, space=space).verify()
        grow({(0, 0): 3000, (27, 6): 4000}, space=space).verify()


@pytest.mark.parametrize(
    "sides, lowest, highest, most_work",
    [((200, 200), 2, 4, 150), ((60, 700), 0, 7, 40), ((34, 34, 34), 3, 7, 15)],
)
def test_noise_is_measured_on_tiles(sides, lowest, highest, most_work):
    """For the first, the coarser lattice is nearly all 3s, and foretells far too many chips."""
    heights = np.random.default_rng(1).integers(lowest, highest + 1, sides)
    pile = gk.Sandpile(graphs.grid(*sides), heights)
    pile.stabilize().verify()
    assert count_visits(pile.stabilize) < most_work * heights.size


def test_a_strip_with_one_sink_is_not_toppled_into_its_identity():
    """That would take over ten thousand turns a vertex."""
    group = gk.SandpileGroup(graphs.grid(8, 600), sinks=[(0, 0)])
    assert 0 < count_visits(group.identity) < 1000 * 8 * 600


def test_the_rim_is_where_edges_leave_a_piece():
    for name in LATTICES:
        space = named_space(name)
        for level in range(4):
            piece, larger = space.piece(level), space.piece(level + 2)
            degrees = larger.degrees[: piece.size]
            rim = space.rim(piece)
            np.testing.assert_array_equal(rim.vertices, np.flatnonzero(piece.degrees < degrees))
            np.testing.assert_array_equal(rim.degrees, degrees[rim.vertices])


@pytest.mark.parametrize("name", ["triangular", "hexagonal", "cubic"])
def test_the_core_lists_vertices_by_their_norm(name):
    piece = named_space(name).piece(9)
    keys = list(zip(LATTICES[name].norm(*piece.coords.T), piece.places, strict=True))
    assert keys == sorted(set(keys)) and keys[0][0] == 0 and keys[-1][0] == 9


def test_a_huge_heap():
    pile = gk.Sandpile(graphs.grid(30, 31), {(9, 9): 10**17})
    assert_same(*(pile.stabilize(method=method) for method in METHODS))


def test_the_heaps_and_debts_of_a_path():
    """The debt's own potential is far past 2^61, but nothing topples that often."""
    heights = {(0, 29): -(2**57), (0, 5): 20_000}
    pile = gk.Sandpile(graphs.grid(1, 30), heights, sinks=[(0, 0)])
    assert_same(*(pile.stabilize(method=method) for method in METHODS))


def test_a_limit_comes_only_if_the_result_does_not_fit():
    """With both ends of a path as sinks, the middle topples a quarter of its length a chip."""
    path, ends = graphs.grid(1, 513), [(0, 0), (0, 512)]
    pile = gk.Sandpile(path, {(0, 256): 2**54 - 2**20}, sinks=ends).stabilize()
    assert 2**61 - 2**28 < pile.odometer.max() <= 2**61
    with pytest.raises(gk.LimitError):
        gk.Sandpile(path, {(0, 256): 2**54 + 2**20}, sinks=ends).stabilize()


def test_the_recurrent_pile_of_a_heap_whose_odometer_does_not_fit():
    path, ends = graphs.grid(1, 500), [(0, 0), (0, 499)]
    heap = gk.Sandpile(path, {(0, 250): 2**60}, sinks=ends)
    small = gk.Sandpile(path, {(0, 250): 2**60 % 499}, sinks=ends)  # the group has order 499
    assert heap.recurrent() == small.recurrent()


@given(pieces, seeds, st.integers(10, 44))
def test_heaps_debts_and_sinks_leave_little_to_topple(graph, seed, bits):
    """The least action conditions hold, and the work after the guesses is bounded by the size."""
    rng, size = np.random.default_rng(seed), graph.num_vertices
    heights, sinks = np.zeros(size, np.int64), rng.integers(size, size=rng.integers(1, 6))
    heights[rng.integers(size, size=4)] = rng.integers(-(2**bits), 2**bits, 4)
    heights[sinks] = 0
    pile = gk.Sandpile(graph, heights, sinks=[graph.labels[v] for v in sinks])
    result = pile.stabilize()
    assert count_visits(pile.stabilize) <= 10 * size**2
    adjacency, replayed, unburnt = (
        geometry_of(graph).adjacency,
        heights.copy(),
        result.odometer > 0,
    )
    certify.replay_topplings(adjacency, result.odometer, replayed)
    certify.burn(adjacency, result.heights, unburnt)
    replayed[sinks] = 0
    np.testing.assert_array_equal(replayed, result.heights)
    assert result.is_stable() and result.odometer.min() >= 0 and not unburnt.any()


def test_a_lattice_with_other_steps_is_left_to_the_general_solver():
    steps = tuple((i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j)
    king = graph_of(LatticePiece(LATTICES["square"]._replace(steps=steps, degree=8), 15))
    assert solver_type(geometry_of(king)) is GeneralSolver
    assert solver_type(geometry_of(graphs.square(15))) is LatticeSolver
    gk.grow_sandpile(2500, space=king).verify()
    gk.grow_divisible(500, space=king).verify()


@pytest.mark.parametrize("side, chips", [(20, 27_312), (30, 93_288)])
def test_the_identity_of_a_cube(side, chips):
    """OEIS A351379."""
    assert gk.SandpileGroup(graphs.grid(side, side, side)).identity().heights.sum() == chips


def test_the_topplings_of_a_full_torus():
    """OEIS A249872."""
    found = []
    for side in range(2, 7):
        heights = np.full((side, side), 4)
        heights[0, 0] = 0
        pile = gk.Sandpile(graphs.grid(side, side, periodic=True), heights)
        found.append(pile.stabilize().odometer.sum())
    assert found == [7, 28, 133, 316, 913]


def test_a_multigrid_that_fails_is_not_believed(monkeypatch):
    grid = graphs.grid(30, 30)
    expected = grid.potential({(7, 9): 1}, boundary=[(0, 0)])
    failing = SimpleNamespace(poisson=lambda *_: False, divisible=lambda *_: False)
    monkeypatch.setattr(LatticeSolver, "handle", failing)
    np.testing.assert_allclose(grid.potential({(7, 9): 1}, boundary=[(0, 0)]), expected, rtol=1e-12)
    with pytest.raises(gk.LimitError, match="accurately"):
        gk.grow_divisible(300, space=grid)


def test_the_order_of_a_configuration_has_a_limit(monkeypatch):
    monkeypatch.setattr(lattice_groups, "MOST_FOR_ANY_ORDER", 100)
    monkeypatch.setattr(lattice_groups, "MOST_BITS_TIMES_VERTICES", 20 * 400)
    grid = graphs.grid(20, 20)
    assert gk.SandpileGroup(grid).identity().order() == 1
    with pytest.raises(gk.LimitError, match="more than 20 bits"):
        gk.Sandpile(grid, {(3, 4): 1}).order()


def test_published_values():
    assert gk.grow_sandpile(2**18, space="square").odometer.sum() == 1_214_086_102
    inner, outer = gk.grow_rotor(2**16, space="square").radii(metric="euclidean")
    assert round(outer - inner, 3) == 1.611  # Friedrich and Levine, as below
    gaps = [
        -np.subtract(*gk.grow_idla(2**16, space="square", seed=seed).radii(metric="euclidean"))
        for seed in range(12)
    ]
    assert abs(np.mean(gaps) - 5.394) < 4 * 0.577 / 12**0.5  # Friedrich and Levine


@pytest.mark.parametrize("rows, columns", [(1, 1), (1, 9), (4, 7), (6, 6), (2, 13)])
def test_the_group_of_a_grid(rows, columns):
    framed = graphs.grid(rows + 2, columns + 2)
    frame = [v for v, around in adjacency_of(framed).items() if len(around) < 4]
    fast, slow = gk.SandpileGroup(graphs.grid(rows, columns)), gk.SandpileGroup(framed, sinks=frame)
    assert (fast.order(), fast.invariant_factors()) == (slow.order(), slow.invariant_factors())


def test_hopeless_algebra_is_refused():
    for graph in (graphs.square(150), graphs.grid(2000, 2000)):
        for call in (gk.SandpileGroup.order, gk.SandpileGroup.invariant_factors):
            with pytest.raises(gk.LimitError):
                call(gk.SandpileGroup(graph))


@pytest.mark.parametrize("space", ["square", "gasket"])
def test_radii(space):
    growth = gk.grow_rotor({(2, 1): 150}, space=space)
    large = graphs.square(20) if space == "square" else gk.Gasket(7)
    cluster = {growth.graph.labels[v] for v in np.flatnonzero(growth.cluster)}
    steps = oracle.distances(adjacency_of(large), (2, 1))
    centre = large.positions[large.index((2, 1))]
    lengths = {v: math.dist(p, centre) for v, p in zip(large.labels, large.positions, strict=True)}
    for metric, found, less in (("graph", steps, 1), ("euclidean", lengths, 0)):
        inner = min(found[v] for v in found.keys() - cluster) - less
        assert growth.radii((2, 1), metric) == pytest.approx((inner, max(map(found.get, cluster))))
    assert growth.radii() == growth.radii((0, 0)) == (growth.inradius, growth.outradius)


@pytest.mark.parametrize("model", ["idla", "rotor"])
def test_euclidean_fluctuations(model, tmp_path):
    result = gk.experiments.fluctuations(
        model, radii=[1, 12], runs=3, space="square", metric="euclidean"
    )
    assert result.masses.tolist() == [5, 441]
    assert (np.abs(result.inradius - result.radii) < 3).all() and (
        result.outradius >= result.radii
    ).all()
    result.save(tmp_path / "a.npz")
    np.testing.assert_array_equal(gk.load(tmp_path / "a.npz").inradius, result.inradius)
