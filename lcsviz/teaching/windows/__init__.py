"""Moments of a run that is too large to step through whole."""
