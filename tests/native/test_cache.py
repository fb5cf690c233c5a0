"""The kernel cache: its name, its place, its lock and its sweep."""

import os
import re
import shutil
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import pytest

from lcsviz.model.paths import PACKAGE
from lcsviz.native import cache, jit
from lcsviz.native.arrays import zeros
from lcsviz.native.cache import SHARED_SOURCES, KernelCache


@jit.routine
def blank(rows):
    return zeros((rows, 2), np.uint16)


@jit.inline
def same(array):
    return array


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "home"))
    return tmp_path / "home"


def test_the_name_follows_the_sources_content_but_not_their_place_or_date(tmp_path):
    for part in ("engine", "native"):
        shutil.copytree(PACKAGE / part, tmp_path / part, copy_function=shutil.copy)
    names = [KernelCache("engine", tmp_path).fingerprint()]
    assert names == [KernelCache("engine").fingerprint()]
    for name in ("engine/kernels/queue.py", "engine/kernels/layout.py", "native/simd.py"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes() + b"\n")
        names.append(KernelCache("engine", tmp_path).fingerprint())
    assert len(set(names)) == 4


@pytest.mark.parametrize("package", ["engine", "solver"])
def test_kernels_import_only_files_that_the_name_covers(package):
    shared = "|".join(name.removesuffix(".py") for name in SHARED_SOURCES)
    for path in (PACKAGE / package / "kernels").glob("*.py"):
        for module in re.findall(r"^from lcsviz\.(\S+)", path.read_text("utf-8"), re.MULTILINE):
            assert re.fullmatch(rf"{package}\.kernels.*|native\.({shared})", module), path


def test_another_processor_finds_the_cache_cold(home, monkeypatch):
    KernelCache("engine").load(lambda: None)
    assert KernelCache("engine").is_warm()
    monkeypatch.setattr(cache, "processor", lambda: "another")
    assert not KernelCache("engine").is_warm()


def test_the_cache_is_a_short_folder_of_the_users(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path)
    folder = KernelCache("engine").folder
    assert folder.parent == tmp_path
    assert len(folder.name) < 30


def test_the_cache_moves_on_from_a_place_that_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache, "_homes", lambda: [tmp_path / "file", tmp_path / "home"])
    assert KernelCache("engine").folder.parent == tmp_path / "home"


def test_one_compiles_while_the_others_wait(home):
    together, found_warm = threading.Barrier(3), []

    def use():
        found_warm.append(KernelCache("engine").is_warm())
        time.sleep(0.05)

    def load(_):
        together.wait()
        KernelCache("engine").load(use)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(load, range(3)))
    assert found_warm == [False, True, True]


def test_a_helper_takes_the_uses_from_the_end_and_does_not_wait_for_the_first(home):
    first, helper, used = KernelCache("engine"), KernelCache("engine"), []
    helper.from_the_end = True
    first.load(lambda: helper.load(lambda: used.append("a"), lambda: used.append("b")))
    assert used == ["b", "a"]


def test_a_kernel_that_two_want_at_once_is_compiled_once(home, monkeypatch):
    monkeypatch.setattr(jit, "kernel_cache", KernelCache)

    def triple(number):
        return 3 * number

    kernel = jit.kernel(triple)
    with ThreadPoolExecutor(1) as pool:
        with KernelCache("native").turn(f"{__name__}.triple"):
            waiting = pool.submit(kernel, 2)
            assert not wait([waiting], timeout=0.5).done
            assert not kernel.stats.cache_misses
        assert waiting.result() == 6


def test_routines_pass_arrays_and_errors_on_and_leak_nothing(home, monkeypatch):
    monkeypatch.setattr(jit, "kernel_cache", KernelCache)

    def fill(given, rows):
        made = blank(rows)
        made[0, 1] = same(given)[0]
        return made

    given, kernel = np.array([7]), jit.kernel(fill)
    references = sys.getrefcount(given)
    np.testing.assert_array_equal(kernel(given, 2), np.uint16([[0, 7], [0, 0]]), strict=True)
    assert sys.getrefcount(given) == references
    with pytest.raises(ValueError, match="negative"):
        kernel(given, -1)


def test_only_folders_long_unused_are_swept(home):
    kernels = KernelCache("engine")
    old, recent, foreign = (home / f"lcsviz-engine-{end}" for end in ("a" * 12, "b" * 12, "notes"))
    for folder in (old, recent, foreign):
        folder.mkdir(parents=True)
    for folder in (old, foreign, kernels.folder):
        os.utime(folder, (0, 0))
    kernels.load(lambda: None)
    assert set(home.iterdir()) == {recent, foreign, kernels.folder}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_kernel_is_compiled_again_and_kept(home, monkeypatch, suffix):
    monkeypatch.setattr(jit, "kernel_cache", KernelCache)

    def double(number):
        return 2 * number

    assert jit.kernel(double)(1) == 2
    (path,) = home.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:100])
    for hits in (0, 1):
        kernel = jit.kernel(double)
        assert kernel(21) == 42
        assert kernel.stats.cache_hits.total() == hits
