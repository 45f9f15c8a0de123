"""SciPy's factorizations: their threads, their interruption and their memory."""

import gc
import sys
import threading
import time
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import gasketry as gk
from gasketry._solvers import factors, inverse
from gasketry._solvers import sparse as solvers
from gasketry._util import interruptible, limits
from support import run_python


def test_factors_go_with_their_thread():
    before = threading.active_count()
    solve = factors.factor(solvers.laplacian(gk.Gasket(2)._geometry.adjacency), np.arange(15) > 0)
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
        from gasketry._solvers import factors, sparse
        def interrupt(_):
            raise KeyboardInterrupt
        matrix = sparse.laplacian(gk.graphs.grid(500, 500)._geometry.adjacency)
        try:
            with using(report=interrupt):
                factors.factor(matrix, np.arange(250_000) > 0)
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
    monkeypatch.setattr(factors, "_MOST_UNKNOWNS", 999)
    with pytest.raises(gk.LimitError, match="limit is 999"):
        gk.grow_divisible(2000, space=graph)


def own_grid(side):
    return gk.Graph.from_scipy(gk.graphs.grid(side, side).to_scipy())


def fail_with(error):
    def fail(*_, **__):
        raise error

    return fail


def test_a_hub_of_high_degree_is_not_factored(monkeypatch):
    monkeypatch.delattr(inverse, "factor")
    leaves = 30_000
    graph = gk.Graph.from_edges(np.stack([np.zeros(leaves, int), np.arange(1, leaves + 1)], axis=1))
    found = graph.potential(0.1, boundary=[1])
    assert found[0] == pytest.approx(float(Fraction(0.1) * leaves), rel=1e-14)


def test_an_expander_is_not_factored(monkeypatch):
    monkeypatch.delattr(inverse, "factor")
    expander = nx.random_regular_graph(4, 800, seed=1)
    expected = np.linalg.solve(nx.laplacian_matrix(expander).toarray()[1:, 1:], np.ones(799))
    found = gk.Graph.from_networkx(expander).potential(1, boundary=np.arange(800) == 0)
    assert found[1:] == pytest.approx(expected, rel=1e-11)


def test_iterating_and_factoring_stand_in_for_each_other(monkeypatch):
    graph = own_grid(30)
    expected = pytest.approx(graph.potential(1, boundary=[0]), rel=1e-12)
    with monkeypatch.context() as patch:
        patch.setattr(inverse, "_NARROW_CUT", 0)
        patch.setattr(inverse, "_measure", lambda *_: (30, 1))  # so it iterates, but too briefly
        assert graph.potential(1, boundary=[0]) == expected
    monkeypatch.setattr(factors, "_MOST_UNKNOWNS", 10)
    assert graph.potential(1, boundary=[0]) == expected


class FailingFactors:
    def __init__(self, *_, **__):
        self.solve = fail_with(RuntimeError("SUPERLU_MALLOC failed for buf in doubleMalloc()"))


FAILURES = {
    "SystemError": (factors.linalg, "splu", fail_with(SystemError("gstrf: invalid arguments"))),
    "MemoryError": (factors.linalg, "splu", fail_with(MemoryError())),
    "RuntimeError": (factors.linalg, "splu", fail_with(RuntimeError("SUPERLU_MALLOC fails"))),
    "no thread": (threading.Thread, "start", fail_with(RuntimeError("can't start new thread"))),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_without_factors_an_answer_is_iterated_or_refused(failure, monkeypatch):
    graph = own_grid(30)
    expected = graph.resistance(0, 77)
    monkeypatch.setattr(*FAILURES[failure])
    assert graph.resistance(0, 77) == pytest.approx(expected, rel=1e-12)
    with pytest.raises(gk.LimitError, match="more memory"):
        gk.grow_divisible(500, space=graph)


@pytest.mark.parametrize(
    "failure",
    [(factors.linalg, "splu", FailingFactors), (solvers, "laplacian", fail_with(MemoryError()))],
)
def test_other_failed_allocations_are_refusals(failure, monkeypatch):
    monkeypatch.setattr(*failure)
    with pytest.raises(gk.LimitError, match="more memory"):
        own_grid(30).resistance(0, 77)


def test_a_call_runs_in_place_if_no_thread_starts(monkeypatch):
    monkeypatch.setattr(*FAILURES["no thread"])
    assert interruptible.interruptibly(threading.get_ident, True) == threading.get_ident()


def test_a_coarser_graphs_factors_save_most_steps(monkeypatch):
    """With the diagonal alone, each solve takes more steps than the grid has rows."""
    graph, steps = own_grid(150), []
    expected = graph.resistance(0, 77)
    monkeypatch.setattr(factors, "_MOST_UNKNOWNS", 10_000)
    monkeypatch.setattr(inverse, "report", steps.append)
    assert graph.resistance(0, 77) == pytest.approx(expected, rel=1e-12)
    assert 0 < len(steps) < 200


CONFINED = """if True:
    import resource, sys
    import scipy.sparse.linalg
    import gasketry as gk
    graph = gk.Graph.from_scipy(gk.graphs.grid(250, 250).to_scipy())
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (used + int(sys.argv[1]) * 10**6, hard))
    print(f"{graph.resistance(0, 77):.9f}")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
@pytest.mark.parametrize(
    "megabytes", [175, *(pytest.param(room, marks=pytest.mark.slow) for room in (60, 130, 160))]
)
def test_a_limit_on_the_address_space_neither_hangs_nor_blocks_the_exit(megabytes, monkeypatch):
    """With some of these, SuperLU alone would leave OpenBLAS no room for its buffer."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    done = run_python(CONFINED, megabytes)
    assert done.returncode == 0 and "4.411082221" in done.stdout, done.stderr


@pytest.mark.slow
def test_a_domain_with_many_dead_ends_takes_few_factorizations(monkeypatch):
    """Growing by one layer a solve, it would take over fifty."""
    graph, sizes = gk.Graph.from_scipy(gk.graphs.vicsek(7).to_scipy()), []

    def counted(matrix, domain):
        sizes.append(len(domain))
        return factors.factor(matrix, domain)

    monkeypatch.setattr(solvers, "factor", counted)
    gk.grow_divisible(graph.num_vertices // 2, space=graph).verify()
    assert sizes.count(graph.num_vertices) < 30
