"""Measurements of speed, memory and bounds. Run each as `python -m benchmarks.NAME`."""
