"""The paper's Figures 1, 3 and 4, for the instances of a study."""

from collections.abc import Callable
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lcsviz.experiments.comparison import gap
from lcsviz.experiments.paper_tables import (
    ASTAR,
    COMPLETE,
    EAGER,
    TDC,
    InstanceClass,
    Measured,
    Study,
)
from lcsviz.views.figures import style

HEIGHT = 420
BAR_HEIGHT = 0.26


class Difference(NamedTuple):
    title: str
    look: style.Look
    percent: Callable[[Measured], float | None]


def _ub3_below_ub2(each: Measured) -> float | None:
    return gap(each.root.ub2, each.root.ub3) if each.root else None


def _astar_below_root(each: Measured) -> float | None:
    astar = each.runs.get(ASTAR)
    if astar is None:
        return None
    return gap(each.root.ub if each.root else astar.root_bound, astar.upper_bound)


def _astar_below_tdc(each: Measured) -> float | None:
    if ASTAR not in each.runs or TDC not in each.runs:
        return None
    return gap(each.runs[TDC].upper_bound, each.runs[ASTAR].upper_bound)


def figure_1(measured: list[Measured]) -> go.Figure:
    return _boxes(measured, [Difference("1 − UB3(r) / UB2(r)", style.ASTAR, _ub3_below_ub2)])


def figure_4(measured: list[Measured]) -> go.Figure:
    return _boxes(
        measured,
        [
            Difference("1 − A*C bound / UB(r)", style.ASTAR, _astar_below_root),
            Difference("1 − A*C bound / TDC bound", style.TDC, _astar_below_tdc),
        ],
    )


def _boxes(measured: list[Measured], differences: list[Difference]) -> go.Figure:
    """A box for each set, with a marker for each instance."""
    sets = list(dict.fromkeys(each.member.set_name for each in measured))
    figure = make_subplots(1, len(differences), horizontal_spacing=0.12)
    for column, (title, look, percent) in enumerate(differences, 1):
        known = [(each.member, value) for each in measured if (value := percent(each)) is not None]
        box = go.Box(
            x=[sets.index(member.set_name) for member, _ in known],
            y=[value for _, value in known],
            text=[style.text(member.instance.name) for member, _ in known],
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


def figure_3(study: Study, classes: list[InstanceClass]) -> go.Figure:
    """Bounds, times and sizes of each class. A paler bar behind stands for the complete diagram."""
    figure = make_subplots(
        1, 3, shared_yaxes=True, column_widths=[0.42, 0.29, 0.29], horizontal_spacing=0.04
    )
    runs = study.runs()
    bars = {
        EAGER: ("A*C, L1, φ = 1", style.LABELINGS["l1"]),
        ASTAR: (f"{style.line_name(runs[ASTAR])}, φ = {runs[ASTAR].phi:,}", style.ASTAR),
        TDC: (f"TDC, β = {runs[TDC].beta:,}", style.TDC),
    }
    for slot, (run, (name, look)) in enumerate(bars.items()):
        for shown in (COMPLETE.get(run, ""), run):
            known = [(row, mean) for row, each in enumerate(classes) if (mean := each.means(shown))]
            label = name if shown == run else f"{name}, complete"
            for column, measure in enumerate(("bound", "seconds", "nodes"), 1):
                bar = go.Bar(
                    y=[row + (slot - 1) * BAR_HEIGHT for row, _ in known],
                    x=[getattr(mean, measure).mean for _, mean in known],
                    orientation="h",
                    width=BAR_HEIGHT * 0.92,
                    name=label,
                    legendgroup=run,
                    showlegend=column == 1 and shown == run,
                    marker_color=look.colour,
                    marker_pattern={"shape": look.pattern, "solidity": 0.1, "fillmode": "overlay"},
                    opacity=1 if shown == run else 0.35,
                    hovertext=[
                        label + (f"<br>runs stopped early: {mean.stopped}" if mean.stopped else "")
                        for _, mean in known
                    ],
                    hovertemplate="%{x:,.4~r}<br>%{hovertext}<extra></extra>",
                )
                figure.add_trace(bar, 1, column)
    _add_bounds(figure, classes)
    for column, title in enumerate(("Upper bound", "Seconds", "Nodes"), 1):
        values = (x for bar in figure.select_traces(row=1, col=column) for x in bar.x)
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
    return style.finish(figure, 140 + 62 * max(2, len(classes)), barmode="overlay", legend_y=1)


def _add_bounds(figure: go.Figure, classes: list[InstanceClass]) -> None:
    figure.add_scatter(
        x=[x for each in classes for x in (each.root_bound, each.root_bound, None)],
        y=[y for row in range(len(classes)) for y in (row - 0.48, row + 0.48, None)],
        mode="lines",
        name="UB(r)",
        line={"color": style.ROOT.colour, "dash": "dot", "width": 3},
        hovertemplate="UB(r) %{x:,.1f}<extra></extra>",
    )
    figure.add_scatter(
        x=[each.lower_bound for each in classes],
        y=list(range(len(classes))),
        mode="markers",
        name="Lower bound",
        marker={"color": style.LOWER.colour, "symbol": style.LOWER.marker, "size": 13},
        marker_line={"color": "white", "width": 1.5},
        hovertemplate="lower bound %{x:,.1f}<extra></extra>",
    )
