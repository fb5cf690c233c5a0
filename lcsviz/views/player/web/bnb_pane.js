// Branch-and-bound in the player: one subproblem's diagram, beside the search tree.
/** @import { SearchStep, Subproblem } from "./bnb_types" */
/** @import { Palette, Scene } from "./types" */
import { lengthOf, treeAt } from "./bnb_state.js";
import { boundsChart, drawTree } from "./bnb_tree.js";
import { Diagram } from "./diagram.js";
import { button, el, fill, math } from "./dom.js";
import { drawLegend } from "./legend.js";
import { fitText } from "./narration.js";
import { reviewCard } from "./quiz.js";
import { withTerms } from "./reference.js";
import { Run } from "./run.js";
import { sceneOf, shotOf } from "./shot.js";
import { drawWord } from "./strings.js";
import { Timeline } from "./timeline.js";
import { examine } from "./word.js";

const NO_NODES = { nodes: [], arcs: [], places: [], curves: [], parents: [], gone: [], lit: [], long: [] };

/** The search as a run with no nodes of its own, so that the timeline and keys serve it too. */
export class SearchRun extends Run {
  /** @param {{ steps: SearchStep[], subproblems: Subproblem[], diagrams: Record<string, object> }} data */
  constructor(data) {
    const steps = data.steps.map((step) => ({ ...NO_NODES, table: [], named: [], ...step }));
    super({ ...data, steps, nodes: [], edges: [], labelStrings: [], absorbStrings: [] });
    this.search = data;
    this.hasPlane = false;
    this.unit = "By subproblem";
    this.without = ["inspect", "next-event"];
  }
}

export class SearchPane {
  /** @param {SearchRun & any} run @param {any} ui @param {any} player */
  constructor(run, ui, player) {
    this.run = run;
    this.ui = ui;
    this.player = player;
    const part = (/** @type {string} */ name, spec = "") =>
      el(`${spec}.${name}`, { "data-testid": name });
    this.narration = part("narration", "p");
    this.narration.setAttribute("aria-live", "polite");
    this.narration.tabIndex = 0;
    this.bound = part("bound");
    this.caption = part("showing");
    this.diagram = part("diagram");
    this.lead = part("lead");
    this.aside = part("aside");
    this.legend = el(".legend", { role: "group", "aria-label": "Legend" });
    this.strings = part("strings", ".panel");
    this.tree = part("tree", ".scroll");
    this.chart = part("closing", ".panel");
    const key = ["open", "branched", "pruned"].map((status) => el(`i.subproblem.${status}`, {}, status));
    this.element = el(
      ".pane.search",
      { role: "group", "aria-label": run.title },
      el(".headline", {}, el(".speech", {}, this.narration), this.bound),
      el(
        ".stage",
        {},
        this.caption,
        el(".sheet", {}, this.diagram, this.lead, this.aside),
        this.legend,
        run.notice && fill(part("notice", "p"), run.notice),
      ),
      el(
        ".panels",
        {},
        this.strings,
        el(".panel.subproblems", {}, el(".heading", {}, ui.style.titles.tree, el("small", {}, key)), this.tree),
        this.chart,
      ),
    );
    /** The diagram on show. @type {{ key: string, run: any, picture: any } | null} */
    this.shown = null;
    /** The player of one subproblem's compile, while it stands in for this one. @type {any} */
    this.inner = null;
    this.blank = { camera: { canvas: { width: 0, height: 0 }, zoom() {} }, glide() {}, fit() {} };
  }

  /** What the player zooms, fits and destroys. */
  get picture() {
    return this.shown?.picture ?? { ...this.blank, destroy() {} };
  }

  /** @param {unknown} vis */
  attach(vis) {
    this.vis = vis;
  }

  destroy() {
    this.inner?.destroy();
    this.picture.destroy();
  }

  /** @param {{ byRound: boolean, task: any, word: string, reference: unknown, quiz: any,
   *   palette: Palette, hide: Set<string>, animate: boolean }} state */
  draw({ byRound, task, word, reference, quiz, palette, hide, animate }) {
    const { run, ui } = this;
    if (this.inner) {
      const { theme } = this.player.root.dataset;
      if (run.index !== this.left) return this.comeBack();
      return theme !== this.inner.root.dataset.theme && this.inner.setTheme(theme);
    }
    for (const name of /** @type {const} */ (["narration", "bound", "strings", "legend"]))
      this[name].hidden = hide.has(name) && !(task && name === "narration");
    this.chart.hidden = this.bound.hidden;
    this.element.classList.toggle("silent", this.narration.hidden && this.bound.hidden);
    /** @type {SearchStep} */
    const step = run.step;
    const scene = sceneOf(step, { byRound });
    const text = task?.text ?? scene.text;
    if (text !== this.said) fill(this.narration, task ? math(text) : withTerms(text, ui));
    this.said = text;
    this.narration.classList.toggle("asking", Boolean(task));
    const lower = lengthOf(step.best);
    const range = lower === step.upper ? `= ${lower}` : `${lower} to ${step.upper}`;
    const best = step.best && el("small", {}, el("code", {}, run.spell(step.best)));
    fill(this.bound, "Optimum", el("strong", {}, range), best || null);
    fill(this.chart, boundsChart(run.steps, run.index));
    const fitted = word && !task ? examine(run, word).word : Array.from(step.word || step.best);
    const scrolls = [
      drawWord(this.strings, run, fitted, ui),
      drawTree(this.tree, {
        subproblems: run.search.subproblems,
        tree: treeAt(run.steps, run.index),
        current: step.subproblem,
        picked: task?.chosen ?? [],
        spell: (letters) => run.spell(letters),
        open: (id) => (task ? this.answer(task, id) : this.stepThrough(id)),
      }),
    ];
    if (!fitted.length) this.strings.querySelector(".spelled")?.replaceChildren("The strings");
    fill(this.lead, task?.card() ?? (run.atEnd && quiz?.outcomes.some(Boolean) && reviewCard(quiz, ui)));
    fill(this.aside, reference);
    this.drawDiagram(scene, step.shown, palette, hide, animate, Boolean(task));
    fitText(this.narration);
    for (const scroll of scrolls) scroll();
  }

