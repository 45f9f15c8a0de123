"""Cancelling, memory caps and threads."""

import gc
import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gasketry as gk
from gasketry._util.interruptible import interruptibly
from gasketry._util.progress import watching
from support import DETERMINISTIC, METHODS, NEEDS_LINUX, run_python

PILE = gk.Sandpile(gk.Gasket(11), 9)
# Each would take from several seconds to days.
LONG_CALLS = {
    "sandpile": lambda **k: gk.grow_sandpile(10**6, method="direct", **k),
    "divisible": lambda **k: gk.grow_divisible(10**5, method="direct", **k),
    "rotor": lambda **k: gk.grow_rotor(10**6, method="direct", **k),
    "rotor, fast": lambda **k: gk.grow_rotor(2 * 10**7, **k),
    "idla": lambda **k: gk.grow_idla(10**6, method="direct", **k),
    "manna": lambda **k: gk.grow_manna(10**6, **k),
    "oil and water": lambda **k: gk.grow_oil_water(10**9, **k),
    "stabilize": lambda **k: PILE.stabilize(method="direct", **k),
    "avalanches": lambda **k: gk.SandpileGroup(gk.Gasket(12)).avalanches(10**5, **k),
    "ensemble": lambda **k: gk.ensemble(lambda rng: PILE.stabilize(method="direct"), runs=4, **k),
}


class Stop(Exception):
    pass


def stop_at_third_report():
    reports = iter(range(2))

    def report(fraction):
        if next(reports, None) is None:
            raise Stop

    return report


@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c(name):
    """The timer's thread can run only if the call has released the GIL."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            LONG_CALLS[name]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert PILE.heights[0] == 9 and gk.grow_sandpile(14).outradius == 3


@pytest.mark.parametrize("name", LONG_CALLS)
def test_an_exception_in_the_progress_callback(name):
    with pytest.raises(Stop):
        LONG_CALLS[name](progress=stop_at_third_report())


@pytest.mark.parametrize("grow", [*DETERMINISTIC, gk.grow_idla])
def test_the_progress_of_direct_methods_advances(grow):
    """Each call would take many seconds, and is left once its progress has moved."""

    def report(fraction):
        if 0 < fraction < 1:
            raise Stop

    with pytest.raises(Stop):
        grow(5000 if grow is gk.grow_divisible else 30_000, method="direct", progress=report)


def test_a_long_call_into_numpy_can_be_left():
    release = threading.Event()
    with pytest.raises(Stop), watching(stop_at_third_report(), ""):
        interruptibly(release.wait, is_long=True)
    release.set()
    assert interruptibly(lambda: 5, is_long=True) == 5
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda: 1 // 0, is_long=True)


def test_a_cancelled_call_frees_its_arrays_at_once():
    gc.disable()
    tracemalloc.start()
    try:
        with pytest.raises(Stop) as caught:
            LONG_CALLS["rotor"](progress=stop_at_third_report())
        del caught
        held, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert held < peak / 100


@NEEDS_LINUX
def test_a_memory_cap():
    finished = run_python(
        "import resource, gasketry as gk\n"
        "from gasketry._util.limits import _kilobytes\n"
        "cap = _kilobytes('/proc/self/status', 'VmSize') + 150_000_000\n"
        "resource.setrlimit(resource.RLIMIT_AS, (cap, cap))\n"
        "for call in (lambda: gk.grow_sandpile(4 * 3**15), lambda: gk.grow_rotor(10**7),\n"
        "             lambda: gk.grow_idla(5 * 10**7), lambda: gk.grow_divisible(10**7),\n"
        "             lambda: gk.Gasket(15).coords, lambda: gk.graphs.carpet(8),\n"
        "             gk.SandpileGroup(gk.Gasket(15)).identity):\n"
        "    try:\n"
        "        call()\n"
        "    except gk.LimitError as error:\n"
        "        print(error)\n"
        "print(gk.grow_sandpile(10**5).outradius)"
    )
    *errors, radius = finished.stdout.splitlines()
    assert len(errors) == 7 and all("needs about" in error for error in errors), finished.stderr
    assert int(radius) == gk.exact.radius(10**5)


def test_threads_on_a_shared_graph():
    def results(graph, mapper):
        group = gk.SandpileGroup(graph)
        calls = [
            lambda g=g, m=m: g(150, space=graph, method=m).odometer
            for g in DETERMINISTIC
            for m in METHODS
        ]
        calls += [lambda: gk.grow_idla(900, seed=1, space=graph).arrival, lambda: graph.distances]
        calls += [lambda: (group.random(seed=1) + group.identity()).odometer]
        return list(mapper(lambda call: call(), calls * 4))

    with ThreadPoolExecutor(8) as pool:
        np.testing.assert_equal(results(gk.Gasket(6), pool.map), results(gk.Gasket(6), map))
