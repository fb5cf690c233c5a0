"""A job of the Compile page as a record of one run."""

from lcsviz.formats.run_record import CurvePoint, RunRecord
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.runs.tasks import CompileTask, SolveTask, SubsequenceTask
from lcsviz.server.jobs import Job


def main_task(job: Job) -> CompileTask | SolveTask:
    """The compile or the solve. The other task, if any, finds a compile's lower bound."""
    return next(task for task in job.request.tasks if isinstance(task, CompileTask | SolveTask))


def from_job(job: Job) -> RunRecord:
    task = main_task(job)
    index = job.request.tasks.index(task)
    live, in_hand = job.curve, job.next_index
    outcome = job.outcomes[index]
    result = outcome.value if outcome else None
    reports = outcome.curve if outcome else live if in_hand == index else ()
    curve = [
        CurvePoint(report.seconds, report.upper_bound, report.lower_bound)
        for report in reports
        if (report.upper_bound, report.lower_bound) != (None, None)
    ]
    word = job.values().get(SubsequenceTask(task.instance))
    if not isinstance(result, CompileResult | SolveResult):
        if not curve and not job.active:
            curve.append(CurvePoint(0, min(task.instance.lengths), None))  # stopped before it began
        return RunRecord(None, task.instance, word, tuple(curve))
    seconds = max([result.seconds, *(point.seconds for point in curve)])
    if isinstance(result, SolveResult):
        word = result.word(task.instance)
        curve.append(CurvePoint(seconds, result.upper_bound, result.lower_bound))
    else:
        curve.append(CurvePoint(seconds, result.running_bound, None))
    return RunRecord(result, task.instance, word, tuple(curve))
