"""Putting a run together: its tables, its two workers, and the thread that watches them."""

import threading
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress

import numpy as np

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.native.stop import Stopped
from lcsviz.solver.backward import BackwardTableCache
from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings, encode, least_counts
from lcsviz.solver.layered import LayeredSearch, Query
from lcsviz.solver.lower import BeamPortfolio
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.subsets import PairLengths, SubsetSelector
from lcsviz.solver.upper import SubsetProver

POLL_SECONDS = 0.02


def close_the_gap(bounds: SharedBounds, letters: str, threads: int) -> None:
    """Work on both bounds until the run is stopped, or memory allows nothing more."""
    strings = encode(bounds, letters)
    if strings is None:
        return
    beams = _beams(strings, bounds)
    held = strings.codes.nbytes + (beams.following.nbytes + beams.memory if beams else 0)
    selector = SubsetSelector(PairLengths(strings, bounds), beams)
    share = 1.0 if threads > 1 else 1 - bounds.parameters.lower_share
    prover = SubsetProver(selector, bounds.memory - held, share).steps()
    portfolio = (
        BeamPortfolio(beams).rounds(0.9 if threads > 1 else bounds.parameters.lower_share)
        if beams
        else iter(())
    )
    _watch(bounds, [portfolio, prover] if threads > 1 else [_in_turns(bounds, portfolio, prover)])


def find_quickly(bounds: SharedBounds, letters: str) -> None:
    """Run the first few beams of the portfolio."""
    timer = threading.Timer(bounds.parameters.quick_seconds, bounds.signal.set)
    timer.start()
    try:
        strings = encode(bounds, letters)
        if beams := _beams(strings, bounds) if strings else None:
            bounds.phase = "searching for a subsequence"
            _watch(
                bounds,
                [
                    zip(
                        range(bounds.parameters.quick_beams),
                        BeamPortfolio(beams).rounds(1.0),
                        strict=False,
                    )
                ],
            )
    finally:
        timer.cancel()


def use_every_kernel() -> None:
    bounds = SharedBounds(
        Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB"]), Control(), Parameters()
    )
    strings = encode(bounds, "ABC")
    assert strings is not None
    pairs = PairLengths(strings, bounds)
    pairs.row(0)
    beams = BeamSearch(strings, bounds, 1 << 20)
    beams.search(
        strings.indices, beams.by_content([0], strings.indices) or beams.by_length(1), 2, 9
    )
    query = Query(strings.indices, False, 1, 9, np.inf)
    LayeredSearch(strings, bounds, query, 1 << 20).run(
        BackwardTableCache(pairs, 1 << 20).tables(query)
    )


def _beams(strings: EncodedStrings, bounds: SharedBounds) -> BeamSearch | None:
    """Beams over as many letters as their table has room for, the most promising first."""
    counts = least_counts(strings, bounds)
    bounds.offer_bound(int(counts.sum()), "the counts of the letters")
    bounds.offer_word(strings.letters[counts.argmax()] * int(counts.max()), "repeating one letter")
    room = int(bounds.parameters.table_share * bounds.memory) // (2 * len(strings.codes))
    if room < len(strings.letters):
        if room < 3:
            return None
        kept = np.sort(np.argsort(-counts, kind="stable")[: room - 1])
        strings = encode(bounds, strings.spell(kept)) or strings  # takes the room of one letter
    left = bounds.memory - 2 * len(strings.codes) * (len(strings.letters) + 1)
    return BeamSearch(strings, bounds, int(bounds.parameters.beam_share * left))


def _in_turns(
    bounds: SharedBounds, portfolio: Iterator[object], prover: Iterator[None]
) -> Iterator[None]:
    control, beam_seconds, over = bounds.control, 0.0, object()
    for _ in prover:
        while beam_seconds <= bounds.parameters.lower_share * control.seconds:
            started = control.seconds
            if next(portfolio, over) is over:
                break
            beam_seconds += control.seconds - started
        yield
    for _ in portfolio:
        yield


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
