"""Runs as the steps that people see: recording, replay and narration."""
