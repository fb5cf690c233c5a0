// The diagram in the plane of L1: the textbook's table of two strings, the first down and the
// second across. A node lies at its positions in them, so nodes that may merge share a cell.
/** @import { Geometry, Palette, Point, Rect, Route, Run, Screen, Shot, Style } from "./types" */
import { TARGET } from "./dom.js";
import { paintText } from "./paint.js";
import { USUAL, bowed, toScreen } from "./shapes.js";

const SEAT = { width: 56, height: 56 }; // of a node in its cell
const SPACE = { width: 30, height: 6 }; // around a cell's seats, for the arcs' letters
const UNUSED = 20; // a row or column in which no node ever lies
const SEATS_ABREAST = 3;

/**
 * Each node's cell, and the first seat in it that is free for as long as the node is on show.
 * @param {Pick<Run, "steps" | "node" | "letters" | "absorbStrings">} run
 */
export function seating({ steps, node, letters, absorbStrings: [down, across] }) {
  /** @type {Map<number, { row: number, column: number, seat: number }>} */
  const seats = new Map();
  /** @type {Map<string, Set<number>>} */
  const taken = new Map();
  /** @type {number[]} */
  const leaving = [];
  const seatsOf = (/** @type {{ row: number, column: number }} */ { row, column }) => {
    const key = `${row},${column}`;
    return taken.get(key) ?? /** @type {Set<number>} */ (taken.set(key, new Set()).get(key));
  };
  steps.forEach((step, index) => {
    if (step.round !== steps[index - 1]?.round) {
      for (const id of leaving.splice(0)) {
        const left = seats.get(id);
        if (left) seatsOf(left).delete(left.seat);
      }
    }
    for (const [id, view] of step.nodes) {
      if (!view) leaving.push(id);
      if (!view || seats.has(id)) continue;
      const state = node.get(id)?.state ?? [];
      const cell =
        id === TARGET
          ? { row: letters[down].length + 1, column: letters[across].length + 1 }
          : { row: state[down], column: state[across] };
      let seat = 0;
      while (seatsOf(cell).has(seat)) seat++;
      seatsOf(cell).add(seat);
      seats.set(id, { ...cell, seat });
    }
  });
  return seats;
}

/** About, in a heading; a longer token is squeezed. @param {string} text */
const textWidth = (text) => 9.5 * Math.min(9, Array.from(text).length);

/** @param {number[]} sizes @returns {number[]} where each starts, and where the last ends */
function edges(sizes) {
  let sum = 0;
  return [0, ...sizes.map((size) => (sum += size))];
}

/** @implements {Geometry} */
export class Plane {
  roomy = false;
  spacing = USUAL;
  spacings = [USUAL];

  /** @param {Run} run @param {Style} style */
  constructor(run, style) {
    this.style = style;
    this.run = run;
    this.seats = seating(run);
    const [heights, widths] = run.absorbStrings.map((i) =>
      Array(run.letters[i].length + 2).fill(UNUSED),
    );
    const [down, across] = run.absorbStrings.map((i) =>
      run.letters[i].map((a) => textWidth(run.glyph(a))),
    );
    this.margin = { left: 30 + Math.max(16, ...down), top: 38 };
    across.forEach((width, column) => (widths[column] = Math.max(UNUSED, 1.3 * width)));
    for (const { row, column, seat } of this.seats.values()) {
      const [lines, abreast] = [
        Math.floor(seat / SEATS_ABREAST) + 1,
        Math.min(seat + 1, SEATS_ABREAST),
      ];
      heights[row] = Math.max(heights[row], lines * SEAT.height + SPACE.height);
      widths[column] = Math.max(widths[column], abreast * SEAT.width + SPACE.width);
    }
    this.ys = edges(heights);
    this.xs = edges(widths);
    const [right, bottom] = [this.xs[widths.length], this.ys[heights.length]];
    this.extent = {
      left: SEAT.width / 2,
      top: SEAT.height / 2,
      right: right - 40,
      bottom: bottom - 30,
    };
    this.everyPlace = [...this.seats.keys()].map((id) => this.place(id));
    /** @type {Map<string, Route>} */
    this.routes = new Map();
  }

