// Everything on show for one run: narration, diagram, cards and panels.
import { endingCard, lossCard, nodeCard, wordCard } from "./cards.js";
import { Diagram } from "./diagram.js";
import { TARGET, button, el, fill, icon, math } from "./dom.js";
import {
  drawBound,
  drawCode,
  drawCollectors,
  drawPositions,
  drawQueue,
  drawWord,
} from "./panels.js";
import { withTerms } from "./reference.js";
import { examine } from "./word.js";

const VIEW_TOOLS = [
  ["zoom-in", "Zoom in (+)", "M12 5v14M5 12h14"],
  ["zoom-out", "Zoom out (−)", "M5 12h14"],
  ["fit", "Show all (0)", "M4 12h16M8 8l-4 4 4 4M16 8l4 4-4 4"],
];

export class Pane {
  constructor(run, ui, titled) {
    Object.assign(this, { run, ui });
    const part = (name, spec = "") => (this[name] = el(`${spec}.${name}`, { "data-testid": name }));
    const tools = VIEW_TOOLS.map(([action, label, path]) =>
      button(icon(path), () => ui.act(action), {
        "aria-label": label,
        title: label,
        "data-testid": action,
      }),
    );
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
        part("diagram"),
        part("welcome"),
        el(".view-tools", {}, tools),
        part("lead"),
        part("aside"),
        run.notice && el("p.notice", { "data-testid": "notice" }, run.notice),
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
    if (!titled) {
      const play = button([icon("M7 4l13 8-13 8z"), " Play"], () => ui.act("play"), {
        class: "action primary",
      });
      fill(
        this.welcome,
        el("b", {}, "How long can a word be that fits into every string?"),
        play,
        el("small", {}, "or step with the → and ← keys"),
      );
    }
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

  draw({ byRound, task, word, inspected, reference, palette, animate, advancing }) {
    const { run, ui } = this;
    const { step } = run;
    const beats = run.beats(byRound);
    const examined = word && !task ? examine(run, word) : null;
    const ending = run.atEnd && !task ? run.ending : null;
    const inspecting = !task?.masked && run.scene.nodes.has(inspected) ? inspected : null;
    const worked = beats.findLast((beat) => beat.table.length);
    const shot = this.compose(beats, task, (examined ?? ending)?.path ?? [], inspecting);

    const text = task?.text ?? ((byRound && step.summary) || step.text);
    if (text !== this.said) fill(this.narration, task ? math(text) : withTerms(text, ui));
    this.said = text;
    this.narration.classList.toggle("asking", Boolean(task));
    this.fitNarration();
    this.diagram.setAttribute(
      "aria-label",
      `Diagram with ${run.scene.nodes.size} nodes. Press N to inspect them in turn.`,
    );
    drawBound(this.bound, run, ui);
    if (examined) drawWord(this.strings, run, examined.word);
    else if (ending && inspecting == null)
      drawWord(this.strings, run, Array.from(ending.word), ending.failsIn);
    else {
      const current =
        inspecting ??
        (task
          ? step.selected
          : byRound
            ? (step.selected ?? step.node)
            : (step.node ?? step.selected));
      drawPositions(
        this.strings,
        run,
        current,
        inspecting == null && !task && !byRound && step.kind === "create",
        ui,
      );
    }
    drawQueue(this.queue, run, shot, ui);
    if (this.collectors) drawCollectors(this.collectors, run, shot.masked, ui);
    drawCode(
      this.code,
      run,
      beats.map((beat) => beat.kind),
    );
    fill(
      this.lead,
      task?.card() ??
        (examined
          ? wordCard(examined)
          : ending
            ? endingCard(run, ui)
            : worked && lossCard(run, worked, ui)),
    );
    this.welcome.hidden = run.index > 0 || Boolean(task || examined);
    fill(this.aside, reference ?? (inspecting != null && nodeCard(run, inspecting, ui)));
    const overlaid = getComputedStyle(this.lead).position === "absolute";
    const card = {
      width: overlaid ? this.lead.offsetWidth : 0,
      height: this.lead.offsetHeight,
      keepLeft: this.aside.hasChildNodes(),
    };
    const { left, top } = this.picture.show(shot, palette, { card, animate, advancing });
    this.lead.style.translate = overlaid ? `${left}px ${top}px` : "";
  }

  /** The narration's box never changes size, or the diagram would jump; long text shrinks. */
  fitNarration() {
    const { narration } = this;
    for (const size of ["", "long", "longest"]) {
      narration.dataset.size = size;
      if (narration.scrollHeight <= narration.clientHeight + 2) break;
    }
  }

  /** What the diagram should stress, and which nodes to keep in view, the main one first. */
  compose(beats, task, path, inspecting) {
    const { run } = this;
    const { step } = run;
    const loss = task ? null : beats.findLast((beat) => beat.gone.length);
    const lit = (task ? task.lit : beats.flatMap((beat) => beat.lit)).filter((key) =>
      run.scene.arcs.has(key),
    );
    const ends = [...lit, ...(task ? [] : step.long)].flatMap((key) => [
      run.edge.get(key).to,
      run.edge.get(key).from,
    ]);
    const layer = step.kind === "layer" ? run.queue().map((row) => row.id) : [];
    let focus = [step.node ?? step.selected, ...(loss?.gone.slice(0, 4) ?? []), ...ends, ...layer];
    if (step.kind === "deadend") focus = [step.node, TARGET];
    if (path.length) focus = path.toReversed();
    if (task) focus = task.focus;
    if (inspecting != null) focus = [inspecting];
    return {
      selected: step.selected,
      picked: task ? task.picked : inspecting == null ? [] : [inspecting],
      asking: Boolean(task),
      masked: task?.masked,
      lit: new Set(lit),
      path,
      loss,
      focus: focus.filter((id) => id != null),
    };
  }
}
