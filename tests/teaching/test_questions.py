"""Every kind's right and wrong answers, against the definitions and brute force."""

import json
import random
import re
import shutil
import subprocess
from functools import cache
from itertools import combinations, pairwise, permutations
from pathlib import Path

import pytest

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.methods import story_for
from lcsviz.teaching.steps.notation import name
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.seed_search import exercise
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.tasks import exercises
from lcsviz.teaching.tasks.exercises import QUESTIONS, TOPICS, practice, predict
from lcsviz.teaching.tasks.kinds import KINDS, by_hand, offered
from lcsviz.teaching.tasks.question import credit, key_text, mark
from lcsviz.teaching.tasks.worksheet import choose
from lcsviz.views.player.assets import WEB
from tests.brute import common_subsequences, fits, lcs_length
from tests.cases import MERGING, random_runs

FIXTURES = Path(__file__).parents[1] / "fixtures"
RARE = {
    # A node that could absorb an arc but for its Z^lp; and two that can.
    "BAACBABCCBBBCBBBAAC BBABCCBCABCBBABCACCC BACACBBBCBCBABCABCBBA CCCACCAAACAABBAA": (3, "l2"),
    "BBABBCBABBCBBACAA ABABACCCCBBCCBBAA ABAACCBABCBCCAACBBBCBA BBCBCCCACBBCCCCBCAB": (7, "l2"),
    # A reopened node with another's label, and a dead end that is expanded again.
    "DBCACBCDDADDBBCDB DADAACABABDDAADABAAACC DABBBBCACDABCCDDCCCCD CCCDBDADDDAADBBD": (1, "l1"),
    # A child with a longer path than its re-expanded parent offers.
    "DCCCACCCBDBDACDAAABDA ADBCACACACABCCACCACDA CDADBBACCAADDBDCBDCBDB": (8, "l1"),
}


@cache
def asked():
    """(story, question) for every kind, on runs with every switch."""
    runs = [record(*run) for run in random_runs(60, ("astar", "astar", "tdc", "beam"), (6, 12))]
    runs += [record(instance, Settings("reduce", None)) for instance, _ in random_runs(6)]
    runs += [practice(topic, seed).recording for topic in TOPICS for seed in range(3)]
    for strings, (phi, labeling) in RARE.items():
        settings = Settings(phi=phi, labeling=labeling, complete=True, dominance=False)
        runs.append(record(Instance(strings.split()), settings))
    return [(story, q) for story in map(tell, runs) for q in offered(story.recording, KINDS)]


def of_kind(*kinds, every=1):
    """With the nodes on show while each is asked, and the event that answers it."""
    cases = [(story, q) for story, q in asked() if q.kind in kinds]
    assert {q.kind for _, q in cases} == set(kinds)
    return [(s, q, s.scene(q.scene), s.recording.events[q.step]) for s, q in cases[::every]]


def accepted(field):
    return {frozenset(value.split()) for value in field.accepted}


def names(*sets):
    return {frozenset(map(name, each)) for each in sets}


def remainders(story, state):
    return [s[p:] for s, p in zip(story.instance.strings, state, strict=True)]


def next_places(story, state):
    """Counted from 1; 0 where a string has none."""
    strings = list(zip(story.instance.strings, state, strict=True))
    return {a: [s.find(a, p) + 1 for s, p in strings] for a in story.instance.alphabet}


def dominated(places):
    feasible = {a: row for a, row in places.items() if all(row)}
    return {a for a, b in permutations(feasible, 2) if all(map(int.__gt__, places[a], places[b]))}


def test_every_node_with_the_largest_f_is_right_and_no_other():
    ties = 0
    for story, question, scene, event in of_kind("next", "select"):
        f = {
            u: v.z + story.recording.bounds.ub(story.states[u])
            for u, v in scene.nodes.items()
            if v.open
        }
        if "t" in question.fields[0].options:
            f[-1] = scene.nodes[-1].z
        assert {*question.fields[0].options} == {*map(name, f)}
        assert accepted(question.fields[0]) == names(*([u] for u in f if f[u] == max(f.values())))
        assert question.solution == [name(event.node)]
        ties += len(question.fields[0].accepted) > 1
    assert ties


