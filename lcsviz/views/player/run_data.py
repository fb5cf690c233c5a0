"""One diagram's run as the player's data: its nodes, its steps and how they look."""

import json
from typing import Any

from lcsviz.model.events import Finish
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.pseudocode import pseudocode
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import Arc, ArcView, Story, tell
from lcsviz.teaching.tasks.question import Question
from lcsviz.views import style
from lcsviz.views.layout import LAYER_GAP, Layout, lay_out
from lcsviz.views.player.network import build_network

Json = dict[str, Any]

STYLE = {
    "colours": style.Palette._fields,
    "arcs": {kind: line._asdict() for kind, line in style.ARCS.items()},
    "rims": {kind: line._asdict() for kind, line in style.RIMS.items()},
    "glow": style.GLOW._asdict(),
    "glowOpacity": style.GLOW_OPACITY,
    "band": style.BAND._asdict(),
    "pointer": style.POINTER._asdict(),
    "relaxedDash": style.RELAXED_DASH,
    "legend": style.LEGEND,
    "titles": style.TITLES,
    "layerBand": style.LAYER_BAND,
    "maxTableMembers": style.MAX_TABLE_MEMBERS,
    "maxTableColumns": style.MAX_TABLE_COLUMNS,
    "maxNeighbours": style.MAX_NEIGHBOURS,
    "stringRows": style.STRING_ROWS,
    "mergeRule": style.MERGE_RULE,
    "maxCaptionedStrings": style.MAX_CAPTIONED_STRINGS,
    "maxGhosts": style.MAX_GHOSTS,
    "fadeAbove": style.FADE_ABOVE,
    "faded": style.FADED,
}


def letters_of(instance: Instance) -> Json:
    glyphs = {a: notation.glyph(a, instance) for a in instance.alphabet}
    return {
        "strings": instance.strings,
        "glyphs": {a: glyph for a, glyph in glyphs.items() if glyph != a},
        "tokens": dict(instance.token_names),
    }


def run_of(story: Story, questions: list[Question], advice: bool) -> Json:
    recording = story.recording
    settings, instance, bounds = recording.settings, recording.instance, recording.bounds
    layout = lay_out(story)
    nodes, edges, *_, options = build_network(story, layout).get_network_data()
    xs, ys = zip(*layout.spots.values(), strict=True)
    labelled = settings.method == "astar" and settings.phi is not None
    return letters_of(instance) | {
        "title": notation.title(settings),
        "method": settings.method,
        "phi": settings.phi,
        "beta": settings.beta,
        "dynamic": settings.labeling == "dynamic",
        "exampleWord": story.example_word,
        "labelStrings": bounds.label_strings(settings.labeling) if labelled else [],
        "absorbStrings": bounds.label_strings("l1"),
        "rootBound": story.root_bound,
        "debuts": story.first_steps,
        "window": story.window and vars(story.window),
        "pseudocode": [
            line._asdict()
            for line in pseudocode(settings, recording.choices is not None, recording.reduces)
        ],
        "nodes": nodes,
        "edges": [{"from": edge["from"], "to": edge["to"]} for edge in edges],
        "extent": {"left": min(xs), "top": min(ys), "right": max(xs), "bottom": max(ys)},
        "layerGap": LAYER_GAP,
        "options": json.loads(options),
        "steps": [_step(story, layout, index) for index in range(len(story.steps))],
        "ending": _ending(story),
        "notice": story.notice if advice or not recording.finished else None,
        "advice": story.advice,
        "questions": [question.as_json() for question in questions],
        "guided": None if recording.choices is None else {"made": len(recording.choices)},
    }


def arc_key(link: Arc) -> str:
    return f"{link[0]}>{link[1]}"


def _step(story: Story, layout: Layout, index: int) -> Json:
    def arc(view: ArcView) -> Json:
        glyphs = [story.recording.glyph(letter) for letter in view.letters]
        return vars(view) | {"text": style.arc_text(glyphs)}

    step = story.steps[index]
    return vars(step) | {
        "nodes": [(node, view and vars(view)) for node, view in step.nodes.items()],
        "arcs": [(arc_key(link), view and arc(view)) for link, view in step.arcs.items()],
        "places": [(*spot, *layout.spots[spot]) for spot in layout.moves[index].items()],
        "routes": [
            (arc_key((way[0][0], way[1][0])), layout.ways[way]._asdict())
            for way in layout.reroutes[index]
        ],
        "lit": list(map(arc_key, step.lit)),
        "long": list(map(arc_key, step.long)),
        "table": [row._asdict() for row in step.table],
    }


def _ending(story: Story) -> Json | None:
    if (ending := story.ending) is None:
        return None
    return {
        "path": ending.path,
        "word": ending.word,
        "failsIn": ending.fails_in,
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
