import math
import sys
from itertools import combinations

import pytest

from lcsviz.model.settings import METHODS
from lcsviz.teaching.recording import record
from lcsviz.teaching.story import tell
from lcsviz.views.layout import RADIUS, lay_out
from tests.cases import random_runs


@pytest.mark.parametrize("graphviz", [True, False])
def test_nodes_stand_apart_and_arcs_run_forward_and_clear_of_them(graphviz, monkeypatch):
    if not graphviz:
        monkeypatch.setitem(sys.modules, "pygraphviz", None)
    for instance, settings in random_runs(40, METHODS):
        story = tell(record(instance, settings))
        layout = lay_out(story)
        places = layout.places
        assert set(places) == {node for step in story.steps for node in step.nodes}
        assert all(math.dist(a, b) > 3 * RADIUS for a, b in combinations(places.values(), 2))
        for (source, head), route in layout.routes.items():
            assert places[source][0] < places[head][0]
            for waypoint in route.points[3:-1:3]:
                assert all(math.dist(waypoint, place) > 2 * RADIUS for place in places.values())
