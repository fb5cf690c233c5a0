"""What a step of the player costs, beside the latest release: `python -m benchmarks.player`.

A step is timed from the key press until its pixels can be read back from the canvas. Both players
make the same steps of the same run, in turns, in one browser.
"""

import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.baseline import RELEASE, ROOT, checkout, run_in
from lcsviz.inputs.generate import generate
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import Scene, tell
from tests.browser.harness import launch

SMALL, LARGE = generate("uniform", 4, 24, 4, 0), generate("uniform", 4, 200, 4, 0)
RUNS = {15: (SMALL, 3), 100: (LARGE, 25), 600: (LARGE, 400)}
"""For each number of nodes: strings and a φ that give so many."""
VIEWS = {"following": 0, "zoomed out": 12}  # presses of the − key
STEPS = 40
TURNS = 4
ONE_STEP = Path(__file__).with_name("player_step.js").read_text(encoding="utf-8")
SAVE = """
import sys, lcsviz
lcsviz.trace(lcsviz.Instance(sys.argv[3:]), phi=int(sys.argv[2])).save(sys.argv[1])
"""


def start_of(instance: Instance, nodes: int, phi: int) -> tuple[int, int]:
    """Where to start, and how many nodes show there. A whole run ends at 600 nodes, so the
    steps for that size are its last."""
    story, scene = tell(record(instance, replace(STEP_SETTINGS, phi=phi))), Scene()
    steps = story.steps[: -STEPS - 5]
    for index, step in enumerate(steps):
        scene.apply(step)
        if len(scene.nodes) >= nodes:
            return index, len(scene.nodes)
    return len(steps) - 1, len(scene.nodes)


def time_steps(page: Page, address: str, zoom_outs: int) -> list[float]:
    page.goto("about:blank")
    page.goto(address)
    page.wait_for_function("document.querySelector('.frame').player")
    for _ in range(zoom_outs):
        page.keyboard.press("-")
    steps = [page.evaluate(ONE_STEP) for _ in range(STEPS)]
    if any(step["blank"] for step in steps):
        sys.exit("A step left the canvas blank.")
    return [step["ms"] for step in steps]


def main() -> None:
    print(f"nodes  view        median ms  95% ms  {RELEASE} ms  ratio")
    with sync_playwright() as playwright, checkout() as old, tempfile.TemporaryDirectory() as tmp:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for nodes, (instance, phi) in RUNS.items():
            start, shown = start_of(instance, nodes, phi)
            files = {folder: Path(tmp, f"{i}.html") for i, folder in enumerate((ROOT, old))}
            for folder, file in files.items():
                run_in(folder, ["-c", SAVE, str(file), str(phi), *instance.strings])
            for view, zoom_outs in VIEWS.items():
                times: dict[Path, list[float]] = {folder: [] for folder in files}
                for folder, file in TURNS * list(files.items()):
                    times[folder] += time_steps(page, f"{file.as_uri()}#step={start}", zoom_outs)
                now, before = (statistics.median(each) for each in times.values())
                slow = statistics.quantiles(times[ROOT], n=20)[-1]
                print(
                    f"{shown:5}  {view:10} {now:10.1f} {slow:7.1f} {before:11.1f} "
                    f"{now / before:6.2f}"
                )


if __name__ == "__main__":
    main()
