"""Colours, lines and layout shared by the plots.

The colours are Okabe and Ito's, which colour-blind readers can tell apart. Whatever differs in
colour also differs in marker, dash or pattern. Text takes its colour from the page's theme.
"""

import html
from collections.abc import Iterable
from typing import Any, NamedTuple

import plotly.graph_objects as go

from lcsviz.model.settings import Settings

BLUE = "#0072B2"
SKY = "#56B4E9"
GREEN = "#009E73"
ORANGE = "#E69F00"
VERMILLION = "#D55E00"
PURPLE = "#CC79A7"
GREY = "#8A8F98"

LABELING_NAMES = {"l1": "L1", "l2": "static L2", "dynamic": "dynamic L2"}


class Look(NamedTuple):
    colour: str
    marker: str = "circle"
    dash: str = "solid"
    pattern: str = ""


ASTAR = Look(BLUE)
TDC = Look(VERMILLION, "square", pattern="/")
TDC_RUNNING = Look(VERMILLION, "x", "longdash")
LABELINGS = {
    "dynamic": ASTAR,
    "l1": Look(SKY, "triangle-up", pattern="."),
    "l2": Look(ORANGE, "cross", pattern="x"),
}
ROOT = Look(GREY, dash="dash")
SUBSET = Look(PURPLE, dash="dashdot")
LOWER = Look(GREEN, "diamond", "dot")


def look(settings: Settings) -> Look:
    if settings.method != "astar":
        return TDC
    return LABELINGS[settings.labeling]._replace(dash="dot" if settings.complete else "solid")


def line_name(settings: Settings) -> str:
    if settings.method != "astar":
        return "TDC"
    return f"A*C, {LABELING_NAMES[settings.labeling]}" + (", complete" if settings.complete else "")


def unusual(settings: Settings) -> list[str]:
    """What differs from the paper's settings, and is not in the line's name."""
    parts = [f"k = {settings.k:,}"] * (settings.k != Settings.k)
    parts += ["no dominance"] * (not settings.dominance)
    return parts + ["no absorption"] * bool(settings.phi and not settings.absorption)


def text(value: str, limit: int = 60) -> str:
    """Users' text, which plotly would otherwise read as HTML."""
    return html.escape(value[:limit] + ("…" if len(value) > limit else ""), quote=False)


def duration(seconds: float) -> str:
    """
    >>> duration(0.00042), duration(0.042), duration(4.21), duration(421)
    ('0.4 ms', '42 ms', '4.2 s', '421 s')
    """
    value, unit = (seconds * 1000, "ms") if seconds < 1 else (seconds, "s")
    return f"{value:.1f} {unit}" if value < 10 else f"{value:,.0f} {unit}"


def faint(colour: str, opacity: float = 0.16) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def legend_line(name: str, line: Look) -> go.Scatter:
    """A legend entry for a line drawn as a shape."""
    style = {"color": line.colour, "dash": line.dash, "width": 2.5}
    return go.Scatter(x=[None], y=[None], mode="lines", name=name, line=style, hoverinfo="skip")


def finish(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    """Sets attributes one by one, which is far cheaper than plotly's `update` methods."""
    page = figure.layout
    page.height, page.hovermode, page.font = height, "closest", {"size": 14}
    page.margin = {"l": 10, "r": 10, "t": 10, "b": 10}
    page.legend = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": 14}}
    for standoff, axes in ((8, figure.select_xaxes()), (14, figure.select_yaxes())):
        for axis in axes:
            axis.automargin, axis.tickfont = True, {"size": 13}
            axis.title.font, axis.title.standoff = {"size": 14}, standoff
    for path, value in layout.items():
        page[path] = value
    return figure


def log_axis(values: Iterable[float], crowded: float = 1_000) -> dict[str, Any]:
    """Ticks at 1, 2 and 5; only at powers of ten if the values span a ratio above `crowded`."""
    positive = [value for value in values if value > 0] or [1]
    ratio = max(positive) / min(positive)
    step = 1 if ratio > crowded else "D2" if ratio > 4 else None
    ticks = "~s" if min(positive) >= 10 and max(positive) >= 10_000 else ",~r"
    return {"type": "log", "dtick": step, "tickformat": ticks, "minorloglabels": "complete"}
