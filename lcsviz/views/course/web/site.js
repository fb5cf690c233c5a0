// Hosts the lesson view in the static course, with its contents, examples and exercises. The address
// ends in #lesson=merging&part=2, #example=paper, #exercise=7, #glossary or #contents, or in
// #workbench and then a link's parameters.
import { LessonView, fillGlossary } from "./lesson_view.js";
import { parsePlace, placeQuery } from "./places.js";
import { Progress } from "./progress.js";
import { Stage } from "./stage.js";

/** @typedef {{name: string, title: string, file: string, questions?: any, former?: string}} Entry */

const byId = (/** @type {string} */ id) => /** @type {any} */ (document.getElementById(id));
/** @type {Record<"lessons" | "example" | "exercise", Entry[]> & import("./types.js").Outline} */
const outline = JSON.parse(byId("outline").textContent);
const courseTitle = document.title;
const course = location.pathname.replace(/index\.html$/, "");
const progress = new Progress(course);
const dark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (dark.matches ? "dark" : "light");

/** @type {Map<string, any>} Each data file's content; undefined while it is on its way. */
const loaded = new Map();
Object.assign(globalThis, { lcsvizLoaded: loaded.set.bind(loaded) });

/**
 * @param {string} file
 * @returns {Promise<any>} Its data, if it is a data file.
 */
function runScript(file) {
  const script = Object.assign(document.createElement("script"), { src: file });
  return new Promise((resolve, reject) => {
    script.onload = () => resolve(loaded.get(file));
    script.onerror = () => reject(new Error(missing(file)));
    document.head.append(script);
  }).finally(() => script.remove());
}

const missing = (/** @type {string} */ file) =>
  `${file} could not be loaded. The course needs its whole folder, unpacked.`;

/**
 * @param {string} file
 * @returns {any} Undefined if it is not here yet; the page is drawn again when it is.
 */
function load(file) {
  if (!loaded.has(file)) {
    loaded.set(file, undefined);
    const arrived = () => {
      if (!loaded.get(file)) {
        loaded.delete(file); // so that the next visit tries again
        complain(missing(file));
      } else if (!byId("page-lesson").hidden) view.refresh();
      else if (!byId("page-run").hidden && !stage.mounted) show();
    };
    runScript(file).then(arrived, arrived);
  }
  return loaded.get(file);
}

/** @param {string} text */
function complain(text) {
  Object.assign(byId("fault"), { textContent: text, hidden: !text });
}

/** @param {string} theme */
function chooseTheme(theme) {
  document.documentElement.dataset.theme = theme;
  view.setTheme(theme);
  stage.setTheme(theme);
  workbench?.setTheme(theme);
}

// The address is kept here too, since a sandboxed frame may not be allowed to change its own.
let address = location.hash.slice(1) || location.search.slice(1);
// A link of the app's has its parameters after a "?".
if (location.hash === "#workbench" && location.search) address += `&${location.search.slice(1)}`;

/** @param {string} next */
function writeAddress(next, replace = false) {
  address = next;
  try {
    history[replace ? "replaceState" : "pushState"](null, "", `#${next}`);
  } catch {
    // Only the Back button and a reload need it.
  }
}

/** Undefined in a course that was built without it. */
const workbench = /** @type {any} */ (globalThis).lcsvizWorkbench?.(
  byId("page-workbench").firstElementChild,
  {
    .../** @type {any} */ (outline).workbench,
    load: runScript,
    storage: new Progress(`${course}#workbench`), // so that "Forget them" leaves a student's code
    chooseTheme,
    moved: (/** @type {string} */ query, /** @type {boolean} */ replace) =>
      writeAddress(query ? `workbench&${query}` : "workbench", replace),
  },
);
const stage = new Stage(byId("run"), { theme: systemTheme(), chooseTheme });
const view = new LessonView(byId("page-lesson").firstElementChild, {
  outline,
  progress,
  theme: systemTheme(),
  chooseTheme,
  lesson: (name) => load(outline.lessons.find((entry) => entry.name === name)?.file ?? ""),
  moved(place, replace) {
    complain("");
    writeAddress(placeQuery(place), replace);
  },
  tryOwn: workbench && ((/** @type {string} */ query) => `#workbench&${query}`),
  onward: {
    label: "Contents",
    go() {
      writeAddress("contents");
      show();
    },
  },
});

