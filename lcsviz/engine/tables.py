"""Preprocessing: build an instance's tables, within the run's limits."""

from typing import NamedTuple

import numpy as np

from lcsviz.engine import root
from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.kernels.index import Index, rehash
from lcsviz.engine.kernels.layout import (
    LEFT_STEP,
    SLOT_BYTES,
    SPAN,
    TILE_ROWS,
    cache_slots,
    fixed_bytes,
    letter_cells,
    letter_rows,
    round_up,
    tile_count,
)
from lcsviz.engine.kernels.tables import Tables, Workspace, fill_letter_rows, fill_safe_positions
from lcsviz.engine.kernels.tiles import Edges, Pair, Tiles, fill_edges, read_length
from lcsviz.engine.run import EngineRun
from lcsviz.model.instance import Instance
from lcsviz.native.encoding import ABSENT, LANES, LETTER_GROUP
from lcsviz.native.stop import Stopped

SLICE = 2**21
"""Roughly how many simple steps a kernel takes between two checks: a few milliseconds."""
CACHE_SHARE = 0.25
"""The caches of tiles take at most this much of the memory that the other tables leave."""


class PairTable:
    """A pair's table, read from Python as the textbook's scoring matrix is: `table[p, q]`."""

    def __init__(self, tiles: Tiles, place: tuple[int, ...]) -> None:
        self.tiles, self.pair = tiles, Pair(**dict(zip(Pair.dtype.names or (), place, strict=True)))

    def __getitem__(self, positions: tuple[int, int]) -> int:
        return read_length(self.tiles, self.pair, *map(int, positions))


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

    def matrices(self) -> dict[root.Pair, PairTable]:
        """Every pair's table. They share a cache, so only one thread may read them."""
        tiles = self.workspaces[0].tiles
        return {place[2:]: PairTable(tiles, place) for place in self.tables.pairs.tolist()}


def prepare(instance: Instance, run: EngineRun, budget: Budget) -> Prepared:
    text = root.encode(instance, run)
    run.bound_root(text.ub1)
    chosen = root.choose_pairs(text, run)
    pairs = list(dict.fromkeys(chosen + root.neighbours(text)))
    everywhere = text.counts.all(axis=1)
    alphabet_codes = np.argsort(~everywhere, kind="stable").astype(np.int32)
    try:
        tables, workspaces = _allocate(instance, int(everywhere.sum()), pairs, budget)
    except (Stopped, MemoryError):
        root.bound_without_tables(text, pairs, run)
        raise
    code_of = np.argsort(alphabet_codes).astype(np.uint16)
    tiles = [workspace.tiles for workspace in workspaces]
    for start, codes in zip(tiles[0].text_starts.tolist(), text.codes, strict=False):
        run.check()
        tiles[0].text[start : start + len(codes)] = code_of[codes]

    lcs = _fill_edges(tables, tiles, run)
    _fill_letters(tables, tiles[0], run)
    tables.pairs = tables.pairs[np.argsort(lcs, kind="stable")]
    _fill_safe_positions(tables, tiles, run)
    _fill_safe_margins(tables, run)
    tightest = np.argsort(lcs[: len(chosen)], kind="stable")[:2]
    label_pairs = [chosen[i] for i in tightest]
    return Prepared(instance, tables, workspaces, alphabet_codes, chosen, label_pairs)


