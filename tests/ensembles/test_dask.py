import json
import os
import socket
import time

import numpy as np
import pytest
from distributed import Client, LocalCluster

import gasketry as gk
from gasketry._cli import fluctuations, main
from support import start_command


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_the_same_results_as_on_threads(client):
    local, remote = (
        gk.experiments.fluctuations("rotor", radii=[3, 9], runs=150, executor=executor)
        for executor in (None, client)
    )
    np.testing.assert_array_equal(local.outradius, remote.outradius)


def test_an_exception_names_its_run(client):
    def fail_once(rng):
        return 1 // (rng.bit_generator.seed_seq.spawn_key[0] - 12)

    with pytest.raises(ZeroDivisionError, match="run 12"):
        gk.ensemble(fail_once, runs=20, executor=client)


def test_the_command_line(client, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = ["fluctuations", "idla", "--max-radius", "9", "--runs", "30", "--json"]
    assert main(command) == main([*command, "--scheduler", client.scheduler.address]) == 0
    local, remote = map(json.loads, capsys.readouterr().out.splitlines())
    assert local == remote


def test_a_worker_lost_mid_run(client, tmp_path):
    marker = str(tmp_path / "lost")

    def draw(rng):
        if rng.bit_generator.seed_seq.spawn_key == (25,) and not os.path.exists(marker):
            os.mkdir(marker)
            os._exit(1)
        return rng.random()

    assert gk.ensemble(draw, runs=60, executor=client) == gk.ensemble(
        np.random.Generator.random, runs=60
    )
    assert os.path.exists(marker)


def test_a_worker_lost_just_after_handing_over_a_result(client, monkeypatch):
    gather, lost = client._gather, []

    async def gather_and_lose(futures, **options):
        results = await gather(futures, **options)
        for future in futures:
            future._state.lose()
            lost.append(future.status)
        return results

    monkeypatch.setattr(client, "_gather", gather_and_lose)
    draw = np.random.Generator.random
    assert gk.ensemble(draw, runs=6, executor=client) == gk.ensemble(draw, runs=6)
    assert lost == ["lost"] * 6


@pytest.mark.parametrize(
    "form", ["tcp://127.0.0.1:{}", "carrier-pigeon://127.0.0.1:{}", "127.0.0.1:port", ""]
)
def test_bad_scheduler_addresses(form, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fluctuations, "_CONNECT_SECONDS", 0.5)
    started, start = [], Client.start
    monkeypatch.setattr(Client, "start", lambda self, **k: started.append(self) or start(self, **k))
    with socket.socket() as deaf:  # a port of our own, on which nothing listens
        deaf.bind(("127.0.0.1", 0))
        address = form.format(deaf.getsockname()[1])
        assert main(["fluctuations", "idla", "--max-radius", "4", "--scheduler", address]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
    assert [client.status for client in started] == ["closed"] * bool(address)


def test_a_graph_and_a_rule_of_ones_own(client):
    rule = gk.Fractal(["axy", "xbz", "yzc"], corners="abc")
    for space in (gk.Graph.from_edges([(k, k + 1) for k in range(9)]), rule):
        local, remote = (
            gk.experiments.fluctuations("idla", radii=[3], runs=9, space=space, executor=executor)
            for executor in (None, client)
        )
        np.testing.assert_array_equal(local.outradius, remote.outradius)


def test_a_scheduler_that_goes_away(tmp_path):
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    checkpoint = tmp_path / "kept"
    with LocalCluster(n_workers=1, processes=False, protocol="tcp", **options) as cluster:
        job = [
            "fluctuations",
            "idla",
            "--max-radius=40",
            "--runs=1e6",
            f"--checkpoint={checkpoint}",
        ]
        process = start_command(*job, "--scheduler", cluster.scheduler_address)
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.1)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 2 and errors.count("\n") == 1 and "scheduler is lost" in errors
    assert len(gk.load(checkpoint).inradius) > 0
