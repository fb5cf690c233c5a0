"""The player's downloads. Each file is made only when its button is pressed."""

from functools import partial

import streamlit as st

from lcsviz.ui.downloads import download
from lcsviz.ui.opening import export_file
from lcsviz.views.session import State, downloads, export_order


@st.dialog("Take it away", width="medium")
def export_dialog(state: State, step: int, whole: bool, is_part: bool) -> None:
    order, steps = export_order(state, step, whole)
    link, offered = state.link, downloads(state)
    headings = {
        "step": f"**Step {order.link.step}**, for a slide",
        "run": f"**These {steps:,} steps** of the run" if is_part else "**The whole run**",
        "questions": "**The predictions**, to print",
    }
    for scope, heading in headings.items():
        if exports := [export for export in offered if export.scope == scope]:
            st.markdown(heading)
            with st.container(horizontal=True):
                for export in exports:
                    name = export.file_name(order.link.step, link.seed)
                    make = partial(export_file, order, steps, export.kind)
                    download(export.label, f"export_{export.kind}", name, make, icon=None)
    if link.labels is None and (link.reference is None or link.reference.kind == "example"):
        st.caption("To share this step, copy the browser's address.")
    else:
        st.caption("This run does not fit a link. To share it, send the trace.")
