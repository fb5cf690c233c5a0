"""One diagram's run as the player's data: its nodes, its steps and their scenes."""

import json
from collections.abc import Sequence
from typing import Any

from lcsviz.model.events import Finish
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.pseudocode import pseudocode
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import ArcView, NodeView, Story, tell
from lcsviz.teaching.tasks.question import Question
from lcsviz.views import curves, style
from lcsviz.views.layout import Course, Layout, lay_out
from lcsviz.views.player.network import build_network
from lcsviz.views.player.scene_data import Json, arc_key, plain, scenes_at
from lcsviz.views.scenes import cards, scene
from lcsviz.views.scenes.compile import CompileScenes

__all__ = ["STYLE", "Json", "letters_of", "run_of"]

STYLE = plain(
    {
        "colours": style.Palette._fields,
        "radius": style.RADIUS,
        "body": style.BODY,
        "reach": style.NODE_REACH,
        "layerBand": style.LAYER_BAND,
        "tightest": style.TIGHTEST,
        "arcs": style.ARCS,
        "glow": style.GLOW,
        "glowOpacity": style.GLOW_OPACITY,
        "band": style.BAND,
        "formerOpacity": style.FORMER_OPACITY,
        "arrow": style.ARROW,
        "arrowGap": style.ARROW_GAP,
        "letterSizes": style.LETTER_SIZES,
        "patch": style.PATCH,
        "rims": style.RIMS,
        "relaxedDash": style.RELAXED_DASH,
        "diamond": style.DIAMOND,
        "rings": style.RINGS,
        "targetRing": style.TARGET_RING,
        "collector": style.COLLECTOR,
        "cross": style.CROSS,
        "nameSizes": style.NAME_SIZES,
        "notes": style.NOTES,
        "legend": style.LEGEND,
        "titles": style.TITLES,
        "hides": scene.HIDES,
        "maxNeighbours": style.MAX_NEIGHBOURS,
        "stringRows": style.STRING_ROWS,
        "maxCaptionedStrings": style.MAX_CAPTIONED_STRINGS,
        "faded": style.FADED,
    }
)
_FOR_SCENES = ("summary", "summary_named", "stretch", "stretch_named")


def letters_of(instance: Instance) -> Json:
    glyphs = {a: notation.glyph(a, instance) for a in instance.alphabet}
    return {
        "strings": instance.strings,
        "glyphs": {a: glyph for a, glyph in glyphs.items() if glyph != a},
        "tokens": dict(instance.token_names),
    }


def run_of(story: Story, questions: Sequence[Question], advice: bool) -> Json:
    recording = story.recording
    settings, instance, bounds = recording.settings, recording.instance, recording.bounds
    layout, scenes = lay_out(story), CompileScenes(story)
    nodes, edges, *_, options = build_network(story, layout).get_network_data()
    xs, ys = zip(*(place for moved in layout.moves for place in moved.values()), strict=True)
    courses = dict.fromkeys(course for each in layout.reroutes for course in each.values())
    numbers = {course: number for number, course in enumerate(courses)}
    return letters_of(instance) | {
        "title": notation.title(settings),
        "method": settings.method,
        "phi": settings.phi,
        "beta": settings.beta,
        "dynamic": settings.labeling == "dynamic",
        "exampleWord": story.example_word,
        "labelStrings": cards.label_strings(story),
        "absorbStrings": bounds.label_strings("l1"),
        "rootBound": story.root_bound,
        "firstSteps": story.first_steps,
        "window": story.window and vars(story.window),
        "pseudocode": [
            line._asdict()
            for line in pseudocode(settings, recording.choices is not None, recording.reduces)
        ],
        "nodes": nodes,
        "edges": [{"from": edge["from"], "to": edge["to"]} for edge in edges],
        "extent": {"left": min(xs), "top": min(ys), "right": max(xs), "bottom": max(ys)},
        "layerGap": style.layer_gap(layout.widening),
        "widening": layout.widening,
        "curves": [_curve(course, layout.widening) for course in courses],
        "options": json.loads(options),
        "steps": [_step(scenes, layout, numbers, index) for index in range(len(story.steps))],
        "ending": _ending(story),
        "notice": story.notice if advice or not recording.finished else None,
        "advice": story.advice,
        "questions": [question.as_json() for question in questions],
        "guided": None if recording.choices is None else {"made": len(recording.choices)},
    }


def _curve(course: Course, widening: float) -> curves.Curve:
    *lanes, head = course.points((0, 0), widening)
    return curves.curve((0, 0), lanes, head, widening)


def _step(scenes: CompileScenes, layout: Layout, curve_of: dict[Course, int], index: int) -> Json:
    story = scenes.story
    step, gap = story.steps[index], style.layer_gap(layout.widening)

    def node(number: int, view: NodeView) -> Json:
        look = {"kinds": scene.node_kinds(number, view), "tag": scene.rank_tag(view)}
        return vars(view) | look | {"caption": style.caption(view.label)}

    def arc(view: ArcView) -> Json:
        text = style.arc_text([*map(story.recording.glyph, view.letters)])
        return vars(view) | {"kinds": scene.arc_kinds(view), "text": text}

    card: Any = plain(cards.loss_card(story, index)) if step.table else None
    return {name: value for name, value in vars(step).items() if name not in _FOR_SCENES} | {
        "nodes": [(u, view and node(u, view)) for u, view in step.nodes.items()],
        "arcs": [(arc_key(link), view and arc(view)) for link, view in step.arcs.items()],
        "places": [(u, x // gap, x, y) for u, (x, y) in layout.moves[index].items()],
        "curves": [(arc_key(link), curve_of[way]) for link, way in layout.reroutes[index].items()],
        "parents": list(scenes.diagram().seek(index).new_parents.items()),
        "lit": list(map(arc_key, step.lit)),
        "long": list(map(arc_key, step.long)),
        "table": card["members"] if card else (),
        "card": card and {name: value for name, value in card.items() if name != "members"},
        "scenes": scenes_at(scenes, index),
    }


def _ending(story: Story) -> Json | None:
    if (ending := story.ending) is None:
        return None
    return {
        "path": ending.path,
        "word": ending.word,
        "failsIn": ending.fails_in,
        "verdict": cards.verdict(story),
        "culprit": ending.culprit,
        "scores": _scores(story),
    }


def _scores(story: Story) -> list[tuple[str, int]]:
    """The run's bound beside what it should be held against."""
    recording, bound = story.recording, story.steps[-1].bound
    if recording.choices is None:
        scores = [
            (style.TITLES["lower" if recording.settings.method == "beam" else "upper"], bound)
        ]
    else:
        scores = [("Your bound", bound)]
        own = record(recording.instance, recording.settings)
        if isinstance(own.events[-1], Finish):
            scores.append(("A*C's bound", tell(own).steps[-1].bound))
    if story.ending and story.ending.optimum is not None:
        scores.append(("Optimum", story.ending.optimum))
    return scores
