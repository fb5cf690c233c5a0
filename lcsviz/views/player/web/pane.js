// Everything on show for one run: narration, diagram, cards and panels.
import { endingCard, nodeCard, wordCard } from "./cards.js";
import { Diagram } from "./diagram.js";
import { button, el, fill, icon, math } from "./dom.js";
import { lossCard } from "./loss_card.js";
import { fitText } from "./narration.js";
import { drawBound, drawCode, drawCollectors, drawQueue } from "./panels.js";
import { reviewCard } from "./quiz.js";
import { withTerms } from "./reference.js";
import { sceneOf, shotOf } from "./shot.js";
import { drawPositions, drawWord } from "./strings.js";
import { welcome } from "./welcome.js";
import { examine } from "./word.js";

const PANELS = ["strings", "queue", "collectors", "code"];
const VIEW_TOOLS = [
  ["zoom-in", "Zoom in (+)", "M12 5v14M5 12h14"],
  ["zoom-out", "Zoom out (−)", "M5 12h14"],
  ["fit", "Show all (0)", "M4 12h16M8 8l-4 4 4 4M16 8l4 4-4 4"],
];

export class Pane {
  constructor(run, ui, titled) {
    Object.assign(this, { run, ui, titled });
    const part = (name, spec = "") => (this[name] = el(`${spec}.${name}`, { "data-testid": name }));
    const tools = VIEW_TOOLS.map(([action, label, path]) =>
      button(icon(path), () => ui.act(action), {
        "aria-label": label,
        title: label,
        "data-testid": action,
      }),
    );
    this.switches = [
      ["view", "Plane", "Lay the nodes out by their positions in two strings (V)"],
      ["caption", "Labels", "Write labels under the nodes, in place of states (S)"],
    ].map(([action, label, title]) =>
      button(label, () => ui.act(action), { title, "data-testid": action }),
    );
    this.tools = el(".view-tools", {}, this.switches, tools);
    const hasCollectors = run.collects && !run.guided;
    this.element = el(
      ".pane",
      { role: "group", "aria-label": run.title },
      el(
        ".headline",
        {},
        el(".speech", {}, titled && el("b.title", {}, run.title), part("narration", "p")),
        el(".bound"),
      ),
      el(
        ".stage",
        {},
        el(".sheet", {}, part("diagram"), part("welcome"), this.tools, part("lead"), part("aside")),
        run.notice &&
          fill(part("notice", "p"), run.notice, ui.adjustable && run.advice && ` ${run.advice}`),
      ),
      el(
        ".panels",
        {},
        part("strings", ".panel"),
        part("queue", ".panel"),
        hasCollectors && part("collectors", ".panel"),
        part("code", ".panel"),
      ),
    );
    this.bound = this.element.querySelector(".bound");
    this.narration.setAttribute("aria-live", "polite");
    this.narration.setAttribute("aria-atomic", "true");
    this.narration.tabIndex = 0;
    this.diagram.setAttribute("role", "group");
  }

  /** vis measures its element, so this waits until the pane is in the page. */
  attach(vis) {
    this.picture = new Diagram(vis, this.diagram, this.run, (id) => this.ui.pick(id));
  }

  destroy() {
    this.picture.destroy();
  }

