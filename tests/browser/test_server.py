"""`lcsviz app` as a lecturer runs it: behind nginx, killed and restarted, and in a busy class."""

import asyncio
import re
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.classroom_client import Tab
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.runs.tasks import CompileTask, Outcome
from lcsviz.server.database import Database
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.server.limits import DAY
from lcsviz.server.store import FILE_NAME, Store
from lcsviz.ui.research.visitor import COOKIE
from tests.browser.harness import ROOT, app_command, free_port, listening, serve
from tests.browser.research import (
    NUMBA,
    choose,
    click,
    download,
    fill,
    go_to,
    keyed,
    metric,
    run_compile,
    upload,
)
from tests.loops import run_async

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
FILES = {"a.txt": "ABCDBA\nACBDBA" + "\n" * 10, "large.fa": f">{'x' * 1_500_000}\nACGT\n>y\nAGT\n"}


def nginx_command(folder, port, app_port):
    """With the block that the docs give."""
    docs = (ROOT / "docs" / "server.md").read_text(encoding="utf-8")
    block = re.search(r"```nginx\n(.*?)```", docs, re.DOTALL)[1].replace("8501", str(app_port))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {} "
        f"http {{ access_log off; {paths} server {{ listen 127.0.0.1:{port};\n{block} }} }}"
    )
    return [NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]


@pytest.mark.skipif(NGINX is None, reason="nginx is not installed")
def test_the_app_works_behind_nginx_and_its_results_outlast_a_kill(page, tmp_path):
    port, app_port = free_port(), free_port()
    url, store = f"http://127.0.0.1:{port}/lcs", {"LCSVIZ_STORE": str(tmp_path / "store")}
    command = app_command(app_port, "--base-path", "lcs/")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    with listening(nginx_command(tmp_path, port, app_port), port):
        with listening(command, app_port, store, subprocess.PIPE) as server:
            assert f"http://127.0.0.1:{app_port}/lcs/ ".encode() in server.stdout.readline()
            page.goto(url)
            expect(page.get_by_test_id("narration")).to_be_visible()
            go_to(page, "Batch")
            upload(page, "batch_1_files", FILES)
            expect(keyed(page, "batch_run")).to_contain_text("Run 2 instances")
            click(page, "batch_run")
            expect(keyed(page, "batch_delete")).to_be_visible(timeout=NUMBA)
            runs = download(page, "batch_runs_csv")[1]
            assert "large.fa,2,4,4,engine,astar" in runs

            go_to(page, "Compile")
            choose(page, "compile_source", "Example")
            fill(page, "compile_phi", 10**8)
            click(page, "compile_run")
            expect(page.get_by_text(re.compile(r"[2-9] s of 120 s"))).to_be_visible(timeout=NUMBA)
            shown = metric(page, "upper_bound")
            time.sleep(1.5)  # a checkpoint
            server.kill()

        with listening(command, app_port, store):
            expect(page.get_by_text("Interrupted")).to_be_visible(timeout=NUMBA)  # with no reload
            assert 200 < metric(page, "upper_bound") <= shown
            click(page, "compile_again")
            click(page, "compile_cancel")
            page.goto(f"{url}/batch")
            assert download(page, "batch_runs_csv")[1] == runs
            click(page, "batch_delete")
            expect(page.get_by_text("The paper's experiments, on your files")).to_be_visible()
    assert [each for each in asked if each.startswith("http") and not each.startswith(url)] == []


def paste_and_run(page, strings):
    choose(page, "compile_source", "Paste")
    fill(page, "compile_paste_text", strings)
    run_compile(page)


