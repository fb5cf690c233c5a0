// One recorded run: its fixed facts, and the scene at any step, rebuilt from the steps' changes.
import { linkKey } from "./dom.js";

const MAX_PLANE = 300; // letters along one side

const emptyScene = () =>
  Object.fromEntries(
    ["nodes", "arcs", "places", "curves", "parents"].map((part) => [part, new Map()]),
  );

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
    this.hasPlane =
      !data.window?.partial && data.absorbStrings.every((i) => this.letters[i].length <= MAX_PLANE);
    this.index = -1;
    this.scene = emptyScene();
    this.names = [];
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

  spell(word) {
    const between = Object.keys(this.tokens).length ? " " : "";
    return Array.from(word, (letter) => this.glyph(letter)).join(between);
  }

  stringName(index) {
    return this.names[index] ?? `s${index + 1}`;
  }

  seek(index) {
    if (index < this.index) {
      this.index = -1;
      this.scene = emptyScene();
    }
    const change = (map, key, view) => (view ? map.set(key, view) : map.delete(key));
    while (this.index < index) {
      const step = this.steps[++this.index];
      const { nodes, arcs, places, curves, parents } = this.scene;
      for (const [id, view] of step.nodes) change(nodes, id, view);
      for (const [key, view] of step.arcs) change(arcs, key, view);
      for (const [id, layer, x, y] of step.places) places.set(id, { layer, x, y });
      for (const [key, number] of step.curves) curves.set(key, this.curves[number]);
      for (const [id, parent] of step.parents) parents.set(id, parent);
    }
  }

  /** The open list best first, or the newest layer. */
  queue() {
    const rows = [];
    for (const [id, view] of this.scene.nodes) {
      if (!view.open || (this.layered && view.z !== this.step.bound)) continue;
      const { state, ub } = this.node.get(id);
      rows.push({ id, state, ub, ...view });
    }
    return rows.sort((a, b) => b.f - a.f || b.z - a.z || a.id - b.id);
  }
}
