"""Everything that can be saved of a run. `EXPORTS` is the one list that every host offers.

A figure or a page is described once, as a `drawing.Drawing`, and then written in a format. Only
the makers of PDF, PNG and GIF import a library. `index` counts steps from 0.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from lcsviz.teaching.steps.methods import AnyRecording, story_of
from lcsviz.teaching.steps.trace_file import to_json
from lcsviz.views.export import dot, pdf, raster, slide, svg, tikz, worksheet
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.export.frames import AnyStory, Framer
from lcsviz.views.player.page import standalone_html

MAX_GIF_MOVES = 40  # a loop of single steps would soon run for minutes
MAX_GIF_FRAMES = 80
MAX_PDF_PAGES = 200
# The largest diagram that can be read whole on a screen, and on a Beamer frame.
SCREEN_ROOM = (2700, 1500)
BEAMER_ROOM = (1150, 720)


def step_svg(story: AnyStory, index: int) -> str:
    return svg.write(_figure(story, index, SCREEN_ROOM))


def step_png(story: AnyStory, index: int) -> bytes:
    return raster.write_png(_figure(story, index, SCREEN_ROOM))


def step_dot(story: AnyStory, index: int) -> str:
    """For Graphviz: the whole diagram, with every node and arc pinned where the player draws it."""
    framer = Framer(story)
    return dot.write(framer.at_step(index), framer.scenes)


def step_tikz(story: AnyStory, index: int) -> str:
    """A document for pdflatex, whose tikzpicture also fits a Beamer frame as it is."""
    return tikz.write(_figure(story, index, BEAMER_ROOM))


def run_gif(story: AnyStory) -> bytes:
    """A frame for each move of the player, or for each round if there are too many."""
    framer = Framer(story)
    shown = list(framer.of_run(MAX_GIF_FRAMES, MAX_GIF_MOVES))
    pauses = [3500 if frame.loss else min(3000, 600 + 10 * len(frame.text)) for frame in shown]
    return raster.write_gif(slide.slides(framer, shown), [*pauses[:-1], 6000])


def run_pdf(story: AnyStory) -> bytes:
    """A 16:9 page for each move of the player, or for each round if there are too many."""
    framer = Framer(story)
    return pdf.write(slide.slides(framer, framer.of_run(MAX_PDF_PAGES)), slide.title(story))


def worksheet_pdf(recording: AnyRecording, seed: int) -> bytes:
    """The questions that the seed draws, on A4, and then their key."""
    return pdf.write(worksheet.pages(story_of(recording), seed), f"Worksheet, seed {seed}")


def _figure(story: AnyStory, index: int, room: tuple[float, float]) -> Drawing:
    framer = Framer(story)
    return slide.figure(framer, framer.at_step(index), room)


class Subject(NamedTuple):
    """What is exported."""

    recordings: tuple[AnyRecording, ...]
    """One run, or two side by side."""
    step: int = 0
    """The player's position."""
    seed: int = 0
    """Draws the questions."""

    @property
    def story(self) -> AnyStory:
        return story_of(self.recordings[0])


class Export(NamedTuple):
    kind: str
    label: str
    suffix: str
    mime: str
    scope: Literal["step", "run", "questions"]
    """What it shows. Only a run with questions has an export of them."""
    make: Callable[[Subject], str | bytes]
    takes_pair: bool = False
    plain: bool = True
    """Whether it needs no compiled library, so that it can be made in a browser."""

    def file_name(self, step: int = 0, seed: int = 0) -> str:
        """
        >>> EXPORTS["tikz"].file_name(step=7), EXPORTS["gif"].file_name()
        ('lcsviz-step-7.tex', 'lcsviz.gif')
        """
        part = {"step": f"-step-{step}", "run": "", "questions": f"-{self.kind}-{seed}"}
        return f"lcsviz{part[self.scope]}{self.suffix}"


# fmt: off
EXPORTS = {export.kind: export for export in (
    Export("svg", "SVG", ".svg", "image/svg+xml", "step",
           lambda of: step_svg(of.story, of.step)),
    Export("png", "PNG", ".png", "image/png", "step",
           lambda of: step_png(of.story, of.step), plain=False),
    Export("dot", "DOT", ".dot", "text/vnd.graphviz", "step",
           lambda of: step_dot(of.story, of.step)),
    Export("tikz", "TikZ", ".tex", "application/x-tex", "step",
           lambda of: step_tikz(of.story, of.step)),
    Export("html", "Offline player (HTML)", ".html", "text/html", "run",
           lambda of: standalone_html(of.recordings[0], of.seed)),
    Export("gif", "Animation (GIF)", ".gif", "image/gif", "run",
           lambda of: run_gif(of.story), plain=False),
    Export("pdf", "Slides (PDF)", ".pdf", "application/pdf", "run",
           lambda of: run_pdf(of.story), plain=False),
    Export("json", "Trace (JSON)", ".json", "application/json", "run",
           lambda of: to_json(of.recordings[0])),
    Export("worksheet", "Worksheet with key (PDF)", ".pdf", "application/pdf", "questions",
           lambda of: worksheet_pdf(of.recordings[0], of.seed), plain=False),
)}
# fmt: on
