// Chooses the view, and the corners for the cards, so that the named nodes show and little moves.
/** @import { Point, Rect, Size, View } from "./types" */
import { around, grown, holds, overlap, toScreen } from "./shapes.js";

export const GAP = 6; // between a card and anything else

// What each fault costs. Only the order matters: cards on one another, the main node, the other
// named nodes, then taste.
const COST = {
  cardPixel: 1e5,
  main: 1e5,
  named: 1e3,
  wished: 40,
  scenery: 10,
  incomplete: 50,
  line: 5,
  shrinking: 110, // for each share of the home scale
  zooming: 30, // for each factor of e
  panning: 0.03, // for each pixel
  newCorner: 4,
};
const PADDINGS = [70, 14, 1]; // around the nodes, the roomiest that fits

/**
 * @typedef {object} Task
 * @property {Size} canvas
 * @property {Rect} stage the canvas without its headings
 * @property {Rect[]} fixed what covers the stage and cannot move, the tools first
 * @property {(Size & { corner?: number })[]} cards
 * @property {View} view where the camera is now
 * @property {{ least: number, home: number }} scales
 * @property {Rect} reach how far a node's drawing extends from its centre
 * @property {Point[]} named
 * @property {Point[]} wished
 * @property {Point[]} scenery
 * @property {Point[]} lines points of arcs, which had better not lie under a card
 */

/** The largest rectangles of `stage` that meet no obstacle. @param {Rect} stage @param {Rect[]} obstacles */
export function freeRects(stage, obstacles) {
  let rects = [stage];
  for (const block of obstacles) {
    const cut = rects
      .flatMap((rect) =>
        overlap(rect, block) > 0
          ? [
              { ...rect, right: block.left },
              { ...rect, left: block.right },
              { ...rect, bottom: block.top },
              { ...rect, top: block.bottom },
            ]
          : [rect],
      )
      .filter((rect) => rect.right - rect.left > 40 && rect.bottom - rect.top > 40);
    rects = cut.filter(
      (rect, i) => !cut.some((other, k) => holds(other, rect) && (k < i || !holds(rect, other))),
    );
  }
  return rects;
}

/** Where a card may lie. @param {Size} card @param {Pick<Task, "stage" | "fixed">} task @returns {Rect[]} */
export function corners({ width, height }, { stage, fixed }) {
  const tools = fixed[0] ?? { left: stage.right, top: stage.bottom };
  const [left, top] = [stage.left + GAP, stage.top + GAP];
  const [right, bottom] = [stage.right - GAP - width, stage.bottom - GAP - height];
  return [
    [right, top],
    [left, top],
    [left, bottom],
    [right, tools.top - GAP - height],
    [tools.left - GAP - width, bottom],
  ].map(([x, y]) => {
    [x, y] = [Math.max(x, GAP), Math.max(y, GAP)];
    return { left: x, top: y, right: x + width, bottom: y + height };
  });
}

/** The least move that brings in the first point, and each later one that still fits.
 * @param {Point[]} points @param {Rect} rect on the screen @param {Task} task @returns {View} */
function takeIn(points, rect, { view, scales, reach, canvas }) {
  const [width, height] = [rect.right - rect.left, rect.bottom - rect.top];
  /** @param {Rect} box */
  const fitting = (box) =>
    Math.min(width / (box.right - box.left), height / (box.bottom - box.top));
  let box = around([points[0]], reach);
  for (const point of points) {
    const own = around([point], reach);
    const wider = {
      left: Math.min(box.left, own.left),
      top: Math.min(box.top, own.top),
      right: Math.max(box.right, own.right),
      bottom: Math.max(box.bottom, own.bottom),
    };
    if (fitting(grown(wider, 1)) >= scales.least) box = wider;
  }
  const scale = Math.max(scales.least, Math.min(fitting(grown(box, 1)), scales.home));
  /** @param {number} now @param {number} low @param {number} high
   * @param {number} from @param {number} to both from the middle of the canvas */
  const nudge = (now, low, high, from, to) => {
    const [least, most] = [high - to / scale, low - from / scale];
    const padding = PADDINGS.find((each) => least + each <= most - each);
    // After a leap nothing familiar is left in sight, so the middle is better than the edge.
    const leap = Math.max(least - now, now - most) * scale > (to - from) / 2;
    if (padding == null || leap) return (least + most) / 2;
    return Math.min(most - padding, Math.max(least + padding, now));
  };
  const [midX, midY] = [canvas.width / 2, canvas.height / 2];
  return {
    x: nudge(view.x, box.left, box.right, rect.left - midX, rect.right - midX),
    y: nudge(view.y, box.top, box.bottom, rect.top - midY, rect.bottom - midY),
    scale,
  };
}

