"""Reproduce Table 1 of Horn and Raidl (2021) at its settings, as a Markdown table.

    python -m benchmarks.reproduce DATA

DATA holds the folders Rat, BB, BL and ES. The exit status is 1 if a row misses its tolerance.
A class with fewer files than the paper's is a sample: it is shown, but its mean is not judged.
"""

import argparse
import csv
import time
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from lcsviz import engine
from lcsviz.inputs.reader import read
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings


class Collection(NamedTuple):
    pattern: str
    files_in_class: int
    k: int = 10_000


SETS = {
    "Rat": Collection("{alphabet}_{m}_{n}.rat", 1),
    "BB": Collection("{alphabet}_{m}_{n}.het0.1.*", 10),
    "BL": Collection("{m}_{n}_{alphabet}.*", 10),
    "ES": Collection("*_{n}_{m}_{alphabet}", 50, k=1_000),
}


class Row(NamedTuple):
    set: str
    n: int
    alphabet: int
    m: int
    root_bound: float
    astar_bound: float
    tdc_bound: float | None
    best_known: float


def published_rows() -> list[Row]:
    lines = Path(__file__).with_name("reproduce_table1.csv").read_text("ascii").splitlines()
    rows = list(csv.reader(line for line in lines if not line.startswith("#")))[1:]
    return [
        Row(
            name, int(n), int(alphabet), int(m), float(root), float(astar), _maybe(tdc), float(best)
        )
        for name, n, alphabet, m, root, astar, tdc, best in rows
    ]


def _maybe(cell: str) -> float | None:
    return float(cell) if cell else None


def compile_all(files: list[Path], settings: Settings) -> tuple[list[CompileResult], float]:
    """The results, and the mean CPU seconds."""
    instances = [read(path) for path in files]
    start = time.process_time()
    results = [engine.compile_diagram(one, settings, keep_diagram=False) for one in instances]
    for path, result in zip(files, results, strict=True):
        if result.status != "finished":
            raise SystemExit(f"{path.name} stopped: {result.status}")
    return results, (time.process_time() - start) / len(files)


def misses(row: Row, root: float, astar: float, tdc: float | None) -> list[str]:
    found = []
    if abs(root - row.root_bound) > (0 if row.set == "Rat" else 0.5):
        found.append("UB(r) differs")
    if astar > row.astar_bound + max(0.03 * row.astar_bound, 0.3) + 1e-9:
        found.append("A*C too weak")
    if astar < row.best_known - 1e-9:
        found.append("A*C below the best known length")
    judged = row.set == "Rat" and row.alphabet == 4
    if judged and tdc and row.tdc_bound and abs(tdc / row.tdc_bound - 1) > 0.02:
        found.append("TDC differs")
    return found


def tdc_files(row: Row, files: list[Path], everything: bool) -> list[Path]:
    """TDC is slow, so by default the large classes get one file or none."""
    if everything or row.set in ("Rat", "BL"):
        return files
    return files[:1] if row.m == 10 and row.n == 1000 else []


def reproduce(row: Row, files: list[Path], all_tdc: bool) -> bool:
    """Print a row, and say whether it is within its tolerances."""
    collection = SETS[row.set]
    results, seconds = compile_all(files, Settings(k=collection.k))
    root = mean(result.root_bound for result in results)
    astar = mean(result.upper_bound for result in results)
    tdc, tdc_cell = None, ""
    if chosen := tdc_files(row, files, all_tdc):
        tdc = mean(r.upper_bound for r in compile_all(chosen, Settings(method="tdc"))[0])
        tdc_cell = f"{tdc:.1f}" + ("" if chosen == files else " (1 file)")
    sample = len(files) < collection.files_in_class
    found = [] if sample else misses(row, root, astar, tdc)
    verdict = f"sample of {len(files)}" if sample else ", ".join(found) or "ok"
    cells = [
        *(row.set, row.n, row.alphabet, row.m, f"{root:.1f}", row.root_bound),
        *(f"{astar:.1f}", row.astar_bound, f"{astar / row.astar_bound - 1:+.1%}", f"{seconds:.2f}"),
        *(tdc_cell, row.tdc_bound or "", f"{row.best_known:.1f}", verdict),
    ]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return not found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds the sets")
    parser.add_argument("--sets", nargs="+", choices=list(SETS), default=list(SETS))
    parser.add_argument("--all-tdc", action="store_true", help="run TDC on every file (hours)")
    args = parser.parse_args()

    engine.warm()
    print(
        "| Set | n | Σ | m | UB(r) | paper | A\\*C | paper | Change | CPU s "
        "| TDC | paper | Best known | Check |\n|---" + "|--:" * 12 + "|---|"
    )
    passed = []
    for row in published_rows():
        files = sorted((args.data / row.set).glob(SETS[row.set].pattern.format(**row._asdict())))
        if row.set in args.sets and files:
            passed.append(reproduce(row, files, args.all_tdc))
    if not passed:
        parser.error(f"no benchmark files in {args.data}")
    print(f"\n{len(passed)} rows, {passed.count(False)} missed.")
    raise SystemExit(not all(passed))


if __name__ == "__main__":
    main()
