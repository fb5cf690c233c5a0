"""All that the player needs, as JSON. The player only replays it."""

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.steps import pairing
from lcsviz.teaching.steps.choosing import turns
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.story import Story
from lcsviz.teaching.tasks.exercises import ask
from lcsviz.teaching.tasks.question import Question
from lcsviz.views.player.bnb_payload import search_of
from lcsviz.views.player.run_data import STYLE, Json, run_of

HIDEABLE = frozenset(
    {"narration", "bound", "strings", "queue", "collectors", "code", "cards", "legend"}
    | {"welcome", "notice", "states", "f", "ub", "labels", "phi", "layers", "long", "merges"}
    | {"predict", "unit", "word", "view", "caption", "glossary", "theme", "present", "relaxed"}
)
"""What a page that mounts the player may name in `host.hide`: parts, terms and controls."""


class Offer(NamedTuple):
    """Why a run has nothing to do in it, and the label of a button that takes other strings."""

    why: str
    label: str


def payload_of(
    *stories: AnyStory,
    questions: Sequence[Question] | None = None,
    advice: bool = True,
    objection: str | None = None,
    tasks: Sequence[Question] = (),
    offer: Offer | None = None,
) -> str:
    """One run, or two compiles side by side.

    `questions` are Predict's, by default those of seed 0. `advice` says what to change if nothing
    merges, and `objection` why the merge just proposed was refused. With `tasks`, the player opens
    at the first, and does not go past one that is open.
    """
    if len(stories) == 2:
        return _dump(_side_by_side(*cast(tuple[Story, Story], stories), advice))
    (story,) = stories
    asked = tasks or (ask(story) if questions is None else questions)
    run = _RUNS[story.view](story, asked, advice)
    if tasks:
        run |= {"worked": True, "window": None, "notice": None}
    if story.waiting:
        run["decision"]["objection"] = objection
    return _dump({"runs": [run], "offer": offer and offer._asdict()})


def _compile(story: Story, questions: Sequence[Question], advice: bool) -> Json:
    run, recording = run_of(story, questions, advice), story.recording
    if recording.choices is not None:
        run["guided"] = {"made": len(turns(story.instance, story.settings, recording.choices).free)}
    if recording.waiting is not None:
        run["decision"] = {"suggestion": recording.waiting.suggestion()}
    return run


_RUNS: dict[str, Callable[..., Json]] = {"diagram": _compile, "search": search_of}


def _side_by_side(left: Story, right: Story, advice: bool) -> Json:
    comparable = left.recording.settings.method == right.recording.settings.method == "astar"
    return {
        "runs": [run_of(story, [], advice) for story in (left, right)],
        "track": pairing.align(left, right),
        "difference": pairing.first_difference(left, right) if comparable else None,
    }


def _dump(data: Json) -> str:
    """With every "<" escaped, the JSON is safe inside a script element."""
    shared = {"glossary": glossary(), "style": STYLE}
    text = json.dumps(data | shared, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")
