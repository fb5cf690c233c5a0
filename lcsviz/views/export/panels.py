"""The panels beside a slide's diagram. Each is drawn from (0, 0), WIDTH wide."""

from dataclasses import replace

from lcsviz.model import events as ev
from lcsviz.teaching import notation
from lcsviz.teaching.story import Row, Story
from lcsviz.views.export import drawing as d
from lcsviz.views.export import legend, strings
from lcsviz.views.export.drawing import Box, Rect, Shape
from lcsviz.views.export.frames import Frame
from lcsviz.views.export.typeset import Type

WIDTH = 216
ROW = 18
QUEUE_ROWS = 6
STRING_ROWS = 6
TABLE_ROWS = 4

HEADING = Type(11.5, d.INK, bold=True)
SMALL = Type(10.5, d.MUTED)
BODY = Type(12)
STRONG = Type(12, bold=True)


def upper_bounds(story: Story) -> dict[int, int]:
    """UB of every node."""
    return {
        getattr(event, "node", ev.ROOT): event.ub
        for event in story.recording.events
        if isinstance(event, ev.Start | ev.Create | ev.Merge)
    }


def figures(story: Story, frame: Frame) -> list[Shape]:
    """The bound, and how full the open list or the layer is."""
    step, settings = story.steps[frame.index], story.recording.settings
    astar = settings.method == "astar"
    symbol, limit = ("φ", settings.phi) if astar else ("β", settings.beta)
    first = "Upper bound" if astar else "Layer", step.bound
    if frame.path and story.ending and not astar:
        first = (
            "Lower bound" if settings.method == "beam" else "Upper bound",
            len(story.ending.word),
        )
    size = ("|Q|" if astar else "Width") + ("" if limit is None else f" ({symbol} = {limit})")
    over = limit is not None and step.size > limit
    shapes: list[Shape] = []
    for x, label, value, colour in (
        (0, *first, d.BLUE),
        (WIDTH / 2, size, step.size, d.VERMILLION if over else d.INK),
    ):
        shapes += SMALL.set((x, 0), SMALL.cut(label, WIDTH / 2))
        shapes += Type(26, colour, bold=True).set((x, 28), str(value))
    if astar and settings.labeling == "dynamic" and limit is not None:
        shapes += SMALL.set((WIDTH / 2, 45), SMALL.cut(f"Δ = {step.delta}", WIDTH / 2))
    return shapes


def queue(story: Story, frame: Frame, ub: dict[int, int]) -> list[Shape]:
    astar, nodes = story.recording.settings.method == "astar", frame.scene.nodes
    waiting = sorted(
        (node for node, view in nodes.items() if view.open),
        key=lambda node: (-nodes[node].z - ub[node], -nodes[node].z, node),
    )
    shapes: list[Shape] = [*HEADING.set((0, 0), "Open list Q" if astar else "Open nodes")]
    if len(waiting) > QUEUE_ROWS:
        shapes += SMALL.set((WIDTH, 0), f"best {QUEUE_ROWS} of {len(waiting)}", "end")
    if not waiting:
        return [*shapes, *SMALL.set((0, ROW), "empty")]
    columns = (146, 181, WIDTH)
    shapes += SMALL.set((0, ROW), "node") + SMALL.set((52, ROW), "label" if astar else "state")
    for x, title in zip(columns, ("Z^lp", "UB", "f"), strict=True):
        shapes += SMALL.set((x, ROW), title, "end")
    for row, node in enumerate(waiting[:QUEUE_ROWS], 2):
        view, y = nodes[node], row * ROW
        shapes.append(
            d.moved([legend.node_symbol(replace(view, relaxed=False))], (7, y - 4.3), 0.85)
        )
        shapes += STRONG.set((20, y), notation.name(node))
        label = view.label if astar else notation.vector(story.states[node])
        style = BODY if BODY.width(label) <= 72 else Type(9.5)
        shapes += style.set((52, y), style.cut(label, 72))
        numbers = (BODY, view.z), (BODY, ub[node]), (STRONG, view.z + ub[node])
        for x, (style, number) in zip(columns, numbers, strict=True):
            shapes += style._replace(size=12 if number < 1000 else 10).set(
                (x, y), str(number), "end"
            )
    return shapes


