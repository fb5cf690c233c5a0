"""The work of the Plot and Code tabs. Each has a worker of its own, apart from the session's."""

import re
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from lcsviz.formats.links import STEP_SETTINGS, ShareLink
from lcsviz.inputs.wording import counted, quote
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import CUSTOM, Settings, whole_number
from lcsviz.teaching.steps.notation import title
from lcsviz.teaching.steps.recording import bounds_of, record
from lcsviz.teaching.tasks.code_checks import Verdict, check_code
from lcsviz.teaching.tasks.student_code import CodeError, StudentFunction
from lcsviz.textbook.compile import compile_diagram
from lcsviz.textbook.exact import lcs_length
from lcsviz.textbook.labelings import LabelTable
from lcsviz.textbook.states import root_state
from lcsviz.views.controls import CHOSEN, LABEL_NAMES
from lcsviz.views.session import State

Json = dict[str, Any]

MAX_SIZES = 30
MEMORY_BYTES = 500 * 10**6
"""For one run. Phones end a page that takes much more."""
LABEL_SECONDS = 1.5
"""For each of the two whole runs that a labelling is judged by."""


def _compile(
    instance: Instance,
    settings: Settings,
    seconds: float | None = None,
    labels: LabelTable | None = None,
) -> CompileResult:
    control = Control(seconds, MEMORY_BYTES)
    return compile_diagram(instance, settings, control, labels, keep_diagram=False)


def _astar(settings: Settings) -> Settings:
    """A*C with the session's settings, as far as they apply and need no function."""
    labeling = STEP_SETTINGS.labeling if settings.labeling == CUSTOM else settings.labeling
    phi = settings.phi or STEP_SETTINGS.phi
    return replace(settings, method="astar", phi=phi, labeling=labeling, complete=False)


def _sizes(symbol: str, text: str) -> list[int]:
    """
    >>> _sizes("φ", "5, 1 2;2")
    [1, 2, 5]
    """
    words = re.findall(r"[^\s,;]+", text)
    for word in words:
        if not re.fullmatch(r"[1-9][0-9]{0,17}", word):
            raise InputError(f"{symbol} takes whole numbers like 1, 20, 5000, not {quote(word)}.")
    sizes = sorted({whole_number(symbol, int(word)) for word in words})
    if len(sizes) > MAX_SIZES:
        raise InputError(f"{symbol} takes up to {MAX_SIZES} values, not {len(sizes):,}.")
    return sizes


def plot(link: ShareLink, phis: str, betas: str, report: Callable[[Json], None]) -> Json:
    """Reports what the points are judged against, and then each point, the cheapest first."""
    instance, astar = link.instance, _astar(link.settings)
    runs = [(phi, replace(astar, phi=phi)) for phi in _sizes("φ", phis)]
    runs += [(beta, replace(astar, method="tdc", beta=beta)) for beta in _sizes("β", betas)]
    if not runs:
        raise InputError("Give at least one value of φ or β.")
    labels = LABEL_NAMES[CHOSEN if astar.chosen_strings else astar.labeling]
    about = f"{instance.headline}. A*C: {labels}."
    root = bounds_of(instance.strings).ub(root_state(instance))
    report({"about": about, "total": len(runs), "root": root, "lcs": lcs_length(instance.strings)})
    for size, settings in sorted(runs, key=lambda run: run[0]):
        result = _compile(instance, settings)
        point = {"method": settings.method, "size": size, "nodes": result.nodes}
        bounds = {"bound": result.upper_bound, "running": result.running_bound}
        report({"point": point | bounds | {"finished": result.status == "finished"}})
    return {}


def check(name: str, source: str) -> Json:
    return asdict(check_code(name, source))


def _built_in(state: State) -> Settings:
    """What a labelling is set beside. After one try, that is the right-hand run."""
    is_retry = state.paired and state.link.labels is not None
    settings = state.link.settings
    return _astar(replace(settings, labeling=state.right.labeling) if is_retry else settings)


def label(state: State, source: str) -> Json:
    """The verdict on a labelling, with its label for each state that its run meets.

    Only this table goes back to the session's worker, which never runs a student's code.
    """
    instance, built_in = state.link.instance, _built_in(state)
    own = replace(built_in, labeling=CUSTOM)
    try:
        function = StudentFunction(source, "label", ["state"])
    except CodeError as error:
        return asdict(Verdict(False, str(error), line=error.line))
    latest: list[object] = []

    def labeling(shown: tuple[int, ...]) -> Any:
        latest[:] = [shown]
        return function(shown)

    table = LabelTable(labeling)
    try:
        record(instance, own, labels=table)
        yours = _compile(instance, own, LABEL_SECONDS, table)
    except InputError as error:
        fault = error.__cause__ if isinstance(error.__cause__, CodeError) else error
        call = f"label({latest[0]})" if latest else ""
        verdict = Verdict(False, str(fault), call=call, line=getattr(fault, "line", None))
    else:
        theirs = _compile(instance, built_in, LABEL_SECONDS)
        details = (_outcome("Yours", yours), _outcome(title(built_in), theirs))
        verdict = Verdict(True, "It runs. The smaller bound is the tighter.", details)
    verdict = replace(verdict, printed=function.printed_first + function.printed)
    return asdict(verdict) | {"labels": list(table.texts.items()) if verdict.right else None}


def _outcome(name: str, result: CompileResult) -> str:
    sizes = f"{counted(result.nodes, 'node')} and {counted(result.merges, 'merge')}"
    early = "" if result.status == "finished" else f", when stopped after {result.seconds:.1f} s"
    return f"{name}: bound {result.upper_bound}, with {sizes}{early}."


def labelled_link(state: State, labels: list[Any]) -> tuple[ShareLink, Settings]:
    """The run that `label` made the table for, and the settings of the run to set beside it."""
    built_in = _built_in(state)
    table = tuple((tuple(map(int, positions)), str(text)) for positions, text in labels)
    link = ShareLink(state.link.instance, replace(built_in, labeling=CUSTOM), labels=table)
    return replace(link, reference=state.link.reference), built_in
