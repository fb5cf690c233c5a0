"""Run every command on the lowest versions that the project allows: `make lowest`.

It installs from the package index into build/lowest, so it is no part of the test suite.
"""

import asyncio
import os
import shlex
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
HOME = ROOT / "build" / "lowest"
SCRIPTS = HOME / ("Scripts" if os.name == "nt" else "bin")

COMMANDS = [
    "examples",
    "info example:merges",
    *(
        f"compile example:merges --phi 2 --out compiled.{kind}"
        for kind in ("json", "graphml", "dot", "html", "png")
    ),
    "compile example:dna_10x600 --method tdc --beta 100",
    "solve example:dna_10x600 --time-limit 2",
    *(f"trace example:merges --out trace.{kind}" for kind in ("html", "json", "gif", "pdf")),
    "trace example:dna_10x600 --start 500 --out late.html",
    "bench example:merges --method astar,tdc,solve --out local.csv",
    "course --exercises 1 --out course",
    *(f"homework --name Week --topics bound tdc --out week.{kind}" for kind in ("zip", "pdf")),
    "mark {fixtures}/hand-in-v1.json --out marks.csv",
]
"""`app` and `bench --scheduler` need a server, and have functions of their own."""


def floors():
    """The requirements of the package and of its Dask extra, each held to its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    lines += project["optional-dependencies"]["dask"]
    found = filter(None, (line.partition("#")[0].strip() for line in lines))
    return [line.replace(">=", "==", 1) for line in found]


def lcsviz(command, folder):
    print(f"lcsviz {command}", flush=True)
    words = [SCRIPTS / "lcsviz", *(word.format(fixtures=FIXTURES) for word in shlex.split(command))]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    # A batch records a run's failure, and goes on.
    if failed := done.returncode != 0 or "failed:" in done.stderr:
        print(done.stderr, flush=True)
    return not failed


def bench_on_a_cluster(folder):
    from distributed import LocalCluster

    (folder / "large.txt").write_text("ABCDBA\nACBDBA" + "\n" * 200_000)
    with LocalCluster(1, 1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        command = f"bench large.txt --scheduler {cluster.scheduler_address} --out dask.csv"
        return lcsviz(command, folder)


def app(folder):
    """Every page, a compile, and every export of the Step page."""
    from benchmarks.classroom_client import Tab
    from lcsviz.ui.navigation import OTHER_PAGES
    from lcsviz.views.export import EXPORTS
    from tests.browser.harness import free_port, listening

    async def visit():
        for page in OTHER_PAGES:
            await (await Tab.open(port, page)).close()
        tab = await Tab.open(port, "compile")
        await tab.set("compile_source", ["Example"])
        await tab.set("compile_run", None)
        while "compile_cancel" in tab.widgets:
            await asyncio.sleep(1)
            await tab.rerun()
        await tab.fetch(await tab.click_download("PNG"))
        await tab.close()
        tab = await Tab.open(port, "")
        await tab.tell("step_player", {"type": "export", "step": 3})
        for export in EXPORTS.values():
            await tab.fetch(await tab.click_download(export.label))
        await tab.close()

    print("lcsviz app", flush=True)
    port = free_port()
    command = [SCRIPTS / "lcsviz", "app", "--no-browser", "--port", str(port)]
    with listening(command, port, {"LCSVIZ_STORE": str(folder)}):
        asyncio.run(visit())


def main():
    if Path(sys.prefix).resolve() != HOME.resolve():
        subprocess.run([sys.executable, "-m", "venv", HOME], check=True)
        pip = [SCRIPTS / "python", "-m", "pip", "install", "--quiet"]
        subprocess.run([*pip, *floors(), "-e", ROOT], check=True)
        sys.exit(subprocess.run([SCRIPTS / "python", "-m", "tests.lowest"], cwd=ROOT).returncode)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        passed = [*(lcsviz(command, folder) for command in COMMANDS), bench_on_a_cluster(folder)]
        app(folder)
    sys.exit(None if all(passed) else f"{passed.count(False)} of the commands failed.")


if __name__ == "__main__":
    main()
