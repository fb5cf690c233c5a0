// The panel of the strings: with a node's positions marked, or with a word fitted into them.
/** @import { Run, Ui } from "./types" */
import { TARGET, button, el, nodeTitle, reveal } from "./dom.js";
import { panel, term } from "./panels.js";
import { lineUp } from "./word.js";

const MAX_WHOLE = 300; // letters; a longer string is never shown whole
const NEAR = 80; // letters; no row has room for more
const END = "⊣";

/**
 * The strings to show when not all fit: those that matter, then the first ones.
 * @param {number} count @param {number[]} vital @param {number} rows with the line that says "more"
 */
export function chooseStrings(count, vital, rows) {
  const all = Array.from({ length: count }, (_, i) => i);
  if (count <= rows) return all;
  const kept = Math.max(rows - 1, new Set(vital).size);
  return [...new Set([...vital, ...all])].slice(0, kept).sort((a, b) => a - b);
}

/**
 * The stretch of cells around one that fills the room, most of it after that one.
 * @param {number[]} widths @param {number} at @param {number} room @returns {[number, number]}
 */
export function stretchAround(widths, at, room) {
  let [from, to, used] = [at, at + 1, widths[at]];
  const back = () => (used += widths[--from]);
  while (from > 0 && used + widths[from - 1] <= room * 0.28) back();
  while (to < widths.length && used + widths[to] <= room) used += widths[to++];
  while (from > 0 && used + widths[from - 1] <= room) back();
  return [from, to];
}

/** @param {Run} run */
const hasTokens = (run) => Object.keys(run.tokens).length > 0;

/** Each panel's width in ems, until it changes. Measuring in mid-step lays the page out once more. @type {WeakMap<Element, number>} */
const measured = new WeakMap();

/** The ems left in a row beside the padding and the string's name. @param {HTMLElement} element @param {Run} run */
function rowEms(element, run) {
  let ems = measured.get(element);
  if (!ems) {
    const { clientWidth } = element;
    measured.set(element, (ems = clientWidth / parseFloat(getComputedStyle(element).fontSize)));
    const observer = new ResizeObserver(() => {
      if (element.clientWidth === clientWidth) return;
      measured.delete(element);
      observer.disconnect();
    });
    if (ems) observer.observe(element);
  }
  return ems - (run.letters.length > 9 ? 4.6 : 3.8);
}

/** A cell's width in ems of its own type, as parts.css sets it. @param {Run} run @param {number} least */
function cellWidth(run, least) {
  const padding = hasTokens(run) ? 0.6 : 0;
  return (/** @type {string} */ letter) =>
    Math.max(least, 0.61 * Array.from(run.glyph(letter)).length + padding);
}

/** @param {Run} run @param {Ui} ui */
const labelStrings = (run, ui) => (ui.hides("labels") ? [] : run.labelStrings);

/**
 * @param {HTMLElement} element @param {Run} run @param {Ui} ui
 * @param {{ heading: unknown, top?: unknown, vital?: number[], row: (index: number) => [HTMLElement, unknown] }} parts
 */
function drawRows(element, run, ui, parts) {
  const { heading, top, vital = [], row } = parts;
  const [count, labelled] = [run.letters.length, labelStrings(run, ui)];
  const rows =
    Number(getComputedStyle(element).getPropertyValue("--string-rows")) || ui.style.stringRows;
  const few = chooseStrings(count, [...labelled, ...vital], rows);
  element.classList.toggle("many", count > 9);
  const all = element.classList.contains("all");
  const lines = (all ? [...new Set([...few, ...run.letters.keys()])] : few).map((index) => {
    const flags = { labelled: labelled.includes(index) };
    const title = flags.labelled ? "Part of the label" : null;
    return el(".string", {}, el("span.tag", { flags, title }, run.stringName(index)), row(index));
  });
  const body = panel(element, heading, "Strings", few.length < rows && top, lines);
  element.querySelector(".others")?.remove();
  if (few.length < count) {
    const more = count - few.length;
    const toggle = () => {
      element.classList.toggle("all");
      drawRows(element, run, ui, parts);
      /** @type {HTMLElement} */ (element.lastElementChild).focus();
    };
    const label = all
      ? `all ${count} strings: show fewer`
      : `+ ${more} more string${more > 1 ? "s" : ""}`;
    element.append(
      button(label, toggle, { class: "others", "data-key": "others", "aria-expanded": all }),
    );
  }
  return body;
}

/**
 * `taken` also marks the letter just matched.
 * @param {HTMLElement} element @param {Run} run @param {number | null} id @param {boolean} taken @param {Ui} ui
 */
