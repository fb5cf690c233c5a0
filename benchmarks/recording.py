"""What recording a map adds to a compile, and how long it takes to reach a moment of the run.

    python -m benchmarks.recording DATA

Runs with and without recording take turns, and the medians of their CPU times and of their ratios
are shown. A moment is reached when a textbook compiler has resumed there and made 300 events.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median

from lcsviz import engine, read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings

CASES = {
    "A*C, φ = 5,000": (Settings(), 8),
    "A*C, φ = 50,000": (Settings(phi=50_000), 1),
    "TDC, β = 5,000": (Settings("tdc"), 1),
}
"""Each with how many times as often it is repeated."""


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def compile_watched(instance: Instance, settings: Settings, record_map: bool) -> None:
    """With a listener, as in the app, so that the map is also made while the run goes."""
    control = Control(on_progress=lambda progress: None)
    engine.compile_diagram(instance, settings, control, record_map=record_map)


def reach(instance: Instance, settings: Settings, start: int) -> None:
    list(islice(engine.resume(instance, settings, start).run(), 300))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds Rat/")
    parser.add_argument("--file", default="4_10_600.rat")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    instance = read(args.data / "Rat" / args.file)
    engine.warm()

    print("| Run | Compile s | With map s | Added | Reach the middle s | Reach the end s |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, (settings, factor) in CASES.items():
        expansions = engine.compile_diagram(instance, settings, keep_diagram=False).expansions
        rounds = [
            [seconds(partial(compile_watched, instance, settings, on)) for on in (False, True)]
            for _ in range(args.repeats * factor)
        ]
        off, on = map(median, zip(*rounds, strict=True))
        middle, end = (
            seconds(partial(reach, instance, settings, start))
            for start in (expansions // 2, expansions - 100)
        )
        added = median(recording / plain for plain, recording in rounds) - 1
        print(f"| {name} | {off:.2f} | {on:.2f} | {added:.0%} | {middle:.2f} | {end:.2f} |")


if __name__ == "__main__":
    main()
