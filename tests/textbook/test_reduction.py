"""Reduction keeps the words, and leaves no two nodes with the same completions."""

from functools import cache

import networkx as nx

from lcsviz.model import events as ev
from lcsviz.model.control import Control
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.compile import compile_diagram
from lcsviz.textbook.reduction import ReducingCompiler, exact_settings
from tests.cases import MERGING, random_runs


def completions(graph):
    """For each node, every word on a path from it to t."""

    @cache
    def words(node):
        arcs = graph.out_edges(node, data="letter")
        return frozenset([""] if node == "t" else (a + w for _, v, a in arcs for w in words(v)))

    return {node: words(node) for node in graph if node != "t"}


def test_any_diagram_keeps_its_words_and_loses_its_equivalent_nodes():
    shrunk = 0
    runs = [*random_runs(90, ("astar", "tdc")), *random_runs(40, phi=None)]
    for instance, settings in runs:
        result = compile_diagram(instance, settings)
        graph, reduced = result.to_networkx(), result.to_networkx(reduced=True)
        before, after = completions(graph), completions(reduced)
        assert all(after[node] == before[node] for node in after)
        assert sorted(map(sorted, after.values())) == sorted(
            map(sorted, set(filter(None, before.values())))
        )
        assert nx.is_directed_acyclic_graph(reduced)
        assert [node for node, degree in reduced.in_degree if not degree] == [0]
        assert [node for node, degree in reduced.out_degree if not degree] == ["t"]
        shrunk += len(reduced) < len(graph)
    assert shrunk > 50


def test_each_join_keeps_the_words_and_the_last_leaves_the_reduced_diagram():
    joins = 0
    for instance, settings in random_runs(60, ("reduce",)):
        exact = compile_diagram(instance, exact_settings(settings))
        words = completions(exact.to_networkx())[0]
        compiler = ReducingCompiler(Bounds(instance), settings)
        for event in compiler.run():
            if isinstance(event, ev.Reduce):
                assert event.words == len(words)
            if isinstance(event, ev.Join):
                joins += 1
                assert completions(compiler.diagram().to_networkx())[0] == words
        assert len(compiler.nodes) + 1 == len(exact.to_networkx(reduced=True))
    assert joins > 100


def test_a_run_that_stopped_before_t_reduces_to_its_root():
    control = Control()
    control.cancel()
    assert list(compile_diagram(MERGING, Settings(), control).to_networkx(reduced=True)) == [0]
