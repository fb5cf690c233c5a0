"""Child processes that leave Ctrl-C to their parent, and never outlive it."""

import os
import signal
import subprocess
import sys
from subprocess import PIPE, Popen
from typing import Any, BinaryIO

from lcsviz.model.paths import PACKAGE

NICENESS = 10


def spawn(module: str, low_priority: bool) -> Popen[bytes]:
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
    command = [sys.executable, "-P", "-m", module, str(NICENESS * low_priority)]
    pipes: dict[str, Any] = {"stdin": PIPE, "stdout": PIPE, "env": environment}
    if sys.platform == "win32":
        flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS * low_priority
        return Popen(command, creationflags=flags | subprocess.CREATE_NEW_PROCESS_GROUP, **pipes)
    # The child inherits the mask, so that Ctrl-C cannot catch it even while it imports.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return Popen(command, **pipes)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def settle() -> tuple[BinaryIO, BinaryIO]:
    """In the child: take the priority given, and return the pipes from and to the parent.

    The child must exit when the first pipe closes, which happens however the parent ends.
    """
    if sys.platform != "win32":
        os.nice(int(sys.argv[1]))
    # The pipes move to descriptors of their own, so that a stray print cannot corrupt them. On
    # Windows, a read pending on the real stdin would also block the loading of numpy's libraries.
    from_parent, to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return from_parent, to_parent
