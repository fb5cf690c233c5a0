// The slider that plays and scrubs one or two runs, and the bound, |Q| and Δ by expansion.

import { chart } from "./chart.js";
import { counted, lastAtMost, number } from "./data.js";
import { control, given, make, put, symbol } from "./elements.js";

/** @import { Run } from "./data.js" */

const PLAY_SECONDS = 8; // for a whole run
const SLOWEST_FRAME_MS = 450;
const STRETCH_FROM = 4; // a run that is so many times shorter would be a sliver on a shared axis
const PLAY = "M8 5l11 7-11 7z";
const PAUSE = "M8 5v14M16 5v14";

/**
 * A column of a run's curve, at an expansion.
 * @param {Run} run
 * @param {string} column
 * @param {number} expansion
 */
export const valueAt = (run, column, expansion) =>
  run.curve[column][Math.max(0, lastAtMost(run.curve.expansion, expansion))];

export class Timeline {
  /**
   * @param {Run[]} runs
   * @param {() => void} changed
   */
  constructor(runs, changed) {
    this.runs = runs;
    this.changed = changed;
    this.timer = 0;
    /** Whether each run is stretched over the whole axis, or both share one count of expansions. */
    this.stretched = false;
    /** @type {number[]} Where the slider can stand, as shares of the axis. */
    this.stops = [];
    /** @type {{column: string, plot: ReturnType<typeof chart>, values: HTMLElement[]}[]} */
    this.plots = [];
    this.slider = given(document.createElement("input"), {
      type: "range",
      "aria-label": "Moment of the run",
    });
    this.slider.addEventListener("input", () => this.scrub(this.slider.valueAsNumber));
    this.button = control(symbol(PLAY), () => (this.timer ? this.pause() : this.play()), {
      class: "play",
      "aria-label": "Play the run",
    });
    this.readout = given(make("p.readout"), { "data-testid": "map-moment" });
    this.transport = make(".transport", this.button, this.slider);
    this.charts = make(".charts");
    const lengths = runs.map(({ frames }) => frames[frames.length - 1]);
    this.stretch(Math.max(...lengths) > STRETCH_FROM * Math.min(...lengths));
  }

  /** @param {boolean} stretched */
  stretch(stretched) {
    this.stretched = stretched;
    const shares = this.runs.flatMap((run) => run.frames.map((frame) => frame / this.span(run)));
    this.stops = [...new Set(shares)].sort((a, b) => a - b);
    this.slider.max = String(this.stops.length - 1);
    this.slider.value = this.slider.max;
  }

  /**
   * The expansions that the whole axis stands for.
   * @param {Run} run
   */
  span(run) {
    return Math.max(
      1,
      ...(this.stretched ? [run] : this.runs).map(({ frames }) => frames[frames.length - 1]),
    );
  }

  get share() {
    return this.stops[this.slider.valueAsNumber];
  }

  /** @param {Run} run */
  expansion(run) {
    return run.frames[lastAtMost(run.frames, Math.round(this.share * this.span(run)))] ?? 0;
  }

  /** @param {number} stop */
  scrub(stop) {
    this.pause();
    this.slider.value = String(stop);
    this.changed();
  }

  /** @param {number} share */
  scrubNear(share) {
    const distances = this.stops.map((stop) => Math.abs(stop - share));
    this.scrub(distances.indexOf(Math.min(...distances)));
  }

  play() {
    const { slider, stops } = this;
    if (slider.value === slider.max) this.scrub(0);
    const advance = () => {
      slider.stepUp();
      if (slider.value === slider.max) this.pause();
      this.changed();
    };
    this.timer = window.setInterval(
      advance,
      Math.min(SLOWEST_FRAME_MS, (1000 * PLAY_SECONDS) / stops.length),
    );
    given(put(this.button, symbol(PAUSE)), { "aria-label": "Pause" });
  }

