"""Where each node and arc of a story stands at each step.

Layers run from left to right. A node stands in the layer of its Z^lp at that step, and t one past
the deepest layer so far. Each layer has one order for the whole run. A small diagram is packed
anew as it changes, so it takes only the room of what exists; in a large one all keeps its height.
Units are pixels at full size, and y grows downward. All is done in whole numbers.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from lcsviz.teaching.steps.story import Arc, Story
from lcsviz.views import style
from lcsviz.views.curves import Point
from lcsviz.views.layout import ordering, packing, rows
from lcsviz.views.layout.history import History, Slot, Span, follow, lanes

__all__ = ["Course", "Layout", "Placement", "Point", "lay_out"]

MAX_ORDERED_SLOTS = 260  # ordering and packing so many takes about a tenth of a second

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Course(NamedTuple):
    """An arc as seen from its source, so that arcs of one shape share a curve."""

    layers: int
    heights: tuple[int, ...]
    """Of its lanes, and last of its head."""

    def points(self, source: Point, widening: float) -> tuple[Point, ...]:
        """Where it passes each layer, and last its head."""
        (x, y), gap = source, style.layer_gap(widening) * ((self.layers > 0) - (self.layers < 0))
        return tuple((x + gap * n, y + height) for n, height in enumerate(self.heights, 1))


@dataclass(frozen=True)
class Placement:
    """One step's picture. A node or an arc that is gone keeps its last place."""

    places: dict[int, Point]
    courses: dict[Arc, Course]
    widening: float

    def lanes(self, arc: Arc) -> tuple[Point, ...]:
        return self.courses[arc].points(self.places[arc[0]], self.widening)[:-1]


@dataclass(frozen=True)
class Layout:
    moves: tuple[dict[int, Point], ...]
    """For each step, the nodes that appear or slide."""
    reroutes: tuple[dict[Arc, Course], ...]
    """For each step, the arcs that appear or change their shape."""
    widening: float
    """How much further than a circle each node reaches to either side, to hold its number."""

    def at(self, index: int) -> Placement:
        placement = Placement({}, {}, self.widening)
        for moved, rerouted in zip(self.moves[: index + 1], self.reroutes, strict=False):
            placement.places.update(moved)
            placement.courses.update(rerouted)
        return placement


Height = Callable[[Slot, bool], int]
"""Of a slot, given whether a node stands in it."""


def lay_out(story: Story) -> Layout:
    places: dict[int, Point] = {}
    courses: dict[Arc, Course] = {}
    moves: list[dict[int, Point]] = []
    reroutes = []
    widening = style.widening_for(len(str(max(story.states, default=0))))
    gap = style.layer_gap(widening)
    for layers, spans, height in _arrangements(follow(story)):
        now = {u: (z * gap, height((u, z), True)) for u, z in layers.items()}
        moves.append({u: place for u, place in now.items() if place != places.get(u)})
        places.update(moves[-1])
        ways = {arc: _course(span, height) for arc, span in spans.items()}
        reroutes.append({arc: way for arc, way in ways.items() if way != courses.get(arc)})
        courses.update(reroutes[-1])
    return Layout(tuple(moves), tuple(reroutes), widening)


def _course(span: Span, height: Height) -> Course:
    source, head = span
    ys = *(height(lane, False) for lane in lanes(span)), height(head, True)
    start = height(source, True)
    return Course(head[1] - source[1], tuple(y - start for y in ys))


def _arrangements(history: History) -> Iterator[tuple[dict[int, int], dict[Arc, Span], Height]]:
    """For each step, the nodes and arcs that may have moved, and the heights."""
    rank, fixed_steps = _order(history)
    layers: dict[int, int] = {}
    spans: dict[Arc, Span] = {}
    heights: dict[Slot, int] = {}

    def packed(slot: Slot, _: bool) -> int:
        return heights[slot]

    for index, change in enumerate(history.changes):
        _changed(layers, change.layers)
        _changed(spans, change.spans)
        if index in fixed_steps[1:]:
            yield _changed({}, change.layers), _changed({}, change.spans), rank
        elif index in fixed_steps:
            yield layers, spans, rank
        elif change.layers or change.spans or index == fixed_steps.stop:
            heights = packing.pack(layers, spans.values(), rank, heights)
            yield layers, spans, packed
        else:
            yield {}, {}, packed


def _changed(items: dict[_Key, _Value], changes: dict[_Key, _Value | None]) -> dict[_Key, _Value]:
    for key, value in changes.items():
        if value is None:
            items.pop(key, None)
        else:
            items[key] = value
    return items


def _order(history: History) -> tuple[Height, range]:
    """What orders each layer, and the steps at which those numbers are the heights themselves."""
    longest: dict[int, int] = {}  # of the arcs into each node
    for source, head in history.spans:
        longest[head[0]] = max(longest.get(head[0], 0), abs(head[1] - source[1]) - 1)
    if max(sum(longest.values()), len(history.stands)) <= MAX_ORDERED_SLOTS:
        graph = ordering.slot_graph(history)
        if len(graph) <= MAX_ORDERED_SLOTS:
            ranks = ordering.ranks(graph)
            return lambda slot, _: ranks[slot], range(0)
    fixed = rows.assign(history)
    far = max(longest.values(), default=0) > MAX_ORDERED_SLOTS  # in a window on a large run
    crowded = [i for i, size in enumerate(history.sizes) if far or size > style.FADE_ABOVE]
    steps = range(crowded[0], crowded[-1] + 1) if crowded else range(0)
    return lambda slot, is_node: fixed.nodes[slot] if is_node else fixed.lanes[slot[0]], steps
