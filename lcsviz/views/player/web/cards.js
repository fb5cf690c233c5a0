// Cards laid over the diagram: a merge or absorption worked out, a node's details, the ending.
import { TARGET, button, el, math, nodeName, nodeTitle, vector } from "./dom.js";
import { term } from "./panels.js";

const MAX_MEMBERS = 4;

export const card = (kind, title, ...content) =>
  el(
    `.card.${kind}`,
    { "data-testid": `${kind}-card`, tabindex: 0, role: "group", "aria-label": kind },
    el(".heading", {}, title),
    content,
  );

export const closer = (ui) =>
  button("×", () => ui.close(), { class: "close", "aria-label": "Close" });

export function lossCard(run, step, ui) {
  const merging = step.kind === "merge";
  const members = step.table.slice(0, -1);
  const outcome = step.table.at(-1);
  const labelled = merging ? run.labelStrings : run.absorbStrings;
  const row = ({ node, state, z }, name, isOutcome) =>
    el(
      "tr",
      { flags: { outcome: isOutcome } },
      el("th", { scope: "row" }, name ?? (node == null ? "new" : nodeTitle(node))),
      state.map((p, i) => {
        const flags = {
          shared: labelled.includes(i),
          least: merging && p === outcome.state[i],
          lost: !isOutcome && p > outcome.state[i],
        };
        return el("td", { flags }, String(p + 1));
      }),
      el("td.depth", {}, String(z)),
    );
  const table = el(
    "table",
    {},
    el(
      "tr",
      {},
      el("td"),
      outcome.state.map((_, i) =>
        el("th", { scope: "col", flags: { shared: labelled.includes(i) } }, `s${i + 1}`),
      ),
      el("th.depth", { scope: "col" }, math("Z^lp")),
    ),
    members.slice(0, MAX_MEMBERS).map((member) => row(member)),
    members.length > MAX_MEMBERS &&
      el(
        "tr",
        {},
        el("td", { colspan: outcome.state.length + 2 }, `and ${members.length - MAX_MEMBERS} more`),
      ),
    row(outcome, merging ? `min → ${outcome.node}` : null, true),
  );
  const moved = step.lit.map((key) => nodeName(run.edge.get(key).from));
  const notes = [
    labelled.length > 0 &&
      el("p", {}, el("span.swatch"), merging ? " the shared label" : " the shared L1 label"),
    el(
      "p",
      {},
      merging
        ? `Redirected: the arc${moved.length > 1 ? "s" : ""} from ${moved.slice(0, 5).join(", ")}${moved.length > 5 ? ", …" : ""}`
        : `Node ${outcome.node} does not change.`,
    ),
  ];
  return merging
    ? card("merge", term(ui, "Merge", "merge"), table, notes)
    : card("absorb", term(ui, "Absorption", "absorption"), table, notes);
}

export function nodeCard(run, id, ui) {
  const [node, view] = [run.node.get(id), run.scene.nodes.get(id)];
  const fact = (name, ...value) => [el("dt", {}, name), el("dd", {}, value)];
  const title = [
    el("span", {}, id > 0 ? `Node ${id}` : id === TARGET ? "Target t" : "Root r"),
    closer(ui),
  ];
  if (id === TARGET)
    return card(
      "node",
      title,
      el("dl", {}, fact(term(ui, "Z^lp"), String(view.z))),
      el("p", {}, "Every finished path ends here."),
    );
  const kinds = [
    view.open && "open",
    view.expanded && "expanded",
    view.collector && "collector",
    view.relaxed ? "relaxed" : "exact",
  ];
  const dominated = node.dominated.map(
    ([loser, winner]) => `${run.glyph(loser)} by ${run.glyph(winner)}`,
  );
  const facts = el(
    "dl",
    {},
    fact(term(ui, "state"), vector(node.state)),
    fact("is", kinds.filter(Boolean).join(", ")),
    node.ubs.map((value, i) =>
      fact(term(ui, `UB${i + 1}`), el(value === node.ub ? "b" : "span", {}, String(value))),
    ),
    fact(term(ui, "f"), math(`Z^lp + UB = ${view.z} + ${node.ub} = ${view.z + node.ub}`)),
    fact("letters", node.next.map((letter) => run.glyph(letter)).join(" ") || "none"),
    fact(term(ui, "dominated", "dominance"), dominated.join(", ") || "none"),
    view.merged_from.length > 0 &&
      fact(
        "merged from",
        view.merged_from.map((member) =>
          el("", {}, `${member} ${vector(run.node.get(member).state)}`),
        ),
      ),
  );
  return card("node", title, facts);
}

export function endingCard(run, ui) {
  const { word, failsIn, culprit, scores } = run.ending;
  const spelled = el(
    "code.word",
    { "data-testid": "best-word" },
    Array.from(word, (a) => run.glyph(a)).join("") || "(empty)",
  );
  const verdict =
    failsIn == null
      ? el(
          "p.good",
          {},
          run.method === "beam"
            ? "✓ A common subsequence."
            : "✓ A common subsequence, so it is a longest one.",
        )
      : [
          el("p.bad", {}, `✗ It does not fit string ${failsIn + 1}.`),
          button(
            `Show the ${run.steps[culprit].kind === "merge" ? "merge" : "absorption"} that let it in`,
            () => ui.goToStep(culprit),
            {
              class: "action",
              "data-testid": "culprit",
            },
          ),
        ];
  const table = el(
    "dl.scores",
    { "data-testid": "scores" },
    scores.map(([name, value]) => [el("dt", {}, name), el("dd", {}, String(value))]),
  );
  return card("ending", [term(ui, "Best path", "best path"), spelled], verdict, table);
}

export function wordCard(examined) {
  const { word, verdict, real } = examined;
  return card(
    "word",
    el("code.word", {}, word.join("")),
    el("p", { role: "status", flags: { good: real, bad: !real } }, verdict),
  );
}
