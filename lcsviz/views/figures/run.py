"""One run's bounds over time: for the solver, and for a saved compile, which has no map."""

from collections.abc import Sequence

import plotly.graph_objects as go

from lcsviz.formats.run_record import RunRecord
from lcsviz.model.results import CompileResult
from lcsviz.views.figures import style

HEIGHT = 270


def bound_curve(record: RunRecord) -> go.Figure:
    """The upper bound falling and the lower bound rising. The optimum lies in the shaded gap."""
    curve, result = record.curve, record.result
    uppers = [(m.seconds, m.upper_bound) for m in curve if m.upper_bound is not None]
    lowers = [(m.seconds, m.lower_bound) for m in curve if m.lower_bound is not None]
    # A file of version 1 may end TDC's running bound with its longest path, which is larger.
    uppers = [point for i, point in enumerate(uppers) if point[1] <= uppers[max(0, i - 1)][1]]
    uppers, lowers = _past_the_first(uppers), _past_the_first(lowers)
    if uppers and not lowers and record.lower_bound is not None:
        lowers = [(seconds, record.lower_bound) for seconds in (uppers[0][0], uppers[-1][0])]
    figure = go.Figure()
    for name, points, look in (
        (
            "Running bound" if isinstance(result, CompileResult) else "Upper bound",
            uppers,
            style.ASTAR,
        ),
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
    bounds = [bound for _, bound in uppers + lowers]
    if isinstance(result, CompileResult):
        root = result.root_bound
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


def _past_the_first(points: Sequence[tuple[float, int]]) -> list[tuple[float, int]]:
    """A run opens on a trivial bound, which would flatten the rest of the curve."""
    return [point for point in points if point[1] != points[0][1]] or list(points)
