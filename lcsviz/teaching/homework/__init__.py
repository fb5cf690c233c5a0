"""Homework: who gets which tasks, class lists, hand-in files and their marks."""
