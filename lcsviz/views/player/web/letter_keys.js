// Shortcuts that are one character can be switched off: speech input sets them off by accident.
import { Progress } from "../../course/web/progress.js";
import { el } from "./dom.js";

const settings = new Progress("settings");
const KEY = "letter-keys";

/** @param {string} key as a keyboard event names it */
export const isSwitchedOff = (key) => /^\S$/u.test(key) && settings.read(KEY) === false;

export const letterKeysSwitch = () =>
  el(
    "label",
    {},
    el("input", {
      type: "checkbox",
      checked: settings.read(KEY) === false ? null : "",
      "data-key": KEY,
      onchange: (/** @type {any} */ { target }) => settings.write(KEY, target.checked),
    }),
    " Use letters and signs as shortcuts",
  );
