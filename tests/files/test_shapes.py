"""Random multigraphs as tables of many shapes: each reads as itself, or warns, or is refused."""

import warnings
from collections import Counter
from typing import NamedTuple

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._files import edge_lists
from gasketry._files.headings import names_ends

LABELS = {
    "from 1": lambda k: k + 1,
    "from 0": lambda k: k,
    "large": lambda k: 10**17 - k,
    "series": lambda k: f"v{k}",
    "nodes": lambda k: f"node{k}",
    "letters": lambda k: "abcdefgh"[k],
    "words": lambda k: ["ash", "elm", "oak", "fir", "yew", "box", "bay", "fig"][k],
}
KNOWN_ENDS = [("source", "target"), ("From", "To"), ("u", "v"), ("node_1", "node_2")]
UNKNOWN_ENDS = [("gene", "drug"), ("gene_a", "gene_b"), ("p", "q")]
EXTRAS = {
    "year": st.integers(1990, 2030),
    "month": st.integers(1, 12),
    "key": st.integers(0, 2),
    "length": st.sampled_from([0.5, 2, 12.25]),
    "colour": st.sampled_from(["red", "blue"]),
    "rank": st.integers(0, 5),
}


class Table(NamedTuple):
    names: list[str]
    rows: list[list]
    ends: tuple[str, str]
    edges: Counter

    def wanted(self):
        return [*self.ends, "weight"] if "weight" in self.names else list(self.ends)


@st.composite
def tables(draw, ends=KNOWN_ENDS + UNKNOWN_ENDS, most_extras=5):
    ends, label = draw(st.sampled_from(ends)), LABELS[draw(st.sampled_from(list(LABELS)))]
    extras = draw(st.lists(st.sampled_from(list(EXTRAS)), unique=True, max_size=most_extras))
    names = [*ends, *["weight"] * draw(st.booleans()), *extras]
    count = draw(st.integers(1, 12) | st.integers(len(names) - 1, len(names) + 1))  # often square
    vertices = st.integers(0, 7).map(label)
    cells = EXTRAS | {ends[0]: vertices, ends[1]: vertices, "weight": st.integers(1, 3)}
    rows = [[draw(cells[name]) for name in names] for _ in range(count)]
    edges = Counter()
    for row in rows:
        edges[row[0], row[1]] += row[2] if "weight" in names else 1
    return Table(names, rows, ends, edges)


def shuffled(table, order):
    rows = [[row[k] for k in order] for row in table.rows]
    return table._replace(names=[table.names[k] for k in order], rows=rows)


def text_of(table, delimiter, header="plain", numbering=None, brackets=("", "")):
    names, rows = table.names, table.rows
    if numbering == "write.table":
        names = [f'"{name}"' for name in names]
        rows = [[f'"{k}"', *row] for k, row in enumerate(rows, 1)]
    elif numbering is not None:
        names = ['""' if numbering == "pandas" else numbering, *names]
        rows = [[k, *row] for k, row in enumerate(rows)]
    top = {"plain": "", "comment": "#", "title": "Roads\n"}
    lines = [top[header] + delimiter.join(names)] if header else []
    lines += [delimiter.join(map(str, row)).join(brackets) for row in rows]
    return "\n".join(lines) + "\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("shapes") / "table.txt"

    def arcs_and_warnings(content, **options):
        path.write_text(content)
        with warnings.catch_warnings(record=True, action="always") as caught:
            graph = gk.read_graph(path, directed=True, **options)
        labels, size = graph.labels, graph.num_vertices
        arcs = Counter((labels[v], labels[w]) for v in range(size) for w in graph.neighbors(v))
        return arcs, [str(warning.message) for warning in caught]

    return arcs_and_warnings


def assert_never_misread(read, content, edges):
    try:
        arcs, said = read(content)
    except ValueError as error:
        arcs, said = None, [str(error)]
    assert arcs == edges or said, content
    assert all("table.txt" in message for message in said)


delimiters = st.sampled_from([",", ", ", ";", "\t", " "])
numberings = st.sampled_from([None, None, "pandas", "write.table", "id", "no"])
brackets = st.sampled_from([("", "")] * 5 + [("[", "]"), ("(", "),"), ("{", "}"), ("", ";")])


