"""SciPy's factorizations: their threads, their interruption and their memory."""

import gc
import threading
import time

import numpy as np
import pytest

import gasketry as gk
from gasketry._solvers import sparse as solvers
from gasketry._util import limits
from support import run_python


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
