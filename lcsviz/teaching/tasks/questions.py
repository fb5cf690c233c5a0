"""Questions that stop the player just before the run would answer them.

Each has something to decide: there is always a wrong answer that a student might give.
"""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, groupby
from math import comb

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event, Label
from lcsviz.model.settings import CUSTOM
from lcsviz.teaching.steps.narration import f_sum
from lcsviz.teaching.steps.notation import (
    capital,
    glyph,
    listing,
    mention,
    name,
    nodes,
    the,
    vector,
)
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.replay import Node, Replay
from lcsviz.textbook.states import append

KINDS = ("next", "letters", "pair", "state", "long")
EACH_KIND = 3
MAX_OPTIONS = 30


@dataclass(frozen=True)
class Question:
    kind: str
    step: int
    """The step that gives the answer away."""
    scene: int
    """The step on show while it is asked."""
    prompt: str
    options: tuple[str, ...]
    """What to pick from. Empty for "state", whose answer is typed."""
    answers: tuple[tuple[str, ...], ...]
    """Every right answer, the compiler's first: a set of options, or the positions in order."""
    explanation: str
    facts: dict[str, str] = field(default_factory=dict)
    """For each option (or position's index), the numbers that explain a mistake about it."""
    focus: tuple[int, ...] = ()
    """The nodes it is about; for "long", the arc's two ends."""

    @property
    def order(self) -> tuple[int, int, int]:
        return self.scene, self.step, KINDS.index(self.kind)


def ask(recording: Recording, seed: int = 0) -> list[Question]:
    """A few questions of each kind, drawn by the seed, in the order of the run."""
    drawn = draw(recording, random.Random(seed))
    chosen = (question for kind in KINDS for question in drawn[kind][:EACH_KIND])
    return sorted(chosen, key=lambda question: question.order)


def draw(recording: Recording, rng: random.Random) -> dict[str, list[Question]]:
    """The questions of each kind, shuffled, with one of a kind for any one step."""
    by_kind: dict[tuple[str, bool], list[Question]] = defaultdict(list)
    shuffled = list(candidates(recording))
    rng.shuffle(shuffled)
    for question, telling in {(q.kind, q.step): (q, telling) for q, telling in shuffled}.values():
        by_kind[question.kind, telling].append(question)
    # Mostly cases in which something happens, but not only: "no" must be a possible answer.
    return {
        kind: [*by_kind[kind, True][:2], *by_kind[kind, False][:1], *by_kind[kind, True][2:]]
        for kind in KINDS
    }


def candidates(recording: Recording) -> Iterator[tuple[Question, bool]]:
    """Every question the run allows, and whether its answer is the telling sort."""
    if recording.excerpt is not None:
        return
    replay, events = Replay(recording), recording.events
    astar = recording.settings.method == "astar"
    knows_labels = astar and recording.choices is None and recording.settings.labeling != CUSTOM
    for index, event in enumerate(events):
        if isinstance(event, ev.Select) and (question := _next(event, replay)):
            yield question, True
        if isinstance(event, ev.Expand) and (question := _letters(event, replay)):
            yield question, bool(event.dominated)
        if knows_labels and (question := _pair(events, index, replay)):
            yield question, True
        if (
            not astar
            and isinstance(event, ev.Merge | ev.Prune)
            and (question := _worst(event, replay))
        ):
            yield question, True
        if isinstance(event, ev.Merge) and len(event.members) <= 4 and len(event.state) <= 8:
            yield _state(event, replay), event.node not in event.members
        if astar and isinstance(event, ev.Merge | ev.Reach):
            for question in _long(event, replay):
                yield question, question.answers == (("yes",),)
        replay.apply(event)


def _names(members: list[Node]) -> tuple[str, ...]:
    return tuple(name(u.id) for u in sorted(members, key=lambda u: u.id))


def _f_facts(members: list[Node]) -> dict[str, str]:
    return {name(u.id): f"{capital(the(u.id))} has {f_sum(u)}." for u in members}