  pause() {
    if (!this.timer) return;
    clearInterval(this.timer);
    this.timer = 0;
    given(put(this.button, symbol(PLAY)), { "aria-label": "Play the run" });
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {boolean} inRow Whether the charts stand side by side, or one above another.
   */
  layOut(width, height, inRow) {
    const { runs } = this;
    const astar = runs.filter((run) => run.method === "astar");
    const columns = [
      {
        column: "bound",
        title: astar.length === runs.length ? "Bound" : "Running bound",
        weight: 5,
      },
      { column: "open", title: astar.length ? "Open list |Q|" : "Width of the layer", weight: 3.4 },
      ...(astar.length ? [{ column: "delta", title: "Δ", weight: 2 }] : []),
    ];
    if (astar.length && astar.length < runs.length) columns[1].title = "|Q|, or TDC's layer";
    const weights = columns.reduce((sum, { weight }) => sum + weight, 0);
    const room = height - 20 * columns.length - 29; // less the titles and the x axis
    this.charts.classList.toggle("row", inRow);
    put(this.charts);
    this.plots = columns.map(({ column, title, weight }, i) => {
      const numbered = inRow || i === columns.length - 1;
      const size = inRow
        ? { width: Math.floor(width / columns.length) - 8, height }
        : { width, height: Math.floor((room * weight) / weights) + (numbered ? 29 : 0) };
      const plot = chart({
        ...size,
        ...this.contents(column),
        label: `${title} by expansion`,
        right: this.stretched ? 100 : this.span(runs[0]),
        xTitle: numbered
          ? this.stretched
            ? "Share of each run's expansions, %"
            : "Expansions"
          : undefined,
      });
      const follow = (/** @type {PointerEvent} */ event) => {
        if (event.buttons === 1 && !runs[0].live) this.scrubNear(plot.share(event.clientX));
      };
      plot.svg.addEventListener("pointerdown", follow);
      plot.svg.addEventListener("pointermove", follow);
      const values = runs.map((_, run) => make(`b.run${run}`));
      const heading = make(".title", make("span", title), make("span.values", ...values));
      this.charts.append(given(make("div", heading, plot.svg), { "data-chart": column }));
      return { column, plot, values };
    });
  }

  /** @param {string} column */
  contents(column) {
    const { runs } = this;
    const lines = runs.flatMap((run, i) => {
      if (column === "delta" && run.method !== "astar") return [];
      const x = run.curve.expansion.map((at) =>
        this.stretched ? (100 * at) / this.span(run) : at,
      );
      const y = column === "delta" ? run.curve.delta.map(Math.log2) : run.curve[column];
      return [{ x, y, look: `run${i}`, steps: column !== "open" }];
    });
    const rules = runs.flatMap((run, i) => {
      const look = runs.length > 1 ? `run${i}` : "reference";
      if (column === "open" && run.limit && runs.length === 1) {
        const reached = run.curve.open.some((size) => 2 * size >= (run.limit ?? 0));
        const text = `${run.method === "astar" ? "φ" : "β"} = ${number(run.limit)}`;
        return reached ? [{ y: run.limit, text, look, below: true }] : [];
      }
      if (column !== "bound") return [];
      const repeated = i > 0 && run.rootBound === runs[0].rootBound;
      return [
        ...(repeated
          ? []
          : [{ y: run.rootBound, text: `UB(r) = ${number(run.rootBound)}`, look: "reference" }]),
        ...(run.finalPath === null
          ? []
          : [
              {
                y: run.finalPath,
                text: `TDC's longest path = ${number(run.finalPath)}`,
                look: `run${i}`,
              },
            ]),
      ];
    });
    const all = [...lines.flatMap((line) => line.y), ...rules.map((rule) => rule.y)];
    const [low, high] = [Math.min(...all), Math.max(...all)];
    if (column === "delta") {
      const top = Math.max(1, high);
      return {
        lines,
        range: [0, top],
        yTicks: [0, top],
        yText: (/** @type {number} */ y) => number(2 ** y),
      };
    }
    const margin = Math.max(0.4, (high - low) / 10);
    return {
      lines,
      rules,
      range: [column === "bound" ? Math.max(0, low - margin) : 0, high + margin],
    };
  }

  draw() {
    const { runs } = this;
    for (const { column, plot, values } of this.plots) {
      if (!runs[0].live) plot.mark(this.share * (this.stretched ? 100 : this.span(runs[0])));
      runs.forEach((run, i) => {
        const absent = column === "delta" && run.method !== "astar";
        values[i].textContent = absent ? "" : number(valueAt(run, column, this.expansion(run)));
      });
    }
    const words = runs.map((run) => this.describe(run));
    put(this.readout, runs.length === 1 && words[0]);
    this.slider.setAttribute("aria-valuetext", words.join("; "));
  }

  /** @param {Run} run */
  describe(run) {
    const now = this.expansion(run);
    const last = run.frames[run.frames.length - 1];
    const counts = [
      counted(valueAt(run, "nodes", now), "node"),
      counted(valueAt(run, "merges", now), "merge"),
    ];
    return [
      now === last ? counted(now, "expansion") : `Expansion ${number(now)} of ${number(last)}`,
      ...counts,
    ].join(" · ");
  }
}
