"""Keeps the registry's jobs on disk, from a thread of its own, so that no page waits for a write.

Whatever goes wrong with the disk, the jobs go on in memory, and `problem` says what happened.
"""

import itertools
import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

import psutil
from platformdirs import user_data_path

from lcsviz.formats.packing import DamagedError, UnknownNameError, pack, storable, unpack
from lcsviz.inputs.wording import counted
from lcsviz.model.control import Progress
from lcsviz.model.diagram import Diagram, NodeTimes
from lcsviz.model.errors import InputError
from lcsviz.model.node_table import NodeTable
from lcsviz.model.results import CompileResult, InputId, MemoryShortfall, RootBounds, SolveResult
from lcsviz.model.run_map import LongestPath, RunMap
from lcsviz.model.settings import Settings
from lcsviz.runs import tasks
from lcsviz.runs.tasks import Outcome
from lcsviz.server import recovery
from lcsviz.server.database import REQUEST, Database, Entry, error_code, is_damage
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.server.limits import DAY
from lcsviz.textbook.subsets import SubsetBound

VARIABLE = "LCSVIZ_STORE"
NO_STORE = "none"
FILE_NAME = "results.sqlite"
CHECKPOINT_SECONDS = 1
"""How often a running job's bounds are written."""
SEEN_SECONDS = 60
"""A job is not written again only because it was shown, until this much later."""
RETRY_SECONDS = 10
CLOSE_SECONDS = 10
"""How long a server that is stopping waits for a locked file."""
NOTICE_SECONDS = DAY
"""How long the pages tell of a loss: until someone who left in the evening is back."""

INTERRUPTED = "The server stopped during this run."
DAMAGED = "The stored result of this run was damaged."
_LOCKED = "another program has locked the file"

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
    "shortfall": MemoryShortfall,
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
_store_numbers = itertools.count()


def store_folder(environment: Mapping[str, str] = os.environ) -> Path | None:
    """None if nothing is to be kept on disk."""
    given = environment.get(VARIABLE, "").strip()
    if given.lower() == NO_STORE:
        return None
    return Path(given).expanduser().absolute() if given else user_data_path("lcsviz", False)


def _server_name() -> str:
    """The process's id and start. Digits past the millisecond tell its stores apart."""
    return f"{os.getpid()} {psutil.Process().create_time():.3f}{next(_store_numbers):06}"


