"""A scene as one still picture: each node's and arc's place, words and kinds.

The kinds are those of `views.scenes`, and "labelled", "best", "pointer", "former", "stub" and
"faded".
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from lcsviz.model.events import ROOT
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.story import Arc, Story
from lcsviz.views import curves, style
from lcsviz.views.curves import Curve, Point
from lcsviz.views.export import fonts
from lcsviz.views.layout import Layout, Placement
from lcsviz.views.scenes import scene as looks
from lcsviz.views.scenes.cards import label_strings
from lcsviz.views.scenes.diagram import Diagram
from lcsviz.views.scenes.scene import Scene

ROW_GAP = 88  # of a close-up whose columns are full
WIDEST_ROW_GAP = 140
CAPTION = style.NOTES["state"]


class NodeLook(NamedTuple):
    kinds: frozenset[str]
    at: Point = (0, 0)
    layer: int = 0
    name: str = ""
    caption: str = ""
    tag: str = ""
    widening: float = 0


class ArcLook(NamedTuple):
    kinds: frozenset[str]
    points: Curve = ()
    text: str = ""
    lanes: tuple[Point, ...] = ()


class Picture(NamedTuple):
    nodes: dict[int, NodeLook]
    arcs: dict[Arc, ArcLook]
    named: tuple[int, ...] = ()
    wished: tuple[int, ...] = ()
    path: tuple[int, ...] = ()
    """These three as in `Scene`."""


def depict(diagram: Diagram, placement: Placement, scene: Scene) -> Picture:
    """The diagram and the placement are those of the scene's step."""
    hidden = {kind for topic in scene.hide for kind in looks.HIDES.get(topic, ())}
    bright, bold = {*diagram.nodes}, {*diagram.arcs}
    if stress := scene.stress:
        traced = {*looks.longest_paths(stress.traced, diagram.parents)}
        bright, bold = {*stress.nodes}.union(*traced), {*stress.arcs, *stress.minor, *traced}
    story, best = diagram.story, {*pairwise(scene.path)}
    labelled = bool(label_strings(story)) and "labels" not in scene.hide
    short = len(story.instance.strings) <= style.MAX_CAPTIONED_STRINGS
    nodes = {}
    for node in looks.once(scene.marks, diagram.nodes):
        view, at = diagram.nodes.get(node), placement.places[node]
        kinds = {*scene.marks.get(node, ()), *(looks.node_kinds(node, view) if view else ())}
        kinds -= hidden
        caption = notation.vector(story.states[node]) if short and node in story.states else ""
        if labelled and not short and view and view.label:
            kinds, caption = kinds | {"labelled"}, view.label
        tag = scene.tags.get(node, looks.rank_tag(view) if view and "ranked" in kinds else "")
        if view and node not in bright:
            kinds, caption, tag = kinds & {"open", "merged"} | {"faded"}, "", ""
        place = at, round(at[0] / style.layer_gap(placement.widening)), notation.name(node)
        nodes[node] = NodeLook(
            frozenset(kinds), *place, style.caption(caption), tag, placement.widening
        )
    arcs = {
        link: ArcLook(frozenset({"former"}), lanes=placement.lanes(link))
        for link in scene.former_arcs
    }
    for link, arc in diagram.arcs.items():
        kinds = {*looks.arc_kinds(arc), *scene.arc_marks.get(link, ())} - hidden
        kinds.update(looks.kinds(best=link in best, faded=link not in bold))
        letters = style.arc_text([*map(story.recording.glyph, arc.letters)])
        text = looks.tagged(letters, scene.arc_tags.get(link, "")) * (link in bold)
        arcs[link] = ArcLook(frozenset(kinds), (), text, placement.lanes(link))
    arcs |= dict.fromkeys(scene.heirs.items(), ArcLook(frozenset({"pointer"})))
    return _routed(Picture(nodes, arcs, scene.named, scene.wished, scene.path))


def for_question(story: Story, layout: Layout, scene: Scene, hidden: Collection[int]) -> Picture:
    """For paper: without f, labels, collectors and the hidden nodes. It asks for the parents of
    the named nodes."""
    diagram = Diagram(story).seek(scene.step)
    parents = sorted({u for v in scene.named for u in diagram.sources[v]})
    scene = replace(scene, wished=tuple(parents), hide=("f", "labels", "collectors"))
    return part(depict(diagram, layout.at(scene.step), scene), diagram.nodes.keys() - {*hidden})


