// The first screen: what this is, a word fitting into the strings, and where to start.
/** @import { Run, Ui } from "./types" */
import { button, el, icon } from "./dom.js";
import { lineUp } from "./word.js";

const MAX_STRINGS = 4;
const MAX_CHARACTERS = 16; // of a row; a token counts by its length

/** The strings' beginnings, with as much of a common word as fits into them. @param {Run} run */
function fitting(run) {
  const tokens = Object.keys(run.tokens).length > 0;
  const strings = run.letters.slice(0, MAX_STRINGS).map((string) => {
    let used = 0;
    const width = (/** @type {string} */ a) => (tokens ? 0.42 * run.glyph(a).length + 0.45 : 1);
    return string
      .slice(0, MAX_CHARACTERS)
      .filter((a, i) => (used += width(a)) <= MAX_CHARACTERS || !i);
  });
  const whole = Array.from(run.exampleWord);
  /** @type {number[][]} */
  const places = lineUp({ letters: strings }, whole);
  const word = whole.slice(0, Math.min(...places.map((each) => each.length)));
  const rows = strings.map((string, index) =>
    el(
      ".row",
      {},
      string.map((letter, place) => {
        const turn = places[index].slice(0, word.length).indexOf(place);
        const cell = el(turn < 0 ? "span" : "mark", {}, run.glyph(letter));
        cell.style.setProperty("--turn", turn);
        return cell;
      }),
      string.length < run.letters[index].length && el("span", {}, "…"),
    ),
  );
  const count = run.letters.length;
  const every = count === 2 ? "both strings" : `all ${count} strings`;
  const caption = word.length
    ? [el("mark", {}, run.spell(word)), ` fits into ${every}. How long can such a word be?`]
    : `How long can a word be that fits into ${every}?`;
  return el(
    "figure.fit",
    { flags: { tokens } },
    el(".rows", {}, rows),
    el("figcaption", {}, caption),
  );
}

/** @param {Run} run @param {Ui} ui */
export function welcome(run, ui) {
  /** On a phone the page's own controls lie above, and would push the diagram out of sight. */
  const start = () => {
    const player = play.closest(".player");
    ui.act("play");
    if (player.getBoundingClientRect().bottom > innerHeight + 40) player.scrollIntoView();
  };
  const play = button([icon("M7 4l13 8-13 8z"), "Play"], start, {
    class: "action primary",
    "data-testid": "welcome-play",
  });
  return [
    el("h2", {}, "lcsviz"),
    el(
      "p",
      {},
      "Watch a ",
      el("b", {}, "decision diagram"),
      " close in on the ",
      el("b", {}, "longest common subsequence"),
      ": the longest word whose letters appear, in order, in every string.",
    ),
    fitting(run),
    el(
      ".start",
      {},
      play,
      ui.lessonUrl && el("a.action", { href: ui.lessonUrl, target: "_self" }, "First lesson"),
      el("small", {}, "or step with → and ←"),
    ),
  ];
}
