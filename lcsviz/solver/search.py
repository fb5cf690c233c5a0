"""Putting a run together: its tables, its two workers, and the thread that watches them."""

import threading
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress

import numpy as np

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver.beam import Beams
from lcsviz.solver.board import Board, Stopped
from lcsviz.solver.lower import Race
from lcsviz.solver.shelf import Shelf
from lcsviz.solver.subsets import Pairs, Scout
from lcsviz.solver.sweep import Sweep, Task
from lcsviz.solver.text import Text, encode, least_counts
from lcsviz.solver.upper import Prover

POLL_SECONDS = 0.02
TABLE_SHARE, BEAM_SHARE = 0.4, 0.2
"""Of the memory: the most for the next-occurrence table, and for a beam."""
BEAMS_ALONE = 0.25
"""With one thread, the part of the time that goes to the lower bound."""
QUICK_SECONDS = 1.0
QUICK_BEAMS = 15
CHOOSING_SECONDS = 0.05


def close_the_gap(board: Board, letters: str, threads: int) -> None:
    """Work on both bounds until the board stops the run, or memory allows nothing more."""
    text = encode(board, letters)
    if text is None:
        return
    beams = _beams(text, board)
    held = text.codes.nbytes + (beams.following.nbytes + beams.memory if beams else 0)
    scout = Scout(Pairs(text, board), beams)
    share = 1.0 if threads > 1 else 1 - BEAMS_ALONE
    prover = Prover(scout, board.memory - held, share).steps()
    race = Race(beams).rounds(0.9 if threads > 1 else BEAMS_ALONE) if beams else iter(())
    _watch(board, [race, prover] if threads > 1 else [_in_turns(board, race, prover)])


def find_quickly(board: Board, letters: str) -> None:
    """Run the first few beams of the race."""
    timer = threading.Timer(QUICK_SECONDS, board.stop.fill, [1])
    timer.start()
    try:
        text = encode(board, letters)
        if beams := _beams(text, board) if text else None:
            board.phase = "searching for a subsequence"
            _watch(board, [zip(range(QUICK_BEAMS), Race(beams).rounds(1.0), strict=False)])
    finally:
        timer.cancel()


def choose_triple(board: Board, letters: str) -> tuple[int, ...] | None:
    """The indices in the instance of three distinct strings whose LCS is short."""
    text = encode(board, letters)
    if text is None:
        return None
    fits = 2 * len(text.codes) * len(letters) <= TABLE_SHARE * board.memory
    beams = Beams(text, board, int(BEAM_SHARE * board.memory)) if fits else None
    scout = Scout(Pairs(text, board), beams)
    board.phase = "choosing 3 strings"
    _watch(board, [(scout.improve(3, CHOOSING_SECONDS) for _ in range(2))])
    best = scout.best(3)
    return tuple(text.origins[index] for index in best) if best else None


def use_every_kernel() -> None:
    board = Board(Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB"]), Control())
    text = encode(board, "ABC")
    assert text is not None
    pairs = Pairs(text, board)
    pairs.row(0)
    beams = Beams(text, board, 1 << 20)
    beams.search(text.everyone, beams.by_content([0], text.everyone) or beams.by_length(1), 2, 9)
    task = Task(text.everyone, False, 1, 9, np.inf)
    Sweep(text, board, task, 1 << 20).run(Shelf(pairs, 1 << 20).guides(task))


def _beams(text: Text, board: Board) -> Beams | None:
    """Beams over as many letters as their table has room for, the most promising first."""
    counts = least_counts(text, board)
    board.offer_bound(int(counts.sum()), "the counts of the letters")
    board.offer_word(text.letters[counts.argmax()] * int(counts.max()))
    room = int(TABLE_SHARE * board.memory) // (2 * len(text.codes))
    if room < len(text.letters):
        if room < 3:
            return None
        kept = np.sort(np.argsort(-counts, kind="stable")[: room - 1])
        text = encode(board, text.spell(kept)) or text  # takes the room of one letter
    left = board.memory - 2 * len(text.codes) * (len(text.letters) + 1)
    return Beams(text, board, int(BEAM_SHARE * left))


def _in_turns(board: Board, race: Iterator[object], prover: Iterator[None]) -> Iterator[None]:
    control, racing_seconds, over = board.control, 0.0, object()
    for _ in prover:
        while racing_seconds <= BEAMS_ALONE * control.seconds:
            started = control.seconds
            if next(race, over) is over:
                break
            racing_seconds += control.seconds - started
        yield
    for _ in race:
        yield


def _watch(board: Board, workers: list[Iterator[object]]) -> None:
    """Run each worker to its end in a thread, while this one minds the clock and reports."""

    def exhaust(worker: Iterator[object]) -> None:
        with suppress(Stopped, MemoryError):
            for _ in worker:
                board.check()

    with ThreadPoolExecutor(len(workers), "lcsviz-solver") as pool:
        running = {pool.submit(exhaust, worker) for worker in workers}
        futures = list(running)
        try:
            while running and not any(f.done() and f.exception() for f in futures):
                running = wait(running, POLL_SECONDS, FIRST_COMPLETED).not_done
                board.check()
        except Stopped:
            pass
        finally:
            board.stop[0] = 1
    for future in futures:
        future.result()
