import re
from itertools import combinations

import pytest

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.teaching.steps import notation
from lcsviz.teaching.tasks.kinds import offered
from lcsviz.teaching.tasks.worksheet import choose
from lcsviz.views.export import paper, question_data, worksheet
from tests.views.export.exporting import make


def squeezed(text):
    return text.replace("^", "").replace(" ", "")


def of_kind(story, kind):
    questions = offered(story.recording, [kind])
    assert questions
    return questions


def columns(story, question):
    """Each node's facts, as a student reads them."""
    titles, *cells = zip(*question_data.facts(story, question), strict=True)
    return [dict(zip(titles, column, strict=True)) for column in cells]


@pytest.mark.parametrize("method", ["astar", "tdc", "beam", "bnb"])
def test_the_questions_come_first_and_the_key_on_its_own_page(story_of, page_texts, method):
    story = story_of("branching", method=method)
    recording = story.recording
    texts = page_texts(make("worksheet", story, seed=7))
    start = next(index for index, text in enumerate(texts) if text.startswith("Key"))
    sheet, key = squeezed("".join(texts[:start])), squeezed("".join(texts[start:]))
    heading = ["Name", "seed 7", notation.title(recording.settings), *recording.instance.strings]
    assert all(squeezed(part) in squeezed(texts[0]) for part in heading)
    for number, (question, *_) in enumerate(question_data.items(story, 7), 1):
        assert squeezed(f"{number}.{question.prompt}") in sheet
        assert squeezed(question.explanation) in key
        assert squeezed(question.explanation) not in sheet
        written = key.split(squeezed(question.explanation))[0].rsplit(f"{number}.", 1)[-1]
        if question.kind == "next" and key.count(squeezed(question.explanation)) == 1:
            assert written.split("—or—") == list(question.fields[0].accepted)


def test_the_seed_decides_the_worksheet(merges):
    first, again, other = (make("worksheet", merges, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_run_without_questions_is_refused(story_of):
    with pytest.raises(InputError, match="no choice to ask about"):
        make("worksheet", story_of(["A", "B"]), seed=0)


def test_the_next_node_follows_from_facts_that_have_no_f_and_no_ranking(merges):
    for question in of_kind(merges, "next"):
        nodes = columns(merges, question)
        assert set(nodes[0]) == {"node", "Z^lp", "UB"}
        assert nodes == sorted(nodes, key=lambda u: int(u["node"]))
        f = {u["node"]: int(u["Z^lp"]) + int(u["UB"]) for u in nodes}
        assert {u for u in f if f[u] == max(f.values())} == set(question.fields[0].accepted)


def test_a_pair_follows_from_facts_that_have_no_labels_and_no_collectors(merges):
    strings = merges.recording.bounds.label_strings("l1")
    for question in of_kind(merges, "pair"):
        nodes = columns(merges, question)
        assert set(nodes[0]) == {"node", "state", "Z^lp"}
        label = {u["node"]: [u["state"][1:-1].split(",")[i] for i in strings] for u in nodes}
        equal = {f"{u} {v}" for u, v in combinations(label, 2) if label[u] == label[v]}
        assert equal == set(question.fields[0].accepted)


def test_surviving_letters_follow_from_the_table_of_next_places(story_of):
    story = story_of(generate("uniform", 4, 18, 3, 1))
    for question in of_kind(story, "letters"):
        letters = list(zip(*question_data.facts(story, question), strict=True))[1:]
        places = {a: list(map(int, row)) for a, *row in letters if "none" not in row}
        beaten = {a for a in places for b in places if all(map(int.__lt__, places[b], places[a]))}
        assert set(places) - beaten == set(question.solution[0].split())


@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_no_picture_tells_an_answer(story_of, method):
    story, hides = story_of(generate("uniform", 4, 18, 3, 1), method=method), False
    for seed in range(3):
        for printed, item in zip(
            choose(story, seed), question_data.items(story, seed), strict=True
        ):
            picture = worksheet.legible(item).picture
            assert printed.shows <= picture.nodes.keys()
            assert not printed.hidden & picture.nodes.keys()
            scene = story.scene(printed.question.scene)
            for node, look in picture.nodes.items():
                assert not look.tag and not look.kinds & {"collector", "labelled", "ghost"}
                assert node == -1 or look.layer == scene.nodes[node].z
            hides |= bool(printed.hidden & scene.nodes.keys())
    assert hides


def test_questions_on_a_search_share_no_subproblem_and_follow_from_their_facts(search):
    items = question_data.items(search, 0)
    assert {item.question.kind for item in items} == {"next", "pruned"}
    names = [
        name for q, *_ in items for name in re.findall(r"P\d+", f"{q.prompt} {q.fields[0].options}")
    ]
    assert len(names) == len(set(names)) and "P0" not in names
    for question, facts, *_ in items:
        if question.kind == "next":
            rank = {u: (int(b), int(n)) for u, b, n in list(zip(*facts, strict=True))[1:]}
            assert {u for u in rank if rank[u] == max(rank.values())} == set(
                question.fields[0].accepted
            )
        else:
            bound = sum(map(int, re.findall(r"\b\d+", question.prompt)))
            assert (bound <= int(facts[0][1])) == (question.solution == ["yes"])


def test_tokens_reach_the_paper_and_their_stand_ins_do_not(tokens, page_texts):
    text = " ".join(page_texts(make("worksheet", tokens, seed=0)))
    assert "<b> &amp; \\N" in text and "Z^lp" in text and "‹" not in text
    assert not set(tokens.recording.instance.alphabet) & set(text)


def test_awkward_letters_reach_the_paper(awkward, page_texts):
    text = squeezed("".join(page_texts(make("worksheet", awkward, seed=0))))
    assert squeezed("<&\"\\$%#_^~{}'␣é") in text and "‹4E2D›‹6587›" in text


def test_many_long_strings_flow_over_pages_without_running_off(story_of):
    story = story_of(generate("similar", 50, 250, 20, 1).strings)
    pages = list(worksheet.pages(story, 0))
    assert 2 < len(pages) < 40
    strips = [shape for page in pages for shape in page.shapes if hasattr(shape, "frame")]
    assert all(paper.BODY.top <= strip.frame.top <= paper.BODY.bottom for strip in strips)
