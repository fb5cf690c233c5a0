"""Keeps the registry's jobs on disk, from a thread of its own, so that no page waits for a write.

Whatever goes wrong with the disk, the jobs go on in memory, and `problem` says what happened.
"""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import psutil
from platformdirs import user_data_path

from lcsviz.formats.packing import DamagedError, UnknownNameError, pack, storable, unpack
from lcsviz.model.control import Progress
from lcsviz.model.diagram import Diagram, NodeTimes
from lcsviz.model.errors import InputError
from lcsviz.model.node_table import NodeTable
from lcsviz.model.results import CompileResult, InputId, RootBounds, SolveResult
from lcsviz.model.run_map import LongestPath, RunMap
from lcsviz.model.settings import Settings
from lcsviz.runs import tasks
from lcsviz.runs.tasks import Outcome
from lcsviz.server.database import REQUEST, Database, Entry, is_damage
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.textbook.subsets import SubsetBound

VARIABLE = "LCSVIZ_STORE"
NO_STORE = "none"
FILE_NAME = "results.sqlite"
CHECKPOINT_SECONDS = 1
"""How often a running job's bounds are written."""
SEEN_SECONDS = 60
"""A job is not written again only because it was shown, until this much later."""
RETRY_SECONDS = 10
NOTICE_SECONDS = 3_600
"""How long the pages tell of damage."""

INTERRUPTED = "The server stopped during this run."
DAMAGED = "The stored result of this run was damaged."

_STORED: dict[str, type] = {
    "request": Request,
    "compile_task": tasks.CompileTask,
    "root_bounds_task": tasks.RootBoundsTask,
    "subsequence_task": tasks.SubsequenceTask,
    "subset_task": tasks.SubsetTask,
    "solve_task": tasks.SolveTask,
    "settings": Settings,
    "outcome": Outcome,
    "progress": Progress,
    "compile_result": CompileResult,
    "solve_result": SolveResult,
    "input": InputId,
    "root_bounds": RootBounds,
    "subset_bound": SubsetBound,
    "diagram": Diagram,
    "node_times": NodeTimes,
    "run_map": RunMap,
    "longest_path": LongestPath,
    "node_table": NodeTable,
}
"""The names are part of the format. A page's plan declares its own."""
for _name, _class in _STORED.items():
    storable(_name)(_class)

_log = logging.getLogger(__name__)


def store_folder(environment: Mapping[str, str] = os.environ) -> Path | None:
    """None if nothing is to be kept on disk."""
    given = environment.get(VARIABLE, "").strip()
    if given.lower() == NO_STORE:
        return None
    return Path(given).expanduser().absolute() if given else user_data_path("lcsviz", False)


def _is_running(server: str) -> bool:
    """`server` is a process id and its start, which tells it from a later process of that id."""
    try:
        pid, started = server.split()
        process = psutil.Process(int(pid))
        alive = process.status() != psutil.STATUS_ZOMBIE
        return alive and abs(process.create_time() - float(started)) < 1
    except (ValueError, OverflowError, psutil.Error):
        return False


@dataclass
class _Written:
    """How much of a job is on disk."""

    job: Job
    parts: set[int] = field(default_factory=set)
    status: object = None
    seen: float = 0


