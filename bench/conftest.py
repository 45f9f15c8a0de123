import pytest


@pytest.fixture(autouse=True)
def one_thread(monkeypatch):
    monkeypatch.setenv("GASKETRY_THREADS", "1")


@pytest.fixture
def measure(benchmark):
    """Time a call under a key for the report, and return its result."""

    def run(call, *key, rounds=3):
        benchmark.extra_info["key"] = key
        return benchmark.pedantic(call, rounds=rounds)

    return run
