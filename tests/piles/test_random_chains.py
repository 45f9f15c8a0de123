"""Manna's chain and activated random walk, against exact laws and plain Python."""

import copy
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gasketry as gk
from gasketry._core.context import using
from gasketry._graph import geometry_of
from support import adjacency_of, assert_law, connected_edges, seeds

FIELDS = ("site", "size", "area", "waves", "lost")
MODELS = {
    "manna 2": partial(gk.MannaChain, threshold=2),
    "manna 3": partial(gk.MannaChain, threshold=3),
    "manna": gk.MannaChain,
    "rate 1": gk.ActivatedChain,
    "rate 1/2": partial(gk.ActivatedChain, sleep_rate=0.5),
    "rate inf": partial(gk.ActivatedChain, sleep_rate=math.inf),
}
TORUS = gk.graphs.grid(8, 8, periodic=True)


def table(record, names=FIELDS):
    return np.array([getattr(record, name) for name in names]).T


def assert_mean(values, expected):
    """Within four standard errors. They come from long blocks, since drops are correlated."""
    means = values.reshape(50, -1).mean(axis=1)
    assert abs(means.mean() - expected) < 4 * stats.sem(means) < 0.05 * expected


# The fractions solve the whole Markov chain.
@pytest.mark.parametrize("durations", [False, True])
@pytest.mark.parametrize(
    ("model", "graph", "height"),
    [
        ("manna 2", gk.graphs.path(2), Fraction(7, 12)),
        ("manna 2", gk.graphs.path(3), Fraction(373, 588)),
        ("manna 2", gk.Gasket(0), Fraction(3247, 5768)),
        ("rate 1", gk.graphs.path(2), Fraction(22, 39)),
        ("rate 1", gk.graphs.path(3), Fraction(4331, 7134)),
        ("rate 1", gk.Gasket(0), Fraction(7490, 13833)),
        ("rate 1/2", gk.graphs.path(2), Fraction(11, 28)),
        ("rate 1/2", gk.graphs.path(3), Fraction(2917, 6699)),
        ("rate 1/2", gk.Gasket(0), Fraction(5525, 14878)),
    ],
)
def test_the_stationary_mean_height(model, graph, height, durations):
    chain = MODELS[model](graph, sinks="normal", seed=1)
    chips = np.cumsum(1 - chain.run(500_000, durations=durations).lost)
    assert chips[-1] == chain.heights.sum()
    assert_mean(chips / graph.num_vertices, height)


@pytest.mark.parametrize(
    ("model", "weights"), [("manna 2", [7, 13, 13, 15]), ("rate 1", [7, 10, 10, 12])]
)
def test_the_stationary_law_on_two_vertices(model, weights):
    chain, seen = MODELS[model](gk.graphs.path(2), seed=2), Counter()
    for _ in range(8000):
        chain.run(15)
        seen[chain.heights @ [2, 1]] += 1
    assert_law(seen, dict(enumerate(np.divide(weights, sum(weights)))))


def test_activated_walk_is_stationary_from_one_particle_on_each_vertex():
    def first_pile(rng):
        chain = gk.ActivatedChain(graph, 1, seed=rng)
        chain.stabilize()
        return chain.heights @ [2, 1]

    graph = gk.graphs.path(2)
    piles = gk.ensemble(first_pile, runs=2000, workers=2)
    assert_law(Counter(piles), dict(enumerate(np.divide([7, 10, 10, 12], 39))))
    assert piles[:50] == gk.ensemble(first_pile, runs=50, workers=1)


@pytest.mark.parametrize("model", MODELS)
def test_a_drop_moves_as_many_chips_as_a_walk_takes_steps(model):
    chain = MODELS[model](gk.graphs.path(11), 3, seed=3)
    chips_a_toppling = {"manna 2": 2, "manna 3": 3, "manna": 2}.get(model, 1)
    assert_mean(chips_a_toppling * chain.run(100_000).size, 12 * 13 / 6)


