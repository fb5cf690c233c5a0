"""Frames as 16:9 slides."""

from collections.abc import Iterable, Iterator

from lcsviz.model.events import ROOT
from lcsviz.teaching import notation
from lcsviz.teaching.story import Story
from lcsviz.views.export import diagram, legend, panels
from lcsviz.views.export import drawing as d
from lcsviz.views.export.camera import Camera
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape, Window
from lcsviz.views.export.frames import Frame
from lcsviz.views.export.typeset import Type
from lcsviz.views.layout import Layout

PAGE = Rect(0, 0, 1024, 576)
STAGE = Rect(12, 54, 752, 392)
NARRATION = Rect(24, 454, 728, 80)
SIDEBAR = Rect(772, 0, 252, 576)
PANEL_LEFT = SIDEBAR.centre[0] - panels.WIDTH / 2
ACCENTS = {"merge": d.VERMILLION, "absorb": d.TEAL, "collect": d.GREEN, "finish": d.GREEN}


def slides(story: Story, layout: Layout, frames: Iterable[Frame]) -> Iterator[Drawing]:
    camera, ub = Camera(story, layout, STAGE), panels.upper_bounds(story)
    key = d.moved(legend.line(legend.entries(story.recording.settings)), (22, 555), 0.86)
    for frame in frames:
        if frame.path:
            view = camera.overview([layout.places[node] for node in frame.path])
        else:
            view = camera.follow([layout.places[node] for node in _action(story, frame)])
        shapes = [
            Window(STAGE, view, diagram.draw(story, layout, frame, view)),
            *_header(story, frame),
            *_narration(story, frame),
            key,
            *_sidebar(story, frame, ub),
        ]
        yield Drawing(PAGE, shapes)


def _action(story: Story, frame: Frame) -> list[int]:
    """The nodes that a frame is about, the most important first."""
    ends = [node for link in frame.lit for node in reversed(link)]
    about = [story.steps[frame.index].node, frame.selected, *ends, *frame.ghosts]
    nodes = [node for node in dict.fromkeys(about) if node is not None]
    return nodes or [node for node, view in frame.scene.nodes.items() if view.open] or [ROOT]


def _header(story: Story, frame: Frame) -> list[Shape]:
    recording, left, right = story.recording, NARRATION.left, NARRATION.right
    title, quiet = Type(17, bold=True), Type(12, d.MUTED, verbatim=True)
    count = f"Step {frame.index:,} of {len(story.steps) - 1:,}"
    room = NARRATION.width - 150
    method = notation.title(recording.settings)
    title = title._replace(size=17 * min(1, room / title.width(method)))
    name_left = left + title.width(method) + 14
    done = NARRATION.width * (frame.index + 1) / len(story.steps)
    shapes: list[Shape] = [
        *title.set((left, 32), method),
        *quiet.set((right, 32), count, "end"),
        Box(Rect(left, 44, NARRATION.width, 2), d.GREY),
        Box(Rect(left, 44, done, 2), d.BLUE),
    ]
    if (spare := left + room - name_left) > 40:
        shapes += quiet.set((name_left, 32), quiet.cut(recording.instance.name, spare))
    return shapes


def _narration(story: Story, frame: Frame) -> list[Shape]:
    """In the largest type that fits."""
    for size in (16, 15, 14, 13, 12, 11, 10, 9):
        texts = (Type(size), frame.text), (Type(size, d.VERMILLION), frame.note)
        lines = [
            (style, line)
            for style, text in texts
            if text
            for line in style.wrap(text, NARRATION.width - 32)
        ]
        if len(lines) * size * 1.38 <= NARRATION.height - 10:
            break
    accent = ACCENTS.get(story.steps[frame.index].kind, d.BLUE)
    shapes: list[Shape] = [Box(NARRATION, d.PANEL), Box(NARRATION._replace(width=4), accent)]
    first = NARRATION.centre[1] - (len(lines) - 1) * size * 0.69 + 0.35 * size
    for row, (style, line) in enumerate(lines):
        shapes += style.set((NARRATION.left + 18, first + row * size * 1.38), line)
    return shapes


def _sidebar(story: Story, frame: Frame, ub: dict[int, int]) -> list[Shape]:
    outcome = (
        panels.verdict(story) if frame.path else panels.table(frame.table) if frame.table else []
    )
    parts = {
        30: panels.figures(story, frame),
        100: panels.queue(story, frame, ub),
        270: panels.positions(story, frame),
        NARRATION.top + 12: outcome,
    }
    return [Box(SIDEBAR, d.PANEL), *(d.moved(part, (PANEL_LEFT, y)) for y, part in parts.items())]
