"""Branch-and-bound's effort against φ and β; the sizes of exact, reduced and relaxed diagrams."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lcsviz.experiments.open_questions import DiagramSizes, Effort
from lcsviz.model.settings import Settings
from lcsviz.views.figures import style

_LINES = {"astar": ("A*C, against φ", style.ASTAR), "tdc": ("TDC, against β", style.TDC)}
_PANELS = {"subproblems": "Subproblems compiled", "nodes": "Nodes in all their diagrams"}


def efforts(lines: dict[str, list[Effort]]) -> go.Figure:
    """A point's customdata is its line's number and its own."""
    figure = make_subplots(1, 2, horizontal_spacing=0.12)
    everything = [effort for line in lines.values() for effort in line]
    for column, (field, title) in enumerate(_PANELS.items(), 1):
        for number, (compiler, line) in enumerate(lines.items()):
            name, look = _LINES[compiler]
            symbols = [look.marker + "-open" * (not effort.proved) for effort in line]
            trace = go.Scatter(
                x=[effort.width for effort in line],
                y=[getattr(effort, field) for effort in line],
                name=name,
                legendgroup=compiler,
                showlegend=column == 1,
                mode="lines+markers",
                line={"color": look.colour, "width": 2.5},
                marker={"symbol": symbols, "size": 11, "line_width": 2, "line_color": look.colour},
                customdata=[[number, index] for index in range(len(line))],
                text=list(map(_outcome, line)),
                unselected_marker_opacity=1,
                hovertemplate="%{y:,} at %{x}<br>%{text}<extra></extra>",
            )
            figure.add_trace(trace, 1, column)
        values = [getattr(effort, field) for effort in everything]
        axis = style.log_axis(values) if min(values) > 0 else {"rangemode": "tozero"}
        widths = sorted({effort.width for effort in everything})
        figure.update_yaxes(title_text=title, **axis, col=column)
        figure.update_xaxes(title_text="φ or β", type="log", tickvals=widths, col=column)
    return style.finish(figure, 360)


def _outcome(effort: Effort) -> str:
    if effort.proved:
        return f"Optimum {effort.lower_bound}, proved"
    return f"Stopped between {effort.lower_bound} and {effort.upper_bound}"


def sizes(found: DiagramSizes, settings: Settings) -> go.Figure:
    rows = [
        ("Exact", found.exact, style.Look(style.GREY), "optimum"),
        ("Exact, reduced", found.reduced, style.LOWER, "optimum"),
        (f"A*C, φ = {settings.phi:,}, complete", found.astar_complete, style.ASTAR, "bound"),
        (f"A*C, φ = {settings.phi:,}, stopped at t", found.astar, style.LABELINGS["l1"], "bound"),
        (f"TDC, β = {settings.beta:,}", found.tdc, style.TDC, "bound"),
    ]
    nodes = [size.nodes if size else 0 for _, size, *_ in rows]
    bar = go.Bar(
        y=[name for name, *_ in rows],
        x=nodes,
        orientation="h",
        marker_color=[look.colour for _, _, look, _ in rows],
        text=[
            f"<b>{size.nodes:,}</b> nodes, {noun} {size.bound}" if size else "not finished in time"
            for _, size, _, noun in rows
        ],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure = go.Figure(bar)
    figure.update_xaxes(title_text="Nodes", range=[0, 1.35 * max(*nodes, 1)], fixedrange=True)
    figure.update_yaxes(autorange="reversed", fixedrange=True)
    return style.finish(figure, 300)
