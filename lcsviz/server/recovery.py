"""What can be read from a damaged store, and the copies of it that are set aside."""

import mmap
import os
import sqlite3
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from lcsviz.formats.packing import DamagedError, UnknownNameError, unpack
from lcsviz.server.database import REQUEST, Database, as_entry, check_version, connect, error_code

MAX_FAILED_READS = 20_000
"""In a row, before a table is given up: more than the rows of forty pages."""


def recover(path: Path) -> tuple[int, Path]:
    """Set the file aside, and put one in its place with every job whose request can be read.

    Returns their number, and the damaged file's new path. If the new file cannot be written,
    nothing is moved.
    """
    parts: dict[str, dict[int, bytes]] = defaultdict(dict)
    opened = path.stat()
    with closing(connect(path)) as connection:
        # Without this, SQLite reads nothing from a file that is shorter than its header says.
        connection.execute("PRAGMA writable_schema = ON")
        with suppress(sqlite3.Error):
            check_version(connection)
        jobs = list(_readable_rows(connection, "jobs"))
        for row in _readable_rows(connection, "parts"):
            if tuple(map(type, row)) == (str, int, bytes) and _is_sound(row[2]):
                parts[row[0]][row[1]] = row[2]
    stamp = time.time_ns()
    new = Database(path.with_suffix(f".new-{stamp}.sqlite"))
    damaged = path.with_suffix(f".damaged-{stamp}.sqlite")
    try:
        for *fields, status in jobs:
            if (entry := as_entry(fields)) and REQUEST in parts[entry.id]:
                new.write(entry, status, parts[entry.id])
        count = len(new.entries())
        if os.path.samestat(opened, path.stat()):  # or another server has done all this meanwhile
            path.rename(damaged)
            with suppress(FileNotFoundError):
                Path(f"{path}-journal").rename(f"{damaged}-journal")
            new.path.replace(path)
    finally:
        new.path.unlink(missing_ok=True)
    return count, damaged


def damaged_copies(path: Path) -> list[Path]:
    return sorted(path.parent.glob(f"{path.stem}.damaged-*.sqlite"))


def remove_copies_naming(path: Path, name: str) -> list[Path]:
    """Remove each damaged copy that holds a job's or a visitor's id, and return those removed.

    The whole copy goes, since SQLite cannot be trusted to erase rows of a damaged file.
    """
    named = [copy for copy in damaged_copies(path) if _holds(copy, name.encode())]
    for copy in named:
        Path(f"{copy}-journal").unlink(missing_ok=True)
        copy.unlink(missing_ok=True)
    return named


def _holds(path: Path, text: bytes) -> bool:
    if not path.stat().st_size:
        return False
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return data.find(text) >= 0


def _readable_rows(connection: sqlite3.Connection, table: str) -> Iterator[list[Any]]:
    """Each row by a search of its own, so that a bad page hides only the rows that need it."""
    query = f"SELECT rowid, * FROM {table} WHERE rowid > ? ORDER BY rowid LIMIT 1"
    last = failures = 0
    while failures < MAX_FAILED_READS:
        try:
            row = connection.execute(query, [last]).fetchone()
        except (sqlite3.Error, OverflowError) as error:
            if error_code(error) == sqlite3.SQLITE_BUSY:
                raise
        else:
            if row is None:
                return
            if row[0] > last:
                (last, *fields), failures = row, 0
                yield fields
                continue
        last, failures = last + 1, failures + 1


def _is_sound(data: bytes) -> bool:
    try:
        with suppress(UnknownNameError):
            unpack(data)
    except DamagedError:
        return False
    return True
