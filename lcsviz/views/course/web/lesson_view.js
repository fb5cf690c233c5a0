// A lesson, one part at a time, beside a picture at the step that the part is about. The Learn page
// and the static course both host it, on the elements of view.html.
import { resolvePlace, turnPart } from "./places.js";
import { Stage } from "./stage.js";

/** @typedef {import("./types.js").Place} Place */
/** @typedef {import("./types.js").Part} Part */
/** @typedef {import("./types.js").Lesson} Lesson */
/**
 * @typedef {object} LessonHost
 * @property {import("./types.js").Outline} outline
 * @property {import("./progress.js").Progress} progress
 * @property {string} theme
 * @property {(theme: string) => void} chooseTheme  Sets it for the whole page.
 * @property {(name: string) => Lesson | undefined} lesson  If it is not here yet, the host
 *   fetches it and then calls `refresh`.
 * @property {(place: Place, replace: boolean) => void} moved  Writes the address.
 * @property {{label: string, go: () => void}} onward  What follows the last lesson.
 * @property {(query: string, page: string) => string} [tryOwn]  The address at which the run on
 *   show opens with its strings free to change, if there is such a place.
 * @property {(address: string) => void} [open]  Goes there, if following the link would not do.
 */

/**
 * @param {Element} list  A dl.
 * @param {Record<string, string>} glossary
 */
export function fillGlossary(list, glossary) {
  const item = (/** @type {string} */ tag, /** @type {string} */ text) => {
    const element = document.createElement(tag);
    text.split("^lp").forEach((piece, index) => {
      if (index) element.appendChild(document.createElement("sup")).textContent = "lp";
      element.append(piece);
    });
    return element;
  };
  const entries = Object.entries(glossary);
  list.replaceChildren(...entries.flatMap(([term, text]) => [item("dt", term), item("dd", text)]));
}

