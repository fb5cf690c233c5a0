"""The sweep: exact search one layer at a time, for a common subsequence of `threshold` letters.

Layer l holds the states that l letters can reach, less those that another dominates and those that
a guide shows cannot reach the threshold. The threshold may rise between layers. At the
end, the LCS is the depth reached if that is at least the threshold, and is below it otherwise.
"""

from typing import NamedTuple

import numpy as np

from lcsviz.solver.kernels.grid import CHUNK, Box, lay_out, scatter, settle
from lcsviz.solver.kernels.guides import GRID, Guides, Question, prune, save_box, shrink_box
from lcsviz.solver.kernels.jit import kernel, routine
from lcsviz.solver.kernels.sieve import sieve

CELLS_PER_STATE = 150  # a grid emptier than this is slower than the sieve
TOO_WIDE, TOO_MANY_CELLS, STOPPED = -1, -2, -3


class Occurrences(NamedTuple):
    """Where the letters are in the swept strings. A position counts the letters used up."""

    lengths: np.ndarray
    starts: np.ndarray
    before: np.ndarray
    """[letter, starts[string] + position]: how often the letter occurs before the position."""
    after: np.ndarray
    """[first[string, letter] + rank]: the position just past that occurrence."""
    first: np.ndarray


class Room(NamedTuple):
    """The memory that a sweep works in."""

    fronts: np.ndarray
    """[2, string, state]: the layers of even and of odd depth."""
    children: np.ndarray
    grid: np.ndarray
    """One grid, used again and again; or, for a guide, room for them all."""
    boxes: np.ndarray
    """A row for each layer and letter if a guide is being made, and otherwise empty."""
    layer_cells: int
    """The most cells that one layer of a guide may take."""
    sieve_sets: int


class Stand(NamedTuple):
    """How far a sweep has come."""

    threshold: int
    depth: int
    size: int
    """States in the layer at `depth`."""
    cells: int
    """Cells that the guide being made has taken."""


@routine
def _advance(
    strings: Occurrences, guides: Guides, room: Room, now: Stand, stop: np.ndarray
) -> tuple[int, int]:
    """Make the next layer. Returns its size or what went wrong, and the guide's cells by then."""
    front, following = room.fronts[now.depth & 1], room.fronts[~now.depth & 1]
    children, size = room.children, now.size
    lengths, starts = strings.lengths, strings.starts
    axes, letters = strings.first.shape
    vectors, odometer = np.zeros((6, axes), np.int64), np.zeros((2, axes), np.int64)
    box, last_rank = Box(vectors[0], vectors[1], vectors[2]), vectors[3]
    nearest, farthest = vectors[4], vectors[5]
    where = np.empty(min(size, CHUNK), np.int64)
    scratch = np.empty((2, min(size, CHUNK)), np.int32)
    for axis in range(axes):
        least = most = front[axis, 0]
        for state in range(size):
            least, most = min(least, front[axis, state]), max(most, front[axis, state])
        nearest[axis], farthest[axis] = least, most
    needed = now.threshold - now.depth
    recording = len(room.boxes) > 0
    made, used = 0, now.cells
    if recording and len(room.boxes) < (now.depth + 1) * letters:
        return TOO_MANY_CELLS, used
    for letter in range(letters):
        before = strings.before[letter]
        for axis in range(axes):
            latest = max(0, lengths[axis] - max(needed - 1, 0))
            at = starts[axis]
            last_rank[axis] = before[at + lengths[axis]] - 1
            box.low[axis] = before[at + nearest[axis]]
            box.high[axis] = min(np.int64(before[at + farthest[axis]]), before[at + latest] - 1)
        if recording:
            room.boxes[now.depth * letters + letter, GRID] = -1
        question = Question(letter, letters, needed, now.threshold, last_rank)
        if not shrink_box(guides, question, box):
            continue
        if recording:  # a guide is its grids, so the sieve will not do
            cells = lay_out(box, min(len(room.grid), now.cells + room.layer_cells) - used)
            if cells < 0:
                return TOO_MANY_CELLS, used
            save_box(box, used, room.boxes[now.depth * letters + letter])
        else:
            cells = lay_out(box, min(len(room.grid), CELLS_PER_STATE * (size + 8)))
        if cells >= 0:
            grid = room.grid[used : used + cells]
            used += cells if recording else 0
            scatter(front, size, before, starts, box, grid, where)
            listed = settle(grid, box, children, odometer)
        else:
            listed = size
        count = 0  # the children are pruned a chunk at a time, while they are in the cache
        for start in range(0, listed, CHUNK):
            if stop[0]:
                return STOPPED, used
            part = min(CHUNK, listed - start)
            for axis in range(axes):
                if cells >= 0:
                    for child in range(part):
                        rank = children[axis, np.uint64(start + child)]
                        children[axis, np.uint64(count + child)] = rank
                else:
                    ranks = before[starts[axis] :]
                    for child in range(part):
                        rank = ranks[front[axis, np.uint64(start + child)]]
                        children[axis, np.uint64(count + child)] = rank
            count += prune(guides, question, box, children, (count, part), scratch)
        if cells < 0:
            count = sieve(children, count, room.sieve_sets, stop)
        if made + count > following.shape[1]:
            return TOO_WIDE, used
        for axis in range(axes):
            after = strings.after[strings.first[axis, letter] :]
            for child in range(count):
                following[axis, np.uint64(made + child)] = after[children[axis, child]]
        made += count
    return made, used


@kernel
def sweep_layers(
    strings: Occurrences, guides: Guides, room: Room, start: Stand, effort: int, stop: np.ndarray
) -> tuple[int, int, int, int, int]:
    """Go on until `effort` states are expanded, or a layer is empty or does not fit.

    Returns the last layer's size or what went wrong, the states expanded, and the new stand's
    depth, size and cells.
    """
    threshold, depth, size, cells = start
    expanded = 0
    while True:
        made, used = _advance(strings, guides, room, Stand(threshold, depth, size, cells), stop)
        expanded += size
        if stop[0]:
            made = STOPPED
        if made > 0:
            depth, size, cells = depth + 1, made, used
        if made <= 0 or expanded >= effort:
            return made, expanded, depth, size, cells