def positions(story: Story, frame: Frame) -> list[Shape]:
    """The strings, marked with the state of the step's node, or at the end with the word."""
    instance, node = story.recording.instance, story.steps[frame.index].node
    title, marks = "Strings", [strings.Marks()] * len(instance.strings)
    shown = list(range(len(marks)))[:STRING_ROWS]
    if frame.path and story.ending:
        title, marks = (
            "The word in each string",
            strings.of_word(story.ending.word, instance.strings),
        )
        if story.ending.fails_in is not None and story.ending.fails_in not in shown:
            shown[-1] = story.ending.fails_in
    elif node in story.states:
        title, marks = f"Strings at {notation.the(node)}", strings.at_state(story.states[node])
    shapes: list[Shape] = [*HEADING.set((0, 0), title)]
    if len(marks) > len(shown):
        shapes += SMALL.set((WIDTH, 0), f"{len(shown)} of {len(marks)}", "end")
    grid = strings.Grid.fitting(instance.alphabet, 12.5, WIDTH - 18)
    for row, index in enumerate(shown, 1):
        y = row * ROW + 3
        shapes += SMALL.set((0, y), str(index + 1))
        shapes.append(d.moved(grid.row(instance.strings[index], marks[index]), (18, y)))
    return shapes


def table(rows: tuple[Row, ...]) -> list[Shape]:
    """A merge or an absorption, position by position, with the outcome last."""
    *members, outcome = rows
    absorption = members[0].node is None
    title = "Absorption" if absorption else "Merge"
    shapes: list[Shape] = [*HEADING.set((0, 0), title), *SMALL.set((WIDTH, 0), "Z^lp", "end")]
    if len(rows) > TABLE_ROWS:
        shapes += SMALL.set((50, 0), f"{TABLE_ROWS - 1} of {len(members)} nodes")
    cell = max(22, max(BODY.width(str(p + 1)) for row in rows for p in row.state) + 7)
    columns = min(len(outcome.state), int((WIDTH - 76) // cell))
    for number, row in enumerate([*members[: TABLE_ROWS - 1], outcome], 1):
        last = row is outcome
        y, style = number * ROW + 3 * last, STRONG if last else BODY
        name = "new" if row.node is None else notation.name(row.node)
        if last:
            shapes.append(d.line((0, y - 14.5), (WIDTH, y - 14.5), d.Pen(d.FAINT)))
            style = style._replace(colour=d.TEAL if absorption else d.VERMILLION)
            name = f"{'→' if absorption else '⊕'} {name}"
        shapes += style.set((0, y), name) + style.set((WIDTH, y), str(row.z), "end")
        for column, position in enumerate(row.state[:columns]):
            x = 50 + (column + 0.5) * cell
            cut = column == columns - 1 and columns < len(row.state)
            if not (last or cut or absorption) and position == outcome.state[column]:
                patch = Rect.centred((x, y - 4.3), cell - 3, ROW - 3)
                shapes.append(Box(patch, d.tint(d.VERMILLION, 1 / 4), rounding=3))
            shapes += style.set((x, y), "…" if cut else str(position + 1), "middle")
    return shapes


def verdict(story: Story) -> list[Shape]:
    """The best path's word, and whether it is real."""
    assert story.ending
    word, fails_in = story.ending.word, story.ending.fails_in
    colour = d.GREEN if fails_in is None else d.VERMILLION
    spelled = notation.spell(word, 60) or "the empty word"
    style = Type(22, colour, bold=True, verbatim=True)
    style = style._replace(size=max(11, 22 * min(1, (WIDTH - 1) / style.width(spelled))))
    remark = "A true common subsequence."
    if fails_in is not None:
        remark = f"Not in string {fails_in + 1}: it exists only through relaxation."
    shapes: list[Shape] = [
        *HEADING.set((0, 0), f"Best path: {notation.count(len(word), 'letter')}"),
        *style.set((0, 29), style.cut(spelled, WIDTH)),
    ]
    for row, text in enumerate(BODY.wrap(remark, WIDTH)):
        shapes += BODY.set((0, 51 + 16 * row), text)
    return shapes
