"""Do a task in this process. Only workers call this, so only workers import numba."""

from dataclasses import replace
from typing import Any

from lcsviz.model.control import Control
from lcsviz.model.diagram import MAX_GRAPH_NODES
from lcsviz.model.results import CompileResult
from lcsviz.runs.limits import MB
from lcsviz.runs.tasks import SubsetBound, Task, diagram_bytes

MAX_DIAGRAM_BYTES = 50 * MB
"""Of a larger diagram, the server keeps only the numbers."""


def perform(task: Task, control: Control) -> Any:
    if task.export is not None:
        return task.export()
    if task.textbook:
        from lcsviz.runs import small

        return small.perform(task, control)
    if task.kind == "compile":
        return _compile(task, control)
    if task.kind == "root_bounds":
        from lcsviz import engine

        bounds = engine.root_bounds(task.instance, control)
        # Bounds cut short are valid, but they are not UB2 and UB3.
        return None if control.stop_reason() else bounds

    from lcsviz import solver

    if task.kind == "subsequence":
        return solver.quick_subsequence(task.instance, control)
    if task.kind == "subset":
        subset = SubsetBound(*solver.subset_bound(task.instance, control))
        return None if control.stop_reason() == "cancelled" else subset
    return solver.solve(task.instance, control)


def _compile(task: Task, control: Control) -> CompileResult:
    from lcsviz import engine

    result = engine.compile_diagram(
        task.instance, task.settings, control, keep_diagram=task.keep_diagram
    )
    fits = result.nodes <= MAX_GRAPH_NODES and diagram_bytes(result) <= MAX_DIAGRAM_BYTES
    return result if fits else replace(result, diagram=None)
