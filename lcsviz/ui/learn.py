"""The Learn page: the lesson view as a component, and one lesson at a time for it.

The browser turns the parts, keeps the answers and writes the address. It asks for another lesson
by its name.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.server.registry import registry
from lcsviz.teaching.lessons.lesson_file import Run
from lcsviz.teaching.lessons.library import folder_fault, lesson_files, load_lesson
from lcsviz.ui.navigation import just_arrived, page_file
from lcsviz.ui.player import send_library
from lcsviz.views.course import assets, content, maps

UNDER_NAVIGATION = 72  # pixels
KEY = "learn"
LESSONS_WITH_MAPS = 8  # kept at once

_lock = threading.Lock()
_maps: dict[tuple[Run, ...], Future[tuple[maps.CompiledMap, ...]]] = {}


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "lcsviz_lesson", html=assets.markup(), css=assets.stylesheet(), js=assets.script("learn.js")
    )


def _compile(runs: tuple[Run, ...], outcome: Future[tuple[maps.CompiledMap, ...]]) -> None:
    try:
        outcome.set_result(registry().prepare(partial(maps.compile_maps, runs), "lcsviz.engine"))
    except Exception as error:  # raised again by the page that reads it
        outcome.set_exception(error)


def _compiling(runs: tuple[Run, ...]) -> Future[tuple[maps.CompiledMap, ...]]:
    """A worker compiles them, once for all visitors; the thread only waits for it."""
    with _lock:
        if runs not in _maps:
            _maps[runs] = Future()
            threading.Thread(target=_compile, args=(runs, _maps[runs]), daemon=True).start()
            if len(_maps) > LESSONS_WITH_MAPS:
                del _maps[next(iter(_maps))]
        return _maps[runs]


def _lesson(path: Path) -> str:
    runs = tuple(load_lesson(path).script.maps.values())
    if not runs or not (compiling := _compiling(runs)).done():
        return content.lesson_json(path)
    try:
        compiled = compiling.result()
    except InputError as error:
        with _lock:
            _maps.pop(runs, None)  # so that a reload tries again
        return content.lesson_json(path, fault=f"The map cannot be shown. {error}")
    return content.lesson_json(path, compiled)


def page() -> None:
    files, state = lesson_files(), st.session_state
    if not files:
        st.info("No lesson files were found.", icon=":material/info:")
        return
    if just_arrived() and "lesson" in st.query_params:
        state["learn_lesson"] = st.query_params["lesson"]
    name = state.get("learn_lesson", "")
    if name not in files:
        name = next(iter(files))
    try:
        lesson = _lesson(files[name])
    except InputError as error:
        lesson = content.faulty(error)
    sent = _component()(
        key=KEY,
        on_wanted_change=lambda: state.update(learn_lesson=str(state[KEY].get("wanted"))),
        on_opened_change=lambda: None,
        data={
            "outline": content.outline(files) | {"notice": folder_fault()},
            "name": name,
            "lesson": lesson,
            "above": UNDER_NAVIGATION,
        },
    )
    send_library()
    # Switching keeps the visitor's session, which following the link would not.
    target, _, query = str(sent.get("opened")).partition("?")
    if target in ("step", "side_by_side"):
        st.switch_page(page_file(target), query_params=dict(parse_qsl(query)))
