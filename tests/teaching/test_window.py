"""A window holds the same steps as the whole textbook run, however it was reached."""

import random
from dataclasses import replace
from functools import cache

import pytest

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.recording import STEP_SETTINGS, Recording, compiler_for, moments, record
from lcsviz.teaching.steps.replay import FRONT, nodes_in
from lcsviz.teaching.steps.story import Scene, tell
from lcsviz.teaching.windows import window
from lcsviz.teaching.windows.snapshots import Snapshots
from lcsviz.teaching.windows.window import END, Goal
from tests.cases import MERGING, random_runs, reopening_runs

LARGE = generate("uniform", 5, 70, 4, 1), Settings(phi=12, labeling="dynamic", k=15)


@cache
def whole_run(instance, settings):
    events = tuple(compiler_for(instance, settings).run())
    return tell(Recording(instance, settings, events)), [m for m, _ in moments(events, settings)]


@pytest.fixture(params=["from snapshots", "by replay"])
def host(request):
    """What the app passes, and what a browser does."""
    return {"snapshots": Snapshots()} if request.param == "from snapshots" else {}


@pytest.fixture
def small_windows(monkeypatch):
    """Treat small runs as large ones."""
    monkeypatch.setattr(window, "TEXTBOOK_NODES", 0)
    monkeypatch.setattr(window, "WINDOW_NODES", 12)


def check(story):
    """Hold a window to the whole run, and give the place of its first step there."""
    recording = story.recording
    whole, places = whole_run(recording.instance, recording.settings)
    first = places.index(story.start)
    scene, truth = Scene(), whole.scene(first - 1)
    assert recording.events == whole.recording.events[first : first + len(story.steps)]
    drawn, layered = (
        {u for step in story.steps for u in step.nodes},
        recording.settings.method != "astar",
    )
    for step, real in zip(story.steps, whole.steps[first:], strict=False):
        scene.apply(step)
        truth.apply(real)
        facts = ["kind", "expansion", "bound", "size", "collectors", "delta", "selected", "node"]
        if step.kind == "finish":  # of several best paths, the window may have found another
            assert len(story.ending.word) == len(whole.ending.word)
            assert story.ending.optimum == whole.ending.optimum
        else:
            facts.append("text")
        assert [getattr(step, f) for f in facts] == [getattr(real, f) for f in facts]
        assert step.summary in (None, real.summary) or step is story.steps[-1]
        assert set(step.named) <= {*scene.nodes, *step.gone}
        opening = step is story.steps[0]
        for u in scene.nodes.keys() & (drawn if opening else {*step.nodes, *real.nodes}):
            mine, true = scene.nodes[u], truth.nodes[u]
            assert replace(mine, merged_from=()) == replace(true, merged_from=())
        assert scene.nodes.keys() == drawn & truth.nodes.keys()
        for link in truth.arcs if opening else {*step.arcs, *real.arcs}:
            shown = scene.nodes.keys() >= {*link}
            assert scene.arcs.get(link) == (truth.arcs.get(link) if shown else None)
        if story.window and story.window.partial:
            queue = [
                (-v.f, -v.z, u)
                for u, v in truth.nodes.items()
                if v.open and not (layered and v.z != step.bound)
            ]
            assert step.front == tuple(u for *_, u in sorted(queue)[:FRONT])
            assert set(step.front) <= scene.nodes.keys()
    return first


def test_a_window_from_any_moment_has_the_whole_runs_steps(host, small_windows):
    rng, kinds = random.Random(1), set()
    for instance, settings in [
        *random_runs(40, ("astar", "tdc", "beam", "astar")),
        *reopening_runs()[:5],
    ]:
        _, places = whole_run(instance, settings)
        for start in rng.sample(places, 3):
            story = window.window_at(instance, settings, start, **host)
            assert places[check(story)] == start
            kinds |= {type(event) for event in story.recording.events}
        last = window.window_at(instance, settings, END, **host)
        assert check(last) + len(last.steps) == len(places)
    assert len(kinds) >= 14


