"""Streamlit's own scripts and styles, served from memory after their first request.

A first visit asks for some sixty files. From disk, each takes several turns in a thread, and each
turn waits for the pages that are running; a class that arrives together then waits for seconds.
"""

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BYTES = 64 * 2**20
CONDITIONS = ("range", "if-none-match", "if-modified-since")


class StaticCache:
    """ASGI middleware. It keeps only whole answers that are marked public and immutable."""

    def __init__(self, app: ASGIApp, room: int = MAX_BYTES, base_path: str = "") -> None:
        self._app, self._room, self._folder = app, room, f"{base_path}/static/"
        self._kept: dict[str, list[Message]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _asks_for_a_whole_file(scope, self._folder):
            return await self._app(scope, receive, send)
        path: str = scope["path"]
        if path in self._kept:
            for message in self._kept[path]:
                await send(message)
            return
        messages: list[Message] = []

        async def record(message: Message) -> None:
            messages.append(message)
            await send(message)

        await self._app(scope, receive, record)
        size = len(path) + sum(len(message.get("body", b"")) for message in messages)
        if path not in self._kept and size <= self._room and _lasts(messages):
            self._kept[path] = messages
            self._room -= size


def _asks_for_a_whole_file(scope: Scope, folder: str) -> bool:
    return (
        scope.get("method") == "GET"
        and scope["path"].startswith(folder)
        and not any(name in Headers(scope=scope) for name in CONDITIONS)
    )


def _lasts(messages: list[Message]) -> bool:
    if len(messages) < 2 or messages[0]["status"] != 200 or messages[-1].get("more_body"):
        return False
    headers = Headers(raw=messages[0]["headers"])
    is_personal = "set-cookie" in headers or "content-encoding" in headers
    return "public, immutable" in headers.get("cache-control", "") and not is_personal