  /** @param {Scene} scene @param {number} shown the subproblem @param {Palette} palette
   * @param {Set<string>} hide @param {boolean} animate @param {boolean} asking */
  drawDiagram(scene, shown, palette, hide, animate, asking) {
    const key = scene.diagram;
    const enter = button("Step through its compile", () => this.stepThrough(shown, key), {
      class: "action",
      "data-key": "step-through",
      "data-testid": "step-through",
    });
    fill(this.caption, el("b", {}, scene.caption), scene.step > 0 && !asking && enter);
    if (key !== this.shown?.key) {
      this.picture.destroy();
      this.diagram.replaceChildren();
      /** @type {any} */
      const run = key && new Run(this.run.search.diagrams[key]);
      this.shown = key ? { key, run, picture: new Diagram(this.vis, this.diagram, run, () => {}) } : null;
    }
    if (!this.shown) return fill(this.legend);
    const { run, picture } = this.shown;
    const moved = run.index !== scene.step;
    run.seek(scene.step);
    const shot = shotOf(run, scene, { hide }, palette.style);
    const plain = run.steps.map((/** @type {object} */ each) => ({ ...each, selected: null, lit: [] }));
    const timeline = new Timeline([{ steps: plain }]);
    if (scene.key) fill(this.legend, el("small", {}, scene.key));
    else drawLegend(this.legend, timeline, palette, shot.hide, this.ui.define)(scene.step);
    this.lead.style.translate = "";
    const over = this.lead.offsetWidth > 0 && getComputedStyle(this.lead).position === "absolute";
    if (moved) picture.placed = false;
    picture.show(shot, palette, { card: over ? this.lead : null, animate: animate && !moved });
  }

  /** @param {any} task @param {number} id */
  answer(task, id) {
    const { name } = this.run.search.subproblems[id];
    task.toggle?.(name);
  }

  /**
   * Play a subproblem's own compile in place of the search. One that was pruned unseen has none,
   * so go to the step that says why.
   * @param {number} id @param {string} [wanted]
   */
  stepThrough(id, wanted) {
    const { player, run } = this;
    const { diagrams, subproblems } = run.search;
    const key = wanted ?? [`${id}-relaxed`, `${id}-beam`].find((each) => each in diagrams);
    if (!key) {
      const at = run.steps.findIndex((/** @type {SearchStep} */ s) => s.subproblem === id);
      return at >= 0 && this.ui.goToStep(at);
    }
    player.pause();
    const frame = el(".frame");
    const { theme } = player.root.dataset;
    const chooseTheme = (/** @type {string} */ chosen) => {
      player.setTheme(chosen);
      player.host.chooseTheme?.(chosen);
    };
    this.left = run.index;
    player.root.replaceWith(frame);
    const host = { theme, chooseTheme, alone: player.host.alone, hide: ["welcome"] };
    const data = { ...player.data, runs: [diagrams[key]] };
    const inner = new player.constructor(this.vis, frame, data, host);
    const { name, word } = subproblems[id];
    const back = button("‹ Back to the search", () => this.comeBack(), {
      class: "action primary",
      title: "Esc",
      "data-testid": "come-back",
    });
    const where = word ? `what is left of the strings after ${run.spell(word)}` : "the whole problem";
    inner.root.prepend(el(".within", {}, back, el("b", {}, name), `${inner.runs[0].title}, on ${where}`));
    const close = inner.actions.close.run;
    inner.actions.close.run = () =>
      inner.reference || inner.inspected || inner.word ? close() : this.comeBack();
    inner.root.focus({ preventScroll: true });
    this.inner = inner;
  }

  comeBack() {
    const { inner, player } = this;
    this.inner = null;
    inner.destroy();
    inner.frame.replaceWith(player.root);
    player.setTheme(player.root.dataset.theme); // colours cannot be read off the page
    player.root.focus({ preventScroll: true });
  }
}
