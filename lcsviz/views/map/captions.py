"""What to see in a run's map and plots, said with the run's own numbers."""

import numpy as np

from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.notation import count
from lcsviz.views.figures.style import LABELING_NAMES
from lcsviz.views.map.counts import WIDEST_BAND, Counts
from lcsviz.views.map.looseness import Looseness

MOST = 0.9
"""The share of the nodes that "nine in ten" stands for."""
EARLY = 0.6
"""A search has stalled if that many nodes lie within this share of the first string."""
FEW_NODES = 200
"""Below this, shares of the nodes say less than the picture does."""


def title(settings: Settings) -> str:
    """
    >>> title(Settings()), title(Settings("tdc", beta=None))
    ('A*C, φ = 5,000, dynamic L2', 'TDC, β = ∞')
    """
    symbol, size = ("φ", settings.phi) if settings.method == "astar" else ("β", settings.beta)
    limit = f"{symbol} = {'∞' if size is None else format(size, ',')}"
    if settings.method != "astar":
        parts = ["TDC" if settings.method == "tdc" else "Beam search", limit]
    else:
        parts = ["A*C", limit, LABELING_NAMES.get(settings.labeling, settings.labeling)]
        parts += [f"k = {settings.k:,}"] * (
            settings.labeling == "dynamic" and settings.k != Settings.k
        )
        parts += ["complete"] * settings.complete
        parts += ["no absorption"] * (not settings.absorption and size is not None)
    return ", ".join(parts + ["no dominance"] * (not settings.dominance))


def subject(instance: Instance) -> str:
    return " · ".join(filter(None, [instance.name.strip(), instance.headline]))


def summary(result: CompileResult, word: str | None) -> str:
    parts = [f"Upper bound {result.upper_bound:,}"]
    if result.running_bound != result.upper_bound:
        parts.append(f"running bound {result.running_bound:,}")
    if word is not None:
        parts.append(f"lower bound {len(word):,}")
    parts += [f"UB(r) {result.root_bound:,}", count(result.nodes, "node")]
    parts.append(count(result.merges, "merge"))
    if result.status != "finished":
        parts.append(
            "cancelled"
            if result.status == "cancelled"
            else f"stopped at the {result.status.replace('_', ' ')}"
        )
    return " · ".join(parts)


def string_name(index: int) -> str:
    return f"s{index + 1}"


def layers(
    instance: Instance, result: CompileResult, pair: tuple[int, int], counts: Counts
) -> dict[str, str]:
    """A caption for each layer of the map, about the end of the run."""
    astar = result.settings.method == "astar"
    long, left = (int(counts.totals(layer).sum()) for layer in ("long", "open"))
    if astar:
        long_arcs = (
            f"At the end, {long:,} of the diagram's {count(result.arcs, 'arc')} skip a layer: a "
            "longer path has reached the node where they end, and there they are counted."
        )
        open_list = (
            f"At the end, Q still holds {count(left, 'node')}."
            if left
            else "Q is empty at the end."
        )
        open_list += " Play the run to see it move: A*C expands the largest f, wherever that lies."
    else:
        long_arcs = "TDC makes no long arcs: each arc leads from one layer to the next."
        open_list = "TDC has only one layer open at a time. Play the run to see it cross the table."
    return {
        "nodes": _nodes(instance, result, pair, counts),
        "merges": _merges(result, counts),
        "long": long_arcs,
        "open": open_list,
    }


