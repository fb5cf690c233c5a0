// One run's plane: its canvas and legend, and the pointer and keys that zoom, pan and select.

import { counted, lastAtMost, nodesIn, number } from "./data.js";
import { control, given, legendEntry, make, put, symbol } from "./elements.js";
import { Heat, stripOf } from "./heat.js";
import { NODES_FROM, Painter, margins } from "./paint.js";
import { LOWEST_PEAK } from "./scales.js";

/** @import { Block, Layer, MapNode, Run, Table } from "./data.js" */
/** @import { Dot } from "./paint.js" */
/** @import { View } from "./scales.js" */

/** @type {Record<Layer, string>} */
export const NOUNS = { nodes: "node", merges: "merge", long: "long arc", open: "open node" };
const DRAG_FROM = 4; // pixels; a shorter move is a click
const CLOSE_CELL = 62; // pixels along a cell after zooming to it
/** @type {Record<string, number[]>} */
const PAN_KEYS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Plane {
  /**
   * @param {Run} run
   * @param {Record<string, Table>} tables
   * @param {View} view
   * @param {() => void} changed Asks for everything to be drawn again.
   */
  constructor(run, tables, view, changed) {
    this.run = run;
    this.tables = tables;
    this.view = view;
    this.changed = changed;
    this.heat = new Heat(tables.heat, run.bin);
    /** @type {{block: Block, table: Table} | null} All the nodes of some cells, fetched later. */
    this.fetched = null;
    /** @type {Block | null} */
    this.block = null;
    /** @type {MapNode | null} */
    this.node = null;
    /** @type {Dot[]} */
    this.dots = [];
    /** @type {Layer} */
    this.layer = "nodes";
    /** @type {Set<string>} */
    this.hidden = new Set();
    this.expansion = 0;
    this.side = 300;
    this.margin = margins(run);
    const label = `Map of ${run.title}. Plus and minus zoom, arrows move, Enter inspects the middle.`;
    this.canvas = given(document.createElement("canvas"), {
      tabindex: 0,
      role: "application",
      "aria-label": label,
    });
    this.tip = given(make(".tip"), { hidden: "" });
    this.legend = make(".legend");
    this.switches = [
      ...(run.path ? [this.pathSwitch("path", run.pathName)] : []),
      ...(run.word
        ? [this.pathSwitch("word", `Best subsequence (${number(run.word.length - 1)})`)]
        : []),
    ];
    this.zooms = make(
      ".zooms",
      control(symbol("M5 12h14M12 5v14"), () => this.zoom(2), {
        "aria-label": "Zoom in",
        title: "Zoom in",
      }),
      control(symbol("M5 12h14"), () => this.zoom(0.5), {
        "aria-label": "Zoom out",
        title: "Zoom out",
      }),
      control(symbol("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5"), () => this.zoom(0), {
        "aria-label": "Show the whole map",
        title: "Show the whole map",
      }),
    );
    this.element = make(".plane", make(".sheet", this.canvas, this.zooms, this.tip), this.legend);
    this.listen();
  }

  /**
   * A legend entry that hides and shows its line.
   * @param {string} name
   * @param {string} text
   */
  pathSwitch(name, text) {
    const flip = () => {
      if (!this.hidden.delete(name)) this.hidden.add(name);
      given(button, { "aria-pressed": !this.hidden.has(name) });
      this.changed();
      button.focus();
    };
    const attributes = { class: "entry", "aria-pressed": true, title: "Hide or show this line" };
    const button = control(legendEntry(name, text), flip, attributes);
    return button;
  }

  get square() {
    return this.view.square(this.side, this.run.bin);
  }

  get strips() {
    return this.view.strips(this.side, this.run.bin);
  }

  /**
   * @param {number} expansion
   * @param {Layer} layer
   */
  seek(expansion, layer) {
    this.layer = layer;
    this.heat.seek(lastAtMost(this.run.frames, expansion));
    this.expansion = this.run.frames[this.heat.frame] ?? 0;
  }

  /**
   * The listed nodes of the finished diagram that exist by now.
   * @param {Block} block
   */
  nodesIn(block) {
    const { fetched, tables } = this;
    let nodes = tables.nodes ? nodesIn(tables.nodes, block) : [];
    if (fetched) {
      const whole = nodesIn(fetched.table, block);
      const known = new Set(whole.map((node) => node.id));
      nodes = [...whole, ...nodes.filter((node) => !known.has(node.id))];
    }
    return nodes.filter((node) => node.born <= this.expansion);
  }

  /**
   * @param {number} peak
   * @param {(name: string) => string} colour
   */
  draw(peak, colour) {
    const { canvas, run, heat, view, layer, side, expansion, block, node } = this;
    const width = side + this.margin.left + this.margin.right;
    const height =
      Math.ceil(side * Math.min(1, view.rows / view.span)) + this.margin.top + this.margin.bottom;
    const ratio = devicePixelRatio;
    Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.setTransform(ratio, 0, 0, ratio, this.margin.left * ratio, this.margin.top * ratio);
    const ended = heat.frame === run.frames.length - 1;
    const listed = (/** @type {Block} */ cells) => this.nodesIn(cells);
    const scene = { run, heat, view, layer, side, peak, expansion, ended, block, node, colour };
    const painter = new Painter(pen, { ...scene, nodesIn: listed, hidden: this.hidden });
    this.dots = painter.paint();
    this.drawLegend(peak, colour(`ramp-${layer}`), painter);
  }

  /**
   * @param {number} peak
   * @param {string} stops
   * @param {Painter} painter
   */
  drawLegend(peak, stops, { close, counted: numbered }) {
    const { square, strips } = this;
    const bar = make("i.ramp");
    bar.style.background = `linear-gradient(to right, ${stops.replaceAll(" ", ",")})`;
    const wide = strips?.wide ?? square;
    const where = square * wide === 1 ? "a cell" : `${square} × ${wide} cells`;
    const scale = `${counted(Math.max(LOWEST_PEAK, peak), NOUNS[this.layer])} in ${where}`;
    bar.title = "A logarithmic scale, up to the most at any moment of the run";
    put(
      this.legend,
      peak ? make("span.entry", "1", bar, scale) : make("span.entry", `No ${NOUNS[this.layer]}s`),
      ...this.switches,
      ...(close
        ? [
            legendEntry("dot.expanded", "Expanded"),
            legendEntry("dot.waiting", "Not expanded"),
            legendEntry("dot.merged", "Merged"),
            legendEntry("long", "Long arc"),
          ]
        : []),
      !!strips && "Click to see the table there.",
      numbered && `Numbers count all ${NOUNS[this.layer]}s, drawn or not.`,
    );
  }

  /**
   * Zoom about the selection, or else the longest path, since most of the plane is empty.
   * @param {number} factor
   */
  zoom(factor) {
    const { view, block, run } = this;
    let p = view.top + view.span / 2;
    let q = view.columnAt(p, 0.5);
    const inView = (/** @type {number[]} */ [p, q]) =>
      [(p - view.top) / view.span, view.across(p, q)].every((share) => share >= 0 && share < 1);
    const onPath = run.path?.filter(inView);
    if (block && inView([block.p, block.q]))
      [p, q] = [block.p + block.size / 2, block.q + block.size / 2];
    else if (onPath?.length) [p, q] = onPath[onPath.length >> 1].map((at) => at + 0.5);
    view.zoom(factor, p, q);
    this.changed();
  }

  /**
   * Select a cell, and come close enough to see its nodes.
   * @param {number} p
   * @param {number} q
   * @param {number} [id] Of the node to select.
   */
  visit(p, q, id) {
    const { view, run } = this;
    const far = this.side / view.span < NODES_FROM;
    view.centre(p + 0.5, q + 0.5, far ? this.side / CLOSE_CELL : view.span);
    this.block = { p: p - (p % run.bin), q: q - (q % run.bin), size: run.bin };
    this.node = this.nodesIn(this.block).find((node) => node.id === id) ?? null;
    this.changed();
  }

  /** @param {MouseEvent} event */
  locate(event) {
    const box = this.canvas.getBoundingClientRect();
    const [x, y] = [
      event.clientX - box.left - this.margin.left,
      event.clientY - box.top - this.margin.top,
    ];
    const { view, side } = this;
    const p = view.top + (y * view.span) / side;
    const q = view.columnAt(p, x / side);
    const inside =
      Math.min(x, y) >= 0 && Math.max(x, y) < side && p < view.rows && q < view.columns;
    return { x, y, p, q, block: inside ? this.blockAt(p, q) : null };
  }

  /**
   * @param {number} p
   * @param {number} q
   */
  blockAt(p, q) {
    const size = this.square;
    return { p: Math.floor(p / size) * size, q: Math.floor(q / size) * size, size };
  }

  /**
   * @param {Block | null} block
   * @param {MapNode | null} node
   */
  select(block, node = null) {
    const nodes = block?.size === 1 ? this.nodesIn(block) : [];
    this.block = block;
    this.node = node ?? (nodes.length === 1 ? nodes[0] : null);
    this.changed();
  }

  /** @param {Block} block */
  describe({ p, q, size }) {
    const stretches = [p, q].map((at, axis) => {
      const { name, letters } = this.run.axes[axis];
      const last = Math.min(at + size - 1, letters.length);
      return `${last > at ? `${number(at)}–${number(last)}` : number(at)} of ${name}`;
    });
    return `Letters read: ${stretches.join(", ")}`;
  }

  /**
   * The count of the square or strip under the pointer, and where that is.
   * @param {Block} block
   * @param {number} offset The pointer's q − p.
   * @returns {[number, string]}
   */
  under(block, offset) {
    const { strips, heat, layer } = this;
    if (!strips) return [heat.total(layer, block), this.describe(block)];
    const column = stripOf(strips, offset);
    const distance = Math.abs(strips.low + column * strips.wide);
    const beyond = column === 0 || column === strips.count - 1 ? " or more" : "";
    return [
      heat.stripGrid(layer, strips, block.p, 1)[column],
      `From letter ${number(block.p)} of ${this.run.axes[0].name}, about ${number(distance)}${beyond} off the diagonal`,
    ];
  }

  /**
   * A click or Enter: select, or from the band go to the table.
   * @param {number} p
   * @param {number} q
   * @param {MapNode} [node]
   */
  choose(p, q, node) {
    const band = this.view.slant;
    if (!band) return this.select(this.blockAt(p, q), node);
    this.view.centre(p, q, band[1] - band[0]);
    this.tip.hidden = true;
    this.changed();
  }

  /** @param {PointerEvent} event */
  hover(event) {
    const { x, y, p, q, block } = this.locate(event);
    const [count, where] = block ? this.under(block, q - p) : [0, ""];
    this.tip.hidden = !count;
    if (!count) return;
    put(this.tip, make("b", counted(count, NOUNS[this.layer])), make("br"), where);
    const left = Math.min(
      x + this.margin.left + 14,
      this.side + this.margin.left - this.tip.offsetWidth,
    );
    Object.assign(this.tip.style, {
      left: `${Math.max(0, left)}px`,
      top: `${y + this.margin.top + 18}px`,
    });
  }

  listen() {
    const { canvas, view } = this;
    /** @type {{x: number, y: number, top: number, left: number, moved: boolean} | null} */
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      drag = { x: event.clientX, y: event.clientY, top: view.top, left: view.left, moved: false };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!drag) return this.hover(event);
      const [across, down] = [event.clientX - drag.x, event.clientY - drag.y];
      drag.moved ||= Math.hypot(across, down) >= DRAG_FROM;
      if (!drag.moved) return;
      this.tip.hidden = true;
      view.moveTo(
        drag.top - (down * view.span) / this.side,
        drag.left - (across * view.span) / this.side,
      );
      this.changed();
    });
    canvas.addEventListener("pointerup", (event) => {
      const { x, y, p, q, block } = this.locate(event);
      const hit = this.dots.find((dot) => Math.hypot(dot.x - x, dot.y - y) <= dot.radius + 2);
      if (drag && !drag.moved) {
        if (block) this.choose(p, q, hit?.node);
        else this.select(null);
      }
      drag = null;
    });
    canvas.addEventListener("pointercancel", () => (drag = null));
    canvas.addEventListener("pointerleave", () => (this.tip.hidden = true));
    canvas.addEventListener("dblclick", (event) => {
      const { p, q } = this.locate(event);
      view.zoom(event.shiftKey ? 1 / 3 : 3, p, q);
      this.changed();
    });
    canvas.addEventListener(
      "wheel",
      (event) => {
        // The wheel scrolls the page until the map has been clicked. A pinch comes with Ctrl.
        if (!event.ctrlKey && !canvas.matches(":focus")) return;
        event.preventDefault();
        const { p, q } = this.locate(event);
        view.zoom(
          2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / (event.deltaMode ? 6 : 150))),
          p,
          q,
        );
        this.tip.hidden = true;
        this.changed();
      },
      { passive: false },
    );
    canvas.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { view } = this;
    const pan = PAN_KEYS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (pan) {
      const step = Math.max(1, view.span / 8);
      view.moveTo(view.top + pan[0] * step, view.left + pan[1] * step);
      this.changed();
    } else if (["+", "=", "-", "0"].includes(event.key)) {
      this.zoom(event.key === "0" ? 0 : event.key === "-" ? 0.5 : 2);
    } else if (event.key === "Enter") {
      const middle = Math.min(view.span, view.rows, view.columns) / 2;
      this.choose(view.top + middle, view.columnAt(view.top + middle, middle / view.span));
    } else if (event.key === "Escape") this.select(null);
    else return;
    event.preventDefault();
  }
}
