"""The player as a Streamlit component."""

import hashlib
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from lcsviz.ui import session
from lcsviz.ui.export_dialog import export_dialog
from lcsviz.ui.text import plain
from lcsviz.ui.upload import show_doubts
from lcsviz.views.player import assets
from lcsviz.views.session import View, downloads

ROW_HEIGHT = 48
UNDER_TOOLBAR = 126
"""Pixels of the window that the navigation and one row of widgets take."""


@st.cache_resource(show_spinner=False)
def _components() -> tuple[Callable[..., Any], Callable[..., Any]]:
    """The code travels apart from the data, so that the browser's copy serves every run."""
    entry = "export default function loaded() {}"  # Streamlit calls a component's default export
    library = st.components.v2.component("lcsviz_library", js=assets.library() + entry)
    player = st.components.v2.component(
        "lcsviz_player",
        html='<div class="frame"></div>',
        css=assets.stylesheet(),
        js=assets.source("component.js"),
    )
    return library, player


def show_view(view: View, key: str, rows: int = 1) -> None:
    """The player, filling the window under so many rows of widgets; or why there is none.

    The player keeps its place across reruns: the view's step and mode apply when its payload or
    visit is new. One player to a page, which must also call `send_library`.
    """
    with st.empty():  # always there, so that the player keeps its place in the page
        if view.link_error:
            text = f"This link cannot be opened as it is. {plain(view.link_error)}"
            st.error(text, icon=":material/link_off:")
    with st.empty():
        show_doubts(session.state().link.instance)
    if view.payload is None:
        st.error(f"This cannot be stepped. {plain(view.error or '')}", icon=":material/error:")
        st.button("Try again")
        return

    def receive() -> None:
        match st.session_state[key].get("message"):
            case {"type": "export", "step": int(step)} as message:
                st.session_state["export"] = step, bool(message.get("whole"))
            case {"type": "choose" | "undo" | "window" | "seek" | "offer"} as message:
                session.send(message)
                # A new count runs the component again, which ends the player's wait.
                st.session_state["answered"] = st.session_state.get("answered", 0) + 1

    digest = hashlib.blake2b(view.payload.encode(), digest_size=8).hexdigest()
    _, player = _components()
    player(
        key=key,
        on_message_change=receive,
        data={
            "payload": view.payload,
            "id": f"{view.visit}-{digest}",
            "key": key,
            "visit": view.visit,
            "answered": st.session_state.get("answered", 0),
            "start": view.step,
            "predict": view.predict,
            "query": None if view.query is None else urlencode(view.query),
            "above": UNDER_TOOLBAR + ROW_HEIGHT * (rows - 1),
            "exports": bool(downloads(session.state())),
            "lessonUrl": "learn",
            "adjustable": True,
            "alone": True,
        },
    )
    if asked := st.session_state.pop("export", None):
        step, whole = asked
        export_dialog(session.state(), step, whole, view.is_large)


def send_library() -> None:
    """Define `lcsvizPlayer` and `lcsvizPage` in the browser, which then fires "lcsviz-ready"."""
    library, _ = _components()
    with st.container(key="unseen-library"):
        library(key="library")
