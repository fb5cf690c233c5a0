"""Run a textbook compiler to its result."""

import math
from pkgutil import resolve_name

from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.events import Collect, Expand, Merge, Select
from lcsviz.model.instance import Instance
from lcsviz.model.methods import METHODS
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings
from lcsviz.textbook.builder import Builder
from lcsviz.textbook.labelings import LabelTable, bounds_for

COMPILERS: dict[str, type[Builder]] = {
    name: resolve_name(f"lcsviz.textbook.{method.compiler}")
    for name, method in METHODS.items()
    if method.compiler
}
REPORT_EVERY = 0.2  # seconds
NODE_BYTES = 1_200
POSITION_BYTES = 40
"""Roughly what Python takes for a node with its arcs and queue entries, and for each position."""


def compile_diagram(
    instance: Instance,
    settings: Settings,
    control: Control | None = None,
    labels: LabelTable | None = None,
    keep_diagram: bool = True,
) -> CompileResult:
    """Compile without keeping the events. Meant for small instances. Only a diagram that is kept
    needs numpy.

    >>> compile_diagram(Instance(["ABCDBA", "ACBDBA"]), Settings()).upper_bound
    5
    """
    control = control or Control()
    lengths = sorted(instance.lengths)
    # At most two pairs for each string but one; a row has 30 bits in 4 bytes, and 40 of overhead.
    tables = 2 * (len(lengths) - 1) * (lengths[-1] + 1) * (lengths[-1] * 4 // 30 + 40)
    room = (control.memory_limit or math.inf) - tables
    if room < 0:
        raise InputError(
            f"The textbook compiler's tables would take about {tables / 10**6:,.0f} MB, "
            "which is over the memory limit."
        )
    most_nodes = room / (NODE_BYTES + POSITION_BYTES * len(lengths))
    compiler = COMPILERS[settings.method](bounds_for(instance, settings, labels), settings)
    reported = control.seconds
    for event in compiler.run():
        # After these the counts agree with the diagram. One iteration can hold thousands of merges.
        if isinstance(event, Select | Expand | Collect | Merge):
            full = len(compiler.nodes) > most_nodes
            if reason := "memory_limit" if full else control.stop_reason():
                return compiler.result(reason, control.seconds, keep_diagram)
            if control.seconds - reported > REPORT_EVERY:
                reported = control.seconds
                control.report(compiler.progress(reported))
    return compiler.result("finished", control.seconds, keep_diagram)
