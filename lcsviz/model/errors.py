"""The one exception that users' input can cause."""


class InputError(ValueError):
    """Bad input or settings. The message is one line that names the cause."""
