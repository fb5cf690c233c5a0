"""Run a textbook compiler to its result."""

from lcsviz.model.control import Control
from lcsviz.model.events import Expand, Select
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings
from lcsviz.textbook.astar import AStarCompiler
from lcsviz.textbook.builder import Builder
from lcsviz.textbook.labelings import LabelTable, bounds_for
from lcsviz.textbook.layered import BeamSearch, TopDownCompiler

COMPILERS: dict[str, type[Builder]] = {
    "astar": AStarCompiler,
    "tdc": TopDownCompiler,
    "beam": BeamSearch,
}
REPORT_EVERY = 0.2  # seconds


def compile_diagram(
    instance: Instance,
    settings: Settings,
    control: Control | None = None,
    labels: LabelTable | None = None,
) -> CompileResult:
    """Compile without keeping the events. Meant for small instances.

    >>> compile_diagram(Instance(["ABCDBA", "ACBDBA"]), Settings()).upper_bound
    5
    """
    control = control or Control()
    compiler = COMPILERS[settings.method](bounds_for(instance, settings, labels), settings)
    reported = control.seconds
    for event in compiler.run():
        if isinstance(event, Select | Expand):
            if reason := control.stop_reason():
                return compiler.result(reason, control.seconds)
            if control.seconds - reported > REPORT_EVERY:
                reported = control.seconds
                control.report(compiler.progress(reported))
    return compiler.result("finished", control.seconds)
