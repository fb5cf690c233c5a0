// What to draw: each node's and arc's marks, and what stands out in a picture that is too full.
/** @import { Run, Shot, Stress, Style } from "./types" */
import { TARGET, linkKey, nodeName, vector } from "./dom.js";

/** @param {Run} run @param {Shot} shot @param {number} id @param {Style} style */
export function nodeLook(run, shot, id, style) {
  const ghost = !run.scene.nodes.has(id);
  const view = run.scene.nodes.get(id) ?? run.scene.former.get(id);
  const { state } = run.node.get(id) ?? { state: [] };
  const hidden = (/** @type {string} */ name) => shot.hide?.has(name);
  const selected = id === shot.selected;
  const ranked = shot.masked !== "next" && !(run.layered && shot.masked === "pair");
  const short = state.length <= style.maxCaptionedStrings && !hidden("states");
  const labelled = run.collects && !hidden("labels") && shot.masked !== "pair";
  const label = labelled && (shot.caption === "label" || !short) && view?.label;
  const collector = !ghost && view?.collector && shot.masked !== "pair" && !hidden("collectors");
  const collecting =
    collector && id === shot.current && ["collect", "merge"].includes(run.step.kind);
  const aboutQueue = ["overflow", "rescale"].includes(run.step.kind);
  const f =
    !ghost &&
    id !== TARGET &&
    run.step.kind !== "start" &&
    (view?.open || (selected && id === shot.current && !aboutQueue)) &&
    ranked &&
    !hidden("f");
  return {
    name: nodeName(id),
    caption: label || (short && id !== TARGET && vector(state)),
    labelled: Boolean(label),
    tag: shot.tags?.get(id) ?? (f && `f ${view?.f}`),
    open: view?.open,
    expanded: view?.expanded && !view.open,
    collector: collector && !collecting,
    collecting,
    merged: view?.merged,
    relaxed: view?.relaxed && !hidden("relaxed"),
    waiting: !ghost && view?.waiting,
    target: id === TARGET,
    selected: selected && !ghost,
    current: id === shot.current && !selected && !collecting,
    picked: shot.picked.includes(id),
    ghost,
    dropped: ghost && shot.loss?.kind === "prune",
  };
}

/** @param {Run} run @param {Shot} shot @param {string} key */
export function arcLook(run, shot, key) {
  const view = run.scene.arcs.get(key);
  return {
    text: [view?.text, shot.arcTags?.get(key)].filter(Boolean).join(": "),
    lit: shot.lit.has(key),
    long: view?.long && !shot.hide?.has("long"),
    absorbed: view?.absorbed,
    waiting: view?.waiting,
  };
}

/** The nodes that are gone but still spoken of. @param {Run} run @param {Shot} shot @param {Style} style */
export function ghosts(run, shot, style) {
  const gone = [...shot.named, ...(shot.loss?.gone.slice(0, style.maxGhosts) ?? [])];
  return [...new Set(gone)].filter((id) => !run.scene.nodes.has(id));
}

/**
 * The step's nodes, their arcs and their longest path from the root. The arcs are in order of
 * weight, the step's own first.
 * @param {Run} run @param {Shot} shot @param {Style} style @returns {Stress}
 */
export function stressed(run, shot, style) {
  const { scene } = run;
  const named = new Set([...shot.named, ...shot.picked]);
  const own = new Set([shot.current, shot.selected, ...shot.picked]);
  const depth = (/** @type {number} */ id) => scene.nodes.get(id)?.z ?? -1;
  /** @type {Map<number, number>} */
  const parent = new Map();
  const [among, beside] = /** @type {string[][]} */ ([[], []]);
  for (const key of scene.arcs.keys()) {
    const { from, to } = /** @type {{ from: number, to: number }} */ (run.edge.get(key));
    if (!parent.has(to) || depth(from) > depth(parent.get(to) ?? from)) parent.set(to, from);
    if (named.has(from) && named.has(to)) among.push(key);
    else if (own.has(from) || (own.has(to) && (to !== shot.selected || to === shot.current)))
      beside.push(key);
  }
  const path = shot.path.slice(1).map((id, i) => linkKey(shot.path[i], id));
  const arcs = new Set([...shot.lit, ...path, ...among]);
  if (!path.length) {
    for (let id of [...own].filter((each) => each != null))
      for (let from; (from = parent.get(id)) != null; id = from) arcs.add(linkKey(from, id));
  }
  const minor = new Set(
    path.length ? [] : beside.filter((key) => !arcs.has(key)).slice(0, style.maxNeighbours),
  );
  for (const key of minor) arcs.add(key);
  const nodes = new Set([...named, ...shot.focus, ...shot.path]);
  if (shot.selected != null) nodes.add(shot.selected);
  for (const key of arcs) {
    const edge = run.edge.get(key);
    if (edge) nodes.add(edge.from).add(edge.to);
  }
  return { nodes, arcs, minor };
}
