"""Relaxed decision diagrams for the longest common subsequence problem.

The names in `__all__` are the public interface; docs/python.md describes them.
"""

from lcsviz.api import compile_astar, compile_topdown, solve
from lcsviz.inputs.examples import load as example
from lcsviz.inputs.reader import read
from lcsviz.model.control import Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.traces import Trace, read_trace, trace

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
