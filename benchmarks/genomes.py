"""The time and peak memory of `lcsviz compile` on whole genomes, and on the largest ES class.

    python -m benchmarks.genomes [DATA] [--baseline]

DATA holds Genomes/covid_M.txt, M SARS-CoV-2 genomes that the authors of KP-MLCS collected, and ES/.
Generated strings stand in for a file that it lacks. Each run is a new process, so its time and its
peak include Python and numba. The earlier commit needs 10 GB.
"""

import argparse
import json
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from benchmarks.alike import alike_strings
from benchmarks.baseline import RELEASE, ROOT, checkout, run_in, timed
from lcsviz.inputs.generate import generate

COUNTS = (5, 10, 34, 61)
MOST_FOR_BASELINE = 34
SAME_IN_BOTH = ("upper_bound", "nodes", "arcs", "expansions", "merges", "absorptions", "widths")

COMPILE = """
import runpy
try:
    runpy.run_module("lcsviz", run_name="__main__")
finally:
    from benchmarks.scaling import peak_bytes
    print(peak_bytes())
"""


def inputs(data: Path | None, spare: Path) -> dict[Path, bool]:
    """Each file, and whether the earlier commit can compile it."""

    def written(name: str, strings: list[str]) -> Path:
        (spare / name).write_text("\n".join(strings), encoding="utf-8")
        return spare / name

    def found(pattern: str) -> Path | None:
        return min(data.resolve().glob(pattern), default=None) if data else None

    files = {
        found(f"Genomes/covid_{count}.txt")
        or written(f"generated_{count}", alike_strings(count)): count <= MOST_FOR_BASELINE
        for count in COUNTS
    }
    uniform = list(generate("uniform", 100, 5000, 100, 1).strings)
    return files | {found("ES/*_5000_100_100") or written("generated_ES", uniform): True}


def measure(folder: Path, path: Path, version: str) -> list[object]:
    """Print a row, and return the counts that another version must agree with."""
    timing, output = timed(lambda: run_in(folder, ["-c", COMPILE, "compile", str(path), "--json"]))
    text, _, peak = output.strip().rpartition("\n")
    result = json.loads(text)
    print(
        f"| {path.stem} | {version} | {timing.cpu:.1f} | {int(peak) / 10**6:,.0f} "
        f"| {result['nodes']:,} | {result['root_bound']:,} | {result['upper_bound']:,} "
        f"| {result['status']} |",
        flush=True,
    )
    return [result[key] for key in SAME_IN_BOTH]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, nargs="?", help="the folder with Genomes/ and ES/")
    parser.add_argument("--baseline", nargs="?", const=RELEASE, help="a commit to run beside this")
    args = parser.parse_args()

    print("| Input | Version | CPU s | Peak MB | Nodes | UB(r) | Bound | Status |")
    print("|---|---|--:|--:|--:|--:|--:|---|")
    with ExitStack() as stack:
        spare = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        baseline = args.baseline and stack.enter_context(checkout(args.baseline))
        for folder in filter(None, (ROOT, baseline)):
            run_in(folder, ["-c", "from lcsviz import engine; engine.warm()"])
        for path, fits_baseline in inputs(args.data, spare).items():
            counts = measure(ROOT, path, "this")
            if baseline and fits_baseline and measure(baseline, path, args.baseline) != counts:
                sys.exit(f"The diagrams of {path.name} differ.")


if __name__ == "__main__":
    main()
