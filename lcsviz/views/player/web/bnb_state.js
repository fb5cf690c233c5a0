// What a step of branch-and-bound amounts to, with no page in it.
/** @import { SearchStep, Tree } from "./bnb_types" */

/**
 * The subproblems that exist at a step.
 * @param {Pick<SearchStep, "changes" | "tree">[]} steps @param {number} index @returns {Tree}
 */
export function treeAt(steps, index) {
  const past = steps.slice(0, index + 1);
  const places = past.findLast((step) => step.tree)?.tree ?? [];
  const changes = past.flatMap((step) => step.changes);
  return new Map(
    changes.map(([id, [bound, status]]) => {
      const [level, row] = places[id][1];
      return [id, { bound, status, level, row }];
    }),
  );
}

/** Letters, not code units. @param {string} word */
export const lengthOf = (word) => Array.from(word).length;

/**
 * An SVG path that holds each value until the next.
 * @param {number[]} values @param {(index: number) => number} x @param {(value: number) => number} y
 */
export function staircase(values, x, y) {
  return values.map((v, i) => (i ? `H${x(i)}V${y(v)}` : `M${x(0)} ${y(v)}`)).join("");
}
