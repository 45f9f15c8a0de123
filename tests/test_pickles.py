"""Pickles of released versions open whole, and new ones name no internals."""

import copy
import gzip
import pickle
import pickletools

import numpy as np
import pytest

import gasketry as gk
from gasketry._cli import main
from samples import OBJECTS, assert_equal_results
from support import DATA, PICKLE_PROTOCOLS, adjacency_of


def released(protocol):
    path = DATA / "pickles-0.1.0" / f"protocol-{protocol}.pickle.gz"
    return pickle.loads(gzip.decompress(path.read_bytes()))


def assert_whole(found, expected):
    assert isinstance(found, type(expected) | gk.Growth)
    assert_equal_results(found, expected)
    if isinstance(expected, gk.Graph):
        assert found == expected and adjacency_of(found) == adjacency_of(expected)
    elif isinstance(expected, gk.SandpileGroup):
        assert found == expected and found.identity() == expected.identity()
    elif isinstance(expected, gk.Sandpile):
        assert found + found == expected + expected
    elif getattr(expected, "model", None) in ("sandpile", "divisible", "rotor"):
        found.verify()


@pytest.mark.parametrize("protocol", PICKLE_PROTOCOLS)
def test_released_pickles(protocol, tmp_path):
    things = released(protocol)
    for named in things.pop("names"):
        owners = (gk, gk.exact, gk.graphs, gk.experiments)
        assert any(getattr(owner, named.__name__, None) is named for owner in owners)
    assert len(things) == 45
    for name, found in things.items():
        if (sample := name.removesuffix(", computed")) in ("idla", "fluctuations", "covariance"):
            assert_whole(found, gk.load(DATA / "format-1" / f"{sample}.npz"))  # its own sampler's
        else:
            assert_whole(found, OBJECTS[name]())
        assert_whole(pickle.loads(pickle.dumps(found)), found)
        if hasattr(found, "save"):
            found.save(tmp_path / "a.npz")
            assert_equal_results(gk.load(tmp_path / "a.npz"), found)


def test_a_released_checkpoint_resumes(tmp_path):
    checkpoint = tmp_path / "out.npz.checkpoint"
    checkpoint.write_bytes((DATA / "format-1" / "rotor.checkpoint").read_bytes())
    runs = len(gk.load(checkpoint).inradius) + 3
    job = ["fluctuations", "rotor", "--max-radius=40", f"--runs={runs}"]
    assert main([*job, "-o", str(tmp_path / "out.npz")]) == 0 and not checkpoint.exists()
    expected = gk.experiments.fluctuations("rotor", radii=range(1, 41), runs=runs)
    np.testing.assert_array_equal(gk.load(tmp_path / "out.npz").outradius, expected.outradius)


@pytest.mark.parametrize("name", sorted(OBJECTS.keys() - {"error"}))
def test_new_pickles_name_one_entry_point(name):
    data = pickle.dumps(OBJECTS[name](), protocol=2)
    named = {word for code, word, _ in pickletools.genops(data) if code.name == "GLOBAL"}
    assert {word for word in named if "gasketry" in word} == {"gasketry._pickling restore"}
    assert_whole(pickle.loads(data), OBJECTS[name]())


class Noted(gk.Sandpile):
    pass


def test_a_subclass_keeps_its_type_and_attributes():
    pile = Noted(gk.Gasket(1), 5).stabilize()
    pile.author = "me"
    again = copy.deepcopy(pile)
    assert type(again) is Noted and again == pile and again.author == "me"


@pytest.mark.parametrize("name", sorted(OBJECTS.keys() - {"error"}))
def test_arrays_that_are_not_aligned(name):
    buffers = []
    data = pickle.dumps(OBJECTS[name](), protocol=5, buffer_callback=buffers.append)
    found = pickle.loads(data, buffers=[memoryview(b"." + bytes(b.raw()))[1:] for b in buffers])
    assert_equal_results(found, OBJECTS[name]())
    if isinstance(found, gk.Sandpile):
        assert found.stabilize().is_stable()
