"""The Side by side page: two runs on one input, stepped together."""

import streamlit as st

from lcsviz.ui import session
from lcsviz.ui.navigation import page_file
from lcsviz.ui.player import send_library, show_view
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import draw_row


def page() -> None:
    session.enter(paired=True)
    left, right = st.columns(2)
    with left.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        input_menu(("Example", "Type", "Upload", "Generate"))
        view = session.send()
        draw_row(view.controls, "left")
    with right.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        draw_row(view.right_controls, "right")
        view = session.finish()
    show_view(view, "side_by_side_player")
    if view.error:
        st.page_link(page_file("step"), label="Step through one run")
    send_library()
