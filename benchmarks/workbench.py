"""The workbench's size and speed, beside CPython's: `python -m benchmarks.workbench`.

A first run is timed from asking a new browser for the page until the player is on show, and from
starting CPython until it has the payload. A later run is one call of the same function, with the
same request; in the browser that includes the trip to the worker and back. Both take turns.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from playwright.sync_api import Page, Playwright, sync_playwright

from lcsviz.formats.links import STEP_SETTINGS
from lcsviz.inputs.generate import generate
from lcsviz.textbook.compile import compile_diagram
from lcsviz.views.workbench.worker import answer
from tests.browser.harness import launch
from tests.browser.workbench import build

MOST_MB = 14
MOST_RATIO = 4
MOST_PAUSE_MS = 200  # up to which a page is said to respond well (Interaction to Next Paint)
NODES = range(145, 156)
TURNS = 3
LATER_RUNS = 5
PROBE = Path(__file__).with_name("workbench_probe.js")
FIRST_RUN = "from lcsviz.views import session as s; s.respond(s.State(), None, s.Host())"


def later_queries() -> Iterator[str]:
    """Links to runs of about 150 nodes, each new to every cache."""
    for seed in range(10_000):
        instance = generate("uniform", 4, 60, 4, seed)
        settings = replace(STEP_SETTINGS, phi=10)
        nodes = compile_diagram(instance, settings, keep_diagram=False).nodes
        if nodes in NODES:
            yield f"v=1&s={','.join(instance.strings)}&phi=10"


def megabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def settle(page: Page) -> None:
    page.wait_for_selector('.bench[aria-busy="false"] .player', timeout=120_000)


def one_turn(
    playwright: Playwright, index: str, queries: list[str], times: dict[str, list[float]]
) -> None:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_RUN], check=True)
    times["first, CPython"].append(time.perf_counter() - started)
    with launch(playwright) as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(path=PROBE)
        page.goto(f"{index}#workbench")
        times["first, browser"].append(page.evaluate("probe.shown") / 1000)
        times["Loading, and a first run"].append(page.evaluate("probe.longestPause()"))
        for query in queries:
            started = time.perf_counter()
            answer("session", json.dumps({"type": "open", "query": query}), print)
            times["later, CPython"].append(time.perf_counter() - started)
            call = "(query) => probe.timeCall(() => (location.hash = `workbench&${query}`))"
            times["later, browser"].append(page.evaluate(call, query) / 1000)
            settle(page)
        times["Later runs"].append(page.evaluate("probe.longestPause()"))
        page.get_by_role("button", name="Plot", exact=True).click()
        page.get_by_test_id("workbench-plot-run").click()
        page.get_by_text("Done: 14 of 14").wait_for(timeout=120_000)
        times["A plot"].append(page.evaluate("probe.longestPause()"))
        page.get_by_role("button", name="Code", exact=True).click()
        page.get_by_test_id("workbench-code").fill("while True: pass")
        page.get_by_test_id("workbench-code-run").click()
        page.get_by_text("never ends").wait_for(timeout=120_000)
        times["An endless loop"].append(page.evaluate("probe.longestPause()"))
    with launch(playwright) as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(path=PROBE)
        page.goto(f"{index}#lesson")
        times["lesson"].append(page.evaluate("probe.shown.then(probe.longestPause)"))


def main() -> int:
    times: dict[str, list[float]] = defaultdict(list)
    queries = later_queries()
    answer("session", json.dumps({"type": "open", "query": ""}), print)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = build(Path(folder, "with"), "--workbench")
        added = megabytes(site) - megabytes(build(Path(folder, "without")))
        for _ in range(TURNS):
            index = (site / "index.html").as_uri()
            one_turn(playwright, index, list(islice(queries, LATER_RUNS)), times)
    median = {name: statistics.median(values) for name, values in times.items()}
    print(f"For comparison, opening a lesson pauses the page for {median.pop('lesson'):.0f} ms.")
    rows = [("The workbench adds, in MB", added, MOST_MB)]
    for run in ("first", "later"):
        browser, cpython = median.pop(f"{run}, browser"), median.pop(f"{run}, CPython")
        name = f"A {run} run, {browser:.2f} s against CPython's {cpython:.2f} s"
        rows.append((name, browser / cpython, MOST_RATIO))
    rows += [(f"{name}: longest pause, in ms", ms, MOST_PAUSE_MS) for name, ms in median.items()]
    for name, value, most in rows:
        print(f"{name:55} {value:6.1f}   at most {most:<4} {'' if value <= most else 'MISSED'}")
    return int(any(value > most for _, value, most in rows))


if __name__ == "__main__":
    sys.exit(main())
