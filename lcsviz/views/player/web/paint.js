// How nodes and arcs look. Each kind differs by shape or line, not by colour alone.

export const RADIUS = 20;
const FONT = 'system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';
const COLOURS =
  "paper ink muted rule done open active lit merge collect long absorb best arc".split(" ");

export function readPalette(element) {
  const style = getComputedStyle(element);
  return Object.fromEntries(
    COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  );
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
  if (!diamond) return ctx.arc(x, y, radius, 0, 2 * Math.PI);
  const reach = radius * 1.22;
  for (const [dx, dy] of [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
  ])
    ctx.lineTo(x + dx * reach, y + dy * reach);
  ctx.closePath();
}

export function paintText(ctx, text, x, y, { size, colour, weight = 400, halo }) {
  ctx.font = `${weight} ${size}px ${FONT}`;
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  if (halo) {
    ctx.lineJoin = "round";
    ctx.lineWidth = 5;
    ctx.strokeStyle = halo;
    ctx.strokeText(text, x, y);
  }
  ctx.fillStyle = colour;
  ctx.fillText(text, x, y);
}

/** `look`: name, caption, badge, and the flags that the legend explains. */
export function paintNode(ctx, x, y, look, palette) {
  const radius = RADIUS - 1;
  if (look.picked) {
    // A pointer above the node: rings and frames already mean other things.
    ctx.beginPath();
    for (const [dx, dy] of [
      [-17, -17],
      [-38, -24],
      [-24, -38],
    ])
      ctx.lineTo(x + dx, y + dy);
    ctx.fillStyle = palette.ink;
    ctx.fill();
  }
  if (look.collector) {
    ctx.beginPath();
    ctx.rect(x - radius - 5, y - radius - 5, 2 * radius + 10, 2 * radius + 10);
    stroke(ctx, palette.collect, 3);
  }
  if (look.selected) {
    outline(ctx, x, y, radius + 4, look.merged);
    stroke(ctx, palette.active, 8);
  }
  outline(ctx, x, y, radius, look.merged);
  ctx.fillStyle = look.picked ? palette.lit : look.expanded ? palette.done : palette.paper;
  ctx.fill();
  const rim = look.merged ? palette.merge : look.open ? palette.open : palette.muted;
  stroke(ctx, rim, look.open || look.merged ? 3.5 : 2, look.relaxed && !look.merged ? [6, 4] : []);
  if (look.target) {
    outline(ctx, x, y, radius - 4.5, false);
    stroke(ctx, rim, 2);
  }
  if (look.dropped) {
    ctx.beginPath();
    for (const side of [-1, 1]) {
      ctx.moveTo(x - radius, y - side * radius);
      ctx.lineTo(x + radius, y + side * radius);
    }
    stroke(ctx, palette.merge, 3);
  }
  if (look.name) {
    const size = look.name.length > 2 ? 15 : 19;
    paintText(ctx, look.name, x, y + 1, { size, colour: palette.ink, weight: 700 });
  }
  const small = { size: 14, colour: palette.ink, halo: palette.paper };
  if (look.caption) paintText(ctx, look.caption, x, y + radius + 15, small);
  if (look.badge)
    paintText(ctx, look.badge, x + radius + 35, y - radius + 2, {
      ...small,
      size: 12,
      colour: palette.muted,
    });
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
  stroke(ctx, palette.best, 17);
  ctx.lineCap = "butt";
}

function arcColour(look, palette) {
  if (look.pointer) return palette.merge;
  return look.long
    ? palette.long
    : look.absorbed
      ? palette.absorb
      : look.lit
        ? palette.ink
        : palette.arc;
}

export function paintArc(ctx, points, look, palette) {
  const colour = arcColour(look, palette);
  follow(ctx, points.toReversed()); // from the head, so that the dashes of joined arcs agree
  if (look.lit) {
    ctx.save();
    ctx.globalAlpha *= 0.55;
    stroke(ctx, palette.active, 10);
    ctx.restore();
  }
  const dash = look.long ? [12, 6] : look.absorbed || look.pointer ? [3, 4] : [];
  stroke(ctx, colour, look.long || look.absorbed ? 3 : 2, dash);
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

export function paintLetters(ctx, text, [x, y], look, palette) {
  const colour = look.long || look.absorbed ? arcColour(look, palette) : palette.ink;
  ctx.beginPath();
  ctx.arc(x, y, 10, 0, 2 * Math.PI);
  ctx.fillStyle = palette.paper;
  ctx.fill();
  paintText(ctx, text, x, y + 1, { size: 18, colour, weight: 700, halo: palette.paper });
}
