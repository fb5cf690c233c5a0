"""Setting a homework and marking its hand-in files, through the commands."""

import csv
import json
import math
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest

from lcsviz.cli import main
from lcsviz.teaching.homework import assignment
from lcsviz.teaching.homework.assignment import MAX_TASKS, UNLISTED, Homework
from lcsviz.teaching.homework.hand_in import FORMAT, checksum
from lcsviz.teaching.tasks.exercises import TOPICS, practice

FIXTURES = Path(__file__).parents[1] / "fixtures"
PINNED = json.loads((FIXTURES / "homework-v1.json").read_text(encoding="utf-8"))
WEEK = Homework("Week", ("expand", "bound"))


@pytest.fixture
def lcsviz(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words, code=0):
        assert main([str(word) for word in words]) == code
        return capsys.readouterr()

    return run


def hand_in(file, student, right, homework=WEEK, saved="2026-01-01", **changes):
    """`right` says for each task whether it is answered rightly, wrongly, or (None) not at all."""
    tasks = [
        {
            "topic": topic,
            "strings": recording.instance.strings,
            "answers": {}
            if mark is None
            else {q.id: q.solution if mark else ["99"] * len(q.fields) for q in questions},
        }
        for topic, (recording, questions), mark in zip(
            homework.topics, homework.tasks(student, UNLISTED), right, strict=True
        )
    ]
    content = {"format": FORMAT, "version": 1, "homework": homework.name, "student": student}
    content |= {"draw": UNLISTED, "saved": saved, "tasks": tasks} | changes
    Path(file).write_text(json.dumps(content | {"checksum": checksum(content)}), encoding="utf-8")


def marks(column="score"):
    rows = csv.DictReader(Path("marks.csv").read_text("utf-8-sig").splitlines())
    return {row["student"]: row[column] for row in rows}


def strings(tasks):
    return [list(task.recording.instance.strings) for task in tasks]


def test_version_1_gives_each_id_the_same_tasks_for_ever():
    """Answers are stored by their place among the questions, fields and options."""
    homework = Homework(PINNED["name"], tuple(PINNED["topics"]))
    for student in PINNED["students"]:
        assert homework.variants(student["id"], UNLISTED) == student["variants"]
    assert strings(homework.tasks("s001", 1)) == PINNED["listed"]
    tasks = homework.tasks("s001", UNLISTED)
    assert strings(tasks) == [task["strings"] for task in PINNED["tasks"]]
    for task, pinned in zip(tasks, PINNED["tasks"], strict=True):
        for question, was in zip(task.questions, pinned["questions"], strict=True):
            assert question.id == was["id"]
            for field, old in zip(question.fields, was["fields"], strict=True):
                assert list(field.options) == old["options"]
                assert old["accepted"][0] in field.accepted


def test_a_version_1_hand_in_gets_its_marks(lcsviz):
    Path("hand-in-v1.json").write_bytes((FIXTURES / "hand-in-v1.json").read_bytes())
    said = lcsviz("mark", "hand-in-v1.json", "--out", "marks.csv")
    assert Path("marks.csv").read_text("utf-8") == (FIXTURES / "marks-v1.csv").read_text("utf-8")
    assert re.findall(r"Task (\d)", said.out) == ["3", "6", "1", "5"]


@pytest.mark.parametrize("topic", TOPICS)
def test_the_most_tasks_of_any_topic_fit_a_platforms_4096_characters(topic):
    """As attempt.js stores them: a digit in base 36 for a number, and one for five options."""
    for seed in range(4 if topic == "reexpand" else 20):
        fields = [
            field for question in practice(topic, seed).questions for field in question.fields
        ]
        assert all(int(v) < 36 for field in fields if not field.options for v in field.accepted)
        width = sum(math.ceil(len(field.options) / 5) or 1 for field in fields)
        assert MAX_TASKS * (width + 1) < 4096 * 0.6


def test_no_two_of_a_class_share_strings_even_where_there_are_few(monkeypatch):
    monkeypatch.setattr(assignment, "practice", lambda topic, seed: practice(topic, seed % 13))
    dealt = list(Homework("Week", ("bound",)).deal(f"s{number}" for number in range(12)))
    assert len({str(strings(tasks)) for _, tasks in dealt}) == 12
    assert max(draw for draw, _ in dealt) > 1


def test_the_name_and_the_id_choose_the_strings_whoever_else_is_listed():
    (_, alone), (_, second) = *WEEK.deal([" S1"]), list(WEEK.deal(["s2", "s1"]))[1]
    assert strings(alone) == strings(second)
    assert strings(alone) != strings(Homework("Week 2", WEEK.topics).tasks("s1", 1))
    chosen = [tuple(WEEK.variants(str(number), UNLISTED)) for number in range(1000, 1300)]
    assert len({first for first, _ in chosen}) > 90
    assert len(set(chosen)) > 285


def test_the_package_lists_its_files_names_no_student_and_is_the_same_each_time(
    lcsviz, monkeypatch
):
    monkeypatch.setattr(assignment, "POOL", 3)
    Path("class.csv").write_text("id,name\nkey-one,Name One\nkey-two,Name Two\n")
    for out in ("a.zip", "b.zip"):
        flags = "--topics", "bound,expand", "--students", "class.csv", "--out", out
        lcsviz("homework", "--name", "<A & B>", *flags)
    assert Path("a.zip").read_bytes() == Path("b.zip").read_bytes()
    with zipfile.ZipFile("a.zip") as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.findall(".//{*}file")}
        assert listed == set(archive.namelist()) - {"imsmanifest.xml"}
        assert sum(name.startswith("data/") for name in listed) == 3 + 2
        assert not re.search(rb"key-one|Name One", b"".join(map(archive.read, listed)))
    assert manifest.findtext(".//{*}schemaversion") == "1.2"
    assert manifest.findtext(".//{*}item/{*}title") == "<A & B>"


