"""Frames as 16:9 slides, and one frame as a figure for someone else's slide."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lcsviz.model.settings import REDUCE
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.story import Story
from lcsviz.views.export import camera, diagram, legend, panels, paper, search_tree
from lcsviz.views.export import drawing as d
from lcsviz.views.export.camera import Camera
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape
from lcsviz.views.export.frames import AnyStory, Frame, Framer
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT

PAGE = Rect(0, 0, 1024, 576)
STAGE = Rect(16, 46, 744, 420)
NARRATION = Rect(16, 470, 744, 76)
SIDEBAR = Rect(772, 0, 252, 576)
PART = Rect(0, 0, 744, 420)  # of a figure that shows only a part of its diagram
FIGURE_SCALE = 0.8
CAPTION = Type(12.5, bold=True, verbatim=True)
ACCENTS = {"merge": LIGHT.merge, "absorb": LIGHT.absorb, "finish": LIGHT.collect}


def title(story: AnyStory) -> str:
    reduces = isinstance(story, Story) and story.recording.reduces
    settings = story.recording.settings
    return notation.title(replace(settings, method=REDUCE) if reduces else settings)


def figure(framer: Framer, frame: Frame, room: tuple[float, float]) -> Drawing:
    """The diagram, cropped to what exists. If it is larger than `room`, the part that is named."""
    shapes: list[Shape] = []
    stage = Rect(0, 0, 0, 0)
    if frame.picture:
        view = diagram.extent(frame.picture)
        if view.width <= room[0] and view.height <= room[1]:
            stage = Rect(0, camera.HEADING, view.width * FIGURE_SCALE, view.height * FIGURE_SCALE)
            shapes = camera.staged(frame.picture, stage, view)
        else:
            stage, shapes = PART, Camera(PART).shoot(frame.picture)
    width = max(stage.width, min(CAPTION.width(frame.caption), PART.width))
    top, bottom = -20 * bool(frame.caption), stage.bottom
    shapes += CAPTION.set((0, -7), frame.caption, room=width)
    for line in legend.LABEL.wrap(frame.key, width) * bool(frame.key):
        bottom += 15
        shapes += legend.LABEL.set((0, bottom - 3), line)
    if framer.scenes:
        tree = search_tree.outline(framer.scenes, frame)
        shapes += paper.stacked(tree, width + 20, top)
        width, bottom = width + 20 + panels.WIDTH, max(bottom, top + paper.height(tree))
    description = f"{title(framer.story)}, step {frame.step}. {frame.text}"
    return Drawing(Rect(0, top, width, bottom - top).grown(8, 8), shapes, description)


def slides(framer: Framer, frames: Iterable[Frame]) -> Iterator[Drawing]:
    story, layout = framer.story, framer.layout
    home = Rect.around(layout.spots.values()).grown(56, 50) if layout else None
    cameras: dict[str, Camera] = {}  # each subproblem's diagram gets its own
    kinds: set[str] = set()
    for frame in frames:
        shapes = [*_header(story, frame), *_narration(story, frame)]
        stage = STAGE
        if frame.caption:
            shapes += CAPTION.set((STAGE.left, STAGE.top + 13), frame.caption, room=STAGE.width)
            stage = Rect(STAGE.left, STAGE.top + 18, STAGE.width, STAGE.height - 18)
        if frame.picture:
            shapes += cameras.setdefault(frame.caption, Camera(stage, home)).shoot(frame.picture)
            kinds |= legend.kinds_in(frame.picture) if not frame.key else set()
        key = legend.LABEL.set((0, 4), frame.key, room=STAGE.width)
        shapes.append(d.moved(key or [legend.line(kinds, STAGE.width)], (STAGE.left, 561)))
        if isinstance(story, Story):
            blocks = panels.of_step(story, frame)
        else:
            assert framer.scenes
            blocks = search_tree.of_step(framer.scenes, frame)
        strips = [strip for block in blocks for strip in (*block, paper.gap(8))]
        left = SIDEBAR.centre[0] - panels.WIDTH / 2
        yield Drawing(PAGE, [*shapes, Box(SIDEBAR, LIGHT.panel), *paper.stacked(strips, left, 8)])


def _header(story: AnyStory, frame: Frame) -> list[Shape]:
    left, room = NARRATION.left, NARRATION.width - 150
    strong, quiet = Type(17, bold=True), Type(12, LIGHT.muted, verbatim=True)
    count = f"Step {frame.step:,} of {len(story.steps) - 1:,}"
    bar = Rect(left, 39, NARRATION.width, 2)
    shapes: list[Shape] = [
        *strong.set((left, 29), title(story), room=room),
        *quiet.set((NARRATION.right, 29), count, "end"),
        Box(bar, LIGHT.rule),
        Box(bar._replace(width=bar.width * (frame.step + 1) / len(story.steps)), LIGHT.open),
    ]
    if (spare := room - strong.width(title(story)) - 14) > 40:
        shapes += quiet.set((left + room - spare, 29), story.recording.instance.name, room=spare)
    return shapes


def _narration(story: AnyStory, frame: Frame) -> list[Shape]:
    """In the largest type that fits."""
    note = frame.note.removesuffix(frame.caption)
    for size in range(16, 7, -1):
        texts = (Type(size), frame.text), (Type(size, LIGHT.merge), note)
        room = NARRATION.width - 26
        lines = [(type_, line) for type_, text in texts if text for line in type_.wrap(text, room)]
        if len(lines) * size * 1.35 <= NARRATION.height - 6:
            break
    accent = ACCENTS.get(story.steps[frame.step].kind, LIGHT.open)
    shapes: list[Shape] = [Box(NARRATION, LIGHT.panel), Box(NARRATION._replace(width=4), accent)]
    first = NARRATION.centre[1] - (len(lines) - 1) * size * 0.675 + 0.35 * size
    for row, (type_, line) in enumerate(lines):
        shapes += type_.set((NARRATION.left + 16, first + row * size * 1.35), line)
    return shapes
