"""The server's jobs: who may add one, whose turn it is, and when results are dropped."""

import atexit
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from lcsviz.model.errors import InputError
from lcsviz.runs.pool import Pool
from lcsviz.runs.tasks import Kernels, Task, Value
from lcsviz.runs.worker_main import Order, as_tuple
from lcsviz.server.database import Entry
from lcsviz.server.helpers import Helpers
from lcsviz.server.jobs import Job, Request, Visitor, letters
from lcsviz.server.limits import MAX_JOB_LETTERS, MAX_TASKS, MB, Limits
from lcsviz.server.retention import Kept, Reason, to_drop
from lcsviz.server.store import NOTICE_SECONDS, Store, store_folder
from lcsviz.server.turns import pages

TIME_SLICE_SECONDS = 5
"""After this long, a job of many tasks gives way, between two of them, to one that waits."""
IDLE_SECONDS = 120
"""How long an idle worker stays, which spares the next job the loading of numba."""
LAST_IDLE_SECONDS = 1_800
"""How long the last one stays, for a lecturer who talks and then opens a moment of the run."""
PREPARE_WAIT_SECONDS = 60
NEW_JOB_SHARE = 0.1
"""A job's size is not known before it runs. For a warning, it is taken to be this share of all the
space, or as large as its visitor's largest."""


