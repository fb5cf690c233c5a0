"""Sweeps over φ and β. A point's customdata is its line's number and its φ or β."""

from statistics import fmean
from typing import Any, Literal

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lcsviz.experiments.comparison import References
from lcsviz.experiments.rows import Spread
from lcsviz.experiments.sweeps import Point
from lcsviz.model.instance import Instance
from lcsviz.views.figures import style

Measure = Literal["size", "bound", "running_bound", "seconds", "nodes"]
TITLES = {
    "size": "φ for A*C, β for TDC",
    "bound": "Upper bound",
    "seconds": "Seconds",
    "nodes": "Nodes",
}
HEIGHT = 400
RUNNING_BOUND = "TDC's running bound"


def by_size(lines: list[list[Point]], references: list[References]) -> go.Figure:
    """The paper's Figure 2: bound, time and nodes against φ and β."""
    figure = _panels(lines, [("size", "bound"), ("size", "seconds"), ("size", "nodes")])
    return _with_references(figure, references, [1])


def by_cost(lines: list[list[Point]], references: list[References]) -> go.Figure:
    """What a bound costs: bound against time, and against size."""
    figure = _panels(lines, [("seconds", "bound"), ("nodes", "bound")])
    return _with_references(figure, references, [1, 2])


def _spread(point: Point, measure: Measure) -> Spread | None:
    return Spread(point.size, None) if measure == "size" else getattr(point, measure)


def _means(points: list[Point], measure: Measure) -> list[float | None]:
    return [known.mean if (known := _spread(point, measure)) else None for point in points]


def _log_axis(lines: list[list[Point]], measure: Measure) -> dict[str, Any]:
    return style.log_axis(mean or 0 for points in lines for mean in _means(points, measure))


def _hover(point: Point) -> str:
    def shown(bound: Spread) -> str:
        return f"{bound.mean:,.1f}" + (
            "" if bound.deviation is None else f" ± {bound.deviation:.1f}"
        )

    astar, running = point.settings.method == "astar", point.running_bound
    name = "bound" if astar and not point.settings.complete else "longest path"
    lines = [
        f"<b>{style.line_name(point.settings)}, {'φ' if astar else 'β'} = {point.size:,}</b>",
        f"{name} {shown(point.bound)}" if point.bound else "no longest path",
        f"running bound {shown(running)}" if name != "bound" and running else "",
        f"{point.nodes.mean:,.0f} nodes, {style.duration(point.seconds.mean)}",
        f"runs stopped early: {point.stopped}" if point.stopped else "",
    ]
    return "<br>".join(filter(None, lines))


def _band(points: list[Point], measure: Measure, colour: str, group: str) -> go.Scatter:
    """One standard deviation either side of the mean, kept above 0 on a logarithmic axis."""
    known = {point.size: spread for point in points if (spread := _spread(point, measure))}
    floor = 0 if measure == "bound" else 0.25
    high = [mean + (deviation or 0) for mean, deviation in known.values()]
    low = [max(mean - (deviation or 0), floor * mean) for mean, deviation in known.values()]
    return go.Scatter(
        x=[*known, *reversed(known)],
        y=high + low[::-1],
        fill="toself",
        fillcolor=style.faint(colour, 0.11),
        mode="none",
        hoverinfo="skip",
        legendgroup=group,
        showlegend=False,
    )


def _curve(
    points: list[Point], number: int, axes: tuple[Measure, Measure], name: str, look: style.Look
) -> go.Scatter:
    return go.Scatter(
        x=_means(points, axes[0]),
        y=_means(points, axes[1]),
        mode="lines+markers",
        name=name,
        legendgroup=name,
        line={"color": look.colour, "dash": look.dash, "width": 2},
        marker_symbol=[look.marker + ("-open" if point.stopped else "") for point in points],
        marker_size=9,
        unselected_marker_opacity=1,
        customdata=[[number, point.size] for point in points],
        text=[_hover(point) for point in points],
        hovertemplate="%{text}<extra></extra>",
    )


