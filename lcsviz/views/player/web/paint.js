// How nodes and arcs look. Each kind differs by shape or line, not by colour alone.
import { nodeName } from "./dom.js";
import { RADIUS } from "./shapes.js";

const FONT = 'system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

/** The colours of the theme on show, with the lines and thresholds of views/style.py. */
export function readPalette(element, style) {
  const computed = getComputedStyle(element);
  const colours = style.colours.map((name) => [
    name,
    computed.getPropertyValue(`--${name}`).trim(),
  ]);
  return { ...Object.fromEntries(colours), style };
}

/** Size and clear a canvas for the screen's pixels. @returns {CanvasRenderingContext2D} */
export function sharpen(canvas, width, height) {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const ctx = canvas.getContext("2d");
  ctx.scale(ratio, ratio);
  return ctx;
}

function stroke(ctx, colour, width, dash = []) {
  ctx.strokeStyle = colour;
  ctx.lineWidth = width;
  ctx.setLineDash(dash);
  ctx.stroke();
  ctx.setLineDash([]);
}

function outline(ctx, x, y, radius, diamond) {
  ctx.beginPath();
  const reach = diamond ? radius * 1.25 : radius;
  ctx.moveTo(x + reach, y);
  if (!diamond) return ctx.arc(x, y, radius, 0, 2 * Math.PI);
  for (const [dx, dy] of [
    [0, 1],
    [-1, 0],
    [0, -1],
  ])
    ctx.lineTo(x + dx * reach, y + dy * reach);
  ctx.closePath();
}

