"""The Side by side page: two runs on one input, stepped together."""

import streamlit as st

from lcsviz.formats.links import ShareLink, right_query, right_settings, to_query
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.recording import too_large
from lcsviz.ui import session
from lcsviz.ui.navigation import page_file
from lcsviz.ui.opening import open_pair
from lcsviz.ui.player import Message, send_library, show_player
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import SettingsRow
from lcsviz.ui.text import plain


def _right() -> Settings:
    right: Settings = st.session_state.get("right") or right_settings({})
    return right


def _set_right(settings: Settings) -> None:
    st.session_state["right"] = settings
    session.change()


def page() -> None:
    query = session.incoming_query()
    error = session.open_query(query)
    if query and not error:
        try:
            st.session_state["right"] = right_settings(query)
        except InputError as fault:
            error = str(fault)
    session.keep_history()
    left, right = st.columns(2)
    with left.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        input_menu(("Example", "Type", "Upload", "Generate"))
        settings = session.current().settings
        SettingsRow("left", settings, lambda new: session.change(settings=new)).draw(paired=True)
    with right.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        SettingsRow("right", _right(), _set_right).draw(paired=True)
    session.show_link_error(error)
    _players(keep_address=error is not None)
    send_library()


def _players(keep_address: bool) -> None:
    link, right = session.current(), _right()
    if reason := too_large(link.instance):
        st.info(
            f"{plain(reason)} The Step page takes A\\*C and TDC at any size.",
            icon=":material/info:",
        )
        st.page_link(page_file("step"), label="Step through one run")
        return
    try:
        payload = open_pair(link.instance, link.settings, right)
    except InputError as error:
        st.error(f"These runs cannot be stepped. {plain(str(error))}", icon=":material/error:")
        st.button("Try again")
        return
    query = to_query(ShareLink(link.instance, link.settings, reference=link.reference)) or {}
    show_player(
        payload,
        key="duet_player",
        start=0 if any(link.start) else link.step,
        visit=session.visit(),
        answered=st.session_state.get("answered", 0),
        query=None if keep_address else query | right_query(right),
        on_message=_decline,
    )


def _decline(_: Message) -> None:
    """The player asks only for steps beyond its own, and two large runs have no common windows."""
    st.session_state["answered"] = st.session_state.get("answered", 0) + 1
    st.toast("Side by side shows how large runs start. The Step page follows one to its end.")
