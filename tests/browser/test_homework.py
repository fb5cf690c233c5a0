"""A homework is set, done on a platform and from disk, and marked.

The platform's side of SCORM is npm's scorm-again.
"""

import csv
import json
import shutil
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lcsviz.cli import main
from lcsviz.teaching.homework import assignment
from lcsviz.teaching.homework.assignment import UNLISTED, Homework
from tests.browser import playing
from tests.browser.harness import ROOT

HOMEWORK = Homework('Week 3 <b>&"é', ("expand", "bound", "merge", "reexpand", "tdc"))
LISTED, OTHER = "s001", "Ünlisted 7"
PLATFORM = """<!doctype html><script src="scorm12.js"></script>
<iframe title="Activity" width="1340" height="740"></iframe>
<script>
  const given = JSON.parse(decodeURIComponent(location.hash.slice(1)));
  window.API = new Scorm12API({ logLevel: 5 });
  API.loadFromJSON({ cmi: given.cmi });
  API.on("LMSCommit", () => (window.committed = API.renderCMIToJSONObject().cmi));
  document.querySelector("iframe").src = given.launch;
</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The unzipped package. Its pool is small, which saves most of the time that it takes."""
    top = tmp_path_factory.mktemp("homework")
    (top / "class.csv").write_text(f"Name;Username\nFirst;{LISTED}\nSecond;s002\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(assignment, "POOL", 2)
        patch.setattr(assignment, "SMALL_POOLS", {"reexpand": 1})
        flags = ["--name", HOMEWORK.name, "--topics", *HOMEWORK.topics]
        files = ["--students", str(top / "class.csv"), "--out", str(top / "week.zip")]
        assert main(["homework", *flags, *files]) == 0
        with zipfile.ZipFile(top / "week.zip") as archive:
            archive.extractall(top / "week 3")
        yield top / "week 3"


@pytest.fixture(scope="module")
def launch(folder):
    """Opens the package as a platform does: in a frame, at the address that its manifest gives."""
    script = ROOT / "node_modules" / "scorm-again" / "dist" / "scorm12.js"
    assert script.exists(), "npm install brings scorm-again"
    shutil.copy(script, folder.parent)
    (folder.parent / "platform.html").write_text(PLATFORM)
    start = ElementTree.parse(folder / "imsmanifest.xml").find(".//{*}resource").get("href")
    handler = partial(SimpleHTTPRequestHandler, directory=folder.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def launch(page, student, stored="", **core):
            cmi = {"core": {"student_id": student, **core}, "suspend_data": stored}
            given = json.dumps({"cmi": cmi, "launch": f"{folder.name}/{start}"})
            page.emulate_media(reduced_motion="reduce")
            page.goto(f"http://127.0.0.1:{server.server_port}/platform.html#{given}")
            return page.frame_locator("iframe")

        yield launch
        server.shutdown()


class Student:
    """Answers rightly, but for one field of the first question of each task in `slips`."""

    def __init__(self, name, draw, slips, keys_only=False):
        self.id, self.slips, self.keys_only = name, slips, keys_only
        self.tasks = HOMEWORK.tasks(name, draw)
        self.credits = [
            1 - (number in slips) / len(questions[0].fields) / len(questions)
            for number, (_, questions) in enumerate(self.tasks)
        ]

    @property
    def score(self):
        return pytest.approx(100 * sum(self.credits) / len(self.credits), abs=0.006)

    def push(self, page, target):
        if self.keys_only:
            playing.tab_to(page, target)
            page.keyboard.press("Enter")
        else:
            target.click()

    def sign_in(self, page, folder):
        page.emulate_media(reduced_motion="reduce")
        page.goto((folder / "index.html").as_uri())
        expect(page.get_by_label("Your student id (“Username”")).to_be_focused()
        page.keyboard.type(f"{self.id}\n")
        if self.id != LISTED:
            expect(page.get_by_role("alert")).to_contain_text("not on the class list")
            page.keyboard.press("Enter")

    def work(self, page, within, numbers):
        for number in numbers:
            recording, questions = self.tasks[number]
            strings = " ".join(recording.instance.strings)
            expect(within.get_by_test_id("task-strings")).to_have_text(strings)
            for question in questions:
                slips = number in self.slips and question is questions[0]
                values = playing.wrong_answer(question) if slips else question.solution
                playing.answer(page, question, values, self.keys_only, within)
                self.push(page, within.get_by_role("button", name="Continue"))

    def hand_in(self, page, within, path):
        with page.expect_download() as download:
            self.push(page, within.get_by_role("button", name="Save hand-in file").last)
        download.value.save_as(path / download.value.suggested_filename)


@pytest.fixture
def students(folder):
    return [Student(LISTED, 1, {0, 4}), Student(OTHER, UNLISTED, {1, 2, 3}, keys_only=True)]


def expect_marks(path, students):
    assert main(["mark", str(path), "--out", str(path / "marks.csv")]) == 0
    rows = list(csv.DictReader((path / "marks.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["student"], float(row["score"])) for row in rows] == [
        (student.id, student.score) for student in students
    ]
    for row, student in zip(rows, students, strict=True):
        marks = [float(cell) / 100 for column, cell in row.items() if column.startswith("task_")]
        assert marks == pytest.approx(student.credits, abs=0.0001)


def test_two_students_get_their_marks_on_a_platform_and_change_machines(
    new_page, launch, students, tmp_path
):
    for student in students:
        page = new_page()
        frame = launch(page, student.id)
        student.work(page, frame, [0])
        with page.expect_event("framenavigated"):
            page.evaluate("frames[0].location.reload()")
        student.work(page, frame, [1])
        cmi = page.evaluate("committed")
        assert (cmi["core"]["lesson_status"], cmi["core"]["exit"]) == ("incomplete", "suspend")
        page.close()

        page = new_page()
        frame = launch(page, student.id, cmi["suspend_data"])
        student.work(page, frame, range(2, 5))
        core = page.evaluate("committed.core")
        assert (core["lesson_status"], float(core["score"]["raw"])) == ("completed", student.score)
        expect(frame.get_by_role("alert")).to_have_count(0)
        expect(frame.get_by_role("heading", name="You have finished")).to_be_focused()
        student.hand_in(page, frame, tmp_path)
        page.close()
    expect_marks(tmp_path, students)


def test_two_students_get_their_marks_from_disk_and_a_reload_gives_no_second_try(
    new_page, folder, students, tmp_path
):
    for student in students:
        page = new_page()
        student.sign_in(page, folder)
        student.work(page, page, range(2))
        page.reload()
        student.push(page, page.get_by_role("button", name=f"Task {min(student.slips) + 1}"))
        expect(page.get_by_test_id("question-card")).to_contain_text("Not quite")
        expect(page.get_by_role("button", name="Check")).to_have_count(0)
        student.push(page, page.get_by_role("button", name="Continue"))
        expect(page.get_by_role("heading", level=2)).to_contain_text("Task 3 of 5")
        student.hand_in(page, page, tmp_path)
        student.credits[2:] = [0, 0, 0]
        page.close()
    expect_marks(tmp_path, students)


def test_a_platform_that_fails_is_reported_and_a_preview_records_nothing(
    new_page, launch, students
):
    page, student = new_page(), students[0]
    frame = launch(page, student.id)
    page.evaluate("() => { API.LMSCommit = () => 'false'; }")
    student.work(page, frame, [0])
    expect(frame.get_by_role("alert")).to_contain_text("has not taken your latest answers")

    page = new_page()
    expect(launch(page, "").get_by_role("alert")).to_contain_text("does not say who you are")

    page = new_page()
    frame = launch(page, student.id, lesson_mode="browse")
    expect(frame.get_by_role("alert")).to_contain_text("This is a preview")
    Student("(preview)", UNLISTED, set()).work(page, frame, [0])
    assert page.evaluate("API.cmi.suspend_data") == ""


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 320)])
def test_each_page_passes_axe_and_fits_the_width(new_page, folder, students, scheme, width):
    page = new_page(viewport={"width": width, "height": 768}, color_scheme=scheme)

    def check():
        assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.goto((folder / "index.html").as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text(HOMEWORK.name)
    check()
    students[0].sign_in(page, folder)
    (question,) = students[0].tasks[0].questions
    playing.answer(page, question, playing.wrong_answer(question))
    check()
    page.get_by_role("button", name="Summary").click()
    check()
    page.get_by_role("button", name="Change id").click()
    page.get_by_label("Your student id").fill("S002")
    page.get_by_role("button", name="Start").click()
    expect(page.get_by_test_id("homework-score")).to_have_text("Score 0%, 0 of 5 tasks done")
