import math
from collections import defaultdict
from itertools import combinations, pairwise

import pytest

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import tell
from lcsviz.views import curves, layout, style
from lcsviz.views.layout import lay_out
from lcsviz.views.layout.packing import LEAST_HEIGHT
from lcsviz.views.scenes.diagram import Diagram
from lcsviz.views.style import LAYER_GAP, RADIUS
from tests.cases import random_runs

STORIES = [tell(record(*run)) for run in random_runs(24, ("astar", "tdc", "beam"))]
STORIES.append(lcsviz.trace(generate("uniform", 4, 18, 4, 3), method="reduce")._story)


@pytest.fixture(params=["ordered", "in rows", "in fixed rows"])
def each_way(request, monkeypatch):
    if request.param != "ordered":
        monkeypatch.setattr(layout, "MAX_ORDERED_SLOTS", 12)
    if request.param == "in fixed rows":
        monkeypatch.setattr(style, "FADE_ABOVE", 5)


def pictures(story):
    placed, diagram = lay_out(story), Diagram(story)
    for index, step in enumerate(story.steps):
        if placed.moves[index] or placed.reroutes[index]:
            yield step, diagram.seek(index), placed.at(index)


def test_each_node_stands_in_its_layer_now_and_arcs_keep_clear_of_nodes(each_way):
    for story in STORIES:
        for step, diagram, now in pictures(story):
            places = {node: now.places[node] for node in (*diagram.nodes, *step.gone)}
            assert all(math.dist(a, b) > 3 * RADIUS for a, b in combinations(places.values(), 2))
            for node, view in diagram.nodes.items():
                if node == TARGET:
                    assert all(x < places[node][0] for u, (x, _) in places.items() if u != node)
                else:
                    assert places[node][0] == view.z * LAYER_GAP
            for (source, head), arc in diagram.arcs.items():
                *lanes, end = now.courses[source, head].points(places[source], 0)
                assert end == places[head]
                assert head == TARGET or arc.waiting or bool(lanes) == arc.long
                line = curves.along(curves.curve(places[source], lanes, end), (0, 0.2, 0.5, 0.8, 1))
                near = [
                    at
                    for at in places.values()
                    if abs(at[0] - end[0]) <= LAYER_GAP * (len(lanes) + 1)
                ]
                assert min(abs(z - complex(*at)) for z in line for at in near) > RADIUS


def test_each_head_has_a_lane_of_its_own(each_way):
    neighbours = 0
    for story in STORIES:
        for _, diagram, now in pictures(story):
            lanes = defaultdict(set)
            for arc in diagram.arcs:
                for x, y in now.lanes(arc):
                    lanes[x].add((y, arc[1]))
            for each in lanes.values():
                assert len({head for _, head in each}) == len(each)
                assert all(b - a >= 9 for (a, _), (b, _) in pairwise(sorted(each)))
                neighbours += len(each) - 1
    assert neighbours > 20


def test_a_layer_keeps_its_order_while_its_nodes_make_room(each_way):
    slides = 0
    for story in STORIES:
        before = {}
        for _, diagram, now in pictures(story):
            stayed = [u for u in diagram.nodes if before.get(u, (-1,))[0] == now.places[u][0]]
            assert sorted(stayed, key=before.get) == sorted(stayed, key=now.places.get)
            slides += sum(before[u] != now.places[u] for u in stayed)
            before = now.places
    assert slides > 0


def test_a_small_diagram_keeps_no_room_for_nodes_yet_to_come():
    for story in STORIES:
        ghosts = []
        for step, diagram, now in pictures(story):
            ghosts = [(at, u) for at, u in ghosts if at == step.round]
            ghosts += [(step.round, u) for u in step.gone]
            filled = defaultdict(set)
            for node in (*diagram.nodes, *(u for _, u in ghosts)):
                filled[now.places[node][0]].add(now.places[node][1])
            for x, y in (lane for arc in (*diagram.arcs, *step.arcs) for lane in now.lanes(arc)):
                filled[x].add(y)
            ys = [now.places[u][1] for u in diagram.nodes]
            needed = style.ROW_GAP * (max(map(len, filled.values())) - 1)
            assert max(ys) - min(ys) <= max(LEAST_HEIGHT, needed) + 2


def test_a_tree_has_no_crossing():
    story = lcsviz.trace(["ABCDEF", "BADCFE", "CABFDE"], phi=None, dominance=False)._story
    for _, diagram, now in pictures(story):
        if all(len(sources) <= 1 for sources in diagram.sources.values()):
            ends = sorted((now.places[u], now.places[v]) for u, v in diagram.arcs)
            assert [head for _, head in ends] == sorted(head for _, head in ends)
