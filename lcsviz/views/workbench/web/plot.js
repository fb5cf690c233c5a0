// The Plot tab: A*C's bound against TDC's, drawn point by point as a worker of its own finds them.
import { el, fill } from "../../player/web/dom.js";
import { Stopped } from "./python.js";

/** @typedef {{method: string, size: number, nodes: number, bound: number, running: number, finished: boolean}} Point */

const runName = (/** @type {Point} */ { method, size }) =>
  `${method === "tdc" ? "TDC, β" : "A*C, φ"} = ${size.toLocaleString("en")}`;

export class PlotPanel {
  /**
   * @param {import("./types.js").Find} find
   * @param {import("./types.js").Constants["looks"]} looks
   * @param {() => Promise<unknown>} loadPlotly
   * @param {import("./python.js").Python} python
   * @param {() => Promise<string | undefined>} state  The session's, with any new strings read.
   */
  constructor(find, looks, loadPlotly, python, state) {
    this.find = find;
    this.looks = looks;
    this.loadPlotly = loadPlotly;
    this.python = python;
    this.state = state;
    /** @type {Point[]} */
    this.points = [];
    /** @type {{total: number, root: number, lcs: number | null} | null} */
    this.known = null;
    this.runs = 0;
    this.frame = 0;
    /** Whether a plot still waits for its strings. */
    this.starting = false;
    this.invitation = find("about").textContent;
    find("draw").onclick = () => this.run();
    find("cancel-plot").onclick = () => python.stop();
    find("axis").onchange = () => this.draw();
  }

  /** For new strings, which the old points would pass for the bounds of. */
  clear() {
    const { find } = this;
    if (!find("cancel-plot").disabled && !this.starting) this.python.stop();
    this.known = null;
    find("chart").hidden = find("points").hidden = true;
    find("about").textContent = this.invitation;
    if (find("cancel-plot").disabled) find("plotted").textContent = "";
  }

  async run() {
    const { find } = this;
    const cancel = find("cancel-plot");
    if (!cancel.disabled) this.python.stop();
    const run = ++this.runs;
    const say = (/** @type {string} */ text) => {
      if (run === this.runs) find("plotted").textContent = text;
    };
    let count = "";
    const report = (/** @type {any} */ part) => {
      if (part.point) this.points.push(part.point);
      else {
        Object.assign(this, { known: part, points: [] });
        find("about").textContent = part.about;
        find("stage").scrollIntoView({ block: "nearest" });
      }
      count = `${this.points.length} of ${this.known?.total} runs`;
      say(`${count}…`);
      cancelAnimationFrame(this.frame);
      this.frame = requestAnimationFrame(() => this.draw());
    };
    cancel.disabled = false;
    say("Starting…");
    try {
      const { signal } = this.python.ending;
      this.starting = true;
      const [state] = await Promise.all([this.state(), this.loadPlotly()]);
      this.starting = false;
      signal.throwIfAborted();
      if (!state) throw new Error("There are no strings to plot.");
      const request = () => ({ state, phis: find("phis").value, betas: find("betas").value });
      await this.python.call("plot", request, { report });
      say(`Done: ${count}.`);
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      say(error instanceof Stopped && count ? `Cancelled after ${count}.` : message);
    }
    if (run !== this.runs) return;
    if (document.activeElement === cancel) find("draw").focus();
    cancel.disabled = true;
  }

  draw() {
    const { find, known, points, looks } = this;
    if (!known || !find("about").offsetParent) return;
    find("chart").hidden = find("points").hidden = false;
    const colour = (/** @type {string} */ name) =>
      getComputedStyle(find("chart")).getPropertyValue(`--${name}`);
    const axis = /** @type {"size" | "nodes"} */ (find("axis").value);
    const xs = points.map((point) => point[axis]);
    /** @type {(look: string, name: string, method: string, y: "bound" | "running") => object} */
    const curve = (look, name, method, y) => {
      const own = points.filter((point) => point.method === method);
      const { colour: color, marker, dash } = looks[look];
      return {
        name,
        x: own.map((point) => point[axis]),
        y: own.map((point) => point[y]),
        text: own.map(runName),
        hovertemplate: "%{text}: %{y}<extra></extra>",
        mode: "lines+markers",
        line: { color, dash, width: 2 },
        marker: { size: 9, symbol: own.map((point) => marker + (point.finished ? "" : "-open")) },
      };
    };
    /** @type {(look: string, name: string, y: number | null) => object} */
    const level = (look, name, y) => ({
      name: `${name}: ${y}`,
      visible: y !== null && xs.length > 0,
      x: [Math.min(...xs) / 1.3, Math.max(...xs) * 1.3],
      y: [y, y],
      mode: "lines",
      hoverinfo: "skip",
      line: { color: looks[look].colour, dash: looks[look].dash, width: 2 },
    });
    const ys = [known.root, known.lcs ?? known.root, ...points.flatMap((p) => [p.bound, p.running])];
    const common = { gridcolor: colour("rule"), zeroline: false, automargin: true, fixedrange: true };
    const xTitle = axis === "size" ? "φ for A*C, β for TDC" : "Nodes";
    const dtick = Math.max(...xs) > 1000 * Math.min(...xs) ? 1 : "D2";
    /** @type {any} */ (globalThis).Plotly.react(
      find("chart"),
      [
        level("root", "UB(r)", known.root),
        level("lcs", "LCS length", known.lcs),
        curve("running", "TDC's running bound", "tdc", "running"),
        curve("tdc", "TDC", "tdc", "bound"),
        curve("astar", "A*C", "astar", "bound"),
      ],
      {
        xaxis: { ...common, title: { text: xTitle }, type: "log", dtick, minorloglabels: "complete" },
        yaxis: {
          ...common,
          title: { text: "Upper bound" },
          dtick: Math.max(...ys) - Math.min(...ys) < 10 ? 1 : undefined,
        },
        font: { size: 14, color: colour("ink"), family: "system-ui, sans-serif" },
        paper_bgcolor: colour("paper"),
        plot_bgcolor: colour("paper"),
        margin: { l: 10, r: 10, t: 10, b: 10 },
        legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "reversed" },
      },
      { displayModeBar: false, responsive: true },
    );
    const row = (/** @type {Point} */ point) =>
      [
        runName(point) + (point.finished ? "" : " (out of memory)"),
        point.bound,
        point.method === "tdc" ? point.running : "",
        point.nodes,
      ].map((value) => el("td", {}, value.toLocaleString("en")));
    fill(
      find("points").tBodies[0],
      points.map((point) => el("tr", {}, row(point))),
    );
  }
}
