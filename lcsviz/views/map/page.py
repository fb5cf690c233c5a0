"""The map of a run as one HTML file that works offline."""

import json
from html import escape
from string import Template

from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.views.map import assets, captions
from lcsviz.views.map.data import payload


def standalone_html(instance: Instance, result: CompileResult, word: str | None = None) -> str:
    data = json.dumps(payload(instance, result, word), separators=(",", ":"))
    return Template(assets.source("page.html")).substitute(
        title=escape(captions.title(result.settings)),
        strings=escape(captions.subject(instance)),
        summary=escape(captions.summary(result, word)),
        css=assets.styles() + assets.source("page.css"),
        data=data.replace("<", "\\u003c"),
        script=assets.host_script("standalone.js"),
    )
