"""The built-in lessons show what they claim, and their figures agree with brute force."""

import json
import re
import subprocess
import sys
from itertools import combinations, starmap
from pathlib import Path

import pytest
from rapidfuzz.distance import LCSseq

from lcsviz.model.paths import APP_ROOT
from lcsviz.teaching.lessons.lesson_file import HIDEABLE
from lcsviz.teaching.lessons.library import LESSONS, View, lesson_files, load_lesson
from lcsviz.teaching.lessons.released import MOVED, REWORDED
from lcsviz.views.course import content
from lcsviz.views.player import payload
from tests import brute
from tests.teaching.lesson_terms import TERMS, too_early

FILES = sorted(LESSONS.glob("*.md"))
RELEASED = {
    "states": "One word|Which word|A state|Where does B|Words are",
    "exact": "Letters not|Two words|The exact|Where is",
    "bounds": "UB1:|UB2:|UB3:|Which one|What is UB1",
    "order": "you know|Each selection|Which node|May the",
    "merging": "too long|Which rule|Safe, but|The cost|proved",
    "labels": "Only equal|Collectors|Who merges|A long arc|How many",
    "absorption": "never made|What else|Finer labels|Δ blurs|What does Δ",
    "layers": "Layer by|Drop them|against TDC|What do we",
    "third-string": "Pairs agree|Merges forget|Three strings|Why is|On longer",
    "delta": "Finer labels|Δ blurs|What does Δ",
    "map": "you know|More strings|They merge|A map of|The run|is loose|is tighter",
    "branch-and-bound": "not an answer|its cut|Subproblems|Is P5|same again|been proved",
    "reduction": "same future|Which pair|not a merge",
}
each_lesson = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)


def shown(lesson, part):
    return [run for view in lesson.views(part) if isinstance(view, View) for run in view.stories]


def by_table(first, second, third):
    """The textbook recurrence, one plane of the table at a time."""
    plane = [[0] * (len(third) + 1) for _ in range(len(second) + 1)]
    for a in first:
        old, plane = plane, [plane[0]]
        for j, b in enumerate(second):
            row = [0]
            for k, c in enumerate(third):
                skipping = max(row[k], plane[j][k + 1], old[j + 1][k + 1])
                row.append(old[j][k] + 1 if a == b == c else skipping)
            plane.append(row)
    return plane[-1][-1]


def test_every_released_address_leads_to_the_part_it_named():
    files = lesson_files()
    for name, headings in RELEASED.items():
        for number, heading in enumerate(headings.split("|"), 1):
            lesson, part = MOVED.get((name, number), (name, number))
            assert heading in load_lesson(files[lesson]).script.parts[part - 1].heading
    # An address is forwarded only where the lesson has no such part, or a task there.
    for name, number in MOVED:
        assert all(part.task for part in load_lesson(files[name]).script.parts[number - 1 :])


def test_a_stored_answer_to_any_released_question_is_right_if_it_was():
    """The fixture has each released question's id, and the number of its right answer."""
    fixture = Path(__file__).parents[1] / "fixtures" / "lesson-questions-v1.json"
    reworded = {former: (present, answers) for _, former, present, answers in REWORDED}
    for name, released in json.loads(fixture.read_text()).items():
        questions = {q["id"]: q for q in content.questions(load_lesson(lesson_files()[name]))}
        for former, right in released.items():
            present, answers = reworded.get(former, (former, range(3)))
            assert questions[present]["answers"][answers[right]]["right"]


@each_lesson
def test_a_lesson_has_claims_that_hold_and_a_question_or_two(path):
    lesson = load_lesson(path)  # which refuses a false claim
    questions = [part for part in lesson.script.parts if part.options]
    assert len(lesson.script.claims) >= 5
    assert 1 <= len(questions) <= 2
    for part in questions:
        assert [option.right for option in part.options].count(True) == 1
        assert len({lesson.fill(option.text) for option in part.options}) == len(part.options)


