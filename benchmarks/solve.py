"""The solver's bounds beside published figures and the latest release, as Markdown tables.

    python -m benchmarks.solve DATA PART [--seconds S] [--files N] [--only RE] [--no-baseline]

PART is bacteria, rat, bb, bl, es, genomes, proofs or sizes. DATA holds the folders Bacteria, Rat,
BB, BL, ES and Genomes; without the last, only generated genomes are run. The exit status is 1 if a
target is missed.
"""

import json
import math
import random
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from statistics import fmean, mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from benchmarks.alike import alike_strings
from benchmarks.baseline import ROOT, checkout, run_in
from benchmarks.reproduce import SETS, Row, published_rows
from lcsviz import solver
from lcsviz.inputs.generate import generate
from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.words import is_common_subsequence

BACTERIA = {
    "Acidobacteria": 279,
    "Aquificae": 756,
    "BRC1": 697,
    "Bacteroidetes": 476,
    "Chlorobi": 1043,
    "Deferribacteres": 816,
    "Deinococcus-Thermus": 667,
    "Microgenomates": 488,
    "Poribacteria": 439,
    "Spirochaetes": 546,
    "Tenericutes": 544,
    "Thermotogae": 644,
    "Verrucomicrobia": 252,
}
"""The longest subsequences in the tables and logs of Nikolic et al. (2021)."""
BACTERIA_MEAN = 680
ACS_BOUNDS = {100: 27.6, 150: 25.2, 200: 25.1}
"""A*+ACS (Djukanovic et al., 900 s) on BL with alphabet 4, worked out from its gaps in Table 1."""
PROVED = ("covid_5", "covid_10")
EARLY_LENGTHS = {"covid_34": 27_600}
"""To be found in a tenth of the limit."""
NOISE = 0.005
"""Runs plan by the clock, so a mean within this share of the baseline's counts as no worse."""
RUNNER = """
import json, sys, lcsviz, lcsviz.solver
lcsviz.solver.warm()
for line in sys.stdin:
    result = lcsviz.solve(lcsviz.read(line.strip()), time_limit=float(sys.argv[1]))
    print(json.dumps([result.subsequence, result.upper_bound, result.seconds]))
"""
MB = 10**6


def print_row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def print_head(*titles: str) -> None:
    print_row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")


class Bounds(NamedTuple):
    """Means over some files."""

    lower: float
    upper: float

    def no_worse_than(self, other: "Bounds") -> bool:
        return self.lower >= (1 - NOISE) * other.lower and self.upper <= (1 + NOISE) * other.upper


class Case(NamedTuple):
    name: str
    paths: list[Path]
    best: float
    """The best published length as of 2021."""
    bound: float | None = None
    """A published upper bound."""


def files(data: Path, row: Row) -> list[Path]:
    paths = (data / row.set).glob(SETS[row.set].pattern.format(**row._asdict()))
    return sorted(paths, key=lambda path: (len(path.name), path.name))


class Run(NamedTuple):
    lower: int
    upper: int
    seconds: float


def solve_files(folder: Path, paths: list[Path], seconds: float) -> list[Run]:
    """Solve files with the package in `folder`. The wait for numba is off the solver's clock."""
    lines = run_in(folder, ["-c", RUNNER, str(seconds)], "".join(f"{path}\n" for path in paths))
    results = [json.loads(line) for line in lines.splitlines()]
    for path, (word, _, spent) in zip(paths, results, strict=True):
        if not is_common_subsequence(word, read(path).strings):
            raise SystemExit(f"{path.name}: the subsequence is not common.")
        if spent > seconds + max(1, seconds / 10):
            raise SystemExit(f"{path.name}: the run took {spent:.1f} s.")
    return [Run(len(word), upper, spent) for word, upper, spent in results]


def measure(folder: Path, paths: list[Path], seconds: float) -> Bounds:
    runs = solve_files(folder, paths, seconds)
    return Bounds(mean(run.lower for run in runs), mean(run.upper for run in runs))


