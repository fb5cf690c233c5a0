"""The one description of a step's picture, for a compile and for a search alike."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.story import Arc, ArcView, NodeView

Telling = Literal["event", "round", "stretch"]
"""What a step stands for: its own event, the round that it ends, or the stretch without merges
that it ends."""

MAX_NAMED = 16  # so many nodes fit the close-up on a small screen
MAX_WISHED = 40

HIDES = {
    "collectors": ("collector", "collecting"),
    "f": ("ranked",),
    "rank": ("ranked",),
    "long": ("long",),
    "relaxed": ("relaxed",),
    "waiting": ("waiting",),
}
"""The kinds of node and arc that go when a scene, a lesson or a question hides a topic. Hiding
"states" or "labels" takes those captions away."""


class Stress(NamedTuple):
    """What does not fade."""

    nodes: tuple[int, ...]
    arcs: tuple[Arc, ...]
    minor: tuple[Arc, ...] = ()
    """More arcs, which may half fade where they lead out of sight."""
    traced: tuple[int, ...] = ()
    """Nodes whose longest path from the root stands out too."""


@dataclass(frozen=True)
class Scene:
    text: str
    diagram: str | None = ""
    """Which of the story's diagrams. None if it is too large to draw."""
    step: int = 0
    """Of that diagram's own story."""
    events: int = 1
    """How many events it tells."""
    named: tuple[int, ...] = ()
    """These nodes must be in sight and legible, the main one first."""
    wished: tuple[int, ...] = ()
    """These should be, as far as there is room."""
    marks: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    """Kinds that nodes have in this scene only. A node that is gone is drawn only if it has some.
    """
    tags: Mapping[int, str] = field(default_factory=dict)
    """In place of f."""
    arc_marks: Mapping[Arc, tuple[str, ...]] = field(default_factory=dict)
    arc_tags: Mapping[Arc, str] = field(default_factory=dict)
    former_arcs: tuple[Arc, ...] = ()
    """Those that the step takes away, of which a trace stays."""
    heirs: Mapping[int, int] = field(default_factory=dict)
    """The node that replaces each one that is merged away."""
    path: tuple[int, ...] = ()
    """A best path, all of which must be in sight."""
    stress: Stress | None = None
    """None if nothing fades."""
    hide: tuple[str, ...] = ()
    loss: int | None = None
    """The step whose merge or absorption is worked out on a card."""
    caption: str = ""
    """What the diagram is of, unless it is the run's own."""
    key: str = ""
    """In place of the legend."""


def once(*groups: Iterable[int | None]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(u for group in groups for u in group if u is not None))


def kinds(**flags: object) -> tuple[str, ...]:
    return tuple(kind for kind, holds in flags.items() if holds)


def node_kinds(node: int, view: NodeView) -> tuple[str, ...]:
    """Those that last from step to step. A ranked node shows its f."""
    return kinds(
        open=view.open,
        expanded=view.expanded and not view.open,
        merged=view.merged,
        relaxed=view.relaxed and not view.merged,
        collector=view.collector,
        waiting=view.waiting,
        target=node == TARGET,
        ranked=view.open and node != TARGET,
    )


def arc_kinds(view: ArcView) -> tuple[str, ...]:
    return kinds(waiting=view.waiting, long=view.long, absorbed=view.absorbed)


def rank_tag(view: NodeView) -> str:
    return f"f {view.f}"


def tagged(letters: str, tag: str) -> str:
    return ": ".join(filter(None, [letters, tag]))


def longest_paths(nodes: Iterable[int], parents: Mapping[int, int]) -> Iterator[Arc]:
    for node in nodes:
        while node in parents:
            yield parents[node], node
            node = parents[node]
