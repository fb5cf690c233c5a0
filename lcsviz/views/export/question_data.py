"""What a printed question shows: all that its answer needs, and nothing that tells an answer."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

from lcsviz.teaching.steps.bnb_story import SearchStory
from lcsviz.teaching.steps.bnb_story import name as subproblem_name
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.notation import name, vector
from lcsviz.teaching.steps.story import Story
from lcsviz.teaching.tasks.bnb_questions import ask_search
from lcsviz.teaching.tasks.question import Question
from lcsviz.teaching.tasks.worksheet import Printed, choose
from lcsviz.views import style
from lcsviz.views.export.picture import Picture, for_question
from lcsviz.views.layout import Layout, lay_out
from lcsviz.views.scenes.scene import Scene


class Item(NamedTuple):
    question: Question
    facts: list[list[str]]
    """A table whose columns are in order of name, and never of merit."""
    picture: Picture | None = None
    """It names the question's nodes, and asks for their parents."""
    whole: bool = False
    """Whether that is all of the diagram."""


def items(story: AnyStory, seed: int) -> list[Item]:
    by_view: dict[str, Callable[[Any, int], list[Item]]] = {
        "diagram": _compile_items,
        "search": _search_items,
    }
    return by_view[story.view](story, seed)


def _search_items(story: SearchStory, seed: int) -> list[Item]:
    return [Item(q, _search_facts(story, q)) for q in _search_questions(story, seed)]


def _compile_items(story: Story, seed: int) -> list[Item]:
    chosen = choose(story, seed)
    if not chosen:
        return []
    layout = lay_out(story)
    return [
        Item(
            each.question,
            facts(story, each.question),
            _picture(story, layout, each),
            not each.hidden,
        )
        for each in chosen
    ]


def _picture(story: Story, layout: Layout, printed: Printed) -> Picture:
    """With no f, label or collector, which are what the questions are about."""
    question = printed.question
    scene = Scene(
        "",
        step=question.scene,
        named=tuple(sorted(printed.shows)),
        marks={question.focus[0]: ("selected",)} if question.kind == "letters" else {},
        arc_marks=dict.fromkeys(question.lit, ("lit",)),
    )
    return for_question(story, layout, scene, printed.hidden)


def facts(story: Story, question: Question) -> list[list[str]]:
    """What the question brings, or else what the player's open list would show."""
    if question.given or "queue" not in question.needs:
        return [list(row) for row in question.given]
    views, nodes = story.scene(question.scene).nodes, sorted(question.focus)
    rows = [["node", *map(name, nodes)], ["Z^lp", *(str(views[u].z) for u in nodes)]]
    if "ub" in question.needs:
        return [*rows, ["UB", *(str(views[u].f - views[u].z) for u in nodes)]]
    states = [story.states[u] for u in nodes]
    if len(states[0]) <= style.MAX_CAPTIONED_STRINGS:
        rows.append(["state", *map(vector, states)])
    else:
        for number, column in enumerate(zip(*states, strict=True), 1):
            rows.append([f"string {number}", *(str(p + 1) for p in column)])
    if any(views[u].expanded for u in nodes):
        rows.append(["expanded before", *("yes" if views[u].expanded else "no" for u in nodes)])
    return rows


def _search_questions(story: SearchStory, seed: int) -> tuple[Question, ...]:
    """As many as can be, of which no two share a subproblem: its fate would show in the later.

    Likewise any other subproblem shows that the first was not pruned.
    """

    def apart(questions: tuple[Question, ...]) -> bool:
        names = [each for q in questions for each in _subproblems(story, q).values()]
        return len(names) == len(set(names)) and (len(names) < 2 or subproblem_name(0) not in names)

    asked = ask_search(story, seed)
    sets = [some for n in range(len(asked) + 1) for some in combinations(asked, n) if apart(some)]
    return max(sets, key=lambda some: (len({q.kind for q in some}), len(some)))


def _subproblems(story: SearchStory, question: Question) -> dict[int, str]:
    names = {u: subproblem_name(u) for u in sorted(story.tree(question.scene))}
    own = (
        question.fields[0].options
        if question.kind == "next"
        else [names[story.steps[question.scene].subproblem]]
    )
    return {u: each for u, each in names.items() if each in own}


def _search_facts(story: SearchStory, question: Question) -> list[list[str]]:
    """Lengths and not words, since a word tells which subproblems were branched on."""
    if question.kind == "pruned":
        return [["letters of the best word so far", str(len(story.steps[question.scene].best))]]
    names, tree = _subproblems(story, question), story.tree(question.scene)
    return [
        ["open subproblem", *names.values()],
        ["bound", *(str(tree[u].bound) for u in names)],
        ["letters of its word", *(str(len(story.recording.subproblems[u].word)) for u in names)],
    ]
