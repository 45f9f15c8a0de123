import csv
from collections import Counter

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import gasketry as gk
from samples import SAMPLES
from support import by_name

pytestmark = pytest.mark.filterwarnings("ignore:.*is skipped as a title")

CLEAN = "i,j,chips\n0,0,25\n1,1,1500\n4,0,2.5\n"
SOURCES = {(0, 0): 25, (1, 1): 1500, (4, 0): 2.5}
EDGES = [("Zürich", "a b", 1), ("a b", 3, 2), (3, "Zürich", 1)]


def read_edges(path):
    """Each edge with its number of copies."""
    graph = gk.read_graph(path, directed=True)
    arcs = Counter((graph.labels[a], graph.labels[b]) for a, b in graph.edges.tolist())
    return [(*arc, count) for arc, count in arcs.items()]


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def write(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(f"Quellen für März\n\n{CLEAN}".encode(code) for code in ("cp1252", "mac-roman", "cp437")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,\n", ",,\n", "\r\r\n")),
        *(CLEAN.replace(",", delimiter) for delimiter in ("\t", ";", "  ", " , ", "|")),
        "sep=;\ni;j;chips\n0;0;25,0\n1;1;1.500\n4;0;2,5",
        'i,j,chips\n"0","0","25"\n1,1,"1,500"\n4,0,2.50\n',
        'Chips,note,J,I\n25.0,,0.0,0\n1.5e3,"two\nlines",1,1\n2.5,#,0,4\n',
        "# i j chips\n0 0 25\n# a comment\n1 1 1500\n4 0 2.5\n",
        "i;j;chips\n0;0;20\n1;1;1\u00a0500\ni;j;chips\n4;0;2,5\n0;0;+5\n",
        f"```csv\n{CLEAN}```\n",
        CLEAN.split("\n", 1)[1],
        CLEAN.replace("i,j,chips", "x,y,mass"),
        ",i,j,mass\n0,0,0,25\n1,1,1,1500\n2,4,0,2.5\n",
        '"i" "j" "chips"\n"1" 0 0 25\n"2" 1 1 1500\n"3" 4 0 2.5\n',
        "address,chips\n0,25\n012,1000\n21.0,500\n'222,2.5\n",
    ],
)
def test_sources_as_people_save_them(table, content):
    assert gk.read_sources(table(content)) == SOURCES


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "no header"),
        ("0,5\n", "no header"),
        ("i,jj,chips\n0,0,5\n", "no header"),
        ("i,j,chips\n0,0,40\n#N/A,1,25\n", "line 3: #N/A"),
        ("label;chips\na;1\n#WERT!;1\n", "line 3: #WERT!"),
        ("0,0,5\n1,1\n", "line 2: a row is"),
        ("i,j,chips\n", "no rows"),
        ("i,j,chips,chips\n0,0,1,2\n", "line 1: .*twice"),
        ("i;j;chips\n\n0;0;1,500\n", "line 3: .*ambiguous.*1.5 or 1500"),
        ("i;j;chips\r0;0;1.500\r", "line 2: .*ambiguous"),
        ("i,j,chips\n0,0,2,5\n", "line 2: 4 cells under 3"),
        ("i,j,chips\n0,,2\n", "line 2: .*'j' is empty"),
        ("i,j,chips\n0.5,0,2\n", "line 2: i must be a whole"),
        ("i,j,chips\n0,0,-2\n", "line 2: chips must be at least 0"),
        ("i,j,chips\n0,0,nan\n", "line 2: chips must be a number"),
        ("i,j,chips\n0,0,1e999\n", "line 2: .*finite"),
        ("address,chips\n1.2E+11,1\n", "line 2: an address word"),
        (b"PK\x03\x04", "workbook"),
        (CLEAN.encode("utf-16")[:-1], "cut off"),
    ],
)
def test_unclear_sources(table, content, message):
    with pytest.raises(ValueError, match=f"table.csv.*{message}"):
        gk.read_sources(table(content))


