"""TEMPORARY: moves into payload.py."""

from typing import Any

from lcsviz.teaching.steps import pairing
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.tasks.bnb_questions import ask_search
from lcsviz.teaching.tasks.questions import ask
from lcsviz.views.player import bnb_payload
from lcsviz.views.player.payload import dump
from lcsviz.views.player.run_data import run_of


def questions_of(story: Any, seed: int) -> list[Any]:
    if story.view == "search":
        return ask_search(story, seed)
    return ask(story.recording, seed) if story.recording.choices is None else []


def payload_of(
    *stories: AnyStory, seed: int = 0, advice: bool = True, objection: str | None = None
) -> str:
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
        return bnb_payload.search(story.recording, seed=seed, advice=advice)
    run = run_of(story, questions_of(story, seed), advice)
    if story.waiting:
        run["decision"] = {
            "suggestion": story.recording.waiting.suggestion(),
            "objection": objection,
        }
    return dump({"runs": [run]})
