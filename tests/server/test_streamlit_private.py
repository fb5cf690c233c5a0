"""The replacements work on today's Streamlit, and the app works without any of them."""

import ast
import logging
import pkgutil
import re
import socket
import sys
from functools import partial
from types import SimpleNamespace

import pytest
from streamlit.proto.BackMsg_pb2 import BackendOperationRequest
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web.server.starlette import starlette_server
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.classroom_client import Tab
from lcsviz.model.instance import Instance
from lcsviz.model.paths import APP_ROOT, PACKAGE
from lcsviz.ui import downloads
from lcsviz.ui import streamlit_private as private
from lcsviz.ui.navigation import OTHER_PAGES
from tests.browser.harness import free_port, listening
from tests.loops import run_async

NAMES = [
    "net_util:get_external_ip",
    "net_util:get_internal_ip",
    "web.server.starlette.starlette_server:_bind_socket",
    "runtime.app_session:AppSession._call_soon_on_event_loop",
    "runtime.backend_operation_handler:DeferredFileHandler.handle",
    "runtime.media_file_manager:MediaFileManager.remove_orphaned_files",
]
SECONDS = 20


def place(name):
    owner, _, attribute = name.replace(":", ".").rpartition(".")
    return pkgutil.resolve_name(f"streamlit.{owner}"), attribute


@pytest.fixture
def install(monkeypatch, caplog):
    """Makes every replacement, for this test only; returns the log's lines so far."""
    for owner, attribute in map(place, NAMES):
        monkeypatch.setattr(owner, attribute, getattr(owner, attribute))

    def replace_all():
        with caplog.at_level(logging.WARNING):
            private.replace_address_lookups(lambda: None)
            private.send_without_delay()
            private.schedule_messages_with(print)
            private.show_download_errors()
            private.keep_download_files(SECONDS)
        return caplog.messages

    return replace_all


@pytest.fixture
def manager():
    return MediaFileManager(MemoryMediaFileStorage("/media"))


def test_this_streamlit_has_every_name_and_the_list_here_is_whole(install):
    before = [getattr(*place(name)) for name in NAMES]
    assert install() == []
    assert all(getattr(*place(n)) is not old for n, old in zip(NAMES, before, strict=True))
    source = (PACKAGE / "ui" / "streamlit_private.py").read_text(encoding="utf-8")
    assert len(re.findall(r"(?<!def) _replace\(", source)) == len(NAMES)
    with starlette_server._bind_socket("127.0.0.1", 0, 1) as listener:
        assert listener.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_that_has_gone_gets_one_line(install, monkeypatch, name):
    owner, attribute = place(name)
    for each in getattr(owner, "__mro__", [owner]):
        if attribute in vars(each):
            monkeypatch.delattr(each, attribute)
    (line,) = install()
    assert name.replace(":", ".") in line
    assert not hasattr(owner, attribute)


@pytest.mark.parametrize("name", NAMES[2:])
def test_a_module_that_has_gone_gets_one_line(install, monkeypatch, name):
    module = f"streamlit.{name.partition(':')[0]}"
    package, _, last = module.rpartition(".")
    monkeypatch.delattr(sys.modules[package], last)
    monkeypatch.setitem(sys.modules, module, None)
    (line,) = install()
    assert name.replace(":", ".") in line


@pytest.mark.parametrize("table", ["_lock", "_files_by_session_and_coord", "_deferred_callables"])
def test_without_the_file_manager_s_tables_streamlit_removes_files_as_it_would(
    install, manager, monkeypatch, caplog, table
):
    passes = []
    monkeypatch.setattr(MediaFileManager, "remove_orphaned_files", lambda self: passes.append(self))
    install()
    delattr(manager, table)
    for _ in range(3):
        manager.remove_orphaned_files()
    assert (passes, [table in line for line in caplog.messages]) == ([manager] * 3, [True])


def test_a_file_and_a_redrawn_button_outlast_any_number_of_passes_but_not_for_ever(
    install, manager, monkeypatch
):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(private, "time", clock)
    install()

    def classmates_work(seconds):
        for _ in range(seconds):
            clock.now += 1
            manager.remove_orphaned_files()

    shown = manager.add_deferred(lambda: "text", "text/plain", "place", "a.txt")
    manager.add_deferred(lambda: "newer", "text/plain", "place", "a.txt")
    classmates_work(SECONDS)
    name = manager.execute_deferred(shown).rpartition("/")[2]
    classmates_work(SECONDS)
    assert manager.read_file(name).content == b"text"
    classmates_work(2 * SECONDS)
    assert manager.read_file(name) is None
    assert len(manager._deferred_callables) == 1


