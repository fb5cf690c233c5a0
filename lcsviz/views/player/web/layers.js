// The diagram by layers, as views/layout placed it. A small one may close up to show whole.
/** @import { Geometry, Pair, Palette, Point, Rect, Route, Run, Screen, Shot, Spacing, Style } from "./types" */
import { TARGET } from "./dom.js";
import { paintText, widthOf } from "./paint.js";
import { USUAL, along, toScreen } from "./shapes.js";

/** @implements {Geometry} */
export class Layers {
  margin = { left: 0, top: 22 };
  roomy = true;
  spacing = USUAL;
  /** Each with what it was made from. @type {Map<string, { from: unknown[], route: Route }>} */
  routes = new Map();

  /** @param {Run} run @param {Style} style */
  constructor(run, style) {
    this.run = run;
    this.style = style;
    this.extent = run.extent;
    const [across, down] = style.tightest;
    const xs = run.widening ? [1] : [1, (1 + across) / 2, across]; // a long tag needs its room
    /** @type {Spacing[]} */
    this.spacings = [1, down].flatMap((y) => xs.map((x) => (x * y === 1 ? USUAL : { x, y })));
  }

  /** @param {number} id */
  place(id, spacing = this.spacing) {
    const { x, y } = /** @type {Point} */ (this.run.scene.places.get(id));
    return { x: x * spacing.x, y: y * spacing.y };
  }

  /** The layout's curve, moved to its source. Its ends stay on the rims as the rest closes up.
   * @param {string} key */
  route(key) {
    const { run, spacing } = this;
    const edge = /** @type {{ from: number, to: number }} */ (run.edge.get(key));
    const [curve, place] = [run.scene.curves.get(key) ?? [], run.scene.places.get(edge.from)];
    const made = this.routes.get(key);
    if (made?.from[0] === curve && made.from[1] === place && made.from[2] === spacing)
      return made.route;
    const [source, head] = [this.place(edge.from, USUAL), this.place(edge.to, USUAL)];
    const last = curve.length - 1;
    /** @type {Pair[]} */
    const points = curve.map(([x, y], i) => {
      const [endX, endY] = curve[last];
      const offRim = i < 2 ? curve[0] : [endX + source.x - head.x, endY + source.y - head.y];
      const [dx, dy] = i < 2 || i > last - 2 ? offRim : [0, 0];
      return [(source.x + x - dx) * spacing.x + dx, (source.y + y - dy) * spacing.y + dy];
    });
    const route = { points, label: along(points, 0.5) };
    this.routes.set(key, { from: [curve, place, spacing], route });
    return route;
  }

  get gap() {
    return this.run.layerGap * this.spacing.x;
  }

  /** The first and the last layer so far between two x. @param {number} left @param {number} right */
  between(left, right) {
    let deepest = 0;
    for (const [id, { layer }] of this.run.scene.places)
      if (id !== TARGET && layer > deepest) deepest = layer;
    const first = Math.max(0, Math.ceil(left / this.gap - 0.5));
    return [first, Math.min(deepest, Math.floor(right / this.gap + 0.5))];
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Rect} sight @param {Shot} shot @param {Palette} palette */
  paintGround(ctx, { left, top, right, bottom }, shot, palette) {
    const band = this.style.layerBand * this.spacing.x + 2 * this.run.widening;
    const [first, last] = this.between(left, right);
    if (last - first > 150) return; // they would be stripes of a few pixels
    ctx.fillStyle = palette.panel;
    for (let layer = first; layer <= last; layer++)
      ctx.fillRect(layer * this.gap - band / 2, top, band, bottom - top);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Screen} screen @param {Shot} shot @param {Palette} palette */
  paintHeadings(ctx, screen, shot, palette) {
    if (shot.hide.has("layers")) return;
    const { view, width, unit } = screen;
    const [height, gap] = [this.margin.top * unit, this.gap * view.scale];
    ctx.fillStyle = palette.paper;
    ctx.fillRect(0, 0, width, height);
    const half = width / 2 / view.scale;
    const [first, last] = this.between(view.x - half, view.x + half);
    const font = { size: Math.max(12, 13.5 * unit), colour: palette.muted };
    const worded = `${this.style.titles.layer} `;
    const word = widthOf(ctx, worded + last, font.size) + 10 <= gap ? worded : "";
    const room = widthOf(ctx, word + last, font.size);
    const every = Math.ceil((room + 10) / gap);
    for (let layer = Math.ceil(first / every) * every; layer <= last; layer += every) {
      const { x } = toScreen({ x: layer * this.gap, y: 0 }, view, screen);
      const inset = Math.min(Math.max(x, room / 2 + 2), width - room / 2 - 2);
      if (Math.abs(inset - x) <= 4) paintText(ctx, word + layer, inset, height / 2 + 1, font);
    }
  }
}
