"""Where a subsequence lies in its strings, as a Streamlit component."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.server.registry import registry
from lcsviz.ui.research.frame import complain
from lcsviz.views import alignment

IN_PAGE_LETTERS = 100_000
"""Of all the strings. Placing the word in so many takes up to a tenth of a second."""


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "lcsviz_alignment",
        html='<div class="frame"></div>',
        css=alignment.styles(),
        js=alignment.host_script("component.js"),
    )


@st.cache_resource(max_entries=12, ttl=3_600, show_spinner=False)
def _payload(digest: str, ids: tuple[str, ...], word: str, _instance: Instance) -> str:
    work = partial(alignment.payload, _instance, word)
    return work() if sum(_instance.lengths) <= IN_PAGE_LETTERS else registry().prepare(work)


def show(instance: Instance, word: str, key: str) -> None:
    try:
        text = _payload(instance.digest, instance.ids, word, instance)
    except InputError as error:
        complain(error)
    else:
        _component()(key=f"alignment_{key}", data={"text": text})
