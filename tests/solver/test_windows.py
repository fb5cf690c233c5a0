"""Window search and its kernels."""

import random
from itertools import islice

import numpy as np
import pytest
from rapidfuzz.distance import LCSseq

from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver import quick_subsequence, windows
from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import encode
from lcsviz.solver.kernels.windows import cross_over
from lcsviz.solver.lower import BeamPortfolio
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.subsets import PairLengths, SubsetSelector
from lcsviz.textbook.exact import small_lcs
from tests.brute import fits, lcs_length, random_strings

PLENTY = 1 << 28


def search_of(strings, memory=PLENTY, **parameters):
    instance = Instance(strings)
    bounds = SharedBounds(instance, Control(), Parameters(**parameters))
    bounds.upper += 1  # so that no word ends the run
    return windows.WindowSearch(encode(bounds, instance.alphabet), bounds, memory)


def relatives(count, seed=0):
    """Strings that share ten blocks, with junk of their own between them, and those blocks."""
    rng = random.Random(seed)
    blocks = ["".join(rng.choices("ACGT", k=30)) for _ in range(10)]
    return [
        "".join(block + "".join(rng.choices("ACGT", k=rng.randint(0, 40))) for block in blocks)
        for _ in range(count)
    ], "".join(blocks)


def test_every_word_on_the_way_is_common_and_the_best_never_shrinks():
    optimal = 0
    for seed in range(30):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(3, 9), length=(3, 26), alphabet=(2, 5))
        search = search_of(strings, window_sizes=(2, 4, 8), binding=1, idle_passes=1)
        longest = 0
        for _ in islice(search.steps(), 50):
            for word in (search.word, search.best):
                assert all(fits(search.strings.spell(word), string) for string in strings)
            assert len(search.best) >= longest
            longest = len(search.best)
        optimal += longest == lcs_length(strings)
    assert optimal >= 28


def test_crossing_over_agrees_with_its_definition():
    for seed in range(60):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(3, 5), length=(6, 14))
        encoded = search_of(strings).strings
        old, new = small_lcs(strings), small_lcs(strings[:2])
        codes = [np.array([*map(encoded.letters.index, word)], np.uint16) for word in (new, old)]
        resume, lacking = cross_over(encoded.arrays, *codes)
        assert lacking.tolist() == [not fits(new, strings[i]) for i in encoded.origins]
        for k, j in enumerate(resume):
            common = (
                at
                for at in range(len(old) + 1)
                if all(fits(new[:k] + old[at:], s) for s in strings)
            )
            assert j == next(common, 0xFFFF)


def test_an_alignment_over_many_blocks_follows_an_lcs():
    a, b = relatives(2)[0]
    search = search_of([a, b])
    beams = BeamSearch(search.strings, search.bounds, PLENTY)
    guidance = beams.by_progress(search.strings.string(0), 1.0, -1.0, 0)
    found = beams.search((0, 1), guidance, 4, len(a))
    assert len(a) > 400 and len(found.codes) >= LCSseq.similarity(a, b) - 2


def test_a_reference_that_matches_only_the_end_of_a_long_string_is_anchored_there():
    search = search_of(["ACGT", "A" * 2000 + "ACGT"])
    beams = BeamSearch(search.strings, search.bounds, PLENTY)
    progress = beams.by_progress(search.strings.string(0), 1.0, -1.0, 0).progress
    assert progress[-5:].tolist() == progress[:5].tolist() == [0, 32, 64, 96, 128]


@pytest.mark.parametrize("count", [20, 140])
def test_related_strings_yield_what_they_share_which_beams_by_length_miss(count):
    strings, shared = relatives(count)
    search = search_of(strings)
    portfolio = BeamPortfolio(BeamSearch(search.strings, search.bounds, PLENTY))
    list(islice(portfolio.rounds(), 9))
    list(islice(search.steps(), 60))
    assert len(portfolio.best) < len(shared) <= len(search.best)
    assert search.bounds.word_source in (windows.ALIGNED, windows.WINDOWS)


def test_a_subset_of_related_strings_is_estimated_along_its_alignment():
    strings, shared = relatives(10)
    search = search_of(strings)
    bounds, subset = search.bounds, search.strings.indices[:9]
    beams, estimates = BeamSearch(search.strings, bounds, PLENTY), []
    for related in (False, True):
        bounds.related = related
        selector = SubsetSelector(PairLengths(search.strings, bounds), beams)
        estimates.append(selector.estimate(subset, 8))
    assert estimates[0] < len(shared) <= estimates[1]


def test_with_too_little_memory_for_an_alignment_windows_still_lengthen_a_word():
    strings, shared = relatives(20)
    search = search_of(strings, memory=200_000, window_sizes=(20,))
    search.adopt([search.strings.letters.index(letter) for letter in shared[::2]])
    list(islice(search.steps(), 100))
    assert search.bounds.word_source == windows.WINDOWS
    assert len(search.best) > 0.8 * len(shared)


def test_the_quick_subsequence_of_a_bacteria_file_beats_the_published_length(data_dir):
    instance = read(data_dir / "Bacteria" / "Thermotogae.bacchg")
    assert len(quick_subsequence(instance, None, Parameters(quick_seconds=60))) > 800  # 644
