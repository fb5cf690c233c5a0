// Cards laid over the diagram: a node's details, the ending.
import { TARGET, button, el, math, vector } from "./dom.js";
import { arcFacts } from "./arc_facts.js";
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
    view.waiting && !ui.hides("waiting") && "waiting for a parent's re-expansion",
  ];
  const dominated = node.dominated.map(
    ([loser, winner]) => `${run.glyph(loser)} by ${run.glyph(winner)}`,
  );
  const unexplored = ui.hides("letters") && !view.expanded;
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
    !unexplored && fact("letters", node.next.map((letter) => run.glyph(letter)).join(" ") || "none"),
    !unexplored && dominated.length > 0 && fact(term(ui, "dominated", "dominance"), dominated.join(", ")),
    arcFacts(run, id, ui),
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
      ? el("p.good", {}, run.ending.verdict)
      : [
          el("p.bad", {}, run.ending.verdict),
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
