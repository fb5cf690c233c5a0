"""Preprocessing: build an instance's tables, within the run's limits."""

from typing import NamedTuple

import numpy as np

from lcsviz.engine import root
from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.kernels.index import Index, rehash
from lcsviz.engine.kernels.layout import SPAN, letter_cells, pair_words, round_up, safe_cells
from lcsviz.engine.kernels.tables import (
    Pair,
    Tables,
    Workspace,
    fill_letter_rows,
    fill_pair_columns,
    fill_safe_positions,
)
from lcsviz.engine.run import EngineRun
from lcsviz.model.instance import Instance
from lcsviz.native.encoding import ABSENT, LANES, LETTER_GROUP
from lcsviz.native.stop import Stopped

SLICE = 2**21
"""Roughly how many simple steps a kernel takes between two checks: a few milliseconds."""


class Prepared(NamedTuple):
    instance: Instance
    tables: Tables
    workspaces: list[Workspace]
    """One for each thread."""
    alphabet_codes: np.ndarray
    """For each of the tables' letter codes, its index in the instance's alphabet."""
    chosen_pairs: list[root.Pair]
    """The set P."""
    label_pairs: list[root.Pair]
    """The pair of L1, and the pair that L2 adds if there is a second."""

    @property
    def expansion_steps(self) -> int:
        """A rough cost of one expansion, to size slices by."""
        letters = self.tables.letters + 1
        return letters * (self.tables.stride + letters)


def prepare(instance: Instance, run: EngineRun, budget: Budget) -> Prepared:
    text = root.encode(instance, run)
    run.bound_root(text.ub1)
    chosen = root.choose_pairs(text, run)
    pairs = list(dict.fromkeys(chosen + root.neighbours(text)))
    everywhere = text.counts.all(axis=1)
    alphabet_codes = np.argsort(~everywhere, kind="stable").astype(np.int32)
    try:
        tables = _allocate(instance.lengths, int(everywhere.sum()), pairs, budget)
        workspaces = [
            _workspace(tables, instance.alphabet_size, budget) for _ in range(run.threads)
        ]
    except (Stopped, MemoryError):
        root.bound_without_tables(text, pairs, run)
        raise
    code_of = np.argsort(alphabet_codes).astype(np.uint16)
    for start, codes in zip(tables.text_starts.tolist(), text.codes, strict=False):
        run.check()
        tables.text[start : start + len(codes)] = code_of[codes]

    lcs = _fill_pairs(tables, workspaces, run)
    _fill_letters(tables, run)
    tables.pairs = tables.pairs[np.argsort(lcs, kind="stable")]
    _fill_safe_positions(tables, max(instance.lengths), run)
    tightest = np.argsort(lcs[: len(chosen)], kind="stable")[:2]
    label_pairs = [chosen[i] for i in tightest]
    return Prepared(instance, tables, workspaces, alphabet_codes, chosen, label_pairs)


def _allocate(
    lengths: tuple[int, ...], letters: int, pairs: list[root.Pair], budget: Budget
) -> Tables:
    strings, width = len(lengths), round_up(letters, LETTER_GROUP)
    stride = round_up(strings, LANES)
    offsets = np.cumsum([0, *(pair_words(lengths[i], lengths[j]) for i, j in pairs)]).tolist()
    cells = letter_cells(lengths, letters)
    budget.take(8 * offsets[-1] + 4 * (cells + safe_cells(lengths, len(pairs))) + 2 * sum(lengths))

    text_starts = np.cumsum([0, *lengths], dtype=np.int64)
    row_starts = np.zeros(stride, np.int64)
    row_starts[:strings] = (text_starts[:-1] + np.arange(1, strings + 1)) * width
    letter_mask = np.zeros(letters + LANES, np.uint16)
    letter_mask[:letters] = ABSENT
    places = [(offsets[index], lengths[i] + 1, i, j) for index, (i, j) in enumerate(pairs)]
    return Tables(
        strings=strings,
        stride=stride,
        letters=letters,
        width=width,
        text=np.empty(sum(lengths), np.uint16),
        text_starts=text_starts,
        row_starts=row_starts,
        after=np.zeros(cells, np.uint16),
        left=np.zeros(cells, np.uint16),
        letter_mask=letter_mask,
        pair_count=len(pairs),
        pairs=np.array(places, Pair.dtype),
        words=np.empty(offsets[-1], np.int64),
    )


