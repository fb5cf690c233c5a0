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
from lcsviz.runs.tasks import Task
from lcsviz.server.jobs import Job

MAX_CURVE_POINTS = 2_000


class Moment(NamedTuple):
    seconds: float
    upper_bound: int | None
    lower_bound: int | None


@dataclass(frozen=True)
class Record:
    result: CompileResult | SolveResult | None
    """None while the run goes on, and if its worker was lost."""
    instance: Instance | None = None
    subsequence: str | None = None
    curve: tuple[Moment, ...] = ()

    @property
    def upper_bound(self) -> int | None:
        if self.result is not None:
            return self.result.upper_bound
        return self.curve[-1].upper_bound if self.curve else None

    @property
    def lower_bound(self) -> int | None:
        if self.subsequence is not None:
            return len(self.subsequence)
        return self.curve[-1].lower_bound if self.curve else None

    def to_json(self) -> str:
        """The result as the command line prints it, with a `run` key for all the rest."""
        assert self.result is not None
        run: dict[str, Any] = {"subsequence": self.subsequence, "curve": self.curve}
        if self.instance is not None:
            run |= {"name": self.instance.name, "strings": self.instance.strings}
        text = json.dumps(self.result.to_dict() | {"run": run}, ensure_ascii=False)
        return text.replace("<", "\\u003c") + "\n"


def main_task(job: Job) -> Task:
    """The compile or the solve. The other task, if any, finds a compile's lower bound."""
    return next(task for task in job.request.tasks if task.kind != "subsequence")


def from_job(job: Job) -> Record:
    task = main_task(job)
    index = job.request.tasks.index(task)
    live, in_hand = job.curve, job.next_index
    outcome = job.outcomes[index]
    result = outcome.value if outcome else None
    reports = outcome.curve if outcome else live if in_hand == index else ()
    curve = [
        Moment(report.seconds, report.upper_bound, report.lower_bound)
        for report in reports
        if (report.upper_bound, report.lower_bound) != (None, None)
    ]
    subsequence = next((word for word in job.values().values() if isinstance(word, str)), None)
    if isinstance(result, SolveResult):
        subsequence = result.subsequence
    if result is not None:
        seconds = max([result.seconds, *(moment.seconds for moment in curve)])
        curve.append(Moment(seconds, result.upper_bound, getattr(result, "lower_bound", None)))
    elif not curve and not job.active:
        curve.append(Moment(0, min(task.instance.lengths), None))  # stopped before it began
    return Record(result, task.instance, subsequence, tuple(curve))


def from_json(text: bytes | str) -> Record:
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
    word = result.subsequence if isinstance(result, SolveResult) else run.get("subsequence")
    if word is not None and (not _is_text(word) or len(word) > result.upper_bound):
        raise InputError("The saved subsequence must be text no longer than the upper bound.")
    instance = None
    if "strings" in run:
        if not isinstance(run["strings"], list) or not _is_text(run.get("name", "")):
            raise InputError("The saved strings must be a list, and their name must be text.")
        instance = Instance(run["strings"], name=run.get("name", ""), format="saved result")
        if word and not is_common_subsequence(word, instance.strings):
            raise InputError("The saved subsequence is not a common subsequence of the strings.")
    return Record(result, instance, word, _curve(run.get("curve", [])))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and not any("\ud800" <= letter <= "\udfff" for letter in value)


def _curve(points: object) -> tuple[Moment, ...]:
    def sound(point: object) -> bool:
        return (
            isinstance(point, list)
            and len(point) == len(Moment._fields)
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
    return tuple(Moment(*point) for point in points)
