"""What a link or an export costs the server's own process: `python -m benchmarks.links`.

Each case goes the Step page's way, with the server's workers. The time is this process's processor
time, which is what other visitors wait for; the wall time includes the worker's.
"""

import os
import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from lcsviz.formats.links import STEP_SETTINGS, ShareLink, example_link, from_query, to_query
from lcsviz.inputs.generate import generate
from lcsviz.model.instance import Instance
from lcsviz.server.registry import registry
from lcsviz.teaching.windows.window import END
from lcsviz.ui import opening
from lcsviz.views.export import EXPORTS
from lcsviz.views.prepared import Order, is_light


def follow(link: ShareLink) -> None:
    opening.open_run(Order(from_query(to_query(link) or {})))


def cases() -> Iterator[tuple[str, Callable[[], object]]]:
    rng, letters = random.Random(1), [chr(0x4E00 + index) for index in range(128)]
    wide = Instance(["".join(rng.choices(letters, k=600)) for _ in range(4)])
    tdc = replace(STEP_SETTINGS, method="tdc")
    small = (generate("uniform", 10, 30, 4, seed) for seed in range(1000))
    heaviest = next(each for each in small if is_light(each, STEP_SETTINGS))
    yield "the first run, with its imports", partial(follow, example_link("first_run"))
    yield "10 × 30, about the most that stays in the server", partial(follow, ShareLink(heaviest))
    yield "128 letters, TDC", partial(follow, ShareLink(wide, tdc))
    yield "128 letters, side by side", partial(opening.open_run, Order(ShareLink(wide), tdc))
    yield "branch-and-bound", partial(follow, example_link("branching"))
    yield "the end of 100 × 600", partial(follow, replace(example_link("dna_100x600"), start=END))
    for kind in EXPORTS:
        yield (
            f"the first run as {kind}",
            partial(opening.export_file, Order(example_link("first_run")), 0, kind),
        )
    yield (
        "128 letters, TDC, as html",
        partial(opening.export_file, Order(ShareLink(wide, tdc)), 0, "html"),
    )


def main() -> None:
    os.environ["LCSVIZ_STORE"] = "none"
    print("| Case | Server's processor s | Wall s |\n|---|--:|--:|")
    try:
        for name, work in cases():
            processor, wall = time.process_time(), time.perf_counter()
            work()
            spent = time.process_time() - processor, time.perf_counter() - wall
            print(f"| {name} | {spent[0]:.2f} | {spent[1]:.1f} |", flush=True)
    finally:
        registry().close()


if __name__ == "__main__":
    main()
