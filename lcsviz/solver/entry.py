"""The solver's entry points."""

from contextlib import suppress

from lcsviz.model.control import WARMING, Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import SolveResult
from lcsviz.model.settings import whole_number
from lcsviz.solver import plain, warming
from lcsviz.solver.board import Board, Stopped

MAX_THREADS = 64


def solve(instance: Instance, control: Control, *, threads: int = 2) -> SolveResult:
    """Close in on the LCS from both sides until they meet, or `control` ends the run.

    At most two threads are used. The first run in a process that needs the kernels restarts the
    clock of `control` once they are loaded.

    >>> solve(Instance(["ABCDBA", "ACBDBA", "ABDCBA"]), Control(10)).subsequence
    'ABDBA'
    """
    threads = whole_number("threads", threads, high=MAX_THREADS)
    board = Board(instance, control)
    with suppress(Stopped, MemoryError):
        letters = _start(board)
        from lcsviz.solver import search

        search.close_the_gap(board, letters, threads)
    return board.result()


def quick_subsequence(instance: Instance, control: Control | None = None) -> str:
    """A long common subsequence, from a few narrow beams in about a second at most."""
    board = Board(instance, control or Control())
    with suppress(Stopped, MemoryError):
        letters = _start(board)
        from lcsviz.solver import search

        search.find_quickly(board, letters)
    return board.word


def subset_bound(instance: Instance, control: Control | None = None) -> tuple[int, tuple[int, ...]]:
    """The exact LCS length of a well-chosen triple of strings, and their indices from 0.

    If `control` or memory stops the work, the bound is weaker but valid for those strings.

    >>> subset_bound(Instance(["ABCDBA", "ACBDBA", "ABDCBA"]))
    (5, (0, 1, 2))
    """
    board = Board(instance, control or Control())
    triple = tuple(sorted(range(len(board.strings)), key=instance.lengths.__getitem__)[:3])
    if len(board.strings) > 3:
        with suppress(Stopped, MemoryError):
            triple = _choose_triple(board, instance.alphabet) or triple
    triple = tuple(sorted(triple))
    board = Board(Instance(board.strings[index] for index in triple), board.control, is_part=True)
    with suppress(Stopped, MemoryError):
        letters = _start(board)
        from lcsviz.solver import search

        search.close_the_gap(board, letters, threads=1)
    return board.upper, triple


def _choose_triple(board: Board, alphabet: str) -> tuple[int, ...] | None:
    strings = board.strings
    distinct = sorted({string: index for index, string in enumerate(strings)}.values())
    if len(distinct) <= 3:
        spare = [index for index in range(len(strings)) if index not in distinct]
        return tuple(distinct + spare)[:3]
    if triple := plain.tiny_triple(strings, alphabet):
        return triple
    _wait_for_kernels(board)
    from lcsviz.solver import search

    return search.choose_triple(board, alphabet)


def _start(board: Board) -> str:
    """Settle the run in plain Python if that is easy, and raise Stopped. Else load the kernels.

    Returns the letters that every string has.
    """
    board.check()
    strings = list(dict.fromkeys(board.strings))
    common = set(strings[0])
    for string in strings[1:]:
        board.check()
        common = {letter for letter in common if letter in string}
    letters = "".join(sorted(common))
    if len(letters) == 1:
        word: str | None = letters * min(string.count(letters) for string in strings)
    elif len(strings) == 1:
        word = strings[0]
    elif len(strings) == 2:
        board.phase = "comparing two strings"
        word = plain.two_string_lcs(strings[0], strings[1], board.check)
    else:
        word = plain.tiny_lcs(strings, letters) if letters else ""
    if word is not None:
        board.offer_bound(len(word), "the exact LCS of all the strings")
        board.offer_word(word)
        raise Stopped
    _wait_for_kernels(board)
    return letters


def _wait_for_kernels(board: Board) -> None:
    if not warming.wait_for_kernels(board.control, lambda: board.report(WARMING, 0.0)):
        raise Stopped
