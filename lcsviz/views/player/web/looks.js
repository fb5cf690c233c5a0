// Each node's and arc's kinds and words in a shot, less what is hidden.
/** @import { ArcLook, NodeLook, Run, Shot, Style } from "./types" */
import { nodeName } from "./dom.js";

/** @param {Shot} shot @param {(string[] | undefined)[]} lists */
const flags = ({ hiddenKinds }, ...lists) =>
  Object.fromEntries(
    lists.flatMap((kinds) => kinds ?? []).map((kind) => [kind, !hiddenKinds.has(kind)]),
  );

/** @param {Run} run @param {Shot} shot @param {number} id @param {Style} style @returns {NodeLook} */
export function nodeLook(run, shot, id, style) {
  const view = run.scene.nodes.get(id);
  const kinds = flags(shot, view?.kinds, shot.marks.get(id));
  const short = run.letters.length <= style.maxCaptionedStrings && !shot.hide.has("states");
  const labelled = run.collects && !shot.hide.has("labels") && (shot.caption === "label" || !short);
  const label = labelled ? view?.caption : undefined;
  return {
    ...kinds,
    name: nodeName(id),
    widening: run.widening,
    caption: label || (short ? run.node.get(id)?.caption : undefined),
    labelled: Boolean(label),
    tag: shot.tags.get(id) ?? (kinds.ranked ? view?.tag : undefined),
  };
}

/** @param {Run} run @param {Shot} shot @param {string} key @returns {ArcLook} */
export function arcLook(run, shot, key) {
  const view = run.scene.arcs.get(key);
  return {
    ...flags(shot, view?.kinds, shot.arcMarks.get(key)),
    text: [view?.text, shot.arcTags.get(key)].filter(Boolean).join(": "),
  };
}

/** The nodes that are gone but still drawn. @param {Run} run @param {Shot} shot */
export const ghosts = (run, shot) => [...shot.marks.keys()].filter((id) => !run.scene.nodes.has(id));
