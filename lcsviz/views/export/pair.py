"""Two runs side by side, as one figure and as slides."""

from collections.abc import Iterator, Sequence

from lcsviz.model.settings import whole_number
from lcsviz.teaching.steps import pairing
from lcsviz.teaching.steps.story import Story
from lcsviz.views.export import drawing as d
from lcsviz.views.export import legend, panels, slide
from lcsviz.views.export.drawing import Drawing, Rect, Shape
from lcsviz.views.export.storyboard import Still, capped, stops, storyboard_of
from lcsviz.views.export.typeset import Type
from lcsviz.views.scenes.scene import Telling

GAP = 16
HALF = (slide.PAGE.width - 3 * GAP) / 2
TITLE = Type(14, bold=True)


class Pair:
    def __init__(self, left: Story, right: Story) -> None:
        self.stories = left, right
        self.boards = storyboard_of(left), storyboard_of(right)
        self.track = pairing.align(left, right)
        self.title = " beside ".join(board.title for board in self.boards)

    def stills(self, position: int, telling: Telling = "event") -> list[Still]:
        steps = self.track[whole_number("The step index", position, 0, len(self.track) - 1)]
        return [board.still(step, telling) for board, step in zip(self.boards, steps, strict=True)]

    def _heading(self, side: int, still: Still) -> str:
        title, value = panels.bound(self.stories[side], still.step)
        return f"{self.boards[side].title} · {title}: {value}"

    def figure(self, position: int, room: tuple[float, float], whole: bool) -> Drawing:
        shapes: list[Shape] = []
        left, height, descriptions = 0.0, 0.0, []
        for side, still in enumerate(self.stills(position)):
            own = slide.figure(self.boards[side], still, room, whole)
            heading = self._heading(side, still)
            shapes += TITLE.set((left + 8, 20), heading)
            shapes.append(d.moved(own.shapes, (left - own.rect.left, 28 - own.rect.top)))
            left += max(own.rect.width, TITLE.width(heading) + 16) + GAP
            height = max(height, 28 + own.rect.height)
            descriptions.append(own.description)
        return Drawing(Rect(0, 0, left - GAP, height), shapes, " ".join(descriptions))

    def of_run(self, most: int, most_moves: int | None = None) -> list[tuple[int, list[Still]]]:
        """Each with its position in the player."""
        left, right = self.stories
        pairs = [(left.steps[a], right.steps[b]) for a, b in self.track]
        passing = [
            all(now.passing or now is then for now, then in zip(pair, before, strict=True))
            for pair, before in zip(pairs, [(None, None), *pairs], strict=False)
        ]
        rounds = [max(a.round, b.round) for a, b in pairs]
        shown, telling = stops(passing, rounds, most_moves or most)
        shown, left_out = capped(shown, most)
        run = [(position, self.stills(position, telling)) for position in shown]
        for side, story in enumerate(self.stories):
            notes = [*left_out * (not side), *[story.notice or ""] * story.cut_short]
            run[-1][1][side] = run[-1][1][side]._replace(note=" ".join(notes))
        return run

    def slides(self, run: Sequence[tuple[int, list[Still]]]) -> Iterator[Drawing]:
        across, name = slide.PAGE.grown(-GAP, 0), self.stories[0].instance.name
        lefts = GAP, 2 * GAP + HALF
        stages = [
            slide.Stage(board, Rect(left, 68, HALF, 380))
            for board, left in zip(self.boards, lefts, strict=True)
        ]
        for position, stills in run:
            shapes = slide.header(across, "Side by side", name, position, len(self.track))
            for side, (still, left) in enumerate(zip(stills, lefts, strict=True)):
                shapes += TITLE.set((left, 61), self._heading(side, still), room=HALF)
                shapes += stages[side].show(still)
                shapes += slide.narration(Rect(left, 452, HALF, 94), self.boards[side], still)
            key = legend.line(stages[0].kinds | stages[1].kinds, across.width)
            yield Drawing(slide.PAGE, [*shapes, d.moved([key], (GAP, slide.LEGEND_LINE))])