def test_runs_appear_once_the_store_is_unlocked_and_the_next_to_go_is_marked(page, tmp_path):
    now, owner = time.time(), "a" * 32
    task = CompileTask(Instance(["AB", "BA"], name="the oldest"), textbook=True)
    with closing(Store(tmp_path)) as store:
        for age in range(99):
            each = task if age == 98 else replace(task, instance=Instance(["AB", "BA"]))
            outcomes = [Outcome(each.perform(Control()))]
            job = Job(Visitor(owner), Request("compile", (each,)), outcomes, state="finished")
            job.created = job.seen = now - age * DAY / 4
            store.keep(job)
    warning = page.get_by_text("One more removes the one that you opened longest ago")
    with (
        closing(sqlite3.connect(tmp_path / FILE_NAME)) as other_program,
        serve({"LCSVIZ_STORE": str(tmp_path)}) as url,
    ):
        other_program.execute("BEGIN EXCLUSIVE")
        page.context.add_cookies([{"name": COOKIE, "value": owner, "url": url}])
        page.goto(f"{url}/compile")
        expect(page.get_by_text("Another program has locked")).to_be_visible()
        expect(page.get_by_text("for 30 days after you last open it: up to 100")).to_be_visible()
        other_program.rollback()
        expect(page.get_by_text("Your runs (99)")).to_be_visible()
        expect(warning.or_(page.get_by_text("has locked"))).to_have_count(0)
        paste_and_run(page, "ABC\nACB")
        expect(warning).to_be_visible()
        rows = keyed(page, "compile_runs").locator("[class*=st-key-run_]")
        expect(rows.filter(has_text="Next to be removed")).to_contain_text("the oldest")
        expect(rows).to_have_count(13)
        keyed(page, "compile_older").click()
        expect(rows).to_have_count(100)
        (cookie,) = (each for each in page.context.cookies() if each["name"] == COOKIE)
        assert cookie["expires"] > now + 29 * DAY


def test_a_damaged_store_is_named_and_a_visitor_deletes_only_their_own_runs(new_page, tmp_path):
    (tmp_path / "results.sqlite").write_bytes(b"not a database" * 500)
    port, store = free_port(), {"LCSVIZ_STORE": str(tmp_path)}
    url = f"http://127.0.0.1:{port}/compile"
    mine, theirs = new_page(), new_page()
    with listening(app_command(port), port, store):
        for page in (mine, theirs):
            page.goto(url)
            expect(page.get_by_text("None could be read from it")).to_be_visible()
            paste_and_run(page, "ABCDBA\nACBDBA")
        addresses, bound = (mine.url, theirs.url), metric(theirs, "upper_bound")
        click(mine, "compile_delete_all")
        click(mine, "compile_delete_sure")
        expect(mine.get_by_text("A damaged copy of the stored runs stays")).to_be_visible()
        expect(keyed(mine, "compile_runs")).to_have_count(0)
    with listening(app_command(port), port, store):
        for page, address in zip((mine, theirs), addresses, strict=True):
            page.goto(address)
        expect(mine.get_by_text("The run in this link has expired")).to_be_visible()
        assert metric(theirs, "upper_bound") == bound


LAGGING_STORE = """
import sys
from lcsviz.cli import main
from lcsviz.server.store import Store
Store._keep_writing = lambda self: None
sys.exit(main(sys.argv[1:]))
"""


def test_a_server_that_is_told_to_stop_first_writes_what_is_left(tmp_path):
    async def run_one():
        tab = await Tab.open(port, "compile")
        await tab.set("compile_source", ["Example"])
        await tab.set("compile_run", None)
        await tab.close()

    port, database = free_port(), Database(tmp_path / FILE_NAME)
    command = [sys.executable, "-c", LAGGING_STORE, "app", "--no-browser", "--port", str(port)]
    with listening(command, port, {"LCSVIZ_STORE": str(tmp_path)}):  # ends with SIGTERM
        run_async(run_one())
        assert database.entries() == []
    assert [entry.page for entry in database.entries()] == ["compile"]


def test_downloads_arrive_while_others_work_and_the_flag_keeps_nothing_on_disk(tmp_path):
    async def classroom():
        student, classmate = await Tab.open(port, ""), await Tab.open(port, "compile")
        await student.tell("step_player", {"type": "export", "step": 3})
        path = await student.click_download("SVG")
        for _ in range(3):
            await classmate.rerun()
        assert b"<svg" in await student.fetch(path)
        await classmate.set("compile_source", ["Example"])
        await classmate.set("compile_run", None)
        await asyncio.gather(student.close(), classmate.close())

    port = free_port()
    with listening(app_command(port, "--no-store"), port, {"LCSVIZ_STORE": str(tmp_path)}):
        run_async(classroom())
    assert list(tmp_path.iterdir()) == []
