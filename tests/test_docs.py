"""The examples in the docstrings, the README and the manual."""

import doctest
import importlib
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib import pyplot

import gasketry as gk
from gasketry._cli import main
from gasketry._cli.parser import build_parser

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def commands(page):
    found = re.findall(r"(?:^|&& )gasketry (.*)", "".join(blocks(page, "sh")), re.MULTILINE)
    return list(map(shlex.split, found))


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(gk.__path__, "gasketry.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["gasketry", *names]]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 30


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page):
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    for code in blocks(page, "python"):
        exec(code, {})
    pyplot.close("all")
    for arguments in commands(page):
        build_parser().parse_args(arguments)
    for link in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]+)', page.read_text("utf-8")):
        assert (page.parent / link).exists()


def test_the_commands_of_the_manual():
    examples = [a for a in commands(ROOT / "docs" / "cli.md") if a[0] != "reproduce"]
    assert len(examples) > 5 and all(main(arguments) == 0 for arguments in examples)


def test_the_example_scripts():
    gk.experiments.fluctuations("idla", radii=range(1, 33), runs=20).save("idla.npz")
    for script, argument, rows in (("overshoot.py", "idla.npz", 4), ("spaces.py", "60", 10)):
        command = [sys.executable, ROOT / "examples" / script, argument, "picture.png"]
        assert len(subprocess.check_output(command).splitlines()) == rows


def test_the_api_page_is_complete():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    owners = (gk, gk.exact, gk.graphs, gk.Gasket, gk.Growth, gk.Sandpile, gk.SandpileGroup)
    names = {name for owner in owners for name in dir(owner) if not name.startswith("_")}
    assert names <= set(re.findall(r"\w+", page))