  /** @param {number} id @returns {Point} */
  place(id) {
    const { row, column, seat } = this.seats.get(id) ?? { row: 0, column: 0, seat: 0 };
    return {
      x: this.xs[column] + SPACE.width / 2 + ((seat % SEATS_ABREAST) + 0.5) * SEAT.width,
      y: this.ys[row] + SPACE.height / 2 + (Math.floor(seat / SEATS_ABREAST) + 0.5) * SEAT.height,
    };
  }

  /** @param {string} key */
  route(key) {
    const { from, to } = this.run.edge.get(key) ?? { from: 0, to: 0 };
    const route =
      this.routes.get(key) ?? bowed(this.place(from), this.place(to), this.everyPlace, this.style);
    this.routes.set(key, route);
    return route;
  }

  /** The cell of the node that the step is about. @param {Shot} shot */
  cellOf({ named: [id] }) {
    return id === TARGET ? undefined : this.seats.get(id);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Rect} sight @param {Shot} shot @param {Palette} palette */
  paintGround(ctx, sight, shot, palette) {
    const [xs, ys] = [this.xs.slice(0, -1), this.ys.slice(0, -1)]; // t lies outside the table
    const [right, bottom] = [xs[xs.length - 1], ys[ys.length - 1]];
    const { left, top } = sight; // the lines run on to the headings
    const cell = this.cellOf(shot);
    if (cell) {
      const [x, y] = [xs[cell.column], ys[cell.row]];
      const [width, height] = [xs[cell.column + 1] - x, ys[cell.row + 1] - y];
      ctx.fillStyle = palette.panel;
      ctx.fillRect(x, top, width, bottom - top);
      ctx.fillRect(left, y, right - left, height);
      ctx.fillStyle = palette.shared;
      ctx.fillRect(x, y, width, height);
    }
    ctx.fillStyle = palette.rule;
    for (const x of xs) ctx.fillRect(x - 0.5, top, 1, bottom - top);
    for (const y of ys) ctx.fillRect(left, y - 0.5, right - left, 1);
  }

  /** @param {CanvasRenderingContext2D} ctx @param {Screen} screen @param {Shot} shot @param {Palette} palette */
  paintHeadings(ctx, screen, shot, palette) {
    const { run } = this;
    const { view, unit } = screen;
    const [left, top] = [this.margin.left * unit, this.margin.top * unit];
    const origin = toScreen({ x: 0, y: 0 }, view, screen);
    ctx.fillStyle = palette.paper;
    ctx.fillRect(0, 0, screen.width, top);
    ctx.fillRect(0, 0, left, screen.height);
    const cell = this.cellOf(shot);
    const small = { size: Math.max(10, 11 * unit), colour: palette.muted };
    run.absorbStrings.forEach((string, across) => {
      const lines = across ? this.xs : this.ys;
      [...run.letters[string], "⊣"].forEach((letter, i) => {
        const at = (across ? origin.x : origin.y) + (view.scale * (lines[i] + lines[i + 1])) / 2;
        const room = view.scale * (lines[i + 1] - lines[i]);
        if (at < (across ? left : top) + 4 || room < 9) return;
        const here = i === (across ? cell?.column : cell?.row);
        const font = {
          size: Math.min(16 * unit, room),
          colour: here ? palette.open : palette.ink,
          weight: 700,
          width: across ? room - 2 : left - 26 * unit,
        };
        const [text, number] = [run.glyph(letter), String(i + 1)];
        if (across) {
          paintText(ctx, text, at, 27 * unit, font);
          paintText(ctx, number, at, 10 * unit, { ...small, width: room - 1 });
        } else {
          paintText(ctx, text, left / 2 + 11 * unit, at, font);
          paintText(ctx, number, 12 * unit, at, small);
        }
      });
      const name = `${run.stringName(string)} ${across ? "→" : "↓"}`;
      paintText(ctx, name, left / 2, (across ? 10 : 27) * unit, { ...small, weight: 700 });
    });
  }
}
