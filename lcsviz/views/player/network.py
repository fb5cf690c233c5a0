"""A story's diagram as a pyvis network: every node and arc that ever exists."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.notation import name, vector
from lcsviz.teaching.steps.story import Story
from lcsviz.textbook.states import successors
from lcsviz.views import style
from lcsviz.views.layout import Layout

if TYPE_CHECKING:
    from pyvis.network import Network

OPTIONS = {
    "physics": {"enabled": False},
    "layout": {"improvedLayout": False},
    "autoResize": False,
    "nodes": {"shape": "custom", "size": style.RADIUS},
    "interaction": {"dragNodes": False, "hover": True, "zoomSpeed": 0.6},
}


def build_network(story: Story, layout: Layout) -> Network:
    """Each node in its last place. The steps say where it stands until then."""
    from pyvis.network import Network  # late: it imports IPython

    last = layout.at(len(story.steps))
    network = Network(directed=True, cdn_resources="in_line")
    network.set_options(json.dumps(OPTIONS))
    for node, (x, y) in last.places.items():
        network.add_node(node, label=name(node), shape="custom", x=x, y=y, **_facts(story, node))
    network.add_edges(last.courses)
    return network


def _facts(story: Story, node: int) -> dict[str, Any]:
    """What stands under the node, and what a click on it shows."""
    if node == TARGET:
        return {"state": (), "ub": 0}
    recording, state = story.recording, story.states[node]
    bounds = recording.bounds
    ubs = (bounds.ub1(state), bounds.ub2(state), bounds.ub3(state))
    following, dominated = successors(recording.instance, state, recording.settings.dominance)
    return {
        "state": state,
        "caption": style.caption(vector(state)),
        "ub": min(ubs),
        "ubs": ubs,
        "next": list(following),
        "dominated": list(dominated.items()),
    }
