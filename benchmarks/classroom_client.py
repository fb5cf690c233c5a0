"""A stand-in for a browser tab, which speaks Streamlit's websocket protocol and draws nothing."""

import asyncio
import json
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
ROUND_TRIP_SECONDS = 0.05
"""Of a lecture hall's network. It is added to downloads, where other visitors' runs get between."""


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
    def __init__(self, socket: ClientConnection, port: int, page: str) -> None:
        self._socket, self._port = socket, port
        self._page, _, self._query = page.partition("?")
        self._session = self._page_hash = ""
        self._open_menus: list[WidgetState] = []
        self._files: dict[str, str] = {}
        self._cached: dict[str, ForwardMsg] = {}
        self._fragment = ""
        self._fragments: dict[str, str] = {}
        """By a widget's key, the fragment that its change reruns; "" is the whole page."""
        self.widgets: dict[str, str] = {}
        """The ids, by key, of the widgets that the last run drew."""
        self.progress = ""
        """The words on the last run's progress bar."""

    @classmethod
    async def open(cls, port: int, page: str, visitor: str = "") -> "Tab":
        """`page` may have a query. `visitor` is the id in the app's cookie."""
        socket = await connect(
            f"ws://{LOOPBACK}:{port}/_stcore/stream",
            proxy=None,
            additional_headers={"Cookie": f"lcsviz_visitor={visitor}"} if visitor else None,
            max_size=None,
            open_timeout=ANSWER_SECONDS,
        )
        tab = cls(socket, port, page)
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
        elif isinstance(value, bool):
            state.bool_value = value
        elif isinstance(value, list):
            state.string_array_value.data.extend(value)
        elif isinstance(value, str):
            state.string_value = value
        else:
            state.double_value = value
        await self.rerun(state, fragment=self._fragments[key])

    async def tell(self, key: str, message: dict[str, object]) -> None:
        """Send what a component's script would, and wait for the page."""
        events = json.dumps([{"event": "message", "value": message}])
        trigger = f"$$STREAMLIT_INTERNAL_KEY_{self.widgets[key]}__events"
        state = WidgetState(id=self.widgets[key], json_value="{}")
        event = WidgetState(id=trigger, json_trigger_value=events)
        await self.rerun(state, event, fragment=self._fragments[key])

    async def click_download(self, label: str) -> str:
        """The path of the file that the button makes."""
        if label not in self._files:
            raise PageError(f"the page has no download {label}")
        message = BackMsg()
        request = message.backend_operation_request
        request.request_id, request.session_id = label, self._session
        request.deferred_file.file_id = self._files[label]
        async with asyncio.timeout(ANSWER_SECONDS):
            await self._socket.send(message.SerializeToString())
            answer = ForwardMsg()
            while not answer.HasField("backend_operation_response"):
                answer = ForwardMsg.FromString(await self._socket.recv(decode=False))
        if error := answer.backend_operation_response.error_msg:
            raise PageError(error)
        return answer.backend_operation_response.deferred_file.url

    async def fetch(self, path: str) -> bytes:
        await asyncio.sleep(ROUND_TRIP_SECONDS)
        return (await asyncio.to_thread(_fetch, self._port, [path]))[0]

    async def poll(self) -> None:
        """Rerun the part of the page that asked for a timer."""
        await self.rerun(fragment=self._fragment)

    async def rerun(self, *changes: WidgetState, fragment: str = "") -> None:
        message = BackMsg()
        request = message.rerun_script
        request.page_name, request.fragment_id = self._page, fragment
        request.query_string, request.page_script_hash = self._query, self._page_hash
        request.is_auto_rerun = bool(fragment) and not changes
        request.cached_message_hashes.extend(self._cached)
        request.widget_states.widgets.extend([*self._open_menus, *changes])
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
                redrawn = message.metadata.run.fragment_ids
                self.widgets = {
                    key: widget
                    for key, widget in self.widgets.items()
                    if redrawn and self._fragments[key] not in redrawn
                }
                self._files, self.progress = {}, ""
                self._session = message.new_session.initialize.session_id
                self._open_menus = []
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "auto_rerun":
                self._fragment = message.auto_rerun.fragment_id
            case "delta" if message.delta.HasField("new_element"):
                self._note(message.delta.new_element, message.delta.fragment_id)
            case "delta" if block_id := message.delta.add_block.popover.id:
                self._note_widget(block_id, message.delta.fragment_id)
                if message.delta.add_block.popover.open:
                    self._open_menus.append(WidgetState(id=block_id, bool_value=True))
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _note(self, element: Element, fragment: str) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            raise PageError(element.exception.message)
        if kind == "alert" and element.alert.format == Alert.ERROR:
            raise PageError(element.alert.body)
        if kind == "download_button":
            self._files[element.download_button.label] = element.download_button.deferred_file_id
        if kind == "progress":
            self.progress = element.progress.text
        if kind and (widget_id := getattr(getattr(element, kind), "id", "")):
            self._note_widget(widget_id, fragment)

    def _note_widget(self, widget_id: str, fragment: str) -> None:
        key = widget_id.split("-", 2)[-1]
        self.widgets[key], self._fragments[key] = widget_id, fragment
