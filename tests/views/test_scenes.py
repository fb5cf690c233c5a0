import pytest

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.teaching.steps.bnb_story import name
from lcsviz.views import style
from lcsviz.views.export import fonts
from lcsviz.views.scenes import cards
from lcsviz.views.scenes.compile import CompileScenes
from lcsviz.views.scenes.scene import longest_paths
from lcsviz.views.scenes.search import SearchScenes

A = ["AAGTCCCTTACGTGAAGT", "GGAGATTCTCCGCTTGCC", "ATGGGTTAGCAAGCGAAA", "CTGATTGTGTCCAACAGA"]


def story_of(source, **settings):
    return lcsviz.trace(generate("uniform", *source) if source != A else A, **settings)._story


@pytest.mark.parametrize(
    ("source", "settings"),
    [
        (A, {"method": "tdc", "beta": 3}),
        (A, {"phi": 3}),
        ((12, 60, 8, 1), {"method": "tdc", "beta": 4}),
        ((5, 150, 20, 1), {"method": "tdc", "beta": 30, "start": 40}),
    ],
)
def test_a_merge_card_shows_a_row_that_gives_each_minimum(source, settings):
    story = story_of(source, **settings)
    assert story.where("merge")
    for index in story.where("merge"):
        card, step = cards.loss_card(story, index), story.steps[index]
        columns = zip(*(row.positions for row in card.members), strict=True)
        assert tuple(map(min, columns)) == card.outcome.positions
        assert len(card.columns) >= 4 and len(card.members) <= cards.MAX_MEMBERS
        assert max(row.z for row in card.members) == card.outcome.z or "already" in card.reason
        left_out = step.members - len(card.members)
        assert card.unlisted == (f"and {left_out} more" if left_out else "")


def test_a_merge_names_both_ends_of_its_arcs_and_lights_the_arcs_that_get_long():
    story = story_of(A, phi=3)
    scenes = CompileScenes(story)
    for index in story.where("merge"):
        scene, step = scenes.at(index), story.steps[index]
        assert {u for arc in step.lit for u in arc} <= {*scene.named}
        assert {*scene.arc_marks} == {*step.lit, *step.long}
        assert scene.heirs == dict.fromkeys(step.gone, step.node)
    assert any({*step.long} - {*step.lit} for step in story.steps)


def test_what_stands_out_of_a_large_diagram_is_a_longest_path():
    story = story_of((5, 50, 4, 1), method="tdc", beta=5)
    scenes = CompileScenes(story)
    for index in story.where("create")[-20:]:
        node, diagram = scenes.at(index).stress.traced[0], scenes.diagram()
        path = [*longest_paths([node], diagram.parents)]
        assert len(path) == diagram.nodes[node].z and {*path} <= {*diagram.arcs}


@pytest.mark.parametrize("method", ["bnb", "bnb-tdc"])
def test_a_scene_of_a_search_marks_only_what_its_diagram_has(method):
    pruned_unseen = 0
    for seed in range(4):
        story = story_of((4, 17, 3, seed), method=method, beta=1)
        scenes = SearchScenes(story)
        for index, step in enumerate(story.steps):
            scene = scenes.at(index)
            drawn = scenes.diagram(scene.diagram).seek(scene.step)
            nodes, arcs, *_ = scene.stress or ((), ())
            assert {*scene.path, *nodes, *scene.tags, *scene.named} <= {*drawn.nodes}
            assert {*arcs, *scene.arc_marks} <= {*drawn.arcs}
            if step.kind == "discard" and step.subproblem != step.shown:
                tags = " ".join([*scene.tags.values(), *scene.arc_tags.values()])
                assert f"{name(step.subproblem)} ✗" in tags
                pruned_unseen += 1
    assert pruned_unseen


@pytest.mark.parametrize("digits", range(1, 8))
def test_captions_and_numbers_of_any_length_fit_their_room(digits):
    number = "8" * digits
    for count in range(1, 9):
        caption = style.caption(f"({','.join([number] * count)})")
        assert number in caption
        assert fonts.width(caption, style.NOTES["state"].size) < style.LAYER_GAP - 6
    room = 2 * (style.BODY + style.widening_for(digits))
    assert fonts.width(number, style.NAME_SIZES[digits > 2], bold=True) < room
