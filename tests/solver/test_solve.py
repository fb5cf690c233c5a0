import random
import subprocess
import sys
import threading
from collections import Counter
from functools import reduce
from operator import and_

import pytest
from rapidfuzz.distance import LCSseq

from lcsviz.inputs.generate import generate
from lcsviz.model.control import WARMING, Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.native.cache import kernel_cache
from lcsviz.runs import small
from lcsviz.runs.tasks import SubsetTask
from lcsviz.solver import depth_first, lower, quick_subsequence, solve, subset_bound, workers
from lcsviz.solver.beam import BeamSearch, Found
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import encode
from lcsviz.solver.parameters import Parameters
from lcsviz.textbook import subsets
from tests.brute import fits, lcs_length, random_strings
from tests.solver.test_schedule import SetClock

KERNELS = Parameters(plain_steps=0)
"""Sends even tiny inputs to the kernels."""


def hard_instance(count=30, length=400, letters="ACGT"):
    rng = random.Random(5)
    return Instance("".join(rng.choices(letters, k=length)) for _ in range(count))


def assert_brackets(result, strings, optimum):
    assert all(fits(result.subsequence, string) for string in strings)
    assert result.lower_bound <= optimum <= result.upper_bound
    assert bool(result.lower_bound_source) == bool(result.subsequence)
    assert result.optimal == (result.status == "finished")


@pytest.mark.parametrize("seed", range(40))
def test_tiny_inputs_are_solved_exactly(seed):
    strings = random_strings(random.Random(seed), length=(0, 12))
    result = solve(Instance(strings), Control())
    assert_brackets(result, strings, lcs_length(strings))
    assert result.optimal


@pytest.mark.parametrize("seed", range(60))
def test_the_kernels_prove_the_optimum(seed):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(3, 14), length=(8, 26), alphabet=(2, 6))
    result = solve(Instance(strings), Control(), threads=rng.randint(1, 2), parameters=KERNELS)
    assert_brackets(result, strings, lcs_length(strings))
    assert result.optimal


@pytest.mark.parametrize("seed", range(25))
def test_the_exact_search_finds_what_the_beams_miss(seed, monkeypatch):
    monkeypatch.setattr(BeamSearch, "search", lambda *_: Found([], truncated=False))
    monkeypatch.setattr(depth_first, "MOST_BYTES", 0)
    strings = random_strings(random.Random(seed), count=(3, 7), length=(10, 24))
    result = solve(Instance(strings), Control(), parameters=KERNELS)
    assert_brackets(result, strings, lcs_length(strings))
    assert result.optimal


@pytest.mark.parametrize("seed", range(40))
def test_the_bounds_hold_under_any_time_and_memory_limit(seed):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(3, 7), length=(15, 28))
    optimum, reports = lcs_length(strings), []
    control = Control(10 ** rng.uniform(-5, -1), 10 ** rng.uniform(2, 6), reports.append)
    assert_brackets(solve(Instance(strings), control, parameters=KERNELS), strings, optimum)
    assert all(report.lower_bound <= optimum <= report.upper_bound for report in reports)


@pytest.mark.parametrize("seed", range(30))
def test_two_strings_agree_with_rapidfuzz(seed):
    rng = random.Random(seed)
    strings = random_strings(rng, count=(2, 2), length=(0, 1500), alphabet=(2, 26))
    result = solve(Instance(strings), Control())
    assert_brackets(result, strings, LCSseq.similarity(*strings))
    assert result.optimal


@pytest.mark.parametrize(
    ("strings", "word"),
    [
        (["ABCAB"] * 3, "ABCAB"),
        (["ABAB", "CDCD", "ABCD"], ""),
        (["AAAA", "AA", "AAA"], "AA"),
        (["A", "A", "BA"], "A"),
        (["ABCDEFGHIJ", "AABCDEFGHIJ", "ABCDEFGHIJA"], "ABCDEFGHIJ"),
        (["", "AB", "BA"], ""),
        (["", ""], ""),
        (["😀\0é", "x😀\0é", "😀y\0é"], "😀\0é"),
    ],
)
def test_degenerate_strings_are_solved(strings, word):
    result = solve(Instance(strings), Control(), parameters=KERNELS)
    assert (result.subsequence, result.upper_bound, result.status) == (word, len(word), "finished")
    assert quick_subsequence(Instance(strings), None, KERNELS) == word
    assert subset_bound(Instance(strings), None, KERNELS).bound == len(word)


