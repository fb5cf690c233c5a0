// Plane geometry: rectangles, and the curves of arcs that the layout did not route.
/** @import { Pair, Point, Rect, Route, Size, Style, View } from "./types" */

/** The spacing of the layout itself. */
export const USUAL = { x: 1, y: 1 };
const BOWS = [0, 22, -22, 44, -44, 70, -70, 104, -104]; // the straightest first

/** @param {number} a @param {number} b @param {number} t */
export const mix = (a, b, t) => a + (b - a) * t;

/** @param {Point[]} points @param {Rect} reach how far each point's drawing extends @returns {Rect} */
export function around(points, reach = { left: 0, top: 0, right: 0, bottom: 0 }) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x - reach.left);
    box.right = Math.max(box.right, x + reach.right);
    box.top = Math.min(box.top, y - reach.top);
    box.bottom = Math.max(box.bottom, y + reach.bottom);
  }
  return box;
}

/** @param {Rect} box @param {number} by @returns {Rect} */
export const grown = (box, by) => ({
  left: box.left - by,
  top: box.top - by,
  right: box.right + by,
  bottom: box.bottom + by,
});

/** What a route covers. @param {Route} route */
export const boxOf = (route) =>
  (route.box ??= grown(around(route.points.map(([x, y]) => ({ x, y }))), 12));

/** The area that two rectangles share. @param {Rect} a @param {Rect} b */
export const overlap = (a, b) =>
  Math.max(0, Math.min(a.right, b.right) - Math.max(a.left, b.left)) *
  Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));

/** @param {Rect} outer @param {Rect} inner */
export const holds = (outer, inner) =>
  outer.left <= inner.left &&
  inner.right <= outer.right &&
  outer.top <= inner.top &&
  inner.bottom <= outer.bottom;

/** @param {Rect} box @param {Point} point */
export const inside = (box, { x, y }) =>
  box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;

/** @param {Point} point @param {View} view @param {Size} canvas @returns {Point} */
export const toScreen = (point, view, canvas) => ({
  x: (point.x - view.x) * view.scale + canvas.width / 2,
  y: (point.y - view.y) * view.scale + canvas.height / 2,
});

/** A point of the Bézier that starts at `first`. @param {Pair[]} points @param {number} t @returns {Pair} */
export function along(points, t, first = 0) {
  const [a, b, c, d] = [points[first], points[first + 1], points[first + 2], points[first + 3]];
  const s = 1 - t;
  const [p, q, r, u] = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
  return [p * a[0] + q * b[0] + r * c[0] + u * d[0], p * a[1] + q * b[1] + r * c[1] + u * d[1]];
}

/** Points along a whole chain, about `gap` apart. @param {Pair[]} points @param {number} gap */
export function samples(points, gap) {
  /** @type {Pair[]} */
  const found = [];
  for (let i = 0; i + 3 < points.length; i += 3) {
    const length = Math.hypot(points[i + 3][0] - points[i][0], points[i + 3][1] - points[i][1]);
    const count = Math.min(80, Math.ceil(length / gap) + 1);
    for (let k = 0; k <= count; k++) found.push(along(points, k / count, i));
  }
  return found;
}

/**
 * A curve from rim to rim, bowed no more than it takes to pass clear of the other nodes.
 * @param {Point} from @param {Point} to @param {Point[]} others
 * @param {Pick<Style, "radius" | "arrowGap">} style
 * @param {{ bows?: number[], within?: Rect, widening?: number }} options
 * @returns {Route}
 */
export function bowed(from, to, others, { radius, arrowGap }, { bows = BOWS, within, widening = 0 } = {}) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [nx, ny] = [(to.y - from.y) / length, (from.x - to.x) / length];
  const box = grown(around([from, to]), 110);
  const near = others.filter(
    ({ x, y }) =>
      x > box.left &&
      x < box.right &&
      y > box.top &&
      y < box.bottom &&
      (x !== from.x || y !== from.y) &&
      (x !== to.x || y !== to.y),
  );
  /** @param {number} bow @returns {Pair[]} */
  const curve = (bow) => {
    /** @param {number} t @returns {Pair} */
    const control = (t) => [mix(from.x, to.x, t) + nx * bow, mix(from.y, to.y, t) + ny * bow];
    /** @param {Point} node @param {Pair} toward @param {number} gap @returns {Pair} */
    const rim = (node, [x, y], gap) => {
      const distance = Math.hypot(x - node.x, y - node.y);
      const share = (radius + gap + (widening * Math.abs(x - node.x)) / distance) / distance;
      return [mix(node.x, x, share), mix(node.y, y, share)];
    };
    const share = Math.min(0.48, Math.max(0.28, (radius + widening + 12) / length));
    const [first, second] = [control(share), control(1 - share)];
    const [start, end] = [rim(from, first, 1), rim(to, second, arrowGap)];
    return bow ? [start, first, second, end] : [start, start, start, end];
  };
  /** @param {Pair[]} points */
  const clearance = (points) => {
    let least = radius + 9;
    for (const [x, y] of samples(points, 8)) {
      if (within && !holds(within, around([{ x, y }]))) return -1;
      for (const node of near) least = Math.min(least, Math.hypot(x - node.x, y - node.y));
    }
    return least;
  };
  let best = { points: curve(bows[0]), room: -Infinity };
  for (const bow of bows) {
    const points = evenly(curve(bow), bow === 0);
    const room = clearance(points);
    if (room > best.room) best = { points, room };
    if (room === radius + 9) break;
  }
  return { points: best.points, label: along(best.points, 0.45) };
}

/** Controls at the thirds make a share of a straight curve a share of its length.
 * @param {Pair[]} points @param {boolean} straight @returns {Pair[]} */
function evenly(points, straight) {
  const [a, , , b] = points;
  return straight
    ? [0, 1, 2, 3].map((i) => [mix(a[0], b[0], i / 3), mix(a[1], b[1], i / 3)])
    : points;
}

/**
 * A curve whose ends are pulled aside, as while one of its nodes slides.
 * @param {Pair[]} points @param {Point} start @param {Point} end how far each end is pulled
 * @returns {(point: Pair) => Pair} what becomes of a point on or by it
 */
export function pulled(points, start, end) {
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  const square = (x1 - x0) ** 2 + (y1 - y0) ** 2 || 1;
  return ([x, y]) => {
    const t = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / square;
    return [x + mix(start.x, end.x, t), y + mix(start.y, end.y, t)];
  };
}
