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


@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_graphml_reads_back_as_the_networkx_graph(method):
    result = compile_diagram(MERGING, Settings(method=method, phi=2, beta=2, labeling="l1"))
    graph = result.to_networkx()
    parsed = nx.parse_graphml(to_graphml(result), force_multigraph=True)
    assert (len(parsed), parsed.number_of_edges()) == (result.nodes, result.arcs)
    for node, data in graph.nodes(data=True):
        assert parsed.nodes[str(node)]["depth"] == data["depth"]
        assert parsed.nodes[str(node)].get("state", "") == ",".join(map(str, data.get("state", ())))

    def arcs(g):
        return sorted(
            (str(u), str(v), d.get("letter", ""), d["length"]) for u, v, d in g.edges.data()
        )

    assert arcs(parsed) == arcs(graph)


def test_letters_stay_text_in_graphml():
    parsed = nx.parse_graphml(to_graphml(compile_diagram(Instance([AWKWARD] * 2), Settings())))
    letters = [letter for _, _, letter in parsed.edges.data("letter") if letter]
    assert letters == ["<", "&", '"', "\\", ">", "😀", "U+0000", "U+0084"]


def test_graphviz_reads_the_dot_and_draws_each_letter_as_text():
    pygraphviz = pytest.importorskip("pygraphviz")
    result = compile_diagram(Instance([AWKWARD] * 2), Settings())
    graph = pygraphviz.AGraph(string=to_dot(result))
    assert (len(graph.nodes()), len(graph.edges())) == (result.nodes, result.arcs)
    assert graph.get_node("0").attr["state"] == "1,1"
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
