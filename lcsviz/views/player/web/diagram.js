// One lasting vis-network that shows a run's scene. vis holds the nodes, the viewport and the
// pointer; all is painted here, so that what matters can lie on top of what has faded.
import { Camera } from "./camera.js";
import { compose } from "./composition.js";
import { linkKey } from "./dom.js";
import { shows } from "./framing.js";
import { Layers } from "./layers.js";
import { nodeLook, stressed } from "./looks.js";
import { paintArc, paintBand, paintFaded, paintLetters, paintNode, straight } from "./paint.js";
import { Plane } from "./plane.js";
import { RADIUS, boxOf, grown, mix, overlap, pulled } from "./shapes.js";
import { Staging } from "./staging.js";

const MOVE_MS = 260;
const MERGE_MS = 900; // a slide takes as long
const CAPTIONED = 0.68; // at a smaller scale a caption cannot be read, and only clutters
const STILL = { x: 0, y: 0 };

const ease = (t) => t * t * (3 - 2 * t);

export class Diagram {
  constructor(vis, element, run, onNode) {
    Object.assign(this, { element, run, shot: null, progress: 1, frame: 0, goal: null });
    Object.assign(this, { geometries: {}, places: new Map(), slides: new Map() });
    this.shown = new vis.DataSet();
    const unpainted = {
      drawNode() {},
      nodeDimensions: { width: 2.4 * RADIUS, height: 2.4 * RADIUS },
    };
    const nodes = { ...run.options.nodes, ctxRenderer: () => unpainted };
    this.network = new vis.Network(element, { nodes: this.shown }, { ...run.options, nodes });
    element.firstChild.tabIndex = -1; // the player has the keys
    this.camera = new Camera(this.network, element);
    this.staging = new Staging(element, run, this.camera, onNode, (point) => {
      this.camera.panned = true;
      this.glide({ ...point, scale: this.camera.view.scale }, 0);
    });
    this.network.on("afterDrawing", (ctx) => this.shot && this.paint(ctx));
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
   * Draw the run's scene, by "layers" or in the "plane". `shot` says what to stress (types.d.ts).
   * `covers` are the elements that lie fixed over the diagram, the tools first, and `card` one
   * that may be moved to any corner.
   */
  show(shot, palette, { card = null, covers = [], view: kind = "layers", animate, advancing }) {
    const { run, camera } = this;
    const geometry = (this.geometries[kind] ??= new (kind === "plane" ? Plane : Layers)(run));
    const [seenBefore, former] = [this.placed, camera.canvas];
    const turned = geometry !== this.geometry;
    Object.assign(this, { shot: null, geometry, palette });
    camera.measure(
      geometry,
      this.reach(shot),
      (shot.overview || shot.path.length > 0) && run.node.size < 100 && !run.window,
    );
    if (former?.width !== camera.canvas.width || former?.height !== camera.canvas.height) {
      const { view } = camera;
      this.network.redraw(); // vis takes the new size only as it draws, and then rescales
      camera.view = view;
      this.placed &&= camera.zoomed;
    }
    if (turned) this.placed = camera.zoomed = camera.panned = false;
    this.moveNodes(animate && seenBefore);
    const crowded = run.scene.nodes.size > palette.style.fadeAbove || run.window?.partial;
    this.stress = shot.stress ?? (crowded ? stressed(run, shot, palette.style) : null);
    const { staging, stress } = this;
    const from = this.placed ? (this.goal ?? camera.view) : null;
    const { view, taken } = staging.aim(shot, geometry, stress, palette.style, {
      from,
      card,
      covers,
    });
    const uncovered = (point, reach) => shows(point, view, taken, { ...camera, reach });
    const sight = {
      box: this.sightOf(view),
      whole: staging.minimap.element.hidden,
      shows: uncovered,
    };
    Object.assign(this, compose(run, shot, geometry, stress, sight, palette.style));
    staging.inset.paint(shot, palette);
    this.shot = shot;
    this.progress = animate && advancing ? 0 : 1;
    const length = (shot.loss && advancing) || this.slides.size ? MERGE_MS : MOVE_MS;
    this.glide(view, animate && seenBefore ? length : 0);
    this.placed = camera.canvas.width > 0;
    this.network.redraw();
  }

  /** How far a node's drawing extends from its centre. */
  reach(shot) {
    if (!this.geometry.roomy) return { left: 27, top: 27, right: 27, bottom: 27 };
    if (shot.path.length && !shot.picked.length)
      return { left: 34, top: 30, right: 34, bottom: 44 };
    const captions = shot.named.map(
      (id) => nodeLook(this.run, shot, id, this.palette.style).caption,
    );
    const half = 3.9 * Math.max(0, ...captions.map((caption) => caption.length ?? 0));
    return { left: Math.max(40, half), top: 30, right: Math.max(62, half), bottom: 44 };
  }

  /** Tell vis of the nodes that come, go or slide. */
  moveNodes(animate) {
    const before = this.places;
    this.places = new Map();
    this.fresh = new Set();
    this.slides = new Map();
    const changed = [];
    for (const id of this.run.scene.nodes.keys()) {
      const [{ x, y }, was] = [this.geometry.place(id), before.get(id)];
      this.places.set(id, { x, y });
      if (was?.x === x && was.y === y) continue;
      changed.push({ id, x, y });
      if (!was) this.fresh.add(id);
      else if (animate) this.slides.set(id, { x: was.x - x, y: was.y - y });
    }
    const stale = [...before.keys()].filter((id) => !this.places.has(id));
    if (stale.length) this.shown.remove(stale);
    if (changed.length) this.shown.update(changed);
  }

  sightOf({ x, y, scale }) {
    const { width, height } = this.camera.canvas;
    const [across, down] = [width / 2 / scale, height / 2 / scale];
    return { left: x - across, top: y - down, right: x + across, bottom: y + down };
  }

  fit(animate) {
    Object.assign(this.camera, { zoomed: false, panned: false });
    this.staging.inset.close();
    this.glide(this.camera.fit([...this.places.values()]), animate ? MOVE_MS : 0);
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
      this.toSlide = done ? 0 : 1 - ease(passed / length);
      this.camera.view = this.goal
        ? {
            x: mix(from.x, goal.x, t),
            y: mix(from.y, goal.y, t),
            scale: mix(from.scale, goal.scale, t),
          }
        : this.camera.view;
      if (done) {
        this.goal = null;
        this.slides.clear();
      } else this.frame = requestAnimationFrame(tick);
    };
    tick();
  }

