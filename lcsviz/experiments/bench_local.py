"""A batch on local processes. A run whose worker dies is tried once more."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial

from lcsviz.experiments.bench import BenchRun, perform
from lcsviz.formats.rows import RunRow
from lcsviz.model.errors import InputError
from lcsviz.native.memory import default_memory_limit
from lcsviz.runs.pool import Pool
from lcsviz.runs.worker import LOST
from lcsviz.runs.worker_main import Order, as_tuple

_ATTEMPTS = 2


def _row(pool: Pool, run: BenchRun, memory_limit: int) -> RunRow:
    try:
        order = Order(partial(as_tuple, partial(perform, run, run.load(), memory_limit)))
    except InputError as error:
        return run.row().failed(str(error))
    for _ in range(_ATTEMPTS):
        outcome = pool.run(order)
        if outcome.error != LOST:
            return outcome.value[0] if outcome.value else run.row().failed(outcome.error)
    return run.row().failed("Its worker died on each try.")


def rows(runs: list[BenchRun], jobs: int) -> Generator[RunRow, None, None]:
    """Each run's row, as it finishes. Closing the generator ends the workers."""
    pool, memory_limit = Pool(low_priority=False), default_memory_limit(jobs)
    with ThreadPoolExecutor(jobs) as threads:
        try:
            futures = [threads.submit(_row, pool, run, memory_limit) for run in runs]
            yield from (future.result() for future in as_completed(futures))
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            pool.close()
