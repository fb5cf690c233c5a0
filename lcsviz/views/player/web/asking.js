// One question on show. It holds the player at its step until it is answered or given up.
/** @import { Quiz } from "./quiz.js" */
/** @import { Question } from "./quiz_types" */
import { AnswerForm } from "./answer_form.js";
import { card } from "./cards.js";
import { button, el, linkKey, math, nodeName } from "./dom.js";
import { fieldName, mark, mistakes, optionsIn, picked } from "./marking.js";

const PANELS = ["strings", "queue", "collectors", "code"];
const MOST_MISTAKES = 3;

/**
 * What the player must not show: `hide`, as a quiz and its question on show change it.
 * @param {Set<string>} hide @param {Quiz | null} quiz if it is asking @param {unknown} task
 */
export function hiddenBy(hide, quiz, task) {
  // A node's card would tell its letters ahead of its expansion.
  const hidden = new Set(quiz?.open.length ? [...hide, "letters"] : hide);
  if (!(task instanceof Asking)) return hidden;
  const { hides, needs } = task.question;
  for (const name of needs) hidden.delete(name);
  for (const name of task.answered ? PANELS.filter(() => task.docked) : hides) hidden.add(name);
  return hidden;
}

export class Asking {
  /** @param {Quiz} quiz @param {Question} question @param {() => void} refresh @param {() => void} carryOn */
  constructor(quiz, question, refresh, carryOn) {
    this.quiz = quiz;
    this.question = question;
    this.refresh = refresh;
    this.carryOn = carryOn;
    const { id, fields, focus, hides } = question;
    this.focus = focus;
    this.lit = question.lit.map(([tail, head]) => linkKey(tail, head));
    /** Whether the card takes the place of the panels. */
    this.docked = PANELS.every((name) => hides.includes(name));
    /** The field, if all the answer is one pick: that can also be typed, or made in the diagram. */
    this.pickField = fields.length === 1 && fields[0].options.length ? fields[0] : null;
    const names = focus.map(nodeName);
    this.aboutNodes = Boolean(this.pickField?.options.every((option) => names.includes(option)));
    this.values = quiz.answers[id] ?? quiz.drafts.get(question) ?? fields.map(() => "");
    if (!this.answered) quiz.drafts.set(question, this.values);
    this.form = new AnswerForm(this);
    this.typed = "";
    this.hint = "";
  }

  get answered() {
    return this.question.id in this.quiz.answers;
  }

  /** Whether each field is right; null until there is an answer. */
  get marks() {
    return this.answered ? mark(this.question, this.quiz.answers[this.question.id]) : null;
  }

  get mayPickNone() {
    return this.pickField?.picks[0] === 0;
  }

  get chosen() {
    return this.pickField ? optionsIn(this.values[0]) : [];
  }

  get picked() {
    return this.focus.filter((id) => !this.aboutNodes || this.chosen.includes(nodeName(id)));
  }

  get mistakes() {
    const answer = this.quiz.answers[this.question.id];
    return answer ? mistakes(this.question, answer).slice(0, MOST_MISTAKES) : [];
  }

  get verdict() {
    if (!this.quiz.answers[this.question.id]) return "The answer";
    return this.marks?.every(Boolean) ? "Right" : "Not quite";
  }

  get text() {
    if (!this.answered) return this.question.prompt;
    const why = this.docked ? [] : this.mistakes.slice(0, 2); // a docked card has room for them
    return [`${this.verdict}.`, ...why, this.question.explanation].join(" ");
  }

  /** A node was clicked. @param {number} id */
  pick(id) {
    if (this.aboutNodes) this.toggle(nodeName(id));
  }

  /** @param {string} option @param {number} index of the field */
  toggle(option, index = 0) {
    const field = this.question.fields[index];
    if (this.answered || !field.options.includes(option)) return;
    const [had, one] = [optionsIn(this.values[index]), field.picks[1] === 1];
    const now = had.includes(option) ? had.filter((each) => each !== option) : [...had, option];
    this.values[index] = picked(field, one ? [option] : now);
    this.typed = "";
    // In a task that is marked, a slip of the hand must not be the first answer.
    if (one && this.pickField && !this.quiz.worked) this.check();
    else if (this.pickField) this.refresh();
    else this.form.update();
  }

  /** Whether a key could begin the answer, and so is no shortcut. @param {string} key */
  mayType(key) {
    const begins = (/** @type {string} */ option) =>
      option.toLowerCase().startsWith(key.toLowerCase());
    return Array.from(key).length > 1 || /\d/.test(key) || this.pickField?.options.some(begins);
  }

