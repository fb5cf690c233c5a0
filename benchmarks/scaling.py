"""How A*C's time and memory grow with m, n and φ, and with the most strings in real use.

    python -m benchmarks.scaling

Each case runs in a new process, whose peak resident memory includes Python and numba.
"""

import argparse
import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from typing import NamedTuple

import psutil

from lcsviz import engine
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings

MB = 10**6


class Case(NamedTuple):
    name: str
    kind: str
    strings: int
    length: int
    settings: Settings = Settings()


CASES = [
    Case("m = 20, n = 600, φ = 5,000", "uniform", 20, 600),
    Case("m = 200", "uniform", 200, 600),
    Case("m = 2,000", "uniform", 2000, 600),
    Case("n = 6,000", "uniform", 20, 6000),
    Case("φ = 50,000", "uniform", 20, 600, Settings(phi=50_000)),
    Case("2,371 similar strings of 1,500", "similar", 2371, 1500),
]


def random_instance(kind: str, count: int, length: int) -> Instance:
    """Independent strings, or copies of one in which a tenth of the letters are drawn again."""
    rng = random.Random(1)
    base, changed = rng.choices("ACGT", k=length), 1.0 if kind == "uniform" else 0.1
    return Instance(
        "".join(rng.choice("ACGT") if rng.random() < changed else letter for letter in base)
        for _ in range(count)
    )


def peak_bytes() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def measure(case: Case, time_limit: float) -> str:
    engine.warm()
    instance = random_instance(case.kind, case.strings, case.length)
    checks = [time.perf_counter()]
    control = Control(time_limit, on_progress=lambda _: checks.append(time.perf_counter()))
    start = time.process_time()
    result = engine.compile_diagram(instance, case.settings, control, keep_diagram=False)
    seconds = time.process_time() - start
    checks.append(time.perf_counter())
    silence = max(later - earlier for earlier, later in pairwise(checks))
    return (
        f"| {case.name} | {seconds:.1f} | {peak_bytes() / MB:,.0f} "
        f"| {engine.estimate_memory(instance) / MB:,.0f} | {result.nodes:,} "
        f"| {result.root_bound:,} | {result.upper_bound:,} | {silence:.2f} | {result.status} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--time-limit", type=float, default=300, help="seconds for each case")
    args = parser.parse_args()

    print(
        "| Case | CPU s | Peak MB | Tables MB | Nodes | UB(r) | Bound | Longest silence s "
        "| Status |\n|---" + "|--:" * 7 + "|---|"
    )
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        pool.submit(engine.warm).result()
        for case in CASES:
            print(pool.submit(measure, case, args.time_limit).result(), flush=True)


if __name__ == "__main__":
    main()