@each_lesson
def test_a_lesson_ends_with_a_task_on_strings_that_it_has_not_shown(path):
    lesson = load_lesson(path)
    *told, last = lesson.script.parts
    assert 1 <= len(lesson.task(last)) <= 10
    seen = {story.instance.strings for part in told for story in shown(lesson, part)}
    assert shown(lesson, last)[0].instance.strings not in seen


@each_lesson
def test_each_part_is_short_and_shows_a_small_finished_run(path):
    lesson = load_lesson(path)
    for part in lesson.script.parts:
        text = re.sub(r"\{.*?\}", "value", part.text)
        assert len(re.findall(r"[A-Za-z]{2,}", text)) <= 85
        for story in shown(lesson, part):
            assert not story.cut_short
            assert len(story.steps) < 70


@pytest.mark.parametrize("name", ["states", *TERMS])
def test_no_term_comes_before_its_lesson_wherever_the_student_steps(name):
    """tests/browser/test_course.py checks the panels and the legend as well."""
    lesson = load_lesson(lesson_files()[name])
    for part in lesson.script.parts:
        said = [part.heading, part.text, *(f"{o.text} {o.feedback}" for o in part.options)]
        for task in lesson.task(part):
            said += [task.prompt, task.explanation]
            said += [text for field in task.fields for text in field.feedback.values()]
        said = [re.sub(r"\{.*?\}", "", text) for text in said]
        if "narration" not in part.hide:
            runs = [lesson.facts.runs[lesson.facts.run_of(cue)] for cue in (part.show, part.then)]
            said += [step.text for run in runs for step in run.story.steps]
        assert too_early(name, " ".join(said), part) == [], part.heading


def test_each_term_is_brought_in_by_its_lesson_and_the_player_knows_what_may_be_hidden():
    assert ["states", *TERMS] == list(lesson_files())
    for name, terms in TERMS.items():
        assert re.search(terms, lesson_files()[name].read_text(encoding="utf-8"))
    assert too_early("exact", "the largest f, in a layer") == ["f"]
    assert set(HIDEABLE) <= payload.HIDEABLE


def test_the_table_in_the_map_lesson_agrees_with_brute_force():
    script = load_lesson(lesson_files()["map"]).script
    down, across = script.runs["main"].instance.strings
    rows = [re.findall(r"\w", row) for row in re.findall(r"(?m)^\| .*", script.parts[0].text)]
    assert rows == [list(across)] + [
        [letter, *(str(brute.lcs_length([down[i:], across[j:]])) for j in range(len(across)))]
        for i, letter in enumerate(down)
    ]


@each_lesson
def test_optima_and_bounds_agree_with_brute_force(path):
    lesson = load_lesson(path)
    for run, (instance, settings, _) in lesson.script.runs.items():
        strings = instance.strings
        if max(instance.lengths) > 20:
            continue

        def value(name, run=run):
            return lesson.facts.value(f"{run}.{name}")

        best = brute.lcs_length(strings)
        if settings.method == "bnb":
            assert value("lower") == value("bound") == best
            continue
        assert value("optimum") == best
        assert value("bound") <= best if settings.method == "beam" else value("bound") >= best
        for size in (2, 3):
            for subset in combinations(range(len(strings)), size):
                name = "lcs_" + "_".join(str(index + 1) for index in subset)
                assert value(name) == brute.lcs_length([strings[index] for index in subset])


def test_the_long_strings_of_the_third_string_lesson_agree_with_brute_force():
    lesson = load_lesson(lesson_files()["third-string"])
    strings = lesson.script.runs["large"].instance.strings
    triple = [strings[int(n) - 1] for n in re.findall(r"\d+", lesson.facts.value("large.triple"))]
    assert lesson.facts.value("large.triple_lcs") == by_table(*triple)
    pairs = starmap(LCSseq.similarity, combinations(strings, 2))
    assert lesson.facts.value("large.best_pair") == min(pairs)


@pytest.mark.slow
def test_the_learn_page_and_its_lessons_never_import_numba():
    code = (
        "import sys, lcsviz.ui.learn as learn\n"
        "for path in learn.lesson_files().values(): learn.content.lesson_json(path)\n"
        "print('numba' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=APP_ROOT, capture_output=True)
    assert done.stdout.strip() == b"False", done.stderr