def test_each_student_gets_a_sheet_and_the_key_is_apart(lcsviz):
    Path("class.csv").write_text("id,name\ns1,Zoë\ns2,Z^lp\n", encoding="utf-8")
    flags = "--topics", "bound", "tdc", "--students", "class.csv", "--out", "week.pdf"
    lcsviz("homework", "--name", "Week", *flags)
    sheets, key = (
        [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(name)]
        for name in ("week.pdf", "week-key.pdf")
    )
    dealt = Homework("Week", ("bound", "tdc")).deal(["s1", "s2"])
    for sheet, who, (_, tasks) in zip(sheets, ("s1 · Zoë", "s2 · Z^lp"), dealt, strict=True):
        assert who in sheet
        assert who in "".join(key)
        for first, *others in strings(tasks):
            assert first in "".join(sheet.split())
            assert " ".join([first, *others]) in "".join(key)
        solution = f"UB1 = {tasks[0].questions[0].solution[0]}"
        assert solution in "".join(key)
        assert solution not in sheet


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--topics sing", "Each topic must be"),
        ("--topics" + " bound" * 21, "1 to 20 tasks"),
        ("--name=", "one line of 1 to 100"),
        ("--out week.html", "must end in .zip or .pdf"),
        ("--out absent/week.zip", "Cannot write"),
        ("--students absent.csv", "No such file"),
        ("--id-column 2", "need a class list"),
    ],
)
def test_a_faulty_flag_gets_one_line_and_nothing_is_written(lcsviz, flags, message):
    said = lcsviz("homework", "--name", "Week", "--out", "week.zip", *flags.split(), code=2)
    assert message in said.err
    assert said.err.count("\n") == 1
    assert list(Path().iterdir()) == []


def test_damaged_and_foreign_files_are_named_and_the_others_marked(lcsviz):
    hand_in("good.json", "=s1", [True, False])
    hand_in("other.json", "s2", [None, True])
    text = Path("good.json").read_text()
    Path("resaved.json").write_text(json.dumps(json.loads(text), indent=2), encoding="utf-16")
    hand_in("foreign.json", "s3", [True, True], Homework("Another", WEEK.topics))
    hand_in("shorter.json", "s3", [True], Homework("Week", ("expand",)))
    hand_in("copied.json", "s2", [True, True])
    hand_in("later.json", "s3", [True, True], version=2)
    hand_in("odd.json", "s3", [True, True], tasks=[7])
    copied = json.loads(Path("copied.json").read_text()) | {"student": "s3"}
    faulty = {
        "copied.json": (json.dumps(copied | {"checksum": checksum(copied)}), "strings are not"),
        "cut.json": (text[:200], "damaged"),
        "edited.json": (text.replace('"99"', '"3"'), "checksum"),
        "empty.json": ("", "damaged"),
        "essay.pdf": ("%PDF-\0\1\2", "no hand-in"),
        "list.json": ("[" * 100_000, "no hand-in"),
        "broken.zip": ("PK", "no hand-in"),
    }
    for name, (content, _) in faulty.items():
        Path(name).write_text(content)
    said = lcsviz("mark", "good.json", ".", "absent.json", "--out", "marks.csv")
    assert marks() == {"'=s1": "50.0", "s2": "50.0"}
    assert marks("tasks_finished") == {"'=s1": "2", "s2": "1"}
    causes = {name: cause for name, (_, cause) in faulty.items()}
    causes |= {"foreign.json": '"Another"', "shorter.json": "other tasks", "odd.json": "damaged"}
    causes |= {"later.json": "version 2", "absent.json": "No such", "resaved.json": "repeats"}
    for name, cause in causes.items():
        assert re.search(f"(?m)^{name}: .*{cause}", said.err), name
    lcsviz("mark", ".", "--name", "Another", "--out", "marks.csv")
    assert marks() == {"s3": "100.0"}


def test_of_a_students_files_each_first_answer_counts(lcsviz):
    hand_in("a.json", "S1 ", [True, True], saved="2026-01-02")
    hand_in("b.json", "s1", [False, None], saved="2026-01-01")
    said = lcsviz("mark", "a.json", "b.json", "--out", "marks.csv")
    assert (marks("task_1_expand"), marks("task_2_bound")) == ({"s1": "0.0"}, {"s1": "100.0"})
    assert 'a.json: repeats "s1", of b.json' in said.err


def test_a_zip_of_uploads_is_marked_against_the_class_list(lcsviz):
    with zipfile.ZipFile("uploads.zip", "w") as archive:
        for student in ("s1", "s9"):
            hand_in("upload", student, [True, student == "s1"])
            archive.write("upload", f"{student}/Week.json")
    Path("class.csv").write_text("id,name\nS1,@One\ns2,Two\n")
    said = lcsviz("mark", "uploads.zip", "--students", "class.csv", "--out", "marks.csv")
    assert marks("name") == {"s1": "'@One", "s9": ""}
    assert "No hand-in from s2.\nNot on the class list: s9." in said.err
    assert said.out.endswith("Missed most:\n  Task 2, Bound and f: mean 50%, missed by 1\n")


def test_with_no_whole_hand_in_earlier_marks_stay(lcsviz):
    Path("marks.csv").write_text("earlier")
    assert "No file is a whole" in lcsviz("mark", "absent", "--out", "marks.csv", code=2).err
    assert Path("marks.csv").read_text() == "earlier"
