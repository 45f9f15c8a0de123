import multiprocessing
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import gasketry as gk
from gasketry._core.context import SETTINGS, default_threads


def test_each_run_has_its_spawned_seed():
    expected = [np.random.default_rng(s).random() for s in np.random.SeedSequence(5).spawn(700)]
    root = np.random.SeedSequence(5)
    for options in ({"workers": 1}, {"workers": 7}, {}, {"seed": root}, {"seed": root}):
        assert (
            gk.ensemble(np.random.Generator.random, runs=700, **{"seed": 5} | options) == expected
        )


def test_executors_give_the_same_results():
    def radii(**options):
        return gk.experiments.fluctuations("idla", radii=[5, 16], runs=40, **options).outradius

    expected = radii(workers=1)
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with executor:
            np.testing.assert_array_equal(radii(executor=executor), expected)
            assert executor.submit(abs, -1).result() == 1  # it is left open


def test_runs_do_not_start_threads_of_their_own():
    assert gk.ensemble(lambda rng: SETTINGS.get().threads, runs=2) == [1, 1]


def test_the_number_of_threads(monkeypatch):
    monkeypatch.setenv("GASKETRY_THREADS", "3")
    barrier = threading.Barrier(3, timeout=30)
    assert sorted(gk.ensemble(lambda rng: barrier.wait(), runs=3)) == [0, 1, 2]
    monkeypatch.setenv("GASKETRY_THREADS", "many")
    with pytest.raises(ValueError, match="GASKETRY_THREADS"):
        default_threads()


@pytest.mark.parametrize("error", [ZeroDivisionError("no"), KeyError("no"), OSError(2, "no")])
def test_an_exception_names_its_run(error):
    def fail_once(rng):
        if rng.bit_generator.seed_seq.spawn_key == (37,):
            raise error

    with pytest.raises(type(error), match="run 37"):
        gk.ensemble(fail_once, runs=100)


def test_a_failure_stops_the_other_runs():
    def fail_or_grind(rng):
        if rng.bit_generator.seed_seq.spawn_key == (1,):
            raise RuntimeError("no")
        gk.grow_sandpile(4 * 3**11, method="direct")  # would take hours

    with pytest.raises(RuntimeError, match="run 1: no"):
        gk.ensemble(fail_or_grind, runs=10, workers=2)
    for _ in range(600):
        if not any(thread.name.startswith("gasketry") for thread in threading.enumerate()):
            return
        time.sleep(0.05)
    pytest.fail("a run is still going")


def test_progress():
    seen = []
    gk.ensemble(lambda rng: gk.grow_idla(50, seed=rng), runs=300, progress=seen.append)
    assert seen == sorted(seen) and seen[-1] == 1 and len(set(seen)) > 2


def test_bad_arguments():
    for options in ({"runs": 0}, {"runs": 1.5}, {"runs": 10**30}, {"workers": 0}, {"seed": -1}):
        with pytest.raises(ValueError, match=next(iter(options))):
            gk.ensemble(id, **options)
    with pytest.raises(TypeError, match="executor must be"):
        gk.ensemble(id, executor="tcp://127.0.0.1:8786")
    with pytest.raises(TypeError, match="callable"):
        gk.ensemble(3)
