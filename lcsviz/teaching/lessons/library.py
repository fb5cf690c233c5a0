"""Finding lesson files, and holding each against its runs."""

import operator
import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lcsviz.inputs.decode import decode
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.paths import APP_ROOT
from lcsviz.model.settings import one_of
from lcsviz.teaching.lessons.facts import Facts, MapFacts, NotCompiledError, StepFacts, facts_of
from lcsviz.teaching.lessons.lesson_file import (
    MAP_VIEWS,
    VIEWS,
    Part,
    Run,
    Script,
    listed,
    parse_script,
)
from lcsviz.teaching.lessons.prose import PLACEHOLDER, Prose
from lcsviz.teaching.lessons.subjects import Subject, Value
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.pairing import align
from lcsviz.teaching.tasks.exercises import of_kind
from lcsviz.teaching.tasks.kinds import by_hand
from lcsviz.teaching.tasks.question import Question

LESSONS = APP_ROOT / "lessons"
FOLDER_VARIABLE = "LCSVIZ_LESSONS"
MAX_LESSON_BYTES = 200_000
BY_HAND = "hand"
"""The task of making every decision of a run."""

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}
_TERM = r"'[^']*'|[\w.]+"
_SIGN = "|".join(_COMPARISONS)


class View(NamedTuple):
    """What the player shows: one run or two, and a position on its timeline."""

    stories: tuple[AnyStory, ...]
    position: int
    runs: tuple[Run, ...]
    highlight: tuple[tuple[int, ...], ...] = ()
    """For each run, the nodes that stand out."""


class MapView(NamedTuple):
    maps: tuple[str, ...]


class Lesson:
    """A script whose claims hold, and whose placeholders and steps all exist.

    `compiled` holds the results of its maps. Without them, what needs them is not checked, and
    raises NotCompiledError when it is asked for.
    """

    def __init__(self, script: Script, compiled: Sequence[dict[str, Value]] = ()) -> None:
        self.script = script
        results = dict(zip(script.maps, compiled, strict=False))
        runs: dict[str, Subject] = {name: facts_of(run) for name, run in script.runs.items()}
        runs |= {name: MapFacts(run, results.get(name)) for name, run in script.maps.items()}
        self.facts = Facts(runs)
        self.prose = Prose(self.fill, script.version)
        for claim in script.claims:
            with suppress(NotCompiledError):
                self._check(claim)
        for part in script.parts:
            self.views(part)
            self.task(part)
            answers = [text for each in part.options for text in (each.text, each.feedback)]
            with suppress(NotCompiledError):
                self.prose.blocks(part.text)
            for text in (part.heading, *answers):
                with suppress(NotCompiledError):
                    self.prose.line(text)

    def fill(self, text: str) -> str:
        """Put in each {name}'s value. {{ and }} stand for braces."""
        return PLACEHOLDER.sub(
            lambda found: str(self.facts.value(found[1])) if found[1] else found[0][0], text
        )

    def views(self, part: Part) -> tuple[View | MapView, View | MapView]:
        """Before and after a right answer."""
        both = self.view(part.show, part.highlight), self.view(part.then, part.then_highlight)
        for view in both if part.view else ():
            one_of("view", part.view, MAP_VIEWS if isinstance(view, MapView) else VIEWS)
        return both

    def task(self, part: Part) -> list[Question]:
        """The first question of the part's kind from its step on, or every decision of its run."""
        if not part.task:
            return []
        if len(listed(part.show)) != 1:
            raise InputError(f"A task needs a step of one run, not {quote(part.show)}.")
        step = self.facts.step(part.show)
        if part.task == BY_HAND and isinstance(step, StepFacts):
            return by_hand(step.story.recording)
        asked = [each for each in of_kind(step.story, part.task) if each.step >= step.index]
        if not asked:
            raise InputError(f"The run has no task {quote(part.task)} from {quote(part.show)} on.")
        return asked[:1]

    def view(self, show: str, highlight: str = "") -> View | MapView:
        names = tuple(listed(show)) or (show,)
        if len(names) <= 2 and set(names) <= self.script.maps.keys():
            if highlight:
                raise InputError(f"No nodes can be highlighted at {quote(show)}.")
            return MapView(names)
        steps = [self.facts.step(name) for name in names]
        stories = tuple(step.story for step in steps)
        position, indices = steps[0].index, [steps[0].index]
        if len(steps) > 1:
            if len(steps) > 2 or not _can_pair(*stories):
                raise InputError(f"{quote(show)} must name one run, or two on the same strings.")
            position, indices = next(
                (at, [a, b])
                for at, (a, b) in enumerate(align(*stories))
                if a >= steps[0].index and b >= steps[1].index
            )
        marked: list[list[int]] = [[] for _ in stories]
        for name in listed(highlight):
            node = self.facts.node(name)
            pane = next((at for at, story in enumerate(stories) if story is node.story), None)
            if pane is None or node.number not in node.story.scene(indices[pane]).nodes:
                raise InputError(f"{quote(name)} is not in the diagram at {quote(show)}.")
            marked[pane].append(node.number)
        runs = tuple(self.script.runs[self.facts.run_of(name)] for name in names)
        return View(stories, position, runs, tuple(map(tuple, marked)))

    def _check(self, claim: str) -> None:
        if not re.fullmatch(rf"\s*({_TERM})(\s*({_SIGN})\s*({_TERM}))+\s*", claim):
            raise InputError(f"The claim {quote(claim)} is no comparison, such as optimum < bound.")
        tokens = re.findall(rf"{_TERM}|{_SIGN}", claim)
        values = [self._term(token) for token in tokens[::2]]
        for left, sign, right in zip(values, tokens[1::2], values[1:], strict=False):
            comparable = sign in ("==", "!=") or isinstance(left, str) == isinstance(right, str)
            if not (comparable and _COMPARISONS[sign](left, right)):
                raise InputError(
                    f"The claim {quote(claim, 80)} is false: the run gives {left} {sign} {right}."
                )

    def _term(self, token: str) -> Value:
        if token.startswith("'"):
            return token[1:-1]
        return int(token) if re.fullmatch(r"[0-9]{1,9}", token) else self.facts.value(token)


