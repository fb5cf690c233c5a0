// Building elements. Text only ever becomes text nodes, so users' letters stay text.

/** @typedef {Node | string | null | false} Child */

/**
 * @param {string} spec A tag and its classes, as in "p.note"; the tag defaults to div.
 * @param {...Child} children
 */
export function make(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  return put(element, ...children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {...Child} children
 */
export function put(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  return element;
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number | boolean>} attributes
 */
export function given(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return put(given(element, attributes), ...children);
}

/**
 * @param {Child} label
 * @param {() => void} act
 * @param {Record<string, string | number | boolean>} [attributes]
 */
export function control(label, act, attributes = {}) {
  const element = given(make("button", label), { type: "button", ...attributes });
  element.addEventListener("click", act);
  return element;
}

/** @param {string} path On a grid of 24 by 24. */
export const symbol = (path) =>
  shape(
    "svg",
    { viewBox: "0 0 24 24", class: "symbol", "aria-hidden": "true" },
    shape("path", { d: path }),
  );

/**
 * An entry of a legend.
 * @param {string} look
 * @param {string} text
 */
export const legendEntry = (look, text) => make("span.entry", make(`i.${look}`), text);
