"""Where the compiled kernels are kept.

numba notices a change only in the file that defines a kernel, not in the routines it calls. So
the cache lives in a folder named after all the engine's sources, and any change starts a new one.
"""

import atexit
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lcsviz.model.control import Control
from lcsviz.model.paths import PACKAGE

_ENGINE = Path(__file__).resolve().parent
READY = "ready"
POLL_SECONDS = 0.1


def _fingerprint() -> str:
    """Changes whenever numba would compile again, or wrongly would not."""
    digest = hashlib.sha256()
    for path in []:
        digest.update(path.read_bytes() + str(path.stat().st_mtime_ns).encode())
    numba = find_spec("numba")
    if numba and numba.origin:
        digest.update(str(os.stat(numba.origin).st_mtime_ns).encode())
    return digest.hexdigest()[:12]


def _prefix() -> str:
    """Tells apart the installations that may share a cache, so that none sweeps another's."""
    installation = f"{_ENGINE} {sys.prefix} {sys.version} {platform.machine()}"
    return f"lcsviz-engine-{hashlib.sha256(os.fsencode(installation)).hexdigest()[:6]}-"


def _homes() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute()
    yield _ENGINE / "__pycache__"
    usual = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    yield Path(usual or os.path.expanduser("~/.cache")) / "lcsviz"


@cache
def folder() -> Path:
    """The cache folder, in the first place that can be written to."""
    name = _prefix() + _fingerprint()
    for home in _homes():
        try:
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
        except OSError:
            continue
        return home / name
    temporary = Path(tempfile.mkdtemp(prefix="lcsviz-"))
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    (temporary / name).mkdir()
    return temporary / name


def is_warm() -> bool:
    """Whether the kernels are on disk, so that a run need not wait for numba."""
    return (folder() / READY).exists()


def mark_warm(kept: Path) -> None:
    """Record that every kernel is in this folder, and sweep away those of older sources."""
    if (kept / READY).exists():
        return
    kept.mkdir(parents=True, exist_ok=True)
    (kept / READY).touch()
    for other in kept.parent.glob(kept.name.rpartition("-")[0] + "-*"):
        if other != kept:
            shutil.rmtree(other, ignore_errors=True)


def start_warming(module: str) -> "subprocess.Popen[bytes]":
    """Call `module.warm()` in a process, which unlike a thread inside LLVM can be stopped."""
    script = f"import sys; sys.path[0] = sys.argv[1]; from {module} import warm; warm()"
    return subprocess.Popen(
        [sys.executable, "-c", script, str(PACKAGE.parent)],
        env=os.environ | {"NUMBA_CACHE_DIR": str(folder().parent)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def wait_for_kernels(
    warm: Callable[[], None],
    on_disk: Callable[[], bool],
    control: Control,
    on_wait: Callable[[], None],
) -> bool:
    """Have kernels compiled and loaded by `warm`, off the run's clock. False if cancelled first."""
    if not on_disk():
        with suppress(OSError):  # with no second process, `warm` compiles them in this one
            process = start_warming(warm.__module__)
            try:
                while process.poll() is None and not on_disk():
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
