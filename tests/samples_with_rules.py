"""The kinds that commit 1a7f489 added: rules, grids, digraphs and debts.

`data/format-1` holds `RESULTS` as files, and `data/pickles-1a7f489` holds `OBJECTS`.
"""

import gasketry as gk


def _rule():
    points = {"a": (0, 0), "b": (2, 0), "c": (1, 2), "x": (1, 0), "y": (0.5, 1), "z": (1.5, 1)}
    return gk.Fractal(["axy", "xbz", "yzc"], corners="abc", edges=["xz"], points=points)


def _digraph():
    arcs = [("a", "b"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "c"), ("c", "d"), ("d", "a")]
    return gk.Graph.from_edges(arcs, origin="a", directed=True)


def _debts():
    return gk.Sandpile(gk.Gasket(2), {(0, 0): 60, (1, 1): -70})


def _grid_group():
    return gk.SandpileGroup(gk.graphs.grid(3, 5))


RESULTS = {
    "rule-sandpile": lambda: gk.grow_sandpile(90, space=_rule()),
    "rule-rotor": lambda: gk.grow_rotor(30, space=_rule(), rotors="random", seed=2),
    "rule-pile": lambda: gk.Sandpile(_rule().graph(2), 7).stabilize(),
    "pentagasket-sandpile": lambda: gk.grow_sandpile(200, space="pentagasket"),
    "hexagasket-rotor": lambda: gk.grow_rotor(100, space="hexagasket"),
    "sg4-divisible": lambda: gk.grow_divisible(40.5, space="sg4"),
    "simplex-pile": lambda: gk.Sandpile(gk.graphs.simplex(4, 2), 9).stabilize(),
    "vicsek-blocks-pile": lambda: gk.SandpileGroup(gk.graphs.vicsek_blocks(2)).identity(),
    "grid-identity": lambda: _grid_group().identity(),
    "grid-pile": lambda: gk.Sandpile(gk.graphs.grid(4, 3), 6, sinks=[(1, 1)]).stabilize(),
    "grid-sandpile": lambda: gk.grow_sandpile({(2, 2): 20}, space=gk.graphs.grid(5, 6)),
    "square-sandpile": lambda: gk.grow_sandpile({(7, -3): 150}, space="square"),
    "hexagonal-sandpile": lambda: gk.grow_sandpile(90, space="hexagonal"),
    "triangular-rotor": lambda: gk.grow_rotor(50, space="triangular"),
    "digraph-pile": lambda: gk.Sandpile(_digraph(), 8, sinks=["d"]).stabilize(),
    "digraph-rotor": lambda: gk.grow_rotor(3, space=_digraph()),
    "debts": _debts,
    "debts-stabilized": lambda: _debts().stabilize(),
    "avalanches": lambda: _grid_group().avalanches(12, seed=1),
}

OBJECTS = {
    **RESULTS,
    "rule": _rule,
    "rule's graph": lambda: _rule().graph(2),
    "grid": lambda: gk.graphs.grid(2, 7),
    "digraph": _digraph,
    "grid's group": _grid_group,
    "digraph's group": lambda: gk.SandpileGroup(_digraph(), sinks=["d"]),
}
