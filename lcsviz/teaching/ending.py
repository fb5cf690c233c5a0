"""The best path of a finished run, and the relaxation to blame if its word is not real."""

from dataclasses import dataclass

import networkx as nx

from lcsviz.model.events import ROOT, TARGET
from lcsviz.model.words import embed
from lcsviz.teaching.replay import Arc, Replay


@dataclass(frozen=True)
class Ending:
    path: tuple[int, ...]
    word: str
    fails_in: int | None
    """The string in which the word gets least far, or None if it is a common subsequence."""
    culprit: int | None
    """The step whose merge or absorption let the word into that string."""


def find_ending(replay: Replay) -> Ending:
    arcs = _best_path(replay)
    word = "".join(letter for _, letter in arcs)
    path = (*(source for source, _ in arcs), TARGET)
    reach = [len(embed(word, string)) for string in replay.bounds.instance.strings]
    if min(reach) == len(word):
        return Ending(path, word, None, None)
    fails_in = reach.index(min(reach))
    return Ending(path, word, fails_in, _culprit(replay, arcs, word, fails_in))


def _best_path(replay: Replay) -> list[Arc]:
    """A path of length Z^lp(t).

    A reopened node's Z^lp can be ahead of its children's, so following Z^lp back from t may
    strand. Instead, note for each node every length at which it is reached, as bits.
    """
    alive = [node for node in replay.nodes.values() if node.alive]
    graph = nx.DiGraph((u.id, v) for u in alive for v in u.children.values())
    lengths = dict.fromkeys(graph, 0) | {ROOT: 1}
    for source in nx.topological_sort(graph):
        for head in graph[source]:
            lengths[head] |= lengths[source] << (head != TARGET)
    arcs: list[Arc] = []
    node, left = TARGET, replay.nodes[TARGET].z
    while node != ROOT:
        left -= node != TARGET
        arcs.append(next(arc for arc in replay.nodes[node].incoming if lengths[arc[0]] >> left & 1))
        node = arcs[-1][0]
    return arcs[::-1]


def _culprit(replay: Replay, arcs: list[Arc], word: str, fails_in: int) -> int:
    """The rest of the word does not fit at the root and does at the end. A transition never
    changes that, so some redirection of an arc does: the first one along the path."""
    string = replay.bounds.instance.strings[fails_in]
    return next(
        step
        for done, arc in enumerate(arcs[:-1], 1)
        for step, head in replay.history[arc]
        if len(embed(word[done:], string[replay.nodes[head].state[fails_in] :])) == len(word) - done
    )
