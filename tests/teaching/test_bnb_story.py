"""What is said and shown of branch-and-bound is what the search did."""

import re

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.bnb_recording import record_search
from lcsviz.teaching.steps.bnb_story import name, tell_search
from lcsviz.teaching.tasks.bnb_questions import ask_search
from tests.brute import fits, lcs_length
from tests.cases import random_runs

STEP_BNB = Settings("bnb", phi=2, beta=2, labeling="l1")
TWINS = lcsviz.Instance(["CBCBAABABBAC", "CBACAACBACBC", "BABCABCBACAB", "CCAACBBBABAC"])
"""Two subproblems reach one state."""
STORIES = [
    tell_search(record_search(*run))
    for run in random_runs(40, ("bnb", "bnb-tdc"), length=(13, 17), beta=1)
] + [tell_search(record_search(TWINS, STEP_BNB))]


def test_every_step_has_valid_bounds_and_true_sums():
    sums = 0
    for story in STORIES:
        strings = story.recording.instance.strings
        optimum = lcs_length(strings)
        for step in story.steps:
            assert len(step.best) <= optimum <= step.upper
            assert all(fits(step.best, s) and fits(step.word, s) for s in strings)
            for a, b, c in re.findall(r"(\d+) \+ (\d+) = (\d+)", step.text):
                assert int(a) + int(b) == int(c)
                sums += 1
        assert f"The optimum is {optimum}:" in story.steps[-1].text
    assert sums > 100


def test_each_pruning_gives_a_bound_that_cannot_beat_the_best_word_or_a_twin():
    twins = 0
    for story in STORIES:
        for index, step in enumerate(story.steps):
            if step.kind == "discard" and "same positions" in step.text:
                twins += 1
            elif step.kind == "discard":
                bound, best = story.tree(index)[step.subproblem].bound, len(step.best)
                assert bound <= best
                assert step.text.endswith(f" {bound}. That cannot beat the best word's {best}.")
    assert twins


def test_each_answer_is_what_happens_next():
    answers = set()
    for story in STORIES:
        for question in ask_search(story):
            before, after = story.steps[question.scene], story.steps[question.step]
            if question.kind == "next":
                assert name(after.subproblem) in question.fields[0].accepted
                assert len(question.fields[0].accepted) < len(question.fields[0].options)
            else:
                pruned = after.kind == "discard" and after.subproblem == before.subproblem
                assert question.fields[0].accepted == ("yes" if pruned else "no",)
            answers.add(question.solution[0][0])
    assert answers == {"P", "y", "n"}


def test_a_large_search_says_that_it_stopped_and_between_which_bounds():
    instance = generate("uniform", 5, 40, 4, 1)
    run = lcsviz.trace(instance, method="bnb")
    lower, upper = map(int, re.search(r"has (\d+) .* than (\d+)", run.narration[-1]).groups())
    assert lower <= lcs_length(instance.strings) <= upper
    assert "both bounds valid" in run.notice


def test_tokens_are_spelled():
    strings = [[10 + ord(a) for a in s] for s in STORIES[0].recording.instance.strings]
    story = tell_search(record_search(lcsviz.Instance(strings), Settings("bnb", phi=1, beta=1)))
    assert not re.search("[\ue000-\uf8ff]", " ".join(step.text for step in story.steps))
    assert re.search(r"7\d 7\d", story.steps[-1].text)
