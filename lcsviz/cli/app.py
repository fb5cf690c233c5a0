"""`lcsviz app`: Streamlit on the app's own files, with no request to the outside."""

import errno
import ipaddress
import os
import re
import socket
import sys
import threading
import time
import webbrowser
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import psutil

from lcsviz.cli import values
from lcsviz.cli.app_tuning import tune, tune_event_loop
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.paths import APP_ROOT
from lcsviz.server.limits import Limits
from lcsviz.server.registry import close_registry
from lcsviz.server.store import NO_STORE, VARIABLE

DEFAULT_PORT = 8501

_EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_START_SECONDS = 60


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="the address to listen on; 0.0.0.0 serves a room (default: this machine only)",
    )
    parser.add_argument("--port", type=values.whole(65_535), metavar="P", help="default: 8501")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--base-path",
        type=_base_path,
        default=os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", ""),
        metavar="PATH",
        help="serve under this path, such as /lcs, behind a proxy",
    )
    parser.add_argument(
        "--no-store", action="store_true", help="keep no results on disk; a restart forgets them"
    )


def _base_path(text: str) -> str:
    """
    >>> _base_path("courses/lcs/"), _base_path("/")
    ('/courses/lcs', '')
    """
    path = f"/{text.strip('/')}".rstrip("/")
    if not re.fullmatch(r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*", path):
        raise ArgumentTypeError(f"must be a path such as /lcs, not {quote(text)}")
    return path


def run(arguments: Namespace) -> int:
    host, port, open_browser = arguments.host, arguments.port, not arguments.no_browser
    port, base_path = port or DEFAULT_PORT, arguments.base_path
    if arguments.no_store:
        os.environ[VARIABLE] = NO_STORE
    Limits.from_environment()  # a bad LCSVIZ_ variable is reported here, not on a visitor's page
    _check_free(host, port)
    threading.Thread(
        target=_announce, args=(host, port, base_path, open_browser), daemon=True
    ).start()

    from starlette.middleware import Middleware
    from streamlit import App, net_util

    from lcsviz.cli.static_cache import StaticCache

    # Streamlit asks a web service for the machine's public address, and routes a socket to a
    # public DNS server for its local one, to print them and to check WebSocket origins.
    setattr(net_util, "get_external_ip", lambda: None)  # noqa: B010
    setattr(net_util, "get_internal_ip", lambda: next(iter(_room_addresses()), None))  # noqa: B010
    options = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": base_path,
        "server.headless": True,
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": False,
        "logger.hideWelcomeMessage": True,
    }
    # Streamlit takes its other options from the .streamlit folder beside sys.argv[0].
    script = APP_ROOT / "app.py"
    sys.argv = [str(script)]
    tune()
    cache = Middleware(StaticCache, base_path=base_path)
    with suppress(KeyboardInterrupt):  # the usual way to stop it
        App(script, lifespan=_lifespan, middleware=[cache]).run(config=options)
    return 0


@asynccontextmanager
async def _lifespan(app: object) -> AsyncIterator[None]:
    tune_event_loop()
    yield
    close_registry()  # after SIGTERM, uvicorn ends the process before `atexit` has its turn


def _check_free(host: str, port: int) -> None:
    if not host.strip():
        raise InputError("--host is empty. Give an address, such as 0.0.0.0 to serve a room.")
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":  # there it would let two servers share a port
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError, ValueError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            other = port + 1 if port < 65_535 else DEFAULT_PORT
            raise InputError(
                f"Port {port} is in use. Stop what is using it, or choose another: --port {other}."
            ) from None
        cause = getattr(error, "strerror", None) or "that is not an address"
        raise InputError(f"Cannot listen on {quote(host)}, port {port}: {cause}.") from None


def _room_addresses() -> list[str]:
    """This machine's IPv4 addresses on its networks, from the system's own list."""
    found = (
        ipaddress.ip_address(entry.address)
        for entries in psutil.net_if_addrs().values()
        for entry in entries
        if entry.family == socket.AF_INET
    )
    return [str(ip) for ip in found if not ip.is_loopback and not ip.is_link_local]


def _url(host: str, port: int, base_path: str) -> str:
    name = f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}{base_path}" + "/" * bool(base_path)


def _announce(host: str, port: int, base_path: str, open_browser: bool) -> None:
    """Print the addresses and open a browser, once the server answers."""
    here = _EVERYWHERE.get(host, host)
    deadline = time.monotonic() + _START_SECONDS
    while time.monotonic() < deadline:
        try:
            socket.create_connection((here, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    else:
        return
    print(f"lcsviz is at {_url(here, port, base_path)} (Ctrl-C stops it)", flush=True)
    for address in _room_addresses() if host in _EVERYWHERE else []:
        print(f"For the room: {_url(address, port, base_path)}", flush=True)
    screen = sys.platform != "linux" or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}
    if open_browser and screen and sys.stdout.isatty():
        webbrowser.open(_url(here, port, base_path))
