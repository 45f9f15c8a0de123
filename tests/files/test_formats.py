"""Telling a file's format, and each format as other programs write it."""

import gzip
import re
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gasketry as gk
from gasketry._cli import main
from gasketry._files.formats import FORMAT_KEYS, FORMATS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SAMPLES = Path(__file__).parents[1] / "data" / "graph-files"
# Each sample's order, and whether it is directed. The samples' README describes the graphs.
READABLE = {
    "short-banner.mtx": (75, False),
    "river.csv": (5, True),
    "river.net": (5, True),
    "prism.g6": (75, False),
    "prism.s6": (75, False),
    "domino.col": (15, False),
    "bowtie.gexf": (9, False),
    "hexagon.adjlist": (6, False),
    "scientific.gml": (902, False),
    "key-for-all.graphml": (20, False),
    "streets.graphml": (2, True),
    "named-nodes.graphml": (4, False),
    "comma-header.txt": (16, False),
}
MARKET = "%%MatrixMarket matrix coordinate real general\n% a comment\n2 2 1\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")

    def write_and_read(content, name="graph.txt", **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return gk.read_graph(folder / name, **options)

    return write_and_read


def sample(name):
    return (SAMPLES / name).read_text("utf-8")


def order(graph):
    return gk.SandpileGroup(graph, sinks=[graph.origin]).order()


def arcs(graph):
    """Such as "ab ab ba": where each vertex sends its chips."""
    pairs = [(v, w) for v in range(graph.num_vertices) for w in graph.neighbors(v)]
    return " ".join(sorted(f"{graph.labels[v]}{graph.labels[w]}" for v, w in pairs))


def graphml(body, keys="", default="undirected"):
    nodes = '<node id="a"/><node id="b"/>'
    return f'<graphml>{keys}\n<graph edgedefault="{default}">{nodes}\n{body}</graph></graphml>'


def gexf(edges, default="undirected", attributes=""):
    return (
        f'<gexf xmlns="http://www.gexf.net/1.3draft"><graph defaultedgetype="{default}">'
        f'{attributes}<nodes><node id="a" label="Ann"/><node id="b"/></nodes>\n'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def gml(edge, top=""):
    return f"graph [ {top} node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 {edge} ] ]"


@pytest.mark.parametrize("name", READABLE)
def test_the_samples_however_they_are_saved(read, name):
    graph, content = gk.read_graph(SAMPLES / name), sample(name)
    assert (order(graph), graph.directed) == READABLE[name]
    for saved in (
        content.replace("\n", "\r\n"),
        content.replace("\n", "\r"),
        content.rstrip(),
        "\n\n" + content.replace("\n", " \n\n"),
        *(content.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
    ):
        assert read(saved, name) == graph
        if name != "hexagon.adjlist":  # which has no signature
            assert read(saved) == graph
    assert read(gzip.compress(content.encode()), name.upper() + ".GZ") == graph
    if not name.startswith("prism"):  # whose letters are its data
        for change in (str.upper, str.lower):
            assert order(read(change(content), name)) == order(graph)


@pytest.mark.parametrize("name", READABLE)
def test_a_cut_file_is_refused_where_its_format_can_tell(read, name):
    content = sample(name).rstrip()
    can_tell = not name.endswith((".csv", ".txt", ".net", ".adjlist", ".s6"))
    for length in range(0, len(content), 1 + len(content) // 150):
        try:
            with warnings.catch_warnings(action="ignore"):
                graph = read(content[:length], name)
        except ValueError as error:
            assert name in str(error)
        else:
            assert not can_tell and graph.num_vertices <= 6, content[:length]


def test_a_cut_gzip_file_is_not_called_large(read):
    packed = gzip.compress(np.random.default_rng(1).bytes(2000), mtime=0)
    for length in range(1000, 1020):
        with pytest.raises(ValueError, match="damaged gzip file: it is cut off"):
            read(packed[:length])


def test_the_format_is_the_option_or_else_the_signature_or_else_the_ending(read):
    assert order(read(sample("hexagon.adjlist"), "hexagon.gml", format="adjlist")) == 6
    as_table = read(sample("hexagon.adjlist"), "hexagon.adjlist", format="table")
    assert len(as_table.edges) == 6 + 5 + 5 + 6 + 3 + 4  # the last column, as weights
    assert order(read(sample("domino.col"), "domino.adjlist")) == 15
    with pytest.raises(ValueError, match="format must be one of 'adjlist'"):
        read("1 2\n", format="dot")
    for key in set(FORMAT_KEYS) - {"table", "adjlist"}:
        with pytest.raises(ValueError, match="graph.txt"):
            read("1 2\n2 3\n", format=key)


def test_the_documents_list_every_format():
    page = (Path(__file__).parents[2] / "docs" / "files.md").read_text("utf-8")
    for entry in FORMATS:
        assert all(f"`{ending}`" in page for ending in entry.endings.split())
        assert entry.key is None or f'"{entry.key}"' in gk.read_graph.__doc__


@pytest.mark.parametrize("ending", [".net", ".col", ".graph", ".gml", ".mtx", ".dot"])
def test_a_plain_table_is_one_under_any_such_ending(read, ending):
    for content in ("1 2\n2 3\n", "from,to,weight\na,b,2\nb,c,1\n", "1 2 {}\n2 3 {'weight': 2}\n"):
        assert read(content, "roads" + ending) == read(content)


def test_a_table_that_starts_like_the_body_of_another_format(read):
    for content in ("1 1 5\n1 2 1\n", "a 1 2\na 2 1\n"):
        assert read(content, "roads.net") == read(content)


@pytest.mark.parametrize(
    "content",
    [
        "<http://a> <http://b>\n",
        ":a :b\n",
        "D|E\nD|F\n",
        "p q\nc p\n",
        "graph a\n",
        "DL NR\n",
        "a pp 2\n",
        "1 2\n#\n2 3\n",
        "% MatrixMarket has this too\n1 2\n",
    ],
)
def test_tables_that_look_a_little_like_a_format(read, content):
    assert read(content) == read(content, format="table")


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("a.txt", sample("river.dl"), "UCINET"),
        ("a.txt", sample("bowtie.dot"), "DOT.*gv2gml"),
        ("a.txt", '/* x */ strict digraph "a b" { a -> b }', "DOT"),
        ("a.txt", sample("bowtie.sif"), "SIF.*--columns 0,2"),
        ("a.SIF", "a binds b\nb binds c\n", "SIF"),
        ("a.tgf", "1 a\n2 b\n#\n1 2\n", "Trivial Graph Format"),
        ("a.txt", "1 a\n2 b\n#\n1 2\n", "Trivial Graph Format"),
        ("a.txt", "7157 pp 4193\n4193 pd 1026\n", "SIF"),
        ("a.txt", "a binds b\nb blocks c\n", "line 1: .*SIF.*--columns 0,2"),
        ("a.txt", "1 -- 2\n2 -- 3\n", "arrows"),
        ("a.txt", "a -> b;\n", "arrows"),
        ("a.txt", "*Arcs\n1 2\n", "Pajek: it needs .Vertices"),
        ("a.metis", "3 3\n2 3\n1 3\n1 2\n", "METIS"),
        ("a.txt", MARKET + "1 3 1\n", "[Ll]ine 4"),
        ("a.txt", gml("weight 2 weight 3"), "more than one weight"),
        ("a.txt", '<!DOCTYPE graphml SYSTEM "g.dtd">' + graphml("&more;"), "entities"),
        ("a.g6", "", "empty"),
        ("a.graph", "4 3\n2 3 4\n1\n1\n1\n", "METIS"),
        ("a.txt", '{"nodes": [], "edges": []}', "JSON"),
        ("a.txt", "LEDA.GRAPH\nstring\n", "LEDA"),
        ("a.txt", "nodedef>name VARCHAR\n", "GDF"),
        ("a.txt", "&DI?AO?\n", "digraph6"),
        ("a.txt", '<?xml version="1.0"?><graph label="x"/>', "XGMML"),
        ("a.txt", "<!DOCTYPE html><html></html>", "unknown kind of XML"),
        ("a.mtx", "3 3 2\n1 2 1\n2 3 1\n", "must start with"),
        ("a.col", "e 1 2\ne 2 3\n", "line 1: .*'p edge 5 6'"),
        ("a.txt", "1 2 3 4\n2 1\n", 'line 1: .*format="adjlist"'),
        ("a.adjlist", "a 1\nb {}\nb 0\n", "line 2: .*multiline"),
        ("a.txt", "Bw\nBg\n", "2 lines.*each is a graph"),
        ("a.g6", "E~\n", "6 vertices need 3 characters"),
        ("a.s6", ":Da0\n", "out of place"),
        ("a.txt", "p cnf 2 1\n1 -2 0\n", "no graph"),
        ("a.txt", "p edge 2 1\ne 0 1\n", "line 2: .*from 1 to 2"),
        ("a.txt", "p min 2 1\na 1 2 0 4 1\n", "line 2: .*one weight"),
        ("a.txt", "*Vertices 2\n*Edges\n1 3\n", "line 3: .*no vertex 3"),
        ("a.txt", "*Vertices 2\n1 a\n1 b\n*Edges\n", "line 3: .*twice"),
        ("a.txt", "*Vertices 2\n*Matrix\n0 1\n1\n", "line 2: .*needs 4"),
        ("a.txt", "*Vertices 2\n*Edges\n*Network b\n", "line 3: a second network"),
        ("a.txt", "*Vertices 2\n*Hyperedges\n", "line 2: .*unknown"),
        ("a.txt", "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n", "line 2: .*cut off"),
        ("a.txt", graphml('<node id="a"/>'), "line 3: .*an id of its own"),
        ("a.txt", graphml('<edge source="a" target="c"/>'), "line 3: .*'c', is no node"),
        ("a.txt", graphml("</graph><graph>"), "2 graph elements"),
        ("a.txt", graphml("<hyperedge/>"), "hyperedges"),
        ("a.txt", graphml("", default="both"), "line 2: edgedefault must be"),
        ("a.txt", gexf('<edge source="a" target="c"/>'), "line 2: .*is no node"),
        ("a.txt", '<!DOCTYPE gexf [<!ENTITY a "b">]>' + gexf(""), "entities"),
    ],
)
def test_refusals_name_the_cause(read, name, content, message):
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        read(content, name)


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 2000000000\n*Edges\n1 2\n",
        "p edge 2000000000 1\ne 1 2\n",
        ":~~~~~~~~\n",
        "*Vertices 2\n*Edges\n1 2 1e9\n",
        "p sp 2 1\na 1 2 1000000000\n",
        gexf('<edge source="a" target="b" weight="1e9"/>'),
    ],
)
def test_a_small_file_cannot_fill_the_memory(read, content):
    with pytest.raises(gk.LimitError):
        read(content)


