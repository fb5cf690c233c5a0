"""What the engine and the solver share to run as machine code.

Only `arrays`, `jit`, `simd` and `structs` import numba.
"""

MAX_THREADS = 64
