import inspect
import pickle
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from packaging.requirements import Requirement

import gasketry as gk
from samples import SAMPLES
from support import run_python

ROOT = Path(__file__).parent.parent


def test_importing_loads_only_numpy():
    finished = run_python(
        "import sys, numpy\n"
        "before = set(sys.modules)\n"
        "import gasketry\n"
        "gasketry.grow_sandpile(1000), gasketry.grow_rotor(50), gasketry.grow_idla(50)\n"
        "new = {name.split('.')[0] for name in set(sys.modules) - before}\n"
        "print(*(n for n in new - sys.stdlib_module_names if 'cython' not in n))"
    )
    assert set(finished.stdout.split()) - {"numpy"} == {"gasketry"}


@pytest.mark.parametrize("module", [gk, gk.exact, gk.experiments, gk.graphs])
def test_public_names_are_listed_and_documented(module):
    assert {name for name in vars(module) if not name.startswith("_")} == set(module.__all__)
    assert all(getattr(module, name).__doc__ for name in module.__all__)


@pytest.mark.parametrize(
    "module, extra, call",
    [
        ("matplotlib", "plot", lambda: gk.grow_sandpile(1).plot()),
        (
            "scipy",
            "graphs",
            lambda: gk.grow_rotor(50, space=gk.Graph.from_edges([(k, k + 1) for k in range(99)])),
        ),
        ("networkx", "graphs", lambda: gk.Gasket(1).to_networkx()),
        ("flint", "algebra", lambda: gk.SandpileGroup(gk.graphs.carpet(1), sinks=[(0, 0)]).order()),
    ],
)
def test_a_missing_extra_gives_its_command(module, extra, call, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf'pip install "\.\[{extra}\]"'):
        call()


def test_each_requirement_of_a_user_has_a_minimum_for_ci_to_pin():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    (everything,) = extras["all"]
    needed = project["dependencies"].copy()
    for extra in everything.removeprefix("gasketry[").removesuffix("]").split(","):
        needed += extras[extra]
    pins = subprocess.check_output([sys.executable, ROOT / ".ci" / "lowest.py", "run"], text=True)
    pinned = {Requirement(pin).name: pin.partition("==")[2] for pin in pins.split()}
    for requirement in map(Requirement, needed):
        assert str(requirement.specifier) == f">={pinned[requirement.name]}"


@pytest.mark.parametrize(
    "graph",
    [gk.Gasket(3, sides=2), gk.graphs.vicsek(2), gk.Graph.from_edges([("a", "b")])],
    ids=repr,
)
def test_graphs_and_groups_pickle(graph):
    group = gk.SandpileGroup(graph, sinks=[graph.origin])
    for thing in (graph, group, group.identity()):
        again = pickle.loads(pickle.dumps(thing))
        assert again == thing and hash(again) == hash(thing) and len(repr(again)) < 100
    for field in ("positions", "degrees", "distances", "edges"):
        assert not getattr(graph, field).flags.writeable
        assert not getattr(pickle.loads(pickle.dumps(graph)), field).flags.writeable
    record = group.avalanches(5, seed=1)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(record)).size, record.size)


def test_limit_errors_pickle():
    error = pickle.loads(pickle.dumps(gk.LimitError("too much")))
    assert isinstance(error, gk.LimitError) and isinstance(error, ValueError)


def public_callables():
    results = [gk.SandpileGroup(gk.Gasket(1)).avalanches(1), SAMPLES["covariance"]()]
    owners = [gk, gk.exact, gk.experiments, gk.graphs, *map(type, results)]
    owners += [type(SAMPLES["fluctuations"]())]
    owners += [value for value in vars(gk).values() if isinstance(value, type)]
    for owner in owners:
        for name in dir(owner):
            if not name.startswith("_") and not hasattr(ValueError, name):
                yield f"{owner.__name__}.{name}", getattr(owner, name)


def test_every_public_name_has_a_docstring_and_a_short_signature():
    for name, value in public_callables():
        assert inspect.getdoc(value), name
        if inspect.isfunction(value) or name.endswith(("Sandpile", "SandpileGroup")):
            text = str(inspect.signature(value))
            assert len(text) < 330 and "numpy." not in text, name


def test_a_graph_is_the_object_that_was_passed():
    graph = gk.graphs.hanoi(2)
    assert gk.grow_sandpile(3, space=graph).graph is graph
    assert gk.Sandpile(graph, 3, sinks=[(0, 0)]).stabilize().graph is graph
