"""Tasks that need no numba, and waiting for them. Workers import this module too."""

import time
from dataclasses import dataclass

from lcsviz.inputs.generate import generate
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, Task
from lcsviz.server.jobs import Request, Visitor


@dataclass(frozen=True)
class Sleep(Task[str]):
    instance: Instance
    seconds: float
    kernels = None

    def perform(self, control):
        time.sleep(self.seconds)
        return "woke"


ANN, BOB, CY = Visitor("ann"), Visitor("bob"), Visitor("cy")
QUICK = CompileTask(Instance(["ABCDBA", "ACBDBA"]), textbook=True)
ENDLESS = CompileTask(generate("uniform", 10, 300, 4, 1), Settings(phi=None), textbook=True)
DEAF = Sleep(QUICK.instance, 600)


def request(*tasks):
    return Request("page", tasks)


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def ended(job):
    until(lambda: not job.active)
    return job


def has_bound(job):
    return any(report.upper_bound is not None for report in job.curve)
