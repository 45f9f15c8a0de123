"""Messages stay short and printable, and reading leaves the process's warnings alone."""

import io
import re
import warnings

import networkx as nx
import pytest
from scipy import io as scipy_io

import gasketry as gk
from gasketry._files.heights import read_heights
from gasketry._files.rule_files import read_rule_file
from support import DATA

FILES = {
    path.name: (gk.read_graph, path.read_text("latin-1"))
    for path in sorted((DATA / "graph-files").iterdir())
    if path.is_file() and path.suffix != ".md"
} | {
    "sources.csv": (gk.read_sources, "Title\naddress,chips,note\n012,1.5,x\n"),
    "heights.csv": (read_heights, "Title\n1,2\n3,4\n"),
    "rule.json": (read_rule_file, '{"cells": ["ax", "xb"], "corners": "ab"}'),
}


@pytest.mark.parametrize("name", FILES)
def test_a_files_text_is_escaped_and_cut_short(tmp_path, name):
    (read, content), path = FILES[name], tmp_path / name
    words = list(re.finditer(r"\w+", content))
    said = []
    for word in words[:6] + words[6 :: 1 + len(words) // 12]:
        for text in ("\x1bc\x07\x9b", "x" * 3000, "9" * 900):
            path.write_bytes((content[: word.start()] + text + content[word.end() :]).encode())
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    read(path)
                except ValueError as error:
                    said.append(str(error))
            said += [str(warning.message) for warning in caught]
    assert said
    for message in said:
        assert message.isprintable() and len(message.replace(str(path), "")) < 800, message


@pytest.mark.parametrize(
    "name, module, parser",
    [
        ("prism.s6", nx, "from_sparse6_bytes"),
        ("prism.g6", nx, "from_graph6_bytes"),
        ("short-banner.mtx", scipy_io, "mmread"),
    ],
)
def test_warnings_get_through_while_a_library_parses(monkeypatch, name, module, parser):
    """All threads share the filters, so one that silences them for a while may do so for good."""
    parse = getattr(module, parser)

    def warn_and_parse(*arguments, **options):
        warnings.warn("from another thread", RuntimeWarning, stacklevel=1)
        return parse(*arguments, **options)

    monkeypatch.setattr(module, parser, warn_and_parse)
    with pytest.warns(RuntimeWarning, match="from another thread"):
        gk.read_graph(DATA / "graph-files" / name)


def test_scipy_is_told_which_type_to_return(monkeypatch):
    parse, asked = scipy_io.mmread, []

    def mmread(source: io.BytesIO, *, spmatrix=None):
        asked.append(spmatrix)
        return parse(source)

    monkeypatch.setattr(scipy_io, "mmread", mmread)
    assert gk.read_graph(DATA / "graph-files" / "short-banner.mtx").num_vertices == 6
    assert asked == [False]
