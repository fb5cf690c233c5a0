"""The paper's Table 1 and Figures 1, 3 and 4."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any, NamedTuple

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lcsviz.experiments.paper_tables import (
    UNNAMED_SETS,
    Compared,
    InstanceClass,
    Measured,
    Solver,
    Variant,
    completed,
)
from lcsviz.formats.rows import gap
from lcsviz.views.figures import style, tables

HEIGHT = 420
MOST_FILES_LISTED = 30
METHOD_NAMES = {"astar": "A*C", "tdc": "TDC", "solve": "Best answer"}
SOLVER = style.Look(style.PURPLE, "star", pattern="+")
SPARE_LOOKS = (
    style.Look(style.ORANGE, "cross", pattern="x"),
    style.Look(style.SKY, "triangle-up", pattern="."),
    style.Look("#8C6D31", "pentagon", pattern="|"),
    style.Look(style.GREY, "triangle-down", pattern="-"),
    SOLVER,
    style.ASTAR,
)
"""For further variants of a method. Figure 3 shows as many variants as there are looks here."""


def variant_name(variant: Variant) -> str:
    if isinstance(variant, Solver):
        seconds = f", {variant.time_limit:g} s" if variant.time_limit else ""
        threads = f", {variant.threads} thread" + "s" * (variant.threads != 1)
        return f"Best answer{seconds}{threads if variant.threads else ''}"
    astar = variant.method == "astar"
    letter, size = ("φ", variant.phi) if astar else ("β", variant.beta)
    parts = [style.line_name(variant), f"{letter} = {size:,}" if size else "exact"]
    return ", ".join(parts + style.unusual(variant))


def table_1(rows: Sequence[dict[str, Any]]) -> str:
    """`paper_tables.table_rows` in the layout of the paper's Table 1, the tightest bound bold."""
    columns = {
        "astar": {"bound": "bound", "deviation": "σ", "seconds": "time", "gap": "gap %"},
        "tdc": {"bound": "bound", "deviation": "σ", "seconds": "time", "gap": "gap %"},
        "solve": {"bound": "bound", "seconds": "time", "gap": "gap %", "optimal": "proved"},
    }
    columns["tdc"]["running_bound"] = "running"
    columns = {method: names for method, names in columns.items() if f"{method}_bound" in rows[0]}
    groups = "".join(
        f'<th colspan="{len(names)}" class="lcs-group">{METHOD_NAMES[method]}</th>'
        for method, names in columns.items()
    )
    sets = {row["set"] for row in rows}
    named = len(sets) > 1 or sets.isdisjoint(UNNAMED_SETS)
    heads = _cells("th", ["n", "|Σ|", "m", "files", "UB(r)"], ruled=False)
    heads += "".join(_cells("th", list(names.values())) for names in columns.values())
    html = (
        f'<thead><tr><td colspan="6"></td>{groups}<th class="lcs-group">lower</th></tr>'
        f'<tr><th class="lcs-note">class</th>{heads}{_cells("th", ["bound"])}</tr></thead>'
    )
    for row in rows:
        shape = [f"{row[name]:,}" for name in ("length", "alphabet_size", "strings", "instances")]
        html += f'<tr><th scope="row">{escape(row["set"]) * named}{_files(row["files"])}</th>'
        html += _cells("td", [*shape, _cell(row, "root", "bound")], ruled=False)
        for method, names in columns.items():
            html += _cells("td", [_cell(row, method, name) for name in names])
        html += _cells("td", [_number(row["lower_bound"])]) + "</tr>"
    return tables.frame("table lcs-wide", "Main results", html)


def _files(names: list[str]) -> str:
    """The first file, and all of them under the pointer. A long name is cut by the style sheet."""
    more = f"<small>and {len(names) - 1:,} more</small>" * (len(names) > 1)
    listed = escape("\n".join(names[:MOST_FILES_LISTED]))
    return f'<div class="lcs-files" title="{listed}"><span>{escape(names[0])}</span>{more}</div>'


def _cells(tag: str, texts: list[str], ruled: bool = True) -> str:
    first = f'<{tag} class="lcs-first">' if ruled else f"<{tag}>"
    return first + f"</{tag}><{tag}>".join(texts) + f"</{tag}>"


