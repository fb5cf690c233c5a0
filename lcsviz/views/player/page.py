"""The whole player as one HTML file that works offline."""

from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.tasks.exercises import ask
from lcsviz.views.notebook import framed
from lcsviz.views.player import assets
from lcsviz.views.player.payload import payload_of

NOTEBOOK_HEIGHT = 680


def standalone_html(*stories: AnyStory, seed: int = 0) -> str:
    """Rendered by pyvis from a template of our own, since its stock one calls a CDN."""
    from pyvis.network import Network  # late: it imports IPython

    titles = [notation.title(story.settings) for story in stories]
    network = Network()
    network.set_template_dir(str(assets.WEB), "page.html")
    network.templateEnv.globals.update(
        title=" · ".join(filter(None, [stories[0].instance.name, *titles])),
        css=assets.stylesheet(),
        payload=payload_of(*stories, questions=ask(stories[0], seed)),
        script=assets.library() + assets.source("standalone.js"),
    )
    return str(network.generate_html())


def notebook_html(story: AnyStory) -> str:
    return framed(standalone_html(story), "lcsviz player", NOTEBOOK_HEIGHT)
