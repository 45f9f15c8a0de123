"""One result of each kind. `data/format-1` holds these as files."""

import networkx as nx
import numpy as np

import gasketry as gk

FIELDS = (
    *(
        "graph",
        "mass",
        "parameters",
        "heights",
        "odometer",
        "fired",
        "cluster",
        "stacks",
        "arrival",
    ),
    *("inradius", "outradius", "sinks", "absorbed", "radii", "masses", "covariance", "coords"),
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
    return {name: getattr(result, name) for name in FIELDS if hasattr(result, name)}


def assert_equal_results(a, b):
    first, second = fields_of(a), fields_of(b)
    assert first.keys() == second.keys() and repr(a) == repr(b)
    for name, value in second.items():
        if isinstance(value, np.ndarray):
            np.testing.assert_array_equal(first[name], value, strict=True)
            assert not value.flags.writeable and not first[name].flags.writeable
        else:
            assert first[name] == value
