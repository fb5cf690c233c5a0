"""Jobs on disk: restarts, kills, a full disk, damage, and two servers."""

import random
import shutil
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest

from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.server import database, recovery
from lcsviz.server import store as store_module
from lcsviz.server.database import REQUEST
from lcsviz.server.limits import DAY, Limits
from lcsviz.server.registry import Registry
from lcsviz.server.store import DAMAGED, FILE_NAME, Store, store_folder
from tests.server.working import ANN, BOB, CY, ENDLESS, QUICK, ended, has_bound, request, until

SECRET = replace(QUICK, instance=Instance([["my", "secret"], ["secret"]], name="private"))
LARGE = replace(QUICK, instance=Instance(["AB", "BA"], ids=["x" * 300_000] * 2))


@pytest.fixture
def start(tmp_path):
    made = []

    def make(**limits):
        made.append(Registry(Limits(**{"workers": 1, **limits}), Store(tmp_path)))
        return made[-1]

    yield make
    for registry in made:
        registry.close()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A store with a finished job of Ann's and one of Bob's."""
    folder = tmp_path_factory.mktemp("store")
    with closing(Registry(Limits(workers=1), Store(folder))) as registry:
        jobs = [ended(registry.submit(ANN, request(QUICK, SECRET)))]
        jobs.append(ended(registry.submit(BOB, request(LARGE))))
    return folder / FILE_NAME, *jobs


@pytest.fixture
def stored(written, tmp_path):
    shutil.copy(written[0], tmp_path)
    return tmp_path / FILE_NAME, *written[1:]


def sql(path, statement, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement, values).fetchall()


def test_a_restart_keeps_results_for_their_owners_until_they_delete_them(start, stored):
    path, anns, bobs = stored
    registry = start()
    assert (registry.get(BOB, anns.id), registry.jobs(CY, "page")) == (None, [])
    registry.delete(BOB, anns.id)
    (job,) = registry.jobs(ANN, "page")
    assert (job.id, job.state, job.request) == (anns.id, "finished", anns.request)
    assert job.outcomes == anns.outcomes
    assert b"secret" in path.read_bytes()
    registry.delete(ANN)
    registry.close()
    assert b"secret" not in path.read_bytes()
    registry = start()
    assert (registry.jobs(ANN, "page"), registry.latest(BOB, "page").id) == ([], bobs.id)


def test_a_deleted_job_has_left_the_disk_when_the_visitor_is_told_so(start, stored, monkeypatch):
    path, _, bobs = stored
    monkeypatch.setattr(Store, "_keep_writing", lambda self: None)  # as if it were behind
    start().delete(ANN)
    assert sql(path, "SELECT id FROM jobs") == [(bobs.id,)]
    assert b"secret" not in path.read_bytes()


def test_the_limits_on_age_and_size_hold_for_jobs_that_nobody_came_back_for(start, stored):
    path, _, bobs = stored
    sql(path, "UPDATE jobs SET size = 700000")
    start(keep_mb=1).close()
    assert sql(path, "SELECT id FROM jobs") == [(bobs.id,)]
    sql(path, "UPDATE jobs SET seen = seen - 100")
    start(keep_seconds=99).close()
    assert sql(path, "SELECT job FROM parts") == []
    assert path.stat().st_size < 100_000


@pytest.mark.slow
def test_a_second_server_leaves_the_first_s_jobs_alone_and_a_stop_interrupts_them(start, tmp_path):
    first = start()
    job = first.submit(ANN, request(QUICK, ENDLESS))
    waiting = first.submit(BOB, request(QUICK))
    until(lambda: job.done == 1 and has_bound(job))
    second = start(keep_seconds=1)
    until(lambda: len(sql(tmp_path / FILE_NAME, "SELECT id FROM jobs")) == 2)
    assert "Another lcsviz server on this machine has 1 run" in second.delete(ANN)
    other = ended(second.submit(ANN, request(SECRET)))
    assert (second.jobs(ANN, "page"), first.jobs(ANN, "page")) == ([other], [job])
    until(lambda: not second.jobs(ANN, "page"))
    before = job.curve[-1].upper_bound
    first.close()
    after = ended(job).outcomes[1].curve[-1].upper_bound

    for _ in range(2):  # the second time, from what the first wrote back
        with closing(start()) as registry:
            (back,) = registry.jobs(ANN, "page")
            assert back.state == registry.get(BOB, waiting.id).state == "interrupted"
            assert before >= back.outcomes[1].curve[-1].upper_bound >= after
    registry = start()
    again = registry.submit(ANN, back.request, replacing=registry.latest(ANN, "page"))
    assert again.outcomes == [job.outcomes[0], None]


WRITER = """
import sys, time
from pathlib import Path
from tests.server.test_store import *
registry = Registry(Limits(workers=1), Store(Path(sys.argv[1])))
job = registry.submit(CY, request(ENDLESS))
until(lambda: has_bound(job))
registry._store._synchronise()

