"""One run of the Compile page as it is shown and saved: the result, its strings and its curve."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from lcsviz.formats.results import result_from_dict
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_LENGTH
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.words import is_common_subsequence

MAX_CURVE_POINTS = 2_000


class CurvePoint(NamedTuple):
    seconds: float
    upper_bound: int | None
    lower_bound: int | None


@dataclass(frozen=True)
class RunRecord:
    result: CompileResult | SolveResult | None
    """None while the run goes on, and if its worker was lost."""
    instance: Instance | None = None
    word: str | None = None
    """The best common subsequence, over `instance.alphabet`; None for tokens without strings."""
    curve: tuple[CurvePoint, ...] = ()
    """Of a compile, its running bound."""

    @property
    def upper_bound(self) -> int | None:
        if self.result is not None:
            return self.result.upper_bound
        return self.curve[-1].upper_bound if self.curve else None

    @property
    def lower_bound(self) -> int | None:
        if isinstance(self.result, SolveResult):
            return self.result.lower_bound
        if self.word is not None:
            return len(self.word)
        return self.curve[-1].lower_bound if self.curve else None

    @property
    def bounds_meet(self) -> bool:
        tightest = getattr(self.result, "running_bound", self.upper_bound)
        return tightest is not None and tightest == self.lower_bound

    def to_json(self) -> str:
        """The result as the command line prints it, with a `run` key for all the rest."""
        assert self.result is not None
        run: dict[str, Any] = {"subsequence": self.word, "curve": self.curve}
        if self.instance is not None:
            run |= {"name": self.instance.name, "strings": self.instance.stored}
            if self.instance.token_names and self.word is not None:
                run["subsequence"] = self.instance.tokens_of(self.word)
        text = json.dumps(self.result.to_dict() | {"run": run}, ensure_ascii=False)
        return text.replace("<", "\\u003c") + "\n"


def from_json(text: bytes | str) -> RunRecord:
    """Open a result that the app or the command line saved, and check what can be checked."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("This file is not JSON, so it is not a saved result.") from None
    run = data.pop("run", {}) if isinstance(data, dict) else {}
    result = result_from_dict(data)
    if result.upper_bound > MAX_LENGTH or len(getattr(result, "widths", ())) > MAX_LENGTH + 1:
        raise InputError(f"The saved result is for strings past the limit of {MAX_LENGTH:,}.")
    if not isinstance(run, dict):
        raise InputError("The saved result's `run` must be an object.")
    instance = _instance(run)
    letters = list(result.tokens) if isinstance(result, SolveResult) else run.get("subsequence")
    word = None if letters is None else _word(letters, result.upper_bound, instance)
    return RunRecord(result, instance, word, _curve(run.get("curve", [])))


def _instance(run: dict[str, Any]) -> Instance | None:
    if "strings" not in run:
        return None
    if not isinstance(run["strings"], list) or not _is_text(run.get("name", "")):
        raise InputError("The saved strings must be a list, and their name must be text.")
    return Instance(run["strings"], name=run.get("name", ""), format="saved result")


def _word(letters: object, upper_bound: int, instance: Instance | None) -> str | None:
    """`letters` is a text, or a list of tokens."""
    if (
        not isinstance(letters, str | list)
        or len(letters) > upper_bound
        or not all(map(_is_text, letters))
    ):
        raise InputError("The saved subsequence must be text no longer than the upper bound.")
    if instance is None:
        return "".join(letters) if all(len(letter) == 1 for letter in letters) else None
    if set(letters) <= set(instance.letters):
        word = instance.word_of(letters)
        if is_common_subsequence(word, instance.strings):
            return word
    raise InputError("The saved subsequence is not a common subsequence of the strings.")


def _is_text(value: object) -> bool:
    return isinstance(value, str) and not any("\ud800" <= letter <= "\udfff" for letter in value)


def _curve(points: object) -> tuple[CurvePoint, ...]:
    def sound(point: object) -> bool:
        return (
            isinstance(point, list)
            and len(point) == len(CurvePoint._fields)
            and type(point[0]) in (int, float)
            and 0 <= point[0] < 2**53
            and all(n is None or (type(n) is int and 0 <= n < 2**53) for n in point[1:])
        )

    if (
        not isinstance(points, list)
        or len(points) > MAX_CURVE_POINTS
        or not all(map(sound, points))
    ):
        raise InputError("The saved curve must be a short list of [seconds, upper, lower].")
    return tuple(CurvePoint(*point) for point in points)
