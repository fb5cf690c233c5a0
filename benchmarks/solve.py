"""The solver's bounds beside Table 1 of Horn and Raidl (2021), as Markdown tables.

    python -m benchmarks.solve DATA rat [--seconds 10]
    python -m benchmarks.solve DATA classes [--seconds 3]
    python -m benchmarks.solve DATA proofs
    python -m benchmarks.solve DATA sizes [--seconds 10]

DATA holds the folders Rat, BB, BL and ES. The exit status is 1 if a target is missed.
"""

import argparse
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from statistics import mean

import psutil

from benchmarks.reproduce import SETS, Row, published_rows
from lcsviz import solver
from lcsviz.inputs.generate import generate
from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import SolveResult
from lcsviz.model.words import is_common_subsequence

RAT_UPPER_BOUND = 183
RAT_SHARE_OF_BEST = 0.97
FILES_OF_A_CLASS = 3
FULL_SECONDS = 60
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


def instances(data: Path, row: Row, count: int | None = None) -> list[Instance]:
    paths = (data / row.set).glob(SETS[row.set].pattern.format(**row._asdict()))
    return [read(path) for path in sorted(paths, key=lambda p: (len(p.name), p.name))[:count]]


def solve(instance: Instance, seconds: float) -> SolveResult:
    result = solver.solve(instance, Control(seconds))
    if not is_common_subsequence(result.subsequence, instance.strings):
        raise SystemExit(f"{instance.name}: the subsequence is not common.")
    return result


def rat(data: Path, seconds: float) -> bool:
    print_head("Σ, m", "Table 1", "One triple", "Upper bound", "Found", "Best known")
    table, triple_seconds, overrun = [], [], 0.0
    for row in published_rows():
        for instance in instances(data, row) if row.set == "Rat" else ():
            started = time.perf_counter()
            triple = solver.subset_bound(instance).bound
            triple_seconds.append(time.perf_counter() - started)
            result = solve(instance, seconds)
            overrun = max(overrun, result.seconds - seconds)
            paper, best = int(row.astar_bound), int(row.best_known)
            table.append((paper, triple, result.upper_bound, result.lower_bound, best))
            print_row(f"{row.alphabet}, {row.m}", *table[-1])
    means = [float(mean(column)) for column in zip(*table, strict=True)]
    print_row("Mean", *means)
    _, _, upper, found, best_known = means
    print(f"\nFound {found / best_known:.1%} of the best known. Longest overrun: {overrun:.2f} s.")
    print(f"One triple took {mean(triple_seconds):.2f} s, and at most {max(triple_seconds):.2f} s.")
    all_below = all(bound < paper for paper, _, bound, _, _ in table)
    return all_below and upper <= RAT_UPPER_BOUND and found >= RAT_SHARE_OF_BEST * best_known


def classes(data: Path, seconds: float) -> bool:
    """A class that is not below Table 1 in `seconds` a file gets thrice that, then the minute."""
    print_head("Set, n, Σ, m", "Seconds", "Table 1", "Upper bound", "Found", "Best known")
    met = True
    for row in published_rows():
        if row.set == "Rat" or (row.set == "BL" and row.alphabet != 4):
            continue
        sample = instances(data, row, FILES_OF_A_CLASS)
        for limit in (seconds, 3 * seconds, FULL_SECONDS):
            results = [solve(instance, limit) for instance in sample]
            upper = float(mean(result.upper_bound for result in results))
            if upper < row.astar_bound:
                break
        met &= upper < row.astar_bound
        found = float(mean(result.lower_bound for result in results))
        name = f"{row.set} {row.n}, {row.alphabet}, {row.m}"
        print_row(name, f"{limit:g}", row.astar_bound, upper, found, row.best_known)
    return met


def proofs(data: Path, seconds: float) -> bool:
    print_head("Σ, m", "Proved", "Mean optimum", "Mean ms", "Most ms")
    met = True
    for row in published_rows():
        if row.set == "BL" and (row.alphabet != 4 or row.m == 10):
            results = [solve(instance, seconds) for instance in instances(data, row)]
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


def sizes(data: Path, seconds: float) -> bool:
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
    met, process = True, psutil.Process()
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


PARTS: dict[str, tuple[Callable[[Path, float], bool], float]] = {
    "rat": (rat, 10),
    "classes": (classes, 3),
    "proofs": (proofs, FULL_SECONDS),
    "sizes": (sizes, 10),
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the solver against its targets.")
    parser.add_argument("data", type=Path)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--seconds", type=float, help="the time limit for each file")
    arguments = parser.parse_args()
    part, seconds = PARTS[arguments.part]
    solver.warm()
    return 0 if part(arguments.data, arguments.seconds or seconds) else 1


if __name__ == "__main__":
    raise SystemExit(main())
