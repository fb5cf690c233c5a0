// One recorded run: its fixed facts, and the scene at any step, rebuilt from the steps' changes.
import { linkKey } from "./dom.js";

export class Run {
  constructor(data) {
    Object.assign(this, data);
    this.letters = data.strings.map((string) => Array.from(string));
    this.node = new Map(data.nodes.map((node) => [node.id, node]));
    this.edge = new Map(data.edges.map((edge) => [linkKey(edge.from, edge.to), edge]));
    this.layered = data.method !== "astar";
    this.limit = this.layered ? data.beta : data.phi;
    this.merges = this.limit != null && data.method !== "beam";
    this.collects = this.merges && !this.layered;
    this.index = -1;
    this.scene = { nodes: new Map(), arcs: new Map() };
  }

  has(kind) {
    return this.steps.some((step) => step.kind === kind);
  }

  get step() {
    return this.steps[this.index];
  }

  get atEnd() {
    return this.index === this.steps.length - 1;
  }

  glyph(letter) {
    return this.glyphs[letter] ?? letter;
  }

  seek(index) {
    if (index < this.index) {
      this.index = -1;
      this.scene = { nodes: new Map(), arcs: new Map() };
    }
    const change = (map, key, view) => (view ? map.set(key, view) : map.delete(key));
    while (this.index < index) {
      const step = this.steps[++this.index];
      for (const [id, view] of step.nodes) change(this.scene.nodes, id, view);
      for (const [key, view] of step.arcs) change(this.scene.arcs, key, view);
    }
  }

  /** The steps on show: this one, or all of its round up to here. */
  beats(byRound) {
    let first = this.index;
    while (byRound && first > 0 && this.steps[first - 1].round === this.step.round) first--;
    return this.steps.slice(first, this.index + 1);
  }

  /** The open list best first, or the newest layer. */
  queue() {
    const rows = [];
    for (const [id, view] of this.scene.nodes) {
      if (!view.open || (this.layered && view.z !== this.step.bound)) continue;
      rows.push({ ...this.node.get(id), ...view, f: view.z + this.node.get(id).ub });
    }
    return rows.sort((a, b) => b.f - a.f || b.z - a.z || a.id - b.id);
  }
}
