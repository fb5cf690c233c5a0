// One lasting vis-network that shows a run's diagram. vis holds the nodes, the viewport and the
// pointer; all is painted here, so that what matters can lie on top of what has faded.
/** @import { Geometry, Palette, Rect, Run, Shot, View } from "./types" */
import { Camera } from "./camera.js";
import { compose } from "./composition.js";
import { nodeName } from "./dom.js";
import { shows } from "./framing.js";
import { Layers } from "./layers.js";
import { Motion } from "./motion.js";
import { paintArc, paintBand, paintFaded, paintLetters, paintNode, straight } from "./paint.js";
import { Plane } from "./plane.js";
import { boxOf, grown, inside, mix, overlap } from "./shapes.js";
import { arcsAlong } from "./shot.js";
import { Staging } from "./staging.js";
import { CAPTIONED } from "./whole.js";

const MOVE_MS = 260;
const MAKE_ROOM_MS = 420;
const MERGE_MS = 900; // a slide to another layer takes as long
const LETTERED = 0.2; // at a smaller scale an arc's letters are a speck

const ease = (/** @type {number} */ t) => t * t * (3 - 2 * t);

/**
 * @typedef {object} Options
 * @property {HTMLElement | null} [card] an element that may be moved to any corner
 * @property {HTMLElement[]} [covers] those that lie fixed over the diagram, the tools first
 * @property {string} [view] "layers" or "plane"
 * @property {boolean} [animate]
 * @property {boolean} [advancing] whether time has gone forward, so that the step is played out
 */

export class Diagram {
  /** @type {Record<string, Geometry>} */
  geometries = {};
  /** What is on show. @type {{ shot: Shot, palette: Palette, geometry: Geometry, options: Options } | null} */
  shown = null;
  /** @type {ReturnType<typeof compose>["nodes"]} */
  nodes = [];
  /** @type {ReturnType<typeof compose>["arcs"]} */
  arcs = [];
  /** @type {ReturnType<typeof compose>["pointers"]} */
  pointers = [];
  /** Where the camera is going. @type {View | null} */
  goal = null;
  /** How far the step's own animation has come. */
  progress = 1;
  frame = 0;
  /** Whether the camera has been aimed at this diagram, at this size. */
  placed = false;
  /** The step at which the viewer asked for all of the diagram. @type {number | null} */
  allAt = null;

  /** @param {any} vis @param {HTMLElement} element @param {Run} run @param {(id: number | null) => void} onNode */
  constructor(vis, element, run, onNode) {
    this.run = run;
    const dataSet = new vis.DataSet();
    const side = 2.4 * run.options.nodes.size;
    const unpainted = {
      drawNode() {},
      nodeDimensions: { width: side + 2 * run.widening, height: side },
    };
    const nodes = { ...run.options.nodes, ctxRenderer: () => unpainted };
    const network = new vis.Network(element, { nodes: dataSet }, { ...run.options, nodes });
    /** @type {HTMLElement} */ (element.firstChild).tabIndex = -1; // the player has the keys
    this.network = network;
    this.motion = new Motion(dataSet);
    this.camera = new Camera(network, element);
    this.staging = new Staging(element, run, this.camera, onNode, (point) => {
      this.camera.panned = true;
      this.glide({ ...point, scale: this.camera.view.scale }, 0);
    });
    network.on("afterDrawing", (/** @type {CanvasRenderingContext2D} */ ctx) => this.paint(ctx));
    network.on("click", (/** @type {{ nodes: number[] }} */ { nodes }) => onNode(nodes[0] ?? null));
    network.on("hoverNode", () => element.classList.add("pointing"));
    network.on("blurNode", () => element.classList.remove("pointing"));
    network.on("dragging", () => ([this.goal, this.camera.panned] = [null, true]));
    network.on("zoom", () => ([this.goal, this.camera.zoomed] = [null, true]));
  }

  destroy() {
    cancelAnimationFrame(this.frame);
    this.network.destroy();
  }

  get shot() {
    return this.shown?.shot;
  }

