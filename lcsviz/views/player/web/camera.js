// Where the diagram is seen from, and the scales at which it can be read.
/** @import { Geometry, Point, Rect, View } from "./types" */
import { clamp } from "./dom.js";
import { around } from "./shapes.js";

const MIN_SCALE = 0.03;
const LEGIBLE = 0.72; // any node's name is then 11 px or more
const OVERVIEW = 0.6; // and so is one of two digits

export class Camera {
  /** Once the viewer has zoomed, the zoom is left alone. */
  zoomed = false;
  panned = false;
  canvas = { width: 0, height: 0 };
  /** The canvas without its headings. */
  stage = { left: 0, top: 0, right: 0, bottom: 0 };
  /** 1 where the player's type is 16 px. */
  unit = 1;
  scales = { overview: OVERVIEW, least: LEGIBLE, home: 1 };

  /** @param {any} network @param {HTMLElement} element */
  constructor(network, element) {
    this.network = network;
    this.element = element;
  }

  /** Take in the element's size and type. @param {Geometry} geometry @param {Rect} reach of a node */
  measure({ extent, margin, roomy }, reach) {
    const { clientWidth: width, clientHeight: height } = this.element;
    const unit = parseFloat(getComputedStyle(this.element).fontSize) / 16 || 1; // none off the page
    const [left, top] = [margin.left * unit, margin.top * unit];
    this.canvas = { width, height };
    this.stage = { left, top, right: width, bottom: height };
    this.unit = unit;
    const fitting = Math.min(
      (width - left) / (extent.right - extent.left + reach.left + reach.right),
      (height - top) / (extent.bottom - extent.top + reach.top + reach.bottom),
    );
    const [usual, large] = [Math.max(LEGIBLE, (roomy ? 0.95 : 0.8) * unit), Math.max(1, 0.9 * unit)];
    const home = clamp(0.97 * fitting, usual, Math.max(usual, 1.35 * unit));
    this.scales = { overview: OVERVIEW * large, least: LEGIBLE * large, home };
  }

  /** @returns {View} */
  get view() {
    return { ...this.network.getViewPosition(), scale: this.network.getScale() };
  }

  set view({ x, y, scale }) {
    this.network.moveTo({ position: { x, y }, scale });
  }

  /** What a view takes in. @param {View} view @returns {Rect} */
  sight(view) {
    const [across, down] = [this.canvas.width / 2 / view.scale, this.canvas.height / 2 / view.scale];
    return around([view], { left: across, top: down, right: across, bottom: down });
  }

  /** The view with a point at the middle of the stage. @param {Point} point @returns {View} */
  centred({ x, y }) {
    const scale = this.scales.home;
    return { x: x - this.stage.left / 2 / scale, y: y - this.stage.top / 2 / scale, scale };
  }

  /** @param {number} factor */
  zoom(factor) {
    const { view } = this;
    this.zoomed = true;
    return { ...view, scale: clamp(view.scale * factor, Math.min(MIN_SCALE, view.scale), 4) };
  }
}
