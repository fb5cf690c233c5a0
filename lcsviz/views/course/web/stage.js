// The picture beside the text: the player or the map, kept for as long as it shows the same run.

import { mountMap } from "../../map/web/map.js";

/** @typedef {import("./types.js").Picture} Picture */

// Pixels of the window for the page's bar and the map's tabs and caption; two maps have charts below.
const AROUND_MAP = 250;
const AROUND_TWO_MAPS = 460;

export class Stage {
  /**
   * @param {HTMLElement} frame
   * @param {{theme: string, chooseTheme: (theme: string) => void}} page
   */
  constructor(frame, page) {
    this.frame = frame;
    this.page = page;
    /** @type {Picture | null} */
    this.picture = null;
    /** @type {any} */
    this.mounted = null;
  }

  /**
   * @param {Picture} picture
   * @param {Record<string, unknown>} options
   */
  show(picture, options) {
    // A player takes its tasks' answers only when it starts.
    if (picture.data === this.picture?.data && this.mounted.direct && !options.answers) {
      this.mounted.direct(options);
      return;
    }
    const speed = this.mounted?.speed;
    this.clear();
    const { theme, chooseTheme } = this.page;
    const data = JSON.parse(picture.data);
    if (picture.kind === "map") {
      // The player's and the map's style sheets use some of the same class names.
      const shell = this.frame.appendChild(document.createElement("div"));
      shell.className = "lesson-map";
      const shadow = shell.attachShadow({ mode: "open" });
      shadow.appendChild(document.createElement("style")).textContent = picture.style ?? "";
      const parent = shadow.appendChild(document.createElement("div"));
      const above = data.length > 1 ? AROUND_TWO_MAPS : AROUND_MAP;
      const map = mountMap(parent, data, { dark: theme === "dark", above, ...options });
      const setTheme = (/** @type {string} */ chosen) => map.setDark(chosen === "dark");
      this.mounted = { destroy: () => map.destroy(), setTheme };
    } else {
      const host = { theme, chooseTheme, alone: true, ...options };
      this.mounted = /** @type {any} */ (globalThis).lcsvizPlayer(this.frame, data, host);
      if (speed) this.mounted.setSpeed(speed);
    }
    this.picture = picture;
  }

  /** @param {string} theme */
  setTheme(theme) {
    this.page.theme = theme;
    this.mounted?.setTheme(theme);
  }

  clear() {
    this.mounted?.destroy();
    this.mounted = this.picture = null;
    Object.assign(this.frame, { player: undefined }).replaceChildren();
  }
}