WEIGHT_KEY = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
# Each format with one edge of some weight, and that weight's line.
WEIGHTED = [
    (MARKET + "1 2 WEIGHT\n", 4),
    (gml("weight WEIGHT"), 2),
    (graphml('<edge source="a" target="b"><data key="w">WEIGHT</data></edge>', WEIGHT_KEY), 3),
    (gexf('<edge source="a" target="b" weight="WEIGHT"/>'), 2),
    ("*Vertices 2\n*Arcs\n1 2 WEIGHT\n", 3),
    ("p sp 2 1\na 1 2 WEIGHT\n", 2),
]


@pytest.mark.parametrize("content, line", WEIGHTED)
def test_numbers_are_read_whole_or_refused_by_line(read, content, line):
    for weight in ("20", "+20", "20.", "2e+01", "2E1", ".2e2", "200e-1"):
        assert len(read(content.replace("WEIGHT", weight)).edges) == 20
    for weight in ("2.0.7", "2e", "2e+", "2x", "2,5", "2-1", "2_0", "0x2", "."):
        with pytest.raises(ValueError, match=f"line {line}: .*{re.escape(weight)}"):
            read(content.replace("WEIGHT", weight))
    for weight in ("Inf", "-inf", "NaN", "2.5", "-2", "1e400"):
        with pytest.raises(ValueError, match="weighted=False"):
            read(content.replace("WEIGHT", weight))
        assert len(read(content.replace("WEIGHT", weight), weighted=False).edges) == 1


