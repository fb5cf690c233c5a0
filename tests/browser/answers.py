"""Whether the server has answered a page, read from its WebSocket.

The page itself looks idle until the first of the answer arrives, which can take seconds.
"""

import os
import time
from weakref import WeakKeyDictionary

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

WAIT_SECONDS = float(os.environ.get("LCSVIZ_TEST_WAIT", 30))
AFTER_A_FRAME = "new Promise((done) => setTimeout(requestAnimationFrame, 50, done))"

_states = WeakKeyDictionary()
"""By page, "asked" and then "running", while an answer is due."""


def follow(page):
    def sent(frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            _states[page] = "asked"

    def received(frame):
        if page not in _states:
            return
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            _states[page] = "running"
        elif (
            _states[page] == "running"
            and message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            del _states[page]

    def opened(socket):
        if socket.url.endswith("/_stcore/stream"):
            socket.on("framesent", sent)
            socket.on("framereceived", received)

    page.on("websocket", opened)


def settle(page):
    """Wait until the server has answered all that was done."""
    deadline = time.monotonic() + WAIT_SECONDS
    page.evaluate(AFTER_A_FRAME)
    while page in _states:
        assert time.monotonic() < deadline, "the server did not answer"
        page.wait_for_timeout(50)
    page.evaluate(AFTER_A_FRAME)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
