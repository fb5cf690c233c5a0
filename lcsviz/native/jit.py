"""The ways in which a function becomes machine code."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.extending import intrinsic, register_jitable

from lcsviz.native.cache import kernel_cache

F = TypeVar("F", bound=Callable)

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


class _Locator(caching._CacheLocator):
    """Sends a kernel to its package's cache folder, whose name already vouches for the source."""

    def __init__(self, function: Callable, path: str) -> None:
        self._folder = kernel_cache(function.__module__.split(".")[1]).folder
        self._py_file, self._lineno = path, function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable, path: str) -> "_Locator":
        return cls(function, path)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._lineno)


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)  # type: ignore[assignment]


class _Cache(caching.FunctionCache):
    """A damaged file or a full disk costs a compilation, not the run."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def kernel(function: F) -> F:
    """An entry point for Python. It releases the GIL and is cached on disk."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)  # what cache=True does, but for the place
    return cast(F, dispatcher)


def routine(function: F) -> F:
    """A function that only kernels call."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def inline(function: F) -> F:
    """A routine that is always inlined."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def instruction(function: Callable[..., Any]) -> Callable[..., Any]:
    """An operation written in LLVM. Kernels call it without its first argument."""
    return cast(Callable[..., Any], intrinsic(function))
