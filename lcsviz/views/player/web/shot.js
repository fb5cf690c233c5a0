// A step's scene, as views/scenes decided it, with what the viewer adds: a question, a lesson's
// highlight, a word's path, or a node under inspection.
/** @import { Run, Scene, Shot, Stress, Style, Viewer } from "./types" */
import { linkKey } from "./dom.js";

const FEW = 6; // a question with more nodes to choose from does not name them

/** The payload leaves out what is empty. */
const EMPTY = {
  ...{ events: 1, named: [], wished: [], marks: [], tags: [], arc_marks: [], arc_tags: [] },
  ...{ former_arcs: [], heirs: [], path: [], hide: [], caption: "", key: "" },
};

/**
 * @param {{ text: string, scenes: Record<string, Partial<Scene>> }} step
 * @param {{ byRound?: boolean, passed?: boolean }} told `passed`: reached by Next, Back or Play
 * @returns {Scene}
 */
export function sceneOf({ text, scenes }, { byRound, passed }) {
  const scene = (byRound && scenes.round) || (passed && scenes.stretch) || scenes.event;
  return { ...EMPTY, step: 0, text, ...scene };
}

/** @param {number[]} path */
export const arcsAlong = (path) => path.slice(1).map((id, i) => linkKey(path[i], id));

/** @param {Run} run @param {Scene} scene @param {Viewer} viewer @param {Style} style @returns {Shot} */
export function shotOf(run, scene, viewer, style) {
  const { task, highlight, inspected, wordPath } = viewer;
  const own = task ? asked(run, scene, task) : highlight ? pointedOut(scene, highlight, viewer) : scene;
  const placed = (/** @type {number[]} */ ids) =>
    [...new Set(ids)].filter((id) => run.scene.places.has(id));
  const inspecting = inspected == null ? [] : [inspected];
  const picked = task ? [...task.picked, ...inspecting] : inspected == null ? (highlight ?? []) : inspecting;
  const path = wordPath ?? own.path;
  const named = placed([...inspecting, ...(wordPath?.slice(-1) ?? []), ...own.named]);
  const focus = placed(wordPath?.toReversed() ?? own.wished).filter((id) => !named.includes(id));
  const marks = new Map(own.marks);
  for (const id of named) if (!run.scene.nodes.has(id) && !marks.has(id)) marks.set(id, ["ghost"]);
  for (const id of placed(picked)) {
    const walkedTo = task && !task.picked.includes(id); // it must not look like a part of the answer
    marks.set(id, [...(marks.get(id) ?? []), walkedTo ? "current" : "picked"]);
  }
  const arcMarks = new Map(own.arc_marks.filter(([key]) => run.scene.arcs.has(key)));
  const hide = new Set([...viewer.hide, ...scene.hide]);
  const shot = {
    current: task || highlight || run.step.kind === "start" ? null : run.step.node,
    picked,
    named,
    focus,
    marks,
    tags: new Map(own.tags),
    arcMarks,
    arcTags: new Map(own.arc_tags),
    lit: new Set(arcMarks.keys()),
    formerArcs: own.former_arcs,
    heirs: own.heirs.filter((pair) => pair.every((id) => marks.has(id) || run.scene.nodes.has(id))),
    path,
    wholePath: !wordPath && inspected == null && path.length > 0,
    hide,
    hiddenKinds: new Set([...hide].flatMap((topic) => style.hides[topic] ?? [])),
    caption: viewer.caption,
    stress: null,
  };
  return { ...shot, stress: own.stress ? stressOf(run, own.stress, shot, style) : null };
}

/** A question shows the diagram with nothing of the step but the node being expanded.
 * @param {Run} run @param {Scene} scene @param {NonNullable<Viewer["task"]>} task @returns {Scene} */
function asked(run, scene, { named, focus, lit = [] }) {
  const { selected } = run.step;
  const expanding = selected != null && run.scene.nodes.has(selected) ? [selected] : [];
  return {
    ...scene,
    ...EMPTY,
    named: named ?? (focus.length <= FEW ? focus : []),
    wished: focus,
    marks: expanding.map((id) => [id, ["selected"]]),
    arc_marks: lit.map((key) => [key, ["lit"]]),
    stress: scene.stress && { nodes: focus, arcs: lit, minor: [], traced: expanding },
  };
}

/** A lesson's nodes stand out in place of the step's own.
 * @param {Scene} scene @param {number[]} nodes @param {Viewer} viewer @returns {Scene} */
function pointedOut(scene, nodes, { hide }) {
  return {
    ...scene,
    named: [...nodes, ...(hide.has("narration") ? [] : scene.named)],
    wished: [],
    marks: scene.marks.filter(([, kinds]) => kinds.includes("ghost")),
    arc_marks: [],
    path: hide.has("cards") ? [] : scene.path,
    stress: scene.stress && { nodes: scene.named, arcs: [], minor: [], traced: [] },
  };
}

/**
 * The scene's, with its paths followed. A node that the viewer picks stands out as a step's own
 * does: with its arcs and its longest path from the root.
 * @param {Run} run @param {NonNullable<Scene["stress"]>} given @param {Shot} shot @param {Style} style
 * @returns {Stress}
 */
export function stressOf(run, given, { picked, path, wholePath }, style) {
  const { parents, arcs: all } = run.scene;
  const added = wholePath ? [] : arcsAlong(path);
  for (let id of [...given.traced, ...picked])
    for (let from; (from = parents.get(id)) != null; id = from) added.push(linkKey(from, id));
  const arcs = new Set([...given.arcs, ...added]);
  const ends = (/** @type {string} */ key) => {
    const edge = run.edge.get(key);
    return edge ? [edge.from, edge.to] : [];
  };
  const beside = (picked.length ? [...all.keys()] : [])
    .filter((key) => ends(key).some((id) => picked.includes(id)))
    .slice(0, style.maxNeighbours);
  const minor = new Set([...given.minor, ...beside].filter((key) => !arcs.has(key)));
  const nodes = new Set([...given.nodes, ...given.traced, ...picked, ...[...added, ...beside].flatMap(ends)]);
  return { nodes, arcs: new Set([...arcs, ...minor]), minor };
}
