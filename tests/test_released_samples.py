"""The files and pickles of commit 1a7f489 open whole."""

import gzip
import pickle

import numpy as np
import pytest

import gasketry as gk
import samples
from samples import assert_equal_results
from samples_with_rules import OBJECTS, RESULTS
from support import DATA, PICKLE_PROTOCOLS, adjacency_of

# A later release may use its random bits differently, so these are compared with their files.
SAMPLED = ("avalanches",)


def assert_same(found, expected):
    if isinstance(expected, gk.Growth) and expected.model == "divisible":
        assert found.graph == expected.graph
        np.testing.assert_allclose(found.odometer, expected.odometer, atol=1e-9)
    else:
        assert_equal_results(found, expected)
    if isinstance(expected, gk.Graph):
        assert adjacency_of(found) == adjacency_of(expected)
    if isinstance(expected, gk.Graph | gk.Fractal | gk.Sandpile | gk.SandpileGroup):
        assert found == expected


@pytest.mark.parametrize("name", RESULTS)
def test_files(name):
    path = DATA / "format-1" / f"{name}.npz"
    found = gk.load(path)
    with np.load(path) as stored:
        names = {"heights", "odometer", "site", "size", "area", "waves"} & set(stored)
        assert names
        for field in names:
            np.testing.assert_array_equal(getattr(found, field), stored[field])
    if name not in SAMPLED:
        assert_same(found, RESULTS[name]())


@pytest.mark.parametrize("protocol", PICKLE_PROTOCOLS)
def test_pickles(protocol):
    path = DATA / "pickles-1a7f489" / f"protocol-{protocol}.pickle.gz"
    things = pickle.loads(gzip.decompress(path.read_bytes()))
    assert len(things) == 69
    for name, found in things.items():
        if name in SAMPLED:
            assert_same(found, gk.load(DATA / "format-1" / f"{name}.npz"))
        elif not name.startswith(("idla", "fluctuations", "covariance")):
            assert_same(found, (samples.OBJECTS | OBJECTS)[name]())
        assert_same(pickle.loads(pickle.dumps(found)), found)