class Stalling(sqlite3.Connection):
    def executemany(self, statement, rows):
        self.execute("PRAGMA cache_size = 1")
        super().executemany(statement, rows)
        if self.total_changes > 1 and 'parts' in statement:
            print(flush=True)
            time.sleep(600)

connect = sqlite3.connect
sqlite3.connect = lambda *args, **options: connect(*args, **options, factory=Stalling)
registry.submit(CY, request(LARGE))
time.sleep(600)
"""


@pytest.mark.slow
def test_a_server_killed_in_mid_write_loses_only_that_write(start, stored):
    path, anns, _ = stored
    size = path.stat().st_size
    command = [sys.executable, "-c", WRITER, path.parent]
    with subprocess.Popen(command, cwd=PACKAGE.parent, stdout=subprocess.PIPE) as server:
        server.stdout.readline()
        server.kill()
    assert path.stat().st_size > size + 500_000
    assert path.with_name(f"{FILE_NAME}-journal").exists()
    registry = start()
    assert registry.get(ANN, anns.id).outcomes == anns.outcomes
    (job,) = registry.jobs(CY, "page")
    assert job.state == "interrupted"
    assert 0 < job.outcomes[0].curve[-1].upper_bound < 300
    assert (registry.store_problem, sql(path, "PRAGMA integrity_check")) == ("", [("ok",)])


def test_a_full_disk_is_named_and_costs_nothing_once_there_is_room(start, stored, monkeypatch):
    path, anns, _ = stored
    connect, pages = sqlite3.connect, sql(path, "PRAGMA page_count")[0][0] + 20

    def nearly_full(*args, **options):
        connection = connect(*args, **options)
        connection.execute(f"PRAGMA max_page_count = {pages}")
        return connection

    monkeypatch.setattr(store_module, "RETRY_SECONDS", 0.1)
    monkeypatch.setattr(sqlite3, "connect", nearly_full)
    registry = start()
    large, small = (ended(registry.submit(CY, request(task))) for task in (LARGE, QUICK))
    until(lambda: (small.id,) in sql(path, "SELECT job FROM parts WHERE number = 0"))
    assert "the disk is full" in registry.store_problem
    assert large.values()[LARGE].upper_bound == 1
    assert registry.get(ANN, anns.id).outcomes == anns.outcomes
    pages = 10**6
    until(lambda: not registry.store_problem)
    registry.close()
    assert start().get(CY, large.id).outcomes == large.outcomes


def test_a_changed_digit_is_never_shown_and_costs_only_its_own_run(start, stored):
    path, anns, bobs = stored
    path.write_bytes(path.read_bytes().replace(b'"upper_bound":5', b'"upper_bound":3'))
    sql(path, "UPDATE parts SET data = 'x' WHERE job = ? AND number = ?", bobs.id, REQUEST)
    registry = start()
    first, second = registry.get(ANN, anns.id).outcomes
    assert (first.value, "damaged" in first.error, second) == (None, True, anns.outcomes[1])
    assert registry.jobs(BOB, "page") == []
    assert "damaged" in registry.store_problem


def test_a_file_with_a_ruined_page_is_set_aside_and_what_can_be_read_is_kept(start, stored):
    path, anns, _ = stored
    data = path.read_bytes()
    path.write_bytes(data[:-40_960] + b"\xff" * 4_096 + data[-36_864:])  # among Bob's pages
    registry = start()
    assert registry.jobs(BOB, "page") == []
    assert registry.get(ANN, anns.id).outcomes == anns.outcomes
    assert "1 run could be read" in registry.store_problem
    (copy,) = path.parent.glob("*damaged*")
    assert copy.stat().st_size == len(data)


@pytest.fixture(scope="module")
def ten_jobs(tmp_path_factory):
    """The bytes of a store with ten jobs of Ann's, each of several pages."""
    folder, rng = tmp_path_factory.mktemp("ten"), random.Random(1)
    with closing(Registry(Limits(workers=1), Store(folder))) as registry:
        jobs = []
        for _ in range(10):
            instance = Instance(
                ["ABCDBA", "ACBDBA"], name="secret", ids=[rng.randbytes(2_000).hex()] * 2
            )
            jobs.append(ended(registry.submit(ANN, request(replace(QUICK, instance=instance)))))
            registry._store._synchronise()
    return (folder / FILE_NAME).read_bytes(), {job.id: job for job in jobs}


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


