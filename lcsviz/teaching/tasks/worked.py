"""Tasks with an answer to work out. Each brings all that it needs, so it also works on paper.

Their feedback names the usual mistakes and, where it can, a word that the mistake would lose.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event, State
from lcsviz.model.instance import Instance
from lcsviz.model.words import embed
from lcsviz.teaching.steps.notation import (
    capital,
    count,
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
from lcsviz.textbook.states import append, root_state

# What fits on a card at 1366 × 768, and what a person will work through.
MAX_STRINGS = 5
MAX_LETTERS = 5
MAX_REMAINDER = 14
MAX_ROWS = 10

NONE_LEFT = "0"


def is_workable(instance: Instance, state: State) -> bool:
    """Whether the remainders are few and short enough to work through by eye."""
    longest = max(n - p for n, p in zip(instance.lengths, state, strict=True))
    few = len(state) <= MAX_STRINGS and instance.alphabet_size <= MAX_LETTERS
    return few and longest <= MAX_REMAINDER


@lru_cache(maxsize=128)
def words_after(instance: Instance, state: State) -> tuple[str, ...]:
    """The common subsequences of the remainders, longest first; none if they are not workable."""
    found = [("", state)] if is_workable(instance, state) else []
    for word, at in found:
        found += [(word + a, to) for a in instance.alphabet if (to := append(instance, at, a))]
    return tuple(sorted((word for word, _ in found), key=len, reverse=True))


def _lost(instance: Instance, state: State, string: int, position: int) -> str | None:
    """A longest word that can follow the state, but not with this later position in one string."""
    rest = instance.strings[string][position:]
    return next((w for w in words_after(instance, state) if len(embed(w, rest)) < len(w)), None)


def _number(
    label: str, value: int, explanation: str, mistakes: dict[int, str], most: int, row: str = ""
) -> Field:
    """A mistake that happens to give the true value is none."""
    feedback = {str(wrong): text for wrong, text in mistakes.items() if 0 <= wrong != value}
    return Field(
        label, (str(value),), limits=(0, most), row=row, feedback=feedback, explanation=explanation
    )


def letter_facts(event: ev.Expand, replay: Replay) -> dict[str, str]:
    """For each letter's glyph, why it gets an arc or none."""
    instance, state = replay.instance, replay.nodes[event.node].state

    def where(letter: str) -> str:
        return vector(p - 1 for p in append(instance, state, letter) or ())

    facts = {}
    for letter in instance.alphabet:
        said = mention(letter, instance)
        if letter in event.letters:
            fact = f"{said} comes next at {where(letter)}; no letter beats it everywhere."
            if word := next((w for w in words_after(instance, state) if w[:1] == letter), None):
                fact += f" Without its arc, {mention(word, instance)} is lost."
        elif winner := dict(event.dominated).get(letter):
            rival = mention(winner, instance)
            fact = f"{said} at {where(letter)} is dominated by {rival} at {where(winner)}."
        else:
            fact = f"Some string has no {said} left."
        facts[glyph(letter, instance)] = fact
    return facts


