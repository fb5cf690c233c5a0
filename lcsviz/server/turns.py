"""Pages run one after another, in the order that they were asked for.

All pages share one interpreter, so running them together finishes none sooner. It does cost: every
thread that waits for the interpreter's lock wakes at each switch interval, and with dozens waiting,
that takes more processor time than the pages do.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

TURN_SECONDS = 0.05
"""About three times what a change of a setting takes. A page that needs longer goes on beside the
next, so one that is slow, or waits for something, delays the others by no more than this."""


class Turns:
    """A first-come, first-served lock that its holder loses after `seconds`."""

    def __init__(self, seconds: float = TURN_SECONDS) -> None:
        self._seconds = seconds
        self._lock = threading.Lock()
        self._queue: deque[threading.Event] = deque()
        """The holder, then those who wait. Only the first of these watches the clock."""
        self._since = 0.0
        self._local = threading.local()

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Wait for this thread's turn, unless it is inside one already."""
        if getattr(self._local, "place", None):
            yield
            return
        self._enter()
        try:
            yield
        finally:
            self._leave()

    @contextmanager
    def released(self) -> Iterator[None]:
        """Let the next one run while this thread waits for another process."""
        if not getattr(self._local, "place", None):
            yield
            return
        self._leave()
        try:
            yield
        finally:
            self._enter(ahead=True)

    def _enter(self, ahead: bool = False) -> None:
        self._local.place = place = threading.Event()
        with self._lock:
            if not self._queue:
                self._since = time.monotonic()
            self._queue.insert(1 if ahead else len(self._queue), place)
        while True:
            with self._lock:
                place.clear()
                left = self._since + self._seconds - time.monotonic()
                if place not in self._queue or self._queue[0] is place:
                    return
                is_next = self._queue[1] is place
                if is_next and left <= 0:
                    self._advance()
                    return
            place.wait(left if is_next else None)

    def _leave(self) -> None:
        place, self._local.place = self._local.place, None
        with self._lock:
            if self._queue and self._queue[0] is place:
                self._advance()

    def _advance(self) -> None:
        self._queue.popleft()
        self._since = time.monotonic()
        for place in islice(self._queue, 2):
            place.set()


pages = Turns()
