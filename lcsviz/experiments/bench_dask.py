"""A batch on a Dask cluster. Dask gives a lost worker's runs to the others."""

from __future__ import annotations

import pkgutil
import queue
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import TYPE_CHECKING

import lcsviz
from lcsviz.experiments.bench import BenchRun, perform
from lcsviz.formats.rows import RunRow
from lcsviz.inputs.wording import listed, quote
from lcsviz.model.errors import InputError
from lcsviz.native.memory import default_memory_limit

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 10
INLINE_BYTES = 100_000
"""A larger file goes to a worker apart from its task: the scheduler holds every task in memory."""
ATTEMPTS = 3
"""For a run whose file was lost with a worker; Dask itself can repeat only the others."""

_POLL_SECONDS = 0.25
_LOST = "Lost the Dask scheduler. The finished rows are saved, and the same command resumes."
_DIED = "Its worker died on each try."
_CLUSTER_ERRORS = (OSError, RuntimeError, AttributeError, CancelledError)


def connect(address: str) -> Client:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "distributed>=2025.1".') from None
    if not address.strip():
        raise InputError("--scheduler is empty. Give an address such as tcp://host:8786.")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(f"Cannot reach a Dask scheduler at {quote(address)}: {cause}.") from None
    try:
        _check_versions(client)
    except InputError:
        client.close(timeout=2)
        raise
    return client


def _check_versions(client: Client) -> None:
    """The scheduler unpickles each task, so it needs lcsviz as the workers do."""
    # Dask's own report is of the installed metadata, which is stale in a checkout.
    ask = (pkgutil.resolve_name, "lcsviz:__version__")
    try:
        try:
            found = {"the scheduler": client.run_on_scheduler(*ask)}
        except ImportError as error:
            found = {"the scheduler": error}
        workers = client.run(*ask, on_error="return")
    except _CLUSTER_ERRORS:
        raise InputError(_LOST) from None
    found |= {f"worker {address}": answer for address, answer in workers.items()}
    wrong = [
        f"{name} has {answer if isinstance(answer, str) else 'none'}"
        for name, answer in found.items()
        if answer != lcsviz.__version__ and not isinstance(answer, OSError)  # a worker just lost
    ]
    if wrong:
        raise InputError(
            f"The Dask scheduler and every worker need lcsviz {lcsviz.__version__}, but "
            f"{listed(wrong, most=3)}. Install it there, restart them, and repeat this command."
        )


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
    losses = Counter[BenchRun]()
    workers: dict[str, int] | None = None
    future: Future | None = None

    def try_again(run: BenchRun) -> Iterator[RunRow]:
        losses[run] += 1
        if losses[run] < ATTEMPTS:
            waiting.appendleft(run)
        else:
            yield run.row().failed(_DIED)

    try:
        while waiting or running:
            # Before a row is taken, so that none comes from a newcomer with another version.
            before, workers = workers, _threads_by_worker(client)
            if workers.keys() - (before or ()):
                _check_versions(client)
            elif not workers and before != {}:
                tell("The Dask cluster has no workers. Waiting for one to join.")
            if future is not None and future in running:
                run = running.pop(future)
                yield from [row] if (row := _row(future, run)) else try_again(run)
            while waiting and len(running) < 2 * sum(workers.values()):
                run = waiting.popleft()
                try:
                    future = _submit(client, run)
                except InputError as error:
                    yield run.row().failed(str(error))
                except _CLUSTER_ERRORS:
                    yield from try_again(run)
                    break
                else:
                    running[future] = run
                    future.add_done_callback(finished.put)
            future = None
            with suppress(queue.Empty):
                future = finished.get(timeout=_POLL_SECONDS)
    finally:
        client.close(timeout=2)


def _submit(client: Client, run: BenchRun) -> Future:
    data = run.load()
    sent = data if len(data) <= INLINE_BYTES else client.scatter(data, hash=False, direct=False)
    return client.submit(_perform_on_worker, run, sent, pure=False)


def _threads_by_worker(client: Client) -> dict[str, int]:
    with suppress(*_CLUSTER_ERRORS):
        if client.status == "running":
            return client.nthreads()
    raise InputError(_LOST)


def _row(future: Future, run: BenchRun) -> RunRow | None:
    """None if Dask has cancelled the task, as it does when its file is lost."""
    from distributed import KilledWorker

    try:
        return future.result()
    except CancelledError:
        return None
    except KilledWorker:
        return run.row().failed(_DIED)
    except Exception as error:
        return run.row().failed(f"{type(error).__name__}: {error}")
