"""A run as a row of CSV. `lcsviz bench` and the pages write two layouts of the one `RunRow`."""

import csv
import io
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, get_args

from lcsviz.inputs.wording import quote, visible
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings

VERSION = 2
SOLVE = "solve"
FAILED = "failed"

csv.field_size_limit(MAX_FILE_BYTES)  # a subsequence of words passes the default, 131,072


@dataclass(frozen=True)
class RunRow:
    """None is an empty cell: what does not apply to the method, or is not known."""

    version: int = VERSION
    # The instance
    file: str = ""
    set: str = ""
    sha256: str = ""
    read_as: str = ""
    format: str = ""
    notes: str = ""
    strings: int | None = None
    min_length: int | None = None
    max_length: int | None = None
    alphabet_size: int | None = None
    # The settings
    compiler: str = ""
    method: str = ""
    phi: int | None = None
    beta: int | None = None
    labeling: str = ""
    k: int | None = None
    complete: bool | None = None
    dominance: bool | None = None
    absorption: bool | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    threads: int | None = None
    # The result
    status: str = FAILED
    error: str = ""
    upper_bound: int | None = None
    running_bound: int | None = None
    target_length: int | None = None
    longest_path: int | None = None
    root_bound: int | None = None
    nodes: int | None = None
    arcs: int | None = None
    expansions: int | None = None
    reexpansions: int | None = None
    merges: int | None = None
    absorptions: int | None = None
    seconds: float | None = None
    lower_bound: int | None = None
    gap: float | None = None
    optimal: bool | None = None
    subsequence: str = ""
    # The instance's bounds at the root
    ub1: int | None = None
    ub2: int | None = None
    ub3: int | None = None
    subset_bound: int | None = None
    subset_exact: bool | None = None

    @property
    def settings(self) -> Settings | None:
        """Those of a compile, with the defaults where a setting does not apply."""
        if self.method == SOLVE:
            return None
        cells = {name: getattr(self, name) for name in SETTING_COLUMNS}
        given = {name: cell for name, cell in cells.items() if cell not in (None, "")}
        size = _size_column(self.method)
        given |= {"method": self.method, size: cells[size]}
        return Settings(**given)

    def with_settings(self, settings: Settings | None) -> "RunRow":
        """None stands for the solver."""
        if settings is None:
            return replace(self, method=SOLVE)
        used = ["method", "dominance", _size_column(settings.method)]
        if settings.method == "astar":
            used += ["labeling", "complete", "absorption"] + ["k"] * (
                settings.labeling == "dynamic"
            )
        return replace(self, **{name: getattr(settings.as_run(), name) for name in used})

    def with_instance(self, instance: Instance) -> "RunRow":
        return replace(
            self,
            format=instance.format,
            notes=" ".join(instance.warnings),
            strings=len(instance.strings),
            min_length=min(instance.lengths),
            max_length=max(instance.lengths),
            alphabet_size=instance.alphabet_size,
        )

    def with_result(self, result: CompileResult | SolveResult) -> "RunRow":
        shared = (*_COMPILE_COLUMNS, "running_bound", "lower_bound", "optimal")
        cells: dict[str, Any] = {name: getattr(result, name, None) for name in shared}
        if isinstance(result, SolveResult):
            word = result.subsequence  # a row must stay on one line, to be resumed
            cells["subsequence"] = visible(word) if set(word) & set("\r\n\0") else word
            cells["gap"] = round(gap(result.upper_bound, result.lower_bound), 2)
        cells["seconds"] = round(result.seconds, 5)
        return replace(self, **cells)

    def failed(self, cause: str) -> "RunRow":
        return replace(self, status=FAILED, error=visible(cause[:500]))


SETTING_COLUMNS = ("method", "phi", "beta", "labeling", "k", "complete", "dominance", "absorption")
OPTION_COLUMNS = ("time_limit", "memory_limit", "threads", "read_as")
_COMPILE_COLUMNS = (
    *("status", "upper_bound", "target_length", "longest_path", "root_bound", "nodes", "arcs"),
    *("expansions", "reexpansions", "merges", "absorptions", "seconds"),
)
_BENCH_1 = (
    *("version", "file", *SETTING_COLUMNS, *_COMPILE_COLUMNS, "error"),
    *("format", "strings", "min_length", "max_length", "alphabet_size", "notes", *OPTION_COLUMNS),
)
_SOLVE_COLUMNS = ("lower_bound", "gap", "optimal", "subsequence")
_ROOT_COLUMNS = ("ub1", "ub2", "ub3")