  get geometry() {
    return this.shown?.geometry;
  }

  /** Whether "Show all" still holds. */
  get showsAll() {
    return this.allAt === this.run.index && !this.camera.zoomed && !this.camera.panned;
  }

  /** @param {boolean} animate */
  fit(animate) {
    if (!this.shown) return;
    const { shot, palette, options } = this.shown;
    Object.assign(this.camera, { zoomed: false, panned: false });
    this.allAt = this.run.index;
    this.show(shot, palette, { ...options, animate, advancing: false });
  }

  /** @param {Shot} shot @param {Palette} palette @param {Options} options */
  show(shot, palette, options) {
    const { card = null, covers = [], view: kind = "layers", advancing } = options;
    const { run, camera, staging, motion } = this;
    const { style } = palette;
    const geometry = (this.geometries[kind] ??=
      kind === "plane" ? new Plane(run, style) : new Layers(run, style));
    const [animate, former] = [Boolean(options.animate && this.placed), camera.canvas];
    const turned = geometry !== this.geometry;
    this.shown = null; // nothing is painted until all is settled
    camera.measure(geometry, staging.room(geometry, style, 1, geometry.spacings[0]).reach);
    if (former.width !== camera.canvas.width || former.height !== camera.canvas.height) {
      const { view } = camera;
      this.network.redraw(); // vis takes the new size only as it draws, and then rescales
      camera.view = view;
      this.placed &&= camera.zoomed;
    }
    if (turned) this.placed = camera.zoomed = camera.panned = false;
    if (this.allAt !== run.index) this.allAt = null;
    const from = this.placed ? (this.goal ?? camera.view) : null;
    const aim = staging.aim(shot, geometry, style, { from, card, covers, all: this.showsAll });
    const { view, taken, whole, captioned } = aim;
    const before = this.arcs;
    const drawn = compose(run, shot, geometry, style, {
      ...{ whole, captioned },
      legible: view.scale >= CAPTIONED,
      box: camera.sight(view),
      shows: (point, reach) => shows(point, view, taken, { ...camera, reach }),
    });
    Object.assign(this, drawn);
    motion.start(run, geometry, this.nodes, animate ? before : null);
    staging.inset.paint(shot, palette);
    this.shown = { shot, palette, geometry, options };
    this.progress = options.animate && advancing ? 0 : 1;
    const slow = advancing && (motion.deepens || this.nodes.some(({ look }) => look.ghost));
    this.glide(view, !animate ? 0 : slow ? MERGE_MS : motion.slides.size ? MAKE_ROOM_MS : MOVE_MS);
    this.placed = camera.canvas.width > 0;
    this.network.redraw();
  }

  /** Move the camera, and play out the step's own animation. @param {View} goal @param {number} length in ms */
  glide(goal, length) {
    cancelAnimationFrame(this.frame);
    const [from, start] = [this.camera.view, performance.now()];
    this.goal = goal;
    const tick = () => {
      const passed = performance.now() - start;
      const done = passed >= length;
      const t = done ? 1 : ease(Math.min(1, passed / Math.min(length, MAKE_ROOM_MS)));
      if (this.progress < 1) this.progress = done ? 1 : ease(passed / length);
      this.motion.advance(done ? 1 : ease(passed / length));
      const [x, y, scale] = [mix(from.x, goal.x, t), mix(from.y, goal.y, t), mix(from.scale, goal.scale, t)];
      this.camera.view = this.goal ? { x, y, scale } : this.camera.view;
      if (done) this.goal = null;
      else this.frame = requestAnimationFrame(tick);
    };
    tick();
  }

