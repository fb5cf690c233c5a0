"""The app's pages, and the way into them."""

from pathlib import Path

import streamlit as st

from lcsviz.model.paths import APP_ROOT
from lcsviz.runs import warmup
from lcsviz.server.turns import pages

OTHER_PAGES = {
    "learn": "Learn",
    "side_by_side": "Side by side",
    "compare": "Compare",
    "compile": "Compile",
    "batch": "Batch",
}
NAME = "lcsviz"
STYLE = Path(__file__).with_name("app.css")


def page_file(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"


@pages.turn()
def run() -> None:
    """Draw the navigation and the page that the URL names."""
    st.set_page_config(layout="wide", page_icon=Path(__file__).with_name("icon.svg"))
    warmup.start()
    # Streamlit serves its default page at / alone, so /step is a page that forwards there.
    home = st.Page(page_file("step"), title="Step", url_path="home", default=True)
    alias = st.Page(_forward, title="Step", url_path="step", visibility="hidden")
    others = [st.Page(page_file(name), title=title) for name, title in OTHER_PAGES.items()]
    page = st.navigation([home, *others, alias], position="top")
    st.set_page_config(page_title=f"{page.title} · {NAME}")
    st.html(STYLE)
    st.html(f'<span class="app-name" data-testid="app-name">{NAME}</span>')
    st.session_state["arrived"] = st.session_state.get("page") != page.url_path
    st.session_state["page"] = page.url_path
    page.run()


def _forward() -> None:
    st.switch_page(page_file("step"), query_params=st.query_params.to_dict())


def enter() -> None:
    """Every page file calls this first: after a cold start, a deep link skips app.py."""
    if "page" not in st.session_state:
        run()
        st.stop()


def just_arrived() -> bool:
    """Whether this is the page's first run since the visitor came to it."""
    return bool(st.session_state.get("arrived"))