def _next(event: ev.Select, replay: Replay) -> Question | None:
    if event.node == TARGET or not 2 <= len(replay.open) <= MAX_OPTIONS:
        return None
    queue = replay.queue()
    best = [u for u in queue if u.f == event.f]
    if len(best) == len(queue):
        return None
    explanation = f"Node {event.node} has the largest f: {f_sum(best[0])}."
    if len(best) > 1:
        explanation = (
            f"{capital(nodes(u.id for u in best))} tie with the largest f = {event.f}, so each is "
            f"right. A*C takes node {event.node}: the larger Z^lp first, then the older node."
        )
    return Question(
        "next",
        step=replay.index + 1,
        scene=replay.index,
        prompt="Which node is expanded next?",
        options=_names(queue),
        answers=tuple((name(u.id),) for u in best),
        explanation=explanation,
        facts=_f_facts(queue),
        focus=tuple(u.id for u in queue),
    )


def _letters(event: ev.Expand, replay: Replay) -> Question | None:
    instance, dominated = replay.instance, dict(event.dominated)
    if not replay.settings.dominance or instance.alphabet_size > MAX_OPTIONS:
        return None
    if len(event.letters) + len(dominated) < 2 or len(event.letters) == instance.alphabet_size:
        return None

    def where(letter: str) -> str | None:
        after = append(instance, replay.nodes[event.node].state, letter)
        return vector(p - 1 for p in after) if after else None

    facts = {}
    for letter in instance.alphabet:
        shown, said = glyph(letter, instance), mention(letter, instance)
        if letter in event.letters:
            facts[shown] = f"{said} comes next at {where(letter)}; no letter beats it everywhere."
        elif winner := dominated.get(letter):
            rival = mention(winner, instance)
            facts[shown] = f"{said} at {where(letter)} is dominated by {rival} at {where(winner)}."
        else:
            facts[shown] = f"Some string has no {said} left."
    kept = listing(mention(letter, instance) for letter in event.letters)
    return Question(
        "letters",
        step=replay.index + 1,
        scene=replay.index,
        prompt=f"Which letters survive dominance at {the(event.node)}? Pick them all.",
        options=tuple(facts),
        answers=(tuple(glyph(letter, instance) for letter in event.letters),),
        explanation=f"{capital(the(event.node))} is expanded by {kept}.",
        facts=facts,
        focus=(event.node,),
    )


def _pair(events: tuple[Event, ...], index: int, replay: Replay) -> Question | None:
    """Asked before the collectors that lead up to a merge are named."""
    if not 3 <= len(replay.open) <= MAX_OPTIONS or isinstance(events[index - 1], ev.Collect):
        return None
    later = (events[i] for i in range(index, len(events)))
    merge = next((e for e in later if not isinstance(e, ev.Collect)), None)
    if not isinstance(merge, ev.Merge):
        return None
    queue = replay.queue()
    own = _names([replay.nodes[u] for u in merge.members])
    others = sorted({_names(list(pair)) for pair in _first_pairs(replay)} - {own})
    if 1 + len(others) == comb(len(queue), 2):
        return None
    label = vector(replay.label(merge.members[0]))
    explanation = f"{capital(nodes(sorted(merge.members)))} share the label {label}, and a scan by "
    explanation += "increasing Z^lp meets that pair first."
    if others:
        explanation += " Equal Z^lp makes other pairs right too."
    strings = listing(str(i + 1) for i in replay.bounds.label_strings(replay.settings.labeling))
    scaled = f" (the later ones divided by Δ = {replay.delta}, rounded up)" * (replay.delta > 1)
    return Question(
        "pair",
        step=index,
        scene=index - 1,
        prompt=f"|Q| is above φ. Which two nodes merge? A label is the positions in strings "
        f"{strings}{scaled}.",
        options=_names(queue),
        answers=(own, *others),
        explanation=explanation,
        facts={
            name(u.id): f"Node {u.id} is expanded, so it cannot merge."
            if u.expanded
            else f"Node {u.id} has label {vector(replay.label(u.id))} and Z^lp = {u.z}."
            for u in queue
        },
        focus=tuple(u.id for u in queue),
    )


