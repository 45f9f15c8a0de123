"""Each piece of advice in an error or a warning is followed, and must lead to the right graph."""

import ast
import re
import shlex
import shutil
import subprocess
import warnings

import pytest

import gasketry as gk
from gasketry._cli import graph_files, main
from support import DATA

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SAMPLES = DATA / "graph-files"
# An option as a message spells it: for Python, and then in brackets for the command line.
OPTION = re.compile(r'(\w+)=(True|False|"\w+"|\([^()]*\)) \((--[^()]*)\)')
MATRIX_OF_HOUSE = "0-1 0-2 0-4 1-2 2-3 3-4"
PRISM = "1-2 1-3 1-4 2-3 2-5 3-6 4-5 4-6 5-6"


def habit(name):
    return (SAMPLES / "habits" / name).read_text("ascii")


def edges(graph):
    pairs = [(str(graph.labels[v]), str(graph.labels[w])) for v, w in graph.edges.tolist()]
    return " ".join(sorted(">".join(p) if graph.directed else "-".join(sorted(p)) for p in pairs))


def complaint(path):
    """The error, or else the only warning."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            gk.read_graph(path)
        except ValueError as error:
            return str(error)
    [warning] = caught
    return str(warning.message)


@pytest.fixture
def follow(tmp_path, monkeypatch):
    """Edit the file, pass the options that the message names at these places, give the edges."""

    def follow(content, says, places=(), edit=None, name="graph.txt"):
        (path := tmp_path / name).write_bytes(content.encode())
        message = complaint(path)
        assert re.search(says, message), message
        offered = OPTION.findall(message)
        if edit is not None:
            path.write_bytes(edit(content).encode())
        options = {offered[k][0]: ast.literal_eval(offered[k][1]) for k in places}
        graph = gk.read_graph(path, **options)

        def stop_after_reading(*arguments, **given):
            assert gk.read_graph(*arguments, **given) == graph
            raise KeyboardInterrupt

        monkeypatch.setattr(graph_files, "read_graph", stop_after_reading)
        flags = [word for k in places for word in shlex.split(offered[k][2])]
        assert main(["group", "--graph", str(path), *flags]) == 130
        return edges(graph)

    return follow


def gml(edge, top=""):
    return f"graph [ {top} node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {edge} ] ]"


def replace(old, new):
    return lambda content: re.sub(old, new, content)


def put_above(line):
    return lambda content: line + content


# The file, a phrase of the message, and the graph that each of its options leads to, in order.
# None is for an option that is meant for another kind of file.
OPTIONS = [
    ("u,v,Lane count\n1,2,3\n", "'lane count' is ignored", ["1-2", "1-2 1-2 1-2"]),
    ("year,to,from\n2,a,b\n", "'year' is ignored", ["a-b", "a-b a-b"]),
    (",0,1,2,3\n0,5,6,2,9\n", "'2' is ignored", ["5-6", "5-6 5-6"]),
    ("gene,drug,dose\nx,y,2\n", "skipped as a title or a header", ["x-y", "x-y x-y"]),
    ("gene drug\n1 2\n", "skipped as a title or a header", ["1-2"]),
    ("node1 node2\nnode2 node3\n", "as an edge", ["node2-node3", "node1-node2 node2-node3"]),
    ("v0 v1\nv2 v3\n", "as an edge", ["v2-v3", "v0-v1 v2-v3"]),
    (habit("five-by-five-commented.txt"), "confirms", ["1-2 1-5 2-3 3-4 4-5"]),
    ("1 2 2 99\n", "first two are its ends", ["1-2", "1-2 1-2"]),
    ("1 2 3 4\n2 1\n3 1\n4 1\n", "its neighbours", ["1-2 1-3 1-4"]),
    (habit("prism.lst"), "its neighbours", [PRISM]),
    (habit("prism.lst").replace(":", ""), "its neighbours", [PRISM]),
    ("a b c\nb a c\nc a b\n", "its neighbours", ["a-b a-c b-c"]),
    ("a binds b\nb blocks c\n", "a relation", ["a-b b-c"]),
    ("1 a b\n2 b c\n", "names the rows", ["a-b b-c"]),
    ("1 2 0.5\n", "ignores it", ["1-2"]),
    ("1 2 99999999\n", "ignores them", ["1-2"]),
    ("0 .5 0 0\n.5 0 1 0\n0 1 0 1\n0 0 1 0\n", "ignores them", ["0-1 1-2 2-3"]),
    ("1 2\n2 1\n", "both ways", ["1-2", "1-2 1-2"]),
    ("0 2\n1 0\n", "could be an adjacency matrix", ["0-1 0-2", "0>1 0>1 1>0"]),
    ("1 2 0 0\n0 1 0 0\n2 0 0 0\n0 0 0 1\n", "could be a list of edges",
     ["0>0 0>1 0>1 1>1 2>0 2>0 3>3", "0-0 0-1 0-2 1-2"]),
    (",0,1\n0,1,2\n1,0,1\n", "could be a list of edges", ["0>0 0>1 0>1 1>1", "0-1 1-2"]),
    ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "could be a list of edges",
     [None, None, "1-2 1-3 1-4 2-3 2-4 3-4"]),
    (",a,b,c\na,,1,1\nb,,,1\nc,,,\n", "one triangle", ["a-b a-c b-c"]),
    ("from,to,type\na,b,Directed\nb,c,Directed\nc,d,x\n", "ignores that column",
     ["a>b b>c c>d", "a-b b-c c-d"]),
    ("from,to,oneway\na,b,yes\n", "could give directions", ["a-b"]),
    (gml("value 2"), "could be a weight", ["1-2"]),
    (gml("weight 0.5"), "ignores it", ["1-2"]),
    (gml("weight 1 weight 2"), "ignores them", ["1-2"]),
    ('<gexf><graph><node id="a"/><edge source="a" target="a"><attvalues>'
     '<attvalue for="weight" value="2"/><attvalue for="weight" value="3"/>'
     "</attvalues></edge></graph></gexf>", "changes with time", ["a-a"]),
    (gml("directed 1").replace("source 1 target 2", "source 2 target 1"), "own", ["1-2", "2>1"]),
    (gml("directed 1"), "its own 'directed'", ["1-2", "1>2"]),
    (habit("yed-no-arrows.graphml"), "no arrowhead",
     ["n0-n1 n0-n2 n0-n4 n1-n2 n2-n3 n3-n4", "n0>n1 n0>n2 n1>n2 n2>n3 n3>n4 n4>n0"]),
    ("dl n=1\n", "table after all", ["dl-n=1"]),
]  # fmt: skip


@pytest.mark.parametrize("content, says, graphs", OPTIONS, ids=range(len(OPTIONS)))
def test_options(follow, tmp_path, content, says, graphs):
    for place, expected in enumerate(graphs):
        assert expected is None or follow(content, says, [place]) == expected
    assert len(OPTION.findall(complaint(tmp_path / "graph.txt"))) == len(graphs)


def test_options_for_files_that_their_endings_claim(follow):
    assert follow("a pp b\nb pd c\n", "three cells", [0, 1], name="a.sif") == "a-b b-c"
    lists = "a b c\nb a\n"
    assert follow(lists, "only some edges", [0], name="a.adjlist") == "a>b a>c b>a"
    assert follow(lists, "only some edges", [1], name="a.adjlist") == "a-b a-b a-c"
    for name in ("a.mtx", "a.net", "a.col"):
        assert follow("1 2 2\n2 3\n3 4\n", "for a table", [0], name=name) == "1-2 1-2 2-3 3-4"


def without_laplacian(content):
    rows = [line.replace("-", "").split() for line in content.splitlines()]
    return "\n".join(" ".join([*row[:k], "0", *row[k + 1 :]]) for k, row in enumerate(rows))


NO_BRACKETS = replace(r"[\[\]()]", "")
# The file, the advice, the edit that follows it, the options that go with that, and the graph.
EDITS = [
    (habit("bracket-pairs.txt"), "delete them", NO_BRACKETS, [], "1-2 1-3 1-4 2-3 2-4 3-4"),
    (habit("numpy-print.txt"), "delete them", NO_BRACKETS, [], MATRIX_OF_HOUSE),
    (habit("sage-matrix.txt"), "delete them", NO_BRACKETS, [], MATRIX_OF_HOUSE),
    ("[(1, 2), (2, 3)]", "a line of its own", lambda _: "1, 2,\n2, 3", [], "1-2 2-3"),
    ("x [y]\n", "delete them", NO_BRACKETS, [], "x-y"),
    ("x [y]\n", "an apostrophe", replace(r"\[", "'["), [], "[y]-x"),
    (habit("laplacian.txt"), "diagonal to 0, and delete the minus", without_laplacian, [],
     "0-1 0-2 0-2 0-4 1-2 1-2 2-3 3-4 3-4"),
    ("a -> b;\nb -> c;\n", "delete each", replace("->|;", ""), [0], "a>b b>c"),
    ("1 -- 2\n2 -- 3\n", "delete each", replace("--", ""), [], "1-2 2-3"),
    ("Roads\n1 2\n", "start a line with #", put_above("#"), [], "1-2"),
    ("a b\n1 5 6\n2 6 7\n", "only numbers the rows", put_above("#"), [0], "5-6 6-7"),
    ("ash,elm\np,q\nq,r\n", "with # to skip", put_above("#"), [], "p-q q-r"),
    ("ash,elm\np,q\nq,r\n", "'source target' above", put_above("source target\n"), [],
     "ash-elm p-q q-r"),
    ("3 2\n1 2\n2 3\n", "with # to skip", put_above("#"), [], "1-2 2-3"),
    ("3 2\n1 2\n2 3\n", "'source target' above", put_above("source target\n"), [], "1-2 2-3 2-3"),
    ("p,q\n#tag,q\n", "double quotes", replace("#tag", '"#tag"'), [], "#tag-q p-q"),
    ("p,q\nq,NA\n", "write 'NA", replace("NA", "'NA"), [], "NA-q p-q"),
    ("p,q\nq,NA\n", "delete the row", replace("q,NA", ""), [], "p-q"),
    ("p,q\n#REF!,q\n", "delete the row", replace("#REF!,q", ""), [], "p-q"),
    ("Bern,q\nBERN,q\n", "spell them alike", replace("BERN", "Bern"), [], "Bern-q Bern-q"),
    ("from to\n1 2 2\n", "name every column", replace("to", "to weight"), [], "1-2 1-2"),
    ("from,to\nA, B,C\n", "put quotes", replace("A, B", '"A, B"'), [], "A, B-C"),
    ("node,weight\na,b\n", "needs 'source' and 'target'", replace("node,weight", "source,target"),
     [], "a-b"),
    ("from;to;weight\na;b;2,000\n", "another number of decimals", replace("000", "0"), [],
     "a-b a-b"),
    ("from,to,oneway\na,b,yes\n", "write 'directed'", replace("yes", "directed"), [], "a>b"),
    ("u,v,type,lanes\na,b,directed,2\n", "name the ends 'source' and 'target', and any weight",
     replace("u,v,type,lanes", "source,target,type,weight"), [], "a>b a>b"),
    (",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nSum,2,1,1\n", "make it square", replace("Sum.*", ""), [],
     "a-b a-c"),
    (gml("value 2"), "rename it 'weight'", replace("value", "weight"), [], "1-2 1-2"),
    ("Bw\nBg\n", "a file of its own", replace("Bg", ""), [], "0-1 0-2 1-2"),
    ("*Vertices 2\n*Edges\n1 2\n*Network b\n", "a file of its own", replace(r"\*Net.*", ""), [],
     "1-2"),
]  # fmt: skip


@pytest.mark.parametrize("content, says, edit, places, expected", EDITS, ids=range(len(EDITS)))
def test_edits(follow, content, says, edit, places, expected):
    assert follow(content, says, places, edit) == expected


def test_saving_as_utf_8(tmp_path):
    (path := tmp_path / "graph.txt").write_bytes("a b\nb Москва\n".encode("cp1251"))
    assert "save the file as UTF-8" in complaint(path)
    path.write_text(path.read_text("cp1251"), "utf-8")
    assert edges(gk.read_graph(path)) == "a-b b-Москва"


def run(commands, content):
    for name, *options in map(str.split, commands):
        program = shutil.which(name) or shutil.which(f"nauty-{name}")  # as Debian calls it
        if program is None:
            pytest.skip(f"{name} is not installed")
        content = subprocess.check_output([program, *options], input=content, encoding="utf-8")
    return content


@pytest.mark.parametrize("is_recorded", [True, False], ids=["recorded", "run"])
@pytest.mark.parametrize(
    "name, commands, expected",
    [
        ("arcs.dot", ["gv2gml"], "a>b a>b a>b b>c é c é>a c é>a"),
        ("edges.dot", ["gv2gml"], "a-b a-b a-b a-c b-c"),
        ("arcs.gxl", ["gxl2gv", "gv2gml"], "a>b a>b a>b b>c c>a c>a"),
        ("cycle.d6", ["showg -Aq"], "0>1 1>2 2>0"),
    ],
)
def test_other_programs(follow, name, commands, expected, is_recorded):
    content = (SAMPLES / "converted" / name).read_text("utf-8")
    recorded = (SAMPLES / "converted" / f"{name}.out").read_text("utf-8")
    output = recorded if is_recorded else run(commands, content)
    says, places = " and then ".join(commands), []
    if name == "cycle.d6":
        says += ", delete the line with the number of vertices"
        output, places = re.sub(r"(?m)^3$", "", output), [0]
    assert follow(content, says, places, lambda _: output) == expected
