"""A homework as a SCORM 1.2 package. Unzipped, it opens from disk, so its data travel as classic
scripts, as the static course's do: one for each variant, with that variant of every task."""

import io
import json
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from jinja2 import Environment

from lcsviz.teaching.homework.assignment import VERSION, Homework, digest, pool_variant
from lcsviz.teaching.homework.class_list import ClassList
from lcsviz.teaching.homework.hand_in import FORMAT
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.tasks.exercises import TITLES, Practice
from lcsviz.views import style
from lcsviz.views.course.files import dump, fingerprint
from lcsviz.views.player import assets as player
from lcsviz.views.player.payload import payload_of
from lcsviz.views.scripts import join_modules

WEB = Path(__file__).with_name("web")
_EPOCH = (1980, 1, 1, 0, 0, 0)  # so that the same command gives the same bytes

File = tuple[str, str]
"""Its name and its text."""


def write(homework: Homework, listed: ClassList, made: Callable[[], object]) -> bytes:
    """`made` is called after each variant: those of the pool, and one for each student."""
    packed, draws = io.BytesIO(), {}
    with zipfile.ZipFile(packed, "w") as archive:

        def add(name: str, text: str) -> None:
            entry = zipfile.ZipInfo(name, _EPOCH)
            entry.external_attr = 0o100644 << 16  # a plain file that all may read
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)

        for index in range(max(homework.pools)):
            variant = pool_variant(index)
            numbers = (number for number, pool in enumerate(homework.pools) if index < pool)
            add(*_data(variant, ((number, homework.task(number, variant)) for number in numbers)))
            made()
        ids = [student.id for student in listed.students]
        for student, (draw, tasks) in zip(ids, homework.deal(ids), strict=True):
            draws[homework.key(student)] = draw
            add(*_data(homework.variants(student, draw)[0], enumerate(tasks)))
            made()
        for name, text in _page(homework, draws, listed.heading):
            add(name, text)
        files = archive.namelist()
        manifest = _render("imsmanifest.xml", id=_id(homework), name=homework.name, files=files)
        add("imsmanifest.xml", manifest)
    return packed.getvalue()


def _id(homework: Homework) -> str:
    return f"{digest(homework.name, *homework.topics):016x}"


def _data(variant: str, tasks: Iterable[tuple[int, Practice]]) -> File:
    by_number = {
        number: {
            "strings": recording.instance.strings,
            "data": json.loads(payload_of(tell(recording), advice=False, tasks=questions)),
        }
        for number, (recording, questions) in tasks
    }
    return f"data/{variant}.js", f"lcsvizLoaded({dump(variant)},{dump(by_number)});\n"


def _page(homework: Homework, draws: dict[str, int], heading: str) -> Iterator[File]:
    code = {
        "homework.css": style.css_colours(":root") + player.stylesheet() + _source("homework.css"),
        "player.js": player.library(),
        "homework.js": f'(() => {{\n"use strict";\n{join_modules(WEB / "homework.js")}}})();\n',
    }
    described = {
        "format": FORMAT,
        "version": VERSION,
        "id": _id(homework),
        "name": homework.name,
        "topics": homework.topics,
        "titles": [TITLES[topic] for topic in homework.topics],
        "pools": homework.pools,
        "draws": draws,
    }
    addresses = {name: f"{name}?{fingerprint(text)}" for name, text in code.items()}
    values = {"name": homework.name, "heading": heading, "addresses": addresses}
    yield "index.html", _render("index.html", homework=dump(described), **values)
    yield from code.items()
    yield "LICENSES.txt", f"player.js includes vis-network.\n\n{player.vis_notice()}"


def _source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _render(template: str, /, **values: object) -> str:
    pages = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return pages.from_string(_source(template)).render(**values)
