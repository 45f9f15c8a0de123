"""Objects that threads share. CI also runs these on a Python without the GIL."""

import pickle
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gasketry as gk
from gasketry._geometry import spaces
from gasketry._util.interruptible import Owner, interruptibly
from gasketry._util.lazy import lazy
from gasketry._util.progress import report, watching
from samples import OBJECTS, fields_of
from support import DETERMINISTIC, run_python

THREADS = 6


@pytest.fixture(autouse=True)
def frequent_switches():
    """So that threads also meet where there is a GIL."""
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


def at_once(*calls):
    """The results of calls that all start together, each on a thread of its own."""
    start = threading.Barrier(len(calls))

    def run(call):
        start.wait(60)
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free threading")
def test_no_compiled_module_turns_the_gil_on():
    finished = run_python(
        "import importlib, pathlib, sys, gasketry\n"
        "site = pathlib.Path(gasketry.__file__).parents[1]\n"
        "paths = [p for p in site.glob('gasketry/**/*') if p.suffix in ('.so', '.pyd')]\n"
        "for path in paths:\n"
        "    parts = (*path.parent.relative_to(site).parts, path.name.split('.')[0])\n"
        "    importlib.import_module('.'.join(parts))\n"
        "print(len(paths) > 10, sys._is_gil_enabled())"
    )
    assert finished.stdout.split() == ["True", "False"], finished.stderr


def test_threads_that_all_compute_a_lazy_field_get_one_value():
    inside = threading.Barrier(THREADS)

    class Thing:
        @lazy
        def field(self):
            inside.wait(60)
            return np.zeros(3)

    thing = Thing()
    values = at_once(*[lambda: thing.field] * THREADS)
    assert all(value is thing.field and not value.flags.writeable for value in values)


@pytest.mark.parametrize(
    "name", ["sandpile", "divisible", "rotor", "idla", "pile-stabilized", "vicsek", "own graph"]
)
def test_the_first_use_of_every_field(name):
    expected = fields_of(OBJECTS[name]())
    for _ in range(5):
        shared = OBJECTS[name]()
        for found in at_once(*[lambda shared=shared: fields_of(shared)] * THREADS):
            np.testing.assert_equal(found, expected)


@pytest.mark.parametrize("space", ["gasket", "sg3", "square"])
def test_the_first_use_of_a_space(space):
    def odometers():
        return [grow(300, space=space).odometer for grow in DETERMINISTIC]

    expected = odometers()
    caches = [value for value in vars(spaces).values() if hasattr(value, "cache_clear")]
    assert caches
    for _ in range(3):
        for cache in caches:
            cache.cache_clear()
        for found in at_once(*[odometers] * THREADS):
            np.testing.assert_equal(found, expected)


class Annotated(gk.Sandpile):
    """A user's subclass, whose own attributes are pickled too."""


def test_pickling_while_another_thread_adds_fields():
    pile = Annotated(gk.Gasket(1), 2)
    pile.note = "kept"

    def add_fields():
        for number in range(20_000):
            vars(pile)[f"_field_{number % 500}"] = number
            vars(pile).pop(f"_field_{(number + 250) % 499}", None)

    _, copies = at_once(add_fields, lambda: [pickle.dumps(pile) for _ in range(50)])
    assert all(pickle.loads(copy).note == "kept" for copy in copies)


def test_threads_that_share_a_generator_use_each_of_its_words_once():
    def walk(rng):
        return gk.Gasket(4).random_walk(20_000, seed=rng).tobytes()

    shared, alone = np.random.default_rng(1), np.random.default_rng(1)
    walks = at_once(*[lambda: walk(shared)] * THREADS)
    assert sorted(walks) == sorted(walk(alone) for _ in range(THREADS))


def test_threads_that_share_a_chain_lose_no_drop():
    def new_chain():
        return gk.SandpileChain(gk.SandpileGroup(gk.Gasket(4)).identity(), seed=1)

    shared, alone = new_chain(), new_chain()
    at_once(*[lambda: [shared.add() for _ in range(300)]] * THREADS)
    alone.run(300 * THREADS)
    assert shared.drops == alone.drops and shared.pile == alone.pile


@pytest.mark.parametrize("elsewhere", [Owner, lambda call: interruptibly(call, is_long=True)])
def test_progress_is_reported_only_on_the_calling_thread(elsewhere):
    """Without the GIL, a new thread inherits context variables unless it is told not to."""
    reporters = set()
    with watching(lambda _: reporters.add(threading.get_ident()), ""):
        elsewhere(lambda: report(0.5))
    assert reporters == {threading.get_ident()}
