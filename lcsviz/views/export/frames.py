"""Which still pictures tell a run, and what each shows."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from lcsviz.model.events import ROOT
from lcsviz.model.settings import whole_number
from lcsviz.teaching.steps.bnb_scene import DiagramKey, SearchScenes
from lcsviz.teaching.steps.bnb_story import SearchStory
from lcsviz.teaching.steps.story import Story
from lcsviz.views.export.picture import Picture, Shot, depict
from lcsviz.views.layout import Layout, lay_out

AnyStory = Story | SearchStory


class Frame(NamedTuple):
    step: int
    """The one whose scene it shows."""
    text: str
    picture: Picture | None
    """None for a subproblem that is too large to draw."""
    caption: str = ""
    """What the picture is of, unless it is the run's whole diagram."""
    key: str = ""
    """In place of the legend."""
    loss: int | None = None
    """The step whose merge or absorption it works out."""
    note: str = ""
    """What the frames leave out."""


class Framer:
    """Makes the frames of one story, and lays each of its diagrams out once."""

    def __init__(self, story: AnyStory) -> None:
        self.story = story
        self.scenes = SearchScenes(story) if isinstance(story, SearchStory) else None
        self.layout = lay_out(story) if isinstance(story, Story) else None
        self._layouts: dict[DiagramKey, Layout] = {}

    def at_step(self, index: int) -> Frame:
        return self._frame([whole_number("The step index", index, 0, len(self.story.steps) - 1)])

    def of_run(self, most: int, most_moves: int | None = None) -> Iterator[Frame]:
        """Each move of the player if they fit (in `most_moves`, if given); else each round; else
        the first rounds and the last. Of a reduction's rounds, only those that reduce."""
        story, steps = self.story, self.story.steps
        spans = [[i] for i, step in enumerate(steps) if not getattr(step, "passing", False)]
        by_round = len(spans) > (most_moves or most)
        if by_round:
            spans = [list(span) for _, span in groupby(range(len(steps)), lambda i: steps[i].round)]
        unfinished = (
            story.recording.truncated if isinstance(story, Story) else not story.recording.proved
        )
        notes = [story.notice or ""] * unfinished
        if by_round and isinstance(story, Story) and (reduction := story.where("reduce")):
            notes.append(f"The compile, steps 0 to {reduction[0] - 1:,}, is left out.")
            spans = [span for span in spans if span[0] >= reduction[0]]
        if len(spans) > most:
            first, last = spans[most - 1][0], spans[-2][-1]
            notes.insert(0, f"Steps {first:,} to {last:,} are left out, to keep to {most} slides.")
            spans = [*spans[: most - 1], spans[-1]]
        for span in spans:
            frame = self._frame(span, "summary" if by_round else "stretch")
            yield frame._replace(note=" ".join(notes)) if span is spans[-1] else frame

    def _frame(self, span: Sequence[int], brief: str = "") -> Frame:
        """`brief` names the field of a step that tells several at once, to be used if it is set."""
        story, index = self.story, span[-1]
        told = getattr(story.steps[index], brief, None)
        if isinstance(story, SearchStory):
            return self._subproblem(index, told or story.steps[index].text)
        assert self.layout
        steps = [story.steps[each] for each in span]
        last, ending = steps[-1], story.ending if index == len(story.steps) - 1 else None
        shot = Shot(
            named=getattr(last, f"{brief}_named") if told else last.named,
            selected=last.selected,
            current=None if told else last.node,
            lit=dict.fromkeys(link for step in steps for link in step.lit),
            gone={u: None if s.kind == "prune" else s.node for s in steps for u in s.gone},
            path=ending.path if ending else (),
            kind=last.kind,
        )
        picture = depict(story, story.scene(index), self.layout.at(index), shot)
        loss = next((each for each in reversed(span) if story.steps[each].table), None)
        caption = story.notice if story.recording.excerpt else None
        return Frame(index, told or last.text, picture, caption or "", loss=loss)

    def _subproblem(self, index: int, text: str) -> Frame:
        assert self.scenes
        scene = self.scenes.scene(index)
        if scene.diagram is None:
            return Frame(index, text, None, scene.caption)
        told = self.scenes.diagram(scene.diagram)
        if scene.diagram not in self._layouts:
            self._layouts[scene.diagram] = lay_out(told)
        shot = Shot(
            named=scene.named or scene.path[-1:] or tuple(scene.cut_nodes)[:1] or (ROOT,),
            picked=scene.named[0] if scene.named else None,
            lit=scene.cut_arcs,
            path=scene.path,
            tags=scene.cut_nodes,
            arc_tags=scene.cut_arcs,
            stress=(set(scene.exact), {*scene.true_arcs, *scene.cut_arcs}) if scene.exact else None,
        )
        placement = self._layouts[scene.diagram].at(scene.step)
        picture = depict(told, told.scene(scene.step), placement, shot)
        return Frame(index, text, picture, scene.caption, scene.note)
