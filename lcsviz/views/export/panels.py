"""The panels beside a diagram, each a block of strips that is WIDTH wide."""

from collections.abc import Iterable, Sequence

from lcsviz.model.instance import Instance
from lcsviz.model.words import embed
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.story import Story
from lcsviz.views import style
from lcsviz.views.export import drawing as d
from lcsviz.views.export import strings
from lcsviz.views.export.drawing import Box, Rect, Shape
from lcsviz.views.export.paper import Block, Strip, gap
from lcsviz.views.export.typeset import Type
from lcsviz.views.scenes import cards
from lcsviz.views.scenes.diagram import Diagram
from lcsviz.views.style import LIGHT, TITLES

WIDTH = 228
ROW = 16.5
BASE = 12.5  # from the top of a row to its baseline
QUEUE_ROWS = 6

SMALL = Type(10.5, LIGHT.muted)
BODY = Type(12)
STRONG = Type(12, bold=True)


def heading(title: str, aside: str = "", colour: str = LIGHT.ink) -> Strip:
    shapes = SMALL.set((WIDTH, BASE), aside, "end", WIDTH / 2)
    room = WIDTH - min(SMALL.width(aside), WIDTH / 2) - 6
    return Strip(ROW + 2, [*Type(12, colour, True, True).set((0, BASE), title, room=room), *shapes])


def remark(text: str, type_: Type = SMALL) -> Block:
    return [Strip(ROW - 2, type_.set((0, BASE - 1), line)) for line in type_.wrap(text, WIDTH)]


def figures(*entries: tuple[str, str, str]) -> Block:
    """Two large values, each with its title and colour."""
    shapes: list[Shape] = []
    for x, (title, value, colour) in zip((0, WIDTH / 2), entries, strict=True):
        shapes += SMALL.set((x, BASE), title, room=WIDTH / 2 - 4)
        shapes += Type(24, colour, True, True).set((x, 39), value, room=WIDTH / 2 - 4)
    return [Strip(44, shapes)]


def of_step(diagram: Diagram, loss: int | None) -> list[Block]:
    story = diagram.story
    step, instance = story.steps[diagram.index], story.instance
    labelled = cards.label_strings(story)
    if story.ending and step.kind == "finish":
        rows, card = fitted(instance, story.ending.word, labelled), _verdict(story)
    else:
        state = story.states.get(step.node) if step.node is not None else None
        title = f"State of {notation.the(step.node or 0)}" if state else "Strings"
        number = max(24, STRONG.width(str(max(state or [0]) + 1)))
        lines = {
            i: (
                strings.row(instance, i, 12, WIDTH - 32 - number, state[i] if state else -1),
                str(state[i] + 1) if state else "",
            )
            for i in _chosen(range(len(instance.strings)), labelled, style.STRING_ROWS)
        }
        rows, card = (
            _strings(instance, title, lines, labelled),
            [] if loss is None else _table(story, loss),
        )
    return [_gauges(story, diagram.index), rows, _queue(diagram), card]


def bound(story: Story, index: int) -> tuple[str, str]:
    """Its title and its value."""
    step, method = story.steps[index], story.recording.settings.method
    title = "bound" if method == "astar" else "depth"
    if step.kind == "finish":
        title = "lower" if method == "beam" else "upper"
    return TITLES[title], str(step.bound)


def _gauges(story: Story, index: int) -> Block:
    """The bound, and how full the open list or the layer is."""
    step, settings = story.steps[index], story.recording.settings
    astar = settings.method == "astar"
    symbol, limit = ("φ", settings.phi) if astar else ("β", settings.beta)
    size = ("|Q|" if astar else "Width") + ("" if limit is None else f", {symbol} = {limit:,}")
    size += f", Δ = {step.delta}" * (step.delta > 1)
    # Q is nearly always above φ, so that is loud only when it gets there or has a price.
    before = story.steps[max(0, index - 1)].size
    loud = limit is not None and step.size > limit and (before <= limit or step.gone)
    return figures(
        (*bound(story, index), LIGHT.ink),
        (size, f"{step.size:,}", LIGHT.merge if loud else LIGHT.muted),
    )


def _chosen(everything: Sequence[int], vital: Iterable[int], most: int) -> list[int]:
    """Of too many, those that matter and then the first ones."""
    return sorted(list(dict.fromkeys([*vital, *everything]))[:most])


def _strings(
    instance: Instance,
    title: str,
    lines: dict[int, tuple[Shape, str]],
    labelled: Sequence[int],
) -> Block:
    count = len(instance.strings)
    block = [heading(title, f"{len(lines)} of {count}" * (len(lines) < count))]
    for index, (cells, result) in lines.items():
        fill = LIGHT.shared if index in labelled else None
        colour = {"✓": LIGHT.collect, "✗": LIGHT.merge}.get(result, LIGHT.ink)
        name = d.Text((9, BASE - 0.5), f"s{index + 1}", 10, LIGHT.muted, False, "middle", fill)
        end = STRONG._replace(colour=colour).set((WIDTH, BASE), result, "end")
        block.append(Strip(ROW + 0.5, [name, d.moved([cells], (25, BASE)), *end]))
    return block


