"""The numba side of the engine. Kernels never allocate: their drivers make room beforehand."""
