"""A recording as steps: what changes in the picture at each event, and what to say about it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lcsviz.model import events as ev
from lcsviz.model.events import ROOT, TARGET, Event, State
from lcsviz.teaching import notation
from lcsviz.teaching.ending import Ending, find_ending
from lcsviz.teaching.narration import narrate, summarise
from lcsviz.teaching.recording import MAX_NODES, Recording
from lcsviz.teaching.replay import Replay

Link = tuple[int, int]
"""(source, head). Parallel arcs are drawn as one."""


@dataclass(frozen=True)
class NodeView:
    z: int
    label: str
    """Shown for open A*C nodes only."""
    open: bool
    expanded: bool
    collector: bool
    relaxed: bool
    merged_from: tuple[int, ...]


@dataclass(frozen=True)
class ArcView:
    letters: tuple[str, ...]
    long: bool
    absorbed: bool


class Row(NamedTuple):
    """A line of the table that shows a merge or an absorption. `node` is None if never made."""

    node: int | None
    state: State
    z: int


@dataclass(frozen=True)
class Step:
    kind: str
    """The event's class name in lower case, or "target" for the selection of t."""
    round: int
    """Which expansion (A*C) or layer it belongs to."""
    text: str
    bound: int
    """A*C: the bound so far. Layered runs: the depth so far."""
    size: int
    """|Q|, or the width of the layer at depth `bound`."""
    delta: int
    selected: int | None
    """The node being expanded."""
    node: int | None
    """The node the step is about."""
    nodes: dict[int, NodeView | None]
    """The nodes that change; None takes one away. Likewise `arcs`."""
    arcs: dict[Link, ArcView | None]
    lit: tuple[Link, ...] = ()
    """The arcs it adds or redirects."""
    gone: tuple[int, ...] = ()
    """The nodes it merges away or drops."""
    table: tuple[Row, ...] = ()
    """What is merged or absorbed, and last the outcome."""
    long: tuple[Link, ...] = ()
    """The arcs that become long."""
    summary: str | None = None
    """On a round's last step, the whole round in brief."""


@dataclass
class Scene:
    """The diagram at one step."""

    nodes: dict[int, NodeView] = field(default_factory=dict)
    arcs: dict[Link, ArcView] = field(default_factory=dict)

    def apply(self, step: Step) -> None:
        for node, view in step.nodes.items():
            if view is None:
                del self.nodes[node]
            else:
                self.nodes[node] = view
        for link, arc in step.arcs.items():
            if arc is None:
                del self.arcs[link]
            else:
                self.arcs[link] = arc


@dataclass(frozen=True)
class Story:
    """Step i shows event i of the recording."""

    recording: Recording
    steps: tuple[Step, ...]
    states: dict[int, State]
    """Of every node that ever exists, except t."""
    ending: Ending | None
    """None unless the run finished."""

    def scene(self, index: int) -> Scene:
        scene = Scene()
        for step in self.steps[: index + 1]:
            scene.apply(step)
        return scene

    def where(self, kind: str) -> list[int]:
        """The steps of one kind; "long" gives those at which an arc becomes long."""
        return [
            index
            for index, step in enumerate(self.steps)
            if step.kind == kind or (kind == "long" and step.long)
        ]

    @property
    def notice(self) -> str | None:
        """Why the run is cut short or has no merge, and what to do about it."""
        if self.recording.truncated:
            return (
                f"This run is too large to step to its end (about {MAX_NODES} nodes at most), so "
                "this is its start. The Compile page runs all of it."
            )
        if self.recording.waiting:
            return "You choose the merges. After each, step on or press End to reach the next."
        if not self.ending or self.where("merge") or self.where("prune"):
            return None
        settings, peak = self.recording.settings, max(step.size for step in self.steps)
        symbol, limit = ("φ", settings.phi) if settings.method == "astar" else ("β", settings.beta)
        if limit is None:
            return f"No merges: with no {symbol}, the diagram is exact. Set {symbol} to relax it."
        if settings.method == "astar" and len(self.recording.instance.strings) == 2:
            return "No merges: with two strings a label is the whole state. Add a third string."
        if not self.where("overflow"):
            holder = "|Q|" if settings.method == "astar" else "a layer's width"
            cure = f"Lower {symbol} below {peak}" if peak > 1 else "Try strings that differ more"
            return f"No merges: {holder} never stays above {symbol} = {limit}. {cure}."
        cure = "longer strings or fewer letters" if settings.labeling == "l1" else "L1 labels"
        return f"No merges: Q passes φ, but no two open nodes ever share a label. Try {cure}."


