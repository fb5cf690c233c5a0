"""A batch's CSV file: written a row at a time, and read back to resume."""

import csv
import os
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from lcsviz.experiments.bench import BenchRun
from lcsviz.formats.rows import (
    BENCH_COLUMNS,
    FAILED,
    OPTION_COLUMNS,
    SETTING_COLUMNS,
    VERSION,
    RunRow,
    bench_cells,
)
from lcsviz.inputs.tables import csv_line, safe_cell
from lcsviz.model.errors import InputError

_COLUMNS = BENCH_COLUMNS[VERSION]
_HEADER = csv_line(_COLUMNS)
_HEADERS = {csv_line(columns).rstrip(): columns for columns in BENCH_COLUMNS.values()}


def _key(row: Mapping[str, object]) -> tuple[str, ...]:
    """What makes two runs the same. The folder is left out, so a batch resumes from anywhere."""
    name = re.split(r"[/\\]", str(row["file"]))[-1].lstrip("'")
    cells = (str(safe_cell(row.get(column))) for column in (*SETTING_COLUMNS, *OPTION_COLUMNS))
    return (name, *cells, str(row["sha256"]))


class ResultsFile:
    """Refuses, and leaves alone, a file that it did not write."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows: list[dict[str, str]] = []
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a plain file, which a batch needs to resume.")
        self._torn = self._older = False
        if path.exists():
            self._load()

    def _load(self) -> None:
        with self.path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            first = file.readline(len(_HEADER) + 1)
            if not any(header.startswith(first.rstrip()) for header in _HEADERS) or (
                first.endswith("\n") and first.rstrip() not in _HEADERS
            ):
                raise self._refusal("its header is not that of lcsviz bench")
            columns = _HEADERS.get(first.rstrip(), _COLUMNS)
            self._older = columns != _COLUMNS
            self._torn = not first.endswith("\n")
            for number, line in enumerate(file, 2):
                cells = self._cells(line, number)
                if not line.endswith("\n"):
                    self._torn = True  # the batch was killed while it wrote this row
                    if len(cells) != len(columns) or len(cells[-1]) != 64:
                        break
                if not any(cells):
                    continue
                if len(cells) != len(columns):
                    raise self._refusal(f"line {number} does not have {len(columns)} cells")
                if cells[0] not in map(str, BENCH_COLUMNS):
                    raise self._refusal(f"line {number} is not of version 1 to {VERSION}")
                self.rows.append(dict(zip(columns, cells, strict=True)))

    def _cells(self, line: str, number: int) -> list[str]:
        try:
            return next(csv.reader([line]), [])
        except csv.Error:
            raise self._refusal(f"line {number} is not CSV") from None

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"Cannot add to {self.path}: {cause}. Choose another name for --out.")

    def resume(self, runs: list[BenchRun]) -> list[BenchRun]:
        """The runs still to do. Their failed rows, and a row cut short, leave the file.

        If there are any, a file of an older version gains the new columns, empty in its rows.
        """
        done = Counter(_key(row) for row in self.rows if row["status"] != FAILED)
        left = []
        again = set()
        for run in runs:
            key = _key(bench_cells(run.row()))
            done[key] -= 1
            if done[key] < 0:
                left.append(run)
                again.add(key[:-1])  # without the digest: the file may have been mended
        kept = [row for row in self.rows if row["status"] != FAILED or _key(row)[:-1] not in again]
        if self._torn or len(kept) < len(self.rows) or (left and self._older):
            self._rewrite(kept)
        return left

    def _rewrite(self, rows: list[dict[str, str]]) -> None:
        target = self.path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        text = _HEADER + "".join(csv_line(map(row.get, _COLUMNS)) for row in rows)
        draft.write_text(text, encoding="utf-8", newline="")
        draft.replace(target)
        self.rows, self._torn, self._older = rows, False, False

    def append(self, row: RunRow) -> None:
        with self.path.open("a", encoding="utf-8", newline="") as file:
            file.write(_HEADER * (file.tell() == 0) + csv_line(bench_cells(row).values()))
