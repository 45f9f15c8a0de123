"""Long use leaks no memory."""

import os

import pytest

from support import run_python

SOAK = """
import ctypes, gc, io, sys
import gasketry as gk

own = gk.Graph.from_scipy(gk.graphs.grid(201, 201).to_scipy(), origin=20200)
small = gk.Graph.from_scipy(gk.graphs.grid(9, 9).to_scipy())

def everything():
    gk.grow_divisible(33_000, space=own)
    for space in ("gasket", "sg3", "square", small):
        for grow in (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor, gk.grow_idla):
            grow(60 if space is small else 20_000, space=space).save(sys.argv[1])
            gk.load(sys.argv[1]).radii()
        gk.grow_manna(30, space=space), gk.grow_oil_water(30, space=space)
    for graph in (gk.Gasket(7), gk.graphs.hanoi(7), gk.graphs.grid(20, 20), small):
        group = gk.SandpileGroup(graph, sinks=[graph.origin])
        (group.random() - group.identity()).superstable(), group.avalanches(99)
    group.random().order(), group.order(), group.invariant_factors()
    gk.experiments.fluctuations("idla", radii=[9], runs=9)

for _ in range(7):
    everything()
    gc.collect()
    getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
    print(int(open("/proc/self/statm").read().split()[1]) * 4096)
"""


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs Linux's /proc")
def test_memory_stays_flat(tmp_path):
    sizes = [*map(int, run_python(SOAK, tmp_path / "a.npz", check=True).stdout.split())]
    assert min(sizes[-2:]) - max(sizes[:3]) < 25e6
