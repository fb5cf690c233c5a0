"""Strings that the app and the workbench make for a visitor: from the generator, or an exercise."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from lcsviz.formats.links import MAX_SEED, ShareLink, example_link
from lcsviz.inputs.generate import generate
from lcsviz.model.instance import Instance
from lcsviz.model.settings import one_of, whole_number
from lcsviz.teaching.steps import seed_search
from lcsviz.teaching.tasks.exercises import BY_HAND, practice
from lcsviz.views.controls import Control

WITH_CHOICES = "your_turn"
EXERCISES = {
    "predict": "Predict each step",
    "merge": "Tasks: expand, bound and merge",
    "reexpand": "Tasks, with a re-expansion",
    **BY_HAND,
}
GENERATOR = (
    Control("count", "number", "Strings", "", 4, limits=(2, 20)),
    Control("length", "number", "Length", "", 10, limits=(1, 200)),
    Control("letters", "number", "Letters", "", 3, limits=(1, 26)),
    Control("seed", "number", "Seed", "", 1, limits=(0, MAX_SEED)),
)


def generated(message: Mapping[str, Any], link: ShareLink) -> tuple[Instance, int]:
    """The strings of a "generate" message, and their seed. With `merging`, it is the first from the
    given one on whose strings merge under the link's settings."""
    numbers = (whole_number(c.label, message.get(c.name), *c.limits) for c in GENERATOR)
    count, length, letters, seed = numbers
    make = partial(generate, message["kind"], count, length, letters)
    if message.get("merging"):
        seed += make(seed).strings == link.instance.strings  # asked again: the next one
        first = seed if seed < MAX_SEED - seed_search.MAX_TRIES else 0
        seed = seed_search.find_merging(make, link.settings, first)
    return make(seed), seed


def exercise(topic: str, seed: int) -> ShareLink:
    one_of("topic", topic, tuple(EXERCISES))
    seed = whole_number("The seed", seed, 0, MAX_SEED)
    if topic == "predict":
        return ShareLink(seed_search.exercise(seed), mode="predict", seed=seed)
    run, mode = practice(topic, seed).recording, "hand" if topic in BY_HAND else "tasks"
    return ShareLink(run.instance, run.settings, mode=mode, seed=seed)


def offered(link: ShareLink) -> ShareLink:
    """In place of a run that leaves a student nothing to do in its mode."""
    if link.mode == "compiler":
        return example_link(WITH_CHOICES)
    by_hand = "tdc" if link.settings.method == "tdc" else "astar"
    return exercise(by_hand if link.mode == "hand" else "merge", link.seed)
