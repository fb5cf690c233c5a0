// The picture beside the text: the player or the map, kept for as long as it shows the same run.

/** @typedef {import("./types.js").Picture} Picture */

/** The globals that the player's and the map's scripts define. */
const MOUNTS = { player: "lcsvizPlayer", map: "lcsvizMap" };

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
    if (picture.data === this.picture?.data && this.mounted.direct) {
      this.mounted.direct(options);
      return;
    }
    const speed = this.mounted?.speed;
    this.clear();
    const mount = /** @type {any} */ (globalThis)[MOUNTS[picture.kind]];
    const { theme, chooseTheme } = this.page;
    const host = { theme, chooseTheme, alone: true, ...options };
    this.mounted = mount(this.frame, JSON.parse(picture.data), host);
    if (speed) this.mounted.setSpeed?.(speed);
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
