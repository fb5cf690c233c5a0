"""The download button of every page. Its file is made on a click, and arrives in a busy class."""

import math
import mimetypes
import re
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager

from lcsviz.inputs.tables import to_csv
from lcsviz.model.errors import InputError

GRACE_SECONDS = 20
"""The least time that a browser has to fetch its file, or to click a button since redrawn."""

_TYPES = {
    ".csv": "text/csv",
    ".dot": "text/vnd.graphviz",
    ".graphml": "application/graphml+xml",
    ".tex": "application/x-tex",
}
"""What the system's table lacks or has wrong."""
_HOLDER = "lcsviz.downloads"
_lock = threading.Lock()
_causes: ContextVar[list[str]] = ContextVar("causes")
_handle = DeferredFileHandler.handle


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
    if runtime.exists():
        _mend(runtime.get_instance().media_file_mgr)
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
        _causes.get([]).append(str(error))
        raise


async def _handle_with_cause(*arguments: Any) -> Any:
    """Streamlit's answer to a click, which by itself says only that the download failed."""
    _causes.set(causes := list[str]())  # the thread that makes the file gets a copy of the context
    response = await _handle(*arguments)
    if causes:
        response.error_msg = causes[0]
    return response


class _SlowSweep:
    """Streamlit's sweep for files that no page refers to, held to the clock.

    Streamlit sweeps after every script run of every visitor. It drops a file made on a click at
    the second sweep, and a redrawn button's callable at the first; in a class, both come before
    the browser's request. It has no setting for this, so the manager's own tables are used.
    """

    def __init__(self, manager: MediaFileManager) -> None:
        self._manager, self._sweep = manager, manager.remove_orphaned_files
        self._orphans: set[str] = set()
        self._due = -math.inf

    def __call__(self) -> None:
        manager = self._manager
        with manager._lock:
            if time.monotonic() < self._due:
                return
            self._due = time.monotonic() + GRACE_SECONDS
            sessions = manager._files_by_session_and_coord
            sessions.pop(_HOLDER, None)
            used = {file for files in sessions.values() for file in files.values()}
            orphans = manager._deferred_callables.keys() - used
            sessions[_HOLDER] = {file: file for file in orphans - self._orphans}
            self._orphans = orphans
        self._sweep()


def _mend(manager: MediaFileManager) -> None:
    with _lock:
        if not isinstance(manager.remove_orphaned_files, _SlowSweep):
            setattr(manager, "remove_orphaned_files", _SlowSweep(manager))  # noqa: B010
            setattr(DeferredFileHandler, "handle", _handle_with_cause)  # noqa: B010
