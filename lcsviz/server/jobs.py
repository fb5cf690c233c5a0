"""A visitor's piece of work: some tasks, done in order, with the outcomes so far."""

import secrets
import time
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, cast

from lcsviz.model.control import WARMING, Progress
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.run_map import RunMap
from lcsviz.runs.tasks import Outcome, Task, Value, Values, array_bytes

State = Literal["queued", "running", "finished", "cancelled", "out_of_time", "interrupted"]

OUTCOME_BYTES = 2_000
POINT_BYTES = 300


class Visitor(NamedTuple):
    id: str
    address: str | None = None
    """None on the server's own machine."""


class Request(NamedTuple):
    """`page` names the list that the job appears in; `plan` is whatever that page needs back."""

    page: str
    tasks: tuple[Task[object], ...]
    plan: object = None


@dataclass(eq=False)
class Job:
    """Only the registry writes to a job. Pages read it without a lock."""

    owner: Visitor
    request: Request
    outcomes: list[Outcome[object] | None]
    id: str = field(default_factory=lambda: secrets.token_hex(9))
    """Letters and digits only: it goes into keys, and a component's key may not hold "__"."""
    state: State = "queued"
    curve: tuple[Progress, ...] = ()
    """Of the task in hand."""
    seconds: float = 0
    cancel_asked: bool = False
    created: float = field(default_factory=time.time)
    seen: float = field(default_factory=time.time)

    @property
    def active(self) -> bool:
        return self.state in ("queued", "running")

    @property
    def warming(self) -> bool:
        curve = self.curve
        return self.state == "running" and bool(curve) and curve[-1].phase == WARMING

    @property
    def partial_map(self) -> RunMap | None:
        """The newest map of the compile in hand."""
        curve = self.curve
        return curve[-1].run_map if curve else None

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

    def ended(self) -> dict[Task[object], Outcome[object]]:
        pairs = zip(self.request.tasks, self.outcomes, strict=True)
        return {task: outcome for task, outcome in pairs if outcome is not None}

    def outcome(self, task: Task[Value]) -> Outcome[Value] | None:
        return cast(Outcome[Value] | None, self.outcomes[self.request.tasks.index(task)])

    def values(self) -> Values:
        return Values({task: o.value for task, o in self.ended().items() if o.value is not None})

    def size(self) -> int:
        """Roughly the bytes that keeping this job costs."""
        return letters(self.request) + sum(map(_size, filter(None, self.outcomes)))

    @cached_property
    def final_size(self) -> int:
        """For a job that has ended."""
        return self.size()


def _size(outcome: Outcome[object]) -> int:
    size, value = OUTCOME_BYTES + POINT_BYTES * len(outcome.curve), outcome.value
    if isinstance(value, CompileResult):
        size += 40 * len(value.widths) + array_bytes(value)
    elif isinstance(value, SolveResult):
        size += 8 * value.lower_bound * len(value.positions)
    return size


def letters(request: Request) -> int:
    instances = {id(task.instance): task.instance for task in request.tasks}
    return sum(sum(instance.lengths) for instance in instances.values())
