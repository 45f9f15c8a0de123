"""`Sandpile.verify` accepts the true stabilization, and no other."""

import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given, settings

import gasketry as gk
from support import seeds

ARCS = [(0, 1), (1, 2), (2, 3), (3, 1), (3, 2), (2, 0), (1, 1)]
BOARDS = [
    (gk.Gasket(1), "xy"),
    (gk.graphs.grid(2, 2), "normal"),
    (gk.Graph.from_edges(ARCS), [0]),
    (gk.Graph.from_edges(ARCS, directed=True), [0]),
]


@pytest.mark.parametrize(("graph", "sinks"), [*BOARDS, (gk.graphs.sg3(2), "o")], ids=repr)
@given(seed=seeds)
@settings(max_examples=10)
def test_true_results_pass(graph, sinks, seed):
    heights = np.random.default_rng(seed).choice([-(2**40), -1, 0, 3, 99], graph.num_vertices)
    pile = gk.Sandpile(graph, heights, sinks=sinks)
    for result in (pile.stabilize(), pile + pile, pile + {graph.labels[2]: 1000}):
        result.verify()
        pickle.loads(pickle.dumps(result)).verify()


def test_a_result_with_no_sink_passes():
    gk.Sandpile(gk.graphs.grid(5, 5), {(2, 2): 20}, sinks=[]).stabilize().verify()


@pytest.mark.parametrize(("graph", "sinks"), BOARDS, ids=repr)
def test_every_odometer_nearby_fails(graph, sinks):
    true = gk.Sandpile(graph, 7, sinks=sinks).stabilize()
    vertices = [v for v, name in enumerate(graph.labels) if not true._board.mask[v]]
    faults = set()
    for changes in itertools.product(range(3), repeat=len(vertices)):
        pile, odometer = gk.Sandpile(graph, 7, sinks=sinks), np.zeros_like(true.odometer)
        odometer[vertices] = true.odometer[vertices] + changes - 1
        for times in range(odometer.max()):
            pile = pile.fire([graph.labels[v] for v in np.flatnonzero(odometer > times)])
        vars(pile).update(_odometer=odometer, _summands=true._summands)
        if np.array_equal(odometer, true.odometer):
            pile.verify()
            continue
        with pytest.raises(ValueError, match=r"is unstable|toppled too often") as error:
            pile.verify()
        faults.add("is unstable" in str(error.value))
    assert faults == {False, True}


@pytest.mark.parametrize(
    ("array", "vertex", "value", "words"),
    [
        ("_heights", 1, 2, "does not hold"),
        ("_odometer", 1, -1, "negative odometer"),
        ("_odometer", 5, 1, "is a sink"),
    ],
)
def test_a_changed_entry_fails(array, vertex, value, words):
    pile = gk.Sandpile(gk.Gasket(1), {(0, 0): 12}).stabilize()
    vars(pile)[array] = changed = vars(pile)[array].copy()
    changed[vertex] = value
    with pytest.raises(ValueError, match=words):
        pile.verify()


def test_a_pile_that_was_not_stabilized_has_nothing_to_verify():
    with pytest.raises(ValueError, match="only the result of stabilize"):
        gk.Sandpile(gk.Gasket(1), 1).verify()


def test_a_group_tells_its_sinks():
    assert gk.SandpileGroup(gk.Gasket(1)).sinks == "xy"
    assert gk.SandpileGroup(gk.Gasket(1), sinks=[(1, 0)]).sinks == [(1, 0)]
