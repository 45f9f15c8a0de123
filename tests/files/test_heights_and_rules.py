"""A matrix of heights, and a rule's JSON."""

from pathlib import Path

import pytest

import gasketry as gk
from gasketry._cli import main
from gasketry._files.heights import read_heights
from gasketry._files.readers import read_chips

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SAMPLES = Path(__file__).parents[1] / "data" / "graph-files"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="heights.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "content",
    [
        "1,2,3\n4,-5,6\n",
        "1;2,0;3\r\n4;-5;6".encode("utf-16"),
        "# savetxt\n1.000e+00 2.000e+00 3.000e+00\n4.000e+00 -5.000e+00 6.000e+00\n",
        ",0,1,2\n0,1,2,3\n1,4,-5,6\n",
        '"","V1","V2","V3"\n"1",1,2,3\n"2",4,-5,6\n',
        '"V1" "V2" "V3"\n"1" 1 2 3\n"2" 4 -5 6\n',
        "a,b,c\n1,2,3\n4,-5,6\n",
    ],
)
def test_heights_as_programs_save_them(saved, content):
    assert read_heights(saved(content)).tolist() == [[1, 2, 3], [4, -5, 6]]


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "no rows"),
        ("1,2\n3\n", "line 2: .*1 heights, and line 1 has 2"),
        ("1,2\n3,x\n", "line 2: a height must be a number"),
        ("1,2.5\n", "line 1: a height must be a whole"),
        ("1,1e30\n", "line 1: .*at most 2\\^61"),
    ],
)
def test_unclear_heights(saved, content, message):
    with pytest.raises(ValueError, match=f"heights.csv.*{message}"):
        read_heights(saved(content))


def test_heights_given_as_sources(saved):
    with pytest.warns(UserWarning, match="line 1: .*--heights"):
        assert gk.read_sources(SAMPLES / "three-rows-of-heights.csv") == {(0, 2): 4, (1, 1): 2}
    with pytest.raises(ValueError, match="4 by 5 .*--heights"):
        gk.read_sources(SAMPLES / "four-rows-of-heights.csv")
    path = saved("0,1,20\n1,0,3\n")
    with pytest.warns(UserWarning, match="2 by 3 .*--heights"):
        read_chips(path, debts=True, shape=(2, 3))
    assert read_chips(path, debts=True, shape=(3, 3)) == {(0, 1): 20, (1, 0): 3}


def test_sources_above_a_header_are_reported(saved):
    with pytest.warns(UserWarning, match="line 1: '0,0,5' is skipped"):
        assert gk.read_sources(saved("0,0,5\ni,j,chips\n1,1,2\n")) == {(1, 1): 2}


@pytest.mark.parametrize(
    "rest, message",
    [
        ('"corners": "abc",\n}', "line 2: JSON allows no comma"),
        ('"corners": ["a", "b", "c", ]}', "line 2: JSON allows no comma"),
        ("'corners': 'abc'}", "line 2: names need double quotes"),
        ('"corners": “abc”}', "line 2: names need straight"),
        ('corners: "abc"}', "line 2: a name or a key needs double quotes"),
        ('"corners": ("a", "b")}', "line 2: a list needs square brackets"),
        ('"corners": "abc" # outer\n}', "line 2: JSON has no comments"),
        ('"corners": "abc"\n"edges": []}', "line 3: a comma is missing"),
        ('"corners": "abc", "base": None}', "line 2: JSON has null"),
        ('"corners": "abc\n}', "line 2: a double quote is not closed"),
        ('"corners": "abc"\n\n', "line 2: the rule ends before"),
        ('"corner": "abc"}', 'with "cells" and "corners"'),
    ],
)
def test_a_rule_typed_by_hand(saved, capsys, rest, message):
    path = saved('{"cells": ["axy", "xbz", "yzc"],\r\n' + rest, "rule.json")
    assert main(["group", "--level", "1", "--space", str(path)]) == 2
    said = capsys.readouterr().err
    assert message in said and said.count("\n") == 1
    example = saved(said.partition("A rule looks like")[2], "example.json")
    assert main(["group", "--level", "1", "--space", str(example)]) == 0


def test_a_rule_with_an_unknown_key(saved, capsys):
    path = saved('{"cells": ["ax", "xb"], "corners": "ab", "edge": []}', "rule.json")
    assert main(["group", "--level", "1", "--space", str(path)]) == 2
    assert "and no 'edge'" in capsys.readouterr().err
