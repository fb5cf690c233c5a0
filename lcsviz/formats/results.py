"""Results read back from their JSON form."""

import json
import sys
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, cast, get_args

from lcsviz.model.control import Status
from lcsviz.model.errors import InputError
from lcsviz.model.results import (
    RESULT_VERSION,
    CompileResult,
    InputId,
    MemoryPart,
    MemoryShortfall,
    SolveResult,
)
from lcsviz.model.settings import Settings, one_of, whole_number
from lcsviz.model.tokens import spell

_MAX_COUNT = 2**63 - 1
_COUNTS = ("root_bound", "nodes", "arcs", "expansions", "reexpansions", "merges", "absorptions")
_LENGTHS = ("target_length", "longest_path")


def as_json(data: dict[str, Any]) -> str:
    """One key to a line, so that long lists stay out of the way."""
    pairs = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(pairs) + "\n}"


def result_from_dict(data: object) -> CompileResult | SolveResult:
    """The inverse of a result's `to_dict`. Keys that it does not know are ignored."""
    if not isinstance(data, Mapping) or data.get("kind") not in ("compile", "solve"):
        raise InputError('This is not a saved result: its "kind" must be "compile" or "solve".')
    version = _count(data, "version")
    if version != RESULT_VERSION:
        raise InputError(
            f"This result has version {version}; this lcsviz reads version {RESULT_VERSION}."
        )
    shared: dict[str, Any] = {
        "status": cast(Status, one_of("status", _get(data, "status", str), get_args(Status))),
        "upper_bound": _count(data, "upper_bound"),
        "seconds": _seconds(data, "seconds"),
        "input": _input(data),
        "doubts": _items(data.get("doubts", []), "doubts", str),
        "shortfall": _shortfall(data),
        "last_gain": None if data.get("last_gain") is None else _seconds(data, "last_gain"),
    }
    return _compiled(data, shared) if data["kind"] == "compile" else _solved(data, shared)


def _compiled(data: Mapping[str, Any], shared: dict[str, Any]) -> CompileResult:
    given = _get(data, "settings", Mapping)
    settings = Settings(**{f.name: _get(given, f.name, object) for f in fields(Settings)})
    numbers: dict[str, Any] = {key: _count(data, key) for key in _COUNTS}
    for key in _LENGTHS:
        numbers[key] = None if _get(data, key, object) is None else _count(data, key)
    if "running_bound" in data:
        numbers["running_bound"] = _count(data, "running_bound")
    widths = [whole_number("A width", w, 0, _MAX_COUNT) for w in _get(data, "widths", list)]
    return CompileResult(settings=settings, widths=tuple(widths), **numbers, **shared)


def _solved(data: Mapping[str, Any], shared: dict[str, Any]) -> SolveResult:
    data = {"tokens": [], "positions": [], "lower_bound_source": "", **data}
    result = SolveResult(
        subsequence=_get(data, "subsequence", str),
        tokens=_items(data["tokens"], "tokens", str),
        positions=tuple(
            _items(row, "positions", int) for row in _items(data["positions"], "positions", list)
        ),
        lower_bound_source=_get(data, "lower_bound_source", str),
        upper_bound_source=_get(data, "upper_bound_source", str),
        **shared,
    )
    if result.subsequence not in ("".join(result.tokens), spell(result.tokens)):
        raise InputError('The saved "tokens" do not spell the subsequence.')
    if any(len(row) != result.lower_bound for row in result.positions):
        raise InputError('The saved "positions" do not fit the subsequence.')
    if result.lower_bound > result.upper_bound:
        raise InputError("The saved subsequence is longer than the saved upper bound.")
    for key in ("lower_bound", "optimal"):
        if key in data and data[key] != getattr(result, key):
            raise InputError(f'The saved "{key}" does not fit the subsequence and the upper bound.')
    return result


def _input(data: Mapping[str, Any]) -> InputId | None:
    if data.get("input") is None:
        return None
    named = _get(data, "input", Mapping)
    return InputId(_get(named, "name", str), _get(named, "digest", str))


def _shortfall(data: Mapping[str, Any]) -> MemoryShortfall | None:
    if data.get("shortfall") is None:
        return None
    given = _get(data, "shortfall", Mapping)
    part = cast(MemoryPart, one_of("part", _get(given, "part", str), get_args(MemoryPart)))
    return MemoryShortfall(_count(given, "limit"), _count(given, "needed"), part)


def _items(value: object, key: str, kind: type) -> tuple[Any, ...]:
    if not isinstance(value, list) or not {*map(type, value)} <= {kind}:
        raise InputError(f'The saved "{key}" cannot be {value!r:.40}.')
    return tuple(value)


def _get(data: Mapping[str, Any], key: str, kind: type) -> Any:
    if key not in data:
        raise InputError(f'The saved result has no "{key}".')
    if not isinstance(data[key], kind):
        raise InputError(f'The saved "{key}" cannot be {data[key]!r:.40}.')
    return data[key]


def _count(data: Mapping[str, Any], key: str) -> int:
    return whole_number(key, _get(data, key, object), 0, _MAX_COUNT)


def _seconds(data: Mapping[str, Any], key: str) -> float:
    value = _get(data, key, object)
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not 0 <= value <= sys.float_info.max
    ):
        raise InputError(f"{key} must be a number of 0 or more, not {value!r:.40}.")
    return float(value)
