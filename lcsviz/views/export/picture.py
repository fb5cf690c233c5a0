"""What one picture of a diagram holds: each node's and arc's place, words and kinds.

The kinds are the keys of `style.LEGEND`, and those that need no entry there: "current", "picked",
"collecting", "labelled", "ghost", "pointer" and "faded".
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.story import Arc, Scene, Story
from lcsviz.views import curves, style
from lcsviz.views.layout import LAYER_GAP, Placement, Point, Route

ROW_GAP = 88  # of a close-up whose columns are full
WIDEST_ROW_GAP = 140


class NodeLook(NamedTuple):
    kinds: frozenset[str]
    at: Point = (0, 0)
    layer: int = 0
    name: str = ""
    caption: str = ""
    tag: str = ""


class ArcLook(NamedTuple):
    kinds: frozenset[str]
    route: Route
    text: str = ""


class Picture(NamedTuple):
    nodes: dict[int, NodeLook]
    arcs: dict[Arc, ArcLook]
    named: tuple[int, ...] = ()
    """The nodes that must be in sight, the main one first."""
    wished: tuple[int, ...] = ()
    """Those that had better be."""


@dataclass(frozen=True)
class Shot:
    """What to point out in a scene."""

    named: tuple[int, ...] = ()
    selected: int | None = None
    current: int | None = None
    picked: int | None = None
    lit: Collection[Arc] = ()
    gone: Mapping[int, int | None] = field(default_factory=dict)
    """Each node that has just gone, and the node that replaces it, if any."""
    path: tuple[int, ...] = ()
    kind: str = ""
    """The step's. Without one, nodes show no f and no label, and none is a collector."""
    tags: Mapping[int, str] = field(default_factory=dict)
    arc_tags: Mapping[Arc, str] = field(default_factory=dict)
    stress: tuple[Collection[int], Collection[Arc]] | None = None
    """What does not fade, in place of the rule for large pictures."""


def depict(
    story: Story, scene: Scene, placement: Placement, shot: Shot, fades: bool = True
) -> Picture:
    places, best = placement.places, set(pairwise(shot.path))
    named = tuple(u for u in shot.named if u in places)
    gone = list(shot.gone)[: style.MAX_GHOSTS]
    crowded = fades and len(scene.nodes) > style.FADE_ABOVE
    bright, bold = shot.stress or (_stress(scene, shot) if crowded else (places, scene.arcs))
    nodes = {
        u: _node(story, scene, shot, u, places[u], u in scene.nodes and u not in bright)
        for u in (*gone, *named, *scene.nodes)
    }
    arcs = {}
    for link, view in scene.arcs.items():
        kinds = _kinds(
            waiting=view.waiting,
            long=view.long,
            absorbed=view.absorbed,
            lit=link in shot.lit,
            best=link in best,
            faded=link not in bold,
        )
        words = [*map(story.recording.glyph, view.letters)] if link in bold else []
        text = f"{style.arc_text(words)} {shot.arc_tags.get(link, '')}".strip()
        arcs[link] = ArcLook(kinds, placement.routes[link], text)
    for node, heir in shot.gone.items():
        if node in nodes and heir is not None and heir in nodes:
            arcs[node, heir] = pointer(places[node], places[heir])
    ends = [u for link in shot.lit if link in arcs for u in reversed(link)]
    waiting = [v for (u, v), view in scene.arcs.items() if view.waiting and u in named]
    wished = (shot.current, *waiting, *ends, *gone, *reversed(shot.path), *shot.tags)
    return Picture(nodes, arcs, named, tuple(u for u in dict.fromkeys(wished) if u in nodes))


@cache
def _kinds(**flags: object) -> frozenset[str]:
    return frozenset(kind for kind, holds in flags.items() if holds)


