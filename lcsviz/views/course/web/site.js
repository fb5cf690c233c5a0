// Hosts the lesson view in the static course, with its contents, examples and exercises. The address
// ends in #lesson=merging&part=2, #example=paper, #exercise=7, #glossary or #contents.
import { LessonView, fillGlossary } from "./lesson_view.js";
import { parsePlace, placeQuery } from "./places.js";
import { Progress } from "./progress.js";
import { Stage } from "./stage.js";

/** @typedef {{name: string, title: string, file: string, questions?: any}} Entry */

const byId = (/** @type {string} */ id) => /** @type {any} */ (document.getElementById(id));
/** @type {Record<"lessons" | "example" | "exercise", Entry[]> & import("./types.js").Outline} */
const outline = JSON.parse(byId("outline").textContent);
const courseTitle = document.title;
const progress = new Progress(location.pathname.replace(/index\.html$/, ""));
const dark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (dark.matches ? "dark" : "light");

/** @type {Map<string, any>} Each data file's content; undefined while it is on its way. */
const loaded = new Map();
Object.assign(globalThis, { lcsvizLoaded: loaded.set.bind(loaded) });

/**
 * @param {string} file
 * @returns {any} Undefined if it is not here yet; the page is drawn again when it is.
 */
function load(file) {
  if (!loaded.has(file)) {
    loaded.set(file, undefined);
    const script = Object.assign(document.createElement("script"), { src: file });
    script.onload = script.onerror = () => {
      script.remove();
      if (!loaded.get(file)) {
        loaded.delete(file); // so that the next visit tries again
        complain(`${file} could not be loaded. The course needs its whole folder, unpacked.`);
      } else if (!byId("page-lesson").hidden) view.refresh();
      else if (!stage.mounted) show();
    };
    document.head.append(script);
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
}

// The address is kept here too, since a sandboxed frame may not be allowed to change its own.
let address = location.hash.slice(1) || location.search.slice(1);

/** @param {string} next */
function writeAddress(next, replace = false) {
  address = next;
  try {
    history[replace ? "replaceState" : "pushState"](null, "", `#${next}`);
  } catch {
    // Only the Back button and a reload need it.
  }
}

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
    outline.exercise.map(({ file }) => scoreText(progress.read(`score/${file}`))),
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
 * @param {string} file  Named by its content, so what is stored fits these very questions.
 */
function exercising(file) {
  const kept = progress.read(`player/${file}`);
  const keep = () => stage.mounted && progress.write(`player/${file}`, stage.mounted.snapshot);
  return {
    predict: true,
    hide: ["welcome"],
    memory: Number.isInteger(kept?.position) && Array.isArray(kept.outcomes) ? kept : undefined,
    moved: keep,
    scored(/** @type {number} */ right, /** @type {number} */ answered) {
      progress.write(`score/${file}`, { right, answered });
      keep();
    },
  };
}

function show() {
  const wanted = new URLSearchParams(address);
  const kind = /** @type {const} */ (["example", "exercise"]).find((each) => wanted.has(each));
  const entry = kind && outline[kind].find(({ name }) => name === wanted.get(kind));
  const page = entry ? "run" : (["lesson", "glossary"].find((p) => wanted.has(p)) ?? "contents");
  complain(kind && !entry ? `There is no ${kind} named "${wanted.get(kind)}".` : "");
  for (const each of ["contents", "glossary", "lesson", "run"])
    byId(`page-${each}`).hidden = each !== page;
  byId("open-title").textContent = entry?.title ?? courseTitle;
  byId("open-title").hidden = !entry && page !== "lesson";
  document.title = entry ? `${entry.title} · ${courseTitle}` : courseTitle;
  byId("exercising").hidden = !entry || kind !== "exercise";
  byId("restart").onclick = () => {
    for (const what of ["player", "score"]) progress.write(`${what}/${entry?.file}`, null);
    show();
  };
  stage.clear();
  if (page === "lesson") view.arrive(wanted.get("lesson") ? parsePlace(address) : null);
  else view.direct(null);
  if (page === "contents") drawContents();
  const picture = entry && load(entry.file);
  if (entry && picture) stage.show(picture, kind === "exercise" ? exercising(entry.file) : {});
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
