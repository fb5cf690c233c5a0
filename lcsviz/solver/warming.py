"""The one-off wait for numba. The solver's kernels are cached beside the engine's."""

import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from lcsviz.engine import cache as engine_cache
from lcsviz.model.control import Control
from lcsviz.model.paths import PACKAGE

POLL_SECONDS = 0.1
_KERNELS = Path(__file__).resolve().parent / "kernels"
_PREFIX = "lcsviz-solver-{}-".format(
    hashlib.sha256(os.fsencode(f"{_KERNELS} {sys.prefix} {sys.version}")).hexdigest()[:6]
)

loaded = False
"""Whether this process has the kernels."""


@cache
def folder() -> Path:
    """Named after all the kernels' sources, since numba overlooks a change in a called routine."""
    digest = hashlib.sha256(version("numba").encode())
    for path in sorted(_KERNELS.glob("*.py")):
        digest.update(path.read_bytes() + str(path.stat().st_mtime_ns).encode())
    return engine_cache.folder().parent / (_PREFIX + digest.hexdigest()[:12])


def is_warm() -> bool:
    """Whether the kernels are on disk, so that a run need not wait for numba."""
    return (folder() / "ready").exists()


def warm() -> None:
    """Load every kernel, compiling those that are not yet on disk."""
    global loaded
    if loaded:
        return
    from lcsviz.solver.search import use_every_kernel

    use_every_kernel()
    if not is_warm():
        with suppress(OSError):
            (folder() / "ready").touch()
        for other in folder().parent.glob(_PREFIX + "*"):
            if other != folder():
                shutil.rmtree(other, ignore_errors=True)
    loaded = True


def wait_for_kernels(control: Control, on_wait: Callable[[], None]) -> bool:
    """Have the kernels loaded, off the run's clock. False if the run is cancelled first.

    They are compiled in another process, which unlike a thread inside LLVM can be stopped.
    """
    if loaded:
        return True
    if not is_warm():
        script = "import sys; sys.path[0] = sys.argv[1]; import lcsviz.solver as s; s.warm()"
        with suppress(OSError):  # with no second process, `warm` compiles them in this one
            process = subprocess.Popen(
                [sys.executable, "-c", script, str(PACKAGE.parent)],
                env=os.environ | {"NUMBA_CACHE_DIR": str(folder().parent)},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            try:
                while process.poll() is None and not is_warm():
                    on_wait()
                    if control.stop_reason() == "cancelled":
                        break
                    time.sleep(POLL_SECONDS)
            finally:
                process.kill()
                process.wait()
    if control.stop_reason() == "cancelled":
        return False
    warm()
    control.restart()
    return True
