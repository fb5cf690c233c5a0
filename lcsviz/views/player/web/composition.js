// Settles, once for a step, the nodes, arcs and letters that each frame then paints.
/** @import { Geometry, Pair, Point, Rect, Run, Shot, Stress, Style } from "./types" */
import { placeLetters } from "./lettering.js";
import { arcLook, ghosts, nodeLook } from "./looks.js";
import { RADIUS, around, bowed, boxOf, grown, overlap } from "./shapes.js";

const CORE = 14; // the width of a letter without its frame, which a caption may touch if need be

/**
 * @typedef {object} Sight
 * @property {Rect} box what the camera will see
 * @property {boolean} whole whether the whole diagram is on show
 * @property {(point: Point, reach: Rect) => boolean} shows whether something there is on show
 *   and uncovered
 */

/**
 * @param {Run} run @param {Shot} shot @param {Geometry} geometry
 * @param {Stress | null} stress @param {Sight} sight @param {Style} style
 */
export function compose(run, shot, geometry, stress, sight, style) {
  const { scene } = run;
  const gone = ghosts(run, shot, style);
  const kept = [...(stress?.nodes ?? scene.nodes.keys())].filter((id) => scene.nodes.has(id));
  const nodes = [...gone, ...kept].map((id) => {
    const look = nodeLook(run, shot, id, style);
    const { x, y } = geometry.place(id);
    return { id, x, y, look: geometry.roomy ? look : { ...look, caption: null, tag: null } };
  });

  const seen = (/** @type {number} */ id) =>
    overlap(grown(around([geometry.place(id)]), 1), sight.box) > 0;
  const arcs = [...(stress?.arcs ?? scene.arcs.keys())].flatMap((key) => {
    const edge = run.edge.get(key);
    if (!edge || !scene.arcs.has(key)) return [];
    const [route, look] = [geometry.route(key), arcLook(run, shot, key)];
    const pale = Boolean(stress?.minor?.has(key)) && !(seen(edge.from) && seen(edge.to));
    const inSight = overlap(boxOf(route), sight.box) > 0;
    return [{ key, ...edge, route, look, pale, inSight, text: look.text }];
  });
  const boxes = nodes.flatMap(({ x, y, look }) => [
    around([{ x, y }], { left: 21, top: 21, right: 21, bottom: look.caption ? 42 : 21 }),
    ...(look.tag
      ? [{ left: x + 14, top: y - 28, right: x + 22 + 8.5 * look.tag.length, bottom: y - 10 }]
      : []),
  ]);
  /** @param {number} width of a letter */
  const reachOf = (width) => ({ left: width / 2, top: 10, right: width / 2, bottom: 10 });
  /** @param {Pair} at @param {number} width */
  const uncovered = ([x, y], width) => sight.shows({ x, y }, reachOf(width));
  /** @param {Rect[]} rects @param {Pair} at @param {number} width */
  const clearOf = (rects, [x, y], width) => {
    const box = around([{ x, y }], reachOf(width));
    return rects.every((rect) => overlap(rect, box) < 40);
  };
  const captions = nodes.flatMap(({ x, y, look }) =>
    look.caption ? [captionBox(x, y, look.caption)] : [],
  );
  const letters = placeLetters(
    arcs
      .filter(({ inSight, pale }) => inSight && !pale)
      .map((arc) => ({
        ...arc,
        vital: arc.look.lit || (!stress && sight.whole),
        long: arc.look.long,
      })),
    (at, width) =>
      (sight.whole || uncovered(at, width)) &&
      clearOf(boxes, at, width) &&
      clearOf(captions, at, CORE),
    [(at, width) => uncovered(at, width) && clearOf(captions, at, width), uncovered],
  );
  const rank = (/** @type {(typeof arcs)[0]} */ { look, pale }) =>
    pale ? -1 : 2 * Number(look.lit) + Number(Boolean(look.long || look.absorbed));
  const lettered = arcs
    .map((arc) => ({ ...arc, label: arc.inSight ? letters.get(arc.key) : arc.route.label }))
    .sort((a, b) => rank(a) - rank(b));
  return { nodes, arcs: lettered, pointers: pointers(shot, geometry, gone, nodes) };
}

/** Under a node. A digit or comma is about 8 wide.
 * @param {number} x @param {number} y @param {string} text */
function captionBox(x, y, text) {
  const half = Math.max(21, 4 * text.length);
  return { left: x - half, top: y + 26, right: x + half, bottom: y + 42 };
}

/**
 * From each ghost of a merge to the node that replaces it.
 * @param {Shot} shot @param {Geometry} geometry @param {number[]} gone @param {Point[]} nodes
 */
function pointers({ loss }, geometry, gone, nodes) {
  if (!loss || loss.kind === "prune" || loss.node == null) return [];
  const heir = geometry.place(loss.node);
  return loss.gone
    .filter((id) => gone.includes(id))
    .map((id) => {
      const from = geometry.place(id);
      // Within a layer it bows to the right, where the arcs of open nodes do not lie.
      const close = Math.hypot(heir.x - from.x, heir.y - from.y) < 3.5 * RADIUS;
      const bows =
        from.x === heir.x ? [62 * Math.sign(heir.y - from.y)] : close ? [46, -46] : undefined;
      return { id, from, heir, points: bowed(from, heir, nodes, { bows }).points };
    });
}