def _node(story: Story, scene: Scene, shot: Shot, node: int, at: Point, faded: bool) -> NodeLook:
    place = at, round(at[0] / LAYER_GAP), notation.name(node)
    state, view = story.states.get(node, ()), scene.nodes.get(node)
    short = 0 < len(state) <= style.MAX_CAPTIONED_STRINGS and not faded
    caption = notation.vector(state) if short else ""
    if view is None:
        dropped = node in shot.gone and shot.gone[node] is None
        return NodeLook(_kinds(ghost=True, dropped=dropped), *place, caption)
    if faded:
        return NodeLook(_kinds(faded=True, open=view.open, merged=view.merged), *place)
    selected, current = node == shot.selected, node == shot.current
    collecting = view.collector and current and shot.kind in ("collect", "merge")
    label = view.label if shot.kind and not short and label_strings(story) else ""
    kinds = _kinds(
        open=view.open,
        expanded=view.expanded and not view.open,
        merged=view.merged,
        relaxed=view.relaxed and not view.merged and not shot.stress,
        waiting=view.waiting,
        target=node == TARGET,
        selected=selected,
        current=current and not selected and not collecting,
        picked=node == shot.picked,
        collector=view.collector and shot.kind and not collecting,
        collecting=collecting,
        labelled=bool(label),
    )
    ranked = shot.kind not in ("", "start") and node != TARGET
    f = f"f {view.f}" if ranked and (view.open or (selected and current)) else ""
    return NodeLook(kinds, *place, label or caption, shot.tags.get(node, f))


def label_strings(story: Story) -> tuple[int, ...]:
    """Empty if the run merges by no label."""
    settings = story.recording.settings
    labelled = settings.method == "astar" and settings.phi is not None
    return story.recording.bounds.label_strings(settings.labeling) if labelled else ()


def _stress(scene: Scene, shot: Shot) -> tuple[set[int], set[Arc]]:
    """The step's nodes, their arcs and their longest path from the root."""
    named, own = set(shot.named), {shot.current, shot.selected} - {None}
    arcs = {*shot.lit, *pairwise(shot.path), *filter(named.issuperset, scene.arcs)}
    if not shot.path:
        deepest_last = sorted(scene.arcs, key=lambda link: scene.nodes[link[0]].z)
        parent: dict[int | None, Arc] = {link[1]: link for link in deepest_last}
        for node in own:
            while link := parent.pop(node, None):
                arcs.add(link)
                node = link[0]
        beside = [(u, v) for u, v in scene.arcs if u in own or v == shot.current]
        arcs.update(beside[: style.MAX_NEIGHBOURS])
    return {u for u in own if u is not None}.union(named, *arcs), arcs


def pointer(start: Point, end: Point) -> ArcLook:
    """From a ghost to its heir, bent so as to pass the nodes in between."""
    distance = math.dist(start, end)
    bend = min(0.5 * distance, 80) / distance * (1 if end[1] > start[1] else -1)
    x = (start[0] + end[0]) / 2 + (end[1] - start[1]) * bend
    y = (start[1] + end[1]) / 2 - (end[0] - start[0]) * bend
    a, b = toward(start, (x, y), style.RADIUS), toward(end, (x, y), style.RADIUS + 7)
    leave, arrive = (toward(p, (x, y), math.dist(p, (x, y)) * 2 / 3) for p in (a, b))
    return ArcLook(frozenset({"pointer"}), Route((a, leave, arrive, b), (x, y)))


def toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def close_up(picture: Picture, chosen: Collection[int], rows: int) -> Picture:
    """Only the chosen nodes, in their layers and their order, without the space between them.

    A layer with more than `rows` nodes takes several columns.
    """
    columns: list[list[int]] = []
    for node in sorted(chosen, key=lambda u: picture.nodes[u].at):
        last = columns[-1] if columns else []
        if 0 < len(last) < rows and picture.nodes[last[0]].layer == picture.nodes[node].layer:
            last.append(node)
        else:
            columns.append([node])
    gap = min(WIDEST_ROW_GAP, ROW_GAP * max(1, (min(rows, 6) - 1) / max(map(len, columns))))
    at = {
        node: (float(x * LAYER_GAP), float((y - len(column) // 2) * gap))
        for x, column in enumerate(columns)
        for y, node in enumerate(column)
    }
    arcs = {}
    for (source, head), look in picture.arcs.items():
        if source in at and head in at:
            left, right = int(at[source][0]), int(at[head][0])
            side = LAYER_GAP if left <= right else -LAYER_GAP
            # Between the tags of the head's row and the captions of the row above.
            lanes = [(float(x), at[head][1] - 0.41 * gap) for x in range(left + side, right, side)]
            points = curves.curve(at[source], lanes, at[head])
            moved = look._replace(route=Route(points, curves.middle(points)))
            arcs[source, head] = pointer(at[source], at[head]) if "pointer" in look.kinds else moved
    return Picture({u: picture.nodes[u]._replace(at=at[u]) for u in at}, arcs, picture.named)
