"""Long, alike strings: banded pairs, supersequences, and the searches that use them."""

import random

import numpy as np
import pytest
from rapidfuzz.distance import LCSseq

from benchmarks.alike import alike_strings
from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver import solve, supersequences
from lcsviz.solver.kernels import pairs as kernels
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.subsets import SubsetSelector, are_alike
from lcsviz.solver.supersequences import Supersequences
from lcsviz.solver.upper import SubsetProver
from tests.brute import fits, lcs_length, random_strings
from tests.solver.test_layered import PLENTY, pairs_of

ALWAYS_ALIKE = Parameters(plain_steps=0, alike_length=0, alike_share=0, first_gaps=1)


def edited(rng, string, edits, longest):
    for _ in range(edits):
        at, size = rng.randrange(len(string) + 1), rng.randint(1, longest)
        added = "".join(rng.choices("ACGT", k=size)) if rng.random() < 0.3 else ""
        string = string[:at] + added + string[at + size * (not added) :]
    return string


def small_family(rng):
    base = "".join(rng.choices("ACGT", k=rng.randint(14, 22)))
    copies = [edited(rng, base, rng.randint(1, 3), 4) + "ACGT" for _ in range(rng.randint(4, 6))]
    return list(dict.fromkeys(copies))


def supersequences_of(strings):
    pairs = pairs_of(strings)
    return Supersequences(pairs.strings, pairs.strings.indices, pairs.bounds)


@pytest.mark.parametrize("seed", range(40))
def test_pairs_within_a_band_have_their_exact_lcs_and_an_alignment_along_it(seed):
    rng = random.Random(seed)
    base = "".join(rng.choices("ACGT", k=rng.randint(2000, 9000)))
    strings = [edited(rng, base, rng.choice([1, 3, 10]), rng.choice([5, 130, 600])) for _ in "ab"]
    exact, pairs = LCSseq.similarity(*strings), pairs_of(strings)
    assert pairs.row(0)[1] == pairs.row(1)[0] == exact
    found = supersequences_of(strings)
    for index, lacking in found._lacking.items():
        reference = pairs.strings.spell(found._reference)
        assert len(reference) - len(lacking.sources) == LCSseq.similarity(strings[index], reference)


@pytest.mark.parametrize("shift", [*range(120, 137), 191, 192, 193, 385, 511, 512, 513])
def test_an_lcs_along_the_edge_of_a_band_is_found(shift):
    rng = random.Random(shift)
    shared = "".join(rng.choices("ACGT", k=6000))
    # A repeat gives a word within the band that is nearly as long as the one outside it.
    for text in (shared, shared[:shift] * (6000 // shift)):
        strings = ["X" * shift + text + "Y", "X" + text + "Y" * shift]
        pairs = pairs_of(strings)
        assert pairs.row(0)[1] == pairs.row(1)[0] == LCSseq.similarity(*strings)


def test_a_band_holds_every_match_that_a_long_enough_word_can_use():
    rng = random.Random(0)
    for _ in range(3000):
        length, columns = rng.randint(1, 2000), rng.randint(1, 2000)
        least, first = rng.randint(0, min(length, columns)), rng.randrange(length)
        low, high = kernels._band(first, length, columns, least)
        assert 64 * low <= max(0, first - (length - least))
        assert min(columns - 1, first + kernels.BLOCK - 1 + columns - least) < 64 * high


@pytest.mark.filterwarnings("ignore:overflow")  # run as plain Python, the sum wraps as it should
def test_a_band_is_widened_if_its_word_is_one_letter_short():
    text, lost = random.Random(0).choices([0, 1], k=1600), kernels.FIRST_SLACK + 1
    reference, string = np.array([2] * lost + text), np.array(text + [3] * lost)
    matches = np.zeros((4, len(reference) // 64 + 1), np.uint64)
    for position, code in enumerate(reference):
        matches[code, position // 64] |= np.uint64(1 << position % 64)
    length, least = kernels._sweep(string, len(reference), matches, matches[:1].copy())
    assert least <= length == len(text)


@pytest.mark.parametrize("seed", range(24))
def test_every_relaxation_holds_supersequences_and_the_last_is_exact(seed, monkeypatch):
    monkeypatch.setattr(supersequences, "MOST_APART", 1)
    monkeypatch.setattr(supersequences, "FEW", seed % 2 * 99)
    rng = random.Random(seed)
    strings = small_family(rng) if seed % 4 else random_strings(rng, (3, 4), (8, 14))
    found, optimum = supersequences_of(strings), lcs_length(strings)
    for count in range(1, len(found.gaps) + 1):
        subset, relaxed, shared = found.keeping(count)
        texts = [relaxed.spell(relaxed.string(index)) for index in relaxed.indices]
        assert all(map(fits, [strings[found.strings.origins[i]] for i in subset], texts))
        assert lcs_length(texts) >= optimum
    assert lcs_length(texts) == optimum
    assert all(fits(relaxed.spell(shared), string) for string in strings)


def test_supersequences_alone_bring_the_bound_down_to_the_optimum_and_no_further(monkeypatch):
    monkeypatch.setattr(supersequences, "MOST_APART", 1)
    monkeypatch.setattr(SubsetProver, "_prove", lambda *_, **__: None)
    exact = 0
    for seed in range(30):
        strings = small_family(random.Random(seed))
        pairs, optimum = pairs_of(strings, ALWAYS_ALIKE), lcs_length(strings)
        pairs.bounds.offer_word = lambda *_: None  # a word must not hold the bound up
        list(SubsetProver(SubsetSelector(pairs, None), PLENTY, 1.0)._search_alike())
        assert pairs.bounds.upper >= optimum
        exact += pairs.bounds.upper == optimum and "supersequences" in pairs.bounds.source
    assert exact >= 10


@pytest.mark.parametrize("seed", range(30))
def test_any_strings_that_are_taken_for_alike_are_solved_exactly(seed):
    rng = random.Random(seed)
    strings = small_family(rng) if seed % 2 else random_strings(rng, (3, 7), (1, 24))
    result = solve(Instance(strings), Control(), parameters=ALWAYS_ALIKE)
    assert result.lower_bound == result.upper_bound == lcs_length(strings)


def test_only_long_strings_that_differ_little_are_alike():
    unrelated = random_strings(random.Random(0), (3, 3), (4000, 4000), (2, 2))
    cases = [alike_strings(5, 4000), alike_strings(5, 1500), unrelated]
    answers = [are_alike(pairs.strings, pairs.bounds) for pairs in map(pairs_of, cases)]
    assert answers == [True, False, False]


def test_alike_strings_are_proved_with_no_table_and_no_subset(monkeypatch):
    monkeypatch.setattr(SubsetProver, "_solve_size", lambda *_: 1 / 0)
    assert solve(Instance(alike_strings(12, 4000)), Control()).optimal


@pytest.mark.parametrize(("name", "length"), [("covid_5", 29_542), ("covid_10", 29_160)])
def test_whole_genomes_are_proved(name, length, data_dir):
    result = solve(read(data_dir / "Genomes" / f"{name}.txt"), Control())
    assert result.lower_bound == result.upper_bound == length