def tell(recording: Recording) -> Story:
    replay = Replay(recording)
    steps = tuple(_steps(recording, replay))
    states = {u: node.state for u, node in replay.nodes.items() if u != TARGET}
    return Story(recording, steps, states, find_ending(replay) if recording.finished else None)


def _opens_round(event: Event, previous: Event) -> bool:
    return isinstance(event, ev.Select | ev.Finish) or isinstance(previous, ev.Start | ev.Layer)


def _steps(recording: Recording, replay: Replay) -> Iterator[Step]:
    events, scene = recording.events, Scene()
    round_number = round_start = depth = 0
    selected: int | None = None
    for index, event in enumerate(events):
        if index and _opens_round(event, events[index - 1]):
            round_number, round_start, selected = round_number + 1, index, None
        former_bound = replay.bound
        replay.apply(event)
        if isinstance(event, ev.Select | ev.Expand):
            selected = event.node
        if replay.settings.method == "astar":
            bound, size = replay.bound, len(replay.open)
        else:
            if isinstance(event, ev.Create):
                depth = replay.nodes[event.node].z
            if isinstance(event, ev.Merge | ev.Prune | ev.Layer):
                selected = None
            bound, size = depth, sum(replay.nodes[u].z == depth for u in replay.open)
        nodes, arcs = _differences(replay, scene)
        long = tuple(
            link
            for link, arc in arcs.items()
            if arc and arc.long and not (link in scene.arcs and scene.arcs[link].long)
        )
        is_target = isinstance(event, ev.Select) and event.node == TARGET
        step = Step(
            kind="target" if is_target else type(event).__name__.lower(),
            round=round_number,
            text=narrate(event, replay, former_bound) + _long_note(long, replay),
            bound=bound,
            size=size,
            delta=replay.delta,
            selected=selected,
            node=getattr(event, "node", ROOT if index == 0 else selected),
            nodes=nodes,
            arcs=arcs,
            lit=tuple(
                dict.fromkeys((u, replay.nodes[u].children[a]) for u, a in replay.change.arcs)
            ),
            gone=tuple(node for node, view in nodes.items() if view is None),
            table=_table(event, replay),
            long=long,
        )
        scene.apply(step)
        if index + 1 == len(events) or _opens_round(events[index + 1], event):
            step = replace(step, summary=summarise(events[round_start : index + 1], replay))
        yield step


def _differences(
    replay: Replay, scene: Scene
) -> tuple[dict[int, NodeView | None], dict[Link, ArcView | None]]:
    """Redraw the nodes that the latest event touched, and their arcs."""
    nodes: dict[int, NodeView | None] = {}
    arcs: dict[Link, ArcView | None] = {}
    for number in sorted(replay.change.touched):
        node = replay.nodes[number]
        if (view := _node_view(replay, number)) != scene.nodes.get(number):
            nodes[number] = view
        links = [(source, number) for source, _ in node.incoming]
        for link in links + [(number, head) for head in node.children.values()]:
            if (arc := _arc_view(replay, link)) != scene.arcs.get(link):
                arcs[link] = arc
    return nodes, arcs


def _node_view(replay: Replay, number: int) -> NodeView | None:
    node, is_open = replay.nodes[number], number in replay.open
    if not node.alive:
        return None
    labelled = is_open and replay.settings.method == "astar"
    return NodeView(
        z=node.z,
        label=notation.vector(replay.label(number)) if labelled else "",
        open=is_open,
        expanded=node.expanded,
        collector=replay.is_collector(number),
        relaxed=node.relaxed,
        merged_from=node.merged_from,
    )


def _arc_view(replay: Replay, link: Link) -> ArcView | None:
    source, head = link
    letters = [a for a, child in replay.nodes[source].children.items() if child == head]
    if not letters:
        return None
    absorbed = any((source, letter) in replay.absorbed for letter in letters)
    return ArcView(tuple(filter(None, letters)), replay.is_long(source, head), absorbed)


def _long_note(links: tuple[Link, ...], replay: Replay) -> str:
    if not links:
        return ""
    source, head = (replay.nodes[node] for node in links[0])
    return (
        f" From {notation.the(source.id)} (layer {source.z}) a long arc now leads to "
        f"node {head.id} (layer {head.z})."
    )


def _table(event: Event, replay: Replay) -> tuple[Row, ...]:
    at = replay.nodes
    if isinstance(event, ev.Absorb):
        rows = [Row(None, event.state, at[event.parent].z + 1)]
    elif isinstance(event, ev.Merge):
        rows = [Row(u, at[u].state, replay.change.old_z.get(u, at[u].z)) for u in event.members]
    else:
        return ()
    return (*rows, Row(event.node, at[event.node].state, at[event.node].z))
