"""The Learn page: the lesson view as a component, and one lesson at a time for it.

The browser turns the parts, keeps the answers and writes the address. It asks for another lesson
by its name.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.teaching.lessons import folder_fault, lesson_files, load_lesson
from lcsviz.ui.navigation import just_arrived
from lcsviz.ui.player import send_library
from lcsviz.views.course import assets, content

UNDER_NAVIGATION = 72  # pixels
KEY = "learn"


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "lcsviz_lesson", html=assets.markup(), css=assets.stylesheet(), js=assets.script("learn.js")
    )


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
        lesson = content.lesson_json(load_lesson(files[name]))
    except InputError as error:
        lesson = content.faulty(error)
    _component()(
        key=KEY,
        on_wanted_change=lambda: state.update(learn_lesson=str(state[KEY].get("wanted"))),
        data={
            "outline": content.outline(files) | {"notice": folder_fault()},
            "name": name,
            "lesson": lesson,
            "above": UNDER_NAVIGATION,
        },
    )
    send_library()
