import re
from dataclasses import replace
from itertools import pairwise

import pytest

from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.events import TARGET
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps.pairing import align, first_difference
from lcsviz.teaching.steps.pseudocode import pseudocode
from lcsviz.teaching.steps.recording import MAX_NODES, STEP_SETTINGS, compiler_for, record
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.steps.seed_search import exercise, find_merging, merges
from lcsviz.teaching.steps.story import Scene, tell
from lcsviz.teaching.tasks.exercises import ask
from tests.brute import fits, lcs_length
from tests.cases import MERGING, METHODS, random_runs, reopening_runs


def story_of(instance=MERGING, **changes):
    return tell(record(instance, replace(STEP_SETTINGS, **changes)))


def numbers_named(text):
    lists = re.findall(r"[Nn]odes? (\d+(?:(?:, | and )(?:\d+\b(?! more)|[rt]\b))*)", text)
    lists += re.findall(r"nodes [rt]((?:(?:, | and )\d+\b(?! more))+)", text)
    return set(map(int, re.findall(r"\d+", " ".join(lists))))


def test_each_scene_shows_what_exists_at_its_step_and_nothing_else():
    for instance, settings in [*random_runs(100, METHODS), *reopening_runs()[:4]]:
        story = tell(record(instance, settings))
        replay, scene = Replay(story.recording), Scene()
        were_long = set()
        lit = {kind for line in pseudocode(settings) for kind in line.kinds}
        for event, step in zip(story.recording.events, story.steps, strict=True):
            replay.apply(event)
            scene.apply(step)
            alive = {u.id: u for u in replay.nodes.values() if u.alive}
            assert {u: (v.z, v.open, v.collector, v.relaxed) for u, v in scene.nodes.items()} == {
                u: (v.z, u in replay.open, u in replay.collectors.values(), v.relaxed)
                for u, v in alive.items()
            }
            assert {link: arc.long for link, arc in scene.arcs.items()} == {
                (u.id, v): v != TARGET and alive[v].z > u.z + 1
                for u in alive.values()
                for v in u.children.values()
            }
            assert step.kind in lit
            waiting = {
                v
                for u in alive.values()
                for v in u.children.values()
                if alive[v].z < u.z + (v != TARGET)
            }
            assert {u for u, view in scene.nodes.items() if view.waiting} == waiting
            assert {head for (_, head), arc in scene.arcs.items() if arc.waiting} == waiting
            long = {(link, a) for link, arc in scene.arcs.items() if arc.long for a in arc.letters}
            assert set(step.long) == {link for link, _ in long - were_long}
            assert {u for link in step.long for u in link} <= set(step.named)
            were_long = long
            for text, named in [
                (step.text, step.named),
                (step.summary or "", step.summary_named),
                (step.stretch or "", step.stretch_named),
            ]:
                assert numbers_named(text) == {u for u in named if u > 0}


def test_the_ending_is_a_path_of_the_final_length_and_blames_a_relaxation():
    false_words = 0
    for instance, settings in [*random_runs(200, METHODS), *reopening_runs()]:
        story = tell(record(instance, settings))
        ending, arcs = story.ending, story.scene(len(story.steps) - 1).arcs
        assert len(ending.word) == story.recording.events[-1].length == len(ending.path) - 2
        for letter, link in zip(ending.word, pairwise(ending.path), strict=False):
            assert letter in arcs[link].letters
        assert all(fits(ending.witness, string) for string in instance.strings)
        assert ending.optimum == len(ending.witness) == lcs_length(instance.strings)
        last = story.steps[-1]
        if settings.method == "astar":
            assert f"no common subsequence is longer than {last.bound}." in last.text
            assert ("more than the upper bound" in last.text) == (len(ending.word) > last.bound)
        if ending.fails_in is None:
            assert all(fits(ending.word, string) for string in instance.strings)
        else:
            false_words += 1
            assert not fits(ending.word, instance.strings[ending.fails_in])
            culprit = story.steps[ending.culprit]
            assert culprit.kind in ("merge", "absorb")
            assert {source for source, _ in culprit.lit} & set(ending.path)
    assert false_words > 20


def test_the_first_run_is_short_and_shows_it_all():
    story = story_of(examples.load("first_run"))
    assert len(story.steps) <= 32
    assert story.where("merge")[0] <= 12
    assert story.where("long")
    assert story.ending.culprit == story.where("merge")[0]
    assert "no common subsequence is longer than 4. The longest has 3" in story.steps[-1].text
    assert all(fits(story.example_word, string) for string in story.recording.instance.strings)
    assert story.first_steps["code"] < story.first_steps["queue"] < story.first_steps["collectors"]


def test_a_stretch_without_a_merge_is_passed_in_one_move():
    steps = story_of(examples.load("first_steps")).steps
    idle = [step.kind in ("collect", "overflow") for step in steps]
    assert [step.passing for step in steps[:-1]] == [a and b for a, b in pairwise(idle)]
    ends = [step for before, step in pairwise(steps) if before.passing and not step.passing]
    assert ends
    assert ends == [step for step in steps if step.stretch]