/** @param {{ size: number, colour: string, weight?: number, halo?: string, width?: number }} font */
export function paintText(ctx, text, x, y, font) {
  const { size, colour, weight = 400, halo, width } = font;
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

/** Text in a rounded box. `side` is 0 to centre it on x, 1 to start there and −1 to end there. */
function paintPill(ctx, text, x, y, { size, colour, weight = 400, fill, rim, side = 0 }) {
  ctx.font = `${weight} ${size}px ${FONT}`;
  const height = size + 5;
  const width = Math.max(height, ctx.measureText(text).width + 8);
  const middle = x + (side * width) / 2;
  ctx.beginPath();
  ctx.roundRect(middle - width / 2, y - height / 2, width, height, height / 2.4);
  ctx.fillStyle = fill;
  ctx.fill();
  if (rim) stroke(ctx, rim, 1.2);
  paintText(ctx, text, middle, y + 1, { size, colour, weight });
}

/** The numbers of a large run are too long for a node, and take two lines. */
function paintName(ctx, name, x, y, colour, halo) {
  const font = {
    size: name.length > 2 ? 16 : 19,
    colour,
    weight: 700,
    width: name.length > 3 ? 36 : 30,
    halo,
  };
  if (name.length <= 4) return paintText(ctx, name, x, y + 1, font);
  paintText(ctx, name.slice(0, -3), x, y - 7, { ...font, size: 15, width: 30 });
  paintText(ctx, name.slice(-3), x, y + 8, { ...font, size: 15, width: 30 });
}

/** `look`: name, caption, tag, and the flags that the legend explains. */
export function paintNode(ctx, x, y, look, palette) {
  const radius = RADIUS - 1;
  const { rims, relaxedDash } = palette.style;
  if (look.current || look.picked) {
    outline(ctx, x, y, radius + 7, false);
    ctx.fillStyle = palette.lit;
    ctx.fill();
    if (look.picked) stroke(ctx, palette.ink, 2.5, [3, 3]);
  }
  // Nearly every open node is a collector, so only the step's own gets a whole frame.
  if (look.collecting) {
    ctx.beginPath();
    ctx.rect(x - radius - 5, y - radius - 5, 2 * radius + 10, 2 * radius + 10);
    stroke(ctx, palette.collect, 3);
  }
  if (look.selected) {
    outline(ctx, x, y, radius + (look.merged ? 1.5 : 3), look.merged);
    ctx.lineJoin = "round";
    stroke(ctx, palette.active, 8);
    ctx.lineJoin = "miter";
  }
  outline(ctx, x, y, radius, look.merged);
  ctx.fillStyle = look.expanded ? palette.done : palette.paper;
  ctx.fill();
  const rim = rims[look.merged ? "merged" : look.open ? "open" : "closed"];
  if (look.ghost) stroke(ctx, palette.arc, 1.5, [2, 3]);
  else stroke(ctx, palette[rim.colour], rim.width, look.relaxed && !look.merged ? relaxedDash : []);
  if (look.target) {
    outline(ctx, x, y, radius - 4.5, false);
    stroke(ctx, palette[rim.colour], 2);
  }
  if (look.collector) {
    ctx.beginPath();
    ctx.rect(x + 12, y + 12, 12, 12);
    stroke(ctx, palette.paper, 3);
    ctx.fillStyle = palette.collect;
    ctx.fill();
  }
  if (look.dropped) {
    ctx.beginPath();
    for (const side of [-1, 1]) {
      ctx.moveTo(x - radius, y - side * radius);
      ctx.lineTo(x + radius, y + side * radius);
    }
    stroke(ctx, palette.merge, 2.5);
  }
  const colour = look.ghost ? palette.muted : palette.ink;
  const crossed = look.dropped || look.name?.length > 2;
  if (look.name)
    paintName(
      ctx,
      look.name,
      x,
      y,
      colour,
      crossed && (look.expanded ? palette.done : palette.paper),
    );
  const small = { size: 14, colour };
  if (look.labelled && look.caption)
    paintPill(ctx, look.caption, x, y + 35, { ...small, fill: palette.shared });
  else if (look.caption) paintText(ctx, look.caption, x, y + 35, { ...small, halo: palette.paper });
  const tag = { size: 13.5, weight: 700, colour: palette.paper };
  if (look.tag) paintPill(ctx, look.tag, x + 14, y - 19, { ...tag, fill: palette.open, side: 1 });
  if (look.waiting)
    paintPill(ctx, palette.style.legend.waiting, x - 10, y - 21, {
      ...tag,
      fill: palette.muted,
      side: -1,
    });
}

/** All that is not the step's own: thin, pale, and in a few strokes. */
export function paintFaded(ctx, routes, nodes, scale, palette) {
  const { faded, rims } = palette.style;
  ctx.globalAlpha = (routes.length > 150 ? 1 : 1.8) * faded;
  // A stroke of one pixel takes the rasteriser's fast path, and many short ones beat one long.
  ctx.strokeStyle = palette.arc;
  ctx.lineWidth = 0.99 / (scale * devicePixelRatio);
  for (const points of routes) {
    follow(ctx, points);
    ctx.stroke();
  }
  for (const { id, x, y, view } of nodes) {
    const rim = palette[rims[view.merged ? "merged" : view.open ? "open" : "closed"].colour];
    outline(ctx, x, y, RADIUS - 1, view.merged);
    if (scale < 0.4) {
      ctx.globalAlpha = 1.6 * faded;
      ctx.fillStyle = rim;
      ctx.fill();
      continue;
    }
    ctx.globalAlpha = 1;
    ctx.fillStyle = view.open ? palette.paper : palette.panel;
    ctx.fill();
    ctx.globalAlpha = 1.3 * faded;
    stroke(ctx, rim, 2);
    paintName(ctx, nodeName(id), x, y, palette.ink);
  }
  ctx.globalAlpha = 1;
}

function follow(ctx, points) {
  ctx.beginPath();
  ctx.moveTo(...points[0]);
  for (let i = 1; i < points.length; i += 3)
    ctx.bezierCurveTo(...points[i], ...points[i + 1], ...points[i + 2]);
}

export const straight = (a, b) => [a, a, a, b];

export function paintBand(ctx, points, palette) {
  follow(ctx, points);
  ctx.lineCap = "round";
  stroke(ctx, palette[palette.style.band.colour], palette.style.band.width);
  ctx.lineCap = "butt";
}

function lineOf(look, { style }) {
  if (look.pointer) return style.pointer;
  return style.arcs[Object.keys(style.arcs).find((kind) => look[kind]) ?? "plain"];
}

export function paintArc(ctx, points, look, palette) {
  const line = lineOf(look, palette);
  const colour = palette[line.colour];
  follow(ctx, points.toReversed()); // from the head, so that the dashes of joined arcs agree
  if (look.lit) {
    ctx.save();
    ctx.globalAlpha *= palette.style.glowOpacity;
    stroke(ctx, palette[palette.style.glow.colour], palette.style.glow.width);
    ctx.restore();
  }
  stroke(ctx, colour, line.width, line.dash);
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  ctx.save();
  ctx.translate(x, y);
  ctx.rotate(Math.atan2(y - fromY, x - fromX));
  ctx.beginPath();
  if (look.absorbed) ctx.arc(-4, 0, 5.5, 0, 2 * Math.PI);
  else
    for (const corner of [
      [3, 0],
      [-9, 5.5],
      [-9, -5.5],
    ])
      ctx.lineTo(...corner);
  ctx.fillStyle = look.absorbed ? palette.paper : colour;
  ctx.fill();
  if (look.absorbed) stroke(ctx, colour, 3);
  ctx.restore();
}

/** On the arc and in its colour, like a bead on a string. */
export function paintLetters(ctx, text, [x, y], look, palette) {
  const rim = palette[lineOf(look, palette).colour];
  const colour = look.long || look.absorbed ? rim : palette.ink;
  const size = Array.from(text).length > 3 ? 14 : 17;
  paintPill(ctx, text, x, y, {
    size,
    colour,
    weight: 700,
    fill: look.lit ? palette.lit : palette.paper,
    rim,
  });
}
