"""Which questions a seed draws, and seeded strings on which to practise a topic.

Links, worksheets and hand-in files store only the seed, so what a seed gives must not change.
"""

import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from lcsviz.inputs.generate import MAX_SEED, generate
from lcsviz.model import events as ev
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings, one_of
from lcsviz.teaching.steps.bnb_story import SearchStory
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.recording import STEP_SETTINGS, Recording, record
from lcsviz.teaching.steps.story import Story
from lcsviz.teaching.tasks.bnb_questions import SEARCH_KINDS, ask_search
from lcsviz.teaching.tasks.kinds import KINDS, PREDICTIONS, WORKED, by_hand, in_order, offered
from lcsviz.teaching.tasks.question import Question

QUESTIONS = 12
"""In Predict. For all but 5 of the first 200 exercises, that holds three of each kind on offer."""
EACH_TASK = 2
BY_HAND = {"astar": "Compile by hand: A*C", "tdc": "Compile by hand: TDC"}
TITLES = {kind: KINDS[kind].title for kind in WORKED} | BY_HAND
TOPICS = tuple(TITLES)
_WORK = ev.Expand | ev.Create | ev.Merge | ev.Reexpand
"""The events that answer a task."""


def _in_turn(groups: Iterable[list[Question]]) -> list[Question]:
    """The first of each group, then the second, and so on."""
    return [question for row in zip_longest(*groups) for question in row if question]


def draw(questions: Iterable[Question], rng: random.Random) -> list[list[Question]]:
    """The predictions of each kind, shuffled, with one of a kind for any one step."""
    shuffled = list(questions)
    rng.shuffle(shuffled)
    single = {question.id: question for question in shuffled}.values()
    # A run has "pair" or "worst", and the two share a place in the draw.
    groups = []
    for kinds in (["next"], ["letters"], ["pair", "worst"], ["state"], ["long"]):
        telling = [q for q in single if q.kind in kinds and q.telling]
        dull = [q for q in single if q.kind in kinds and not q.telling]
        # Mostly cases in which something happens, but not only: "no" must be a possible answer.
        groups.append([*telling[:2], *dull[:1], *telling[2:]])
    return groups


def predict(recording: Recording, seed: int = 0) -> list[Question]:
    """QUESTIONS questions in the order of the run. Tasks make up for too few predictions."""
    all_of_them, rng = offered(recording, PREDICTIONS), random.Random(seed)
    drawn = _in_turn(draw(all_of_them, rng))
    chosen = {question.id: question for question in drawn}
    chosen |= {question.id: question for question in all_of_them if question.id not in chosen}
    questions = list(chosen.values())
    taken = {question.step for question in questions}
    free = [i for i, e in enumerate(recording.events) if isinstance(e, _WORK) and i not in taken]
    rng.shuffle(free)
    # A task's feedback is costly, so look first at just as many steps as tasks are wanted.
    wanted = QUESTIONS - len(questions)
    for steps in (free[:wanted], free[wanted:]):
        if 0 < len(questions) < QUESTIONS:
            questions += offered(recording, WORKED, set(steps))
    return in_order(questions[:QUESTIONS])


def ask(story: AnyStory, seed: int = 0) -> list[Question]:
    """What Predict asks, of a compile or of a search."""
    if isinstance(story, SearchStory):
        return ask_search(story, seed)
    assert isinstance(story, Story)
    return predict(story.recording, seed)


def of_kind(story: AnyStory, kind: str) -> list[Question]:
    """Every question of one kind, on a compile or on a search."""
    if isinstance(story, SearchStory):
        return list(SEARCH_KINDS[kind](story)) if kind in SEARCH_KINDS else []
    assert isinstance(story, Story)
    return offered(story.recording, [kind])


def draw_tasks(recording: Recording, seed: int = 0) -> list[Question]:
    """A few tasks of each kind that the run offers, in its order."""
    tasks = offered(recording, WORKED)
    random.Random(seed).shuffle(tasks)
    tasks.sort(key=lambda task: not task.telling)
    each = ([task for task in tasks if task.kind == kind][:EACH_TASK] for kind in WORKED)
    return in_order(_in_turn(each))


def tasks_for(story: AnyStory, mode: str, seed: int = 0) -> list[Question]:
    """Those of a link's mode, "tasks" or "hand"; or an InputError that says why there are none."""
    if not isinstance(story, Story):
        raise InputError("Tasks are about one diagram, and branch-and-bound has many.")
    tasks = by_hand(story.recording) if mode == "hand" else draw_tasks(story.recording, seed)
    if not tasks:
        raise InputError("These steps have no task small enough to work out by hand.")
    return tasks


class Practice(NamedTuple):
    recording: Recording
    """For a single task, it ends with the iteration that answers it."""
    questions: list[Question]


class _Recipe(NamedTuple):
    shape: tuple[int, int, int]
    """Strings, their length, and letters."""
    settings: Settings
    suits: Callable[[list[type]], bool]
    """A quick test of the run's events, before any question is made."""


def _is_short(events: list[type]) -> bool:
    return 5 <= events.count(ev.Expand) <= 7 and 1 <= events.count(ev.Merge) <= 3


_RECIPES = {
    "expand": _Recipe((3, 9, 4), STEP_SETTINGS, bool),
    "bound": _Recipe((4, 9, 3), STEP_SETTINGS, bool),
    "merge": _Recipe((4, 13, 3), STEP_SETTINGS, lambda events: ev.Merge in events),
    # Re-expansion is rare. One complete run in ten of this shape has one; on 14 letters, 1 in 75.
    "reexpand": _Recipe(
        (3, 20, 4), replace(STEP_SETTINGS, complete=True), lambda events: ev.Reexpand in events
    ),
    "astar": _Recipe((3, 7, 3), replace(STEP_SETTINGS, phi=1), _is_short),
    "tdc": _Recipe((3, 7, 3), replace(STEP_SETTINGS, method="tdc"), _is_short),
}


def practice(topic: str, seed: int) -> Practice:
    """Short strings with one telling task of this kind, or with a whole compile by hand."""
    shape, settings, suits = _RECIPES[one_of("topic", topic, TOPICS)]
    draws = random.Random(f"{topic} {seed}").random  # its sequence is the same in every Python
    while True:
        strings = generate("uniform", *shape, int(draws() * MAX_SEED)).strings
        recording = record(Instance(strings), settings)
        if not suits([type(event) for event in recording.events]):
            continue
        if topic in BY_HAND:
            return Practice(recording, by_hand(recording))
        if task := next((each for each in offered(recording, [topic]) if each.telling), None):
            events = recording.events
            later = (i for i in range(task.step, len(events)) if isinstance(events[i], ev.Select))
            return Practice(replace(recording, events=events[: next(later, None)]), [task])
