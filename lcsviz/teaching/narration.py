"""A sentence or two on each event, with its numbers. The replay has already applied the event."""

from collections.abc import Sequence

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event
from lcsviz.teaching.notation import capital, count, glyph, listing, name, nodes, the, vector
from lcsviz.teaching.replay import Node, Replay


def f_sum(node: Node) -> str:
    return f"f = {node.z} + {node.ub} = {node.f}"


def narrate(event: Event, replay: Replay, former_bound: int) -> str:
    at, settings = replay.nodes, replay.settings
    match event:
        case ev.Start(state, ub):
            holder = "The open list" if settings.method == "astar" else "The first layer"
            return (
                f"{holder} holds only the root r. Its state {vector(state)} points at the first "
                f"letter of each string. No common subsequence is longer than UB(r) = {ub}."
            )
        case ev.Select():
            return _select(event, replay, former_bound)
        case ev.Expand():
            return _expand(event, replay)
        case ev.Reexpand(node, raised):
            gain = f"That raises Z^lp of {nodes(raised)}." if raised else "None of them gains."
            return (
                f"{capital(the(node))} was expanded before, so it only passes its better "
                f"Z^lp = {at[node].z} on to its children. {gain}"
            )
        case ev.Create(parent, letter, node, state):
            return (
                f"From {the(parent)}, step past the next {glyph(letter)} in every string. That "
                f"gives the new state {vector(state)}: node {node}, with {f_sum(at[node])}."
            )
        case ev.Reach(parent, letter, node):
            return (
                f"From {the(parent)}, {glyph(letter)} leads to {vector(at[node].state)}, which "
                f"{the(node)} already has, so the arc goes there.{_rise(node, replay)}"
            )
        case ev.Absorb(parent, letter, node, state):
            return (
                f"Absorption: {glyph(letter)} would give {vector(state)} at Z^lp = "
                f"{at[parent].z + 1}. Expanded node {node} has the same L1 label, no later "
                f"position and Z^lp = {at[node].z}, so it takes the arc. No node is made."
            )
        case ev.DeadEnd(node):
            return (
                f"{capital(the(node))} ends a path of {count(at[node].z, 'letter')}, so it gets "
                f"an arc to the target t, with no letter. Z^lp(t) is {at[TARGET].z}."
            )
        case ev.Collect(node, label):
            return (
                f"|Q| = {len(replay.open)} is above φ = {settings.phi}. Node {node} is the "
                f"shallowest one waiting (Z^lp = {at[node].z}). It cannot merge, since its label "
                f"{vector(label)} has no collector, so it becomes that collector."
            )
        case ev.Merge():
            return _merge(event, replay)
        case ev.Overflow(failures):
            return _overflow(failures, replay)
        case ev.Rescale(1):
            return "Q fits within φ again, so Δ goes back to 1 and the collectors are cleared."
        case ev.Rescale(delta):
            return (
                f"After k = {count(settings.k, 'failure')} in a row, Δ doubles to {delta}. Labels "
                "are coarser now, so more nodes can share one. The collectors are cleared."
            )
        case ev.Prune(members):
            return (
                f"The layer is wider than β = {settings.beta}, so beam search drops "
                f"{nodes(members)}, with the smallest f. The best word may be lost that way."
            )
        case ev.Layer(depth, layer):
            fits = "" if settings.beta is None else f", within β = {settings.beta}"
            return f"Layer {depth} is settled with {count(len(layer), 'node')}{fits}."
        case ev.Finish(length):
            return _finish(length, replay)


def _select(event: ev.Select, replay: Replay, former_bound: int) -> str:
    if replay.target_length is not None and event.node != TARGET:
        bound = f"t was selected already, so the bound stays {event.bound}."
    elif event.bound < former_bound:
        bound = f"Nothing can beat that, so the bound falls from {former_bound} to {event.bound}."
    elif event.f > event.bound:
        bound = f"A merge let f rise; the bound is the smallest f so far and stays {event.bound}."
    else:
        bound = f"The bound stays {event.bound}."
    if event.node == TARGET:
        return f"No open node has an f above Z^lp(t) = {event.f}, so t is selected. {bound}"
    node = replay.nodes[event.node]
    rival = next((u for u in replay.queue() if u.f == node.f), None)
    tie = ""
    if rival is not None:
        rule = "the larger Z^lp" if node.z > rival.z else "the older node"
        tie = f" It ties with node {rival.id}, and {rule} wins."
    return (
        f"Select {the(node.id)}: it has the largest f = Z^lp + UB = {node.z} + {node.ub} = "
        f"{node.f}.{tie} {bound}"
    )


