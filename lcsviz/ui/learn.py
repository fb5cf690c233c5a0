"""The Learn page: a lesson, one part at a time, beside a player at the step that the part is about.

The address holds the lesson and the part, so a reload and the browser's Back button both work.
"""

import re
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.lesson_file import Option, Part
from lcsviz.teaching.lessons import (
    Lesson,
    View,
    folder_fault,
    lesson_files,
    lesson_title,
    load_lesson,
)
from lcsviz.teaching.links import Link, right_query, to_query
from lcsviz.ui.navigation import just_arrived, page_file
from lcsviz.ui.player import duet, show_player, single
from lcsviz.ui.text import plain

STYLE = Path(__file__).with_name("learn.css")
UNDER_NAVIGATION = 72  # pixels; learn.css gives the text the same height as the player
Z_LP = "Zˡᵖ"


class Place(NamedTuple):
    lesson: str
    part: int = 1


def page() -> None:
    st.html(STYLE)
    files = lesson_files()
    if not files:
        st.info("No lesson files were found.", icon=":material/info:")
        return
    with st.container(horizontal=True, key="learn"):
        with st.container(key="lesson", gap="xsmall"):
            view = _lesson_column(files)
        with st.container(key="lesson_player"):
            if view is not None:
                _player(view)


def _go(place: Place) -> None:
    part = {"part": str(place.part)} if place.part > 1 else {}
    st.query_params.from_dict({"lesson": place.lesson, **part})


def _lesson_column(files: dict[str, Path]) -> View | None:
    names = list(files)
    if just_arrived() and "lesson" not in st.query_params and "learn_place" in st.session_state:
        _go(st.session_state["learn_place"])
    wanted = st.query_params.get("lesson", names[0])
    name = wanted if wanted in files else names[0]
    _chooser(files, name)
    with st.container(key="lesson_text"):
        if fault := folder_fault():
            st.warning(plain(fault))
        if wanted != name:
            st.warning(plain(f"There is no lesson named {quote(wanted)}. Here is the first."))
        try:
            lesson = load_lesson(files[name])
        except InputError as error:
            st.error(plain(str(error)), icon=":material/error:")
            return None
        parts = lesson.script.parts
        numbers = {str(number): number for number in range(1, len(parts) + 1)}
        place = Place(name, numbers.get(st.query_params.get("part", ""), 1))
        st.session_state["learn_place"] = place
        view = _part(lesson, parts[place.part - 1], place)
    _turners(place, len(parts), names)
    _tools(view)
    return view


def _chooser(files: dict[str, Path], name: str) -> None:
    names = list(files)
    at = names.index(name)
    titles = {
        each: f"{number}. {lesson_title(path) or f'{path.name} (faulty)'}"
        for number, (each, path) in enumerate(files.items(), 1)
    }

    def neighbour(label: str, icon: str, index: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            key=label.lower().replace(" ", "_"),
            disabled=not 0 <= index < len(names),
            on_click=lambda: _go(Place(names[index])),
        )

    st.session_state["lesson_name"] = name
    with st.container(horizontal=True, wrap=False, gap="xxsmall"):
        neighbour("Previous lesson", "chevron_left", at - 1)
        st.selectbox(
            "Lesson",
            names,
            format_func=titles.__getitem__,
            key="lesson_name",
            label_visibility="collapsed",
            on_change=lambda: _go(Place(st.session_state["lesson_name"])),
        )
        neighbour("Next lesson", "chevron_right", at + 1)


def _markdown(lesson: Lesson, text: str) -> str:
    """Fill in the values as plain text. A* and Z^lp can be written as they are spoken."""

    def prose(piece: str) -> str:
        piece = re.sub(r"(?<![\w*])A\*(?!\*)|(?<=\*\*)A\*(?=C)", r"A\\*", piece)
        piece = lesson.fill(piece.replace("Z^lp", Z_LP), plain)
        return piece.replace(" = ", "\u00a0=\u00a0").replace("–", "\u2060–\u2060")  # no break

    def code(piece: str) -> str:
        return lesson.fill(piece, lambda value: value.replace("`", "ˋ"))

    pieces = re.split(r"(`+[^`]+`+)", text)
    return "".join((code if at % 2 else prose)(piece) for at, piece in enumerate(pieces))


def _part(lesson: Lesson, part: Part, place: Place) -> View:
    st.subheader(_markdown(lesson, part.heading), anchor=False)
    st.markdown(_markdown(lesson, part.text))
    answer = _question(lesson, part, place) if part.options else None
    return lesson.view(part.then if answer and answer.right else part.show)


def _question(lesson: Lesson, part: Part, place: Place) -> Option | None:
    chosen = st.radio(
        "Your answer",
        range(len(part.options)),
        index=None,
        format_func=lambda index: _markdown(lesson, part.options[index].text),
        key=f"answer_{place.lesson}_{place.part}",
        label_visibility="collapsed",
        width="stretch",
        persist_state="session",
    )
    if chosen is None:
        return None
    answer = part.options[chosen]
    with st.container(key="feedback"):
        if answer.right:
            st.success(f"**✓ Right.** {_markdown(lesson, answer.feedback)}")
        else:
            st.error(f"**✗ Not quite.** {_markdown(lesson, answer.feedback)}")
    return answer


def _turners(place: Place, parts: int, names: list[str]) -> None:
    later = names[names.index(place.lesson) + 1 :]
    with st.container(
        horizontal=True,
        wrap=False,
        horizontal_alignment="distribute",
        vertical_alignment="center",
        key="turners",
    ):
        back = place._replace(part=place.part - 1)
        st.button("Back", key="part_back", disabled=place.part == 1, on_click=_go, args=[back])
        st.caption(f"Part {place.part} of {parts}", width="content")
        if place.part < parts or later:
            within = place.part < parts
            onward = place._replace(part=place.part + 1) if within else Place(later[0])
            label = "Continue" if within else "Next lesson"
            st.button(label, key="part_next", type="primary", on_click=_go, args=[onward])
        elif st.button("Try your own", key="try_own", type="primary"):
            st.switch_page(page_file("step"))


def _tools(view: View) -> None:
    with st.container(
        horizontal=True,
        horizontal_alignment="distribute",
        vertical_alignment="center",
        gap="xxsmall",
        key="lesson_tools",
    ):
        if st.button("Show me again", key="show_again", type="tertiary"):
            st.session_state["learn_shown"] = None
        _open_elsewhere(view)
        with st.popover("Glossary", type="tertiary", key="glossary"):
            entries = (f"**{plain(term)}**: {plain(text)}" for term, text in glossary().items())
            with st.container(height=420, width=440, border=False):
                st.markdown("\n\n".join(entries).replace(plain("Z^lp"), Z_LP))


def _open_elsewhere(view: View) -> None:
    first, *others = view.recordings
    query = to_query(Link(first.instance, first.settings, step=view.position))
    if query is None:
        return
    for right in others:
        query |= right_query(right.settings)
    target, label = ("side_by_side", "Open both") if others else ("step", "Open in Step")
    st.page_link(page_file(target), label=label, query_params=query)


def _player(view: View) -> None:
    """A new visit makes the player jump; otherwise it stays where the student has taken it."""
    state = st.session_state
    shown = state["learn_place"], view.position
    if state.get("learn_shown") != shown:
        state.update(learn_shown=shown, learn_visit=state.get("learn_visit", 0) + 1)
    show_player(
        (duet if len(view.recordings) == 2 else single)(*view.recordings, advice=False),
        key="learn_player",
        start=view.position,
        visit=state["learn_visit"],
        above=UNDER_NAVIGATION,
    )
