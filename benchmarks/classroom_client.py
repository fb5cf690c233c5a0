"""A stand-in for a browser tab, which speaks Streamlit's websocket protocol and draws nothing."""

import asyncio
import re
from contextlib import closing
from http.client import HTTPConnection

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

LOOPBACK = "127.0.0.1"
ANSWER_SECONDS = 60
CONNECTIONS = 6
"""As many as a browser opens to one host."""


class PageError(Exception):
    """The page showed an exception or an error, or lacked what was expected."""


def _fetch(port: int, paths: list[str]) -> list[bytes]:
    bodies = []
    with closing(HTTPConnection(LOOPBACK, port, timeout=ANSWER_SECONDS)) as connection:
        for path in paths:
            connection.request("GET", path)
            response = connection.getresponse()
            if response.status != 200:
                raise PageError(f"{path} answered {response.status}")
            bodies.append(response.read())
    return bodies


async def fetch_page(port: int) -> None:
    """Get the page and the scripts and styles that it names, as a first visit does."""
    (page,) = await asyncio.to_thread(_fetch, port, ["/"])
    paths = re.findall(r'"\.(/static/[^"]+)"', page.decode())
    shares = (paths[number::CONNECTIONS] for number in range(CONNECTIONS))
    await asyncio.gather(*(asyncio.to_thread(_fetch, port, share) for share in shares))


class Tab:
    def __init__(self, socket: ClientConnection, page: str) -> None:
        self._socket = socket
        self._page = page
        self._cached: dict[str, ForwardMsg] = {}
        self._fragment = ""
        self.widgets: dict[str, str] = {}
        """The ids, by key, of the widgets that the last run drew."""
        self.progress = ""
        """The words on the last run's progress bar."""

    @classmethod
    async def open(cls, port: int, page: str) -> "Tab":
        socket = await connect(
            f"ws://{LOOPBACK}:{port}/_stcore/stream",
            proxy=None,
            max_size=None,
            open_timeout=ANSWER_SECONDS,
        )
        tab = cls(socket, page)
        await tab.rerun()
        return tab

    async def close(self) -> None:
        await self._socket.close()

    async def set(self, key: str, value: int | str | list[str] | None) -> None:
        """Change a widget, and wait for the page. None clicks a button."""
        if key not in self.widgets:
            raise PageError(f"the page has no widget {key}")
        state = WidgetState(id=self.widgets[key])
        if value is None:
            state.trigger_value = True
        elif isinstance(value, list):
            state.string_array_value.data.extend(value)
        elif isinstance(value, str):
            state.string_value = value
        else:
            state.double_value = value
        await self.rerun(state)

    async def poll(self) -> None:
        """Rerun the part of the page that asked for a timer."""
        await self.rerun(fragment=self._fragment)

    async def rerun(self, change: WidgetState | None = None, fragment: str = "") -> None:
        message = BackMsg()
        request = message.rerun_script
        request.page_name, request.fragment_id = self._page, fragment
        request.is_auto_rerun = bool(fragment)
        request.cached_message_hashes.extend(self._cached)
        request.widget_states.widgets.extend([change] if change else [])
        async with asyncio.timeout(ANSWER_SECONDS):
            await self._socket.send(message.SerializeToString())
            while not self._take(await self._socket.recv(decode=False)):
                pass

    def _take(self, data: bytes) -> bool:
        """Note one message; True when it ends the run."""
        message = ForwardMsg.FromString(data)
        if message.metadata.cacheable:
            self._cached[message.hash] = message
        message = self._cached.get(message.ref_hash, message)
        match message.WhichOneof("type"):
            case "new_session":
                self.widgets, self.progress = {}, ""
            case "auto_rerun":
                self._fragment = message.auto_rerun.fragment_id
            case "delta" if message.delta.HasField("new_element"):
                self._note(message.delta.new_element)
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _note(self, element: Element) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            raise PageError(element.exception.message)
        if kind == "alert" and element.alert.format == Alert.ERROR:
            raise PageError(element.alert.body)
        if kind == "progress":
            self.progress = element.progress.text
        if kind and (widget_id := getattr(getattr(element, kind), "id", "")):
            self.widgets[widget_id.split("-", 2)[-1]] = widget_id