@pytest.mark.slow
def test_positions_do_not_wrap_in_the_longest_strings():
    base = "".join(random.Random(1).choices("ACGT", k=64_999))
    strings = [
        base[:at] + base[at + 1 :] + end for at, end in [(9, "AC"), (33_000, "GT"), (64_000, "TG")]
    ]
    result = solve(Instance(strings), Control())
    assert result.optimal
    assert 64_996 <= result.upper_bound <= LCSseq.similarity(*strings[:2])


def test_a_cancelled_run_keeps_its_bounds():
    def cancel_when_under_way(progress):
        if progress.lower_bound > 80 and progress.upper_bound < 240:
            control.cancel()

    control = Control(on_progress=cancel_when_under_way)
    result = solve(hard_instance(), control)
    assert result.status == "cancelled"
    assert 80 < result.lower_bound < result.upper_bound < 240


def test_a_run_that_is_out_of_time_says_so():
    assert solve(hard_instance(), Control(0.3)).status == "time_limit"


def test_a_run_that_is_out_of_time_at_once_still_has_a_word():
    instance = hard_instance()
    result = solve(instance, Control(1e-9))
    assert (result.status, result.lower_bound_source) == ("time_limit", "repeating one letter")
    assert 0 < result.lower_bound <= result.upper_bound
    assert all(fits(result.subsequence, string) for string in instance.strings)


def cancelled():
    control = Control()
    control.cancel()
    return control


@pytest.mark.parametrize(
    "stopped", [lambda: Control(1e-9), lambda: Control(memory_limit=1), cancelled]
)
def test_a_stopped_run_has_a_word_whenever_there_is_one(stopped):
    rng = random.Random(0)
    cases = [["AAAB", "CB", "BC"], ["A" * 2000 + "B", "B" + "C" * 3000, "D" * 3000 + "B"]]
    cases += [random_strings(rng, (2, 5), (0, 6), (2, 9)) for _ in range(60)]
    for strings in cases:
        instance, optimum = Instance(strings), lcs_length(strings)
        result = solve(instance, stopped(), parameters=KERNELS)
        assert_brackets(result, strings, optimum)
        assert bool(result.subsequence) == bool(result.upper_bound) == bool(optimum)
        assert bool(quick_subsequence(instance, stopped(), KERNELS)) == bool(optimum)


def test_a_stopped_run_keeps_its_one_letter_however_long_a_check_would_take(monkeypatch):
    monkeypatch.setattr("lcsviz.solver.bounds.GRACE", -1)
    assert solve(Instance(["AAAB", "CB", "BC"]), Control(1e-9)).subsequence == "B"


def test_the_bound_from_the_letters_counts_takes_in_every_letter():
    for seed in range(20):
        strings = random_strings(random.Random(seed), (3, 5), (30, 40), (5, 12))
        bounds = SharedBounds(Instance(strings), Control(), KERNELS)
        workers._beams(encode(bounds, Instance(strings).alphabet), bounds)
        assert bounds.upper == reduce(and_, map(Counter, strings)).total()


def test_a_result_says_when_a_bound_last_improved():
    clock = SetClock(10)
    bounds = SharedBounds(Instance(["ABCD", "ACBD", "DABC"]), clock, KERNELS)
    gaining = []
    for clock.seconds, offer in [
        (1, lambda: bounds.offer_word("A", "")),
        (6, lambda: bounds.offer_bound(4, "")),
        (7, lambda: bounds.offer_word("B", "")),
        (8, lambda: bounds.offer_bound(3, "")),
    ]:
        offer()
        clock.seconds = 10
        gaining.append((bounds.result().last_gain, bounds.result().still_gaining))
    assert gaining == [(1, False)] * 3 + [(8, True)]


def test_the_limit_that_a_run_asks_for_has_room_for_its_tables():
    instance = hard_instance(count=12)
    first = solve(instance, Control(memory_limit=1e3)).shortfall
    second = solve(instance, Control(memory_limit=first.needed)).shortfall
    assert (first.limit, first.part, second.part) == (1000, "tables", "nodes")
    assert first.needed == second.limit < second.needed
    assert solve(instance, Control(1e-9)).shortfall is None