def _number(value: float | None) -> str:
    return tables.MISSING if value is None else f"{value:,.1f}"


def _cell(row: dict[str, Any], method: str, column: str) -> str:
    value = row[f"{method}_{column}"]
    if column == "bound":
        bounds = (row.get(f"{name}_bound") for name in ("root", *METHOD_NAMES))
        tightest = value is not None and all(other is None or value <= other for other in bounds)
        stopped = method != "solve" and row.get(f"{method}_stopped")
        return (f"<b>{_number(value)}</b>" if tightest else _number(value)) + "†" * bool(stopped)
    if column == "optimal":
        return f"{value:,}"
    return style.duration(value) if column == "seconds" and value is not None else _number(value)


class Difference(NamedTuple):
    title: str
    look: style.Look
    percent: Callable[[Measured], float | None]


def _below(upper: float | None, lower: float | None) -> float | None:
    return None if upper is None or lower is None else gap(upper, lower)


def figure_1(measured: list[Measured]) -> go.Figure:
    def percent(each: Measured) -> float | None:
        return gap(each.root.ub2, each.root.ub3) if each.root else None

    return _boxes(measured, [Difference("1 − UB3(r) / UB2(r)", style.ASTAR, percent)])


def figure_4(measured: list[Measured], compared: Compared) -> go.Figure:
    astar, tdc, _ = compared
    to_root = Difference(
        "1 − A*C bound / UB(r)", style.ASTAR, lambda m: _below(m.root_bound, m.bound(astar))
    )
    to_tdc = Difference(
        "1 − A*C bound / TDC longest path",
        style.TDC,
        lambda m: _below(m.bound(tdc), m.bound(astar)),
    )
    return _boxes(measured, [to_root, to_tdc] if tdc else [to_root])


def _boxes(measured: list[Measured], differences: list[Difference]) -> go.Figure:
    """A box for each set, with a marker for each instance."""
    sets = list(dict.fromkeys(each.shape.set for each in measured))
    figure = make_subplots(1, len(differences), horizontal_spacing=0.12)
    for column, (title, look, percent) in enumerate(differences, 1):
        known = [(each, value) for each in measured if (value := percent(each)) is not None]
        box = go.Box(
            x=[sets.index(each.shape.set) for each, _ in known],
            y=[value for _, value in known],
            text=[style.text(each.name) for each, _ in known],
            boxpoints="all",
            pointpos=0,
            jitter=0.5,
            width=0.4,
            marker={"color": look.colour, "symbol": look.marker, "size": 7},
            fillcolor=style.faint(look.colour),
            hoveron="points",
            hovertemplate="%{text}<br>%{y:.1f}%<extra></extra>",
        )
        figure.add_trace(box, 1, column)
        figure.update_yaxes(title_text=title, row=1, col=column)
    figure.update_yaxes(ticksuffix="%", zeroline=False)
    figure.add_hline(0, line={"color": style.GREY, "width": 1}, layer="below")
    figure.update_xaxes(
        tickvals=list(range(len(sets))),
        ticktext=[style.text(name, 24) for name in sets],
        range=[-0.6, len(sets) - 0.4],
    )
    return style.finish(figure, HEIGHT, showlegend=False)


def slots(variants: list[Variant]) -> list[Variant]:
    """Those that get a bar of their own: a complete diagram goes behind its run stopped at t."""
    behind = set(map(completed, variants))
    return [variant for variant in variants if variant not in behind]


