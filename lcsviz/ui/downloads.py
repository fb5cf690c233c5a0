"""The download button of every page. Its file is made on a click, and arrives in a busy class."""

import mimetypes
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import PurePath

import streamlit as st

from lcsviz.inputs.tables import to_csv
from lcsviz.model.errors import InputError
from lcsviz.ui.streamlit_private import download_errors

_TYPES = {
    ".csv": "text/csv",
    ".dot": "text/vnd.graphviz",
    ".graphml": "application/graphml+xml",
    ".tex": "application/x-tex",
}
"""What the system's table lacks or has wrong."""


def download(
    label: str,
    key: str,
    name: str,
    make: Callable[[], str | bytes],
    *,
    icon: str | None = ":material/download:",
    disabled: bool = False,
    help: str | None = None,
) -> None:
    """A button for the file `name`. `make` runs on a click, in a thread that has no session.

    If it raises an InputError, the button shows the message.
    """
    mime = _TYPES.get(PurePath(name).suffix) or mimetypes.guess_type(name)[0]
    st.download_button(
        label,
        partial(_noting_cause, make),
        file_name=name,
        mime=mime or "application/octet-stream",
        key=key,
        on_click="ignore",
        icon=icon,
        disabled=disabled,
        help=help,
    )


def download_csv(
    label: str, key: str, name: str, rows: Callable[[], Sequence[Mapping[str, object]]]
) -> None:
    # Without a byte order mark, spreadsheets read UTF-8 as a legacy code page.
    download(label, key, name, lambda: "\ufeff" + to_csv(rows()))


def file_name(name: str, suffix: str) -> str:
    """A name that is safe on any system, made from one that a user gave.

    >>> file_name("<b>=my file.fa", ".json"), file_name("", ".dot")
    ('b_my_file.fa.json', 'lcsviz.dot')
    """
    return (re.sub(r"[^\w.-]+", "_", name).strip("_.-")[:60] or "lcsviz") + suffix


def _noting_cause(make: Callable[[], str | bytes]) -> str | bytes:
    try:
        return make()
    except InputError as error:
        download_errors.get([]).append(str(error))
        raise
