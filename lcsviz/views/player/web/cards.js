// Cards laid over the diagram: a merge or absorption worked out, a node's details, the ending.
import { TARGET, button, el, math, nodeName, nodeTitle, vector } from "./dom.js";
import { term } from "./panels.js";

const MAX_WORD = 36; // characters

export const card = (kind, title, ...content) =>
  el(
    `.card.${kind}`,
    { "data-testid": `${kind}-card`, tabindex: 0, role: "group", "aria-label": kind },
    el(".heading", {}, title),
    content,
  );

export const closer = (ui) =>
  button("×", () => ui.close(), { class: "close", "aria-label": "Close" });

/** The strings to show of many: the label's, then those in which the states differ. */
function columnsOf(rows, labelled, most) {
  const all = rows[0].state.map((_, i) => i);
  if (all.length <= most + 1) return all;
  const differs = (i) => rows.some(({ state }) => state[i] !== rows[0].state[i]);
  const chosen = new Set([...labelled, ...all.filter(differs), ...all]);
  return [...chosen].slice(0, most).sort((a, b) => a - b);
}

export function lossCard(run, step, ui) {
  const { titles, mergeRule: rule, maxTableMembers, maxTableColumns } = ui.style;
  const merging = step.kind === "merge";
  const members = step.table.slice(0, -1);
  const outcome = step.table.at(-1);
  // In a window of a large run, the table has only the members that are at hand.
  const unlisted = step.members - Math.min(members.length, maxTableMembers);
  const labelled = ui.hides("labels") ? [] : merging ? run.labelStrings : run.absorbStrings;
  const columns = columnsOf(step.table, labelled, maxTableColumns);
  const more = outcome.state.length - columns.length;
  const deep = !ui.hides("f");
  const row = ({ node, state, z }, isOutcome) =>
    el(
      "tr",
      { flags: { outcome: isOutcome } },
      el(
        "th",
        { scope: "row" },
        merging && isOutcome && "→ ",
        node == null ? "new" : nodeTitle(node),
      ),
      columns.map((i) => {
        const flags = {
          shared: labelled.includes(i),
          least: merging && state[i] === outcome.state[i],
          lost: !isOutcome && state[i] > outcome.state[i],
        };
        return el("td", { flags }, String(state[i] + 1));
      }),
      more > 0 && el("td.rest", {}, "…"),
      deep &&
        el(
          "td.depth",
          { flags: { least: merging && z === outcome.z, lost: z < outcome.z } },
          String(z),
        ),
    );
  const table = el(
    "table",
    {},
    el(
      "tr",
      {},
      el("td"),
      columns.map((i) =>
        el("th", { scope: "col", flags: { shared: labelled.includes(i) } }, run.stringName(i)),
      ),
      more > 0 && el("th.rest", { scope: "col", title: `${more} more strings` }, `+${more}`),
      deep && el("th.depth", { scope: "col" }, math("Z^lp")),
    ),
    members.slice(0, maxTableMembers).map((member) => row(member)),
    unlisted > 0 &&
      el(
        "tr",
        {},
        el("td", { colspan: columns.length + 2 }, `and ${unlisted.toLocaleString("en")} more`),
      ),
    row(outcome, true),
  );
  const key =
    labelled.length > 0 &&
    el(
      "small",
      {},
      el("span.swatch"),
      merging ? ` same label${step.delta > 1 ? ` at Δ = ${step.delta}` : ""}` : " same L1 label",
    );
  if (!merging) {
    const note = el("p", {}, `Node ${outcome.node} does not change.`);
    return card("absorb", [term(ui, titles.absorb, "absorption"), key], table, note);
  }
  const moved = step.lit.map((link) => nodeName(run.edge.get(link).from));
  const notes = [
    el("p", {}, deep ? math(rule) : rule.replace(/,.*/, ".")),
    deep &&
      members.length === step.members &&
      members.every(({ z }) => z < outcome.z) &&
      el("p", {}, math(`Node ${outcome.node} had this state already, with a larger Z^lp.`)),
    el(
      "p.moved",
      {},
      `Redirected: the arc${moved.length > 1 ? "s" : ""} from ${moved.slice(0, 3).join(", ")}${moved.length > 3 ? ", …" : ""}`,
    ),
  ];
  return card("merge", [term(ui, titles.merge, "merge"), key], table, notes);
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
      !ui.hides("f") && el("dl", {}, fact(term(ui, "Z^lp"), String(view.z))),
      el("p", {}, "Every finished path ends here."),
    );
  const kinds = [
    view.open && "open",
    view.expanded && "expanded",
    view.collector && !ui.hides("collectors") && "collector",
    !ui.hides("merges") && (view.relaxed ? "relaxed" : "exact"),
    view.waiting && "waiting for a parent's re-expansion",
  ];
  const dominated = node.dominated.map(
    ([loser, winner]) => `${run.glyph(loser)} by ${run.glyph(winner)}`,
  );
  const facts = el(
    "dl",
    {},
    fact(
      term(ui, "state"),
      vector(node.state)
        .split(/(?<=,)/)
        .map((part) => [part, el("wbr")]),
    ),
    !(ui.hides("queue") && ui.hides("legend")) && fact("is", kinds.filter(Boolean).join(", ")),
    view.label && run.collects && !ui.hides("labels") && fact(term(ui, "label"), view.label),
    (ui.hides("ub") ? [] : node.ubs).map((value, i) =>
      fact(term(ui, `UB${i + 1}`), el(value === node.ub ? "b" : "span", {}, String(value))),
    ),
    !ui.hides("f") &&
      fact(term(ui, "f"), math(`Z^lp + UB = ${view.z} + ${node.ub} = ${view.z + node.ub}`)),
    fact("letters", node.next.map((letter) => run.glyph(letter)).join(" ") || "none"),
    dominated.length > 0 && fact(term(ui, "dominated", "dominance"), dominated.join(", ")),
    view.merged_from.length > 0 &&
      fact(
        "merged from",
        view.merged_from.map((member) =>
          el("", {}, `${member} ${run.node.has(member) ? vector(run.node.get(member).state) : ""}`),
        ),
      ),
  );
  const follow =
    ui.enabled("next-event") &&
    button("Its next event ›", () => ui.act("next-event"), {
      class: "action",
      "data-testid": "next-event",
    });
  return card("node", title, facts, follow);
}

function brief(run, word) {
  const text = Array.from(run.spell(word));
  return text.length > MAX_WORD ? `${text.slice(0, MAX_WORD - 1).join("")}…` : text.join("");
}

export function endingCard(run, ui) {
  const { word, failsIn, culprit, scores } = run.ending;
  const spelled = el(
    "code.word",
    { "data-testid": "best-word", title: run.spell(word) },
    brief(run, word) || "(empty)",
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
          culprit != null &&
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
    (ui.hides("bound") ? [] : scores).map(([name, value]) => [
      el("dt", {}, name),
      el("dd", {}, String(value)),
    ]),
  );
  return card("ending", [term(ui, ui.style.titles.best, "best path"), spelled], verdict, table);
}

export function wordCard(run, examined) {
  const { word, verdict, real } = examined;
  return card(
    "word",
    el("code.word", {}, brief(run, word)),
    el("p", { role: "status", flags: { good: real, bad: !real } }, verdict),
  );
}
