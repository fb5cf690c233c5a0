"""A job's thread may end it at any moment while a page reads it."""

from lcsviz.runs.tasks import CompileTask
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.server.record import from_job
from lcsviz.ui.research import your_runs
from tests.cases import MERGING


def test_a_run_that_ends_while_it_is_listed_is_still_shown_as_under_way(monkeypatch):
    job = Job(Visitor("someone"), Request("compile", (CompileTask(MERGING),)), [None])

    def read_and_end(job):
        record = from_job(job)
        job.state = "finished"
        return record

    monkeypatch.setattr(your_runs, "from_job", read_and_end)
    assert your_runs._outcome(job) in ("Running", "Waiting")


def test_every_job_id_can_be_part_of_a_components_key():
    ids = {Job(Visitor("someone"), Request("compile", ()), []).id for _ in range(200)}
    assert len(ids) == 200
    assert all(map(str.isalnum, ids))
