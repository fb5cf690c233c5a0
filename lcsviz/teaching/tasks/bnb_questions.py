"""Predictions on branch-and-bound: which subproblem is next, and is it pruned?"""

import random
from collections.abc import Iterator

from lcsviz.teaching.steps.bnb_story import SearchStory, name
from lcsviz.teaching.steps.notation import listing
from lcsviz.teaching.tasks.predictions import MAX_OPTIONS, yes_or_no
from lcsviz.teaching.tasks.question import Field, Question


def ask_search(story: SearchStory, seed: int = 0) -> list[Question]:
    """A few of each kind, drawn by the seed, with both answers to "pruned" if the run has them."""
    rng, pruned = random.Random(seed), list(_pruned(story))
    groups = [
        (list(_next(story)), 3),
        *(([q for q in pruned if q.solution == [answer]], 2) for answer in ("yes", "no")),
    ]
    chosen = [q for group, most in groups for q in rng.sample(group, min(most, len(group)))]
    return sorted(chosen, key=lambda question: question.step)


def _next(story: SearchStory) -> Iterator[Question]:
    """Only where the rule rules something out: equal bounds and equal lengths are all right."""
    at = story.recording.subproblems
    for index, step in enumerate(story.steps):
        if step.kind != "take":
            continue
        rank = {
            u: (view.bound, len(at[u].word))
            for u, view in sorted(story.tree(index - 1).items())
            if view.status == "open"
        }
        best = [u for u in rank if rank[u] == rank[step.subproblem]]
        if len(best) == len(rank) or len(rank) > MAX_OPTIONS:
            continue
        bound, depth = rank[step.subproblem]
        explanation = f"{name(step.subproblem)} has the largest bound, {bound}"
        if sum(other == bound for other, _ in rank.values()) > len(best):
            explanation += f", and of those with that bound the longest word, {depth}"
        if len(best) > 1:
            explanation += f". {listing(map(name, best))} tie, so each is right"
        facts = {
            name(u): f"{name(u)} has bound {b} and a word of {d}." for u, (b, d) in rank.items()
        }
        yield Question(
            kind="next",
            title="The next subproblem",
            step=index,
            prompt="Which subproblem is next? The largest bound wins, then the longest word.",
            fields=(Field("Subproblem", tuple(map(name, best)), tuple(facts), feedback=facts),),
            explanation=explanation + ".",
        )


def _pruned(story: SearchStory) -> Iterator[Question]:
    """Asked once a subproblem's own diagram has given its bound."""
    for index, step in enumerate(story.steps):
        if step.kind != "relax":
            continue
        bound, best = story.tree(index)[step.subproblem].bound, len(step.best)
        pruned, who = bound <= best, name(step.subproblem)
        depth = len(story.recording.subproblems[step.subproblem].word)
        fate = "cannot beat it, and is pruned" if pruned else "may still beat it, and is kept"
        yield Question(
            kind="pruned",
            title="Pruning",
            step=index + 1,
            prompt=f"{who} has a word of {depth}, and at most {bound - depth} more can follow. "
            "Is it pruned?",
            fields=(yes_or_no(pruned),),
            explanation=f"Its bound is {depth} + {bound - depth} = {bound} and the best word has "
            f"{best}, so {who} {fate}.",
        )


SEARCH_KINDS = {"next": _next, "pruned": _pruned}
