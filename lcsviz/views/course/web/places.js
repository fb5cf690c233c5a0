// A place in the course, and its address: lesson=merging&part=2.

/** @typedef {import("./types.js").Place} Place */
/** @typedef {import("./types.js").Outline} Outline */

/**
 * @param {string} query
 * @returns {Place | null} Null if it names no lesson.
 */
export function parsePlace(query) {
  const given = new URLSearchParams(query);
  const lesson = given.get("lesson");
  const part = /^[1-9]\d{0,3}$/.test(given.get("part") ?? "") ? Number(given.get("part")) : 1;
  if (lesson == null) return null;
  return given.has("task") ? { lesson, part, task: true } : { lesson, part };
}

/** @param {Place} place */
export function placeQuery({ lesson, part, task }) {
  const query = new URLSearchParams(part > 1 ? { lesson, part: String(part) } : { lesson });
  return String(query) + (task ? "&task=1" : "");
}

/**
 * Where an address leads: to itself, to where that part has moved, or to the lesson's start.
 * @param {Place} place
 * @param {{task?: number}[]} parts
 * @param {Outline["moved"]} moved
 * @returns {Place}
 */
export function resolvePlace(place, parts, moved) {
  const [part, move] = [parts[place.part - 1], moveOf(place, moved)];
  if (move && (!part || (part.task && !place.task))) return { lesson: move[2], part: move[3] };
  return part ? place : { lesson: place.lesson, part: 1 };
}

/**
 * Another part of the same lesson. A task may have the number that a moved part had.
 * @param {Place} place
 * @param {number} by
 * @param {Outline["moved"]} moved
 * @returns {Place}
 */
export function turnPart({ lesson, part }, by, moved) {
  const place = { lesson, part: part + by };
  return moveOf(place, moved) ? { ...place, task: true } : place;
}

/**
 * @param {Place} place
 * @param {Outline["moved"]} moved
 */
function moveOf(place, moved) {
  return moved.find(([lesson, part]) => lesson === place.lesson && part === place.part);
}
