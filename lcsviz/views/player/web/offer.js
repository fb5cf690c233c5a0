// A run that leaves a student nothing to do says so at its first step, and offers other strings.
import { card } from "./cards.js";
import { button } from "./dom.js";

/** @param {{ why: string, label: string }} offer @param {(message: object) => void} send */
export function offering({ why, label }, send) {
  const take = button(label, () => send({ type: "offer" }), {
    class: "action primary",
    "data-testid": "offer",
  });
  const own = () => card("choice", "Try other strings", take);
  return { text: why, card: own, focus: [], lit: [], picked: [], pick() {} };
}
