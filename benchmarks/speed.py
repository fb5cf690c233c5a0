"""Time the engine beside plain C++ on the Rat files, its second thread, and the command's start-up.

    python -m benchmarks.speed DATA

The baseline is `baseline.cpp`, built with the compiler in CXX, or g++. It takes turns with the
engine file by file, so that both meet the same load. Another program can take its place: it reads
one string per line on its standard input, takes the arguments `astar PHI K 3` or `tdc BETA`, and
prints `key=value` words, `bound` among them.
"""

import argparse
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.baseline import ROOT, Timing, timed
from lcsviz import engine
from lcsviz.engine.budget import Budget
from lcsviz.engine.run import EngineRun
from lcsviz.engine.tables import prepare
from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings

BUILD_FLAGS = ("-O3", "-march=native", "-std=c++17")


def build_baseline(folder: Path) -> list[str]:
    """The command that runs `baseline.cpp`."""
    compiler, program = os.environ.get("CXX", "g++"), str(folder / "baseline")
    if shutil.which(compiler) is None:
        sys.exit(f"The baseline needs a C++ compiler, and {compiler} was not found. Set CXX.")
    source = str(ROOT / "benchmarks" / "baseline.cpp")
    subprocess.run([compiler, *BUILD_FLAGS, source, "-o", program], check=True)
    return [program]


def time_engine(
    instance: Instance, settings: Settings, threads: int = 1
) -> tuple[Timing, CompileResult]:
    return timed(
        lambda: engine.compile_diagram(instance, settings, keep_diagram=False, threads=threads)
    )


def time_command(command: list[str], stdin: str = "") -> tuple[Timing, str]:
    timing, output = timed(lambda: subprocess.check_output(command, input=stdin.encode(), cwd=ROOT))
    cpu = timing.wall if sys.platform == "win32" else timing.cpu
    return Timing(cpu, timing.wall), output.decode()


def agreement(result: CompileResult, output: str) -> str:
    """Whether the baseline did the same work."""
    theirs = dict(word.split("=") for word in output.split())
    ours = {"bound": result.upper_bound}
    if result.settings.method == "astar":
        ours |= {"nodes": result.nodes - 1, "expansions": result.expansions}
        ours |= {"merges": result.merges, "absorbed": result.absorptions}
    differences = [
        f"{key} {value} against {theirs[key]}"
        for key, value in ours.items()
        if int(theirs.get(key, value)) != value
    ]
    return ", ".join(differences) or "same"


def compare(files: list[Path], settings: Settings, baseline: list[str]) -> None:
    astar = settings.method == "astar"
    arguments = ["astar", settings.phi, settings.k, 3] if astar else ["tdc", settings.beta]
    print(f"\n| {settings.method} | Baseline CPU s | Engine CPU s | Ratio | Wall ratio | Result |")
    print("|---|--:|--:|--:|--:|---|")
    ratios, wall_ratios = [], []
    for path in files:
        instance = read(path)
        command = [*baseline, *map(str, arguments)]
        theirs, output = time_command(command, "\n".join(instance.strings) + "\n")
        ours, result = time_engine(instance, settings)
        ratios.append(theirs.cpu / ours.cpu)
        wall_ratios.append(theirs.wall / ours.wall)
        print(
            f"| {path.stem} | {theirs.cpu:.2f} | {ours.cpu:.2f} | {ratios[-1]:.1f} "
            f"| {wall_ratios[-1]:.1f} | {agreement(result, output)} |",
            flush=True,
        )
    print(
        f"\nGeometric mean {geometric_mean(ratios):.1f} (wall {geometric_mean(wall_ratios):.1f}), "
        f"from {min(ratios):.1f} to {max(ratios):.1f}, over {len(files)} files."
    )


def free_cores() -> float:
    """How much faster two threads hash than one: 2 on an idle machine, 1 with a core taken."""
    block, seconds = bytes(2**20), []
    for threads in (1, 2):
        with ThreadPoolExecutor(threads) as pool:
            start = time.perf_counter()
            list(pool.map(hashlib.sha512, [block] * 60))
            seconds.append(time.perf_counter() - start)
    return seconds[0] / seconds[1]


def time_tables(instance: Instance, threads: int) -> float:
    start = time.perf_counter()
    with closing(EngineRun(Control(), min(instance.lengths), threads)) as run:
        prepare(instance, run, Budget(run))
    return time.perf_counter() - start


def time_tdc(instance: Instance, threads: int) -> float:
    return time_engine(instance, Settings(method="tdc"), threads)[0].wall


def compare_threads(rat: list[Path], large: list[Path], repeats: int = 3) -> None:
    """The best wall time of a few, so it means something only with two cores free."""
    print("\n| Work | File | One thread s | Two threads s | Ratio | Free cores |")
    print("|---|---|--:|--:|--:|--:|")
    for work, timer, files in (("Tables", time_tables, large), ("TDC", time_tdc, rat)):
        for path in files:
            instance = read(path)
            rounds = [
                (timer(instance, 1), timer(instance, 2), free_cores()) for _ in range(repeats)
            ]
            ones, twos, cores = zip(*rounds, strict=True)
            one, two = min(ones), min(twos)
            print(
                f"| {work} | {path.name} | {one:.2f} | {two:.2f} | {one / two:.2f} "
                f"| {median(cores):.1f} |",
                flush=True,
            )


def time_startup(repeats: int = 5) -> None:
    print("\n| `lcsviz compile` on | Wall s | CPU s |\n|---|--:|--:|")
    words = ["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"]
    with tempfile.TemporaryDirectory() as folder:
        for name, copies in (("4 strings of 9 letters", 1), ("4 of 63, by the kernels", 7)):
            path = Path(folder, "tiny.txt")
            path.write_text("\n".join(word * copies for word in words), encoding="ascii")
            command = [sys.executable, "-m", "lcsviz", "compile", str(path)]
            cpu, wall = zip(*(time_command(command)[0] for _ in range(repeats)), strict=True)
            print(f"| {name} | {median(wall):.2f} | {median(cpu):.2f} |", flush=True)


def main() -> None:
    parts = ["astar", "tdc", "threads", "startup"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds Rat/ and ES/")
    parser.add_argument("--baseline", help="a command to run in place of baseline.cpp")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--files", nargs="+", default=["*"], help="patterns of Rat file names")
    args = parser.parse_args()
    matches = {path for pattern in args.files for path in (args.data / "Rat").glob(pattern)}
    files = sorted(matches, key=lambda path: [int(n) for n in path.stem.split("_")])
    methods = [method for method in ("astar", "tdc") if method in args.parts]
    if not files:
        parser.error(f"no files match in {args.data / 'Rat'}")

    engine.warm()
    with tempfile.TemporaryDirectory() as folder:
        baseline = shlex.split(args.baseline or "", posix=os.name != "nt")
        for method in methods:
            baseline = baseline or build_baseline(Path(folder))
            compare(files, Settings(method=method), baseline)
    if "threads" in args.parts:
        compare_threads(files, sorted(args.data.glob("ES/*_5000_100_100"))[:1])
    if "startup" in args.parts:
        time_startup()


if __name__ == "__main__":
    main()
