"""A lecturer's own lesson files, sound and faulty."""

import random
import re
from pathlib import Path

import pytest

from lcsviz.model.errors import InputError
from lcsviz.teaching.lessons.library import folder_fault, lesson_files, lesson_title, load_lesson
from lcsviz.teaching.steps.pairing import align

FIXTURE = Path(__file__).parents[1] / "fixtures" / "lesson-v1.md"
BUILT_IN = list(lesson_files())
TEXT = FIXTURE.read_text(encoding="utf-8")


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.setenv("LCSVIZ_LESSONS", str(tmp_path))

    def write(text, name="mine.md", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def test_a_version_1_lesson_opens_with_its_numbers_steps_and_answers():
    lesson = load_lesson(FIXTURE)
    told, asked = lesson.script.parts
    assert lesson.fill(told.text) == "Nodes 5 and 7 merge into the state (6,4,6,4)."
    assert lesson.view(told.show).position == lesson.view(asked.show).position == 22
    assert [option.right for option in asked.options] == [True, False]
    assert lesson.fill(asked.options[0].feedback) == "A*C ends at 3, and exact A* at 2."
    both = lesson.view(asked.then)
    assert [story.settings.phi for story in both.stories] == [2, None]
    assert both.position == len(align(*both.stories)) - 1


def test_a_version_2_lesson_opens_with_its_highlights_and_what_it_hides():
    lesson = load_lesson(FIXTURE.with_name("lesson-v2.md"))
    asked, pair, both = lesson.script.parts
    before, after = lesson.views(asked)
    assert (before.position, before.highlight, after.highlight) == (21, ((5, 7),), ((8,),))
    assert (asked.hide, pair.hide, pair.view) == (("code", "narration"), ("code",), "plane")
    shown, _ = lesson.views(pair)
    assert shown.runs[0].only == (1, 4)
    assert shown.stories[0].instance.strings == ("AAABCCCCA", "AACBBBCAA")
    assert lesson.views(both)[0].highlight == ((8,), (0,))


def test_a_version_3_lesson_opens_with_its_formula_and_its_tasks():
    lesson = load_lesson(FIXTURE.with_name("lesson-v3.md"))
    told, merge, whole = lesson.script.parts
    formula = lesson.prose.blocks(told.text)
    assert re.findall(r"<m[in]>(\w)", formula) == ["k", "2", "3", "y"]
    assert [(task.id, task.solution[:4]) for task in lesson.task(merge)] == [
        ("merge-22", ["6", "4", "6", "4"])
    ]
    assert lesson.task(told) == []
    assert lesson.task(whole)[-1].solution == [lesson.fill("{short.bound}")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("task: merge", "task: sing", 'no task "sing" from "merge1" on'),
        ("show: merge1", "show: end", 'no task "merge" from "end" on'),
        ("show: merge1", "show: merge1, end", "a step of one run"),
        ("task: merge", "task:", "needs a kind"),
        ("Merge them.", "- [x] A\n  Yes.\n- [ ] B\n  No.", "and no answers"),
        ('method = "tdc"', 'method = "beam"', "Compile by hand is for"),
    ],
)
def test_a_faulty_task_is_named(write, old, new, message):
    text = FIXTURE.with_name("lesson-v3.md").read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(InputError, match=re.escape(message)):
        load_lesson(write(text.replace(old, new)))


@pytest.mark.parametrize("version", ["version = 2", ""])
def test_before_version_3_a_task_cue_is_text(write, version):
    text = TEXT.replace("version = 1", version).replace("merge1\n", "merge1\ntask: read\n", 1)
    assert load_lesson(write(text)).script.parts[0].text.startswith("task: read")


def test_in_version_1_the_later_cues_are_text(write):
    lesson = load_lesson(write(TEXT.replace("show: merge1\n", "show: merge1\nhide: and seek\n")))
    assert lesson.script.parts[0].text.startswith("hide: and seek")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hide: narration", "hide: talk", "hide must be"),
        ("view: plane", "view: side", "view must be"),
        ("highlight: merge1.first", "highlight: merge1.node", "not in the diagram at"),
        ("highlight: merge1.first", "highlight: pair.root", "not in the diagram at"),
        ("highlight: merge1.first", "highlight: bound", "is not a node"),
        ("view: plane", "then-highlight: root", "but no answers"),
        ("only = [1, 4]", "only = [1, 5]", "Each of only must be"),
        ("only = [1, 4]", "only = 1", "as in only = [1, 4]"),
    ],
)
def test_a_faulty_cue_is_named(write, old, new, message):
    text = FIXTURE.with_name("lesson-v2.md").read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(InputError, match=re.escape(message)):
        load_lesson(write(text.replace(old, new)))


