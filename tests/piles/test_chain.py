"""Driving a pile. Each engine is tested against the queue, and that against plain Python."""

import copy
import pickle
import signal
import sys
import threading
from collections import Counter
from functools import partial
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._core import avalanche
from gasketry._core.context import using
from gasketry._graph import geometry_of
from support import (
    DATA,
    METHODS,
    NEEDS_UNIX,
    adjacency_of,
    assert_law,
    by_name,
    connected_edges,
    seeds,
)

FIELDS = ("site", "size", "area", "waves", "lost")
LATTICES = [
    gk.graphs.grid(1, 1),
    gk.graphs.grid(1, 9),
    gk.graphs.grid(7, 1),
    gk.graphs.grid(6, 9),
    gk.graphs.grid(15, 22),
    gk.graphs.grid(3, 4, 2),
    gk.graphs.grid(2, 5, periodic=True),
    gk.graphs.square(7),
    gk.graphs.cubic(1),
    gk.graphs.carpet(2),
    gk.graphs.hexagonal(4),
    gk.graphs.triangular(3),
]
FRACTALS = [
    gk.Gasket(0),
    gk.Gasket(1),
    gk.Gasket(3),
    gk.Gasket(2, sides=2),
    gk.graphs.hanoi(3),
    gk.graphs.vicsek(2),
    gk.graphs.sg3(2),
    gk.graphs.tetrahedron(2),
    gk.graphs.pentagasket(2),
]


def table(record, names=FIELDS):
    return np.array([getattr(record, name) for name in names]).T.tolist()


def row(hit):
    return [getattr(hit, name) for name in FIELDS]


def drop_by_definition(graph, sinks, heights, site):
    """Change `heights`, and return the size, the area, the waves, the lost chips and the steps."""
    heights[site] += 1
    odometer, lost, steps = Counter(), 0, 0
    while unstable := [v for v in graph if v not in sinks and heights[v] >= len(graph[v])]:
        for v in unstable:
            heights[v] -= len(graph[v])
            heights.update(w for w in graph[v] if w not in sinks)
            lost += sum(w in sinks for w in graph[v])
        odometer.update(unstable)
        steps += 1
    return [odometer.total(), len(odometer), odometer[site], lost, steps]


@given(connected_edges(8), st.booleans(), st.data())
@settings(max_examples=60)
def test_the_queue_against_plain_python(edges, directed, data):
    if directed:  # the tree comes first, and leads every vertex to 0
        edges = [(max(edge), min(edge)) for edge in edges] + data.draw(st.permutations(edges))[:4]
    graph = gk.Graph.from_edges(edges, directed=directed)
    last = max(graph.labels)
    sinks = [0, *data.draw(st.lists(st.sampled_from(range(last)), max_size=1))]
    names = [name for name in graph.labels if name not in sinks]
    start = {name: data.draw(st.sampled_from([-(2**57), -2, 0, 1, 3, 40])) for name in names}
    drops = data.draw(st.lists(st.sampled_from(names), max_size=30))
    pile = gk.Sandpile(graph, start, sinks=sinks)

    heights = Counter(by_name(graph, pile.stabilize().heights))
    expected = [drop_by_definition(adjacency_of(graph), sinks, heights, v) for v in drops]
    for durations in (False, True):
        chain = gk.SandpileChain(pile, method="direct")
        record = chain.run(drops, durations=durations)
        found = table(record, FIELDS[1:] + ("duration",) * durations)
        assert found == [numbers[: 4 + durations] for numbers in expected]
        assert [graph.labels[v] for v in record.site] == drops
        assert by_name(graph, chain.pile.heights) == {v: h for v, h in heights.items() if h}


@pytest.mark.parametrize("graph", LATTICES + FRACTALS, ids=repr)
@given(seed=seeds, debt=st.sampled_from([0, 0, -1, -200, -201, -(2**50)]), own_sinks=st.booleans())
@settings(max_examples=8)
def test_each_engine_against_the_queue(graph, seed, debt, own_sinks):
    rng, size = np.random.default_rng(seed), graph.num_vertices
    sinks = None
    if own_sinks and size > 3:
        sinks = [graph.labels[v] for v in rng.choice(size, rng.integers(1, 4), replace=False)]
    heights = rng.integers(0, 6, size)
    heights[rng.integers(size)] = debt
    pile = gk.Sandpile(graph, heights, sinks=sinks)
    fast, direct = (gk.SandpileChain(pile, seed=seed, method=method) for method in METHODS)
    for durations in (False, True, False):
        names = FIELDS + ("duration",) * durations
        found, expected = (chain.run(250, durations=durations) for chain in (fast, direct))
        assert table(found, names) == table(expected, names)
        assert fast.add() == direct.add()
        assert fast.pile == direct.pile
    assert fast.drops == 753