  /** @param {CanvasRenderingContext2D} ctx */
  paint(ctx) {
    if (!this.shown) return;
    const [{ shot, palette, geometry }, { camera }] = [this.shown, this];
    const { view } = camera;
    const [sight, { radius }] = [camera.sight(view), palette.style];
    ctx.save();
    geometry.paintGround(ctx, sight, shot, palette);
    this.paintRest(ctx, this.shown, grown(sight, 3 * radius), view.scale);
    this.paintArcs(ctx, this.shown, sight, view.scale);
    this.paintNodes(ctx, palette, grown(sight, 5 * radius), view.scale);
    const ratio = ctx.canvas.width / camera.canvas.width;
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    geometry.paintHeadings(ctx, { ...camera.canvas, view, unit: camera.unit }, shot, palette);
    ctx.restore();
    const stage = { ...sight, top: sight.top + camera.stage.top / view.scale };
    this.staging.minimap.paint(stage, this.goal ? camera.sight(this.goal) : stage, palette);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {NonNullable<Diagram["shown"]>} shown
   * @param {Rect} sight @param {number} scale */
  paintRest(ctx, { shot: { stress }, geometry, palette }, sight, scale) {
    if (!stress) return;
    const { run, motion } = this;
    const routes = [];
    const nodes = [];
    for (const key of run.scene.arcs.keys()) {
      const route = stress.arcs.has(key) ? null : geometry.route(key);
      if (route && overlap(boxOf(route), sight) > 0) routes.push(motion.points(key, route.points));
    }
    for (const [id, { open, merged }] of run.scene.nodes) {
      const at = stress.nodes.has(id) ? null : motion.place(id);
      if (at && inside(sight, at))
        nodes.push({ ...at, look: { name: nodeName(id), widening: run.widening, open, merged } });
    }
    paintFaded(ctx, routes, nodes, scale, palette);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {NonNullable<Diagram["shown"]>} shown
   * @param {Rect} sight @param {number} scale */
  paintArcs(ctx, { shot, geometry, palette }, sight, scale) {
    const { motion, progress } = this;
    const now = (/** @type {string} */ key) => motion.points(key, geometry.route(key).points);
    arcsAlong(shot.path).forEach((key, i) => {
      const [{ x, y }, points] = [motion.place(shot.path[i]), now(key)];
      paintBand(ctx, [...straight([x, y], points[0]), ...points.slice(1)], palette, scale);
    });
    ctx.globalAlpha = mix(1, palette.style.formerOpacity, progress);
    for (const key of shot.formerArcs) paintArc(ctx, now(key), {}, palette);
    const arcs = this.arcs.filter(
      ({ route }) => motion.slides.size || overlap(boxOf(route), sight) > 0,
    );
    for (const { key, look, pale } of arcs) {
      ctx.globalAlpha = look.lit ? mix(0.15, 1, progress) : pale ? 0.4 : 1;
      paintArc(ctx, now(key), look, palette);
    }
    ctx.globalAlpha = 1;
    for (const { id, heir, points } of this.pointers)
      paintArc(ctx, points.map(motion.pull(id, heir, points)), { pointer: true }, palette);
    for (const { from, to, route, look, label } of scale < LETTERED ? [] : arcs)
      if (look.text && label) paintLetters(ctx, motion.pull(from, to, route.points)(label), look, palette);
  }

  /** Merged nodes leave ghosts and slide into their heir.
   * @param {CanvasRenderingContext2D} ctx @param {Palette} palette @param {Rect} sight @param {number} scale */
  paintNodes(ctx, palette, sight, scale) {
    const { motion, progress } = this;
    for (const { id, look } of this.nodes) {
      const at = motion.place(id);
      if (!inside(sight, at)) continue;
      ctx.globalAlpha = motion.fresh.has(id) && !look.ghost ? mix(0.25, 1, progress) : 1;
      paintNode(ctx, at.x, at.y, scale < CAPTIONED ? { ...look, caption: "" } : look, palette);
    }
    ctx.globalAlpha = 1 - progress ** 4;
    for (const { id, heir } of progress < 1 ? this.pointers : []) {
      const [from, to] = [motion.place(id), motion.place(heir)];
      const look = { name: nodeName(id), widening: this.run.widening, open: true };
      paintNode(ctx, mix(from.x, to.x, progress), mix(from.y, to.y, progress), look, palette);
    }
    ctx.globalAlpha = 1;
  }
}
