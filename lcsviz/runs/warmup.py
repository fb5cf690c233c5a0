"""Compile the numba kernels in the background, so that few users ever wait for them."""

import gc
import importlib
import os
import subprocess
import threading
from typing import BinaryIO

from lcsviz.runs.process import settle, spawn

PACKAGES = ("lcsviz.engine", "lcsviz.solver")

_lock = threading.Lock()
_process: "subprocess.Popen[bytes] | None" = None


def start() -> None:
    """Begin warming, once for each server. Returns at once."""
    global _process
    with _lock:
        if _process is None:
            _process = spawn("lcsviz.runs.warmup", low_priority=True)
            threading.Thread(target=_process.wait, name="lcsviz-warmup", daemon=True).start()


def engine_ready() -> bool:
    return importlib.import_module("lcsviz.engine").is_warm()


def solver_ready() -> bool:
    return importlib.import_module("lcsviz.solver").is_warm()


def _exit_with_server(from_server: BinaryIO) -> None:
    os.read(from_server.fileno(), 1)
    os._exit(0)


def _main() -> None:
    from_server, _ = settle()
    threading.Thread(target=_exit_with_server, args=(from_server,), daemon=True).start()
    gc.disable()  # it would take a tenth of numba's time, and this process soon ends
    for name in PACKAGES:
        package = importlib.import_module(name)
        if not package.is_warm():
            package.warm()


if __name__ == "__main__":
    _main()
