"""The server's jobs: who may add one, whose turn it is, and when results are dropped."""

import atexit
import threading
import time
import traceback
from dataclasses import replace

from lcsviz.model.errors import InputError
from lcsviz.runs import warmup
from lcsviz.runs.limits import JOBS_KEPT_FOR_A_VISITOR, MAX_JOB_LETTERS, MAX_TASKS, MB, Limits
from lcsviz.runs.tasks import Outcome, Task
from lcsviz.runs.worker import INTERPRETER_BYTES, Worker
from lcsviz.runs.worker_main import Order
from lcsviz.server.jobs import Job, Request, Visitor, letters

TURN_SECONDS = 5
"""After this long, a job of many tasks gives way, between two of them, to one that waits."""
IDLE_SECONDS = 120
"""How long an idle worker stays, which spares the next job the loading of numba."""
EXPORT_WAIT_SECONDS = 60


class Registry:
    """Every method that takes a visitor sees that visitor's jobs alone."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._changed = threading.Condition()
        self._jobs: dict[str, Job] = {}
        self._queue: list[Job] = []
        self._running: list[Job] = []
        self._workers: dict[int, Worker] = {}
        self._lanes_busy: set[int] = set()
        self._side_lane = threading.Lock()
        self._closed = False
        for lane in range(limits.workers):
            threading.Thread(
                target=self._serve, args=(lane,), name=f"lcsviz-lane-{lane}", daemon=True
            ).start()

    def submit(self, visitor: Visitor, request: Request, *, replacing: Job | None = None) -> Job:
        """Queue a job, or raise an InputError that says why not.

        The job `replacing` is cancelled and dropped, and its finished tasks are not run again.
        """
        with self._changed:
            old = replacing and self.get(visitor, replacing.id)
            self._admit(visitor, request, old)
            known = old.reusable() if old else {}
            job = Job(visitor, request, [known.get(task) for task in request.tasks])
            if old:
                self.cancel(visitor, old.id)
                del self._jobs[old.id]
            self._jobs[job.id] = job
            if job.next_index is None:
                job.state = "finished"
            else:
                self._queue.append(job)
            self._evict()
            self._changed.notify_all()
            return job

    def get(self, visitor: Visitor, job_id: str) -> Job | None:
        with self._changed:
            job = self._jobs.get(job_id)
            if job is None or job.owner.id != visitor.id:
                return None
            job.seen = time.monotonic()
            return job

    def jobs(self, visitor: Visitor, page: str) -> list[Job]:
        """Newest first."""
        with self._changed:
            own = (job for job in reversed(self._jobs.values()) if job.owner.id == visitor.id)
            return [job for job in own if job.request.page == page]

    def latest(self, visitor: Visitor, page: str) -> Job | None:
        jobs = self.jobs(visitor, page)
        return self.get(visitor, jobs[0].id) if jobs else None

    def cancel(self, visitor: Visitor, job_id: str) -> None:
        with self._changed:
            if job := self.get(visitor, job_id):
                job.cancel_asked = True
                if job in self._queue:
                    self._queue.remove(job)
                    job.state = "cancelled"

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
        with self._changed:
            return [worker.pid for worker in self._workers.values() if worker.alive]

    def run_aside(self, task: Task) -> Outcome:
        """Block for a task that a download waits on. These skip the queue, one at a time."""
        if not self._side_lane.acquire(timeout=EXPORT_WAIT_SECONDS):
            return Outcome(error="The server is busy with other exports. Try again in a minute.")
        try:
            worker = Worker()
            try:
                order = self._order(task, self.limits.run_seconds)
                return worker.run(order, lambda: self._closed, lambda curve: None)
            finally:
                worker.close()
        finally:
            self._side_lane.release()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            workers = list(self._workers.values())
            self._changed.notify_all()
        for worker in workers:
            worker.close()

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

    def _evict(self) -> None:
        """Keep the results looked at most recently, within the limits on age, bytes and count."""
        now = time.monotonic()
        room = self.limits.keep_mb * MB
        kept: dict[str, int] = {}
        ended = [job for job in self._jobs.values() if not job.active]
        for rank, job in enumerate(sorted(ended, key=lambda job: -job.seen)):
            size, count = job.size(), kept.get(job.owner.id, 0)
            stale = now - job.seen > self.limits.keep_seconds
            if stale or count >= JOBS_KEPT_FOR_A_VISITOR or (size > room and rank > 0):
                del self._jobs[job.id]
            else:
                kept[job.owner.id] = count + 1
                room -= size

    def _next(self) -> Job | None:
        return next((job for job in self._queue if not self.waits_for_own(job)), None)

    def _serve(self, lane: int) -> None:
        while not self._closed:
            with self._changed:
                idle = min(IDLE_SECONDS, self.limits.keep_seconds)
                self._changed.wait_for(lambda: self._closed or self._takes_next(lane), idle)
                job = self._next() if not self._closed and self._takes_next(lane) else None
                if job is None:
                    self._evict()
                    self._retire(lane)
                    self._changed.notify_all()
                    continue
                self._queue.remove(job)
                self._running.append(job)
                job.state = "running"
                self._lanes_busy.add(lane)
                self._changed.notify_all()
            self._take_turn(lane, job)
            with self._changed:
                self._lanes_busy.discard(lane)
                self._running.remove(job)
                self._after_turn(job)
                self._evict()
                self._changed.notify_all()

    def _takes_next(self, lane: int) -> bool:
        """A lane whose worker has numba loaded already goes before one that has no worker."""
        ready = self._workers.keys() - self._lanes_busy
        return self._next() is not None and (lane in ready or not ready)

    def _take_turn(self, lane: int, job: Job) -> None:
        turn_started = time.monotonic()
        while (index := job.next_index) is not None:
            remaining = self.limits.job_seconds - job.seconds
            if job.cancel_asked or self._closed or remaining <= 0:
                return
            started = time.monotonic()
            outcome = self._run(lane, job, self._order(job.request.tasks[index], remaining))
            if len(job.outcomes) > 2:
                outcome = replace(outcome, curve=outcome.curve[-1:])
            job.outcomes[index] = outcome
            job.curve = ()
            job.seconds += time.monotonic() - started
            with self._changed:
                long_turn = time.monotonic() - turn_started > TURN_SECONDS
                # A compile and its lower bound are one piece of work, and are not parted.
                if long_turn and len(job.outcomes) > 2 and self._queue:
                    return

    def _after_turn(self, job: Job) -> None:
        job.seen = time.monotonic()
        if job.cancel_asked or self._closed:
            job.state = "cancelled"
        elif job.next_index is None:
            job.state = "finished"
        elif job.seconds >= self.limits.job_seconds:
            job.state = "out_of_time"
        else:
            job.state = "queued"
            self._queue.append(job)

    def _order(self, task: Task, remaining: float) -> Order:
        seconds = min(task.time_limit or remaining, remaining, self.limits.run_seconds)
        return Order(task, seconds, self.limits.memory_bytes, warmup.running_pid())

    def _run(self, lane: int, job: Job, order: Order) -> Outcome:
        try:
            with self._changed:
                worker = self._workers.get(lane)
                if worker is None or not worker.alive:
                    self._retire(lane)
                    worker = self._workers[lane] = Worker()
            outcome = worker.run(
                order,
                lambda: job.cancel_asked or self._closed,
                lambda curve: setattr(job, "curve", curve),
            )
            if worker.alive and worker.memory() < INTERPRETER_BYTES:
                return outcome
        except Exception:
            # The lane must go on serving, even when the system refuses a new process.
            traceback.print_exc()
            outcome = Outcome(error="The server could not run a worker process; see its log.")
        self._retire(lane)
        return outcome

    def _retire(self, lane: int) -> None:
        with self._changed:
            worker = self._workers.pop(lane, None)
        if worker is not None:
            worker.close()


_lock = threading.Lock()
_registry: Registry | None = None


def registry() -> Registry:
    """This server's registry. Raises InputError if a limit in the environment is bad."""
    global _registry
    with _lock:
        if _registry is None:
            _registry = Registry(Limits.from_environment())
            atexit.register(_registry.close)
        return _registry
