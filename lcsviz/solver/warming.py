"""The one-off wait for numba. The solver's kernels are cached beside the engine's."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from lcsviz.engine import cache as engine_cache
from lcsviz.model.control import Control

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
    return (folder() / engine_cache.READY).exists()


def warm() -> None:
    """Load every kernel, compiling those that are not yet on disk."""
    global loaded
    if loaded:
        return
    from lcsviz.solver.search import use_every_kernel

    use_every_kernel()
    engine_cache.mark_warm(folder())
    loaded = True


def wait_for_kernels(control: Control, on_wait: Callable[[], None]) -> bool:
    """Have the kernels loaded, off the run's clock. False if the run is cancelled first."""
    return loaded or engine_cache.wait_for_kernels(warm, is_warm, control, on_wait)
