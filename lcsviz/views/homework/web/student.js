// Which tasks a student gets: the twin of teaching/homework/assignment.py, which says why.
import { digest, hexDigest } from "../../course/web/digest.js";

export const UNLISTED = 0;

/** @param {string} student */
export function plainId(student) {
  const spaced = student.normalize("NFKC").replace(/[ \t\r\n]+/g, " ");
  const text = spaced.replace(/^ | $/g, "").toLowerCase();
  if (!/^(\d+|\d{1,3}([,.'’ ]\d{3})+)$/.test(text)) return text;
  return text.replace(/\D/g, "").replace(/^0+/, "") || "0";
}

/**
 * @param {import("./types.js").Homework} homework
 * @param {string} student
 */
export function keyOf(homework, student) {
  return hexDigest(homework.name, plainId(student));
}

/**
 * For each task, the variant that this student gets.
 * @param {import("./types.js").Homework} homework
 * @param {string} student
 * @param {number} draw
 */
export function variantsOf(homework, student, draw) {
  const key = keyOf(homework, student);
  return homework.pools.map((pool, number) =>
    draw === UNLISTED ? `pool-${digest(number, key) % BigInt(pool)}` : `${key}-${draw}`,
  );
}