def fitted(instance: Instance, word: str, labelled: Sequence[int] = ()) -> Block:
    """The word in each string, as far as it fits."""
    fits = [embed(word, string) for string in instance.strings]
    worst = min(range(len(fits)), key=lambda i: len(fits[i]))
    lines = {
        i: (
            strings.row(instance, i, 12, WIDTH - 40, taken=fits[i]),
            "✗✓"[len(fits[i]) == len(word)] * bool(word),
        )
        for i in _chosen(range(len(fits)), [worst, *labelled], style.STRING_ROWS)
    }
    spelled = STRONG.cut(notation.spell(word, 40, instance), WIDTH / 2)
    return _strings(instance, f"{spelled} in each string" if word else "Strings", lines, labelled)


def _queue(diagram: Diagram) -> Block:
    story, nodes = diagram.story, diagram.nodes
    step = story.steps[diagram.index]
    astar, labelled = story.recording.settings.method == "astar", cards.label_strings(story)
    ranked = sorted(
        (u for u in nodes if nodes[u].open), key=lambda u: (-nodes[u].f, -nodes[u].z, u)
    )
    shown = (step.front or ranked)[:QUEUE_ROWS]
    size = max(step.size, len(ranked))
    aside = f"best {len(shown)} of {size:,}" if size > len(shown) else "empty" * (not shown)
    block = [heading(TITLES["queue"] if astar else "Open nodes", aside)]

    pitch = max([30, *(BODY.width(str(nodes[u].f)) + 6 for u in shown)])
    first = max([44, *(BODY.width(notation.name(u)) for u in shown)])
    rest = first + 3 * pitch + 8  # where the label starts, if long numbers leave it room

    def line(type_: Type, *cells: str) -> list[Shape]:
        name, *numbers, label = cells
        shapes: list[Shape] = [*type_.set((0, BASE), name)]
        for column, number in enumerate(numbers, 1):
            shapes += type_.set((first + column * pitch, BASE), number, "end")
        own, room = type_._replace(verbatim=True), WIDTH - 12 - rest
        return [*shapes, *own.set((rest, BASE), label * (room > 50), room=room)]

    if shown:
        block.append(
            Strip(ROW, line(SMALL, "node", "Z^lp", "UB", "f", "label" if labelled else "state"))
        )
    for node in shown:
        view, state = nodes[node], story.states.get(node)
        label = view.label if labelled or not state else notation.vector(state)
        shapes = line(
            BODY, notation.name(node), str(view.z), str(view.f - view.z), str(view.f), label
        )
        shapes += [Box(Rect(WIDTH - 8, 4, 8, 8), LIGHT.collect)] * view.collector
        lit = [Box(Rect(-3, 0, WIDTH + 6, ROW), LIGHT.lit)] * (node == step.node)
        block.append(Strip(ROW, [*lit, *shapes]))
    return block


def _table(story: Story, index: int) -> Block:
    """A merge or an absorption, position by position, with the outcome last."""
    card = cards.loss_card(story, index)
    rows, columns, outcome = [*card.members, card.outcome], card.columns, card.outcome
    colour = getattr(LIGHT, card.kind)

    def short(row: cards.TableRow) -> str:
        return row.name.replace("node ", "")

    left = max(BODY.width(short(row)) for row in rows) + 4
    cell = min(44, (WIDTH - left) / (len(columns) + 1))

    def line(name: str, cells: Iterable[tuple[Type, str]]) -> Strip:
        shapes: list[Shape] = [*BODY.set((0, BASE), name)]
        for k, (string, (type_, text)) in enumerate(zip([*columns, -1], cells, strict=True)):
            box = Rect(left + k * cell, 0, cell, ROW)
            shapes += [Box(box, LIGHT.shared)] * (string in card.labelled)
            shapes += type_.set((box.centre[0], BASE), text, "middle", cell - 3)
        return Strip(ROW, shapes)

    def numbers(row: cards.TableRow) -> Strip:
        pairs = zip([*row.positions, row.z], [*outcome.positions, outcome.z], strict=True)
        lost = Type(12, LIGHT.muted)
        return line(
            short(row), ((STRONG if own == kept else lost, str(own)) for own, kept in pairs)
        )

    count = len(story.instance.strings)
    return [
        heading(card.title, f"{len(columns)} of {count} strings" * (len(columns) < count), colour),
        line("", ((SMALL, title) for title in [*(f"s{i + 1}" for i in columns), "Z^lp"])),
        *map(numbers, card.members),
        *(remark(card.unlisted) if card.unlisted else []),
        Strip(2, [d.line((0, 1), (WIDTH, 1), d.Pen(colour, 1.4))]),
        numbers(outcome),
        gap(2),
        *remark(card.reason),
    ]


def _verdict(story: Story) -> Block:
    """The best path's word, and whether it is real."""
    assert story.ending
    word, fails_in = story.ending.word, story.ending.fails_in
    colour = LIGHT.collect if fails_in is None else LIGHT.merge
    spelled = story.recording.spell(word, 60) or "the empty word"
    return [
        heading(TITLES["best"], notation.count(len(word), "letter")),
        Strip(28, Type(18, colour, True, True).set((0, 20), spelled, room=WIDTH)),
        *remark(cards.verdict(story), Type(12, colour)),
    ]
