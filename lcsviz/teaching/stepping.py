"""Events as steps: what each changes in the picture, and what to say about it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from lcsviz.model import events as ev
from lcsviz.model.events import ROOT, TARGET, Event
from lcsviz.teaching import notation
from lcsviz.teaching.ending import find_ending
from lcsviz.teaching.narration import Narrator
from lcsviz.teaching.replay import Replay
from lcsviz.teaching.steps import ArcView, Ending, Link, NodeView, Row, Scene, Step


def opens_round(event: Event, previous: Event | None) -> bool:
    return isinstance(event, ev.Select | ev.Finish) or isinstance(previous, ev.Start | ev.Layer)


def _cannot_merge(event: Event | None) -> bool:
    return isinstance(event, ev.Collect | ev.Overflow)


class Stepper:
    """Applies events to a replay, and keeps the scene that its steps have drawn."""

    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self.scene = Scene()
        self.ending: Ending | None = None

    def steps(
        self, events: Sequence[Event], previous: Event | None = None, following: Event | None = None
    ) -> list[Step]:
        """`previous` and `following` are the run's events on either side, if it has any."""
        steps: list[Step] = []
        round_number = stretch_start = 0
        round_start = 0 if opens_round(events[0], previous) else None
        for index, event in enumerate(events):
            if index and opens_round(event, events[index - 1]):
                round_number, round_start = round_number + 1, index
            step = self.step(event, round_number)
            after = events[index + 1] if index + 1 < len(events) else None
            if not _cannot_merge(event):
                stretch_start = index + 1
            elif _cannot_merge(after):
                step = replace(step, passing=True)
            elif index > stretch_start:
                text, named = Narrator(self.replay).stretch(events[stretch_start : index + 1])
                step = replace(step, stretch=text, stretch_named=named)
            after = after or following
            ends_round = after is None or opens_round(after, event)
            if ends_round and round_start is not None and index > round_start:
                text, named = Narrator(self.replay).summary(events[round_start : index + 1])
                step = replace(step, summary=text, summary_named=named)
            steps.append(step)
        return steps

    def step(self, event: Event, round_number: int) -> Step:
        replay, former_bound = self.replay, self.replay.bound
        replay.apply(event)
        lit = sorted({(u, replay.nodes[u].children[a]) for u, a in replay.change.arcs})
        nodes, arcs = self._differences(lit)
        long = sorted(
            link
            for link, arc in arcs.items()
            if arc and arc.long and not self._was_long(link, arc.letters)
        )
        if isinstance(event, ev.Finish):
            self.ending = find_ending(replay)
            text, named = Narrator(replay).finish(self.ending)
        else:
            text, named = Narrator(replay).event(event, former_bound, long)
        is_target = isinstance(event, ev.Select) and event.node == TARGET
        step = Step(
            kind="target" if is_target else type(event).__name__.lower(),
            round=round_number,
            expansion=replay.expansions,
            text=text,
            named=named,
            bound=replay.bound if replay.settings.method == "astar" else replay.depth,
            size=replay.size(),
            collectors=replay.count_collectors(),
            delta=replay.delta,
            selected=replay.selected,
            node=ROOT if isinstance(event, ev.Start) else getattr(event, "node", replay.selected),
            nodes=nodes,
            arcs=arcs,
            lit=tuple(lit),
            gone=tuple(node for node, view in nodes.items() if view is None),
            table=_table(event, replay),
            long=tuple(long),
        )
        self.scene.apply(step)
        return step

    def _was_long(self, link: Link, letters: tuple[str, ...]) -> bool:
        """A further letter on a long link is a further long arc."""
        old = self.scene.arcs.get(link)
        return old is not None and old.long and old.letters == letters

    def _differences(
        self, lit: Iterable[Link]
    ) -> tuple[dict[int, NodeView | None], dict[Link, ArcView | None]]:
        """Redraw what the latest event touched, and the arcs and children of nodes that moved."""
        replay, scene = self.replay, self.scene
        numbers, links = set(replay.change.touched), set(lit)
        for number in replay.change.touched:
            node = replay.nodes[number]
            if number in replay.change.old_z or not node.alive:
                links.update((source, number) for source, _ in node.incoming)
                links.update((number, head) for head in node.children.values())
                numbers.update(node.children.values())
        nodes = {u: self.node_view(u) for u in sorted(numbers)}
        return (
            {u: view for u, view in nodes.items() if view != scene.nodes.get(u)},
            {k: arc for k, arc in self.arc_views(links).items() if arc != scene.arcs.get(k)},
        )

    def node_view(self, number: int) -> NodeView | None:
        replay = self.replay
        node, astar = replay.nodes[number], replay.settings.method == "astar"
        if not node.alive:
            return None
        is_open = number in replay.open
        labelled = astar and number != TARGET and (is_open or not node.expanded)
        return NodeView(
            z=node.z,
            f=node.f,
            label=notation.vector(replay.label(number)) if labelled else "",
            open=is_open,
            expanded=node.expanded,
            collector=astar and replay.is_collector(number),
            relaxed=node.relaxed,
            merged=node.merged,
            merged_from=node.merged_from,
            waiting=astar and replay.is_waiting(number),
        )

    def arc_views(self, links: Collection[Link]) -> dict[Link, ArcView | None]:
        replay = self.replay
        letters: dict[Link, list[str]] = defaultdict(list)
        for source in {source for source, _ in links}:
            for letter, head in replay.nodes[source].children.items():
                letters[source, head].append(letter)
        return {
            link: ArcView(
                tuple(filter(None, letters[link])),
                long=replay.is_long(*link),
                absorbed=any((link[0], letter) in replay.absorbed for letter in letters[link]),
                waiting=replay.waits(*link),
            )
            if link in letters
            else None
            for link in sorted(links)
        }


def _table(event: Event, replay: Replay) -> tuple[Row, ...]:
    at = replay.nodes
    if isinstance(event, ev.Absorb):
        rows = [Row(None, event.state, at[event.parent].z + 1)]
    elif isinstance(event, ev.Merge):
        rows = [Row(u, at[u].state, replay.change.old_z.get(u, at[u].z)) for u in event.members]
    else:
        return ()
    return (*rows, Row(event.node, at[event.node].state, at[event.node].z))
