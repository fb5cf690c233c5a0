// Puts the letters of a few arcs where each is in sight and plainly belongs to its own arc.
/** @import { Pair, Route } from "./types" */
import { along, boxOf, grown, overlap, samples } from "./shapes.js";

const SHARES = [8, 12, 6, 14, 9, 11, 7, 13, 4, 16, 5, 15, 3, 17, 2, 18, 1, 19].map((n) => n / 20);
const CLEAR = 14; // from a letter's centre to another arc
// The room with which a letter keeps its usual place, and that which it seeks elsewhere. A long
// arc's letter can wait until the arc has left its siblings.
const ROOM = { short: [0.7 * CLEAR, CLEAR], long: [17, 40] };
const HEIGHT = 23;

/** About, with its patch. @param {string} text */
const widthOf = (text) => Array.from(text).reduce((sum, a) => sum + (a === " " ? 5 : 11), 12);

/** The Béziers after the first, as far as no other arc joins them in its head's lane.
 * @param {Route} route @param {{ route: Route }[]} arcs */
function unshared({ points }, arcs) {
  const pieces = [];
  for (let i = 3; i + 3 < points.length && pieces.length < 4; i += 3) {
    const [x, y] = points[i + 3];
    const meets = (/** @type {Pair} */ at) => Math.abs(at[0] - x) < 1 && Math.abs(at[1] - y) < 1;
    if (arcs.some(({ route }) => route.points !== points && route.points.some(meets))) break;
    pieces.push(points.slice(i, i + 4));
  }
  return pieces;
}

/** @typedef {(point: Pair, width: number) => boolean} Test whether letters may stand there */

/**
 * The `vital` arcs choose first, and of those the shortest, which have the least choice. Any other
 * arc with no free place gets none: a letter that might be read as another arc's is worse.
 * @param {{ key: string, route: Route, text: string, vital?: boolean, long?: boolean }[]} arcs
 * @param {Test} free
 * @param {Test[]} preferences a letter keeps to the first of these that some free place meets
 * @param {Test[]} lastResorts in place of `free`, for a vital arc that finds no free place
 * @returns {Map<string, Pair>}
 */
export function placeLetters(arcs, free, preferences = [], lastResorts = []) {
  const lines = arcs.map(({ route }) => (route.line ??= samples(route.points, 9)));
  const boxes = arcs.map(({ route }) => grown(boxOf(route), 8));
  /** @type {{ at: Pair, width: number }[]} */
  const taken = [];
  const places = new Map();
  const turn = (/** @type {number} */ i) => (arcs[i].vital ? lines[i].length : 1e6 + i);
  for (const own of [...arcs.keys()].sort((a, b) => turn(a) - turn(b))) {
    const { key, route, text, vital, long } = arcs[own];
    if (!text) continue;
    const width = widthOf(text);
    /** The patches have round corners, so two may stand corner to corner. @param {Pair} at */
    const apart = ([x, y]) =>
      taken.every((other) => {
        const across = Math.abs(other.at[0] - x) - (other.width + width) / 2 + HEIGHT;
        return Math.hypot(Math.max(0, across), other.at[1] - y) >= HEIGHT;
      });
    const [enough, clear] = long ? ROOM.long : ROOM.short;
    const near = lines.filter((_, other) => other !== own && overlap(boxes[other], boxes[own]) > 0);
    /** How far the nearest other arc is, as far as that matters. @param {Pair} at */
    const roomAt = (at) => {
      let room = clear;
      for (const line of near)
        for (const point of line) {
          const dx = Math.abs(point[0] - at[0]);
          if (dx < room) room = Math.min(room, Math.hypot(dx, point[1] - at[1]));
        }
      return room;
    };
    const least = vital ? -1 : CLEAR / 3;
    const usual = apart(route.label) && [free, ...preferences.slice(0, 1)].every((test) => test(route.label, width));
    let best = { at: route.label, room: usual ? Math.max(least, roomAt(route.label)) : least };
    if (best.room < enough) {
      // Only now are other places looked at, since letters should seldom move.
      const further = unshared(route, arcs).flatMap((piece) => [0.2, 0.5, 0.8].map((t) => along(piece, t)));
      const spots = [route.label, ...SHARES.map((t) => along(route.points, t)), ...further].filter(apart);
      let allowed = spots.filter((at) => free(at, width));
      for (const test of vital ? lastResorts : [])
        if (!allowed.length) allowed = spots.filter((at) => test(at, width));
      const preferred = preferences.find((meets) => allowed.some((at) => meets(at, width)));
      for (const at of allowed) {
        const room = !preferred || preferred(at, width) ? roomAt(at) : least;
        if (room > best.room) best = { at, room };
        if (room >= clear) break;
      }
    }
    if (best.room === least) continue;
    taken.push({ at: best.at, width });
    places.set(key, best.at);
  }
  return places;
}
