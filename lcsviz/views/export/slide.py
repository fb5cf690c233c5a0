"""Stills as 16:9 slides, and one still as a figure for someone else's slide."""

from collections.abc import Iterable, Iterator

from lcsviz.views.export import camera, diagram, legend, panels, paper
from lcsviz.views.export import drawing as d
from lcsviz.views.export.camera import Camera
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape
from lcsviz.views.export.storyboard import Still, Storyboard
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT

PAGE = Rect(0, 0, 1024, 576)
STAGE = Rect(16, 46, 744, 420)
NARRATION = Rect(16, 470, 744, 76)
SIDEBAR = Rect(772, 0, 252, 576)
LEGEND_LINE = 561
PART = Rect(0, 0, 744, 420)  # of a figure that shows only a part of its diagram
FIGURE_SCALE = 0.8
CAPTION = Type(12.5, bold=True, verbatim=True)
ACCENTS = {"merge": LIGHT.merge, "absorb": LIGHT.absorb, "finish": LIGHT.collect}


def figure(board: Storyboard, still: Still, room: tuple[float, float], whole: bool) -> Drawing:
    """The diagram, cropped to what exists. Of a large one that does not fit `room`, the part that
    is named, unless it is wanted `whole`."""
    shapes: list[Shape] = []
    stage = Rect(0, 0, 0, 0)
    if picture := still.picture:
        view = diagram.extent(picture)
        fits = view.width <= room[0] and view.height <= room[1]
        if not fits and (tight := camera.closed_up(picture, PART)):
            picture, view, fits = tight, diagram.extent(tight), True
        if whole or fits:
            stage = Rect(0, camera.HEADING, view.width * FIGURE_SCALE, view.height * FIGURE_SCALE)
            shapes = camera.staged(picture, stage, view)
        else:
            stage, shapes = PART, Camera(PART).shoot(picture)
    width = max(stage.width, min(CAPTION.width(still.caption), PART.width))
    top, bottom = -20 * bool(still.caption), stage.bottom
    shapes += CAPTION.set((0, -7), still.caption, room=width)
    for line in legend.LABEL.wrap(still.scene.key, width) * bool(still.scene.key):
        bottom += 15
        shapes += legend.LABEL.set((0, bottom - 3), line)
    if aside := board.aside(still):
        shapes += paper.stacked(aside, width + 20, top)
        width, bottom = width + 20 + panels.WIDTH, max(bottom, top + paper.height(aside))
    description = f"{board.title}, step {still.step}. {still.scene.text}"
    return Drawing(Rect(0, top, width, bottom - top).grown(8, 8), shapes, description)


class Stage:
    """Where a run's diagrams show from slide to slide, each through a camera of its own."""

    def __init__(self, board: Storyboard, rect: Rect) -> None:
        self.board, self.rect = board, rect
        self.cameras: dict[str, Camera] = {}
        self.kinds: set[str] = set()
        """Those shown so far, which the legend explains."""

    def show(self, still: Still) -> list[Shape]:
        (left, top, width, height), key = self.rect, still.scene.diagram
        shapes: list[Shape] = [*CAPTION.set((left, top + 13), still.caption, room=width)]
        if still.picture and key is not None:
            if key not in self.cameras:
                taken = 18 * bool(still.caption)
                rect = Rect(left, top + taken, width, height - taken)
                self.cameras[key] = Camera(rect, self.board.home(key))
            shapes += self.cameras[key].shoot(still.picture)
            self.kinds |= set() if still.scene.key else legend.kinds_in(still.picture)
        return shapes


def slides(board: Storyboard, stills: Iterable[Still]) -> Iterator[Drawing]:
    stage, story = Stage(board, STAGE), board.story
    for still in stills:
        shapes = [
            *header(STAGE, board.title, story.instance.name, still.step, len(story.steps)),
            *narration(NARRATION, board, still),
            *stage.show(still),
        ]
        key: list[Shape] = [*legend.LABEL.set((0, 4), still.scene.key, room=STAGE.width)]
        line = key or [legend.line(stage.kinds, STAGE.width)]
        shapes.append(d.moved(line, (STAGE.left, LEGEND_LINE)))
        strips = [strip for block in board.sidebar(still) for strip in (*block, paper.gap(8))]
        left = SIDEBAR.centre[0] - panels.WIDTH / 2
        yield Drawing(PAGE, [*shapes, Box(SIDEBAR, LIGHT.panel), *paper.stacked(strips, left, 8)])


def header(over: Rect, title: str, subtitle: str, step: int, steps: int) -> list[Shape]:
    left, room = over.left, over.width - 150
    strong, quiet = Type(17, bold=True), Type(12, LIGHT.muted, verbatim=True)
    bar = Rect(left, 39, over.width, 2)
    shapes: list[Shape] = [
        *strong.set((left, 29), title, room=room),
        *quiet.set((over.right, 29), f"Step {step:,} of {steps - 1:,}", "end"),
        Box(bar, LIGHT.rule),
        Box(bar._replace(width=bar.width * (step + 1) / steps), LIGHT.open),
    ]
    if (spare := room - strong.width(title) - 14) > 40:
        shapes += quiet.set((left + room - spare, 29), subtitle, room=spare)
    return shapes


def narration(box: Rect, board: Storyboard, still: Still) -> list[Shape]:
    """In the largest type that fits."""
    note = still.note.removesuffix(still.caption)
    for size in range(16, 7, -1):
        texts = (Type(size), still.scene.text), (Type(size, LIGHT.merge), note)
        room = box.width - 26
        lines = [(type_, line) for type_, text in texts if text for line in type_.wrap(text, room)]
        if len(lines) * size * 1.35 <= box.height - 6:
            break
    accent = ACCENTS.get(board.story.steps[still.step].kind, LIGHT.open)
    shapes: list[Shape] = [Box(box, LIGHT.panel), Box(box._replace(width=4), accent)]
    first = box.centre[1] - (len(lines) - 1) * size * 0.675 + 0.35 * size
    for row, (type_, line) in enumerate(lines):
        shapes += type_.set((box.left + 16, first + row * size * 1.35), line)
    return shapes
