"""The habits of other programs: each is read rightly, or gets a warning, or is refused."""

import re
import warnings

import pytest

import gasketry as gk
from gasketry._cli import main
from gasketry._files.heights import read_heights
from support import DATA

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HABITS = DATA / "graph-files" / "habits"
HOUSE = "12 13 15 23 34 45"


def edges(graph):
    """Such as "12 12 23", or "1>2 2>1" for arcs. Pajek's labels p1, p2 become 1, 2."""
    labels = [re.sub(r"^p(?=\d)", "", str(label)) for label in graph.labels]
    pairs = [(labels[v], labels[w]) for v, w in graph.edges.tolist()]
    return " ".join(sorted(">".join(p) if graph.directed else "".join(sorted(p)) for p in pairs))


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, **options):
        path = tmp_path / "graph.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return gk.read_graph(path, **options)

    return write_and_read


@pytest.mark.parametrize(
    "name, vertices, expected",
    [
        ("third-column-key.csv", 5, "12 " + HOUSE),
        ("r-write-table.txt", 5, HOUSE),
        ("weight-attribute.graphml", 5, "12 13 13 15 23 23 34 45 45"),
        ("empty-attributes.txt", 5, "v0v1 v2v3 v2v4 v3v4"),
        ("spaced-encoding.graphml", 2, "cαβγ"),
        ("described.net", 5, HOUSE),
        ("partition-first.paj", 5, HOUSE),
        ("relations.net", 5, HOUSE),
        ("negative-list.net", 3, "1>2 1>3 2>3"),
        ("no-edges.net", 3, ""),
        ("node-without-id.gml", 3, "12"),
        ("from-graphviz.gml", 3, "a>b a>b a>b b>c c>a"),
        ("savetxt-edges.txt", 5, HOUSE),
        ("blank-zeros.csv", 5, "ab ac ae bc cd de"),
    ],
)
def test_files_with_one_reading(name, vertices, expected):
    graph = gk.read_graph(HABITS / name)
    assert (graph.num_vertices, edges(graph)) == (vertices, expected)


@pytest.mark.parametrize(
    "name, message, expected",
    [
        ("third-column-year.csv", "line 1: the column 'year' is ignored", HOUSE),
        ("five-by-five.csv", "line 1: the column 'year'", "12 15 23 34 45"),
        ("five-by-five-commented.txt", "line 1: the column 'score_a'", "12 15 23 34 45"),
    ],
)
def test_files_with_a_column_too_many(name, message, expected):
    with pytest.warns(UserWarning, match=message):
        assert edges(gk.read_graph(HABITS / name)) == expected


@pytest.mark.parametrize(
    "name, message",
    [
        ("bracket-pairs.txt", "line 1: brackets"),
        ("sage-matrix.txt", "line 1: brackets"),
        ("numpy-print.txt", "line 1: brackets"),
        ("laplacian.txt", "Laplacian"),
        ("prism.lst", "--format adjlist"),
    ],
)
def test_files_that_are_refused(name, message):
    with pytest.raises(ValueError, match=message) as caught:
        gk.read_graph(HABITS / name)
    assert "unweighted" not in str(caught.value)


@pytest.mark.parametrize(
    "arguments, status, said",
    [
        ("group --json --graph yed-group.graphml --undirected", 0, '"order": 11,'),
        ("group --json --graph savetxt-edges.txt --sinks 1", 0, '"order": 11,'),
        ("group --graph yed-no-arrows.graphml --undirected --sinks C", 2, "the label 'n2'"),
        ("group --json --graph third-column-year.csv --columns Node_1,1", 0, '"order": 11,'),
        ("group --grid 3x3 --columns 0,1", 2, "--columns needs --graph"),
        ("group --graph five-by-five.csv --columns u", 2, "two ends"),
    ],
)
def test_on_the_command_line(monkeypatch, capsys, arguments, status, said):
    monkeypatch.chdir(HABITS)
    assert main(arguments.split()) == status and said in "".join(capsys.readouterr())


def test_heights_under_the_header_of_pandas(tmp_path):
    heights, saved = HABITS / "heights-pandas.csv", tmp_path / "pile.npz"
    assert main(["stabilize", "--grid", "3x4", "--heights", str(heights), "-o", str(saved)]) == 0
    assert gk.load(saved).heights.tolist() == [2, 2, 2, 3, 2, 3, 3, 3, 1, 1, 2, 3]
    assert read_heights(heights, (4, 4))[0].tolist() == [0, 1, 2, 3]


def graphml(edge, keys="", graph='edgedefault="undirected"'):
    return (
        f'<graphml>{keys}<graph {graph}><node id="a"/><node id="b"/>\n'
        f'<edge source="a" target="b" {edge}</edge></graph></graphml>'
    )


def gml(edge, top=""):
    return f"graph [ {top} node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 {edge} ] ]"