def test_every_pair_that_the_compiler_would_allow_is_right_and_no_other():
    others = 0
    for story, question, scene, _ in of_kind("pair", "shrink"):
        free = [u for u, view in scene.nodes.items() if view.open and not view.expanded]
        pairs = [
            two for two in combinations(free, 2) if len({scene.nodes[u].label for u in two}) == 1
        ]
        assert accepted(question.fields[0]) == names(*pairs or [()])
        outcome = next(step for step in story.steps[question.step :] if step.kind != "collect")
        assert {*question.solution[0].split()} == {name(row.node) for row in outcome.table[:-1]}
        others += len(pairs) > 1
    assert others


def test_a_pair_that_merges_later_in_the_same_iteration_is_right():
    strings = [
        "BCCACBCBABBCBC",
        "CAACABBCBAACCA",
        "BCCCBCBCBACACB",
        "BACAAABBCCACAA",
        "BABABCACBBCBCC",
    ]
    run = record(Instance(strings), Settings(phi=6, labeling="l1"))
    (question,) = [each for each in offered(run, ["pair"]) if each.scene <= 23 <= each.step]
    merges = [event.members for event in run.events[question.step :] if hasattr(event, "members")]
    assert all(mark(question, [" ".join(map(name, sorted(two)))]) == (True,) for two in merges[:2])


def test_any_nodes_with_the_smallest_f_are_the_worst():
    for _, question, scene, event in of_kind("worst"):
        f = {u: view.f for u, view in scene.nodes.items() if view.open}
        sets = combinations(f, len(event.members))
        worst = [s for s in sets if all(f[u] <= f[v] for u in s for v in f.keys() - {*s})]
        assert accepted(question.fields[0]) == names(*worst)
        assert {*question.solution[0].split()} == {*map(name, event.members)}


def test_an_expansion_follows_from_the_strings():
    for story, question, _, event in of_kind("expand", "letters"):
        places = next_places(story, story.states[event.node])
        beaten, lacking = dominated(places), {a for a in places if not all(places[a])}
        if question.kind == "letters":
            assert accepted(question.fields[0]) == {frozenset(places.keys() - beaten - lacking)}
            continue
        for field in question.fields:
            if field.options:
                assert all(some - lacking == beaten for some in accepted(field))
                assert {*field.accepted[0].split()} == beaten
                assert len(field.accepted) == 2 ** len(lacking)
            else:
                at = places[field.row][field.string]
                true = {str(at + 1 if at else 0)} | ({"0"} if field.row in lacking else set())
                assert {*field.accepted} == true


def test_a_bound_follows_from_the_remainders():
    for story, question, _, event in of_kind("bound", every=6):
        rests = remainders(story, event.state)
        ub1 = sum(min(rest.count(a) for rest in rests) for a in story.instance.alphabet)
        ub2 = min(map(lcs_length, pairwise(rests)))
        ub3 = min(lcs_length((rests[i], rests[j])) for i, j in story.recording.bounds.pairs)
        f = story.scene(question.step).nodes[event.node].f
        true = ub1, ub2, ub3, min(ub1, ub2, ub3), f
        assert [field.accepted for field in question.fields] == [(str(each),) for each in true]
        for pair, length, _ in list(zip(*question.given, strict=True))[1:]:
            assert int(length) == lcs_length([rests[int(i) - 1] for i in pair.split(",")])


def test_a_merge_gives_the_state_the_depth_and_the_long_arcs_that_the_player_then_shows():
    seen = set()
    for story, question, before, event in of_kind("merge", "state"):
        after, count = story.scene(question.step), len(event.state)
        numbers = [*(p + 1 for p in event.state), after.nodes[event.node].z]
        assert [f.accepted for f in question.fields[: count + 1]] == [
            (str(number),) for number in numbers[: len(question.fields)]
        ]
        if event.node in before.nodes.keys() - {
            *event.members
        }:  # its Z^lp counts, but is not given
            assert len(question.fields) == count
            seen.add("third")
        for field in question.fields[count + 1 :]:
            long = {
                f"{name(u)}→{name(v)}"
                for (u, v), arc in before.arcs.items()
                if v in event.members and not arc.long and after.arcs[u, event.node].long
            }
            assert accepted(field) == {frozenset(long)}
            seen.add(bool(long))
    assert seen == {True, False, "third"}


