// The map of one run, or of two side by side: the planes, their timeline, and the panels around.

import { unpack } from "./data.js";
import { control, given, make, put } from "./elements.js";
import { LAYERS } from "./heat.js";
import { inspector } from "./inspector.js";
import { looseness } from "./looseness.js";
import { Plane } from "./plane.js";
import { View } from "./scales.js";
import { Timeline } from "./timeline.js";

/** @import { Block, CostlyMerge, Layer, Moment, PackedTable, Run } from "./data.js" */

/**
 * @typedef {object} MapOptions
 * @property {boolean} [dark]
 * @property {Layer} [layer]
 * @property {number} [at] Where the timeline starts, from 0 to 1 (the default).
 * @property {{layer: Layer, planes: Plane[], timeline: Timeline | null}} [after]
 *   An earlier map of the same runs, whose zoom, layer and moment stay.
 * @property {string[]} [panels] Of "timeline" and "looseness"; both by default.
 * @property {boolean} [plane] False leaves only the plot of why the bound is loose.
 * @property {number} [above] Pixels of the window that the page takes above and below the plane.
 * @property {(moment: Moment) => void} [onOpen]
 * @property {(block: Block) => void} [onFetch]
 */

const LAYER_NAMES = { nodes: "Nodes", merges: "Merges", long: "Long arcs", open: "Open list" };
const TWO_COLUMNS_FROM = 640; // pixels
const GAP = 22;
const SMALLEST_PLANE = 270;

class MapView {
  /**
   * @param {HTMLElement} parent
   * @param {MapOptions} options
   */
  constructor(parent, options) {
    this.options = options;
    /** @type {Layer} */
    this.layer = options.after?.layer ?? options.layer ?? "nodes";
    /** @type {Plane[]} */
    this.planes = [];
    /** @type {Timeline | null} */
    this.timeline = null;
    /** @type {HTMLElement[]} */
    this.notes = [];
    this.loading = 0;
    this.width = 0;
    this.root = given(make(".lcs-map"), { "data-testid": "map", "aria-busy": true });
    this.root.addEventListener("keydown", (event) => event.stopPropagation()); // the page has keys too
    this.tabs = LAYERS.map((layer) => control(LAYER_NAMES[layer], () => this.setLayer(layer)));
    this.caption = make("p.caption");
    this.inspection = make(".inspection");
    this.mergeButton = control("Open a merge here", () => this.openMerge(), { class: "primary" });
    this.observer = new ResizeObserver(() => {
      if (this.root.clientWidth !== this.width) requestAnimationFrame(() => this.layOut());
    });
    parent.append(this.root);
    this.observer.observe(this.root);
    this.setDark(options.dark ?? false);
  }

  /**
   * Show new data. Of the same strings, the part in view stays, as it must while a run goes on.
   * @param {Run[]} runs
   */
  async show(runs) {
    const turn = ++this.loading;
    const tables = await Promise.all(
      runs.map(async ({ packed }) => {
        const entries = Object.entries(packed).map(async ([name, table]) => [
          name,
          await unpack(table),
        ]);
        return Object.fromEntries(await Promise.all(entries));
      }),
    );
    if (turn !== this.loading) return;
    const { after, at } = this.options;
    const known = new Map(
      (after ?? this).planes.map(({ run, view }) => [JSON.stringify(run.axes), view]),
    );
    this.planes = runs.map((run, i) => {
      const strings = JSON.stringify(run.axes);
      const view =
        known.get(strings) ??
        new View(run.axes[0].letters.length + 1, run.axes[1].letters.length + 1);
      known.set(strings, view);
      return new Plane(run, tables[i], view, () => this.draw());
    });
    for (const { view } of this.planes) {
      const bands = this.planes.filter((plane) => plane.view === view).map(({ run }) => run.band);
      const ends = bands.flatMap((band) => band ?? []);
      view.band = bands.includes(null) ? null : [Math.min(...ends), Math.max(...ends)];
    }
    this.timeline?.pause();
    this.timeline = new Timeline(runs, () => this.draw());
    this.layOut();
    const share = after?.timeline?.share ?? at;
    if (share !== undefined) this.timeline.scrubNear(share);
    this.options = { ...this.options, after: undefined };
    given(this.root, { "aria-busy": false, "data-live": runs[0].live });
  }

  /**
   * All the nodes of some cells, in answer to `onFetch`.
   * @param {Block} block
   * @param {PackedTable} packed
   */
  async addNodes(block, packed) {
    const [plane] = this.planes;
    plane.fetched = { block, table: await unpack(packed) };
    this.draw();
  }

  /** @param {boolean} dark */
  setDark(dark) {
    this.root.dataset.theme = dark ? "dark" : "light";
    this.draw();
  }

  /** @param {Layer} layer */
  setLayer(layer) {
    this.layer = layer;
    this.draw();
  }

  destroy() {
    this.loading++;
    this.timeline?.pause();
    this.observer.disconnect();
    this.root.remove();
  }

  /** @param {string} panel */
  wants(panel) {
    return this.options.panels?.includes(panel) ?? true;
  }

