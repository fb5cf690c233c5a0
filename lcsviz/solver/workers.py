"""Putting a run together: its tables, its two workers, and the thread that watches them."""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice

import numpy as np

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.native.stop import Stopped
from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import LETTER_COUNTS, SharedBounds
from lcsviz.solver.depth_first import MOST_BYTES, DepthFirstProver
from lcsviz.solver.encoded import EncodedStrings, encode, least_counts
from lcsviz.solver.kernels.windows import tightness
from lcsviz.solver.layered import NO_TABLES, LayeredSearch, Query
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.schedule import Schedule
from lcsviz.solver.subsets import PairLengths, SubsetSelector, are_alike
from lcsviz.solver.upper import SubsetProver
from lcsviz.solver.windows import WindowSearch

POLL_SECONDS = 0.02


def close_the_gap(bounds: SharedBounds, letters: str, threads: int) -> None:
    """Work on both bounds until the run is stopped, or memory allows nothing more."""
    rows = sum(len(string) + 1 for string in set(bounds.strings))
    bounds.table_memory = math.ceil(2 * rows * (len(letters) + 1) / bounds.parameters.table_share)
    strings = encode(bounds, letters)
    if strings is None:
        return
    beams = _beams(strings, bounds)
    memory = bounds.memory - strings.codes.nbytes
    methods = Schedule(bounds)
    if beams:
        counting = min(MOST_BYTES, beams.memory // 4)
        memory -= beams.following.nbytes + 2 * beams.memory + counting
        methods.add_lower_bounds(beams)
        methods.add_depth_first(DepthFirstProver(strings, bounds, counting))
    share = 1.0 if threads > 1 else 1 - bounds.parameters.lower_share
    prover = SubsetProver(SubsetSelector(PairLengths(strings, bounds), beams), memory, share)
    if threads > 1:
        _watch(bounds, [methods.steps(), prover.steps()])
    else:
        methods.add(prover.steps(), lambda: share / (1 - share))
        _watch(bounds, [methods.steps()])


def find_quickly(bounds: SharedBounds, letters: str) -> None:
    """Take the first few steps towards a lower bound."""
    timer = threading.Timer(bounds.parameters.quick_seconds, bounds.signal.set)
    timer.start()
    try:
        strings = encode(bounds, letters)
        if beams := _beams(strings, bounds) if strings else None:
            bounds.phase = "searching for a subsequence"
            methods = Schedule(bounds)
            methods.add_lower_bounds(beams)
            _watch(bounds, [islice(methods.steps(), bounds.parameters.quick_steps)])
    finally:
        timer.cancel()


def kernel_uses() -> list[Callable[[], object]]:
    """Calls that between them reach every kernel.

    Two processes compile from the two ends. The layered search is about half of the work.
    """
    instance, memory = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB"]), 1 << 20
    bounds = SharedBounds(instance, Control(), Parameters())
    bounds.check = lambda: None  # a proof must not end the calls
    strings = encode(bounds, "ABC")
    assert strings is not None
    query, prover = (
        Query(strings.indices, False, 1, 9, np.inf),
        DepthFirstProver(strings, bounds, memory),
    )
    return [
        lambda: LayeredSearch(strings, bounds, query, memory).run(NO_TABLES),
        lambda: list(islice(prover.steps(), 2)),
        lambda: PairLengths(strings, bounds).row(0),
        lambda: tightness(strings.arrays, strings.codes[:0]),
        lambda: BeamSearch(strings, bounds, memory).by_content([0], strings.indices),
        lambda: list(islice(WindowSearch(strings, bounds, memory).steps(), 6)),
    ]


def _beams(strings: EncodedStrings, bounds: SharedBounds) -> BeamSearch | None:
    """Beams over as many letters as their table has room for, the most promising first."""
    counts = least_counts(strings, bounds)
    bounds.offer_bound(int(counts.sum()), LETTER_COUNTS)
    bounds.offer_repeated(strings.letters[counts.argmax()])
    bounds.alike = bounds.related = are_alike(strings, bounds)
    room = int(bounds.parameters.table_share * bounds.memory) // (2 * len(strings.codes))
    if room < len(strings.letters):
        if room < 3:
            return None
        kept = np.sort(np.argsort(-counts, kind="stable")[: room - 1])
        strings = encode(bounds, strings.spell(kept)) or strings  # takes the room of one letter
    left = bounds.memory - 2 * len(strings.codes) * (len(strings.letters) + 1)
    return BeamSearch(strings, bounds, int(bounds.parameters.beam_share * left))


def _watch(bounds: SharedBounds, workers: list[Iterator[object]]) -> None:
    """Run each worker to its end in a thread, while this one minds the clock and reports."""

    def exhaust(worker: Iterator[object]) -> None:
        with suppress(Stopped, MemoryError):
            for _ in worker:
                bounds.check()

    with ThreadPoolExecutor(len(workers), "lcsviz-solver") as pool:
        running = {pool.submit(exhaust, worker) for worker in workers}
        futures = list(running)
        try:
            while running and not any(f.done() and f.exception() for f in futures):
                running = wait(running, POLL_SECONDS, FIRST_COMPLETED).not_done
                bounds.check()
        except Stopped:
            pass
        finally:
            bounds.signal.set()
    for future in futures:
        future.result()
