"""A sentence or two on each event, with its numbers. The replay has already applied the event."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from lcsviz.model import events as ev
from lcsviz.model.events import ROOT, TARGET, Event
from lcsviz.model.settings import CUSTOM
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.notation import capital, count, listing, vector
from lcsviz.teaching.steps.replay import Node, Replay
from lcsviz.teaching.steps.step import Arc, Ending

MOST_LONG_ARCS = 12
"""Named for one head. Only hubs of large runs get more in one step; the rest are counted."""
MOST_REOPENED = 3
F_IN_WORDS = "the letters on the longest path to it, plus the most that can follow"


class Told(NamedTuple):
    text: str
    named: tuple[int, ...]
    """Every node that the text names, in its order."""


def f_sum(node: Node) -> str:
    return f"f = {node.z} + {node.ub} = {node.f}"


class Narrator:
    """Writes one text. All nodes' names pass through `the` and `nodes`, which note them."""

    def __init__(self, replay: Replay) -> None:
        self.replay, self.at, self.settings = replay, replay.nodes, replay.settings
        self.named: dict[int, None] = {}

    def told(self, text: str) -> Told:
        return Told(text, tuple(self.named))

    def the(self, node: int) -> str:
        self.named[node] = None
        return notation.the(node)

    def nodes(self, numbers: Iterable[int], most: int = 5) -> str:
        listed = list(numbers)
        self.named |= dict.fromkeys(listed if len(listed) <= most else listed[: most - 1])
        return notation.nodes(listed, most)

    def spell(self, word: str) -> str:
        return notation.mention(word, self.replay.instance)

    def event(self, event: Event, former_bound: int, long: Sequence[Arc] = ()) -> Told:
        return self.told(self._event(event, former_bound) + self._long_arcs(long))

    def _event(self, event: Event, former_bound: int) -> str:
        at, settings, the = self.at, self.settings, self.the
        match event:
            case ev.Start(state, ub):
                return (
                    f"Every word starts at {the(ROOT)} r. Its state {vector(state)} points at the "
                    f"first letter of each string. UB caps the letters that can still follow a "
                    f"state, so no common subsequence is longer than UB(r) = {ub}."
                )
            case ev.Select():
                return self._select(event, former_bound)
            case ev.Expand():
                return self._expand(event)
            case ev.Reexpand(node, raised):
                text = (
                    f"{capital(the(node))} was expanded before, so it only passes its better "
                    f"Z^lp = {at[node].z} on to its children. "
                )
                if not raised:
                    return text + "None of them gains."
                return text + f"That raises Z^lp of {self.nodes(raised)}."
            case ev.Create(parent, letter, node, state):
                new = the(node)
                return (
                    f"From {the(parent)}, step past the next {self.spell(letter)} in every string. "
                    f"That gives the new state {vector(state)}: {new}, with {f_sum(at[node])}."
                    + (self._first_node() if node == 1 else "")
                )
            case ev.Reach(parent, letter, node):
                old = the(node)
                return (
                    f"From {the(parent)}, {self.spell(letter)} leads to {vector(at[node].state)}, "
                    f"which {old} already has, so the arc goes there.{self._rise(node)}"
                )
            case ev.Absorb(parent, letter, node, state):
                absorber = the(node)
                return (
                    f"Absorption: from {the(parent)}, {self.spell(letter)} would give "
                    f"{vector(state)} at Z^lp = {at[parent].z + 1}. Expanded {absorber} has the "
                    f"same {'label' if settings.chosen_strings else 'L1 label'}, no later "
                    f"position and Z^lp = {at[node].z}, so it takes the arc. No node is made."
                )
            case ev.DeadEnd(node):
                return (
                    f"{capital(the(node))} ends a path of {count(at[node].z, 'letter')}, so it "
                    f"gets an arc with no letter to the target {the(TARGET)}, where all paths end. "
                    f"Z^lp(t) is {at[TARGET].z}."
                )
            case ev.Collect(node, label):
                return (
                    f"{self._too_long()}. {capital(the(node))} is the candidate nearest the root. "
                    f"It cannot merge: no collector has its label {vector(label)}, {self._read()}. "
                    "So it becomes one, and waits for a partner with that label."
                )
            case ev.Merge():
                return self._merge(event)
            case ev.Overflow(failures):
                return (
                    f"No merge is possible: {self._too_long()}, but {self._no_pair()}. "
                    f"{self._failure(failures)}"
                )
            case ev.Rescale(1):
                return "Q fits within φ again, so Δ goes back to 1 and the collectors are cleared."
            case ev.Rescale(delta):
                return (
                    f"After k = {count(settings.k, 'failure')} in a row, Δ doubles to {delta}. "
                    "Labels are coarser now, so more nodes can share one. The collectors are "
                    "cleared."
                )
            case ev.Prune(members):
                return (
                    f"The layer is wider than the limit β = {settings.beta}, so beam search drops "
                    f"{self.nodes(members)}, with the smallest f. The best word may be lost that "
                    "way."
                )
            case ev.Reduce(words):
                return (
                    f"The exact diagram is complete: {count(self.replay.count_nodes(), 'node')} "
                    f"and {count(words, 'word')}. Now reduce it, from {the(TARGET)} backward: "
                    "nodes from which the same words lead to t can be one."
                )
            case ev.Join():
                return self._join(event)
            case ev.Layer(depth, layer):
                fits = "" if settings.beta is None else f", within the limit β = {settings.beta}"
                which = ", the nodes one letter from the root," * (depth == 1)
                return f"Layer {depth}{which} is settled with {count(len(layer), 'node')}{fits}."
        raise TypeError(f"No narration for {event!r}; the last event goes to `finish`.")

    def _first_node(self) -> str:
        if self.settings.method == "astar":
            return " It enters Q, the list of open nodes: those that wait to be expanded."
        return f" That is Z^lp + UB: {F_IN_WORDS}."

    def _read(self) -> str:
        """What a label is, in this run."""
        strings = [str(i + 1) for i in self.replay.bounds.label_strings(self.settings.labeling)]
        if self.settings.labeling == CUSTOM:
            return f"the position in string {strings[0]} and your function's value"
        if not strings[1:]:
            return f"the position in string {strings[0]}"
        rough = "made from " * (self.replay.delta > 1)
        return f"{rough}the positions in strings {listing(dict.fromkeys(strings))}"

    def _select(self, event: ev.Select, former_bound: int) -> str:
        if event.node == ROOT:
            return (
                f"Select {self.the(ROOT)}. A* always takes the node with the largest "
                f"f = Z^lp + UB: {F_IN_WORDS}. Here {f_sum(self.at[ROOT])}, which is the bound "
                "so far: no word can be longer."
            )
        if self.replay.target_length is not None and event.node != TARGET:
            bound = f"t was selected already, so the bound stays {event.bound}."
        elif event.bound < former_bound:
            bound = "Nothing can beat that, so the bound falls "
            bound += f"from {former_bound} to {event.bound}."
        elif event.f > event.bound:
            bound = "A merge let f rise; the bound is the smallest f so far "
            bound += f"and stays {event.bound}."
        else:
            bound = f"The bound stays {event.bound}."
        chosen = self.the(event.node)
        if event.node == TARGET:
            return f"No open node has an f above Z^lp(t) = {event.f}, so t is selected. {bound}"
        node, tie = self.at[event.node], ""
        rival = min((self.at[u] for u in self.replay.open), key=lambda u: u.rank, default=None)
        if rival is not None and rival.f == node.f:
            rule = "the larger Z^lp" if node.z > rival.z else "the older node"
            tie = f" It ties with {self.the(rival.id)}, and {rule} wins."
        return (
            f"Select {chosen}: it has the largest f = Z^lp + UB = {node.z} + {node.ub} = "
            f"{node.f}.{tie} {bound}"
        )

    def _expand(self, event: ev.Expand) -> str:
        node, spell = self.the(event.node), self.spell
        if not event.letters:
            return f"Expand {node}: no letter is left in all the strings, so none follows."
        text = f"Expand {node} by {listing(map(spell, event.letters))}"
        text += ": an arc for each letter worth appending." if event.node == ROOT else "."
        if event.dominated:
            loser, winner = map(spell, event.dominated[0])
            text += f" {loser} is dominated: {winner} comes before it in every string."
            if others := [spell(letter) for letter, _ in event.dominated[1:]]:
                text += f" Dominance also drops {listing(others, 4)}."
        feasible = {*event.letters, *(letter for letter, _ in event.dominated)}
        if missing := [spell(a) for a in self.replay.instance.alphabet if a not in feasible]:
            text += f" Some string has run out of {listing(missing, 4)}."
        elif not event.dominated and len(event.letters) > 1:
            text += " Each is still left in every string"
            text += ", and none always comes before another." if self.settings.dominance else "."
        return text

    def _rise(self, node: int) -> str:
        old = self.replay.change.old_z.get(node, -1)
        if old < 0:
            return ""
        return f" Its Z^lp rises from {old} to {self.at[node].z}.{self._reopened(node)}"

    def _reopened(self, node: int) -> str:
        if self.at[node].expanded and node in self.replay.change.old_z:
            return " That reopens it; its children wait until it is selected again."
        return ""

    def _merge(self, event: ev.Merge) -> str:
        merged, result = self.at[event.node], self.the(event.node)
        if self.settings.method == "astar":
            why = f"they share the label {vector(self.replay.label(event.node))}"
            if self.settings.labeling == CUSTOM:
                why += f", {self._read()}"
            takes = "their arcs and the largest Z^lp"
        else:
            why = f"the layer is wider than the limit β = {self.settings.beta} "
            why += "and they have the smallest f"
            takes = "their arcs"
        if self.replay.change.old_z.get(event.node) == -1:
            where = f"becomes {result}, which"
        else:
            where = f"is the state of {result}, which"
        return (
            f"Merge {self.nodes(event.members)}: {why}. Their position-wise minimum "
            f"{vector(event.state)} {where} takes {takes}; {f_sum(merged)}."
            f"{self._reopened(event.node)}"
        )

    def _join(self, event: ev.Join) -> str:
        assert self.replay.reduction is not None
        self.the(event.node)
        words = list(islice(self._completions(event.node), 4))
        shown = ", ".join([*map(self.spell, words[:3]), *"…" * (len(words) > 3)])
        why = f"the same words lead from each to t ({shown})" if shown else "no letter follows them"
        return (
            f"Join {self.nodes(event.members)}: {why}. Unlike a merge, this adds no word: "
            f"the diagram still has {self.replay.reduction[0].words:,}."
        )

    def _completions(self, node: int) -> Iterator[str]:
        stack = [("", node)]
        while stack:
            word, node = stack.pop()
            if node == TARGET:
                yield word
            stack += [(word + a, v) for a, v in sorted(self.at[node].children.items())[::-1]]

    def _long_arcs(self, links: Sequence[Arc]) -> str:
        if not links:
            return ""
        if len(links) == 1:
            source, head = (self.at[node] for node in links[0])
            return (
                f" From {self.the(source.id)} (layer {source.z}) a long arc now skips ahead to "
                f"{self.the(head.id)} (layer {head.z})."
            )
        sources: dict[int, list[int]] = defaultdict(list)
        for tail, end in links:
            sources[end].append(tail)
        ways = [
            f"from {self.nodes(tails, MOST_LONG_ARCS)} to {self.the(end)} (layer {self.at[end].z})"
            for end, tails in sources.items()
        ]
        return f" Long arcs now skip ahead {'; '.join(ways)}."

    def _too_long(self) -> str:
        return f"Q holds {self.replay.size():,} nodes, over the limit φ = {self.settings.phi:,}"

    def _no_pair(self) -> str:
        reopened = sorted(u for u in self.replay.open if self.at[u].expanded)
        if not reopened:
            return "no two open nodes share a label"
        which = f" ({self.nodes(reopened)})" if len(reopened) <= MOST_REOPENED else ""
        return f"what is expanded{which} never merges, and no two others share a label"

    def _failure(self, failures: int) -> str:
        if self.settings.labeling == "dynamic":
            return f"That is failure {failures:,} of the k = {self.settings.k:,} that double Δ."
        return "φ is a soft limit, so A*C goes on."

    def stretch(self, events: Sequence[Event]) -> Told:
        """New collectors one after another, and perhaps the overflow that ends them."""
        new = [event.node for event in events if isinstance(event, ev.Collect)]
        text = f"{self._too_long()}, but {self.nodes(new)} cannot merge: "
        if len(new) == 1:
            text += f"no collector has its label, {self._read()}. So it becomes one"
        else:
            text += f"no collector has their labels, {self._read()}. So each becomes one"
        text += ", and waits for a partner."
        if isinstance(last := events[-1], ev.Overflow):
            text += f" No candidate is left. {self._failure(last.failures)}"
        return self.told(text)

    def finish(self, ending: Ending) -> Told:
        """The answer to the question that the run began with."""
        length, word = len(ending.word), self.spell(ending.word)
        letters, root_bound = count(length, "letter"), self.replay.root_bound
        self.the(TARGET)
        if self.settings.method == "beam":
            spelled = f", {word}," if length else ""
            truth = "None is longer." if ending.optimum == length else self._truth(ending, length)
            return self.told(
                f"Done. Every path here is a real common subsequence, so the best one{spelled} "
                f"gives a lower bound of {letters}. {truth}".rstrip()
            )
        bound = self.replay.bound if self.settings.method == "astar" else length
        text = f"Done: no common subsequence is longer than {bound}."
        if ending.fails_in is None:
            text += f" The best path spells one that long, {word}." * bool(length)
        else:
            text += f" {self._truth(ending)}"
        if reduction := self.replay.reduction:
            before, after = reduction[1], self.replay.count_nodes()
            if after < before:
                text += f" Reduction left {after} of the {before} nodes, and every word."
            else:
                text += " No two nodes have the same completions, so it was reduced already."
        elif self.settings.method != "astar":
            verdict = "better than" if length < root_bound else "no better than"
            name = notation.METHOD_NAMES[self.settings.method]
            text += f" {name}'s upper bound is its longest path, {verdict} UB(r) = {root_bound}."
        elif length > bound:
            text += (
                f" The best path has {letters}, more than the upper bound: merges lengthened it "
                f"after f = {bound} was selected, and a bound once proved stays true."
            )
        else:
            text += f" The upper bound is the smallest f selected; UB(r) was {root_bound}."
        return self.told(text)

    def _truth(self, ending: Ending, known: int = 0) -> str:
        length, witness = len(ending.witness), self.spell(ending.witness)
        if ending.optimum == 0:
            return "The strings share no letter."
        if ending.optimum is None and length <= known:
            return ""
        least = "at least " * (ending.optimum is None)
        example = "" if "…" in witness else f", such as {witness}"
        return f"The longest has {least}{count(length, 'letter')}{example}."

    def summary(self, events: Sequence[Event]) -> Told:
        """One whole expansion or layer in brief."""
        first, last, parts = events[0], events[-1], []
        if isinstance(first, ev.Select):
            verb = "Re-expand" if isinstance(events[1], ev.Reexpand) else "Expand"
            parts.append(f"{verb} {self.the(first.node)} (f = {first.f}).")
        else:
            parts.append(f"Expand {self.nodes(e.node for e in events if type(e) is ev.Expand)}.")
        if created := [event.node for event in events if isinstance(event, ev.Create)]:
            parts.append(f"New: {self.nodes(created)}.")
        if reached := {event.node for event in events if isinstance(event, ev.Reach)}:
            parts.append(f"Reached again: {self.nodes(sorted(reached))}.")
        if any(isinstance(event, ev.DeadEnd) for event in events):
            parts.append(f"A path ends in {self.the(TARGET)}; Z^lp(t) = {self.at[TARGET].z}.")
        losses = [event for event in events if isinstance(event, ev.Merge | ev.Absorb | ev.Prune)]
        parts += map(self._loss, losses if len(losses) <= 3 else losses[:2])
        if len(losses) > 3:
            parts.append(f"{len(losses) - 2} more follow.")
        if any(isinstance(event, ev.Overflow) for event in events):
            size = self.replay.size()
            parts.append(f"|Q| = {size:,} stays above φ: no two labels left are equal.")
        if isinstance(last, ev.Rescale):
            parts.append(f"Δ becomes {last.delta}.")
        if isinstance(last, ev.Layer):
            parts.append(f"Layer {last.depth} holds {count(len(last.nodes), 'node')}.")
        return self.told(" ".join(parts))

    def _loss(self, event: ev.Merge | ev.Absorb | ev.Prune) -> str:
        match event:
            case ev.Merge(members, node):
                return f"Merge {self.nodes(members)} into {self.the(node)}."
            case ev.Absorb(_, letter, node):
                absorber = capital(self.the(node))
                return f"{absorber} absorbs the state that {self.spell(letter)} leads to."
            case ev.Prune(members):
                return f"Drop {self.nodes(members)}, with the smallest f."