def test_tokens_are_spelled_as_written(write):
    head = '+++\ntitle = "T"\nstrings = [["to", "be"], ["to", "not", "be"]]\n+++\n## T\n'
    lesson = load_lesson(write(head))
    names = "{s2}|{word}|{root.rest1}|{create1.letter}|{expand1.letters}|{root.counts_be}"
    assert lesson.fill(names) == "to not be|to be|to be|to|to|1, 1"


def test_braces_that_are_no_placeholder_stay():
    assert load_lesson(FIXTURE).fill("{{bound}} {A, B} {1} {bound}") == "{bound} {A, B} {1} 3"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_a_windows_editor_opens(write, encoding):
    text = TEXT.replace("My first", "Café").replace("\n", " \r\n")
    assert load_lesson(write(text, encoding=encoding)).script.title == "Café merge"


def test_own_lessons_take_their_place_by_number_and_replace_by_name(write):
    for name in ("extra.md", "5b-mine.md", "_draft.md", "README.md", "notes.txt"):
        write(TEXT, name)
    replacement = write(TEXT, "02-exact.md")
    files = lesson_files()
    assert list(files)[4:7] == ["merging", "mine", "labels"]
    assert list(files)[-1] == "extra"
    assert len(files) == len(BUILT_IN) + 2
    assert files["exact"] == replacement


def test_an_edit_shows_without_a_restart(write):
    assert load_lesson(write(TEXT)).script.title == "My first merge"
    assert load_lesson(write(TEXT.replace("My first", "A"))).script.title == "A merge"


def test_a_missing_folder_is_named_and_the_built_in_lessons_stay(tmp_path, monkeypatch):
    monkeypatch.setenv("LCSVIZ_LESSONS", str(tmp_path / "absent"))
    assert "LCSVIZ_LESSONS does not name a folder" in folder_fault()
    assert len(lesson_files()) == len(BUILT_IN)


def test_a_folder_named_like_a_lesson_is_a_faulty_file(tmp_path):
    (tmp_path / "odd.md").mkdir()
    assert lesson_title(tmp_path / "odd.md") is None
    with pytest.raises(InputError, match="cannot be read"):
        load_lesson(tmp_path / "odd.md")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("+++\nversion", "version", "between two lines of +++"),
        ("phi = 2", "phi = two", "line 5"),
        ("version = 1", "version = 4", "has version 4"),
        ('title = "My first merge"', "", "needs a title"),
        ("phi = 2", "fi = 2", 'The key "fi"'),
        ("phi = 2", "phi = 0", "phi must be a whole number"),
        ("phi = 2", 'example = "paper"', "not both"),
        ("strings = [", "# [", "It needs strings"),
        ("strings = [", "strings = [1, ", "list of texts"),
        ("strings = [", 'example = "absent" # ', "no example named"),
        ("[runs.exact]", "[runs.Exact]", "lower-case name"),
        ("[runs.exact]", "[runs]", "table of its own"),
        ("optimum < bound", "optimum >= bound", "is false: the run gives 2 >= 3"),
        ("optimum < bound", "word < 3", "is false"),
        ("optimum < bound", "print(bound)", "is no comparison"),
        ("{merge1.first}", "{merge2.first}", 'there is no "merge2"'),
        ("{merge1.first}", "{merge1.__class__}", 'there is no "__class__"'),
        ("{merge1.first}", "{lcs_1_5}", 'there is no "lcs_1_5"'),
        ("show: merge1", "show: bound", "is not a step"),
        ("show: merge1", "then: merge1", "but no answers"),
        ('phi = "none"', 'example = "paper"', "two on the same strings"),
        ("## Two", "Hello\n## Two", "must start with a ## heading"),
        ("[x]", "[ ]", "one with [x]"),
        ("  The merged node allows a word that neither node did.", "", "needs feedback"),
        pytest.param("Nodes", "x" * 200_000, "larger than the limit", id="huge"),
    ],
)
def test_a_faulty_file_gets_one_line_that_names_it_and_the_cause(write, old, new, message):
    assert old in TEXT
    with pytest.raises(InputError) as caught:
        load_lesson(write(TEXT.replace(old, new)))
    assert message in str(caught.value)
    assert '"mine.md"' in str(caught.value)
    assert "\n" not in str(caught.value)
    assert load_lesson(lesson_files()["states"]).script.parts


def test_any_slip_of_the_pen_gives_a_lesson_or_an_input_error(write):
    rng, opened = random.Random(1), 0
    for _ in range(150):
        at = rng.randrange(len(TEXT))
        text = TEXT[:at] + rng.choice(["", *"0.,{}[]\"'=\n#é"]) + TEXT[at + rng.randrange(4) :]
        try:
            opened += bool(load_lesson(write(text)))
        except InputError as error:
            assert "cannot be shown" in str(error)
    assert 20 < opened < 130