def _allocate(
    instance: Instance, letters: int, pairs: list[root.Pair], budget: Budget
) -> tuple[Tables, list[Workspace]]:
    lengths, threads = instance.lengths, budget.run.threads
    strings, width = len(lengths), round_up(letters, LETTER_GROUP)
    stride, (after_cells, left_cells) = round_up(strings, LANES), letter_cells(lengths, letters)
    offsets = np.cumsum([0, *(tile_count(lengths[i], lengths[j]) for i, j in pairs)]).tolist()
    size = fixed_bytes(lengths, letters, len(pairs), offsets[-1])
    slots = cache_slots(offsets[-1], len(pairs))
    budget.table_bytes = size + threads * slots * SLOT_BYTES
    budget.take(size)
    slots = max(1, min(slots, int(CACHE_SHARE * budget.left) // SLOT_BYTES // threads))

    row_starts = np.zeros(stride, np.int64)
    row_starts[:strings] = np.cumsum([LEFT_STEP, *map(letter_rows, lengths[:-1])]) * width
    letter_mask = np.zeros(letters + LANES, np.uint16)
    letter_mask[:letters] = ABSENT
    unit = np.zeros(2 * instance.alphabet_size + LANES, np.uint16)
    unit[instance.alphabet_size] = 1
    places = [(offsets[k], lengths[i] // TILE_ROWS + 1, i, j) for k, (i, j) in enumerate(pairs)]
    tables = Tables(
        strings=strings,
        stride=stride,
        letters=letters,
        width=width,
        lengths=np.array(lengths, np.int64),
        row_starts=row_starts,
        after=np.zeros(after_cells, np.uint16),
        left=np.zeros(left_cells, np.uint16),
        left_step=1 if left_cells == after_cells else LEFT_STEP,
        unit=unit,
        letter_mask=letter_mask,
        pair_count=len(pairs),
        pairs=np.array(places, Pair.dtype),
    )
    text_starts = np.cumsum([0, *(length + TILE_ROWS for length in lengths)], dtype=np.int64)
    text = np.full(text_starts[-1], instance.alphabet_size, np.uint16)
    edges = np.zeros(offsets[-1], Edges.dtype)

    def workspace() -> Workspace:
        # The slack of LANES also keeps two threads' small arrays out of one cache line.
        tiles = Tiles(
            text=text,
            text_starts=text_starts,
            padding=instance.alphabet_size,
            edges=edges,
            matches=np.zeros(instance.alphabet_size + LANES, np.int64),
            slots=slots,
            holds_all=slots == len(edges),
            held=budget.zeros(slots, np.int64),
            words=budget.zeros(slots * TILE_ROWS, np.int64),
        )
        return Workspace(
            tiles=tiles,
            rows=np.zeros(stride + LANES, np.int64),
            successors=budget.zeros((width + 2, stride), np.uint16),
            feasible=np.zeros(width + 2 * LANES, np.uint16),
            chosen=np.zeros(width + 2 * LANES, np.uint16),
        )

    return tables, [workspace() for _ in range(threads)]


def _fill_edges(tables: Tables, tiles: list[Tiles], run: EngineRun) -> np.ndarray:
    """Find the edges of all tiles, and return each pair's LCS length."""
    lengths, places = tables.lengths.tolist(), tables.pairs.tolist()
    lcs = np.zeros(len(places), np.int64)

    def fill(thread: int, index: int, _: int) -> None:
        table = PairTable(tiles[thread], places[index])
        step = 1 + SLICE // (table.pair.height * TILE_ROWS)
        for end in range(lengths[table.pair.second] // SPAN + 1, 0, -step):
            run.check()
            fill_edges(table.tiles, table.pair, max(end - step, 0), end)
        lcs[index] = length = table[0, 0]
        run.bound_root(length)

    run.share(fill, len(places), 1)
    return lcs


def _fill_letters(tables: Tables, tiles: Tiles, run: EngineRun) -> None:
    lengths, step = tables.lengths.tolist(), SLICE // (tables.width + 1)

    def fill(thread: int, first: int, last: int) -> None:
        for string in range(first, last):
            for end in range(lengths[string] + 1, 0, -step):
                run.check()
                fill_letter_rows(tables, tiles, string, max(end - step, 0), end)

    run.share(fill, len(lengths), 1)


def _fill_safe_positions(tables: Tables, tiles: list[Tiles], run: EngineRun) -> None:
    tables.root_bound = run.counts.root_bound
    tables.firsts = np.pad(tables.pairs["first"], (0, LANES))
    tables.seconds = np.pad(tables.pairs["second"], (0, LANES))
    shape = (tables.root_bound + 1, tables.pair_count + LANES)
    tables.safe_firsts, tables.safe_seconds = np.empty(shape, np.uint16), np.empty(shape, np.uint16)
    tables.safe_firsts[:, -LANES:] = tables.safe_seconds[:, -LANES:] = ABSENT
    step = 1 + SLICE // (8 * int(tables.lengths.max()) + 8)
    run.share(lambda t, i, j: fill_safe_positions(tables, tiles[t], i, j), tables.pair_count, step)


def _fill_safe_margins(tables: Tables, run: EngineRun) -> None:
    """Go back from the ends of all strings at one pace, and note where UB1 meets each bound."""
    step, width = tables.left_step, tables.width
    last_rows = -(-tables.lengths // step)
    fewest = np.full((last_rows.max() + 1, width), ABSENT, np.uint16)
    for start, last in zip((tables.row_starts // step).tolist(), last_rows.tolist(), strict=False):
        run.check()
        rows = tables.left[start : start + (last + 1) * width].reshape(last + 1, width)
        np.minimum(fewest[: last + 1], rows[::-1], out=fewest[: last + 1])
        np.minimum(fewest[last + 1 :], rows[0], out=fewest[last + 1 :])
    margins = fewest.sum(axis=1).searchsorted(range(tables.root_bound + 1))
    tables.safe_margins = (step * margins).astype(np.uint16)
    tables.ends = np.pad(step * last_rows, (0, LANES)).astype(np.uint16)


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
