// The shapes of what package.py writes.

/**
 * @typedef {object} Homework
 * @property {string} format  Of its hand-in files.
 * @property {number} version
 * @property {string} id  A digest of its name and topics.
 * @property {string} name
 * @property {string[]} topics
 * @property {string[]} titles
 * @property {number[]} pools  How many variants of each task there are for ids that are on no list.
 * @property {Record<string, number>} draws  Of the students on the class list, by key.
 */
/** @typedef {import("../../player/web/quiz_types").Question} Question */
/** @typedef {{strings: string[], data: {runs: {questions: Question[]}[]}}} Task */
/** @typedef {import("../../player/web/quiz_types").Answer} Answer */
/** @typedef {import("../../player/web/quiz_types").Answers} Answers */

export {};
