"""Search seeds for an input worth stepping through."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.events import Join, Merge, Prune
from lcsviz.model.instance import Instance
from lcsviz.model.methods import SEARCHES
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record

MAX_TRIES = 300
MAX_SECONDS = 0.7  # it runs in the server's own process


def merges(instance: Instance, settings: Settings) -> int:
    return sum(
        isinstance(event, Merge | Prune | Join) for event in record(instance, settings).events
    )


def find_merging(make: Callable[[int], Instance], settings: Settings, first_seed: int) -> int:
    """The first seed from `first_seed` on whose instance merges under these settings."""
    deadline = time.monotonic() + MAX_SECONDS
    settings = replace(settings, method=SEARCHES.get(settings.method, settings.method))
    for tries, seed in enumerate(range(first_seed, first_seed + MAX_TRIES), 1):
        if merges(make(seed), settings):
            return seed
        if tries == MAX_TRIES or time.monotonic() > deadline:
            break
    raise InputError(
        f"None of {tries} seeds gives a merge. Try three or more strings, longer strings, "
        "fewer letters, a smaller φ or β, or L1 labels."
    )


@lru_cache(maxsize=256)
def exercise(seed: int) -> Instance:
    """A student's own small instance, with two merges or more under STEP_SETTINGS."""
    tries = (generate("uniform", 4, 9, 3, seed * 1000 + attempt) for attempt in range(1000))
    strings = next(each for each in tries if merges(each, STEP_SETTINGS) >= 2).strings
    return Instance(strings, name=f"Exercise {seed}")
