// Draws nodes and arcs in the sizes, lines and colours of views/style.py.
/** @import { ArcLook, Colour, Line, NodeLook, Note, Pair, Palette, Ring, Style } from "./types" */

const FONT = 'system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';
const SIDE = { start: 1, middle: 0, end: -1 };
const THINNEST_BAND = 6; // screen pixels, however far the view is zoomed out

/** @typedef {CanvasRenderingContext2D} Context */

/** The colours of the theme on show. @param {Element} element @param {Style} style @returns {Palette} */
export function readPalette(element, style) {
  const computed = getComputedStyle(element);
  const colours = style.colours.map((name) => [
    name,
    computed.getPropertyValue(`--${name}`).trim(),
  ]);
  return { ...Object.fromEntries(colours), style };
}

/** Size and clear a canvas for the screen's pixels.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height */
export function sharpen(canvas, width, height) {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const ctx = /** @type {Context} */ (canvas.getContext("2d"));
  ctx.scale(ratio, ratio);
  return ctx;
}

/** @param {Context} ctx @param {Line} line @param {Palette} palette */
function stroke(ctx, { colour, width, dash }, palette) {
  ctx.strokeStyle = palette[colour];
  ctx.lineWidth = width;
  if (dash.length) ctx.setLineDash(dash);
  ctx.stroke();
  if (dash.length) ctx.setLineDash([]);
}

/** @param {Context} ctx @param {number} x @param {number} y @param {NodeLook} look
 * @param {Ring} ring @param {Palette} palette */
function paintRing(ctx, x, y, { merged, widening = 0 }, { shape, radius, fill, line }, palette) {
  ctx.beginPath();
  if (shape === "own" && merged) {
    const reach = radius * palette.style.diamond;
    for (const side of [1, -1]) {
      ctx.lineTo(x + side * widening, y - side * reach);
      ctx.lineTo(x + side * (widening + reach), y);
      ctx.lineTo(x + side * widening, y + side * reach);
    }
    ctx.closePath();
  } else if (shape === "square" || widening) {
    const half = radius + widening;
    ctx.roundRect(x - half, y - radius, 2 * half, 2 * radius, shape === "square" ? 0 : radius);
  } else ctx.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    ctx.fillStyle = palette[fill];
    ctx.fill();
  }
  ctx.lineJoin = "round";
  if (line) stroke(ctx, line, palette);
}

/** @type {Map<string, number>} */
const widths = new Map();

/** @param {Context} ctx @param {string} text @param {number} size */
export function widthOf(ctx, text, size, weight = 400) {
  const key = `${weight} ${size} ${text}`;
  if (!widths.has(key)) {
    ctx.font = `${weight} ${size}px ${FONT}`;
    widths.set(key, ctx.measureText(text).width);
  }
  return widths.get(key) ?? 0;
}

/** @param {Context} ctx @param {string} text @param {number} x @param {number} y
 * @param {{ size: number, colour: string, weight?: number, halo?: string, width?: number }} font */
export function paintText(ctx, text, x, y, { size, colour, weight = 400, halo, width }) {
  ctx.font = `${weight} ${size}px ${FONT}`;
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  if (halo) {
    ctx.lineJoin = "round";
    ctx.lineWidth = 4;
    ctx.strokeStyle = halo;
    ctx.strokeText(text, x, y, width);
  }
  ctx.fillStyle = colour;
  ctx.fillText(text, x, y, width);
}

/** Text on a rounded patch. @param {Context} ctx @param {string} text @param {number} x
 * @param {number} y @param {Note} note @param {Palette} palette @param {Colour} [rim] */
function paintNote(ctx, text, x, y, note, palette, rim) {
  const [weight, [padding, leading]] = [note.bold ? 700 : 400, palette.style.patch];
  const height = note.size + leading;
  const width = Math.max(height, widthOf(ctx, text, note.size, weight) + 2 * padding);
  const [middle, level] = [x + note.x + (SIDE[note.anchor] * width) / 2, y + note.y];
  ctx.beginPath();
  ctx.roundRect(middle - width / 2, level - height / 2, width, height, height / 2.4);
  ctx.fillStyle = palette[note.fill];
  ctx.fill();
  if (rim) stroke(ctx, { colour: rim, width: 1.2, dash: [] }, palette);
  paintText(ctx, text, middle, level + 1, { size: note.size, colour: palette[note.colour], weight });
}

/** @param {Context} ctx @param {number} x @param {number} y @param {NodeLook} look
 * @param {Palette} palette @param {string} [halo] */
function paintName(ctx, x, y, { name, ghost, outside, widening = 0 }, palette, halo) {
  if (!name) return;
  const { nameSizes, body } = palette.style;
  const [size, width] = [nameSizes[Number(name.length > 2)], 2 * (body + widening) - 7];
  const colour = ghost || outside ? palette.muted : palette.ink;
  paintText(ctx, name, x, y + 1, { size, colour, weight: 700, width, halo });
}

/** The line of the first kind that it is.
 * @param {Record<string, Line>} lines @param {Record<string, unknown>} look @param {string} otherwise */
const lineOf = (lines, look, otherwise) =>
  lines[Object.keys(lines).find((kind) => look[kind]) ?? otherwise];

