"""The command line as a real process."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from lcsviz.model.paths import APP_ROOT

COMMAND = [sys.executable, "-m", "lcsviz"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(APP_ROOT)}

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


@contextmanager
def started(*arguments, command=COMMAND, env=ENVIRONMENT, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        # A background job ignores Ctrl-C, and its children would too.
        signal.signal(signal.SIGINT, lambda *_: None)
    with subprocess.Popen([*command, *map(str, arguments)], env=env, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def until(condition, seconds=240):
    """The first true value of `condition`. The wait is long enough for numba to compile."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]
