"""The short way to a late moment of a run, for hosts that have numpy and the engine.

Each is imported only when it is used, so that a small run needs neither.
"""

from dataclasses import dataclass, field

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.methods import ENGINE_METHODS
from lcsviz.model.settings import Settings
from lcsviz.model.snapshot import Snapshot
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.replay import Replay
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Builder


def has_kernels(settings: Settings) -> bool:
    return settings.method in ENGINE_METHODS and not settings.needs_textbook


@dataclass(frozen=True)
class Snapshots:
    """Runs up to an expansion, keeps only the state, and resumes a textbook compiler from that."""

    control: Control = field(default_factory=Control)

    def from_engine(self, instance: Instance, settings: Settings, expansion: int) -> Builder:
        from lcsviz import engine

        return engine.resume(instance, settings, expansion, self.control)

    def from_textbook(self, bounds: Bounds, settings: Settings, expansion: int) -> Builder:
        from lcsviz.textbook.resume import resume, snapshot_at

        return resume(bounds, settings, snapshot_at(bounds, settings, expansion))

    def find_expansion(
        self,
        instance: Instance,
        settings: Settings,
        after: int,
        what: str | int | None,
        cell: tuple[int, int] | None,
    ) -> int | None:
        from lcsviz import engine

        return engine.find_expansion(instance, settings, after, what, self.control, cell)

    def replay(self, recording: Recording, snapshot: Snapshot) -> Replay:
        from lcsviz.teaching.windows.snapshot_replay import SnapshotReplay

        return SnapshotReplay(recording, snapshot)
