"""A batch on a Dask cluster. Dask gives a lost worker's runs to the others."""

from __future__ import annotations

import queue
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError
from typing import TYPE_CHECKING

from lcsviz.experiments.bench import BenchRun, perform
from lcsviz.formats.rows import RunRow
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.native.memory import default_memory_limit

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 10

_POLL_SECONDS = 0.25
_LOST = "Lost the Dask scheduler. The finished rows are saved, and the same command resumes."


def connect(address: str) -> Client:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "distributed>=2025.1".') from None
    if not address.strip():
        raise InputError("--scheduler is empty. Give an address such as tcp://host:8786.")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(f"Cannot reach a Dask scheduler at {quote(address)}: {cause}.") from None


def _perform_on_worker(run: BenchRun, data: bytes) -> RunRow:
    """Stay under the worker's own limit, which its threads share: Dask kills a worker past it."""
    from distributed import get_worker

    worker = get_worker()
    memory = (worker.memory_manager.memory_limit or 0) * 3 // 5 or default_memory_limit()
    return perform(run, data, memory // worker.state.nthreads)


def rows(
    client: Client, runs: list[BenchRun], tell: Callable[[str], None]
) -> Generator[RunRow, None, None]:
    """Each run's row, as it finishes. Only a few files for each thread are in flight at a time."""
    waiting = deque(runs)
    running: dict[Future, BenchRun] = {}
    finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
    threads = None
    try:
        while waiting or running:
            before, threads = threads, _threads(client)
            if threads == 0 and before != 0:
                tell("The Dask cluster has no workers. Waiting for one to join.")
            while waiting and len(running) < 2 * threads:
                run = waiting.popleft()
                try:
                    future = client.submit(_perform_on_worker, run, run.load(), pure=False)
                except InputError as error:
                    yield run.row().failed(str(error))
                else:
                    running[future] = run
                    future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if future in running:
                yield _row(future, running.pop(future))
    finally:
        client.close(timeout=2)


def _threads(client: Client) -> int:
    try:
        if client.status == "running":
            return sum(client.nthreads().values())
    except (OSError, RuntimeError, AttributeError, CancelledError):
        pass
    raise InputError(_LOST)


def _row(future: Future, run: BenchRun) -> RunRow:
    from distributed import KilledWorker

    try:
        return future.result()
    except CancelledError:
        raise InputError(_LOST) from None
    except KilledWorker:
        return run.row().failed("Its worker died on each try.")
    except Exception as error:  # such as a worker that has no lcsviz
        return run.row().failed(f"{type(error).__name__}: {error}")
