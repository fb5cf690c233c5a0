"""The lesson view's HTML, CSS and JavaScript as single strings."""

from pathlib import Path

from lcsviz.views import style
from lcsviz.views.player import assets as player
from lcsviz.views.scripts import join_modules

WEB = Path(__file__).with_name("web")


def source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def markup() -> str:
    return source("view.html")


def stylesheet() -> str:
    return player.stylesheet() + style.css_colours(".lesson-view") + source("lesson.css")


def script(host: str) -> str:
    """The view with its host: learn.js or site.js."""
    return join_modules(WEB / host)
