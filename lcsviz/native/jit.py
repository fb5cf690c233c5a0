"""The ways in which a function becomes machine code."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import caching, compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin

from lcsviz.native.cache import KernelCache, kernel_cache

F = TypeVar("F", bound=Callable)

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def _cache_of(function: Callable) -> KernelCache:
    return kernel_cache(function.__module__.split(".")[1])


class _Locator(caching._CacheLocator):
    """Sends a kernel to its package's cache folder, whose name already vouches for the source."""

    def __init__(self, function: Callable, path: str) -> None:
        self._folder = _cache_of(function).folder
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
    load_or_compile = dispatcher.compile

    def once_for_all_processes(signature: Any) -> Any:
        with _cache_of(function).turn(f"{function.__module__}.{function.__name__}"):
            return load_or_compile(signature)

    dispatcher.compile = once_for_all_processes
    return cast(F, dispatcher)


class _RoutineLibrary(JITCodeLibrary):
    """LLVM code that is only ever linked into kernels, and optimised there.

    numba would optimise each routine with all that it calls, and make machine code for it, at
    every level of calls. That was nearly half of the wait, and no such code is ever run.
    """

    attributes: tuple[str, ...] = ()
    """LLVM's, for the routine."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration and not function.linkage:  # numba's helpers have one
                for attribute in self.attributes:
                    function.attributes.add(attribute)
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _callable_from_kernels(function: F, *attributes: str) -> F:
    """Like numba's `register_jitable`, which also compiles again for each caller's options."""

    @cache
    def compiled(arguments: tuple) -> Any:
        typing, target = cpu_target.typing_context, cpu_target.target_context
        flags: Any = compiler.Flags()
        cpu_target.options.parse_as_flags(flags, _OPTIONS | {"nopython": True})
        flags.no_compile = flags.no_cpython_wrapper = True
        library = _RoutineLibrary(target.codegen(), function.__qualname__)
        library.attributes = attributes
        return compiler.compile_extra(typing, target, function, arguments, None, flags, {}, library)

    class Call(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: tuple, keywords: dict) -> Any:
            if keywords or len(arguments) != function.__code__.co_argcount:
                raise TypeError(f"Pass every argument of {function.__name__}, by position.")
            return compiled(tuple(arguments)).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, values)

    infer_global(function, types.Function(Call))
    lower_builtin(function, types.VarArg(types.Any))(call)
    return function


def routine(function: F) -> F:
    """A function that only kernels call, with every argument and by position."""
    return _callable_from_kernels(function)


def inline(function: F) -> F:
    """A routine that is always inlined."""
    return _callable_from_kernels(function, "alwaysinline")


def rare(function: F) -> F:
    """A routine that is never inlined, since it would only lengthen a loop that seldom calls it."""
    return _callable_from_kernels(function, "noinline")


def instruction(function: Callable[..., Any]) -> Callable[..., Any]:
    """An operation written in LLVM. Kernels call it without its first argument."""
    return cast(Callable[..., Any], intrinsic(function))
