// The keyboard. Each key names one of the player's actions.

export const KEYS = [
  { action: "next", keys: ["ArrowRight", "PageDown"], shown: "→ PgDn", does: "next" },
  { action: "back", keys: ["ArrowLeft", "PageUp"], shown: "← PgUp", does: "back" },
  { action: "first", keys: ["Home"], shown: "Home", does: "first" },
  { action: "last", keys: ["End"], shown: "End", does: "last" },
  { action: "play", keys: [" "], shown: "Space", does: "play or pause" },
  { action: "faster", keys: ["]"], shown: "]", does: "faster" },
  { action: "slower", keys: ["["], shown: "[", does: "slower" },
  { action: "unit", keys: ["e"], shown: "E", does: "whole expansions" },
  { action: "next-merge", keys: ["m"], shown: "M", does: "next merge" },
  { action: "previous-merge", keys: ["M"], shown: "⇧ M", does: "previous merge" },
  { action: "next-long", keys: ["l"], shown: "L", does: "next long arc" },
  { action: "difference", keys: ["d"], shown: "D", does: "first difference" },
  { action: "inspect", keys: ["n"], shown: "N", does: "inspect next node" },
  { action: "word", keys: ["w"], shown: "W", does: "type a word" },
  { action: "predict", keys: ["p"], shown: "P", does: "predict" },
  { action: "undo", keys: ["u"], shown: "U", does: "undo your merge" },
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
  "textarea, select, input:not([type=range], [type=radio], [type=checkbox]), [contenteditable]";
const CONTROLS = "input, [role]:not([role=main], [role=button])"; // these use the arrows
const PRESSABLE = "button, summary, [role=button]"; // these use Space
const CLICKER = ["PageUp", "PageDown"];

function actionFor(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return null;
  // Caps Lock must not turn M into Shift+M.
  const letter = /^[a-z]$/i.test(event.key);
  const key = letter
    ? event.shiftKey
      ? event.key.toUpperCase()
      : event.key.toLowerCase()
    : event.key;
  return KEYS.find(({ keys }) => keys.includes(key))?.action;
}

/**
 * Listen within the player and, if it is `alone` on its page, wherever no other control wants
 * the key, so that a clicker works without a click first. Returns a function that stops.
 */
export function listen(root, act, alone) {
  const run = (event) => {
    if (event.key === " " && event.composedPath()[0].matches?.(PRESSABLE)) return;
    if (act(actionFor(event))) event.preventDefault();
  };
  root.addEventListener("keydown", (event) => {
    event.stopPropagation(); // or Streamlit takes R and C for its own
    const typing = event.target.matches(TYPING) && ![...CLICKER, "Escape"].includes(event.key);
    if (!typing) run(event);
  });
  const elsewhere = (event) => {
    const [target] = event.composedPath();
    if (!root.isConnected || target.closest?.(`${TYPING}, [role=dialog]`)) return;
    if (CLICKER.includes(event.key) || !target.matches?.(CONTROLS)) run(event);
  };
  if (alone) document.addEventListener("keydown", elsewhere);
  return () => document.removeEventListener("keydown", elsewhere);
}
