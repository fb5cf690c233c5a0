// The bar of buttons and the timeline. Built once, then updated in place so that focus stays.
import { button, el, fill, icon } from "./dom.js";
import { KEYS } from "./keys.js";

export const SPEEDS = [0.5, 1, 2, 4, 8];

const ROOMY_MARKS = 30;
const LONG_RUN = 120; // steps; a shorter run needs fewer ways to jump
const PLAY = "M7 4l13 8-13 8z";
const PAUSE = "M8 5v14M16 5v14";
const ICONS = {
  first: "M6 5v14M18 5l-8 7 8 7",
  back: "M15 5l-8 7 8 7",
  play: PLAY,
  next: "M9 5l8 7-8 7",
  last: "M18 5v14M6 5l8 7-8 7",
  present: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  theme: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM12 4v16M12 9h7M12 15h7",
  export: "M12 4v11M7 11l5 5 5-5M5 20h14",
  help: "M8.5 9a3.5 3.5 0 1 1 5 3.2c-1 .5-1.5 1.2-1.5 2.3M12 18.5v.1",
};

export class Controls {
  constructor(player) {
    const { timeline, runs } = player;
    this.player = player;
    this.buttons = new Map();
    const make = (action, text) => {
      if (!player.actions[action]) return null;
      const { does, shown } = KEYS.find((key) => key.action === action);
      const attributes = {
        "data-testid": action,
        title: `${does} (${shown})`,
        "aria-label": text ? null : does,
      };
      this.buttons.set(
        action,
        button(text ?? icon(ICONS[action]), () => player.act(action), attributes),
      );
      return this.buttons.get(action);
    };
    const group = (...items) => el(".group", {}, items);
    const loss = runs.every((run) => run.method === "beam")
      ? "Drop"
      : runs[0].has("join")
        ? "Join"
        : "Merge";
    this.slider = el("input", {
      type: "range",
      min: timeline.first,
      max: timeline.last,
      "aria-label": "Timeline",
      "data-testid": "timeline",
      oninput: ({ target }) => player.jump(Number(target.value)),
    });
    this.marks = el(
      ".marks",
      { "aria-hidden": "true", flags: { dense: timeline.merges.length > ROOMY_MARKS } },
      this.mark("absorb", timeline.absorptions),
      this.mark("merge", timeline.merges),
    );
    this.counter = el("span.counter", { "data-testid": "counter" });
    this.expansion = runs[0].window && el("small.expansion", { "data-testid": "expansion" });
    const long = runs[0].window || timeline.last > LONG_RUN;
    this.speed = el(
      "select",
      {
        "aria-label": "Speed",
        "data-testid": "speed",
        onchange: ({ target }) => player.setSpeed(Number(target.value)),
      },
      SPEEDS.map((speed) => el("option", { value: speed }, `${speed}×`)),
    );
    this.word =
      player.actions.word &&
      el("input.word-field", {
        type: "text",
        placeholder: "Try a word",
        maxlength: 2000,
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: "false",
        "aria-label": "Type a word to light its path",
        "data-testid": "word",
        oninput: ({ target }) => player.setWord(target.value),
      });
    this.element = el(
      ".controls",
      { role: "group", "aria-label": "Player controls" },
      group(make("first"), make("back"), make("play"), make("next"), make("last")),
      el(
        ".track",
        {},
        el(".rail", {}, this.marks, this.slider),
        el(".count", {}, this.counter, this.expansion),
      ),
      group(
        make("previous-merge", `‹ ${loss}`),
        make("next-merge", `${loss} ›`),
        make("next-long", "Long arc ›"),
        long && make("next-fall", "Bound ›"),
        long && make("next-rescale", "Δ ›"),
        make("difference", "Difference"),
      ),
      group(
        make(
          "unit",
          runs[0].unit ?? (runs.every((run) => run.layered) ? "By layer" : "By expansion"),
        ),
        this.speed,
      ),
      group(make("predict", "Predict"), make("undo", "Undo"), this.word),
      group(make("export"), make("theme"), make("present"), make("help")),
    );
  }

  mark(kind, positions) {
    const { first, last } = this.player.timeline;
    return positions.map((position) => {
      const mark = el(`span.${kind}`);
      mark.style.left = `${(100 * (position - first)) / Math.max(1, last - first)}%`;
      return mark;
    });
  }

  update() {
    const { player, buttons } = this;
    const { first, last } = player.timeline;
    for (const [action, element] of buttons)
      element.setAttribute("aria-disabled", !player.can(action));
    if (this.showsPause !== player.playing)
      fill(buttons.get("play"), icon(player.playing ? PAUSE : PLAY));
    this.showsPause = player.playing;
    buttons.get("play").setAttribute("aria-label", player.playing ? "pause" : "play");
    buttons.get("unit")?.setAttribute("aria-pressed", player.byRound);
    if (buttons.has("predict")) {
      buttons.get("predict").setAttribute("aria-pressed", player.predicting);
      buttons.get("predict").textContent = player.predicting
        ? `Predict: ${player.quiz.score}`
        : "Predict";
    }
    if (this.word) this.word.hidden = player.predicting;
    this.marks.hidden = player.predicting;
    this.slider.value = player.position;
    this.slider.setAttribute(
      "aria-valuetext",
      `step ${player.position - first} of ${last - first}`,
    );
    this.counter.textContent = `${player.position - first} / ${last - first}`;
    if (this.expansion)
      this.expansion.textContent = player.requested
        ? "preparing…"
        : `expansion ${player.runs[0].step.expansion.toLocaleString("en")}`;
    this.speed.value = player.speed;
  }
}
