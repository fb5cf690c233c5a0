// A question's givens and its fields. A number can be typed, or pointed at: in the strings if it is
// a position, and otherwise on a row of numbers. Once answered, the fields show their marks.
/** @import { Asking } from "./asking.js" */
/** @import { Field } from "./quiz_types" */
import { button, el, fill, math } from "./dom.js";
import { fieldName, optionsIn } from "./marking.js";

const MAX_CELLS = 15; // of a string; worked.py's longest remainder, and the place after its end
const MAX_PAD = 24;
const END = "⊣";

/**
 * Buttons that toggle; shared with the task of choosing a merge.
 * @param {string[]} options @param {string[]} chosen @param {(option: string) => void} toggle
 */
export function optionButtons(options, chosen, toggle, key = "option") {
  const each = (/** @type {string} */ option) =>
    button(option, () => toggle(option), {
      "aria-pressed": chosen.includes(option),
      "data-key": `${key}-${option}`,
    });
  return el(".options", {}, options.map(each));
}

/** @param {string[][]} rows */
function table([headings, ...rows]) {
  const line = (/** @type {string[]} */ [first, ...rest]) =>
    el("tr", {}, el("th", { scope: "row" }, math(first)), rest.map((text) => el("td", {}, text)));
  const head = el("tr", {}, headings.map((text) => el("th", { scope: "col" }, math(text))));
  return el("table.given", {}, head, rows.map(line));
}

/** @param {number} low @param {number} high */
const range = (low, high) => Array.from({ length: high - low + 1 }, (_, offset) => low + offset);

export class AnswerForm {
  /** @param {Asking} asking */
  constructor(asking) {
    this.asking = asking;
    this.fields = asking.question.fields;
    /** The number field that a pointer fills next. */
    this.current = this.fields.findIndex(({ options }) => !options.length);
    /** Each brings a part up to date in place, which keeps the focus. @type {(() => void)[]} */
    this.updates = [];
    /** What takes the focus for each field. @type {HTMLElement[]} */
    this.controls = [];
  }

  /** @param {HTMLElement | null} typing a box that stands in for the fields */
  build(typing) {
    const { question, answered } = this.asking;
    this.updates = [];
    const rows = new Map(this.fields.map((field, index) => [field.row || index, field]));
    const element = el(
      ".form",
      {},
      question.state && el(".board", {}, question.state.map((at, index) => this.string(index, at))),
      question.given.length > 0 && table(question.given),
      [...rows.values()].map((field) => (field.options.length ? this.pick(field) : this.row(field))),
      !answered && this.pad(),
    );
    if (typing) this.controls = [typing];
    // On a touch screen, the focus in a box would bring up a keyboard over the question.
    if (!answered && !matchMedia("(pointer: coarse)").matches) this.controls[0].dataset.first = "";
    this.update();
    return element;
  }

  update() {
    for (const update of this.updates) update();
  }

  /** @param {number} index */
  focus(index) {
    this.controls[Math.max(0, index)].focus();
  }

  /** Enter checks. A comma or a space goes on, as in "3,5,4". @param {KeyboardEvent} event */
  onKey(event) {
    const onward = !this.asking.pickField && [",", " "].includes(event.key);
    if (event.key !== "Enter" && !onward) return;
    event.preventDefault();
    if (!onward) this.asking.check();
    else if (this.asking.values[this.current]) this.controls[this.current + 1]?.focus();
  }

  /** The numbers of the fields on one line with this one. @param {Field} field */
  lineOf(field) {
    const shares = (/** @type {Field} */ each) => (field.row ? each.row === field.row : each === field);
    return this.fields.flatMap((each, index) => (shares(each) ? [index] : []));
  }

  /** Fill fields by pointing, and go on to the next empty one. @param {number[]} indices @param {number} value */
  point(indices, value) {
    const { values } = this.asking;
    const corrects = indices.every((index) => values[index]);
    for (const index of indices) values[index] = String(value);
    const empty = [...this.lineOf(this.fields[indices[0]]), ...this.fields.keys()].find(
      (index) => !values[index] && !this.fields[index].options.length,
    );
    this.current = (corrects ? null : empty) ?? indices[0];
    this.update();
  }

