// The diagram by layers, as views/layout.py placed it.
/** @import { Geometry, Palette, Point, Rect, Route, Run, Screen, Shot } from "./types" */
import { TARGET } from "./dom.js";
import { paintText } from "./paint.js";
import { toScreen } from "./shapes.js";

/** @implements {Geometry} */
export class Layers {
  margin = { left: 0, top: 22 };
  roomy = true;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.extent = run.extent;
  }

  /** @param {number} id */
  place(id) {
    return /** @type {Point} */ (this.run.scene.places.get(id));
  }

  /** @param {string} key */
  route(key) {
    return /** @type {Route} */ (this.run.scene.routes.get(key));
  }

  /** The layers so far that lie between two x. @param {number} left @param {number} right */
  between(left, right) {
    const { scene, layerGap } = this.run;
    let deepest = 0;
    for (const [id, { layer }] of scene.places)
      if (id !== TARGET && layer > deepest) deepest = layer;
    const first = Math.max(0, Math.ceil((left - layerGap / 2) / layerGap));
    const last = Math.min(deepest, Math.floor((right + layerGap / 2) / layerGap));
    return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Rect} sight @param {Shot} shot @param {Palette} palette */
  paintGround(ctx, { left, top, right, bottom }, shot, palette) {
    const band = palette.style.layerBand;
    ctx.fillStyle = palette.panel;
    for (const layer of this.between(left, right))
      ctx.fillRect(layer * this.run.layerGap - band / 2, top, band, bottom - top);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Screen} screen @param {Shot} shot @param {Palette} palette */
  paintHeadings(ctx, screen, shot, palette) {
    if (shot.hide?.has("layers")) return;
    const { view, width, unit } = screen;
    const [height, gap] = [this.margin.top * unit, this.run.layerGap * view.scale];
    ctx.fillStyle = palette.paper;
    ctx.fillRect(0, 0, width, height);
    const half = width / 2 / view.scale;
    const every = Math.ceil((30 * unit) / gap);
    const font = { size: Math.max(12, 13.5 * unit), colour: palette.muted };
    for (const layer of this.between(view.x - half, view.x + half)) {
      const { x } = toScreen({ x: layer * this.run.layerGap, y: 0 }, view, screen);
      const title = gap > 68 * unit ? `layer ${layer}` : String(layer);
      if (layer % every === 0) paintText(ctx, title, x, height / 2 + 1, font);
    }
  }
}