def step_by_definition(model, neighbours, heights, asleep, rng):
    """Change the pile. Returns how many vertices were unstable, the senders, and the chips lost."""
    name, _, number = model.partition(" ")
    senders, arrivals, unstable = [], [], 0
    for v, height in heights.items():
        if name == "manna":
            sent = int(number or len(neighbours[v]))
            is_unstable = sends = height >= sent
        elif number == "inf":
            sent, is_unstable, sends = 1, height > 1, height > 1
        else:
            sent, is_unstable = 1, height > 0 and v not in asleep
            sends = is_unstable and rng.random() < 1 / (1 + Fraction(number))
            if is_unstable and not sends and height == 1:
                asleep.add(v)
        unstable += is_unstable
        if sends:
            heights[v] -= sent
            senders.append(v)
            arrivals += rng.choices(neighbours[v], k=sent)
    for w in arrivals:
        asleep.discard(w)
        if w in heights:
            heights[w] += 1
    return unstable, senders, sum(w not in heights for w in arrivals)


# It has a loop and a double edge, and vertex 4 is its sink.
SMALL = gk.Graph.from_edges([(0, 1), (0, 1), (1, 2), (2, 2), (2, 3), (3, 0), (3, 4), (1, 4)])


@pytest.mark.parametrize("model", MODELS)
def test_records_against_plain_python(model):
    rng, neighbours, expected = random.Random(1), adjacency_of(SMALL), []
    heights, asleep = dict.fromkeys(range(4), 0), set()
    for _ in range(6000):
        site, odometer, lost, steps = rng.randrange(4), Counter(), 0, 0
        heights[site] += 1
        asleep.discard(site)
        while (step := step_by_definition(model, neighbours, heights, asleep, rng))[0]:
            odometer.update(step[1])
            lost, steps = lost + step[2], steps + 1
        expected.append([odometer.total(), len(odometer), odometer[site], lost**2, steps])
    chain = MODELS[model](SMALL, sinks=[4], seed=1)
    for durations in (False, True):
        names = FIELDS[1:] + ("duration",) * durations
        found = table(chain.run(60_000, durations=durations), names)
        found[:, 3] **= 2  # since the mean loss is 1 in any model
        for ours, theirs in zip(found.T, np.transpose(expected), strict=False):
            blocks = ours.reshape(50, -1).mean(axis=1), theirs.reshape(50, -1).mean(axis=1)
            error = np.hypot(*map(stats.sem, blocks))
            assert abs(ours.mean() - theirs.mean()) < 4 * error + 1e-3


@pytest.mark.parametrize("model", MODELS)
def test_steps_against_plain_python(model):
    """The joint law of the unstable vertices before each of three steps, and the last pile."""
    rng, neighbours, start = random.Random(2), adjacency_of(SMALL), [4, 1, 3, 2, 0]
    expected, seen = Counter(), Counter()
    for seed in range(1500):
        heights, asleep = dict(enumerate(start[:4])), set()
        steps = [step_by_definition(model, neighbours, heights, asleep, rng)[0] for _ in range(3)]
        expected[*filter(None, steps), heights[1]] += 1
        chain = MODELS[model](SMALL, start, sinks=[4], seed=seed)
        seen[*chain.step(3), chain.heights[1]] += 1
    counts = [(seen[key], expected[key]) for key in seen | expected]
    assert stats.chi2_contingency([pair for pair in counts if sum(pair) >= 20]).pvalue > 1e-4


@given(connected_edges(8), st.booleans(), st.sampled_from(list(MODELS)), seeds, st.data())
@settings(max_examples=80)
def test_chips_are_conserved(edges, directed, model, seed, data):
    if directed:  # the tree comes first, and leads every vertex to 0
        edges = [(max(edge), min(edge)) for edge in edges] + edges[:2]
    graph = gk.Graph.from_edges(edges, directed=directed)
    start = {v: data.draw(st.sampled_from([0, 1, 2, 30])) for v in graph.labels if v != 0}
    chain = MODELS[model](graph, start, sinks=[0], seed=seed)
    assert chain.heights.tolist() == [start.get(v, 0) for v in graph.labels]
    chain.stabilize()
    assert chain.stabilize() == 0 and len(chain.step(10**18)) == 0
    before, record = chain.heights.sum(), chain.run(50, durations=data.draw(st.booleans()))
    assert chain.heights.sum() == before + 50 - record.lost.sum()
    most = {"manna": graph.degrees - 1, "manna 3": 2}.get(model, 1)
    assert ((chain.heights <= most) | (chain.heights == 0)).all()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("clone", [copy.copy, lambda chain: pickle.loads(pickle.dumps(chain))])
