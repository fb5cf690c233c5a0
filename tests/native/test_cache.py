"""The kernel cache: its name, its place, its lock and its sweep."""

import os
import re
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from lcsviz.model.paths import PACKAGE
from lcsviz.native import cache, jit
from lcsviz.native.cache import SHARED_SOURCES, KernelCache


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
