// The whole diagram in small, with the part on show outlined. Press or drag to go there.
/** @import { Palette, Point, Rect } from "./types" */
import { el } from "./dom.js";
import { sharpen } from "./paint.js";
import { around, grown } from "./shapes.js";

export class Minimap {
  /** @type {Rect} */
  world = { left: 0, top: 0, right: 1, bottom: 1 };
  /** @type {Record<"rest" | "stressed" | "named", Point[]>} */
  dots = { rest: [], stressed: [], named: [] };
  size = { width: 0, height: 0 };

  /** @param {(point: Point) => void} goTo */
  constructor(goTo) {
    /** @param {PointerEvent} event */
    const point = ({ buttons, offsetX, offsetY }) => {
      const { left, top, right, bottom } = this.world;
      if (!buttons) return;
      goTo({
        x: left + ((right - left) * offsetX) / this.size.width,
        y: top + ((bottom - top) * offsetY) / this.size.height,
      });
    };
    /** @type {HTMLCanvasElement} */
    this.element = el("canvas.minimap", {
      "data-testid": "minimap",
      role: "img",
      "aria-label": "The whole diagram, with the part on show outlined",
      hidden: "",
      onpointerdown: point,
      onpointermove: point,
    });
  }

  /** @param {Minimap["dots"]} dots @param {number} unit 1 where the type is 16 px */
  set(dots, unit) {
    this.dots = dots;
    this.size = { width: Math.round(132 * unit), height: Math.round(78 * unit) };
    const box = around([...dots.rest, ...dots.named]);
    this.world = grown(box, 60 + Math.max(box.right - box.left, box.bottom - box.top) / 30);
    sharpen(this.element, this.size.width, this.size.height);
  }

  /** @param {Rect} sight @param {Palette} palette */
  paint(sight, palette) {
    if (this.element.hidden) return;
    const { world, size } = this;
    const ctx = sharpen(this.element, size.width, size.height);
    const toX = (/** @type {number} */ x) =>
      (size.width * (x - world.left)) / (world.right - world.left);
    const toY = (/** @type {number} */ y) =>
      (size.height * (y - world.top)) / (world.bottom - world.top);
    /** @param {Point[]} points @param {string} colour @param {number} side */
    const dot = (points, colour, side) => {
      ctx.fillStyle = colour;
      for (const { x, y } of points) ctx.fillRect(toX(x) - side / 2, toY(y) - side / 2, side, side);
    };
    dot(this.dots.rest, palette.arc, 2);
    dot(this.dots.stressed, palette.ink, 3);
    dot(this.dots.named, palette.active, 5);
    const [x, y] = [Math.max(1, toX(sight.left)), Math.max(1, toY(sight.top))];
    const [right, bottom] = [
      Math.min(size.width - 1, toX(sight.right)),
      Math.min(size.height - 1, toY(sight.bottom)),
    ];
    ctx.strokeStyle = palette.open;
    ctx.lineWidth = 1.5;
    ctx.strokeRect(x, y, right - x, bottom - y);
  }
}