def _panels(lines: list[list[Point]], axes: list[tuple[Measure, Measure]]) -> go.Figure:
    widths = [0.42, 0.29, 0.29] if len(axes) == 3 else None
    figure = make_subplots(1, len(axes), column_widths=widths, horizontal_spacing=0.08)
    bands, curves = [], []
    names = [style.line_name(points[0].settings) for points in lines if points]
    for column, (x, y) in enumerate(axes, 1):
        where = {"xaxis": f"x{column}", "yaxis": f"y{column}"}
        for number, points in enumerate(lines):
            if not points:
                continue
            settings = points[0].settings
            look, name = style.look(settings), style.line_name(settings)
            if names.count(name) > 1:
                name = ", ".join([name, *style.unusual(settings)])
            if x == "size":
                bands.append(_band(points, y, look.colour, name).update(**where))
            drawn = [_curve(points, number, (x, y), name, look)]
            if y == "bound" and settings.method == "tdc" and points[0].running_bound:
                drawn.insert(
                    0,
                    _curve(points, number, (x, "running_bound"), RUNNING_BOUND, style.TDC_RUNNING),
                )
            curves += [curve.update(showlegend=column == 1, **where) for curve in drawn]
        figure.update_xaxes(title_text=TITLES[x], row=1, col=column, **_log_axis(lines, x))
        scale = {} if y == "bound" else _log_axis(lines, y)
        figure.update_yaxes(title_text=TITLES[y], row=1, col=column, **scale)
    figure.add_traces(bands + curves)
    return style.finish(figure, HEIGHT, legend_font_size=13)


def _with_references(figure: go.Figure, known: list[References], columns: list[int]) -> go.Figure:
    bests = [each.best for each in known if each.best]
    lower_name = "Optimum" if all(best.optimal for best in bests) else "Lower bound"
    subsets = [each.subset for each in known if each.subset]
    subset_name = "Subset bound" + ", cut short" * any(subset.cut_short for subset in subsets)
    for name, look, values in (
        ("UB(r)", style.ROOT, [each.root.ub for each in known if each.root]),
        (subset_name, style.SUBSET, [subset.bound for subset in subsets]),
        (lower_name, style.LOWER, [best.lower_bound for best in bests]),
    ):
        if len(values) == len(known):
            mean = fmean(values)
            figure.add_trace(style.legend_line(f"{name}: {round(mean, 1):,g}", look), 1, 1)
            for column in columns:
                axis = "" if column == 1 else column
                figure.add_shape(
                    type="line",
                    xref=f"x{axis} domain",
                    yref=f"y{axis}",
                    x0=0,
                    x1=1,
                    y0=mean,
                    y1=mean,
                    line={"color": look.colour, "dash": look.dash, "width": 2},
                    layer="below",
                )
    return figure


def root_bounds(instances: tuple[Instance, ...], references: list[References]) -> go.Figure:
    """UB1, UB2 and UB3 side by side, for each instance."""
    known = [
        (number, instance, each.root)
        for number, (instance, each) in enumerate(zip(instances, references, strict=True), 1)
        if each.root
    ]
    figure = go.Figure()
    for bound, name, look in (
        ("ub1", "UB1: letter counts", style.LABELINGS["l2"]),
        ("ub2", "UB2: neighbouring pairs", style.LABELINGS["l1"]),
        ("ub3", "UB3: the pairs in P", style.ASTAR),
    ):
        figure.add_bar(
            x=[number for number, _, _ in known],
            y=[getattr(root, bound) for _, _, root in known],
            name=name,
            marker_color=look.colour,
            marker_pattern={"shape": look.pattern, "solidity": 0.1, "fillmode": "overlay"},
            texttemplate="%{y:,}",
            textposition="outside",
            cliponaxis=False,
            hovertext=[style.text(instance.name) for _, instance, _ in known],
            hovertemplate="%{hovertext}<br>%{y:,}<extra></extra>",
        )
    figure.update_xaxes(title_text="Instance", type="category")
    figure.update_yaxes(title_text="Bound at the root")
    return style.finish(figure, HEIGHT, barmode="group")
