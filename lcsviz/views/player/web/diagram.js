// One lasting vis-network that shows a run's scene. vis holds the nodes, the viewport and the
// pointer; arcs are painted under the nodes along the routes of the layout.
import { Camera } from "./camera.js";
import { TARGET, linkKey, nodeName, vector } from "./dom.js";
import {
  RADIUS,
  paintArc,
  paintBand,
  paintLetters,
  paintNode,
  paintText,
  straight,
} from "./paint.js";

const MAX_CAPTIONED_STRINGS = 5;
const MAX_GHOSTS = 12;
const MOVE_MS = 260;
const MERGE_MS = 900;

const mix = (a, b, t) => a + (b - a) * t;
const ease = (t) => t * t * (3 - 2 * t);

export class Diagram {
  constructor(vis, element, run, onNode) {
    Object.assign(this, { element, run, shot: null, progress: 1, frame: 0, goal: null });
    this.shown = new vis.DataSet();
    const nodes = { ...run.options.nodes, ctxRenderer: (node) => this.nodeRenderer(node) };
    this.network = new vis.Network(element, { nodes: this.shown }, { ...run.options, nodes });
    element.firstChild.tabIndex = -1; // the player has the keys
    this.camera = new Camera(this.network, element, run.nodes);
    this.network.on("beforeDrawing", (ctx) => this.shot && this.paintUnder(ctx));
    this.network.on("afterDrawing", (ctx) => this.shot && this.paintOver(ctx));
    this.network.on("click", ({ nodes: [id] }) => onNode(id ?? null));
    this.network.on("hoverNode", () => element.classList.add("pointing"));
    this.network.on("blurNode", () => element.classList.remove("pointing"));
    this.network.on("dragging", () => {
      this.goal = null;
      this.camera.panned = true;
    });
    this.network.on("zoom", () => {
      this.goal = null;
      this.camera.zoomed = true;
    });
  }

  destroy() {
    cancelAnimationFrame(this.frame);
    this.network.destroy();
  }

  /**
   * Draw the run's scene. `shot` says what to stress: lit arcs, a path, a merge, picked nodes,
   * and `focus`, the nodes to keep in view. Returns the best place for a card of the given size.
   */
  show(shot, palette, { card, animate, advancing }) {
    const { nodes } = this.run.scene;
    const fresh = [...nodes.keys()].filter((id) => !this.shown.get(id));
    Object.assign(this, { shot, palette, fresh: new Set(fresh) });
    const stale = this.shown.getIds().filter((id) => !nodes.has(id));
    if (stale.length) this.shown.remove(stale);
    if (fresh.length)
      this.shown.add(fresh.map((id) => (({ x, y }) => ({ id, x, y }))(this.run.node.get(id))));
    const points = shot.focus.map((id) => this.run.node.get(id));
    const from = this.placed ? (this.goal ?? this.camera.view) : this.camera.home();
    const length = shot.loss && advancing ? MERGE_MS : MOVE_MS;
    this.progress = animate && advancing ? 0 : 1;
    const { view, corner } = this.camera.follow(from, points, this.scenePoints(), card);
    this.glide(view, animate && this.placed ? length : 0);
    this.placed = this.element.clientWidth > 0;
    this.network.redraw();
    return corner;
  }

  fit(animate) {
    Object.assign(this.camera, { zoomed: false, panned: false });
    this.glide(this.camera.fit(this.scenePoints()), animate ? MOVE_MS : 0);
  }

  scenePoints() {
    return [...this.run.scene.nodes.keys()].map((id) => this.run.node.get(id));
  }

  /** Move the camera to `goal`, and play out the step's own animation, over `length` ms. */
  glide(goal, length) {
    cancelAnimationFrame(this.frame);
    const [from, start] = [this.camera.view, performance.now()];
    this.goal = goal;
    const tick = () => {
      const passed = performance.now() - start;
      const done = passed >= length;
      const t = done ? 1 : ease(Math.min(1, passed / MOVE_MS));
      if (this.progress < 1) this.progress = done ? 1 : ease(passed / length);
      this.camera.view = this.goal
        ? {
            x: mix(from.x, goal.x, t),
            y: mix(from.y, goal.y, t),
            scale: mix(from.scale, goal.scale, t),
          }
        : this.camera.view;
      if (done) this.goal = null;
      else this.frame = requestAnimationFrame(tick);
    };
    tick();
  }

  look(id) {
    const view = this.run.scene.nodes.get(id);
    const { state, layer } = this.run.node.get(id);
    const { selected, picked, masked } = this.shot;
    const captioned = state.length <= MAX_CAPTIONED_STRINGS && id !== TARGET;
    return {
      name: nodeName(id),
      caption: captioned && vector(state),
      // A node is drawn in the last layer it reaches, so say when it is not there yet.
      badge: view && id !== TARGET && view.z !== layer && `layer ${view.z}`,
      open: view?.open,
      expanded: view?.expanded && !view.open,
      collector: view?.collector && masked !== "pair",
      merged: view?.merged_from.length > 0,
      relaxed: view?.relaxed,
      target: id === TARGET,
      selected: id === selected,
      picked: picked.includes(id),
    };
  }

