"""Child processes that give way to the pages and never outlive the server."""

import os
import signal
import subprocess
import sys
from typing import BinaryIO

from lcsviz.model.paths import PACKAGE

NICENESS = 10


def spawn(module: str) -> "subprocess.Popen[bytes]":
    """Run `python -m module` with pipes for stdin and stdout.

    multiprocessing is no use here: its children would run the app's main script again.
    """
    # A checkout that was never installed is found through PYTHONPATH. An installed package needs
    # no help, and site-packages must not come before the standard library.
    environment = dict(os.environ)
    if PACKAGE.parent.name not in ("site-packages", "dist-packages"):
        paths = [str(PACKAGE.parent), environment.get("PYTHONPATH", "")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    environment.setdefault("OPENBLAS_NUM_THREADS", "1")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )


def settle() -> tuple[BinaryIO, BinaryIO]:
    """In the child: drop to low priority, and return the pipes from and to the server.

    The child must exit when the first pipe closes, which happens however the server ends.
    """
    if sys.platform != "win32":
        os.nice(NICENESS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The pipes move to descriptors of their own, so that a stray print cannot corrupt them. On
    # Windows, a read pending on the real stdin would also block the loading of numpy's libraries.
    from_server, to_server = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return from_server, to_server
