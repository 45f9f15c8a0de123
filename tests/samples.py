"""One result of each kind. `data/format-1` holds these as files."""

import networkx as nx
import numpy as np

import gasketry as gk

FIELDS = (
    *("graph", "mass", "parameters", "heights", "odometer", "fired", "cluster", "stacks"),
    *("arrival", "inradius", "outradius", "sinks", "absorbed", "masses", "covariance", "coords"),
    *("radii", "labels", "origin", "positions", "degrees", "distances", "edges", "level"),
    *("site", "size", "area", "waves", "args"),
)


def _own_graph():
    graph = nx.MultiGraph([("=1+1", "é"), ("é", (1, "x")), ("é", 7), ("é", 7), (7, 7), (7, 2.5)])
    nx.set_node_attributes(graph, {v: (k, k * k) for k, v in enumerate(graph)}, "pos")
    return gk.Graph.from_networkx(graph, origin="é")


SAMPLES = {
    "sandpile": lambda: gk.grow_sandpile(100),
    "sandpile-labelled": lambda: gk.grow_sandpile(4, space=_own_graph()),
    "divisible": lambda: gk.grow_divisible({(0, 0): 17.5, (-2, 0): 3}, space="double-gasket"),
    "rotor": lambda: gk.grow_rotor(40, mechanism="random", seed=1, space="tetrahedron"),
    "idla": lambda: gk.grow_idla(30, seed=1),
    "idla-direct": lambda: gk.grow_idla(
        9, seed=np.random.PCG64(1), method="direct", space=gk.Gasket(2)
    ),
    "manna": lambda: gk.grow_manna(20, threshold=2, seed=1, space="square"),
    "oil-water": lambda: gk.grow_oil_water(20, seed=1, space="carpet"),
    "pile": lambda: gk.Sandpile(gk.Gasket(2), 5, sinks=[(1, 1)]),
    "pile-stabilized": lambda: gk.Sandpile(gk.Gasket(2), 5, sinks="normal").stabilize(),
    "pile-labelled": lambda: gk.Sandpile(_own_graph(), 9, sinks=[7]).stabilize(),
    "fluctuations": lambda: gk.experiments.fluctuations("idla", radii=[2, 5], runs=4),
    "covariance": lambda: gk.experiments.height_covariance(6, runs=4),
}


def fields_of(result):
    found = {name: getattr(result, name) for name in FIELDS if hasattr(result, name)}
    return {name: value for name, value in found.items() if not callable(value)}


def assert_equal_results(a, b):
    first, second = fields_of(a), fields_of(b)
    assert first.keys() == second.keys() and repr(a) == repr(b)
    for name, value in second.items():
        if isinstance(value, np.ndarray):
            np.testing.assert_array_equal(first[name], value, strict=True)
            assert not value.flags.writeable and not first[name].flags.writeable
        else:
            assert first[name] == value


def _computed(result):
    fields_of(result)
    return result


def _corner_pile(sinks):
    return gk.Sandpile(gk.Gasket(2, sides=2), {(1, 1): 40}, sinks=sinks)


# One public object of each kind. `data/pickles-*` hold these.
OBJECTS = {
    **SAMPLES,
    **{f"{name}, computed": lambda make=make: _computed(make()) for name, make in SAMPLES.items()},
    "sandpile, direct": lambda: gk.grow_sandpile({(1, 1): 30}, method="direct"),
    "sandpile, sg3": lambda: gk.grow_sandpile(50, space="sg3"),
    "rotor, aligned": lambda: gk.grow_rotor(200),
    "rotor, table": lambda: gk.grow_rotor(40, mechanism=gk.grow_rotor(90, mechanism="cw").stacks),
    "pile, named sinks": lambda: _corner_pile("oxy").stabilize(),
    "gasket": lambda: gk.Gasket(3, sides=2),
    **{
        name: lambda name=name: getattr(gk.graphs, name)(2)
        for name in ("vicsek", "sg3", "tetrahedron", "carpet", "hanoi", "square")
    },
    "own graph": _own_graph,
    "own graph, computed": lambda: _computed(gk.Graph.from_edges([(1, 2), (2, 3)], origin=2)),
    "own graph, matrix": lambda: gk.Graph.from_scipy([[0, 2], [2, 1]], origin=1),
    "group": lambda: gk.SandpileGroup(gk.Gasket(2), sinks="normal"),
    "group, own graph": lambda: gk.SandpileGroup(_own_graph(), sinks=[7]),
    "avalanches": lambda: gk.SandpileGroup(gk.Gasket(2)).avalanches(9, seed=1),
    "error": lambda: gk.LimitError("too much"),
}
