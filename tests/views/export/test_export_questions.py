from lcsviz.inputs.generate import generate
from lcsviz.model.events import ROOT
from lcsviz.views.export import question_data, worksheet


def test_no_node_of_a_printed_question_floats_without_an_arc(story_of):
    stubs = 0
    for story in story_of("first_run"), story_of(generate("uniform", 4, 16, 3, 1)):
        for seed in (17, 1, 2):
            items = map(worksheet.legible, question_data.items(story, seed))
            for picture in filter(None, (item.picture for item in items)):
                reached = {ROOT, *(head for _, head in picture.arcs)}
                for node, look in picture.nodes.items():
                    assert (node in reached) != ("stub" in look.kinds)
                    stubs += node not in reached
    assert stubs
