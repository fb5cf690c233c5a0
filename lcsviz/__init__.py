"""Relaxed decision diagrams for the longest common subsequence problem.

The names in `__all__` are the public interface; docs/python.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lcsviz.inputs.examples import load as example
from lcsviz.inputs.reader import read
from lcsviz.model.control import Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.traces import Trace, read_trace, trace

if TYPE_CHECKING:
    from lcsviz.api import compile_astar, compile_topdown, solve

__version__ = "1.1.0"

__all__ = [
    "CompileResult",
    "InputError",
    "Instance",
    "Progress",
    "SolveResult",
    "Trace",
    "compile_astar",
    "compile_topdown",
    "example",
    "read",
    "read_trace",
    "solve",
    "trace",
]


def __getattr__(name: str) -> object:
    """Full runs need numpy, psutil and threads. A browser has none of them, and steps without."""
    if name not in __all__:
        raise AttributeError(f"module 'lcsviz' has no attribute {name!r}")
    return getattr(import_module("lcsviz.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
