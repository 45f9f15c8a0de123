"""Strategies and comparisons that several test modules share."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import gasketry as gk

DATA = Path(__file__).parent / "data"
LATTICES = ("vicsek", "sg3", "tetrahedron", "carpet", "hanoi", "square")
SPACES = ("gasket", "double-gasket", *LATTICES, "hexagonal", "triangular", "sg4", "pentagasket")
NAMED_SINKS = ("xy", "o", "oxy", "normal")
METHODS = ("auto", "direct")
DETERMINISTIC = (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor)
RANDOM = (gk.grow_idla, gk.grow_manna, gk.grow_oil_water)
NEEDS_NUMPY_2 = pytest.mark.skipif(
    np.__version__.startswith("1."), reason="NumPy 1 cannot read all of NumPy 2's pickles"
)
NEEDS_UNIX = pytest.mark.skipif(os.name != "posix", reason="needs Unix")
NEEDS_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
PICKLE_PROTOCOLS = [0, pytest.param(5, marks=NEEDS_NUMPY_2)]

with open(DATA / "corner_sandpile_table.csv") as file:
    TABLE = [{name: int(value) for name, value in row.items()} for row in csv.DictReader(file)]

seeds = st.integers(0, 2**32)


def gaskets(most_level):
    return st.builds(gk.Gasket, st.integers(0, most_level), sides=st.sampled_from([1, 2]))


@st.composite
def gasket_sources(draw, most_level, most_chips):
    """A space's name, and a mapping for `mass`."""
    graph = draw(gaskets(most_level))
    mass = draw(
        st.dictionaries(st.sampled_from(graph.labels), st.integers(0, most_chips), max_size=4)
    )
    return ("gasket", "double-gasket")[graph.sides - 1], mass


@st.composite
def connected_edges(draw, most_vertices=12):
    """A tree, and more edges that may be loops or parallel."""
    size = draw(st.integers(2, most_vertices))
    edges = [(draw(st.integers(0, v - 1)), v) for v in range(1, size)]
    vertices = st.integers(0, size - 1)
    return edges + draw(st.lists(st.tuples(vertices, vertices), max_size=2 * size))


def by_name(graph, values):
    """The entries of a per-vertex array that are not 0."""
    return {graph.labels[v]: values[v].item() for v in np.flatnonzero(values)}


def adjacency_of(graph):
    return {
        name: [graph.labels[w] for w in graph.neighbors(v)] for v, name in enumerate(graph.labels)
    }


def assert_same(a, b):
    assert a.graph == b.graph
    np.testing.assert_array_equal(a.heights, b.heights)
    np.testing.assert_array_equal(a.odometer, b.odometer)


def assert_matches(result, expected):
    """Against an oracle's heights and odometer."""
    assert by_name(result.graph, result.heights) == +expected[0]
    assert by_name(result.graph, result.odometer) == +expected[1]


def assert_law(counts, law):
    """A chi-squared test, with the rare outcomes pooled."""
    from scipy import stats  # which is slow to import under an emulator

    assert set(counts) <= set(law)
    runs = sum(counts.values())
    common = [outcome for outcome, chance in law.items() if chance * runs >= 8]
    seen = [counts[outcome] for outcome in common]
    expected = [float(law[outcome]) * runs for outcome in common]
    if len(common) < len(law):
        seen.append(runs - sum(seen))
        expected.append(runs - sum(expected))
    assert len(seen) > 1
    assert stats.chisquare(seen, expected).pvalue > 1e-4


def run_python(code, *arguments, **options):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def start_command(*arguments, **options):
    command = [sys.executable, "-m", "gasketry", *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": os.environ} | options
    return subprocess.Popen(command, text=True, **options)


@st.composite
def rules(draw, most_corners=5):
    """The arguments of a Fractal: a tree of cells, and more gluing and edges."""
    count, corners = draw(st.integers(2, 4)), list(range(draw(st.integers(2, most_corners))))
    cells = [[None] * len(corners) for _ in range(count)]
    cells[0][0], edges = 0, []
    free = draw(st.permutations([(c, b) for c in range(count) for b in corners][1:]))
    for name in corners[1:]:
        c, b = free.pop()
        cells[c][b] = name
    for number, (c, b) in enumerate(free):
        others = [name for cell in cells for name in cell if isinstance(name, str)]
        cells[c][b] = draw(
            st.sampled_from([*(n for n in others if n not in cells[c]), f"v{number}"])
        )
    for c in range(1, count):
        earlier = [name for cell in cells[:c] for name in cell]
        if not set(earlier) & set(cells[c]) or draw(st.integers(0, 4)) == 0:
            pair = draw(st.sampled_from(earlier)), draw(st.sampled_from(cells[c]))
            edges += [pair] * (pair[0] != pair[1])
    base = [(draw(st.integers(0, b - 1)), b) for b in corners[1:]] * draw(st.integers(1, 2))
    return {
        "cells": cells,
        "corners": corners,
        "edges": edges,
        "base": draw(st.sampled_from([None, base])),
    }


def assert_pile_methods_agree(graph, heights, sinks):
    """Each fast method for sandpiles against the direct one."""
    heights = np.array(heights).ravel()
    if not isinstance(sinks, str):
        heights[graph.index(sinks)] = 0
    elif sinks != "normal":
        heights[graph.index(list(graph.corners))] = heights[0] = 0
    pile = gk.Sandpile(graph, heights, sinks=sinks)
    fast, direct = (pile.stabilize(method=method) for method in METHODS)
    assert_same(fast, direct)
    assert fast.absorbed == direct.absorbed
    identity = gk.SandpileGroup(graph, sinks=sinks).identity()
    assert identity.is_recurrent() and identity + identity == identity
    total = gk.Sandpile(graph, identity.heights + np.maximum(heights, 0), sinks=sinks)
    positive = gk.Sandpile(graph, np.maximum(heights, 0), sinks=sinks)
    assert positive.recurrent() == total.stabilize(method="direct")
