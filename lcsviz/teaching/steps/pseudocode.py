"""The pseudocode beside the player, and the line that each kind of event lights."""

from typing import NamedTuple

from lcsviz.model.settings import Settings


class Line(NamedTuple):
    indent: int
    text: str
    kinds: tuple[str, ...]


def pseudocode(settings: Settings, guided: bool = False, reduces: bool = False) -> list[Line]:
    letters = "non-dominated" if settings.dominance else "feasible"
    if settings.method != "astar":
        narrow = "drop the worst" if settings.method == "beam" else "merge the worst"
        return [
            Line(0, "layer ← {r}", ("start",)),
            Line(0, "for each node u of the layer:", ()),
            Line(1, f"find its {letters} letters", ("expand",)),
            Line(1, "add an arc for each (none: to t)", ("create", "reach", "deadend")),
            Line(0, f"if wider than β: {narrow}", ("merge", "prune")),
            Line(0, "go on with the next layer", ("layer",)),
            Line(0, "return the longest path", ("finish",)),
        ]
    stop = "t fixes the bound; stop if Q is empty" if settings.complete else "if u = t: stop"
    lines = [
        Line(0, "Q ← {r}, then repeat:", ("start",)),
        Line(1, "take u with the largest f from Q", ("select",)),
        Line(1, stop, ("target", "finish")),
        Line(1, "if expanded before: pass Z^lp on", ("reexpand",)),
        Line(1, f"else find its {letters} letters", ("expand",)),
        Line(2, "add an arc for each (none: to t)", ("create", "reach", "deadend")),
    ]
    if settings.absorbs:
        lines.append(Line(2, "absorb a new state if possible", ("absorb",)))
    if reduces:
        lines += [
            Line(0, "then, from t backward:", ("reduce",)),
            Line(1, "join nodes with the same completions", ("join",)),
        ]
    if settings.phi is None:
        return lines
    if guided:
        lines += [
            Line(1, "while |Q| > φ and two labels agree:", ("overflow",)),
            Line(2, "merge a pair: yours, if there are several", ("merge",)),
        ]
    else:
        lines += [
            Line(1, "while |Q| > φ: take a shallowest v", ("overflow",)),
            Line(2, "its label has a collector: merge", ("merge",)),
            Line(2, "else v becomes the collector", ("collect",)),
        ]
    if settings.labeling == "dynamic":
        lines.append(Line(1, "k failures: double Δ; success: Δ ← 1", ("rescale",)))
    return lines
