"""One run: its bounds over time, and the shape of its diagram."""

from collections.abc import Sequence

import plotly.graph_objects as go

from lcsviz.model.results import CompileResult
from lcsviz.server.record import Record
from lcsviz.views.figures import style

HEIGHT = 270


def bound_curve(record: Record) -> go.Figure:
    """The upper bound falling and the lower bound rising. The optimum lies in the shaded gap."""
    curve = record.curve
    uppers = [(m.seconds, m.upper_bound) for m in curve if m.upper_bound is not None]
    lowers = [(m.seconds, m.lower_bound) for m in curve if m.lower_bound is not None]
    if uppers and not lowers and record.lower_bound is not None:
        lowers = [(seconds, record.lower_bound) for seconds in (uppers[0][0], uppers[-1][0])]
    figure = go.Figure()
    for name, points, look in (
        ("Upper bound", uppers, style.ASTAR),
        ("Lower bound", lowers, style.LOWER),
    ):
        if points:
            figure.add_scatter(
                x=[seconds for seconds, _ in points],
                y=[bound for _, bound in points],
                name=name,
                mode="lines+markers",
                line={"color": look.colour, "dash": look.dash, "width": 2.5, "shape": "hv"},
                marker_symbol=look.marker,
                marker_size=[0] * (len(points) - 1) + [10],
                marker_opacity=1,
                fill="tonexty" if points is lowers and uppers else None,
                fillcolor=style.faint(style.SKY, 0.14),
                hovertemplate="%{y:,} after %{x:.3~f} s<extra></extra>",
            )
    bounds = _in_view(uppers) + _in_view(lowers)
    if isinstance(record.result, CompileResult):
        root = record.result.root_bound
        line = {"color": style.ROOT.colour, "dash": style.ROOT.dash, "width": 2}
        figure.add_hline(root, line=line, layer="below")
        figure.add_trace(style.legend_line("UB(r)", style.ROOT))
        bounds.append(root)
    low, high = min(bounds, default=0), max(bounds, default=1)
    margin = max(1, 0.07 * (high - low))
    figure.layout.xaxis = {"title": {"text": "Seconds"}, "rangemode": "tozero"}
    figure.layout.yaxis = {
        "title": {"text": "Letters"},
        "range": [low - margin, high + margin],
        "dtick": 1 if high - low < 6 else None,
    }
    return style.finish(figure, HEIGHT, showlegend=True, legend_traceorder="normal")


def _in_view(points: Sequence[tuple[float, int]]) -> list[int]:
    """A run opens on trivial bounds, which would flatten the rest of the curve."""
    levels = list(dict.fromkeys(bound for _, bound in points))
    return levels[1:] or levels


def layer_widths(result: CompileResult) -> go.Figure:
    look = style.ASTAR if result.settings.method == "astar" else style.TDC
    shared = {
        "y": result.widths,
        "name": "Width of each layer",
        "hovertemplate": "layer %{x}: %{y:,} nodes<extra></extra>",
    }
    if len(result.widths) <= 60:
        figure = go.Figure(go.Bar(marker_color=look.colour, **shared))
    else:
        line = {"color": look.colour, "width": 1.5, "shape": "hvh"}
        figure = go.Figure(go.Scatter(mode="lines", line=line, fill="tozeroy", **shared))
    figure.update_xaxes(title_text="Layer (Z<sup>lp</sup>)")
    figure.update_xaxes(dtick=1 if len(result.widths) < 8 else None)
    figure.update_yaxes(title_text="Nodes", dtick=1 if max(result.widths, default=0) < 6 else None)
    return style.finish(figure, HEIGHT, showlegend=True)
