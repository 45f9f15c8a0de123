import csv
import re

import pytest

import gasketry as gk
from gasketry import _reproduce
from gasketry._cli import main
from gasketry._reproduce import ENTRIES, QUICK, graphs, shapes, theorems
from gasketry._reproduce.index import Entry
from support import TABLE


@pytest.mark.slow
def test_the_quick_run(tmp_path):
    folder = tmp_path / "new" / "figures"
    assert main(["reproduce", str(folder), "--quick"]) == 0
    linked = set(re.findall(r'(?:src|href)="([^:#"]+)"', (folder / "index.html").read_text()))
    assert len(linked) == 3 * len(ENTRIES) - 2
    assert linked | {"index.html"} == {path.name for path in folder.iterdir()}

    def rows(name):
        with open(folder / f"{name}.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    assert all({key: str(value) for key, value in row.items()} in rows("jumps") for row in TABLE)
    assert len(rows("arrowhead")) == (3**5 + 1) // 2 + 1
    failing = {row["place"] for row in rows("theorems") if row["outcome"] != "holds"}
    assert failing == {"Theorem 1", "Section 3, remark"}


def test_the_contents_lead_to_each_section(tmp_path):
    assert main(["reproduce", str(tmp_path), "--only", "levels", "--only", "double-gasket"]) == 0
    page = (tmp_path / "index.html").read_text()
    assert re.findall(r'href="#(.+?)">(.+?)<', page) == re.findall(r'<h2 id="(.+?)">(.+?)<', page)
    assert page.count('href="#') == 2
    assert b"/Type3" not in (tmp_path / "levels.pdf").read_bytes()


def test_the_pictures_of_graphs_show_their_edges():
    (ax,) = graphs.double_gasket(QUICK).figure.axes
    assert len(ax.collections[0].get_segments()) == len(gk.Gasket(4, sides=2).edges)
    *_, tetrahedron, carpet = graphs.other_fractals(QUICK).figure.axes
    assert len(carpet.collections[0].get_segments()) == len(gk.graphs.carpet(3).edges)
    assert len(tetrahedron.collections) == 16  # solid cells


def test_an_interrupted_run_goes_on(tmp_path, monkeypatch):
    calls = []

    def first(sizes):
        calls.append("first")
        return _reproduce.Item(None, {"a": [1]})

    def second(sizes):
        calls.append("second")
        if len(calls) == 2:
            raise KeyboardInterrupt
        return _reproduce.Item(None, {"a": [2]})

    monkeypatch.setattr(
        _reproduce, "ENTRIES", {f.__name__: Entry("Table", f) for f in (first, second)}
    )
    command = ["reproduce", str(tmp_path)]
    assert main(command) == 130 and "first.csv" in (tmp_path / "index.html").read_text()
    assert main(command) == main([*command, "--only", "first"]) == 0
    assert calls == ["first", "second", "second", "first"]
    assert "second.csv" in (tmp_path / "index.html").read_text()
    assert main([*command, "--only", "third"]) == 2


class Falsified(theorems.Facts):
    def grow(self, m):
        return gk.grow_sandpile({(2, 0): 5 * m})

    def divisible(self, m):
        return gk.grow_divisible(2 * m)

    def rotors(self, m, seed):
        return gk.grow_rotor(9 * m)

    def add(self, pile, chips):
        return super().add(pile, {vertex: count + 2 for vertex, count in chips.items()})


@pytest.mark.parametrize(
    "check", theorems.checks_of(Falsified(), 400), ids=lambda check: check.place
)
def test_each_check_can_fail(check):
    assert check.outcome().startswith("fails at")


def test_bisection_finds_the_largest_jump():
    assert shapes.largest_jump("sg3", 2000, 2600) == (2312, 57, 61)
    assert shapes.largest_jump("vicsek", 3000, 4000) is None
