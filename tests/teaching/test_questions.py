from lcsviz.model.settings import METHODS
from lcsviz.teaching.notation import name
from lcsviz.teaching.questions import KINDS, ask, candidates
from lcsviz.teaching.recording import STEP_SETTINGS, record
from lcsviz.teaching.story import tell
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
                assert (own == {"yes"}) == scene.arcs[question.focus].long
    assert ties == {"next", "pair"}


def test_a_seed_draws_the_questions_and_every_kind_is_asked():
    recording = record(MERGING, STEP_SETTINGS)
    assert {question.kind for question in ask(recording)} == set(KINDS)
    assert ask(recording, 1) == ask(recording, 1) != ask(recording, 2)
