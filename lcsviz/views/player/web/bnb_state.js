// What a step of branch-and-bound amounts to, with no page in it.
/** @import { SearchScene, SearchStep, Tree } from "./bnb_types" */
/** @import { Shot } from "./types" */

const NAMED_AT_ONCE = 12; // more would only fill the close-up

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

/**
 * What the diagram should stress. The heads of the cut's arcs are not exact, so they stay
 * faded unless the narration names them.
 * @param {SearchScene} scene @param {Set<string>} hide @returns {Shot}
 */
export function shotOf(scene, hide) {
  const [tags, arcTags] = [new Map(scene.cut_nodes), new Map(scene.cut_arcs)];
  const ends = [...arcTags.keys()].flatMap((key) => key.split(">").map(Number));
  const cut = [...new Set([...tags.keys(), ...ends])];
  const wanted = scene.exact.length ? cut : scene.path.toReversed();
  const all = cut.length && cut.length <= NAMED_AT_ONCE ? cut : wanted.slice(0, 1);
  return {
    selected: null,
    picked: scene.named.slice(0, 1),
    lit: new Set(arcTags.keys()),
    path: scene.path,
    overview: true,
    named: scene.named.length ? scene.named : all.length ? all : [0],
    focus: [...wanted, 0],
    hide: new Set([...hide, "f", "collectors", "labels", ...(scene.note ? ["relaxed"] : [])]),
    tags,
    arcTags,
    stress: scene.exact.length
      ? {
          nodes: new Set([...scene.exact, ...(scene.spoken ?? [])]),
          arcs: new Set([...scene.true_arcs, ...arcTags.keys()]),
        }
      : undefined,
  };
}