export function drawPositions(element, run, id, taken, ui) {
  const state = id == null || id === TARGET ? null : run.node.get(id)?.state;
  const tokens = hasTokens(run);
  const longest = Math.max(...run.letters.map((string) => string.length));
  const room = (rowEms(element, run) - 0.7 * String(longest + 1).length) / 1.05;
  const widthOf = cellWidth(run, 1.1);
  /** @param {number} index @returns {[HTMLElement, unknown]} */
  const row = (index) => {
    const [string, at] = [run.letters[index], state ? state[index] : -1];
    const start = Math.max(0, at - NEAR / 2);
    const near = [...string.slice(start, start + NEAR), END].slice(0, NEAR);
    const [from, to] = stretchAround(near.map(widthOf), Math.max(0, at) - start, room);
    const cells = near.slice(from, to).map((letter, offset) => {
      const place = start + from + offset;
      const flags = {
        used: place < at,
        here: place === at,
        taken: taken && place === at - 1,
        end: place === string.length,
      };
      const cut =
        (offset === 0 && place > 0) || (from + offset === to - 1 && place < string.length - 1);
      return el("span", { flags }, cut && !flags.here && !flags.taken ? "…" : run.glyph(letter));
    });
    return [
      el("span.cells", { flags: { tokens } }, cells),
      state && el("span.place", {}, String(at + 1)),
    ];
  };
  const numbered = !tokens && 1.1 * (longest + 1) <= room;
  const numbers = Array.from({ length: numbered ? longest : 0 }, (_, i) =>
    el("span", {}, el("small", {}, String(i + 1))),
  );
  const top =
    numbered &&
    el(".string.ruler", { "aria-hidden": "true" }, el("span.tag"), el("span.cells", {}, numbers));
  const title = state ? [term(ui, "State", "state"), ` of ${nodeTitle(id)}`] : "Strings";
  const key =
    labelStrings(run, ui).length > 0 &&
    el("small", {}, el("span.tag.labelled", {}, "s"), " in the label");
  const body = drawRows(element, run, ui, { heading: [el("span", {}, title), key], top, row });
  return () => (body.scrollLeft = 0);
}

/**
 * A string that is too long for its row shows where the word's fit ends.
 * @param {HTMLElement} element @param {Run} run @param {string[]} word @param {Ui} ui
 */
export function drawWord(element, run, word, ui) {
  /** @type {number[][]} */
  const fits = lineUp(run, word);
  const least = Math.min(...fits.map((places) => places.length));
  const worst = least < word.length ? [fits.findIndex((places) => places.length === least)] : [];
  const verdict = (/** @type {number} */ count) =>
    count === word.length ? "✓" : `✗ ${count} of ${word.length}`;
  const tokens = hasTokens(run);
  const longest = Math.max(...run.letters.map((string) => string.length));
  const tight = !tokens && longest > 12;
  const verdictEms = Math.max(...fits.map((places) => 0.6 * verdict(places.length).length));
  const room = (rowEms(element, run) - verdictEms) / (tight ? 0.9 : 1.05);
  const widthOf = cellWidth(run, tight ? 0 : 1.1);
  /** @param {number} index */
  const stretch = (index) => {
    const [string, last] = [run.letters[index], fits[index].at(-1) ?? 0];
    const end = Math.min(string.length, last + NEAR);
    const backward = string.slice(Math.max(0, last - NEAR), end).reverse();
    const [from, to] = stretchAround(backward.map(widthOf), Math.max(0, end - 1 - last), room);
    return [Math.max(0, end - to), end - from];
  };
  const canOpen =
    longest <= MAX_WHOLE &&
    run.letters.some((string, index) => {
      const [from, to] = stretch(index);
      return to - from < string.length;
    });
  const whole = canOpen && element.classList.contains("whole");
  /** @param {number} index @returns {[HTMLElement, unknown]} */
  const row = (index) => {
    const [string, places] = [run.letters[index], fits[index]];
    const matched = new Set(places);
    const [from, to] = whole ? [0, string.length] : stretch(index);
    const cells = string.slice(from, to).map((letter, offset) => {
      const place = from + offset;
      const edge = (place === from && from > 0) || (place === to - 1 && to < string.length);
      const cut = edge && place !== places.at(-1);
      const taken = matched.has(place) && !cut;
      return el("span", { flags: { taken, used: !taken } }, cut ? "…" : run.glyph(letter));
    });
    const good = places.length === word.length;
    return [
      el("span.cells", { flags: { tokens, tight } }, cells),
      el("span.place", { flags: { good, bad: !good } }, verdict(places.length)),
    ];
  };
  const toggle = () => {
    element.classList.toggle("whole");
    drawWord(element, run, word, ui);
    /** @type {HTMLElement} */ (element.querySelector(".unfold")).focus();
  };
  const heading = [
    el("span.spelled", {}, el("code", {}, run.spell(word)), " in each string"),
    canOpen &&
      button(whole ? "ends" : "whole", toggle, {
        class: "unfold",
        "data-key": "unfold",
        title: whole ? "Show where the word ends in each string" : "Show the whole strings",
      }),
  ];
  const body = drawRows(element, run, ui, { heading, vital: worst, row });
  return () => reveal(body, body.querySelector(".string:has(.bad)"));
}
