from lcsviz.views.export import EXPORTS, Subject


def make(kind, story, step=0, **options):
    """A download, as every host makes it. `story` may be a pair."""
    stories = story if isinstance(story, tuple) else (story,)
    return EXPORTS[kind].make(Subject(stories, step, **options))
