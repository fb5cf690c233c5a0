"""All that the lesson view needs, as JSON. It shows this, and works nothing out."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from lcsviz.formats.links import ShareLink, right_query, to_query
from lcsviz.model.errors import InputError
from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.lessons.facts import NotCompiledError
from lcsviz.teaching.lessons.lesson_file import MAIN, MAP_VIEWS, VIEWS, Part, Run
from lcsviz.teaching.lessons.library import Lesson, MapView, View, lesson_title, load_lesson
from lcsviz.teaching.lessons.released import MOVED, REWORDED
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.tasks.question import Question
from lcsviz.views.course import maps
from lcsviz.views.course.files import dump, fingerprint
from lcsviz.views.player.payload import payload_of

Json = dict[str, Any]
AnyView = View | MapView

COMPILING = (
    "This part shows a full compile, which the server is making now. It appears here by itself, "
    "after a few seconds, or longer on a new installation."
)


def outline(files: dict[str, Path]) -> Json:
    """What the view knows of the course before any lesson is loaded."""
    return {
        "lessons": [
            {"name": name, "title": lesson_title(path) or f"{path.name} (faulty)"}
            for name, path in files.items()
        ],
        "moved": [[*old, *new] for old, new in MOVED.items() if new[0] in files],
        "reworded": REWORDED,
        "glossary": glossary(),
    }


def faulty(error: InputError) -> str:
    return dump({"error": str(error), "parts": [], "pictures": []})


def lesson_json(path: Path, compiled: tuple[maps.CompiledMap, ...] = (), fault: str = "") -> str:
    """Until its maps are `compiled`, the parts that need them say so, or give the `fault`."""
    lesson = load_lesson(path, [each.facts for each in compiled])
    return _lesson_json(lesson, tuple(each.json for each in compiled), fault)


@lru_cache(maxsize=32)
def _lesson_json(lesson: Lesson, compiled: tuple[str, ...], fault: str) -> str:
    drawn = dict(zip(lesson.script.maps, compiled, strict=False))
    pictures: list[Json] = []
    shown: list[object] = []

    def scene(view: AnyView, part: Part) -> Json:
        if isinstance(view, MapView) and not drawn:
            raise NotCompiledError
        tasks = lesson.task(part)
        if (view[0], tasks) not in shown:  # parts that show the same runs share a picture
            shown.append((view[0], tasks))
            pictures.append(
                maps.picture(*(drawn[name] for name in view.maps))
                if isinstance(view, MapView)
                else player_picture(*view.stories, tasks=tasks)
            )
        link = None
        if isinstance(view, View):  # a task's own step would show its answer
            link = _link(view.runs, tasks[0].scene if tasks else view.position)
        picture = shown.index((view[0], tasks))
        return {"picture": picture, "options": _options(view, part), "link": link}

    parts = []
    for part in lesson.script.parts:
        try:
            parts.append(_part(lesson, part, scene))
        except NotCompiledError:
            text = f"<p>{escape(fault or COMPILING)}</p>"
            parts.append({"id": "", "heading": "", "text": text, "answers": []})
    pending = bool(lesson.script.maps) and not drawn and not fault
    link = _link((lesson.script.runs[MAIN],), 0)
    return dump({"parts": parts, "pictures": pictures, "pending": pending, "link": link})


def player_picture(*stories: AnyStory, tasks: Sequence[Question] = ()) -> Json:
    """Of one run, or of two side by side."""
    data = payload_of(*stories, advice=False, tasks=tasks)
    return {"kind": "player", "data": data}


def _options(view: AnyView, part: Part) -> Json:
    if isinstance(view, MapView):
        if part.view in ("timeline", "looseness"):
            return {"panels": [part.view], "plane": part.view == "timeline"}
        return {"panels": [], "layer": part.view or MAP_VIEWS[0]}
    return {
        "start": view.position,
        "highlight": view.highlight,
        "hide": [*part.hide, "welcome"],
        "view": part.view or VIEWS[0],
        "names": [f"s{number}" for number in view.runs[0].only],
    }


def questions(lesson: Lesson) -> list[Json]:
    """Enough to score a lesson without loading it."""
    return [
        _asked(lesson, part) | {"answers": [{"right": option.right} for option in part.options]}
        for part in lesson.script.parts
        if part.options or part.task
    ]


def _asked(lesson: Lesson, part: Part) -> Json:
    """A stored answer belongs to its question, wherever an edit moves that."""
    if tasks := lesson.task(part):
        strings = lesson.facts.step(part.show).story.instance.strings
        asked = [strings, [(task.id, task.solution) for task in tasks]]
        return {"id": fingerprint(dump(asked)), "task": len(tasks)}
    return {"id": fingerprint(dump([part.heading, [option[:2] for option in part.options]]))}


def _part(lesson: Lesson, part: Part, scene: Callable[[AnyView, Part], Json]) -> Json:
    before, after = lesson.views(part)
    return {
        **_asked(lesson, part),
        "heading": lesson.prose.line(part.heading),
        "text": lesson.prose.blocks(part.text),
        "answers": [
            {
                "text": lesson.prose.line(option.text),
                "right": option.right,
                "feedback": lesson.prose.line(option.feedback),
            }
            for option in part.options
        ],
        "show": scene(before, part),
        "then": scene(after, part),
    }


def _link(runs: tuple[Run, ...], position: int) -> Json | None:
    """The same moment on a page of the app, or in the workbench."""
    first, *others = runs
    query = to_query(ShareLink(first.instance, first.settings, step=position))
    if query is None:
        return None
    for right in others:
        query |= right_query(right.settings)
    return {"page": "side_by_side" if others else "step", "query": urlencode(query, safe=",")}