def test_a_copy_goes_on_as_the_original(model, clone):
    chain = MODELS[model](gk.Gasket(2), 5, sinks="normal")
    for advance in (lambda found: found.step(7), lambda found: found.run(30).size):
        for _ in range(2):  # from a pile that is unstable, and later from one that is stable
            other = clone(chain)
            assert other.graph == chain.graph and repr(other) == repr(chain)
            assert advance(other).tolist() == advance(chain).tolist()
            assert (other.heights == chain.heights).all()


@pytest.mark.parametrize("model", MODELS)
def test_a_run_depends_neither_on_its_calls_nor_on_a_copy_taken_between_steps(model):
    whole, chain = (MODELS[model](gk.graphs.grid(5, 4), 4, seed=5) for _ in range(2))
    assert whole.step(9).tolist() == [*chain.step(4), *chain.step(), *chain.step(4)]
    chain = pickle.loads(pickle.dumps(chain))
    sizes = [*chain.run(20).size, chain.add().size, *chain.run(279).size]
    assert sizes == whole.run(300).size.tolist() and chain.drops == 300


def stop(fraction):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("make", "height"),
    [
        (MODELS["manna 2"], 1),
        (partial(gk.ActivatedChain, sleep_rate=0.01), 1),
        (partial(gk.MannaChain, threshold=2**40), 2**40 - 1),  # within one toppling
    ],
)
def test_an_avalanche_that_does_not_end_is_stopped_and_loses_no_chip(make, height):
    graph = gk.graphs.grid(200, 200, periodic=True)
    heights = np.full(graph.num_vertices, height)
    heights[:9] = 0
    chain = make(graph, heights, sinks=[], seed=1)
    with using(report=stop), pytest.raises(KeyboardInterrupt):
        chain.run([(100, 100)] * 9)
    for found in (chain, pickle.loads(pickle.dumps(chain))):
        assert found.heights.sum() == heights.sum() + found.drops
        with using(report=stop), pytest.raises(KeyboardInterrupt):
            found.step(10**12)
        assert found.heights.sum() == heights.sum() + found.drops


@pytest.mark.parametrize("model", ["manna 2", "rate 1"])
def test_after_ctrl_c_the_chain_goes_on_as_if_there_had_been_none(model):
    chain, undisturbed = (MODELS[model](gk.Gasket(4), 1, seed=1) for _ in range(2))
    chain.stabilize()
    with using(report=stop), pytest.raises(KeyboardInterrupt):
        chain.run(10**6)
    chain = pickle.loads(pickle.dumps(chain))
    undisturbed.run(chain.drops)
    assert (table(chain.run(20)) == table(undisturbed.run(20))).all()


@pytest.mark.parametrize("model", MODELS)
def test_a_closed_system(model):
    chain = MODELS[model](TORUS, {(0, 0): 2**61}, sinks=[], seed=1)
    for call in (chain.stabilize, chain.add, lambda: chain.run(5)):
        with pytest.raises(gk.EndlessError):
            call()
    assert chain.heights.max() == 2**61 and chain.drops == 0
    assert len(chain.step(500)) == 500 and chain.heights.sum() == 2**61
    sparse = MODELS[model](TORUS, {(0, 0): 9}, sinks=[], seed=1)
    assert 0 < len(sparse.step(10**9)) < 10**4 and sparse.run(5).lost.sum() == 0


@pytest.mark.parametrize("model", ["manna 2", "rate 1"])
def test_steps_go_on_from_an_interrupted_avalanche(model):
    """Its chips are in flight, and count where they come from until they land."""
    chain = MODELS[model](gk.Gasket(8), 1, seed=1)
    with using(report=stop), pytest.raises(KeyboardInterrupt):
        chain.run(10**5)
    other, before = copy.copy(chain), chain.heights
    assert (other.heights == before).all()
    assert (unstable := chain.step(5).tolist()) == other.step(5).tolist() and unstable
    assert (other.heights == chain.heights).all()