AB = '<edge source="a" target="b"'


@pytest.mark.parametrize(
    "content, expected",
    [
        ("% matrixmarket MATRIX Coordinate unsigned-integer General\n2 2 1\n1 2 2\n", "12 12"),
        (MARKET + "1 2 2D+00", "12 12"),
        ("% Matrix Market, by hand\n\n" + MARKET + "1 2 1", "12"),
        (graphml(f'{AB}><data key="w">0<!--\n-->1</data></edge>', WEIGHT_KEY), "ab ba"),
        ("<?note <!-- ?>" + graphml(f"{AB}/><!-- -->"), "ab ba"),
        ("source type target\na binds b\n", "ab ba"),
        (",A,B,C\na,0,1,0\nb,0,0,2\nc,0,0,0\n", "ab bc bc"),
        ("# no multigraph here\n" + gml("] edge [ source 2 target 1"), "12 12 21 21"),
        (gml("score -Inf other NaN", 'comment "multigraph 0 ] # x\n y" directed 1'), "12"),
        (gml("key 0 ] edge [ source 1 target 2 key 0", "multigraph 0"), "12 12 21 21"),
        ('Creator "x [" Version 1 ' + gml(""), "12 21"),
        (graphml(f"<desc><![CDATA[<node <!ENTITY <!-- ]]></desc>{AB}/><!-- -- -->"), "ab ba"),
        (graphml(f'{AB}><data key="k">x</data></edge>', '<key id="k"/>'), "ab ba"),
        (graphml(f'{AB}><data key="weight">2</data></edge>', '<key id="weight"/>'), "ab ab ba ba"),
        (graphml(f'{AB} id="0"/>{AB} id="0"/>', default="directed"), "ab ab"),
        (graphml(f'{AB}/>{AB} directed="true"/><edge source="a" target="a"/>'), "aa ab ab ba"),
        (gexf(f'{AB} id="0"/>{AB} id="0"/>', "directed"), "ab ab"),
        (gexf(f'{AB} type="mutual"/>'), "ab ba"),
        (gexf(f'{AB} type="directed"/><edge source="b" target="a"/>', "mixed"), "ab ab ba"),
        (
            gexf(
                f'{AB}/>{AB}><attvalues><attvalue for="0" value="1"/></attvalues></edge>',
                "directed",
                '<attributes class="edge"><attribute id="0" title="Weight" type="short">'
                "<default>2</default></attribute></attributes>",
            ),
            "ab ab ab",
        ),
        ("*Network x\n*Vertices 3\n*Arcs\n1 2 2\n*Edges\n2 3 c Blue\n", "12 12 23 32"),
        ("*Vertices 3\n*Arcs\n*Edgeslist\n1 2 3\n", "12 13 21 31"),
        ('% x\n*vertices 2\n1 "a b"\n2 c\n*matrix\n0 2\n0 1\n', "a bc a bc cc"),
        ("*Vertices 3 1\n*Matrix\n1 1\n", "12 13 21 31"),
        ("*Vertices 2\n1 a\n2 a\n*Arcs\n1 2\n", "12"),
        ("c x\np max 2 1\nn 1 s\nn 2 t\na 1 2 2\n", "12 12"),
        ("p tw 3 2\n1 2\n2 3\n", "12 21 23 32"),
        ("source,target,type\na,b,Directed\nb,c,Undirected\n", "ab bc cb"),
        ("source,target,directed\n1,2,1\n2,3,0\n", "12 23 32"),
        ("source,target,type\na,b,friend\n", "ab ba"),
        ("a b DIRECTED 2\nb c directed 1\n", "ab ab bc"),
        ("u,v,direction\na,b,->\nb,c,both\n", "ab bc cb"),
        ("source target\n1, 2\n", "12 21"),
    ],
)
def test_what_each_format_can_say(read, content, expected):
    assert arcs(read(content)) == expected


