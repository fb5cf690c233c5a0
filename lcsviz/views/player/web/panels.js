// The panels beside the diagram. `masked` names the kind of question whose answer must not show.
import { TARGET, button, el, fill, math, nodeName, nodeTitle, reveal, vector } from "./dom.js";
import { lineUp } from "./word.js";

const WINDOW = 16; // letters shown around a position
const MAX_ROWS = 60;

export const term = (ui, label, name = label) =>
  button(math(label), () => ui.define(name), { class: "term", "data-key": `term-${label}` });

function panel(element, heading, label, ...content) {
  const scroll = element.querySelector(".scroll");
  const body = scroll ?? el(".scroll", { tabindex: 0, role: "group" });
  body.setAttribute("aria-label", label);
  fill(body, content);
  if (scroll) fill(element.firstChild, heading);
  else fill(element, el(".heading", {}, heading), body);
  return body;
}

export function drawBound(element, run, ui) {
  const { step } = run;
  const target = run.scene.nodes.get(TARGET);
  const done = step.kind === "finish";
  let title = term(ui, done ? "Upper bound" : "Bound so far", "upper bound");
  if (run.layered && !done) title = "Depth so far";
  else if (run.method === "beam") title = term(ui, "Lower bound", "lower bound");
  const fell = run.index > 0 && !run.layered && step.bound < run.steps[run.index - 1].bound;
  fill(
    element,
    el("", {}, title),
    el("strong", { "data-testid": "bound", flags: { fell } }, String(step.bound)),
    el(
      "small",
      {},
      `UB(r) ${run.rootBound}`,
      target && !run.layered && math(` · Z^lp(t) ${target.z}`),
    ),
  );
}

function stringRow(run, index, cells, note) {
  const labelled = run.labelStrings.includes(index);
  return el(
    ".string",
    {},
    el(
      "span.tag",
      { flags: { labelled }, title: labelled ? "Part of the label" : null },
      `s${index + 1}`,
    ),
    el("span.cells", { flags: { tight: cells.length > WINDOW + 1 } }, cells),
    note,
  );
}

function ruler(run) {
  const longest = Math.max(...run.letters.map((string) => string.length));
  if (longest > WINDOW) return null;
  const numbers = Array.from({ length: longest }, (_, i) =>
    el("span", {}, el("small", {}, String(i + 1))),
  );
  return el(
    ".string.ruler",
    { "aria-hidden": "true" },
    el("span.tag"),
    el("span.cells", {}, numbers),
  );
}

/** The strings with a node's positions marked. `taken` also marks the letter just matched. */
export function drawPositions(element, run, id, taken, ui) {
  const state = id == null || id === TARGET ? null : run.node.get(id).state;
  const rows = run.letters.map((string, index) => {
    const at = state ? state[index] : -1;
    const from = Math.max(0, Math.min(at - 3, string.length - WINDOW));
    const cells = [...string, "⊣"].slice(from, from + WINDOW + 1).map((letter, offset) => {
      const place = from + offset;
      const flags = {
        used: place < at,
        here: place === at,
        taken: taken && place === at - 1,
        end: place === string.length,
      };
      const more = (offset === 0 && from > 0) || (offset === WINDOW && place < string.length);
      return el("span", { flags }, more ? "…" : run.glyph(letter));
    });
    return stringRow(run, index, cells, state && el("span.place", {}, String(at + 1)));
  });
  const heading = state ? [term(ui, "State", "state"), ` of ${nodeTitle(id)}`] : "Strings";
  const key =
    run.labelStrings.length > 0 &&
    el("small", {}, el("span.tag.labelled", {}, "s"), " in the label");
  panel(element, [el("span", {}, heading), key], "Strings", ruler(run), rows);
}

export function drawWord(element, run, word, failsIn) {
  const rows = lineUp(run, word).map((places, index) => {
    const matched = new Set(places);
    const cells = run.letters[index].map((letter, place) =>
      el(
        "span",
        { flags: { taken: matched.has(place), used: !matched.has(place) } },
        run.glyph(letter),
      ),
    );
    const fits = places.length === word.length;
    const note = fits ? "✓" : `✗ ${places.length} of ${word.length}`;
    return stringRow(
      run,
      index,
      cells,
      el("span.place", { flags: { good: fits, bad: !fits } }, note),
    );
  });
  const spelled = word.map((letter) => run.glyph(letter)).join("");
  const body = panel(
    element,
    el("span", {}, el("code", {}, spelled), " in each string"),
    "Strings",
    rows,
  );
  reveal(body, rows[failsIn]);
}

