// The keyboard. Each key names one of the player's actions.
import { isSwitchedOff } from "./letter_keys.js";

export const KEYS = [
  { action: "next", keys: ["ArrowRight", "PageDown"], shown: "→ PgDn", does: "next" },
  { action: "back", keys: ["ArrowLeft", "PageUp"], shown: "← PgUp", does: "back" },
  {
    action: "forward-one",
    keys: ["Shift+ArrowRight"],
    shown: "⇧ →",
    does: "next, passing nothing",
  },
  { action: "back-one", keys: ["Shift+ArrowLeft"], shown: "⇧ ←", does: "back, passing nothing" },
  { action: "first", keys: ["Home"], shown: "Home", does: "first" },
  { action: "last", keys: ["End"], shown: "End", does: "last" },
  { action: "play", keys: [" "], shown: "Space", does: "play or pause" },
  { action: "faster", keys: ["]"], shown: "]", does: "faster" },
  { action: "slower", keys: ["["], shown: "[", does: "slower" },
  { action: "unit", keys: ["e"], shown: "E", does: "whole expansions" },
  { action: "next-merge", keys: ["m"], shown: "M", does: "next merge" },
  { action: "previous-merge", keys: ["M"], shown: "⇧ M", does: "previous merge" },
  { action: "next-long", keys: ["l"], shown: "L", does: "next long arc" },
  { action: "next-fall", keys: ["b"], shown: "B", does: "next fall of the bound" },
  { action: "next-rescale", keys: ["k"], shown: "K", does: "next change of Δ" },
  { action: "next-event", keys: ["j"], shown: "J", does: "inspected node's next event" },
  { action: "difference", keys: ["d"], shown: "D", does: "first difference" },
  { action: "inspect", keys: ["n"], shown: "N", does: "next node; arrows walk its arcs" },
  { action: "word", keys: ["w"], shown: "W", does: "type a word" },
  { action: "predict", keys: ["p"], shown: "P", does: "predict" },
  { action: "undo", keys: ["u"], shown: "U", does: "undo your merge" },
  { action: "view", keys: ["v"], shown: "V", does: "layers or plane" },
  { action: "caption", keys: ["s"], shown: "S", does: "states or labels" },
  { action: "zoom-in", keys: ["+", "="], shown: "+", does: "zoom in" },
  { action: "zoom-out", keys: ["-"], shown: "−", does: "zoom out" },
  { action: "fit", keys: ["0"], shown: "0", does: "show all" },
  { action: "present", keys: ["f"], shown: "F", does: "full screen" },
  { action: "theme", keys: ["t"], shown: "T", does: "light or dark" },
  { action: "export", keys: ["x"], shown: "X", does: "export" },
  { action: "glossary", keys: ["g"], shown: "G", does: "glossary" },
  { action: "help", keys: ["?"], shown: "?", does: "these keys" },
  { action: "close", keys: ["Escape"], shown: "Esc", does: "close a card" },
];

const TYPING =
  "textarea, input:not([type=range], [type=radio], [type=checkbox], [role=combobox]), [contenteditable]";
const CHOOSING = "select, [role=combobox]"; // these use every key
const CONTROLS = "input, [role]:not([role=main], [role=button])"; // these use the arrows
const PRESSABLE = "button, [type=checkbox], summary, a[href], [role=button]"; // these use Space
const OPEN =
  "[role=dialog]:not([data-testid=stPopoverBody]), [role=listbox], [role=menu], [role=combobox][aria-expanded=true]";
const CLICKER = ["PageUp", "PageDown"];
const MOVES = ["ArrowLeft", "ArrowRight", "Home", "End"];

export function actionFor(event) {
  let { key } = event;
  if (isSwitchedOff(key)) return null;
  const letter = /^\p{L}$/u.test(key);
  // AltGr, which Windows reports as Ctrl+Alt, and a Mac's Option key only make the character.
  const composed = /^[^\p{L}\d ]$/u.test(key) && event.altKey;
  if (event.metaKey || ((event.ctrlKey || event.altKey) && !composed)) return null;
  if (letter && !/[a-z]/i.test(key)) key = /^Key(.)$/.exec(event.code)?.[1] ?? key; // Cyrillic, Greek
  // Caps Lock must not turn M into Shift+M.
  if (letter) key = event.shiftKey ? key.toUpperCase() : key.toLowerCase();
  else if (event.shiftKey && key.startsWith("Arrow")) key = `Shift+${key}`;
  return KEYS.find(({ keys }) => keys.includes(key))?.action;
}

// These outlast a player, since a click on the page's toolbar often brings a new one.
let pressed = null; // what the pointer pressed last, since the last Tab
let entered = null; // a number field that Enter has finished with
globalThis.addEventListener?.(
  "pointerdown",
  (event) => ([pressed, entered] = [event.composedPath()[0], null]),
  true,
);

/**
 * Listen within the player and, if it is `alone` on its page, wherever no other control wants
 * the key, so that a clicker works without a click first. A control keeps its keys if it was
 * reached by Tab, but not if a click has merely left the focus on it. An empty field of the
 * player's keeps only what `mayType`. Returns a function that stops.
 */
export function listen(root, act, alone, mayType) {
  const wants = (target, { key }) => {
    if (CLICKER.includes(key)) return target.matches("textarea");
    if (target.matches(".walk") && key.startsWith("Arrow")) return true;
    if (target.matches(TYPING)) {
      if (root.contains(target))
        return key !== "Escape" && (target.value !== "" || (!MOVES.includes(key) && mayType(key)));
      const stepped = pressed && pressed !== target; // by the + or − beside it
      return !(target.type === "number" && (stepped || entered === target) && !/^\d$/.test(key));
    }
    if (pressed) return false;
    if (target.closest("[role=dialog]") && !root.contains(target)) return true;
    if (key === " " && target.matches(PRESSABLE)) return true;
    if (key === "Escape") return false;
    return target.matches(CHOOSING) || (!root.contains(target) && target.matches(CONTROLS));
  };
  const onKey = (event) => {
    const path = event.composedPath();
    const [target] = path;
    const inside = path.includes(root);
    if (event.key === "Tab") pressed = null;
    if (event.key === "Enter") entered = target;
    if (!root.isConnected || !(inside || alone) || !target.matches) return;
    if ((!inside && target.closest(OPEN)) || wants(target, event)) return;
    const action = actionFor(event);
    if (!action || (action === "close" && !inside)) return;
    if (
      pressed &&
      target.matches(`${CHOOSING}, ${PRESSABLE}, input`) &&
      !(inside && target.matches(TYPING))
    )
      root.focus({ preventScroll: true });
    if (!act(action)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("keydown", onKey, true);
  root.addEventListener("keydown", (event) => event.stopPropagation()); // or Streamlit takes R and C
  return () => document.removeEventListener("keydown", onKey, true);
}
