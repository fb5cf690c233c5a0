// Puts the letters of a few arcs where each is in sight and plainly belongs to its own arc.
/** @import { Pair, Route } from "./types" */
import { along, samples } from "./shapes.js";

const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.06, 0.94];
const CLEAR = 14; // from a letter's centre to another arc
// The room with which a letter keeps its usual place, and that which it seeks elsewhere. A long
// arc's letter can wait until the arc has left its siblings.
const ROOM = { short: [0.7 * CLEAR, CLEAR], long: [17, 40] };
const HEIGHT = 23;

/** @param {string} text */
const widthOf = (text) => 13 + 10 * Array.from(text).length;

/**
 * Earlier arcs choose first. An arc with no free place gets none: a letter that might be read as
 * another arc's is worse than no letter. A `vital` arc gets the best place there is.
 * @param {{ key: string, route: Route, text: string, vital?: boolean, long?: boolean }[]} arcs
 * @param {(point: Pair, width: number) => boolean} free whether letters may stand there
 * @param {(typeof free)[]} wishes a letter keeps to the first of these that some place meets
 * @returns {Map<string, Pair>}
 */
export function placeLetters(arcs, free, wishes = []) {
  const lines = arcs.map(({ route }) => samples(route.points, 9));
  /** @type {{ at: Pair, width: number }[]} */
  const taken = [];
  const places = new Map();
  arcs.forEach(({ key, route, text, vital, long }, own) => {
    if (!text) return;
    const width = widthOf(text);
    /** @param {Pair} at */
    const apart = ([x, y]) =>
      taken.every(
        (other) =>
          Math.abs(other.at[1] - y) >= HEIGHT ||
          Math.abs(other.at[0] - x) >= (other.width + width) / 2,
      );
    const least = vital ? -1 : CLEAR / 3;
    const [enough, clear] = long ? ROOM.long : ROOM.short;
    let best = { at: route.label, room: least };
    const spots = [route.label, ...SHARES.map((t) => along(route.points, t))];
    const allowed = (/** @type {Pair} */ at) => apart(at) && free(at, width);
    const wish = wishes.find((meets) => spots.some((at) => allowed(at) && meets(at, width)));
    for (const at of spots) {
      if (!allowed(at) || (wish && !wish(at, width))) continue;
      let room = clear;
      lines.forEach((line, other) => {
        if (other === own) return;
        for (const [x, y] of line)
          if (Math.abs(x - at[0]) < room && Math.abs(y - at[1]) < room)
            room = Math.min(room, Math.hypot(x - at[0], y - at[1]));
      });
      if (room > best.room) best = { at, room };
      if (room >= (at === route.label ? enough : clear)) break; // letters should seldom move
    }
    if (best.room === least) return;
    taken.push({ at: best.at, width });
    places.set(key, best.at);
  });
  return places;
}