@pytest.mark.parametrize("graph", [gk.graphs.grid(5, 4), gk.graphs.hexagonal(2), gk.Gasket(2)])
def test_a_drop_is_an_addition_and_its_duration_counts_steps(graph):
    chain = gk.SandpileChain(gk.Sandpile(graph, 3, sinks="normal"), seed=2)
    for _ in range(40):
        before, record = chain.pile, chain.run(1, durations=True)
        site = record.site[0]
        after = before + {graph.labels[site]: 1}
        assert chain.pile == after and record.lost[0] == after.absorbed["outside"]
        heights = before.heights + (np.arange(graph.num_vertices) == site)
        pile, steps = gk.Sandpile(graph, heights, sinks="normal"), 0
        while not pile.is_stable():
            pile, steps = pile.step(), steps + 1
        assert record.duration[0] == steps


def test_a_lattice_needs_no_adjacency_arrays():
    graph = gk.graphs.grid(37, 41)
    chain = gk.SandpileChain(gk.Sandpile(graph, 3), seed=1)
    assert chain.run(5).size.max() > 1000 and isinstance(chain._driver.pile, avalanche.SquarePile)
    assert chain.run(50, durations=True).size.max() > 1000 and chain.pile.is_stable()
    assert isinstance(chain._driver.pile, avalanche.LatticePile)
    assert "adjacency" not in vars(geometry_of(graph))


@given(rows=st.integers(1, 26), columns=st.integers(1, 26), sinks=st.integers(0, 5), seed=seeds)
@settings(max_examples=40)
def test_bit_planes_against_the_queue_wherever_the_blocks_end(rows, columns, sinks, seed):
    graph, rng = gk.graphs.grid(rows, columns + 1), np.random.default_rng(seed)
    names = graph.names(rng.integers(1, graph.num_vertices, sinks)) if sinks else None
    pile = gk.Sandpile(graph, 3, sinks=names)
    with mock.patch("gasketry._solvers.lattice_pile._VERTICES_AN_EXIT", 0):  # however thin it is
        fast, direct = (gk.SandpileChain(pile, seed=seed, method=method) for method in METHODS)
    assert isinstance(fast._driver.pile, avalanche.SquarePile)
    assert table(fast.run(300)) == table(direct.run(300)) and fast.pile == direct.pile


def green_function(graph):
    """With the sink at the first vertex, which is left out."""
    laplacian = np.diag(graph.degrees)
    np.subtract.at(laplacian, (graph.edges.ravel(), graph.edges[:, ::-1].ravel()), 1)
    return np.linalg.inv(laplacian[1:, 1:])


@pytest.mark.parametrize("graph", [gk.graphs.grid(3, 4), gk.Gasket(2)], ids=repr)
def test_dhars_formula(graph):
    """A chip at v topples w as often, on average, as the Green function says."""
    group, names = gk.SandpileGroup(graph, sinks=[graph.labels[0]]), graph.labels[1:]
    green = green_function(graph)
    record = gk.SandpileChain(group.random(seed=2), seed=3).run(60_000)
    for v in range(len(names)):
        drops = record.site == v + 1
        for values, mean in ((record.waves, green[v, v]), (record.size, green[v].sum())):
            error = values[drops].std() / drops.sum() ** 0.5
            assert abs(values[drops].mean() - mean) < 4 * error
    assert record.lost.mean() == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("graph", [gk.graphs.grid(2, 3), gk.Gasket(1)], ids=repr)
