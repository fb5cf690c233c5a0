"""A place in a run."""

from typing import NamedTuple


class Moment(NamedTuple):
    """Just before an event. Moments sort in the order of the run."""

    expansion: int = 0
    """How many nodes are expanded, with the merges that followed: what a snapshot is taken at."""
    skip: int = 0
    """Events since then. One expansion can be followed by tens of thousands."""


BEGINNING = Moment()