def compare(cases: list[Case], options: Namespace) -> tuple[dict[str, Bounds], bool]:
    """Print a table. Returns this checkout's bounds, and whether their means are no worse."""
    cases = [case for case in cases if re.search(options.only or "", case.name)]
    titles = ["Best published", "Published bound", "Found", "Bound"]
    print_head("", *titles, *([] if options.no_baseline else ["Found, release", "Bound, release"]))
    with ExitStack() as stack:
        folders = [ROOT] if options.no_baseline else [ROOT, stack.enter_context(checkout())]
        table = []
        for case in cases:
            paths = case.paths[: options.files]
            table.append([measure(folder, paths, options.seconds) for folder in folders])
            print_row(case.name, case.best, case.bound or "", *chain(*table[-1]))
    means = [Bounds(*map(fmean, zip(*runs, strict=True))) for runs in zip(*table, strict=True)]
    print_row("Mean", fmean(case.best for case in cases), "", *chain(*means))
    found = {case.name: runs[0] for case, runs in zip(cases, table, strict=True)}
    return found, means[0].no_worse_than(means[-1])


def classes(options: Namespace, name: str) -> list[Case]:
    return [
        Case(
            f"{row.n}, {row.alphabet}, {row.m}",
            files(options.data, row),
            row.best_known,
            ACS_BOUNDS.get(row.m) if name == "BL" else row.astar_bound,
        )
        for row in published_rows()
        if row.set == name and (name != "BL" or (row.alphabet == 4 and row.m > 10))
    ]


def bacteria(options: Namespace) -> bool:
    folder = options.data / "Bacteria"
    cases = [Case(name, [folder / f"{name}.bacchg"], best) for name, best in BACTERIA.items()]
    found, _ = compare(cases, options)
    long_enough = bool(options.only) or fmean(b.lower for b in found.values()) >= BACTERIA_MEAN
    return long_enough and all(bounds.lower >= BACTERIA[name] for name, bounds in found.items())


def published_set(options: Namespace) -> bool:
    """No worse than the release, below the published bounds, and for BB's 100 strings as long."""
    name = {"rat": "Rat"}.get(options.part, options.part.upper())
    cases = {case.name: case for case in classes(options, name)}
    found, met = compare(list(cases.values()), options)
    for label, bounds in found.items():
        met &= bounds.upper < (cases[label].bound or math.inf)
        met &= name != "BB" or not label.endswith(" 100") or bounds.lower >= cases[label].best
    return met


def _genome_files(data: Path, folder: Path) -> list[Path]:
    """The public files if they are there; and in `folder`, draws from them and generated sets."""
    public = sorted((data / "Genomes").glob("covid_*.txt"), key=lambda path: path.stat().st_size)
    sets = {f"generated_{count}": alike_strings(count) for count in (10, 34)}
    if public:
        sets["drawn_20"] = random.Random(0).sample(read(public[-1]).strings, 20)
    for name, strings in sets.items():
        (folder / f"{name}.txt").write_text("\n".join(strings))
    return public + sorted(folder.iterdir())


def genomes(options: Namespace) -> bool:
    """Small sets are proved in a fifth of the limit, and gaps are a quarter below the release's."""
    titles = ["Found in a tenth", "Found", "Bound", "Seconds"]
    print_head("", *titles, *(f"{title}, release" for title in titles if not options.no_baseline))
    met, seconds = True, options.seconds
    with ExitStack() as stack:
        folders = [ROOT] if options.no_baseline else [ROOT, stack.enter_context(checkout())]
        for path in _genome_files(options.data, Path(stack.enter_context(TemporaryDirectory()))):
            if re.search(options.only or "", path.stem):
                early = [solve_files(folder, [path], seconds / 10)[0].lower for folder in folders]
                runs = [solve_files(folder, [path], seconds)[0] for folder in folders]
                print_row(path.stem, *chain(*((a, *b) for a, b in zip(early, runs, strict=True))))
                gap, *others = (run.upper - run.lower for run in runs)
                met &= all(gap <= 0.75 * other for other in others)
                met &= path.stem not in PROVED or (gap == 0 and runs[0].seconds <= seconds / 5)
                met &= early[0] >= EARLY_LENGTHS.get(path.stem, 0)
    return met