class Registry:
    """Every method that takes a visitor sees that visitor's jobs alone."""

    def __init__(self, limits: Limits, store: Store | None = None) -> None:
        self.limits = limits
        self._store = store
        self._changed = threading.Condition()
        self._jobs: dict[str, Job] = {}
        self._lost_for_space: dict[str, float] = {}
        """When each visitor last lost a job to the limit on space."""
        self._loading = threading.Lock()
        self._queue: list[Job] = []
        self._running: list[Job] = []
        self._pool = Pool(low_priority=True)
        self.helpers = Helpers()
        self._preparing = threading.Semaphore(limits.workers + 1)
        self._exporting = threading.Semaphore(limits.workers_per_visitor)
        self._closed = False
        self._evict()
        for _ in range(limits.workers):
            threading.Thread(target=self._serve, name="lcsviz-dispatcher", daemon=True).start()

    @property
    def store_problem(self) -> str:
        return self._store.problem if self._store else ""

    @property
    def has_store(self) -> bool:
        return self._store is not None

    @property
    def store_is_locked(self) -> bool:
        return self._store is not None and self._store.is_locked

    def may_hold_runs_of(self, visitor: Visitor) -> bool:
        with self._changed:
            if self._ids(visitor):
                return True
        return self._store is not None and self._store.has_unknown_runs

    def at_risk(self, visitor: Visitor) -> dict[str, Reason]:
        """By id, the visitor's jobs that one more job of theirs would push out."""
        with self._changed:
            kept, now = self._kept(), time.time()
            active = sum(job.active and job.owner.id == visitor.id for job in self._jobs.values())
        if not (sizes := [job.size for job in kept if job.owner == visitor.id]):
            return {}
        size = max(*sizes, int(NEW_JOB_SHARE * self.limits.keep_mb * MB))
        coming = [Kept(now + 1, size, visitor.id, ""), *[Kept(now, 0, visitor.id, "")] * active]
        dropped = to_drop(kept + coming, self.limits, now).items()
        return {j.id: why for j, why in dropped if j.id and j.owner == visitor.id and why != "age"}

    def lost_for_space(self, visitor: Visitor) -> bool:
        """Whether a job of theirs was lately pushed out, which no warning can always foresee."""
        return time.time() - self._lost_for_space.get(visitor.id, 0) < NOTICE_SECONDS

    def submit(self, visitor: Visitor, request: Request, *, replacing: Job | None = None) -> Job:
        """Queue a job, or raise an InputError that says why not.

        The job `replacing` is cancelled and dropped, and its finished tasks are not run again.
        """
        with self._changed:
            old = replacing and self._own(visitor, replacing.id)
            self._admit(visitor, request, old)
            known = {task: o for task, o in old.ended().items() if o.reusable} if old else {}
            job = Job(visitor, request, [known.get(task) for task in request.tasks])
            if old:
                self._remove(visitor, old.id)
            self._jobs[job.id] = job
            if job.next_index is None:
                job.state = "finished"
            else:
                self._queue.append(job)
            self._save(job)
            self._evict()
            self._changed.notify_all()
            return job

    def get(self, visitor: Visitor, job_id: str) -> Job | None:
        self._load(visitor, lambda entry: entry.id == job_id)
        with self._changed:
            return self._own(visitor, job_id)

    def jobs(self, visitor: Visitor, page: str) -> list[Job]:
        """Newest first."""
        self._load(visitor, lambda entry: entry.page == page)
        with self._changed:
            own = [job for job in reversed(self._jobs.values()) if job.owner.id == visitor.id]
        return sorted((job for job in own if job.request.page == page), key=lambda j: -j.created)

    def latest(self, visitor: Visitor, page: str) -> Job | None:
        jobs = self.jobs(visitor, page)
        return self.get(visitor, jobs[0].id) if jobs else None

    def cancel(self, visitor: Visitor, job_id: str) -> None:
        with self._changed:
            if (job := self._own(visitor, job_id)) and job.active:
                job.cancel_asked = True
                if job in self._queue:
                    self._queue.remove(job)
                    job.state = "cancelled"

    def delete(self, visitor: Visitor, job_id: str | None = None) -> str:
        """Cancel a job and forget it, on disk too. With no id, all of the visitor's jobs.

        Returns what the visitor must know, if anything is left on disk.
        """
        with self._changed:
            found = self._remove(visitor, job_id)
            self._lost_for_space.pop(visitor.id, None)
        if self._store is None or (job_id and not found):
            return ""
        with pages.released():  # the page waits, so that no kill brings back what it showed gone
            return self._store.erase(visitor.id, job_id)

    def place(self, job: Job) -> int | None:
        """The place in the queue, from 1."""
        with self._changed:
            return self._queue.index(job) + 1 if job in self._queue else None

    def waits_for_own(self, job: Job) -> bool:
        """Whether the owner's other jobs already hold all the workers that one visitor may."""
        with self._changed:
            own = sum(other.owner.id == job.owner.id for other in self._running if other is not job)
            return own >= self.limits.workers_per_visitor

    def worker_pids(self) -> list[int]:
        return self._pool.pids()

    def prepare(
        self, work: Callable[[], Value], kernels: Kernels | None = None, *, export: bool = False
    ) -> Value:
        """Block while a worker does what a page or a download waits on, outside the queue.

        `work` and its value must pickle. Exports take turns among themselves, so that slow ones
        leave workers for the pages. Raises an InputError that says what went wrong.
        """
        with pages.released(), ExitStack() as held:
            for semaphore in [self._exporting] * export + [self._preparing]:
                if not semaphore.acquire(timeout=PREPARE_WAIT_SECONDS):
                    raise InputError("The server is busy. Try again in a minute.")
                held.callback(semaphore.release)
            seconds, memory = self.limits.run_seconds, self.limits.memory_bytes
            outcome = self._pool.run(Order(partial(as_tuple, work), kernels, seconds, memory))
        if outcome.value is None:
            raise InputError(outcome.error)
        return outcome.value[0]

    def close(self) -> None:
        if self._store:
            self._store.close()  # first, so that active jobs come back as interrupted
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        self._pool.close()
        self.helpers.close()

    def _own(self, visitor: Visitor, job_id: str) -> Job | None:
        job = self._jobs.get(job_id)
        if job is None or job.owner.id != visitor.id:
            return None
        job.seen = time.time()
        return job

    def _unloaded(self) -> list[Entry]:
        """Jobs from before the start, until their owners come back for them."""
        return self._store.entries() if self._store else []

    def _load(self, visitor: Visitor, wanted: Callable[[Entry], bool]) -> None:
        """Bring stored jobs into memory, without holding up those of other visitors."""
        for entry in self._unloaded():
            if self._store and entry.owner == visitor.id and wanted(entry):
                with self._loading:
                    job = self._store.load(entry)
                    with self._changed:
                        if job and self._store.mark_loaded(job.id):
                            self._jobs[job.id] = job
                        elif job:
                            self._forget(job.id)

    def _save(self, job: Job) -> None:
        with self._changed:
            if self._store and job.id in self._jobs:
                self._store.keep(job)

    def _ids(self, visitor: Visitor) -> list[str]:
        own = [job.id for job in self._jobs.values() if job.owner.id == visitor.id]
        return own + [entry.id for entry in self._unloaded() if entry.owner == visitor.id]

    def _remove(self, visitor: Visitor, job_id: str | None) -> list[str]:
        found = [each for each in self._ids(visitor) if job_id in (None, each)]
        for each in found:
            self.cancel(visitor, each)
            self._forget(each)
        return found

    def _forget(self, job_id: str) -> None:
        self._jobs.pop(job_id, None)
        if self._store:
            self._store.drop(job_id)

    def _admit(self, visitor: Visitor, request: Request, old: Job | None) -> None:
        if len(request.tasks) > MAX_TASKS:
            raise InputError(f"That is {len(request.tasks):,} runs; the limit is {MAX_TASKS:,}.")
        if letters(request) > MAX_JOB_LETTERS:
            raise InputError(
                f"The instances hold {letters(request):,} letters together; "
                f"the limit for one job is {MAX_JOB_LETTERS:,}."
            )
        waiting = [job for job in self._queue if job is not old]
        active = waiting + [job for job in self._running if job is not old and not job.cancel_asked]
        # However short the queue is, one visitor leaves a place in it for another.
        own_waiting = sum(job.owner.id == visitor.id for job in waiting)
        own = sum(job.owner.id == visitor.id for job in active)
        if own >= self.limits.jobs_per_visitor or own_waiting >= max(1, self.limits.queue - 1):
            raise InputError(
                f"You have as many jobs waiting or running as one visitor may ({own}). "
                "Wait for one, or cancel it."
            )
        from_address = sum(job.owner.address == visitor.address for job in active)
        if visitor.address is not None and from_address >= self.limits.jobs_per_address:
            raise InputError(
                f"Your network address has {from_address} jobs waiting or running, which is the "
                "limit. Try again when one has finished."
            )
        if len(waiting) >= self.limits.queue:
            raise InputError(f"The queue is full ({len(waiting)} waiting). Try again in a minute.")

    def _kept(self) -> list[Kept]:
        ended = (job for job in self._jobs.values() if not job.active)
        kept = [Kept(job.seen, job.final_size, job.owner.id, job.id) for job in ended]
        return kept + [Kept(e.seen, e.size, e.owner, e.id) for e in self._unloaded()]

    def _evict(self) -> None:
        now = time.time()
        for job, reason in to_drop(self._kept(), self.limits, now).items():
            self._forget(job.id)
            if reason == "space":
                self._lost_for_space[job.owner] = now

    def _next(self) -> Job | None:
        return next((job for job in self._queue if not self.waits_for_own(job)), None)

    def _serve(self) -> None:
        idle = min(IDLE_SECONDS, self.limits.keep_seconds)
        while not self._closed:
            self._pool.retire(idle, keep=1)
            self._pool.retire(min(LAST_IDLE_SECONDS, self.limits.keep_seconds))
            with self._changed:
                self._evict()
                job = self._changed.wait_for(lambda: self._closed or self._next(), idle)
                if not isinstance(job, Job):
                    continue
                self._queue.remove(job)
                self._running.append(job)
                job.state = "running"
            self._run_time_slice(job)
            with self._changed:
                self._running.remove(job)
                self._after_time_slice(job)
                self._save(job)
                self._evict()
                self._changed.notify_all()

    def _run_time_slice(self, job: Job) -> None:
        slice_started = time.monotonic()
        while (index := job.next_index) is not None:
            remaining = self.limits.job_seconds - job.seconds
            if job.cancel_asked or self._closed or remaining <= 0:
                return
            started = time.monotonic()
            outcome = self._pool.run(
                self._order(job.request.tasks[index], remaining),
                lambda: job.cancel_asked,
                partial(setattr, job, "curve"),
            )
            if len(job.outcomes) > 2:
                outcome = replace(outcome, curve=outcome.curve[-1:])
            job.curve = ()
            job.outcomes[index] = outcome
            job.seconds += time.monotonic() - started
            with self._changed:
                is_over = time.monotonic() - slice_started > TIME_SLICE_SECONDS
                # A compile and its lower bound are one piece of work, and are not parted.
                if is_over and len(job.outcomes) > 2 and self._queue:
                    return

    def _after_time_slice(self, job: Job) -> None:
        job.seen = time.time()
        if job.cancel_asked or self._closed:
            job.state = "cancelled"
        elif job.next_index is None:
            job.state = "finished"
        elif job.seconds >= self.limits.job_seconds:
            job.state = "out_of_time"
        else:
            job.state = "queued"
            self._queue.append(job)

    def _order(self, task: Task[Value], remaining: float) -> Order[Value]:
        seconds = min(task.time_limit or remaining, remaining, self.limits.run_seconds)
        return Order(task.perform, task.kernels, seconds, self.limits.memory_bytes)


_lock = threading.Lock()
_registry: Registry | None = None


def registry() -> Registry:
    """This server's registry. Raises InputError if a limit in the environment is bad."""
    global _registry
    with _lock:
        if _registry is None:
            limits, folder = Limits.from_environment(), store_folder()
            _registry = Registry(limits, Store(folder) if folder else None)
            atexit.register(close_registry)
        return _registry


def close_registry() -> None:
    """Write what is left and end the workers, if this server has a registry."""
    with _lock:
        if _registry is not None:
            _registry.close()
