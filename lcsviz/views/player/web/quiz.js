// Predictions. A question is a task: it holds the player at one step until it is dealt with.
import { card } from "./cards.js";
import { button, el, linkKey, math, nodeName } from "./dom.js";

const ORDERED = (a, b) => a.length === b.length && a.every((item, i) => item === b[i]);
const ONE_CLICK = ["next", "long", "pruned"];
const AS_SETS = (a, b) => ORDERED([...a].sort(), [...b].sort());

/** Buttons that toggle; shared with the task of choosing a merge. */
export function optionButtons(options, picked, toggle) {
  const each = (option) =>
    button(option, () => toggle(option), {
      "aria-pressed": picked.includes(option),
      "data-key": `option-${option}`,
    });
  return el(".options", {}, options.map(each));
}

export class Quiz {
  constructor(questions, outcomes = []) {
    this.questions = questions;
    this.outcomes = outcomes; // by question: "right", "wrong" or "skipped"
  }

  get score() {
    const count = (outcome) => this.outcomes.filter((each) => each === outcome).length;
    return `${count("right")} of ${count("right") + count("wrong")} right`;
  }

  /** Whether every question has been dealt with. */
  get finished() {
    return this.questions.every((_, i) => this.outcomes[i]);
  }

  /** The first open question that stands between two steps. */
  between(from, to) {
    return this.questions.find(
      (q, i) => !this.outcomes[i] && q.scene >= from && q.step <= to && q.step > from,
    );
  }

  /** Start afresh, but only when no question is left. */
  renew() {
    if (this.finished) this.outcomes = [];
  }

  settle(question, outcome) {
    this.outcomes[this.questions.indexOf(question)] = outcome;
  }
}

/** The end of a quiz: each question that was missed or skipped, with its answer and a way back. */
export function reviewCard(quiz, ui) {
  const miss = (question, i) =>
    ["wrong", "skipped"].includes(quiz.outcomes[i]) &&
    el(
      "li",
      { value: i + 1 },
      el("b", {}, math(question.prompt)),
      quiz.outcomes[i] === "skipped" && " (skipped)",
      " ",
      math(question.explanation),
      " ",
      button("Show", () => ui.goToStep(question.step), {
        class: "action",
        "aria-label": `Show the answer to question ${i + 1}`,
        "data-key": `review-${i}`,
      }),
    );
  const misses = quiz.questions.map(miss).filter(Boolean);
  const right = quiz.questions.length - misses.length;
  return card(
    "review",
    [
      misses.length ? "To look at again" : "Your predictions",
      el("small", {}, quiz.finished ? `${right} of ${quiz.questions.length} right` : quiz.score),
    ],
    misses.length ? el("ol.misses", {}, misses) : el("p.good", {}, "✓ No misses."),
  );
}

export class Asking {
  constructor(quiz, question, refresh, carryOn) {
    Object.assign(this, {
      quiz,
      question,
      refresh,
      carryOn,
      chosen: [],
      typed: "",
      verdict: null,
      hint: "",
    });
    this.aboutNodes = question.kind === "next" || question.kind === "pair";
    this.focus = question.focus;
    this.lit = question.kind === "long" ? [linkKey(...question.focus)] : [];
  }

  get masked() {
    // An arc is asked about before it is long, so those that are long already stay as they are.
    return this.verdict || this.question.kind === "long" ? null : this.question.kind;
  }

  get picked() {
    return this.aboutNodes
      ? this.focus.filter((id) => this.chosen.includes(nodeName(id)))
      : this.focus;
  }

  get text() {
    return this.verdict ?? this.question.prompt;
  }

  pick(id) {
    if (this.aboutNodes && this.question.options.includes(nodeName(id))) this.toggle(nodeName(id));
  }

  toggle(option) {
    if (this.verdict) return;
    this.chosen = this.chosen.includes(option)
      ? this.chosen.filter((o) => o !== option)
      : [...this.chosen, option];
    if (ONE_CLICK.includes(this.question.kind)) this.check();
    else this.refresh();
  }

  /** What was typed, in the terms of the question; null with a hint if it is no answer yet. */
  answer() {
    const { kind, options, answers } = this.question;
    if (kind === "state") {
      const numbers = (this.typed.match(/\d+/g) ?? []).map((digits) => String(Number(digits)));
      this.hint = `Type ${answers[0].length} positions, with commas or spaces between them.`;
      return numbers.length === answers[0].length ? numbers : null;
    }
    const words = this.typed.split(/[\s,]+/).filter(Boolean);
    // "3" may stand for "P3", "y" for "yes", and "AB" for the letters A and B.
    const option = (word) =>
      [word, word.toUpperCase(), word.toLowerCase(), `P${word}`, { y: "yes", n: "no" }[word]].find(
        (o) => options.includes(o),
      );
    const parts = words.flatMap((word) =>
      kind === "letters" && !option(word) ? Array.from(word) : [word],
    );
    const named = parts.map(option);
    const given = [...new Set(parts.length ? named : this.chosen)];
    this.hint = `Pick from ${options.join(", ")}.`;
    return given.length && !given.includes(undefined) ? given : null;
  }

  check() {
    const { kind, answers, facts, explanation } = this.question;
    const given = this.answer();
    if (given) {
      const right = answers.some((answer) => (kind === "state" ? ORDERED : AS_SETS)(answer, given));
      const [own] = answers;
      const blamed =
        kind === "state"
          ? given.flatMap((p, i) => (p === own[i] ? [] : [i]))
          : kind === "letters"
            ? [...given, ...own].filter((letter) => given.includes(letter) !== own.includes(letter))
            : given;
      const why = right ? [] : blamed.slice(0, 2).map((key) => facts[key] ?? "");
      this.verdict = [right ? "Right." : "Not quite.", ...why, explanation].join(" ");
      Object.assign(this, { right, chosen: kind === "state" ? [] : given });
      this.quiz.settle(this.question, right ? "right" : "wrong");
    }
    this.refresh();
  }

  skip() {
    this.quiz.settle(this.question, "skipped");
    this.carryOn();
  }

  card() {
    const { quiz, question } = this;
    const title = [
      `Question ${quiz.questions.indexOf(question) + 1} of ${quiz.questions.length}`,
      el("small", { "data-testid": "score" }, quiz.score),
    ];
    if (this.verdict) {
      const mark = el(
        "p.verdict",
        { flags: { good: this.right, bad: !this.right } },
        this.right ? "✓ Right" : "✗ Not quite",
      );
      const answer = el("p", {}, `Answer: ${question.answers[0].join(", ")}`);
      return card(
        "question",
        title,
        mark,
        answer,
        button("Continue", this.carryOn, { class: "action primary", "data-first": "" }),
      );
    }
    const field = el("input", {
      type: "text",
      value: this.typed,
      autocomplete: "off",
      autocapitalize: "off",
      placeholder: question.kind === "state" ? "positions" : "or type",
      "aria-label": "Your answer",
      "data-key": "answer",
      "data-first": "",
      oninput: ({ target }) => (this.typed = target.value),
      onkeydown: (event) => event.key === "Enter" && (event.preventDefault(), this.check()),
    });
    return card(
      "question",
      title,
      optionButtons(question.options, this.chosen, (option) => this.toggle(option)),
      el(
        ".answer",
        {},
        field,
        button("Check", () => this.check(), { class: "action primary" }),
        button("Skip", () => this.skip(), { class: "action" }),
      ),
      this.hint && el("p.bad", { role: "alert" }, math(this.hint)),
    );
  }
}
