import math
import sys
from itertools import combinations

import numpy as np
import pytest

from lcsviz.model.events import TARGET
from lcsviz.model.settings import METHODS
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import Scene, tell
from lcsviz.views.curves import along
from lcsviz.views.layout import LAYER_GAP, RADIUS, lay_out
from tests.cases import random_runs


@pytest.mark.parametrize("graphviz", [True, False])
def test_each_node_stands_in_its_layer_now_and_arcs_keep_clear_of_nodes(graphviz, monkeypatch):
    if not graphviz:
        monkeypatch.setitem(sys.modules, "pygraphviz", None)
    slides = 0
    for instance, settings in random_runs(40, METHODS):
        story = tell(record(instance, settings))
        layout, scene, before = lay_out(story), Scene(), {}
        for index, step in enumerate(story.steps):
            scene.apply(step)
            if not (layout.moves[index] or step.arcs):
                continue
            now = layout.at(index)
            places = {node: now.places[node] for node in (*scene.nodes, *step.gone)}
            assert all(math.dist(a, b) > 3 * RADIUS for a, b in combinations(places.values(), 2))
            for node, view in scene.nodes.items():
                if node == TARGET:
                    assert all(x < places[node][0] for u, (x, _) in places.items() if u != node)
                    continue
                assert places[node][0] == view.z * LAYER_GAP
                former = before.get(node, places[node])
                assert former == places[node] or former[0] < places[node][0]
                slides += former != places[node]
            centres = np.array([complex(*places[node]) for node in scene.nodes])
            for (source, head), arc in scene.arcs.items():
                points = now.routes[source, head].points
                assert math.dist(points[0], places[source]) < RADIUS + 3
                assert math.dist(points[-1], places[head]) < RADIUS + 9
                skips = places[head][0] - places[source][0] > LAYER_GAP
                assert head == TARGET or skips == arc.long
                line = np.array(along(points, np.linspace(0, 1, 12)))
                assert np.abs(line[:, None] - centres).min() > RADIUS
            before = places
    assert slides > 0
