"""Sharing a generator, and spawning streams from a seed."""

import threading

import numpy as np

import gasketry as gk
from gasketry._core import context
from gasketry._util.seeds import holding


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
