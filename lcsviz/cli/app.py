"""`lcsviz app`: Streamlit on the app's own files, with no request to the outside."""

import errno
import os
import re
import socket
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress

from lcsviz.cli import values
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.paths import APP_ROOT
from lcsviz.server.limits import Limits
from lcsviz.server.store import NO_STORE, VARIABLE

DEFAULT_PORT = 8501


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
    host, port = arguments.host, arguments.port or DEFAULT_PORT
    if arguments.no_store:
        os.environ[VARIABLE] = NO_STORE
    Limits.from_environment()  # a bad LCSVIZ_ variable is reported here, not on a visitor's page
    _check_free(host, port)

    import streamlit as st  # late, so that --help and a bad flag are answered at once

    from lcsviz.ui import serving

    options = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": arguments.base_path,
        "server.headless": True,
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": False,
        "logger.hideWelcomeMessage": True,
    }
    # Streamlit takes its other options from the .streamlit folder beside sys.argv[0].
    script = APP_ROOT / "app.py"
    sys.argv = [str(script)]
    with suppress(KeyboardInterrupt):  # the usual way to stop it
        st.App(script, **serving.prepare(open_browser=not arguments.no_browser)).run(config=options)
    return 0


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
