"""The SQLite file of the server's jobs. Every operation is one transaction on its own connection.

Servers on one machine share the file. A row's `server` names the process that ran the job.
"""

import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from lcsviz.model.errors import InputError

VERSION = 1
REQUEST = -1
"""The number of the part that holds a job's request. Part n holds the outcome of its task n."""
BUSY_SECONDS = 10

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


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    # A plain SQLITE_ERROR from these fixed statements means a broken schema.
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        if not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(0o600)  # visitors' ids open their jobs
        with closing(sqlite3.connect(self.path, timeout=BUSY_SECONDS)) as connection:
            connection.text_factory = lambda text: text.decode(errors="replace")
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version == 0:
                connection.executescript(_SCHEMA)
            elif version != VERSION:
                raise InputError(f"the store has version {version}; this lcsviz reads {VERSION}")
            connection.execute("PRAGMA secure_delete = FAST")
            with connection:
                yield connection

    def entries(self) -> list[Entry]:
        with self._transaction() as connection:
            rows = connection.execute(f"SELECT {', '.join(Entry._fields)} FROM jobs").fetchall()
        return [Entry(*row) for row in rows if tuple(map(type, row)) == _ENTRY_TYPES]

    def read(self, job_id: str) -> tuple[bytes, dict[int, bytes]] | None:
        """A job's status and its parts."""
        with self._transaction() as connection:
            connection.execute("BEGIN")
            row = connection.execute("SELECT status FROM jobs WHERE id = ?", [job_id]).fetchone()
            parts = connection.execute("SELECT number, data FROM parts WHERE job = ?", [job_id])
            return row and (row[0], dict(parts))

    def write(self, entry: Entry, status: bytes, parts: Mapping[int, bytes]) -> None:
        """Add a job, if `parts` has its request. Otherwise update it, unless it was deleted."""
        with self._transaction() as connection:
            if REQUEST in parts:
                connection.execute("REPLACE INTO jobs VALUES (?,?,?,?,?,?,?,?)", [*entry, status])
            elif not connection.execute(
                "UPDATE jobs SET seen = ?, size = ?, status = ? WHERE id = ?",
                [entry.seen, entry.size, status, entry.id],
            ).rowcount:
                return
            rows = ((entry.id, *part) for part in parts.items())
            connection.executemany("REPLACE INTO parts VALUES (?,?,?)", rows)

    def delete(self, job_id: str) -> None:
        with self._transaction() as connection:
            connection.execute("DELETE FROM parts WHERE job = ?", [job_id])
            connection.execute("DELETE FROM jobs WHERE id = ?", [job_id])

    def release(self, server: str) -> None:
        """Mark a server's jobs as belonging to no running process."""
        with self._transaction() as connection:
            connection.execute("UPDATE jobs SET server = '' WHERE server = ?", [server])

    def replace_damaged(self) -> Path:
        """Move the file aside, and start a new one with each job that can still be read."""
        damaged = Database(self.path.with_suffix(f".damaged-{time.time_ns()}.sqlite"))
        self.path.rename(damaged.path)
        with suppress(FileNotFoundError):
            Path(f"{self.path}-journal").rename(f"{damaged.path}-journal")
        with suppress(sqlite3.Error, InputError):
            for entry in damaged.entries():
                with suppress(sqlite3.Error):
                    if found := damaged.read(entry.id):
                        self.write(entry, *found)
        return damaged.path