@pytest.mark.parametrize(
    "content",
    [
        "Zürich,a b\na b,3,2\n3,Zürich\n",
        "Zürich\ta b\r\n\r\na b\t3.0\t2,0\r\n3\tZürich".encode("cp1252"),
        '# edges\nZürich "a b" {}\n"a b"  3 {\'weight\': 2}\n3 Zürich {}\n',
        "My graph, 2026\nWeight;TARGET;Source\n1;a b;Zürich\n2;3;a b\n1;Zürich;3\n".encode(
            "utf-16"
        ),
    ],
)
def test_edge_lists_as_people_save_them(table, content):
    assert read_edges(table(content)) == EDGES


def test_headers_of_edge_lists(table):
    assert read_edges(table("left right\n1 2\n2 3\n")) == [(1, 2, 1), (2, 3, 1)]
    assert read_edges(table("Edges of my graph\nu v\n1 2\n")) == [(1, 2, 1)]
    assert read_edges(table("Рёбра\na b\n".encode("cp1251"))) == [("a", "b", 1)]
    assert read_edges(table("é b\n".encode() + "é c\n".encode("cp1252")))[1][0] == "é"
    assert read_edges(table("é ".encode() + b"\xe8\n")) == [("é", "è", 1)]
    assert read_edges(table("a b\nb c\n")) == [("a", "b", 1), ("b", "c", 1)]


@pytest.mark.parametrize(
    "content, message",
    [
        ("\n", "empty"),
        ("target,weight\na,1\n", "line 1: a header needs"),
        ("a b\nb Москва\n".encode("cp1251"), "line 2: .*unknown code page"),
        ("1 2\n3\n", "line 2: an edge is two labels"),
        ("1 2 0.5\n", "line 1: the weight must be a whole"),
        ("1,2,-1\n", "line 1: the weight must be at least 0"),
    ],
)
def test_unclear_edge_lists(table, content, message):
    with pytest.raises(ValueError, match=message):
        read_edges(table(content))


fragments = st.sampled_from(
    [*"0123.,;\t \n\r\"'#-e(){}\0é", "i", "j", "chips", "label", "source", "1,000"]
)
headers = st.sampled_from(
    ["", "i,j,chips\n", "address;chips\n", "label\tchips\n", "source,target,weight\n"]
)


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    st.binary() | st.builds(lambda head, parts: head + "".join(parts), headers, st.lists(fragments))
)
def test_anything_is_read_or_refused_by_name(table, content):
    for read in (gk.read_sources, read_edges):
        try:
            assert isinstance(read(table(content)), dict | list)
        except ValueError as error:
            assert "table.csv" in str(error)


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"fluctuations", "covariance"}))
def test_an_export_is_read_back(table, name):
    result, path = SAMPLES[name](), table("")
    result.save(path)
    sources = gk.read_sources(path)
    assert list(sources) == list(result.graph.labels)
    assert {v: chips for v, chips in sources.items() if chips} == by_name(
        result.graph, abs(result.heights)
    )


words = st.text(st.characters(exclude_categories=[])) | st.lists(fragments).map("".join)
atoms = words | st.integers() | st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.filterwarnings("error")
@example(labels=["a\n#b", "a\0b", "\udcff", "('a\\x00b')", "1.0000", "1.000000e+00"])
@given(st.lists(atoms | st.tuples(atoms, atoms), min_size=1, max_size=6, unique=True))
def test_labels_survive_and_are_no_formulas(table, labels):
    labels = list(dict.fromkeys([*labels, "=1+1", "@x", "-a", "+1", "```"]))
    path = table("")
    gk.Sandpile(gk.Graph.from_edges([(labels[0], v) for v in labels]), 1, sinks=labels[:1]).save(
        path
    )
    assert list(gk.read_sources(path)) == labels
    with open(path, encoding="utf-8-sig", newline="") as file:
        for label, row in zip(labels, csv.DictReader(file), strict=True):
            assert not (isinstance(label, str) and row["label"].startswith(tuple("=+-@\t\r")))


def test_sources_on_a_line(table):
    assert gk.read_sources(table("i,chips,odometer\n-3,2,0\n4,1,7\n")) == {-3: 2, 4: 1}


def test_a_fraction_with_three_decimals_is_read_back(table):
    path = table("")
    gk.grow_divisible(0.125).save(path)
    assert gk.read_sources(path)[0, 0] == 0.125
