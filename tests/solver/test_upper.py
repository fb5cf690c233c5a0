"""Every bound that the subset prover offers, with no good word to hide a wrong one."""

import random
import re
from contextlib import suppress
from functools import cache
from itertools import count, islice

import pytest

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.native.stop import Stopped
from lcsviz.solver import layered
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import encode
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.subsets import PairLengths, SubsetSelector
from lcsviz.solver.upper import SubsetProver
from lcsviz.textbook.exact import small_lcs
from tests.brute import random_strings
from tests.solver.test_alike import edited


class CountingClock(Control):
    """A millisecond passes at each look, so a run is the same on every machine."""

    def __init__(self, time_limit):
        super().__init__(time_limit)
        self._looks = count()

    @property
    def seconds(self):
        return next(self._looks) / 1000


@cache
def optimum(strings):
    return len(small_lcs(strings, most_steps=10**9))


def offers(strings, time_limit, memory, alike=False):
    """Run the prover alone, and return each bound that it offers, with its source."""
    instance, offered = Instance(strings), []
    bounds = SharedBounds(instance, CountingClock(time_limit), Parameters(first_gaps=2))
    bounds.alike, post = alike, bounds.offer_bound
    bounds.offer_bound = lambda *offer: (offered.append(offer), post(*offer))
    selector = SubsetSelector(PairLengths(encode(bounds, instance.alphabet), bounds), None)
    with suppress(Stopped):
        list(islice(SubsetProver(selector, memory, 1.0).steps(), 8))
    return offered


def assert_true(strings, bound, source):
    """A bound holds for the strings that it names, and is their LCS if it says so."""
    named = [strings[int(number) - 1] for number in re.findall(r"\d+", source)] or strings
    assert bound >= optimum(tuple(named))
    assert bound == optimum(tuple(named)) or not source.startswith("the exact")


@pytest.mark.parametrize("alike", [False, True])
def test_searches_that_are_short_of_memory_or_time_offer_only_true_bounds(alike, monkeypatch):
    monkeypatch.setattr(layered, "FIRST_WIDTH", 4)
    monkeypatch.setattr("time.sleep", lambda _: None)
    loose = 0
    for seed in range(40):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(3, 4), length=(40, 50), alphabet=(4, 4))
        if alike:
            strings = [edited(rng, strings[0], 4, 4) for _ in strings]
        if len(set(strings)) < len(strings) or any(len(set(each)) < 4 for each in strings):
            continue
        for _ in range(3):
            time_limit, memory = 10 ** rng.uniform(-1.5, 0), int(10 ** rng.uniform(3.4, 4.5))
            for bound, source in offers(strings, time_limit, memory, alike):
                assert_true(strings, bound, source)
                loose += source.startswith("a bound")
    assert loose >= 3


def test_a_search_that_raised_its_threshold_does_not_offer_the_depth_it_reached():
    rng = random.Random(8)
    strings = ["".join(rng.choices("ACGT", k=200)) for _ in range(3)]
    offered = [
        offer for memory in (6e4, 6.5e4, 7e4, 1e5) for offer in offers(strings, None, int(memory))
    ]
    assert any(source.startswith("a bound") for _, source in offered)
    assert min(bound for bound, _ in offered) >= 100 == optimum(tuple(strings))


def test_pairs_that_a_stop_left_uncompared_offer_nothing():
    instance = Instance(["ABCABC", "ACBACB", "BACBAC"])
    bounds = SharedBounds(instance, Control(), Parameters())
    pairs = PairLengths(encode(bounds, "ABC"), bounds)
    bounds.signal.set()
    with pytest.raises(Stopped):
        pairs.row(0)
    assert bounds.upper == 6
