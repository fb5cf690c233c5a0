"""Share links: an input, its settings and a step as URL parameters."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings, one_of, whole_number
from lcsviz.teaching.recording import MAX_EVENTS, STEP_SETTINGS, too_large
from lcsviz.textbook.guided import Choice

LINK_VERSION = 1
MODES = ("watch", "predict", "compiler")
MAX_SEED = 999_999
MAX_PACKED = 14_000  # characters; the server refuses much longer request lines
_MAX_UNPACKED = 400_000


@dataclass(frozen=True)
class Link:
    instance: Instance
    settings: Settings = STEP_SETTINGS
    step: int = 0
    mode: str = "watch"
    seed: int = 0
    """Draws the questions of "predict"."""
    choices: tuple[Choice, ...] = ()
    """The merges chosen so far in "compiler"."""


def step_query(instance: Instance, settings: Settings) -> dict[str, str] | None:
    """The query that opens this run on the Step page, or None if it is too large."""
    return None if too_large(instance) else to_query(Link(instance, settings))


def to_query(link: Link) -> dict[str, str] | None:
    """None if the strings do not fit a URL."""
    strings = _pack(link.instance.strings)
    if strings is None:
        return None
    query = {"v": str(LINK_VERSION), **strings, **settings_query(link.settings)}
    optional = {
        "mode": "" if link.mode == "watch" else link.mode,
        "seed": link.seed,
        "choices": ",".join(f"{a}-{b}" for a, b in link.choices),
        "step": link.step,
    }
    return query | {key: str(value) for key, value in optional.items() if value}


def from_query(query: Mapping[str, str], default: Instance) -> Link:
    """Whatever the query leaves out takes its default."""
    if query.get("v", "1") != str(LINK_VERSION):
        raise InputError(f"The link has version {query['v']!r:.20}; this release reads version 1.")
    choices = query.get("choices", "")
    if not re.fullmatch(r"([0-9]{1,4}-[0-9]{1,4}(,|$))*", choices):
        raise InputError("choices must be pairs of nodes, like 4-7,9-12.")
    return Link(
        instance=_unpack(query) or default,
        settings=parse_settings(query),
        step=_number(query, "step", MAX_EVENTS * 2),
        mode=one_of("mode", query.get("mode", "watch"), MODES),
        seed=_number(query, "seed", MAX_SEED),
        choices=tuple((int(a), int(b)) for a, b in re.findall(r"(\d+)-(\d+)", choices)),
    )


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


def _pack(strings: tuple[str, ...]) -> dict[str, str] | None:
    """`s` holds plain strings, readably. `z` holds any others, as zlib-packed JSON."""
    joined = ",".join(strings)
    if len(joined) <= 1000 and all(re.fullmatch(r"[A-Za-z0-9]+", s) for s in strings):
        return {"s": joined}
    packed = zlib.compress(json.dumps(strings, ensure_ascii=False).encode(), 9)
    text = base64.urlsafe_b64encode(packed).decode().rstrip("=")
    return {"z": text} if len(text) <= MAX_PACKED else None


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
