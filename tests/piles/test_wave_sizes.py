"""The counted law of the waves' sizes, against toppling and against Dhar's formula."""

import math

import numpy as np
import pytest

import gasketry as gk
from gasketry._reproduce.wave_sizes import waves_by_size


def waves_by_definition(graph, heights, site):
    """In a wave the site topples once, and then every other vertex that becomes unstable."""
    heights, degrees = heights.copy(), graph.degrees
    heights[site] += 1
    while heights[site] >= degrees[site]:
        unstable, size = [site], 0
        while unstable:
            heights[unstable[0]] -= degrees[unstable[0]]
            heights[graph.neighbors(unstable[0])] += 1
            size += 1
            unstable = [v for v in np.flatnonzero(heights[:-2] >= degrees[:-2]) if v != site]
        yield size


@pytest.mark.parametrize("level", [0, 1])
def test_against_every_drop_on_every_recurrent_pile(level):
    graph = gk.Gasket(level)
    piles, sites = list(gk.SandpileGroup(graph).recurrents()), range(graph.num_vertices - 2)
    sizes = [s for p in piles for v in sites for s in waves_by_definition(graph, p.heights, v)]
    expected = np.bincount(sizes) / (len(piles) * len(sites))
    np.testing.assert_allclose(waves_by_size(level), expected, atol=1e-14)


@pytest.mark.parametrize("level", [2, 3, 5])
def test_the_number_of_waves_and_their_sum_follow_dhars_formula(level):
    graph, waves = gk.Gasket(level), waves_by_size(level)
    laplacian = np.diag(graph.degrees)
    np.subtract.at(laplacian, (graph.edges.ravel(), graph.edges[:, ::-1].ravel()), 1)
    green = np.linalg.inv(laplacian[:-2, :-2])
    assert waves.sum() == pytest.approx(green.diagonal().mean(), rel=1e-10)
    assert waves @ np.arange(len(waves)) == pytest.approx(green.sum(axis=1).mean(), rel=1e-10)


def test_small_waves_have_the_published_exponent():
    """It is that of Daerden and Vanderzande, "Sandpiles on the Sierpinski gasket"."""
    waves = waves_by_size(10)
    ratio = waves[81:243].sum() / waves[27:81].sum()
    assert 1 - math.log(ratio, 3) == pytest.approx(math.log(9 / 5, 3), abs=0.005)
