"""`lcsviz trace`."""

from pathlib import Path

from lcsviz.cli import output
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.traces import Trace


def run(instance: Instance, settings: Settings, out: Path) -> None:
    trace = Trace(instance, settings)
    trace.save(out)
    if trace.notice:
        output.tell(trace.notice)
    output.tell(f"Wrote {len(trace.narration)} steps to {out}")
