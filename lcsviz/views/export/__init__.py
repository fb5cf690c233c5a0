"""Still and printed material: one step as a figure, a run as slides, and worksheets.

Each is described once, as a `drawing.Drawing`, and then written in a format. `index` counts
steps from 0.
"""

from lcsviz.teaching.steps.methods import AnyRecording, story_of
from lcsviz.views.export import dot, pdf, raster, slide, svg, tikz, worksheet
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.export.frames import AnyStory, Framer

__all__ = ["run_gif", "run_pdf", "step_dot", "step_png", "step_svg", "step_tikz", "worksheet_pdf"]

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
