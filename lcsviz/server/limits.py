"""What one server gives to its jobs. docs/server.md lists the environment variables."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from lcsviz.model.settings import whole_number
from lcsviz.native.memory import total_memory

MB = 2**20
DAY = 86_400
MAX_TASKS = 2_000
MAX_JOB_LETTERS = 64 * MB


@dataclass(frozen=True)
class Limits:
    """Each field is set by the variable of its name: `workers` by LCSVIZ_WORKERS, and so on."""

    workers: int = field(default_factory=lambda: min(8, max(2, (os.cpu_count() or 2) // 2)))
    queue: int = 60
    """Jobs that may wait."""
    jobs_per_visitor: int = 3
    """Waiting or running."""
    run_seconds: int = 600
    job_seconds: int = 3_600
    """All the runs of a sweep or batch together."""
    memory_mb: int | None = None
    """For each run. None shares half of the machine's memory among the workers."""
    keep_seconds: int = 30 * DAY
    """A result goes this long after it was last looked at."""
    keep_runs: int = 100
    """Ended jobs of one visitor."""
    keep_mb: int = 512

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Limits":
        given = {}
        for setting in fields(cls):
            name = f"LCSVIZ_{setting.name.upper()}"
            if text := environment.get(name, "").strip():
                value = int(text) if text.isdecimal() and len(text) < 20 else text
                high = {"workers": 256, "keep_seconds": 10**9}.get(setting.name, 10**7)
                given[setting.name] = whole_number(name, value, high=high)
        return cls(**given)

    @property
    def memory_bytes(self) -> int:
        if self.memory_mb is not None:
            return self.memory_mb * MB
        return min(8_192 * MB, total_memory() // (2 * self.workers))

    @property
    def workers_per_visitor(self) -> int:
        return max(1, self.workers // 2)

    @property
    def jobs_per_address(self) -> int:
        """Stops one machine from filling the queue by posing as many visitors."""
        return max(self.jobs_per_visitor, self.queue // 2)
