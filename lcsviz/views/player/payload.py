"""All that the player needs, as JSON. The player only replays it."""

import json
from typing import Any

from lcsviz.model.events import Finish
from lcsviz.teaching import notation, pairing
from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.pseudocode import pseudocode
from lcsviz.teaching.questions import Question, ask
from lcsviz.teaching.recording import Recording, optimum, record
from lcsviz.teaching.story import Link, Step, Story, tell
from lcsviz.views.player.network import build_network

Json = dict[str, Any]


def single(
    recording: Recording,
    *,
    seed: int = 0,
    advice: bool = True,
    objection: str | None = None,
) -> str:
    """One run. `seed` draws the questions; `advice` says what to change if it has no merge;
    `objection` says why the merge just proposed was refused."""
    questions = ask(recording, seed) if recording.choices is None else []
    run = _run(tell(recording), questions, advice)
    if recording.waiting is not None:
        run["decision"] = {"suggestion": recording.waiting.suggestion(), "objection": objection}
    return _dump({"runs": [run]})


def duet(left: Recording, right: Recording, *, advice: bool = True) -> str:
    """Two runs on one input, stepped together."""
    stories = tell(left), tell(right)
    comparable = left.settings.method == right.settings.method == "astar"
    return _dump(
        {
            "runs": [_run(story, [], advice) for story in stories],
            "track": pairing.align(*stories),
            "difference": pairing.first_difference(*stories) if comparable else None,
        }
    )


def _dump(data: Json) -> str:
    """With every "<" escaped, the JSON is safe inside a script element."""
    text = json.dumps(data | {"glossary": glossary()}, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")


def _run(story: Story, questions: list[Question], advice: bool) -> Json:
    recording = story.recording
    settings, instance, bounds = recording.settings, recording.instance, recording.bounds
    nodes, edges, *_, options = build_network(story).get_network_data()
    labelled = settings.method == "astar" and settings.phi is not None
    return {
        "title": notation.title(settings),
        "method": settings.method,
        "phi": settings.phi,
        "beta": settings.beta,
        "dynamic": settings.labeling == "dynamic",
        "strings": instance.strings,
        "glyphs": {a: notation.glyph(a) for a in instance.alphabet if notation.glyph(a) != a},
        "labelStrings": bounds.label_strings(settings.labeling) if labelled else [],
        "absorbStrings": bounds.label_strings("l1"),
        "rootBound": bounds.ub(story.states[0]),
        "pseudocode": [
            line._asdict() for line in pseudocode(settings, guided=recording.choices is not None)
        ],
        "nodes": nodes,
        "edges": edges,
        "options": json.loads(options),
        "steps": [_step(step) for step in story.steps],
        "ending": _ending(story),
        "notice": story.notice if advice or not recording.finished else None,
        "questions": [vars(question) for question in questions],
        "guided": None if recording.choices is None else {"made": len(recording.choices)},
    }


def _key(link: Link) -> str:
    return f"{link[0]}>{link[1]}"


def _step(step: Step) -> Json:
    return vars(step) | {
        "nodes": [(node, view and vars(view)) for node, view in step.nodes.items()],
        "arcs": [(_key(link), view and vars(view)) for link, view in step.arcs.items()],
        "lit": list(map(_key, step.lit)),
        "long": list(map(_key, step.long)),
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
        scores = [("Lower bound" if recording.settings.method == "beam" else "Upper bound", bound)]
    else:
        scores = [("Your bound", bound)]
        own = record(recording.instance, recording.settings)
        if isinstance(own.events[-1], Finish):
            scores.append(("A*C's bound", tell(own).steps[-1].bound))
    if (best := optimum(recording.instance.strings)) is not None:
        scores.append(("Optimum", best))
    return scores
