"""The Step page's downloads. Each file is made only when its button is pressed."""

from functools import partial

import streamlit as st

from lcsviz.formats.links import ShareLink
from lcsviz.ui.downloads import download
from lcsviz.ui.opening import export_file
from lcsviz.views.prepared import Opened


@st.dialog("Take it away", width="medium")
def export_dialog(link: ShareLink, opened: Opened) -> None:
    def offer(label: str, kind: str, name: str) -> None:
        make = partial(export_file, link, opened.steps, kind)
        download(label, f"export_{kind}", name, make, icon=None)

    stem = f"lcsviz-step-{link.step}"
    st.markdown(f"**Step {link.step}**, for a slide")
    with st.container(horizontal=True):
        offer("SVG", "svg", f"{stem}.svg")
        offer("PNG", "png", f"{stem}.png")
        offer("DOT", "dot", f"{stem}.dot")
        offer("TikZ", "tikz", f"{stem}.tex")
    is_part = any(opened.start) or opened.following
    st.markdown(f"**These {opened.steps:,} steps** of the run" if is_part else "**The whole run**")
    with st.container(horizontal=True):
        offer("Offline player (HTML)", "html", "lcsviz.html")
        offer("Animation (GIF)", "gif", "lcsviz.gif")
        offer("Slides (PDF)", "pdf", "lcsviz.pdf")
        offer("Trace (JSON)", "json", "lcsviz-trace.json")
    if opened.has_questions:
        st.markdown("**The predictions**, to print")
        offer("Worksheet with key (PDF)", "worksheet", f"lcsviz-worksheet-{link.seed}.pdf")
    if link.labels is None and (link.reference is None or link.reference.kind == "example"):
        st.caption("To share this step, copy the browser's address.")
    else:
        st.caption("This run does not fit a link. To share it, send the trace.")
