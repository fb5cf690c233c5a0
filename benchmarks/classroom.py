"""A class on one server, of the last release and of this checkout in turn, while two compiles run.

    python -m benchmarks.classroom --visitors 100

Visitors change settings on the Step page, download, open lessons, and open a finished compile with
its map. The script starts its servers on loopback, and stops them. A response lasts from a
visitor's action to the end of the page's script; the browser's drawing is not in it.
"""

import argparse
import asyncio
import math
import random
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Awaitable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from statistics import median

import psutil
from websockets.exceptions import WebSocketException

from benchmarks import baseline
from benchmarks.classroom_client import CONNECTIONS, LOOPBACK, PageError, Tab, fetch_page
from lcsviz.inputs.generate import generate

MAX_VISITORS = 100
MAX_SECONDS = 600
ARRIVAL_SECONDS = 10
PAUSE_SECONDS = (2, 6)
POLL_SECONDS = 0.5
DOWNLOAD_SHARE, LESSON_SHARE, MAP_SHARE = 0.05, 0.05, 0.03
"""Of a visitor's actions. The rest change a setting."""
DOWNLOADS = ("SVG", "Offline player (HTML)")
LESSONS = ("states", "bounds", "merging", "labels")
LECTURER = "0" * 32
"""Everybody opens the lecturer's finished compile, so that none waits in the queue for one."""
WARM = "from lcsviz import engine, solver; engine.warm(); solver.warm()"
RELEASE, CHECKOUT = "The last release", "This checkout"
FAULTS = (PageError, OSError, WebSocketException)


@dataclass
class Log:
    loads: list[float] = field(default_factory=list)
    files: list[float] = field(default_factory=list)
    """The part of each load that went on Streamlit's own static files."""
    changes: list[float] = field(default_factory=list)
    lessons: list[float] = field(default_factory=list)
    maps: list[float] = field(default_factory=list)
    downloads: list[float] = field(default_factory=list)
    lost_downloads: int = 0
    errors: list[str] = field(default_factory=list)
    compiling: list[bool] = field(default_factory=list)
    """For each look at a Compile page, whether its run held a worker."""
    server_bytes: int = 0
    worker_bytes: int = 0
    server_seconds: float = 0

    @property
    def responses(self) -> list[float]:
        return self.loads + self.changes + self.lessons + self.maps + self.downloads


@contextmanager
def server(folder: Path, store: str) -> Iterator[tuple[int, psutil.Process]]:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "lcsviz", "app", "--host", LOOPBACK, "--port", str(port)]
    environment = baseline.environment(folder) | {"LCSVIZ_WORKERS": "2", "LCSVIZ_STORE": store}
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE)
    try:
        if not process.stdout or not process.stdout.readline():  # it prints its address when ready
            raise SystemExit("The server did not start.")
        yield port, psutil.Process(process.pid)
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(15)
        process.kill()


async def timed(times: list[float], action: Awaitable[None]) -> None:
    started = time.perf_counter()
    await action
    times.append(time.perf_counter() - started)


async def look(port: int, page: str, widget: str, visitor: str = "") -> None:
    """Opens a page in another tab."""
    tab = await Tab.open(port, page, visitor)
    await tab.close()
    if widget not in tab.widgets:
        raise PageError(f"{page} has no {widget}")


async def download(tab: Tab, label: str, log: Log) -> None:
    await timed(log.changes, tab.tell("step_player", {"type": "export", "step": 3}))
    started = time.perf_counter()
    try:
        await tab.fetch(await tab.click_download(label))
        log.downloads.append(time.perf_counter() - started)
    except PageError:
        log.lost_downloads += 1


async def student(port: int, number: int, until: float, log: Log) -> None:
    """Opens the Step page, makes strings that nobody else has, and keeps working."""
    rng = random.Random(number)
    await asyncio.sleep(rng.uniform(0, ARRIVAL_SECONDS))
    try:
        started = time.perf_counter()
        await fetch_page(port)
        log.files.append(time.perf_counter() - started)
        tab = await Tab.open(port, "")
        log.loads.append(time.perf_counter() - started)
        opening: list[tuple[str, int | list[str] | None]] = [
            ("input_menu", True),
            ("source_of_6", ["Generate"]),
            ("generate_seed", 100 + number),
            ("generate", None),
        ]
        while time.monotonic() < until:
            await asyncio.sleep(rng.uniform(*PAUSE_SECONDS))
            astar, luck = "step_phi" in tab.widgets, 1 if opening else rng.random()
            if luck < DOWNLOAD_SHARE:
                await download(tab, rng.choice(DOWNLOADS), log)
                continue
            if luck < DOWNLOAD_SHARE + LESSON_SHARE:
                page = f"learn?lesson={rng.choice(LESSONS)}"
                await timed(log.lessons, look(port, page, "library"))
                continue
            if luck < DOWNLOAD_SHARE + LESSON_SHARE + MAP_SHARE:
                await timed(log.maps, look(port, "compile", "compile_json", LECTURER))
                continue
            if opening:
                key, value = opening.pop(0)
            elif rng.random() < 0.25:
                key, value = "step_method", ["TDC" if astar else "A\\*C"]
            else:
                key, value = "step_phi" if astar else "step_beta", rng.randint(1, 12)
            await timed(log.changes, tab.set(key, value))
            if "step_player" not in tab.widgets:
                raise PageError("the page has no player")
            if key == "step_method" and astar == ("step_phi" in tab.widgets):
                raise PageError("the method did not change")
        await tab.close()
    except FAULTS as error:
        log.errors.append(f"visitor {number}: {error!r}")


