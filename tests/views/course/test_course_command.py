"""What `lcsviz course` writes, and what it refuses. tests/browser/test_course.py opens it."""

from pathlib import Path

import pytest

from lcsviz.cli import main
from lcsviz.teaching.lessons import library
from lcsviz.views.course import site

SAMPLE = (Path(__file__).parents[2] / "fixtures" / "lesson-v1.md").read_text(encoding="utf-8")


@pytest.fixture
def course(tmp_path, monkeypatch):
    """The command, on a course of one lesson and one example, which needs no full compile."""
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "mine.md").write_text(SAMPLE)
    monkeypatch.setattr(library, "LESSONS", tmp_path / "none")
    monkeypatch.setattr(site.examples, "names", lambda: ["paper"])
    monkeypatch.setenv("LCSVIZ_LESSONS", "own")
    monkeypatch.chdir(tmp_path)
    return lambda *flags: main(["course", "--out", "out", "--exercises", "1", *flags])


def written():
    return {path: path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}


def test_a_second_run_replaces_its_own_files_and_no_others(course):
    Path("out/data").mkdir(parents=True)
    Path("out/data/marks.js").write_text("mine")
    assert course() == 0
    first = written()
    assert course("--seed", "7") == 0
    assert len(written()) == len(first)
    assert b"Exercise 7" in written()[Path("out/index.html")]
    assert course() == 0
    assert written() == first
    assert first[Path("out/data/marks.js")] == b"mine"


@pytest.mark.parametrize(
    ("flags", "file", "message"),
    [
        ([], "out/index.html", "is not of an earlier course"),
        ([], "out/course.css", "is not of an earlier course"),
        ([], "out", "takes a folder"),
        ([], "own/bad.md", 'The lesson "bad.md" cannot be shown'),
        (["--lessons", "absent"], "other", "absent is not a folder"),
        (["--runtime", "own"], "other", "add --workbench"),
        (["--workbench", "--runtime", "own"], "other", "pyodide-314.0.8.tgz is missing"),
        (["--exercises", "-1"], "other", "--exercises must be"),
        (["--seed", "1000000"], "other", "--seed must be"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(course, capsys, flags, file, message):
    Path(file).parent.mkdir(exist_ok=True)
    Path(file).write_text("mine")
    before = written()
    assert course(*flags) == 2
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert written() == before
