// Hosts the alignment in Streamlit. This runs again whenever the data or the theme changes.

import { isDark } from "../../map/web/theme.js";
import { Alignment } from "./alignment.js";

/** @typedef {HTMLElement & {alignment?: Alignment, shown?: string}} Frame */

/** @param {{parentElement: ParentNode, data: {text: string}}} component */
export default function host({ parentElement, data }) {
  const frame = /** @type {Frame} */ (parentElement.querySelector(".frame"));
  if (frame.shown !== data.text) {
    frame.alignment?.destroy();
    frame.alignment = new Alignment(frame, JSON.parse(data.text));
    frame.shown = data.text;
  }
  frame.alignment?.setDark(isDark(frame));
}
