import csv
import os
import shutil
import signal
import socket
import sys
from pathlib import Path

import psutil
import pytest

import lcsviz as package
from lcsviz.experiments import bench as batch
from lcsviz.experiments import bench_dask, bench_local
from lcsviz.experiments.bench_file import ResultsFile
from lcsviz.model.paths import EXAMPLES
from lcsviz.model.settings import Settings
from lcsviz.model.words import is_common_subsequence
from lcsviz.runs import pool
from tests.cli.shell import ENVIRONMENT, posix_only, started, until

FIXTURE = Path(__file__).parent.parent / "fixtures" / "bench-v1.csv"
GRID = ("--method", "astar,tdc", "--phi", 2, "--beta", 2, "--labeling", "l1", "--jobs", 1)
SLOW = ("--phi", "none", "--time-limit", 0.4)


def rows(path):
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def folder(tmp_path):
    """The files that the fixture was made from."""
    folder = tmp_path / "files"
    folder.mkdir()
    (folder / "merges.txt").write_bytes(b"CBCCABCBA\nCCBABCAAB\nCBAACABAB\nBAACACBBA\n")
    (folder / "lone.txt").write_bytes(b"ABC\n")
    return folder


def copies(tmp_path, count):
    return [shutil.copy(EXAMPLES / "dna_10x600.txt", tmp_path / f"{n}.txt") for n in range(count)]


def workers(pid):
    return psutil.Process(pid).children()


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_grid_runs_on_a_folder_and_records_a_failed_file(lcsviz, folder, monkeypatch):
    monkeypatch.chdir(folder)
    (folder / "lone.txt").rename("=1+1")
    (folder / ".hidden").touch()
    code, _, err = lcsviz("bench", "=1+1", ".", *GRID, "--out", "out.csv")
    found = rows(folder / "out.csv")
    assert code == 0
    assert [(row["method"], row["status"], row["upper_bound"]) for row in found] == [
        ("astar", "failed", ""),
        ("tdc", "failed", ""),
        ("astar", "finished", "5"),
        ("tdc", "finished", "7"),
    ]
    assert found[0]["file"] == "'=1+1"
    assert "at least two strings" in found[0]["error"]
    assert "4/4" in err
    assert "2 failed" in err


def test_a_file_of_version_1_resumes_with_its_failed_and_torn_rows(lcsviz, folder, tmp_path):
    out = tmp_path / "out.csv"
    lines = FIXTURE.read_bytes().splitlines(keepends=True)
    out.write_bytes(b"".join([lines[0], *lines[3:], lines[1], lines[2][:40]]))
    (folder / "lone.txt").write_text("ABC\nACB\n")
    assert "1 of 4 runs are in" in lcsviz("bench", folder, *GRID, "--out", out)[2]
    assert rows(out)[0] == dict.fromkeys(rows(out)[0], "") | rows(FIXTURE)[0]
    assert [row["version"] for row in rows(out)] == ["1", "2", "2", "2"]
    assert sorted(row["upper_bound"] for row in rows(out)) == ["2", "2", "5", "7"]
    before = out.read_bytes()
    assert "4 of 4 runs are in" in lcsviz("bench", folder, *GRID, "--out", out)[2]
    assert out.read_bytes() == before


def test_the_solver_adds_its_rows_to_an_old_file_and_spells_tokens(lcsviz, folder, tmp_path):
    out = Path(shutil.copy(FIXTURE, tmp_path))
    (folder / "lone.txt").write_text("the cat sat down\nthe dog sat\n")
    flags = ("--method", "solve", "--jobs", 1, "--out", out)
    assert "--phi has no effect" in lcsviz("bench", folder / "merges.txt", *flags, "--phi", 2)[2]
    lcsviz("bench", folder / "lone.txt", *flags, "--letters", "tokens")
    *old, letters, words = rows(out)
    assert [row["upper_bound"] for row in old] == ["5", "7", "", ""]
    cells = ("lower_bound", "upper_bound", "gap", "optimal", "time_limit")
    assert [letters[name] for name in cells] == ["4", "4", "0.0", "true", "10.0"]
    assert is_common_subsequence(
        letters["subsequence"], (folder / "merges.txt").read_text().split()
    )
    assert (words["subsequence"], words["lower_bound"]) == ("the sat", "2")
    assert "1 of 1 run" in lcsviz("bench", folder / "merges.txt", *flags)[2]


def test_a_file_of_version_2_resumes_untouched(lcsviz, folder, tmp_path):
    fixture = FIXTURE.with_name("bench-v2.csv")
    out = Path(shutil.copy(fixture, tmp_path))
    err = lcsviz("bench", folder / "merges.txt", *GRID, "--method", "solve", "--out", out)[2]
    assert ("3 of 3 runs are in" in err, out.read_bytes()) == (True, fixture.read_bytes())


def test_a_changed_file_or_limit_is_run_again(folder, tmp_path):
    results = ResultsFile(Path(shutil.copy(FIXTURE, tmp_path)))

    def left(**options):
        grid = [Settings(phi=2, labeling="l1", k=k) for k in (1, 2)]  # l1 does not use k
        tasks = batch.plan([str(folder / "merges.txt")], grid, batch.Options(**options))
        return len(results.resume(tasks))

    assert (left(), left(time_limit=5.0), left(ignore_case=True)) == (0, 1, 1)
    (folder / "merges.txt").write_text("AB\nBA\n")
    assert left() == 1


def test_the_reading_flags_reach_the_run_and_its_row(folder):
    (folder / "lone.txt").write_text("A-B-C\nZZZ\nA-C\n")
    options = batch.Options(skip="2", drop="-")
    (run,) = batch.plan([str(folder / "lone.txt")], [Settings()], options)
    row = batch.perform(run, run.load(), 2**28)
    assert (row.upper_bound, row.read_as) == (2, "auto skip='2' drop='-'")


