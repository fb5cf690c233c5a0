// A common subsequence in its strings: above, where each loses letters; below, a stretch close up.

import { counted, lastAtMost, number } from "../../map/web/data.js";
import { control, given, legendEntry, make, put } from "../../map/web/elements.js";
import { tickText, ticks } from "../../map/web/scales.js";
import { Columns } from "./columns.js";

const NAME_PIXELS = 140;
const TOTAL_PIXELS = 70;
const AXIS_PIXELS = 20;
const CHARACTER_PIXELS = 8.5; // of the letters' type
const ROW_PIXELS = 15; // in the overview, where its rows can be named
const OVERVIEW_PIXELS = 200; // that its rows share when there are too many for that
const FAINTEST = 0.45; // one letter lost among a pixel's forty must still show
const CONTEXT = 8; // columns in sight before the first letter, or a loss that is jumped to

export class Alignment {
  /**
   * @param {HTMLElement} parent
   * @param {import("./columns.js").Data} data
   */
  constructor(parent, data) {
    this.data = data;
    this.columns = new Columns(data);
    this.first = this.columns.columnOf(0) - CONTEXT;
    const longest = Math.max(1, ...Object.values(data.glyphs).map((text) => [...text].length));
    this.cellPixels = Math.min(longest, 8) * CHARACTER_PIXELS + (longest > 1 ? 10 : 4);
    this.canvas = given(document.createElement("canvas"), {
      role: "img",
      "aria-label": "Where each string loses letters. The table below shows the marked stretch.",
    });
    this.marker = make(".marker");
    this.slider = given(document.createElement("input"), {
      type: "range",
      "aria-label": "Stretch shown close up",
    });
    this.slider.addEventListener("input", () => this.show(this.slider.valueAsNumber));
    this.previous = control("Previous loss", () => this.jump(-1));
    this.next = control("Next loss", () => this.jump(1));
    this.transport = make(".transport", this.previous, this.slider, this.next);
    this.letters = given(make(".letters"), {
      tabindex: 0,
      role: "region",
      "aria-label": "Letters",
    });
    this.readout = make("span");
    const some = data.rows.length < data.strings;
    this.root = given(
      make(
        ".lcs-map.lcs-alignment",
        (this.overview = make(".sheet", this.canvas, this.marker)),
        this.transport,
        this.letters,
        make(
          ".legend",
          legendEntry("kept", "In the subsequence"),
          legendEntry("lost", "Lost"),
          this.readout,
          some && `The first ${number(data.rows.length)} of ${number(data.strings)} strings.`,
        ),
      ),
      { "data-testid": "alignment" },
    );
    const follow = (/** @type {PointerEvent} */ event) => {
      if (event.buttons !== 1) return;
      const x = event.clientX - this.canvas.getBoundingClientRect().left - NAME_PIXELS;
      this.show(Math.round((x / this.plotPixels) * this.columns.count - this.inSight / 2));
    };
    this.canvas.addEventListener("pointerdown", follow);
    this.canvas.addEventListener("pointermove", follow);
    this.width = 0;
    this.observer = new ResizeObserver(() => {
      if (this.root.clientWidth !== this.width) requestAnimationFrame(() => this.draw());
    });
    parent.append(this.root);
    this.observer.observe(this.root);
  }

  get plotPixels() {
    return Math.max(40, this.width - NAME_PIXELS - TOTAL_PIXELS);
  }

  /** How many columns the table holds. */
  get inSight() {
    return Math.max(1, Math.floor((this.width - NAME_PIXELS - TOTAL_PIXELS) / this.cellPixels));
  }

  /** @param {boolean} dark */
  setDark(dark) {
    this.root.dataset.theme = dark ? "dark" : "light";
    this.draw();
  }

  destroy() {
    this.observer.disconnect();
    this.root.remove();
  }

  draw() {
    this.width = this.root.clientWidth;
    if (!this.width) return;
    this.overview.hidden = this.transport.hidden = this.columns.count <= this.inSight;
    if (!this.overview.hidden) this.paint();
    this.show(this.first);
  }

