"""The course as static files: index.html, its code, and a script of data for each thing to open.

A page opened from disk may not fetch a file or import a module, but it may load a classic script.
So the data travel as scripts, each a call of `lcsvizLoaded`.
"""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment

from lcsviz.formats.links import example_link
from lcsviz.inputs import examples
from lcsviz.model.methods import SEARCHES
from lcsviz.model.settings import Settings
from lcsviz.teaching.lessons.lesson_file import Run
from lcsviz.teaching.lessons.library import load_lesson
from lcsviz.teaching.steps import seed_search
from lcsviz.teaching.steps.methods import story_for
from lcsviz.teaching.steps.recording import STEP_SETTINGS, too_large
from lcsviz.teaching.tasks.exercises import ask
from lcsviz.views import style
from lcsviz.views.course import assets, content, maps
from lcsviz.views.course.files import dump, fingerprint
from lcsviz.views.player import assets as player
from lcsviz.views.player.payload import payload_of
from lcsviz.views.workbench.files import Workbench

Json = dict[str, Any]

INDEX = "index.html"
DATA = "data"
MARK = '<meta name="generator" content="lcsviz course" />'
"""In index.html: how a later run knows that it may replace a folder's files."""


def build_site(
    lessons: dict[str, Path],
    seeds: Iterable[int],
    title: str,
    workbench: Workbench | None = None,
    former_index: str = "",
) -> dict[str, str]:
    """Each file's text by its path. The same input gives the same files. `former_index` is the
    index.html that these replace."""
    files: dict[str, str] = {}

    def data_file(kind: str, data: str) -> str:
        """Named by its content, so no cache serves an old one and any lesson's name is safe."""
        path = f"{DATA}/{kind}-{fingerprint(data)}.js"
        files[path] = f"lcsvizLoaded({dump(path)},{data});\n"
        return path

    def script_file(kind: str, text: str) -> str:
        files[path := f"{DATA}/{kind}-{fingerprint(text)}.js"] = text
        return path

    def code_file(path: str, text: str) -> str:
        files[path] = text
        return f"{path}?{fingerprint(text)}"

    outline = content.outline(lessons)
    for entry, path in zip(outline["lessons"], lessons.values(), strict=True):
        lesson = load_lesson(path)
        compiled = maps.compile_maps(tuple(lesson.script.maps.values()))
        entry["file"] = data_file("lesson", content.lesson_json(path, compiled))
        entry["questions"] = content.questions(lesson)
    shown = [
        {
            "name": name,
            "title": _title(name),
            "about": examples.load(name).headline,
            "file": data_file("example", dump(_example(name))),
        }
        for name in examples.names()
    ]
    former = _former_score_keys(former_index)
    exercises = [
        {
            "name": name,
            "title": f"Exercise {name}",
            "file": data_file("exercise", dump(_exercise(int(name)))),
            "former": former.get(name),
        }
        for name in map(str, seeds)
    ]
    css = style.css_colours(":root") + assets.stylesheet() + assets.source("site.css")
    scripts = [code_file("player.js", player.library())]
    licences = f"player.js includes vis-network.\n\n{player.vis_notice()}"
    if workbench:
        css, licences = css + workbench.css, licences + workbench.licences
        scripts.append(script_file("workbench", workbench.script))
        outline["workbench"] = {
            "parts": [data_file("runtime", f'"{part}"') for part in workbench.parts],
            "plotly": script_file("plotly", workbench.plotly),
        }
    page = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    files[INDEX] = page.from_string(assets.source(INDEX)).render(
        mark=MARK,
        title=title,
        lessons=outline["lessons"],
        examples=shown,
        exercises=exercises,
        view=assets.markup(),
        workbench=workbench and workbench.markup,
        outline=dump(outline | {"example": shown, "exercise": exercises}),
        css=code_file("course.css", css),
        scripts=[
            *scripts,
            code_file("course.js", f'(() => {{\n"use strict";\n{assets.script("site.js")}}})();\n'),
        ],
    )
    files["LICENSES.txt"] = licences
    return files


def _former_score_keys(index: str) -> dict[str, str | None]:
    """Courses of release 1.0 kept an exercise's score under the name of its data file, which only
    their own index knows. A course that replaces one hands those names on."""
    found = re.search(r'id="outline">(.*?)</script>', index)
    with suppress(ValueError):
        exercises = json.loads(found[1])["exercise"] if found else []
        return {each["name"]: each.get("former", each["file"]) for each in exercises}
    return {}


def _title(name: str) -> str:
    """Choosing merges takes a compiler, so these pages can only show the ones that A*C makes."""
    chooses = example_link(name).mode == "compiler"
    return examples.title(name) + " (here A*C chooses)" * chooses


def _example(name: str) -> Json:
    """The player, with the example's own settings; or the map, if the run is too long for that."""
    link = example_link(name)
    instance, settings = link.instance, link.settings
    if not too_large(instance):
        story = story_for(instance, settings)
        if settings.method in SEARCHES or not story.cut_short:
            return content.player_picture(story)
    (compiled,) = maps.compile_maps((Run(instance, Settings()),))
    return maps.picture(compiled.json)


def _exercise(seed: int) -> Json:
    """The strings and questions that the Step page gives for this seed."""
    story = story_for(seed_search.exercise(seed), STEP_SETTINGS)
    return {"kind": "player", "data": payload_of(story, questions=ask(story, seed))}