class Store:
    def __init__(self, folder: Path) -> None:
        self._database = Database(folder / FILE_NAME)
        self._server = f"{os.getpid()} {psutil.Process().create_time()}"
        self._written: dict[str, _Written] = {}
        self._deleted: set[str] = set()
        self._failure = ""
        self._damage_until = 0.0
        self._using = threading.RLock()
        self._wake, self._closed = threading.Event(), threading.Event()
        threading.Thread(target=self._keep_writing, name="lcsviz-store", daemon=True).start()

    @property
    def problem(self) -> str:
        """What visitors should know, if anything. Paths are for the log alone."""
        if self._failure:
            return (
                f"Results cannot be kept on this server's disk: {self._failure}. "
                "Everything works, but a restart would forget them."
            )
        if time.time() < self._damage_until:
            return "Some results on this server's disk were damaged. The others were kept."
        return ""

    def entries(self) -> list[Entry]:
        """The stored jobs, but for those of other servers that are running."""
        for _ in range(2):  # again, after a damaged file has been replaced
            with self._guarded():
                found = self._database.entries()
                others = set(filter(_is_running, {entry.server for entry in found}))
                return [entry for entry in found if entry.server not in others]
        return []

    def load(self, entry: Entry) -> Job | None:
        """None if it cannot be read now. A job that was active comes back interrupted."""
        found = None
        with self._guarded():
            found = self._database.read(entry.id)
        if found is None:
            return None
        status, parts = found
        try:
            request: Request = unpack(parts.get(REQUEST, b""))
        except UnknownNameError:
            return None  # of a page that nobody has opened yet
        except DamagedError as error:
            self._note_damage(f"job {entry.id} is lost: {error}")
            self.drop(entry.id)
            return None
        outcomes = [self._outcome(parts.get(number)) for number in range(len(request.tasks))]
        job = Job(Visitor(entry.owner), request, outcomes, entry.id)
        job.created, job.seen, curve = entry.created, entry.seen, ()
        with suppress(DamagedError):  # then its outcomes say how far it came
            job.state, job.seconds, curve = unpack(status)
        if job.active and (index := job.next_index) is not None:
            job.state = "interrupted"
            if curve:
                job.outcomes[index] = Outcome(error=INTERRUPTED, curve=curve)
        elif job.active:
            job.state = "finished"
        job.cancel_asked = job.state == "cancelled"
        self._written[job.id] = _Written(job, set(parts))
        return job

    def keep(self, job: Job) -> None:
        """Write the job soon, and from then on whenever it changes."""
        self._written.setdefault(job.id, _Written(job))
        self._wake.set()

    def drop(self, job_id: str) -> None:
        self._written.pop(job_id, None)
        self._deleted.add(job_id)
        self._wake.set()

    def delete_dropped(self) -> bool:
        """Take the dropped jobs off the disk now. False if some must be tried again."""
        dropped = list(self._deleted)
        for job_id in dropped:
            with self._guarded():
                self._database.delete(job_id)
                self._deleted.discard(job_id)
        return self._deleted.isdisjoint(dropped)

    def close(self) -> None:
        """Write what is left. Later changes, such as the ends of killed runs, stay unwritten."""
        with self._using:
            if not self._closed.is_set():
                self._write_changes()
                self._closed.set()
                with self._guarded():
                    self._database.release(self._server)

    def _outcome(self, data: bytes | None) -> Outcome[object] | None:
        try:
            return None if data is None else unpack(data)
        except (DamagedError, UnknownNameError) as error:
            self._note_damage(f"a result is lost: {error}")
            return Outcome(error=DAMAGED)

    def _keep_writing(self) -> None:
        while not self._closed.is_set():
            self._wake.wait(RETRY_SECONDS if self._failure else CHECKPOINT_SECONDS)
            self._wake.clear()
            self._write_changes()

    def _write_changes(self) -> None:
        """A transaction for each job, so that one too large for the disk stops no other."""
        deleted = bool(self._deleted)
        failed = not self.delete_dropped()
        changed = [written for written in list(self._written.values()) if _has_changed(written)]
        for written in changed:
            failed |= not self._write(written)
        if (changed or deleted) and not failed:
            self._failure = ""

    def _write(self, written: _Written) -> bool:
        with self._guarded():
            job, status = written.job, _status(written.job)
            if self._closed.is_set() or job.id not in self._written:
                return True
            state, curve, _ = status
            known = {REQUEST: job.request, **dict(enumerate(job.outcomes))}
            new = {n: pack(part) for n, part in known.items() if part and n not in written.parts}
            # A curve is that of the task in hand, which may have ended since it was taken.
            in_hand = curve if _status(job)[2] == status[2] else ()
            bounds = tuple(replace(point, run_map=None) for point in in_hand)
            place = (job.id, job.owner.id, job.request.page, self._server)
            entry = Entry(*place, job.created, job.seen, job.size())
            self._database.write(entry, pack((state, job.seconds, bounds)), new)
            written.parts.update(new)
            written.status, written.seen = status, entry.seen
            return True
        return False

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Turns a failure into `problem`, and replaces a damaged file."""
        with self._using:
            try:
                try:
                    yield
                except sqlite3.Error as error:
                    if not is_damage(error):
                        raise
                    self._note_damage(f"{error}; it is now {self._database.replace_damaged()}")
                    for written in list(self._written.values()):
                        written.parts, written.status = set(), None
            except Exception as error:  # the thread must go on, whatever one job holds
                cause = _cause(error)
                if cause != self._failure:
                    _log.warning("Cannot keep results in %s: %s.", self._database.path, cause)
                self._failure = cause

    def _note_damage(self, detail: str) -> None:
        _log.warning("%s is damaged: %s", self._database.path, detail)
        self._damage_until = time.time() + NOTICE_SECONDS


def _status(job: Job) -> tuple[str, tuple[Progress, ...], int]:
    """The count is read first: the registry clears the curve before it adds the outcome."""
    done = job.done
    return job.state, job.curve, done


def _has_changed(written: _Written) -> bool:
    job = written.job
    return written.status != _status(job) or job.seen - written.seen > SEEN_SECONDS


def _cause(error: Exception) -> str:
    if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL:
        return "the disk is full"
    if isinstance(error, OSError):
        return (error.strerror or "the folder cannot be used").lower()
    return str(error) if isinstance(error, sqlite3.Error | InputError) else repr(error)
