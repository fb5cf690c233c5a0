// The shapes that worker.py sends, and what the course gives the workbench.

/**
 * @typedef {object} Control  See views/controls.py.
 * @property {string} name
 * @property {"buttons" | "menu" | "number" | "switch" | "several"} kind
 * @property {string} label
 * @property {string} help
 * @property {any} value
 * @property {"row" | "more" | "below"} place
 * @property {[any, string][]} options
 * @property {[number, number]} limits
 */

/** @typedef {{text: string, is_doubt?: boolean, remedies?: {label: string, options: object}[]}} Note */
/** @typedef {{digest: string, name: string, headline: string, text: string, notes: Note[]}} Input */

/**
 * @typedef {object} View  See views/session.py.
 * @property {Control[]} controls
 * @property {Control[]} right_controls
 * @property {string | null} payload
 * @property {number} step
 * @property {boolean} predict
 * @property {number} visit
 * @property {string | null} query
 * @property {string | null} comparison
 * @property {string | null} remark
 * @property {string | null} link_error
 * @property {string | null} error
 * @property {string} state
 * @property {boolean} paired
 * @property {number | null} seed
 * @property {Input} input
 * @property {{kind: string, label: string}[]} downloads
 */

/**
 * @typedef {object} Host
 * @property {string[]} parts  The files of the runtime.
 * @property {string} plotly
 * @property {(file: string) => Promise<any>} load  Runs a script, and gives its data if it has any.
 * @property {{read(key: string): any, write(key: string, value: unknown): void}} storage
 * @property {(query: string, replace: boolean) => void} moved
 * @property {(theme: string) => void} chooseTheme
 */

/**
 * @typedef {object} Constants  See files.py.
 * @property {string} worker
 * @property {Record<string, string>} starters
 * @property {Record<string, {colour: string, marker: string, dash: string}>} looks
 * @property {number} maxBytes
 * @property {string} useTheApp
 */

/** @typedef {(id: string) => any} Find  The workbench's element with this data-id. */
