// Notes, refusals and verdicts, as boxes of plain text.
import { button, el } from "../../player/web/dom.js";

/**
 * @param {import("./types.js").Note} note
 * @param {boolean} isBad
 * @param {(options: object) => void} [remedy]  Reads the input again, with these options added.
 * @returns {HTMLElement}
 */
export function noteBox(note, isBad, remedy) {
  const remedies = (remedy && note.remedies) || [];
  return el(
    ".bench-note",
    { flags: { bad: isBad } },
    el("p", {}, note.text),
    remedies.map(({ label, options }) => button(label, () => remedy?.(options))),
  );
}
