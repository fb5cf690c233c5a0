"""Dominance with bit sets, for any number of strings.

Points are sorted by their first coordinate and then by their sum, so that a point's dominators come
before it, and mostly not long before. Each block of points is tested against the blocks before it,
latest first, and then against itself. Leaving a dominated point in costs time and never a bound, so
the look back ends when it no longer pays.
"""

import numpy as np

from lcsviz.native.arrays import empty, zeros
from lcsviz.native.jit import routine
from lcsviz.solver.kernels.instructions import WORDS, share_a_bit

BLOCK = 64 * WORDS
MOST_BLOCKS = 128
FEW = 24  # so few points are compared pair by pair
PATIENCE = 6  # blocks in a row that may strike out nothing
ALL, EARLIER = range(2)  # two fixed sets: a block's members, and those before the one in hand


@routine
def extent(points: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest of each row, over the first `count` columns."""
    ends = empty((2, len(points)), np.int64)
    for axis in range(len(points)):
        least = most = points[axis, 0]
        for point in range(count):
            least, most = min(least, points[axis, point]), max(most, points[axis, point])
        ends[0, axis], ends[1, axis] = least, most
    return ends[0], ends[1]


@routine
def _sorted_rows(points: np.ndarray, count: int, low: np.ndarray, spans: np.ndarray) -> np.ndarray:
    """The points as rows, less `low`, by a bucket sort on first coordinate and sum."""
    axes = len(points)
    keys = zeros(count, np.int64)
    sums = 1
    for axis in range(1, axes):
        sums += spans[axis] - 1
        for point in range(count):
            keys[point] += points[axis, point] - low[axis]
    largest, shift = spans[0] * sums, 0
    while largest >> shift > 4 * count:
        shift += 1
    starts = zeros((largest >> shift) + 2, np.int32)
    for point in range(count):
        keys[point] = ((points[0, point] - low[0]) * sums + keys[point]) >> shift
        starts[np.uint64(keys[point] + 1)] += 1
    for bucket in range(1, len(starts)):
        starts[bucket] += starts[bucket - 1]
    rows = empty((count, axes), np.uint16)
    for point in range(count):
        key = np.uint64(keys[point])
        for axis in range(axes):
            rows[np.uint64(starts[key]), axis] = points[axis, point] - low[axis]
        starts[key] += 1
    return rows


@routine
def _filter_few(points: np.ndarray, count: int) -> int:
    point = 0
    while point < count:
        dominated = False
        for other in range(count):
            dominated = other != point
            for axis in range(len(points)):
                if points[axis, other] > points[axis, point]:
                    dominated = False
                    break
            if dominated:
                break
        if dominated:
            count -= 1
            for axis in range(len(points)):
                points[axis, point] = points[axis, count]
        else:
            point += 1
    return count


@routine
def _drop_covered(
    sets: np.ndarray, offsets: np.ndarray, rows: np.ndarray, alive: np.ndarray, size: int
) -> int:
    """Close up the first `size` of `alive` that no member of one block dominates."""
    left = 0
    for member in range(size):
        alive[np.uint64(left)] = row = alive[member]
        left += not share_a_bit(sets, ALL, offsets, rows, row)
    return left


@routine
def _index_block(
    sets: np.ndarray, offsets: np.ndarray, spans: np.ndarray, rows: np.ndarray, members: np.ndarray
) -> None:
    """Give `sets[offsets[axis] + value]` a bit for each member with that value or less.

    The members at or before a point on every axis are then the intersection of its sets.
    """
    for axis in range(len(offsets)):
        first, end = np.uint64(offsets[axis]), np.uint64(offsets[axis] + spans[axis])
        for row in range(first, end):
            for word in range(WORDS):
                sets[row, word] = 0
        for member in range(len(members)):
            value = rows[np.uint64(members[member]), axis]
            sets[first + value, member >> 6] |= 1 << (member & 63)
        for row in range(first, end - np.uint64(1)):
            for word in range(WORDS):
                sets[row + np.uint64(1), word] |= sets[row, word]


@routine
def _new_sets(blocks: int, spans: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Bit sets that start on a cache line, and for each block and axis the first of its own."""
    offsets = empty((blocks, len(spans)), np.int64)
    count = EARLIER + 1
    for block in range(blocks):
        for axis in range(len(spans)):
            offsets[block, axis] = count
            count += spans[axis]
    words = empty(count * WORDS + 8, np.int64)
    aligned = -np.int64(words.ctypes.data) % 64 // 8
    return words[aligned : aligned + count * WORDS].reshape(count, WORDS), offsets


@routine
def dominance_filter(points: np.ndarray, count: int, most_sets: int, stop: np.ndarray) -> int:
    """Drop most dominated and repeated columns of `points`, in place. Returns how many are left.

    A point goes only for one that sorts before it, so of equal points one always stays.
    """
    if count <= FEW:
        return _filter_few(points, count)
    low, spans = extent(points, count)
    block_sets = 0
    for axis in range(len(points)):
        spans[axis] -= low[axis] - 1
        block_sets += spans[axis]
    blocks = min(most_sets // block_sets, MOST_BLOCKS, (count - 1) // BLOCK + 1)
    if blocks == 0:
        return count
    rows = _sorted_rows(points, count, low, spans)
    sets, offsets = _new_sets(blocks, spans)  # a ring that holds the last `blocks` blocks
    alive = zeros(BLOCK, np.int64)
    kept = 0
    for number in range((count - 1) // BLOCK + 1):
        if stop[0]:
            return count  # the caller throws the layer away
        size = min(BLOCK, count - number * BLOCK)
        for member in range(size):
            alive[member] = number * BLOCK + member
        for word in range(WORDS):
            sets[ALL, word], sets[EARLIER, word] = -1, 0
        idle = 0
        for back in range(1, min(number, blocks) + 1):
            left = _drop_covered(sets, offsets[(number - back) % blocks], rows, alive, size)
            idle, size = idle + 1 if left == size else 0, left
            if idle == PATIENCE:
                break
        own = offsets[number % blocks]
        _index_block(sets, own, spans, rows, alive[:size])
        for member in range(size):
            for axis in range(len(points)):
                points[axis, np.uint64(kept)] = rows[np.uint64(alive[member]), axis] + low[axis]
            kept += not share_a_bit(sets, EARLIER, own, rows, alive[member])
            sets[EARLIER, member >> 6] |= 1 << (member & 63)
    return kept