/** @param {{right?: unknown, answered?: unknown} | null} score */
const scoreText = (score) => (score?.answered ? `${score.right} of ${score.answered} right` : "");

function drawContents() {
  const note = (/** @type {string} */ list, /** @type {string[]} */ texts) =>
    texts.forEach((text, at) => (byId(list).children[at].lastElementChild.textContent = text));
  note(
    "list-lesson",
    outline.lessons.map(({ name, questions }) =>
      [progress.finished(name) ? "✓" : "", scoreText(progress.score(name, questions))].join(" "),
    ),
  );
  note(
    "list-exercise",
    outline.exercise.map(({ name, former }) =>
      scoreText(progress.read(`score/exercise/${name}`) ?? progress.read(`score/${former}`)),
    ),
  );
  const { place } = progress;
  const lesson = outline.lessons.find(({ name }) => name === place?.lesson);
  byId("resume").textContent = lesson
    ? `Continue: ${lesson.title}, part ${place?.part}`
    : "Start the first lesson";
  byId("unsaved").hidden = progress.lasts;
}

/**
 * The player's options for an exercise: it asks, and goes on where the student left it.
 * @param {Entry} entry  Its name is its seed, whose strings and questions' ids never change.
 */
function exercising({ name }) {
  const kept = progress.read(`player/exercise/${name}`);
  const answers = () => progress.read(`answers/exercise/${name}`) ?? {};
  const keep = () =>
    stage.mounted && progress.write(`player/exercise/${name}`, stage.mounted.snapshot);
  return {
    predict: true,
    hide: ["welcome"],
    memory: Number.isInteger(kept?.position) ? kept : undefined,
    moved: keep,
    answers: answers(),
    onAnswer: (/** @type {string} */ id, /** @type {unknown} */ answer) =>
      progress.write(`answers/exercise/${name}`, { [id]: answer, ...answers() }),
    scored(/** @type {number} */ right, /** @type {number} */ answered) {
      progress.write(`score/exercise/${name}`, { right, answered });
      keep();
    },
  };
}

/** The link that the address holds, if it is the workbench's or the app's. */
function workbenchQuery() {
  const [, query] = /^workbench(?:[&?](.*))?$/.exec(address) ?? [null, null];
  if (query !== null) return query ?? "";
  return /(^|&)[vsz]=/.test(address) && !/(^|&)lesson=/.test(address) ? address : null;
}

function show() {
  const query = workbench && workbenchQuery();
  const wanted = new URLSearchParams(query == null ? address : "workbench");
  const kind = /** @type {const} */ (["example", "exercise"]).find((each) => wanted.has(each));
  const entry = kind && outline[kind].find(({ name }) => name === wanted.get(kind));
  const pages = ["lesson", "glossary", ...(workbench ? ["workbench"] : [])];
  const page = entry ? "run" : (pages.find((each) => wanted.has(each)) ?? "contents");
  complain(kind && !entry ? `There is no ${kind} named "${wanted.get(kind)}".` : "");
  for (const each of ["contents", "run", ...pages]) byId(`page-${each}`).hidden = each !== page;
  const title = page === "workbench" ? "Workbench" : entry?.title;
  byId("open-title").textContent = title ?? courseTitle;
  byId("open-title").hidden = !title && page !== "lesson";
  document.title = title ? `${title} · ${courseTitle}` : courseTitle;
  byId("exercising").hidden = !entry || kind !== "exercise";
  byId("restart").onclick = () => {
    for (const what of ["player", "answers", "score"])
      progress.write(`${what}/exercise/${entry?.name}`, null);
    if (entry?.former) progress.write(`score/${entry.former}`, null);
    show();
  };
  stage.clear();
  if (page === "lesson") view.arrive(wanted.get("lesson") ? parsePlace(address) : null);
  else view.direct(null);
  if (page === "workbench") workbench.open(query ?? "");
  else workbench?.close();
  if (page === "contents") drawContents();
  const picture = entry && load(entry.file);
  if (entry && picture) stage.show(picture, kind === "exercise" ? exercising(entry) : {});
}

addEventListener("hashchange", () => {
  address = location.hash.slice(1);
  show();
  scrollTo(0, 0);
});
dark.addEventListener("change", () => chooseTheme(systemTheme()));
byId("forget").onclick = () => {
  progress.forget();
  drawContents();
};
fillGlossary(byId("terms"), outline.glossary);
chooseTheme(systemTheme());
show();
