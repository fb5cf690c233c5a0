"""The numba side of the solver. A long kernel polls `stop[0]`, which once set stays set."""
