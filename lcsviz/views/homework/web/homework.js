// The homework's page. On a platform, that names the student and keeps the answers. Elsewhere the
// student types an id, and the browser keeps them.
import { Progress } from "../../course/web/progress.js";
import { Stage } from "../../course/web/stage.js";
import { Attempt, drawOf, percent } from "./attempt.js";
import { Platform } from "./scorm.js";
import { UNLISTED, keyOf, plainId, variantsOf } from "./student.js";

/** @typedef {import("./types.js").Task} Task */
/**
 * @typedef {object} Store
 * @property {() => string} load
 * @property {(answers: string, score: number, finished: boolean) => boolean} save
 */

const byId = (/** @type {string} */ id) => /** @type {any} */ (document.getElementById(id));
/** @type {import("./types.js").Homework} */
const homework = JSON.parse(byId("homework").textContent);
const found = Platform.find(window);
const platform = found?.student ? found : null;
const progress = new Progress(`homework/${homework.id}`);
const dark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (dark.matches ? "dark" : "light");
const stage = new Stage(byId("frame"), { theme: systemTheme(), chooseTheme });

const UNSAVED = platform
  ? "The platform has not taken your latest answers. It is asked again with each answer. " +
    "If this stays, save the hand-in file before you leave."
  : "This browser does not let the page keep your answers. Save the hand-in file before you leave.";
const NAMELESS =
  "The platform does not say who you are, so it will get no score. Open the homework there again, " +
  "or go on here and save a hand-in file.";
const CHANGED = "The homework has been changed since your last visit, so it starts afresh.";
/** @type {Record<string, string>} */
const MODES = {
  browse: "This is a preview, with other strings than yours. No answer is recorded.",
  review: "This attempt is over, and no further answer is recorded.",
};

/** @type {Map<string, Task[]>} */
const loaded = new Map();
Object.assign(globalThis, { lcsvizLoaded: loaded.set.bind(loaded) });

/**
 * @param {string} variant
 * @returns {Promise<Task[] | undefined>}
 */
function load(variant) {
  return new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: `data/${variant}.js` });
    script.onload = script.onerror = () => resolve(loaded.get(variant));
    document.head.append(script);
  });
}

/**
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text; // or it is spoken again
  byId(id).hidden = !text;
}

/** @param {string} theme */
function chooseTheme(theme) {
  document.documentElement.dataset.theme = theme;
  stage.setTheme(theme);
}

/**
 * @param {string} student
 * @returns {Store}
 */
function browserStore(student) {
  const key = `answers/${keyOf(homework, student)}`;
  return {
    load: () => String(progress.read(key) ?? ""),
    save: (answers) => progress.write(key, answers),
  };
}

function signIn() {
  stage.clear();
  progress.write("student", null);
  for (const id of ["work", "account", "id-fault"]) byId(id).hidden = true;
  say("fault", found ? NAMELESS : "");
  byId("sign-in").hidden = false;
  byId("id").focus();
  let doubted = "";
  byId("sign-in").onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const student = byId("id").value.trim();
    const hasList = Object.keys(homework.draws).length > 0;
    if (!plainId(student)) return say("id-fault", "Type your id first.");
    if (hasList && !homework.draws[keyOf(homework, student)] && student !== doubted) {
      doubted = student;
      const advice = "Check it; if it is right, press Start again.";
      return say("id-fault", `The id "${student}" is not on the class list. ${advice}`);
    }
    progress.write("student", student);
    begin(student, browserStore(student));
  };
}

/**
 * @param {string} student
 * @param {Store} store
 */
async function begin(student, store) {
  const stored = store.load();
  const storedDraw = drawOf(homework, stored);
  // Who began with the pool's tasks keeps them, though the class list may have grown since.
  const draw =
    storedDraw === UNLISTED ? UNLISTED : (homework.draws[keyOf(homework, student)] ?? UNLISTED);
  const variants = variantsOf(homework, student, draw);
  await Promise.all([...new Set(variants)].map(load));
  const missing = variants.find((variant) => !loaded.has(variant));
  if (missing) {
    const need = "The homework needs its whole folder, unzipped.";
    return say("fault", `data/${missing}.js could not be loaded. ${need}`);
  }
  const tasks = variants.map((variant, task) => /** @type {Task[]} */ (loaded.get(variant))[task]);
  const attempt = new Attempt(homework, student, draw, tasks);
  attempt.restore(stored);
  const standing = platform ? MODES[platform.mode] : found && NAMELESS;
  const notice = standing ?? (stored && storedDraw !== draw ? CHANGED : "");
  new Sitting(attempt, store, notice).open();
}

