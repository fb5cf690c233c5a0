// The player: one or two panes, a legend and the controls, all at one position in time.
//
// `host` is what the surrounding page offers or asks for:
//   theme, chooseTheme(theme)  the page's theme, and a way to change it
//   start, predict, visit      where to begin, whenever `visit` is new
//   memory                     the `snapshot` of an earlier player
//   alone                      it may take the page's keys
//   exports, lessonUrl         whether the page exports, and where its first lesson is
//   adjustable                 whether the page has controls for the input and the settings
//   highlight, hide, names, view   see `direct`
//   send(message), moved(position, predicting)
//   answers, onAnswer, scored  see QuizHost in quiz_types.d.ts
//   task, onDone()             the id of the task to open at, and a call when none is left
import { actionsOf } from "./actions.js";
import { Asking, hiddenBy } from "./asking.js";
import { SearchPane, SearchRun } from "./bnb_pane.js";
import { Choosing } from "./chooser.js";
import { Controls } from "./controls.js";
import { clamp, el } from "./dom.js";
import { listen } from "./keys.js";
import { drawLegend } from "./legend.js";
import { offering } from "./offer.js";
import { readPalette } from "./paint.js";
import { Pane } from "./pane.js";
import { Quiz } from "./quiz.js";
import { glossaryCard, keysCard } from "./reference.js";
import { Run } from "./run.js";
import { Timeline, after } from "./timeline.js";
import { Walker } from "./walk.js";

const STEP_MS = 1800; // at speed 1

export class Player {
  constructor(vis, frame, data, host) {
    Object.assign(this, {
      frame,
      data,
      host,
      playing: false,
      task: null,
      word: "",
      inspected: null,
      reference: null,
      requested: false,
      hide: new Set(host.hide),
      highlight: { at: host.start ?? 0, nodes: host.highlight },
    });
    const { speed = 1, byRound = false, caption = "state", ...memory } = host.memory ?? {};
    const resumed = host.memory && memory.id === data.id;
    this.runs = data.runs.map((run) => new (run.view === "search" ? SearchRun : Run)(run));
    for (const run of this.runs) run.names = host.names ?? [];
    this.timeline = new Timeline(this.runs, data.track);
    const { questions } = this.runs[0];
    this.quiz = questions.length ? new Quiz(this.runs[0], host) : null;
    const predict = host.memory && memory.visit === host.visit ? memory.predicting : host.predict;
    const predicting = Boolean(this.quiz && (predict || this.quiz.worked));
    Object.assign(this, { speed, byRound, caption, predicting, hidden: this.hide });
    // Whoever chooses the merges needs the labels before them.
    if (this.runs[0].guided && !memory.guided) this.caption = "label";
    this.view = host.view ?? memory.view ?? "layers";
    this.panes = this.runs.map((run, index) =>
      run.search
        ? new SearchPane(run, this.uiFor(index), this)
        : new Pane(run, this.uiFor(index), this.runs.length > 1),
    );
    this.actions = actionsOf(this);
    this.controls = new Controls(this);
    this.walker = new Walker(this);
    this.legend = el(".legend", { role: "group", "aria-label": "Legend" });
    this.root = el(
      ".player",
      {
        tabindex: 0,
        role: "region",
        "aria-label": "Decision diagram player",
        "data-testid": "player",
        flags: { "side-by-side": this.runs.length > 1 },
      },
      this.controls.element, // first for the Tab key, though last on the screen
      this.walker.element,
      el(
        ".panes",
        {},
        this.panes.map((pane) => pane.element),
      ),
      this.legend,
    );
    frame.replaceChildren(this.root);
    frame.player = this; // for tests and benchmarks
    this.panes.forEach((pane) => pane.attach(vis));
    this.stopKeys = listen(
      this.root,
      (action) => this.act(action),
      host.alone,
      (key) => (this.task?.mayType ? this.task.mayType(key) : true),
    );
    this.applyTheme(host.theme);
    this.begin(resumed ? memory.position : (host.start ?? 0));
    this.watchSize();
    // Carry on with what made the last player ask for this window.
    const { request } = memory;
    if (!resumed && request?.node != null)
      this.update({ inspected: { pane: 0, id: request.node } });
    if (!resumed && request?.playing) this.togglePlay();
  }

  get snapshot() {
    const { speed, byRound, position, predicting, view, caption } = this;
    return {
      id: this.data.id,
      visit: this.host.visit,
      speed,
      byRound,
      position,
      predicting,
      view,
      caption,
      guided: Boolean(this.runs[0].guided),
      request: this.requested,
      outcomes: this.quiz?.outcomes,
    };
  }