def test_an_arc_is_long_if_the_player_then_shows_it_so():
    for story, question, before, event in of_kind("long"):
        (arc,) = question.lit
        assert not before.arcs[arc].long
        long = story.scene(question.step).arcs[arc[0], event.node].long
        assert question.fields[0].accepted == ("yes" if long else "no",)


def test_a_reexpansion_gives_each_child_the_depth_that_it_then_has():
    for story, question, before, event in of_kind("reexpand"):
        children = sorted(v for u, v in before.arcs if u == event.node)
        after = story.scene(question.step).nodes
        assert [f.accepted for f in question.fields] == [(str(after[u].z),) for u in children]


def test_an_arc_may_go_where_the_compiler_sends_it_or_to_another_node_that_could_absorb_it():
    seen = set()
    for story, question, scene, _ in of_kind("arcs"):
        for field in question.fields:
            later = story.recording.events[question.step :]
            event = next(each for each in later if each.letter == field.label[0])
            kind = type(event).__name__
            assert field.accepted[0] == ("new" if kind == "Create" else name(event.node))
            absorbers = [
                u
                for u in field.options[1:]
                if kind == "Absorb"
                and scene.nodes[int(u)].expanded
                and scene.nodes[int(u)].z > scene.nodes[event.parent].z
                and all(map(int.__le__, story.states[int(u)], event.state))
            ]
            assert {*field.accepted} == {field.accepted[0], *absorbers}
            seen.add(kind)
    assert seen == {"Create", "Reach", "Absorb"}


def test_nodes_join_if_the_same_words_follow_them():
    for _, question, _, event in of_kind("join"):
        assert accepted(question.fields[0]) == names({*event.members} - {event.node})


def test_the_last_answer_is_the_runs_bound():
    for story, question, _, _ in of_kind("result"):
        assert question.fields[0].accepted == (str(story.bound),)


def test_a_search_accepts_every_tied_subproblem_and_prunes_on_an_equal_bound():
    ties = equal = 0
    for instance, settings in random_runs(12, ("bnb", "bnb-tdc"), (12, 16), phi=1, beta=1):
        story = story_for(instance, settings)
        words = [each.word for each in story.recording.subproblems]
        for question in exercises.of_kind(story, "next"):
            tree = story.tree(question.scene).items()
            rank = {f"P{u}": (v.bound, len(words[u])) for u, v in tree if v.status == "open"}
            best = {u for u in rank if rank[u] == max(rank.values())}
            assert {*question.fields[0].accepted} == best
            ties += len(best) > 1
        for question in exercises.of_kind(story, "pruned"):
            step = story.steps[question.scene]
            view = story.tree(question.step)[step.subproblem]
            assert question.solution == ["yes" if view.status == "pruned" else "no"]
            equal += view.bound == len(step.best)
    assert ties and equal


def test_a_word_that_feedback_calls_lost_can_follow_and_does_not_fit_the_mistake():
    lost = 0
    for story, question, _, event in of_kind("merge", "expand", every=4):
        for index, field in enumerate(question.fields):
            for value, text in field.feedback.items():
                if found := re.search(r"(\w+) can follow node (\d+), and would be lost", text):
                    word, state, string = found[1], story.states[int(found[2])], index
                    rest = word
                elif found := re.search(r"From \d+, (\w+) is lost", text):
                    word, state, string = found[1], story.states[event.node], field.string
                    rest = word[1:]
                else:
                    continue
                assert word in common_subsequences(remainders(story, state))
                assert not fits(rest, story.instance.strings[string][int(value) - 1 :])
                lost += 1
    assert lost > 100


