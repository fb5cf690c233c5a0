"""All that the player needs, as JSON. The player only replays it."""

import json

from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.steps import pairing
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.tasks.exercises import predict
from lcsviz.views.player.run_data import STYLE, Json, run_of

HIDEABLE = frozenset(
    {"narration", "bound", "strings", "queue", "collectors", "code", "cards", "legend"}
    | {"welcome", "notice", "states", "f", "ub", "labels", "phi", "layers", "long", "merges"}
    | {"predict", "unit", "word", "view", "caption", "glossary", "theme", "present", "relaxed"}
)
"""What a page that mounts the player may name in `host.hide`: parts, terms and controls."""


def single(
    recording: Recording,
    *,
    seed: int = 0,
    advice: bool = True,
    objection: str | None = None,
) -> str:
    """One run. `seed` draws the questions; `advice` says why, if it has no merge;
    `objection` says why the merge just proposed was refused."""
    questions = predict(recording, seed)
    run = run_of(tell(recording), questions, advice)
    if recording.waiting is not None:
        run["decision"] = {"suggestion": recording.waiting.suggestion(), "objection": objection}
    return dump({"runs": [run]})


def side_by_side(left: Recording, right: Recording, *, advice: bool = True) -> str:
    """Two runs on one input, stepped together."""
    stories = tell(left), tell(right)
    comparable = left.settings.method == right.settings.method == "astar"
    return dump(
        {
            "runs": [run_of(story, [], advice) for story in stories],
            "track": pairing.align(*stories),
            "difference": pairing.first_difference(*stories) if comparable else None,
        }
    )


def dump(data: Json) -> str:
    """With every "<" escaped, the JSON is safe inside a script element."""
    shared = {"glossary": glossary(), "style": STYLE}
    text = json.dumps(data | shared, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")