/** Whether all of a node shows. @param {Point} point @param {View} view @param {Rect[]} covers
 * @param {Pick<Task, "canvas" | "stage" | "reach">} task */
export function shows(point, view, covers, { canvas, stage, reach }) {
  const { x, y } = toScreen(point, view, canvas);
  const box = {
    left: x - reach.left * view.scale,
    top: y - reach.top * view.scale,
    right: x + reach.right * view.scale,
    bottom: y + reach.bottom * view.scale,
  };
  return holds(stage, box) && !covers.some((cover) => overlap(cover, box) > 0);
}

/**
 * @param {Task} task
 * @returns {{ view: View, cards: Rect[], corners: number[], missing: number }} `missing` counts
 *   the named nodes that do not show
 */
export function frame(task) {
  const { view: now, scales, named, wished, scenery, stage, fixed } = task;
  const options = task.cards.map((card) => corners(card, task));
  /** @type {number[][]} */
  let choices = [[]];
  for (const each of options) choices = choices.flatMap((some) => each.map((_, i) => [...some, i]));
  const placings = choices.map((chosen) => {
    const cards = chosen.map((corner, i) => options[i][corner]);
    let cost = 0;
    cards.forEach((card, i) => {
      for (const other of [...fixed, ...cards.slice(0, i)])
        cost += COST.cardPixel * overlap(card, other);
      if (chosen[i] !== (task.cards[i].corner ?? 0)) cost += COST.newCorner;
    });
    return { chosen, cards, cost };
  });
  placings.sort((a, b) => a.cost - b.cost);
  const wanted = [[...named, ...wished, ...scenery], [...named, ...wished], named].filter(
    (points, i, all) => points.length > (all[i + 1]?.length ?? 0),
  );
  /** @param {View} view @param {Rect[]} cards */
  const under = (view, cards) => {
    const near = cards.map((card) => grown(card, 12));
    const covered = (/** @type {Point} */ { x, y }) =>
      near.some((box) => box.left < x && x < box.right && box.top < y && y < box.bottom);
    return Math.min(
      10,
      task.lines.filter((point) => covered(toScreen(point, view, task.canvas))).length,
    );
  };
  const legible = now.scale >= scales.least - 1e-9 && now.scale <= scales.home + 1e-9;
  let best = {
    cost: Infinity,
    view: now,
    cards: placings[0].cards,
    corners: placings[0].chosen,
    missing: named.length,
  };
  for (const { chosen, cards, cost: base } of placings) {
    if (base >= best.cost) break;
    const covers = [...fixed, ...cards];
    const views = [stage, ...freeRects(stage, covers)].flatMap((rect) =>
      wanted.map((points) => takeIn(points, rect, task)),
    );
    for (const view of legible ? [now, ...views] : views) {
      /** @param {Point[]} points */
      const hidden = (points) => points.filter((p) => !shows(p, view, covers, task)).length;
      const [missing, unseen] = [hidden(named), hidden(scenery)];
      const cost =
        base +
        COST.main * hidden(named.slice(0, 1)) +
        COST.named * missing +
        COST.wished * hidden(wished) +
        (unseen && COST.incomplete + COST.scenery * unseen) +
        COST.line * under(view, cards) +
        COST.shrinking * (1 - view.scale / scales.home) +
        COST.zooming * Math.abs(Math.log(view.scale / now.scale)) +
        COST.panning * Math.hypot(view.x - now.x, view.y - now.y) * view.scale;
      if (cost < best.cost) best = { cost, view, cards, corners: chosen, missing };
    }
  }
  return best;
}
