"""What keeps one server process quick for a hundred visitors. docs/server.md has the figures."""

import asyncio
import gc
import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from lcsviz.ui import streamlit_private

SWITCH_SECONDS = 0.0005
"""The event loop gives up the interpreter's lock at every message that it sends. At Python's 5 ms,
it then waits that long for each page that is running, some fifty times for one response."""
COLLECTIONS = (10_000, 10, 50)
"""Python's thresholds for garbage collection. At its own 700, each response starts dozens of
collections; at 50,000, one holds up every page for over 0.1 s."""
DOWNLOAD_THREADS = 128
"""A download holds one while it waits for a worker. Of asyncio's few, slow ones would hold all."""
BATCH_SECONDS = 0.01
"""A page's messages go to the event loop this often: about twice for a change of a setting."""


class Batches:
    """Callbacks for an event loop from other threads, in their order, with one wake-up for many.

    Streamlit wakes the loop for each of a page's elements. The two threads then hand the
    interpreter's lock back and forth, which is a sixth of the processor time of a response.
    """

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._waiting: deque[Callable[[], None]] = deque()
        self._is_due = False

    def add(self, callback: Callable[[], None]) -> None:
        self._waiting.append(callback)
        if not self._is_due:  # two threads may both pass; the second batch is then empty
            self._is_due = True
            with suppress(RuntimeError):  # the loop has closed
                self._loop.call_soon_threadsafe(self._loop.call_later, BATCH_SECONDS, self._run)

    def _run(self) -> None:
        self._is_due = False  # first, so that a callback added from now on asks for a batch
        while self._waiting:
            self._loop.call_soon(self._waiting.popleft())


def tune_event_loop() -> None:
    loop = asyncio.get_running_loop()
    loop.set_default_executor(ThreadPoolExecutor(DOWNLOAD_THREADS))
    streamlit_private.schedule_messages_with(Batches(loop).add)


def tune_interpreter() -> None:
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(*COLLECTIONS)
