"""TEMPORARY: moves into payload.py."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lcsviz.teaching.steps import pairing
from lcsviz.teaching.steps.choosing import turns
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.tasks.exercises import ask
from lcsviz.teaching.tasks.question import Question
from lcsviz.views.player import bnb_payload
from lcsviz.views.player.payload import dump
from lcsviz.views.player.run_data import run_of


class Offer(NamedTuple):
    """Why a run has nothing to do in it, and the label of a button that takes other strings."""

    why: str
    label: str


def payload_of(
    *stories: AnyStory,
    seed: int = 0,
    advice: bool = True,
    objection: str | None = None,
    tasks: Sequence[Question] = (),
    offer: Offer | None = None,
) -> str:
    """With `tasks`, the player opens at the first, and does not go past one that is open."""
    story: Any = stories[0]
    if len(stories) == 2:
        right: Any = stories[1]
        comparable = story.recording.settings.method == right.recording.settings.method == "astar"
        return dump(
            {
                "runs": [run_of(each, [], advice) for each in (story, right)],
                "track": pairing.align(story, right),
                "difference": pairing.first_difference(story, right) if comparable else None,
            }
        )
    if story.view == "search":
        run = bnb_payload.search_of(story, [], advice)
    else:
        run = run_of(story, [], advice)
        if (choices := story.recording.choices) is not None:
            run["guided"] = {"made": len(turns(story.instance, story.settings, choices).free)}
    run["questions"] = [question.as_json() for question in tasks or ask(story, seed)]
    if tasks:
        run |= {"worked": True, "window": None, "notice": None}
    if story.waiting:
        run["decision"] = {
            "suggestion": story.recording.waiting.suggestion(),
            "objection": objection,
        }
    return dump({"runs": [run], "offer": offer and offer._asdict()})