/** @param {Context} ctx @param {number} x @param {number} y @param {NodeLook} look @param {Palette} palette */
export function paintNode(ctx, x, y, look, palette) {
  const { style } = palette;
  const { body, notes } = style;
  for (const [kind, ring] of Object.entries(style.rings))
    if (look[kind]) paintRing(ctx, x, y, look, ring, palette);
  const rim = lineOf(style.rims, look, "closed");
  const line = look.relaxed ? { ...rim, dash: style.relaxedDash } : rim;
  const fill = look.expanded && !look.outside ? "done" : "paper";
  paintRing(ctx, x, y, look, { shape: "own", radius: body, fill, line }, palette);
  if (look.target) paintRing(ctx, x, y, look, style.targetRing, palette);
  if (look.collector) {
    const [offset, square] = style.collector;
    paintRing(ctx, x + (look.widening ?? 0) + offset, y + offset, {}, square, palette);
  }
  if (look.dropped) {
    ctx.beginPath();
    for (const side of [-1, 1]) {
      ctx.moveTo(x - body, y - side * body);
      ctx.lineTo(x + body, y + side * body);
    }
    stroke(ctx, style.cross, palette);
  }
  const crossed = look.dropped || (look.name ?? "").length > 2;
  paintName(ctx, x, y, look, palette, crossed ? palette[fill] : undefined);
  if (look.labelled && look.caption) paintNote(ctx, look.caption, x, y, notes.label, palette);
  else if (look.caption) {
    const { size, colour, fill } = notes.state;
    const font = { size, colour: palette[look.ghost || look.outside ? "muted" : colour], halo: palette[fill] };
    paintText(ctx, look.caption, x, y + notes.state.y, font);
  }
  if (look.tag) paintNote(ctx, look.tag, x, y, notes.tag, palette);
  if (look.waiting) paintNote(ctx, style.legend.waiting, x, y, notes.waiting, palette);
}

/**
 * All that is not the step's own: thin, pale, and in a few strokes.
 * @param {Context} ctx @param {Pair[][]} routes @param {{ x: number, y: number, look: NodeLook }[]} nodes
 * @param {number} scale @param {Palette} palette
 */
export function paintFaded(ctx, routes, nodes, scale, palette) {
  const { faded, rims, body } = palette.style;
  ctx.globalAlpha = (routes.length > 150 ? 1 : 1.8) * faded;
  // A stroke of one pixel takes the rasteriser's fast path, and many short ones beat one long.
  ctx.strokeStyle = palette.arc;
  ctx.lineWidth = 0.99 / (scale * devicePixelRatio);
  for (const points of routes) {
    follow(ctx, points);
    ctx.stroke();
  }
  const dots = scale < 0.4;
  for (const { x, y, look } of nodes) {
    const { colour } = lineOf(rims, look, "closed");
    const fill = dots ? colour : look.open ? "paper" : "panel";
    ctx.globalAlpha = dots ? 1.6 * faded : 1;
    paintRing(ctx, x, y, look, { shape: "own", radius: body, fill }, palette);
    if (dots) continue;
    ctx.globalAlpha = 1.3 * faded;
    stroke(ctx, { colour, width: 2, dash: [] }, palette);
    paintName(ctx, x, y, look, palette);
  }
  ctx.globalAlpha = 1;
}

/** @param {Context} ctx @param {Pair[]} points */
function follow(ctx, points) {
  ctx.beginPath();
  ctx.moveTo(...points[0]);
  for (let i = 1; i < points.length; i += 3)
    ctx.bezierCurveTo(...points[i], ...points[i + 1], ...points[i + 2]);
}

/** @param {Pair} a @param {Pair} b @returns {Pair[]} */
export const straight = (a, b) => [a, a, a, b];

/** @param {Context} ctx @param {Pair[]} points @param {Palette} palette */
export function paintBand(ctx, points, palette, scale = 1) {
  const { band } = palette.style;
  follow(ctx, points);
  ctx.lineCap = "round";
  stroke(ctx, { ...band, width: Math.max(band.width, THINNEST_BAND / scale) }, palette);
  ctx.lineCap = "butt";
}

/** @param {Context} ctx @param {Pair[]} points @param {Partial<ArcLook>} look @param {Palette} palette */
export function paintArc(ctx, points, look, palette) {
  const { arcs, glow, glowOpacity, arrow } = palette.style;
  const [line, [length, half]] = [lineOf(arcs, look, "plain"), arrow];
  follow(ctx, points.toReversed()); // from the head, so that the dashes of joined arcs agree
  if (look.lit) {
    ctx.save();
    ctx.globalAlpha *= glowOpacity;
    stroke(ctx, glow, palette);
    ctx.restore();
  }
  stroke(ctx, line, palette);
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  ctx.save();
  ctx.translate(x, y);
  ctx.rotate(Math.atan2(y - fromY, x - fromX));
  ctx.beginPath();
  if (look.absorbed) ctx.arc(-length / 4, 0, half, 0, 2 * Math.PI);
  else for (const side of [0, 1, -1]) ctx.lineTo(length / 4 - length * side * side, side * half);
  ctx.fillStyle = look.absorbed ? palette.paper : palette[line.colour];
  ctx.fill();
  if (look.absorbed) stroke(ctx, { ...line, dash: [] }, palette);
  ctx.restore();
}

/** On the arc and in its colour.
 * @param {Context} ctx @param {Pair} at @param {ArcLook} look @param {Palette} palette */
export function paintLetters(ctx, [x, y], look, palette) {
  const rim = lineOf(palette.style.arcs, look, "plain").colour;
  /** @type {Note} */
  const note = {
    ...{ x: 0, y: 0, anchor: "middle", bold: true },
    size: palette.style.letterSizes[Number(Array.from(look.text).length > 3)],
    colour: look.long || look.absorbed ? rim : "ink",
    fill: look.lit ? "lit" : "paper",
  };
  paintNote(ctx, look.text, x, y, note, palette, rim);
}
