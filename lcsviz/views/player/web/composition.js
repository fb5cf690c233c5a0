// Settles, once for a step, the nodes, arcs and letters that each frame then paints.
/** @import { Geometry, NodeLook, Note, Pair, Point, Rect, Run, Shot, Style } from "./types" */
import { placeLetters } from "./lettering.js";
import { arcLook, ghosts, nodeLook } from "./looks.js";
import { around, bowed, boxOf, grown, overlap } from "./shapes.js";

const CORE = 14; // the width of a letter without its frame, which a caption may touch if need be

/**
 * @typedef {object} Sight
 * @property {Rect} box what the camera will see
 * @property {boolean} whole whether the whole diagram is on show
 * @property {boolean} captioned whether there is room for captions
 * @property {boolean} legible whether they will be large enough to be drawn
 * @property {(point: Point, reach: Rect) => boolean} shows whether something there is on show
 *   and uncovered
 */

/** @param {Run} run @param {Shot} shot @param {Geometry} geometry @param {Style} style @param {Sight} sight */
export function compose(run, shot, geometry, style, sight) {
  const [{ scene }, { stress }] = [run, shot];
  const gone = ghosts(run, shot);
  const kept = [...(stress?.nodes ?? scene.nodes.keys())].filter((id) => scene.nodes.has(id));
  const nodes = [...gone, ...kept].map((id) => {
    const look = nodeLook(run, shot, id, style);
    const { x, y } = geometry.place(id);
    const [caption, tag] = [sight.captioned ? look.caption : "", geometry.roomy ? look.tag : ""];
    return { id, x, y, look: /** @type {NodeLook} */ ({ ...look, caption, tag }) };
  });

  const seen = (/** @type {number} */ id) =>
    overlap(grown(around([geometry.place(id)]), 1), sight.box) > 0;
  const arcs = [...(stress?.arcs ?? scene.arcs.keys())].flatMap((key) => {
    const edge = run.edge.get(key);
    if (!edge || !scene.arcs.has(key)) return [];
    const [route, look] = [geometry.route(key), arcLook(run, shot, key)];
    const pale = Boolean(stress?.minor.has(key)) && !(seen(edge.from) && seen(edge.to));
    const inSight = overlap(boxOf(route), sight.box) > 0;
    return [{ key, ...edge, route, look, pale, inSight, text: look.text }];
  });
  const [rim, { tag, state }] = [style.radius + 1, style.notes];
  const side = rim + run.widening;
  const bodies = nodes.map((at) => around([at], { left: side, top: rim, right: side, bottom: rim }));
  const tags = nodes.flatMap(({ x, y, look }) => (look.tag ? [noteBox(x, y, look.tag, tag)] : []));
  /** @param {number} width of a letter */
  const reachOf = (width) => ({ left: width / 2, top: 10, right: width / 2, bottom: 10 });
  /** @param {Pair} at @param {number} width */
  const uncovered = ([x, y], width) => sight.shows({ x, y }, reachOf(width));
  /** @param {Rect[]} rects @param {Pair} at @param {number} width */
  const clearOf = (rects, [x, y], width) => {
    const box = { left: x - width / 2, top: y - 10, right: x + width / 2, bottom: y + 10 };
    return rects.every((rect) => rect.right < box.left || overlap(rect, box) < 40);
  };
  const captions = nodes.flatMap(({ x, y, look }) =>
    look.caption && sight.legible ? [noteBox(x, y, look.caption, state)] : [],
  );
  const letters = placeLetters(
    arcs
      .filter(({ inSight, pale }) => inSight && !pale)
      .map((arc) => ({
        ...arc,
        vital: Boolean(arc.look.lit) || (!stress && (sight.whole || shot.wholePath)),
        long: Boolean(arc.look.long),
      })),
    (at, width) =>
      (sight.whole || uncovered(at, width)) &&
      clearOf(bodies, at, width) &&
      clearOf(tags, at, width) &&
      clearOf(captions, at, CORE),
    [(at, width) => uncovered(at, width) && clearOf(captions, at, width), uncovered],
    [[...bodies, ...tags], bodies].map((rects) => (at) => clearOf(rects, at, CORE)),
  );
  // A letter is needed to read the diagram. A caption is not, and gives way.
  const places = [...letters.values()];
  for (const { x, y, look } of nodes.filter(({ look }) => look.caption)) {
    const box = [noteBox(x, y, look.caption ?? "", state)];
    if (places.some((at) => !clearOf(box, at, CORE))) look.caption = "";
  }
  const rank = (/** @type {(typeof arcs)[0]} */ { look, pale }) =>
    pale ? -1 : 2 * Number(Boolean(look.lit)) + Number(Boolean(look.long || look.absorbed));
  const lettered = arcs
    .map((arc) => ({ ...arc, label: arc.inSight ? letters.get(arc.key) : arc.route.label }))
    .sort((a, b) => rank(a) - rank(b));
  const pointers = shot.heirs.map(([id, heir]) => {
    const points = pointer(geometry.place(id), geometry.place(heir), nodes, style, run.widening);
    return { id, heir, points };
  });
  return { nodes, arcs: lettered, pointers };
}

/** About what a note by a node covers. @param {number} x @param {number} y @param {string} text @param {Note} note */
function noteBox(x, y, text, note) {
  const [width, half] = [0.6 * note.size * (text.length + Number(note.bold)), 0.6 * note.size];
  const left = x + note.x - (note.anchor === "middle" ? width / 2 : 0);
  return { left, top: y + note.y - half, right: left + width, bottom: y + note.y + half };
}

/**
 * From a ghost to the node that replaces it. Within a layer it bows to the right, where the arcs
 * of open nodes do not lie.
 * @param {Point} from @param {Point} heir @param {Point[]} nodes @param {Style} style @param {number} widening
 */
function pointer(from, heir, nodes, style, widening) {
  const close = Math.hypot(heir.x - from.x, heir.y - from.y) < 3.5 * style.radius;
  const right = (62 + widening) * Math.sign(heir.y - from.y);
  const bows = from.x === heir.x ? [right] : close ? [46, -46] : undefined;
  return bowed(from, heir, nodes, style, { bows, widening }).points;
}
