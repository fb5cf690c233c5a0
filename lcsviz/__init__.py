"""Relaxed decision diagrams for the longest common subsequence problem."""
