// The rule that marks an answer, which is that of teaching/tasks/question.py, and its feedback.
/** @import { Field, Question } from "./quiz_types" */

/** Whether each field is right. @param {Question} question @param {unknown} answer */
export function mark({ fields }, answer) {
  const fits = Array.isArray(answer) && answer.length === fields.length;
  return fields.map((field, index) => fits && field.accepted.includes(answer[index]));
}

/** The options that a pick's value holds. @param {string} value */
export const optionsIn = (value) => value.split(" ").filter(Boolean);

/** The value of a pick. @param {Field} field @param {string[]} chosen */
export const picked = (field, chosen) =>
  field.options.filter((option) => chosen.includes(option)).join(" ");

/** @param {Field} field */
export const fieldName = ({ row, label }) => (row ? `${row}: ${label}` : label);

/**
 * What to say of the wrong fields. The usual mistakes come first, since they teach the most.
 * @param {Question} question @param {string[]} answer
 */
export function mistakes(question, answer) {
  const marks = mark(question, answer);
  const [usual, other] = /** @type {string[][]} */ ([[], []]);
  question.fields.forEach((field, index) => {
    if (marks[index]) return;
    const [given, own] = [answer[index], field.accepted[0]].map(optionsIn);
    const extra = given.filter((each) => !own.includes(each));
    const missed = own.filter((each) => !given.includes(each));
    const known = [...extra, ...missed].filter((each) => Object.hasOwn(field.feedback, each));
    if (known.length) usual.push(...known.map((each) => field.feedback[each]));
    else if (field.explanation) other.push(field.explanation);
  });
  return [...new Set([...usual, ...other])];
}