  paint() {
    const { canvas, columns, plotPixels, width } = this;
    const rowPixels = Math.min(ROW_PIXELS, OVERVIEW_PIXELS / columns.rows.length);
    const named = rowPixels === ROW_PIXELS;
    const floor = rowPixels * columns.rows.length;
    const ratio = devicePixelRatio;
    Object.assign(canvas, { width: width * ratio, height: (floor + AXIS_PIXELS) * ratio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${floor + AXIS_PIXELS}px` });
    const pen = canvas.getContext("2d");
    if (!pen) return;
    const style = getComputedStyle(this.root);
    const [kept, lost, muted] = ["kept", "lost", "muted"].map((name) =>
      style.getPropertyValue(`--${name}`),
    );
    pen.setTransform(ratio, 0, 0, ratio, NAME_PIXELS * ratio, 0);
    Object.assign(pen, { font: `12px ${style.fontFamily}`, textBaseline: "middle" });
    const scale = plotPixels / columns.count;
    /** The share of each pixel that some runs of columns cover. @param {number[][]} runs */
    const cover = (runs) => {
      const shares = new Float32Array(Math.ceil(plotPixels) + 1);
      for (const [column, count] of runs) {
        const [from, to] = [column * scale, (column + count) * scale];
        for (let x = Math.floor(from); x < to; x++) {
          shares[x] += Math.min(to, x + 1) - Math.max(from, x);
        }
      }
      return shares;
    };
    const inWord = cover(columns.word.map((_, at) => [columns.columnOf(at), 1]));
    columns.rows.forEach((row, index) => {
      const [top, height] = [index * rowPixels, rowPixels - (rowPixels > 4 ? 1 : 0)];
      const gone = cover(
        row.stretches.map(({ at, letters }) => [
          columns.starts[at],
          Math.min(letters.length, columns.most),
        ]),
      );
      for (const [shares, colour] of /** @type {const} */ ([
        [inWord, kept],
        [gone, lost],
      ])) {
        pen.fillStyle = colour;
        shares.forEach((share, x) => {
          pen.globalAlpha = FAINTEST + (1 - FAINTEST) * Math.min(1, share);
          if (share > 1e-3) pen.fillRect(x, top, 1, height);
        });
      }
      Object.assign(pen, { globalAlpha: 1, fillStyle: muted, textAlign: "left" });
      if (!named && index && index < columns.rows.length - 1) return;
      const middle = Math.max(6, Math.min(top + rowPixels / 2, floor - 6));
      pen.fillText(row.name, -NAME_PIXELS, middle, NAME_PIXELS - 8);
      if (named) pen.fillText(`−${number(row.lost)}`, plotPixels + 8, middle);
    });
    pen.fillText("Subsequence's letter", -NAME_PIXELS, floor + 12, NAME_PIXELS - 12);
    pen.textAlign = "center";
    const marks = ticks(1, columns.word.length, plotPixels / 80);
    let taken = -Infinity; // long losses stretch the axis unevenly
    for (const at of marks) {
      const x = (columns.columnOf(at - 1) + 0.5) * scale;
      if (x - taken < 50) continue;
      pen.fillRect(x, floor, 1, 4);
      pen.fillText(tickText(marks)(at), (taken = x), floor + 12);
    }
    this.marker.style.height = `${floor}px`;
  }

  /** @param {number} direction */
  lossFrom(direction) {
    const { lossStarts } = this.columns;
    // The next is the first that is out of sight; the previous, the last before the table.
    if (direction < 0) return lossStarts[lastAtMost(lossStarts, this.first - 1)];
    return lossStarts[lastAtMost(lossStarts, this.first + this.inSight - 1) + 1];
  }

  /** @param {number} direction */
  jump(direction) {
    const column = this.lossFrom(direction);
    if (column !== undefined) this.show(column - Math.min(CONTEXT, this.inSight >> 2));
  }

  /** @param {number} first The table's first column. */
  show(first) {
    const { columns, data } = this;
    const count = Math.min(this.inSight, columns.count);
    this.first = first = Math.max(0, Math.min(first, columns.count - count));
    Object.assign(this.slider, { max: columns.count - count, value: first });
    given(this.previous, { "aria-disabled": this.lossFrom(-1) === undefined });
    given(this.next, { "aria-disabled": this.lossFrom(1) === undefined });
    const scale = this.plotPixels / columns.count;
    this.marker.style.left = `${NAME_PIXELS + first * scale}px`;
    this.marker.style.width = `${count * scale}px`;
    const rows = columns.rows.map(({ name, lost }, row) => {
      const cells = Array.from({ length: count }, (_, offset) => {
        const cell = columns.cell(row, first + offset);
        if (!cell) return make("td");
        const text = data.glyphs[cell.letter] ?? cell.letter;
        const title = `${text}, position ${number(cell.position)}`;
        return given(make("td", make(cell.kept ? "mark" : "del", text)), { title });
      });
      const heading = given(make("th", name), { scope: "row" });
      return make("tr", heading, ...cells, make("td.total", `−${number(lost)}`));
    });
    const table = make("table", make("tbody", ...rows));
    table.style.cssText = `--cell: ${this.cellPixels}px; --name: ${NAME_PIXELS}px; --count: ${count}`;
    put(this.letters, table);
    const [from, to] = [first, first + count].map((column) => columns.lettersBefore(column));
    const whole = number(columns.word.length);
    const last = Math.min(to, columns.word.length);
    put(
      this.readout,
      count === columns.count
        ? `All ${counted(columns.word.length, "letter")}.`
        : from < last
          ? `Letters ${number(from + 1)} to ${number(last)} of the subsequence's ${whole}.`
          : `After letter ${number(from)} of the subsequence's ${whole}.`,
    );
    given(this.slider, { "aria-valuetext": this.readout.textContent ?? "" });
  }
}
