// The whole diagram in small, with the part on show outlined. Press or drag to go there.
/** @import { Palette, Point, Rect } from "./types" */
import { el } from "./dom.js";
import { sharpen } from "./paint.js";
import { around, grown, holds } from "./shapes.js";

export class Minimap {
  /** @type {Rect} */
  world = { left: 0, top: 0, right: 1, bottom: 1 };
  /** Around the nodes. */
  box = this.world;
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

  /** @param {Minimap["dots"]} dots @param {Rect} place on the stage */
  set(dots, { left, top, right, bottom }) {
    this.dots = dots;
    this.size = { width: right - left, height: bottom - top };
    this.element.style.translate = `${left}px ${top}px`;
    const box = (this.box = around([...dots.rest, ...dots.named]));
    this.world = grown(box, 60 + Math.max(box.right - box.left, box.bottom - box.top) / 30);
  }

  /** It shows only while a node is out of sight.
   * @param {Rect} sight @param {Rect} goal what the camera will see @param {Palette} palette */
  paint(sight, goal, palette) {
    this.element.hidden = holds(goal, this.box);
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
