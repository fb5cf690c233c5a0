// Where the nodes and arcs are while they slide from their places at one step to those at the next.
/** @import { Geometry, Pair, Point, Route, Run } from "./types" */
import { mix, pulled } from "./shapes.js";

const STILL = { x: 0, y: 0 };

export class Motion {
  /** Where each node is going. @type {Map<number, Point>} */
  places = new Map();
  /** From there to where it was. @type {Map<number, Point>} */
  slides = new Map();
  /** @type {Map<string, Pair[]>} */
  formerRoutes = new Map();
  /** The nodes that have just come. @type {Set<number>} */
  fresh = new Set();
  /** Those that vis holds, which can be clicked. @type {Set<number>} */
  held = new Set();
  /** The share of the way that is left. */
  left = 0;
  /** Whether a node goes to another layer. */
  deepens = false;
  /** @type {Run["edge"]} */
  edges = new Map();

  /** @param {{ remove(ids: number[]): void, update(nodes: object[]): void }} dataSet vis's nodes */
  constructor(dataSet) {
    this.dataSet = dataSet;
  }

  /**
   * @param {Run} run @param {Geometry} geometry @param {{ id: number }[]} drawn ghosts too
   * @param {{ key: string, route: Route }[] | null} before the arcs on show; null to jump
   */
  start(run, geometry, drawn, before) {
    const former = this.places;
    // A slide that is cut short goes on from where it has got to.
    const lags = new Map([...this.slides.keys()].map((id) => [id, this.lag(id)]));
    const ids = [...run.scene.nodes.keys(), ...drawn.map(({ id }) => id)];
    this.places = new Map(ids.map((id) => [id, geometry.place(id)]));
    this.fresh = new Set(ids.filter((id) => !former.has(id)));
    this.formerRoutes = new Map(lags.size ? [] : before?.map(({ key, route }) => [key, route.points]));
    [this.slides, this.edges, this.left] = [new Map(), run.edge, before ? 1 : 0];
    const changed = [];
    for (const [id, { x, y }] of this.places) {
      const [was, lag] = [former.get(id), lags.get(id) ?? STILL];
      const moved = was?.x !== x || was.y !== y;
      if (run.scene.nodes.has(id) && (moved || !this.held.has(id))) changed.push({ id, x, y });
      if (before && was && (moved || lag !== STILL))
        this.slides.set(id, { x: was.x + lag.x - x, y: was.y + lag.y - y });
    }
    this.deepens = run.step.nodes.some(([id]) => Math.abs(this.slides.get(id)?.x ?? 0) > 0);
    const stale = [...this.held].filter((id) => !run.scene.nodes.has(id));
    this.held = new Set(run.scene.nodes.keys());
    if (stale.length) this.dataSet.remove(stale);
    if (changed.length) this.dataSet.update(changed);
  }

  /** @param {number} share of the way */
  advance(share) {
    this.left = 1 - share;
    if (share === 1) this.slides.clear();
  }

  /** How far a node still is from its place. @param {number} id */
  lag(id) {
    const slide = this.slides.get(id);
    return slide ? { x: slide.x * this.left, y: slide.y * this.left } : STILL;
  }

  /** @param {number} id @returns {Point} */
  place(id) {
    const [{ x, y }, lag] = [this.places.get(id) ?? STILL, this.lag(id)];
    return { x: x + lag.x, y: y + lag.y };
  }

  /** What becomes of a point on or by a curve between two nodes.
   * @param {number} from @param {number} to @param {Pair[]} points @returns {(point: Pair) => Pair} */
  pull(from, to, points) {
    const [start, end] = [this.lag(from), this.lag(to)];
    return start === STILL && end === STILL ? (point) => point : pulled(points, start, end);
  }

  /** An arc on its way. @param {string} key @param {Pair[]} points where it is going @returns {Pair[]} */
  points(key, points) {
    const [was, edge] = [this.formerRoutes.get(key), this.edges.get(key)];
    if (!this.left || !edge || was === points) return points;
    if (was?.length !== points.length) return points.map(this.pull(edge.from, edge.to, points));
    return points.map(([x, y], i) => [mix(x, was[i][0], this.left), mix(y, was[i][1], this.left)]);
  }
}
