"""Streamlit's own file manager, under the sweep that the download button installs."""

from functools import partial
from types import SimpleNamespace

from streamlit.proto.BackMsg_pb2 import BackendOperationRequest
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.ui import downloads
from tests.loops import run_async


def test_a_file_and_a_redrawn_button_outlast_any_number_of_sweeps_but_not_for_ever(monkeypatch):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(downloads, "time", clock)
    manager = MediaFileManager(MemoryMediaFileStorage("/media"))
    downloads._mend(manager)

    def classmates_work(seconds):
        for _ in range(seconds):
            clock.now += 1
            manager.remove_orphaned_files()

    shown = manager.add_deferred(lambda: "text", "text/plain", "place", "a.txt")
    manager.add_deferred(lambda: "newer", "text/plain", "place", "a.txt")
    classmates_work(downloads.GRACE_SECONDS)
    name = manager.execute_deferred(shown).rpartition("/")[2]
    classmates_work(downloads.GRACE_SECONDS)
    assert manager.read_file(name).content == b"text"
    classmates_work(2 * downloads.GRACE_SECONDS)
    assert manager.read_file(name) is None
    assert len(manager._deferred_callables) == 1


def test_a_refused_download_says_why():
    manager = MediaFileManager(MemoryMediaFileStorage("/media"))
    downloads._mend(manager)
    make = partial(downloads._noting_cause, partial(Instance, ["A"]))
    request = BackendOperationRequest()
    request.deferred_file.file_id = manager.add_deferred(make, "text/plain", "place")
    answer = run_async(DeferredFileHandler(lambda: manager).handle(request, ""))
    assert "at least two strings" in answer.error_msg


def test_no_page_has_a_download_button_of_its_own():
    users = [p.name for p in PACKAGE.rglob("*.py") if b"download_button" in p.read_bytes()]
    assert users == ["downloads.py"]
