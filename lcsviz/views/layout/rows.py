"""Fixed heights, for a diagram that is too large to rearrange at each step."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from statistics import median_low
from typing import NamedTuple

from lcsviz.views.layout.history import History, Slot
from lcsviz.views.style import ROW_GAP

GUTTER = (-29, -38, -47)  # from a row's centre to the lanes between it and the row above


class Rows(NamedTuple):
    nodes: dict[Slot, int]
    lanes: dict[int, int]
    """For each head, the one height at which its arcs pass other layers."""


def _outward(start: int) -> Iterator[int]:
    return (start + side * away for away in count() for side in (1, -1))


def _meet(a: range, b: range) -> bool:
    return a.start < b.stop and b.start < a.stop


def assign(history: History) -> Rows:
    rows = _rows(history)
    return Rows({slot: row * ROW_GAP for slot, row in rows.items()}, _lanes(history, rows))


def _rows(history: History) -> dict[Slot, int]:
    """Each node in turn takes the free row nearest to its neighbours. Rows are used again."""
    rows: dict[Slot, int] = {}
    free_from: dict[tuple[int, int], int] = defaultdict(int)  # by layer and row
    previous: tuple[list[Slot], int] = [], 0
    for slot, steps in history.stands.items():
        near = history.near[slot]
        wanted = median_low([rows[other] for other in near if other in rows] or [0])
        if near == previous[0] and abs(previous[1] - wanted) > 2:
            wanted = previous[1]  # siblings that find no room by their parent stay together
        rows[slot] = row = next(r for r in _outward(wanted) if free_from[slot[1], r] <= steps.start)
        free_from[slot[1], row] = steps.stop
        previous = near, row
    return rows


def _lanes(history: History, rows: dict[Slot, int]) -> dict[int, int]:
    """Each head in turn takes the nearest lane that no other uses in those layers at that time."""
    needs: dict[int, tuple[int, range, range]] = {}  # a row to lie by, the layers, the steps
    for (source, head), steps in history.spans.items():
        low, high = sorted((source[1], head[1]))
        if high - low > 1:
            _, layers, then = needs.get(head[0], (0, range(low, high), steps))
            layers = range(min(low, layers.start), max(high, layers.stop))
            needs[head[0]] = rows[head], layers, range(then.start, max(then.stop, steps.stop))
    users: dict[int, list[tuple[range, range]]] = defaultdict(list)
    lanes = {}
    for node, (row, layers, steps) in needs.items():
        lanes[node] = next(
            height
            for height in (r * ROW_GAP + offset for r in _outward(row) for offset in GUTTER)
            if not any(_meet(layers, a) and _meet(steps, b) for a, b in users[height])
        )
        users[lanes[node]].append((layers, steps))
    return lanes
