"""The SQLite file of the server's jobs. Every operation is one transaction on its own connection.

Servers on one machine share the file. A row's `server` names the one that holds the job: no other
shows, changes or deletes it while that one runs.
"""

import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lcsviz.model.errors import InputError

VERSION = 1
REQUEST = -1
"""The number of the part that holds a job's request. Part n holds the outcome of its task n."""
BUSY_SECONDS = 1
"""A page may be waiting. What finds the file locked for longer is tried again later."""

_SCHEMA = f"""
PRAGMA auto_vacuum = FULL;
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS jobs (
    id TEXT PRIMARY KEY, owner TEXT, page TEXT, server TEXT, created REAL, seen REAL,
    size INTEGER, status BLOB
);
CREATE TABLE IF NOT EXISTS parts (
    job TEXT, number INTEGER, data BLOB, PRIMARY KEY (job, number)
);
PRAGMA user_version = {VERSION};
COMMIT;
"""


class Entry(NamedTuple):
    """What is known of a stored job without unpacking it. Times are seconds since 1970."""

    id: str
    owner: str
    page: str
    server: str
    created: float
    seen: float
    size: int


_ENTRY_TYPES = tuple(Entry.__annotations__.values())


def as_entry(row: Sequence[Any]) -> Entry | None:
    """None for a damaged row."""
    return Entry(*row) if tuple(map(type, row)) == _ENTRY_TYPES else None


def error_code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def is_damage(error: Exception) -> bool:
    # A plain SQLITE_ERROR from these fixed statements means a broken schema.
    damage = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
    return error_code(error) in damage


def connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=BUSY_SECONDS)
    connection.text_factory = lambda text: text.decode(errors="replace")
    return connection


def check_version(connection: sqlite3.Connection) -> int:
    """The file's version, which is 0 while it is empty."""
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version not in (0, VERSION):
        raise InputError(f"the store has version {version}; this lcsviz reads {VERSION}")
    return version


def _entries(connection: sqlite3.Connection) -> list[Entry]:
    rows = connection.execute(f"SELECT {', '.join(Entry._fields)} FROM jobs")
    return list(filter(None, map(as_entry, rows)))


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        if not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(0o600)  # visitors' ids open their jobs
        with closing(connect(self.path)) as connection:
            if check_version(connection) == 0:
                connection.executescript(_SCHEMA)
            connection.execute("PRAGMA secure_delete = FAST")
            with connection:
                yield connection

    def entries(self) -> list[Entry]:
        with self._transaction() as connection:
            return _entries(connection)

    def adopt(self, server: str, wanted: Callable[[Entry], bool]) -> list[Entry]:
        """Give the wanted jobs to `server`, and return all jobs.

        The file is locked from the reading on, so two servers never take the same job.
        """
        with self._transaction() as connection:
            connection.execute("BEGIN IMMEDIATE")
            rows = [(server, entry.id) for entry in _entries(connection) if wanted(entry)]
            connection.executemany("UPDATE jobs SET server = ? WHERE id = ?", rows)
            return _entries(connection)

    def read(self, job_id: str) -> tuple[bytes, dict[int, bytes]] | None:
        """A job's status and its parts."""
        with self._transaction() as connection:
            connection.execute("BEGIN")
            row = connection.execute("SELECT status FROM jobs WHERE id = ?", [job_id]).fetchone()
            parts = connection.execute("SELECT number, data FROM parts WHERE job = ?", [job_id])
            return row and (row[0], dict(parts))

    def write(self, entry: Entry, status: bytes, parts: Mapping[int, bytes]) -> None:
        """Add a job, if `parts` has its request. Otherwise update it, if its server holds it."""
        with self._transaction() as connection:
            if REQUEST in parts:
                connection.execute("REPLACE INTO jobs VALUES (?,?,?,?,?,?,?,?)", [*entry, status])
            elif not connection.execute(
                "UPDATE jobs SET seen = ?, size = ?, status = ? WHERE id = ? AND server = ?",
                [entry.seen, entry.size, status, entry.id, entry.server],
            ).rowcount:
                return
            rows = ((entry.id, *part) for part in parts.items())
            connection.executemany("REPLACE INTO parts VALUES (?,?,?)", rows)

    def delete(self, job_ids: Sequence[str], server: str) -> None:
        """Those of the jobs that `server` holds."""
        with self._transaction() as connection:
            for job_id in job_ids:
                held = "DELETE FROM jobs WHERE id = ? AND server = ?"
                if connection.execute(held, [job_id, server]).rowcount:
                    connection.execute("DELETE FROM parts WHERE job = ?", [job_id])

    def release(self, server: str) -> None:
        """Mark a server's jobs as belonging to no running process."""
        with self._transaction() as connection:
            connection.execute("UPDATE jobs SET server = '' WHERE server = ?", [server])
