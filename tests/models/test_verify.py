import numpy as np
import pytest

import gasketry as gk
from gasketry._core import certify
from support import DETERMINISTIC, RANDOM


def forged(growth, odometer):
    """The same run with another odometer, and the heights that it leads to."""
    heights = growth._start.heights()
    if growth.model == "rotor":
        certify.replay_rotors(growth._stacks, odometer, heights)
    else:
        replay = certify.replay_topplings if growth.model == "sandpile" else certify.replay_mass
        replay(growth.graph._geometry.adjacency, odometer, heights)
    growth._keep(odometer=odometer, heights=heights)
    return growth


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_level_11_passes(grow):
    growth = grow(600_000 if grow is gk.grow_sandpile else 250_000)
    assert growth.graph.level == 11
    growth.verify()


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_firing_everything_once_more_is_caught(grow):
    """That moves no chip, so only the condition of least action can tell."""
    graph = gk.Gasket(3)
    growth = grow(40 if grow is gk.grow_sandpile else 42, space=graph)
    more = 1 if grow is gk.grow_sandpile else graph.degrees
    with pytest.raises(ValueError, match="too (often|much)"):
        forged(growth, growth.odometer + more).verify()


@pytest.mark.parametrize("grow", DETERMINISTIC)
@pytest.mark.parametrize("change", [-1, 1])
def test_any_one_wrong_entry_is_caught(grow, change):
    for v in range(grow(35).graph.num_vertices):
        growth = grow(35)
        odometer = growth.odometer.copy()
        odometer[v] += change
        with pytest.raises(ValueError, match="verification failed"):
            forged(growth, odometer).verify()


@pytest.mark.parametrize("grow", DETERMINISTIC)
def test_moved_chips_are_caught(grow):
    growth = grow(35)
    growth._keep(odometer=growth.odometer, heights=np.roll(growth.heights, 1))
    with pytest.raises(ValueError, match="does not hold"):
        growth.verify()


@pytest.mark.parametrize("grow", RANDOM)
def test_random_models_have_no_certificate(grow):
    with pytest.raises(ValueError, match="applies to"):
        grow(5).verify()
