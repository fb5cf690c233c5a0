"""The lesson file format: TOML between two +++ lines, then Markdown with a part for each ##."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from lcsviz.inputs import examples
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.methods import ENGINE_METHODS
from lcsviz.model.settings import LABELINGS, Settings, one_of, whole_number
from lcsviz.teaching.steps.recording import STEP_SETTINGS

UNMARKED_VERSION = 2
"""Of a file that names none: such files were written when this was the latest."""
MAIN = "main"
"""The name of the run that the top of the front matter describes."""
MAX_RUNS = 8
MAX_MAPS = 3
PANELS = ("narration", "bound", "strings", "queue", "collectors", "code", "cards", "legend")
MARKS = ("states", "f", "ub", "labels", "phi", "layers", "long", "merges")
CONTROLS = ("unit", "predict", "view", "word")
HIDEABLE = PANELS + MARKS + CONTROLS
VIEWS = ("layers", "plane")
MAP_VIEWS = ("nodes", "merges", "long", "open", "timeline", "looseness")

_SETTINGS = tuple(field.name for field in fields(Settings))
_RUN_KEYS = ("strings", "example", *_SETTINGS)
_LESSON_KEYS = ("version", "title", "claims", "runs", "maps", "hide", *_RUN_KEYS)
# Each version's cues. In an earlier version, a line that starts with a later cue is text.
_CUES = {1: "show|then"}
_CUES[2] = _CUES[1] + "|highlight|then-highlight|hide|view"
_CUES[3] = _CUES[2] + "|task"
_OPTION = re.compile(r"^[-*] \[([ xX])\] +(.*)\n?", re.MULTILINE)


class Run(NamedTuple):
    instance: Instance
    settings: Settings
    only: tuple[int, ...] = ()
    """The numbers that its strings have in the main run, if it takes some of those."""


class Option(NamedTuple):
    text: str
    right: bool
    feedback: str


@dataclass(frozen=True)
class Part:
    """One screen of a lesson. It is a question if it has options."""

    heading: str
    text: str
    show: str
    """The step that the player shows, or two steps for two runs side by side."""
    then: str
    """What it shows once the question is answered rightly."""
    options: tuple[Option, ...]
    highlight: str = ""
    """The nodes that stand out at `show`."""
    then_highlight: str = ""
    hide: tuple[str, ...] = ()
    view: str = ""
    """One of VIEWS or, for a map, of MAP_VIEWS. Empty means the first."""
    task: str = ""
    """The kind of task that it sets, at or after `show`."""


@dataclass(frozen=True)
class Script:
    """A lesson as written, with its placeholders unfilled."""

    version: int
    title: str
    runs: dict[str, Run]
    claims: tuple[str, ...]
    parts: tuple[Part, ...]
    maps: dict[str, Run]
    """Full compiles, which are shown as maps."""


def parse_script(text: str) -> Script:
    text = "\n".join(line.rstrip() for line in text.splitlines()) + "\n"
    found = re.fullmatch(r"(\s*)\+\+\+(\n.*?)^\+\+\+\n(.*)", text, re.DOTALL | re.MULTILINE)
    if not found:
        raise InputError("It must start with front matter between two lines of +++.")
    try:
        front = tomllib.loads(found[1] + found[2])  # with the file's own line numbers
    except (ValueError, RecursionError) as error:
        raise InputError(f"Its front matter is not valid TOML: {error}.") from None
    version = front.get("version", UNMARKED_VERSION)
    if version not in tuple(_CUES):
        raise InputError(f"It has version {version!r:.20}; this release reads 1 to {max(_CUES)}.")
    _check_keys(front, _LESSON_KEYS)
    title = front.get("title")
    if not isinstance(title, str) or not title.strip():
        raise InputError('It needs a title, as in title = "States".')
    parts = _parts(found[3], _CUES[version], _texts(front, "hide"))
    runs = {MAIN: _run(front, None)}
    runs |= _further(front, "runs", runs[MAIN], MAX_RUNS - 1)
    maps = _further(front, "maps", runs[MAIN]._replace(settings=Settings()), MAX_MAPS)
    for name, run in maps.items():
        one_of(f"The method of the map {name}", run.settings.method, ENGINE_METHODS)
        one_of(f"The labeling of the map {name}", run.settings.labeling, LABELINGS)
        if name in runs:
            raise InputError(f"A run and a map are both named {quote(name)}.")
    return Script(version, title.strip(), runs, _texts(front, "claims"), parts, maps)


def listed(text: str) -> list[str]:
    """
    >>> listed("merge1.first, node4,")
    ['merge1.first', 'node4']
    """
    return [name for piece in text.split(",") if (name := piece.strip())]


def _check_keys(table: dict[str, Any], known: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"The key {quote(key)} is not one of {', '.join(known)}.")


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    value = table.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise InputError(f'{key} must be a list of texts in quotes, as in {key} = ["…", "…"].')
    return tuple(value)


def _further(front: dict[str, Any], key: str, main: Run, most: int) -> dict[str, Run]:
    tables = front.get(key, {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise InputError(f"Each further run is a table of its own, as in [{key}.tdc].")
    if len(tables) > most:
        raise InputError(f"It has {len(tables)} tables under [{key}]; the limit is {most}.")
    for name, table in tables.items():
        if name == MAIN or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            raise InputError(f"A run needs a lower-case name other than main, not {quote(name)}.")
        _check_keys(table, (*_RUN_KEYS, "only"))
    return {name: _run(table, main) for name, table in tables.items()}


def _run(table: dict[str, Any], main: Run | None) -> Run:
    """What a further run leaves out, it takes from the main one."""
    if "strings" in table and "example" in table:
        raise InputError("A run takes strings or an example, not both.")
    only: tuple[int, ...] = ()
    if "only" in table and main is not None:
        only = _only(table, len(main.instance.strings))
        instance = Instance([main.instance.stored[number - 1] for number in only])
    elif "strings" in table:
        instance = Instance(_strings(table))
    elif "example" in table:
        instance = examples.load(str(table["example"]))
    elif main is not None:
        instance = main.instance
    else:
        raise InputError('It needs strings = ["…", "…"] or example = "name".')
    given: dict[str, Any] = {
        key: None if table[key] == "none" else table[key] for key in _SETTINGS if key in table
    }
    return Run(instance, replace(main.settings if main else STEP_SETTINGS, **given), only)


def _strings(table: dict[str, Any]) -> Iterable[Any]:
    """Texts or, where letters are numbers or words, lists."""
    given = table["strings"]
    lists = isinstance(given, list) and all(isinstance(string, list) for string in given)
    return given if lists else _texts(table, "strings")


def _only(table: dict[str, Any], strings: int) -> tuple[int, ...]:
    if not isinstance(table["only"], list) or table.keys() & {"strings", "example"}:
        raise InputError("only lists strings of the first run, as in only = [1, 4], and no others.")
    return tuple(whole_number("Each of only", number, 1, strings) for number in table["only"])


def _parts(body: str, known: str, hide: tuple[str, ...]) -> tuple[Part, ...]:
    before, *pieces = re.split(r"^## +(.+)\n", body, flags=re.MULTILINE)
    if before.strip() or not pieces:
        raise InputError("The text after the front matter must start with a ## heading.")
    parts: list[Part] = []
    for heading, text in zip(pieces[::2], pieces[1::2], strict=True):
        parts.append(_part(heading, text, parts[-1].then if parts else "start", known, hide))
    return tuple(parts)


def _part(heading: str, text: str, former: str, known: str, hide: tuple[str, ...]) -> Part:
    cues = {}
    while cue := re.match(rf"\s*({known}):(.*)\n", text):
        cues[cue[1]], text = cue[2].strip(), text[cue.end() :]
    text, *pieces = _OPTION.split(text)
    options = tuple(
        Option(answer, mark != " ", " ".join(feedback.split()))
        for mark, answer, feedback in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True)
    )
    if options and (len(options) < 2 or not any(option.right for option in options)):
        raise InputError(f"The question {quote(heading)} needs two answers or more, one with [x].")
    for option in options:
        if not option.feedback:
            raise InputError(f"The answer {quote(option.text)} needs feedback on the next line.")
    for name in ("then", "then-highlight"):
        if name in cues and not options:
            raise InputError(f'The part {quote(heading)} has "{name}:" but no answers.')
    if "task" in cues and (options or not cues["task"]):
        raise InputError(f'The part {quote(heading)} needs a kind after "task:", and no answers.')
    show, highlight = cues.get("show", former), cues.get("highlight", "")
    hidden = (*hide, *listed(cues.get("hide", "")))
    return Part(
        heading,
        text.strip(),
        show,
        cues.get("then", show),
        options,
        highlight,
        cues.get("then-highlight", "" if "then" in cues else highlight),
        tuple(dict.fromkeys(one_of("hide", name, HIDEABLE) for name in hidden)),
        cues.get("view", ""),
        cues.get("task", ""),
    )