def _routed(picture: Picture) -> Picture:
    def points(source: NodeLook, head: NodeLook, look: ArcLook) -> Curve:
        if "pointer" in look.kinds and source.at[0] != head.at[0]:
            return _bent(source.at, head.at)
        return curves.curve(source.at, look.lanes, head.at, source.widening)

    nodes = picture.nodes
    arcs = {
        (u, v): look._replace(points=points(nodes[u], nodes[v], look))
        for (u, v), look in picture.arcs.items()
    }
    return picture._replace(arcs=arcs)


def _bent(start: Point, end: Point) -> Curve:
    """So as to pass the nodes in between."""
    distance = math.dist(start, end)
    bend = min(0.5 * distance, 80) / distance * (1 if end[1] > start[1] else -1)
    x = (start[0] + end[0]) / 2 + (end[1] - start[1]) * bend
    y = (start[1] + end[1]) / 2 - (end[0] - start[0]) * bend
    a, b = toward(start, (x, y), style.RADIUS), toward(end, (x, y), style.RADIUS + style.ARROW_GAP)
    leave, arrive = (toward(p, (x, y), math.dist(p, (x, y)) * 2 / 3) for p in (a, b))
    return a, leave, arrive, b


def toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def tightened(picture: Picture, across: float, down: float) -> Picture:
    """With layers and rows at these shares of their gaps. Captions go if they would meet."""
    widest = max(fonts.width(look.caption, CAPTION.size) for look in picture.nodes.values())
    captioned = down == 1 and widest + 2 * style.PATCH[0] <= across * style.LAYER_GAP

    def closer(point: Point) -> Point:
        return point[0] * across, point[1] * down

    nodes = {
        u: look._replace(at=closer(look.at), caption=look.caption * captioned)
        for u, look in picture.nodes.items()
    }
    arcs = {k: arc._replace(lanes=tuple(map(closer, arc.lanes))) for k, arc in picture.arcs.items()}
    return _routed(picture._replace(nodes=nodes, arcs=arcs))


def part(picture: Picture, kept: Collection[int]) -> Picture:
    """Only those nodes. One that loses all its arcs from other nodes gets a stub in their place."""
    arcs = {(u, v): look for (u, v), look in picture.arcs.items() if u in kept and v in kept}
    reached = {ROOT, *(v for (_, v), look in arcs.items() if "pointer" not in look.kinds)}
    nodes = {
        u: look if u in reached or "ghost" in look.kinds else _with(look, "stub")
        for u, look in picture.nodes.items()
        if u in kept
    }
    named, wished = (tuple(u for u in each if u in kept) for each in picture[2:4])
    return Picture(nodes, arcs, named, wished)


def _with(look: NodeLook, kind: str) -> NodeLook:
    return look._replace(kinds=look.kinds | {kind})


def close_up(picture: Picture, chosen: Collection[int], rows: int) -> Picture:
    """Only the chosen nodes, in their layers and their order, without the space between them.

    A layer with more than `rows` nodes takes several columns.
    """
    picture = part(picture, chosen)
    columns: list[list[int]] = []
    for node in sorted(chosen, key=lambda u: picture.nodes[u].at):
        last = columns[-1] if columns else []
        if 0 < len(last) < rows and picture.nodes[last[0]].layer == picture.nodes[node].layer:
            last.append(node)
        else:
            columns.append([node])
    across = int(style.layer_gap(picture.nodes[columns[0][0]].widening))
    gap = min(WIDEST_ROW_GAP, ROW_GAP * max(1, (min(rows, 6) - 1) / max(map(len, columns))))
    at: Mapping[int, Point] = {
        node: (x * across, (y - len(column) // 2) * gap)
        for x, column in enumerate(columns)
        for y, node in enumerate(column)
    }
    arcs = {}
    for (source, head), look in picture.arcs.items():
        left, right = int(at[source][0]), int(at[head][0])
        side = across if left <= right else -across
        # Between the tags of the head's row and the captions of the row above, and for each
        # column of heads at another height.
        height = at[head][1] - 0.41 * gap + 8 * (right // across % 3 - 1)
        lanes = tuple((x, height) for x in range(left + side, right, side))
        arcs[source, head] = look._replace(lanes=lanes)
    nodes = {u: picture.nodes[u]._replace(at=at[u]) for u in at}
    return _routed(Picture(nodes, arcs, picture.named))