def test_dhars_formula_over_a_whole_group(graph):
    group = gk.SandpileGroup(graph, sinks=[graph.labels[0]])
    green = green_function(graph)
    for v, name in enumerate(graph.labels[1:]):
        hits = [gk.SandpileChain(pile).add(name) for pile in group.recurrents()]
        assert np.mean([hit.waves for hit in hits]) == pytest.approx(green[v, v])
        assert np.mean([hit.size for hit in hits]) == pytest.approx(green[v].sum())
        assert sum(hit.lost for hit in hits) == len(hits)


def test_random_sites_are_uniform_and_do_not_depend_on_the_calls():
    graph = gk.graphs.grid(3, 3)
    pile = gk.Sandpile(graph, 0, sinks=[(0, 0), (0, 1), (1, 1), (2, 2)])
    whole = gk.SandpileChain(pile, seed=5).run(40_000)
    assert_law(Counter(whole.site.tolist()), dict.fromkeys([2, 3, 5, 6, 7], 1 / 5))
    chain = gk.SandpileChain(pile, seed=5)
    parts = [*table(chain.run(51)), row(chain.add()), *table(chain.run(0))]
    assert parts + table(chain.run(39_948)) == table(whole)


def test_the_groups_avalanches_are_a_chain_from_its_random_pile():
    group, rng = gk.SandpileGroup(gk.graphs.grid(5, 6), sinks=[(2, 2)]), np.random.default_rng(4)
    start = group.random(seed=rng)
    assert start == group.random(seed=4)
    sites = rng.choice(np.delete(np.arange(30), 14), 200)  # as the first release drew them
    expected = gk.SandpileChain(start).run(group.graph.coords[sites], durations=True)
    found = group.avalanches(200, seed=4, durations=True)
    assert table(found, (*FIELDS, "duration")) == table(expected, (*FIELDS, "duration"))


@pytest.mark.parametrize("graph", [gk.graphs.grid(6, 6), gk.Gasket(3)], ids=repr)
@pytest.mark.parametrize("clone", [copy.copy, lambda chain: pickle.loads(pickle.dumps(chain))])
def test_a_copy_goes_on_as_the_original(graph, clone):
    chain = gk.SandpileChain(gk.Sandpile(graph, 9))
    hit, before = chain.add(), chain.pile
    heights = before.heights.copy()
    other = clone(chain)
    assert table(chain.run(99)) == table(other.run(99))
    assert chain.pile == other.pile and repr(chain) == repr(other) and other.drops == 100
    assert clone(hit) == hit
    np.testing.assert_array_equal(before.heights, heights)


@pytest.mark.parametrize("graph", LATTICES + FRACTALS, ids=repr)
def test_one_name_is_found_as_many_are(graph):
    geometry = geometry_of(graph)
    assert [geometry.index(name) for name in graph.labels] == list(range(graph.num_vertices))
    rng, length = np.random.default_rng(1), len(graph.labels[0])
    names = [tuple(rng.integers(-2, 9, length).tolist()) for _ in range(60)]
    names += [(2**k,) * length for k in (31, 32, 64)] + [(), (0.0,) * length, (True,) * length]
    for name in names:
        try:
            expected = geometry.indices([name])[0]
        except (TypeError, ValueError) as error:
            with pytest.raises(type(error)):
                geometry.index(name)
        else:
            assert geometry.index(name) == expected


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda chain: chain.add((0, 4)), ValueError, r"sink \(0, 4\)"),
        (lambda chain: chain.add((9, 9)), ValueError, "not a vertex"),
        (lambda chain: chain.run([(0, 0)] * 9 + [(4, 0)]), ValueError, r"sink \(4, 0\)"),
        (lambda chain: chain.run([(0, 0)] * 9 + [(9, 9)]), ValueError, "not a vertex"),
        (lambda chain: chain.run((0, 0)), TypeError, "named by 2 coordinates"),
        (lambda chain: chain.run("012"), TypeError, "list of vertex names"),
        (lambda chain: chain.run({(0, 0): 5}), TypeError, "list of vertex names"),
        (lambda chain: chain.run(-1), ValueError, "at least 0"),
        (lambda chain: chain.run(2.5), ValueError, "whole"),
        (lambda chain: chain.run(None), TypeError, "number"),
        (lambda chain: chain.run(10**15), gk.LimitError, "memory"),
        (lambda chain: chain.run(5, durations=1), TypeError, "True or False"),
        (lambda chain: chain.run(5, progress="yes"), TypeError, "progress"),
        (lambda chain: gk.SandpileChain(chain.pile.graph), TypeError, "must be a Sandpile"),
        (lambda chain: gk.SandpileChain(chain.pile, method="fast"), ValueError, "method"),
    ],
)
def test_bad_input_makes_no_drop(call, error, words):
    pile = gk.Sandpile(gk.Gasket(2), 1)
    chain = gk.SandpileChain(pile, seed=1)
    with pytest.raises(error, match=words):
        call(chain)
    assert chain.pile == pile and chain.drops == 0
    assert chain.add() == gk.SandpileChain(pile, seed=1).add()


