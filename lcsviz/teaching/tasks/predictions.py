"""Questions on what the run does next, answered by a pick or a few numbers.

Each has something to decide: there is always a wrong answer that a student might give.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import comb

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event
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
from lcsviz.teaching.steps.replay import Node, Replay
from lcsviz.teaching.tasks.question import Field, Question, picked
from lcsviz.teaching.tasks.worked import is_workable, letter_facts, merged_positions
from lcsviz.textbook.states import append, covers, root_state

MAX_OPTIONS = 30
SHOWN_POSITIONS = 5
"""Of a longer state, the open list may cut off the label's positions."""
NEW = "new"


def _nodes(
    among: list[Node], true: Iterable[Iterable[Node]], picks: tuple[int, int], facts: dict[int, str]
) -> Field:
    """The options are in order of name, and never of merit."""
    options = tuple(name(u.id) for u in sorted(among, key=lambda u: (u.id == TARGET, u.id)))
    accepted = dict.fromkeys(picked(options, (name(u.id) for u in some)) for some in true)
    feedback = {name(u): fact for u, fact in facts.items()}
    return Field("Nodes", tuple(accepted), options, picks, feedback=feedback)


def yes_or_no(true: bool) -> Field:
    return Field("Yes or no", ("yes" if true else "no",), ("yes", "no"))


def _f_facts(members: list[Node]) -> dict[int, str]:
    return {u.id: f"{capital(the(u.id))} has {f_sum(u)}." for u in members}