def proofs(options: Namespace) -> bool:
    print_head("Σ, m", "Proved", "Mean optimum", "Mean ms", "Most ms")
    met = True
    for row in published_rows():
        if row.set == "BL" and (row.alphabet != 4 or row.m == 10):
            paths = files(options.data, row)
            results = [solver.solve(read(path), Control(options.seconds)) for path in paths]
            proved, times = sum(r.optimal for r in results), [1000 * r.seconds for r in results]
            met &= proved == len(results)
            optimum = float(mean(result.lower_bound for result in results))
            count = f"{proved} of {len(results)}"
            print_row(
                f"{row.alphabet}, {row.m}", count, optimum, round(mean(times)), round(max(times))
            )
    return met


def _near_copies(count: int, length: int) -> Instance:
    """Copies of one random string over 4 letters, each with 100 places cut out or changed."""
    base, draw = generate("uniform", 2, length, 4, 0).strings[0], random.Random(0)
    letters, copies = sorted(set(base)), [list(base) for _ in range(count)]
    for copy in copies:
        for place in draw.sample(range(len(base)), 100):
            copy[place] = draw.choice(["", *letters])
    return Instance("".join(copy) for copy in copies)


def sizes(options: Namespace) -> bool:
    """Generated inputs. Memory is the growth of the process's resident size, sampled."""
    cases: list[tuple[str, Instance, int | None]] = [
        ("2 × 30,000, Σ 4", generate("uniform", 2, 30_000, 4, 0), None),
        *((f"3 × 1,500, Σ {a}", generate("uniform", 3, 1_500, a, 0), None) for a in (2, 4, 20)),
        ("5 near copies of 30,000", _near_copies(5, 30_000), None),
        ("4 × 30,000, Σ 4", generate("uniform", 4, 30_000, 4, 0), None),
        ("2,371 near copies of 1,500", _near_copies(2_371, 1_500), None),
        ("2,371 near copies of 1,500", _near_copies(2_371, 1_500), 100 * MB),
        ("10 × 5,000, Σ 4", generate("uniform", 10, 5_000, 4, 0), None),
        ("10 × 5,000, Σ 4", generate("uniform", 10, 5_000, 4, 0), 100 * MB),
    ]
    print_head("Input", "Limit MB", "Found", "Upper bound", "Status", "Seconds", "MB")
    met, process, seconds = True, psutil.Process(), options.seconds
    for name, instance, memory in cases:
        resident = [process.memory_info().rss]
        with ThreadPoolExecutor(1) as pool:
            run = pool.submit(solver.solve, instance, Control(seconds, memory))
            while not wait([run], 0.01).done:
                resident.append(process.memory_info().rss)
        result, used = run.result(), max(resident) - resident[0]
        met &= result.seconds <= seconds + max(1, seconds / 10) and used <= (memory or used)
        bounds = result.lower_bound, result.upper_bound
        print_row(
            name, memory // MB if memory else "", *bounds, result.status, result.seconds, used // MB
        )
    return met


PARTS: dict[str, Callable[[Namespace], bool]] = {
    "bacteria": bacteria,
    **dict.fromkeys(["rat", "bb", "bl", "es"], published_set),
    "genomes": genomes,
    "proofs": proofs,
    "sizes": sizes,
}


def main() -> int:
    parser = ArgumentParser(description="Measure the solver against its targets.")
    parser.add_argument("data", type=lambda text: Path(text).resolve())
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--seconds", type=float, default=10, help="the time limit for each file")
    parser.add_argument("--files", type=int, help="the first so many of each class (default: all)")
    parser.add_argument("--only", metavar="PATTERN", help="the rows whose name matches")
    parser.add_argument("--no-baseline", action="store_true", help="do not run the release")
    options = parser.parse_args()
    solver.warm()
    return 0 if PARTS[options.part](options) else 1


if __name__ == "__main__":
    raise SystemExit(main())
