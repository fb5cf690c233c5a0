"""At any size and with any method, the picture is true and shows all that the narration names."""

import os
import random
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.bnb_scene import SearchScenes
from lcsviz.teaching.steps.bnb_story import name
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.views.layout import LAYER_GAP
from lcsviz.views.player import payload
from tests.browser.playing import offline, settle, visit

CHECK = Path(__file__).with_name("in_sight.js").read_text(encoding="utf-8")
SCREENS = [(1024, 768), (1366, 768), (1920, 1080)]
STEPS = int(os.environ.get("LCSVIZ_SIGHT_STEPS", 2))
"""Of each kind, for each run and screen. Raise it for a thorough search."""
KINDS = ("merge", "prune", "long", "reexpand", "absorb", "select", "create", "layer", "join")

# (strings, letters, alphabet), settings, and the least number of nodes that the run makes
RUNS = [
    ((4, 11, 3), {}, 10),
    ((5, 30, 4), {"labeling": "dynamic", "k": 1, "complete": True}, 50),
    ((3, 30, 4), {"phi": None}, 40),
    ((10, 100, 12), {}, 590),
    ((7, 70, 4), {"phi": 8}, 200),
    ((4, 14, 3), {"method": "tdc"}, 15),
    ((8, 60, 6), {"method": "tdc", "beta": 8}, 400),
    ((6, 50, 5), {"method": "beam", "beta": 5}, 100),
    ((3, 16, 3), {"method": "reduce"}, 15),
    ((10, 200, 4), {"phi": 100, "start": 200}, 30),
]


def some(draw, indices):
    return draw.sample(indices, min(STEPS, len(indices)))


def resize(page, width, height):
    # In the app, the navigation and the toolbar take this much of the window.
    page.set_viewport_size({"width": width, "height": height - 110})
    page.wait_for_function(f"innerWidth === {width}")
    settle(page)


@pytest.mark.parametrize(("shape", "settings", "nodes"), RUNS, ids=str)
def test_the_picture_is_true_and_the_action_in_sight(new_page, tmp_path, shape, settings, nodes):
    trace = lcsviz.trace(generate("uniform", *shape, 1), **settings)
    story, draw = trace._story, random.Random(nodes)
    assert len(story.states) >= nodes
    trace.save(tmp_path / "run.html")
    page = visit(new_page(reduced_motion="reduce"), (tmp_path / "run.html").as_uri())

    def expected(index, by_round=False):
        layers = {u: view.z for u, view in story.scene(index).nodes.items() if u != TARGET}
        return {"index": index, "byRound": by_round, "layers": layers}

    for width, height in SCREENS:
        resize(page, width, height)
        chosen = {0, len(story.steps) - 1}
        chosen |= {index for kind in KINDS for index in some(draw, story.where(kind))}
        rounds = some(draw, [index for index, step in enumerate(story.steps) if step.summary])
        steps = [*map(expected, sorted(chosen)), *(expected(index, True) for index in rounds)]
        faults = page.locator(".frame").evaluate(CHECK, {"steps": steps, "layerGap": LAYER_GAP})
        assert not faults, f"At {width}×{height}: {'; '.join(faults)}"


@pytest.mark.parametrize(("width", "height"), SCREENS)
def test_no_card_covers_a_letter_of_the_opening_run(new_page, app_url, width, height):
    viewport = {"width": width, "height": height}
    page = visit(new_page(reduced_motion="reduce", viewport=viewport), app_url)
    settle(page)
    last = int(page.get_by_test_id("timeline").get_attribute("max"))
    steps = [{"index": index} for index in (last, *range(1, last + 1))]
    faults = page.locator(".frame").evaluate(CHECK, {"steps": steps, "everyLetter": True})
    assert not faults, "; ".join(faults)


@pytest.mark.parametrize(("shape", "method"), [((5, 30, 4), "bnb"), ((6, 40, 4), "bnb-tdc")])
def test_a_search_keeps_its_nodes_and_its_subproblem_in_sight(new_page, tmp_path, shape, method):
    trace = lcsviz.trace(generate("uniform", *shape, 1), method=method)
    story, draw, by_kind = trace._story, random.Random(0), defaultdict(list)
    for index, step in enumerate(story.steps):
        by_kind["names a node" if "below node" in step.text else step.kind].append(index)
    assert {"cut", "branch", "discard"} <= set(by_kind)
    scenes = SearchScenes(story)

    def expected(index):
        scene = scenes.scene(index)
        named = [u for u in scene.named if u in scene.exact]  # the others fade, unless spoken of
        return {"index": index, "box": name(story.steps[index].subproblem), "named": named}

    trace.save(tmp_path / "run.html")
    page = visit(new_page(reduced_motion="reduce"), (tmp_path / "run.html").as_uri())
    for width, height in SCREENS:
        resize(page, width, height)
        chosen = sorted(i for each in by_kind.values() for i in some(draw, each))
        faults = page.locator(".frame").evaluate(CHECK, {"steps": [*map(expected, chosen)]})
        assert not faults, f"At {width}×{height}: {'; '.join(faults)}"


def test_side_by_side_keeps_both_runs_in_sight_on_a_small_screen(new_page, tmp_path):
    instance = generate("uniform", 5, 36, 4, 1)
    runs = (record(instance, replace(STEP_SETTINGS, method=each)) for each in ("astar", "tdc"))
    page = new_page(reduced_motion="reduce", viewport={"width": 1024, "height": 768 - 160})
    frame = offline(page, tmp_path).locator(".frame")
    merges = frame.evaluate(
        """(frame, data) => {
            frame.player.destroy();
            const { timeline } = lcsvizPlayer(frame, JSON.parse(data), { theme: "light" });
            return [...timeline.merges, timeline.last];
        }""",
        payload.side_by_side(*runs),
    )
    chosen = [*random.Random(0).sample(merges, min(4 * STEPS, len(merges))), merges[-1]]
    steps = [{"index": index, "byRound": False, "layers": {}} for index in chosen]
    for pane in (0, 1):
        faults = frame.evaluate(CHECK, {"steps": steps, "layerGap": LAYER_GAP, "pane": pane})
        assert not faults, f"In pane {pane}: {'; '.join(faults)}"