  /** Take in what was typed for a pick. Returns whether all of it names options. */
  readTyped() {
    const words = this.typed.split(/[\s,]+/).filter(Boolean);
    if (!this.pickField || !words.length) return true;
    const { options } = this.pickField;
    // "3" may stand for "P3", "y" for "yes", and "AB" for the letters A and B.
    const option = (/** @type {string} */ word) =>
      [word, word.toUpperCase(), word.toLowerCase(), `P${word}`, { y: "yes", n: "no" }[word]].find(
        (each) => each && options.includes(each),
      ) ?? "";
    const split = (/** @type {string} */ word) => !option(word) && !this.aboutNodes;
    const named = words.flatMap((word) => (split(word) ? Array.from(word) : [word])).map(option);
    if (named.every(Boolean)) this.values[0] = picked(this.pickField, named);
    return named.every(Boolean);
  }

  /** What keeps a field from being an answer, if anything. @param {number} index */
  lack(index) {
    const [field, value] = [this.question.fields[index], this.values[index]];
    if (!field.options.length)
      return /^\d+$/.test(value) ? "" : `Give a whole number for ${fieldName(field)}.`;
    const [[fewest, most], { length }] = [field.picks, optionsIn(value)];
    // Were an empty box an answer, one Enter too many would give it.
    if (this.mayPickNone && !length) return "Pick some, or press None.";
    if (length >= fewest && length <= most) return "";
    const many = fewest === most ? most : length < fewest ? `at least ${fewest}` : `up to ${most}`;
    return `Pick ${many}${this.pickField ? "" : ` for ${fieldName(field)}`}.`;
  }

  check() {
    const { question, values } = this;
    if (this.answered) return;
    const understood = this.readTyped();
    const lacking = values.findIndex((_, index) => this.lack(index));
    if (!understood) this.hint = `Pick from ${this.pickField?.options.join(", ")}.`;
    else if (lacking >= 0) this.hint = this.lack(lacking);
    else {
      question.fields.forEach(({ options }, index) => {
        if (!options.length) values[index] = String(Number(values[index]));
      });
      this.quiz.settle(question, values);
    }
    this.refresh();
    if (!this.answered) this.form.focus(lacking);
  }

  answerNone() {
    this.values[0] = "";
    this.quiz.settle(this.question, this.values);
    this.refresh();
  }

  /** Next, as a clicker sends it. It passes a prediction, but never a task that is marked. */
  next() {
    if (this.answered) this.carryOn();
    else if (this.quiz.worked) this.form.focus(0);
    else this.giveUp();
  }

  giveUp() {
    this.quiz.settle(this.question, null);
    this.values.fill("");
    if (this.quiz.worked) this.refresh();
    else this.carryOn();
  }

  card() {
    const { quiz, question, marks } = this;
    const [number, total] = [quiz.questions.indexOf(question) + 1, quiz.questions.length];
    const name = quiz.worked ? question.title : "Question";
    const title = [
      total > 1 ? `${name}${quiz.worked ? " ·" : ""} ${number} of ${total}` : name,
      total > 1 && el("small", { "data-testid": "score" }, quiz.score),
    ];
    const body = marks ? this.outcome(marks.every(Boolean)) : this.blanks();
    const element = card("question", title, ...body);
    element.dataset.question = question.id;
    element.classList.toggle("worked", this.docked);
    element.setAttribute("aria-label", `${question.title}: ${question.prompt.replaceAll("^", " ")}`);
    return element;
  }

  blanks() {
    const typing =
      this.pickField &&
      el("input", {
        type: "text",
        value: this.typed,
        autocomplete: "off",
        autocapitalize: "off",
        placeholder: "or type",
        "aria-label": "Your answer",
        "data-key": "answer",
        oninput: (/** @type {any} */ { target }) => (this.typed = target.value),
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.form.onKey(event),
      });
    const action = (/** @type {string} */ label, /** @type {() => void} */ run, more = "") =>
      button(label, run, { class: `action ${more}`, "data-key": label });
    return [
      this.form.build(typing),
      this.hint && el("p.bad", { role: "alert" }, math(this.hint)),
      el(
        ".answer",
        {},
        typing,
        action("Check", () => this.check(), "primary"),
        this.mayPickNone && action("None", () => this.answerNone()),
        action(this.quiz.worked ? "Show me" : "Skip", () => this.giveUp()),
      ),
    ];
  }

  /** @param {boolean} right */
  outcome(right) {
    const { verdict, docked, mistakes } = this;
    const wrong = verdict === "Not quite";
    const sign = right ? "✓ " : wrong ? "✗ " : "";
    const said = docked ? mistakes.map((text) => el("li", {}, math(text))) : [];
    return [
      el("p.verdict", { flags: { good: right, bad: wrong } }, sign + verdict),
      said.length > 0 && el("ul.mistakes", { "data-testid": "mistakes" }, said),
      this.form.build(null),
      el(
        ".answer",
        {},
        button("Continue", this.carryOn, {
          class: "action primary",
          "data-first": "",
          "aria-description": docked ? mistakes.join(" ").replaceAll("^", " ") : null,
        }),
      ),
    ];
  }
}
