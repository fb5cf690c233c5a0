"""The values that flags take."""

import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import TypeVar

from lcsviz.inputs.wording import quote
from lcsviz.model.limits import MAX_SETTING

Value = TypeVar("Value")

_UNITS = {"K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def whole(high: int = MAX_SETTING, also: str = "") -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,20}", text) or not 1 <= int(text) <= high:
            raise ArgumentTypeError(
                f"must be a whole number from 1 to {high:,}{also}, not {quote(text)}"
            )
        return int(text)

    return parse


def limit(text: str) -> int | None:
    """φ or β: a number, or no limit."""
    return None if text.lower() in ("none", "inf") else whole(also=", or none")(text)


def choice(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ArgumentTypeError(f"must be one of {', '.join(choices)}, not {quote(text)}")
        return text.lower()

    return parse


def several(one: Callable[[str], Value]) -> Callable[[str], list[Value]]:
    """Values with commas between them."""
    return lambda text: [one(part.strip()) for part in text.split(",")]


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise ArgumentTypeError(f"must be a number of seconds above 0, not {quote(text)}")
    return value


def size(text: str) -> int:
    """Bytes, from text such as 500M or 2GB. A number alone is in megabytes."""
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?(?:([KMGT])(?:I?B)?)?", text.upper())
    value = int(float(found[1]) * _UNITS[found[2] or "M"]) if found else 0
    if not 0 < value < 2**60:
        raise ArgumentTypeError(f"must be a size such as 500M or 2G, not {quote(text)}")
    return value
