// Hosts the lesson view in Streamlit. This runs again whenever the data or the theme changes.
// The browser decides the place; the server is asked only for a lesson that is not here yet.
import { LessonView } from "./lesson_view.js";
import { parsePlace, placeQuery } from "./places.js";
import { Progress } from "./progress.js";

const ASK_AGAIN_MS = 2000;
const page = /** @type {any} */ (globalThis);

/** The player's code comes in a component of its own, which the browser caches. */
const playerLoaded = () =>
  page.lcsvizPlayer ??
  new Promise((resolve) => addEventListener("lcsviz-ready", resolve, { once: true }));

/**
 * @param {any} root
 * @param {import("./types.js").Outline} outline
 */
function start(root, outline) {
  const path = location.pathname;
  const open = (/** @type {string} */ address) => root.send("opened", address);
  const view = new LessonView(root, {
    outline,
    progress: (page.lcsvizProgress ??= new Progress(path)),
    theme: page.lcsvizPage.themeOf(root),
    async chooseTheme(theme) {
      if (!(await page.lcsvizPage.chooseTheme(theme))) view.setTheme(theme);
    },
    tryOwn: (query, target) => `${target}?${query}`,
    open,
    onward: { label: "Try your own", go: () => open("step") },
    lesson(name) {
      const lesson = root.lessons.get(name);
      clearInterval(root.asking);
      const ask = () => root.send("wanted", name);
      if (!lesson) ask();
      // Again and again, since a request is lost if the connection is down just then.
      if (!lesson || lesson.pending) root.asking = setInterval(ask, ASK_AGAIN_MS);
      return lesson;
    },
    moved(place, replace) {
      const address = `${path}?${placeQuery(place)}`;
      history[replace ? "replaceState" : "pushState"](history.state, "", address);
    },
  });
  const follow = () => {
    if (root.isConnected && location.pathname === path) view.arrive(parsePlace(location.search));
  };
  addEventListener("popstate", follow);
  // Streamlit tells a component nothing when it leaves the page, but its size then changes.
  const watcher = new ResizeObserver(() => {
    if (root.isConnected) return;
    watcher.disconnect();
    removeEventListener("popstate", follow);
    clearInterval(root.asking);
    view.stage.clear();
  });
  watcher.observe(root);
  follow();
  return view;
}

/** @param {{parentElement: ParentNode, data: any, setTriggerValue: Function}} component */
export default async function host({ parentElement, data, setTriggerValue }) {
  const root = /** @type {any} */ (parentElement.querySelector(".lesson-view"));
  root.style.setProperty("--above", `${data.above}px`);
  root.send = setTriggerValue;
  root.lessons ??= new Map();
  const isNew = root.received !== data.name + data.lesson;
  root.received = data.name + data.lesson;
  if (isNew) root.lessons.set(data.name, JSON.parse(data.lesson));
  await playerLoaded();
  if (!root.view) root.view = start(root, data.outline);
  else {
    root.view.host.outline = data.outline;
    root.view.setTheme(page.lcsvizPage.themeOf(root));
    // Drawn again only if there is news, or the student would lose the keyboard's place.
    const { view } = root;
    if (view.host.lesson(view.place.lesson) !== view.lesson && (!view.lesson || view.lesson.pending))
      view.refresh();
  }
}
