// Chooses a view, a spacing and a corner for the card under which all the given nodes show.
/** @import { Point, Rect, Size, Spacing, View } from "./types" */
import { clamp } from "./dom.js";
import { corners, shows } from "./framing.js";
import { around, grown, overlap, toScreen } from "./shapes.js";

/** At a smaller scale a caption cannot be read, and only clutters. */
export const CAPTIONED = 0.68;

// What each fault costs, in hundredths of the scale that it would be worth giving up to avoid it.
const COST = {
  noCaptions: 45,
  closedUp: 40, // for each share of the usual gap between layers
  closedRows: 12,
  line: 7, // for each point of an arc under a card
  moving: 10,
  respacing: 10,
  offHome: 3,
  newCorner: 4,
};
const SHRINK = 0.94; // from one scale that is tried to the next
const TRIES = 14;
const NO_REACH = { left: 0, top: 0, right: 0, bottom: 0 };

/**
 * @typedef {object} Option
 * @property {Spacing} spacing
 * @property {Rect} reach how far a node's drawing extends from its centre
 * @property {boolean} captioned whether there is room for the captions, or there are none
 *
 * @typedef {object} Task
 * @property {Size} canvas
 * @property {Rect} stage
 * @property {Rect[]} fixed what covers the stage and cannot move, the tools first
 * @property {(Size & { corner?: number }) | undefined} card
 * @property {{ view: View, spacing: Spacing } | null} now
 * @property {{ least: number, home: number }} scales
 * @property {Option[]} options
 * @property {boolean} captions whether any node has one
 * @property {Point[]} nodes
 * @property {Point[]} lines points of arcs
 * @property {Rect} extent of the nodes at all steps. These three are at the usual spacing.
 */

/** @param {Point[]} points @param {Spacing} spacing */
const spaced = (points, spacing) => points.map(({ x, y }) => ({ x: x * spacing.x, y: y * spacing.y }));

/**
 * Where the camera may be along one axis for `low` to `high` to show: at home, which leaves room
 * for what is to come, and at either end.
 * @param {number[]} box @param {number[]} ever @param {number[]} stage from the camera
 */
function stands([low, high], [first, last], [from, to]) {
  const [least, most] = [high - to, low - from];
  const fits = last - first <= to - from;
  const home = fits ? (first + last - from - to) / 2 : first - from;
  return [clamp(home, least, most), most, least];
}

/** The views of a box that are worth trying, the largest first.
 * @param {Rect} box @param {Rect} ever @param {Task} task */
function* views(box, ever, { stage, canvas, scales }) {
  const [midX, midY] = [canvas.width / 2, canvas.height / 2];
  const largest = Math.min(
    scales.home,
    (stage.right - stage.left) / (box.right - box.left),
    (stage.bottom - stage.top) / (box.bottom - box.top),
  );
  const tried = Array.from({ length: TRIES }, (_, i) => largest * SHRINK ** i);
  for (const scale of [...tried, CAPTIONED, scales.least].sort((a, b) => b - a)) {
    if (scale > largest || scale < scales.least || scale === 0) continue;
    const across = [(stage.left - midX) / scale, (stage.right - midX) / scale];
    const down = [(stage.top - midY) / scale, (stage.bottom - midY) / scale];
    const level = (ever.top + ever.bottom) / 2;
    const xs = stands([box.left, box.right], [ever.left, ever.right], across);
    const ys = stands([box.top, box.bottom], [level, level], down);
    for (const [i, x] of xs.entries())
      for (const [k, y] of ys.entries())
        yield { view: { x, y, scale }, cost: COST.offHome * (Math.sign(i) + Math.sign(k)) };
  }
}

/**
 * @param {Task} task
 * @returns {{ view: View, option: Option, card?: Rect, corner: number } | null} null if they
 *   cannot all show at the least scale
 */
export function fitWhole(task) {
  const { canvas, stage, fixed, card, now, scales, extent } = task;
  const places = (card ? corners(card, task) : [undefined])
    .map((rect, corner) => ({ rect, corner, met: fixed.some((f) => rect && overlap(f, rect) > 0) }))
    .filter(({ met }, _, all) => !met || all.every((each) => each.met));
  let [best, least] = [/** @type {ReturnType<typeof fitWhole>} */ (null), Infinity];
  for (const option of task.options) {
    const { spacing, reach } = option;
    const [nodes, lines] = [spaced(task.nodes, spacing), spaced(task.lines, spacing)];
    const ends = (/** @type {Rect} */ { left, top, right, bottom }) => [
      { x: left, y: top },
      { x: right, y: bottom },
    ];
    const arcs = lines.length ? ends(grown(around(lines), 9)) : [];
    const box = grown(around([...ends(around(nodes, reach)), ...arcs]), 2);
    const ever = grown(around(spaced(ends(extent), spacing), reach), 8);
    const same = now?.spacing === spacing;
    const moving = now ? COST.moving + (same ? 0 : COST.respacing) : 0;
    const tries = [...views(box, ever, task)].map((each) => ({ ...each, cost: each.cost + moving }));
    if (same && now.view.scale >= scales.least && now.view.scale <= scales.home + 1e-9) {
      const inSight = ends(box).every((end) => shows(end, now.view, [], { canvas, stage, reach: NO_REACH }));
      if (inSight) tries.unshift({ view: now.view, cost: 0 });
    }
    for (const { view, cost: own } of tries) {
      const bare = task.captions && !(option.captioned && view.scale >= CAPTIONED);
      const base =
        own +
        100 * Math.log(scales.home / view.scale) +
        (bare ? COST.noCaptions : 0) +
        COST.closedUp * (1 - spacing.x) +
        (spacing.y < 1 ? COST.closedRows : 0);
      if (base >= least) continue;
      for (const { rect, corner } of places) {
        const covers = rect ? [...fixed, rect] : fixed;
        let cost = base + (corner === (card?.corner ?? 0) ? 0 : COST.newCorner);
        if (cost >= least || !nodes.every((p) => shows(p, view, covers, { canvas, stage, reach })))
          continue;
        for (const point of lines) {
          const at = around([toScreen(point, view, canvas)]);
          if (covers.some((cover) => overlap(cover, grown(at, 8)) > 0)) cost += COST.line;
        }
        if (cost < least) [best, least] = [{ view, option, card: rect, corner }, cost];
      }
    }
  }
  return best;
}
