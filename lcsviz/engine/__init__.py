"""A*C, TDC and the bounds as numba kernels, for instances of real size.

Importing this package does not import numba; the first run that needs a kernel does.
"""

from lcsviz.engine.compile import compile_diagram, estimate_memory, is_warm, warm
from lcsviz.engine.revisit import find_expansion, resume
from lcsviz.engine.root import root_bounds

__all__ = [
    "compile_diagram",
    "estimate_memory",
    "find_expansion",
    "is_warm",
    "resume",
    "root_bounds",
    "warm",
]
