"""The Step page: one run in the player, or a window on a large one."""

from functools import partial

import streamlit as st

from lcsviz.ui import session
from lcsviz.ui.fragments import fragment
from lcsviz.ui.navigation import page_file
from lcsviz.ui.player import send_library, show_view
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import draw, draw_row


def page() -> None:
    session.enter(paired=False)
    if session.is_quick():
        fragment(partial(_redraw, session.state().inputs))
    else:  # a fragment's widgets could not cut the wait short
        with st.container():  # as a fragment has, so that the widgets keep the focus
            _toolbar_and_player()
    send_library()


def _redraw(inputs: int) -> None:
    """The rest of the page is needed only for a wait, or for a new input's entry in the history."""
    if not session.is_quick() or session.state().inputs != inputs:
        st.rerun()
    _toolbar_and_player()


def _toolbar_and_player() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        input_menu()
        draw_row(session.send().controls, "step")
        view = session.finish()
        if view.is_large and st.button("Open in Compile", key="to_compile"):
            link = session.state().link
            st.session_state["handoff"] = link.instance, link.settings
            st.switch_page(page_file("compile"))
    below = [control for control in view.controls if control.place == "below"]
    with st.empty():  # always there, so that the player keeps its place in the page
        if below:
            with st.container(horizontal=True, vertical_alignment="center"):
                for control in below:
                    st.markdown(control.help, width="content")
                    draw(control, "step")
                st.markdown(view.comparison or "", width="content")
    show_view(view, "step_player", rows=1 + bool(below))
