// A close-up of the named nodes, for when they lie too far apart for one view. They keep their
// layers and their order within a layer; the space between them is left out.
/** @import { Palette, Point, Run, Shot, Size } from "./types" */
import { TARGET, el } from "./dom.js";
import { placeLetters } from "./lettering.js";
import { arcLook, nodeLook } from "./looks.js";
import { paintArc, paintLetters, paintNode, paintText, sharpen } from "./paint.js";
import { RADIUS, bowed } from "./shapes.js";

const COLUMN = { widest: 124, narrowest: 47 };
const ROW = 52;
const MAX_TURNS = 5;
const FEW = 5; // among more nodes than this, only the step's own arcs are drawn
const EDGE = { x: 36, top: 54, bottom: 42 };

/**
 * @param {{ id: number, layer: number, y: number }[]} nodes
 * @param {Size} room in the diagram's units
 * @returns {Size & { places: Map<number, Point>, titles: { layer: number, x: number }[], gap: number,
 *   cramped: boolean }}
 */
export function arrange(nodes, room) {
  const sorted = nodes.toSorted((a, b) => a.layer - b.layer || a.y - b.y);
  const most = Math.max(1, Math.floor((room.height - EDGE.top - EDGE.bottom) / ROW) + 1);
  /** @type {typeof nodes[]} */
  const columns = [];
  for (const node of sorted) {
    const last = columns.at(-1);
    if (last?.[0].layer === node.layer && last.length < most) last.push(node);
    else columns.push([node]);
  }
  const fitting = (room.width - 2 * EDGE.x) / Math.max(1, columns.length - 1);
  const gap = Math.max(COLUMN.narrowest, Math.min(COLUMN.widest, fitting));
  // Nodes in a line would lie on one another's arcs, so they take the rows in turn.
  const wanted = Math.min(
    columns.length > 2 ? nodes.length - (columns.at(-1)?.length ?? 0) : 1,
    MAX_TURNS,
  );
  const rows = Math.max(...columns.map((c) => c.length), Math.min(most, wanted));
  const width = Math.max(150, 2 * EDGE.x + gap * (columns.length - 1));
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
  const titles = columns.map(([{ layer }], i) => ({ layer, x: left + i * gap }));
  const cramped = gap < 0.7 * COLUMN.widest || (nodes.length > FEW && rows < wanted);
  return { places, titles, gap, cramped, width, height: EDGE.top + (rows - 1) * ROW + EDGE.bottom };
}

export class Inset {
  /** @type {ReturnType<typeof arrange> | null} */
  plan = null;
  scale = 1;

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
          ([, p]) => Math.hypot(p.x - x, p.y - y) < RADIUS,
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
   * @returns {Size} on the screen
   */
  open(ids, rooms, scales) {
    const nodes = ids.map((id) => ({ id, layer: 0, y: 0, ...this.run.scene.places.get(id) }));
    const tries = rooms.flatMap((room) =>
      scales.map((scale) => {
        const plan = arrange(nodes, { width: room.width / scale, height: room.height / scale });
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
    titles.forEach(({ layer, x }, i) => {
      ctx.fillStyle = palette.panel;
      ctx.fillRect(x - 22, 27, 44, plan.height);
      const title = gap < 96 && titles.length > 1 ? String(layer) : `layer ${layer}`;
      if (places.get(TARGET)?.x !== x) paintText(ctx, title, x, 15, { ...font, width: gap - 4 });
      if (i && gap > 56 && layer > titles[i - 1].layer + 1)
        paintText(ctx, "⋯", x - gap / 2, 15, font);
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
      return [
        { key, look, text: look.text, vital: look.lit, route: bowed(a, b, others, { within }) },
      ];
    });
    const heir =
      ["merge", "join"].includes(shot.loss?.kind ?? "") && places.get(shot.loss?.node ?? NaN);
    for (const id of heir ? (shot.loss?.gone ?? []) : []) {
      const ghost = places.get(id);
      if (!ghost || !heir) continue;
      const bows = ghost.x === heir.x ? [36, -36, 48, -48] : undefined;
      paintArc(
        ctx,
        bowed(ghost, heir, others, { bows, within }).points,
        { pointer: true },
        palette,
      );
    }
    for (const { route, look } of arcs)
      paintArc(ctx, route.points, { ...look, lit: look.lit && !crowded }, palette);
    const letters = placeLetters(arcs, ([x, y], width) =>
      others.every(
        (p) => Math.abs(p.x - x) > RADIUS + width / 2 || Math.abs(p.y - y) > RADIUS + 10,
      ),
    );
    for (const { key, look } of arcs) {
      const at = letters.get(key);
      if (at) paintLetters(ctx, look.text, at, look, palette);
    }
    for (const [id, { x, y }] of places) {
      const look = {
        ...nodeLook(run, shot, id, palette.style),
        caption: null,
        tag: null,
        waiting: false,
      };
      paintNode(ctx, x, y, look, palette);
    }
  }
}
