"""Events as steps: what each changes in the picture, and what to say about it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from lcsviz.model import events as ev
from lcsviz.model.events import ROOT, TARGET, Event
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.ending import find_ending
from lcsviz.teaching.steps.narration import Narrator
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.steps.step import Arc, ArcView, Ending, NodeView, Row, Scene, Step


def opens_round(event: Event, previous: Event | None) -> bool:
    return isinstance(event, ev.Select | ev.Reduce | ev.Join | ev.Finish) or isinstance(
        previous, ev.Start | ev.Layer
    )


def _cannot_merge(event: Event | None) -> bool:
    return isinstance(event, ev.Collect | ev.Overflow)


class Stepper:
    """Applies events to a replay, and keeps the scene that its steps have drawn.

    With `shown`, the scene holds only those nodes. What is said does not depend on it.
    """

    def __init__(self, replay: Replay, shown: set[int] | None = None) -> None:
        self.replay, self.shown = replay, shown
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
        numbers, links = self._touched(lit)
        long = sorted({link for link in lit if replay.is_long(*link)} | self._lengthened(links))
        gone = sorted(u for u in numbers if not replay.nodes[u].alive)
        nodes, arcs = self._differences(numbers, links)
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
            lit=tuple(link for link in lit if self._lists(*link)),
            gone=tuple(filter(self._lists, gone)),
            table=_table(event, replay),
            members=len(getattr(event, "members", ())),
            long=tuple(link for link in long if self._lists(*link)),
            front=() if self.shown is None else replay.front(),
        )
        self.scene.apply(step)
        return step

    def _lists(self, *numbers: int | None) -> bool:
        """Whether a step may refer to these nodes. With no picture at all, it lists them all."""
        return not self.shown or all(u is None or u in self.shown for u in numbers)

    def _touched(self, lit: Iterable[Arc]) -> tuple[set[int], set[Arc]]:
        """What the latest event touched, with the arcs and children of nodes that moved or went."""
        replay = self.replay
        numbers, links = set(replay.change.touched), set(lit)
        for number in replay.change.touched:
            node = replay.nodes[number]
            if number in replay.change.old_z or not node.alive:
                links.update((source, number) for source, _ in node.incoming)
                links.update((number, head) for head in node.children.values())
                numbers.update(node.children.values())
        return numbers, links

    def _lengthened(self, links: Iterable[Arc]) -> set[Arc]:
        """Those that are long only now that their head's Z^lp has risen."""
        at, old_z = self.replay.nodes, self.replay.change.old_z
        return {
            (source, head)
            for source, head in links
            if head in old_z
            and at[source].alive
            and self.replay.is_long(source, head)
            and old_z[head] <= old_z.get(source, at[source].z) + 1
        }

    def _differences(
        self, numbers: set[int], links: set[Arc]
    ) -> tuple[dict[int, NodeView | None], dict[Arc, ArcView | None]]:
        replay, scene, shown = self.replay, self.scene, self.shown
        if not scene.nodes:  # the first step draws all that there is
            there = {u for u in (replay.nodes if shown is None else shown) if replay.knows(u)}
            links = links | {(u, v) for u in there for v in replay.nodes[u].children.values()}
            numbers = numbers | there
        if shown is not None:
            numbers, links = numbers & shown, {link for link in links if shown.issuperset(link)}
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

    def arc_views(self, links: Collection[Arc]) -> dict[Arc, ArcView | None]:
        replay = self.replay
        letters: dict[Arc, list[str]] = defaultdict(list)
        for source in {source for source, _ in links if replay.nodes[source].alive}:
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