def _can_pair(left: AnyStory, right: AnyStory) -> bool:
    return left.view == right.view == "diagram" and left.instance.strings == right.instance.strings


def lesson_files(own: Path | None = None) -> dict[str, Path]:
    """Each lesson's file by its name: 03-bounds.md is "bounds", and the number gives its place.

    A file in the folder `own`, or else in LCSVIZ_LESSONS, replaces a built-in one of its name.
    """
    folders = [LESSONS, *filter(None, [own or _own_folder()])]
    files = {
        re.sub(r"^[0-9]+[a-z]?[-_ ]+(?=.)", "", path.stem): path
        for folder in folders
        if os.path.isdir(folder)
        for path in sorted(folder.glob("[!._]*.md"))
        if path.stem.lower() != "readme"
    }
    return dict(sorted(files.items(), key=lambda item: _place(item[1])))


def _place(path: Path) -> tuple[bool, int, str]:
    number = re.match(r"[0-9]+", path.name)
    return number is None, int(number[0]) if number else 0, path.name.lstrip("0123456789")


def _own_folder() -> Path | None:
    folder = os.environ.get(FOLDER_VARIABLE)
    return Path(os.path.expanduser(folder)) if folder else None


def folder_fault() -> str | None:
    folder = _own_folder()
    if folder is None or os.path.isdir(folder):
        return None
    return f"{FOLDER_VARIABLE} does not name a folder, so only the built-in lessons are here."


def lesson_title(path: Path) -> str | None:
    """None if the file does not parse. This runs nothing."""
    try:
        return _script(_read(path)).title
    except InputError:
        return None


def load_lesson(path: Path, compiled: Sequence[dict[str, Value]] = ()) -> Lesson:
    try:
        return _lesson(_read(path), tuple(tuple(facts.items()) for facts in compiled))
    except InputError as error:
        raise InputError(f"The lesson {quote(path.name)} cannot be shown. {error}") from None


_script = lru_cache(maxsize=128)(parse_script)


@lru_cache(maxsize=32)
def _lesson(text: str, compiled: tuple[tuple[tuple[str, Value], ...], ...]) -> Lesson:
    return Lesson(_script(text), [dict(facts) for facts in compiled])


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_LESSON_BYTES + 1)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from None
    if len(data) > MAX_LESSON_BYTES:
        raise InputError(f"It is larger than the limit of {MAX_LESSON_BYTES:,} bytes.")
    return decode(data, None, []).removeprefix("\ufeff")
