"""At any size and with any method, the picture is true and shows all that the narration names."""

import os
import random
from collections import defaultdict
from itertools import count, islice
from pathlib import Path

import pytest
from playwright.sync_api import expect

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.bnb_story import name
from lcsviz.views.export.storyboard import storyboard_of
from lcsviz.views.layout.history import follow
from lcsviz.views.player.page import standalone_html
from lcsviz.views.scenes.scene import MAX_NAMED
from lcsviz.views.scenes.search import SearchScenes
from tests.browser.playing import settle, visit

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
        step = story.steps[index]
        ends = {u for arc in step.lit for u in arc} if step.gone and not by_round else set()
        return {
            "index": index,
            "byRound": by_round,
            "layers": layers,
            "named": sorted(ends) if len(ends | {*step.named}) <= MAX_NAMED else [],
            "path": story.ending.path if step.kind == "finish" else [],
        }

    for width, height in SCREENS:
        resize(page, width, height)
        chosen = {0, len(story.steps) - 1}
        chosen |= {index for kind in KINDS for index in some(draw, story.where(kind))}
        rounds = some(draw, [index for index, step in enumerate(story.steps) if step.summary])
        steps = [*map(expected, sorted(chosen)), *(expected(index, True) for index in rounds)]
        faults = page.locator(".frame").evaluate(CHECK, {"steps": steps})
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
        scene = scenes.at(index)
        named = [u for u in scene.named if scene.key and u in scene.stress.nodes]
        return {"index": index, "box": name(story.steps[index].subproblem), "named": named}

    trace.save(tmp_path / "run.html")
    page = visit(new_page(reduced_motion="reduce"), (tmp_path / "run.html").as_uri())
    for width, height in SCREENS:
        resize(page, width, height)
        chosen = sorted(i for each in by_kind.values() for i in some(draw, each))
        faults = page.locator(".frame").evaluate(CHECK, {"steps": [*map(expected, chosen)]})
        assert not faults, f"At {width}×{height}: {'; '.join(faults)}"


def play(page, folder, *stories):
    (folder / "run.html").write_text(standalone_html(*stories), encoding="utf-8")
    return visit(page, (folder / "run.html").as_uri()).locator(".frame")


def test_side_by_side_keeps_both_runs_in_sight_on_a_small_screen(new_page, tmp_path):
    instance = generate("uniform", 5, 36, 4, 1)
    page = new_page(reduced_motion="reduce", viewport={"width": 1024, "height": 768 - 160})
    frame = play(
        page, tmp_path, *(lcsviz.trace(instance, method=m)._story for m in ("astar", "tdc"))
    )
    merges = frame.evaluate("({ player: { timeline } }) => [...timeline.merges, timeline.last]")
    chosen = [*random.Random(0).sample(merges, min(4 * STEPS, len(merges))), merges[-1]]
    steps = [{"index": index, "byRound": False, "layers": {}} for index in chosen]
    for pane in (0, 1):
        faults = frame.evaluate(CHECK, {"steps": steps, "pane": pane})
        assert not faults, f"In pane {pane}: {'; '.join(faults)}"


def runs_of(least, most, methods):
    """Endless seeded runs, each as large as that at its largest, by the methods in turn."""
    draw = random.Random(least)
    for turn in count():
        while True:
            shape = (
                draw.randint(3, 5),
                draw.randint(12, 26),
                draw.randint(3, 4),
                draw.randrange(999),
            )
            instance, limits = (
                generate("uniform", *shape),
                {"phi": draw.randint(2, 5), "beta": draw.randint(2, 4)},
            )
            stories = [
                lcsviz.trace(instance, method=m, **limits)._story
                for m in methods[turn % len(methods)]
            ]
            if all(least <= max(follow(story).sizes) <= most for story in stories):
                yield stories
                break


