"""Branch-and-bound for the player: the search's steps, and each diagram as a run of its own."""

from collections.abc import Sequence

from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.bnb_story import SearchStory, name
from lcsviz.teaching.tasks.question import Question
from lcsviz.views.player.run_data import letters_of, run_of
from lcsviz.views.player.scene_data import Json, scenes_at
from lcsviz.views.scenes.search import SearchScenes

_GROWING = ("begin", "branch")


def search_of(story: SearchStory, questions: Sequence[Question], advice: bool) -> Json:
    """`advice` says what to change if nothing branches."""
    recording, scenes = story.recording, SearchScenes(story)
    steps: list[Json] = [
        vars(step)
        | {"changes": list(step.changes.items()), "scenes": scenes_at(scenes, index)}
        | ({"tree": sorted(scenes.places(index).items())} if step.kind in _GROWING else {})
        for index, step in enumerate(story.steps)
    ]
    keys = dict.fromkeys(filter(None, (step["scenes"]["event"].get("diagram") for step in steps)))
    return letters_of(recording.instance) | {
        "view": "search",
        "title": notation.title(recording.settings),
        "method": recording.settings.method,
        "subproblems": [
            {"name": name(each.id), "parent": each.parent, "word": each.word}
            for each in recording.subproblems
        ],
        "diagrams": {key: run_of(scenes.diagram(key).story, [], advice=False) for key in keys},
        "steps": steps,
        "notice": story.notice if advice or not recording.proved else None,
        "questions": [question.as_json() for question in questions],
    }