def test_every_question_can_be_answered_as_it_is_asked_and_no_true_value_is_blamed():
    for _, question in asked():
        assert credit(question, question.solution) == 1
        assert all(value in key_text(question) for value in " ".join(question.solution).split())
        for field in question.fields:
            for value in field.accepted:
                if field.options:
                    assert field.picks[0] <= len(value.split()) <= field.picks[1]
                    assert value.split() == [o for o in field.options if o in value.split()]
                else:
                    assert field.limits[0] <= int(value) <= field.limits[1]
                    assert value not in field.feedback


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_player_and_python_give_the_same_marks():
    rng, cases = random.Random(1), []
    for _, question in rng.sample(asked(), 300):
        mixed = [rng.choice([*f.accepted, *f.feedback, *f.options, ""]) for f in question.fields]
        junk = [None, "1", {}, [], [*mixed, "1"], [[each] for each in mixed], [1] * len(mixed)]
        cases += [(question, each) for each in (question.solution, mixed, rng.choice(junk))]
    script = f"""import {{ mark }} from {json.dumps((WEB / "marking.js").as_uri())};
        import {{ readFileSync }} from "node:fs";
        console.log(JSON.stringify(JSON.parse(readFileSync(0)).map((each) => mark(...each))));"""
    given = json.dumps([(question.as_json(), answer) for question, answer in cases])
    command = ["node", "--input-type=module", "-e", script]
    marks = json.loads(subprocess.check_output(command, input=given, text=True))
    assert marks == [list(mark(*case)) for case in cases]
    assert all(map(all, marks[::3])) and not any(map(any, marks[2::3]))
    assert any(0 < credit(*case) == sum(mark(*case)) / len(case[1]) < 1 for case in cases[1::3])


def test_a_compile_by_hand_asks_which_nodes_merge_before_it_names_them():
    for topic, seed in ((topic, seed) for topic in ("astar", "tdc") for seed in range(6)):
        run, questions = practice(topic, seed)
        kinds = [question.kind for question in questions]
        happened = [type(event).__name__.lower() for event in run.events]
        assert [kinds.count(k) for k in ("expand", "merge")] == [
            *map(happened.count, ("expand", "merge"))
        ]
        assert kinds[-1] == "result"
        for earlier, later in pairwise(questions):
            assert earlier.step < later.step or (earlier.step, "merge") == (later.step, later.kind)
    with pytest.raises(InputError, match="too many"):
        by_hand(
            record(
                Instance(["ABCD" * 3, "DCBA" * 3, "BADC" * 3]),
                Settings(phi=None, complete=True, dominance=False),
            )
        )


def test_every_exercise_has_as_many_questions_and_keeps_those_that_its_seed_had():
    released = json.loads((FIXTURES / "exercises-v1.json").read_text())
    for seed, (strings, ids) in enumerate(released):
        questions = predict(record(exercise(seed), STEP_SETTINGS), seed)
        assert list(exercise(seed).strings) == strings
        assert len(questions) == QUESTIONS
        assert {*ids} <= {question.id for question in questions} or len(ids) > QUESTIONS
    run = record(MERGING, STEP_SETTINGS)
    assert predict(run, 1) == predict(run, 1) != predict(run, 2)


def test_no_question_or_picture_of_a_worksheet_holds_anothers_answer():
    sizes = []
    for seed, (instance, settings) in enumerate(random_runs(60, ("astar", "tdc", "beam", "astar"))):
        story = tell(record(instance, settings))
        sheet = choose(story, seed)
        sizes.append(len(sheet))
        for (earlier, *_), (later, hidden, shows) in permutations(sheet, 2):
            assert set(later.focus) <= shows - hidden
            names_them = earlier.kind in ("pair", "worst") and later.step == earlier.step
            if later.step <= earlier.step and not names_them:
                continue
            pictured = story.scene(later.scene).nodes.keys() - hidden
            if earlier.kind in ("next", "pair", "worst"):
                assert not set(earlier.fields[0].options) & {name(u) for u in pictured}
            elif earlier.kind == "letters":
                assert earlier.focus[0] not in pictured
            else:
                assert story.steps[earlier.step].node not in pictured
    assert sorted(sizes)[len(sizes) // 2] >= 3
