// The glossary and the list of keys, as cards; and the terms within a narration.
import { card, closer } from "./cards.js";
import { button, el, math } from "./dom.js";
import { KEYS } from "./keys.js";
import { letterKeysSwitch } from "./letter_keys.js";
import { term } from "./panels.js";

// Words of the narration that open a glossary entry.
const SPOKEN = {
  "open list": "open list",
  collector: "collector",
  "long arc": "long arc",
  dominated: "dominance",
  label: "label",
  Absorption: "absorption",
  minimum: "merge",
  "upper bound": "upper bound",
  "lower bound": "lower bound",
};
const SPOKEN_PATTERN = new RegExp(`\\b(${Object.keys(SPOKEN).join("|")})\\b`);

export function withTerms(text, ui) {
  const seen = new Set();
  return text.split(SPOKEN_PATTERN).map((part, index) => {
    if (index % 2 === 0 || seen.has(part)) return math(part);
    seen.add(part);
    return term(ui, part, SPOKEN[part]);
  });
}

export function glossaryCard(glossary, name, ui) {
  if (name in glossary) {
    const all = button("All terms", () => ui.define(""), { class: "action" });
    return card(
      "glossary",
      [el("span", {}, math(name)), closer(ui)],
      el("p", { role: "status" }, math(glossary[name])),
      all,
    );
  }
  const terms = Object.keys(glossary).map((each) => term(ui, each));
  return card("glossary", ["Glossary", closer(ui)], el(".terms", {}, terms));
}

export function keysCard(ui) {
  const rows = KEYS.filter(({ action }) => ui.can(action)).map(({ shown, does }) => [
    el("dt", {}, el("kbd", {}, shown)),
    el("dd", {}, does),
  ]);
  return card("keys", ["Keys", closer(ui)], el("dl", {}, rows), el("p", {}, letterKeysSwitch()));
}
