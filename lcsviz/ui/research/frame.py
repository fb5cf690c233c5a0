"""What the three pages have in common: their frame and their plots."""

import time
from collections.abc import Callable
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.server.registry import registry
from lcsviz.ui.research import stored
from lcsviz.ui.research.visitor import remember
from lcsviz.ui.streamlit_private import Container
from lcsviz.ui.text import plain
from lcsviz.views.figures import tables

STYLE = Path(__file__).with_name("frame.css")
SCROLL = Path(__file__).with_name("scroll.js").read_text(encoding="utf-8")
PLOT_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"format": "svg", "filename": "lcsviz"},
}


def begin() -> tuple[Container, Container]:
    """Start a page; returns its place for controls and its place for results."""
    st.html(STYLE)
    st.html(tables.STYLE)
    try:
        remember(registry().limits.keep_seconds)
    except InputError as error:
        st.error(f"This server is set up wrongly: {plain(str(error))}")
        st.stop()
    side, results = st.columns([27, 73], gap="medium")
    with results.container():
        stored.warnings()
    controls = side.container(key="controls")
    with side.container(gap=None):
        stored.footer()
    return controls, results


def scroll_to(key: str) -> None:
    # The comment differs each time; Streamlit would not run an unchanged script again.
    st.html(
        f'<span class="lcs-hidden"></span><script>{SCROLL}("{key}") // {time.time()}</script>',
        unsafe_allow_javascript=True,
    )


def complain(error: InputError | str) -> None:
    st.error(plain(str(error)), icon=":material/error:")


def kept(key: str, version: object, make: Callable[[], go.Figure]) -> go.Figure:
    """The figure that this tab last made, until `version` changes. Plotly builds them slowly."""
    held = st.session_state.get(f"{key}_figure")
    if held is None or held[0] != version:
        held = st.session_state[f"{key}_figure"] = (version, make())
    return held[1]


def plot(figure: go.Figure, key: str, alt: str) -> None:
    st.plotly_chart(figure, key=key, config=PLOT_CONFIG, alt=alt)


def clickable_plot(figure: go.Figure, key: str, alt: str) -> list[int] | None:
    """The customdata of a point, in the one run after it was clicked."""

    def note_click() -> None:
        points = st.session_state[key]["selection"]["points"]
        st.session_state[f"{key}_click"] = points[0].get("customdata") if points else None

    st.plotly_chart(
        figure, key=key, config=PLOT_CONFIG, alt=alt, on_select=note_click, selection_mode="points"
    )
    data = st.session_state.pop(f"{key}_click", None)
    return list(data.values()) if isinstance(data, dict) else data


def open_in_player(instance: Instance, settings: Settings) -> None:
    from lcsviz.ui import session  # late: it brings in the player

    session.open_moment(instance, settings, 0)