def test_another_program_s_file_is_left_alone(lcsviz, folder):
    code, _, err = lcsviz("bench", folder, "--out", folder / "lone.txt")
    assert (code, (folder / "lone.txt").read_text()) == (2, "ABC\n")
    assert "Choose another name" in err


def test_a_batch_in_which_every_run_fails_exits_with_1(tmp_path, lcsviz):
    assert lcsviz("bench", tmp_path / "missing", "--out", tmp_path / "out.csv")[0] == 1
    assert "Cannot read" in rows(tmp_path / "out.csv")[0]["error"]


@pytest.mark.slow
def test_a_killed_worker_s_run_is_done_by_the_next(tmp_path):
    out = tmp_path / "out.csv"
    with started("bench", *copies(tmp_path, 3), *SLOW, "--jobs", 1, "--out", out) as process:
        until(lambda: rows(out))
        workers(process.pid)[0].kill()
        process.communicate()
    assert process.returncode == 0
    assert [row["status"] for row in rows(out)] == ["time_limit"] * 3


def test_a_run_that_kills_every_worker_is_recorded(folder, monkeypatch):
    class Doomed(pool.Worker):
        def __init__(self, low_priority):
            super().__init__(low_priority)
            os.kill(self.pid, signal.SIGTERM)

    monkeypatch.setattr(pool, "Worker", Doomed)
    tasks = batch.plan([str(folder / "merges.txt")], [Settings()], batch.Options())
    (row,) = bench_local.rows(tasks, jobs=1)
    assert "worker died" in row.error


@posix_only
@pytest.mark.slow
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_batch_keeps_its_rows_and_leaves_no_worker(tmp_path, stop):
    out = tmp_path / "out.csv"
    files = [EXAMPLES / "paper.txt", EXAMPLES / "dna_10x600.txt"]
    flags = ("--phi", "none", "--jobs", 1, "--out", out)
    with started("bench", *files, *flags, start_new_session=True) as process:
        until(lambda: rows(out))
        (worker,) = workers(process.pid)
        (os.killpg if stop == "SIGINT" else os.kill)(process.pid, getattr(signal, stop))
        err = process.communicate()[1]
    until(lambda: is_gone(worker), seconds=20)
    assert [row["upper_bound"] for row in rows(out)] == ["5"]
    assert b"Traceback" not in err
    assert (b"The same command resumes" in err) == (stop == "SIGINT")


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """Two workers on loopback, in a folder where the batch's relative paths name nothing."""
    distributed = pytest.importorskip("distributed")
    (tmp_path / "workers").mkdir()
    monkeypatch.chdir(tmp_path / "workers")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    local |= {"worker_dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.mark.slow
def test_a_dask_cluster_finishes_the_batch_after_losing_a_worker(cluster, folder, tmp_path):
    out = tmp_path / "out.csv"
    names = [Path(path).name for path in copies(tmp_path, 3)]
    for name in names:  # too large for the task graph, so they are lost with their worker
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes() + b"\n" * 300_000)
    flags = (
        *SLOW,
        "--method",
        "astar,solve",
        "--scheduler",
        cluster.scheduler.address,
        "--out",
        out,
    )
    pids = cluster.run(os.getpid)
    env = ENVIRONMENT | {"DASK_DISTRIBUTED__ADMIN__LARGE_GRAPH_WARNING_THRESHOLD": "200kB"}
    with started("bench", *names, "files", *flags, cwd=tmp_path, env=env) as process:
        until(lambda: rows(out) or process.poll() is not None)
        assert rows(out), process.communicate()[1]
        busy = until(lambda: [worker for worker, keys in cluster.processing().items() if keys])
        psutil.Process(pids[busy[0]]).kill()
        assert len(rows(out)) < 10
        err = process.communicate()[1]
    found = {(Path(row["file"]).name, row["method"]): row for row in rows(out)}
    assert (process.returncode, len(rows(out))) == (0, 10), err
    assert b"large graph" not in err
    assert {found[name, "astar"]["status"] for name in names} == {"time_limit"}
    assert all(int(found[name, "solve"]["lower_bound"]) > 0 for name in names)
    assert found["merges.txt", "astar"]["upper_bound"] == "4"
    assert len(found["merges.txt", "solve"]["subsequence"]) == 4
    assert found["lone.txt", "solve"]["status"] == "failed"


@pytest.mark.slow
def test_a_cluster_with_another_version_or_none_gets_one_line(
    cluster, folder, tmp_path, monkeypatch
):
    out, odd = tmp_path / "out.csv", min(cluster.nthreads())
    cluster.run(exec, "import lcsviz; lcsviz.__version__ = '0.9'", {}, workers=[odd])
    monkeypatch.setitem(sys.modules, "lcsviz", None)  # the scheduler runs in this process
    with started(
        "bench", folder, "--scheduler", cluster.scheduler.address, "--out", out
    ) as process:
        (line,) = process.communicate()[1].decode().splitlines()
    assert (process.returncode, rows(out)) == (2, [])
    assert f"need lcsviz {package.__version__}, but the scheduler has none" in line
    assert f"worker {odd} has 0.9" in line


def test_a_scheduler_that_does_not_answer_gets_one_line(lcsviz, folder, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(bench_dask, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        code, _, err = lcsviz("bench", folder, "--scheduler", address, "--out", tmp_path / "o.csv")
    assert (code, err.count("\n")) == (2, 1)
    assert "Cannot reach" in err
