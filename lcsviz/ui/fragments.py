"""Parts of a page that are redrawn without the rest."""

from collections.abc import Callable

import streamlit as st

from lcsviz.server.turns import pages


def fragment(draw: Callable[[], None], *, every: float | None = None) -> None:
    """Draw now, and again when one of its widgets changes, or every so many seconds."""
    st.fragment(pages.turn()(draw), run_every=every)()
