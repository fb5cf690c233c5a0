// Building elements. Text only ever becomes text nodes, so users' strings stay text.

export const ROOT = 0;
export const TARGET = -1;

export function el(spec, attributes = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key === "flags") element.classList.add(...Object.keys(value).filter((k) => value[k]));
    else if (value != null) element.setAttribute(key, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((c) => c != null && c !== false));
  return element;
}

export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, label);
}

export function icon(path) {
  const make = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const svg = make("svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(make("path")).setAttribute("d", path);
  return svg;
}

/** Text with "Z^lp" set as a superscript, and no line break within "f = 1 + 2 = 3". */
export function math(text) {
  const raised = (piece) =>
    piece.split(/(\^lp)/).map((part) => (part === "^lp" ? el("sup", {}, "lp") : part));
  return text
    .split(/(\S+ = \d+(?: \+ \d+ = \d+)?)/)
    .flatMap((piece, index) => (index % 2 ? el("span.sum", {}, raised(piece)) : raised(piece)));
}

export const nodeName = (id) => (id === ROOT ? "r" : id === TARGET ? "t" : String(id));
export const nodeTitle = (id) => (id === ROOT ? "the root" : id === TARGET ? "t" : `node ${id}`);
export const vector = (state) => `(${state.map((p) => p + 1).join(",")})`;
export const linkKey = (source, head) => `${source}>${head}`;
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** Scroll `child` into view within `parent` alone; scrollIntoView would move the page too. */
export function reveal(parent, child) {
  if (!child) return;
  const outer = parent.getBoundingClientRect();
  const inner = child.getBoundingClientRect();
  const header = parent.querySelector("thead")?.offsetHeight ?? 0;
  if (inner.bottom > outer.bottom) parent.scrollTop += inner.bottom - outer.bottom;
  else if (inner.top < outer.top + header) parent.scrollTop -= outer.top + header - inner.top;
}
