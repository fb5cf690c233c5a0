"""The whole player as one HTML file that works offline."""

from html import escape

from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.bnb_recording import SearchRecording
from lcsviz.teaching.steps.recording import Recording
from lcsviz.views.player import assets, bnb_payload

NOTEBOOK_HEIGHT = 680


def standalone_html(recording: Recording | SearchRecording, seed: int = 0) -> str:
    """Rendered by pyvis from a template of our own, since its stock one calls a CDN."""
    from pyvis.network import Network  # late: it imports IPython

    network = Network()
    network.set_template_dir(str(assets.WEB), "page.html")
    network.templateEnv.globals.update(
        title=" · ".join(
            filter(None, [recording.instance.name, notation.title(recording.settings)])
        ),
        css=assets.stylesheet(),
        payload=bnb_payload.any_run(recording, seed=seed),
        script=assets.library() + assets.source("standalone.js"),
    )
    return str(network.generate_html())


def notebook_html(recording: Recording | SearchRecording, seed: int = 0) -> str:
    """The player in a frame, which keeps its styles and keys apart from the notebook's."""
    return (
        f'<iframe title="lcsviz player" srcdoc="{escape(standalone_html(recording, seed))}" '
        f'width="100%" height="{NOTEBOOK_HEIGHT}" frameborder="0" allowfullscreen></iframe>'
    )