def test_adjacency_lists(read):
    assert arcs(read("a: b, c\nb: a\nc: a # back\nd\n", "g.adjlist")) == "ab ac ba ca"
    assert arcs(read("a b b c\nb\n", "g.adjlist")) == "ab ab ac ba ba ca"
    assert arcs(read("a b\nb c\n", "g.adjlist", directed=True)) == "ab bc"
    with pytest.warns(UserWarning, match="line 1: only some edges.*directed=False"):
        assert arcs(read("a b c\nb a\n", "g.adjlist")) == "ab ac ba"
    with pytest.warns(UserWarning, match="line 3: no edges.*directed=True"):
        assert order(read("a b\nb c\nc a\n", "g.adjlist")) == 3


def test_positions(read):
    expected = [[151.25, -33.5], [151.5, -33.75], [151.125, -34]]
    assert read(sample("streets.graphml")).positions.tolist() == expected
    assert read(sample("scientific.gml")).positions[0].tolist() == [-0.0025, 400]
    for content in (
        '*Vertices 2\n1 "a" 0.5 1 0.5\n2 "b" 2 3e0\n*Edges\n1 2\n',
        "p edge 2 1\nv 0.5 1\nv 2 3\ne 1 2\n",
        "p edge 2 1\nv 1 0.5 1\nv 2 2 3\ne 1 2\n",
        'graph [ node [ id 1 x "0.5" y "1" ] node [ id 2 graphics [ x 2 y 3 ] ] ]',
        '<graphml><key id="d" yfiles.type="nodegraphics"/><graph>'
        + "".join(
            f'<node id="{x}"><data key="d"><y:ShapeNode><y:Geometry x="{x}" y="{y}"/>'
            f"</y:ShapeNode></data></node>"
            for x, y in ((0.5, 1), (2, 3))
        )
        + "</graph></graphml>",
    ):
        assert read(content).positions.tolist() == [[0.5, 1], [2, 3]]


