// Be the compiler: the task of choosing a pair. The server judges the choice and carries on.
import { optionButtons } from "./answer_form.js";
import { card } from "./cards.js";
import { button, el, nodeName } from "./dom.js";

export class Choosing {
  constructor(run, refresh, send) {
    Object.assign(this, { run, refresh, send, picked: [], lit: [] });
    this.focus = run.queue().map((row) => row.id);
    this.objection = run.decision.objection;
  }

  get text() {
    const { step, phi } = this.run;
    const prompt = `Your turn: |Q| = ${step.size} is above φ = ${phi}. Pick two open nodes with the same label to merge. Aim for the lowest bound at the end.`;
    return this.objection ? `Not allowed. ${this.objection}` : prompt;
  }

  pick(id) {
    this.picked = this.picked.includes(id)
      ? this.picked.filter((other) => other !== id)
      : [...this.picked, id].slice(-2);
    this.refresh();
  }

  card() {
    const ids = [...this.focus].sort((a, b) => a - b);
    const choose = (pair) => this.send({ type: "choose", pair });
    return card(
      "choice",
      `Your choice no. ${this.run.guided.made + 1}`,
      optionButtons(ids.map(nodeName), this.picked.map(nodeName), (name) =>
        this.pick(ids.find((id) => nodeName(id) === name)),
      ),
      el(
        ".answer",
        {},
        button("Merge", () => choose(this.picked), {
          class: "action primary",
          disabled: this.picked.length < 2 ? "" : null,
          "data-testid": "merge-choice",
        }),
        button("Choose for me", () => choose(this.run.decision.suggestion), { class: "action" }),
      ),
    );
  }
}
