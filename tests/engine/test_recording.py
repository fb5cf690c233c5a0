"""Maps, snapshots and jumps, held to the textbook compiler's own state and events."""

import random
from collections import Counter
from dataclasses import fields, replace
from functools import cache

import numpy as np
import pytest

from lcsviz import engine
from lcsviz.engine import astar, recorder
from lcsviz.model import events as ev
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.resume import snapshot_at
from lcsviz.textbook.states import append
from tests.brute import random_strings
from tests.cases import DEGENERATE, random_runs

LARGE = Instance(random_strings(random.Random(1), (8, 8), (200, 200), (4, 4)))


@cache
def runs(method):
    found = [*random_runs(30, (method,))]
    found += [(Instance(strings), Settings(method, phi=1, beta=1)) for strings in DEGENERATE]
    if method == "astar":  # runs that reopen nodes are rare, so the fast compiler looks for them
        longer = random_runs(400, length=(18, 26))
        found += [run for run in longer if engine.compile_diagram(*run).reexpansions > 1][:15]
    return found


def iterations(instance, settings):
    """The textbook compiler after each iteration, with the events of that iteration."""
    compiler = COMPILERS[settings.method](Bounds(instance), settings)
    yield compiler, []
    while not compiler.done:
        yield compiler, list(compiler.iterate())


def heat_maps(compiler):
    def cells(nodes):
        return Counter(compiler.bounds.label(node.state) for node in nodes)

    nodes = compiler.nodes.values()
    long = [v for u in nodes for v in u.children.values() if v.z > u.z + 1]
    queue = getattr(compiler, "open", [u for u in nodes if not u.expanded])
    return cells(nodes), compiler.merges, cells(long), cells(queue)


def frame_of(run_map, frame):
    sums = [Counter() for _ in range(4)]
    for at, p, q, *amounts, _ in run_map.changes.tolist():
        for counter, amount in zip(sums, amounts, strict=True):
            counter[p, q] += amount * (at <= frame)
    return sums[0], sums[1].total(), sums[2], sums[3]


def assert_same(ours, theirs):
    for field in fields(theirs):
        a, b = getattr(ours, field.name), getattr(theirs, field.name)
        if field.name == "diagram":
            assert_same(a, b)
        else:
            np.testing.assert_array_equal(a, b, field.name)


def test_every_frame_of_a_map_is_the_textbook_compilers_state(method, monkeypatch):
    monkeypatch.setattr(astar, "FIRST_SLOTS", 0)  # so that every log grows
    monkeypatch.setattr(recorder, "FRAMES", 24)
    long_arcs = 0
    for instance, settings in runs(method):
        result = engine.compile_diagram(instance, settings, record_map=True)
        assert replace(result, seconds=0) == replace(
            engine.compile_diagram(instance, settings), seconds=0
        )
        run_map, seen, points = result.run_map, {}, set()
        frames = run_map.frames.tolist()
        assert frames == sorted(set(frames)) and (frames[0], frames[-1]) == (0, result.expansions)
        for compiler, _ in iterations(instance, settings):
            if compiler.expansions in frames and compiler.expansions not in seen:
                seen[compiler.expansions] = heat_maps(compiler)
            queue = getattr(compiler, "open", getattr(compiler, "layer", ()))
            sizes = len(queue), compiler.delta, len(compiler.nodes), compiler.merges
            points.add((compiler.expansions, compiler.running_bound, *sizes))
        seen[frames[-1]] = heat_maps(compiler)
        assert [frame_of(run_map, frame) for frame in range(len(frames))] == list(seen.values())
        assert set(map(tuple, run_map.curve.tolist())) <= points
        assert set(run_map.curve[:, 1]) == {point[1] for point in points}
        assert_same(result.diagram, compiler.diagram())
        long_arcs += seen[frames[-1]][2].total()
    assert long_arcs > 50 or method == "tdc"


def test_the_path_is_in_the_diagram_and_its_merges_happened(method):
    merges = 0
    for instance, settings in runs(method):
        result = engine.compile_diagram(instance, settings, keep_diagram=False, record_map=True)
        path, made, states = result.run_map.path, {}, {0: (0,) * len(instance.strings)}
        for compiler, events in iterations(instance, settings):
            for event in events:
                if isinstance(event, ev.Create | ev.Merge):
                    states[event.node] = event.state
                if isinstance(event, ev.Merge):
                    made |= dict.fromkeys(event.members, (compiler.expansions, event.node))
        nodes = [compiler.nodes[number] for number in path.numbers.tolist()]
        assert nodes[0] is compiler.root and nodes[-1].dead_end and path.reaches_target
        assert len(path.letters) == compiler.z_target
        assert path.states.tolist() == [list(node.state) for node in nodes]
        assert path.expanded_at.tolist() == [node.expanded_at for node in nodes]
        for step, code in enumerate(path.letters, 1):
            tail, letter = nodes[step - 1], instance.alphabet[code]
            assert tail.children[letter] is nodes[step]
            given_back = sum(append(instance, tail.state, letter)) - sum(nodes[step].state)
            by_merges = path.merges[path.merges[:, 0] == step, 4].sum()
            assert by_merges == given_back or (tail.id, letter) in compiler.absorbed
        for _, time, node, heir, letters in path.merges.tolist():
            assert made[node] == (time, heir)
            assert letters == sum(states[node]) - sum(states[heir]) > 0
        assert path.merges[:, 4].tolist() == sorted(path.merges[:, 4], reverse=True)
        merges += len(path.merges)
    assert merges > 20


