"""The map of a large run, in the app: `python -m benchmarks.map FILE`.

For each run it gives the bytes that the page is sent for the finished map, the time of a move of
the timeline beside that of a step of the player at the same moment, the messages that scrubbing
sends to the server, and the wait for the player at three moments beside the compile's own time.
"""

import argparse
import json
import random
import statistics
import time
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from tests.browser import research
from tests.browser.harness import launch, serve

RUNS = {
    "A*C, φ = 5,000": "compile_phi=5000",
    "A*C, φ = 50,000": "compile_phi=50000",
    "TDC, β = 5,000": "compile_mode=TDC",
}
MOVES = 40
PATIENCE = 120_000  # milliseconds
MOMENTS = (0.1, 0.5, 0.98)
ONE_MOVE = Path(__file__).with_name("map_scrub.js").read_text(encoding="utf-8")
OPENED = Path(__file__).with_name("map_opened.js").read_text(encoding="utf-8")
ONE_STEP = Path(__file__).with_name("map_step.js").read_text(encoding="utf-8")


class Traffic:
    def __init__(self, page: Page) -> None:
        self.received: list[int] = []
        self.sent = 0
        page.on("request", self._count)
        page.on("websocket", lambda socket: socket.on("framesent", self._count))
        page.on("websocket", lambda socket: socket.on("framereceived", self._weigh))

    def _count(self, _: object) -> None:
        self.sent += 1

    def _weigh(self, frame: bytes | str) -> None:
        self.received.append(len(frame))


def measure(page: Page, url: str, file: Path) -> str:
    traffic = Traffic(page)
    page.goto(url)
    research.upload(page, "compile_upload_file", {file.name: file.read_bytes()})
    research.run_compile(page)
    seconds = json.loads(research.download(page, "compile_json")[1])["seconds"]
    traffic.received.clear()
    page.reload()
    the_map = research.finished_map(page)
    research.settle(page)
    megabytes, traffic.sent = sum(traffic.received) / 1e6, 0
    rng = random.Random(1)
    moves = [the_map.evaluate(ONE_MOVE, rng.random()) for _ in range(MOVES)]
    messages, address, waits, steps = traffic.sent, page.url, [], []
    for share in MOMENTS:
        page.goto(address)
        research.finished_map(page).evaluate(ONE_MOVE, share)
        research.settle(page)
        start = time.perf_counter()
        page.get_by_role("button", name="Open a merge here").dispatch_event("click")
        page.wait_for_function(OPENED, polling=30, timeout=PATIENCE)
        waits.append(time.perf_counter() - start)
        narration = page.get_by_test_id("narration")
        first = narration.inner_text()
        steps += [narration.evaluate(ONE_STEP) for _ in range(MOVES // len(MOMENTS))]
        assert narration.inner_text() != first, "the player did not step"
    move, step = statistics.median(moves), statistics.median(steps)
    opening = " ".join(f"{wait:5.2f}" for wait in waits)
    return (
        f"{megabytes:5.2f} {move:8.1f} {step:8.1f} {move / step:6.2f} {messages:9} "
        f"{seconds:10.2f}  {opening} {max(waits) / (seconds + 1):6.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="such as Rat/4_10_600.rat")
    parser.add_argument("--runs", type=int, default=len(RUNS), help="only the first so many")
    arguments = parser.parse_args()
    file = arguments.file
    expect.set_options(timeout=60_000)
    with serve() as url, sync_playwright() as playwright:
        browser = launch(playwright)

        def run(query: str) -> str:
            with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
                return measure(context.new_page(), f"{url}/compile?{query}", file)

        run("compile_phi=100")  # starts the workers, and has the server import what it needs
        print(f"{'':16}   MB  move ms  step ms  ratio  messages  compile s  open s{'':11}  ratio")
        for name, query in list(RUNS.items())[: arguments.runs]:
            print(f"{name:16}{run(query)}", flush=True)
    print("Targets: 5 MB, no messages, and both ratios 1 or less (opening: to compile + 1 s).")


if __name__ == "__main__":
    main()
