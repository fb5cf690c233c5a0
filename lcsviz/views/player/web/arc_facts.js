// The rows of a node's card that list its arcs.
/** @import { Run, Ui } from "./types" */
import { el, nodeName } from "./dom.js";

const MOST = 6;

/** @param {Run} run @param {number} id @param {Ui} ui */
export function arcFacts(run, id, ui) {
  /** @type {Record<string, string[]>} */
  const lists = { "arcs to": [], "arcs from": [] };
  for (const [key, { text, long }] of run.scene.arcs) {
    const { from, to } = run.edge.get(key) ?? {};
    const kind = long && !ui.hides("long") ? " (long)" : "";
    if (from === id) lists["arcs to"].push(`${text} → ${nodeName(to)}${kind}`.trim());
    if (to === id) lists["arcs from"].push(`${nodeName(from)} by ${text}${kind}`);
  }
  return Object.entries(lists)
    .filter(([, arcs]) => arcs.length)
    .map(([title, arcs]) => {
      const more = arcs.length > MOST ? ` and ${arcs.length - MOST} more` : "";
      return [el("dt", {}, title), el("dd", {}, arcs.slice(0, MOST).join(", ") + more)];
    });
}
