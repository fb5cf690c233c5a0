// A close-up of the named nodes, for when they lie too far apart for one view. They keep their
// layers and their order within a layer; the space between them is left out.
/** @import { Palette, Point, Run, Shot, Size, Style } from "./types" */
import { TARGET, clamp, el } from "./dom.js";
import { placeLetters } from "./lettering.js";
import { arcLook, nodeLook } from "./looks.js";
import { paintArc, paintLetters, paintNode, paintText, sharpen, widthOf } from "./paint.js";
import { bowed } from "./shapes.js";

const COLUMN = { widest: 124, narrowest: 47 };
const ROW = 52;
const MAX_TURNS = 5;
const FEW = 5; // among more nodes than this, only the step's own arcs are drawn
const EDGE = { x: 36, top: 54, bottom: 42 };

/**
 * @param {{ id: number, layer: number, y: number }[]} nodes
 * @param {Size} room in the diagram's units
 * @param {number} widening how much further than a circle each node reaches to either side
 * @returns {Size & { places: Map<number, Point>, titles: { layer: number, left: number, right: number }[], gap: number,
 *   cramped: boolean }}
 */
export function arrange(nodes, room, widening = 0) {
  const edge = EDGE.x + widening;
  const sorted = nodes.toSorted((a, b) => a.layer - b.layer || a.y - b.y);
  const most = Math.max(1, Math.floor((room.height - EDGE.top - EDGE.bottom) / ROW) + 1);
  /** @type {typeof nodes[]} */
  const columns = [];
  for (const node of sorted) {
    const last = columns.at(-1);
    if (last?.[0].layer === node.layer && last.length < most) last.push(node);
    else columns.push([node]);
  }
  const fitting = (room.width - 2 * edge) / Math.max(1, columns.length - 1);
  const gap = clamp(fitting, COLUMN.narrowest + 2 * widening, COLUMN.widest + 2 * widening);
  // Nodes in a line would lie on one another's arcs, so they take the rows in turn.
  const wanted = Math.min(
    columns.length > 2 ? nodes.length - (columns.at(-1)?.length ?? 0) : 1,
    MAX_TURNS,
  );
  const rows = Math.max(...columns.map((c) => c.length), Math.min(most, wanted));
  const width = Math.max(150, 2 * edge + gap * (columns.length - 1));
  const left = (width - gap * (columns.length - 1)) / 2;
  const places = new Map();
  let [above, below] = [0, 0]; // rows taken from the top and from the bottom, toward the middle
  columns.forEach((column, i) => {
    const spare = rows - column.length;
    if (above + below > spare) [above, below] = [0, 0];
    const first = i === columns.length - 1 ? spare / 2 : above <= below ? above : spare - below;
    if (above <= below) above += column.length;
    else below += column.length;
    column.forEach(({ id }, k) =>
      places.set(id, { x: left + i * gap, y: EDGE.top + (first + k) * ROW }),
    );
  });
  const layers = columns.map(([{ layer }]) => layer);
  const titles = [...new Set(layers)].map((layer) => ({
    layer,
    left: left + layers.indexOf(layer) * gap,
    right: left + layers.lastIndexOf(layer) * gap,
  }));
  const cramped = gap < 0.7 * COLUMN.widest || (nodes.length > FEW && rows < wanted);
  return { places, titles, gap, cramped, width, height: EDGE.top + (rows - 1) * ROW + EDGE.bottom };
}

export class Inset {
  /** @type {ReturnType<typeof arrange> | null} */
  plan = null;
  scale = 1;
  radius = 0;

  /** @param {Run} run @param {(id: number | null) => void} onNode */
  constructor(run, onNode) {
    this.run = run;
    /** @type {HTMLCanvasElement} */
    this.element = el("canvas.inset", {
      "data-testid": "inset",
      role: "img",
      "aria-label": "Close-up of this step's nodes, which lie far apart",
      hidden: "",
      onclick: (/** @type {MouseEvent} */ { offsetX, offsetY }) => {
        const [x, y] = [offsetX / this.scale, offsetY / this.scale];
        const hit = [...(this.plan?.places ?? [])].find(
          ([, p]) => Math.hypot(p.x - x, p.y - y) < this.radius,
        );
        onNode(hit && run.scene.nodes.has(hit[0]) ? hit[0] : null);
      },
    });
  }

  close() {
    this.plan = null;
    this.element.hidden = true;
  }

