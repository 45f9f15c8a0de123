import gzip
import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io

import gasketry as gk
from gasketry._cli import main
from gasketry._files import edge_lists, text
from support import adjacency_of


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("graphs") / "graph.txt"

    def write_and_read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return gk.read_graph(path, **options)

    return write_and_read


def order(graph):
    return gk.SandpileGroup(graph, sinks=[graph.origin]).order()


KINDS = {
    "declared arcs": (
        "# Directed graph: x\n# Nodes: 3 Edges: 6\n7 8\n8 7\n8 9\n9 8\n7 9\n9 7\n",
        3,
    ),
    "one way": ("% asym unweighted\n5 6\n6 7\n7 5\n6 5\n7 6\n", 3),
    "times": ("% sym positive\n4 5 3 99\n5 6 1 100\n4 6 1 101\n", 7),
    "two sides": ("% bip unweighted\n1 1\n1 2\n1 3\n2 1\n2 2\n2 3\n", 12),
    "write.csv": ('"","V1","V2"\n"1",5,6\n"2",6,7\n"3",7,5\n', 3),
    "write.table": ('"from" "to"\n"1" "p" "q"\n"2" "q" "r"\n"3" "r" "p"\n', 3),
    "pandas": (",0,1\n0,p,q\n1,q,r\n2,r,p\n", 3),
    "a square by chance": ("from,to,a,b\n1,2,0,0\n2,3,0,0\n3,4,0,0\n4,1,0,0\n", 4),
    "short header": ("node_a,node_b\np,q\nq,r\nr,p\n", 3),
    "no header": ("u v\nv w\nw u\n", 3),
    "attributes": ("p q {'c': 'a b', 'weight': np.float64(4.0)}\nq r {}\nr p {'c': 1}\n", 9),
    "tuples": ("(0, 0) (1, 0) {}\n(1, 0) (1, 'a') {}\n(1, 'a') (0, 0) {}\n", 3),
    "accents": ("\u00f1,p\np,q\nq,n\u0303\n", 3),
    "labelled matrix": (",p,q,r\np,0,4,1\nr,1,1,0\nq,4,0,1\n", 9),
    "R matrix": ('"p" "q"\n"p" 0 6\n"q" 6 0\n', 6),
    "bare matrix": ("0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1.0e+00 0\n", 16),
    "market": (
        "%%MatrixMarket matrix coordinate integer symmetric\n3 3 3\n2 1 4\n3 1 1\n3 2 1\n",
        9,
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_file(read, kind):
    content, expected = KINDS[kind]
    graph = read(content)
    assert order(graph) == expected and graph.directed == (kind == "one way")
    windows = content.replace("\n", "\r\n")
    for saved in (gzip.compress(content.encode()), windows.encode("utf-16"), "\ufeff" + windows):
        assert read(saved) == graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_the_libraries_write(read, kind):
    source = kind([(1, 2), (2, 3), (3, 1), (1, 2), (3, 3), (3, 4, {"weight": 2})])
    expected = gk.Graph.from_networkx(source)
    for write in (nx.write_graphml, nx.write_gml, nx.write_edgelist, None):
        file = io.BytesIO()
        write(source, file) if write else scipy_io.mmwrite(file, expected.to_scipy())
        options = {"directed": source.is_directed()} if write is nx.write_edgelist else {}
        found = read(file.getvalue(), **options)
        assert found.labels == expected.labels and found.directed == expected.directed
        assert (found.to_scipy() != expected.to_scipy()).nnz == 0


@pytest.mark.parametrize(
    "content, message, options, edges",
    [
        ("1 2\n2 1\n", "line 2: .*both ways.*directed=True", {"directed": True}, (2, 1)),
        ("0,2,1\n2,0,3\n1,3,0\n", "line 1: .*matrix.*layout", {"layout": "matrix"}, (4, 6)),
        ("from,to,value\np,q,3\n", "line 1: .*'value'", {"weighted": False}, (1, 1)),
        ("ash,elm\np,q\nq,r\n", "line 1: .*header", None, (3,)),
        ("p,q\n#tag,q\n", "line 2: .*comment", None, (1,)),
        ("Bern,q\nq,BERN\n", "line 2: .*two vertices", None, (2,)),
        ("p,q\nq,NA\n", "line 2: NA", None, (2,)),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 1: .*cut off", None, (2,)),
    ],
)
def test_two_readings(read, content, message, options, edges):
    with pytest.warns(UserWarning, match=message):
        assert len(read(content).edges) == edges[0]
    assert options is None or len(read(content, **options).edges) == edges[1]


@pytest.mark.parametrize(
    "content, message",
    [
        ("1 2 1 99\n", "line 1: .*weighted=False"),
        ("p,q\n#REF!,q\n", "line 2: #REF!"),
        ("1 2 99999999\n", "parallel edges"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n999999999 999999999 1\n1 1\n",
            "declares",
        ),
        ("%%MatrixMarket matrix array real general\n90000 90000\n1\n", "declares"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 1.5\n", "whole"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "square"),
        ('<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "aa">]><graphml/>', "entities"),
        ("<graphml><graph>", "not valid GraphML"),
        ("graph [ node [ ", "not valid GML"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9] + bytes(4), "damaged gzip"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(ValueError, match=f"graph.txt.*{message}"):
        read(content)


def test_the_limit_counts_what_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(text, "MOST_BYTES", 1000)
    with pytest.raises(gk.LimitError):
        read(gzip.compress(b"1 2\n" * 999) + gzip.compress(b"1 2\n"))


@pytest.mark.parametrize(
    "head, columns",
    [
        ("", 2),
        ("# Directed graph\n", 3),
        ("% sym x\n", 4),
        ("% bip x\n", 2),
        ("target,source\n", 2),
        (",a,b\n", 3),
    ],
)
def test_long_lists_are_read_as_short_ones_are(read, monkeypatch, head, columns):
    table = np.random.default_rng(1).integers(
        1, [5000, 5000, 3, 9][:columns], size=(12_000, columns)
    )
    content = head + "".join(
        ("," if "," in head else " ").join(map(str, row)) + "\n" for row in table
    )
    quick = read(content)
    monkeypatch.setattr(edge_lists, "_LONG", 10**9)
    assert adjacency_of(read(content)) == adjacency_of(quick)


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=600)
@given(
    st.sampled_from(list(KINDS)),
    st.lists(st.tuples(st.integers(0, 99), st.sampled_from(["", *'019,.-e#% \n"({}']))),
)
def test_damaged_files_are_read_or_refused_by_name(read, kind, changes):
    content = list(KINDS[kind][0])
    for place, character in changes:
        content[place % len(content)] = character
    try:
        assert read("".join(content)).num_vertices > 0
    except ValueError as error:
        assert "graph.txt" in str(error)


def test_the_command_line(tmp_path, capsys):
    (graph := tmp_path / "g.txt").write_text(KINDS["one way"][0])
    (rule := tmp_path / "r.json").write_text('{"cells": ["axy", "xbz", "yzc"], "corners": "abc"}')
    for arguments, said in [
        (f"group --graph {graph} --json", '"order": 3, "invariant_factors": [3]}'),
        (f"identity --graph {graph}", "3 vertices, 5 edges, directed, 0 loops"),
        (f"group --level 1 --space {rule} --sinks o --json", '"mean_height": "49/30"'),
        ("group --level 8 --json", '"order": '),
        ("stabilize --grid 3x3 --constant 4 --json", '"chips": 12'),
        ("stabilize --level 1 --mass 12 --sinks 0,2 --sinks (2,0) --json", '"chips": 6'),
        ("radius 14 --json", '{"mass": 14, "radius": 3}'),
    ]:
        assert main(arguments.split()) == 0 and said in "".join(capsys.readouterr())
    for arguments in (
        "group --grid 3x",
        "group --grid 3x3 --format gml",
        "group --grid 3x3 --sinks xy",
        "identity --level 1 --directed",
    ):
        assert main(arguments.split()) == 2 and capsys.readouterr().err.count("\n") == 1
