"""The Batch page's table and figures, for a job or for an opened CSV file."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from lcsviz.experiments.paper_tables import (
    Compared,
    Findings,
    Measured,
    Variant,
    classes,
    table_rows,
    variants,
)
from lcsviz.experiments.sweeps import Point, curves, references_of
from lcsviz.formats.rows import VERSION
from lcsviz.inputs.wording import counted
from lcsviz.ui.downloads import download_csv
from lcsviz.ui.research import fields, frame
from lcsviz.views.figures import paper_tables as figures
from lcsviz.views.figures import sweep, tables

VIEWS = {
    "table": "Table 1",
    "roots": "Figure 1: UB3 against UB2",
    "bars": "Figure 3: by class",
    "gains": "Figure 4: gain of A\\*C",
}
CURVES = "Figure 2: φ and β"
MAX_CLASSES_DRAWN = 60
MAX_FAILURES_LISTED = 200
TWO_BOUNDS = (
    "TDC's bound is the longest path of its finished diagram, as in the paper. Its running bound "
    "is the tightest that any layer gave on the way, which the paper does not use."
)


def show(findings: Findings, if_empty: str, *, opened: bool = False) -> None:
    """A file whose runs span several φ or β opens on their curves."""
    measured = findings.measured
    lines = curves(measured) if opened else []
    views = {"curves": CURVES} | VIEWS if lines else VIEWS
    view = fields.choice("View", "batch_sweep_view" if lines else "batch_view", views)
    if not measured:
        st.caption(if_empty)
    elif view == "curves":
        _curves(lines, measured)
    elif view == "table":
        _table(measured)
    elif view == "roots":
        _figure_1(measured)
    elif view == "bars":
        _figure_3(measured)
    else:
        _figure_4(measured)


def failures(failed: list[tuple[str, str]]) -> None:
    if failed:
        rows = [(cells, ()) for cells in failed[:MAX_FAILURES_LISTED]]
        st.html(tables.listing(("file", "why a run failed"), rows))
    if len(failed) > MAX_FAILURES_LISTED:
        st.caption(f"And {len(failed) - MAX_FAILURES_LISTED:,} more.")


def _choose(measured: list[Measured], methods: tuple[str, ...]) -> Compared:
    """A box for each method that was run."""
    chosen: dict[str, Variant | None] = dict.fromkeys(Compared._fields)
    with st.container(horizontal=True):
        for method, found in variants(measured).items():
            if found and method in methods:
                named = {figures.variant_name(variant): variant for variant in found}
                name = st.selectbox(
                    f"{figures.METHOD_NAMES[method]} run shown",
                    list(named),
                    key=f"batch_shown_{method}",
                    label_visibility="collapsed",
                )
                chosen[method] = named[name]
    return Compared(**chosen)


def _table(measured: list[Measured]) -> None:
    compared = _choose(measured, Compared._fields)
    rows = table_rows(classes(measured), compared)
    st.html(figures.table_1(rows))
    notes = ["Means over each class; σ is the standard deviation, and the tightest bound is bold."]
    if any(row["lower_bound"] is not None for row in rows):
        notes += ["Gaps are to the lower bound, the longest common subsequence that was found."]
    else:
        notes += ["Gaps need a lower bound: add `solve` to the `--method` of `lcsviz bench`."]
    notes += [TWO_BOUNDS] * bool(compared.tdc)
    if any(row.get("astar_stopped") for row in rows):
        notes += ["† Some A\\*C runs stopped early; a bound that is shown is valid."]
    if any(row.get("tdc_stopped") for row in rows):
        notes += ["† Some TDC runs stopped early, so their class has no longest path."]
    st.caption(" ".join(notes))
    table = [{"version": VERSION} | row | {"files": "; ".join(row["files"])} for row in rows]
    download_csv("Table", "batch_table_csv", "table.csv", lambda: table)


def _plot(view: str, make: partial[go.Figure], words: str) -> None:
    figure = frame.kept("batch", (view, make.args), make)
    frame.plot(figure, f"batch_{view}_plot", VIEWS[view].replace("\\", ""))
    st.caption(words)


def _curves(lines: list[list[Point]], measured: list[Measured]) -> None:
    known = list(map(references_of, measured))
    for draw, name in ((sweep.by_size, "φ and β"), (sweep.by_cost, "time and size")):
        figure = frame.kept(draw.__name__, (lines, known), partial(draw, lines, known))
        frame.plot(figure, f"batch_{draw.__name__}_plot", f"The bound against {name}")
    st.caption(f"Means over {counted(len(measured), 'instance')}. {TWO_BOUNDS}")


def _figure_1(measured: list[Measured]) -> None:
    if not any(each.root for each in measured):
        st.caption("These runs have no UB2 and UB3. `lcsviz bench` records them with a compile.")
        return
    words = "Above 0, UB3 is the tighter of the two bounds at the root. A marker is an instance."
    _plot("roots", partial(figures.figure_1, measured), words)


def _figure_3(measured: list[Measured]) -> None:
    found, by_method = classes(measured), variants(measured)
    runs = [variant for each in by_method.values() for variant in each]
    bars, most = len(figures.slots(runs)), len(figures.SPARE_LOOKS)
    notes = ["Means for each class. Hollow marks for time and size hold stopped runs."]
    notes += ["Paler marks are the complete diagrams."] * (bars < len(runs))
    notes += [TWO_BOUNDS, "If a TDC run stopped, its class has no TDC bar."] * bool(
        by_method["tdc"]
    )
    notes += [f"Only the first {most} of {bars:,} settings are drawn."] * (bars > most)
    if len(found) > MAX_CLASSES_DRAWN:
        notes += [f"Only the first {MAX_CLASSES_DRAWN} of {len(found):,} classes are drawn."]
    _plot("bars", partial(figures.figure_3, found[:MAX_CLASSES_DRAWN], runs), " ".join(notes))


def _figure_4(measured: list[Measured]) -> None:
    compared = _choose(measured, ("astar", "tdc"))
    if compared.astar is None:
        st.caption("This figure needs runs of A\\*C.")
        return
    words = "Above 0, A\\*C's bound is the tighter one. A marker is an instance."
    if left_out := sum(compared.tdc in m.runs and m.bound(compared.tdc) is None for m in measured):
        words += f" Left out on the right: {counted(left_out, 'instance')} where TDC stopped early."
    _plot("gains", partial(figures.figure_4, measured, compared), words)
