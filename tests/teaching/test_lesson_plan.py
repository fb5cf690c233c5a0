"""docs/teaching.md: each link lands on the step that its title quotes."""

import re
from itertools import combinations, pairwise
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from lcsviz.formats.links import from_query, right_settings
from lcsviz.inputs import examples
from lcsviz.teaching.lessons.library import lesson_files, load_lesson
from lcsviz.teaching.steps.bnb_recording import record_search
from lcsviz.teaching.steps.bnb_story import tell_search
from lcsviz.teaching.steps.pairing import align
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import tell
from tests.brute import lcs_length

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
LINKS = {
    name: (urlsplit(url), title)
    for name, url, title in re.findall(r'^\[(.+)\]: (\S+) "(.+)"$', PAGE, re.MULTILINE)
}


def landing(address):
    """What the page says on arrival."""
    query = dict(parse_qsl(address.query, strict_parsing=True))
    if address.path == "/learn":
        return (
            load_lesson(lesson_files()[query["lesson"]])
            .script.parts[int(query["part"]) - 1]
            .heading
        )
    link = from_query(query, None)
    if link.settings.method == "bnb":
        return tell_search(record_search(link.instance, link.settings)).steps[link.step].text
    recording = record(
        link.instance, link.settings, link.choices if link.mode == "compiler" else None
    )
    story = tell(recording)
    if address.path == "/side_by_side":
        right = tell(record(link.instance, right_settings(query)))
        return right.steps[align(story, right)[link.step][1]].text
    assert address.path == "/step"
    if recording.waiting and link.step == len(story.steps) - 1:
        return "Your turn"
    return story.steps[link.step].text


@pytest.mark.parametrize("name", LINKS)
def test_a_link_of_the_plan_lands_where_it_says(name):
    address, title = LINKS[name]
    assert address.netloc == "localhost:8501"
    assert title in landing(address)


def test_the_plans_use_every_link_and_each_fills_45_minutes():
    assert set(re.findall(r"\]\[([\w-]+)\]", PAGE)) == set(LINKS)
    spans = [tuple(map(int, span)) for span in re.findall(r"^\| (\d+)–(\d+) ", PAGE, re.MULTILINE)]
    assert [start for start, _ in spans].count(0) == 2
    assert spans[0][0] == 0
    assert spans[-1][1] == 45
    assert all(first[1] % 45 == second[0] for first, second in pairwise(spans))


def test_the_list_of_lessons_has_them_all_by_title():
    listed = re.findall(r"\[(.+)\]\(http://localhost:8501/learn\?lesson=(.+)\)", PAGE)
    assert [(name, title.replace("\\", "")) for title, name in listed] == [
        (name, load_lesson(path).script.title) for name, path in lesson_files().items()
    ]


def test_the_sample_lesson_opens(tmp_path):
    path = tmp_path / "sample.md"
    path.write_text(re.search(r"```markdown\n(.*?)```", PAGE, re.DOTALL)[1], encoding="utf-8")
    assert len(load_lesson(path).script.parts) == 3


def test_in_your_turn_one_choice_matches_the_compiler_and_the_other_beats_it():
    link = from_query(dict(parse_qsl(LINKS["turn"][0].query)), None)
    assert link.instance.strings == examples.load("your_turn").strings
    assert f"φ = {link.settings.phi}" in examples.title("your_turn")

    def bound(choices):
        return tell(record(link.instance, link.settings, choices)).steps[-1].bound

    groups = record(link.instance, link.settings, ()).waiting.groups()
    pairs = [(u.id, v.id) for group in groups for u, v in combinations(group, 2)]
    assert {pair: bound([pair]) for pair in pairs} == {(1, 4): 4, (3, 6): 3}
    assert (bound(None), lcs_length(link.instance.strings)) == (4, 3)
    own = tell(record(link.instance, link.settings))
    assert own.recording.events[own.where("merge")[0]].members == (1, 4)
