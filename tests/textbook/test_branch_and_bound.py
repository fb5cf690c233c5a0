"""Branch-and-bound against brute force."""

from functools import cache

import pytest

from lcsviz.model import search_events as ev
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.textbook.branch_and_bound import BranchAndBound, SearchLimits, remainders
from tests.brute import fits, lcs_length
from tests.cases import DEGENERATE, random_runs

UNLIMITED = SearchLimits(10**6, 10**6, 10**6, 10**6)
optimum = cache(lcs_length)


def checked_run(instance, settings, limits=UNLIMITED):
    """Run a search, holding both bounds to the optimum at every event."""
    search, best = BranchAndBound(instance, settings, limits), optimum(instance.strings)
    events, bounds = [], []
    for event in search.run():
        events.append(event)
        bounds.append(search.upper_bound)
        assert len(search.best) <= best <= search.upper_bound
        assert all(each.bound <= bounds[-1] for each in search.open)
    assert bounds == sorted(bounds, reverse=True)
    assert all(fits(search.best, string) for string in instance.strings)
    return search, events


@pytest.mark.parametrize(
    "fixed",
    [{}, {"beta": 1, "phi": 1}, {"beta": 1, "labeling": "strings-2"}, {"beta": None, "phi": None}],
    ids=["any", "narrow", "one string", "exact"],
)
def test_it_ends_on_the_optimum_under_every_setting(fixed):
    branched = 0
    for instance, settings in random_runs(120, ("bnb", "bnb-tdc"), length=(12, 18), **fixed):
        search, events = checked_run(instance, settings)
        best = optimum(instance.strings)
        assert events[-1] == ev.End(best, best)
        assert not search.open
        branched += len(search.subproblems) > 1
        for each in search.subproblems[:12]:
            rest = optimum(remainders(instance, each.state).strings)
            assert len(each.word) + rest <= each.bound
            assert all(
                fits(each.word, s[:p]) for s, p in zip(instance.strings, each.state, strict=True)
            )
    assert branched > 15 or fixed["phi"] is None


@pytest.mark.parametrize("limit", SearchLimits._fields)
def test_a_search_that_is_too_large_stops_with_both_bounds_valid(limit):
    limits = UNLIMITED._replace(**{limit: 1 if limit == "compiles" else 12})
    runs = random_runs(40, ("bnb", "bnb-tdc"), length=(16, 20), beta=1)
    ends = [checked_run(instance, settings, limits)[1][-1] for instance, settings in runs]
    assert sum(end.lower_bound < end.upper_bound for end in ends) > 3


@pytest.mark.parametrize("method", ["bnb", "bnb-tdc"])
@pytest.mark.parametrize(("strings", "length"), DEGENERATE.items())
def test_degenerate_inputs(method, strings, length):
    _, events = checked_run(Instance(strings), Settings(method, phi=1, beta=1))
    assert events[-1] == ev.End(length, length)


def test_remainders_keep_their_tokens():
    rest = remainders(Instance([[10, 22, 9], [22, 10, 9]]), (1, 2))
    assert rest.tokens == (("22", "9"), ("9",))


def test_of_two_subproblems_at_one_state_the_deeper_is_kept():
    strings = "CABBABACACABCAABAACB ACBBBCAACBCCACAACCAA ABACBCABBBBACCCACCAB CCABAAAABCCCBBACABCC"
    settings = Settings("bnb-tdc", phi=1, beta=1, dominance=False)
    _, events = checked_run(Instance(strings.split()), settings)
    assert events[-1] == ev.End(10, 10)


@pytest.mark.parametrize("dominance", [False, True])
def test_a_cut_and_its_subproblems_lose_no_longest_word(dominance):
    """Checked one subproblem at a time: the run's bound is right while any best word survives."""
    cuts = twins = 0
    runs = random_runs(60, ("bnb", "bnb-tdc"), length=(16, 20), beta=1, phi=1, dominance=dominance)
    for instance, settings in runs:
        search, events = checked_run(instance, settings)
        for event in events:
            if isinstance(event, ev.Discard) and event.twin is not None:
                dropped, kept = search.subproblems[event.subproblem], search.subproblems[event.twin]
                assert dropped.state == kept.state and len(dropped.word) <= len(kept.word)
                twins += 1
        for each in search.subproblems:
            if each.frontier:
                assert_cut_is_complete(remainders(instance, each.state), each.frontier)
                cuts += 1
    assert cuts > 50 and twins > 2


def assert_cut_is_complete(instance, frontier):
    through = [len(frontier.word)]
    for point in frontier.cut:
        through.append(len(point.word) + optimum(remainders(instance, point.state).strings))
        assert through[-1] <= point.bound
    assert max(through) == optimum(instance.strings)