def _workspace(tables: Tables, alphabet_size: int, budget: Budget) -> Workspace:
    # The slack of LANES also keeps two threads' small arrays out of one cache line.
    return Workspace(
        matches=np.zeros(alphabet_size + LANES, np.int64),
        rows=np.zeros(tables.stride + LANES, np.int64),
        successors=budget.zeros((tables.width + 2, tables.stride), np.uint16),
        feasible=np.zeros(tables.width + 2 * LANES, np.uint16),
        chosen=np.zeros(tables.width + 2 * LANES, np.uint16),
    )


def _fill_pairs(tables: Tables, workspaces: list[Workspace], run: EngineRun) -> np.ndarray:
    """Fill the pair tables, and return each pair's LCS length."""
    lengths, places = np.diff(tables.text_starts).tolist(), tables.pairs.tolist()
    lcs = np.zeros(len(places), np.int64)

    def fill(thread: int, first: int, last: int) -> None:
        for index in range(first, last):
            offset, height, _, second = places[index]
            step = SLICE // height
            for end in range(lengths[second] // SPAN + 1, 0, -step):
                run.check()
                fill_pair_columns(tables, workspaces[thread], index, max(end - step, 0), end)
            lcs[index] = length = PackedMatrix(tables.words, offset, height)[0, 0]
            run.bound_root(length)

    run.share(fill, len(places), 1)
    return lcs


def _fill_letters(tables: Tables, run: EngineRun) -> None:
    lengths, step = np.diff(tables.text_starts).tolist(), SLICE // (tables.width + 1)

    def fill(thread: int, first: int, last: int) -> None:
        for string in range(first, last):
            for end in range(lengths[string] + 1, 0, -step):
                run.check()
                fill_letter_rows(tables, string, max(end - step, 0), end)

    run.share(fill, len(lengths), 1)


def _fill_safe_positions(tables: Tables, longest: int, run: EngineRun) -> None:
    tables.root_bound = run.counts.root_bound
    tables.firsts = np.pad(tables.pairs["first"], (0, LANES))
    tables.seconds = np.pad(tables.pairs["second"], (0, LANES))
    shape = (tables.root_bound + 1, tables.pair_count + LANES)
    tables.safe_firsts, tables.safe_seconds = np.empty(shape, np.uint16), np.empty(shape, np.uint16)
    tables.safe_firsts[:, -LANES:] = tables.safe_seconds[:, -LANES:] = ABSENT
    step = 1 + SLICE // (8 * longest + 8)
    run.share(lambda _, i, j: fill_safe_positions(tables, i, j), tables.pair_count, step)


class PackedMatrix:
    """A pair's table, read from Python as the textbook's scoring matrix is: `matrix[p, q]`."""

    def __init__(self, words: np.ndarray, offset: int, height: int) -> None:
        self.words, self.offset, self.height = words.view(np.uint64), offset, height

    def __getitem__(self, positions: tuple[int, int]) -> int:
        column, skipped = divmod(positions[1], SPAN)
        word = self.words.item(self.offset + column * self.height + positions[0])
        return (word & 0xFFFF) + (word >> 16 & (1 << SPAN - skipped) - 1).bit_count()


def new_index(size: int, budget: Budget) -> Index:
    """An empty hash table with room for at least `size` entries."""
    if size > MAX_ITEMS:
        raise Stopped("memory_limit")
    bits = (2 * size + 1).bit_length()
    return Index(entries=budget.zeros(1 << bits, np.int64), mask=(1 << bits) - 1, shift=32 - bits)


def index_room(index: Index) -> int:
    return index.mask // 2


def grown_index(index: Index, size: int, budget: Budget) -> Index:
    """`index` if it has room for `size` entries; otherwise a larger copy."""
    if size <= index_room(index):
        return index
    larger = new_index(size, budget)
    budget.run.in_slices(lambda i, j: rehash(index, larger, i, j), len(index.entries), SLICE)
    budget.release(index.entries)
    return larger