  layOut() {
    const { timeline, planes, root } = this;
    this.width = root.clientWidth;
    if (!timeline || !this.width) return;
    const wide = this.width >= TWO_COLUMNS_FROM && (planes.length > 1 || this.wants("timeline"));
    const column = wide ? (this.width - GAP) * (planes.length > 1 ? 0.5 : 0.56) : this.width;
    const edges = Math.max(...planes.map(({ margin }) => margin.left + margin.right));
    const tallest = Math.max(SMALLEST_PLANE, innerHeight - (this.options.above ?? 230));
    const side = Math.floor(Math.min(column - edges, tallest));
    for (const plane of planes) plane.side = Math.max(100, side);
    const first = planes.length > 1 ? Math.floor(column) : side + edges;
    root.classList.toggle("wide", wide);
    root.style.setProperty("--first", `${first}px`);
    const tabs = given(make(".tabs", ...this.tabs), {
      role: "group",
      "aria-label": "What the map counts",
    });
    if (planes.length > 1) this.layOutTwo(timeline, tabs);
    else
      this.layOutOne(
        timeline,
        tabs,
        wide ? first : this.width,
        wide ? this.width - first - GAP : this.width,
      );
    this.draw();
  }

  /**
   * @param {Timeline} timeline
   * @param {HTMLElement} tabs
   * @param {number} first
   * @param {number} second The two columns' widths.
   */
  layOutOne(timeline, tabs, first, second) {
    const [plane] = this.planes;
    const { run } = plane;
    const { onOpen } = this.options;
    this.notes = [];
    timeline.layOut(second, Math.min(460, Math.max(280, plane.side - 30)), false);
    const step = () => onOpen?.({ expansion: timeline.expansion(run), seek: null });
    const beside = make(
      ".beside",
      !run.live && timeline.transport,
      timeline.readout,
      make(".stack", timeline.charts, this.inspection),
      !!onOpen && !run.live && make(".actions", this.mergeButton, control("Step from here", step)),
      make("p.caption", run.captions.timeline),
    );
    const show = (/** @type {CostlyMerge} */ { cell, step }) => {
      timeline.scrubNear(1);
      plane.visit(cell[0], cell[1], run.path?.[step][2]);
      plane.canvas.scrollIntoView({ block: "center", behavior: "smooth" });
    };
    const open = (/** @type {CostlyMerge} */ { expansion, cell }) =>
      onOpen?.({ expansion, seek: "merge", cell });
    if (this.options.plane === false) {
      this.root.classList.remove("wide");
      put(this.root, run.looseness && looseness(run, run.looseness, this.width));
      return;
    }
    put(
      this.root,
      make(
        "section.pair",
        make("div", tabs, plane.element, this.caption),
        this.wants("timeline") ? beside : this.inspection,
      ),
      run.looseness &&
        this.wants("looseness") &&
        looseness(run, run.looseness, first, show, onOpen && open),
    );
  }

  /**
   * @param {Timeline} timeline
   * @param {HTMLElement} tabs
   */
  layOutTwo(timeline, tabs) {
    const inRow = this.width >= TWO_COLUMNS_FROM;
    timeline.layOut(this.width, inRow ? 160 : 380, inRow);
    const stretch = Object.assign(document.createElement("input"), {
      type: "checkbox",
      checked: timeline.stretched,
    });
    stretch.addEventListener("change", () => {
      timeline.stretch(stretch.checked);
      this.layOut();
    });
    this.notes = this.planes.map(() => make("p.readout"));
    const columns = this.planes.map((plane, i) =>
      make(
        "div",
        make(".title", make(`span.entry.run${i}`, make(`i.run${i}`), make("b", plane.run.title))),
        this.notes[i],
        plane.element,
      ),
    );
    put(
      this.root,
      make(
        ".bar",
        tabs,
        timeline.transport,
        make("label", stretch, "Stretch both runs to one length"),
      ),
      make("section.pair", ...columns),
      timeline.charts,
    );
  }

  draw() {
    const { timeline, planes, layer } = this;
    if (!timeline || !this.width) return;
    const style = getComputedStyle(this.root);
    /** @type {Record<string, string>} */
    const colours = {};
    const colour = (/** @type {string} */ name) =>
      (colours[name] ??= style.getPropertyValue(`--${name}`).trim());
    for (const plane of planes) plane.seek(timeline.expansion(plane.run), layer);
    for (const plane of planes) {
      // Squares of one size share a colour scale, so that two maps can be compared.
      const alike = planes.filter((other) => other.square === plane.square);
      const peaks = alike.map(({ heat, square, strips }) => heat.peak(layer, square, strips));
      plane.draw(Math.max(...peaks), colour);
    }
    timeline.draw();
    this.notes.forEach((note, i) => put(note, timeline.describe(planes[i].run)));
    this.tabs.forEach((tab, i) => given(tab, { "aria-pressed": LAYERS[i] === layer }));
    const [plane] = planes;
    put(this.caption, plane.run.captions[layer]);
    put(this.inspection, plane.block && inspector(plane, plane.block, this.options));
    this.mergeButton.hidden = !plane.run.curve.merges.at(-1);
  }

  /** Open the recorded merge that is nearest to the moment shown. */
  openMerge() {
    const [{ heat, view, expansion }] = this.planes;
    const merge = heat.mergeIn({ p: 0, q: 0, size: view.whole }, expansion);
    if (merge) this.options.onOpen?.({ ...merge, seek: "merge" });
  }
}

/**
 * @param {HTMLElement} parent
 * @param {Run | Run[]} data One run, or two to compare.
 * @param {MapOptions} options
 */
export function mountMap(parent, data, options = {}) {
  const map = new MapView(parent, options);
  return Object.assign(map, { ready: map.show([data].flat()) });
}
