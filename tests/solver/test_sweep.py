"""The sweep and its parts, away from the beams that would hide their mistakes."""

import math
import random
from itertools import combinations

import numpy as np
import pytest
from rapidfuzz.distance import LCSseq

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver.board import Board
from lcsviz.solver.shelf import Shelf
from lcsviz.solver.subsets import Pairs
from lcsviz.solver.sweep import Sweep, Task
from lcsviz.solver.text import encode
from tests.brute import fits, lcs_length, random_strings

PLENTY = 1 << 28


def pairs_of(strings):
    instance = Instance(strings)
    board = Board(instance, Control())
    return Pairs(encode(board, instance.alphabet), board)


def swept(strings, threshold, guide_size, memory=PLENTY, shelf_memory=PLENTY):
    pairs = pairs_of(strings)
    task = Task(pairs.text.everyone, False, threshold, max(map(len, strings)), math.inf)
    shelf = Shelf(pairs, shelf_memory)
    if guide_size:
        shelf.stock(task, guide_size)
    sweep = Sweep(pairs.text, pairs.board, task, memory)
    return sweep if sweep.run(shelf.guides(task), keep_layers=True) else None


def table_lcs(a, b, c):
    """The textbook table for three strings, a plane at a time."""
    plane = np.zeros((len(b) + 1, len(c) + 1), int)
    for letter in a:
        match = np.outer([x == letter for x in b], [x == letter for x in c])
        plane[1:, 1:] = np.maximum(plane[1:, 1:], (plane[:-1, :-1] + 1) * match)
        plane = np.maximum.accumulate(np.maximum.accumulate(plane, axis=0), axis=1)
    return plane[-1, -1]


@pytest.mark.parametrize("seed", range(60))
def test_a_sweep_finds_the_optimum_or_rules_out_its_threshold(seed, warm):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(5, 8), length=(16, 28), alphabet=(2, 5))
    optimum = lcs_length(strings)
    for threshold in {1, max(1, optimum), optimum + 1, optimum + 2}:
        sweep = swept(strings, threshold, rng.choice([0, 2, 3, 4]))
        assert sweep.bound == max(optimum, threshold - 1)
        word = sweep.text.spell(sweep.word())
        assert len(word) == sweep.stand.depth
        assert all(fits(word, string) for string in strings)


@pytest.mark.parametrize("seed", range(10))
def test_three_long_strings_agree_with_the_plain_table(seed, warm):
    strings = random_strings(random.Random(seed), count=(3, 3), length=(120, 220), alphabet=(2, 9))
    optimum = table_lcs(*strings)
    assert [swept(strings, threshold, 2).bound for threshold in (1, optimum)] == [optimum] * 2


@pytest.mark.parametrize("seed", range(3))
def test_guides_do_not_change_the_answer_when_layers_fill_many_blocks(seed, warm):
    strings = random_strings(random.Random(seed), count=(7, 7), length=(85, 90), alphabet=(4, 4))
    unguided = swept(strings, 1, 0)
    assert max(layer.shape[1] for layer in unguided.layers) > 8_000
    optimum = unguided.bound
    assert [swept(strings, optimum, size).stand.depth for size in (2, 3, 4)] == [optimum] * 3


def test_a_sweep_that_is_short_of_memory_raises_its_threshold_and_stays_valid(warm):
    raised = 0
    for seed in range(30):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(4, 5), length=(60, 70), alphabet=(3, 4))
        optimum = swept(strings, 1, 0).bound
        memories = int(10 ** rng.uniform(4.2, 5)), int(10 ** rng.uniform(5, 6.5))
        if sweep := swept(strings, optimum - 3, 3, *memories):
            assert sweep.bound >= optimum
            raised += sweep.stand.threshold > optimum
    assert raised >= 3


@pytest.mark.parametrize("seed", range(10))
def test_pair_lengths_agree_with_rapidfuzz(seed, warm):
    strings = random_strings(random.Random(seed), count=(4, 4), length=(60, 300), alphabet=(2, 9))
    pairs = pairs_of(strings)
    for i, j in combinations(range(4), 2):
        assert pairs.row(i)[j] == pairs.row(j)[i] == LCSseq.similarity(strings[i], strings[j])
