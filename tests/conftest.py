"""The suite's profiles.

`pytest` leaves out the tests marked slow. `pytest --slow` runs them too, and `pytest -m slow` runs
only them. A slow test that is named on the command line always runs.
"""

import os

from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "Agg"

_SHARED = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_SHARED)
settings.register_profile("fuzz", max_examples=5000, **_SHARED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_collection_modifyitems(config, items):
    names_a_test = any("::" in argument for argument in config.args)
    if config.option.slow or "slow" in config.option.markexpr or names_a_test:
        return
    config.hook.pytest_deselected(items=[item for item in items if is_slow(item)])
    items[:] = [item for item in items if not is_slow(item)]


def is_slow(item):
    return item.get_closest_marker("slow") is not None
