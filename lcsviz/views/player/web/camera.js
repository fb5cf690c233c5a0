// Where the diagram is seen from. It moves only to bring the action into view, and once the
// user has zoomed it leaves the zoom alone.
import { clamp } from "./dom.js";
import { around } from "./shapes.js";

const MIN_SCALE = 0.03;
const LEGIBLE = 0.72; // a node's name is then 11 px or more
const OVERVIEW = 0.6; // and so is one of two digits, for a path from end to end

export class Camera {
  constructor(network, element) {
    Object.assign(this, { network, element, zoomed: false, panned: false });
  }

  /** Take in the element's size and type, and the room that a node and the headings need. */
  measure(geometry, reach, overview) {
    const { clientWidth: width, clientHeight: height } = this.element;
    // Large enough to read: 1 where the player's type is 16 px. There is none outside the page.
    const unit = parseFloat(getComputedStyle(this.element).fontSize) / 16 || 1;
    const { extent, margin } = geometry;
    const stage = {
      left: margin.left * unit,
      top: margin.top * unit,
      right: width,
      bottom: height,
    };
    const corners = [
      { x: extent.left, y: extent.top },
      { x: extent.right, y: extent.bottom },
    ];
    const whole = around(corners, reach);
    Object.assign(this, { canvas: { width, height }, unit, stage, reach, whole });
    this.leastScale = (overview ? OVERVIEW : LEGIBLE) * Math.max(1, 0.9 * unit);
    const usual = Math.max(LEGIBLE, (geometry.roomy ? 0.95 : 0.8) * unit);
    this.homeScale = clamp(0.98 * this.scaleFor(whole), usual, Math.max(usual, 1.35 * unit));
  }

  get view() {
    return { ...this.network.getViewPosition(), scale: this.network.getScale() };
  }

  set view({ x, y, scale }) {
    this.network.moveTo({ position: { x, y }, scale });
  }

  scaleFor(box) {
    const { left, top, right, bottom } = this.stage;
    return Math.min(
      (right - left) / (box.right - box.left),
      (bottom - top) / (box.bottom - box.top),
    );
  }

  /** The view that puts a point at the middle of the stage. */
  centred(x, y, scale) {
    return { x: x - this.stage.left / 2 / scale, y: y - this.stage.top / 2 / scale, scale };
  }

  /** All that will ever exist, if it fits; else the surroundings of `start`. */
  home(start) {
    const { stage, homeScale: scale } = this;
    const [width, height] = [
      (stage.right - stage.left) / scale,
      (stage.bottom - stage.top) / scale,
    ];
    const { left, right, top, bottom } = this.whole;
    const within = (at, size, low, high) =>
      high - low <= size ? (low + high) / 2 : clamp(at, low + size / 2 - 8, high - size / 2 + 8);
    return this.centred(
      within(start.x, width, left, right),
      within(start.y, height, top, bottom),
      scale,
    );
  }

  fit(points) {
    const box = around(points, this.reach);
    const scale = clamp(0.97 * this.scaleFor(box), MIN_SCALE, this.homeScale);
    return this.centred((box.left + box.right) / 2, (box.top + box.bottom) / 2, scale);
  }

  zoom(factor) {
    this.zoomed = true;
    return { ...this.view, scale: clamp(this.view.scale * factor, MIN_SCALE, 4) };
  }
}
