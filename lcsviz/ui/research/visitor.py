"""Who is asking. A visitor is a browser, known by a random id in a cookie."""

import re
import secrets
from pathlib import Path

import streamlit as st

from lcsviz.server.jobs import Visitor

COOKIE = "lcsviz_visitor"
SCRIPT = Path(__file__).with_name("visitor.js").read_text(encoding="utf-8")


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        sent = st.context.cookies.get(COOKIE)
        known = sent if isinstance(sent, str) and re.fullmatch("[0-9a-f]{32}", sent) else None
        st.session_state["visitor"] = Visitor(known or secrets.token_hex(16), st.context.ip_address)
    return st.session_state["visitor"]


def remember() -> None:
    """Set the cookie. Streamlit can read cookies, but only a script can write one."""
    st.html(
        f'<span class="lcs-hidden"></span><script>{SCRIPT}("{COOKIE}", "{visitor().id}")</script>',
        unsafe_allow_javascript=True,
    )
