"""Which part of a diagram a page shows."""

from collections.abc import Iterable

from lcsviz.teaching.story import Story
from lcsviz.views.export import diagram, fonts
from lcsviz.views.export.drawing import Rect
from lcsviz.views.layout import Layout, Point

LARGEST_SCALE = 1.25
LEGIBLE_SCALE = 0.55
FOLLOWING_SCALE = 0.75


def view_of(subject: Rect, frame: Rect, scale: float) -> Rect:
    return Rect.centred(subject.centre, frame.width / scale, frame.height / scale)


def fitting_scale(subject: Rect, frame: Rect) -> float:
    return min(frame.width / subject.width, frame.height / subject.height)


class Camera:
    """Fixed if the whole run fits legibly. Otherwise it moves only when the action leaves it."""

    def __init__(self, story: Story, layout: Layout, frame: Rect) -> None:
        self.frame = frame
        captions = (diagram.caption(story, node) for node in layout.places)
        self.reach = max(28, max(fonts.width(c, diagram.CAPTION_SIZE) for c in captions) / 2) + 4
        bends = (point for route in layout.routes.values() for point in route.points)
        self.world = self.room_for([*layout.places.values(), *bends])
        scale = fitting_scale(self.world, frame)
        self.fixed = scale >= LEGIBLE_SCALE
        self.view = view_of(self.world, frame, min(scale, LARGEST_SCALE)) if self.fixed else None

    def room_for(self, places: Iterable[Point]) -> Rect:
        """What nodes at these places cover, with their captions."""
        return Rect.around(places).grown(self.reach, diagram.CAPTION_DROP + 6)

    def follow(self, places: list[Point]) -> Rect:
        """A view of the first place, and of as many of the others as stay legible."""
        if self.view and (self.fixed or not places or self.view.holds(self.room_for(places))):
            return self.view
        kept = places[:1]
        for place in places[1:]:
            if fitting_scale(self.room_for([*kept, place]), self.frame) >= LEGIBLE_SCALE:
                kept.append(place)
        subject = self.room_for(kept)
        scale = min(fitting_scale(subject, self.frame), FOLLOWING_SCALE)
        self.view = self._within_world(view_of(subject, self.frame, scale))
        return self.view

    def overview(self, places: list[Point]) -> Rect:
        """A view of all these places, however small that makes them."""
        if self.fixed and self.view:
            return self.view
        subject = self.room_for(places)
        scale = min(fitting_scale(subject, self.frame), FOLLOWING_SCALE)
        return view_of(subject, self.frame, scale)

    def _within_world(self, view: Rect) -> Rect:
        def slide(start: float, size: float, low: float, room: float) -> float:
            return (
                low + (room - size) / 2 if size > room else min(max(start, low), low + room - size)
            )

        return view._replace(
            left=slide(view.left, view.width, self.world.left, self.world.width),
            top=slide(view.top, view.height, self.world.top, self.world.height),
        )
