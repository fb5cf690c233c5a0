"""Where compiled kernels are kept, and the one-off wait for them.

numba notices a change only in the file that defines a kernel, not in the routines it calls. So a
package's kernels live in a folder named after everything that goes into their machine code: the
sources' content, numba, Python and the processor. Paths and dates play no part, so installations
with the same kernels share a folder, and those with different ones never meet.
"""

import atexit
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from lcsviz.model.control import Control
from lcsviz.model.paths import PACKAGE

SHARED_SOURCES = ("arrays.py", "encoding.py", "jit.py", "simd.py", "structs.py")
"""The files here that kernels may import."""
POLL_SECONDS = 0.1
UNUSED_SECONDS = 30 * 24 * 3600
"""A folder that no process has loaded for this long is deleted."""
_DIGITS = 12
_COMPILE = """
import gc, sys
gc.disable()  # numba makes millions of objects, and looking through them frees little
sys.path[0] = sys.argv[1]
from lcsviz.{package} import warm
from lcsviz.native.cache import kernel_cache
kernel_cache("{package}").from_the_end = {from_the_end}
warm()
"""


@cache
def processor() -> str:
    """The target that numba compiles for. A shared home may serve several."""
    from llvmlite import binding

    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell on every system
        features = binding.get_host_cpu_features().flatten()
    chosen = [
        os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX")
    ]
    return f"{binding.get_process_triple()} {binding.get_host_cpu_name()} {features} {chosen}"


def _homes() -> Iterator[Path]:
    """The user's folder comes before the package's, whose path can be too long for Windows."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute()
    yield user_cache_path("lcsviz", appauthor=False)
    yield PACKAGE / "__pycache__"
    temporary = tempfile.mkdtemp(prefix="lcsviz-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    yield Path(temporary)


class KernelCache:
    """The kernels in `lcsviz/<package>/kernels/`. The package must offer `warm()`."""

    def __init__(self, package: str, root: Path = PACKAGE) -> None:
        self.package = package
        self.sources = sorted((root / package / "kernels").glob("*.py"))
        self.sources += [root / "native" / name for name in SHARED_SOURCES]
        self.loaded = False
        """Whether this process has the kernels."""
        self.from_the_end = False
        """Whether this process helps another to compile, by taking the uses last to first."""

    def fingerprint(self) -> str:
        tools = f"{version('numba')} {sys.implementation.cache_tag} {processor()}"
        digest = hashlib.sha256(tools.encode())
        for path in self.sources:
            digest.update(path.name.encode() + path.read_bytes())
        return digest.hexdigest()[:_DIGITS]

    @cached_property
    def folder(self) -> Path:
        """The cache folder, in the first place that can be written to."""
        name = f"lcsviz-{self.package}-{self.fingerprint()}"
        for home in _homes():
            with suppress(OSError):
                (home / name).mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=home / name).close()
                break
        return home / name

    def is_warm(self) -> bool:
        """Whether the kernels are on disk, so that a run need not wait for numba."""
        return (self.folder / "ready").exists()

    @contextmanager
    def turn(self, name: str) -> Iterator[None]:
        """Until the kernels are on disk, one process at a time does the work of that name."""
        with ExitStack() as lock:
            if not self.is_warm():
                from filelock import FileLock

                with suppress(OSError, NotImplementedError):  # with no locks, each compiles
                    lock.enter_context(FileLock(self.folder / f"{name}.lock"))
                if self.is_warm():
                    lock.close()
            yield

    def load(self, *uses: Callable[[], object]) -> None:
        """Load the kernels by `uses`, which between them call each one.

        If they are not on disk, at most two processes compile while others wait. The two start
        from opposite ends, so the first use and the last should share few kernels.
        """
        if self.loaded:
            return
        with self.turn("end" if self.from_the_end else "start"):
            for use in reversed(uses) if self.from_the_end else uses:
                use()
            with suppress(OSError):
                (self.folder / "ready").touch()
                os.utime(self.folder)
                self._sweep()
        self.loaded = True

    def _sweep(self) -> None:
        for other in self.folder.parent.glob(f"lcsviz-{self.package}-" + "[0-9a-f]" * _DIGITS):
            if time.time() - other.stat().st_mtime > UNUSED_SECONDS:
                shutil.rmtree(other, ignore_errors=True)

    def start_compiling(self, from_the_end: bool = False) -> "subprocess.Popen[bytes]":
        """Call the package's `warm()` in a process: a thread inside LLVM cannot be stopped."""
        script = _COMPILE.format(package=self.package, from_the_end=from_the_end)
        return subprocess.Popen(
            [sys.executable, "-c", script, PACKAGE.parent],
            env=os.environ | {"NUMBA_CACHE_DIR": str(self.folder.parent)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    def wait(self, warm: Callable[[], None], control: Control, on_wait: Callable[[], None]) -> bool:
        """Have the kernels loaded by `warm`, off the run's clock. False if cancelled first."""
        if self.loaded:
            return True
        if not self.is_warm():
            # If no process can be started, `warm` compiles them in this one.
            with suppress(OSError), ExitStack() as cleanup:
                processes = []
                for from_the_end in (False, True)[: os.cpu_count() or 1]:
                    processes.append(cleanup.enter_context(self.start_compiling(from_the_end)))
                    cleanup.callback(processes[-1].kill)
                while any(each.poll() is None for each in processes) and not self.is_warm():
                    on_wait()
                    if control.stop_reason() == "cancelled":
                        break
                    time.sleep(POLL_SECONDS)
        if control.stop_reason() == "cancelled":
            return False
        warm()
        control.restart()
        return True


@cache
def kernel_cache(package: str) -> KernelCache:
    """The one cache of "engine" or "solver"."""
    return KernelCache(package)