  nodeRenderer({ ctx, id, x, y }) {
    const drawNode = () => {
      if (!this.shot || !this.inSight(x, x)) return;
      ctx.save();
      ctx.globalAlpha = this.fresh.has(id) ? mix(0.25, 1, this.progress) : 1;
      paintNode(ctx, x, y, this.look(id), this.palette);
      ctx.restore();
    };
    return { drawNode, nodeDimensions: { width: 2.4 * RADIUS, height: 2.4 * RADIUS } };
  }

  inSight(left, right) {
    return right > this.sight.left - 4 * RADIUS && left < this.sight.right + 4 * RADIUS;
  }

  paintUnder(ctx) {
    const { run, shot, palette } = this;
    const corner = this.network.DOMtoCanvas({ x: 0, y: 0 });
    const far = this.network.DOMtoCanvas({
      x: this.element.clientWidth,
      y: this.element.clientHeight,
    });
    this.sight = { left: corner.x, right: far.x, top: corner.y, bottom: far.y };
    ctx.save();
    this.paintLayers(ctx);
    for (let i = 1; i < shot.path.length; i++) {
      const [a, b] = [run.node.get(shot.path[i - 1]), run.node.get(shot.path[i])];
      const { route } = run.edge.get(linkKey(a.id, b.id));
      paintBand(ctx, [...straight([a.x, a.y], route[0]), ...route.slice(1)], palette);
    }
    const arcs = [];
    for (const [key, view] of run.scene.arcs) {
      const edge = run.edge.get(key);
      if (!this.inSight(edge.route[0][0], edge.route.at(-1)[0])) continue;
      const look = { ...view, lit: shot.lit.has(key), long: view.long && shot.masked !== "long" };
      arcs.push({ edge, look, rank: 2 * look.lit + (look.long || look.absorbed) });
    }
    arcs.sort((a, b) => a.rank - b.rank);
    if (shot.loss) this.paintFormerArcs(ctx, shot.loss);
    for (const { edge, look } of arcs) {
      ctx.globalAlpha = look.lit ? mix(0.15, 1, this.progress) : 1;
      paintArc(ctx, edge.route, look, palette);
    }
    ctx.globalAlpha = 1;
    for (const { edge, look } of arcs) {
      const letters = look.letters.map((letter) => run.glyph(letter));
      const text = letters.length > 4 ? `${letters.slice(0, 3).join(",")},…` : letters.join(",");
      if (text) paintLetters(ctx, text, edge.labelAt, look, palette);
    }
    ctx.restore();
  }

  paintLayers(ctx) {
    const columns = new Map();
    for (const id of this.run.scene.nodes.keys()) {
      const { layer, x } = this.run.node.get(id);
      if (id !== TARGET && this.inSight(x, x)) columns.set(layer, x);
    }
    const { top, bottom } = this.sight;
    const scale = this.network.getScale();
    const size = (13 * this.camera.readable) / scale;
    for (const [layer, x] of columns) {
      ctx.globalAlpha = 0.3;
      ctx.fillStyle = this.palette.rule;
      ctx.fillRect(x - 32, top, 64, bottom - top);
      ctx.globalAlpha = 1;
      const title = scale > 0.5 ? `layer ${layer}` : String(layer);
      paintText(ctx, title, x, top + size, { size, colour: this.palette.muted });
    }
  }

  /** The arcs of the nodes that a step takes away fade to a trace. */
  paintFormerArcs(ctx, step) {
    ctx.globalAlpha = mix(1, 0.22, this.progress);
    for (const [key, view] of step.arcs) {
      if (!view) paintArc(ctx, this.run.edge.get(key).route, {}, this.palette);
    }
  }

  /** Merged nodes slide into their heir and leave ghosts; dropped ones are crossed out. */
  paintOver(ctx) {
    const { run, palette, progress } = this;
    const step = this.shot.loss;
    if (!step) return;
    ctx.save();
    const heir = step.kind === "merge" && run.node.get(step.node);
    for (const id of step.gone.slice(0, MAX_GHOSTS)) {
      const { x, y } = run.node.get(id);
      const look = { ...this.look(id), open: true, dropped: !heir };
      ctx.globalAlpha = 0.5;
      paintNode(ctx, x, y, look, palette);
      if (!heir) continue;
      ctx.globalAlpha = 1;
      paintArc(ctx, pointer({ x, y }, heir), { pointer: true }, palette);
      if (progress === 1) continue;
      ctx.globalAlpha = 1 - progress ** 4;
      paintNode(
        ctx,
        mix(x, heir.x, progress),
        mix(y, heir.y, progress),
        { ...look, caption: null },
        palette,
      );
    }
    ctx.restore();
  }
}

/** A curve from one node to another, bowed to the right so that it clears those in between. */
function pointer(from, to) {
  const rim = RADIUS + 7;
  if (from.x === to.x) {
    const bow = rim + 22 + Math.abs(to.y - from.y) / 8;
    const side = Math.sign(to.y - from.y) * 8;
    return [
      [from.x + rim - 4, from.y],
      [from.x + bow, from.y],
      [to.x + bow, to.y - 2 * side],
      [to.x + rim, to.y - side],
    ];
  }
  const share = rim / Math.hypot(to.x - from.x, to.y - from.y);
  const at = (t) => [mix(from.x, to.x, t), mix(from.y, to.y, t)];
  return straight(at(share), at(1 - share));
}
