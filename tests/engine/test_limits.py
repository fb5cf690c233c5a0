"""Stopping, memory and the largest sizes."""

import random
import threading
import tracemalloc
from dataclasses import replace

import networkx as nx
import pytest
from rapidfuzz.distance import LCSseq

from lcsviz import engine
from lcsviz.engine import astar, run, tables, topdown
from lcsviz.engine.budget import Budget
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH, MAX_SETTING, MAX_STRINGS
from lcsviz.model.settings import Settings
from tests.brute import lcs_length, random_strings

HARD = Instance(random_strings(random.Random(1), (12, 12), (400, 400), (4, 4)))
ENDLESS = Settings(phi=None, beta=None)


class StopAfter(Control):
    """Runs out of time at a given check, whatever the clock says."""

    def __init__(self, checks):
        super().__init__()
        self.checks = checks

    def stop_reason(self):
        self.checks -= 1
        return "time_limit" if self.checks < 0 else None


def test_a_run_stopped_at_any_check_has_a_valid_bound_and_a_sound_diagram(method, monkeypatch):
    for module in (astar, topdown):
        monkeypatch.setattr(module, "SLICE", 1)
    instance = Instance(random_strings(random.Random(2), (4, 4), (14, 14), (3, 3)))
    settings = Settings(method=method, phi=2, beta=2, k=2)
    optimum, bounds = lcs_length(instance.strings), []
    for checks in range(10_000):
        result = engine.compile_diagram(instance, settings, StopAfter(checks))
        if result.status == "finished":
            break
        bounds.append(result.upper_bound)
        assert optimum <= result.upper_bound <= result.root_bound
        assert result.longest_path is None
        if result.diagram is not None:
            graph = result.to_networkx()
            assert (len(graph), graph.number_of_edges()) == (result.nodes, result.arcs)
            assert sum(result.widths) == len(result.diagram.states)
            assert nx.is_directed_acyclic_graph(graph)
    assert result.status == "finished"
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[0] > bounds[-1]


def test_root_bounds_stay_valid_when_stopped():
    exact = engine.root_bounds(HARD)
    early = [engine.root_bounds(HARD, StopAfter(checks)) for checks in range(0, 40, 3)]
    assert all(b.ub1 >= exact.ub1 and b.ub2 >= exact.ub2 and b.ub3 >= exact.ub3 for b in early)
    assert early[0].ub > exact.ub


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_carries_a_falling_bound_and_can_cancel(method, threads, monkeypatch):
    monkeypatch.setattr("lcsviz.native.stop.REPORT_EVERY", 0)
    seen = []

    def watch(progress):
        seen.append(progress)
        if progress.expansions > 5_000:
            control.cancel()

    control = Control(on_progress=watch)
    result = engine.compile_diagram(HARD, replace(ENDLESS, method=method), control, threads=threads)
    bounds = [progress.upper_bound for progress in seen]
    assert result.status == "cancelled"
    assert bounds == sorted(bounds, reverse=True)
    assert result.upper_bound <= bounds[-1] <= result.root_bound
    assert (seen[0].phase, seen[-1].phase) == ("building tables", "compiling")


def test_ctrl_c_leaves_no_thread_behind():
    def interrupt(progress):
        if progress.expansions > 5_000:
            raise KeyboardInterrupt

    control = Control(on_progress=interrupt)
    with pytest.raises(KeyboardInterrupt):
        engine.compile_diagram(HARD, Settings(method="tdc", beta=None), control, threads=2)
    assert not [thread for thread in threading.enumerate() if "lcsviz-engine" in thread.name]


def test_a_time_limit_stops_an_endless_run(method):
    result = engine.compile_diagram(HARD, replace(ENDLESS, method=method), Control(0.1))
    assert (result.status, result.target_length) == ("time_limit", None)


@pytest.mark.parametrize("keep_diagram", [False, True])
def test_a_run_stops_within_its_memory_limit(method, keep_diagram):
    limit, settings = 20_000_000, replace(ENDLESS, method=method)
    tracemalloc.start()
    result = engine.compile_diagram(HARD, settings, Control(None, limit), keep_diagram=keep_diagram)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.status == "memory_limit"
    assert result.nodes > 10_000
    assert result.upper_bound <= result.root_bound == engine.root_bounds(HARD).ub
    assert peak < 1.5 * limit  # an array that doubles is briefly counted half as much again


def test_tables_that_do_not_fit_still_give_the_root_bound(method):
    result = engine.compile_diagram(HARD, Settings(method=method), Control(memory_limit=1_000))
    assert (result.status, result.expansions) == ("memory_limit", 0)
    assert result.upper_bound == engine.root_bounds(HARD).ub


def test_the_default_limit_follows_the_available_memory(monkeypatch):
    monkeypatch.setattr("lcsviz.native.memory.available_memory", lambda: 10_000_000)
    assert engine.compile_diagram(HARD, ENDLESS).status == "memory_limit"


