"""The ways in which a function becomes machine code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, register_jitable

from lcsviz.solver import warming

F = TypeVar("F", bound=Callable)

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """An entry point for Python. It releases the GIL and is cached on disk."""
    compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)
    usual = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(warming.folder())  # type: ignore[attr-defined]
    try:
        return cast(F, compiled(function))
    finally:
        numba.config.CACHE_DIR = usual  # type: ignore[attr-defined]


def instruction(function: Callable[..., Any]) -> Callable[..., int]:
    """An operation written in LLVM. Kernels call it without its first argument."""
    return cast(Callable[..., int], intrinsic(function))


def routine(function: F) -> F:
    """A function that only kernels call."""
    return cast(F, register_jitable(**_OPTIONS)(function))
