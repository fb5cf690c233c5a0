"""The panels of branch-and-bound: its two bounds, and its tree as an outline."""

import re

from lcsviz.teaching.steps.bnb_story import SearchStory, name
from lcsviz.views.export import drawing as d
from lcsviz.views.export import panels
from lcsviz.views.export.drawing import Box, Pen, Rect, Shape
from lcsviz.views.export.panels import WIDTH
from lcsviz.views.export.paper import Block, Strip
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT, TITLES

ROWS = 18
ROW = 19
LOOKS = {
    "open": (LIGHT.paper, Pen(LIGHT.open, 1.5)),
    "branched": (LIGHT.done, Pen(LIGHT.muted)),
    "pruned": (LIGHT.panel, Pen(LIGHT.arc, 1, (2, 2))),
}


def standing(story: SearchStory, index: int) -> list[Block]:
    """The two bounds, and the step's word in the strings."""
    step = story.steps[index]
    bounds = panels.figures(
        (TITLES["best_word"], str(len(step.best)), LIGHT.collect),
        (TITLES["upper"], str(step.upper), LIGHT.merge),
    )
    return [bounds, panels.fitted(story.instance, step.word or step.best)]


def outline(story: SearchStory, index: int, narration: str) -> Block:
    """A row for each subproblem, under its parent. Of too many: the named, the open, the latest."""
    at, step, tree = story.recording.subproblems, story.steps[index], story.tree(index)

    def descent(node: int) -> list[int]:
        parent = at[node].parent
        return [node] if parent is None else [*descent(parent), node]

    said = set(re.findall(r"\w+", narration))
    named = [step.subproblem, *(u for u in tree if name(u) in said)]
    shown: set[int] = set()
    for node in [*named, *sorted(tree, key=lambda u: (tree[u].status != "open", -u))]:
        if len(more := shown.union(descent(node))) <= ROWS or node in named:
            shown = more
    order = sorted(shown, key=descent)
    indent = min(14, 70 / max(len(descent(u)) for u in order))
    pitch = ROW * min(1, ROWS / len(order))
    aside = f"{len(shown)} of {len(tree)}" * (len(shown) < len(tree))
    block = [panels.heading(TITLES["tree"], aside)]
    for row, node in enumerate(order):
        (bound, status), parent = tree[node], at[node].parent
        left, middle = (len(descent(node)) - 1) * indent, pitch / 2
        fill, pen = LOOKS[status]
        box = Rect(left, 1.5, WIDTH - left, pitch - 3)
        shapes: list[Shape] = [Box(box, LIGHT.lit if node == step.subproblem else fill, pen, 4)]
        if parent is not None:
            x, top = left - indent / 2, (order.index(parent) + 1 - row) * pitch - 1
            shapes += [
                d.line((x, middle), end, Pen(LIGHT.arc)) for end in ((x, top), (left, middle))
            ]
        text, y = (
            Type(10.5, LIGHT.muted if status == "pruned" else LIGHT.ink, verbatim=True),
            middle + 3.8,
        )
        shapes += text._replace(bold=True).set((left + 4, y), name(node))
        shapes += text.set(
            (left + 38, y), story.recording.spell(at[node].word), room=box.width - 122
        )
        shapes += text.set((WIDTH - 52, y), f"≤ {bound}", "end")
        shapes += Type(9, LIGHT.muted).set((WIDTH - 4, y), status, "end")
        block.append(Strip(pitch, shapes))
    return block
