"""Share links: an input, its settings and a step as URL parameters.

Version 2 adds tokens, a moment of a large run, references to strings that do not fit, and the
methods and labellings beyond the paper's. Version 3 adds the modes of WORKED_MODES.
A link is written in the lowest version that holds it.
"""

import base64
import json
import re
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, NamedTuple

from lcsviz.inputs import examples
from lcsviz.model.errors import InputError
from lcsviz.model.events import State
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import CUSTOM, Settings, one_of, whole_number

LINK_VERSION = 3
STEP_SETTINGS = Settings(phi=2, beta=2, labeling="l1", k=2)
"""What a link means by the settings that it leaves out. Under these a small input merges."""
UNNAMED_INPUT = "first_steps"
"""The example that a link of version 1 means if it has no strings."""
WORKED_MODES = ("tasks", "hand")
MODES = ("watch", "predict", "compiler", *WORKED_MODES)
REFERENCES = ("example", "job", "held")
MAX_SEED = 999_999
MAX_STEP = 10_000
MAX_PACKED = 14_000  # characters; the server refuses much longer request lines
_MAX_UNPACKED = 400_000


class Reference(NamedTuple):
    """Strings by name: an example, the input of a job, or what a browser tab's session holds."""

    kind: str
    key: str


@dataclass(frozen=True)
class ShareLink:
    instance: Instance
    settings: Settings = STEP_SETTINGS
    step: int = 0
    """Counted from `start`."""
    mode: str = "watch"
    seed: int = 0
    """Draws the questions of "predict" and "tasks"."""
    choices: tuple[tuple[int, int], ...] = ()
    """The merges chosen so far in "compiler"."""
    start: Moment = BEGINNING
    reference: Reference | None = None
    """Stands for the strings if they do not fit."""
    labels: tuple[tuple[State, str], ...] | None = None
    """Those of an opened trace with a custom labelling. Such a run has no address."""


def fits_version_1(settings: Settings) -> bool:
    """Of links and of traces."""
    return settings.method in ("astar", "tdc", "beam") and not settings.needs_textbook


def to_query(link: ShareLink) -> dict[str, str] | None:
    """None if the strings do not fit a URL and have no reference."""
    if link.labels is not None:
        return None
    strings = pack(link.instance)
    if link.reference and link.reference.kind == "example" and "s" not in (strings or {}):
        strings = None  # its name is shorter, and as good
    is_new = strings is None or bool(link.instance.token_names) or link.start != BEGINNING
    is_new |= not fits_version_1(link.settings)
    if strings is None:
        if link.reference is None:
            return None
        strings = {link.reference.kind: link.reference.key}
    version = 3 if link.mode in WORKED_MODES else 1 + is_new
    query = {"v": str(version), **strings, **settings_query(link.settings)}
    optional = {
        "mode": "" if link.mode == "watch" else link.mode,
        "seed": link.seed,
        "choices": ",".join(f"{a}-{b}" for a, b in link.choices),
        "start": link.start.expansion,
        "skip": link.start.skip,
        "step": link.step,
    }
    return query | {key: str(value) for key, value in optional.items() if value}


