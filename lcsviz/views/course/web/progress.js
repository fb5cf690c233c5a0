// A student's place and scores. They stay in the browser; where it refuses, in this page alone.

/** @typedef {import("./types.js").Place} Place */
/** @typedef {{first: number, last: number}} Given  The answer that counts, and the one on show. */

const PROGRESS_VERSION = 1;

/** @param {unknown} value */
const isCount = (value) => Number.isInteger(value) && Number(value) >= 0;

export class Progress {
  /**
   * @param {string} course  Keeps two courses on one host apart.
   * @param {() => Storage} storage  Even asking for it throws in a sandboxed frame.
   */
  constructor(course, storage = () => localStorage) {
    this.prefix = `lcsviz/${PROGRESS_VERSION}/${course} `; // no path holds a space
    this.storage = storage;
    /** @type {Map<string, unknown>} What the browser would not take. */
    this.unsaved = new Map();
  }

  /** Whether the browser keeps anything beyond this page. */
  get lasts() {
    try {
      this.storage().setItem(this.prefix, "");
      this.storage().removeItem(this.prefix);
      return true;
    } catch {
      return false;
    }
  }

  /**
   * Each fact has a key of its own, so two tabs never undo each other's work.
   * @param {string} key
   * @returns {any}
   */
  read(key) {
    if (this.unsaved.has(key)) return this.unsaved.get(key);
    try {
      return JSON.parse(this.storage().getItem(this.prefix + key) ?? "null");
    } catch {
      return null;
    }
  }

  /**
   * @param {string} key
   * @param {unknown} value
   * @returns {boolean} Whether the browser took it.
   */
  write(key, value) {
    try {
      this.storage().setItem(this.prefix + key, JSON.stringify(value));
      this.unsaved.delete(key);
    } catch {
      this.unsaved.set(key, value);
    }
    return !this.unsaved.has(key);
  }

  forget() {
    this.unsaved.clear();
    try {
      const storage = this.storage();
      const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
      keys.filter((key) => key.startsWith(this.prefix)).forEach((key) => storage.removeItem(key));
    } catch {
      // Nothing was stored.
    }
  }

  /** @returns {Place | null} */
  get place() {
    const place = this.read("place");
    return typeof place?.lesson === "string" && isCount(place.part) && place.part ? place : null;
  }

  /**
   * @param {Place} place
   * @param {boolean} isLast  Whether that is the lesson's last part.
   */
  visit(place, isLast) {
    this.write("place", place);
    if (isLast) this.write(`finished/${place.lesson}`, true);
  }

  /** @param {string} lesson */
  finished(lesson) {
    return this.read(`finished/${lesson}`) === true;
  }

  /**
   * @param {string} lesson
   * @param {string} question
   * @returns {Given | null}
   */
  given(lesson, question) {
    const given = this.read(`answer/${lesson}/${question}`);
    return isCount(given?.first) && isCount(given?.last) ? given : null;
  }

  /**
   * @param {string} lesson
   * @param {string} question
   * @param {number} index
   */
  answer(lesson, question, index) {
    const first = this.given(lesson, question)?.first ?? index;
    this.write(`answer/${lesson}/${question}`, { first, last: index });
  }

  /**
   * The first answers to a task's questions, and the ids of those that were right.
   * @param {string} lesson
   * @param {string} task
   * @returns {{answers: Record<string, unknown>, right: string[]}}
   */
  work(lesson, task) {
    const work = this.read(`task/${lesson}/${task}`);
    return work?.answers && Array.isArray(work.right) ? work : { answers: {}, right: [] };
  }

  /**
   * @param {string} lesson
   * @param {string} task
   * @param {string} question
   * @param {unknown} answer
   * @param {boolean} isRight
   */
  answerTask(lesson, task, question, answer, isRight) {
    const { answers, right } = this.work(lesson, task);
    if (Object.hasOwn(answers, question)) return;
    this.write(`task/${lesson}/${task}`, {
      answers: { ...answers, [question]: answer },
      right: isRight ? [...right, question] : right,
    });
  }

  /**
   * Takes answers over to the questions that have replaced theirs.
   * @param {import("./types.js").Outline["reworded"]} reworded
   */
  carryOver(reworded) {
    for (const [lesson, former, question, answers] of reworded) {
      const given = this.given(lesson, former);
      const first = given && answers[given.first];
      if (given && first != null && !this.given(lesson, question))
        this.write(`answer/${lesson}/${question}`, { first, last: answers[given.last] ?? first });
    }
  }

  /**
   * First tries count, and so does each question of a task.
   * @param {string} lesson
   * @param {{id: string, answers: {right: boolean}[], task?: number}[]} parts
   */
  score(lesson, parts) {
    const tries = parts.flatMap(({ id, answers, task }) => {
      if (task) {
        const work = this.work(lesson, id);
        return Object.keys(work.answers).map((question) => work.right.includes(question));
      }
      const given = this.given(lesson, id);
      return given && answers[given.first] ? [answers[given.first].right] : [];
    });
    return { right: tries.filter(Boolean).length, answered: tries.length };
  }
}
