// A run's questions with the answers given to them. The first answer counts, and outlasts the page.
/** @import { Answer, Answers, Question, QuizHost, QuizRun } from "./quiz_types" */
import { hexDigest } from "../../course/web/digest.js";
import { Progress } from "../../course/web/progress.js";
import { card } from "./cards.js";
import { button, el, math } from "./dom.js";
import { mark } from "./marking.js";

const kept = new Progress("answers");

/** Names a run with its questions, whatever their wording. @param {QuizRun} run */
function quizKey({ strings, method, questions }) {
  const asked = questions.map(({ id, focus, fields }) => [id, focus, fields[0].accepted[0]]);
  return hexDigest(JSON.stringify([strings, method, asked]));
}

/** What storage or a host gives may be anything. @param {Question[]} questions @param {any} stored */
function answersIn(questions, stored) {
  const fits = (/** @type {Question} */ { id, fields }) =>
    stored?.[id] === null ||
    (Array.isArray(stored?.[id]) &&
      stored[id].length === fields.length &&
      stored[id].every((value) => typeof value === "string"));
  return Object.fromEntries(questions.filter(fits).map(({ id }) => [id, stored[id]]));
}

export class Quiz {
  /** @param {QuizRun} run @param {QuizHost} host */
  constructor(run, host) {
    this.run = run;
    this.host = host;
    this.questions = run.questions;
    this.worked = Boolean(run.worked);
    this.key = host.answers ? null : quizKey(run);
    /** @type {Answers} */
    this.first = answersIn(this.questions, this.key ? kept.read(this.key) : host.answers);
    /** Those of this round, which differ from the first after "Try again". @type {Answers} */
    this.answers = { ...this.first };
    /** What is filled in but not yet checked. @type {Map<Question, string[]>} */
    this.drafts = new Map();
  }

  /** @param {Answers} answers */
  outcomesOf(answers) {
    return this.questions.map((question) => {
      if (!(question.id in answers)) return null;
      if (!answers[question.id]) return "skipped";
      return mark(question, answers[question.id]).every(Boolean) ? "right" : "wrong";
    });
  }

  get outcomes() {
    return this.outcomesOf(this.answers);
  }

  /** How many first answers are right, and of how many. */
  get tally() {
    const outcomes = this.outcomesOf(this.first);
    const right = outcomes.filter((each) => each === "right").length;
    return [right, right + outcomes.filter((each) => each === "wrong").length];
  }

  get score() {
    return `${this.tally.join(" of ")} right`;
  }

  /** The questions that this round has yet to deal with. */
  get open() {
    return this.questions.filter(({ id }) => !(id in this.answers));
  }

  /** The first open question that stands between two steps. @param {number} from @param {number} to */
  between(from, to) {
    return this.open.find(({ scene, step }) => scene >= from && step <= to);
  }

  /** Start another round, for practice, but only when no question is left. */
  renew() {
    if (!this.open.length) this.answers = {};
  }

  /** @param {Question} question @param {Answer} answer */
  settle(question, answer) {
    const { id } = question;
    this.answers[id] = answer;
    this.drafts.delete(question);
    // Another tab may have answered since this one opened.
    if (this.key) Object.assign(this.first, answersIn(this.questions, kept.read(this.key)));
    if (id in this.first) return;
    this.first[id] = answer;
    if (this.key) kept.write(this.key, this.first);
    const marks = mark(question, answer);
    const credit = marks.filter(Boolean).length / marks.length;
    this.host.onAnswer?.(id, answer, { right: credit === 1, credit });
    const [right, answered] = this.tally;
    this.host.scored?.(right, answered, this.questions.length);
  }
}

/**
 * The end of a quiz: each question that was missed or skipped, with its answer and a way back.
 * @param {Quiz} quiz @param {{ goToStep(step: number): void, act(action: string): void }} ui
 */
export function reviewCard(quiz, ui) {
  const { outcomes, questions } = quiz;
  const misses = questions.flatMap((question, index) => {
    if (!outcomes[index] || outcomes[index] === "right") return [];
    const show = button("Show", () => ui.goToStep(question.step), {
      class: "action",
      "aria-label": `Show the answer to question ${index + 1}`,
      "data-key": `review-${index}`,
    });
    const skipped = outcomes[index] === "skipped" ? " (skipped) " : " ";
    const text = [el("b", {}, math(question.prompt)), skipped, math(question.explanation)];
    return [el("li", { value: index + 1 }, text, " ", show)];
  });
  const done = !quiz.open.length;
  const again = button("Try again", () => ui.act("again"), { class: "action", "data-key": "again" });
  return card(
    "review",
    [
      misses.length ? "To look at again" : "Your answers",
      el("small", {}, done ? `${quiz.tally[0]} of ${questions.length} right` : quiz.score),
    ],
    misses.length ? el("ol.misses", {}, misses) : el("p.good", {}, "✓ No misses."),
    done && el("p", {}, again, el("small", {}, " Your first answers keep counting.")),
  );
}