def test_stepping_on_and_back_meets_every_step_once(host, monkeypatch):
    monkeypatch.setattr("lcsviz.teaching.steps.recording.MAX_NODES", 100)
    monkeypatch.setattr(window, "MAX_NODES", 100)
    monkeypatch.setattr(window, "TEXTBOOK_NODES", 200)
    whole, _ = whole_run(*LARGE)
    story, reached = tell(record(*LARGE)), 0
    starts = []
    while True:
        assert check(story) == reached
        reached += len(story.steps)
        if (following := story.following) is None:
            break
        starts.append((following, reached))
        story = window.window_at(*LARGE, following, **host)
    assert reached == len(whole.steps)
    assert len(starts) > 2
    for start, place in (starts[0], starts[-1]):
        before, step = window.window_before(*LARGE, start, **host)
        assert check(before) + step == place - 1
        if before.recording.start:  # its address opens at least as much
            reopened = window.window_at(*LARGE, before.start, **host)
            assert reopened.recording.events[: step + 1] == before.recording.events
    assert window.window_at(*LARGE, END, **host).recording.finished


def test_a_jump_lands_on_the_next_such_event(host, small_windows, monkeypatch):
    monkeypatch.setattr(window, "SCAN_EVENTS", 5)
    whole, places = whole_run(*LARGE)
    steps, events, bounds = whole.steps, whole.recording.events, whole.recording.bounds
    merge = events[whole.where("merge")[-20]]
    cell = bounds.label(merge.state)
    goals = {
        Goal("bound"): lambda i: steps[i].bound < steps[i - 1].bound,
        Goal("delta"): lambda i: steps[i].delta != steps[i - 1].delta,
        Goal("merge"): lambda i: steps[i].kind == "merge",
        Goal("merge", cell=cell): lambda i: (
            steps[i].kind == "merge" and bounds.label(events[i].state) == cell
        ),
        Goal(node=merge.node): lambda i: merge.node in nodes_in(events[i]),
    }
    for goal, meets in goals.items():
        for after in (1, len(steps) // 2, len(steps) - 1):
            found = window.window_with(*LARGE, goal, places[after], **host)
            expected = next(filter(meets, range(after, len(steps))), None)
            assert (found and check(found[0]) + found[1]) == expected


def test_a_cell_of_tdc_opens_the_merge_that_takes_a_node_from_it(host, small_windows):
    settings = Settings("tdc", beta=3)
    whole, _ = whole_run(MERGING, settings)
    index = whole.where("merge")[0]
    cell = whole.recording.bounds.label(whole.states[whole.steps[index].gone[-1]])
    story, step = window.window_with(MERGING, settings, Goal("merge", cell=cell), Moment(1), **host)
    assert check(story) + step == index


def test_trace_starts_after_so_many_expansions():
    whole = lcsviz.trace(MERGING).narration
    for start in range(1, 9):
        tail = lcsviz.trace(MERGING, start=start).narration
        assert tail == whole[-len(tail) :]
        assert sum(text.startswith("Expand") for text in whole[: -len(tail)]) == start
    with pytest.raises(lcsviz.InputError, match="ends after 8 expansions"):
        lcsviz.trace(MERGING, start=9)
    with pytest.raises(lcsviz.InputError, match="start must be"):
        lcsviz.trace(MERGING, start=-1)
    with pytest.raises(lcsviz.InputError, match="only start at its beginning"):
        lcsviz.trace(MERGING, method="bnb", start=1)


def test_an_input_beyond_the_textbooks_tables_opens_at_both_ends():
    instance = generate("uniform", 60, 60, 4, 1)
    assert (
        window.window_at(instance, STEP_SETTINGS, BEGINNING, snapshots=Snapshots()).steps[0].kind
        == "start"
    )
    last = window.window_at(instance, STEP_SETTINGS, END, snapshots=Snapshots())
    bound = lcsviz.compile_astar(instance, phi=2, labeling="l1", k=2).upper_bound
    assert f"longer than {bound}." in last.steps[-1].text
    assert last.start > Moment(1)


def test_with_no_snapshots_a_run_is_followed_only_so_far(monkeypatch):
    monkeypatch.setattr(window, "REPLAY_NODES", 300)
    for run in (LARGE, (generate("uniform", 60, 60, 4, 1), STEP_SETTINGS)):
        with pytest.raises(lcsviz.InputError, match="installed app"):
            window.window_at(*run, END)