@settings(max_examples=300)
@given(tables(), delimiters, st.sampled_from(["plain", "title"]), numberings, brackets, st.data())
def test_with_a_header(read, table, delimiter, header, numbering, brackets, data):
    order = range(len(table.names))
    table = shuffled(table, data.draw(st.just(order) | st.permutations(order)))
    # Under "v,u" or "q,p", only the order says which end is the source.
    is_swapped = table.names.index(table.ends[0]) > table.names.index(table.ends[1])
    assume(not is_swapped or table.ends in [("source", "target"), ("From", "To")])
    is_like_an_edge = table.ends in UNKNOWN_ENDS and len(table.names) == 2
    assume(not is_like_an_edge or len(table.rows) > 1)  # two rows of two words are two edges
    assert_never_misread(read, text_of(table, delimiter, header, numbering, brackets), table.edges)


@settings(max_examples=100)
@given(tables([*KNOWN_ENDS, ("gene_a", "gene_b")]), delimiters)
def test_with_a_header_in_a_comment(read, table, delimiter):
    assert_never_misread(read, text_of(table, delimiter, "comment"), table.edges)


@settings(max_examples=200)
@given(tables(), delimiters, brackets)
def test_with_no_header(read, table, delimiter, brackets):
    """Such a table is known by its shape alone, so it must not have the very shape of another."""
    assume(len(table.names) != 3 or "weight" in table.names)
    if len(table.rows) == len(table.names) > 3:
        cells = {cell for row in table.rows for cell in row}
        is_symmetric = table.rows == [list(column) for column in zip(*table.rows, strict=True)]
        has_loops = any(row[k] for k, row in enumerate(table.rows))
        assume(has_loops and not is_symmetric and not cells <= {0, 1})
    assert_never_misread(read, text_of(table, delimiter, None, None, brackets), table.edges)


@settings(max_examples=100)
@given(tables(KNOWN_ENDS, most_extras=0), delimiters, st.sampled_from([None, "pandas", "id"]))
def test_a_known_header_is_read_in_silence(read, table, delimiter, numbering):
    assume("node" not in str(table.rows))  # whose edges look like headers
    assert read(text_of(table, delimiter, numbering=numbering)) == (table.edges, [])


@settings(max_examples=200)
@given(tables(), delimiters, numberings, st.data())
def test_named_columns_settle_any_table(read, table, delimiter, numbering, data):
    table = shuffled(table, data.draw(st.permutations(range(len(table.names)))))
    content = text_of(table, delimiter, numbering=numbering)
    assert read(content, columns=table.wanted()) == (table.edges, [])


@settings(max_examples=200)
@given(tables(), delimiters, st.data())
def test_numbered_columns_settle_a_table_with_no_header(read, table, delimiter, data):
    table = shuffled(table, data.draw(st.permutations(range(len(table.names)))))
    # An edge such as "node1,node2" is also a header that is known.
    assume(not any(names_ends([str(cell) for cell in row]) for row in table.rows))
    columns = [table.names.index(name) for name in table.wanted()]
    assert read(text_of(table, delimiter, None), columns=columns)[0] == table.edges


@pytest.mark.parametrize(
    "header, options",
    [
        ("source,target,year,flag", {}),
        ("flag,year,to,from", {}),
        ("a,b,c,d", {}),
        ("a,b,c,d", {"columns": ("d", "a", "b")}),
        ("#", {"columns": (2, 0)}),
    ],
)
def test_long_tables_are_read_as_short_ones_are(read, monkeypatch, header, options):
    rows = [f"{k % 97},{k % 3},{k % 89},{int(k > 5000)}\n" for k in range(6000)]
    content, parse, parsed = header + "\n" + "".join(rows), edge_lists._parse_integers, []
    monkeypatch.setattr(edge_lists, "_parse_integers", lambda *a: parsed.append(1) or parse(*a))
    careful = read(content, **options)
    monkeypatch.setattr(edge_lists, "_LONG", 1000)
    assert read(content, **options) == careful and parsed == [1]


def test_a_loop_is_no_header(read):
    assert read("v1,v1,red\nv0,v0,red\n", columns=(0, 1))[0] == {("v1", "v1"): 1, ("v0", "v0"): 1}
