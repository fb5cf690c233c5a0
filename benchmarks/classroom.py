"""A class on one server: visitors use the Step page while two full compiles run.

    python -m benchmarks.classroom

The script starts a server of its own on loopback, and stops it at the end. A response lasts from
a visitor's action to the end of the page's script; the browser's drawing is not in it.
"""

import argparse
import asyncio
import math
import os
import random
import socket
import subprocess
import sys
import time
from collections.abc import Awaitable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from statistics import median

import psutil
from websockets.exceptions import WebSocketException

from benchmarks.classroom_client import CONNECTIONS, LOOPBACK, PageError, Tab, fetch_page
from lcsviz import engine, solver
from lcsviz.inputs.generate import generate
from lcsviz.model.paths import PACKAGE

MAX_VISITORS = 100
MAX_SECONDS = 600
ARRIVAL_SECONDS = 10
PAUSE_SECONDS = (2, 6)
POLL_SECONDS = 0.5
FAULTS = (PageError, OSError, WebSocketException)


@dataclass
class Log:
    loads: list[float] = field(default_factory=list)
    files: list[float] = field(default_factory=list)
    """The part of each load that went on Streamlit's own static files."""
    changes: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    compiling: list[bool] = field(default_factory=list)
    """For each look at a Compile page, whether its run held a worker."""
    server_bytes: int = 0
    worker_bytes: int = 0


@contextmanager
def server() -> Iterator[tuple[int, psutil.Process]]:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "lcsviz", "app", "--host", LOOPBACK, "--port", str(port)]
    environment = os.environ | {"LCSVIZ_WORKERS": "2"}
    process = subprocess.Popen(command, cwd=PACKAGE.parent, env=environment, stdout=subprocess.PIPE)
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


async def student(port: int, number: int, until: float, log: Log) -> None:
    """Opens the Step page, makes strings that nobody else has, and keeps changing the settings."""
    rng = random.Random(number)
    await asyncio.sleep(rng.uniform(0, ARRIVAL_SECONDS))
    try:
        started = time.perf_counter()
        await fetch_page(port)
        log.files.append(time.perf_counter() - started)
        tab = await Tab.open(port, "")
        log.loads.append(time.perf_counter() - started)
        opening: list[tuple[str, int | list[str] | None]] = [
            ("source_of_6", ["Generate"]),
            ("generate_seed", 100 + number),
            ("generate", None),
        ]
        while time.monotonic() < until:
            await asyncio.sleep(rng.uniform(*PAUSE_SECONDS))
            astar = "step_phi" in tab.widgets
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


async def start_compile(port: int, seed: int) -> Tab:
    """A*C at the paper's settings, on the largest shape of its Rat set."""
    tab = await Tab.open(port, "compile")
    await tab.set("compile_source", ["Paste"])
    await tab.set("compile_paste_text", "\n".join(generate("uniform", 200, 600, 20, seed).strings))
    await tab.set("compile_run", None)
    return tab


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


async def lesson(port: int, process: psutil.Process, visitors: int, seconds: int) -> Log:
    log = Log()
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(visitors * CONNECTIONS))
    await (await Tab.open(port, "")).close()  # the lecturer is there first
    tabs = [await start_compile(port, seed) for seed in (1, 2)]
    until = time.monotonic() + seconds
    await asyncio.gather(
        watch_memory(process, until, log),
        *(researcher(tab, until, log) for tab in tabs),
        *(student(port, number, until, log) for number in range(visitors)),
    )
    return log


def report(log: Log) -> None:
    print("| Response | Count | Median | 95th percentile | Longest |\n|---|---|---|---|---|")
    rows = {
        "First load": log.loads,
        "of which static files": log.files,
        "Change of a setting": log.changes,
        "Loads and changes": log.loads + log.changes,
    }
    for name, times in rows.items():
        if times:
            high = sorted(times)[math.ceil(0.95 * len(times)) - 1]
            cells = " | ".join(f"{value:.2f} s" for value in (median(times), high, max(times)))
            print(f"| {name} | {len(times)} | {cells} |")
    print(f"\nErrors: {len(log.errors)}", *log.errors[:10], sep="\n")
    print(f"Compiles running at {sum(log.compiling)} of {len(log.compiling)} looks")
    print(f"Peak memory: server {log.server_bytes >> 20} MB, workers {log.worker_bytes >> 20} MB")


def main() -> int:
    parser = argparse.ArgumentParser(description="Time a server's responses to a class.")
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=60)
    options = parser.parse_args()
    if not (1 <= options.visitors <= MAX_VISITORS and 1 <= options.seconds <= MAX_SECONDS):
        parser.error(f"use 1 to {MAX_VISITORS} visitors, and 1 to {MAX_SECONDS} seconds")
    for package in (engine, solver):
        if not package.is_warm():
            package.warm()
    with server() as (port, process):
        before = process.cpu_times()
        log = asyncio.run(lesson(port, process, options.visitors, options.seconds))
        after = process.cpu_times()
    report(log)
    print(f"Server processor time: {sum(after[:2]) - sum(before[:2]):.1f} s")
    return 1 if log.errors else 0


if __name__ == "__main__":
    raise SystemExit(main())