def test_a_cut_file_loses_only_its_last_job_and_delete_all_reaches_the_copy(
    start, ten_jobs, tmp_path
):
    data, jobs = ten_jobs
    (tmp_path / FILE_NAME).write_bytes(data[:-4_096])
    registry = start()
    back = registry.jobs(ANN, "page")
    assert sum(job.outcomes == jobs[job.id].outcomes for job in back) == 9
    assert f"{len(back)} runs could be read" in registry.store_problem
    assert "damaged copy" in registry.delete(BOB)
    assert len(list(tmp_path.glob("*damaged*"))) == 1
    assert registry.delete(ANN) == ""
    assert b"secret" not in on_disk(tmp_path)


def test_deleting_one_run_reaches_the_damaged_copy_but_only_for_its_owner(
    start, ten_jobs, tmp_path
):
    data, jobs = ten_jobs
    (tmp_path / FILE_NAME).write_bytes(data[:-4_096])
    registry, first = start(), next(iter(jobs))
    registry.delete(BOB, first)
    assert list(tmp_path.glob("*damaged*"))
    registry.delete(ANN, first)
    assert jobs[first].request.tasks[0].instance.ids[0][:40].encode() not in on_disk(tmp_path)


@pytest.mark.slow
def test_whichever_page_is_ruined_no_result_is_wrong_and_no_loss_is_silent(ten_jobs, tmp_path):
    data, jobs = ten_jobs
    whole = []
    for at in range(0, 14 * 4_096, 4_096):  # every kind of page is among these
        (folder := tmp_path / str(at)).mkdir()
        (folder / FILE_NAME).write_bytes(data[:at] + b"\xff" * 4_096 + data[at + 4_096 :])
        with closing(Registry(Limits(workers=1), Store(folder))) as registry:
            back = registry.jobs(ANN, "page")
            for job in back:
                assert job.request == jobs[job.id].request
                assert job.outcomes == jobs[job.id].outcomes or job.errors == [DAMAGED]
            whole.append(sum(not job.errors for job in back))
            assert whole[-1] == 10 or "damaged" in registry.store_problem
            assert back or "None could be read" in registry.store_problem
    assert whole.count(0) == 3  # the header, and the root of each table


@contextmanager
def locked(path, kind="EXCLUSIVE"):
    with closing(sqlite3.connect(path, timeout=60)) as connection:
        connection.execute(f"BEGIN {kind}")
        yield


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.02)
    monkeypatch.setattr(store_module, "CHECKPOINT_SECONDS", 0.02)


@pytest.mark.parametrize("kind", ["EXCLUSIVE", "IMMEDIATE"])
def test_a_store_that_is_locked_at_the_start_catches_up_once_it_is_free(
    start, stored, impatient, kind
):
    path, _, bobs = stored
    with locked(path, kind):
        registry = start()
        assert "locked" in registry.store_problem
        assert (registry.jobs(BOB, "page"), registry.may_hold_runs_of(ANN)) == ([], True)
        assert "still on this server's disk" in registry.delete(ANN)
        later = ended(registry.submit(ANN, request(QUICK)))
    until(lambda: not registry.store_problem)
    assert (registry.latest(BOB, "page").id, registry.jobs(ANN, "page")) == (bobs.id, [later])
    assert sorted(sql(path, "SELECT id FROM jobs")) == sorted([(bobs.id,), (later.id,)])
    assert b"secret" not in path.read_bytes()


