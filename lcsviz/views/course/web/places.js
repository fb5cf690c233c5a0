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
  return lesson == null ? null : { lesson, part };
}

/** @param {Place} place */
export function placeQuery({ lesson, part }) {
  return String(new URLSearchParams(part > 1 ? { lesson, part: String(part) } : { lesson }));
}

/**
 * Where an address leads in a lesson of `parts` parts: to itself, to where that part has moved, or
 * to the lesson's start.
 * @param {Place} place
 * @param {number} parts
 * @param {Outline["moved"]} moved
 * @returns {Place}
 */
export function resolvePlace(place, parts, moved) {
  if (place.part <= parts) return place;
  const move = moved.find(([lesson, part]) => lesson === place.lesson && part === place.part);
  return move ? { lesson: move[2], part: move[3] } : { lesson: place.lesson, part: 1 };
}
