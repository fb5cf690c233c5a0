"""A*C beside TDC at one setting."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lcsviz.experiments.comparison import Comparison, References, paper_bound
from lcsviz.views.figures import style

NAMES = ("A*C", "TDC")


def reference_lines(references: References) -> list[tuple[str, int, style.Look]]:
    root, subset, best = references
    lines = []
    if best is not None:
        name = "Optimum" if best.optimal else "Lower bound"
        lines.append((name, best.lower_bound, style.LOWER))
    if subset is not None:
        numbers = ", ".join(str(index + 1) for index in sorted(subset.strings))
        name = f"Subset bound (strings {numbers}{', cut short' * subset.cut_short})"
        lines.append((name, subset.bound, style.SUBSET))
    if root is not None:
        lines.append(("UB(r)", root.ub, style.ROOT))
    return lines


def head_to_head(comparison: Comparison) -> go.Figure:
    """Bound, nodes and time as bars. A bar's customdata is 0 for A*C and 1 for TDC."""
    results = (comparison.astar, comparison.tdc)
    lines = reference_lines(comparison.references)
    running = [comparison.tdc.running_bound] if comparison.tdc else []
    done = [result for result in results if result is not None]
    panels: dict[str, list[tuple[float, str]]] = {
        "Upper bound (lower is better)": [
            (0, "not finished") if bound is None else (bound, f"{bound:,}")
            for bound in map(paper_bound, done)
        ],
        "Nodes": [(r.nodes, f"{r.nodes:,}") for r in done],
        "Time": [(r.seconds, style.duration(r.seconds)) for r in done],
    }
    figure = make_subplots(
        1, 3, column_widths=[0.56, 0.22, 0.22], horizontal_spacing=0.07, subplot_titles=list(panels)
    )
    indices = [index for index, result in enumerate(results) if result is not None]
    looks = [(style.ASTAR, style.TDC)[index] for index in indices]
    for column, bars in enumerate(panels.values(), 1):
        bar = go.Bar(
            x=indices,
            y=[value for value, _ in bars],
            text=[label for _, label in bars],
            customdata=[[index] for index in indices],
            marker_color=[each.colour for each in looks],
            marker_pattern={"shape": [each.pattern for each in looks], "solidity": 0.08},
            marker_pattern_fillmode="overlay",
            textposition=["auto" if column == 1 and value else "outside" for value, _ in bars],
            textfont_size=26 if column == 1 else 16,
            insidetextfont={"color": "white", "weight": "bold"},
            width=0.5 if column == 1 else 0.65,
            cliponaxis=False,
            constraintext="none",
            unselected_marker_opacity=1,
            hovertemplate="%{text}<br>Click to step through this run<extra></extra>",
            showlegend=False,
        )
        figure.add_trace(bar, 1, column)
        values = [value for value, _ in bars]
        values += [*running, *(line[1] for line in lines)] if column == 1 else []
        figure.update_yaxes(
            range=[0, (1.05 if column == 1 else 1.15) * (max(values, default=0) or 1)],
            visible=column == 1 and bool(values),
            fixedrange=True,
            showgrid=False,
            row=1,
            col=column,
        )
        figure.update_xaxes(
            tickvals=[0, 1],
            ticktext=NAMES,
            range=[-0.6, 1.6],
            fixedrange=True,
            row=1,
            col=column,
        )
    for name, value, look in lines:
        line = {"color": look.colour, "dash": look.dash, "width": 2.5}
        figure.add_shape(
            type="line", xref="x domain", x0=0, x1=1, y0=value, y1=value, line=line, layer="below"
        )
        figure.add_trace(style.legend_line(f"{name}: <b>{value:,}</b>", look), 1, 1)
    for value in running:
        figure.add_scatter(
            x=[0.62, 1.38],
            y=[value, value],
            mode="lines+markers",
            name=f"TDC's running bound: <b>{value:,}</b>",
            line={"color": style.ORANGE, "width": 2.5},
            marker={"symbol": ["triangle-right", "triangle-left"], "size": 12},
            hoverinfo="skip",
            row=1,
            col=1,
        )
    legend = {"y": -0.12, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
    style.finish(figure, 350, margin_t=30).layout.legend.update(legend)
    return figure.update_xaxes(tickfont_size=16)