def test_a_locked_store_is_asked_once_however_many_jobs_wait(
    start, ten_jobs, tmp_path, monkeypatch
):
    monkeypatch.setattr(Store, "_keep_writing", lambda self: None)
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.02)
    (path := tmp_path / FILE_NAME).write_bytes(ten_jobs[0])
    registry, connect, asked = start(), database.connect, []
    monkeypatch.setattr(database, "connect", lambda path: asked.append(path) or connect(path))
    with locked(path):
        assert (registry.jobs(ANN, "page"), len(asked)) == ([], 1)
        start()
        assert len(asked) == 2
    registry._store._synchronise()
    assert (len(registry.jobs(ANN, "page")), registry.store_problem) == (10, "")


def test_recovery_leaves_a_locked_file_for_later(stored, impatient):
    path = stored[0]
    with locked(path), pytest.raises(sqlite3.OperationalError, match="locked"):
        recovery.recover(path)
    assert list(path.parent.iterdir()) == [path]


def test_a_server_that_stops_waits_for_a_lock(start, stored, impatient):
    path = stored[0]
    registry = start()
    with ThreadPoolExecutor(1) as thread, locked(path):
        job = ended(registry.submit(CY, request(QUICK)))
        thread.submit(registry.close)
        time.sleep(0.3)
    assert start().get(CY, job.id).outcomes == job.outcomes


def test_a_store_that_cannot_be_written_is_still_shown(start, stored, monkeypatch):
    _, anns, _ = stored
    read_only = lambda path: sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)  # noqa: E731
    monkeypatch.setattr(database, "connect", read_only)
    registry = start()
    assert registry.get(ANN, anns.id).outcomes == anns.outcomes
    assert "cannot be kept" in registry.store_problem


def test_of_servers_that_start_together_one_adopts_and_the_others_delete_nothing(start, stored):
    path, anns, _ = stored
    with ThreadPoolExecutor(3) as threads:
        servers = list(threads.map(lambda _: start(), range(3)))
    until(lambda: not any(server.store_problem for server in servers))
    (holder,) = [server for server in servers if server.jobs(BOB, "page")]
    for other in set(servers) - {holder}:
        other.delete(ANN, anns.id)
        assert "Another lcsviz server" in other.delete(ANN)
        other.close()
    sql(path, "UPDATE jobs SET seen = 0")
    start().close()
    assert holder.get(ANN, anns.id).outcomes == anns.outcomes


def test_delete_all_reaches_the_jobs_of_a_server_that_stopped_after_this_one_started(start, stored):
    path, _, bobs = stored
    first, second = start(), start()
    first.close()
    assert second.delete(ANN) == ""
    assert sql(path, "SELECT id, server FROM jobs") == [(bobs.id, "")]


def test_by_default_a_run_stays_for_30_days(start, stored):
    path, anns, bobs = stored
    for job, days in ((anns, 29.9), (bobs, 30.1)):
        sql(path, "UPDATE jobs SET seen = ? WHERE id = ?", time.time() - days * DAY, job.id)
    start().close()
    assert sql(path, "SELECT id FROM jobs") == [(anns.id,)]


@pytest.mark.parametrize("fault", ["noise", "newer", "folder"])
def test_the_server_works_with_a_store_that_it_cannot_read(start, stored, fault):
    path = stored[0]
    if fault == "noise":
        path.write_bytes(random.Random(1).randbytes(9_000))
    elif fault == "newer":
        sql(path, "PRAGMA user_version = 2")
    before = path.read_bytes()
    if fault == "folder":
        path.rename(path.with_name("elsewhere"))
        path.mkdir()
    registry = start()
    job = ended(registry.submit(ANN, request(QUICK)))
    assert {"noise": "damaged", "newer": "version 2", "folder": "cannot be kept"}[
        fault
    ] in registry.store_problem
    registry.close()
    assert before in [each.read_bytes() for each in path.parent.iterdir() if each.is_file()]
    assert len(start().jobs(ANN, "page")) == (fault == "noise")
    assert job.state == "finished"


def test_the_folder_is_the_user_s_unless_another_or_none_is_given(tmp_path):
    assert store_folder({}).name == "lcsviz"
    assert store_folder({"LCSVIZ_STORE": str(tmp_path)}) == tmp_path
    assert store_folder({"LCSVIZ_STORE": "none"}) is None
