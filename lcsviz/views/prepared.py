"""From a link to what its page needs. All of it pickles, so a worker can do the heavy ones."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from lcsviz.formats.links import Link
from lcsviz.formats.traces import loads
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching import window
from lcsviz.teaching.questions import candidates
from lcsviz.teaching.recording import Recording, bounds_of, record, too_large
from lcsviz.teaching.story import tell
from lcsviz.teaching.trace_file import rerun, to_json
from lcsviz.teaching.window import Goal
from lcsviz.textbook.compile import COMPILERS
from lcsviz.views.player import payload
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
    waiting: bool
    """Whether the last step waits for a person to choose a merge."""
    has_questions: bool


def can_choose(link: Link) -> bool:
    """Whether a person could choose this run's merges."""
    merges = link.settings.method == "astar" and link.settings.phi is not None
    return merges and too_large(link.instance) is None


def is_choosing(link: Link) -> bool:
    return link.mode == "compiler" and can_choose(link)


def is_light(instance: Instance, settings: Settings) -> bool:
    """Whether the whole run is too small to be worth a trip to a worker."""
    if sum(instance.lengths) > LIGHT_LETTERS or instance.alphabet_size > LIGHT_ALPHABET:
        return False
    if too_large(instance) or settings.method not in COMPILERS:
        return False
    events = COMPILERS[settings.method](bounds_of(instance.strings), settings).run()
    return next(islice(events, LIGHT_EVENTS, None), None) is None


def _recording(link: Link, control: Control, length: int | None = None) -> Recording:
    if is_choosing(link):
        return record(link.instance, link.settings, link.choices)
    return window.steps_from(link.instance, link.settings, link.start, length, control)


def open_run(
    link: Link, move: Move = None, objection: str | None = None, memory: float | None = None
) -> Opened | None:
    """None if the run has no further event of the kind that `move` looks for."""
    control, run = Control(memory_limit=memory), (link.instance, link.settings)
    if move is None:
        recording, step = _recording(link, control), 0
    elif move == "previous":
        recording, step = window.window_before(*run, link.start, control)
    elif found := window.window_with(*run, move, link.start, control):
        recording, step = found
    else:
        return None
    return Opened(
        payload.single(recording, seed=link.seed, objection=objection),
        start=BEGINNING if recording.excerpt is None else recording.excerpt.start,
        following=window.moment_after(recording),
        steps=len(recording.events),
        step=step,
        waiting=recording.waiting is not None,
        has_questions=recording.choices is None and any(candidates(recording)),
    )


def open_pair(instance: Instance, left: Settings, right: Settings) -> str:
    return payload.duet(record(instance, left), record(instance, right))


def open_trace(data: bytes) -> Link:
    """The link to a saved trace, once a new run has borne it out."""
    saved = loads(data)
    rerun(saved)
    mode = "watch" if saved.choices is None else "compiler"
    start, choices = saved.start or BEGINNING, saved.choices or ()
    return Link(saved.instance, saved.settings, mode=mode, choices=choices, start=start)


def export_file(link: Link, steps: int, kind: str, memory: float | None = None) -> str | bytes:
    """A download of the `steps` steps from the link's start, or of the link's own step."""
    from lcsviz.views import export

    recording = _recording(link, Control(memory_limit=memory), steps)
    makers: dict[str, Callable[[], str | bytes]] = {
        "svg": lambda: export.step_svg(tell(recording), link.step),
        "png": lambda: export.step_png(tell(recording), link.step),
        "dot": lambda: export.step_dot(tell(recording), link.step),
        "tikz": lambda: export.step_tikz(tell(recording), link.step),
        "html": lambda: standalone_html(recording, link.seed),
        "gif": lambda: export.run_gif(tell(recording)),
        "pdf": lambda: export.run_pdf(tell(recording)),
        "json": lambda: to_json(recording),
        "worksheet": lambda: export.worksheet_pdf(recording, link.seed),
    }
    if kind not in makers:
        raise InputError(f"There is no export called {kind}.")
    return makers[kind]()
