"""A visitor's piece of work: some tasks, done in order, with the outcomes so far."""

import secrets
import time
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lcsviz.model.control import WARMING, Progress
from lcsviz.runs.tasks import Outcome, Task, diagram_bytes

State = Literal["queued", "running", "finished", "cancelled", "out_of_time"]

OUTCOME_BYTES = 2_000
POINT_BYTES = 300


class Visitor(NamedTuple):
    id: str
    address: str | None = None
    """None on the server's own machine."""


class Request(NamedTuple):
    """`page` names the list that the job appears in; `plan` is whatever that page needs back."""

    page: str
    tasks: tuple[Task, ...]
    plan: Any = None


@dataclass(eq=False)
class Job:
    """Only the registry writes to a job. Pages read it without a lock."""

    owner: Visitor
    request: Request
    outcomes: list[Outcome | None]
    id: str = field(default_factory=lambda: secrets.token_urlsafe(9))
    state: State = "queued"
    curve: tuple[Progress, ...] = ()
    """Of the task in hand."""
    seconds: float = 0
    cancel_asked: bool = False
    seen: float = field(default_factory=time.monotonic)

    @property
    def active(self) -> bool:
        return self.state in ("queued", "running")

    @property
    def warming(self) -> bool:
        curve = self.curve
        return self.state == "running" and bool(curve) and curve[-1].phase == WARMING

    @property
    def done(self) -> int:
        return sum(outcome is not None for outcome in self.outcomes)

    @property
    def next_index(self) -> int | None:
        return next((i for i, outcome in enumerate(self.outcomes) if outcome is None), None)

    @property
    def errors(self) -> list[str]:
        """Each different reason that a task gave for having no value."""
        return list(dict.fromkeys(o.error for o in self.outcomes if o is not None and o.error))

    def values(self) -> dict[Task, Any]:
        pairs = zip(self.request.tasks, self.outcomes, strict=True)
        return {task: o.value for task, o in pairs if o is not None and o.value is not None}

    def reusable(self) -> dict[Task, Outcome]:
        pairs = zip(self.request.tasks, self.outcomes, strict=True)
        return {task: o for task, o in pairs if o is not None and o.reusable}

    def size(self) -> int:
        """Roughly the bytes that keeping this job costs."""
        return letters(self.request) + sum(
            OUTCOME_BYTES
            + POINT_BYTES * len(outcome.curve)
            + 40 * len(getattr(outcome.value, "widths", ()))
            + diagram_bytes(outcome.value)
            for outcome in self.outcomes
            if outcome is not None
        )


def letters(request: Request) -> int:
    instances = {id(task.instance): task.instance for task in request.tasks}
    return sum(sum(instance.lengths) for instance in instances.values())