  /**
   * For a lesson: go to `start`, where the nodes of `highlight` (a list for each pane) stand out
   * in place of the step's own. `hide` names parts, terms and controls (payload.HIDEABLE),
   * `names` the strings, and `view` is "layers" or "plane".
   */
  direct({ start = this.position, highlight, hide, names = [], view = "layers" }) {
    this.pause();
    Object.assign(this, { hide: new Set(hide), highlight: { at: start, nodes: highlight }, view });
    Object.assign(this, { word: "", reference: null, byRound: false });
    for (const run of this.runs) run.names = names;
    this.actions = actionsOf(this);
    const former = this.controls.element;
    this.controls = new Controls(this);
    former.replaceWith(this.controls.element);
    this.applyTheme(this.root.dataset.theme);
    this.begin(start);
  }

  /** A run of tasks opens at one of them: the host's, or the first that is open, or an only one. */
  begin(position) {
    const { quiz, host, timeline } = this;
    if (!quiz?.worked) return this.arrive(clamp(position, timeline.first, timeline.last));
    const only = quiz.questions.length === 1 ? quiz.questions[0] : null;
    const question = quiz.questions.find(({ id }) => id === host.task) ?? quiz.open[0] ?? only;
    question ? this.ask(question) : this.arrive(timeline.last);
  }

  /** Ask the page for another window of a large run, once at a time. */
  request(message) {
    if (this.requested) return;
    this.requested = { ...message, playing: this.playing };
    this.pause();
    this.controls.update();
    this.host.send(message);
  }

  destroy() {
    this.pause();
    this.stopKeys();
    this.observer.disconnect();
    this.panes.forEach((pane) => pane.destroy());
  }

  /** What a pane's buttons may ask of the player. */
  uiFor(index) {
    return {
      act: (action) => this.act(action),
      can: (action) => Boolean(this.actions[action]),
      enabled: (action) => this.can(action),
      hides: (name) => this.hidden.has(name),
      style: this.data.style,
      lessonUrl: this.host.lessonUrl,
      adjustable: this.host.adjustable,
      close: () => this.close(),
      define: (term) => this.update({ reference: { term } }),
      goToStep: (step) => {
        this.byRound = false;
        this.jump(this.timeline.positionOf(index, step));
      },
      pick: (id) => {
        if (this.task && id != null) this.task.pick(id);
        else this.update({ inspected: id == null ? null : { pane: index, id }, reference: null });
      },
    };
  }

  get animate() {
    return !matchMedia("(prefers-reduced-motion: reduce)").matches;
  }

  /** The positions that Next and Back go to. */
  get stops() {
    return this.byRound ? this.timeline.rounds : this.timeline.stops;
  }

  can(action) {
    return Boolean(this.actions[action]) && (this.actions[action].can?.() ?? true);
  }

  /** Whether the player has such an action at all. */
  act(action) {
    if (this.can(action)) this.actions[action].run();
    return Boolean(this.actions[action]);
  }

  update(changes) {
    Object.assign(this, changes);
    this.draw();
  }

  close() {
    if (this.controls.word) this.controls.word.value = "";
    const opener = this.reference && this.opener;
    this.update({ reference: null, inspected: null, word: "" });
    (this.twinOf(opener) || this.root).focus({ preventScroll: true });
  }

  next() {
    if (this.task instanceof Asking) this.task.next();
    else if (this.position === this.timeline.last) this.request({ type: "window", to: "next" });
    else this.jump(after(this.stops, this.position), true);
  }

  /** `passed`: by Next, Back or Play, which tell a stretch without merges as one move. */
  jump(position, passed = false) {
    this.pause();
    this.go(position, this.position, passed);
  }

  /** Go to a position, unless an open question stands in the way. */
  go(position, from = this.position, passed = false) {
    if (
      this.task instanceof Asking &&
      !this.task.answered &&
      position >= this.position &&
      from === this.position
    )
      return this.draw();
    const question = this.predicting && this.quiz.between(from, position);
    if (!question) return this.arrive(position, null, passed);
    this.ask(question);
  }

  ask(question) {
    const { quiz } = this;
    const resume = this.playing;
    this.pause();
    const carryOn = () => {
      this.task = null;
      if (quiz.worked && quiz.open.length) return this.ask(quiz.open[0]);
      if (quiz.worked) {
        this.arrive(quiz.questions.length > 1 ? this.timeline.last : question.step);
        return this.host.onDone?.();
      }
      // Questions can share a step, so look again from just before this one.
      this.go(question.step, question.step - 1);
      if (resume && !this.task) this.togglePlay();
    };
    this.arrive(question.scene, new Asking(quiz, question, () => this.draw(), carryOn));
  }

  arrive(position, task = null, passed = false) {
    const advancing = position > this.position;
    Object.assign(this, { position, passed, requested: false });
    this.runs.forEach((run, index) => run.seek(this.timeline.track[position][index]));
    const [run] = this.runs;
    const deciding = run.decision && run.atEnd && this.host.send;
    this.task = task ?? (deciding ? new Choosing(run, () => this.draw(), this.host.send) : null);
    if (!this.task && !position && this.data.offer && this.host.send)
      this.task = offering(this.data.offer, this.host.send);
    this.inspected = null;
    this.draw(advancing);
    this.host.moved?.(position, this.predicting);
  }