def next_node(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event = events[replay.index + 1]
    if isinstance(event, ev.Select) and event.node != TARGET:
        yield from _largest_f(event, replay, "Which node is expanded next?", replay.queue())


def select(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """As `next_node`, but t can be picked too."""
    event, prompt = events[replay.index + 1], "Which node is selected next?"
    if not isinstance(event, ev.Select):
        return
    among = replay.queue()
    if replay.knows(TARGET) and replay.target_length is None:
        among.append(replay.nodes[TARGET])
        prompt += f" It may be t, which has Z^lp = {among[-1].z} and UB = 0."
    yield from _largest_f(event, replay, prompt, among)


def _largest_f(
    event: ev.Select, replay: Replay, prompt: str, among: list[Node]
) -> Iterator[Question]:
    best = sorted((u for u in among if u.f == event.f), key=lambda u: u.id != event.node)
    if len(best) == len(among) or len(among) > MAX_OPTIONS:
        return
    explanation = f"{capital(the(event.node))} has the largest f: {f_sum(best[0])}."
    if len(best) > 1:
        rule = "t wins ties" if event.node == TARGET else "the larger Z^lp first, then the older"
        explanation = (
            f"{capital(nodes(u.id for u in best))} tie with the largest f = {event.f}, so each is "
            f"right. A* takes {the(event.node)}: {rule}."
        )
    yield Question(
        step=replay.index + 1,
        prompt=prompt,
        fields=(_nodes(among, ([u] for u in best), (1, 1), _f_facts(among)),),
        explanation=explanation,
        focus=tuple(u.id for u in among),
    )


def letters(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event, instance = events[replay.index + 1], replay.instance
    if not isinstance(event, ev.Expand) or not replay.settings.dominance:
        return
    feasible = len(event.letters) + len(event.dominated)
    if feasible < 2 or not len(event.letters) < instance.alphabet_size <= MAX_OPTIONS:
        return
    facts = letter_facts(event, replay)
    kept = picked(list(facts), (glyph(letter, instance) for letter in event.letters))
    said = listing(mention(letter, instance) for letter in event.letters)
    at = replay.nodes[event.node].state
    by_eye = is_workable(instance, root_state(instance)) and not instance.token_names
    places = [
        (f"in string {i + 1}", *(str(s.find(a, at[i]) + 1 or "none") for a in instance.alphabet))
        for i, s in enumerate(instance.strings)
    ]
    yield Question(
        step=replay.index + 1,
        prompt=f"Which letters survive dominance at {the(event.node)}? Pick them all.",
        fields=(Field("Letters", (kept,), tuple(facts), (1, len(facts)), feedback=facts),),
        explanation=f"{capital(the(event.node))} is expanded by {said}.",
        given=() if by_eye else (("next place of", *facts), *places),
        state=at if by_eye else None,
        focus=(event.node,),
        telling=bool(event.dominated),
    )


def _shrinking(replay: Replay, events: Sequence[Event]) -> ev.Merge | ev.Overflow | None:
    """What A*C's next scan of Q ends in, if it starts here: before any collector is named."""
    if replay.settings.method != "astar" or replay.settings.labeling == CUSTOM:
        return None
    if len(replay.open) > MAX_OPTIONS or isinstance(events[replay.index], ev.Collect):
        return None
    later = (events[i] for i in range(replay.index + 1, len(events)))
    outcome = next((e for e in later if not isinstance(e, ev.Collect)), None)
    return outcome if isinstance(outcome, ev.Merge | ev.Overflow) else None


def pair(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    if isinstance(merge := _shrinking(replay, events), ev.Merge):
        question = _equal_labels(replay, merge, 2)
        if len(question.fields[0].accepted) < comb(len(replay.open), 2):
            yield question


def shrink(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """As `pair`, but the answer can be that no two nodes may merge."""
    if outcome := _shrinking(replay, events):
        yield _equal_labels(replay, outcome, 0)


def _equal_labels(replay: Replay, outcome: ev.Merge | ev.Overflow, fewest: int) -> Question:
    """Every pair that may merge is right. Which one A*C meets first turns on ties, and on
    collectors left from earlier iterations, which the question hides."""
    queue, label = replay.queue(), replay.label
    free = [u for u in queue if not u.expanded]
    pairs = [(u, v) for u, v in combinations(free, 2) if label(u.id) == label(v.id)]
    explanation = "No two unexpanded nodes share a label, so Q stays above φ."
    if isinstance(outcome, ev.Merge):
        own = sorted(outcome.members)
        pairs.sort(key=lambda two: sorted(u.id for u in two) != own)
        explanation = f"{capital(nodes(own))} share the label {vector(label(own[0]))}."
        if pairs[1:]:
            explanation += " Any pair with one label is right; A*C's scan meets this one first."
    facts = {
        u.id: f"Node {u.id} is expanded, so it cannot merge."
        if u.expanded
        else f"Node {u.id} has label {vector(label(u.id))}."
        for u in queue
    }
    read = replay.bounds.label_strings(replay.settings.labeling)
    numbers = [str(i + 1) for i in read]
    given = [("node", *(f"s{number}" for number in numbers), "expanded")] + [
        (name(u.id), *(str(u.state[i] + 1) for i in read), "yes" if u.expanded else "no")
        for u in sorted(queue, key=lambda u: u.id)
    ]
    strings = f"string{'s' * (len(numbers) > 1)} {listing(numbers, len(numbers))}"
    if replay.delta > 1 and numbers[2:]:
        strings += f" (the last two divided by Δ = {replay.delta}, rounded up)"
    return Question(
        step=replay.index + 1,
        prompt=f"|Q| is above φ. Which two nodes may merge{'' if fewest else ', if any'}? "
        f"A label is the positions in {strings}.",
        fields=(_nodes(queue, pairs or [()], (fewest, 2), facts),),
        explanation=explanation,
        given=tuple(given) * (len(replay.instance.strings) > SHOWN_POSITIONS),
        focus=tuple(u.id for u in queue),
    )


def worst(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event = events[replay.index + 1]
    if replay.settings.method == "astar" or not isinstance(event, ev.Merge | ev.Prune):
        return
    if len(replay.open) > 8:
        return
    layer, members = replay.queue(), [replay.nodes[u] for u in event.members]
    size, smallest = len(members), sorted(u.f for u in members)
    sets = [s for s in combinations(layer, size) if sorted(u.f for u in s) == smallest]
    if len(sets) == comb(len(layer), size):
        return
    fate = "merged" if isinstance(event, ev.Merge) else "dropped"
    yield Question(
        step=replay.index + 1,
        prompt=f"The layer is wider than β = {replay.settings.beta}. Which nodes are {fate}? "
        f"Pick {size}.",
        fields=(_nodes(layer, [members, *sets], (size, size), _f_facts(layer)),),
        explanation=f"The smallest f goes: {nodes(event.members)}."
        + " Among equal f, any choice is right." * (len(sets) > 1),
        focus=tuple(u.id for u in layer),
    )


def state(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event = events[replay.index + 1]
    if not isinstance(event, ev.Merge) or len(event.members) > 4 or len(event.state) > 8:
        return
    members = [replay.nodes[u] for u in event.members]
    named = listing(f"node {u.id} {vector(u.state)}" for u in members)
    yield Question(
        step=replay.index + 1,
        prompt=f"{capital(named)} merge. What is the merged state?",
        fields=merged_positions(replay.instance, members),
        explanation=f"The position-wise minimum is {vector(event.state)}.",
        focus=event.members,
        telling=event.node not in event.members,
    )


def long(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """Where paths of two lengths are about to meet: what becomes of an arc that is short now?"""
    event, at = events[replay.index + 1], replay.nodes
    if replay.settings.method != "astar" or not isinstance(event, ev.Merge | ev.Reach):
        return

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
        is_long = high > low + 1
        yield Question(
            step=replay.index + 1,
            prompt=f"{cause} Does that make the arc from {with_z(source)} to {the(head)} long?",
            fields=(yes_or_no(is_long),),
            explanation=f"Z^lp takes the maximum, so the arc's head has Z^lp = {high}. That is "
            f"{'more' if is_long else 'not more'} than {low} + 1, "
            f"so the arc is {'' if is_long else 'not '}long.",
            focus=(source, head),
            lit=((source, head),),
            telling=is_long,
        )


def arcs(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """Does each new state get a node? Asked of the states that resemble a node's."""
    event, instance, astar = (
        events[replay.index],
        replay.instance,
        replay.settings.method == "astar",
    )
    if replay.index < 0 or not isinstance(event, ev.Expand):
        return
    parent, label = replay.nodes[event.node], replay.bounds.label
    living = [u for u in replay.nodes.values() if u.alive and u.id != TARGET]
    fields: list[Field] = []
    shown: dict[int, Node] = {}
    for offset, letter in enumerate(event.letters, replay.index + 1):
        after = append(instance, parent.state, letter)
        assert after is not None
        peers = [u for u in living if (label(u.state) == label(after) if astar else u.z > parent.z)]
        if peers and offset < len(events):
            fields.append(_head(replay, events[offset], after, peers))
            shown |= {u.id: u for u in peers}
    if not fields:
        return
    strings = listing(str(i + 1) for i in replay.bounds.label_strings("l1"))
    absorbing = f" Absorption compares the L1 label: strings {strings}."
    made = events[replay.index + 1 : replay.index + 1 + len(event.letters)]
    yield Question(
        step=replay.index + 1,
        prompt=f"Where do these arcs from {the(parent.id)} (Z^lp = {parent.z}) go: to a new node, "
        f"or to one that exists?{absorbing * (astar and replay.settings.absorbs)}",
        fields=tuple(fields),
        explanation=" ".join(_arc_fate(each, replay) for each in made),
        given=(
            ("node", "state", "Z^lp", "expanded"),
            *(
                (name(u.id), vector(u.state), str(u.z), "yes" if u.expanded else "no")
                for _, u in sorted(shown.items())
            ),
        ),
        focus=(parent.id, *shown),
    )


def _arc_fate(event: Event, replay: Replay) -> str:
    assert isinstance(event, ev.Create | ev.Reach | ev.Absorb)
    letter = mention(event.letter, replay.instance)
    if isinstance(event, ev.Create):
        return f"{letter} gets a new node."
    if isinstance(event, ev.Reach):
        return f"{letter} goes to {the(event.node)}, which has its state."
    return f"{letter} is absorbed by {the(event.node)}."


def _head(replay: Replay, event: Event, after: ev.State, peers: list[Node]) -> Field:
    assert isinstance(event, ev.Create | ev.Reach | ev.Absorb)
    z = replay.nodes[event.parent].z + 1

    def objection(u: Node) -> str | None:
        if isinstance(event, ev.Reach) or not replay.settings.absorbs:
            return f"has another state than {vector(after)}"
        if replay.settings.method != "astar" or not u.expanded:
            return f"has another state than {vector(after)}, and is not expanded"
        if not covers(u.state, after):
            return f"is further on than {vector(after)} in a string, so words could be lost"
        return f"has a Z^lp below {z}, so the longer path would be lost" if u.z < z else None

    own = NEW if isinstance(event, ev.Create) else name(event.node)
    objections = {name(u.id): objection(u) for u in peers if name(u.id) != own}
    feedback = {u: f"Node {u} {why}." for u, why in objections.items() if why}
    return Field(
        f"{glyph(event.letter, replay.instance)} to {vector(after)}",
        (own, *(u for u in objections if u not in feedback)),
        (NEW, *(name(u.id) for u in peers)),
        feedback=feedback | ({} if own == NEW else {NEW: _arc_fate(event, replay)}),
    )


def result(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event = events[replay.index + 1]
    if not isinstance(event, ev.Finish) or replay.settings.method not in ("astar", "tdc"):
        return
    given: tuple[tuple[str, ...], ...] = ()
    if replay.settings.method == "tdc":
        value, prompt = event.length, "TDC is done. How many letters has the longest path to t?"
        explanation = f"It has {value}, which is TDC's upper bound: no word was lost on the way."
        feedback = {str(value + 1): "The arc to t has no letter, so it does not count."}
    else:
        chosen = [each for each in events if isinstance(each, ev.Select)]
        chosen = chosen[: [each.node for each in chosen].index(TARGET) + 1]
        value, method = replay.bound, "A*" if replay.settings.phi is None else "A*C"
        prompt = f"{method} is done. What is the tightest upper bound that it has proved?"
        explanation = f"Each selected f is an upper bound, so the smallest holds: {value}."
        given = (
            ("selected", *(name(each.node) for each in chosen)),
            ("its f then", *(str(each.f) for each in chosen)),
        )
        feedback = {
            str(each.f): f"{each.f} is a valid bound, but a smaller f was selected too."
            for each in chosen
            if each.f > value
        }
    most = max(replay.root_bound, event.length) + 2
    yield Question(
        step=replay.index + 1,
        prompt=prompt,
        fields=(Field("Upper bound", (str(value),), limits=(0, most), feedback=feedback),),
        explanation=explanation,
        given=given,
        focus=(TARGET,),
    )
