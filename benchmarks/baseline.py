"""An earlier commit beside this checkout, so that one run measures both on the same machine."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

import platformdirs

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "1500814"
"""The latest released commit."""

T = TypeVar("T")


class Timing(NamedTuple):
    cpu: float
    wall: float


def timed(work: Callable[[], T]) -> tuple[Timing, T]:
    """CPU time includes the processes that `work` starts and waits for, except on Windows."""

    def cpu() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    before = Timing(cpu(), time.perf_counter())
    result = work()
    return Timing(cpu() - before.cpu, time.perf_counter() - before.wall), result


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", "-C", str(ROOT), *arguments], capture_output=True)
    if done.returncode:
        sys.exit(f"The baseline needs this project's git history: {done.stderr.decode().strip()}")
    return done.stdout


@contextmanager
def checkout(revision: str = RELEASE) -> Iterator[Path]:
    """The files of a commit. They stay in the user's cache, and so do its compiled kernels."""
    commit = _git("rev-parse", "--verify", f"{revision}^{{commit}}").decode()[:12]
    folder = platformdirs.user_cache_path("lcsviz-baselines", appauthor=False) / commit
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(dir=folder.parent))
        with tarfile.open(fileobj=io.BytesIO(_git("archive", commit))) as archive:
            archive.extractall(partial, filter="data")
        partial.rename(folder)
    yield folder


def environment(folder: Path) -> dict[str, str]:
    """Variables under which `import lcsviz` finds the package in `folder`."""
    return os.environ | {"PYTHONPATH": str(folder)}


def run_in(folder: Path, arguments: Sequence[str], stdin: str | None = None) -> str:
    """What `python ARGUMENTS` prints, with the package in `folder`: a checkout, or ROOT."""
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment(folder),
        input=stdin,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
