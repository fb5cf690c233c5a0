"""What the commands print and write."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from lcsviz.inputs.wording import counted, visible
from lcsviz.model.errors import InputError
from lcsviz.model.instance import DOUBT, Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings

INTERRUPTED = 130
FIRST_LETTERS = 40

_STRINGS_SHOWN = 10
_POSITIONS_SHOWN = 20
_STATUS = {
    "finished": "finished",
    "time_limit": "stopped at the time limit; the bound is valid",
    "memory_limit": "stopped at the memory limit; the bound is valid",
    "cancelled": "cancelled; the bound is valid",
}

Row = tuple[str, object]


def tell(line: str) -> None:
    """One line on stderr. A closed stderr must not cost the result."""
    if sys.stderr is None:
        return
    try:
        print(line, file=sys.stderr, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def table(rows: Iterable[Row]) -> str:
    return "\n".join(f"{name:<15}{value}" for name, value in rows if value is not None)


def _span(instance: Instance) -> str:
    low, high = min(instance.lengths), max(instance.lengths)
    return f"{low}" if low == high else f"{low} to {high}"


def _start(string: str, width: int = FIRST_LETTERS) -> str:
    return visible(string[:width]) + ("..." if len(string) > width else "")


def _letters(instance: Instance, word: str, count: int = FIRST_LETTERS) -> str:
    return visible(instance.spell(word[:count])) + ("..." if len(word) > count else "")


def headline(instance: Instance) -> str:
    return (
        f"Read {counted(len(instance.strings), 'string')} ({instance.format}), length "
        f"{_span(instance)}, alphabet of {instance.alphabet_size}; "
        f"the first is {_letters(instance, instance.strings[0], 20)}"
    )


def instance_rows(instance: Instance) -> list[Row]:
    rows: list[Row] = [
        ("format", instance.format),
        ("strings", len(instance.strings)),
        ("lengths", _span(instance)),
        ("alphabet size", instance.alphabet_size),
        ("alphabet", _letters(instance, instance.alphabet, 120)),
    ]
    for place, string in enumerate(instance.strings[:_STRINGS_SHOWN]):
        about = f", {_start(instance.ids[place])}" if instance.ids else ""
        rows.append(
            (f"string {place + 1}", f"{_letters(instance, string)}  ({len(string)}{about})")
        )
    if (more := len(instance.strings) - _STRINGS_SHOWN) > 0:
        rows.append(("", f"and {more} more"))
    return rows


def _method(settings: Settings) -> str:
    if settings.method != "astar":
        parts = ["TDC", f"beta {settings.beta}" if settings.beta else "exact"]
    else:
        parts = ["A*C", f"phi {settings.phi}" if settings.phi else "exact"]
        parts += [f"{settings.labeling} labels"] * bool(settings.phi)
        parts += [f"k {settings.k}"] * bool(settings.phi and settings.labeling == "dynamic")
        parts += ["complete"] * settings.complete + ["no absorption"] * (not settings.absorption)
    return ", ".join(parts + ["no dominance"] * (not settings.dominance))


def result_rows(result: CompileResult | SolveResult) -> list[Row]:
    end: list[Row] = [("seconds", f"{result.seconds:.2f}"), ("status", _STATUS[result.status])]
    end += [("check", doubt.removeprefix(DOUBT)) for doubt in map(visible, result.doubts)]
    if isinstance(result, SolveResult):
        source = f" ({result.lower_bound_source})" if result.lower_bound_source else ""
        gap = result.upper_bound - result.lower_bound
        return [
            ("lower bound", f"{result.lower_bound}{source}"),
            ("upper bound", f"{result.upper_bound} ({result.upper_bound_source})"),
            ("optimal", "yes" if result.optimal else f"not proved; the gap is {gap}"),
            ("subsequence", visible(result.subsequence) or "(empty)"),
            *_position_rows(result),
            *end,
        ]
    return [
        ("upper bound", result.upper_bound),
        (
            "running bound",
            result.running_bound if result.running_bound < result.upper_bound else None,
        ),
        ("root bound", result.root_bound),
        ("target length", result.target_length),
        ("longest path", result.longest_path),
        ("method", _method(result.settings)),
        ("nodes", result.nodes),
        ("arcs", result.arcs),
        ("expansions", result.expansions),
        ("merges", result.merges),
        ("absorptions", result.absorptions if result.settings.method == "astar" else None),
        *end,
    ]


def _position_rows(result: SolveResult) -> list[Row]:
    """Where a short subsequence lies. JSON has the positions of any."""
    if not 0 < result.lower_bound <= _POSITIONS_SHOWN or len(result.positions) > _STRINGS_SHOWN:
        return []
    return [
        (f"in string {number}", " ".join(map(str, row)))
        for number, row in enumerate(result.positions, 1)
    ]


def check_out(out: Path, inputs: Iterable[str] = ()) -> None:
    """Refuse before the run, not after it, a file that cannot or should not be written."""
    try:
        existed = os.path.lexists(out)
        if out.exists() and any(Path(given).exists() and out.samefile(given) for given in inputs):
            raise InputError(f"{out} is the input file. Choose another name for --out.")
        out.open("ab").close()
        if not existed:
            out.unlink()
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}.") from None
