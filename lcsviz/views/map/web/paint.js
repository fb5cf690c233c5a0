// One picture of the plane on a canvas: heat, letters, paths, and up close the nodes and arcs.

import { nodeLabel, number } from "./data.js";
import { brief, ramp, shade, tickText, ticks } from "./scales.js";

/** @import { Block, Layer, MapNode, Run } from "./data.js" */
/** @import { Heat } from "./heat.js" */
/** @import { View } from "./scales.js" */

/**
 * @typedef {object} Scene
 * @property {Run} run
 * @property {Heat} heat
 * @property {View} view
 * @property {Layer} layer
 * @property {number} side Of the plane, in pixels.
 * @property {number} peak The count that gets the strongest colour.
 * @property {number} expansion
 * @property {boolean} ended Whether the timeline stands at the end of the run.
 * @property {(block: Block) => MapNode[]} nodesIn
 * @property {Block | null} block The selected cells.
 * @property {MapNode | null} node The selected node.
 * @property {Set<string>} hidden Of "path" and "word".
 * @property {(name: string) => string} colour
 *
 * @typedef {{x: number, y: number, radius: number, node: MapNode}} Dot
 */

/**
 * The room around the plane, for its axes. Words as letters need more at the left.
 * @param {Run} run
 */
export function margins({ alphabet, axes }) {
  const letter = alphabet.some((text) => text.length > 2) ? 64 : 20;
  return {
    letter,
    left: letter + (axes[0].letters.length < 1e4 ? 46 : 60),
    top: 50,
    right: 18,
    bottom: 4,
  };
}

