// Exploring the diagram without seeing it: the arrow keys walk along arcs, and each node is spoken.
/** @import { Run } from "./types" */
import { TARGET, el, fill, nodeTitle, vector } from "./dom.js";

const HOW = "Right follows an arc, Left goes back along one, Up and Down take another, Escape leaves.";
const MAX_ARCS = 8;
/** @typedef {{ id: number, text: string }} Neighbour */

/**
 * The nodes that a node's arcs lead to, or come from.
 * @param {Run} run @param {number} id @param {boolean} forward @param {Set<string>} hidden
 * @returns {Neighbour[]}
 */
function neighbours(run, id, forward, hidden) {
  return [...run.scene.arcs].flatMap(([key, { letters, long }]) => {
    const { from, to } = /** @type {{ from: number, to: number }} */ (run.edge.get(key));
    if ((forward ? from : to) !== id) return [];
    const by = letters.map((letter) => run.glyph(letter)).join(" or ") || "no letter";
    const end = forward ? `to ${nodeTitle(to)}` : `from ${nodeTitle(from)}`;
    const text = `${by} ${end}${long && !hidden.has("long") ? ", a long arc" : ""}`;
    return [{ id: forward ? to : from, text }];
  });
}

/** All that the picture shows of a node. @param {Run} run @param {number} id @param {Set<string>} hidden */
function describe(run, id, hidden) {
  const view = /** @type {import("./types").NodeView} */ (run.scene.nodes.get(id));
  const shows = (/** @type {string[]} */ ...names) => !names.some((name) => hidden.has(name));
  const facts = [
    id !== TARGET && shows("states") && `state ${vector(run.node.get(id)?.state ?? [])}`,
    shows("layers") && `layer ${view.z}`,
    view.open && "open",
    view.expanded && "expanded",
    view.open && shows("f", "rank") && `f ${view.f}`,
    view.merged && shows("merges") && "merged",
    view.collector && shows("collectors") && "collector",
    view.waiting && shows("waiting") && "waits for a parent's re-expansion",
  ];
  const arcs = (/** @type {boolean} */ forward) => {
    const all = neighbours(run, id, forward, hidden).map(({ text }) => text);
    const more = all.length > MAX_ARCS ? `; ${all.length - MAX_ARCS} more` : "";
    return all.slice(0, MAX_ARCS).join("; ") + more || "none";
  };
  const name = id === TARGET ? "Target t" : id ? `Node ${id}` : "Root r";
  return `${[name, ...facts].filter(Boolean).join(", ")}. Arcs out: ${arcs(true)}. In: ${arcs(false)}.`;
}

export class Walker {
  /** @param {any} player */
  constructor(player) {
    this.player = player;
    this.spoken = el("span", { "aria-live": "polite", "aria-atomic": "true" });
    // An application, so that a screen reader passes the arrow keys on.
    this.element = el(
      ".walk",
      {
        tabindex: 0,
        role: "application",
        "aria-label": "Walk the diagram",
        "aria-description": HOW,
        "data-testid": "walk",
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.onKey(event),
      },
      this.spoken,
    );
    /** The last move: from where, which way, and what to say before the node it led to. */
    this.move = { from: /** @type {number | null} */ (null), forward: true, lead: "", at: null };
  }

  /** N: the next node of all, in each run in turn. */
  next() {
    const { runs, inspected } = this.player;
    /** @type {{ pane: number, id: number }[]} */
    const all = runs.flatMap((/** @type {Run} */ run, /** @type {number} */ pane) =>
      [...run.scene.nodes.keys()].map((id) => ({ pane, id })),
    );
    const at = all.findIndex(({ pane, id }) => pane === inspected?.pane && id === inspected?.id);
    const place = all[(at + 1) % all.length];
    this.element.focus({ preventScroll: true });
    this.go(place, runs.length > 1 ? `${runs[place.pane].title}. ` : "");
  }

  /** @param {any} at @param {string} lead @param {number | null} from */
  go(at, lead, from = null, forward = true) {
    this.move = { from, forward, lead, at };
    this.player.update({ inspected: at, reference: null });
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const { inspected, runs, task, hidden } = this.player;
    if (event.key === "Enter" && inspected) task?.pick(inspected.id);
    if (!event.key.startsWith("Arrow") || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (!inspected) {
      const { step, scene } = runs[0];
      const own = [task?.focus[0], step.node, step.selected, ...scene.nodes.keys()];
      return this.go({ pane: 0, id: own.find((id) => scene.nodes.has(id)) }, "");
    }
    const { pane, id } = inspected;
    const [run, last] = [runs[pane], this.move.at === inspected ? this.move : null];
    const sideways = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const from = sideways ? (last?.from ?? null) : id;
    const forward = sideways ? (last?.forward ?? true) : event.key === "ArrowRight";
    const ways = from == null ? layerOf(run, id) : neighbours(run, from, forward, hidden);
    if (!ways.length) {
      const lead = forward ? "No arc leads on. " : "No arc leads here. ";
      return this.go(inspected, lead, last?.from, last?.forward);
    }
    // Turning round retraces the last move.
    const known = ways.findIndex((way) => way.id === (sideways ? id : last?.from));
    const index = sideways ? (known + sideways + ways.length) % ways.length : Math.max(0, known);
    const which = `${from == null ? "Node" : "Arc"} ${index + 1} of ${ways.length}`;
    this.go({ pane, id: ways[index].id }, `${which}: ${ways[index].text}. `, from, forward);
  }

  update() {
    const { inspected, runs, hidden, actions } = this.player;
    const run = inspected && runs[inspected.pane];
    const lead = this.move.at === inspected ? this.move.lead : "";
    const there = run?.scene.nodes.has(inspected.id);
    const text = there ? lead + describe(run, inspected.id, hidden) : "";
    this.element.hidden = !actions.inspect;
    this.element.dataset.how = text ? "" : HOW;
    if (text !== this.spoken.textContent) fill(this.spoken, text);
  }
}

/** @param {Run} run @param {number} id @returns {Neighbour[]} */
function layerOf({ scene }, id) {
  const peers = [...scene.nodes].filter(([, { z }]) => z === scene.nodes.get(id)?.z);
  return peers.map(([each]) => ({ id: each, text: "in this layer" }));
}