def test_a_reduction_is_drawn_as_the_compiler_does_it():
    joins = 0
    for instance, settings in random_runs(25, ("reduce",), length=(5, 9)):
        story, compiler = tell(record(instance, settings)), compiler_for(instance, settings)
        scene = Scene()
        for _, step in zip(compiler.run(), story.steps, strict=True):
            scene.apply(step)
            nodes = compiler.nodes.values()
            assert {u: v.z for u, v in scene.nodes.items() if u >= 0} == {u.id: u.z for u in nodes}
            assert {link for link in scene.arcs if link[1] >= 0} == {
                (u.id, v.id) for u in nodes for v in u.children.values()
            }
        assert not any(view.relaxed or view.waiting for view in scene.nodes.values())
        assert len(story.ending.word) == lcs_length(instance.strings)
        joins += len(story.where("join"))
    assert joins > 10


def test_tokens_are_told_as_they_were_given():
    names = {"A": "10", "B": "to be", "C": "<c>"}
    story = story_of(Instance([[names[a] for a in string] for string in MERGING.strings]))
    said = " ".join(f"{step.text} {step.summary}" for step in story.steps)
    said += str(ask(story))
    assert all(token in said for token in ("“10”", "“to␣be”", "“<c>”"))
    assert not re.search(r"[\ue000-\uf8ff]|\\ue0", said)


def test_a_merge_and_an_absorption_are_told_with_their_numbers():
    story = story_of()
    assert story.steps[story.where("merge")[0]].text.startswith(
        "Merge nodes 4 and 9: they share the label (4,6). Their position-wise minimum (4,3,6,5)"
    )
    assert "(6,5,4,6)" in story.steps[story.where("absorb")[0]].text
    assert "Q holds 3 nodes, over the limit φ = 2" in story.steps[story.where("overflow")[0]].text
    assert story.notice is None


@pytest.mark.parametrize(
    ("instance", "changes", "advice"),
    [
        (Instance(["ABCDBA", "ACBDBA"]), {"phi": 1}, "Add a third string"),
        (MERGING, {"phi": None}, "the diagram is exact"),
        (MERGING, {"phi": 50}, "Lower φ below"),
        (MERGING, {"method": "tdc", "beta": 50}, "Lower β below"),
        (MERGING, {"labeling": "l2"}, "Try L1 labels"),
    ],
)
def test_a_run_without_a_merge_says_what_to_change(instance, changes, advice):
    story = story_of(instance, **changes)
    assert advice in f"{story.notice} {story.advice}"


def test_a_large_run_shows_its_start_and_says_so():
    story = story_of(generate("uniform", 6, 300, 4, 1))
    assert len(story.states) == MAX_NODES + 1
    assert story.ending is None
    assert story.window.after
    assert story.notice.startswith("Part of a larger run: expansions 0 to")


@pytest.mark.parametrize(
    ("strings", "cause"),
    [
        (["AB"] * 51, "50 strings"),
        (["A" * 5000] * 2, "tables"),
        (["A" * 15000] * 2, "letters in all"),
    ],
)
def test_an_input_too_large_to_start_is_refused(strings, cause):
    with pytest.raises(InputError, match=cause):
        story_of(Instance(strings))


def test_two_runs_are_aligned_without_losing_a_step():
    left, right = story_of(), story_of(method="tdc")
    track = align(left, right)
    assert track == sorted(track)
    assert [{pair[side] for pair in track} for side in (0, 1)] == [
        set(range(len(story.steps))) for story in (left, right)
    ]


def test_the_first_difference_is_where_the_switch_first_matters():
    left, right = story_of(), story_of(absorption=False)
    at = first_difference(left, right)
    assert at == left.where("absorb")[0]
    assert align(left, right)[at] == (at, at)
    assert first_difference(left, left) is None


def test_the_search_finds_a_merge_or_says_what_to_change():
    seed = find_merging(lambda seed: generate("uniform", 4, 9, 3, seed), STEP_SETTINGS, 0)
    assert merges(generate("uniform", 4, 9, 3, seed), STEP_SETTINGS) > 0
    with pytest.raises(InputError, match="three or more strings"):
        find_merging(lambda seed: generate("uniform", 2, 9, 3, seed), STEP_SETTINGS, 0)


def test_each_seed_has_its_own_exercise():
    assert len({exercise(seed).strings for seed in range(12)}) == 12
    assert exercise(3) == exercise(3)


@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_each_term_comes_with_a_plain_phrase_the_first_time(method):
    phrases = {
        "UB": "letters that can still follow",
        "f = ": "plus the most that can follow",
        "Z^lp": "letters on the longest path",
        "Q": "wait to be expanded",
        "φ": "the limit",
        "β": "the limit",
        "label": "positions in strings",
        "collector": "waits for a partner",
        "long arc": "skips ahead",
        "target": "where all paths end",
    }
    steps = tell(record(MERGING, replace(STEP_SETTINGS, method=method))).steps
    for term, phrase in phrases.items():
        assert phrase in next((step.text for step in steps if term in step.text), phrase)
