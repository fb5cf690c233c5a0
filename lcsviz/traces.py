"""The public face of a recorded run."""

import os
from pathlib import Path

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings

SUFFIXES = (".html", ".json", ".gif", ".pdf")


class Trace:
    """A small run, step by step. In Jupyter it displays as the player.

    Made by `trace` and `read_trace`.
    """

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        choices: tuple[tuple[int, int], ...] | None = None,
    ) -> None:
        from lcsviz.teaching.recording import record
        from lcsviz.teaching.story import tell

        self._story = tell(record(instance, settings, choices))

    @property
    def instance(self) -> Instance:
        return self._story.recording.instance

    @property
    def narration(self) -> tuple[str, ...]:
        """What happens at each step."""
        return tuple(step.text for step in self._story.steps)

    @property
    def notice(self) -> str | None:
        """Why the run is cut short or has no merge; None if neither holds."""
        return self._story.notice

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the offline player (.html), the trace (.json), an animation or slides."""
        path = Path(path)
        content = self._render(path.suffix.lower())
        try:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None

    def _render(self, suffix: str) -> str | bytes:
        from lcsviz.teaching.trace_file import to_json
        from lcsviz.views import export
        from lcsviz.views.player.page import standalone_html

        match suffix:
            case ".html":
                return standalone_html(self._story.recording)
            case ".json":
                return to_json(self._story.recording)
            case ".gif":
                return export.run_gif(self._story)
            case ".pdf":
                return export.run_pdf(self._story)
        raise InputError(f"A trace's file name must end in one of {', '.join(SUFFIXES)}.")

    def __repr__(self) -> str:
        return f"<Trace of {len(self._story.steps)} steps>"

    def _repr_html_(self) -> str:
        from lcsviz.views.player.page import notebook_html

        return notebook_html(self._story.recording)


def trace(
    instance: Instance,
    *,
    method: str = "astar",
    phi: int | None = 2,
    beta: int | None = 2,
    labeling: str = "l1",
    k: int = 2,
    complete: bool = False,
    dominance: bool = True,
    absorption: bool = True,
) -> Trace:
    """Record "astar", "tdc" or "beam", with defaults under which a small input merges.

    >>> trace(Instance(["AB", "BA"])).narration[2][:26]
    'Expand the root by A and B'
    """
    if not isinstance(instance, Instance):
        raise InputError("Give an Instance: lcsviz.Instance(strings) or lcsviz.read(path).")
    return Trace(
        instance, Settings(method, phi, beta, labeling, k, complete, dominance, absorption)
    )


def read_trace(path: str | os.PathLike[str]) -> Trace:
    """Open a JSON trace, and check its events against a new run."""
    from lcsviz.teaching.trace_file import MAX_TRACE_BYTES, from_json

    try:
        with open(path, "rb") as file:
            recording = from_json(file.read(MAX_TRACE_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return Trace(recording.instance, recording.settings, recording.choices)