def _is_running(server: str) -> bool:
    """The start tells a process from a later one with the same id."""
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
    """At its start, or as soon after as the file allows, it adopts the jobs of stopped servers."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder / FILE_NAME)
        self._server = _server_name()
        self._has_adopted = False
        self._unloaded: dict[str, Entry] = {}
        self._written: dict[str, _Written] = {}
        self._dropped: set[str] = set()
        self._dropped_owners: set[str] = set()
        self._names_to_erase: set[str] = set()
        """Ids of jobs and visitors whose strings may also be in a damaged copy."""
        self._failure = self._damage = ""
        self._damage_until = 0.0
        self._using = threading.RLock()
        self._wake, self._closed = threading.Event(), threading.Event()
        self._synchronise()
        threading.Thread(target=self._keep_writing, name="lcsviz-store", daemon=True).start()

    @property
    def is_locked(self) -> bool:
        return self._failure == _LOCKED

    @property
    def problem(self) -> str:
        """What visitors should know, if anything. Paths are for the log alone."""
        failure, words = self._failure, [self._damage] * (time.time() < self._damage_until)
        if failure == _LOCKED:
            words.append(
                "Another program has locked this server's stored runs. Earlier runs appear, and "
                "new ones are saved, as soon as it lets go."
            )
        elif failure:
            words.append(
                f"Results cannot be kept on this server's disk: {failure}. "
                "Everything works, but a restart would forget them."
            )
        return " ".join(words)

    @property
    def has_unknown_runs(self) -> bool:
        """Whether the disk may hold strings of jobs that this store cannot list."""
        return not self._has_adopted or bool(recovery.damaged_copies(self._database.path))

    def entries(self) -> list[Entry]:
        """The adopted jobs that are not in memory yet. This does not touch the disk."""
        return [e for e in list(self._unloaded.values()) if e.owner not in self._dropped_owners]

    def load(self, entry: Entry) -> Job | None:
        """None if it cannot be read now. A job that was active comes back interrupted."""
        found = None

        def read() -> None:
            nonlocal found
            if (found := self._database.read(entry.id)) is None:
                self._unloaded.pop(entry.id, None)

        if not self.is_locked and entry.id in self._unloaded:
            self._attempt(read)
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
        elif job.state == "finished":  # a part may have stayed behind in a damaged file
            job.outcomes = [outcome or Outcome(error=DAMAGED) for outcome in outcomes]
        job.cancel_asked = job.state == "cancelled"
        self._written[job.id] = _Written(job, set(parts))
        return job

    def mark_loaded(self, job_id: str) -> bool:
        """False if the job was dropped while it was loaded."""
        return self._unloaded.pop(job_id, None) is not None

    def keep(self, job: Job) -> None:
        """Write the job soon, and from then on whenever it changes."""
        self._written.setdefault(job.id, _Written(job))
        self._wake.set()

    def drop(self, job_id: str) -> None:
        """Delete the job soon."""
        self._unloaded.pop(job_id, None)
        self._written.pop(job_id, None)
        self._dropped.add(job_id)
        self._wake.set()

    def erase(self, owner: str, job_id: str | None) -> str:
        """Take a dropped job off the disk now, or with no id all of an owner's that are not kept.

        Returns what the owner must know of strings that are still there.
        """
        self._names_to_erase.add(job_id or owner)
        if job_id is None:
            self._dropped_owners.add(owner)
        self._wake.set()
        if self.is_locked or not (self._has_adopted and self._attempt(self._delete)):
            return (
                "What you deleted is still on this server's disk, which cannot be changed now. "
                "It goes as soon as it can; if the server stops before that, delete it again."
            )
        words = []
        if job_id is None:
            with suppress(sqlite3.Error, OSError, InputError):
                own = (entry for entry in self._database.entries() if entry.owner == owner)
                if count := sum(entry.server != self._server for entry in own):
                    words.append(
                        f"Another lcsviz server on this machine has {counted(count, 'run')} of "
                        "yours, which only its pages can delete."
                    )
            if recovery.damaged_copies(self._database.path):
                words.append(
                    "A damaged copy of the stored runs stays on this server's disk. Nothing in it "
                    "is marked as yours; whoever runs the server can delete it."
                )
        return " ".join(words)

    def close(self) -> None:
        """Write what is left. Later changes, such as the ends of killed runs, stay unwritten."""
        with self._using:
            if self._closed.is_set():
                return
            deadline = time.monotonic() + CLOSE_SECONDS
            self._synchronise()
            while self.is_locked and time.monotonic() < deadline:
                time.sleep(0.1)
                self._synchronise()
            self._closed.set()
            self._attempt(partial(self._database.release, self._server))

    def _outcome(self, data: bytes | None) -> Outcome[object] | None:
        try:
            return None if data is None else unpack(data)
        except (DamagedError, UnknownNameError) as error:
            self._note_damage(f"a result is lost: {error}")
            return Outcome(error=DAMAGED)

    def _keep_writing(self) -> None:
        while not self._closed.is_set():
            is_broken = self._failure and not self.is_locked
            self._wake.wait(RETRY_SECONDS if is_broken else CHECKPOINT_SECONDS)
            self._wake.clear()
            self._synchronise()

    def _synchronise(self) -> None:
        """A transaction for each job, so that one too large for the disk stops no other."""
        if not self._has_adopted and not self._attempt(self._adopt):
            return
        steps: list[Callable[[], object]] = [self._delete]
        steps += [self._database.entries] * bool(self._failure)  # to see whether it has passed
        steps += [partial(self._write, w) for w in list(self._written.values()) if _has_changed(w)]
        failed = False
        for step in steps:
            failed |= not self._attempt(step)
            if failed and self.is_locked:
                return
        if not failed:
            self._failure = ""

    def _adopt(self) -> None:
        if self._closed.is_set():
            return
        is_running = cache(_is_running)
        try:
            found = self._database.adopt(self._server, lambda entry: not is_running(entry.server))
        except sqlite3.Error as error:
            if error_code(error) != sqlite3.SQLITE_BUSY:  # a full or read-only disk can be read
                self._list([e for e in self._database.entries() if not is_running(e.server)])
            raise
        self._list([entry for entry in found if entry.server == self._server])
        self._has_adopted = True

    def _list(self, entries: list[Entry]) -> None:
        known = {*self._written, *self._dropped}
        self._unloaded.update({entry.id: entry for entry in entries if entry.id not in known})

    def _delete(self) -> None:
        if owners := set(self._dropped_owners):
            is_running = cache(_is_running)
            for entry in self._database.adopt(
                self._server, lambda entry: entry.owner in owners and not is_running(entry.server)
            ):
                if entry.owner in owners and entry.id not in self._written:
                    self.drop(entry.id)
            self._dropped_owners -= owners
        if job_ids := list(self._dropped):
            self._database.delete(job_ids, self._server)
            self._dropped.difference_update(job_ids)
        for name in list(self._names_to_erase):
            for copy in recovery.remove_copies_naming(self._database.path, name):
                _log.warning("Removed %s, since it held runs that their owner deleted.", copy)
            self._names_to_erase.discard(name)

    def _write(self, written: _Written) -> None:
        job, status = written.job, _status(written.job)
        if self._closed.is_set() or job.id not in self._written:
            return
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

    def _attempt(self, step: Callable[[], object]) -> bool:
        """Turns a failure into `problem`. A damaged file is replaced, and the step done again."""
        with self._using:
            try:
                try:
                    step()
                except sqlite3.Error as error:
                    if not is_damage(error):
                        raise
                    self._recover(error)
                    step()
            except Exception as error:  # the thread must go on, whatever one job holds
                cause = _cause(error)
                if cause != self._failure:
                    _log.warning("Cannot keep results in %s: %s.", self._database.path, cause)
                self._failure = cause
                return False
            return True

    def _recover(self, error: sqlite3.Error) -> None:
        count, copy = recovery.recover(self._database.path)
        for written in list(self._written.values()):
            written.parts, written.status = set(), None
        found = "None could be read from it."
        if count:
            found = f"{counted(count, 'run')} could be read; any that lost a result says so."
        notice = f"The file of stored runs on this server was damaged. {found} "
        self._note_damage(
            f"{error}; it is now {copy}. {found}", notice + "A run that no longer appears is lost."
        )

    def _note_damage(self, detail: str, notice: str = "") -> None:
        _log.warning("%s is damaged: %s", self._database.path, detail)
        self._damage = notice or self._damage or "A run stored on this server was damaged."
        self._damage_until = time.time() + NOTICE_SECONDS


def _status(job: Job) -> tuple[str, tuple[Progress, ...], int]:
    """The count is read first: the registry clears the curve before it adds the outcome."""
    done = job.done
    return job.state, job.curve, done


def _has_changed(written: _Written) -> bool:
    job = written.job
    return written.status != _status(job) or job.seen - written.seen > SEEN_SECONDS


def _cause(error: Exception) -> str:
    if error_code(error) == sqlite3.SQLITE_BUSY:
        return _LOCKED
    if error_code(error) == sqlite3.SQLITE_FULL:
        return "the disk is full"
    if isinstance(error, OSError):
        return (error.strerror or "the folder cannot be used").lower()
    return str(error) if isinstance(error, sqlite3.Error | InputError) else repr(error)
