// Draws the controls that views/controls.py describes. It knows no setting by name.
import { el } from "../../player/web/dom.js";

/** @typedef {import("./types.js").Control} Control */
/** @typedef {{element: HTMLElement, show: (value: any) => void}} Field */
/** @typedef {(value: any) => void} Changed */

/** @type {(control: Control, changed: Changed, group: string) => Field} */
function pills({ kind, label, help, options }, changed, group) {
  const several = kind === "several";
  const chosen = () => options.filter((_, at) => inputs[at].checked).map(([value]) => value);
  const onchange = () => changed(several ? chosen() : chosen()[0]);
  /** @type {HTMLInputElement[]} */
  const inputs = options.map(() =>
    el("input", { type: several ? "checkbox" : "radio", name: group, onchange }),
  );
  return {
    element: el(
      ".bench-pills",
      { role: several ? "group" : "radiogroup", "aria-label": label },
      several && el("span", {}, help),
      options.map(([, name], at) => el("label", {}, inputs[at], name)),
    ),
    show: (value) =>
      options.forEach(([each], at) => (inputs[at].checked = [value].flat().includes(each))),
  };
}

/** @type {Record<Control["kind"], typeof pills>} */
const FIELDS = {
  buttons: pills,
  several: pills,
  menu({ label, options }, changed) {
    const select = el(
      "select",
      { "aria-label": label, onchange: () => changed(options[select.selectedIndex][0]) },
      options.map(([, name]) => el("option", {}, name)),
    );
    return {
      element: el("label", {}, label, select),
      show: (value) => (select.selectedIndex = options.findIndex(([each]) => each === value)),
    };
  },
  number({ label, limits: [min, max] }, changed) {
    const onchange = () => {
      input.typing = false;
      changed(input.value === "" && !input.validity.badInput ? null : Number(input.value));
    };
    const oninput = () => (input.typing = true);
    const input = el("input", { type: "number", min, max, placeholder: "none", onchange, oninput });
    return {
      element: el("label", {}, label, input),
      show: (value) => input.typing || (input.value = value ?? ""),
    };
  },
  switch({ label }, changed) {
    const input = el("input", { type: "checkbox", onchange: () => changed(input.checked) });
    return { element: el("label", {}, input, label), show: (value) => (input.checked = value) };
  },
};

/**
 * Adds and removes children, but moves none, since a moved element loses the focus.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} wanted
 */
function arrange(parent, wanted) {
  for (const child of [...parent.children])
    if (!wanted.some((each) => each === child)) child.remove();
  wanted.forEach((child, at) => {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  });
}

export class SettingsForm {
  /**
   * @param {HTMLElement} parent
   * @param {string} side
   * @param {(message: object) => void} send
   */
  constructor(parent, side, send) {
    this.parent = parent;
    this.side = side;
    this.send = send;
    /** @type {Map<string, Field>} By all that describes a control but its value. */
    this.fields = new Map();
    this.shown = el(".bench-list");
    this.lesser = el(".bench-list");
    this.more = el("details", {}, el("summary", {}, "More"), this.lesser);
    parent.append(this.shown, this.more);
  }

  /** @param {Control} control */
  element(control) {
    const { side } = this;
    const key = JSON.stringify({ ...control, value: null });
    /** @type {Changed} */
    const changed = (value) => this.send({ type: "set", name: control.name, value, side });
    const field =
      this.fields.get(key) ?? FIELDS[control.kind](control, changed, `${side}-${control.name}`);
    this.fields.set(key, field);
    field.element.title = control.help;
    field.show(control.value);
    return field.element;
  }

  /** @param {Control[]} controls */
  draw(controls) {
    const drawn = (/** @type {boolean} */ lesser) =>
      controls.filter(({ place }) => (place === "more") === lesser).map((c) => this.element(c));
    arrange(this.shown, drawn(false));
    arrange(this.lesser, drawn(true));
    this.more.hidden = !this.lesser.children.length;
    this.parent.hidden = !controls.length;
  }
}