/** The page while one student works. */
class Sitting {
  /**
   * @param {Attempt} attempt
   * @param {Store} store
   * @param {string} notice
   */
  constructor(attempt, store, notice) {
    this.attempt = attempt;
    this.store = store;
    this.notice = notice;
    /** The task on show, or else the summary, which follows the last. */
    this.current = 0;
    this.buttons = [...homework.titles, ""].map((_, task) =>
      Object.assign(document.createElement("button"), {
        type: "button",
        onclick: () => this.show(task),
      }),
    );
  }

  open() {
    byId("sign-in").hidden = true;
    byId("work").hidden = byId("account").hidden = false;
    byId("change").hidden = Boolean(platform);
    byId("student").textContent = this.attempt.student;
    byId("tasks").replaceChildren(...this.buttons);
    byId("hand-in").onclick = byId("hand-in-now").onclick = () => this.handIn();
    say("fault", this.notice || (platform || progress.lasts ? "" : UNSAVED));
    // Saving again sends a score that was lost with the connection.
    if (this.attempt.answers.some((given) => Object.keys(given).length)) this.save();
    this.carryOn();
  }

  /** To the next task that is open; with none, to the summary. */
  carryOn() {
    const { finished } = this.attempt;
    const next = [finished.indexOf(false, this.current), finished.indexOf(false), finished.length];
    this.show(next.find((task) => task >= 0) ?? 0);
  }

  /** @param {number} number */
  show(number) {
    const { attempt, store } = this;
    const task = attempt.tasks[(this.current = number)];
    attempt.restore(store.load());
    stage.clear();
    byId("task").hidden = !task;
    byId("summary").hidden = Boolean(task);
    this.drawMarks();
    document.title = homework.name;
    if (!task) return byId("outcome").focus();
    const title = `Task ${number + 1} of ${attempt.tasks.length}: ${homework.titles[number]}`;
    byId("title").textContent = title;
    document.title = `${title} · ${homework.name}`;
    byId("strings").textContent = task.strings.join(" ");
    byId("title").focus();
    stage.show(
      { kind: "player", data: JSON.stringify(task.data) },
      {
        hide: ["welcome"],
        answers: { ...attempt.answers[number] },
        onAnswer: (/** @type {string} */ id, /** @type {any} */ answer) => {
          attempt.restore(store.load()); // another tab may have answered first
          attempt.answer(number, id, answer);
          this.save();
          this.drawMarks();
        },
        onDone: () => this.carryOn(),
      },
    );
  }

  save() {
    const { attempt } = this;
    const saved = this.store.save(
      attempt.pack(),
      percent(attempt.credits),
      attempt.finished.every(Boolean),
    );
    say("fault", saved ? this.notice : UNSAVED);
  }

  drawMarks() {
    const { credits, finished } = this.attempt;
    const done = finished.filter(Boolean).length;
    const marks = credits.map((credit, task) => (finished[task] ? `${percent([credit])}%` : "open"));
    this.buttons.forEach((button, task) => {
      const note = finished[task] ? ` · ${Math.round(100 * credits[task])}%` : "";
      button.textContent = task < credits.length ? `Task ${task + 1}${note}` : "Summary";
      if (task === this.current) button.setAttribute("aria-current", "step");
      else button.removeAttribute("aria-current");
    });
    say("score", `Score ${percent(credits)}%, ${done} of ${credits.length} tasks done`);
    say("outcome", done === credits.length ? "You have finished" : "Some tasks are still open");
    const items = marks.map((text, task) =>
      Object.assign(document.createElement("li"), {
        textContent: `${homework.titles[task]}: ${text}`,
      }),
    );
    byId("marks").replaceChildren(...items);
    byId("what-now").textContent = platform
      ? "The platform gets your score with each answer. You need the hand-in file only if your " +
        "lecturer asks for it."
      : "Nothing has been sent anywhere. Save the hand-in file, and give it to your lecturer.";
  }

  handIn() {
    const { attempt, store } = this;
    attempt.restore(store.load());
    const file = new Blob([attempt.handIn(new Date())], { type: "application/json" });
    const stem = `${homework.name} ${attempt.student}`.replace(/[^\p{L}\p{N}]+/gu, "-");
    const link = { href: URL.createObjectURL(file), download: `${stem}.json` };
    Object.assign(document.createElement("a"), link).click();
  }
}

dark.addEventListener("change", () => chooseTheme(systemTheme()));
chooseTheme(systemTheme());
byId("change").onclick = signIn;
const remembered = progress.read("student");
addEventListener("pagehide", () => found?.finish());
// A page that comes back from the browser's cache has finished its session.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
if (platform) begin(platform.mode === "browse" ? "(preview)" : platform.student, platform);
else if (typeof remembered === "string") begin(remembered, browserStore(remembered));
else signIn();