def test_a_declared_code_page(read):
    content = '<?xml version="1.0" encoding="cp1251"?>' + gexf("").replace('"b"', '"Москва"')
    assert read(content.encode("cp1251")).labels == ("a", "Москва")


def test_an_error_gives_the_label_of_a_named_vertex(read, capsys):
    assert main(["group", "--graph", str(SAMPLES / "named-nodes.graphml"), "--sinks", "south"]) == 2
    assert "has the label 'n2'" in capsys.readouterr().err
    with pytest.raises(ValueError, match="origin 'elm' .*the label 8"):
        read(sample("scientific.gml"), origin="elm")
    with pytest.raises(ValueError, match="the label 'a'"):
        read(gexf("")).index("Ann")


@pytest.mark.parametrize(
    "content, message, edges",
    [
        (sample("domino-with-counts.txt"), "line 1: .*6 vertices and 7 edges.*with #", 8),
        ("3 2\na b 2\nb c 1\n", "line 1: .*3 vertices and 2 edges", 4),
        ("4 4 3\n1 2 1\n2 3 1\n3 4 1\n", "line 1: .*4 vertices and 3 edges", 6),
        ("a b\nc d\n1 2\n2 3\n", "line 1: 'a b' is skipped.*to line 2", 2),
        ("1,2\n\n2,3\nsource,target\n3,4\n", "line 1: '1,2' is skipped.*to line 3", 1),
        ("a b one\n1 c 1\nc d 1\n", "line 1: 'a b one' is skipped", 2),
        ("My matrix\n,a,b\na,0,1\nb,1,0\n", "line 1: 'My matrix' is skipped", 1),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,1,1,0\nSum,1,2,2\n", "line 1: .*named like its rows", 4),
        ("from,to,type\na,b,directed\nb,c,x\nc,a,y\n", "line 2: .*'type' is ignored", 3),
        ("from,to,direction\na,b,north\n", "line 2: .*'direction' is ignored", 1),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n2\n", "line 4: .*skipped", 1),
        ("p edge 2 2\ne 1 2\ne 2 1\n", "line 3: .*both ways", 2),
        ("p edge 2 2\ne 1 2\n", "line 1: .*cut off", 1),
        (gml("directed 1"), "line 2: .*own 'directed'", 1),
        (gexf(f'{AB} start="1"/>').replace("<graph", '<graph mode="dynamic"'), "with time", 1),
    ],
)
def test_nothing_is_left_out_in_silence(read, content, message, edges):
    with pytest.warns(UserWarning, match=message):
        assert len(read(content).edges) == edges


def test_the_advice_on_counts_works(read):
    assert order(read("#" + sample("domino-with-counts.txt"))) == 15
    assert read("source target\n" + sample("domino-with-counts.txt")).num_vertices == 8
    assert order(read("2 3\n3 1\n1 2\n")) == order(read("1 2\n2 3\n3 1\n")) == 3


def test_long_lists_have_counts_titles_and_directions_too(read):
    path = "".join(f"{k} {k + 1}\n" for k in range(1, 20_000))
    with pytest.warns(UserWarning, match="20,000 vertices and 19,999 edges"):
        read("20000 19999\n" + path)
    with pytest.warns(UserWarning, match="line 1: 'Roads' is skipped") as caught:
        read("Roads\n" + path)
    assert len(caught) == 1
    graph = read("from to directed\n" + path.replace("\n", " 1\n"))
    assert graph.directed and len(graph.edges) == 19_999


def test_a_column_of_directions(read):
    content = "from,to,type\na,b,Directed\nb,c,Directed\nc,a,Direct\n"
    with pytest.raises(ValueError, match="line 4: the direction.*'direct'"):
        read(content)
    assert order(read(content, directed=False)) == 3


def test_a_multigraphs_edges_as_a_list():
    source = nx.MultiGraph([(1, 2), (1, 2), (2, 3), (3, 1)])
    with pytest.warns(UserWarning, match="key of a NetworkX multigraph") as caught:
        gk.Graph.from_edges(list(source.edges))
    assert caught[0].filename == __file__
    for edges in (source.edges, list(source.edges()), [(1, 2, 2), (2, 3, 1), (3, 1, 1), (1, 1, 0)]):
        assert Counter(gk.Graph.from_edges(edges).degrees.tolist()) == {3: 2, 2: 1}


def test_the_format_on_the_command_line(tmp_path, capsys):
    (path := tmp_path / "hexagon.txt").write_text(sample("hexagon.adjlist"))
    assert main(["group", "--graph", str(path), "--format", "adjlist", "--json"]) == 0
    assert '"order": 6,' in capsys.readouterr().out