  draw(state) {
    const { byRound, task, word, inspected, reference, highlight, palette, hide } = state;
    const { run, ui } = this;
    const { step } = run;
    const scene = sceneOf(step, state);
    const examined = word && !task ? examine(run, word) : null;
    const ending = run.atEnd && !task ? run.ending : null;
    const walked = run.scene.nodes.has(inspected) ? inspected : null;
    const inspecting = task ? null : walked;
    const worked = run.steps[scene.loss];
    const shot = shotOf(run, scene, { ...state, inspected: walked, wordPath: examined?.path }, ui.style);
    const welcoming =
      step.kind === "start" &&
      !(this.titled || task || examined || highlight || hide.has("welcome"));
    this.arrange(welcoming, state);

    const text = task?.text ?? scene.text;
    if (text !== this.said) fill(this.narration, task ? math(text) : withTerms(text, ui));
    this.narration.classList.toggle("asking", Boolean(task));
    this.diagram.setAttribute(
      "aria-label",
      `Diagram with ${run.scene.nodes.size} nodes. Press N to inspect them in turn.`,
    );
    drawBound(this.bound, run, ui);
    const subject = inspecting ?? highlight?.[0];
    const current = task
      ? step.selected
      : byRound
        ? (step.selected ?? step.node)
        : (step.node ?? step.selected);
    const shown = (name) => this[name] && !this[name].hidden;
    const scrolls = [
      shown("strings") &&
        (examined
          ? drawWord(this.strings, run, examined.word, ui)
          : ending && subject == null
            ? drawWord(this.strings, run, Array.from(ending.word), ui)
            : drawPositions(
                this.strings,
                run,
                subject ?? current,
                subject == null && !task && !byRound && step.kind === "create",
                ui,
              )),
      shown("queue") && drawQueue(this.queue, run, shot, ui),
      shown("collectors") && drawCollectors(this.collectors, run, shot, ui),
      shown("code") &&
        drawCode(
          this.code,
          run,
          run.steps.slice(run.index + 1 - scene.events, run.index + 1).map(({ kind }) => kind),
        ),
    ];
    const reviewing = ending && state.quiz?.outcomes.some(Boolean);
    const own = () =>
      ending
        ? reviewing
          ? reviewCard(state.quiz, ui)
          : endingCard(run, ui)
        : worked && lossCard(run, worked, ui);
    fill(
      this.lead,
      task?.card() ?? (examined ? wordCard(run, examined) : !hide.has("cards") && own()),
    );
    fill(this.aside, reference ?? (inspecting != null && nodeCard(run, inspecting, ui)));
    this.said = text;
    fitText(this.narration);
    for (const scroll of scrolls) if (scroll) scroll();
    const over = (element) =>
      element.offsetWidth > 0 && getComputedStyle(element).position === "absolute";
    this.lead.style.translate = "";
    const covers = [this.tools, this.welcome, !reference && this.aside].filter(
      (each) => each && over(each),
    );
    const { view, animate, advancing } = state;
    const card = over(this.lead) ? this.lead : null;
    this.picture.show(shot, palette, { card, covers, view, animate, advancing });
  }

  /** Show the parts that matter by now, and that a lesson does not hide. */
  arrange(welcoming, { hide, view, caption, task, word }) {
    const { run, ui, element } = this;
    const due = (name) =>
      run.firstSteps[name] <= run.index || (task && name === "queue") || (word && name === "strings");
    const reducing = run.steps.slice(0, run.index + 1).some(({ kind }) => kind === "reduce");
    for (const name of PANELS)
      if (this[name])
        this[name].hidden =
          welcoming || hide.has(name) || !due(name) || (name === "queue" && reducing);
    for (const name of ["narration", "bound", "notice"])
      if (this[name]) this[name].hidden = hide.has(name) && !(task && name === "narration");
    element.classList.toggle(
      "bare",
      welcoming || PANELS.every((name) => !this[name] || hide.has(name)),
    );
    element.classList.toggle("silent", this.narration.hidden && this.bound.hidden);
    element.classList.toggle("welcoming", welcoming);
    this.welcome.hidden = !welcoming;
    if (welcoming && !this.welcome.hasChildNodes()) fill(this.welcome, welcome(run, ui));
    const [plane, labels] = this.switches;
    plane.hidden = !ui.can("view");
    labels.hidden = !ui.enabled("caption") || !(run.guided || run.firstSteps.collectors <= run.index);
    plane.setAttribute("aria-pressed", view === "plane");
    labels.setAttribute("aria-pressed", caption === "label");
  }
}