export class LessonView {
  /**
   * @param {HTMLElement} root
   * @param {LessonHost} host
   */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.stage = new Stage(this.find("picture"), host);
    /** @type {Place} */
    this.place = { lesson: "", part: 1 };
    this.notice = "";
    /** @type {Lesson | undefined} */
    this.lesson = undefined;
    /** @type {import("./types.js").Scene | null} */
    this.scene = null;
    root.dataset.theme = host.theme;
    host.progress.carryOver(host.outline.reworded);
    fillGlossary(this.find("terms"), host.outline.glossary);
    const clicks = {
      "previous-lesson": () => this.turnLesson(-1),
      "next-lesson": () => this.turnLesson(1),
      "part-back": () => this.go(turnPart(this.place, -1, this.host.outline.moved)),
      "part-next": () => this.carryOn(),
      again: () => this.direct(this.scene),
      glossary: () => this.find("glossary-box").showModal(),
      "glossary-close": () => this.find("glossary-box").close(),
    };
    for (const [name, act] of Object.entries(clicks)) this.find(name).onclick = act;
    this.find("own").onclick = (/** @type {MouseEvent} */ event) => {
      const newTab = event.ctrlKey || event.metaKey || event.shiftKey;
      if (newTab || !host.open) return;
      event.preventDefault();
      host.open(this.find("own").getAttribute("href"));
    };
    const chooser = this.find("chooser");
    chooser.onchange = () => this.go({ lesson: chooser.value, part: 1 });
    // Or the player, and Streamlit, would take the keys that are meant for these.
    for (const name of ["glossary-box", "chooser"])
      this.find(name).onkeydown = (/** @type {Event} */ event) => event.stopPropagation();
  }

  /**
   * @param {string} name
   * @returns {any}
   */
  find(name) {
    return this.root.querySelector(`[data-testid="lesson-${name}"]`);
  }

  get names() {
    return this.host.outline.lessons.map(({ name }) => name);
  }

  /** @returns {Part | undefined} */
  get part() {
    return this.lesson?.parts[this.place.part - 1];
  }

  /**
   * Show what an address names; with none, where the student left off.
   * @param {Place | null} wanted
   */
  arrive(wanted) {
    const place = wanted ?? this.host.progress.place;
    const known = place && this.names.includes(place.lesson);
    const notice =
      wanted && !known ? `There is no lesson named "${wanted.lesson}". Here is the first.` : "";
    this.go(known ? place : { lesson: this.names[0], part: 1 }, true, notice);
  }

  /** @param {Place} place */
  go(place, replace = false, notice = "") {
    this.place = place;
    this.notice = notice;
    this.scene = null;
    this.host.moved(place, replace);
    this.refresh();
    this.find("text").scrollTop = 0;
    if (!replace && this.root.getBoundingClientRect().top < 0) this.root.scrollIntoView(false);
  }

  /** @param {number} by */
  turnLesson(by) {
    this.go({ lesson: this.names[this.names.indexOf(this.place.lesson) + by], part: 1 });
  }

  carryOn() {
    const { place, lesson, names } = this;
    if (place.part < (lesson?.parts.length ?? 0))
      this.go(turnPart(place, 1, this.host.outline.moved));
    else if (place.lesson !== names.at(-1)) this.turnLesson(1);
    else this.host.onward.go();
  }

  refresh() {
    const { host, place } = this;
    const lesson = (this.lesson = host.lesson(place.lesson));
    this.drawChooser();
    this.root.ariaBusy = String(!lesson);
    this.find("part-next").disabled = !lesson;
    if (!lesson) return; // the former part stays, dimmed, until this one is here
    if (!lesson.error) {
      const resolved = resolvePlace(place, lesson.parts, host.outline.moved);
      if (resolved !== place) return this.go(resolved, true, this.notice);
      host.progress.visit(place, place.part === lesson.parts.length);
    }
    this.say("notice", [host.outline.notice, this.notice].filter(Boolean).join(" "));
    this.say("error", lesson.error ?? "");
    this.find("heading").innerHTML = this.part?.heading ?? "";
    this.find("heading").hidden = !this.part?.heading;
    this.find("prose").innerHTML = this.part?.text ?? "";
    this.drawAnswers();
    this.drawOutcome(lesson);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  say(name, text) {
    Object.assign(this.find(name), { textContent: text, hidden: !text });
  }

  drawChooser() {
    const { outline, progress } = this.host;
    const option = (/** @type {{name: string, title: string}} */ { name, title }, index = 0) =>
      new Option(`${index + 1}. ${title}${progress.finished(name) ? " ✓" : ""}`, name);
    this.find("chooser").replaceChildren(...outline.lessons.map(option));
    this.find("chooser").value = this.place.lesson;
    this.find("previous-lesson").disabled = this.place.lesson === this.names[0];
    this.find("next-lesson").disabled = this.place.lesson === this.names.at(-1);
  }

  drawAnswers() {
    const { part, lesson, place } = this;
    const buttons = (part?.answers ?? []).map(({ text }, index) =>
      Object.assign(document.createElement("button"), {
        type: "button",
        innerHTML: text,
        onclick: () => {
          if (!part || !lesson || lesson !== this.lesson) return;
          this.host.progress.answer(place.lesson, part.id, index);
          this.drawOutcome(lesson);
          this.find("feedback").scrollIntoView({ block: "nearest" });
        },
      }),
    );
    this.find("answers").replaceChildren(...buttons);
    this.find("answers").hidden = !buttons.length;
  }

  /**
   * All that an answer can change.
   * @param {Lesson} lesson
   */
  drawOutcome(lesson) {
    const { part, place, host } = this;
    const chosen = (part && host.progress.given(place.lesson, part.id)?.last) ?? -1;
    const answer = part?.answers[chosen];
    [...this.find("answers").children].forEach((button, index) =>
      button.setAttribute("aria-pressed", String(index === chosen)),
    );
    const verdict = answer?.right ? "✓ Right." : "✗ Not quite.";
    this.find("feedback").innerHTML = answer ? `<b>${verdict}</b> ${answer.feedback}` : "";
    this.find("text").dataset.right = answer?.right ?? "";

    const parts = lesson.parts.length;
    this.say("count", parts ? `Part ${place.part} of ${parts}` : "");
    this.drawScore(lesson);
    this.find("part-back").disabled = place.part === 1 || !parts;
    const after = place.lesson === this.names.at(-1) ? host.onward.label : "Next lesson";
    this.find("part-next").textContent = place.part < parts ? "Continue" : after;

    const scene = (answer?.right ? part?.then : part?.show) ?? null;
    // A wrong answer leaves the player where the student has taken it.
    if (!scene || JSON.stringify(scene) !== JSON.stringify(this.scene)) this.direct(scene);
  }

  /** @param {Lesson} lesson */
  drawScore(lesson) {
    const { right, answered } = this.host.progress.score(this.place.lesson, lesson.parts);
    this.say("score", answered ? `${right} of ${answered} right` : "");
  }

  /**
   * The player's options for this part's task, if it has one.
   * @param {Lesson} lesson
   */
  taskOptions(lesson) {
    const { part, place, host } = this;
    if (!part?.task) return {};
    /** @type {import("../../player/web/quiz_types").QuizHost["onAnswer"]} */
    const onAnswer = (id, answer, { right }) => {
      host.progress.answerTask(place.lesson, part.id, id, answer, right);
      this.drawScore(lesson);
    };
    const { answers } = host.progress.work(place.lesson, part.id);
    return { answers, onAnswer, onDone: () => this.find("part-next").focus() };
  }

  /** @param {import("./types.js").Scene | null} scene */
  direct(scene) {
    const { lesson, stage } = this;
    this.scene = scene;
    if (scene && lesson)
      stage.show(lesson.pictures[scene.picture], { ...scene.options, ...this.taskOptions(lesson) });
    else stage.clear();
    this.find("again").hidden = !scene;
    const link = scene?.link ?? this.lesson?.link;
    const address = link && this.host.tryOwn?.(link.query, link.page);
    Object.assign(this.find("own"), { href: address ?? "", hidden: !address });
  }

  /** @param {string} theme */
  setTheme(theme) {
    if (theme === this.root.dataset.theme) return;
    this.root.dataset.theme = theme;
    this.stage.setTheme(theme);
  }
}
