"""The numba side of the solver. A long kernel polls `stop[0]`, which once set stays set.

`np.uint64(index)` says that an index is not negative. Without it numba adds a test for Python's
counting from the end, which slows a tight loop and keeps LLVM from vectorising it. Such a cast is
always the last step: numba makes a float of an unsigned 64-bit number plus a signed one.
"""