def from_query(
    query: Mapping[str, str],
    default: Instance | None = None,
    look_up: Callable[[Reference], Instance] | None = None,
) -> ShareLink:
    """Whatever the query leaves out takes its default. `look_up` finds a job's or held strings."""
    version = query.get("v", "1")
    if version not in ("1", "2", "3"):
        raise InputError(f"The link has version {version!r:.20}; this release reads 1 to 3.")
    choices = query.get("choices", "")
    if not re.fullmatch(r"([0-9]{1,4}-[0-9]{1,4}(,|$))*", choices):
        raise InputError("choices must be pairs of nodes, like 4-7,9-12.")
    instance = _unpack(query)
    reference = next((Reference(kind, query[kind]) for kind in REFERENCES if kind in query), None)
    if instance is not None:
        reference = None
    elif reference is None:
        if version != "1":
            raise InputError(
                f"A link of version {version} must hold its strings; it may have been cut off."
            )
        instance = default or examples.load(UNNAMED_INPUT)
    elif reference.kind == "example":
        instance = examples.load(reference.key)
    elif look_up is None:
        raise InputError("The link refers to strings that only the app that made it has.")
    else:
        instance = look_up(reference)
    return ShareLink(
        instance=instance,
        settings=parse_settings(query),
        step=_number(query, "step", MAX_STEP),
        mode=one_of("mode", query.get("mode", "watch"), MODES),
        seed=_number(query, "seed", MAX_SEED),
        choices=tuple((int(a), int(b)) for a, b in re.findall(r"(\d+)-(\d+)", choices)),
        start=Moment(_number(query, "start", MAX_SETTING), _number(query, "skip", MAX_SETTING)),
        reference=reference,
    )


def example_link(name: str) -> ShareLink:
    """An example with the settings that it brings."""
    return from_query(examples.query(name) | {"example": name})


def settings_query(settings: Settings, prefix: str = "") -> dict[str, str]:
    """The settings that differ from STEP_SETTINGS."""
    return {
        prefix + field.name: str(value).lower()
        for field in fields(Settings)
        if (value := getattr(settings, field.name)) != getattr(STEP_SETTINGS, field.name)
    }


def parse_settings(query: Mapping[str, str], prefix: str = "") -> Settings:
    values = {
        field.name: _value(query[prefix + field.name])
        if prefix + field.name in query
        else getattr(STEP_SETTINGS, field.name)
        for field in fields(Settings)
    }
    if values["labeling"] == CUSTOM:
        raise InputError("A link cannot hold a labelling function. Share the run as a trace.")
    return Settings(**values)


def right_query(settings: Settings) -> dict[str, str]:
    """The settings of the right-hand run of two."""
    return {"right_method": settings.method, **settings_query(settings, "right_")}


def right_settings(query: Mapping[str, str]) -> Settings:
    return parse_settings({"right_method": "tdc", **query}, "right_")


def _value(text: str) -> Any:
    if re.fullmatch(r"-?[0-9]{1,18}", text):
        return int(text)
    return {"true": True, "false": False, "none": None}.get(text.lower(), text)


def _number(query: Mapping[str, str], key: str, most: int) -> int:
    return whole_number(key, _value(query.get(key, "0")), 0, most)


@lru_cache(maxsize=64)
def _pack(instance: Instance) -> tuple[str, str] | None:
    """`s` holds plain strings, readably. `z` holds any others, as zlib-packed JSON."""
    joined = ",".join(instance.strings)
    if len(joined) <= 1000 and all(re.fullmatch(r"[A-Za-z0-9]+", s) for s in instance.strings):
        return "s", joined
    data = json.dumps(instance.stored, ensure_ascii=False).encode()
    if len(data) > _MAX_UNPACKED:
        return None
    packed = zlib.compress(data, 6)
    text = base64.urlsafe_b64encode(packed).decode().rstrip("=")
    return ("z", text) if len(text) <= MAX_PACKED else None


def pack(instance: Instance) -> dict[str, str] | None:
    """The parameter that holds the strings, or None if they do not fit."""
    packed = _pack(instance) if sum(instance.lengths) <= _MAX_UNPACKED else None
    return dict([packed]) if packed else None


def _unpack(query: Mapping[str, str]) -> Instance | None:
    if "s" in query:
        return Instance(query["s"].split(","))
    if "z" not in query:
        return None
    try:
        packed = base64.urlsafe_b64decode(query["z"] + "==")
        strings = json.loads(zlib.decompressobj().decompress(packed, _MAX_UNPACKED))
    except (ValueError, RecursionError, zlib.error):
        strings = None
    if not isinstance(strings, list):
        raise InputError("The link's strings cannot be read; it may have been cut off.")
    return Instance(strings)
