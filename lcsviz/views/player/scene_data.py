"""Scenes as the player's data. `Scene` in web/types.d.ts is the other side."""

from typing import Any

from lcsviz.teaching.steps.story import Arc
from lcsviz.views.scenes.compile import CompileScenes
from lcsviz.views.scenes.scene import Scene
from lcsviz.views.scenes.search import SearchScenes

Json = dict[str, Any]


def arc_key(link: Arc) -> str:
    return f"{link[0]}>{link[1]}"


def plain(value: Any) -> Any:
    """With each named tuple as an object, where JSON would make it a list."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    return [*map(plain, value)] if isinstance(value, tuple) else value


def scenes_at(scenes: CompileScenes | SearchScenes, index: int) -> Json:
    """A scene for each way to tell the step."""
    text = scenes.story.steps[index].text
    return {how: _scene(scenes.at(index, how), text) for how in scenes.tellings(index)}


def _scene(scene: Scene, step_text: str) -> Json:
    """Without what is empty, or the same as the step's."""
    stress = scene.stress
    fields = vars(scene) | {
        "text": scene.text if scene.text != step_text else None,
        "marks": [*scene.marks.items()],
        "tags": [*scene.tags.items()],
        "arc_marks": [(arc_key(arc), kinds) for arc, kinds in scene.arc_marks.items()],
        "arc_tags": [(arc_key(arc), tag) for arc, tag in scene.arc_tags.items()],
        "former_arcs": [*map(arc_key, scene.former_arcs)],
        "heirs": [*scene.heirs.items()],
        "stress": stress
        and stress._asdict()
        | {"arcs": [*map(arc_key, stress.arcs)], "minor": [*map(arc_key, stress.minor)]},
    }
    return {name: value for name, value in fields.items() if value not in (None, "", (), [])}