// Pixels along a cell's side from which each thing is drawn.
const LETTERS_FROM = 11;
export const NODES_FROM = 22;
const CELL_LETTERS_FROM = 36;
const DIAMOND = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];
const SMALLEST_DOT = 11;
const MOST_ARCS = 160; // more than this in view, and only the selected node's are drawn

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen With its origin at the plane's top left corner.
   * @param {Scene} scene
   */
  constructor(pen, scene) {
    this.pen = pen;
    this.scene = scene;
    this.typeface = getComputedStyle(pen.canvas).fontFamily;
    this.scale = scene.side / scene.view.span;
    this.width = scene.view.slant ? scene.side : Math.min(scene.side, this.x(scene.view.columns));
    this.height = Math.min(scene.side, this.y(scene.view.rows));
    this.close = this.scale >= NODES_FROM && Boolean(scene.run.packed.nodes);
    this.noteSize = Math.min(13, 6 + this.scale / 8);
    /** Whether any cell has its count written in it. */
    this.counted = false;
    /** @type {Map<number, Dot>} */
    this.dots = new Map();
  }

  /**
   * @param {number} q
   * @param {number} [p] Matters only while the view plots the band.
   */
  x(q, p = 0) {
    return this.scene.view.across(p, q) * this.scene.side;
  }

  /** @param {number} p */
  y(p) {
    return (p - this.scene.view.top) * this.scale;
  }

  paint() {
    const { pen, scene } = this;
    pen.lineJoin = pen.lineCap = "round";
    this.axes();
    pen.save();
    pen.beginPath();
    pen.rect(0, 0, this.width, this.height);
    pen.clip();
    pen.fillStyle = scene.colour("ground");
    pen.fill();
    this.heat();
    if (this.scale >= LETTERS_FROM) this.table();
    if (this.close) this.placeDots();
    // TDC's merges throw its path back again and again; drawn thick, it would hide the map.
    const pathWidth = scene.run.method === "tdc" && this.scale < LETTERS_FROM ? 1.1 : 2;
    this.route(scene.run.word, "word", this.close ? 9 : 2.5, 1);
    this.route(scene.run.path, "path", this.close ? 3.5 : pathWidth, scene.ended ? 1 : 0.3);
    if (this.close) this.diagram();
    if (scene.block) this.outline(scene.block);
    pen.restore();
    pen.strokeStyle = scene.colour("rule");
    pen.lineWidth = 1;
    pen.strokeRect(0, 0, this.width, this.height);
    return [...this.dots.values()];
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {{size?: number, colour?: string, align?: CanvasTextAlign, bold?: boolean,
   *   room?: number, halo?: boolean}} look
   */
  write(text, x, y, { size = 12, colour = "muted", align = "center", bold, room, halo } = {}) {
    const { pen } = this;
    pen.font = `${bold ? 600 : 400} ${size}px ${this.typeface}`;
    const excess = room ? pen.measureText(text).width / room : 0;
    if (excess > 1) {
      // A word as a letter: smaller type first, and then fewer characters.
      const smaller = Math.max(9, size / excess);
      const characters = [...text];
      const kept = Math.floor((characters.length * size) / (excess * smaller) + 0.01);
      if (kept < characters.length)
        text = `${characters.slice(0, Math.max(1, kept - 1)).join("")}…`;
      pen.font = `${bold ? 600 : 400} ${smaller}px ${this.typeface}`;
    }
    pen.textAlign = align;
    pen.textBaseline = "middle";
    if (halo) {
      pen.strokeStyle = this.scene.colour("ground");
      pen.lineWidth = 3.5;
      pen.strokeText(text, x, y, room);
    }
    pen.fillStyle = this.scene.colour(colour);
    pen.fillText(text, x, y, room);
  }

  /** Row p carries the p-th letter, which its nodes have just read, as in the textbook's table. */
  axes() {
    const { pen, scale } = this;
    const { run, view, side } = this.scene;
    const { letter: room, left } = margins(run);
    const lettered = scale >= LETTERS_FROM;
    const size = Math.min(16, scale);
    const [down, across] = run.axes.map(({ name }) => name);
    const band = view.slant;
    for (const at of band ? ticks(band[0], band[1], side / 44) : []) {
      this.write(`${at < 0 ? "−" : at ? "+" : ""}${number(Math.abs(at))}`, this.x(at), -10);
    }
    run.axes.slice(0, band ? 1 : 2).forEach(({ letters }, axis) => {
      const start = axis ? view.left : view.top;
      const end = Math.min(letters.length, start + view.span - 0.5);
      const place = (/** @type {number} */ at) => (at + 0.5 - start) * scale;
      const marks = ticks(Math.max(0, start - 0.5), end, side / (axis ? 44 : 34));
      const text = tickText(marks);
      for (const at of marks) {
        if (axis) this.write(number(at), place(at), lettered ? -24 : -10);
        else this.write(text(at), lettered ? -room - 4 : -6, place(at), { align: "right" });
      }
      for (let at = Math.max(1, Math.ceil(start - 0.5)); lettered && at <= end; at++) {
        const [text, look] = [run.alphabet[letters[at - 1]], { size, colour: "ink", bold: true }];
        if (axis) this.write(text, place(at), -9, { ...look, room: scale - 2 });
        else this.write(text, -room / 2 - 2, place(at), { ...look, room });
      }
    });
    const title = band
      ? `Distance from the diagonal: letters read of ${across}, less those of ${down}`
      : `Letters read of ${across} →`;
    this.write(title, this.width / 2, lettered ? -39 : -29, { room: this.width + left });
    pen.save();
    pen.rotate(-Math.PI / 2);
    this.write(`← Letters read of ${down}`, -this.height / 2, lettered ? 7 - left : room - left);
    pen.restore();
  }

  heat() {
    const { run, heat, view, layer, side, peak, colour } = this.scene;
    const size = view.square(side, run.bin);
    const [p, q] = [view.top, view.left].map((at) => Math.floor(at / size) * size);
    const count = Math.ceil(view.span / size) + 1;
    const colours = ramp(colour(`ramp-${layer}`).split(" "));
    const strips = view.strips(side, run.bin);
    const image = new ImageData(strips?.count ?? count, count);
    const sums = strips
      ? heat.stripGrid(layer, strips, p, count)
      : heat.grid(layer, { p, q, size }, count, count);
    sums.forEach((sum, i) => {
      if (sum <= 0) return;
      const at = 3 * shade(sum, peak);
      image.data.set(colours.subarray(at, at + 3), 4 * i);
      image.data[4 * i + 3] = 255;
    });
    const squares = Object.assign(document.createElement("canvas"), {
      width: image.width,
      height: count,
    });
    squares.getContext("2d")?.putImageData(image, 0, 0);
    const from = strips ? strips.low - strips.wide / 2 : q;
    const to = from + image.width * (strips?.wide ?? size);
    this.pen.imageSmoothingEnabled = false;
    this.pen.globalAlpha = this.close ? 0.4 : 1;
    const [width, height] = [this.x(to) - this.x(from), count * size * this.scale];
    this.pen.drawImage(squares, this.x(from), this.y(p), width, height);
    this.pen.globalAlpha = 1;
  }

  /** The cells in view. */
  get window() {
    const { top, left, span } = this.scene.view;
    return { p: Math.floor(top), q: Math.floor(left), size: Math.ceil(span) + 1 };
  }

  table() {
    const { pen, window } = this;
    pen.beginPath();
    for (let i = 0; i <= window.size; i++) {
      pen.moveTo(this.x(window.q + i), 0);
      pen.lineTo(this.x(window.q + i), this.height);
      pen.moveTo(0, this.y(window.p + i));
      pen.lineTo(this.width, this.y(window.p + i));
    }
    pen.strokeStyle = this.scene.colour("rule");
    pen.lineWidth = 0.6;
    pen.stroke();
  }

  /** As many of a cell's nodes as fit, in rows. */
  placeDots() {
    /** @type {Map<string, MapNode[]>} */
    const cells = new Map();
    for (const node of this.scene.nodesIn(this.window)) {
      const name = `${node.p} ${node.q}`;
      const nodes = cells.get(name) ?? [];
      cells.set(name, nodes);
      if (node.id === this.scene.node?.id) nodes.unshift(node);
      else nodes.push(node);
    }
    const inner = 0.72 * this.scale;
    for (const all of cells.values()) {
      const across = Math.min(Math.ceil(Math.sqrt(all.length)), Math.floor(inner / SMALLEST_DOT));
      const nodes = all.slice(0, across ** 2).sort((a, b) => b.depth - a.depth || a.id - b.id);
      const [pitch, rows] = [inner / across, Math.ceil(nodes.length / across)];
      nodes.forEach((node, i) => {
        const x = this.x(node.q + 0.5) + pitch * ((i % across) - (across - 1) / 2);
        const y = this.y(node.p + 0.5) + pitch * (Math.floor(i / across) - (rows - 1) / 2);
        this.dots.set(node.id, {
          x,
          y,
          radius: Math.min(17, 0.2 * this.scale + 2, 0.4 * pitch),
          node,
        });
      });
    }
  }

  /**
   * @param {number[][] | null} cells Each p, q and perhaps a node's number.
   * @param {string} colour
   * @param {number} width
   * @param {number} opacity
   */
  route(cells, colour, width, opacity) {
    if (!cells || this.scene.hidden.has(colour)) return;
    const { pen } = this;
    pen.beginPath();
    for (const [p, q, id] of cells) {
      const dot = this.dots.get(id);
      pen.lineTo(dot?.x ?? this.x(q + 0.5, p + 0.5), dot?.y ?? this.y(p + 0.5));
    }
    if (!this.close && width >= 2) {
      pen.globalAlpha = 0.85 * opacity;
      pen.strokeStyle = this.scene.colour("ground");
      pen.lineWidth = width + 2.5;
      pen.stroke();
    }
    pen.globalAlpha = opacity * (width > 5 ? 0.45 : 1);
    pen.strokeStyle = this.scene.colour(colour);
    pen.lineWidth = width;
    pen.stroke();
    pen.globalAlpha = 1;
  }

  diagram() {
    const { node: selected, expansion } = this.scene;
    const arcs = [...this.dots.values()].flatMap((dot) =>
      dot.node.expanded >= 0 && dot.node.expanded <= expansion
        ? dot.node.arcs.filter((arc) => arc.head >= 0).map((arc) => ({ dot, arc }))
        : [],
    );
    const chosen = arcs.filter(({ dot, arc }) =>
      [dot.node.id, arc.head].includes(selected?.id ?? -1),
    );
    this.pen.globalAlpha = selected ? 0.25 : 0.75;
    if (arcs.length <= MOST_ARCS) for (const { dot, arc } of arcs) this.arrow(dot, arc, false);
    this.pen.globalAlpha = 1;
    if (this.scale >= CELL_LETTERS_FROM) this.cellLetters();
    for (const dot of this.dots.values()) this.dot(dot);
    this.cellCounts();
    for (const { dot, arc } of chosen) this.arrow(dot, arc, true);
  }

  /** In each cell where the two strings match, the letter that leads into it. */
  cellLetters() {
    const { alphabet, axes } = this.scene.run;
    const { window, scale } = this;
    const look = { size: this.noteSize, align: /** @type {const} */ ("right"), room: scale - 4 };
    for (let p = window.p; p < window.p + window.size; p++) {
      for (let q = window.q; q < window.q + window.size; q++) {
        const letter = axes[0].letters[p - 1];
        if (letter === undefined || letter !== axes[1].letters[q - 1]) continue;
        this.write(alphabet[letter], this.x(q + 1) - 2, this.y(p) + look.size / 2 + 2, look);
      }
    }
  }

  /** The count of each cell, or block of cells, unless its dots show just that. */
  cellCounts() {
    const { run, heat, layer } = this.scene;
    const size = run.bin;
    const [p, q] = [this.window.p, this.window.q].map((at) => at - (at % size));
    const across = Math.ceil(this.window.size / size) + 1;
    const drawn = new Int32Array(across ** 2);
    for (const { node } of this.dots.values()) {
      drawn[Math.floor((node.p - p) / size) * across + Math.floor((node.q - q) / size)]++;
    }
    const look = { size: this.noteSize, colour: "ink", halo: true };
    heat.grid(layer, { p, q, size }, across, across).forEach((count, i) => {
      if (!count || (layer === "nodes" && count === drawn[i])) return;
      const x = this.x(q + size * ((i % across) + 1)) - 2;
      const y = this.y(p + size * (Math.floor(i / across) + 1)) - look.size / 2;
      this.write(brief(count), x, y, { ...look, align: "right" });
      this.counted = true;
    });
  }

  /** @param {Dot} dot */
  dot({ x, y, radius, node }) {
    const { pen } = this;
    const { colour, expansion } = this.scene;
    const selected = node.id === this.scene.node?.id;
    const expanded = node.expanded >= 0 && node.expanded <= expansion;
    const merged = node.merged >= 0 && node.merged <= expansion;
    pen.beginPath();
    const corner = 1.2 * radius;
    if (merged) for (const [dx, dy] of DIAMOND) pen.lineTo(x + dx * corner, y + dy * corner);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.closePath();
    pen.fillStyle = colour(selected ? "lit" : expanded ? "done" : "paper");
    pen.fill();
    pen.strokeStyle = colour(selected ? "active" : merged ? "merge" : expanded ? "arc" : "open");
    pen.lineWidth = selected ? 3 : 1.5;
    pen.stroke();
    const label = nodeLabel(node.id);
    if (radius >= 4 + 2.4 * label.length) {
      this.write(label, x, y + 0.5, {
        size: Math.min(13, radius + 1),
        colour: "ink",
        room: 1.8 * radius,
      });
    }
  }

  /**
   * @param {Dot} from
   * @param {MapNode["arcs"][number]} arc
   * @param {boolean} strong
   */
  arrow(from, arc, strong) {
    const { pen } = this;
    const to = this.dots.get(arc.head) ?? {
      x: this.x(arc.q + 0.5),
      y: this.y(arc.p + 0.5),
      radius: 0,
    };
    const length = Math.hypot(to.x - from.x, to.y - from.y) - to.radius - 1;
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const tip = strong ? 8 : 6;
    pen.save();
    pen.translate(from.x, from.y);
    pen.rotate(angle);
    pen.strokeStyle = pen.fillStyle = this.scene.colour(arc.long ? "long" : strong ? "ink" : "arc");
    pen.lineWidth = strong ? 1.8 : 1;
    pen.setLineDash(arc.long ? [5, 4] : []);
    pen.stroke(new Path2D(`M${from.radius} 0H${length - tip}`));
    pen.fill(new Path2D(`M${length} 0l${-tip} ${-tip / 2.4}v${tip / 1.2}z`));
    pen.restore();
    if (!strong || from.node.id !== this.scene.node?.id) return;
    const along = Math.min(length / 2, 70);
    const [x, y] = [from.x + along * Math.cos(angle), from.y + along * Math.sin(angle)];
    this.write(this.scene.run.alphabet[arc.letter], x, y, {
      size: 14,
      colour: "ink",
      bold: true,
      halo: true,
    });
  }

  /** @param {Block} block */
  outline({ p, q, size }) {
    const { pen } = this;
    const side = Math.max(8, size * this.scale);
    for (const [colour, width] of /** @type {const} */ ([
      ["ground", 5],
      ["active", 2.5],
    ])) {
      pen.strokeStyle = this.scene.colour(colour);
      pen.lineWidth = width;
      const x = this.x(q + size / 2, p + size / 2);
      pen.strokeRect(x - side / 2, this.y(p + size / 2) - side / 2, side, side);
    }
  }
}
