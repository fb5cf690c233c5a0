"""Jobs on disk: restarts, kills, a full disk, damage, and two servers."""

import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.server import store as store_module
from lcsviz.server.database import REQUEST
from lcsviz.server.limits import Limits
from lcsviz.server.registry import Registry
from lcsviz.server.store import FILE_NAME, Store, store_folder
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
    second.delete(ANN)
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
registry._store._write_changes()

class Stalling(sqlite3.Connection):
    def executemany(self, statement, rows):
        self.execute("PRAGMA cache_size = 1")
        super().executemany(statement, rows)
        if self.total_changes > 1:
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
    ruined = data[:-40_960] + b"\xff" * 4_096 + data[-36_864:]  # among Bob's pages
    path.write_bytes(ruined)
    registry = start()
    assert registry.jobs(BOB, "page") == []
    assert registry.get(ANN, anns.id).outcomes == anns.outcomes
    assert [each.read_bytes() for each in path.parent.glob("*damaged*")] == [ruined]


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
