"""The player as a Streamlit component."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from lcsviz.views.player import assets

Message = dict[str, Any]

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


def show_player(
    data: str,
    *,
    key: str,
    start: int = 0,
    predict: bool = False,
    visit: int = 0,
    answered: int = 0,
    query: Mapping[str, str] | None = None,
    above: int = UNDER_TOOLBAR,
    exports: bool = False,
    lesson_url: str | None = "learn",
    on_message: Callable[[Message], None] | None = None,
) -> None:
    """Show a payload from `views.player.payload`, filling the window but for `above` pixels.

    The player keeps its place across reruns. `start` and `predict` apply when the payload or
    `visit` is new. It writes `query`, with its step, into the address. One player to a page,
    which must also call `send_library`.
    A change of `answered` tells it that its request for other steps has been dealt with.
    """
    _, player = _components()

    def receive() -> None:
        message = st.session_state[key].get("message")
        if on_message is not None and isinstance(message, dict):
            on_message(message)

    player(
        key=key,
        on_message_change=receive,
        data={
            "payload": data,
            "id": f"{visit}-{hashlib.blake2b(data.encode(), digest_size=8).hexdigest()}",
            "key": key,
            "visit": visit,
            "answered": answered,
            "start": start,
            "predict": predict,
            "query": None if query is None else urlencode(query),
            "above": above,
            "exports": exports,
            "lessonUrl": lesson_url,
            "adjustable": True,
            "alone": True,
        },
    )


def send_library() -> None:
    """Define `lcsvizPlayer` and `lcsvizPage` in the browser, which then fires "lcsviz-ready"."""
    library, _ = _components()
    with st.container(key="unseen-library"):
        library(key="library")
