"""Still and printed material: one step as a figure, a run as slides, and worksheets.

Each is described once, as a `drawing.Drawing`, and then written in a format. `index` counts
steps from 0.
"""

from collections.abc import Iterator

from lcsviz.teaching import notation
from lcsviz.teaching.recording import Recording
from lcsviz.teaching.story import Story
from lcsviz.views.export import (
    diagram,
    dot,
    frames,
    pdf,
    raster,
    slide,
    svg,
    tikz,
    worksheet,
)
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.layout import lay_out

__all__ = ["run_gif", "run_pdf", "step_dot", "step_png", "step_svg", "step_tikz", "worksheet_pdf"]

MAX_GIF_STEPS = 30  # a loop of single steps would soon run for minutes
MAX_GIF_FRAMES = 80
MAX_PDF_PAGES = 200


def step_svg(story: Story, index: int) -> str:
    return svg.write(_figure(story, index))


def step_png(story: Story, index: int) -> bytes:
    return raster.write_png(_figure(story, index))


def step_dot(story: Story, index: int) -> str:
    """For Graphviz, with every node and arc pinned where the player draws it."""
    return dot.write(story, lay_out(story), frames.at_step(story, index))


def step_tikz(story: Story, index: int) -> str:
    """A document for pdflatex, whose tikzpicture also fits a Beamer frame as it is."""
    return tikz.write(_figure(story, index))


def run_gif(story: Story) -> bytes:
    """A frame for each step, or for each expansion if there are more than MAX_GIF_STEPS."""
    shown = list(frames.of_run(story, MAX_GIF_FRAMES, MAX_GIF_STEPS))
    return raster.write_gif(_slides(story, shown), [frame.milliseconds for frame in shown])


def run_pdf(story: Story) -> bytes:
    """A 16:9 page for each step, or for each expansion if there are more than MAX_PDF_PAGES."""
    pages = _slides(story, list(frames.of_run(story, MAX_PDF_PAGES)))
    return pdf.write(pages, notation.title(story.recording.settings))


def worksheet_pdf(recording: Recording, seed: int) -> bytes:
    """The questions that the seed draws, on A4, and then their key."""
    return pdf.write(worksheet.pages(recording, seed), f"Worksheet, seed {seed}")


def _figure(story: Story, index: int) -> Drawing:
    return diagram.figure(story, lay_out(story), frames.at_step(story, index))


def _slides(story: Story, shown: list[frames.Frame]) -> Iterator[Drawing]:
    return slide.slides(story, lay_out(story), shown)
