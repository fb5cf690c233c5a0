// A small line chart in SVG. Its colours and dashes are classes of map.css.

import { shape } from "./elements.js";
import { tickText, ticks } from "./scales.js";

/**
 * @typedef {object} Line
 * @property {number[]} x
 * @property {number[]} y
 * @property {string} look
 * @property {boolean} [steps] Whether a value holds until the next.
 * @property {string} [name] Shown when the pointer rests on the line.
 *
 * @typedef {object} ChartPlan
 * @property {string} label
 * @property {number} width
 * @property {number} height
 * @property {number} right The largest x; the smallest is 0.
 * @property {number[]} range The smallest and largest y.
 * @property {Line[]} lines
 * @property {{y: number, text: string, look: string, below?: boolean}[]} [rules]
 * @property {string} [xTitle] Without one, the x axis has no numbers.
 * @property {number[]} [yTicks]
 * @property {(y: number) => string} [yText]
 */

const CHART_LEFT = 44;
const CHART_RIGHT = 14;
const CHART_TOP = 8;
const RULE_TEXT = 13;

/** @param {ChartPlan} plan */
export function chart(plan) {
  const { width, height, lines } = plan;
  const right = plan.right || 1;
  const [low, high] = [plan.range[0], Math.max(plan.range[1], plan.range[0] + 1)];
  const floor = height - (plan.xTitle ? 36 : 7);
  const across = width - CHART_LEFT - CHART_RIGHT;
  const x = (/** @type {number} */ value) => +(CHART_LEFT + (across * value) / right).toFixed(1);
  const y = (/** @type {number} */ value) =>
    +(floor - ((floor - CHART_TOP) * (value - low)) / (high - low)).toFixed(1);
  const level = (/** @type {number} */ value, /** @type {string} */ look) =>
    shape("path", { d: `M${x(0)} ${y(value)}H${x(right)}`, class: look });

  const svg = shape("svg", {
    width,
    height,
    class: "chart",
    role: "img",
    "aria-label": plan.label,
  });
  const yTicks = plan.yTicks ?? ticks(low, high, (floor - CHART_TOP) / 24);
  const yText = plan.yText ?? tickText(yTicks);
  for (const value of yTicks) {
    const at = { x: CHART_LEFT - 6, y: y(value) + 4, "text-anchor": "end" };
    svg.append(level(value, "gridline"), shape("text", at, yText(value)));
  }
  if (plan.xTitle) {
    const xTicks = ticks(0, right, across / 62);
    const xText = tickText(xTicks);
    for (const value of xTicks) {
      svg.append(
        shape("text", { x: x(value), y: floor + 16, "text-anchor": "middle" }, xText(value)),
      );
    }
    svg.append(
      shape("text", { x: x(right / 2), y: height - 4, "text-anchor": "middle" }, plan.xTitle),
    );
  }
  for (const line of lines) {
    const moves = line.x.map((value, i) => {
      if (i === 0) return `M${x(value)} ${y(line.y[i])}`;
      return line.steps ? `H${x(value)}V${y(line.y[i])}` : `L${x(value)} ${y(line.y[i])}`;
    });
    const title = line.name ? shape("title", {}, line.name) : null;
    svg.append(shape("path", { d: moves.join(""), class: `line ${line.look}` }, title));
  }
  let taken = -Infinity;
  for (const rule of [...(plan.rules ?? [])].sort((a, b) => b.y - a.y)) {
    // A name goes above its rule, unless the chart's edge or another name is there.
    const above = y(rule.y) - 4;
    taken =
      !rule.below && above >= Math.max(RULE_TEXT - 3, taken + RULE_TEXT)
        ? above
        : Math.max(above + 4, taken) + RULE_TEXT;
    const at = { x: x(right) - 5, y: taken, "text-anchor": "end", class: `named ${rule.look}` };
    svg.append(level(rule.y, `line rule ${rule.look}`), shape("text", at, rule.text));
  }
  const cursor = svg.appendChild(shape("path", { class: "cursor" }));
  return {
    svg,
    x,
    y,
    /** @param {number} value */
    mark: (value) => cursor.setAttribute("d", `M${x(value)} ${CHART_TOP - 4}V${floor + 3}`),
    /** @param {number} clientX */
    share: (clientX) => (clientX - svg.getBoundingClientRect().left - CHART_LEFT) / across,
  };
}