BENCH_COLUMNS = {
    1: (*_BENCH_1, "sha256"),
    2: (*_BENCH_1, "running_bound", *_ROOT_COLUMNS, *_SOLVE_COLUMNS, "sha256"),
}
"""By version. The digest comes last, where its fixed length shows a row to be whole."""
RUN_COLUMNS = (
    *("version", "instance", "strings", "length", "alphabet_size", "compiler"),
    *("method", "phi", "beta", "labeling", "k", "complete"),
    *("status", "upper_bound", "running_bound", "target_length", "longest_path", "root_bound"),
    *("nodes", "arcs", "expansions", "merges", "seconds", "error"),
)
"""What the rows of a sweep and of the Batch page start with."""
BATCH_COLUMNS = (*RUN_COLUMNS, *_ROOT_COLUMNS, *_SOLVE_COLUMNS, "time_limit", "set")

_FIELD_OF = {"instance": "file", "length": "max_length"}
_TYPES: dict[str, Any] = {
    each.name: (*get_args(each.type), each.type)[0] for each in fields(RunRow)
}


def gap(upper_bound: float, lower_bound: float) -> float:
    """The paper's optimality gap, in percent of the upper bound.

    >>> gap(20, 15), gap(0, 0)
    (25.0, 0.0)
    """
    return 100 * (upper_bound - lower_bound) / upper_bound if upper_bound else 0.0


def _size_column(method: str) -> str:
    return "phi" if method == "astar" else "beta"


def page_cells(row: RunRow, columns: Iterable[str]) -> dict[str, object]:
    return {column: getattr(row, _FIELD_OF.get(column, column)) for column in columns}


def bench_cells(row: RunRow) -> dict[str, object]:
    """In words where a flag has one: `true`, `false`, and `none` for no limit on φ or β."""
    cells = page_cells(row, BENCH_COLUMNS[VERSION])
    if row.method != SOLVE and cells[_size_column(row.method)] is None:
        cells[_size_column(row.method)] = "none"
    return {name: str(c).lower() if isinstance(c, bool) else c for name, c in cells.items()}


def read_rows(data: bytes) -> list[RunRow]:
    """The rows of either layout, in any version. A last row that is being written is left out."""
    text = data.decode("utf-8-sig", errors="replace")
    reader = csv.DictReader(io.StringIO(text, newline=""))
    try:
        header = {_FIELD_OF.get(name, name) for name in reader.fieldnames or ()}
        if not header >= {"version", "file", "method", "status", "upper_bound", "max_length"}:
            raise InputError("This is not a CSV file of runs, as lcsviz bench writes.")
        lines = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        raise InputError(f"Line {reader.line_num + 1:,} is not CSV.") from None
    if lines and not text.endswith("\n"):
        last = lines[-1][1]
        if None in last.values() or len(last.get("sha256", "")) % 64:
            lines.pop()
    rows = []
    for number, cells in lines:
        try:
            rows.append(_row(cells))
        except InputError as error:
            raise InputError(f"Line {number:,}: {error}") from None
    return rows


def _row(cells: Mapping[str, str]) -> RunRow:
    if None in cells or None in cells.values():
        raise InputError("it does not have a cell for each column.")
    named = {_FIELD_OF.get(column, column): text for column, text in cells.items()}
    row = RunRow(**{name: _cell(name, text) for name, text in named.items() if name in _TYPES})
    if row.version not in BENCH_COLUMNS:
        raise InputError(f"it is of version {row.version}; this lcsviz reads up to {VERSION}.")
    settings = row.settings
    if row.status == FAILED:
        return row
    needed = ["strings", "max_length", "alphabet_size", "upper_bound", "seconds"]
    for name in needed + (["root_bound", "nodes"] if settings else ["lower_bound"]):
        if getattr(row, name) is None:
            raise InputError(f"its {name} is empty.")
    if (row.lower_bound or 0) > (row.upper_bound or 0):
        raise InputError("its lower bound is above its upper bound.")
    if row.version == 1 and (row.method == "astar" or row.status != "finished"):
        return replace(row, running_bound=row.upper_bound)
    return row


def _cell(name: str, text: str) -> Any:
    kind = _TYPES[name]
    if kind is str:  # without the apostrophe that keeps a spreadsheet from running it
        return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text
    if text in ("", "none"):
        return None
    try:
        value = {"true": True, "false": False}[text.lower()] if kind is bool else kind(text)
    except (KeyError, ValueError):
        value = math.nan
    if not 0 <= value < 2**63:
        raise InputError(f"its {name} cannot be {quote(text)}.")
    return value
