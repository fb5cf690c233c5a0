"""The three ways in which a function becomes machine code."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from lcsviz.engine import cache

F = TypeVar("F", bound=Callable)

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_config_lock = threading.Lock()


def kernel(function: F) -> F:
    """An entry point for Python. It releases the GIL and is cached on disk."""
    with _config_lock:
        usual = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        numba.config.CACHE_DIR = str(cache.folder())  # type: ignore[attr-defined]
        try:
            return cast(F, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = usual  # type: ignore[attr-defined]


def routine(function: F) -> F:
    """A function that only kernels call."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def inline(function: F) -> F:
    """A routine that is always inlined."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))
