"""Comparisons, parameter sweeps, the paper's tables and `lcsviz bench`."""