def _expand(event: ev.Expand, replay: Replay) -> str:
    if not event.letters:
        return f"Expand {the(event.node)}: no letter is left in all the strings, so none follows."
    text = f"Expand {the(event.node)} by {listing(map(glyph, event.letters))}."
    if event.dominated:
        loser, winner = map(glyph, event.dominated[0])
        text += f" {loser} is dominated: {winner} comes before it in every string."
        if others := [glyph(letter) for letter, _ in event.dominated[1:]]:
            text += f" Dominance also drops {listing(others, 4)}."
    feasible = {*event.letters, *(letter for letter, _ in event.dominated)}
    if missing := [glyph(a) for a in replay.bounds.instance.alphabet if a not in feasible]:
        text += f" Some string has run out of {listing(missing, 4)}."
    elif not event.dominated and len(event.letters) > 1:
        text += " Each is still left in every string"
        text += ", and none always comes before another." if replay.settings.dominance else "."
    return text


def _rise(node: int, replay: Replay) -> str:
    old = replay.change.old_z.get(node, -1)
    if old < 0:
        return ""
    reopened = ", which reopens it" if replay.nodes[node].expanded else ""
    return f" Its Z^lp rises from {old} to {replay.nodes[node].z}{reopened}."


def _merge(event: ev.Merge, replay: Replay) -> str:
    merged = replay.nodes[event.node]
    if replay.settings.method == "astar":
        why = f"they share the label {vector(replay.label(event.node))}"
    else:
        why = f"the layer is wider than β = {replay.settings.beta} and they have the smallest f"
    if replay.change.old_z.get(event.node) == -1:
        where = f"becomes node {event.node}"
    else:
        where = f"is node {event.node}'s own state"
    return (
        f"Merge {nodes(event.members)}: {why}. Their position-wise minimum {vector(event.state)} "
        f"{where}, which takes over their arcs; {f_sum(merged)}."
    )


def _overflow(failures: int, replay: Replay) -> str:
    settings = replay.settings
    reopened = sorted(u for u in replay.open if replay.nodes[u].expanded)
    why = "no two open nodes share a label"
    if reopened:
        why = f"an expanded node ({listing(map(name, reopened))}) never merges, and no two others "
        why += "share a label"
    then = "φ is a soft limit, so A*C goes on."
    if settings.labeling == "dynamic":
        then = f"That is failure {failures} of the k = {settings.k} that double Δ."
    return (
        f"No merge is possible: |Q| = {len(replay.open)} is above φ = {settings.phi}, "
        f"but {why}. {then}"
    )


def _finish(length: int, replay: Replay) -> str:
    settings, root_bound = replay.settings, replay.nodes[ev.ROOT].ub
    if settings.method == "beam":
        return (
            f"Done. Every path here is a real common subsequence, so the longest one, with "
            f"{count(length, 'letter')}, is a lower bound."
        )
    if settings.method == "tdc":
        verdict = "better than" if length < root_bound else "no better than"
        return (
            f"Done. The longest path has {count(length, 'letter')}. That is TDC's upper bound, "
            f"{verdict} UB(r) = {root_bound}."
        )
    text = (
        f"Done. The upper bound is {replay.bound}, the smallest f selected; UB(r) was "
        f"{root_bound}. Z^lp(t) was {replay.target_length} when t was selected."
    )
    if settings.complete:
        text += f" The complete diagram's longest path has {count(length, 'letter')}."
    return text


def summarise(events: Sequence[Event], replay: Replay) -> str | None:
    """One whole expansion or layer in brief; None if its last event tells it all."""
    first, last = events[0], events[-1]
    if len(events) == 1:
        return None
    parts = []
    if isinstance(first, ev.Select):
        again = isinstance(events[1], ev.Reexpand)
        parts.append(f"{'Re-expand' if again else 'Expand'} {the(first.node)} (f = {first.f}).")
    else:
        expanded = [event.node for event in events if isinstance(event, ev.Expand)]
        parts.append(f"Expand {nodes(expanded)}.")
    if created := [event.node for event in events if isinstance(event, ev.Create)]:
        parts.append(f"New: {nodes(created)}.")
    if reached := {event.node for event in events if isinstance(event, ev.Reach)}:
        parts.append(f"Reached again: {nodes(sorted(reached))}.")
    if any(isinstance(event, ev.DeadEnd) for event in events):
        parts.append(f"A path ends in t; Z^lp(t) = {replay.nodes[TARGET].z}.")
    losses = [text for event in events if (text := _loss(event))]
    parts += losses if len(losses) <= 3 else [*losses[:2], f"{len(losses) - 2} more follow."]
    if any(isinstance(event, ev.Overflow) for event in events):
        parts.append(f"|Q| = {len(replay.open)} stays above φ: no two labels left are equal.")
    if isinstance(last, ev.Rescale):
        parts.append(f"Δ becomes {last.delta}.")
    if isinstance(last, ev.Layer):
        parts.append(f"Layer {last.depth} holds {count(len(last.nodes), 'node')}.")
    return " ".join(parts)


def _loss(event: Event) -> str | None:
    match event:
        case ev.Merge(members, node):
            return f"Merge {nodes(members)} into node {node}."
        case ev.Absorb(_, letter, node):
            return f"Node {node} absorbs the state that {glyph(letter)} leads to."
        case ev.Prune(members):
            return f"Drop {nodes(members)}, with the smallest f."
    return None