  /**
   * Arrange the nodes for the first of the rooms that holds them, at the largest of the scales.
   * @param {number[]} ids @param {Size[]} rooms in screen pixels @param {number[]} scales
   * @param {Style} style
   * @returns {Size} on the screen
   */
  open(ids, rooms, scales, style) {
    this.radius = style.radius + this.run.widening;
    const nodes = ids.map((id) => ({ id, layer: 0, y: 0, ...this.run.scene.places.get(id) }));
    const tries = rooms.flatMap((room) =>
      scales.map((scale) => {
        const own = { width: room.width / scale, height: room.height / scale };
        const plan = arrange(nodes, own, this.run.widening);
        const [width, height] = [plan.width * scale, plan.height * scale];
        const excess = Math.max(0, width - room.width - 1) + Math.max(0, height - room.height - 1);
        const cramped = plan.cramped ? 0.5 - (plan.width * plan.height) / 1e7 : 0; // the roomiest
        return { plan, scale, width, height, cost: excess + cramped };
      }),
    );
    const best = tries.reduce((a, b) => (b.cost < a.cost ? b : a));
    [this.plan, this.scale, this.element.hidden] = [best.plan, best.scale, false];
    return { width: Math.ceil(best.width), height: Math.ceil(best.height) };
  }

  /** @param {Shot} shot @param {Palette} palette */
  paint(shot, palette) {
    const { run, plan, scale } = this;
    if (!plan) return;
    const ctx = sharpen(this.element, plan.width * scale, plan.height * scale);
    ctx.scale(scale, scale);
    const { places, titles, gap } = plan;
    const font = { size: 15, colour: palette.muted };
    const [{ style }, { widening }] = [palette, run];
    const worded = `${style.titles.layer} `;
    const room = titles.length > 1 ? Math.min(gap - 24, 2 * titles[0].left - 6) : plan.width;
    const fits = widthOf(ctx, worded + titles[titles.length - 1].layer, font.size) <= room;
    titles.forEach(({ layer, left, right }, i) => {
      ctx.fillStyle = palette.panel;
      ctx.fillRect(left - this.radius - 2, 27, right - left + 2 * this.radius + 4, plan.height);
      const [title, width] = [(fits ? worded : "") + layer, right - left + gap - 4];
      if (places.get(TARGET)?.x !== left) paintText(ctx, title, (left + right) / 2, 15, { ...font, width });
      if (i && layer > titles[i - 1].layer + 1 && gap > widthOf(ctx, title, font.size) + 20)
        paintText(ctx, "⋯", left - gap / 2, 15, font);
    });
    ctx.fillStyle = palette.active;
    ctx.fillRect(0, plan.height - 17, 72, 17);
    paintText(ctx, palette.style.titles.close_up, 36, plan.height - 8, {
      size: 13,
      colour: "#000",
      weight: 700,
      width: 66,
    });
    const others = [...places.values()];
    const within = { left: 2, top: 24, right: plan.width - 2, bottom: plan.height - 2 };
    const crowded = places.size > FEW && shot.lit.size > 0;
    const arcs = [...run.scene.arcs.keys()].flatMap((key) => {
      const { from, to } = run.edge.get(key) ?? { from: NaN, to: NaN };
      const [a, b] = [places.get(from), places.get(to)];
      if (!a || !b || (crowded && !shot.lit.has(key))) return [];
      const look = arcLook(run, shot, key);
      const route = bowed(a, b, others, style, { within, widening });
      return [{ key, look, text: look.text, vital: Boolean(look.lit), route }];
    });
    for (const [ghost, heir] of shot.heirs.map((pair) => pair.map((id) => places.get(id)))) {
      if (!ghost || !heir) continue;
      const bows = ghost.x === heir.x ? [36, -36, 48, -48] : undefined;
      const { points } = bowed(ghost, heir, others, style, { bows, within, widening });
      paintArc(ctx, points, { pointer: true }, palette);
    }
    for (const { route, look } of arcs)
      paintArc(ctx, route.points, { ...look, lit: look.lit && !crowded }, palette);
    const letters = placeLetters(arcs, ([x, y], width) =>
      others.every(
        (p) => Math.abs(p.x - x) > this.radius + width / 2 || Math.abs(p.y - y) > style.radius + 10,
      ),
    );
    for (const { key, look } of arcs) {
      const at = letters.get(key);
      if (at) paintLetters(ctx, at, look, palette);
    }
    for (const [id, { x, y }] of places) {
      const look = { ...nodeLook(run, shot, id, style), caption: "", tag: "", waiting: false };
      paintNode(ctx, x, y, look, palette);
    }
  }
}
