// One student's answers to a homework: their marks, their stored text, and the hand-in file.
//
// The stored text must fit SCORM's 4,096 characters, and uses none that a platform would escape:
//   version:homework:draw:task:task…
// A task is its questions' answers in order. Each is "." while open, "!" if given up, and otherwise
// its fields' values, whose widths the question fixes.
import { hexDigest } from "../../course/web/digest.js";
import { mark, optionsIn } from "../../player/web/marking.js";

/** @typedef {import("./types.js").Homework} Homework */
/** @typedef {import("./types.js").Question} Question */
/** @typedef {import("./types.js").Answer} Answer */

const OPEN = ".";
const GAVE_UP = "!";
const TOO_LARGE = "-"; // no task's strings are long enough for a number above 35 to be right
const PICKS = 5; // to a digit

/** @param {string[]} options */
const widthOf = (options) => Math.ceil(options.length / PICKS) || 1;

/**
 * A number as one digit in base 36; picks as the bits of a number in base 32.
 * @param {string} value
 * @param {string[]} options
 */
function packValue(value, options) {
  if (!options.length)
    return /^(0|[1-9]\d?)$/.test(value) && +value < 36 ? Number(value).toString(36) : TOO_LARGE;
  const picked = optionsIn(value);
  const bits = options.reduce((sum, option, at) => sum + +picked.includes(option) * 2 ** at, 0);
  return bits.toString(2 ** PICKS).padStart(widthOf(options), "0");
}

/**
 * @param {string} digits
 * @param {string[]} options
 */
function unpackValue(digits, options) {
  if (!options.length) return digits === TOO_LARGE ? "" : String(parseInt(digits, 36));
  const bits = parseInt(digits, 2 ** PICKS);
  return options.filter((_, at) => Math.floor(bits / 2 ** at) % 2).join(" ");
}

/**
 * The mean in percent, rounded as teaching/homework/marks.py does.
 * @param {number[]} credits
 */
export function percent(credits) {
  return Math.floor(10000 * mean(credits) + 0.500001) / 100;
}

/** @param {number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * The draw that a stored text's answers are to, if they are to this homework.
 * @param {Homework} homework
 * @param {string} text
 */
export function drawOf(homework, text) {
  const [version, id, draw] = text.split(":");
  const fits = version === String(homework.version) && id === homework.id && /^\d+$/.test(draw);
  return fits ? Number(draw) : null;
}

export class Attempt {
  /**
   * @param {Homework} homework
   * @param {string} student
   * @param {number} draw
   * @param {import("./types.js").Task[]} tasks
   */
  constructor(homework, student, draw, tasks) {
    this.homework = homework;
    this.student = student;
    this.draw = draw;
    this.tasks = tasks;
    this.questions = tasks.map(({ data }) => data.runs[0].questions);
    /** @type {import("./types.js").Answers[]} */
    this.answers = tasks.map(() => ({}));
  }

  /**
   * Only the first counts.
   * @param {number} task
   * @param {string} id
   * @param {Answer} answer
   */
  answer(task, id, answer) {
    if (!(id in this.answers[task])) this.answers[task][id] = answer;
  }

  /** For each task, from 0 to 1. */
  get credits() {
    return this.questions.map((questions, task) =>
      mean(questions.map((each) => mean(mark(each, this.answers[task][each.id]).map(Number)))),
    );
  }

  /** For each task, whether every question has its answer. */
  get finished() {
    return this.questions.map((all, task) => all.every(({ id }) => id in this.answers[task]));
  }

  pack() {
    const packTask = (/** @type {Question[]} */ questions, /** @type {number} */ task) =>
      questions.map(({ id, fields }) => {
        const answer = this.answers[task][id];
        if (!answer) return answer === null ? GAVE_UP : OPEN;
        return fields.map(({ options }, at) => packValue(answer[at], options)).join("");
      });
    const tasks = this.questions.map((questions, task) => packTask(questions, task).join(""));
    return [this.homework.version, this.homework.id, this.draw, ...tasks].join(":");
  }

  /**
   * Takes in the answers of a stored text, if they are to these tasks.
   * @param {string} text
   */
  restore(text) {
    if (drawOf(this.homework, text) !== this.draw) return;
    const tasks = text.split(":").slice(3);
    this.questions.forEach((questions, task) => {
      const rest = [...(tasks[task] ?? "")];
      const take = (/** @type {string[]} */ options) =>
        unpackValue(rest.splice(0, widthOf(options)).join(""), options);
      for (const { id, fields } of questions) {
        if (rest.length && rest[0] !== OPEN && rest[0] !== GAVE_UP) {
          const answer = fields.map(({ options }) => take(options));
          this.answer(task, id, answer);
        } else if (rest.shift() === GAVE_UP) this.answer(task, id, null);
      }
    });
  }

  /**
   * The file's text, as teaching/homework/hand_in.py reads it.
   * @param {Date} now
   */
  handIn(now) {
    const { format, version, name, topics } = this.homework;
    const checked = {
      homework: name,
      student: this.student,
      draw: this.draw,
      saved: now.toISOString(),
      tasks: this.tasks.map(({ strings }, task) => ({
        topic: topics[task],
        strings,
        answers: this.answers[task],
      })),
    };
    const checksum = hexDigest(JSON.stringify(Object.values(checked)));
    return `${JSON.stringify({ format, version, ...checked, checksum })}\n`;
  }
}
