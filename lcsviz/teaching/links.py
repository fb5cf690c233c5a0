"""The former home of `lcsviz.formats.links`."""

from lcsviz.formats.links import (
    MAX_SEED,
    Link,
    from_query,
    right_query,
    right_settings,
    to_query,
)
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings

__all__ = ["MAX_SEED", "Link", "from_query", "right_query", "right_settings", "to_query"]


def step_query(instance: Instance, settings: Settings) -> dict[str, str] | None:
    return to_query(Link(instance, settings))