@pytest.mark.parametrize(("limit", "part"), [(10_000, "tables"), (4_000_000, "nodes")])
def test_a_stop_for_memory_says_what_would_do(method, limit, part):
    settings = Settings(method, phi=2_000, beta=500)
    stopped = engine.compile_diagram(HARD, settings, Control(None, limit))
    shortfall = stopped.shortfall
    assert (stopped.status, shortfall.limit, shortfall.part) == ("memory_limit", limit, part)
    enough = engine.compile_diagram(HARD, settings, Control(None, shortfall.needed))
    assert (enough.status, enough.shortfall) == ("finished", None)
    assert engine.compile_diagram(HARD, settings, Control(None, shortfall.needed / 5)).shortfall


def test_a_run_with_no_limit_on_its_width_is_told_to_double_its_memory(method):
    result = engine.compile_diagram(HARD, replace(ENDLESS, method=method), Control(None, 10**7))
    assert 1.5e7 < result.shortfall.needed < 4e7


def test_a_stopped_run_knows_when_its_bound_last_fell(method, monkeypatch):
    monkeypatch.setattr("lcsviz.native.stop.REPORT_EVERY", 0)
    bounds = []
    monkeypatch.setattr(run.EngineRun, "seconds", property(lambda _: len(bounds)))

    def watch(progress):
        bounds.append(progress.upper_bound)
        if progress.expansions > 5_000:
            control.cancel()

    control = Control(on_progress=watch)
    result = engine.compile_diagram(
        HARD, replace(ENDLESS, method=method), control, keep_diagram=False
    )
    assert result.last_gain == bounds.index(result.upper_bound) > 0


def test_the_estimate_covers_the_tables():
    rng = random.Random(3)
    for instance in [
        *(Instance(random_strings(rng, (2, 7), (0, 300), (1, 9))) for _ in range(50)),
        HARD,
    ]:
        prepared = tables.prepare(instance, job := run.EngineRun(Control(), 0), Budget(job))
        built, tiles = prepared.tables, prepared.workspaces[0].tiles
        large = (built.after, built.left, built.safe_firsts, built.safe_seconds)
        size = sum(a.nbytes for a in (*large, tiles.text, tiles.edges, tiles.held, tiles.words))
        assert size <= engine.estimate_memory(instance)
    assert engine.estimate_memory(HARD) < 2 * size


def test_positions_and_bounds_do_not_wrap_at_the_longest_length():
    rng = random.Random(4)
    first = "".join(rng.choices("ACGT", k=MAX_LENGTH))
    second = first[:20_000] + first[20_005:50_000] + "TTTTT" + first[50_000:]
    optimum = LCSseq.similarity(first, second)
    result = engine.compile_diagram(Instance([first, second]), Settings())
    assert result.upper_bound == result.target_length == result.root_bound == optimum > 64_000
    assert result.diagram.states.max() == MAX_LENGTH
    assert result.diagram.depths.max() == optimum


def test_long_strings_merge_as_their_short_tails_do(method):
    tails = ["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"]
    # Only one string is long, so the tables stay small; its positions pass 2¹⁵ and near 2¹⁶.
    for long in range(len(tails)):
        strings = [s.rjust(MAX_LENGTH, "x") if i == long else s for i, s in enumerate(tails)]
        settings = Settings(method=method, phi=2, beta=2, labeling="l1")
        short = engine.compile_diagram(Instance(tails), settings)
        result = engine.compile_diagram(Instance(strings), settings)
        assert (result.upper_bound, result.merges) == (short.upper_bound, short.merges)


def test_the_most_strings_run(method):
    strings = ["ABCAB", "BACAB"] * (MAX_STRINGS // 2 - 1) + ["ABCAB", "CABAB"]
    result = engine.compile_diagram(Instance(strings), Settings(method=method))
    assert result.upper_bound == lcs_length(["ABCAB", "BACAB", "CABAB"])


def test_the_largest_alphabet_and_settings_run(method):
    letters = [chr(0x4E00 + i) for i in range(MAX_ALPHABET)]
    first, second = "".join(letters), "".join(random.Random(5).sample(letters, len(letters)))
    settings = Settings(method=method, phi=MAX_SETTING, beta=MAX_SETTING, k=MAX_SETTING)
    result = engine.compile_diagram(Instance([first, second]), settings)
    assert result.upper_bound == LCSseq.similarity(first, second)


def test_a_method_or_thread_count_that_the_engine_lacks_is_named():
    with pytest.raises(InputError, match="method"):
        engine.compile_diagram(HARD, Settings(method="beam"))
    with pytest.raises(InputError, match="threads"):
        engine.compile_diagram(HARD, Settings(), threads=0)