  /** How far a sliding node still is from its place. */
  lag(id) {
    const slide = this.slides.get(id);
    return slide ? { x: slide.x * this.toSlide, y: slide.y * this.toSlide } : STILL;
  }

  /** What becomes of the points of an arc while its nodes slide. */
  stretch({ from, to, route }) {
    const [start, end] = [this.lag(from), this.lag(to)];
    return start === STILL && end === STILL ? (point) => point : pulled(route.points, start, end);
  }

  paint(ctx) {
    const { shot, palette, camera, geometry } = this;
    const { view } = camera;
    const sight = this.sightOf(view);
    ctx.save();
    geometry.paintGround(ctx, sight, shot, palette);
    if (this.stress) this.paintRest(ctx, grown(sight, 2 * RADIUS), view.scale);
    this.paintArcs(ctx, sight);
    this.paintNodes(ctx, grown(sight, 4 * RADIUS), view.scale);
    const ratio = ctx.canvas.width / camera.canvas.width;
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    geometry.paintHeadings(ctx, { ...camera.canvas, view, unit: camera.unit }, shot, palette);
    ctx.restore();
    this.staging.minimap.paint(sight, palette);
  }

  paintRest(ctx, sight, scale) {
    const { run, stress } = this;
    const [routes, nodes] = [[], []];
    for (const key of run.scene.arcs.keys()) {
      const route = stress.arcs.has(key) ? null : this.geometry.route(key);
      if (route && overlap(boxOf(route), sight) > 0) routes.push(route.points);
    }
    for (const [id, { x, y }] of this.places) {
      if (
        stress.nodes.has(id) ||
        x < sight.left ||
        x > sight.right ||
        y < sight.top ||
        y > sight.bottom
      )
        continue;
      nodes.push({ id, x, y, view: run.scene.nodes.get(id) });
    }
    paintFaded(ctx, routes, nodes, scale, this.palette);
  }

  paintArcs(ctx, sight) {
    const { run, shot, palette, geometry } = this;
    for (let i = 1; i < shot.path.length; i++) {
      const { x, y } = geometry.place(shot.path[i - 1]);
      const { points } = geometry.route(linkKey(shot.path[i - 1], shot.path[i]));
      paintBand(ctx, [...straight([x, y], points[0]), ...points.slice(1)], palette);
    }
    // The arcs of the nodes that a step takes away fade to a trace.
    ctx.globalAlpha = mix(1, 0.2, this.progress);
    for (const [key, view] of shot.loss?.arcs ?? [])
      if (!view) paintArc(ctx, geometry.route(key).points, {}, palette);
    const arcs = this.arcs.filter(
      ({ route }) => this.slides.size || overlap(boxOf(route), sight) > 0,
    );
    for (const arc of arcs) {
      ctx.globalAlpha = arc.look.lit ? mix(0.15, 1, this.progress) : arc.pale ? 0.4 : 1;
      paintArc(ctx, arc.route.points.map(this.stretch(arc)), arc.look, palette);
    }
    ctx.globalAlpha = 1;
    for (const { points } of this.pointers) paintArc(ctx, points, { pointer: true }, palette);
    for (const arc of arcs)
      if (arc.look.text && arc.label)
        paintLetters(ctx, arc.look.text, this.stretch(arc)(arc.label), arc.look, palette);
  }

  /** Merged nodes leave ghosts and slide into their heir. */
  paintNodes(ctx, sight, scale) {
    const { palette, progress } = this;
    for (const { id, look, ...place } of this.nodes) {
      const lag = this.lag(id);
      const [x, y] = [place.x + lag.x, place.y + lag.y];
      if (x < sight.left || x > sight.right || y < sight.top || y > sight.bottom) continue;
      ctx.globalAlpha = this.fresh.has(id) ? mix(0.25, 1, progress) : 1;
      paintNode(ctx, x, y, scale < CAPTIONED ? { ...look, caption: null } : look, palette);
    }
    ctx.globalAlpha = 1 - progress ** 4;
    for (const { id, from, heir } of progress < 1 ? this.pointers : []) {
      const look = {
        ...this.nodes.find((node) => node.id === id).look,
        caption: null,
        ghost: false,
      };
      paintNode(ctx, mix(from.x, heir.x, progress), mix(from.y, heir.y, progress), look, palette);
    }
    ctx.globalAlpha = 1;
  }
}
