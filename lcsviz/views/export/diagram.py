"""The decision diagram of one frame, as shapes in the layout's own coordinates."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from lcsviz.model.events import TARGET
from lcsviz.teaching import notation
from lcsviz.teaching.story import ArcView, Story
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts, symbols
from lcsviz.views.export.drawing import Box, Circle, Curve, Drawing, Mark, Rect, Text
from lcsviz.views.export.frames import Frame
from lcsviz.views.layout import Layout, Point

MAX_CAPTIONED_STRINGS = 6
MAX_ARC_LETTERS = 4
NAME_SIZE = 15
LETTER_SIZE = 15
LABEL_ROOM = 40
CAPTION_SIZE = 11
CAPTION_DROP = 37  # from a node's centre to its caption's baseline
MARGIN = 10
EVERYWHERE = Rect.centred((0, 0), 1e9, 1e9)


def figure(story: Story, layout: Layout, frame: Frame) -> Drawing:
    """The diagram alone, cropped to what exists."""
    marks = draw(story, layout, frame)
    title = notation.title(story.recording.settings)
    description = f"{title}, step {frame.index + 1}. {frame.text}"
    return Drawing(extent(marks).grown(MARGIN, MARGIN), marks, description)


def draw(story: Story, layout: Layout, frame: Frame, view: Rect | None = None) -> list[Mark]:
    """Back to front. What lies wholly outside `view` is left out."""
    places, scene, lit = layout.places, frame.scene, set(frame.lit)
    near = view.grown(90, 50) if view else EVERYWHERE
    (left, top), (right, bottom) = near.corners

    def seen(point: Point) -> bool:
        return left <= point[0] <= right and top <= point[1] <= bottom

    marks: list[Mark] = [Curve(_band(layout, frame.path), symbols.BAND)] if frame.path else []
    words: list[Text] = []
    for link in sorted(scene.arcs, key=lit.__contains__):
        arc, route = scene.arcs[link], layout.routes[link]
        if points := _within(route.points, near):
            pen = symbols.arc_pen(arc, link in lit)
            ends_here = points[-1] == route.points[-1]
            marks += symbols.arrow(points, pen, arc.absorbed) if ends_here else [Curve(points, pen)]
        if arc.letters and seen(route.label):
            words.append(_arc_label(route.label, letters(arc)))
    for node in scene.nodes:
        if seen(at := places[node]) and (text := caption(story, node)):
            below = at[0], at[1] + CAPTION_DROP
            marks.append(Text(below, text, CAPTION_SIZE, d.MUTED, anchor="middle", backed=True))
    for node, heir in frame.ghosts.items():
        if seen(at := places[node]):
            marks += symbols.ghost(at)
            marks.append(_centred(at, notation.name(node), NAME_SIZE, symbols.GHOST_NAME))
        if heir is not None and near.meets(Rect.around((at, places[heir]))):
            marks += symbols.arrow(symbols.bow(at, places[heir]), symbols.GHOST_ARROW)
    marks += words
    for node, look in scene.nodes.items():
        if seen(at := places[node]):
            chosen = node == frame.selected
            marks += (
                symbols.target(at, chosen) if node == TARGET else symbols.node(at, look, chosen)
            )
            name = notation.name(node)
            marks.append(_centred(at, name, NAME_SIZE - 2 * (len(name) > 2)))
    return marks


def letters(arc: ArcView) -> str:
    """Parted by spaces, since a comma can be a letter and a space is shown as ␣."""
    shown = [notation.glyph(letter) for letter in arc.letters]
    if len(shown) > MAX_ARC_LETTERS:
        shown[MAX_ARC_LETTERS - 1 :] = [f"+{len(shown) - MAX_ARC_LETTERS + 1}"]
    return " ".join(shown)


def caption(story: Story, node: int) -> str:
    state = story.states.get(node, ())
    return notation.vector(state) if 0 < len(state) <= MAX_CAPTIONED_STRINGS else ""


def extent(marks: Iterable[Mark]) -> Rect:
    return Rect.around(point for mark in marks for point in _outline(mark))


def _outline(mark: Mark) -> Iterator[Point]:
    match mark:
        case Circle(centre, radius):
            yield from Rect.centred(centre, 2 * radius, 2 * radius).corners
        case Box(rect):
            yield from rect.corners
        case Text():
            yield from mark.patch(fonts.width(mark.text, mark.size, mark.bold)).corners
        case _:
            yield from mark.points


def _within(points: tuple[Point, ...], near: Rect) -> tuple[Point, ...]:
    """A route from its first Bézier that meets `near` to its last. Routes run rightward."""
    (left, top), (right, bottom) = near.corners
    if points[0][0] > right or points[-1][0] < left:
        return ()
    seen = [
        3 * index
        for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(points[::3]))
        if x0 <= right and x1 >= left and max(y0, y1) >= top and min(y0, y1) <= bottom
    ]
    return points[seen[0] : seen[-1] + 4] if seen else ()


def _centred(at: Point, text: str, size: float, colour: str = d.INK) -> Text:
    return Text((at[0], at[1] + 0.36 * size), text, size, colour, bold=True, anchor="middle")


def _arc_label(at: Point, text: str) -> Text:
    """Smaller when it is wide, as several letters or a code point are."""
    share = LABEL_ROOM / max(LABEL_ROOM, fonts.width(text, LETTER_SIZE, bold=True))
    return _centred(at, text, round(LETTER_SIZE * max(share, 0.7), 1))._replace(backed=True)


def _band(layout: Layout, path: tuple[int, ...]) -> tuple[Point, ...]:
    """One unbroken curve from centre to centre, so that no part is tinted twice."""
    points = [layout.places[path[0]]]
    for link in pairwise(path):
        points += [*layout.routes[link].points[1:-1], layout.places[link[1]]]
    return tuple(points)
