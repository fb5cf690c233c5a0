"""What a printed question shows: all that its answer needs, and nothing that tells it."""

from dataclasses import replace

from lcsviz.teaching.notation import glyph, name, vector
from lcsviz.teaching.questions import Question
from lcsviz.teaching.story import Scene, Story
from lcsviz.views.export.frames import Frame
from lcsviz.views.export.panels import upper_bounds

MAX_STATE_CELL = 6  # positions written as one vector; longer states get a row for each string


def frame(story: Story, question: Question) -> Frame:
    scene = story.scene(question.scene)
    match question.kind:
        case "pair":
            nodes = {u: replace(view, collector=False, label="") for u, view in scene.nodes.items()}
            return Frame(question.scene, Scene(nodes, scene.arcs))
        case "long":
            arcs = {k: replace(arc, long=False, absorbed=False) for k, arc in scene.arcs.items()}
            source, head = question.focus
            return Frame(question.scene, Scene(scene.nodes, arcs), lit=((source, head),))
        case "letters":
            return Frame(question.scene, scene, selected=question.focus[0])
    return Frame(question.scene, scene)


def facts(story: Story, question: Question) -> list[list[str]]:
    """A table with a column for each node, in order of name and never of merit."""
    if question.kind == "letters":
        return _next_places(story, question)
    views, nodes = story.scene(question.scene).nodes, sorted(question.focus)
    rows = [["node", *map(name, nodes)]]
    depths = ["Z^lp", *(str(views[u].z) for u in nodes)]
    if question.kind == "long":
        return [*rows, depths]
    if question.kind == "state":
        return []  # its prompt holds the states
    if question.kind == "next" or story.recording.settings.method != "astar":
        ub = upper_bounds(story)
        return [*rows, depths, ["UB", *(str(ub[u]) for u in nodes)]]
    states = [story.states[u] for u in nodes]
    if len(states[0]) <= MAX_STATE_CELL:
        rows.append(["state", *map(vector, states)])
    else:
        for number, column in enumerate(zip(*states, strict=True), 1):
            rows.append([f"string {number}", *(str(p + 1) for p in column)])
    rows.append(depths)
    if any(views[u].expanded for u in nodes):
        rows.append(["expanded before", *("yes" if views[u].expanded else "no" for u in nodes)])
    return rows


def _next_places(story: Story, question: Question) -> list[list[str]]:
    instance, state = story.recording.instance, story.states[question.focus[0]]
    rows = [["next place of", *map(glyph, instance.alphabet)]]
    for number, (string, start) in enumerate(zip(instance.strings, state, strict=True), 1):
        places = (string.find(letter, start) + 1 for letter in instance.alphabet)
        rows.append([f"in string {number}", *(str(place or "none") for place in places)])
    return rows


def spoils(later: Question, earlier: Question) -> bool:
    """Whether the prompt of `later` names the nodes that `earlier` asks for."""
    named = {name(node) for node in later.focus}
    return (earlier.kind, later.kind) in {("next", "letters"), ("pair", "state")} and any(
        named == set(answer) for answer in earlier.answers
    )