async def start_compile(
    port: int, strings: int, alphabet: int, seed: int, visitor: str = ""
) -> Tab:
    """A*C at the paper's settings, on a shape of its Rat set."""
    tab = await Tab.open(port, "compile", visitor)
    instance = generate("uniform", strings, 600, alphabet, seed)
    await tab.set("compile_source", ["Paste"])
    await tab.set("compile_paste_text", "\n".join(instance.strings))
    await tab.set("compile_run", None)
    return tab


async def prepare_lecture(port: int) -> None:
    """The lecturer is there first: opens the pages, and compiles 10 strings of DNA."""
    for page in ("", "learn"):
        await look(port, page, "library")
    tab = await start_compile(port, 10, 4, 1, LECTURER)
    while "compile_cancel" in tab.widgets:
        await asyncio.sleep(POLL_SECONDS)
        await tab.rerun()
    await tab.close()


async def researcher(tab: Tab, until: float, log: Log) -> None:
    """Watches a compile as a browser would, and starts it again whenever it ends."""
    try:
        while time.monotonic() < until:
            await asyncio.sleep(POLL_SECONDS)
            await tab.poll()
            active = "compile_cancel" in tab.widgets
            log.compiling.append(active and "queue" not in tab.progress)
            if not active:
                await tab.rerun()
                await tab.set("compile_run", None)
        await tab.close()
    except FAULTS as error:
        log.errors.append(f"compile: {error!r}")


async def watch_memory(process: psutil.Process, until: float, log: Log) -> None:
    while time.monotonic() < until:
        with suppress(psutil.Error):
            log.server_bytes = max(log.server_bytes, process.memory_info().rss)
            workers = sum(child.memory_info().rss for child in process.children())
            log.worker_bytes = max(log.worker_bytes, workers)
        await asyncio.sleep(POLL_SECONDS)


async def lesson(port: int, process: psutil.Process, visitors: int, seconds: int, log: Log) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(visitors * CONNECTIONS))
    await prepare_lecture(port)
    tabs = [await start_compile(port, 200, 20, seed) for seed in (1, 2)]
    until, before = time.monotonic() + seconds, sum(process.cpu_times()[:2])
    await asyncio.gather(
        watch_memory(process, until, log),
        *(researcher(tab, until, log) for tab in tabs),
        *(student(port, number, until, log) for number in range(visitors)),
    )
    log.server_seconds += sum(process.cpu_times()[:2]) - before


def percentile_95(times: list[float]) -> float:
    return sorted(times)[math.ceil(0.95 * len(times)) - 1] if times else math.nan


def report(log: Log) -> None:
    print("| Response | Count | Median | 95th percentile | Longest |\n|---|---|---|---|---|")
    rows = {
        "First load": log.loads,
        "of which static files": log.files,
        "Change of a setting": log.changes,
        "Lesson": log.lessons,
        "Finished compile": log.maps,
        "Download": log.downloads,
        "All": log.responses,
    }
    for name, times in rows.items():
        if times:
            high = percentile_95(times)
            cells = " | ".join(f"{value:.2f} s" for value in (median(times), high, max(times)))
            print(f"| {name} | {len(times)} | {cells} |")
    print(f"\nErrors: {len(log.errors)}", *log.errors[:10], sep="\n")
    print(f"Downloads lost: {log.lost_downloads} of {log.lost_downloads + len(log.downloads)}")
    print(f"Server processor time: {log.server_seconds:.1f} s")
    print(f"Compiles running at {sum(log.compiling)} of {len(log.compiling)} looks")
    print(f"Peak memory: server {log.server_bytes >> 20} MB, workers {log.worker_bytes >> 20} MB")


def main() -> int:
    parser = argparse.ArgumentParser(description="Time a server's responses to a class.")
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument(
        "--rounds", type=int, default=1, help="alternate the two, since a machine's speed drifts"
    )
    parser.add_argument("--alone", action="store_true", help="leave out the last release")
    options = parser.parse_args()
    if not (1 <= options.visitors <= MAX_VISITORS and 1 <= options.seconds <= MAX_SECONDS):
        parser.error(f"use 1 to {MAX_VISITORS} visitors, and 1 to {MAX_SECONDS} seconds")
    if options.rounds < 1:
        parser.error("use at least 1 round")
    with baseline.checkout() as release:
        folders = dict([(RELEASE, release), (CHECKOUT, baseline.ROOT)][options.alone :])
        logs = {name: Log() for name in folders}
        for number, name in product(range(1, options.rounds + 1), folders):
            log, folder = logs[name], folders[name]
            earlier = Counter(log.responses)
            baseline.run_in(folder, ["-c", WARM])
            with tempfile.TemporaryDirectory() as store, server(folder, store) as (port, process):
                asyncio.run(lesson(port, process, options.visitors, options.seconds, log))
            high = percentile_95([*(Counter(log.responses) - earlier).elements()])
            print(f"Round {number}, {name}: 95th percentile {high:.2f} s", flush=True)
    for name, log in logs.items():
        print(f"\n{name}, all rounds\n")
        report(log)
    ours = logs[CHECKOUT]
    if not options.alone:
        ratio = percentile_95(ours.responses) / percentile_95(logs[RELEASE].responses)
        print(f"\n95th percentile, against the release's: {ratio:.2f}")
    return 1 if ours.errors or ours.lost_downloads else 0


if __name__ == "__main__":
    raise SystemExit(main())
