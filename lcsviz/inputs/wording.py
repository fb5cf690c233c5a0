"""Small pieces of the reader's notes and errors."""

from collections.abc import Sequence


def visible(text: str) -> str:
    r"""`text` on one line, with control characters spelled out.

    >>> print(visible("a\tb\x1b"))
    a\tb\x1b
    """
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quote(text: str, width: int = 40) -> str:
    """The start of a user's text, in quotes."""
    return f'"{visible(text[:width])}{"..." if len(text) > width else ""}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 5) -> str:
    """The first few items, and how many more there are.

    >>> listed(range(1, 9), most=3)
    '1, 2, 3 and 5 more'
    """
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest
