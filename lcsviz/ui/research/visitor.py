"""Who is asking. A visitor is a browser, known by a random id in a cookie."""

import re
import secrets
from pathlib import Path

import streamlit as st

from lcsviz.server.jobs import Visitor
from lcsviz.server.limits import DAY

COOKIE = "lcsviz_visitor"
MIN_COOKIE_SECONDS = 30 * DAY
"""The servers of one host share the cookie, and others may keep runs for longer than this one."""
SCRIPT = Path(__file__).with_name("visitor.js").read_text(encoding="utf-8")


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        sent = st.context.cookies.get(COOKIE)
        known = sent if isinstance(sent, str) and re.fullmatch("[0-9a-f]{32}", sent) else None
        st.session_state["visitor"] = Visitor(known or secrets.token_hex(16), st.context.ip_address)
    return st.session_state["visitor"]


def remember(seconds: int) -> None:
    """Set the cookie. Streamlit can read cookies, but only a script can write one."""
    call = f'{SCRIPT}("{COOKIE}", "{visitor().id}", {max(seconds, MIN_COOKIE_SECONDS)})'
    st.html(
        f'<span class="lcs-hidden"></span><script>{call}</script>', unsafe_allow_javascript=True
    )
