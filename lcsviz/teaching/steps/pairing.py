"""Two runs on one input, stepped together."""

from itertools import groupby, zip_longest

from lcsviz.model.events import Collect
from lcsviz.teaching.steps.story import Story


def _rounds(story: Story) -> list[list[int]]:
    indices = range(len(story.steps))
    return [list(group) for _, group in groupby(indices, key=lambda i: story.steps[i].round)]


def align(left: Story, right: Story) -> list[tuple[int, int]]:
    """Pairs of steps, round beside round. The run with less to do waits for the other."""
    track, at = [], (0, 0)
    for first, second in zip_longest(_rounds(left), _rounds(right)):
        for a, b in zip_longest(first or [], second or []):
            at = (at[0] if a is None else a, at[1] if b is None else b)
            track.append(at)
    return track


def first_difference(left: Story, right: Story) -> int | None:
    """The first step at which two A*C runs do something different; None if they never do.

    Up to there the runs are alike, so this is also its place in `align`'s list.
    """
    pairs = zip_longest(left.recording.events, right.recording.events)
    return next((index for index, (a, b) in enumerate(pairs) if not _same(a, b)), None)


def _same(a: object, b: object) -> bool:
    """Making the same node a collector is the same act, however its label is written."""
    return a == b or (isinstance(a, Collect) and isinstance(b, Collect) and a.node == b.node)