def test_a_pile_of_sinks_has_nowhere_to_drop():
    graph = gk.Gasket(0)
    chain = gk.SandpileChain(gk.Sandpile(graph, 0, sinks="oxy"))
    for call in (chain.add, lambda: chain.run(1)):
        with pytest.raises(ValueError, match="every vertex is a sink"):
            call()
    assert len(chain.run([])) == 0


class Stop(Exception):
    pass


def stop(fraction):
    raise Stop


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("durations", [False, True])
def test_an_interrupted_avalanche_is_undone(method, durations):
    """The second chip's avalanche has 10^9 topplings."""
    graph = gk.graphs.grid(1, 60_000)
    heights = np.ones(60_000, np.int64)
    heights[1] = 0
    chain = gk.SandpileChain(
        gk.Sandpile(graph, heights, sinks=[(0, 0), (0, 59_999)]), method=method
    )
    with using(report=stop), pytest.raises(Stop):
        chain.run([(0, 1), (0, 30_000)], durations=durations)
    assert chain.drops == 1 and (chain.pile.heights[1:-1] == 1).all()
    assert row(chain.add((0, 2))) == [2, 2 * 59_997, 59_998, 2, 2]


@pytest.mark.parametrize("graph", [gk.Gasket(11), gk.graphs.sg3(7)], ids=repr)
def test_an_interrupted_avalanche_on_a_fractal_is_undone(graph):
    """On the fullest stable pile, one chip takes many seconds."""
    heights = (graph.degrees - 1) * gk.Sandpile(graph, 1).heights
    heights[0] = 0
    chain = gk.SandpileChain(gk.Sandpile(graph, heights))
    with using(report=stop), pytest.raises(Stop):
        chain.add(graph.names(graph.num_vertices // 3))
    assert chain.drops == 0 and (chain.pile.heights == heights).all()
    assert chain.add(graph.origin).size == 0


@pytest.mark.parametrize(
    "graph", [gk.graphs.grid(20, 20), gk.Gasket(4), gk.graphs.sg3(2)], ids=repr
)
def test_after_ctrl_c_the_chain_goes_on_as_if_there_had_been_none(graph):
    pile = gk.Sandpile(graph, 3)
    chain, undisturbed = (gk.SandpileChain(pile, seed=1) for _ in range(2))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            chain.run(10**7, progress=lambda _: timer.ident or timer.start())
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    undisturbed.run(chain.drops)
    assert chain.pile == undisturbed.pile
    chain = pickle.loads(pickle.dumps(chain))
    assert chain.add() == undisturbed.add()
    assert table(chain.run(100)) == table(undisturbed.run(100))


CHAINS = {
    "sandpile": lambda graph: gk.SandpileChain(gk.Sandpile(graph, 1), seed=1),
    "manna": lambda graph: gk.MannaChain(graph, 1, threshold=2, seed=1),
    "activated": lambda graph: gk.ActivatedChain(graph, 1, seed=1),
}


def interrupt_at(moment, call):
    """Raise Stop before that bytecode of a call, as a signal may. False if the call has fewer."""
    left = moment

    def tracer(frame, event, _):
        nonlocal left
        frame.f_trace_opcodes = True
        is_ours = frame.f_globals["__name__"].startswith("gasketry")
        if not is_ours or frame.f_code.co_name == "_in_turn":  # no signal comes as that cleans up
            return None
        left -= event == "opcode"
        if left < 0:
            raise Stop
        return tracer

    previous = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # or Python 3.12 sends no such events at first
    sys.settrace(tracer)
    try:
        call()
    except Stop:
        return True
    finally:
        sys.settrace(previous)
    return False


@pytest.mark.parametrize("model", CHAINS)
@pytest.mark.parametrize("how", ["add", "run"])
def test_no_site_is_lost_wherever_python_is_interrupted(model, how):
    graph, moment = gk.graphs.grid(2, 3), 0
    expected = table(CHAINS[model](graph).run(40))
    while True:
        chain = CHAINS[model](graph)
        if not interrupt_at(moment, chain.add if how == "add" else partial(chain.run, 20)):
            break
        done = chain.drops
        assert table(chain.run(40 - done)) == expected[done:]
        moment += 1
    assert moment > 50


@NEEDS_UNIX
@pytest.mark.parametrize("model", CHAINS)
def test_no_site_is_lost_in_a_hail_of_signals(model):
    """Drawing takes a good share of the time here, so many signals come during a draw."""
    graph, is_armed, stops = gk.graphs.grid(1, 2), False, 0
    chain, undisturbed = CHAINS[model](graph), CHAINS[model](graph)

    def handler(*_):
        nonlocal is_armed
        if is_armed:
            is_armed = False
            raise Stop

    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
    try:
        while stops < 200:
            try:
                is_armed = True
                chain.run(3000), chain.add()
                is_armed = False
            except Stop:
                stops += 1
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    for done in range(0, chain.drops, 10**6):
        undisturbed.run(min(10**6, chain.drops - done))
    assert table(chain.run(100)) == table(undisturbed.run(100))


def test_threads_take_turns():
    pile = gk.Sandpile(gk.graphs.grid(24, 24), 2)
    chain, alone = (gk.SandpileChain(pile, seed=1) for _ in range(2))
    seen = []

    def drive():
        for _ in range(20):
            chain.run(100), chain.add()
            seen.append(chain.pile.is_stable())

    threads = [threading.Thread(target=drive) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    alone.run(3 * 20 * 101)
    assert chain.pile == alone.pile and seen == [True] * 60


def test_a_progress_callback_cannot_use_the_running_chain():
    chain = gk.SandpileChain(gk.Sandpile(gk.Gasket(2), 0))
    with pytest.raises(RuntimeError, match="inside one of its own calls"):
        chain.run(10, progress=lambda fraction: fraction and chain.add())
    assert chain.drops == 10 and chain.pile.is_stable()


@pytest.mark.parametrize("durations", [False, True])
def test_records_are_saved_whole(tmp_path, durations):
    names = FIELDS + ("duration",) * durations
    record = gk.SandpileGroup(gk.graphs.grid(4, 4)).avalanches(99, seed=1, durations=durations)
    record.save(tmp_path / "a.npz"), record.save(tmp_path / "a.csv")
    for again in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(record))):
        assert table(again, names) == table(record, names)
        assert hasattr(again, "duration") == durations and not again.lost.flags.writeable
    assert (tmp_path / "a.csv").read_text().split()[0] == ",".join(names)


def test_an_older_record_has_no_lost_chips():
    record = gk.load(DATA / "format-1" / "avalanches.npz")
    with pytest.raises(ValueError, match="saved before"):
        _ = record.lost
    with pytest.raises(ValueError, match="durations=True"):
        _ = record.duration


@pytest.mark.parametrize(("name", "value"), [("lost", -1), ("lost", 1), ("duration", 10**6)])
def test_an_impossible_record_is_refused(tmp_path, name, value):
    record = gk.SandpileGroup(gk.graphs.grid(4, 4)).avalanches(20, seed=1, durations=True)
    record.save(tmp_path / "a.npz")
    with np.load(tmp_path / "a.npz") as stored:
        np.savez(tmp_path / "b.npz", **{**stored, name: np.full(20, value)})
    with pytest.raises(ValueError, match="impossible"):
        gk.load(tmp_path / "b.npz")


def test_the_plot_shows_durations():
    from matplotlib.figure import Figure

    record = gk.SandpileGroup(gk.graphs.grid(8, 8)).avalanches(500, seed=1, durations=True)
    curves = {c.get_label(): c for c in record.plot(Figure().add_subplot()).containers}
    first_point = curves["duration (steps)"].lines[0].get_xydata()[0]
    assert first_point.tolist() == [1, np.mean(record.duration == 1)] and len(curves) == 4
