import networkx as nx
import pytest

from lcsviz.engine import compile_diagram
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.views import graph_files
from lcsviz.views.graph_files import to_dot, to_graphml

MERGING = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"])
AWKWARD = '<&"\\>😀\x00\x84'


def written(value):
    return ",".join(map(str, value)) if isinstance(value, tuple) else value


@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_graphml_reads_back_as_the_networkx_graph(method):
    result = compile_diagram(MERGING, Settings(method=method, phi=2, beta=2, labeling="l1"))
    graph = result.to_networkx()
    parsed = nx.parse_graphml(to_graphml(result), force_multigraph=True)
    assert (len(parsed), parsed.number_of_edges()) == (result.nodes, result.arcs)
    for node, data in graph.nodes(data=True):
        assert parsed.nodes[str(node)] == {key: written(value) for key, value in data.items()}
    assert set(parsed.nodes["0"]) == {"state", "depth", "ub", "label", "expanded", "merged"}
    assert any(merged for _, merged in parsed.nodes.data("merged"))

    def arcs(g):
        return sorted(
            (str(u), str(v), d.get("letter", ""), d["length"]) for u, v, d in g.edges.data()
        )

    assert arcs(parsed) == arcs(graph)


def test_letters_stay_text_in_graphml():
    parsed = nx.parse_graphml(to_graphml(compile_diagram(Instance([AWKWARD] * 2), Settings())))
    letters = [letter for _, _, letter in parsed.edges.data("letter") if letter]
    assert letters == ["<", "&", '"', "\\", ">", "😀", "U+0000", "U+0084"]


@pytest.mark.parametrize("write", [to_graphml, to_dot])
def test_tokens_are_written_in_full(write):
    instance = Instance([["10", "a<b"], ["10", "7", "a<b"]])
    text = write(compile_diagram(instance, Settings()).for_instance(instance))
    assert "U+" not in text
    assert ('label="a<b"' if write is to_dot else ">a&lt;b<") in text


def test_graphviz_reads_the_dot_and_draws_each_letter_as_text():
    pygraphviz = pytest.importorskip("pygraphviz")
    result = compile_diagram(Instance([AWKWARD] * 2), Settings())
    graph = pygraphviz.AGraph(string=to_dot(result))
    assert (len(graph.nodes()), len(graph.edges())) == (result.nodes, result.arcs)
    root = graph.get_node("0").attr
    keys = ("state", "merge_label", "ub", "expanded", "merged")
    assert [root[key] for key in keys] == ["1,1", "1,1", "8", "true", "false"]
    drawing = graph.draw(format="svg", prog="dot").decode()
    for text in ("&lt;", "&amp;", "&quot;", "\\", "&gt;", "😀", "U+0000"):
        assert f">{text}</text>" in drawing


@pytest.mark.parametrize("write", [to_graphml, to_dot])
def test_a_result_without_a_diagram_is_refused(write):
    with pytest.raises(InputError, match="no diagram"):
        write(compile_diagram(MERGING, Settings(), keep_diagram=False))


@pytest.mark.parametrize("limit", ["MAX_GRAPH_NODES", "MAX_EXPORT_ARCS", "MAX_EXPORT_POSITIONS"])
def test_a_diagram_past_a_limit_is_refused_with_the_limit(limit, monkeypatch):
    monkeypatch.setattr(graph_files, limit, 3)
    with pytest.raises(InputError, match="limit for export is 3"):
        to_graphml(compile_diagram(MERGING, Settings()))
