"""The search and its parts, away from the beams that would hide their mistakes."""

import math
import random
from itertools import combinations

import numpy as np
import pytest
from rapidfuzz.distance import LCSseq

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver.backward import BackwardTableCache
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import encode
from lcsviz.solver.entry import DEFAULTS
from lcsviz.solver.layered import LayeredSearch, Query
from lcsviz.solver.subsets import PairLengths
from lcsviz.textbook import layered_search as plain
from tests.brute import fits, lcs_length, random_strings

PLENTY = 1 << 28


def pairs_of(strings, parameters=DEFAULTS):
    instance = Instance(strings)
    bounds = SharedBounds(instance, Control(), parameters)
    return PairLengths(encode(bounds, instance.alphabet), bounds)


def searched(strings, threshold, table_size, memory=PLENTY, cache_memory=PLENTY):
    pairs = pairs_of(strings)
    query = Query(pairs.strings.indices, False, threshold, max(map(len, strings)), math.inf)
    cache = BackwardTableCache(pairs, cache_memory)
    if table_size:
        cache.build(query, table_size)
    search = LayeredSearch(pairs.strings, pairs.bounds, query, memory)
    return search if search.run(cache.tables(query), keep_layers=True) else None


def table_lcs(a, b, c):
    """The textbook table for three strings, a plane at a time."""
    plane = np.zeros((len(b) + 1, len(c) + 1), int)
    for letter in a:
        match = np.outer([x == letter for x in b], [x == letter for x in c])
        plane[1:, 1:] = np.maximum(plane[1:, 1:], (plane[:-1, :-1] + 1) * match)
        plane = np.maximum.accumulate(np.maximum.accumulate(plane, axis=0), axis=1)
    return plane[-1, -1]


@pytest.mark.parametrize("seed", range(60))
def test_a_search_finds_the_optimum_or_rules_out_its_threshold(seed):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(5, 8), length=(16, 28), alphabet=(2, 5))
    optimum = lcs_length(strings)
    for threshold in {1, max(1, optimum), optimum + 1, optimum + 2}:
        search = searched(strings, threshold, rng.choice([0, 2, 3, 4]))
        assert search.bound == max(optimum, threshold - 1)
        word = search.strings.spell(search.word())
        assert len(word) == search.state.depth
        assert all(fits(word, string) for string in strings)


def minimal_states(search):
    """The kernels test dominance a letter at a time, so they keep a few states more."""
    return [plain.undominated(map(tuple, layer.T.tolist())) for layer in search.layers]


@pytest.mark.parametrize("seed", range(30))
def test_the_kernels_make_the_layers_of_the_plain_search(seed):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(4, 6), length=(18, 34), alphabet=(2, 4))
    pairs, size = pairs_of(strings), rng.choice([2, 3, 4])
    subsets = list(combinations(range(len(strings)), size))
    tables = [plain.backward_table(strings, subset, floor=1) for subset in subsets]
    cache = BackwardTableCache(pairs, PLENTY)
    query = Query(pairs.strings.indices, False, 1, 40, math.inf)
    cache.build(query, size)
    optimum = plain.upper_bound(strings, lambda _: 1)
    for threshold in (1, optimum - 2, optimum, optimum + 1):
        query = query._replace(threshold=threshold)
        search = LayeredSearch(pairs.strings, pairs.bounds, query, PLENTY)
        assert search.run(cache.tables(query), keep_layers=True)
        layers = list(plain.layers(strings, lambda _, fixed=threshold: fixed, tables))
        assert minimal_states(search) == [sorted(layer) for layer in layers[1:]]


def test_a_table_is_not_asked_below_its_floor():
    for seed in range(20):
        strings = random_strings(random.Random(seed), count=(4, 5), length=(18, 26))
        pairs, optimum = pairs_of(strings), plain.upper_bound(strings, lambda _: 1)
        cache = BackwardTableCache(pairs, PLENTY)
        query = Query(pairs.strings.indices, False, optimum + 4, 40, math.inf)
        cache.build(query, 3)
        search = LayeredSearch(pairs.strings, pairs.bounds, query._replace(threshold=2), PLENTY)
        assert search.run(cache.tables(query)) and search.bound == optimum


@pytest.mark.parametrize("seed", range(10))
def test_three_long_strings_agree_with_the_plain_table(seed):
    strings = random_strings(random.Random(seed), count=(3, 3), length=(120, 220), alphabet=(2, 9))
    optimum = table_lcs(*strings)
    assert [searched(strings, threshold, 2).bound for threshold in (1, optimum)] == [optimum] * 2


@pytest.mark.parametrize("seed", range(3))
def test_tables_do_not_change_the_answer_when_layers_fill_many_blocks(seed):
    strings = random_strings(random.Random(seed), count=(7, 7), length=(85, 90), alphabet=(4, 4))
    unpruned = searched(strings, 1, 0)
    assert max(layer.shape[1] for layer in unpruned.layers) > 8_000
    optimum = unpruned.bound
    assert [searched(strings, optimum, size).state.depth for size in (2, 3, 4)] == [optimum] * 3


def test_a_search_that_is_short_of_memory_raises_its_threshold_and_stays_valid():
    raised = 0
    for seed in range(30):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(4, 5), length=(60, 70), alphabet=(3, 4))
        optimum = searched(strings, 1, 0).bound
        memories = int(10 ** rng.uniform(4.2, 5)), int(10 ** rng.uniform(5, 6.5))
        if search := searched(strings, optimum - 3, 3, *memories):
            assert search.bound >= optimum
            raised += search.state.threshold > optimum
    assert raised >= 3


@pytest.mark.parametrize("seed", range(10))
def test_pair_lengths_agree_with_rapidfuzz(seed):
    strings = random_strings(random.Random(seed), count=(4, 4), length=(60, 300), alphabet=(2, 9))
    pairs = pairs_of(strings)
    for i, j in combinations(range(4), 2):
        assert pairs.row(i)[j] == pairs.row(j)[i] == LCSseq.similarity(strings[i], strings[j])
