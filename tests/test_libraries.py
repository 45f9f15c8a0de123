"""Where the libraries and the system behave in ways that the code must allow for."""

import gc
import os
import pickle
import stat
import threading
import time

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gasketry as gk
from gasketry._core import containers, context
from gasketry._files.atomic import replacing
from gasketry._solvers import sparse as solvers
from gasketry._util import limits
from gasketry._util.seeds import holding
from samples import OBJECTS, assert_equal_results
from support import adjacency_of, run_python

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


def test_factors_go_with_their_thread():
    before = threading.active_count()
    solve = solvers.factor(solvers.laplacian(gk.Gasket(2)._geometry.adjacency), np.arange(15) > 0)
    assert solve(np.ones(15))[1] > 0 and threading.active_count() <= before + 1
    del solve
    gc.collect()
    for _ in range(500):
        time.sleep(0.01 * (threading.active_count() > before))
    assert threading.active_count() <= before


def test_an_interrupted_factorization_ends_cleanly():
    code = """if True:
        import numpy as np, gasketry as gk
        from gasketry._core.context import using
        from gasketry._solvers import sparse
        def interrupt(_):
            raise KeyboardInterrupt
        matrix = sparse.laplacian(gk.graphs.grid(500, 500)._geometry.adjacency)
        try:
            with using(report=interrupt):
                sparse.factor(matrix, np.arange(250_000) > 0)
        except KeyboardInterrupt:
            print("caught")
    """
    done = run_python(code)
    assert (done.returncode, done.stdout, done.stderr) == (0, "caught\n", "")


def test_a_factorization_is_counted_beforehand(monkeypatch):
    graph = gk.Graph.from_scipy(gk.graphs.grid(400, 400).to_scipy(), origin=80_200)
    monkeypatch.setattr(solvers, "factor", None)
    monkeypatch.setattr(limits, "available_memory", lambda: 60e6)
    with pytest.raises(gk.LimitError, match="factorization .* memory"):
        gk.grow_divisible(100_000, space=graph)
    monkeypatch.setattr(solvers, "_MOST_UNKNOWNS", 999)
    with pytest.raises(gk.LimitError, match="limit is 999"):
        gk.grow_divisible(2000, space=graph)


@pytest.mark.parametrize("name", sorted(OBJECTS.keys() - {"error"}))
def test_arrays_that_are_not_aligned(name):
    buffers = []
    data = pickle.dumps(OBJECTS[name](), protocol=5, buffer_callback=buffers.append)
    found = pickle.loads(data, buffers=[memoryview(b"." + bytes(b.raw()))[1:] for b in buffers])
    assert_equal_results(found, OBJECTS[name]())
    if isinstance(found, gk.Sandpile):
        assert found.stabilize().is_stable()


def test_networkx_keeps_its_order_of_neighbours():
    source = nx.empty_graph(4)
    source.add_edges_from([(2, 3), (2, 0), (1, 2), (3, 0)])
    assert adjacency_of(gk.Graph.from_networkx(source)) == {v: list(source.adj[v]) for v in source}


@pytest.mark.parametrize("dtype", ["f2", ">f8", ">i4", "u1", "?"])
def test_matrices_of_any_type(dtype):
    assert gk.Graph.from_scipy(np.array([[0, 1], [1, 0]], dtype)).degrees.tolist() == [1, 1]


def test_a_boolean_duplicate_counts_once():
    matrix = sparse.coo_array((np.ones(4, bool), ([0, 0, 1, 1], [1, 1, 0, 0])))
    assert gk.Graph.from_scipy(matrix).degrees.tolist() == matrix.toarray().sum(axis=1).tolist()


def test_a_callback_may_take_a_lock_that_is_not_reentrant():
    class Bits:
        lock = threading.Lock()

    def draw(_):
        assert Bits.lock.acquire(timeout=5)
        Bits.lock.release()

    with context.using(report=draw), holding(Bits):
        context.SETTINGS.get().report(0.5)
        assert Bits.lock.locked()
    assert not Bits.lock.locked()


def test_streams_already_spawned_are_skipped():
    root = np.random.SeedSequence(5)
    root.spawn(3)
    found = gk.ensemble(np.random.Generator.random, runs=2, seed=root)
    assert found == [np.random.default_rng(child).random() for child in root.spawn(2)]


def test_a_private_file_stays_private(tmp_path):
    (path := tmp_path / "a").write_text("old")
    path.chmod(0o640)
    if os.getuid() == 0:
        os.chown(path, 12, 34)
    before = path.stat()
    with replacing(path) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )


@pytest.mark.parametrize(
    "files",
    [
        {
            "groups": "0::/a/b",
            "a/cpu.max": "50000 100000",
            "a/b/cpu.max": "max 100000",
            "a/memory.max": "1000",
            "a/memory.current": "900",
            "a/memory.stat": "anon 700\ninactive_file 200",
        },
        {
            "groups": "2:cpu,cpuacct:/a\n1:memory:/a",
            "cpu,cpuacct/a/cpu.cfs_quota_us": "50000",
            "cpu,cpuacct/a/cpu.cfs_period_us": "100000",
            "memory/a/memory.limit_in_bytes": "1000",
            "memory/a/memory.usage_in_bytes": "700",
        },
    ],
)
def test_control_groups(files, tmp_path, monkeypatch):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(containers, "MEMBERSHIP", tmp_path / "groups")
    monkeypatch.setattr(containers, "MOUNT", tmp_path)
    monkeypatch.setattr(context, "_quota", containers.cpu_quota)
    monkeypatch.delenv("GASKETRY_THREADS", raising=False)
    assert (limits.available_memory(), context.default_threads()) == (300, 1)
