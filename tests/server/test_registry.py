"""Real worker processes, mostly given textbook tasks, which do not wait for numba."""

import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from lcsviz.model.control import Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.model.settings import Settings
from lcsviz.runs import worker
from lcsviz.runs.tasks import CompileTask
from lcsviz.server import registry as registry_module
from lcsviz.server.jobs import Visitor
from lcsviz.server.limits import MAX_TASKS, MB, Limits
from lcsviz.server.registry import Registry
from tests.server.working import (
    ANN,
    BOB,
    CY,
    DEAF,
    ENDLESS,
    QUICK,
    Sleep,
    ended,
    has_bound,
    request,
    until,
)


@pytest.fixture
def server():
    made = []

    def make(**limits):
        made.append(Registry(Limits(**{"workers": 1, **limits})))
        return made[-1]

    yield make
    for registry in made:
        pids = registry.worker_pids()
        registry.close()
        assert not any(map(psutil.pid_exists, pids))


def test_a_job_runs_in_another_process_at_low_priority(server):
    registry = server()
    job = ended(registry.submit(ANN, request(QUICK)))
    assert (job.state, job.values()[QUICK].upper_bound) == ("finished", 5)
    if sys.platform != "win32":
        assert psutil.Process(*registry.worker_pids()).nice() > psutil.Process().nice()


def test_jobs_wait_in_order_behind_a_cap(server):
    registry = server(queue=2)
    first = registry.submit(ANN, request(ENDLESS))
    until(lambda: first.state == "running")
    second, third = (registry.submit(who, request(QUICK)) for who in (BOB, CY))
    assert [registry.place(job) for job in (first, second, third)] == [None, 1, 2]
    with pytest.raises(InputError, match="queue is full"):
        registry.submit(Visitor("di"), request(QUICK))
    registry.cancel(BOB, second.id)
    assert (second.state, registry.place(third)) == ("cancelled", 1)
    registry.cancel(ANN, first.id)
    assert ended(third).state == "finished"


def test_one_visitor_takes_neither_the_whole_queue_nor_every_worker(server):
    registry = server(workers=2)
    own = [registry.submit(ANN, request(ENDLESS)) for _ in range(3)]
    with pytest.raises(InputError, match="one visitor"):
        registry.submit(ANN, request(QUICK))
    assert ended(registry.submit(BOB, request(QUICK))).state == "finished"
    assert [job.state for job in own] == ["running", "queued", "queued"]


def test_one_address_cannot_fill_the_queue_as_many_visitors(server):
    registry = server(queue=8)
    for number in range(4):
        registry.submit(Visitor(str(number), "one machine"), request(ENDLESS))
    with pytest.raises(InputError, match="address"):
        registry.submit(Visitor("5", "one machine"), request(QUICK))
    assert registry.submit(Visitor("5", "another"), request(QUICK)).state == "queued"


def test_a_visitor_cannot_see_cancel_or_replace_the_job_of_another(server):
    registry = server()
    job = registry.submit(ANN, request(ENDLESS))
    assert (registry.get(BOB, job.id), registry.jobs(BOB, "page")) == (None, [])
    registry.cancel(BOB, job.id)
    registry.submit(BOB, request(QUICK), replacing=job)
    assert not job.cancel_asked
    assert registry.get(ANN, job.id) is job


def test_cancelled_and_timed_out_runs_keep_a_bound(server):
    registry = server(run_seconds=1)
    timed = ended(registry.submit(ANN, request(ENDLESS))).values()[ENDLESS]
    assert timed.status == "time_limit"
    assert 0 < timed.upper_bound <= timed.root_bound

    registry = server()
    job = registry.submit(ANN, request(ENDLESS, QUICK))
    until(lambda: has_bound(job))
    registry.cancel(ANN, job.id)
    assert ended(job).state == job.values()[ENDLESS].status == "cancelled"
    assert job.outcomes[1] is None


def test_a_job_of_many_runs_stops_at_the_limit_for_a_job(server):
    job = ended(server(job_seconds=1).submit(ANN, request(ENDLESS, QUICK)))
    assert (job.state, job.done) == ("out_of_time", 1)


def test_a_long_job_gives_way_between_its_runs(server, monkeypatch):
    monkeypatch.setattr(registry_module, "TIME_SLICE_SECONDS", 0)
    registry = server(run_seconds=1)
    long = registry.submit(ANN, request(*[ENDLESS] * 30))
    assert ended(registry.submit(BOB, request(QUICK))).state == "finished"
    assert long.active


def test_a_killed_worker_is_reported_and_only_its_run_is_repeated(server):
    registry = server(run_seconds=3)
    job = registry.submit(ANN, request(QUICK, ENDLESS))
    until(lambda: job.done == 1 and has_bound(job))
    psutil.Process(*registry.worker_pids()).kill()
    assert "killed" in ended(job).errors[0]
    assert job.outcomes[1].curve[-1].upper_bound > 0
    again = registry.submit(ANN, job.request, replacing=job)
    assert again.outcomes == [job.outcomes[0], None]
    until(lambda: has_bound(again))


def test_a_worker_that_ignores_cancel_or_the_time_limit_is_ended(server, monkeypatch):
    monkeypatch.setattr(worker, "TIME_GRACE_SECONDS", 0)
    monkeypatch.setattr(worker, "CANCEL_GRACE_SECONDS", 0.1)
    assert "time limit" in ended(server(run_seconds=1).submit(ANN, request(DEAF))).errors[0]
    registry = server()
    job = registry.submit(ANN, request(DEAF))
    until(lambda: len(job.curve) > 1)
    registry.cancel(ANN, job.id)
    assert (ended(job).state, registry.worker_pids()) == ("cancelled", [])


