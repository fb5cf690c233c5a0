// The panels beside the diagram.
// Each returns a function that scrolls it; measuring waits until all are filled.
import { TARGET, button, el, fill, math, nodeName, nodeTitle, reveal, vector } from "./dom.js";
import { refill } from "./refill.js";

const MAX_ROWS = 30;
const FEW_COLLECTORS = 4;
const MAX_STATE = 8; // positions that fit in a row of the open list

export const term = (ui, label, name = label) =>
  button(math(label), () => ui.define(name), { class: "term", "data-key": `term-${label}` });

export function panel(element, heading, label, ...content) {
  const scroll = element.querySelector(".scroll");
  const body = scroll ?? el(".scroll", { tabindex: 0, role: "group" });
  body.setAttribute("aria-label", label);
  refill(body, content);
  if (scroll) fill(element.firstChild, heading);
  else fill(element, el(".heading", {}, heading), body);
  return body;
}

export function drawBound(element, run, ui) {
  const { step } = run;
  const target = run.scene.nodes.get(TARGET);
  const done = step.kind === "finish";
  let title = term(ui, done ? ui.style.titles.upper : ui.style.titles.bound, "upper bound");
  if (run.layered && !done) title = ui.style.titles.depth;
  else if (run.method === "beam") title = term(ui, ui.style.titles.lower, "lower bound");
  const fell = run.index > 0 && !run.layered && step.bound < run.steps[run.index - 1].bound;
  fill(
    element,
    el("", {}, title),
    el("strong", { "data-testid": "bound", flags: { fell } }, String(step.bound)),
    el(
      "small",
      {},
      !ui.hides("ub") && `UB(r) ${run.rootBound}`,
      target && !run.layered && !ui.hides("f") && math(` · Z^lp(t) ${target.z}`),
    ),
  );
}

/** Q is nearly always above φ, so the gauge is loud only when it gets there or that has a price. */
function gauge(run, ui) {
  const { step } = run;
  const limit = ui.hides("phi") ? null : run.limit;
  const before = run.steps[run.index - 1]?.size ?? step.size;
  const over = limit != null && step.size > limit;
  const loud = limit != null && over && (before <= limit || step.gone.length > 0);
  const change = step.size - before;
  return el(
    "span.gauge",
    { flags: { over, loud }, "data-testid": "size" },
    el(
      "span",
      { "data-change": change && !run.layered ? (change > 0 ? "▲" : "▼") : null },
      `${run.layered ? "width" : "|Q|"} = ${step.size.toLocaleString("en")}`,
    ),
    limit != null && [
      over ? " > " : " ≤ ",
      term(ui, run.layered ? "β" : "φ"),
      ` = ${limit.toLocaleString("en")}`,
    ],
  );
}

export function drawQueue(element, run, shot, ui) {
  const { step } = run;
  const rows = run.queue();
  const ranked = !ui.hides("rank");
  // Of a large run only a part is at hand, and only the first rows are known to be the first.
  const front = run.window?.partial ? rows.filter((row) => step.front.includes(row.id)) : rows;
  const first = front.slice(0, MAX_ROWS);
  const spoken = new Set([...shot.named, ...shot.picked]);
  const later = rows.filter((row) => spoken.has(row.id) && !first.includes(row));
  if (!ranked) first.sort((a, b) => a.id - b.id);
  const heading = [
    run.layered
      ? term(ui, `Layer ${step.bound}`, "layer")
      : term(ui, ui.style.titles.queue, "open list"),
    gauge(run, ui),
  ];
  const stateShown = !run.collects || ui.hides("labels");
  const marked = !ui.hides("collectors");
  const brief = (state) =>
    state.length > MAX_STATE ? vector(state.slice(0, 4)).replace(")", ",…)") : vector(state);
  const columns = [
    [
      "node",
      (row) => [
        button(nodeName(row.id), () => ui.pick(row.id), {
          "aria-label": nodeTitle(row.id),
          "data-key": `row-${row.id}`,
        }),
        row.expanded && el("small", {}, " reopened"),
      ],
    ],
    !ui.hides("f") && [term(ui, "Z^lp"), (row) => row.z],
    !ui.hides("ub") && [term(ui, "UB"), (row) => row.ub],
    !ui.hides("f") && [term(ui, "f"), (row) => el("b", {}, ranked ? row.f : "?")],
    stateShown
      ? [term(ui, "state"), (row) => brief(row.state)]
      : [
          term(ui, "label"),
          (row) => [
            row.label,
            row.collector && marked && el("span.square", { title: "collector" }),
          ],
        ],
  ].filter(Boolean);
  const line = (row) =>
    el(
      "tr",
      { flags: { current: row.id === shot.current, picked: shot.picked.includes(row.id) } },
      columns.map(([, cell]) => el("td", {}, cell(row))),
    );
  const gap = (text) => el("tr", {}, el("td", { colspan: columns.length }, el("small", {}, text)));
  const rest = Math.max(step.size, rows.length) - first.length - later.length;
  const table = el(
    "table",
    {},
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        columns.map(([name]) => el("th", { scope: "col" }, name)),
      ),
    ),
    el(
      "tbody",
      {},
      first.map(line),
      rest > 0 && gap(`… ${rest.toLocaleString("en")} more`),
      later.map(line),
    ),
  );
  const body = panel(element, heading, run.layered ? "Layer" : "Open list", table);
  return () => {
    // The head of the list stays in sight. The step's row, if it lies further down, is pinned.
    body.scrollTop = 0;
    const row = body.querySelector(".current, .picked");
    const hidden = row?.getBoundingClientRect().bottom > body.getBoundingClientRect().bottom + 1;
    if (!hidden) return;
    const { height } = row.getBoundingClientRect();
    row.classList.add("pinned");
    row.style.setProperty("--cut", `${(body.clientHeight - table.tHead.offsetHeight) % height}px`);
  };
}

/** The step's own collectors come first, since the list soon outgrows its panel. */
export function drawCollectors(element, run, shot, ui) {
  const total = run.step.collectors;
  const collectors = run.queue().filter((row) => row.collector);
  const spoken = (row) => Number(total > FEW_COLLECTORS && shot.named.includes(row.id));
  collectors.sort((a, b) => spoken(b) - spoken(a) || a.id - b.id);
  const chips = collectors
    .slice(0, MAX_ROWS)
    .map((row) =>
      el(
        "span.chip",
        { flags: { current: row.id === shot.current } },
        `${row.label} → `,
        el("b", {}, nodeName(row.id)),
      ),
    );
  const delta =
    run.dynamic &&
    el("span.gauge", { "data-testid": "delta" }, term(ui, "Δ"), ` = ${run.step.delta}`);
  const [held, open] = [total, run.step.size].map((count) => count.toLocaleString("en"));
  const count = total > 0 && el("small", {}, ` ${held} of ${open} open`);
  const rest = total > chips.length && `… ${(total - chips.length).toLocaleString("en")} more`;
  const content = [chips, el("small", {}, rest || (total ? "" : "none"))];
  const body = panel(
    element,
    [el("span", {}, term(ui, "Collectors", "collector"), count), delta],
    "Collectors",
    content,
  );
  return () => reveal(body, body.querySelector(".current"));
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
  return () => reveal(body, body.querySelector(".current"));
}
