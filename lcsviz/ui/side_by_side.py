"""The Side by side page: two runs on one input, stepped together."""

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings
from lcsviz.teaching.links import Link, right_query, right_settings, to_query
from lcsviz.teaching.recording import too_large
from lcsviz.ui import session
from lcsviz.ui.player import duet, recorded, show_player
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import settings_row


def _right() -> Settings:
    right: Settings = st.session_state.get("right") or right_settings({})
    return right


def _set_right(settings: Settings) -> None:
    st.session_state["right"] = settings
    session.change()


def toolbar() -> None:
    query = session.incoming_query()
    error = session.open_query(query)
    if query and not error:
        try:
            st.session_state["right"] = right_settings(query)
        except InputError as fault:
            error = str(fault)
    st.session_state["link_error"] = error
    left, right = st.columns(2)
    with left.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        input_menu(("Example", "Type", "Upload", "Generate"))
        settings = session.current().settings
        settings_row("left", settings, lambda new: session.change(settings=new), compact=True)
    with right.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        settings_row("right", _right(), _set_right, compact=True)


def players() -> None:
    link, right, error = session.current(), _right(), st.session_state["link_error"]
    session.show_link_error(error)
    if reason := too_large(link.instance):
        session.show_too_large(link.instance, reason)
        return
    query = to_query(Link(link.instance, link.settings)) or {}
    if query:
        query |= right_query(right)
    show_player(
        duet(recorded(link.instance, link.settings, None), recorded(link.instance, right, None)),
        key="duet_player",
        start=link.step,
        visit=session.visit(),
        query=None if error else query,
    )