  /** @param {number} index @param {number} at where the remainder starts */
  string(index, at) {
    const { quiz, values, answered } = this.asking;
    const [letters, name] = [quiz.run.letters[index], quiz.run.stringName(index)];
    const marking = this.fields.some(({ string }) => string === index);
    const target = () =>
      this.lineOf(this.fields[this.current]).filter((i) => this.fields[i].string === index);
    const cell = (/** @type {number} */ place) => {
      const letter = place < letters.length ? quiz.run.glyph(letters[place]) : END;
      const content = [el("b", {}, letter), el("small", {}, String(place + 1))];
      const flags = { used: place < at, here: place === at };
      const said = `${letter === END ? "the end" : letter} at ${place + 1}`;
      const label = `${name}: ${said}${place < at ? ", used up" : ""}`;
      if (!marking || answered) return el("span", { flags, role: "img", "aria-label": label }, content);
      // The fields take the same numbers from the keyboard, so Tab need not stop here.
      const attributes = { flags, tabindex: -1, "aria-label": label };
      const element = button(content, () => this.point(target(), place + 1), attributes);
      this.updates.push(() =>
        element.setAttribute("aria-pressed", values[target()[0]] === String(place + 1)),
      );
      return element;
    };
    const places = range(Math.max(0, letters.length + 1 - MAX_CELLS), letters.length);
    return el(".places", { role: "group", "aria-label": name }, el("i", {}, name), places.map(cell));
  }

  /** @param {Field} field the line's last */
  row(field) {
    const line = this.lineOf(field);
    const marking = field.string != null && !this.asking.answered;
    const choose = () => {
      this.current = line[0];
      this.update();
    };
    const caption = marking
      ? button(field.row, choose, { class: "caption", tabindex: -1 })
      : field.row && el("span.caption", {}, field.row);
    const none =
      marking &&
      button("none", () => this.point(line, 0), {
        class: "action",
        tabindex: -1,
        "aria-label": `${field.row}: none left`,
      });
    const numbers = line.map((index) => this.number(index));
    const element = el(".numbers", { flags: { lettered: field.string != null } }, caption, numbers, none);
    if (marking)
      this.updates.push(() => element.classList.toggle("current", line.includes(this.current)));
    return element;
  }

  /** @param {number} index */
  number(index) {
    const [field, { values, marks }] = [this.fields[index], this.asking];
    if (marks) return el("span.marked", {}, el("small", {}, math(field.label)), this.marked(index));
    const input = el("input", {
      type: "number",
      min: 0,
      inputmode: "numeric",
      "aria-label": fieldName(field).replace("^", ""),
      "data-key": `field-${index}`,
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.onKey(event),
      oninput: () => {
        values[index] = input.value;
        this.update();
      },
      onfocus: () => {
        this.current = index;
        this.update();
      },
    });
    this.controls[index] = input;
    this.updates.push(() => {
      if (input.value !== values[index]) input.value = values[index];
      input.classList.toggle("next", index === this.current && field.string == null);
    });
    return el("label", {}, el("small", {}, math(field.label)), input);
  }

  /** @param {Field} field */
  pick(field) {
    const { asking } = this;
    const index = this.fields.indexOf(field);
    const alone = asking.pickField && !asking.docked;
    const caption = el("span.caption", {}, alone ? "Answer" : field.label);
    if (asking.answered) return el(".numbers", {}, caption, this.marked(index));
    const toggle = (/** @type {string} */ option) => asking.toggle(option, index);
    const options = optionButtons(field.options, [], toggle, `option-${index}`);
    this.controls[index] = options.firstChild;
    this.updates.push(() => {
      const chosen = optionsIn(asking.values[index]);
      for (const [i, option] of field.options.entries())
        options.children[i].setAttribute("aria-pressed", chosen.includes(option));
    });
    return el(".numbers", { role: "group", "aria-label": field.label }, !alone && caption, options);
  }

  /** The value given, and the true one if that is another. @param {number} index */
  marked(index) {
    const { values, marks, quiz, question } = this.asking;
    const shown = (/** @type {string} */ value) => optionsIn(value).join(", ") || "none";
    if (marks?.[index]) return el("b.good", {}, `${shown(values[index])} ✓`);
    const own = el("b", {}, shown(this.fields[index].accepted[0]));
    if (!quiz.answers[question.id]) return own;
    const given = shown(values[index]);
    return el("span", {}, el("s.bad", { role: "img", "aria-label": `not ${given} but` }, given), " ", own);
  }

  pad() {
    const element = el(".options.pad", { role: "group" });
    let shown = -1;
    this.updates.push(() => {
      if (shown === this.current) return;
      const field = this.fields[(shown = this.current)];
      const [low, high] = field.limits;
      const key = (/** @type {number} */ value) =>
        button(String(value), () => this.point([shown], value), { tabindex: -1 });
      element.setAttribute("aria-label", `Numbers for ${fieldName(field)}`);
      fill(element, field.string == null && high - low < MAX_PAD && range(low, high).map(key));
    });
    return element;
  }
}
