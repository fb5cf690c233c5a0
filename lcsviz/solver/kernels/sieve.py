"""Dominance with bit sets, for any number of strings.

Points are sorted by their first coordinate and then by their sum, so that a point's dominators come
before it, and mostly not long before. Each block of points is tested against the blocks before it,
latest first, and then against itself. Leaving a dominated point in costs time and never a bound, so
the look back ends when it no longer pays.
"""

import numpy as np

from lcsviz.solver.kernels.jit import routine
from lcsviz.solver.kernels.lanes import WORDS, share_a_bit

BLOCK = 64 * WORDS
MOST_BLOCKS = 128
FEW = 24  # so few points are compared pair by pair
PATIENCE = 6  # blocks in a row that may strike out nothing


@routine
def _sorted_rows(points: np.ndarray, count: int, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The points as rows, less `low`, by a bucket sort on first coordinate and sum."""
    axes = len(points)
    keys = np.zeros(count, np.int64)
    sums = 1
    for axis in range(1, axes):
        sums += high[axis] - low[axis]
        for point in range(count):
            keys[point] += points[axis, point] - low[axis]
    largest, shift = (high[0] - low[0] + 1) * sums, 0
    while largest >> shift > 4 * count:
        shift += 1
    starts = np.zeros((largest >> shift) + 2, np.int32)
    for point in range(count):
        keys[point] = ((points[0, point] - low[0]) * sums + keys[point]) >> shift
        starts[np.uint64(keys[point] + 1)] += 1
    for bucket in range(1, len(starts)):
        starts[bucket] += starts[bucket - 1]
    rows = np.empty((count, axes), np.uint16)
    for point in range(count):
        key = np.uint64(keys[point])
        for axis in range(axes):
            rows[np.uint64(starts[key]), axis] = points[axis, point] - low[axis]
        starts[key] += 1
    return rows


@routine
def _sieve_few(points: np.ndarray, count: int) -> int:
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
def sieve(points: np.ndarray, count: int, most_sets: int, stop: np.ndarray) -> int:
    """Drop most dominated and repeated columns of `points`, in place. Returns how many are left."""
    if count <= FEW:
        return _sieve_few(points, count)
    axes = len(points)
    low, high = np.zeros(axes, np.int64), np.zeros(axes, np.int64)
    block_sets = 0
    for axis in range(axes):
        least = most = points[axis, 0]
        for point in range(count):
            least, most = min(least, points[axis, point]), max(most, points[axis, point])
        low[axis], high[axis] = least, most
        block_sets += high[axis] - low[axis] + 1
    blocks = min(most_sets // block_sets, MOST_BLOCKS, (count - 1) // BLOCK + 1)
    if blocks == 0:
        return count
    rows = _sorted_rows(points, count, low, high)
    # sets[offsets[block, axis] + value] has a bit for each member with that value or less.
    everyone, earlier = blocks * block_sets, blocks * block_sets + 1
    words = np.empty((earlier + 9) * WORDS, np.int64)
    aligned = -np.int64(words.ctypes.data) % 64 // 8
    sets = words[aligned : aligned + (earlier + 1) * WORDS].reshape(earlier + 1, WORDS)
    offsets = np.empty((blocks, axes), np.int64)
    at = 0
    for block in range(blocks):
        for axis in range(axes):
            offsets[block, axis] = at
            at += high[axis] - low[axis] + 1
    alive = np.zeros(BLOCK, np.int64)
    kept = 0
    for number in range((count - 1) // BLOCK + 1):
        if stop[0]:
            return count  # the caller throws the layer away
        size = min(BLOCK, count - number * BLOCK)
        for member in range(size):
            alive[member] = number * BLOCK + member
        for word in range(WORDS):
            sets[everyone, word], sets[earlier, word] = -1, 0
        idle = 0
        for back in range(1, min(number, blocks) + 1):
            others, left = offsets[(number - back) % blocks], 0
            for member in range(size):
                alive[np.uint64(left)] = row = alive[member]
                left += not share_a_bit(sets, everyone, others, rows, row)
            idle, size = idle + 1 if left == size else 0, left
            if idle == PATIENCE:
                break
        own = offsets[number % blocks]
        for axis in range(axes):
            first, last = np.uint64(own[axis]), np.uint64(own[axis] + high[axis] - low[axis])
            for row in range(first, last + np.uint64(1)):
                for word in range(WORDS):
                    sets[row, word] = 0
            for member in range(size):
                value = rows[np.uint64(alive[member]), axis]
                sets[first + value, member >> 6] |= 1 << (member & 63)
            for row in range(first, last):
                for word in range(WORDS):
                    sets[row + np.uint64(1), word] |= sets[row, word]
        for member in range(size):
            for axis in range(axes):
                points[axis, np.uint64(kept)] = rows[np.uint64(alive[member]), axis] + low[axis]
            kept += not share_a_bit(sets, earlier, own, rows, alive[member])
            sets[earlier, member >> 6] |= 1 << (member & 63)
    return kept
