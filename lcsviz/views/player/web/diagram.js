// One lasting vis-network that shows a run's scene. vis holds the nodes, the viewport and the
// pointer; all is painted here, so that what matters can lie on top of what has faded.
import { Camera } from "./camera.js";
import { linkKey } from "./dom.js";
import { GAP, frame, shows } from "./framing.js";
import { Inset } from "./inset.js";
import { Layers } from "./layers.js";
import { placeLetters } from "./lettering.js";
import { arcLook, ghosts, nodeLook, stressed } from "./looks.js";
import { Minimap } from "./minimap.js";
import { paintArc, paintBand, paintFaded, paintLetters, paintNode, straight } from "./paint.js";
import { Plane } from "./plane.js";
import { RADIUS, around, bowed, grown, mix, overlap, pulled, samples } from "./shapes.js";

const MOVE_MS = 260;
const MERGE_MS = 900; // a slide takes as long
const MAX_WISHED = 24;
const FEW = 6;
const STILL = { x: 0, y: 0 };

const ease = (t) => t * t * (3 - 2 * t);

export class Diagram {
  constructor(vis, element, run, onNode) {
    Object.assign(this, { element, run, shot: null, progress: 1, frame: 0, goal: null });
    Object.assign(this, { geometries: {}, places: new Map(), slides: new Map(), corners: {} });
    this.shown = new vis.DataSet();
    const unpainted = {
      drawNode() {},
      nodeDimensions: { width: 2.4 * RADIUS, height: 2.4 * RADIUS },
    };
    const nodes = { ...run.options.nodes, ctxRenderer: () => unpainted };
    this.network = new vis.Network(element, { nodes: this.shown }, { ...run.options, nodes });
    element.firstChild.tabIndex = -1; // the player has the keys
    this.camera = new Camera(this.network, element);
    this.inset = new Inset(run, onNode);
    this.minimap = new Minimap((point) => {
      this.camera.panned = true;
      this.glide({ ...point, scale: this.camera.view.scale }, 0);
    });
    element.append(this.inset.element, this.minimap.element);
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
    camera.measure(geometry, this.reach(shot));
    if (former?.width !== camera.canvas.width || former?.height !== camera.canvas.height) {
      const { view } = camera;
      this.network.redraw(); // vis takes the new size only as it draws, and then rescales
      camera.view = view;
      this.placed &&= camera.zoomed;
    }
    if (turned) this.placed = camera.zoomed = camera.panned = false;
    this.moveNodes(animate && seenBefore);
    const crowded = run.scene.nodes.size > palette.style.fadeAbove || run.window?.partial;
    this.stress = shot.stress ?? (crowded ? stressed(run, shot) : null);
    const { view, taken } = this.aim(shot, card, covers);
    this.compose(shot, view, taken);
    this.inset.paint(shot, palette);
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

  /** Find the view, and put the card, the minimap and perhaps the inset where they hide least. */
  aim(shot, card, covers) {
    const { camera, geometry, minimap, inset } = this;
    const { canvas, stage, reach, unit } = camera;
    const at = (ids) => [...ids].map((id) => geometry.place(id));
    const [named, scene] = [at(shot.named), [...this.places.values()]];
    const home = camera.home(named[0] ?? scene[0]);
    const free = !camera.zoomed && !camera.panned;
    // While all that will ever exist fits, the camera starts from there, so it never drifts.
    const homely = !this.placed || (free && camera.scaleFor(camera.whole) >= camera.homeScale);
    const view = homely ? home : (this.goal ?? camera.view);
    const origin = this.element.getBoundingClientRect();
    const rectOf = (element) => {
      const { left, top, right, bottom } = element.getBoundingClientRect();
      const [x, y] = [origin.left, origin.top];
      return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
    };
    const whole = camera.scaleFor(around(scene, reach));
    const large = scene.length > this.palette.style.fadeAbove || this.run.window?.partial;
    minimap.element.hidden =
      !large && whole >= (camera.zoomed ? view.scale : 0.7 * camera.leastScale);
    const fixed = covers.map(rectOf);
    if (!minimap.element.hidden) {
      minimap.set({ rest: scene, stressed: at(this.stress?.nodes ?? []), named }, unit);
      const bottom = (fixed[0]?.top ?? stage.bottom) - 3;
      const [right, { width, height }] = [stage.right - GAP, minimap.size];
      const own = { left: right - width, top: bottom - height, right, bottom };
      minimap.element.style.translate = `${own.left}px ${own.top}px`;
      fixed.splice(fixed.length ? 1 : 0, 0, own);
    }
    const cards = card
      ? [{ name: "card", element: card, width: card.offsetWidth, height: card.offsetHeight }]
      : [];
    const arcs = card && !large ? [...this.run.scene.arcs.keys()] : [...shot.lit];
    const lines = arcs
      .flatMap((key) => samples(geometry.route(key).points, 90))
      .map(([x, y]) => ({ x, y }));
    const solve = () =>
      frame({
        canvas,
        stage,
        reach,
        fixed,
        view,
        named,
        cards: cards.map((each) => ({ ...each, corner: this.corners[each.name] })),
        scales: camera.zoomed
          ? { least: view.scale, home: view.scale }
          : { least: camera.leastScale, home: camera.homeScale },
        wished: at(shot.focus.slice(0, MAX_WISHED)),
        scenery: large || !free ? [] : scene,
        lines,
      });
    inset.close();
    let found = solve();
    if (found.missing > 0 && canvas.width > 0) {
      const scales = [Math.max(camera.leastScale, 0.9 * unit), camera.leastScale];
      cards.push({
        name: "inset",
        element: inset.element,
        ...inset.open(this.closeUp(shot), this.rooms(cards[0], fixed), scales),
      });
      found = solve();
    }
    cards.forEach(({ name, element }, i) => {
      element.style.translate = `${Math.round(found.cards[i].left)}px ${Math.round(found.cards[i].top)}px`;
      this.corners[name] = found.corners[i];
    });
    return { view: found.view, taken: [...fixed, ...found.cards] };
  }

  /** The named nodes and, if they are few, the sources of the step's arcs to them. */
  closeUp({ named, lit }) {
    const edges = [...lit].map((key) => this.run.edge.get(key));
    const sources = edges.filter(({ to }) => named.includes(to)).map(({ from }) => from);
    return [...new Set([...named, ...sources])].slice(0, Math.max(named.length, FEW));
  }

  /** The room for the inset, the most modest first: under the card, or beside it. */
  rooms(card = { width: 0, height: 0 }, fixed = []) {
    const { left, top, right, bottom } = this.camera.stage;
    const tools = Math.min(
      right,
      ...fixed.map((rect) => (rect.left > right / 2 ? rect.left : right)),
    );
    const toolsTop = Math.min(
      bottom,
      ...fixed.slice(0, 2).map((rect) => (rect.top > bottom / 2 ? rect.top : bottom)),
    );
    const under = { width: tools - left - 2 * GAP, height: bottom - top - card.height - 3 * GAP };
    const beside = { width: right - left - card.width - 3 * GAP, height: toolsTop - top - 2 * GAP };
    const modest = (room) => ({
      width: Math.min(room.width, Math.max(card.width, 0.5 * (right - left))),
      height: Math.min(room.height, 0.62 * (bottom - top)),
    });
    return [modest(under), modest(beside), under, beside];
  }

  /** Settle, once for the step, what each frame paints. */
  compose(shot, view, taken) {
    const { run, geometry, stress, camera } = this;
    const { style } = this.palette;
    const arcs = [...(stress?.arcs ?? run.scene.arcs.keys())]
      .filter((key) => run.scene.arcs.has(key))
      .map((key) => ({
        key,
        ...run.edge.get(key),
        route: geometry.route(key),
        look: arcLook(run, shot, key),
      }));
    const gone = ghosts(run, shot, style);
    const kept = [...(stress?.nodes ?? this.places.keys())].filter((id) => this.places.has(id));
    this.nodes = [...gone, ...kept].map((id) => {
      const look = nodeLook(run, shot, id, style);
      return {
        id,
        ...geometry.place(id),
        look: geometry.roomy ? look : { ...look, caption: null, tag: null },
      };
    });
    let letters = null;
    const cropped = !this.minimap.element.hidden;
    if (stress || cropped || !geometry.roomy) {
      const sight = this.sightOf(view);
      const visible = arcs.filter((arc) => overlap(this.boxOf(arc.route), sight) > 0);
      const inSight = (id) => overlap(grown(around([geometry.place(id)]), 1), sight) > 0;
      for (const arc of arcs)
        arc.pale = stress?.minor?.has(arc.key) && !(inSight(arc.from) && inSight(arc.to));
      const boxes = this.nodes.map((node) =>
        around([node], { left: 21, top: 21, right: 21, bottom: node.look.caption ? 42 : 21 }),
      );
      letters = placeLetters(
        visible
          .filter((arc) => !arc.pale)
          .map(({ key, route, look }) => ({ key, route, text: look.text })),
        ([x, y], width) => {
          const reach = { left: width / 2, top: 10, right: width / 2, bottom: 10 };
          const box = around([{ x, y }], reach);
          const seen = !cropped || shows({ x, y }, view, taken, { ...camera, reach });
          return seen && boxes.every((node) => overlap(node, box) < 30);
        },
      );
      for (const arc of visible) arc.inSight = true;
    }
    for (const arc of arcs)
      arc.label = letters && arc.inSight ? letters.get(arc.key) : arc.route.label;
    const rank = ({ look, pale }) =>
      pale ? -1 : 2 * look.lit + Boolean(look.long || look.absorbed);
    this.arcs = arcs.sort((a, b) => rank(a) - rank(b));
    const heir = shot.loss?.kind === "merge" && geometry.place(shot.loss.node);
    this.pointers = (heir ? shot.loss.gone.filter((id) => gone.includes(id)) : []).map((id) => {
      const from = geometry.place(id);
      const side = Math.sign(heir.y - from.y);
      const bows =
        from.x === heir.x ? [62 * side] : Math.abs(heir.x - from.x) < 70 ? [46, -46] : undefined;
      return { id, from, heir, points: bowed(from, heir, this.nodes, { bows }).points };
    });
  }

  boxOf(route) {
    return (route.box ??= grown(around(route.points.map(([x, y]) => ({ x, y }))), 12));
  }

  sightOf({ x, y, scale }) {
    const { width, height } = this.camera.canvas;
    const [across, down] = [width / 2 / scale, height / 2 / scale];
    return { left: x - across, top: y - down, right: x + across, bottom: y + down };
  }

  fit(animate) {
    Object.assign(this.camera, { zoomed: false, panned: false });
    this.inset.close();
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
    this.paintNodes(ctx, grown(sight, 4 * RADIUS));
    const ratio = ctx.canvas.width / camera.canvas.width;
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    geometry.paintHeadings(ctx, { ...camera.canvas, view, unit: camera.unit }, shot, palette);
    ctx.restore();
    this.minimap.paint(sight, palette);
  }

  paintRest(ctx, sight, scale) {
    const { run, stress } = this;
    const [routes, nodes] = [[], []];
    for (const key of run.scene.arcs.keys()) {
      const route = stress.arcs.has(key) ? null : this.geometry.route(key);
      if (route && overlap(this.boxOf(route), sight) > 0) routes.push(route.points);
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
      ({ route }) => this.slides.size || overlap(this.boxOf(route), sight) > 0,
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
  paintNodes(ctx, sight) {
    const { palette, progress } = this;
    for (const { id, look, ...place } of this.nodes) {
      const lag = this.lag(id);
      const [x, y] = [place.x + lag.x, place.y + lag.y];
      if (x < sight.left || x > sight.right || y < sight.top || y > sight.bottom) continue;
      ctx.globalAlpha = this.fresh.has(id) ? mix(0.25, 1, progress) : 1;
      paintNode(ctx, x, y, look, palette);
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
