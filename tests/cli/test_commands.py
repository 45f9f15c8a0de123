import json
import os
import shlex
import sys

import numpy as np
import pytest

import gasketry as gk
from gasketry._cli import grow, main
from support import DATA, NEEDS_UNIX, start_command


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert main(shlex.split(line)) == status
        out, err = capsys.readouterr()
        assert (out if status else err) == ""
        return err if status else json.loads(out) if "--json" in line else out

    return call


def test_the_first_command_of_the_readme(run, tmp_path):
    readme = (DATA.parent.parent / "README.md").read_text("utf-8")
    out = run(readme.split("\ngasketry ")[1].splitlines()[0])
    assert "2,391,486" in out and f"{gk.exact.radius(5 * 10**6):,}" in out
    assert (tmp_path / "pile.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("model", grow.MODELS)
def test_grow_and_show(run, model):
    summary = run(f"grow {model} --radius 4 --seed 3 --space hanoi --json -o a.npz -o a.CSV")
    growth = gk.load("a.npz")
    assert (summary["model"], summary["mass"]) == (model, len(gk.graphs.hanoi(3).ball(4)))
    assert (summary["inradius"], summary["outradius"]) == (growth.inradius, growth.outradius)
    assert run("show a.npz --json -o b.csv") == summary
    assert gk.read_sources("a.CSV") == gk.read_sources("b.csv")


@pytest.mark.parametrize("path", sorted((DATA / "format-1").iterdir()), ids=lambda path: path.stem)
def test_show_every_kind(run, path):
    assert "wrote" in run(f"show {shlex.quote(str(path))} -o a.svg -o a.csv")


def test_a_drawn_seed_repeats_the_run(run):
    seed = run("grow idla --mass 300 --json -o a.npz")["seed"]
    np.testing.assert_array_equal(gk.grow_idla(300, seed=seed).arrival, gk.load("a.npz").arrival)


def test_sources_on_a_graph(run, tmp_path):
    (tmp_path / "g.txt").write_text("1 2\na 1\n2 3\n3 4\n")
    (tmp_path / "s.csv").write_text("label,chips\n2,3\n")
    assert run("grow rotor --graph g.txt --origin 2 --sources s.csv --json")["inradius"] == 1
    assert "overwrite an input" in run("grow rotor --graph g.txt --sources s.csv -o s.csv", 2)
    assert "s.csv" in run("grow rotor --sources s.csv", 2)
    assert "origin 9" in run("grow rotor --graph g.txt --origin 9 --mass 1", 2)


def test_identity_and_radius(run):
    assert run("identity --level 3 --sinks o --json -o e.npz")["vertices"] == 42
    assert gk.load("e.npz") == gk.SandpileGroup(gk.Gasket(3), sinks="o").identity()
    assert run("radius 10^100") == f"{gk.exact.radius(10**100)}\n"


@pytest.mark.parametrize(
    "line, message",
    [
        ("", "required"),
        ("grow sand --mass 1", "invalid choice"),
        ("grow sandpile", "--mass"),
        ("grow sandpile --mass -1e6", "at least 0"),
        ("grow sandpile --mass 2.5", "whole"),
        ("grow sandpile --mass 9^9^9^9", "too large"),
        ("grow sandpile --mass 1e15", "would need about"),
        ("grow idla --radius 1e30", "2^61"),
        ("grow idla --mass 5 --seed -1", "--seed"),
        ("grow idla --mass 5 --rotors random", "does not apply"),
        ("grow idla --mass 5 --origin a", "needs --graph"),
        ("grow idla --sources absent.csv", "absent.csv"),
        ("grow manna --mass 5 -o a.gif", "can be animated"),
        ("grow sandpile --mass 1e7 --method direct -o a.jpg", "must end in"),
        ("grow sandpile --mass 1e7 --method direct -o absent/a.png", "folder does not exist"),
        ("identity --level 25", "highest level"),
        ("radius 1.5", "whole"),
        ("fluctuations idla --max-radius 0", "--max-radius"),
        ("fluctuations idla --max-radius 1e40", "2^61"),
        ("fluctuations idla --max-radius 8 --runs 0", "--runs"),
        ("show absent.npz", "absent.npz"),
        ("show .", "directory"),
    ],
)
def test_a_mistake_gets_one_line(run, tmp_path, line, message):
    err = run(line, 2)
    assert message in err and err.count("\n") == 1 and not list(tmp_path.iterdir())


def test_a_missing_extra_is_reported_first(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'pip install ".[plot]"' in run("grow sandpile --mass 1e7 --method direct -o a.png", 2)


@pytest.mark.parametrize(
    "command",
    ["grow", "stabilize", "group", "identity", "radius", "fluctuations", "reproduce", "show"],
)
def test_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"examples:\n  gasketry {command} " in capsys.readouterr().out


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    process = start_command("radius", "100", stdout=writer)
    os.close(writer)
    assert process.communicate(timeout=60)[1] == "" and process.returncode == 141


@NEEDS_UNIX
def test_a_terminal_gets_a_bar():
    ours, theirs = os.openpty()
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "24"}
    with start_command(
        "grow", "idla", "--mass", "1e6", "--method", "direct", stderr=theirs, env=environment
    ) as process:
        os.close(theirs)
        try:
            assert b"idla: " in os.read(ours, 1000)
        finally:
            process.kill()
            os.close(ours)
