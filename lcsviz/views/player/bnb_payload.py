"""Branch-and-bound for the player: the search's steps, and each diagram as a run of its own."""

import re

from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.bnb_recording import SearchRecording
from lcsviz.teaching.steps.bnb_scene import DiagramKey, SearchScene, SearchScenes
from lcsviz.teaching.steps.bnb_story import name, tell_search
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.tasks.bnb_questions import ask_search
from lcsviz.views.player.payload import dump, single
from lcsviz.views.player.run_data import Json, arc_key, letters_of, run_of

_GROWING = ("begin", "branch")


def any_run(recording: Recording | SearchRecording, *, seed: int = 0) -> str:
    if isinstance(recording, SearchRecording):
        return search(recording, seed=seed)
    return single(recording, seed=seed)


def search(recording: SearchRecording, *, seed: int = 0, advice: bool = True) -> str:
    """`seed` draws the questions; `advice` says what to change if nothing branches."""
    story = tell_search(recording)
    scenes = SearchScenes(story)
    shown = [scenes.scene(index) for index in range(len(story.steps))]
    keys = dict.fromkeys(scene.diagram for scene in shown if scene.diagram)
    run = letters_of(recording.instance) | {
        "view": "search",
        "title": notation.title(recording.settings),
        "method": recording.settings.method,
        "subproblems": [
            {"name": name(each.id), "parent": each.parent, "word": each.word}
            for each in recording.subproblems
        ],
        "diagrams": {_key(key): run_of(scenes.diagram(key), [], advice=False) for key in keys},
        "steps": [
            vars(step)
            | {"changes": list(step.changes.items()), "scene": _scene(shown[index], step.text)}
            | ({"tree": sorted(scenes.places(index).items())} if step.kind in _GROWING else {})
            for index, step in enumerate(story.steps)
        ],
        "notice": story.notice if advice or not recording.proved else None,
        "questions": [question.as_json() for question in ask_search(story, seed)],
    }
    return dump({"runs": [run]})


def _key(key: DiagramKey) -> str:
    return f"{key[0]}-{key[1]}"


def _scene(scene: SearchScene, text: str) -> Json:
    return vars(scene) | {
        "diagram": scene.diagram and _key(scene.diagram),
        "spoken": [u for u in scene.named if re.search(rf"{notation.the(u)}\b", text)],
        "true_arcs": list(map(arc_key, scene.true_arcs)),
        "cut_nodes": list(scene.cut_nodes.items()),
        "cut_arcs": [(arc_key(link), tag) for link, tag in scene.cut_arcs.items()],
    }
