from itertools import permutations
from math import comb

from lcsviz.model.settings import METHODS
from lcsviz.teaching.steps.notation import name
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.tasks.questions import KINDS, ask, candidates
from lcsviz.teaching.tasks.worksheet import choose
from tests.cases import MERGING, random_runs


def test_the_first_answer_is_what_the_run_does_and_every_tie_counts():
    ties = set()
    for instance, settings in random_runs(150, (*METHODS, "astar")):
        story = tell(record(instance, settings))
        events, ub = story.recording.events, story.recording.bounds.ub
        for question, _ in candidates(story.recording):
            event, own = events[question.step], set(question.answers[0])
            scene = story.scene(question.scene)
            ties |= {question.kind} if len(question.answers) > 1 else set()
            if question.kind == "next":
                assert own == {name(event.node)}
                assert {a for (a,) in question.answers} == {
                    name(u)
                    for u, v in scene.nodes.items()
                    if v.open and v.z + ub(story.states[u]) == event.f
                }
            elif question.kind == "letters":
                assert own == set(event.letters)
            elif question.kind == "pair":
                merge = next(e for e in events[question.step :] if hasattr(e, "members"))
                assert own == set(map(name, merge.members))
                for answer in question.answers:
                    assert len({scene.nodes[int(u)].label for u in answer}) == 1
            elif question.kind == "state":
                assert tuple(int(p) - 1 for p in question.answers[0]) == event.state
            else:
                source, _ = question.focus
                assert not scene.arcs[question.focus].long
                after = story.scene(question.step).arcs[source, event.node]
                assert (own == {"yes"}) == after.long
            if question.options:  # there is a wrong answer of the right size
                assert len(question.answers) < comb(len(question.options), len(own))
    assert ties == {"next", "pair"}


def test_a_seed_draws_the_questions_and_every_kind_is_asked():
    recording = record(MERGING, STEP_SETTINGS)
    assert {question.kind for question in ask(recording)} == set(KINDS)
    assert ask(recording, 1) == ask(recording, 1) != ask(recording, 2)


def test_no_question_or_picture_of_a_worksheet_holds_anothers_answer():
    sizes = []
    for seed, (instance, settings) in enumerate(random_runs(60, (*METHODS, "astar"))):
        story = tell(record(instance, settings))
        sheet = choose(story, seed)
        sizes.append(len(sheet))
        for (earlier, *_), (later, hidden, shows) in permutations(sheet, 2):
            assert set(later.focus) <= shows - hidden
            if later.scene < earlier.scene or (later.scene, earlier.kind) < (earlier.step, "pair"):
                continue
            pictured = story.scene(later.scene).nodes.keys() - hidden
            if earlier.kind in ("next", "pair"):
                assert not set(earlier.options) & {name(u) for u in pictured}
            elif earlier.kind == "letters":
                assert earlier.focus[0] not in pictured
            elif later.scene >= earlier.step:
                assert story.steps[earlier.step].node not in pictured
    assert sorted(sizes)[len(sizes) // 2] >= 3
