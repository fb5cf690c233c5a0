"""The best path of a finished run, the relaxation to blame if its word is false, and the truth."""

from functools import lru_cache

from lcsviz.model.events import ROOT, TARGET
from lcsviz.model.instance import Instance
from lcsviz.model.words import embed
from lcsviz.teaching.steps.replay import LetteredArc, Replay
from lcsviz.teaching.steps.step import Ending
from lcsviz.textbook.exact import small_lcs
from lcsviz.textbook.states import append, root_state

EXACT_STEPS = 400_000
"""What the exact search may spend on one input: under 0.1 s, since a link can ask for it."""


def find_ending(replay: Replay) -> Ending:
    instance, arcs = replay.instance, _best_path(replay)
    word = "".join(letter for _, letter in arcs)
    path = (*(source for source, _ in arcs), TARGET)
    reach = [len(embed(word, string)) for string in instance.strings]
    fails_in = reach.index(min(reach)) if min(reach) < len(word) else None
    culprit = None if fails_in is None else _culprit(replay, arcs, word, fails_in)
    if fails_in is None and replay.settings.method != "beam":
        return Ending(path, word, None, None, word, len(word))  # a real word as long as a bound
    exact = _exact(instance.strings)
    known = [word[: min(reach)], greedy_word(instance) if exact is None else exact]
    witness = max(known, key=len)
    proved = exact is not None or len(witness) == replay.bound
    return Ending(path, word, fails_in, culprit, witness, len(witness) if proved else None)


@lru_cache(maxsize=64)
def _exact(strings: tuple[str, ...]) -> str | None:
    return small_lcs(strings, EXACT_STEPS)


def greedy_word(instance: Instance, most: int | None = None) -> str:
    """A common subsequence: always take the letter that skips least, by the sum of squares.

    >>> greedy_word(Instance(["ABCDBA", "ACBDBA"]))
    'ABDBA'
    """
    word, state = "", root_state(instance)
    while len(word) != most:
        moves = [
            (sum((q - p) ** 2 for p, q in zip(state, after, strict=True)), letter, after)
            for letter in instance.alphabet
            if (after := append(instance, state, letter))
        ]
        if not moves:
            break
        _, letter, state = min(moves)
        word += letter
    return word


def _best_path(replay: Replay) -> list[LetteredArc]:
    """A path of length Z^lp(t), searched from t backward.

    A reopened node's Z^lp can be ahead of its children's, so the search may strand and turn
    back. No node of the path that gave t its Z^lp lies deeper on it than its own Z^lp.
    """
    at = replay.nodes

    def ways_into(node: int, depth: int) -> list[LetteredArc]:
        """The arcs whose source can lie at this depth, the oldest last."""
        return [arc for arc in reversed(at[node].incoming) if at[arc[0]].z >= depth >= 0]

    arcs: list[LetteredArc] = []
    untried = [ways_into(TARGET, at[TARGET].z)]
    seen: set[tuple[int, int]] = set()
    while True:
        if not untried[-1]:
            del untried[-1], arcs[-1]
            continue
        arc, depth = untried[-1].pop(), at[TARGET].z - len(arcs)
        if (arc[0], depth) == (ROOT, 0):
            return [arc, *reversed(arcs)]
        if (arc[0], depth) not in seen:
            seen.add((arc[0], depth))
            arcs.append(arc)
            untried.append(ways_into(arc[0], depth - 1))


def _culprit(replay: Replay, arcs: list[LetteredArc], word: str, fails_in: int) -> int | None:
    """The rest of the word does not fit at the root and does at the end. A transition never
    changes that, so some redirection of an arc does: the first one along the path."""
    string = replay.instance.strings[fails_in]

    def rest_fits(done: int, node: int) -> bool:
        rest = string[replay.nodes[node].state[fails_in] :]
        return len(embed(word[done:], rest)) == len(word) - done

    done = next(done for done in range(1, len(arcs)) if rest_fits(done, arcs[done][0]))
    history = replay.history.get(arcs[done - 1], [])
    return next((step for step, head in history if rest_fits(done, head)), None)
