"""From a link to what its page needs. All of it pickles, so a worker can do the heavy ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Literal

from lcsviz.formats.links import ShareLink
from lcsviz.formats.traces import loads
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.events import Reduce, Select
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import CUSTOM, SEARCHES, Settings
from lcsviz.teaching.steps.bnb_recording import SearchRecording
from lcsviz.teaching.steps.bnb_story import tell_search
from lcsviz.teaching.steps.methods import AnyRecording, record_from, story_of
from lcsviz.teaching.steps.recording import compiler_for, record, too_large
from lcsviz.teaching.steps.trace_file import rerun, to_json
from lcsviz.teaching.tasks.bnb_questions import ask_search
from lcsviz.teaching.tasks.questions import candidates
from lcsviz.teaching.windows import window
from lcsviz.teaching.windows.window import Goal
from lcsviz.textbook.labelings import LabelTable
from lcsviz.views.player import bnb_payload, payload
from lcsviz.views.player.page import standalone_html

LIGHT_LETTERS = 400
LIGHT_ALPHABET = 26
LIGHT_EVENTS = 250
"""Within these three, a run is recorded, told and laid out in about a tenth of a second."""

Move = Literal["previous"] | Goal | None
"""Which steps are wanted: those before a link's start, the next of a kind, or the start's own."""


@dataclass(frozen=True)
class Opened:
    payload: str
    start: Moment
    following: Moment | None
    steps: int
    step: int
    """The one that the move leads to."""
    start_step: int
    """Where someone who has just set the run up begins: at a choice, or at the reduction."""
    waiting: bool = False
    """Whether the last step waits for a person to choose a merge."""
    has_questions: bool = False
    bound: int | None = None
    """The one that A*C ends on."""


def can_choose(link: ShareLink) -> bool:
    """Whether a person could choose this run's merges."""
    merges = link.settings.method == "astar" and link.settings.phi is not None
    return merges and link.labels is None and too_large(link.instance) is None


def is_choosing(link: ShareLink) -> bool:
    return link.mode == "compiler" and can_choose(link)


def is_light(instance: Instance, settings: Settings) -> bool:
    """Whether the whole run is too small to be worth a trip to a worker."""
    if sum(instance.lengths) > LIGHT_LETTERS or instance.alphabet_size > LIGHT_ALPHABET:
        return False
    if too_large(instance) or settings.method in SEARCHES or settings.labeling == CUSTOM:
        return False
    return _has_few_events(instance, settings)


@lru_cache(maxsize=1024)  # a page asks at each of its runs
def _has_few_events(instance: Instance, settings: Settings) -> bool:
    events = compiler_for(instance, settings).run()
    return next(islice(events, LIGHT_EVENTS, None), None) is None


def _labels(link: ShareLink) -> LabelTable | None:
    return None if link.labels is None else LabelTable(None, dict(link.labels))


def _recording(link: ShareLink, control: Control, length: int | None = None) -> AnyRecording:
    if is_choosing(link):
        return record(link.instance, link.settings, link.choices)
    return record_from(
        link.instance, link.settings, link.start, length, labels=_labels(link), control=control
    )


def open_run(
    link: ShareLink, move: Move = None, objection: str | None = None, memory: float | None = None
) -> Opened | None:
    """None if the run has no further event of the kind that `move` looks for."""
    control, run = Control(memory_limit=memory), (link.instance, link.settings)
    if move is None:
        recording, step = _recording(link, control), 0
    elif move == "previous":
        recording, step = window.window_before(
            *run, link.start, labels=_labels(link), control=control
        )
    elif found := window.window_with(*run, move, link.start, labels=_labels(link), control=control):
        recording, step = found
    else:
        return None
    if isinstance(recording, SearchRecording):
        text, asks = (
            bnb_payload.search(recording, seed=link.seed),
            bool(ask_search(tell_search(recording))),
        )
        return Opened(text, BEGINNING, None, len(recording.events), 0, 0, has_questions=asks)
    events = recording.events
    reduction = next((i for i, event in enumerate(events) if isinstance(event, Reduce)), 0)
    bounds = [event.bound for event in events if isinstance(event, Select)]
    return Opened(
        payload.single(recording, seed=link.seed, objection=objection),
        start=BEGINNING if recording.excerpt is None else recording.excerpt.start,
        following=window.moment_after(recording),
        steps=len(recording.events),
        step=step,
        start_step=len(events) - 1 if recording.waiting else reduction,
        bound=bounds[-1] if bounds and recording.finished else None,
        waiting=recording.waiting is not None,
        has_questions=recording.choices is None and any(candidates(recording)),
    )


def open_pair(instance: Instance, left: Settings, right: Settings) -> str:
    return payload.side_by_side(record(instance, left), record(instance, right))


def open_trace(data: bytes) -> ShareLink:
    """The link to a saved trace, once a new run has borne it out."""
    saved = loads(data)
    rerun(saved)
    mode = "watch" if saved.choices is None else "compiler"
    start, choices = saved.start or BEGINNING, saved.choices or ()
    labels = None if saved.labels is None else tuple(saved.labels.items())
    return ShareLink(saved.instance, saved.settings, 0, mode, 0, choices, start, labels=labels)


def export_file(link: ShareLink, steps: int, kind: str, memory: float | None = None) -> str | bytes:
    """A download of the `steps` steps from the link's start, or of the link's own step."""
    from lcsviz.views import export

    recording = _recording(link, Control(memory_limit=memory), steps)
    makers: dict[str, Callable[[], str | bytes]] = {
        "svg": lambda: export.step_svg(story_of(recording), link.step),
        "png": lambda: export.step_png(story_of(recording), link.step),
        "dot": lambda: export.step_dot(story_of(recording), link.step),
        "tikz": lambda: export.step_tikz(story_of(recording), link.step),
        "html": lambda: standalone_html(recording, link.seed),
        "gif": lambda: export.run_gif(story_of(recording)),
        "pdf": lambda: export.run_pdf(story_of(recording)),
        "json": lambda: to_json(recording),
        "worksheet": lambda: export.worksheet_pdf(recording, link.seed),
    }
    if kind not in makers:
        raise InputError(f"There is no export called {kind}.")
    return makers[kind]()