def test_a_resumed_run_has_the_textbook_state_and_the_rest_of_its_events(method):
    rng = random.Random(1)
    for instance, settings in runs(method):
        bounds = Bounds(instance)
        compiler = COMPILERS[method](bounds, settings)
        whole, total = list(compiler.run()), compiler.expansions
        for start in (rng.choice([0, total, total + 2]), rng.randint(0, total)):
            resumed = engine.resume(instance, settings, start)
            assert_same(resumed.snapshot, snapshot_at(bounds, settings, start))
            rest = list(resumed.run())
            assert rest == whole[-len(rest) :]
            assert sum(isinstance(event, ev.Expand) for event in rest) == max(total - start, 0)


def test_a_window_of_a_large_run_ends_where_the_next_snapshot_starts(method):
    settings = Settings(method, phi=300, beta=100, k=20)
    resumed, later = (engine.resume(LARGE, settings, start) for start in (700, 810))
    while resumed.expansions < 810:
        list(resumed.iterate())
    assert sum(u < resumed.snapshot.created for u in resumed.nodes) < len(resumed.snapshot.relaxed)
    assert resumed.merges == later.merges > resumed.snapshot.merges
    assert list(resumed.iterate()) == list(later.iterate())


def test_a_jump_lands_just_before_what_it_seeks(method):
    rng, hits = random.Random(2), Counter()
    for instance, settings in runs(method)[::2]:
        happenings, start, before = [], 0, None
        for compiler, events in iterations(instance, settings):
            now = {
                "bound": compiler.running_bound,
                "delta": compiler.delta,
                "merge": compiler.merges,
            }
            what = {name for name in now if before and now[name] != before[name]}
            for event in events:
                if not isinstance(event, ev.Reach) or method == "astar":
                    what |= {getattr(event, "node", None), *getattr(event, "members", ())}
                    what |= set(getattr(event, "raised", ()))
            happenings.append((start, what))
            start, before = compiler.expansions, now
        for what in ("bound", "delta", "merge", 0, *rng.choices(range(compiler.created + 1), k=3)):
            after = rng.randint(0, compiler.expansions // 2)
            expected = next((at for at, seen in happenings if at >= after and what in seen), None)
            assert engine.find_expansion(instance, settings, after, what) == expected
            hits[isinstance(what, str), expected is None] += 1
    assert len(hits) == 4


def test_a_jump_to_a_cell_lands_on_its_first_node_or_merge(method):
    rng, merges = random.Random(3), 0
    for instance, settings in runs(method)[:30:3]:
        cells, starts, start = {0: (0, 0)}, {}, 0
        for compiler, events in iterations(instance, settings):
            for event in events:
                if isinstance(event, ev.Create | ev.Merge):
                    cells[event.node] = compiler.bounds.label(event.state)
                if isinstance(event, ev.Create | ev.Merge | ev.Expand):
                    starts.setdefault((None, cells[event.node]), start)
                if isinstance(event, ev.Merge):
                    for member in event.members[1:]:
                        starts.setdefault(("merge", cells[member]), start)
            start = compiler.expansions
        for cell in [*rng.choices(list(cells.values()), k=4), (500, 500)]:
            for what in (None, "merge"):
                found = engine.find_expansion(instance, settings, 0, what, cell=cell)
                assert found == starts.get((what, cell))
            merges += found is not None
    assert merges > 3


def test_cells_grow_until_the_changes_fit(method, monkeypatch):
    monkeypatch.setattr(recorder, "MAX_ROWS", 500)
    result = engine.compile_diagram(LARGE, Settings(method, phi=300, beta=100), record_map=True)
    run_map, diagram = result.run_map, result.diagram
    assert run_map.bin > 1 and len(run_map.changes) <= 500
    cells = Counter(map(tuple, (diagram.states[:, run_map.pair] // run_map.bin).tolist()))
    assert frame_of(run_map, len(run_map.frames))[:2] == (cells, result.merges)


def test_the_map_fills_in_and_survives_a_stop(method, monkeypatch):
    monkeypatch.setattr("lcsviz.native.stop.REPORT_EVERY", 0)
    monkeypatch.setattr(recorder, "LIVE_SECONDS", 0)
    sizes = []

    def watch(progress):
        if progress.run_map:
            sizes.append(progress.run_map.changes[:, 3].sum())
            assert sizes[-1] == progress.run_map.curve[-1, 4]
        if progress.expansions > 5_000:
            control.cancel()

    control, settings = Control(on_progress=watch), Settings(method, phi=None, beta=None)
    result = engine.compile_diagram(LARGE, settings, control, record_map=True)
    assert sizes == sorted(sizes) and len(set(sizes)) > 3
    assert result.run_map.changes[:, 3].sum() == result.nodes
    assert len(result.run_map.path.letters) > 5 and not result.run_map.path.reaches_target
    cramped = engine.compile_diagram(LARGE, settings, Control(None, 5e6), record_map=True)
    assert cramped.status == "memory_limit"
    assert cramped.run_map.changes[:, 3].sum() == cramped.nodes > 100


def test_a_moment_that_cannot_be_reached_is_refused_in_words():
    with pytest.raises(InputError, match="memory limit"):
        engine.resume(LARGE, Settings(phi=None), 10**8, Control(None, 5e6))
    with pytest.raises(InputError, match="start"):
        engine.resume(LARGE, Settings(), -1)
    with pytest.raises(InputError, match="labeling"):
        engine.resume(LARGE, Settings(labeling="strings-1"), 1)


def test_tdc_has_two_bounds_and_astar_one(method):
    result = engine.compile_diagram(LARGE, Settings(method, phi=100, beta=100))
    assert result.running_bound <= result.root_bound
    assert (result.running_bound < result.upper_bound) == (method == "tdc")
