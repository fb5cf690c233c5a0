"""The solver's entry points. They import `workers`, and so numba, only when they need a kernel."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from lcsviz.model.control import WARMING, Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import SolveResult
from lcsviz.model.settings import whole_number
from lcsviz.native import MAX_THREADS
from lcsviz.native.cache import kernel_cache
from lcsviz.native.stop import Stopped
from lcsviz.solver.bounds import EXACT_SEARCH, LETTER_COUNTS, SharedBounds
from lcsviz.solver.parameters import Parameters
from lcsviz.textbook.exact import small_lcs
from lcsviz.textbook.subsets import SubsetBound, likely_triples, pair_lengths

DEFAULTS = Parameters()


def is_warm() -> bool:
    """Whether the kernels are on disk, so that a run need not wait for numba."""
    return kernel_cache("solver").is_warm()


def warm() -> None:
    """Load every kernel, compiling those that are not yet on disk."""
    from lcsviz.solver.workers import kernel_uses

    kernel_cache("solver").load(*kernel_uses())


def solve(
    instance: Instance, control: Control, *, threads: int = 2, parameters: Parameters = DEFAULTS
) -> SolveResult:
    """Close in on the LCS from both sides until they meet, or `control` ends the run.

    At most two threads are used. The first run in a process that needs the kernels restarts the
    clock of `control` once they are loaded.

    >>> solve(Instance(["ABCDBA", "ACBDBA", "ABDCBA"]), Control(10)).subsequence
    'ABDBA'
    """
    threads = whole_number("threads", threads, high=MAX_THREADS)
    bounds = SharedBounds(instance, control, parameters)
    _close_the_gap(bounds, threads)
    _ensure_a_word(bounds)
    return bounds.result()


def quick_subsequence(
    instance: Instance, control: Control | None = None, parameters: Parameters = DEFAULTS
) -> str:
    """A long common subsequence, from a few narrow beams in about a second at most."""
    bounds = SharedBounds(instance, control or Control(), parameters)
    with suppress(Stopped, MemoryError):
        letters = _start(bounds)
        from lcsviz.solver import workers

        workers.find_quickly(bounds, letters)
    _ensure_a_word(bounds)
    return bounds.word


def subset_bound(
    instance: Instance, control: Control | None = None, parameters: Parameters = DEFAULTS
) -> SubsetBound:
    """What `textbook.subsets.subset_bound` gives, for strings of any length.

    >>> subset_bound(Instance(["ABCDBA", "ACBDBA", "ABDCBA"]))
    SubsetBound(bound=5, strings=(0, 1, 2), cut_short=False)
    """
    bounds = SharedBounds(instance, control or Control(), parameters, is_part=True)

    def compare(pool: Sequence[str]) -> np.ndarray:
        if len(pool) * sum(map(len, pool)) <= 3 * parameters.plain_steps:
            return pair_lengths(pool)
        _wait_for_kernels(bounds)
        from lcsviz.solver.subsets import compare_all

        return compare_all(pool, bounds)

    shortest = sorted(range(len(bounds.strings)), key=instance.lengths.__getitem__)[:3]
    triples, cut_short = [tuple(sorted(shortest))], True
    with suppress(Stopped, MemoryError):
        triples, cut_short = likely_triples(instance.strings, compare), False
    solved = []
    for triple in triples:
        part = Instance(instance.strings[index] for index in triple)
        own = SharedBounds(part, bounds.control, parameters, is_part=True)
        _close_the_gap(own, threads=1)
        solved.append(SubsetBound(own.upper, triple))
        cut_short |= not own.proved
    return min(solved, key=lambda each: each.bound)._replace(cut_short=cut_short)


def _close_the_gap(bounds: SharedBounds, threads: int) -> None:
    with suppress(Stopped, MemoryError):
        letters = _start(bounds)
        from lcsviz.solver import workers

        workers.close_the_gap(bounds, letters, threads)


def _ensure_a_word(bounds: SharedBounds) -> None:
    """Give a run that was stopped before it had a word one letter, repeated, if any is common."""
    if bounds.word or bounds.proved:
        return
    shortest = min(bounds.strings, key=len)
    for letter, _ in Counter(shortest).most_common():
        if all(letter in string for string in bounds.strings):
            bounds.offer_repeated(letter)
            return
    bounds.offer_bound(0, LETTER_COUNTS)


def _start(bounds: SharedBounds) -> str:
    """Settle the run in plain Python if that is easy, and raise Stopped. Else load the kernels.

    Returns the letters that every string has.
    """
    bounds.check()
    strings = list(dict.fromkeys(bounds.strings))
    common = set(strings[0])
    for string in strings[1:]:
        bounds.check()
        common = {letter for letter in common if letter in string}
    letters = "".join(sorted(common))
    if len(letters) <= 1:
        word: str | None = letters * min(string.count(letters) for string in strings)
    else:
        bounds.phase = "comparing two strings" if len(strings) == 2 else bounds.phase
        word = small_lcs(strings, bounds.parameters.plain_steps, bounds.check)
    if word is not None:
        bounds.offer_bound(len(word), "the exact LCS of all the strings")
        bounds.offer_word(word, EXACT_SEARCH)
        raise Stopped
    _wait_for_kernels(bounds)
    return letters


def _wait_for_kernels(bounds: SharedBounds) -> None:
    if not kernel_cache("solver").wait(warm, bounds.control, lambda: bounds.report(WARMING, 0.0)):
        raise Stopped
