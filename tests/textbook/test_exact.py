import random
from itertools import combinations

from rapidfuzz.distance import LCSseq

from lcsviz.textbook import exact
from lcsviz.textbook.subsets import subset_bound
from tests.brute import fits, lcs_length, random_strings


def test_small_inputs_agree_with_brute_force():
    for seed in range(200):
        strings = random_strings(random.Random(seed), count=(1, 6), length=(0, 14), alphabet=(1, 5))
        word = exact.small_lcs(strings)
        assert all(fits(word, string) for string in strings)
        assert len(word) == exact.lcs_length(tuple(strings)) == lcs_length(strings)


def test_pairs_agree_with_rapidfuzz():
    for seed in range(20):
        a, b = random_strings(random.Random(seed), count=(2, 2), length=(0, 900), alphabet=(2, 26))
        word = exact.pair_lcs(a, b)
        assert fits(word, a) and fits(word, b)
        assert len(word) == exact.pair_length(a, b) == LCSseq.similarity(a, b)


def test_too_much_work_is_given_up():
    strings = random_strings(random.Random(0), count=(8, 8), length=(200, 200), alphabet=(4, 4))
    assert exact.small_lcs(strings, most_steps=10_000) is None


def test_the_subset_bound_of_up_to_six_strings_is_that_of_the_best_triple():
    for seed in range(30):
        strings = random_strings(random.Random(seed), count=(2, 6), length=(0, 14))
        size = min(3, len(strings))
        bound, chosen, cut_short = subset_bound(strings)
        assert len(set(chosen)) == size and not cut_short
        assert bound == lcs_length([strings[index] for index in chosen])
        assert bound == min(map(lcs_length, combinations(strings, size)))
