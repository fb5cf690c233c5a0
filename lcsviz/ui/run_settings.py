"""The controls of `views.controls` as widgets. They always show the state; an edit is a message."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from lcsviz.ui import session
from lcsviz.ui.text import plain
from lcsviz.views.controls import Control

MOST_PILLS = 12
MENU_PIXELS = 62
CHARACTER_PIXELS = 7
"""A menu is as wide as its longest name, in the theme's type, and its arrow and padding."""


def draw_row(controls: Iterable[Control], key: str) -> None:
    """Into a horizontal container. `key` is "step", "left" or "right"."""
    shown = [control for control in controls if control.place != "below"]
    first_more = next(index for index, control in enumerate(shown) if control.place == "more")
    for control in shown[:first_more]:
        draw(control, key)
    with st.popover("More", key=f"{key}_more"):
        for control in shown:
            if control.place == "more":
                draw(control, key)
    for control in shown[first_more:]:
        if control.place == "row":
            draw(control, key)


def draw(control: Control, key: str) -> None:
    name, names, in_row = f"{key}_{control.name}", dict(control.options), control.place != "more"
    st.session_state[name] = control.value

    def changed() -> None:
        value = st.session_state[name]
        session.send({"type": "set", "name": control.name, "value": value, "side": key})

    bound: dict[str, Any] = {"label": control.label, "key": name, "on_change": changed}
    if not in_row:
        bound["help"] = plain(control.help)
    elif control.kind != "switch":
        bound["label_visibility"] = "collapsed"
    match control.kind:
        case "switch":
            (st.toggle if in_row else st.checkbox)(**bound)
        case "buttons":
            marked = {value: plain(text) for value, text in names.items()}
            st.segmented_control(
                options=names, format_func=marked.__getitem__, required=True, **bound
            )
        case "menu":
            if in_row:
                bound["width"] = MENU_PIXELS + CHARACTER_PIXELS * max(map(len, names.values()))
            st.selectbox(options=list(names), format_func=names.__getitem__, **bound)
        case "several" if len(names) > MOST_PILLS:
            st.multiselect(options=list(names), format_func=names.__getitem__, width=420, **bound)
        case "several":
            st.pills(
                options=list(names), format_func=names.__getitem__, selection_mode="multi", **bound
            )
        case "number":
            bound["min_value"], bound["max_value"] = control.limits
            bound["value"] = "min" if control.value else None  # only None lets the field be empty
            if not in_row:
                st.number_input(**bound)
                return
            with st.container(
                horizontal=True, vertical_alignment="center", width="content", gap="xsmall"
            ):
                st.markdown(f"**{control.label}**", width="content")
                st.number_input(width=125, **bound)
