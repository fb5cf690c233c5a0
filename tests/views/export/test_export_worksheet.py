from itertools import combinations

import pytest

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.teaching import notation
from lcsviz.teaching.questions import ask, candidates
from lcsviz.views import export
from lcsviz.views.export import givens, paper, worksheet


def squeezed(text):
    return text.replace("^", "").replace(" ", "")


def of_kind(story, kind):
    questions = [question for question, _ in candidates(story.recording) if question.kind == kind]
    assert questions
    return questions


def columns(story, question):
    """Each node's facts, as a student reads them."""
    titles, *cells = zip(*givens.facts(story, question), strict=True)
    return [dict(zip(titles, column, strict=True)) for column in cells]


@pytest.mark.parametrize("method", ["astar", "tdc", "beam"])
def test_the_questions_come_first_and_the_key_on_its_own_page(story_of, page_texts, method):
    recording = story_of("merges", method=method).recording
    texts = page_texts(export.worksheet_pdf(recording, 7))
    start = next(index for index, text in enumerate(texts) if text.startswith("Key"))
    sheet, key = squeezed("".join(texts[:start])), squeezed("".join(texts[start:]))
    heading = ["Name", "seed 7", notation.title(recording.settings), *recording.instance.strings]
    assert all(squeezed(part) in squeezed(texts[0]) for part in heading)
    for number, question in enumerate(ask(recording, 7), 1):
        assert squeezed(f"{number}.{question.prompt}") in sheet
        assert squeezed(question.explanation) in key
        assert squeezed(question.explanation) not in sheet
        written = key.split(squeezed(question.explanation))[0].rsplit(f"{number}.", 1)[-1]
        if question.kind == "next" and key.count(squeezed(question.explanation)) == 1:
            assert written.split("—or—") == [node for (node,) in question.answers]


def test_the_seed_decides_the_worksheet(merges):
    first, again, other = (export.worksheet_pdf(merges.recording, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_run_without_questions_is_refused(story_of):
    with pytest.raises(InputError, match="no choice to ask about"):
        export.worksheet_pdf(story_of(["A", "B"]).recording, 0)


def test_the_next_node_follows_from_facts_that_have_no_f_and_no_ranking(merges):
    for question in of_kind(merges, "next"):
        nodes = columns(merges, question)
        assert set(nodes[0]) == {"node", "Z^lp", "UB"}
        assert nodes == sorted(nodes, key=lambda u: int(u["node"]))
        f = {u["node"]: int(u["Z^lp"]) + int(u["UB"]) for u in nodes}
        assert {(u,) for u in f if f[u] == max(f.values())} == set(question.answers)


def test_a_pair_follows_from_facts_that_have_no_labels_and_no_collectors(merges):
    strings = merges.recording.bounds.label_strings("l1")
    for question in of_kind(merges, "pair"):
        views = givens.frame(merges, question).scene.nodes.values()
        assert not any(view.collector or view.label for view in views)
        nodes = columns(merges, question)
        assert set(nodes[0]) == {"node", "state", "Z^lp"}
        label = {u["node"]: [u["state"][1:-1].split(",")[i] for i in strings] for u in nodes}
        equal = {(u, v) for u, v in combinations(label, 2) if label[u] == label[v]}
        assert equal == set(question.answers)


def test_no_arc_is_styled_when_the_question_is_whether_one_is_long(story_of):
    story = story_of("binary_6x40")
    questions = of_kind(story, "long")
    assert {question.answers[0] for question in questions} == {("yes",), ("no",)}
    for question in questions:
        frame = givens.frame(story, question)
        assert not any(arc.long or arc.absorbed for arc in frame.scene.arcs.values())
        assert frame.lit == (question.focus,)
        z = {u["node"]: int(u["Z^lp"]) for u in columns(story, question)}
        source, head = (z[notation.name(node)] for node in question.focus)
        assert (head > source + 1) == (question.answers[0] == ("yes",))


def test_surviving_letters_follow_from_the_table_of_next_places(merges):
    for question in of_kind(merges, "letters"):
        letters = list(zip(*givens.facts(merges, question), strict=True))[1:]
        places = {a: list(map(int, row)) for a, *row in letters if "none" not in row}
        beaten = {a for a in places for b in places if all(map(int.__lt__, places[b], places[a]))}
        assert set(places) - beaten == set(question.answers[0])


def test_a_prompt_that_names_an_earlier_answer_is_on_a_later_page(merges, page_texts):
    questions = ask(merges.recording, 1)
    texts = list(map(squeezed, page_texts(export.worksheet_pdf(merges.recording, 1))))
    page = [
        next(index for index, text in enumerate(texts) if squeezed(f"{n}.{q.prompt}") in text)
        for n, q in enumerate(questions, 1)
    ]
    pairs = combinations(range(len(questions)), 2)
    spoilers = [(a, b) for a, b in pairs if givens.spoils(questions[b], questions[a])]
    assert spoilers and all(page[a] < page[b] for a, b in spoilers)


def test_awkward_letters_reach_the_paper(awkward, page_texts):
    text = squeezed("".join(page_texts(export.worksheet_pdf(awkward.recording, 0))))
    assert squeezed("<&\"\\$%#_^~{}'␣é") in text and "‹4E2D›‹6587›" in text


def test_many_long_strings_flow_over_pages_without_running_off(story_of):
    story = story_of(generate("similar", 50, 250, 20, 1).strings)
    pages = list(worksheet.pages(story.recording, 0))
    assert 2 < len(pages) < 40
    strips = [shape for page in pages for shape in page.shapes if hasattr(shape, "frame")]
    assert all(paper.BODY.top <= strip.frame.top <= paper.BODY.bottom for strip in strips)
