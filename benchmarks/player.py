"""How long the player takes to draw a step: `python -m benchmarks.player`.

A step is timed from the key press until its pixels can be read back from the canvas. Beside it
stands a reload of the page at the same step, which is what one pyvis page for each step costs.
"""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from lcsviz.inputs.generate import generate
from lcsviz.teaching.recording import STEP_SETTINGS, record
from lcsviz.teaching.story import Scene, Story, tell
from lcsviz.views.player.page import standalone_html
from tests.browser.harness import launch

SIZES = (100, 300)
STEPS = 60
RELOADS = 7
TARGET_MS = 50
ONE_STEP = Path(__file__).with_name("player_step.js").read_text(encoding="utf-8")


def run_with(nodes: int) -> tuple[Story, int]:
    """A run that shows so many nodes with steps to spare, and the step at which it does."""
    settings = replace(STEP_SETTINGS, phi=nodes // 4)
    story, scene = tell(record(generate("uniform", 4, 200, 4, 0), settings)), Scene()
    for index, step in enumerate(story.steps[:-STEPS]):
        scene.apply(step)
        if len(scene.nodes) >= nodes:
            return story, index
    raise SystemExit(f"The run never shows {nodes} nodes.")


def reload_ms(page: Page) -> float:
    start = time.perf_counter()
    page.reload()
    page.wait_for_function("document.querySelector('.frame').player")
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    print("nodes  view       median ms  95% ms  reload ms  ratio  blank  requests")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        requests: list[str] = []
        page.on("request", lambda request: requests.append(request.url))
        for nodes in SIZES:
            story, start = run_with(nodes)
            file = Path(folder, f"{nodes}.html")
            file.write_text(standalone_html(story.recording), encoding="utf-8")
            page.goto(f"{file.as_uri()}#step={start}")
            reload = statistics.median(reload_ms(page) for _ in range(RELOADS))
            for view, zoom_outs in (("following", 0), ("zoomed out", 12)):
                reload_ms(page)
                for _ in range(zoom_outs):
                    page.keyboard.press("-")
                requests.clear()
                steps = [page.evaluate(ONE_STEP) for _ in range(STEPS)]
                times = sorted(step["ms"] for step in steps)
                median = statistics.median(times)
                print(
                    f"{nodes:5}  {view:10} {median:9.1f} {times[STEPS * 95 // 100]:7.1f} "
                    f"{reload:10.0f} {reload / median:6.0f} "
                    f"{sum(step['blank'] for step in steps):6} {len(requests):9}"
                )
    print(f"Target: a median of {TARGET_MS} ms or less at {SIZES[0]} nodes.")


if __name__ == "__main__":
    main()
