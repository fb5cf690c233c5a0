"""Every use of Streamlit's private names.

Any release of Streamlit may move one. Each function then writes one line to the log, and leaves
Streamlit's own behaviour in place. Call each once, before the first visitor.
"""

import logging
import math
import pkgutil
import socket
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as Container
else:
    Container = Any

__all__ = [
    "Container",
    "download_errors",
    "keep_download_files",
    "replace_address_lookups",
    "schedule_messages_with",
    "send_without_delay",
    "show_download_errors",
]

download_errors: ContextVar[list[str]] = ContextVar("download_errors")
"""Where the function that makes a download's file notes why it could not."""

_HOLDER = "lcsviz.downloads"
_log = logging.getLogger(__name__)


def _warn(name: str, otherwise: str) -> None:
    _log.warning("This version of Streamlit has no %s, so %s.", name, otherwise)


def _replace(owner: str, name: str, replacement: Callable[..., Any], otherwise: str) -> Any:
    """Put `replacement` in the place of an attribute of a module or class; returns the original."""
    try:
        found = pkgutil.resolve_name(f"streamlit.{owner}")
        original = getattr(found, name)
    except (ImportError, AttributeError):
        _warn(f"{owner}.{name}", otherwise)
        return None
    setattr(found, name, replacement)
    return original


def replace_address_lookups(local_address: Callable[[], str | None]) -> None:
    """To check a WebSocket's origin, Streamlit asks a web service for the machine's public
    address, and routes a socket towards a public DNS server for its local one."""
    otherwise = "it may look up this machine's address outside"
    _replace("net_util", "get_external_ip", lambda: None, otherwise)
    _replace("net_util", "get_internal_ip", local_address, otherwise)


def send_without_delay() -> None:
    """asyncio sets TCP_NODELAY only on sockets that name their protocol, and Streamlit's does not.
    A small file's body then waits 40 ms for its headers to be acknowledged."""

    def bind(*arguments: Any, **options: Any) -> Any:
        listener = original(*arguments, **options)
        if isinstance(listener, socket.socket):
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener

    owner = "web.server.starlette.starlette_server"
    original = _replace(owner, "_bind_socket", bind, "a first visit loads more slowly")


def schedule_messages_with(schedule: Callable[[Callable[[], None]], None]) -> None:
    """`schedule` takes the callbacks that pages hand to the event loop."""
    owner, otherwise = "runtime.app_session.AppSession", "a busy server answers more slowly"
    _replace(owner, "_call_soon_on_event_loop", staticmethod(schedule), otherwise)


def show_download_errors() -> None:
    """By itself, Streamlit's answer to a click says only that the download failed."""
    otherwise = "a download that fails does not say why"

    async def handle(*arguments: Any, **options: Any) -> Any:
        # The thread that makes the file gets a copy of the context.
        download_errors.set(errors := list[str]())
        response = await original(*arguments, **options)
        if errors and hasattr(response, "error_msg"):
            response.error_msg = errors[0]
        elif errors:
            _warn("error_msg in a download's response", otherwise)
        return response

    owner = "runtime.backend_operation_handler.DeferredFileHandler"
    original = _replace(owner, "handle", handle, otherwise)


def keep_download_files(seconds: float) -> None:
    """Let Streamlit remove the files that no page refers to only once in `seconds`.

    It does so after every script run of every visitor. A file made on a click goes at the second
    pass, and a redrawn button's callable at the first; in a class, both come before the browser's
    request. So callables are also held for one pass, under a session of our own.
    """
    owner = "runtime.media_file_manager.MediaFileManager"
    otherwise = "downloads may be lost while many visitors are at work"
    due, orphans, has_tables = -math.inf, set[str](), True

    def start_pass(manager: Any) -> bool:
        nonlocal due, orphans
        with manager._lock:
            sessions, callables = manager._files_by_session_and_coord, manager._deferred_callables
            if time.monotonic() < due:
                return False
            due = time.monotonic() + seconds
            sessions.pop(_HOLDER, None)
            used = {file for files in sessions.values() for file in files.values()}
            held, orphans = orphans, callables.keys() - used
            sessions[_HOLDER] = {file: file for file in orphans - held}
            return True

    def remove_when_due(manager: Any, *arguments: Any, **options: Any) -> None:
        nonlocal has_tables
        try:
            if has_tables and not start_pass(manager):
                return
        except (AttributeError, TypeError) as error:
            has_tables = False
            _warn(f"{owner}.{getattr(error, 'name', 'tables')}", otherwise)
        original(manager, *arguments, **options)

    original = _replace(owner, "remove_orphaned_files", remove_when_due, otherwise)
