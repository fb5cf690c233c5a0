"""A priority queue of nodes, largest key first, that stays in the processor's cache.

A heap of 50,000 nodes misses the cache at every level, and so does finding a node in it to move or
remove it. Here nothing is ever moved: a node is pushed again, and its user skips outdated entries.
Only the best quarter or so of the entries, those from `floor` up, are in order at all:

- `run` holds those that were there when the floor was set, sorted, so its user can fetch ahead;
- `heap` holds those pushed since, and is small;
- `rest` holds all below the floor, in no order. Most are merged away before they are reached.
"""

from typing import Annotated

import numpy as np

from lcsviz.native.jit import inline, rare
from lcsviz.native.structs import Int32s, Struct

LOWEST = -(2**63)
DIGITS = 256


class Entry(Struct):
    key: int
    node: int


Entries = Annotated[np.ndarray, Entry]


class Queue(Struct):
    """Each array has room for all `size` entries."""

    run: Entries
    run_size: int
    heap: Entries
    heap_size: int
    rest: Entries
    rest_size: int
    size: int
    floor: int
    few: int
    """So many entries are left to the heap alone."""
    starts: Int32s
    """One for each of the DIGITS, while sorting."""


@inline
def put_entry(entry: Entry, key: int, node: int) -> None:
    entry.key, entry.node = key, node


@inline
def copy_entry(source: Entry, target: Entry) -> None:
    put_entry(target, source.key, source.node)


@inline
def push(queue: Queue, key: int, node: int) -> None:
    if queue.heap_size > queue.few + queue.size // 4:
        unsort(queue)
    queue.size += 1
    if key < queue.floor:
        put_entry(queue.rest[queue.rest_size], key, node)
        queue.rest_size += 1
    else:
        queue.heap_size += 1
        _sift_up(queue, queue.heap_size - 1, key, node)


@inline
def _sift_up(queue: Queue, place: int, key: int, node: int) -> None:
    heap = queue.heap
    while place > 0 and heap[(place - 1) >> 1].key < key:
        copy_entry(heap[(place - 1) >> 1], heap[place])
        place = (place - 1) >> 1
    put_entry(heap[place], key, node)


@inline
def pop(queue: Queue) -> Entry:
    """Take the best entry out of a queue that has one. It can be read until the next push."""
    if queue.run_size + queue.heap_size == 0:
        _refill(queue)
    queue.size -= 1
    heap, size = queue.heap, queue.heap_size - 1
    if size < 0 or (queue.run_size and queue.run[queue.run_size - 1].key > heap[0].key):
        queue.run_size -= 1
        return queue.run[queue.run_size]
    # Sink the hole to a leaf, with no branch on the keys, and fill it with the last entry.
    key, node, place = heap[0].key, heap[0].node, 0
    while 2 * place + 2 <= size:
        child = 2 * place + 1
        child += heap[child + 1].key > heap[child].key
        copy_entry(heap[child], heap[place])
        place = child
    if place < size:
        _sift_up(queue, place, heap[size].key, heap[size].node)
    queue.heap_size = size
    put_entry(heap[size], key, node)
    return heap[size]


@rare
def unsort(queue: Queue) -> None:
    """Move every entry to `rest`. The next pop sets a new floor."""
    for index in range(queue.run_size):
        copy_entry(queue.run[index], queue.rest[queue.rest_size + index])
    for index in range(queue.heap_size):
        copy_entry(queue.heap[index], queue.rest[queue.size - 1 - index])
    queue.rest_size, queue.run_size, queue.heap_size = queue.size, 0, 0
    queue.floor = ~LOWEST


@rare
def _refill(queue: Queue) -> None:
    """Set the floor at the best of three entries, which leaves about a quarter above it."""
    rest, size = queue.rest, queue.rest_size
    if size <= queue.few:
        for index in range(size):
            _sift_up(queue, index, rest[index].key, rest[index].node)
        queue.floor, queue.heap_size, queue.rest_size = LOWEST, size, 0
        return
    floor = max(rest[size // 4].key, rest[size // 2].key, rest[3 * size // 4].key)
    above = varying = 0
    for index in range(size):
        key, node = rest[index].key, rest[index].node
        put_entry(queue.run[above], key, node)  # written to both, and kept in one
        put_entry(rest[index - above], key, node)
        above += key >= floor
        varying |= (key ^ floor) * (key >= floor)
    queue.floor, queue.run_size, queue.rest_size = floor, above, size - above
    _sort_run(queue, varying)


@inline
def _sort_run(queue: Queue, varying: int) -> None:
    """A radix sort over the bytes in which keys vary, to and from the heap's array: it is empty."""
    source, target, starts, passes = queue.run, queue.heap, queue.starts, 0
    for shift in range(0, 64, 8):
        if not varying >> shift & 0xFF:
            continue
        for digit in range(DIGITS):
            starts[digit] = 0
        for index in range(queue.run_size):
            starts[_digit(source[index].key, shift)] += 1
        start = 0
        for digit in range(DIGITS):
            starts[digit], start = start, start + starts[digit]
        for index in range(queue.run_size):
            digit = _digit(source[index].key, shift)
            copy_entry(source[index], target[starts[digit]])
            starts[digit] += 1
        source, target, passes = target, source, passes + 1
    for index in range(queue.run_size * (passes % 2)):
        copy_entry(source[index], target[index])


@inline
def _digit(key: int, shift: int) -> int:
    """With the sign bit flipped, keys sort as unsigned numbers do."""
    return (key ^ LOWEST) >> shift & 0xFF
