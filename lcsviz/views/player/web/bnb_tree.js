// The search tree, and the two bounds closing in.
/** @import { SearchStep, Subproblem, Tree } from "./bnb_types" */
import { lengthOf, staircase } from "./bnb_state.js";
import { button, el, fill, reveal } from "./dom.js";

// In ems. A box is a little smaller than its cell.
const COLUMN = 8.6;
const BOX = 7.3;
const ROW = 1.62;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/**
 * Each box is a button, and shows the letters that its subproblem adds to its parent's word.
 * @param {HTMLElement} element
 * @param {{ subproblems: Subproblem[], tree: Tree, current: number, picked: string[],
 *   spell: (word: string) => string, open: (id: number) => void }} parts
 * @returns {() => void} scrolls the current subproblem into sight
 */
export function drawTree(element, { subproblems, tree, current, picked, spell, open }) {
  const places = [...tree.values()];
  const width = Math.max(...places.map(({ level }) => level)) * COLUMN + BOX;
  const height = (Math.max(...places.map(({ row }) => row)) + 1) * ROW;
  const lines = svg("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" });
  const boxes = [...tree].map(([id, { bound, status, level, row }]) => {
    const { name, parent, word } = subproblems[id];
    const above = tree.get(parent ?? -1);
    if (above) {
      const [x, bend] = [above.level * COLUMN + BOX, level * COLUMN - (COLUMN - BOX) / 2];
      const d = `M${x} ${(above.row + 0.5) * ROW}H${bend}V${(row + 0.5) * ROW}H${level * COLUMN}`;
      lines.append(svg("path", { d }));
    }
    const added = el("code", {}, spell(word.slice(subproblems[parent ?? id].word.length)));
    const box = button([el("b", {}, name), added, el("span", {}, `≤${bound}`)], () => open(id), {
      class: `subproblem ${status}`,
      title: `${name}: ${word ? `after ${spell(word)}` : "all"}, bound ${bound}, ${status}`,
      "aria-current": id === current,
      "aria-pressed": picked.length ? picked.includes(name) : null,
      "data-key": name,
      "data-testid": name,
    });
    Object.assign(box.style, { left: `${level * COLUMN}em`, top: `${row * ROW}em` });
    box.style.width = `${BOX}em`;
    return box;
  });
  const sheet = el(".branches", {}, lines, boxes);
  Object.assign(sheet.style, { width: `${width}em`, height: `${height}em` });
  const { scrollLeft, scrollTop } = element;
  fill(element, sheet).scrollTo(scrollLeft, scrollTop);
  return () => {
    const box = element.querySelector("[aria-current=true]");
    if (!(box instanceof HTMLElement)) return;
    reveal(element, box);
    // By whole columns, so that no box is cut on the left, and with room for the box's children.
    const column = (box.offsetWidth * COLUMN) / BOX;
    const end = Math.min(box.offsetLeft + column + box.offsetWidth, sheet.offsetWidth);
    const columns = Math.max(0, Math.ceil((end - element.clientWidth - 1) / column));
    if (columns) sheet.style.width = `${width + COLUMN}em`;
    element.scrollLeft = Math.min(box.offsetLeft, columns * column);
  };
}

/** The bounds up to a step, on the axes of the whole search. @param {SearchStep[]} steps @param {number} index */
export function boundsChart(steps, index) {
  const [uppers, lowers] = [steps.map((s) => s.upper), steps.map((s) => lengthOf(s.best))];
  // The axis starts just under the first word; the climb from nothing would flatten the rest.
  const low = Math.max(0, (lowers.find(Boolean) ?? 0) - 1);
  const x = (/** @type {number} */ i) => 4 + (232 * i) / Math.max(1, steps.length - 1);
  const y = (/** @type {number} */ v) =>
    66 - (54 * (Math.max(v, low) - low)) / Math.max(1, uppers[0] - low);
  const [upper, lower] = [uppers[index], lowers[index]];
  const apart = Math.max(0, 15 - (y(lower) - y(upper))) / 2;
  const line = (/** @type {string} */ kind, /** @type {number[]} */ values) =>
    svg("path", { class: kind, d: staircase(values.slice(0, index + 1), x, y) });
  /** @param {string} kind @param {number} top @param {string} text */
  const label = (kind, top, text) => svg("text", { class: kind, x: x(index) + 7, y: top + 5 }, text);
  return svg(
    "svg",
    { viewBox: "0 0 370 76", role: "img", "aria-label": `The optimum lies from ${lower} to ${upper}` },
    line("upper", uppers),
    line("lower", lowers),
    label("upper", y(upper) - apart, `upper bound ${upper}`),
    label("lower", y(lower) + apart, `best word ${lower}`),
  );
}
