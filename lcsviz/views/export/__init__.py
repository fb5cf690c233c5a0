"""Everything that can be saved of a run. `EXPORTS` is the one list that every host offers.

A figure or a page is described once, as a `drawing.Drawing`, and then written in a format. Only
the makers of PDF, PNG and GIF import a library.
"""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, cast

from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.story import Story
from lcsviz.teaching.steps.trace_file import to_json
from lcsviz.views.export import dot, pdf, raster, slide, svg, tikz, worksheet
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.export.pair import Pair
from lcsviz.views.export.storyboard import Still, storyboard_of
from lcsviz.views.player.page import standalone_html

MAX_GIF_MOVES = 40  # a loop of single steps would soon run for minutes
MAX_GIF_FRAMES = 80
MAX_PDF_PAGES = 200
# The largest diagram that can be read whole on a screen, and on a Beamer frame.
SCREEN_ROOM = (2700, 1500)
BEAMER_ROOM = (1150, 720)


class Subject(NamedTuple):
    """What is exported."""

    stories: tuple[AnyStory, ...]
    """One run, or two compiles side by side."""
    step: int = 0
    """The player's position."""
    seed: int = 0
    """Draws the questions."""
    whole: bool = False
    """Whether a figure shows all of a large diagram, as the player does after "Show all"."""

    @property
    def pair(self) -> Pair | None:
        return Pair(*cast(tuple[Story, Story], self.stories)) if len(self.stories) > 1 else None


def _figure(of: Subject, room: tuple[float, float]) -> Drawing:
    if pair := of.pair:
        return pair.figure(of.step, room, of.whole)
    board = storyboard_of(of.stories[0])
    return slide.figure(board, board.still(of.step), room, of.whole)


def _slides(
    of: Subject, most: int, most_moves: int | None = None
) -> tuple[str, list[list[Still]], Iterable[Drawing]]:
    """A title, what each slide shows, and the slides: one for each move of the player, or for
    each round if there are too many."""
    if pair := of.pair:
        run = pair.of_run(most, most_moves)
        return pair.title, [stills for _, stills in run], pair.slides(run)
    board = storyboard_of(of.stories[0])
    shown = list(board.of_run(most, most_moves))
    return board.title, [[still] for still in shown], slide.slides(board, shown)


def _dot(of: Subject) -> str:
    """For Graphviz: the whole diagram, with every node and arc pinned where the player draws it."""
    board = storyboard_of(of.stories[0])
    still = board.still(of.step)
    title = ". ".join(filter(None, [still.caption, still.scene.key]))
    return dot.write(still.picture, title, lambda corner: board.aside_for_dot(still, corner))


def _gif(of: Subject) -> bytes:
    def milliseconds(still: Still) -> int:
        return 3500 if still.scene.loss else min(3000, 600 + 10 * len(still.scene.text))

    _, shown, slides = _slides(of, MAX_GIF_FRAMES, MAX_GIF_MOVES)
    pauses = [max(map(milliseconds, stills)) for stills in shown]
    return raster.write_gif(slides, [*pauses[:-1], 6000])


def _pdf(of: Subject) -> bytes:
    title, _, slides = _slides(of, MAX_PDF_PAGES)
    return pdf.write(slides, title)


def _worksheet(of: Subject) -> bytes:
    """The questions that the seed draws, on A4, and then their key."""
    return pdf.write(worksheet.pages(of.stories[0], of.seed), f"Worksheet, seed {of.seed}")


class Export(NamedTuple):
    kind: str
    label: str
    suffix: str
    mime: str
    scope: Literal["step", "run", "questions"]
    """What it shows. Only a run with questions has an export of them."""
    make: Callable[[Subject], str | bytes]
    takes_pair: bool = True
    plain: bool = True
    """Whether it needs no compiled library, so that it can be made in a browser."""
    stem: str = "lcsviz"

    def file_name(self, step: int = 0, seed: int = 0) -> str:
        """
        >>> EXPORTS["tikz"].file_name(step=7), EXPORTS["gif"].file_name()
        ('lcsviz-step-7.tex', 'lcsviz.gif')
        """
        part = {"step": f"-step-{step}", "run": "", "questions": f"-{self.kind}-{seed}"}
        return f"{self.stem}{part[self.scope]}{self.suffix}"


# fmt: off
EXPORTS = {export.kind: export for export in (
    Export("svg", "SVG", ".svg", "image/svg+xml", "step",
           lambda of: svg.write(_figure(of, SCREEN_ROOM))),
    Export("png", "PNG", ".png", "image/png", "step",
           lambda of: raster.write_png(_figure(of, SCREEN_ROOM)), plain=False),
    Export("dot", "DOT", ".dot", "text/vnd.graphviz", "step", _dot, takes_pair=False),
    Export("tikz", "TikZ", ".tex", "application/x-tex", "step",
           lambda of: tikz.write(_figure(of, BEAMER_ROOM))),
    Export("html", "Offline player (HTML)", ".html", "text/html", "run",
           lambda of: standalone_html(*of.stories, seed=of.seed)),
    Export("gif", "Animation (GIF)", ".gif", "image/gif", "run", _gif, plain=False),
    Export("pdf", "Slides (PDF)", ".pdf", "application/pdf", "run", _pdf, plain=False),
    Export("json", "Trace (JSON)", ".json", "application/json", "run",
           lambda of: to_json(of.stories[0]), takes_pair=False, stem="lcsviz-trace"),
    Export("worksheet", "Worksheet with key (PDF)", ".pdf", "application/pdf", "questions",
           _worksheet, takes_pair=False, plain=False),
)}
# fmt: on