  togglePlay() {
    if (this.playing) this.pause();
    else if (!(this.task instanceof Asking)) {
      const restart = !this.can("next");
      this.playing = true;
      if (restart) this.arrive(this.timeline.first);
      this.schedule(restart ? STEP_MS / this.speed : 0);
    }
    this.controls.update();
  }

  schedule(delay) {
    this.timer = setTimeout(() => {
      const position = after(this.stops, this.position);
      if (position == null && this.can("next")) return this.request({ type: "window", to: "next" });
      this.playing =
        position < this.timeline.last || Boolean(this.host.send && this.runs[0].window?.after);
      this.go(position ?? this.position, this.position, true);
      const lingers = this.runs.some((run) => run.step.table.length);
      if (this.playing) this.schedule(((lingers ? 2 : 1) * STEP_MS) / this.speed);
    }, delay);
  }

  pause() {
    clearTimeout(this.timer);
    this.playing = false;
  }

  setSpeed(speed) {
    this.speed = speed;
    this.controls.update();
  }

  setWord(word) {
    this.update({ word: word.trim() });
  }

  togglePredict() {
    this.predicting = !this.predicting;
    if (this.predicting) this.quiz.renew();
    this.word = "";
    if (this.controls.word) this.controls.word.value = "";
    this.arrive(this.position);
  }

  applyTheme(theme) {
    this.root.dataset.theme = theme;
    this.palette = readPalette(this.root, this.data.style);
    this.legend.hidden = this.hide.has("legend");
    this.showLegend = drawLegend(this.legend, this.timeline, this.palette, this.hide, (term) =>
      this.update({ reference: { term } }),
    );
  }

  setTheme(theme) {
    this.applyTheme(theme);
    this.draw();
  }

  watchSize() {
    const changed = ({ diagram, picture }) =>
      diagram.clientWidth !== picture.camera.canvas.width ||
      diagram.clientHeight !== picture.camera.canvas.height;
    this.observer = new ResizeObserver(() => {
      if (!this.frame.isConnected) return this.pause();
      if (!this.panes.some(changed)) return;
      this.applyTheme(this.root.dataset.theme); // styles may have arrived only now
      this.draw();
    });
    this.panes.forEach(({ diagram }) => this.observer.observe(diagram));
  }

  draw(advancing = false) {
    const scope = this.root.getRootNode();
    const focused = this.root.contains(scope.activeElement) ? scope.activeElement : null;
    const { byRound, passed, task, word, palette, animate, caption, position } = this;
    const hide = (this.hidden = hiddenBy(this.hide, this.predicting ? this.quiz : null, task));
    this.walker.update();
    this.controls.update();
    this.showLegend(position);
    const highlight = position === this.highlight.at && !task ? this.highlight.nodes : null;
    this.panes.forEach((pane, index) => {
      const inspected = this.inspected?.pane === index ? this.inspected.id : null;
      const reference = pane === this.panes.at(-1) ? this.referenceCard(pane.ui) : null;
      pane.draw({
        byRound: byRound && !task,
        passed: passed && !task,
        highlight: highlight?.some((nodes) => nodes.length) ? (highlight[index] ?? []) : null,
        hide,
        caption,
        view: pane.run.hasPlane && !hide.has("plane") ? this.view : "layers",
        quiz: this.predicting ? this.quiz : null,
        task,
        word,
        inspected,
        reference,
        palette,
        animate,
        advancing,
      });
    });
    // Redrawing replaces buttons; keep the keyboard's place, and take it to a new question.
    const isNew = task !== this.taskShown;
    this.taskShown = task;
    const mayFocus = focused || this.host.alone;
    if (focused?.isConnected === false || (isNew && task instanceof Asking && mayFocus)) {
      const same = !isNew && this.twinOf(focused);
      (same || this.root.querySelector("[data-first]") || this.root).focus({ preventScroll: true });
    }
    // The glossary and the keys take the focus, so that they are read; closing gives it back.
    if (this.reference && this.reference !== this.referenceShown) {
      if (!this.referenceShown) this.opener = focused;
      this.root.querySelector(".card:is(.glossary, .keys)")?.focus({ preventScroll: true });
    }
    this.referenceShown = this.reference;
  }

  /** The element, or the one that a redraw has put in its place. */
  twinOf(element) {
    if (element?.isConnected !== false) return element;
    const keyed = [...this.root.querySelectorAll("[data-key]")];
    return keyed.find((each) => each.dataset.key === element.dataset.key);
  }

  referenceCard(ui) {
    if (!this.reference) return null;
    return this.reference.keys
      ? keysCard(ui)
      : glossaryCard(this.data.glossary, this.reference.term, ui);
  }
}
