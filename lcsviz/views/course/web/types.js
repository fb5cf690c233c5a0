// The shapes of what content.py sends.

/**
 * @typedef {object} Place
 * @property {string} lesson
 * @property {number} part  From 1.
 * @property {true} [task]  Set where the task of that number is meant, not a part that has moved.
 */
/** @typedef {{kind: "player" | "map", data: string, style?: string}} Picture */
/** @typedef {{page: string, query: string}} RunLink  A run at one step, as the app's links name it. */
/**
 * @typedef {object} Scene
 * @property {number} picture  An index into the lesson's pictures.
 * @property {Record<string, unknown>} options  For the player or the map.
 * @property {RunLink | null} link
 */
/** @typedef {{text: string, right: boolean, feedback: string}} Answer */
/**
 * @typedef {object} Part  Its texts are HTML, which prose.py has made safe.
 * @property {string} id
 * @property {string} heading
 * @property {string} text
 * @property {Answer[]} answers
 * @property {number} [task]  How many questions its task has, if it sets one in the player.
 * @property {Scene} [show]  Absent while its run is being compiled.
 * @property {Scene} [then]
 */
/**
 * @typedef {object} Lesson
 * @property {Part[]} parts
 * @property {Picture[]} pictures
 * @property {RunLink | null} [link]  To its main run, for the parts that show a map.
 * @property {string} [error]
 * @property {boolean} [pending]
 */
/**
 * @typedef {object} Outline
 * @property {{name: string, title: string}[]} lessons
 * @property {[string, number, string, number][]} moved  An old place, then its new one.
 * @property {[string, string, string, (number | null)[]][]} reworded  As in released.py.
 * @property {Record<string, string>} glossary
 * @property {string | null} [notice]
 */

export {};
