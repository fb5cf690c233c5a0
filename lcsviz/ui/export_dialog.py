"""The Step page's downloads. Each file is made only when its button is pressed."""

from collections.abc import Callable

import streamlit as st

from lcsviz.teaching.questions import ask
from lcsviz.teaching.recording import Recording
from lcsviz.teaching.story import tell
from lcsviz.teaching.trace_file import to_json
from lcsviz.views import export
from lcsviz.views.player.page import standalone_html


def _offer(label: str, file_name: str, mime: str, make: Callable[[], str | bytes]) -> None:
    st.download_button(label, make, file_name, mime, on_click="ignore")


@st.dialog("Take it away", width="medium")
def export_dialog(recording: Recording, step: int, seed: int) -> None:
    story, stem = tell(recording), f"lcsviz-step-{step}"
    st.markdown(f"**Step {step}**, for a slide")
    with st.container(horizontal=True):
        _offer("SVG", f"{stem}.svg", "image/svg+xml", lambda: export.step_svg(story, step))
        _offer("PNG", f"{stem}.png", "image/png", lambda: export.step_png(story, step))
        _offer("DOT", f"{stem}.dot", "text/vnd.graphviz", lambda: export.step_dot(story, step))
        _offer("TikZ", f"{stem}.tex", "application/x-tex", lambda: export.step_tikz(story, step))
    st.markdown("**The whole run**")
    with st.container(horizontal=True):
        _offer(
            "Offline player (HTML)",
            "lcsviz.html",
            "text/html",
            lambda: standalone_html(recording, seed),
        )
        _offer("Animation (GIF)", "lcsviz.gif", "image/gif", lambda: export.run_gif(story))
        _offer("Slides (PDF)", "lcsviz.pdf", "application/pdf", lambda: export.run_pdf(story))
        _offer("Trace (JSON)", "lcsviz-trace.json", "application/json", lambda: to_json(recording))
    if recording.choices is None and ask(recording, seed):
        st.markdown("**The predictions**, to print")
        _offer(
            "Worksheet with key (PDF)",
            f"lcsviz-worksheet-{seed}.pdf",
            "application/pdf",
            lambda: export.worksheet_pdf(recording, seed),
        )
    st.caption("To share this step, copy the browser's address.")