REFUSED = partial(downloads._noting_cause, partial(Instance, ["A"]))


def test_a_refused_download_says_why(install, manager):
    install()
    request = BackendOperationRequest()
    request.deferred_file.file_id = manager.add_deferred(REFUSED, "text/plain", "place")
    answer = run_async(DeferredFileHandler(lambda: manager).handle(request, ""))
    assert "at least two strings" in answer.error_msg


def test_an_answer_with_no_place_for_the_cause_is_passed_on(install, monkeypatch, caplog):
    async def handle(*_):
        with pytest.raises(ValueError, match="two strings"):
            REFUSED()
        return "failed"

    monkeypatch.setattr(DeferredFileHandler, "handle", handle)
    install()
    assert run_async(DeferredFileHandler.handle(None)) == "failed"
    assert ["error_msg" in line for line in caplog.messages] == [True]


def test_no_page_has_a_download_button_of_its_own():
    users = [p.name for p in PACKAGE.rglob("*.py") if b"download_button" in p.read_bytes()]
    assert users == ["downloads.py"]


def private_names(path):
    """All but `import streamlit as st`, its public attributes, and its public modules."""
    public = re.compile(r"streamlit(\.(components|errors|typing)\b.*)?")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Attribute) and re.match(
            r"st\.(runtime|web|config\b|[\w.]*\b_)", name := ast.unparse(node)
        ):
            yield name
        yield from (n for n in names if n.startswith("streamlit") and not public.fullmatch(n))


def test_only_one_module_uses_private_names():
    sources = [*PACKAGE.rglob("*.py"), *APP_ROOT.glob("pages/*.py"), APP_ROOT / "app.py"]
    assert [path.name for path in sources if any(private_names(path))] == ["streamlit_private.py"]


START = {
    "lcsviz": "from lcsviz.cli import main; main(['app', '--no-browser', '--port', '{port}'])",
    "streamlit": "from streamlit.web.cli import main;"
    "main(['run', 'app.py', '--server.port={port}', '--server.headless=true'])",
}

LOOKUP_STUBS = """
from streamlit import net_util
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("looked up", flush=True)
"""


@pytest.mark.slow
@pytest.mark.parametrize("way", START)
def test_a_foreign_origin_is_refused_with_no_lookup_even_before_the_first_page(way, tmp_path):
    port, log = free_port(), tmp_path / "log"
    command = [sys.executable, "-c", LOOKUP_STUBS + START[way].format(port=port)]
    with log.open("w") as out, listening(command, port, stdout=out), pytest.raises(InvalidStatus):
        url = f"ws://127.0.0.1:{port}/_stcore/stream"
        connect(url, origin="http://elsewhere.invalid", proxy=None, open_timeout=120).close()
    lines = log.read_text().splitlines()
    assert f"lcsviz is at http://127.0.0.1:{port} (Ctrl-C stops it)" in lines
    assert "looked up" not in lines


MOVED = """
import logging, sys, types
from streamlit.runtime import app_session, backend_operation_handler, media_file_manager
from streamlit.web.server import starlette
del app_session.AppSession
del backend_operation_handler.DeferredFileHandler
del media_file_manager.MediaFileManager
left = types.SimpleNamespace(UvicornRunner=starlette.starlette_server.UvicornRunner)
sys.modules[starlette.starlette_server.__name__] = starlette.starlette_server = left
logging.getLogger("lcsviz").addHandler(logging.StreamHandler(sys.stdout))
"""


@pytest.mark.slow
def test_every_page_and_a_download_work_when_the_names_have_moved(tmp_path):
    async def visit():
        for page in OTHER_PAGES:
            await (await Tab.open(port, page)).close()
        tab = await Tab.open(port, "")
        await tab.tell("step_player", {"type": "export", "step": 3})
        picture = await tab.fetch(await tab.click_download("SVG"))
        await tab.close()
        return picture

    port, log = free_port(), tmp_path / "log"
    command = [sys.executable, "-c", MOVED + START["lcsviz"].format(port=port)]
    with log.open("w") as out, listening(command, port, stdout=out):
        assert b"<svg" in run_async(visit())
    assert log.read_text().count("This version of Streamlit has no") == 4