def _first_pairs(replay: Replay) -> list[tuple[Node, Node]]:
    """Every pair that the scan could meet first, however ties in Z^lp are broken."""
    collectors: dict[Label, Node] = {key: replay.nodes[u] for key, u in replay.collectors.items()}
    waiting = [u for u in replay.queue() if not u.expanded and not replay.is_collector(u.id)]
    for _, group in groupby(sorted(waiting, key=lambda u: u.z), key=lambda u: u.z):
        level = [(replay.label(u.id), u) for u in group]
        pairs = [(collectors[label], u) for label, u in level if label in collectors]
        pairs += [
            (u, v) for (a, u), (b, v) in combinations(level, 2) if a == b and a not in collectors
        ]
        if pairs:
            return pairs
        collectors.update(level)
    return []


def _worst(event: ev.Merge | ev.Prune, replay: Replay) -> Question | None:
    if len(replay.open) > 8:
        return None
    layer, members = replay.queue(), [replay.nodes[u] for u in event.members]
    worst = sorted(u.f for u in members)
    sets = [s for s in combinations(layer, len(members)) if sorted(u.f for u in s) == worst]
    if len(sets) == comb(len(layer), len(members)):
        return None
    fate = "merged" if isinstance(event, ev.Merge) else "dropped"
    return Question(
        "pair",
        step=replay.index + 1,
        scene=replay.index,
        prompt=f"The layer is wider than β = {replay.settings.beta}. Which nodes are {fate}? "
        f"Pick {len(members)}.",
        options=_names(layer),
        answers=tuple(dict.fromkeys([_names(members), *(_names(list(s)) for s in sets)])),
        explanation=f"The smallest f goes: {nodes(event.members)}."
        + " Among equal f, any choice is right." * (len(sets) > 1),
        facts=_f_facts(layer),
        focus=tuple(u.id for u in layer),
    )


def _state(event: ev.Merge, replay: Replay) -> Question:
    states = [replay.nodes[u].state for u in event.members]
    members = listing(f"node {u} {vector(replay.nodes[u].state)}" for u in event.members)
    return Question(
        "state",
        step=replay.index + 1,
        scene=replay.index,
        prompt=f"{capital(members)} merge. What is the merged state?",
        options=(),
        answers=(tuple(str(p + 1) for p in event.state),),
        explanation=f"The position-wise minimum is {vector(event.state)}.",
        facts={
            str(i): f"In string {i + 1}, min{vector(column)} = {min(column) + 1}."
            for i, column in enumerate(zip(*states, strict=True))
        },
        focus=event.members,
    )


def _long(event: ev.Merge | ev.Reach, replay: Replay) -> Iterator[Question]:
    """Where paths of two lengths are about to meet: what becomes of an arc that is short now?"""
    at = replay.nodes

    def with_z(node: int) -> str:
        return f"{the(node)} (Z^lp = {at[node].z})"

    if isinstance(event, ev.Merge):
        if event.node in at and event.node not in event.members:
            return  # a third node joins in, which the question would have to bring up
        heads, depths = event.members, [at[u].z for u in event.members]
        cause = f"{capital(listing(map(with_z, heads)))} merge."
    else:
        heads, depths = (event.node,), [at[event.node].z, at[event.parent].z + 1]
        cause = f"{capital(with_z(event.parent))} is about to get an arc to {with_z(event.node)}."
    if depths[0] == depths[1]:
        return
    for head in heads:
        source = min(source for source, _ in at[head].incoming)
        low, high = at[source].z, max(depths)
        if at[head].z != low + 1 or source == getattr(event, "parent", None):
            continue
        long = high > low + 1
        yield Question(
            "long",
            step=replay.index + 1,
            scene=replay.index,
            prompt=f"{cause} Does that make the arc from {with_z(source)} to {the(head)} long?",
            options=("yes", "no"),
            answers=(("yes" if long else "no",),),
            explanation=f"Z^lp takes the maximum, so the arc's head has Z^lp = {high}. That is "
            f"{'more' if long else 'not more'} than {low} + 1, "
            f"so the arc is {'' if long else 'not '}long.",
            focus=(source, head),
        )
