import tracemalloc

import numpy as np
import pytest

import gasketry as gk
import oracle
from gasketry._ensembles.covariance import sphere_heights, sphere_points
from support import SPACES, by_name


@pytest.mark.parametrize("space", [*SPACES, gk.graphs.hanoi(3)])
@pytest.mark.parametrize("model", ["idla", "rotor"])
def test_fluctuations_against_single_growths(model, space):
    radii = [7, 0, 4, 1, 2]
    result = gk.experiments.fluctuations(model, radii=radii, runs=6, seed=3, space=space)
    ball = gk.grow_rotor(400 if isinstance(space, str) else 1, space=space).graph.ball
    assert result.masses.tolist() == [len(ball(r)) for r in radii]
    for run, seed in enumerate(np.random.SeedSequence(3).spawn(6)):
        for k, mass in enumerate(result.masses):
            if model == "idla":
                growth = gk.grow_idla(mass, seed=seed, space=space)
            else:
                key = np.random.default_rng(seed).integers(2**53)
                growth = gk.grow_rotor(
                    mass, rotors="random", seed=key, space=space, method="direct"
                )
            assert result.inradius[run, k] == growth.inradius
            assert result.outradius[run, k] == growth.outradius


def test_the_overshoot_at_powers_of_two():
    result = gk.experiments.fluctuations("idla", radii=[32, 128], runs=400)
    assert result.outradius.mean(axis=0) - result.radii == pytest.approx([1.9, 4.0], abs=0.3)


def test_memory_does_not_grow_with_runs_times_vertices():
    def peak(runs):
        tracemalloc.start()
        gk.experiments.fluctuations("idla", radii=[100], runs=runs, workers=1)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(520) - peak(20) < 500 * gk.exact.ball_size(100) / 2


@pytest.mark.parametrize("radius", [2, 6, 7, 8])
def test_heights_follow_their_definition(radius):
    graph = oracle.gasket(5)
    from_origin = oracle.distances(graph, (0, 0))
    sphere = sorted(v for v in graph if from_origin[v] == radius)
    assert list(map(tuple, sphere_points(radius).tolist())) == sphere
    for seed in range(12):
        growth = gk.grow_idla(1 + seed * gk.exact.ball_size(radius) // 5, seed=seed)
        cluster, expected = by_name(growth.graph, growth.cluster), []
        for x in sphere:
            away = oracle.distances(graph, x)
            past = [away[y] for y in cluster if from_origin[y] == radius + away[y]]
            expected.append(max(past) if x in cluster else -min(away[y] for y in cluster))
        assert sphere_heights(growth, radius).tolist() == expected


def test_covariance():
    result = gk.experiments.height_covariance(12, runs=300, seed=2)
    assert result.heights.shape == (300, len(result.coords))
    np.testing.assert_allclose(result.covariance, np.cov(result.heights.T / np.log(12) ** 0.5))
    assert result.covariance.min() > 0  # by the FKG inequality
    again = gk.experiments.height_covariance(12, runs=300, seed=2, workers=1)
    np.testing.assert_array_equal(again.heights, result.heights)


def test_bad_arguments():
    for radii in ([], [-1], [1.5], [[1, 2]], 5, [10**9], [10**30], range(10**15)):
        with pytest.raises(ValueError):
            gk.experiments.fluctuations("idla", radii=radii)
    with pytest.raises(ValueError, match="at most 4 on this graph"):
        gk.experiments.fluctuations("idla", radii=[5], space=gk.Gasket(2))
    with pytest.raises(ValueError, match="model must be"):
        gk.experiments.fluctuations("sandpile", radii=[1])
    for radius, runs in ((1, 10), (8, 1), (10**9, 10)):
        with pytest.raises(ValueError):
            gk.experiments.height_covariance(radius, runs=runs)
