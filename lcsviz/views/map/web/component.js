// Hosts the map in Streamlit. This runs again whenever the data or the theme changes.

import { mountMap } from "./map.js";
import { isDark } from "./theme.js";

/**
 * @typedef {object} Data
 * @property {string} id Differs whenever `runs` does.
 * @property {string} runs As JSON.
 * @property {number} above
 * @property {{block: import("./data.js").Block, nodes: import("./data.js").PackedTable} | null} fetched
 *
 * @typedef {HTMLElement & {map?: ReturnType<typeof mountMap>, shown?: string,
 *   send?: (name: string, value: object) => void}} Frame
 */

/** @type {{lcsvizLastMap?: Frame}} So that the way back from the player leads to the same place. */
const memory = /** @type {object} */ (globalThis);

/** @param {{parentElement: ParentNode, data: Data, setTriggerValue: Frame["send"]}} component */
export default function host({ parentElement, data, setTriggerValue }) {
  const frame = /** @type {Frame} */ (parentElement.querySelector(".frame"));
  frame.send = setTriggerValue;
  if (!frame.map) {
    const last = memory.lcsvizLastMap;
    if (!last?.isConnected) last?.map?.destroy();
    memory.lcsvizLastMap = frame;
    frame.map = mountMap(frame, JSON.parse(data.runs), {
      after: last?.shown === data.id ? last.map : undefined,
      above: data.above,
      onOpen: (moment) => frame.send?.("open", moment),
      onFetch: (block) => frame.send?.("fetch", block),
    });
  } else if (frame.shown !== data.id) frame.map.ready = frame.map.show(JSON.parse(data.runs));
  frame.shown = data.id;
  const { map } = frame;
  const { fetched } = data;
  map.setDark(isDark(frame));
  if (fetched) map.ready.then(() => map.addNodes(fetched.block, fetched.nodes));
}
