"""A 4-ary max-heap of nodes that can change or remove any of them.

Four children share a cache line, and make the heap half as deep as a binary one. Keys are distinct.
"""

from lcsviz.native.jit import inline, routine
from lcsviz.native.structs import Int32s, Int64s, Struct

OUTSIDE = -1


class Heap(Struct):
    keys: Int64s
    nodes: Int32s
    places: Int32s
    """For each node, where it is in the heap, or OUTSIDE."""
    size: int


@inline
def _put(heap: Heap, place: int, key: int, node: int) -> None:
    heap.keys[place] = key
    heap.nodes[place] = node
    heap.places[node] = place


@routine
def _settle(heap: Heap, place: int, key: int, node: int) -> None:
    """Move the hole at `place` up or down to where `key` belongs, and fill it."""
    keys, size, start = heap.keys, heap.size, place
    while place > 0 and keys[(place - 1) >> 2] < key:
        parent = (place - 1) >> 2
        _put(heap, place, keys[parent], heap.nodes[parent])
        place = parent
    sinking = place == start
    while sinking and 4 * place + 1 < size:
        child = 4 * place + 1
        if child + 3 < size:  # no branches: which child is largest cannot be predicted
            left = child + (keys[child + 1] > keys[child])
            right = child + 2 + (keys[child + 3] > keys[child + 2])
            child = left + (right - left) * (keys[right] > keys[left])
        else:
            second, third = min(child + 1, size - 1), size - 1
            child = second if keys[second] > keys[child] else child
            child = third if keys[third] > keys[child] else child
        if keys[child] < key:
            break
        _put(heap, place, keys[child], heap.nodes[child])
        place = child
    _put(heap, place, key, node)


@inline
def set_key(heap: Heap, node: int, key: int) -> None:
    """Add `node`, or move it if it is there."""
    place = heap.places[node]
    if place == OUTSIDE:
        place = heap.size
        heap.size += 1
    _settle(heap, place, key, node)


@inline
def discard(heap: Heap, node: int) -> None:
    place = heap.places[node]
    if place != OUTSIDE:
        heap.places[node] = OUTSIDE
        heap.size -= 1
        if place < heap.size:
            _settle(heap, place, heap.keys[heap.size], heap.nodes[heap.size])