def gexf(edge):
    return (
        '<gexf><graph><attributes class="edge"><attribute id="0" title="Count"/></attributes>'
        '<nodes><node id="a"/><node id="b"/></nodes>\n'
        f'<edges><edge source="a" target="b" {edge}</edge></edges></graph></gexf>'
    )


@pytest.mark.parametrize(
    "content, expected",
    [
        ("v5 v1\nv2 v3\nv3 v4\n", "v1v5 v2v3 v3v4"),
        ("node0 node1\nnode1 node2\nnode2 node3\n", "node0node1 node1node2 node2node3"),
        ("source target 2\nsource x 1\n", "sourcetarget sourcetarget sourcex"),
        ("source,target\nsource,x\nx,target\n", "sourcex targetx"),
        ("source,target,colour\na,b,red\n", "ab"),
        ("source,target,weight,year\na,b,2,2020\n", "ab ab"),
        ("# roads from here to there\n1 2 2\n", "12 12"),
        ("# from the survey\n1 2 2\n", "12 12"),
        ("# index u v\n0 5 6\n", "56"),
        ("id,gene,drug\n0,x,y\n", "xy"),
        ("# u v w\n1 2 2\n", "12 12"),
        ("#,source,target\n1,5,6\n", "56"),
        ("row,col,value\n0,1,2\n1,2,1\n", "01 01 12"),
        ("key,u,v\n0,5,6\n0,6,7\n", "56 67"),
        ((HABITS / "blank-zeros.csv").read_text().replace(",", "\t"), "ab ac ae bc cd de"),
        ("s 4\n4 6\n", "46 4s"),
        ("index,u,v\n4,5,6\n9,6,7\n", "56 67"),
        ("# source -> target\na b 2\n", "ab ab"),
        ("id,u,v\n1,5,6\n2,6,7\n", "56 67"),
        ('"a" "b"\n"7" "x" "y"\n"3" "y" "z"\n', "xy yz"),
        ("V1,V2,V3\n1,2,2\n", "12 12"),
        ("from to\n1 2\nfrom to\n2 3\n", "12 23"),
        ("Fe(III),O\n", "Fe(III)O"),
        ("1.000000 2.000000\n", "12"),
        ("1 2 {'Weight': 2}\n", "12 12"),
        ("u,v,w,x\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "uv vw wx"),
        (",source,target\nsource,0,2\ntarget,2,0\n", "sourcetarget sourcetarget"),
        (graphml('isDirect="true" weight="2">'), "a>b a>b"),
        (graphml("><weight>2</weight>"), "ab ab"),
        (graphml('directed="false">', graph='edgedefault="directed"'), "ab"),
        (gml('] node [ ] node [ id 3 isGroup 1 _own "x"'), "12"),
    ],
)
def test_more_with_one_reading(read, content, expected):
    assert edges(read(content)) == expected


@pytest.mark.parametrize(
    "content, message",
    [
        ("source,target,year\na,b,2020\n", "line 1: the column 'year'"),
        ("# u v year\n1 2 2020\n", "line 1: the column 'year'"),
        (",a,b,c\n0,5,6,7\n", "line 1: the column 'c'"),
        (",kind,a,b\n0,x,y,z\n", "line 1: the column 'b'"),
        ("id,parent,cost\n1,5,6\n2,6,7\n", "line 1: 'id parent cost' is skipped"),
        ("u,v,oneway\n1,2,True\n2,3,False\n", "'oneway' is ignored"),
        ("Table 1\n1 2\n2 3\n", "line 1: .*could be a header or a title"),
        ("v0 v1\nv2 v3\n", "line 1: .*or a header"),
        ("node1 node2\nnode2 node3\n", "line 1: .*or a header"),
        ("0,1\nash,elm\n", "line 1: .*could be a header"),
        ("1 2\n[2] 3\n", r"line 2: '\[2\]'.*brackets"),
        ("1 2\n2 1E+00\n", "line 2: '1E.00' and 1 are read as two"),
        ("s 1 2\n1 3 1\n2 3 1\n", "could be a list of edges"),
        ("person,company,from,to\nann,acme,2001,2005\n", "'person' is ignored like .*company"),
        ("SRC,EGFR\nTP53,MDM2\n", "line 1: 'src egfr' is skipped"),
        ("target_id,source_id,weight\n1,2,3\n", "line 1: .*is skipped"),
        ("index,neighbor,distance\n0,5,0.3\n", "line 1: .*is skipped"),
        ("id,team,score\n1,red,5\n", "line 1: .*is skipped"),
        (",b1,b2\na1,1,0\na2,0,2\na3,1,1\n", "line 1: .*is skipped"),
        ("1 2;\n2 3;\n", "line 1: '2;'.*punctuation"),
        (",0,1\n0,5,6\n1,6,7\n", "line 2: .*could be a list of edges"),
        (graphml('><data key="k">3</data>', '<key id="k" attr.name="Edge Weight"/>'), "line 2: "),
        (graphml('><data key="Type">Directed</data>', '<key id="Type"/>'), "line 2: .*'type'"),
        (graphml(">", graph='directed="true"'), "line 2: .*undirected.*'directed'"),
        (graphml('></edge><node id="c"><graph><node id="d"/></graph></node>'
                 '<edge source="a" target="d">'), "line 2: .*holds a graph"),
        (gexf('cardinal="3">'), "line 2: .*'cardinal'"),
        (gexf('><attvalues><attvalue for="0" value="3"/></attvalues>'), "line 2: .*'count'"),
        (gml('graphics [ arrow "both" ]', "directed 1"), "line 2: .*two arrowheads"),
        ('Creator "yFiles" ' + gml("", "directed 1"), "line 2: .*no arrowhead"),
    ],
)  # fmt: skip
def test_more_with_two_readings(read, content, message):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read(content)
    assert any(re.search(message, str(warning.message)) for warning in caught), caught


@pytest.mark.parametrize(
    "content, message",
    [
        (",2,0\n2,3,1\n", "line 1: an edge is two labels"),
        ("(1, 2)\n(2, 3)\n", "line 1: brackets"),
        ("{'a', 'b'}\n", "line 1: brackets"),
        ("[(1, 2), (2, 3)]\n", "line 1: brackets"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "line 1: .*adjlist"),
        ("2 -1 -1\n-1 2 -1\n-1 -1 2\n", "Laplacian"),
        ("%%MatrixMarket matrix array real symmetric\n2 2\n-1\n1\n-1\n", "Laplacian"),
        ("*Vertices 3\n1 a\n", "cut off"),
        (graphml(">").replace('"b"', '"Москва"').encode("cp1251"), "line 1: .*code page"),
    ],
)
def test_more_that_are_refused(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


TABLE = "Year;A;B;Lanes;Type\n2001;x;y;2;Directed\n2002;y;z;1;Directed\n"


@pytest.mark.parametrize(
    "content, options, expected",
    [
        (TABLE, {"columns": ("a", "b")}, "xy yz"),
        (TABLE, {"columns": ["A", 2, "Lanes"]}, "xy xy yz"),
        (TABLE, {"columns": ("a", "b", "lanes"), "weighted": False}, "xy yz"),
        (TABLE, {"columns": ("b", "a"), "directed": True}, "y>x z>y"),
        ("# a b c\n1 2 3\n", {"columns": ("c", "a")}, "13"),
        ("u v year\n1 2 2001\n", {"columns": (0, 1)}, "12"),
        ("0 1 2\n1 0 1\n1 1 0\n", {"columns": (1, 2), "directed": True}, "0>1 1>0 1>2"),
        ("a b\nc d\nd e\n", {"columns": range(2)}, "ab cd de"),
        ('"X1" "X2"\n"1" 5 6\n', {"columns": ("x1", "x2")}, "56"),
        ('"X1" "X2"\n"1" 5 6\n', {"columns": (1, 2)}, "56"),
    ],
)
def test_columns(read, content, options, expected):
    assert edges(read(content, **options)) == expected


@pytest.mark.parametrize(
    "content, options, error, message",
    [
        (TABLE, {"columns": "ab"}, TypeError, "a sequence"),
        (TABLE, {"columns": {"a", "b"}}, TypeError, "a sequence"),
        (TABLE, {"columns": (0, None)}, TypeError, "a column's number"),
        (TABLE, {"columns": (0, -1)}, ValueError, "at least 0"),
        (TABLE, {"columns": (0, 1, 2, 3)}, ValueError, "two ends"),
        (TABLE, {"columns": ("a", 1)}, ValueError, "one twice"),
        (TABLE, {"columns": ("a", "c")}, ValueError, "no header with .*line 1 has .*'year'"),
        (TABLE, {"columns": ("a", 10**30)}, ValueError, "line 2: the cell in column .* is empty"),
        (TABLE, {"columns": (0, 1), "layout": "matrix"}, ValueError, "cannot be a matrix"),
        ("a,b\nSmith, John,Doe\n", {"columns": ("a", "b")}, ValueError, "line 2: 3 cells under 2"),
        ("a,a,b\n1,2,3\n", {"columns": ("a", "b")}, ValueError, "line 1: .*'a' appears twice"),
        ("1 2 3\n2 3\n", {"columns": (0, 1, 2)}, ValueError, "line 2: .*column 2 is empty"),
        (gml(""), {"columns": (0, 1)}, ValueError, "only a table has columns"),
    ],
)
def test_wrong_columns(read, content, options, error, message):
    with pytest.raises(error, match=message):
        read(content, **options)
