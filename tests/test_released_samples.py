"""The files and pickles of commits 1a7f489 and 3538428 open whole."""

import gzip
import pickle

import numpy as np
import pytest

import gasketry as gk
import samples
import samples_with_boxes
import samples_with_rules
from samples import assert_equal_results
from support import DATA, NEEDS_NUMPY_2, PICKLE_PROTOCOLS, adjacency_of

RESULTS = samples_with_rules.RESULTS | samples_with_boxes.RESULTS
OBJECTS = samples.OBJECTS | samples_with_rules.OBJECTS | samples_with_boxes.OBJECTS
# A later release may use its random bits differently, so these are compared with their files.
SAMPLED = ("avalanches",)


def assert_same(found, expected):
    if isinstance(expected, gk.Growth) and expected.model == "divisible":
        assert found.graph == expected.graph
        np.testing.assert_allclose(found.odometer, expected.odometer, atol=1e-9)
    else:
        assert_equal_results(found, expected)
    for name in ("lost", "duration"):  # which the oldest records lack
        np.testing.assert_array_equal(getattr(found, name, None), getattr(expected, name, None))
    if isinstance(expected, gk.Graph):
        assert adjacency_of(found) == adjacency_of(expected)
    if isinstance(expected, gk.Graph | gk.Fractal | gk.Sandpile | gk.SandpileGroup):
        assert found == expected


@pytest.mark.parametrize("name", RESULTS)
def test_files(name):
    path = DATA / "format-1" / f"{name}.npz"
    found = gk.load(path)
    with np.load(path) as stored:
        names = {"heights", "odometer", "site", "size", "area", "waves", "lost", "duration"} & set(
            stored
        )
        assert names
        for field in names:
            np.testing.assert_array_equal(getattr(found, field), stored[field])
    if name not in SAMPLED:
        assert_same(found, RESULTS[name]())


def unpickled(commit, protocol):
    path = DATA / f"pickles-{commit}" / f"protocol-{protocol}.pickle.gz"
    return pickle.loads(gzip.decompress(path.read_bytes()))


@pytest.mark.parametrize("protocol", PICKLE_PROTOCOLS)
@pytest.mark.parametrize(
    ("commit", "count"), [("1a7f489", 69), pytest.param("3538428", 22, marks=NEEDS_NUMPY_2)]
)
def test_pickles(commit, count, protocol):
    things = unpickled(commit, protocol)
    assert len(things) == count
    for name in things.keys() - samples_with_boxes.CHAINS.keys():
        found = things[name]
        if name in SAMPLED:
            assert_same(found, gk.load(DATA / "format-1" / f"{name}.npz"))
        elif not name.startswith(("idla", "fluctuations", "covariance")):
            assert_same(found, OBJECTS[name]())
        assert_same(pickle.loads(pickle.dumps(found)), found)


@NEEDS_NUMPY_2  # for the chains' generators
@pytest.mark.parametrize("protocol", PICKLE_PROTOCOLS)
@pytest.mark.parametrize("name", samples_with_boxes.CHAINS)
def test_a_pickled_chain_goes_on(name, protocol):
    found, expected = unpickled("3538428", protocol)[name], samples_with_boxes.CHAINS[name]()
    assert found.drops == expected.drops and found.pile == expected.pile
    drops = 4 if "no sink" in name else 600  # which are more than it had drawn ahead
    assert_same(found.run(drops), expected.run(drops))
    assert found.pile == expected.pile
