"""How long the first `lcsviz compile` and `lcsviz solve` take, with no kernel yet on disk.

    python -m benchmarks.first_wait

This checkout and an earlier commit take turns, each with an empty cache. The input is small, so
the time is the wait for numba. CPU time includes the processes that compile.
"""

import argparse
import os
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.baseline import RELEASE, ROOT, Timing, checkout, run_in, timed
from lcsviz.inputs.generate import generate


def first_run(folder: Path, command: str) -> Timing:
    with tempfile.TemporaryDirectory() as home:
        path = Path(home, "strings.txt")
        path.write_text("\n".join(generate("uniform", 4, 80, 4, 1).strings), encoding="ascii")
        os.environ["NUMBA_CACHE_DIR"] = home
        return timed(lambda: run_in(folder, ["-m", "lcsviz", command, str(path)]))[0]


def main() -> None:
    commands = ["compile", "solve"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--baseline", default=RELEASE, help="a commit")
    parser.add_argument("--commands", nargs="+", choices=commands, default=commands)
    parser.add_argument("--repeats", type=int, default=1)
    args = parser.parse_args()

    print(
        "| First | Wall s | Baseline | Ratio | CPU s | Baseline | Ratio |\n|---" + "|--:" * 6 + "|"
    )
    with checkout(args.baseline) as baseline:
        for command in args.commands:
            rounds = [
                (first_run(ROOT, command), first_run(baseline, command))
                for _ in range(args.repeats)
            ]
            row = f"| {command} |"
            for clock in ("wall", "cpu"):
                ours, theirs = (median(getattr(each[i], clock) for each in rounds) for i in (0, 1))
                row += f" {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |"
            print(row, flush=True)


if __name__ == "__main__":
    main()
