"""The examples in the docstrings, the README and the manual."""

import doctest
import importlib
import inspect
import pkgutil
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import gasketry as gk
from gasketry._cli import main
from gasketry._cli.parser import build_parser

ROOT = Path(__file__).parent.parent
EXAMPLES = runpy.run_path(str(ROOT / "docs" / "run_examples.py"))
PAGES, run_page = EXAMPLES["PAGES"], EXAMPLES["run_page"]
SLOW_PAGES = {"gallery.md", "pictures.md", "recipes.md", "tutorial.md"}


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


@pytest.mark.parametrize(
    "page",
    [pytest.param(p, marks=pytest.mark.slow) if p.name in SLOW_PAGES else p for p in PAGES],
    ids=lambda page: page.name,
)
def test_the_examples_of_a_page(page):
    run_page(page)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("```pycon\n>>> 1 + 1\n3\n\n```\n", "do not give the output"),
        ("![A picture that no code draws](images/examples/a.png)\n", "exactly one figure"),
        ("```python\nx = 1\n```\n```python\nimport gasketry\nx\n```\n", "'x' is not defined"),
    ],
)
def test_a_wrong_example_is_noticed(tmp_path, text, error):
    (tmp_path / "page.md").write_text(text)
    with pytest.raises((ValueError, NameError), match=error):
        run_page(tmp_path / "page.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_commands_and_links_of_a_page(page):
    for arguments in commands(page):
        build_parser().parse_args(arguments)
    for link in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]+)', page.read_text("utf-8")):
        assert (page.parent / link).exists()


def test_every_example_picture_is_shown():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    pictures = [path.name for path in ROOT.glob("docs/images/examples/*.png")]
    assert sorted(pictures) == sorted(re.findall(r"\]\(images/examples/(.*?)\)", text))


def test_the_commands_of_the_manual():
    examples = [a for a in commands(ROOT / "docs" / "cli.md") if a[0] != "reproduce"]
    assert len(examples) > 5 and all(main(arguments) == 0 for arguments in examples)


def test_the_example_scripts():
    gk.experiments.fluctuations("idla", radii=range(1, 33), runs=20).save("idla.npz")
    for script, argument, rows in (("overshoot.py", "idla.npz", 4), ("spaces.py", "60", 10)):
        command = [sys.executable, ROOT / "examples" / script, argument, "picture.png"]
        assert len(subprocess.check_output(command).splitlines()) == rows


def test_the_reference_is_complete():
    """Sphinx lists a class's or a module's members itself, but only those with a docstring."""
    pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/reference/*.rst"))
    assert set(gk.__all__) <= set(re.findall(r"\.\. auto\w+:: (?:gasketry\.)?(\w+)", pages))
    for owner in [gk, *(getattr(gk, name) for name in gk.__all__ if not name.endswith("Error"))]:
        for name in dir(owner):
            assert name.startswith("_") or inspect.getdoc(getattr(owner, name)), (owner, name)


def test_the_citation_has_the_version():
    assert f"\nversion: {gk.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
