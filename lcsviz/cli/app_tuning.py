"""What keeps one server process quick for a hundred visitors. docs/server.md has the figures."""

import asyncio
import gc
import socket
import sys
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import Any

SWITCH_SECONDS = 0.0005
"""The event loop gives up the interpreter's lock at every message that it sends. At Python's 5 ms,
it then waits that long for each page that is running, some fifty times for one response."""
YOUNG_OBJECTS = 50_000
"""Between two garbage collections. At Python's 700, each response starts dozens."""
DOWNLOAD_THREADS = 128
"""A download holds one while it waits for a worker. Of asyncio's few, slow ones would hold all."""


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(DOWNLOAD_THREADS))
    yield


def tune() -> None:
    from streamlit.web.server.starlette import starlette_server

    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(YOUNG_OBJECTS)
    bind: Any = getattr(starlette_server, "_bind_socket", None)  # a later Streamlit may have none

    def bind_without_delay(*arguments: Any, **options: Any) -> socket.socket:
        # asyncio does this only for sockets that name their protocol, and Streamlit's does not.
        # A small file's body then waits 40 ms for its headers to be acknowledged.
        listener: socket.socket = bind(*arguments, **options)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener

    setattr(starlette_server, "_bind_socket", bind_without_delay)  # noqa: B010
