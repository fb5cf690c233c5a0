import subprocess
import sys
from dataclasses import asdict

import pytest

import lcsviz
from lcsviz.teaching.steps.recording import STEP_SETTINGS
from tests.cases import MERGING


def test_trace_has_the_step_pages_defaults():
    assert lcsviz.trace.__kwdefaults__ == asdict(STEP_SETTINGS) | {"start": 0}


def test_a_saved_trace_opens_again(tmp_path):
    trace = lcsviz.trace(MERGING, method="tdc")
    trace.save(tmp_path / "run.json")
    opened = lcsviz.read_trace(tmp_path / "run.json")
    assert (opened.instance, opened.narration) == (MERGING, trace.narration)


def test_mistakes_are_input_errors(tmp_path):
    with pytest.raises(lcsviz.InputError, match=r"must end in one of \.html"):
        lcsviz.trace(MERGING).save(tmp_path / "run.txt")
    with pytest.raises(lcsviz.InputError, match="Cannot write"):
        lcsviz.trace(MERGING).save(tmp_path / "missing" / "run.json")
    with pytest.raises(lcsviz.InputError, match="Cannot read"):
        lcsviz.read_trace(tmp_path / "missing.json")
    with pytest.raises(lcsviz.InputError, match="Instance or a list"):
        lcsviz.trace("AB")


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("html", b"<!doctype"), ("json", b"{"), ("gif", b"GIF8"), ("pdf", b"%PDF")],
)
def test_the_command_writes_each_format_and_nothing_else(tmp_path, suffix, start):
    out = tmp_path / f"run.{suffix}"
    command = [sys.executable, "-m", "lcsviz", "trace", "-", "--out", str(out)]
    done = subprocess.run(command, input=b"ABC\nBAC\n", capture_output=True, check=True)
    assert b"No merges" in done.stderr
    assert out.read_bytes().startswith(start)
    assert list(tmp_path.iterdir()) == [out]