def figure_3(classes: list[InstanceClass], variants: list[Variant]) -> go.Figure:
    """Bounds as bars, and times and sizes as dots: a bar's length means nothing on a log axis."""
    figure = make_subplots(
        1, 3, shared_yaxes=True, column_widths=[0.42, 0.29, 0.29], horizontal_spacing=0.04
    )
    shown, looks = slots(variants)[: len(SPARE_LOOKS)], list[style.Look]()
    height = 0.8 / max(2, len(shown))
    for slot, variant in enumerate(shown):
        usual = (
            SOLVER if isinstance(variant, Solver) else style.look(variant)._replace(dash="solid")
        )
        looks.append(next(look for look in (usual, *SPARE_LOOKS) if look not in looks))
        offset = (slot - (len(shown) - 1) / 2) * height
        places = [(row + offset, each) for row, each in enumerate(classes)]
        if (complete := completed(variant)) and complete in variants:
            _add_variant(figure, places, complete, looks[-1], height, pale=True)
        _add_variant(figure, places, variant, looks[-1], height, pale=False)
        if not isinstance(variant, Solver) and variant.method == "tdc":
            _add_running_bound(figure, places, variant, looks[-1])
    _add_bounds(figure, classes)
    for column, title in enumerate(("Upper bound", "Seconds", "Nodes"), 1):
        values = (x for dots in figure.select_traces(row=1, col=column) for x in dots.x if x)
        scale = style.log_axis(values, crowded=30) if column > 1 else {}
        figure.update_xaxes(title_text=title, showgrid=True, row=1, col=column, **scale)
    figure.update_yaxes(
        tickvals=list(range(len(classes))),
        ticktext=[
            f"{style.text(name, 20)}<br>n={n}, |Σ|={size}, m={m}"
            for name, n, size, m in (each.shape for each in classes)
        ],
        range=[len(classes) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    pixels = 160 + max(62, 19 * len(shown)) * max(2, len(classes))
    return style.finish(figure, pixels, barmode="overlay", legend_y=1)


def _add_variant(
    figure: go.Figure,
    places: list[tuple[float, InstanceClass]],
    variant: Variant,
    look: style.Look,
    height: float,
    pale: bool,
) -> None:
    name = variant_name(variant)
    known = [(y, each, bound.mean) for y, each in places if (bound := each.bound(variant))]
    stopped = [0 if isinstance(variant, Solver) else each.stopped(variant) for _, each, _ in known]
    shared = {
        "y": [y for y, _, _ in known],
        "name": name,
        "legendgroup": look.colour,
        "opacity": 0.35 if pale else 1,
        "hovertext": [name + (f"<br>runs stopped early: {n}" if n else "") for n in stopped],
        "hovertemplate": "%{x:,.4~r}<br>%{hovertext}<extra></extra>",
    }
    bar = go.Bar(
        x=[bound for _, _, bound in known],
        orientation="h",
        width=height * 0.92,
        showlegend=not pale,
        marker_color=look.colour,
        marker_pattern={"shape": look.pattern, "solidity": 0.1, "fillmode": "overlay"},
        **shared,
    )
    figure.add_trace(bar, 1, 1)
    for column, measure in ((2, "seconds"), (3, "nodes")):
        symbols = [look.marker + "-open" * bool(n) for n in stopped]
        dots = go.Scatter(
            x=[each.mean(measure, variant) for _, each, _ in known],
            mode="markers",
            showlegend=False,
            marker={"color": look.colour, "symbol": symbols, "size": 11},
            **shared,
        )
        figure.add_trace(dots, 1, column)


def _add_running_bound(
    figure: go.Figure, places: list[tuple[float, InstanceClass]], tdc: Variant, look: style.Look
) -> None:
    bounds = [each.mean("running_bound", tdc) for _, each in places]
    if any(bound is not None for bound in bounds):
        figure.add_scatter(
            x=bounds,
            y=[y for y, _ in places],
            mode="markers",
            name="TDC's running bound",
            legendgroup=look.colour,
            marker={"color": "white", "size": 9, "line": {"color": "black", "width": 2}},
            hovertemplate="TDC's running bound %{x:,.1f}<extra></extra>",
        )


def _add_bounds(figure: go.Figure, classes: list[InstanceClass]) -> None:
    figure.add_scatter(
        x=[x for each in classes for x in (*[each.mean("root_bound")] * 2, None)],
        y=[y for row in range(len(classes)) for y in (row - 0.48, row + 0.48, None)],
        mode="lines",
        name="UB(r)",
        line={"color": style.ROOT.colour, "dash": "dot", "width": 3},
        hovertemplate="UB(r) %{x:,.1f}<extra></extra>",
    )
    if all(each.mean("lower_bound") is None for each in classes):
        return
    figure.add_scatter(
        x=[each.mean("lower_bound") for each in classes],
        y=list(range(len(classes))),
        mode="markers",
        name="Lower bound",
        marker={"color": style.LOWER.colour, "symbol": style.LOWER.marker, "size": 13},
        marker_line={"color": "white", "width": 1.5},
        hovertemplate="lower bound %{x:,.1f}<extra></extra>",
    )
