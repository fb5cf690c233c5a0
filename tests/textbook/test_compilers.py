from dataclasses import replace

import networkx as nx
import pytest

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.compile import COMPILERS, compile_diagram
from tests.brute import common_subsequences, fits, lcs_length
from tests.cases import DEGENERATE, MERGING, METHODS, random_runs, reopening_runs


def words(result):
    """What every path from the root spells."""
    graph = result.to_networkx()
    spelled = {node: set() for node in graph} | {0: {""}}
    for node in nx.topological_sort(graph):
        for _, head, letter in graph.out_edges(node, data="letter"):
            spelled[head] |= {word + letter for word in spelled[node]}
    return set().union(*spelled.values())


def test_the_known_example_orders_the_four_bounds():
    astar = compile_diagram(MERGING, Settings(phi=2, labeling="l1"))
    tdc = compile_diagram(MERGING, Settings("tdc", beta=2))
    found = lcs_length(MERGING.strings), astar.upper_bound, astar.root_bound, tdc.upper_bound
    assert found == (4, 5, 6, 7)
    assert (astar.merges, astar.absorptions) == (3, 1)


def test_the_bound_is_valid_at_every_step_of_every_compiler():
    merges = 0
    for instance, settings in [*random_runs(400, METHODS), *reopening_runs()]:
        best = lcs_length(instance.strings)
        compiler = COMPILERS[settings.method](Bounds(instance), settings)
        for _ in compiler.run():
            assert best <= compiler.bound
            assert compiler.bound <= compiler.root.ub or settings.method == "tdc"
        merges += compiler.merges
    assert merges > 1000


def test_the_three_numbers_of_a_complete_run_are_in_order():
    for instance, settings in random_runs(200, complete=True):
        result = compile_diagram(instance, settings)
        stopped = compile_diagram(instance, replace(settings, complete=False))
        assert result.upper_bound <= result.target_length <= result.longest_path
        assert result.longest_path == nx.dag_longest_path_length(result.to_networkx(), "length")
        assert (stopped.upper_bound, stopped.target_length) == (
            result.upper_bound,
            result.target_length,
        )


def test_no_limit_gives_the_optimum():
    for instance, settings in random_runs(150, METHODS, phi=None, beta=None):
        assert compile_diagram(instance, settings).target_length == lcs_length(instance.strings)


def test_absorption_alone_keeps_the_optimum():
    absorptions = 0
    for instance, settings in random_runs(150, phi=10**6, absorption=True):
        result = compile_diagram(instance, settings)
        assert result.target_length == lcs_length(instance.strings)
        absorptions += result.absorptions
    assert absorptions > 20


def test_every_path_of_beam_search_is_a_common_subsequence():
    for instance, settings in random_runs(100, ("beam",)):
        result = compile_diagram(instance, settings)
        spelled = words(result)
        assert all(fits(word, string) for word in spelled for string in instance.strings)
        assert result.target_length == max(map(len, spelled))


def test_a_diagram_is_acyclic_with_one_node_a_state_and_true_to_its_label_strings():
    for instance, settings in random_runs(200, length=(6, 12)):
        result = compile_diagram(instance, settings)
        assert nx.is_directed_acyclic_graph(result.to_networkx())
        assert len(set(map(tuple, result.diagram.states))) == result.nodes - 1 == sum(result.widths)
        pair = [instance.strings[i] for i in Bounds(instance).label_strings("l1")]
        assert all(fits(word, string) for word in words(result) for string in pair)


def test_without_dominance_a_complete_diagram_holds_every_common_subsequence():
    lost = 0
    for instance, settings in random_runs(
        100, ("astar", "tdc"), (5, 9), complete=True, dominance=False
    ):
        everything = common_subsequences(instance.strings)
        assert everything <= words(compile_diagram(instance, settings))
        exact = replace(settings, phi=None, beta=None)
        assert everything == words(compile_diagram(instance, exact))
        lost += everything != words(compile_diagram(instance, replace(exact, dominance=True)))
    assert lost > 20


def test_two_strings_never_merge():
    result = compile_diagram(Instance(["ABCDBA", "ACBDBA"]), Settings(phi=1, k=1, complete=True))
    assert (result.upper_bound, result.merges) == (5, 0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("strings", "length"), DEGENERATE.items())
def test_degenerate_inputs_give_the_right_length(method, strings, length):
    result = compile_diagram(Instance(strings), Settings(method, phi=1, beta=1))
    assert result.target_length == result.upper_bound == length


def test_a_cancelled_run_keeps_a_valid_bound():
    control = Control()
    control.cancel()
    result = compile_diagram(MERGING, Settings(), control)
    assert (result.status, result.upper_bound, result.target_length) == ("cancelled", 6, None)
