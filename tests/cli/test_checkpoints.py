import shutil
import signal
import time

import numpy as np
import pytest

import gasketry as gk
from gasketry._cli import main
from support import NEEDS_UNIX, start_command


def job(**changes):
    options = {"max-radius": 20, "runs": 10**7, "seed": 4, "output": "out.npz"} | changes
    return [
        "fluctuations",
        options.pop("model", "idla"),
        *(f"--{k}={v}" for k, v in options.items()),
    ]


@pytest.mark.parametrize(
    "stop", [*(pytest.param(s, marks=NEEDS_UNIX) for s in (signal.SIGINT, signal.SIGTERM)), "kill"]
)
def test_an_interrupted_job_resumes(stop, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    checkpoint = tmp_path / "out.npz.checkpoint"
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with start_command(*job(), preexec_fn=None if stop == "kill" else restore) as process:
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.02)
        if stop == "kill":
            process.kill()
        else:
            process.send_signal(stop)
        err = process.communicate(timeout=60)[1]
    assert stop == "kill" or ("resume" in err and process.returncode == 130)
    runs = len(gk.load(checkpoint).inradius) + 50
    assert main(job(runs=runs)) == 0
    assert (
        f"resuming after {runs - 50:,} runs" in capsys.readouterr().err and not checkpoint.exists()
    )
    expected = gk.experiments.fluctuations("idla", radii=range(1, 21), runs=runs, seed=4)
    np.testing.assert_array_equal(gk.load("out.npz").outradius, expected.outradius)
    np.testing.assert_array_equal(gk.load("out.npz").inradius, expected.inradius)


@pytest.mark.parametrize(
    "name, value",
    [("seed", 5), ("max-radius", 21), ("model", "rotor"), ("space", "hanoi"), ("runs", 2)],
)
def test_a_checkpoint_of_another_job_is_refused(name, value, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(job(runs=3)) == 0
    shutil.move("out.npz", "out.npz.checkpoint")
    assert main(job(**{name: value})) == 2
    err = capsys.readouterr().err
    assert "out.npz.checkpoint" in err and name in err
    assert len(gk.load("out.npz.checkpoint").inradius) == 3
