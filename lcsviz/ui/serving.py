"""The server's start and stop, the same under `lcsviz app` and `streamlit run app.py`."""

import ipaddress
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import psutil
import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp

from lcsviz.server.registry import close_registry
from lcsviz.ui import streamlit_private
from lcsviz.ui.static_cache import StaticCache
from lcsviz.ui.tuning import tune_event_loop, tune_interpreter

DOWNLOAD_SECONDS = 20
"""The least time that a browser has to fetch its file, or to click a button since redrawn."""

_LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def prepare(*, open_browser: bool) -> dict[str, Any]:
    """Set this process up as the server, and return the keyword arguments of its `st.App`."""
    tune_interpreter()
    streamlit_private.replace_address_lookups(lambda: next(iter(_room_addresses()), None))
    streamlit_private.send_without_delay()
    streamlit_private.keep_download_files(DOWNLOAD_SECONDS)
    streamlit_private.show_download_errors()

    @asynccontextmanager
    async def lifespan(app: object) -> AsyncIterator[None]:
        tune_event_loop()
        _announce(open_browser)
        yield
        close_registry()  # after SIGTERM, uvicorn ends the process before `atexit` has its turn

    return {"lifespan": lifespan, "middleware": [Middleware(_static_cache)]}


def _static_cache(app: ASGIApp) -> ASGIApp:
    return StaticCache(app, base_path=_base_path())


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _room_addresses() -> list[str]:
    """This machine's IPv4 addresses on its networks, from the system's own list."""
    found = (
        ipaddress.ip_address(entry.address)
        for entries in psutil.net_if_addrs().values()
        for entry in entries
        if entry.family == socket.AF_INET
    )
    return [str(ip) for ip in found if not ip.is_loopback and not ip.is_link_local]


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name, path = f"[{host}]" if ":" in host else host, _base_path()
    return f"{scheme}://{name}:{st.get_option('server.port')}{path}" + "/" * bool(path)


def _announce(open_browser: bool) -> None:
    """Print the addresses and open a browser. The port is already listening."""
    host = st.get_option("server.address") or "0.0.0.0"
    here = _url(_LOOPBACK_OF.get(host, host))
    print(f"lcsviz is at {here} (Ctrl-C stops it)", flush=True)
    for address in _room_addresses() if host in _LOOPBACK_OF else []:
        print(f"For the room: {_url(address)}", flush=True)
    screen = sys.platform != "linux" or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}
    if open_browser and screen and sys.stdout.isatty():
        threading.Thread(target=webbrowser.open, args=[here], daemon=True).start()
