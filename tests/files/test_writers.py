"""What NetworkX and SciPy write is read back as the same graph."""

import warnings
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io

import gasketry as gk
from support import adjacency_of

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMES = {
    "numbers": lambda k: 7 * k - 3,
    "words": lambda k: f"é{k}&<",
    "tuples": lambda k: (k, -k),
}


@st.composite
def graphs(draw, kinds=(nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph), weights=True):
    graph = draw(st.sampled_from(kinds))()
    size = draw(st.integers(1, 8) | st.sampled_from([16, 62, 63, 64]))
    graph.add_nodes_from(draw(st.permutations(range(size))))
    ends = st.integers(0, size - 1)
    weight = st.sampled_from([None, 0, 1, 2, 3.0, 100] if weights else [None])
    for a, b, copies in draw(st.lists(st.tuples(ends, ends, weight), min_size=1, max_size=12)):
        graph.add_edge(a, b, **({} if copies is None else {"weight": copies}))
    return graph


def arcs(graph):
    return Counter(
        (label, graph.labels[w])
        for v, label in enumerate(graph.labels)
        for w in graph.neighbors(v).tolist()
    )


def assert_same(found, source, has_all_vertices=True):
    expected = gk.Graph.from_networkx(source)
    assert arcs(found) == arcs(expected) and found.directed == expected.directed
    assert not has_all_vertices or found.labels == expected.labels


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("writers") / "no-ending"


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_pajek])
@settings(max_examples=40)
@given(graphs(), st.sampled_from(list(NAMES)))
def test_formats_that_say_everything(path, write, source, names):
    source = nx.relabel_nodes(source, NAMES[names])
    written = nx.relabel_nodes(source, str)
    points = [[0.5 + k, 1e-7 * k] for k in range(len(source))]
    for (_, attributes), (x, y) in zip(written.nodes(data=True), points, strict=True):
        point = {"x": x, "y": y}
        attributes |= {"viz": {"position": point | {"z": 0}}} if write is nx.write_gexf else point
    write(written, path)
    assert_same(found := gk.read_graph(path), source)
    assert found.positions.tolist() == points
    if write is not nx.write_pajek:  # rotors depend on the order of the neighbours
        expected = gk.Graph.from_edges(source.edges(data=True), directed=source.is_directed())
        assert adjacency_of(expected).items() <= adjacency_of(found).items()


@settings(max_examples=60)
@given(graphs(weights=False), st.sampled_from(list(NAMES)))
def test_adjacency_lists(path, source, names):
    source = nx.relabel_nodes(source, NAMES[names])
    nx.write_adjlist(source, path)
    assert_same(gk.read_graph(path, directed=source.is_directed()), source)
    place = {node: k for k, node in enumerate(source)}
    if not source.is_directed() or any(place[a] > place[b] for a, b in source.edges()):
        assert_same(gk.read_graph(path), source)  # or else the file is an undirected graph's too
    nx.write_multiline_adjlist(source, path)
    with pytest.raises(ValueError, match="multiline"):
        gk.read_graph(path)


@settings(max_examples=60)
@given(graphs(), st.sampled_from(list(NAMES)))
def test_edge_lists(path, source, names):
    source = nx.relabel_nodes(source, NAMES[names])
    nx.write_edgelist(source, path)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*could be (a header|the counts)")
        found = gk.read_graph(path, directed=source.is_directed())
    assert_same(found, source, has_all_vertices=False)


@settings(max_examples=60)
@given(graphs([nx.Graph, nx.MultiGraph], weights=False), st.booleans())
def test_nautys_formats(path, drawn, header):
    source = type(drawn)()
    source.add_nodes_from(range(len(drawn)))
    source.add_edges_from(drawn.edges())
    nx.write_sparse6(source, path, header=header)
    assert_same(gk.read_graph(path), source)
    source = nx.Graph(source)
    source.remove_edges_from(list(nx.selfloop_edges(source)))
    nx.write_graph6(source, path, header=header)
    assert_same(gk.read_graph(path), source)


def test_graph6_longer_than_what_is_searched_for_a_signature(path):
    source = nx.cycle_graph(900)
    nx.write_graph6(source, path, header=False)
    assert_same(gk.read_graph(path), source)


@settings(max_examples=80)
@given(
    graphs(),
    st.sampled_from([np.int32, np.int64, np.uint32, np.uint64, np.float32, np.float64]),
    st.booleans(),
)
def test_matrix_market(path, source, dtype, is_dense):
    expected = gk.Graph.from_networkx(source)
    matrix = expected.to_scipy().astype(dtype)
    with open(path, "wb") as file:
        scipy_io.mmwrite(file, matrix.toarray() if is_dense else matrix, comment="2.0.7\nmore")
    found = gk.read_graph(path)
    assert (found.to_scipy() != matrix).nnz == 0 and found.directed == expected.directed
