import math
import random
from contextlib import suppress

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.native.stop import Stopped
from lcsviz.solver import depth_first
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import encode
from lcsviz.solver.parameters import Parameters
from tests.brute import lcs_length, random_strings


def prover_of(strings):
    instance = Instance(strings)
    bounds = SharedBounds(instance, Control(), Parameters())
    return depth_first.DepthFirstProver(encode(bounds, instance.alphabet), bounds, 1 << 24)


def cases():
    for seed in range(60):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(3, 20), length=(10, 24), alphabet=(2, 7))
        yield rng, strings, lcs_length(strings)


def test_a_search_finds_the_optimum_or_rules_out_its_threshold(monkeypatch):
    for rng, strings, optimum in cases():
        monkeypatch.setattr(depth_first, "SLICE_WORK", rng.choice([1, 10**6]))
        for threshold in (1, optimum, optimum + 1, optimum + 2):
            prover = prover_of(strings)
            shortest = prover.bounds.upper
            with suppress(Stopped):
                list(prover.search(prover.tables(), threshold, math.inf))
            assert prover.bounds.upper == min(shortest, max(optimum, threshold - 1))
            assert prover.bounds.lower == (optimum if threshold <= optimum else 0)


def test_a_search_that_falls_behind_the_clock_raises_its_threshold_and_stays_valid(monkeypatch):
    monkeypatch.setattr(depth_first, "SLICE_WORK", 1)
    raised = 0
    for _, strings, optimum in cases():
        prover = prover_of(strings)
        with suppress(Stopped):
            list(prover.search(prover.tables(), optimum + 1, 1e-9))
        assert prover.bounds.upper >= optimum
        raised += prover.bounds.upper > optimum
    assert raised >= 10


def test_falling_thresholds_end_in_a_proof():
    for _, strings, optimum in cases():
        prover = prover_of(strings)
        with suppress(Stopped):
            list(prover.steps())
        assert prover.bounds.lower == optimum == prover.bounds.upper