def test_a_worker_past_its_memory_limit_is_ended(server, monkeypatch):
    monkeypatch.setattr(worker, "INTERPRETER_BYTES", 0)
    assert "memory limit" in ended(server(memory_mb=1).submit(ANN, request(DEAF))).errors[0]


@pytest.mark.slow
def test_an_engine_run_stops_itself_at_the_memory_limit_with_a_bound(server):
    task = CompileTask(ENDLESS.instance, Settings(phi=None))
    job = server(memory_mb=30).submit(ANN, request(task))
    until(lambda: not job.active, seconds=600)  # the first run waits for numba
    result = job.values()[task]
    assert result.status == "memory_limit"
    assert 0 < result.upper_bound <= result.root_bound


def test_old_results_are_dropped_by_age_and_by_size(server):
    registry = server(keep_seconds=1)
    ended(registry.submit(ANN, request(QUICK)))
    until(lambda: registry.jobs(ANN, "page") == [] and registry.worker_pids() == [])

    registry = server(keep_mb=1)
    large = Sleep(Instance(["A" * 60_000] * 10), 0)
    older, newer = (ended(registry.submit(who, request(large))) for who in (ANN, BOB))
    assert (registry.get(ANN, older.id), registry.get(BOB, newer.id)) == (None, newer)

    assert (registry.lost_for_space(ANN), registry.lost_for_space(BOB)) == (True, False)


def test_by_default_a_visitor_keeps_100_runs_and_is_told_which_the_next_removes(server):
    registry = server()
    jobs = []
    for _ in range(100):
        assert registry.at_risk(CY) == {}
        jobs.append(ended(registry.submit(CY, request(Sleep(QUICK.instance, 0)))))
    registry.get(CY, jobs[0].id)
    assert (registry.at_risk(CY), registry.at_risk(ANN)) == ({jobs[1].id: "count"}, {})
    newest = ended(registry.submit(CY, request(QUICK)))
    assert set(registry.jobs(CY, "page")) == {newest, *jobs} - {jobs[1]}


def test_a_visitor_is_warned_before_a_run_like_their_last_would_use_up_the_space(server):
    registry = server(keep_mb=1)
    large = request(Sleep(Instance(["A" * 40_000] * 10), 0))
    first = ended(registry.submit(ANN, large))
    assert registry.at_risk(ANN) == {}
    second = ended(registry.submit(ANN, large))
    assert registry.at_risk(ANN) == {first.id: "space"}
    third = ended(registry.submit(ANN, large))
    assert registry.jobs(ANN, "page") == [third, second]


def test_a_job_of_too_many_runs_is_refused(server):
    with pytest.raises(InputError, match="the limit is 2,000"):
        server().submit(ANN, request(*[QUICK] * (MAX_TASKS + 1)))


def test_a_preparation_skips_the_queue_reuses_a_worker_and_says_why_it_failed(server):
    registry = server()
    ended(registry.submit(ANN, request(QUICK)))
    assert [registry.prepare(os.getpid)] == registry.worker_pids()
    job = registry.submit(ANN, request(DEAF))
    until(lambda: job.curve)
    assert registry.prepare(partial(str, 12), export=True) == "12"
    assert registry.prepare(partial(time.sleep, 0)) is None
    with pytest.raises(InputError, match="at least two strings"):
        registry.prepare(partial(Instance, ["A"]))


SERVER = """
import sys, time
from tests.server.working import *
from lcsviz.server.registry import Limits, Registry
from lcsviz.runs import warmup
registry = Registry(Limits(workers=1))
job = registry.submit(ANN, request(ENDLESS))
until(lambda: has_bound(job))
warmup.start()
print(*registry.worker_pids(), warmup._process.pid, flush=True)
time.sleep(600)
"""


def test_a_killed_server_leaves_no_worker_behind():
    def gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    command = [sys.executable, "-c", SERVER]
    with subprocess.Popen(command, cwd=PACKAGE.parent, stdout=subprocess.PIPE) as parent:
        children = [psutil.Process(int(pid)) for pid in parent.stdout.readline().split()]
        parent.kill()
    assert len(children) == 2
    until(lambda: all(map(gone, children)))


def test_limits_come_from_the_environment():
    limits = Limits.from_environment({"LCSVIZ_WORKERS": "5", "LCSVIZ_MEMORY_MB": " 100 "})
    assert (limits.workers, limits.memory_bytes, limits.queue) == (5, 100 * MB, Limits().queue)


@pytest.mark.parametrize("text", ["0", "-1", "many", "1.5", "9" * 5000])
def test_a_bad_limit_is_named(text):
    with pytest.raises(InputError, match="LCSVIZ_QUEUE"):
        Limits.from_environment({"LCSVIZ_QUEUE": text})


def test_a_curve_stays_short_and_holds_the_best_bounds():
    curve = (Progress("", 0),)
    for step in range(5_000):
        curve = worker.extended(curve, Progress("", step, 5_000 - step + 7 * (step % 2), step // 9))
    uppers = [point.upper_bound for point in curve[1:]]
    assert len(curve) <= worker.MAX_CURVE_POINTS
    assert uppers == sorted(uppers, reverse=True)
    assert (uppers[-1], curve[-1].lower_bound) == (2, 555)
