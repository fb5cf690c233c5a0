"""All that the lesson view needs, as JSON. It shows this, and works nothing out."""

import hashlib
import json
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from lcsviz.formats.links import Link, right_query, to_query
from lcsviz.model.errors import InputError
from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.lesson_file import Part
from lcsviz.teaching.lessons import MOVED, Lesson, View, lesson_title
from lcsviz.teaching.recording import Recording
from lcsviz.views.course import prose
from lcsviz.views.player import payload

Json = dict[str, Any]


def dump(data: object) -> str:
    """With every "<" escaped, the JSON is safe inside a script element."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def fingerprint(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=6).hexdigest()


def outline(files: dict[str, Path]) -> Json:
    """What the view knows of the course before any lesson is loaded."""
    return {
        "lessons": [
            {"name": name, "title": lesson_title(path) or f"{path.name} (faulty)"}
            for name, path in files.items()
        ],
        "moved": [[*old, *new] for old, new in MOVED.items() if new[0] in files],
        "glossary": glossary(),
    }


def faulty(error: InputError) -> str:
    return dump({"error": str(error), "parts": [], "pictures": []})


@lru_cache(maxsize=32)
def lesson_json(lesson: Lesson) -> str:
    """Every part, and once each the runs that they show."""
    shown: list[tuple[Recording, ...]] = []

    def scene(view: View, part: Part) -> Json:
        if view.recordings not in shown:
            shown.append(view.recordings)
        return {
            "picture": shown.index(view.recordings),
            "options": {
                "start": view.position,
                "highlight": view.highlight,
                "hide": [*part.hide, "welcome"],
                "view": part.view,
                "names": [f"s{number}" for number in view.only],
            },
            "link": _link(view),
        }

    parts = [_part(lesson, part, scene) for part in lesson.script.parts]
    pictures = [
        (payload.duet if len(runs) == 2 else payload.single)(*runs, advice=False) for runs in shown
    ]
    return dump({"parts": parts, "pictures": [{"kind": "player", "data": p} for p in pictures]})


def questions(lesson: Lesson) -> list[Json]:
    """Enough to score a lesson without loading it."""
    return [
        {"id": _id(part), "answers": [{"right": option.right} for option in part.options]}
        for part in lesson.script.parts
        if part.options
    ]


def _id(part: Part) -> str:
    """A stored answer belongs to its question, wherever an edit moves that."""
    return fingerprint(dump([part.heading, [option[:2] for option in part.options]]))


def _part(lesson: Lesson, part: Part, scene: Callable[[View, Part], Json]) -> Json:
    before, after = lesson.views(part)
    return {
        "id": _id(part),
        "heading": prose.line(part.heading, lesson.fill),
        "text": prose.blocks(part.text, lesson.fill),
        "answers": [
            {
                "text": prose.line(option.text, lesson.fill),
                "right": option.right,
                "feedback": prose.line(option.feedback, lesson.fill),
            }
            for option in part.options
        ],
        "show": scene(before, part),
        "then": scene(after, part),
    }


def _link(view: View) -> Json | None:
    """The same moment on a page of the app."""
    first, *others = view.recordings
    query = to_query(Link(first.instance, first.settings, step=view.position))
    if query is None:
        return None
    for right in others:
        query |= right_query(right.settings)
    page, label = ("side_by_side", "Open both") if others else ("step", "Open in Step")
    return {"label": label, "address": f"{page}?{urlencode(query, safe=',')}"}
