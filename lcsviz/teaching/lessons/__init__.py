"""The lesson file format, and the facts that a lesson may quote."""
