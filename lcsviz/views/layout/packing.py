"""Heights for what exists at one step, no further apart than its fullest layer needs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise

from lcsviz.views.layout.history import Slot, Span, lanes
from lcsviz.views.style import LANE_GAP, NODE_REACH, ROW_GAP

LEAST_HEIGHT = 4 * ROW_GAP  # so much fits every screen, and lets a small tree fan out
LEVEL = 4  # how much more a lane wants to be level than an arc does
LEAST_MOVE = 20  # a layer that could gain no more than this stays as it is


def _gap(upper_is_node: bool, lower_is_node: bool) -> int:
    if upper_is_node and lower_is_node:
        return ROW_GAP
    if upper_is_node or lower_is_node:
        return 6 + (NODE_REACH.below if upper_is_node else NODE_REACH.above)
    return LANE_GAP


def pack(
    layer_of: dict[int, int],
    spans: Iterable[Span],
    rank: Callable[[Slot, bool], int],
    before: dict[Slot, int],
) -> dict[Slot, int]:
    """Each slot goes toward its neighbours, in the order of `rank(slot, is a node)`."""
    pulls: dict[Slot, dict[Slot, int]] = {slot: {} for slot in layer_of.items()}
    nodes = set(pulls)
    for span in spans:
        for a, b in pairwise([span[0], *lanes(span), span[1]]):
            if a[1] != b[1]:
                weight = LEVEL if a[0] == b[0] else 1
                pulls.setdefault(a, {})[b] = pulls.setdefault(b, {})[a] = weight
    layers: dict[int, list[Slot]] = defaultdict(list)
    for slot in sorted(pulls, key=lambda slot: (slot[1], rank(slot, slot in nodes))):
        layers[slot[1]].append(slot)
    offsets = {
        z: [0, *accumulate(_gap(a in nodes, b in nodes) for a, b in pairwise(layer))]
        for z, layer in layers.items()
    }
    half = max(LEAST_HEIGHT, *(each[-1] for each in offsets.values())) // 2 + 1
    heights = {slot: before[slot] for slot in pulls if slot in before}

    def target(slot: Slot) -> tuple[int, int]:
        """A weighted sum of heights, and its weight. Staying put counts like one more arc."""
        total, weight = (before[slot], 1) if slot in before else (0, 0)
        for other, pull in pulls[slot].items():
            if other in heights:
                total, weight = total + pull * heights[other], weight + pull
        return total, weight or 1

    # Only the layers that change, those beside them and those that stick out are looked at.
    changed = {z for _, z in before.keys() ^ pulls.keys()}
    changed.update(z for (_, z), y in heights.items() if abs(y) > half)
    active = [z for z in layers if not changed.isdisjoint((z - 1, z, z + 1))]
    for z in [*active, *reversed(active), *active]:
        found = _nearest([*map(target, layers[z])], offsets[z], half)
        heights.update(zip(layers[z], found, strict=True))
    for z in active:
        layer = layers[z]
        if all(abs(heights[slot] - before.get(slot, 1 << 30)) <= LEAST_MOVE for slot in layer):
            tops = [before[slot] - offset for slot, offset in zip(layer, offsets[z], strict=True)]
            if tops == sorted(tops) and -half <= tops[0] and before[layer[-1]] <= half:
                heights.update({slot: before[slot] for slot in layer})
    return heights


def _nearest(targets: Sequence[tuple[int, int]], offsets: Sequence[int], half: int) -> list[int]:
    """The heights within ±half that are closest to the targets, by least squares, and at least as
    far apart as the offsets. Less its offset, each height must not fall below the one before: an
    isotonic regression, solved by pooling adjacent violators."""
    pools: list[tuple[int, int, int]] = []  # a weighted sum, its weight, the number of slots
    for (total, weight), offset in zip(targets, offsets, strict=True):
        pool = total - weight * offset, weight, 1
        while pools and pools[-1][0] * pool[1] > pool[0] * pools[-1][1]:
            last = pools.pop()
            pool = last[0] + pool[0], last[1] + pool[1], last[2] + pool[2]
        pools.append(pool)
    tops = [round(total / weight) for total, weight, size in pools for _ in range(size)]
    lowest = half - offsets[-1]
    return [max(-half, min(top, lowest)) + by for top, by in zip(tops, offsets, strict=True)]
