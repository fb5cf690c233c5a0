// The shapes of what content.py sends.

/** @typedef {{lesson: string, part: number}} Place  Parts count from 1. */
/** @typedef {{kind: "player" | "map", data: string, style?: string}} Picture */
/**
 * @typedef {object} Scene
 * @property {number} picture  An index into the lesson's pictures.
 * @property {Record<string, unknown>} options  For the player or the map.
 * @property {{label: string, address: string} | null} link
 */
/** @typedef {{text: string, right: boolean, feedback: string}} Answer */
/**
 * @typedef {object} Part  Its texts are HTML, which prose.py has made safe.
 * @property {string} id
 * @property {string} heading
 * @property {string} text
 * @property {Answer[]} answers
 * @property {Scene} [show]  Absent while its run is being compiled.
 * @property {Scene} [then]
 */
/** @typedef {{parts: Part[], pictures: Picture[], error?: string, pending?: boolean}} Lesson */
/**
 * @typedef {object} Outline
 * @property {{name: string, title: string}[]} lessons
 * @property {[string, number, string, number][]} moved  An old place, then its new one.
 * @property {Record<string, string>} glossary
 * @property {string | null} [notice]
 */

export {};