def test_a_drop_that_cannot_rest_is_refused():
    chain = gk.ActivatedChain(gk.Gasket(0), sinks=[], seed=1)
    with pytest.raises(gk.EndlessError):
        chain.run(10)
    assert chain.drops == 3 and chain.heights.tolist() == [1, 1, 1] and chain.stabilize() == 0


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("durations", [False, True])
def test_chips_that_are_trapped_are_found_out(model, durations):
    """Vertex 1 has no edge that leaves it, and the graph as a whole has room."""
    edges = [(0, 1)] + [(v, w) for v in range(2, 7) for w in range(7) if v != w]
    chain = MODELS[model](gk.Graph.from_edges(edges, directed=True), sinks=[], seed=1)
    with pytest.raises(gk.EndlessError):
        chain.run([1] * 4, durations=durations)
    assert chain.heights[chain.graph.index(1)] == chain.drops <= 3


def test_a_chain_that_gave_up_goes_on(monkeypatch):
    monkeypatch.setattr("gasketry._solvers.random_pile.MOST_TOPPLINGS", 100)
    chain = gk.MannaChain(TORUS, 1 - np.eye(1, 64, dtype=int)[0], threshold=2, sinks=[], seed=1)
    with pytest.raises(gk.LimitError, match="gave up.*MannaChain.step"):
        chain.add((4, 4))
    assert chain.drops == 1 and chain.heights.sum() == 64 and chain.step(9).min() > 0


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        *[({"sleep_rate": r}, ValueError, "positive") for r in (0, -1, math.nan, 10**400)],
        ({"sleep_rate": -math.inf}, ValueError, "sleep_rate"),
        *[({"sleep_rate": r}, TypeError, "number") for r in ("1", None, True)],
        *[({"threshold": t}, ValueError, "from 2") for t in (1, 0, 2**62)],
        ({"threshold": 2.5}, ValueError, "whole"),
        ({"heights": -1}, ValueError, "at least 0"),
        ({"heights": {(0, 0): -1}}, ValueError, "at least 0"),
        ({"heights": {(2, 0): 1}}, ValueError, "sink"),
        ({"heights": [1, 2]}, ValueError, "one entry a vertex"),
        ({"heights": 2**61}, gk.LimitError, "at most"),
        ({"sinks": [(9, 9)]}, ValueError, "not a vertex"),
    ],
)
def test_bad_arguments_use_no_random_bits(options, error, words):
    rng = np.random.default_rng(1)
    with pytest.raises(error, match=words):
        make = gk.ActivatedChain if "sleep_rate" in options else gk.MannaChain
        make(gk.Gasket(1), seed=rng, **options)
    assert rng.random() == np.random.default_rng(1).random()


@pytest.mark.parametrize("model", ["manna 2", "rate 1"])
def test_a_bad_call_does_not_even_stabilize(model):
    chain = MODELS[model](gk.Gasket(1), 5)
    before = chain.heights
    for call in (
        lambda: chain.add((2, 0)),
        lambda: chain.run([(0, 0), (2, 0)]),
        lambda: chain.run(-1),
        lambda: chain.step(-1),
        lambda: chain.step(1.5),
    ):
        with pytest.raises(ValueError, match="sink|must be"):
            call()
    assert (chain.heights == before).all() and chain.drops == 0


def test_a_record_of_jumps_is_saved_whole(tmp_path):
    from matplotlib.figure import Figure

    record = gk.ActivatedChain(gk.Gasket(1), 1, seed=1).run(99, durations=True)
    assert (record.duration > record.size).any()
    record.save(tmp_path / "a.npz")
    for again in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(record))):
        assert again.plot(Figure().add_subplot()).containers[0].get_label() == "size (jumps)"
        again.save(tmp_path / "b.npz")
        assert gk.load(tmp_path / "b.npz").duration.tolist() == record.duration.tolist()


def test_the_outside_needs_no_second_adjacency():
    chain = gk.MannaChain(gk.Gasket(3), sinks="normal")
    chain.run(10)
    assert "network" not in vars(chain._board) and "degrees" not in vars(chain._board)
    assert chain._board.geometry is geometry_of(chain.graph)
