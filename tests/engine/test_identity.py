"""The kernels and the textbook compiler must build the very same diagram."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lcsviz.engine import astar, root_bounds, tables, topdown
from lcsviz.engine.compile import compile_with_kernels
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import RootBounds
from lcsviz.model.settings import LABELINGS, Settings
from lcsviz.textbook import compile as textbook
from lcsviz.textbook.bounds import Bounds
from tests.brute import lcs_length, random_strings
from tests.cases import MERGING


def random_settings(rng, method, sizes=(1, 1, 2, 3, 5, 10, 30, None)):
    return Settings(
        method=method,
        phi=rng.choice(sizes),
        beta=rng.choice(sizes),
        labeling=rng.choice(LABELINGS),
        k=rng.choice([1, 1, 2, 3, 10]),
        complete=rng.random() < 0.5,
        dominance=rng.random() < 0.7,
        absorption=rng.random() < 0.7,
    )


def similar_strings(rng, count, length, letters):
    base = rng.choices(letters, k=length)
    return [
        "".join(
            rng.choice(letters) if rng.random() < 0.1 else a for a in base if rng.random() > 0.1
        )
        for _ in range(count)
    ]


def assert_identical(strings, settings, threads=1):
    instance = Instance(strings)
    expected = textbook.compile_diagram(instance, settings)
    result = compile_with_kernels(instance, settings, Control(), threads=threads)
    assert replace(result, seconds=0) == replace(expected, seconds=0), strings
    assert result.diagram.alphabet == expected.diagram.alphabet
    assert result.diagram.label_strings == expected.diagram.label_strings
    assert result.diagram.delta == expected.diagram.delta
    for name in ("states", "depths", "arcs", "numbers", "bounds", "expanded", "merged"):
        ours, theirs = getattr(result.diagram, name), getattr(expected.diagram, name)
        np.testing.assert_array_equal(ours, theirs, f"{strings} {settings}", strict=True)
    return result


def test_small_inputs_give_the_textbook_diagram_and_a_valid_bound(method):
    rng = random.Random(1)
    results = []
    for _ in range(250):
        strings = random_strings(rng, count=(2, 6), length=(8, 20))
        results.append(assert_identical(strings, random_settings(rng, method)))
        assert results[-1].upper_bound >= lcs_length(strings)
    assert sum(result.merges > 0 for result in results) > 60
    if method == "astar":
        assert sum(result.absorptions > 0 for result in results) > 15


@pytest.mark.parametrize(
    ("count", "length", "alphabet"),
    [((3, 5), (44, 52), (2, 4)), ((15, 40), (18, 26), (2, 3)), ((3, 4), (40, 50), (17, 22))],
    ids=["across a table word", "more strings than lanes", "more letters than lanes"],
)
def test_larger_inputs_give_the_textbook_diagram(method, count, length, alphabet):
    rng = random.Random(2)
    for _ in range(6):
        strings = random_strings(rng, count, length, alphabet)
        settings = random_settings(rng, method, sizes=(1, 4, 20))
        labeling = "l1" if settings.labeling == "l2" else settings.labeling
        assert_identical(strings, replace(settings, labeling=labeling))


def test_runs_that_expand_a_node_again_give_the_textbook_diagram():
    rng = random.Random(7)
    found = 0
    while found < 10:  # such runs are rare, so the fast compiler looks for them
        strings = random_strings(rng, count=(3, 5), length=(14, 20))
        settings = random_settings(rng, "astar", sizes=(2, 4, 8))
        if compile_with_kernels(Instance(strings), settings, Control(), False).reexpansions:
            assert_identical(strings, settings)
            found += 1


def test_similar_strings_give_the_textbook_diagram(method):
    rng = random.Random(3)
    for _ in range(15):
        strings = similar_strings(rng, rng.randint(3, 20), 30, "ACGT😀")
        assert_identical(strings, random_settings(rng, method, sizes=(1, 4, 20)))


def test_pauses_growth_and_threads_change_nothing(method, monkeypatch):
    monkeypatch.setattr(astar, "FIRST_SLOTS", 0)
    monkeypatch.setattr(astar, "FEW_ENTRIES", 1)  # so that the queues sort
    monkeypatch.setattr(topdown, "_SMALLEST_SLICE", 1)
    for module in (astar, topdown):
        monkeypatch.setattr(module, "SLICE", 1)
    monkeypatch.setattr(tables, "SLICE", 64)
    rng = random.Random(4)
    for _ in range(30):
        strings = random_strings(rng, count=(3, 6), length=(15, 25))
        assert_identical(strings, random_settings(rng, method), threads=rng.randint(1, 3))


@pytest.mark.parametrize(
    ("strings", "optimum"),
    [
        (["ABCAB"] * 3, 5),
        (["AAA", "BBB", "CCC"], 0),
        (["A", "A"], 1),
        (["A", "B"], 0),
        (["A" * 96, "A" * 48, "A" * 49], 48),
        (["", ""], 0),
        (["", "AB", "BA"], 0),
        (["AB", "BA", ""], 0),
    ],
)
def test_degenerate_strings_give_the_optimum(method, strings, optimum):
    result = assert_identical(strings, Settings(method=method, phi=1, beta=1, complete=True))
    assert result.upper_bound == result.longest_path == optimum


def test_the_bound_only_mode_counts_the_same(method):
    rng = random.Random(5)
    for _ in range(30):
        instance, settings = Instance(random_strings(rng)), random_settings(rng, method)
        full = compile_with_kernels(instance, settings, Control())
        bare = compile_with_kernels(instance, settings, Control(), keep_diagram=False)
        assert bare.diagram is None
        assert replace(bare, seconds=0) == replace(full, seconds=0)


def test_root_bounds_are_the_textbook_ones():
    rng = random.Random(6)
    for _ in range(100):
        instance = Instance(random_strings(rng, count=(2, 9), length=(0, 70), alphabet=(1, 8)))
        bounds, root = Bounds(instance), (0,) * len(instance.strings)
        expected = RootBounds(bounds.ub1(root), bounds.ub2(root), bounds.ub3(root))
        assert root_bounds(instance) == expected


def test_networkx_nodes_carry_their_bound_label_and_history_and_arcs_their_token():
    words = {"A": "ant", "B": "bee", "C": "cat"}
    instance = Instance([[words[letter] for letter in string] for string in MERGING.strings])
    result = compile_with_kernels(instance, Settings(phi=2, labeling="l1"), Control())
    graph = result.for_instance(instance).to_networkx()
    by_state = {data.get("state"): data for _, data in graph.nodes(data=True)}
    names = ("ub", "label", "expanded", "merged")
    assert [by_state[4, 3, 6, 5][name] for name in names] == [3, (4, 6), True, True]
    assert [by_state[8, 7, 6, 5][name] for name in names] == [1, (8, 6), False, False]
    assert {letter for *_, letter in graph.edges(data="letter")} == {"", *words.values()}
