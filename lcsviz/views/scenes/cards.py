"""What the cards beside a diagram say: a merge or an absorption worked out, and the verdict."""

from collections.abc import Sequence
from typing import NamedTuple

from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.story import Row, Story
from lcsviz.views import style

MAX_MEMBERS = 5
MAX_COLUMNS = 6
MAX_DIGITS = 24  # across a row's positions; so many fit a slide's sidebar
MAX_SOURCES = 3
POSITION_RULE = "Positions take the minimum."
MERGE_RULE = "Positions take the minimum, Z^lp the maximum."


class TableRow(NamedTuple):
    name: str
    positions: tuple[int, ...]
    """In the card's columns, counted from 1."""
    z: int


class LossCard(NamedTuple):
    kind: str
    title: str
    columns: tuple[int, ...]
    """The strings on show."""
    labelled: tuple[int, ...]
    label_key: str
    members: tuple[TableRow, ...]
    """They include one that gives each value of the outcome."""
    unlisted: str
    outcome: TableRow
    reason: str
    reason_without_depth: str
    redirected: str


def label_strings(story: Story) -> tuple[int, ...]:
    """Empty if the run merges by no label."""
    settings = story.recording.settings
    labelled = settings.method == "astar" and settings.phi is not None
    return story.recording.bounds.label_strings(settings.labeling) if labelled else ()


def loss_card(story: Story, index: int) -> LossCard:
    step = story.steps[index]
    *members, outcome = step.table
    merging = step.kind == "merge"
    labelled = label_strings(story) if merging else story.recording.bounds.label_strings("l1")
    columns, shown = _choose(members, outcome, labelled)

    def row(each: Row, mark: str = "") -> TableRow:
        name = "new" if each.node is None else notation.the(each.node)
        return TableRow(mark + name, tuple(each.state[i] + 1 for i in columns), each.z)

    node = notation.capital(notation.the(outcome.node or 0))
    unlisted = max(step.members, len(members)) - len(shown)
    reason = plain = f"{node} does not change."
    key, redirected = "same L1 label", ""
    if merging:
        reason, plain = MERGE_RULE, POSITION_RULE
        if len(members) == step.members and all(each.z < outcome.z for each in members):
            reason += f" {node} had this state already, with a larger Z^lp."
        key = "same label" + f" at Δ = {step.delta}" * (step.delta > 1)
        sources = [notation.name(source) for source, _ in step.lit]
        listed = ", ".join(sources[:MAX_SOURCES]) + ", …" * (len(sources) > MAX_SOURCES)
        redirected = f"Redirected: the arc{'s' * (len(sources) > 1)} from {listed}" * bool(sources)
    return LossCard(
        kind=step.kind,
        title=style.TITLES[step.kind],
        columns=columns,
        labelled=labelled,
        label_key=key,
        members=tuple(map(row, shown)),
        unlisted=f"and {unlisted:,} more" * (unlisted > 0),
        outcome=row(outcome, "→ " * merging),
        reason=reason,
        reason_without_depth=plain,
        redirected=redirected,
    )


def _choose(
    members: Sequence[Row], outcome: Row, labelled: Sequence[int]
) -> tuple[tuple[int, ...], list[Row]]:
    """The label's strings and then those in which the members differ, for as long as the members
    that give their minima have room. Other members fill what is left."""
    strings = range(len(outcome.state))
    differing = [i for i in strings if any(each.state[i] != outcome.state[i] for each in members)]
    digits = len(str(max(max(each.state) for each in members) + 1))
    most = min(MAX_COLUMNS, MAX_DIGITS // (digits + 1))

    def merit(each: Row) -> int:
        return sum(each.state[i] == outcome.state[i] for i in differing)

    columns: list[int] = []
    needed = [max(members, key=lambda each: (each.z, merit(each)))]
    for i in dict.fromkeys([*labelled, *differing, *strings]):
        if len(columns) == most:
            break
        giver = min(members, key=lambda each: (each.state[i], each not in needed, -merit(each)))
        if giver in needed or len(needed) < MAX_MEMBERS:
            needed += [giver] * (giver not in needed)
            columns.append(i)
    room = MAX_MEMBERS - (len(members) > MAX_MEMBERS)  # "and 3 more" takes a line too
    shown = list(dict.fromkeys([*needed, *members[:room]]))[: max(room, len(needed))]
    return tuple(sorted(columns)), sorted(shown, key=members.index)


def verdict(story: Story) -> str:
    """On the best path's word, in a run that has ended."""
    assert story.ending
    if story.ending.fails_in is not None:
        return f"✗ It does not fit string {story.ending.fails_in + 1}."
    longest = story.recording.settings.method != "beam"
    return f"✓ A common subsequence{', so it is a longest one' * longest}."