def _nodes(instance: Instance, result: CompileResult, pair: tuple[int, int], counts: Counts) -> str:
    totals = counts.totals("nodes")
    nodes = int(totals.sum())
    but = " besides t" * (result.nodes > nodes)
    filled = f"The run ends with {count(nodes, 'node')}{but}, {_spread(totals, counts.bin)}"
    peak = counts.peak("nodes")
    filled += f" (earlier, up to {peak:,})." if peak > totals.max() else "."
    if nodes < FEW_NODES and result.settings.method == "astar":
        return f"{filled} Every arc runs down and to the right, as in the LCS table of two strings."
    if nodes < FEW_NODES:
        return f"{filled} TDC merges across cells, so an arc may even lead up or to the left."
    down, across = counts.cells.T * counts.bin
    rows, columns = (max(1, instance.lengths[i]) for i in pair)

    def within(values: np.ndarray) -> int:
        return (
            int(np.quantile(values, MOST, weights=totals, method="inverted_cdf")) + counts.bin - 1
        )

    reach, first = within(down), string_name(pair[0])
    if result.settings.method == "astar" and reach < EARLY * rows:
        rest = (
            "from there on, the search is thin"
            if result.target_length is not None
            else "the run stopped before t"
        )
        return (
            f"{filled} Nine in ten lie within the first {reach:,} of {first}'s {rows:,} "
            f"letters; {rest}."
        )
    alike = abs(columns - rows) <= WIDEST_BAND * rows  # then the map may plot this very distance
    band = within(np.abs(across - (down if alike else down * columns // rows)))
    return (
        f"{filled} Nine in ten lie within {count(band, 'letter')} of the diagonal, "
        f"along the first {min(reach, rows):,} of {first}'s {rows:,}."
    )


def _merges(result: CompileResult, counts: Counts) -> str:
    if not result.merges:
        return "This run merged no nodes."
    rule = (
        "A*C merges only nodes of one cell, so a merge never moves a node on this map."
        if result.settings.method == "astar"
        else "TDC merges across cells; each merge is counted where a node was merged away."
    )
    where = _spread(counts.totals("merges"), counts.bin)
    return f"The run makes {count(result.merges, 'merge')}, {where}. {rule}"


def _spread(totals: np.ndarray, bin: int) -> str:
    cells = count(int(np.count_nonzero(totals)), "cell" if bin == 1 else "square")
    size = f" of {bin} × {bin} cells" * (bin > 1)
    return f"in {cells}{size}" + f", up to {totals.max():,} in one" * int(totals.max() > 1)


def timeline(result: CompileResult, curve: dict[str, list[int]]) -> str:
    root, bound = result.root_bound, result.running_bound
    if result.settings.method != "astar":
        ending = (
            "The run stopped before it had a longest path."
            if result.longest_path is None
            else f"The paper takes the finished diagram's longest path, {result.longest_path:,}."
        )
        return (
            f"TDC has two bounds. The running bound, {bound:,}, is the least of UB(r) and each "
            f"layer's largest f. {ending}"
        )
    if bound == root:
        first = f"The bound stays at UB(r) = {root:,}."
    else:
        last_fall = next(
            at for at, now in zip(curve["expansion"], curve["bound"], strict=True) if now <= bound
        )
        when = f"by expansion {last_fall:,} of {result.expansions:,}"
        first = f"The bound falls from {root:,} to {bound:,} {when}."
    if result.target_length is not None and result.target_length > bound:
        first += (
            " It is the smallest f ever selected, and so below the longest path, "
            f"{result.target_length:,}."
        )
    phi, widest, delta = result.settings.phi, max(curve["open"]), max(curve["delta"])
    if phi is None or widest <= phi:
        return first + (" Merges hold |Q| to φ." if result.merges else "")
    about = "about " * (len(set(curve["expansion"])) <= result.expansions)  # the curve is a sample
    coarser = f"Δ grows to {delta:,} to make labels coarser" if delta > 1 else "Δ stays 1"
    return (
        f"{first} For want of equal labels, |Q| passes φ and reaches {about}{widest:,}; {coarser}."
    )


def looseness(instance: Instance, result: CompileResult, loose: Looseness) -> str:
    length, given_back = len(loose.given_back), int(loose.given_back.sum())
    some = len(loose.strings) < len(instance.strings)
    scope = f" in the {len(loose.strings):,} strings looked at" if some else ""
    if not given_back:
        return (
            f"No merge moved a node of this path{scope}: its word of {count(length, 'letter')} "
            "lies just where its nodes say."
        )
    cause = "Merges and absorptions" if result.absorptions else "Merges"
    if loose.fitting == length:
        return (
            f"{cause} along the path gave back {count(given_back, 'letter')}{scope}, "
            f"yet its word of {length:,} still fits."
        )
    shortest = min(range(len(loose.real)), key=lambda i: len(loose.real[i]))
    index, fitting = loose.strings[shortest], loose.fitting
    name = string_name(index)
    return (
        f"The path spells {count(length, 'letter')}, but {name} has room for only the first "
        f"{fitting:,}: they take {loose.real[shortest][-1]:,} of its {instance.lengths[index]:,} "
        f"letters, while the node there has read {loose.held[shortest, fitting]:,}. {cause} along "
        f"the path gave back {count(given_back, 'letter')}{scope or ' in all'}, to be used again."
    )
