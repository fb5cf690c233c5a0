"""Questions for paper, where all are in view at once: none may give away another's answer.

A later moment of a run shows how the earlier ones turned out. So each question has its secrets,
the nodes whose later appearance or absence would tell its answer, and no later question or picture
may hold them.
"""

import random
from itertools import zip_longest
from typing import NamedTuple

from lcsviz.model import events as ev
from lcsviz.teaching.steps.replay import nodes_in
from lcsviz.teaching.steps.story import Story
from lcsviz.teaching.tasks.exercises import draw
from lcsviz.teaching.tasks.kinds import PREDICTIONS, in_order, offered
from lcsviz.teaching.tasks.question import Question

EACH_KIND = 3
_PAIRS = ("pair", "worst")
TRIES = 20
"""Of a greedy choice, each with the questions in another order. More rarely adds a question."""
POOL = 12
"""Questions of each kind that the tries choose from."""


class Printed(NamedTuple):
    question: Question
    hidden: frozenset[int]
    """Nodes that its picture must leave out, with their arcs."""
    shows: frozenset[int]
    """Nodes that its picture needs."""


class _Candidate(NamedTuple):
    question: Question
    shows: frozenset[int]
    secrets: frozenset[int]


def choose(story: Story, seed: int = 0) -> list[Printed]:
    """As many kinds of question as go together, and then as many questions."""
    rng = random.Random(seed)
    drawn = draw(offered(story.recording, PREDICTIONS), rng)
    pools = [[_candidate(story, question) for question in kind[:POOL]] for kind in drawn]
    best = max(
        (_greedy(pools, rng) for _ in range(TRIES)),
        key=lambda chosen: (len({each.question.kind for each in chosen}), len(chosen)),
    )

    def hidden(later: Question) -> frozenset[int]:
        return frozenset().union(*(c.secrets for c in best if _comes_after(later, c.question)))

    shows = {each.question.id: each.shows for each in best}
    return [Printed(q, hidden(q), shows[q.id]) for q in in_order(each.question for each in best)]


def _greedy(pools: list[list[_Candidate]], rng: random.Random) -> list[_Candidate]:
    chosen: list[_Candidate] = []
    shuffled = [rng.sample(pool, len(pool)) for pool in rng.sample(pools, len(pools))]
    for new in (each for row in zip_longest(*shuffled) for each in row if each):
        full = sum(old.question.kind == new.question.kind for old in chosen) == EACH_KIND
        if not full and not any(_spoils(new, old) or _spoils(old, new) for old in chosen):
            chosen.append(new)
    return chosen


def _spoils(later: _Candidate, earlier: _Candidate) -> bool:
    return _comes_after(later.question, earlier.question) and bool(later.shows & earlier.secrets)


def _comes_after(later: Question, earlier: Question) -> bool:
    """Whether `later` is asked in the knowledge of how `earlier` turned out."""
    names_the_pair = (
        earlier.kind in _PAIRS and later.kind not in _PAIRS and later.step == earlier.step
    )
    return later.scene >= earlier.step or names_the_pair


def _candidate(story: Story, question: Question) -> _Candidate:
    events = story.recording.events
    event, shows = events[question.step], set(question.focus)
    if question.kind == "letters":
        assert isinstance(event, ev.Expand)
        arcs = events[question.step + 1 : question.step + 1 + len(event.letters)]
        secrets = {event.node, *(getattr(arc, "node", event.node) for arc in arcs)}
    elif question.kind in ("next", *_PAIRS):
        secrets = set(question.focus)
        if question.kind in _PAIRS:  # the outcome has the pair's label
            outcome = next(e for e in events[question.step :] if isinstance(e, ev.Merge | ev.Prune))
            secrets.update(nodes_in(outcome))
    else:
        assert isinstance(event, ev.Merge | ev.Reach)
        shows |= {*event.members} if isinstance(event, ev.Merge) else {event.parent}
        secrets = {event.node}
    return _Candidate(question, frozenset(shows), frozenset(secrets))
