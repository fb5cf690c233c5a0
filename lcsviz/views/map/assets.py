"""The map's colours, and its JavaScript and CSS as single strings."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from lcsviz.views import style
from lcsviz.views.scripts import join_modules

WEB = Path(__file__).with_name("web")


class MapColours(NamedTuple):
    """No ramp passes through green or red, which are kept for the two paths drawn over it."""

    ground: str
    path: str
    word: str
    ramps: dict[str, tuple[str, ...]]
    """For each layer, from a count of one to the largest. Lightness changes one way."""


LIGHT = MapColours(
    ground="#FBFCFD",
    path="#D1341F",
    word="#00996B",
    ramps={
        "nodes": ("#BCDDF0", "#7DB7E0", "#4585C8", "#31499E", "#1A1650"),
        "merges": ("#F6E2A6", "#E9BC55", "#BF8A1E", "#7F5510", "#3B2508"),
        "long": ("#E6D2EE", "#C7A0DC", "#9D68C0", "#6C3897", "#341457"),
        "open": ("#9CCBEA", "#5AA3D8", "#2474B7", "#124A85", "#0A2547"),
    },
)
DARK = MapColours(
    ground="#11151D",
    path="#FF6B57",
    word="#3EE0A8",
    ramps={
        "nodes": ("#253370", "#3356A8", "#4487D4", "#80C0F0", "#EAF7FF"),
        "merges": ("#4C3811", "#805E15", "#BC8E20", "#EBC65A", "#FFF6D2"),
        "long": ("#42286A", "#6B3FA0", "#9C68CC", "#CBA3EA", "#F7EBFF"),
        "open": ("#1F4E80", "#2A74B4", "#4BA0DE", "#92CDF4", "#EAF7FF"),
    },
)


def source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


@cache
def styles() -> str:
    def rule(selector: str, colours: MapColours) -> str:
        values = {"ground": colours.ground, "path": colours.path, "word": colours.word}
        values |= {f"ramp-{layer}": " ".join(stops) for layer, stops in colours.ramps.items()}
        return f"{selector} {{ {''.join(f'--{k}: {v}; ' for k, v in values.items())}}}\n"

    own = rule(".lcs-map", LIGHT) + rule('.lcs-map[data-theme="dark"]', DARK)
    return style.css_colours(".lcs-map") + own + source("map.css")


@cache
def script() -> str:
    """A classic script that sets the global `lcsvizMap` to `{mountMap}`."""
    return (
        f"(() => {{\n{join_modules(WEB / 'map.js')}globalThis.lcsvizMap = {{ mountMap }};\n}})();\n"
    )


@cache
def host_script(name: str) -> str:
    """The map with the module that puts it in a page."""
    return join_modules(WEB / name)