@pytest.mark.parametrize("memory", [1e3, 1e5, 2e6])
def test_a_run_with_no_time_limit_ends_at_its_memory_limit(memory):
    result = solve(hard_instance(count=12), Control(memory_limit=memory))
    assert result.status == "memory_limit"
    assert result.lower_bound < result.upper_bound


def test_an_error_in_the_progress_callback_leaves_no_thread_behind():
    def interrupt(progress):
        if progress.lower_bound:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(hard_instance(), Control(on_progress=interrupt))
    assert not [thread for thread in threading.enumerate() if "solver" in thread.name]


def test_an_error_in_a_worker_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(lower.BeamPortfolio, "run", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(hard_instance(), Control())


def test_warming_leaves_nothing_to_compile_in_a_run():
    kernels = {
        name: value
        for module in list(sys.modules)
        if module.startswith("lcsviz.solver.kernels.")
        for name, value in vars(sys.modules[module]).items()
        if hasattr(value, "overloads")
    }
    assert all(kernel.overloads for kernel in kernels.values())
    solve(hard_instance(count=140, length=200), Control(0.3))
    assert len(kernels) >= 13
    assert {name: len(kernel.overloads) for name, kernel in kernels.items()} == dict.fromkeys(
        kernels, 1
    )


def test_a_bad_thread_count_is_refused():
    with pytest.raises(InputError, match="threads"):
        solve(Instance(["A", "A"]), Control(), threads=0)


def test_the_wait_for_numba_is_reported_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(kernel_cache("solver"), "loaded", False)
    monkeypatch.setattr(kernel_cache("solver"), "is_warm", lambda: False)
    phases = []

    def cancel_when_warming(progress):
        phases.append(progress.phase)
        if progress.phase == WARMING:
            control.cancel()

    control = Control(on_progress=cancel_when_warming)
    assert solve(hard_instance(), control).status == "cancelled"
    assert WARMING in phases


def test_tiny_inputs_and_pairs_do_not_import_numba():
    script = """
import sys
from lcsviz import solver
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
tiny = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"])
assert solver.solve(tiny, Control()).optimal and solver.subset_bound(tiny)[0] >= 4
assert solver.solve(Instance(["AB" * 500, "BBA" * 400]), Control()).optimal
assert "numba" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent).returncode == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_subset_bound_is_the_exact_lcs_of_its_strings(seed):
    strings = random_strings(random.Random(seed), count=(2, 8), length=(5, 25), alphabet=(2, 9))
    bound, chosen, _ = found = subset_bound(Instance(strings), None, KERNELS)
    assert found == subsets.subset_bound(strings)
    assert len(set(chosen)) == min(3, len(strings))
    assert bound == lcs_length([strings[index] for index in chosen])


def test_the_page_and_a_worker_give_one_subset_bound_for_the_compare_page_s_instances():
    for seed in range(1, 6):
        task = SubsetTask(generate("uniform", 6, 30, 4, seed))
        assert small.attempt([task]).get(task) == task.perform(Control())


def test_a_stopped_subset_bound_is_valid_and_reports_no_lower_bound_of_its_triple():
    instance, reports = hard_instance(), []
    exact = subset_bound(instance, Control(on_progress=reports.append))
    assert not any(report.lower_bound for report in reports)
    stopped = subset_bound(instance, Control(1e-6))
    assert exact.bound < stopped.bound <= 400
    assert stopped.cut_short and not exact.cut_short


@pytest.mark.parametrize("seed", range(10))
def test_the_quick_subsequence_is_common_and_nearly_optimal(seed):
    strings = random_strings(random.Random(seed), count=(3, 6), length=(15, 30))
    word = quick_subsequence(Instance(strings), None, KERNELS)
    assert all(fits(word, string) for string in strings)
    assert len(word) >= lcs_length(strings) - 1


def test_one_triple_beats_the_paper_on_a_rat_file(data_dir):
    from lcsviz.inputs.reader import read

    assert 206 <= subset_bound(read(data_dir / "Rat" / "4_10_600.rat"))[0] <= 275


def test_a_public_instance_is_proved_optimal(data_dir):
    from lcsviz.inputs.reader import read

    result = solve(read(data_dir / "BL" / "10_100_12.0"), Control())
    assert (result.lower_bound, result.upper_bound) == (14, 14)
