"""A hash table from 32-bit tags to numbers, with linear probing.

A tag is only a hash, so callers walk the entries that carry it and check each one.
"""

from lcsviz.native.jit import inline, kernel, routine
from lcsviz.native.structs import Int64s, Struct

NONE = -1
_TAG = 0xFFFFFFFF


class Index(Struct):
    entries: Int64s
    """(value + 1) << 32 | tag, or 0. Its driver keeps it at most half full."""
    mask: int
    shift: int
    size: int


@inline
def home(index: Index, tag: int) -> int:
    return tag >> index.shift


@inline
def seek(index: Index, tag: int, place: int) -> int:
    """The first place from `place` on that carries `tag` or is empty."""
    while True:
        place &= index.mask
        entry = index.entries[place]
        if entry == 0 or entry & _TAG == tag:
            return place
        place += 1


@inline
def value_at(index: Index, place: int) -> int:
    """The value at `place`, or NONE."""
    return (index.entries[place] >> 32) - 1


@inline
def put(index: Index, place: int, tag: int, value: int) -> None:
    """Fill an empty place that `seek` gave."""
    index.entries[place] = (value + 1) << 32 | tag
    index.size += 1


@inline
def insert(index: Index, tag: int, value: int) -> None:
    place = home(index, tag)
    while index.entries[place]:
        place = (place + 1) & index.mask
    put(index, place, tag, value)


@routine
def delete(index: Index, tag: int, value: int) -> None:
    """Remove an entry that is there, and close the gap so that no tombstones build up."""
    entries, mask = index.entries, index.mask
    gap = home(index, tag)
    while entries[gap] != (value + 1) << 32 | tag:
        gap = (gap + 1) & mask
    place = (gap + 1) & mask
    while entries[place]:
        # An entry may move back to the gap only if the gap is on its way from its home.
        if (place - home(index, entries[place] & _TAG)) & mask >= (place - gap) & mask:
            entries[gap] = entries[place]
            gap = place
        place = (place + 1) & mask
    entries[gap] = 0
    index.size -= 1


@kernel
def rehash(old: Index, new: Index, first: int, last: int) -> None:
    for place in range(first, last):
        if old.entries[place]:
            insert(new, old.entries[place] & _TAG, value_at(old, place))
