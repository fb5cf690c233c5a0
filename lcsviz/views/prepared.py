"""From a link to its steps and files. All of it pickles, so a worker can do the heavy ones."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from typing import Literal

from lcsviz.formats.links import WORKED_MODES, ShareLink
from lcsviz.formats.traces import loads
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.methods import METHODS
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import CUSTOM, Settings, one_of
from lcsviz.teaching.steps.choosing import Turns, turns
from lcsviz.teaching.steps.methods import AnyStory, story_for
from lcsviz.teaching.steps.recording import compiler_for, record, too_large
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.steps.trace_file import rerun
from lcsviz.teaching.tasks.exercises import ask, tasks_for
from lcsviz.teaching.tasks.question import Question
from lcsviz.teaching.windows.snapshots import Snapshots
from lcsviz.teaching.windows.window import Goal, window_before, window_with
from lcsviz.textbook.labelings import LabelTable
from lcsviz.views.export import EXPORTS, Subject
from lcsviz.views.player.payload import Offer, payload_of

LIGHT_LETTERS = 400
LIGHT_ALPHABET = 26
LIGHT_EVENTS = 250
"""Within these three, a run is recorded, told and laid out in about a tenth of a second."""

Move = Literal["previous"] | Goal | None
"""Which steps are wanted: those before a link's start, the next of a kind, or the start's own."""


@dataclass(frozen=True)
class Order:
    """The steps that a host is asked to make."""

    link: ShareLink
    right: Settings | None = None
    """Of a second run beside the link's."""
    move: Move = None
    objection: str | None = None
    """Why the merge just proposed was refused."""
    whole: bool = False
    """Whether an exported figure shows all of a large diagram."""


@dataclass(frozen=True)
class Opened:
    """The player's payload, and what its host must know of it."""

    payload: str
    start: Moment
    following: Moment | None
    steps: int
    step: int
    """The one that the move leads to."""
    start_step: int
    waiting: bool
    has_questions: bool
    bound: int | None
    turns: Turns | None = None
    """Of a run whose merges a person chooses."""


def can_choose(link: ShareLink) -> bool:
    """Whether a person could choose this run's merges."""
    merges = link.settings.method == "astar" and link.settings.phi is not None
    return merges and link.labels is None and too_large(link.instance) is None


def is_choosing(link: ShareLink) -> bool:
    return link.mode == "compiler" and can_choose(link)


def identity(link: ShareLink) -> ShareLink:
    """The link without what leaves its steps as they are."""
    mode = link.mode if is_choosing(link) or link.mode in WORKED_MODES else "watch"
    choices = link.choices if mode == "compiler" else ()
    return replace(link, step=0, mode=mode, choices=choices, reference=None)


def is_light(instance: Instance, settings: Settings) -> bool:
    """Whether the whole run is too small to be worth a trip to a worker."""
    if sum(instance.lengths) > LIGHT_LETTERS or instance.alphabet_size > LIGHT_ALPHABET:
        return False
    if too_large(instance) or METHODS[settings.method].relaxation or settings.labeling == CUSTOM:
        return False
    return _has_few_events(instance, settings)


@lru_cache(maxsize=1024)  # a page asks at each of its runs
def _has_few_events(instance: Instance, settings: Settings) -> bool:
    events = compiler_for(instance, settings).run()
    return next(islice(events, LIGHT_EVENTS, None), None) is None


def _labels(link: ShareLink) -> LabelTable | None:
    return None if link.labels is None else LabelTable(None, dict(link.labels))


def _turns(link: ShareLink) -> Turns | None:
    return turns(link.instance, link.settings, link.choices) if is_choosing(link) else None


def _to_do(link: ShareLink, story: AnyStory) -> tuple[list[Question], Offer | None]:
    """The tasks of the link's mode; and other strings, if these leave a student nothing to do."""
    if (made := _turns(link)) and not made.free and not story.waiting:
        why = "In this run at most one pair may merge at any turn, so there is nothing to choose."
        return [], Offer(why, "Take strings with a choice")
    try:
        return tasks_for(story, link.mode, link.seed) if link.mode in WORKED_MODES else [], None
    except InputError as error:
        return [], Offer(str(error), "Take a short run")


def _stories(
    order: Order, snapshots: Snapshots | None, length: int | None = None
) -> tuple[AnyStory, ...]:
    link = order.link
    if order.right:  # two large runs have no common windows, so both start at their beginning
        left = record(link.instance, link.settings, labels=_labels(link))
        return tell(left), tell(record(link.instance, order.right))
    choices = made.choices if (made := _turns(link)) else None
    run = link.instance, link.settings, link.start, length
    return (story_for(*run, choices=choices, labels=_labels(link), snapshots=snapshots),)


def open_run(order: Order, snapshots: Snapshots | None = None) -> Opened | None:
    """None if the run has no further event of the kind that the move looks for."""
    link, step = order.link, 0
    run, labels = (link.instance, link.settings), _labels(link)
    if order.move is None:
        stories = _stories(order, snapshots)
    else:
        found = (
            window_before(*run, link.start, labels=labels, snapshots=snapshots)
            if order.move == "previous"
            else window_with(*run, order.move, link.start, labels=labels, snapshots=snapshots)
        )
        if found is None:
            return None
        stories, step = found[:1], found[1]
    story = stories[0]
    tasks, offer = _to_do(link, story)
    questions = [] if order.right else ask(story, link.seed)
    return Opened(
        payload_of(
            *stories, questions=questions, objection=order.objection, tasks=tasks, offer=offer
        ),
        story.start,
        story.following,
        len(story.steps),
        step,
        story.start_step,
        story.waiting,
        has_questions=bool(questions),
        bound=story.bound,
        turns=_turns(link),
    )


def open_trace(data: bytes | str, snapshots: Snapshots | None = None) -> ShareLink:
    """The link to a saved trace, once a new run has borne it out."""
    saved = loads(data)
    rerun(saved, snapshots)
    mode = "watch" if saved.choices is None else "compiler"
    start, choices = saved.start or BEGINNING, saved.choices or ()
    labels = None if saved.labels is None else tuple(saved.labels.items())
    return ShareLink(saved.instance, saved.settings, 0, mode, 0, choices, start, labels=labels)


def export_file(
    order: Order, steps: int, kind: str, snapshots: Snapshots | None = None
) -> str | bytes:
    """A download of the `steps` steps from the link's start, or of the link's own step."""
    export = EXPORTS[one_of("export", kind, tuple(EXPORTS))]
    stories = _stories(order, snapshots, steps)
    return export.make(Subject(stories, order.link.step, order.link.seed, order.whole))
