from dataclasses import replace
from itertools import pairwise

import pytest

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.events import TARGET
from lcsviz.model.instance import Instance
from lcsviz.model.settings import METHODS
from lcsviz.teaching.pairing import align, first_difference
from lcsviz.teaching.pseudocode import pseudocode
from lcsviz.teaching.recording import MAX_NODES, STEP_SETTINGS, record
from lcsviz.teaching.replay import Replay
from lcsviz.teaching.search import exercise, find_merging, merges
from lcsviz.teaching.story import Scene, tell
from tests.brute import fits
from tests.cases import MERGING, random_runs, reopening_runs


def story_of(instance=MERGING, **changes):
    return tell(record(instance, replace(STEP_SETTINGS, **changes)))


def test_each_scene_shows_what_exists_at_its_step_and_nothing_else():
    for instance, settings in [*random_runs(100, METHODS), *reopening_runs()[:4]]:
        story = tell(record(instance, settings))
        replay, scene = Replay(story.recording), Scene()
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


def test_the_ending_is_a_path_of_the_final_length_and_blames_a_relaxation():
    false_words = 0
    for instance, settings in [*random_runs(300, METHODS), *reopening_runs()]:
        story = tell(record(instance, settings))
        ending, arcs = story.ending, story.scene(len(story.steps) - 1).arcs
        assert len(ending.word) == story.recording.events[-1].length == len(ending.path) - 2
        for letter, link in zip(ending.word, pairwise(ending.path), strict=False):
            assert letter in arcs[link].letters
        if ending.fails_in is None:
            assert all(fits(ending.word, string) for string in instance.strings)
        else:
            false_words += 1
            assert not fits(ending.word, instance.strings[ending.fails_in])
            culprit = story.steps[ending.culprit]
            assert culprit.kind in ("merge", "absorb")
            assert {source for source, _ in culprit.lit} & set(ending.path)
    assert false_words > 30


def test_a_merge_and_an_absorption_are_told_with_their_numbers():
    story = story_of()
    assert story.steps[story.where("merge")[0]].text.startswith(
        "Merge nodes 4 and 9: they share the label (4,6). Their position-wise minimum (4,3,6,5)"
    )
    assert "(6,5,4,6)" in story.steps[story.where("absorb")[0]].text
    assert "|Q| = 3 is above φ = 2" in story.steps[story.where("overflow")[0]].text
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
    assert advice in story_of(instance, **changes).notice


def test_a_large_run_shows_its_start_and_says_so():
    story = story_of(generate("uniform", 6, 300, 4, 1))
    assert len(story.states) == MAX_NODES + 1
    assert story.ending is None
    assert "Compile page" in story.notice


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
