"""Which ended jobs a server drops, and why."""

from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple

from lcsviz.server.limits import MB, Limits

Reason = Literal["age", "count", "space"]


class Kept(NamedTuple):
    seen: float
    size: int
    owner: str
    id: str


def to_drop(jobs: Iterable[Kept], limits: Limits, now: float) -> dict[Kept, Reason]:
    """Those shown most recently stay. The very last stays even if it alone is too large."""
    room = limits.keep_mb * MB
    counts = Counter[str]()
    dropped: dict[Kept, Reason] = {}
    for rank, job in enumerate(sorted(jobs, reverse=True)):
        if now - job.seen > limits.keep_seconds:
            dropped[job] = "age"
        elif counts[job.owner] >= limits.keep_runs:
            dropped[job] = "count"
        elif job.size > room and rank > 0:
            dropped[job] = "space"
        else:
            counts[job.owner] += 1
            room -= job.size
    return dropped
