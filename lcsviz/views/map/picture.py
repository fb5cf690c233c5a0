"""The map of a run as one PNG, with its curves and captions, drawn without a browser."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.run_map import RunMap
from lcsviz.teaching.steps.notation import count, glyph
from lcsviz.views import style
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Circle, Curve, Drawing, Pen, Rect, Shape, Text, line
from lcsviz.views.export.raster import write_png
from lcsviz.views.map import assets, captions
from lcsviz.views.map.counts import band, counts, curve
from lcsviz.views.map.data import path_name, plotted, recorded_map, word_cells
from lcsviz.views.map.looseness import Looseness, looseness

INK, COLOURS = style.LIGHT, assets.LIGHT
PAGE = Rect(0, 0, 1120, 740)
PLANE = Rect(74, 122, 500, 500)
LEFT, WIDTH = 668, 424
"""Of the charts."""
MOST_SQUARES = 190
LETTERS_UP_TO = 42
LOWEST_PEAK = 10


class Axes(NamedTuple):
    frame: Rect
    right: float
    low: float
    high: float

    def at(self, x: float, y: float) -> tuple[float, float]:
        share = (y - self.low) / (self.high - self.low)
        return (
            self.frame.left + self.frame.width * x / self.right,
            self.frame.bottom - self.frame.height * share,
        )

    def plot(
        self, xs: Sequence[float], ys: Sequence[float], pen: Pen, *, steps: bool = False
    ) -> Curve:
        if steps:
            xs, ys = np.repeat(xs, 2)[1:].tolist(), np.repeat(ys, 2)[:-1].tolist()
        return _polyline(list(map(self.at, xs, ys)), pen)

    def draw(self, title: str, x_title: str = "", ticks: Sequence[int] = ()) -> Iterator[Shape]:
        frame = self.frame
        yield Text((frame.left - 44, frame.top - 10), title, 12, INK.ink, bold=True)
        for y in ticks or _ticks(self.low, self.high, frame.height / 26):
            yield line(self.at(0, y), self.at(self.right, y), Pen(INK.rule, 0.6))
            yield Text(
                (frame.left - 6, self.at(0, y)[1] + 3.5), f"{y:,}", 10, INK.muted, anchor="end"
            )
        if x_title:
            for x in _ticks(0, self.right, 5):
                yield Text(
                    (self.at(x, 0)[0], frame.bottom + 15), f"{x:,}", 10, INK.muted, anchor="middle"
                )
            yield Text(
                (frame.centre[0], frame.bottom + 30), x_title, 11, INK.muted, anchor="middle"
            )


def png(instance: Instance, result: CompileResult, word: str | None = None) -> bytes:
    run_map = recorded_map(result)
    title = captions.title(result.settings)
    said = captions.layers(instance, result, run_map.pair, counts(run_map))["nodes"]
    by_expansion = curve(run_map)
    shapes = [
        Box(PAGE, INK.paper),
        Text((24, 36), title, 19, INK.ink, bold=True),
        Text((24, 56), _lines(captions.subject(instance), 12, 1060)[0], 12, INK.muted),
        Text((24, 74), captions.summary(result, word), 12, INK.ink),
        *_plane(instance, run_map, word, 1.8 if result.settings.method == "astar" else 0.8),
        *_paragraph(said, 24, PLANE.bottom + 66, 550),
        *_curves(result, by_expansion),
        *_paragraph(captions.timeline(result, by_expansion), LEFT - 44, 378, WIDTH + 44),
    ]
    if run_map.path is not None and len(run_map.path.letters):
        loose = looseness(instance, run_map.pair, run_map.path)
        shapes += _looseness(instance, loose, band(run_map, max(instance.lengths)) is not None)
        shapes += _paragraph(
            captions.looseness(instance, result, loose), LEFT - 44, 674, WIDTH + 44
        )
    return write_png(Drawing(PAGE, shapes, title))


def _plane(
    instance: Instance, run_map: RunMap, word: str | None, path_width: float
) -> Iterator[Shape]:
    rows, columns = (instance.lengths[i] + 1 for i in run_map.pair)
    scale, slant = PLANE.width / max(rows, columns), band(run_map, max(rows, columns) - 1)

    def at(p: float, q: float) -> tuple[float, float]:
        x = (q + 0.5) * scale
        if slant:
            x = PLANE.width * min(1, max(0, (q - p - slant[0]) / (slant[1] - slant[0])))
        return PLANE.left + x, PLANE.top + (p + 0.5) * scale

    size = run_map.bin * math.ceil(max(rows, columns) / run_map.bin / MOST_SQUARES)
    wide = (
        run_map.bin * math.ceil((slant[1] - slant[0]) / run_map.bin / MOST_SQUARES)
        if slant
        else size
    )
    table = counts(run_map)
    down, across = table.cells.T * table.bin
    across = np.clip(across - down, *slant) + wide // 2 if slant else across
    corners = np.column_stack([down // size * size, across // wide * wide])
    corners, square_of = np.unique(corners, axis=0, return_inverse=True)
    totals = np.bincount(square_of.ravel(), table.totals("nodes")).astype(int)
    peak = max(LOWEST_PEAK, int(totals.max()))
    ground = Rect(PLANE.left, PLANE.top, PLANE.width if slant else columns * scale, rows * scale)
    yield Box(ground, COLOURS.ground, Pen(INK.rule))
    for (p, q), total in zip(corners.tolist(), totals.tolist(), strict=True):
        if total:
            first, last = (
                (p - 0.5 + q + half * wide for half in (-0.5, 0.5))
                if slant
                else (q - 0.5, min(q + size, columns) - 0.5)
            )
            (left, y), (right, _) = at(p - 0.5, first), at(p - 0.5, last)
            square = Rect(left, y, right - left, min(size, rows - p) * scale)
            yield Box(square, _shade(math.log(total, peak)))
    yield from _plane_axes(instance, run_map.pair, scale, slant)

    top = PLANE.bottom + 18
    yield Text((PLANE.left, top + 4), "1", 11, INK.muted)
    yield from (
        Box(Rect(PLANE.left + 12 + 2 * i, top - 5, 2, 10), _shade(i / 39)) for i in range(40)
    )
    where = "a cell" if size == 1 else f"{size} × {wide} cells"
    yield Text((PLANE.left + 98, top + 4), f"{count(peak, 'node')} in {where}", 11, INK.muted)
    routes = []
    if word:
        cells = word_cells(instance, run_map.pair, word)
        routes.append((f"Best subsequence ({len(word):,})", Pen(COLOURS.word, 3), cells))
    if path := run_map.path:
        cells = path.states[:, run_map.pair].tolist()
        routes.append((path_name(path), Pen(COLOURS.path, path_width), cells))
    for _, pen, cells in routes:
        points = [at(p, q) for p, q in cells]
        if pen.width > 1:
            yield _polyline(points, Pen(COLOURS.ground, pen.width + 2, opacity=0.85))
        yield _polyline(points, pen)
    yield from _legend([(name, pen) for name, pen, _ in routes], PLANE.left, top + 20)


def _plane_axes(
    instance: Instance, pair: tuple[int, int], scale: float, slant: tuple[int, int] | None
) -> Iterator[Shape]:
    names = [captions.string_name(i) for i in pair]
    title = f"Letters read of {names[0]} (down) and {names[1]} (across)"
    if slant:
        title = f"Letters read of {names[0]} (down), and how many more of {names[1]} (across)"
        for offset in _ticks(*slant, 8):
            x = PLANE.left + PLANE.width * (offset - slant[0]) / (slant[1] - slant[0])
            text = f"{offset:+,}".replace("-", "−") if offset else "0"
            yield Text((x, PLANE.top - 6), text, 11, INK.muted, anchor="middle")
    yield Text((PLANE.centre[0], PLANE.top - 24), title, 11, INK.muted, anchor="middle")
    for axis, index in enumerate(pair[:1] if slant else pair):
        marks = {at: f"{at:,}" for at in _ticks(0, instance.lengths[index], 8)}
        if PLANE.width / scale <= LETTERS_UP_TO:
            room = scale if axis else PLANE.left - 10
            letters = (glyph(letter, instance) for letter in instance.strings[index])
            marks = {at: text[: max(1, int(room / 7))] for at, text in enumerate(letters, 1)}
        for at, text in marks.items():
            along = (at + 0.5) * scale
            if axis:
                yield Text(
                    (PLANE.left + along, PLANE.top - 6), text, 11, INK.muted, anchor="middle"
                )
            else:
                yield Text(
                    (PLANE.left - 6, PLANE.top + along + 4), text, 11, INK.muted, anchor="end"
                )


def _curves(result: CompileResult, curve: dict[str, list[int]]) -> Iterator[Shape]:
    astar, xs, pen = result.settings.method == "astar", curve["expansion"], Pen(INK.open, 1.8)
    rules = {"UB(r)": result.root_bound}
    if not astar and result.longest_path is not None:
        rules["TDC's longest path"] = result.longest_path
    low, high = min(*curve["bound"], *rules.values()), max(*curve["bound"], *rules.values())
    margin, right = max(0.5, (high - low) / 8), max(1, xs[-1])
    bound = Axes(Rect(LEFT, 116, WIDTH, 74 if astar else 110), right, low - margin, high + margin)
    yield from bound.draw("Bound" if astar else "Running bound")
    yield bound.plot(xs, curve["bound"], pen, steps=True)
    for name, value in rules.items():
        yield bound.plot([0, right], [value] * 2, Pen(INK.muted, 1, (4, 4)))
        x, y = bound.at(right, value)
        yield Text((x, y - 4), f"{name} = {value:,}", 10, INK.muted, anchor="end")
    frame = Rect(LEFT, 218, WIDTH, 52) if astar else Rect(LEFT, 256, WIDTH, 72)
    size = Axes(frame, right, 0, 1.05 * max(1, *curve["open"]))
    yield from (
        size.draw("Open list |Q|") if astar else size.draw("Width of the layer", "Expansions")
    )
    yield size.plot(xs, curve["open"], pen)
    if astar:
        delta = Axes(Rect(LEFT, 300, WIDTH, 30), right, 1, max(2, *curve["delta"]))
        yield from delta.draw("Δ", "Expansions", ticks=(1, int(delta.high)))
        yield delta.plot(xs, curve["delta"], pen, steps=True)


def _looseness(instance: Instance, loose: Looseness, alike: bool) -> Iterator[Shape]:
    """Along `alike` strings every line would be the diagonal, so that is taken off."""
    shown, length = plotted(loose), len(loose.given_back)
    held, axis, real = Pen(INK.open, 1), Pen(INK.ink, 1.3), Pen(INK.merge, 1, (3, 3))
    lines = [
        (np.subtract(places, np.arange(len(places)) * alike).tolist(), pen)
        for i in reversed(shown)
        for places, pen in ((loose.real[i], real), (loose.held[i], axis if i < 2 else held))
    ]
    low, high = 0, max(instance.lengths[loose.strings[i]] for i in shown)
    if alike:
        low, high = min(min(ys) for ys, _ in lines), max(1, *(max(ys) for ys, _ in lines))
    axes = Axes(Rect(LEFT, 450, WIDTH, 154), length, low, high)
    title = (
        f"{'Positions, less the letters so far,' if alike else 'Positions'} along the longest path"
    )
    yield from axes.draw(title, "Letters along the path")
    yield from (axes.plot(range(len(ys)), ys, pen) for ys, pen in lines)
    for merge in loose.merges:
        yield axes.plot([merge.step] * 2, [low, high], Pen(INK.active, 0.8))
        yield Circle(axes.at(merge.step, high), 3, INK.active)
    entries = [("In the nodes", held), ("L1's strings", axis), ("Really", real)]
    entries += [("Costliest merges", Pen(INK.active))] * bool(loose.merges)
    yield from _legend(entries, LEFT - 44, 650)


def _legend(entries: list[tuple[str, Pen]], left: float, middle: float) -> Iterator[Shape]:
    for name, pen in entries:
        yield line((left, middle), (left + 18, middle), pen)
        yield Text((left + 24, middle + 4), name, 11, INK.muted)
        left += 40 + fonts.width(name, 11)


def _polyline(points: list[tuple[float, float]], pen: Pen) -> Curve:
    return Curve(tuple(point for point in points + points[-1:] for _ in range(3))[2:-2], pen)


def _shade(share: float) -> str:
    stops = np.array([list(bytes.fromhex(stop[1:])) for stop in COLOURS.ramps["nodes"]])
    places = np.linspace(0, 1, len(stops))
    return "#" + bytes(round(np.interp(share, places, channel)) for channel in stops.T).hex()


def _ticks(low: float, high: float, about: float) -> range:
    """
    >>> list(_ticks(316.2, 348, 4))
    [320, 330, 340]
    """
    rough = max(1, (high - low) / max(1, about))
    power = 10 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)


def _lines(text: str, size: float, width: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and fonts.width(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def _paragraph(text: str, left: float, top: float, width: float) -> Iterator[Shape]:
    for number, words in enumerate(_lines(text, 11, width)):
        yield Text((left, top + 15 * number), words, 11, INK.ink)
