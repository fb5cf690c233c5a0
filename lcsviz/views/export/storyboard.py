"""Which still pictures tell a run, and what stands beside each."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from lcsviz.model.settings import whole_number
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.bnb_story import SearchStory
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.steps.story import Story
from lcsviz.views.export import dot, panels, search_tree
from lcsviz.views.export.drawing import Rect
from lcsviz.views.export.paper import Block
from lcsviz.views.export.picture import Picture, depict
from lcsviz.views.layout import Layout, lay_out
from lcsviz.views.scenes.compile import CompileScenes
from lcsviz.views.scenes.scene import Scene, Telling
from lcsviz.views.scenes.search import SearchScenes


class Still(NamedTuple):
    step: int
    scene: Scene
    picture: Picture | None
    """None for a subproblem that is too large to draw."""
    caption: str
    note: str = ""
    """What the stills of the run leave out."""


class Storyboard(ABC):
    """Makes the stills of one story, and lays each of its diagrams out once."""

    def __init__(self, story: AnyStory, scenes: CompileScenes | SearchScenes) -> None:
        self.story, self.scenes = story, scenes
        self.title = notation.title(story.settings)
        self._layouts: dict[str, Layout] = {}

    @abstractmethod
    def sidebar(self, still: Still) -> list[Block]:
        """The panels of a slide."""

    def aside(self, still: Still) -> Block:
        """What a figure shows besides the diagram."""
        return []

    def aside_for_dot(self, still: Still, corner: tuple[float, float]) -> list[str]:
        return []

    def caption(self, scene: Scene) -> str:
        return scene.caption

    def layout(self, key: str) -> Layout:
        if key not in self._layouts:
            self._layouts[key] = lay_out(self.scenes.diagram(key).story)
        return self._layouts[key]

    def home(self, key: str) -> Rect:
        """What holds a diagram at all its steps."""
        places = (place for moved in self.layout(key).moves for place in moved.values())
        return Rect.around(places).grown(62, 50)

    def still(self, index: int, telling: Telling = "event") -> Still:
        index = whole_number("The step index", index, 0, len(self.story.steps) - 1)
        scene, picture = self.scenes.at(index, telling), None
        if (key := scene.diagram) is not None:
            diagram = self.scenes.diagram(key).seek(scene.step)
            picture = depict(diagram, self.layout(key).at(scene.step), scene)
        return Still(index, scene, picture, self.caption(scene))

    def of_run(self, most: int, most_moves: int | None = None) -> Iterator[Still]:
        """Of a reduction's rounds, only those that reduce."""
        story, steps = self.story, self.story.steps
        passing = [getattr(step, "passing", False) for step in steps]
        shown, telling = stops(passing, [step.round for step in steps], most_moves or most)
        notes = [story.notice or ""] * story.cut_short
        reduction = next((i for i, step in enumerate(steps) if step.kind == "reduce"), 0)
        if telling == "round" and reduction:
            notes.append(f"The compile, steps 0 to {reduction - 1:,}, is left out.")
            shown = [index for index in shown if index >= reduction]
        shown, left_out = capped(shown, most)
        for index in shown[:-1]:
            yield self.still(index, telling)
        yield self.still(shown[-1], telling)._replace(note=" ".join([*left_out, *notes]))


def stops(passing: Sequence[bool], rounds: Sequence[int], most: int) -> tuple[list[int], Telling]:
    """Where each move of the player ends, if they are at most so many; else each round."""
    moves = [index for index, passes in enumerate(passing) if not passes]
    if len(moves) <= most:
        return moves, "stretch"
    return list({number: index for index, number in enumerate(rounds)}.values()), "round"


def capped(shown: list[int], most: int) -> tuple[list[int], list[str]]:
    """The first steps and the last, and a sentence on the others if there are any."""
    if len(shown) <= most:
        return shown, []
    first, last = shown[most - 2] + 1, shown[-2]
    note = f"Steps {first:,} to {last:,} are left out, to keep to {most} slides."
    return [*shown[: most - 1], shown[-1]], [note]


class _CompileBoard(Storyboard):
    story: Story

    def __init__(self, story: Story) -> None:
        super().__init__(story, CompileScenes(story))

    def sidebar(self, still: Still) -> list[Block]:
        return panels.of_step(self.scenes.diagram("").seek(still.step), still.scene.loss)

    def caption(self, scene: Scene) -> str:
        return (self.story.notice or "") * (self.story.recording.start is not None)


class _SearchBoard(Storyboard):
    scenes: SearchScenes

    def __init__(self, story: SearchStory) -> None:
        super().__init__(story, SearchScenes(story))

    def sidebar(self, still: Still) -> list[Block]:
        return [*search_tree.standing(self.scenes.story, still.step), self.aside(still)]

    def aside(self, still: Still) -> Block:
        return search_tree.outline(self.scenes.story, still.step, still.scene.text)

    def aside_for_dot(self, still: Still, corner: tuple[float, float]) -> list[str]:
        return list(dot.tree(self.scenes, still.step, corner))


_BOARDS: dict[str, Callable[[Any], Storyboard]] = {"diagram": _CompileBoard, "search": _SearchBoard}


def storyboard_of(story: AnyStory) -> Storyboard:
    return _BOARDS[story.view](story)