export function drawQueue(element, run, shot, ui) {
  const { masked } = shot;
  const rows = run.queue();
  const ranked = masked !== "next" && !(run.layered && masked === "pair");
  if (!ranked) rows.sort((a, b) => a.id - b.id);
  const { limit } = run;
  const symbol = run.layered ? "β" : "φ";
  const over = limit != null && run.step.size > limit;
  const heading = [
    run.layered
      ? term(ui, `Layer ${run.step.bound}`, "layer")
      : term(ui, "Open list Q", "open list"),
    el(
      "span.gauge",
      { flags: { over }, "data-testid": "size" },
      `${run.layered ? "width" : "|Q|"} = ${run.step.size}`,
      limit != null && [over ? " > " : " ≤ ", term(ui, symbol), ` = ${limit}`],
    ),
  ];
  const stateShown = !run.collects || masked === "pair";
  const last = stateShown ? "state" : "label";
  const columns = ["node", term(ui, "Z^lp"), term(ui, "UB"), term(ui, "f"), term(ui, last)];
  const lines = rows.slice(0, MAX_ROWS).map((row) => {
    const pick = button(nodeName(row.id), () => ui.pick(row.id), {
      "aria-label": nodeTitle(row.id),
      "data-key": `row-${row.id}`,
    });
    const mark = row.collector && masked !== "pair" && el("span.square", { title: "collector" });
    const again = row.expanded && el("small", {}, " reopened");
    const cells = [
      [pick, again],
      row.z,
      row.ub,
      ranked ? row.f : "?",
      stateShown ? vector(row.state) : [row.label, mark],
    ];
    const current = !shot.asking && row.id === run.step.node;
    return el(
      "tr",
      { flags: { current, picked: shot.picked.includes(row.id) } },
      cells.map((cell) => el("td", {}, cell)),
    );
  });
  const table = el(
    "table",
    {},
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        columns.map((c) => el("th", { scope: "col" }, c)),
      ),
    ),
    el("tbody", {}, lines),
  );
  const more = rows.length > MAX_ROWS && el("small", {}, `and ${rows.length - MAX_ROWS} more`);
  const body = panel(element, heading, run.layered ? "Layer" : "Open list", table, more);
  body.scrollTop = 0;
  reveal(body, body.querySelector(".current"));
}

export function drawCollectors(element, run, masked, ui) {
  const collectors = run.queue().filter((row) => row.collector);
  collectors.sort((a, b) => a.label.localeCompare(b.label, "en", { numeric: true }));
  const chips = collectors
    .slice(0, MAX_ROWS)
    .map((row) =>
      el(
        "span.chip",
        { flags: { current: row.id === run.step.node } },
        `${row.label} → `,
        el("b", {}, nodeName(row.id)),
      ),
    );
  const delta =
    run.dynamic &&
    el("span.gauge", { "data-testid": "delta" }, term(ui, "Δ"), ` = ${run.step.delta}`);
  const count = masked !== "pair" && chips.length > 0 && el("small", {}, ` ${collectors.length}`);
  const content =
    masked === "pair"
      ? el("small", {}, "hidden for this question")
      : chips.length
        ? chips
        : el("small", {}, "none");
  const body = panel(
    element,
    [el("span", {}, term(ui, "Collectors", "collector"), count), delta],
    "Collectors",
    content,
  );
  reveal(body, body.querySelector(".current"));
}

export function drawCode(element, run, kinds) {
  const lines = run.pseudocode.map(({ indent, text, kinds: own }) => {
    const current = own.some((kind) => kinds.includes(kind));
    return el(
      `.line.indent${indent}`,
      { flags: { current }, "aria-current": current ? "step" : null },
      math(text),
    );
  });
  const body = panel(element, null, "Pseudocode", lines);
  reveal(body, body.querySelector(".current"));
}