def expand(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event, instance = events[replay.index + 1], replay.instance
    if not isinstance(event, ev.Expand):
        return
    state = replay.nodes[event.node].state
    if not is_workable(instance, state):
        return
    fields = [_leads(instance, state, a, i) for a in instance.alphabet for i in range(len(state))]
    prompt = (
        f"Expand {the(event.node)}, with state {vector(state)}. Mark the state that each letter "
        f"leads to, one position in each string; {NONE_LEFT} if a string has none left."
    )
    arcs = [
        f"{mention(a, instance)} to {vector(append(instance, state, a) or ())}"
        for a in event.letters
    ]
    explanation = f"The arcs lead by {listing(arcs)}." if arcs else "No letter is left in all."
    if replay.settings.dominance:
        fields.append(_dominated(event, replay))
        prompt += " Then pick the dominated letters, if any."
    yield Question(
        step=replay.index + 1,
        prompt=prompt,
        fields=tuple(fields),
        explanation=explanation,
        state=state,
        focus=(event.node,),
        telling=bool(event.dominated) and len(event.letters) > 1 and any(state),
    )


def _leads(instance: Instance, state: State, letter: str, index: int) -> Field:
    string, said, where = instance.strings[index], mention(letter, instance), f"string {index + 1}"
    at = string.find(letter, state[index]) + 1  # counted from 1, as all that follows
    after = append(instance, state, letter)
    mistakes = {
        p + 2: f"The {said} at {p + 1} in {where} is used up: the state starts at "
        f"{state[index] + 1}. Matching it would let in words that the string does not hold."
        for p in range(state[index])
        if string[p] == letter
    }
    if at:
        explanation = f"The next {said} in {where} is at {at}, so {said} leads to {at + 1}."
        mistakes[at] = (
            f"Off by one: the next {said} in {where} stands at {at}, and the state points past it, "
            f"at {at + 1}. Otherwise that one {said} could be matched again and again."
        )
    else:
        explanation = f"{capital(where)} has no {said} left, so {said} gets no arc."
    if after:
        word = letter + words_after(instance, after)[0]
        mistakes[0] = f"Every string has some {said} left: {mention(word, instance)} can follow."
        second = string.find(letter, at) + 2
        for wrong, why in ((at + 2, "One too far"), (second, f"That is past a later {said}")):
            if at + 1 < wrong <= len(string) + 1:
                lost = _lost(instance, after, index, wrong - 1)
                harm = f" From {wrong}, {mention(letter + lost, instance)} is lost." if lost else ""
                mistakes[wrong] = f"{why}. {explanation}{harm}"
    # Once one string has none left, the letter's places in the others do not matter.
    accepted = (NONE_LEFT,) * (not after) + (str(at + 1),) * bool(at)
    return Field(
        f"s{index + 1}",
        accepted,
        limits=(0, len(string) + 1),
        row=glyph(letter, instance),
        string=index,
        feedback={str(p): text for p, text in mistakes.items() if str(p) not in accepted},
        explanation=explanation,
    )


def _dominated(event: ev.Expand, replay: Replay) -> Field:
    instance, facts = replay.instance, letter_facts(event, replay)
    options = tuple(facts)
    dominated = [glyph(letter, instance) for letter, _ in event.dominated]
    # A letter that some string lacks gets no arc either way, so calling it dominated is not wrong.
    kept = [glyph(letter, instance) for letter in event.letters]
    lacking = [each for each in options if each not in dominated + kept]
    subsets = (some for size in range(len(lacking) + 1) for some in combinations(lacking, size))
    return Field(
        "Dominated",
        tuple(picked(options, [*dominated, *some]) for some in subsets),
        options,
        picks=(0, len(options)),
        feedback={each: fact for each, fact in facts.items() if each not in lacking},
    )


def bound(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """Asked before the node is made, since from then on the player shows its bounds."""
    event, instance, bounds = events[replay.index + 1], replay.instance, replay.bounds
    if not isinstance(event, ev.Create) or not is_workable(instance, event.state):
        return
    state, ub, z = event.state, event.ub, replay.nodes[event.parent].z + 1
    lcs = {
        pair: int(bounds.matrices[pair][state[pair[0]], state[pair[1]]])
        for pair in sorted({*bounds.neighbours, *bounds.pairs})
    }
    ubs = bounds.ub1(state), bounds.ub2(state), bounds.ub3(state)
    word, most = words_after(instance, state)[0], max(*ubs, *lcs.values()) + 2
    invalid = dict.fromkeys(
        range(len(word)),
        f"That is no bound: {mention(word, instance)} can still follow, and has "
        f"{count(len(word), 'letter')}. A run that believed it could lose that word.",
    )

    def smallest(label: str, values: list[int], row: str) -> Field:
        rule = f"{label} = min({', '.join(map(str, values))}) = {min(values)}."
        looser = f"That is the maximum: valid, but looser. Each one is a bound, so {rule}"
        return _number(label, min(values), rule, invalid | {max(values): looser}, most, row)

    total = f"f = Z^lp + UB = {z} + {ub} = {z + ub}."
    f_mistakes = {
        z + max(ubs): f"That adds the largest bound, and UB is the smallest: {total}",
        ub: f"That is UB alone. f also counts the {count(z, 'letter')} on the way here: {total}",
        z + ub - 1: f"The new arc adds a letter, so Z^lp is {z - 1} + 1: {total} With too small "
        "an f, a longest word can be passed over.",
    }
    yield Question(
        step=replay.index + 1,
        prompt=f"From {the(event.parent)} (Z^lp = {z - 1}), {mention(event.letter, instance)} "
        f"leads to the new state {vector(state)}. Work out its upper bounds, and its f.",
        fields=(
            _counting(instance, state, invalid, most),
            smallest("UB2", [lcs[pair] for pair in bounds.neighbours], "By neighbouring strings"),
            smallest("UB3", [lcs[pair] for pair in sorted(bounds.pairs)], "By the pairs in P"),
            smallest("UB", list(ubs), "The node's"),
            _number("f", z + ub, total, f_mistakes, z + most, "The node's"),
        ),
        explanation=f"UB = min({', '.join(map(str, ubs))}) = {ub}, and {total}",
        given=(
            ("strings", *(f"{i + 1}, {j + 1}" for i, j in lcs)),
            ("LCS of remainders", *map(str, lcs.values())),
            ("in P", *("yes" if pair in bounds.pairs else "no" for pair in lcs)),
        ),
        state=state,
        focus=(event.parent,),
        telling=ub > 1 and len(set(ubs)) > 1,
    )


def _counting(instance: Instance, state: State, invalid: dict[int, str], most: int) -> Field:
    def counts(shift: int) -> list[list[int]]:
        rests = [s[max(0, p + shift) :] for s, p in zip(instance.strings, state, strict=True)]
        return [[rest.count(letter) for rest in rests] for letter in instance.alphabet]

    least = [min(each) for each in counts(0)]
    letters = listing(mention(letter, instance) for letter in instance.alphabet)
    rule = f"The smallest counts of {letters} give UB1 = {' + '.join(map(str, least))}"
    rule += f" = {sum(least)}." if least[1:] else "."
    mistakes = {
        sum(map(min, counts(-1))): f"That counts the letter just matched, which is used up. {rule}",
        sum(map(min, counts(1))): f"A remainder starts at the state's position, not after. {rule}",
        sum(map(max, counts(0))): "That takes each letter's largest count, but a word must fit "
        f"into the poorest remainder too. {rule}",
    }
    mistakes |= {low: f"{harm} {mistakes.get(low, rule)}" for low, harm in invalid.items()}
    return _number("UB1", sum(least), rule, mistakes, most, "By counting letters")


def merged_positions(instance: Instance, members: list[Node]) -> tuple[Field, ...]:
    fields = []
    for index, column in enumerate(zip(*(u.state for u in members), strict=True)):
        low = min(column)
        first = members[column.index(low)]
        rule = f"In string {index + 1}, min{vector(column)} = {low + 1}."
        feedback = {str(low): f"Off by one. {rule} An earlier position lets in more false words."}
        for later in set(column) - {low}:
            lost = _lost(instance, first.state, index, later)
            harm = (
                f"{mention(lost, instance)} can follow {the(first.id)}, and would be lost"
                if lost
                else "A later position can lose words, and the bound with them"
            )
            which = "the maximum" if later == max(column) else "not the minimum"
            feedback[str(later + 1)] = f"That is {which}. {harm}. {rule}"
        fields.append(
            Field(
                f"s{index + 1}",
                (str(low + 1),),
                limits=(1, instance.lengths[index] + 1),
                row="State",
                feedback=feedback,
                explanation=rule,
            )
        )
    return tuple(fields)


def merge(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event, at = events[replay.index + 1], replay.nodes
    if not isinstance(event, ev.Merge):
        return
    if len(event.state) > MAX_STRINGS or len(event.members) > MAX_ROWS:
        return
    members = [at[u] for u in sorted(event.members)]
    fields, asks = merged_positions(replay.instance, members), ["the merged state"]
    explanation = f"The state is the position-wise minimum, {vector(event.state)}."
    table = [["node", *(each.label for each in fields), "Z^lp"]]
    table += [[name(u.id), *(str(p + 1) for p in u.state), str(u.z)] for u in members]
    short = sorted(
        {(v, u.id) for u in members for v, _ in u.incoming if not replay.is_long(v, u.id)}
    )
    z, latest = max(u.z for u in members), tuple(map(max, *(u.state for u in members)))
    words = {word for u in members for word in words_after(replay.instance, u.state)}
    telling = event.node not in at and not words <= {*words_after(replay.instance, latest)}
    # If a third node has the state, its Z^lp counts too; but to name it would tell the state.
    if event.node not in at or event.node in event.members:
        fields, asks = (*fields, _merged_depth(members, event.ub)), [*asks, "its Z^lp"]
        explanation += f" Z^lp is the maximum, {z}."
        if replay.settings.method == "astar" and 0 < len(short) <= MAX_ROWS:
            fields, asks = (*fields, _long_arcs(replay, short, z)), [*asks, "which arcs get long"]
            long = fields[-1].accepted[0].split()
            explanation += f" Long now: {listing(long)}." if long else " No arc becomes long."
            telling &= bool(long)
            table[0].append("from (Z^lp)")
            for row, u in zip(table[1:], members, strict=True):
                row.append(", ".join(f"{name(v)} ({at[v].z})" for v, to in short if to == u.id))
    yield Question(
        step=replay.index + 1,
        prompt=f"Merge {nodes(u.id for u in members)}. Give {listing(asks)}.",
        fields=fields,
        explanation=explanation,
        given=tuple(map(tuple, table)),
        focus=event.members,
        lit=tuple(short),
        telling=telling,
    )


def _merged_depth(members: list[Node], ub: int) -> Field:
    depths, deepest = [u.z for u in members], max(members, key=lambda u: u.z)
    z = deepest.z
    rule = f"Z^lp = max({', '.join(map(str, depths))}) = {z}."
    mistakes = {
        z + 1: f"A merge appends no letter, so no path grows. {rule}",
        sum(depths): f"The paths end in one node; they do not follow each other. {rule}",
        min(depths): f"That is the minimum, but the path of {count(z, 'letter')} to "
        f"{the(deepest.id)} now ends here. f would be {min(depths) + ub} for {z + ub}, and the "
        f"bound could fall below the optimum. {rule}",
    }
    return _number("Z^lp", z, rule, mistakes, z + 3, "Merged node")


def _long_arcs(replay: Replay, arcs: list[tuple[int, int]], z: int) -> Field:
    tails = {f"{name(tail)}→{name(head)}": replay.nodes[tail].z for tail, head in arcs}
    return Field(
        "Arcs that become long",
        (" ".join(arc for arc, low in tails.items() if z > low + 1),),
        tuple(tails),
        picks=(0, len(tails)),
        feedback={
            arc: f"{arc} now leads from layer {low} to layer {z}, so it "
            + ("skips a layer and is long." if z > low + 1 else "skips none and is not long.")
            for arc, low in tails.items()
        },
    )


def reexpand(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    event, instance = events[replay.index + 1], replay.instance
    if not isinstance(event, ev.Reexpand):
        return
    node = replay.nodes[event.node]
    children = [replay.nodes[u] for u in sorted(set(node.children.values()))]
    if not 0 < len(children) <= MAX_ROWS:
        return

    def letters(child: Node) -> str:
        own = (glyph(a, instance) for a, u in node.children.items() if a and u == child.id)
        return " ".join(own) or "none"

    rises = f"That raises {nodes(event.raised)}." if event.raised else "No child gains."
    yield Question(
        step=replay.index + 1,
        prompt=f"{capital(the(node.id))} was expanded before, and has since been reached by a "
        f"longer path: Z^lp = {node.z}. Re-expand it. What is each child's Z^lp afterwards?",
        fields=tuple(_passed_on(node, child) for child in children),
        explanation=f"Each child keeps the longer of its own path and the one through "
        f"{the(node.id)}. {rises}",
        given=(
            ("child", *(name(child.id) for child in children)),
            ("letter", *map(letters, children)),
            ("Z^lp now", *(str(child.z) for child in children)),
        ),
        focus=(node.id, *(child.id for child in children)),
        lit=tuple((node.id, child.id) for child in children),
        telling=bool(event.raised) and len(children) > 1,
    )


def _passed_on(parent: Node, child: Node) -> Field:
    step, who = int(child.id != TARGET), the(child.id)
    z = max(child.z, parent.z + step)
    rule = f"For {who}, max({child.z}, {parent.z} + {step}) = {z}."
    mistakes = {
        child.z + 1: f"A child does not simply gain one. {rule}",
        parent.z + 1 - step: f"{'An arc adds a' if step else 'The arc to t has no'} letter. {rule}",
        parent.z + step: f"Z^lp never falls: {who} has a longer path of its own. {rule}",
        child.z: f"A path of {count(z, 'letter')} now reaches {who}. Left at {child.z}, its f is "
        f"too small, and the bound could fall below the optimum. {rule}",
    }
    return _number("Z^lp", z, rule, mistakes, max(child.z, parent.z) + 3, capital(who))


def join(replay: Replay, events: Sequence[Event]) -> Iterator[Question]:
    """The options are the nodes whose longest completions are nearest in length."""
    event, instance = events[replay.index + 1], replay.instance
    if not isinstance(event, ev.Join) or len(event.members) >= MAX_ROWS:
        return
    if not is_workable(instance, root_state(instance)):
        return

    @cache
    def words(u: int) -> tuple[str, ...]:
        arcs = sorted(replay.nodes[u].children.items())
        return tuple(a + word for a, v in arcs for word in words(v)) if arcs else ("",)

    def said(u: int) -> str:
        return listing((mention(word, instance) if word else "nothing" for word in words(u)), 4)

    def distance(u: int) -> tuple[bool, int]:
        longest = [max(map(len, words(v))) for v in (u, event.node)]
        return u not in event.members, abs(longest[0] - longest[1])

    others = [u.id for u in replay.nodes.values() if u.alive and u.id not in (TARGET, event.node)]
    among = sorted(sorted(others, key=distance)[: len(event.members) + 3])
    same = [u for u in among if words(u) == words(event.node)]
    feedback = {name(u): f"From {the(u)}, {said(u)} can follow." for u in among}
    yield Question(
        step=replay.index + 1,
        prompt=f"Which nodes have the same completions as {the(event.node)}, and can be joined "
        "with it? A completion is the word on a path to t. Pick them all.",
        fields=(
            Field(
                "Nodes",
                (" ".join(map(name, same)),),
                tuple(feedback),
                picks=(1, len(among)),
                feedback=feedback,
            ),
        ),
        explanation=f"From {nodes([event.node, *same])} alike, {said(event.node)} can follow. "
        "Joining any other would add a word or lose one.",
        focus=(event.node, *among),
        telling=words(event.node) != ("",),
    )
