"""The kinds that commit 3538428 added: Z³, boxes, tori, piles with no sink, chains and durations.

`data/format-1` holds `RESULTS` as files, and `data/pickles-3538428` holds `OBJECTS` and `CHAINS`.
"""

import gasketry as gk


def _torus():
    return gk.graphs.grid(4, 5, periodic=True)


def _box_group():
    return gk.SandpileGroup(gk.graphs.grid(2, 3, 4))


def _sinkless():
    return gk.Sandpile(_torus(), {(1, 1): 17}, sinks=[])


def _chain(pile, drops, **options):
    """A chain that has drawn more sites than it has used."""
    chain = gk.SandpileChain(pile, seed=3, **options)
    chain.run(drops)
    chain.add()
    return chain


RESULTS = {
    "cubic-sandpile": lambda: gk.grow_sandpile({(1, -2, 3): 200}, space="cubic"),
    "cubic-divisible": lambda: gk.grow_divisible(30.5, space="cubic"),
    "cubic-rotor": lambda: gk.grow_rotor(40, space="cubic"),
    "box-identity": lambda: _box_group().identity(),
    "box-sandpile": lambda: gk.grow_sandpile({(1, 2, 2): 30}, space=gk.graphs.grid(4, 5, 5)),
    "torus-pile": lambda: gk.Sandpile(_torus(), 5, sinks=[(2, 3)]).stabilize(),
    "torus-rotor": lambda: gk.grow_rotor(11, space=_torus()),
    "solid-torus-pile": lambda: gk.Sandpile(
        gk.graphs.grid(3, 2, 3, periodic=True), 7, sinks=[(0, 0, 0)]
    ).stabilize(),
    "sinkless": _sinkless,
    "sinkless-stabilized": lambda: _sinkless().stabilize(),
    "sinkless-gasket": lambda: gk.Sandpile(gk.Gasket(2), {(0, 0): 12}, sinks=[]).stabilize(),
    "durations": lambda: gk.SandpileChain(_box_group().identity()).run(
        [(0, 0, 0), (1, 1, 2), (1, 1, 1), (0, 2, 3), (1, 1, 2)], durations=True
    ),
}

OBJECTS = {
    **RESULTS,
    "piece of Z³": lambda: gk.graphs.cubic(2),
    "box": lambda: gk.graphs.grid(2, 3, 4),
    "torus": _torus,
    "box's group": _box_group,
    "torus's group": lambda: gk.SandpileGroup(_torus(), sinks=[(0, 0)]),
    "one avalanche": lambda: gk.SandpileChain(gk.Sandpile(gk.graphs.grid(3, 3), 3)).add((1, 1)),
}

CHAINS = {
    "chain on a grid": lambda: _chain(gk.Sandpile(gk.graphs.grid(5, 4), 3), 40),
    "chain on the gasket": lambda: _chain(gk.Sandpile(gk.Gasket(3), 3), 40),
    "chain, direct": lambda: _chain(_box_group().identity(), 9, method="direct"),
    "chain with no sink": lambda: _chain(_sinkless(), 3),
}