@pytest.mark.parametrize(
    ("least", "most", "methods", "share"),
    [
        (15, 25, [["astar"], ["tdc"], ["beam"], ["reduce"]], 0.95),
        (26, 40, [["astar"], ["tdc"]], 0.8),
        (15, 25, [["astar", "tdc"]], 0.95),
    ],
    ids=["15 to 25 nodes", "26 to 40 nodes", "side by side"],
)
def test_a_small_diagram_shows_whole_and_legible(new_page, tmp_path, least, most, methods, share):
    bars = 160 if len(methods[0]) == 2 else 110  # of the app, above the player
    page = new_page(reduced_motion="reduce", viewport={"width": 1366, "height": 768 - bars})
    checked, faults = 0, []
    for stories in islice(runs_of(least, most, methods), len(methods) * (1 + STEPS // 4)):
        frame = play(page, tmp_path, *stories)
        last = frame.evaluate("(frame) => frame.player.timeline.last")
        steps = [{"index": i, "whole": True} for i in range(last, 0, -max(1, 8 // STEPS))][::-1]
        for pane in range(len(stories)):
            faults += frame.evaluate(CHECK, {"steps": steps, "pane": pane})
            checked += len(steps)
    cropped = [fault for fault in faults if fault.endswith("not whole")]
    print(f"{checked - len(cropped)} of {checked} steps are whole")
    assert faults == cropped
    assert len(cropped) <= (1 - share) * checked


DRAWN = """(frame, { index, byRound }) => {
    const { player } = frame;
    player.byRound = byRound;
    player.jump(index, true);
    const { nodes, arcs, pointers, shot, run } = player.panes[0].picture;
    const kinds = (look) => Object.keys(look).filter((kind) => look[kind] === true).sort();
    return {
        nodes: Object.fromEntries(nodes.map(({ id, look }) => {
            const { x, y } = run.scene.places.get(id);
            return [id, [kinds(look), look.tag ?? "", x, y]];
        })),
        arcs: Object.fromEntries(arcs.map(({ key, look }) => [key, [kinds(look), look.text]])),
        pointers: pointers.map(({ id, heir }) => [id, heir]),
        former: shot.formerArcs,
        path: shot.path,
        named: shot.named,
    };
}"""


@pytest.mark.parametrize(
    ("shape", "method"), [((4, 36, 4), "astar"), ((4, 22, 4), "beam"), ((4, 18, 3), "bnb")]
)
def test_an_exported_step_shows_what_the_player_does(new_page, tmp_path, shape, method):
    story = lcsviz.trace(generate("uniform", *shape, 2), method=method, phi=3, beta=3)._story
    frame, board = play(new_page(reduced_motion="reduce"), tmp_path, story), storyboard_of(story)
    draw, by_kind = random.Random(0), defaultdict(list)
    for index, step in enumerate(story.steps):
        by_kind[step.kind, bool(getattr(step, "long", ())), bool(step.summary)].append(index)
    for index in sorted(i for each in by_kind.values() for i in {each[-1], *some(draw, each)}):
        by_round = bool(story.steps[index].summary) and index % 2 == 0
        picture = board.still(index, "round" if by_round else "stretch").picture

        def arcs(kind, arcs=picture.arcs):
            return {f"{u}>{v}": look for (u, v), look in arcs.items() if kind(look.kinds)}

        exported = {
            "nodes": {
                str(u): [sorted(look.kinds), look.tag, *look.at]
                for u, look in picture.nodes.items()
                if "faded" not in look.kinds
            },
            "arcs": {
                key: [sorted(look.kinds - {"best"}), look.text]
                for key, look in arcs({"faded", "former", "pointer"}.isdisjoint).items()
            },
            "pointers": [[*arc] for arc, look in picture.arcs.items() if "pointer" in look.kinds],
            "former": [*arcs({"former"}.issubset)],
            "path": [*picture.path],
            "named": [*picture.named],
        }
        assert frame.evaluate(DRAWN, {"index": index, "byRound": by_round}) == exported, index


def test_show_all_holds_until_the_next_step(new_page, tmp_path):
    page = new_page(reduced_motion="reduce")
    frame = play(page, tmp_path, lcsviz.trace(generate("uniform", 6, 80, 4, 1), phi=8)._story)
    page.get_by_test_id("timeline").fill("400")
    for action, is_whole in ("fit", True), ("next", False):
        page.get_by_test_id(action).click()
        expect(page.get_by_test_id("minimap")).to_be_visible(visible=not is_whole)
        assert frame.evaluate("(frame) => frame.player.panes[0].picture.showsAll") is is_whole
