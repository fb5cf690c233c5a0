"""A batch on local processes. One that dies is replaced, and its run is tried once more."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator
from multiprocessing.connection import Connection, wait

from lcsviz.experiments.bench import Row, Task, perform
from lcsviz.model.errors import InputError

_ATTEMPTS = 2


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        while True:
            pipe.send(perform(*pipe.recv()))
    except (EOFError, OSError):
        return


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        if threading.current_thread() is threading.main_thread():
            # Inherited, so that Ctrl-C cannot catch the child while it imports.
            handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
            try:
                self.process.start()
            finally:
                signal.signal(signal.SIGINT, handler)
        else:
            self.process.start()
        far_end.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run(tasks: list[Task], jobs: int, memory_share: int) -> Generator[Row, None, None]:
    """Each task's row, as it finishes. Closing the generator ends the workers."""
    waiting = deque((task, 1) for task in tasks)
    idle: list[_Worker] = []
    busy: dict[_Worker, tuple[Task, int]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                task, attempt = waiting.popleft()
                try:
                    data = task.load()
                except InputError as error:
                    yield task.failed(str(error))
                    continue
                worker = idle.pop() if idle else _Worker()
                busy[worker] = (task, attempt)
                try:
                    worker.pipe.send((task, data, memory_share))
                except OSError:
                    worker.process.kill()  # it died; its pipe now reads as closed
            ready = wait([worker.pipe for worker in busy], timeout=0.2) if busy else []
            for worker in [worker for worker in busy if worker.pipe in ready]:
                task, attempt = busy[worker]
                try:
                    row = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    worker.stop()
                    code = worker.process.exitcode
                    row = task.failed(f"Its worker died on each try (last exit code {code}).")
                del busy[worker]
                if worker not in idle and attempt < _ATTEMPTS:
                    waiting.append((task, attempt + 1))
                else:
                    yield row
    finally:
        for worker in {*idle, *busy}:
            worker.stop()
