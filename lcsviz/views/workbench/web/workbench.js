// The workbench: a host of views/session.py, as the Step page is. It draws the controls and the
// player, and passes their messages to a worker.
import { button, fill } from "../../player/web/dom.js";
import { CodePanel } from "./code.js";
import { InputPanel } from "./input.js";
import { noteBox } from "./notes.js";
import { PlotPanel } from "./plot.js";
import { Python, Refusal, Stopped } from "./python.js";
import { SettingsForm } from "./settings.js";

/** @typedef {import("./types.js").View} View */

const BUSY_AFTER_MS = 400; // most answers come sooner, and need no sign
const LOADING_SHARE = 0.75; // of the progress bar; the rest stands for Python's start
const ADDRESS_DELAY_MS = 250; // Safari allows 100 changes of address in 30 seconds

export class Workbench {
  /**
   * @param {HTMLElement} root
   * @param {import("./types.js").Host} host
   * @param {import("./types.js").Constants} constants
   */
  constructor(root, host, constants) {
    this.root = root;
    this.host = host;
    /** @type {import("./types.js").Find} */
    const find = (id) => root.querySelector(`[data-id="${id}"]`);
    this.find = find;
    /** @type {View | null} */
    this.view = null;
    /** @type {any} */
    this.player = null;
    /** @type {any} The last player's snapshot. */
    this.memory = undefined;
    /** Counts the payloads, so that a player resumes only the one that it left. */
    this.shown = 0;
    this.isOpen = false;
    this.theme = "light";
    /** The address's query, as last read or written. */
    this.query = "";
    this.waiting = 0;
    this.partsLoaded = 0;
    this.timers = { busy: 0, address: 0 };
    /** @type {Promise<string[]> | null} */
    this.runtime = null;

    const python = (untrusted = false) =>
      new Python(constants.worker, () => this.loadRuntime(), untrusted);
    const send = (/** @type {object} */ message) => this.send(message);
    const state = () => this.stateWithDraft();
    this.python = python();
    this.input = new InputPanel(find, constants, host.storage, (message) => this.take(message));
    this.forms = ["left", "right"].map((side) => new SettingsForm(find(side), side, send));
    const loadPlotly = async () => "Plotly" in globalThis || host.load(host.plotly);
    this.plot = new PlotPanel(find, constants.looks, loadPlotly, python(), state);
    this.code = new CodePanel(find, constants.starters, host.storage, python(true), {
      state,
      showLabels: (labels) => this.send({ type: "labels", labels }),
    });

    find("pair").onchange = () => send({ type: "pair", on: find("pair").checked });
    find("cancel").onclick = () => this.python.stop();
    find("close").onclick = () => find("save").close();
    find("link").onfocus = () => find("link").select();
    find("fold").onclick = () => {
      find("fold").setAttribute("aria-expanded", String(!root.classList.toggle("folded")));
      dispatchEvent(new Event("resize")); // for the plot
    };
    for (const tab of this.tabs) tab.onclick = () => this.chooseTab(tab.dataset.tab ?? "");
  }

  get tabs() {
    return /** @type {HTMLElement[]} */ ([...this.root.querySelectorAll("button[data-tab]")]);
  }

  /** @param {string} name */
  chooseTab(name) {
    this.root.dataset.tab = name;
    for (const tab of this.tabs) tab.setAttribute("aria-pressed", String(tab.dataset.tab === name));
    // A head start for the tab's worker. If that fails, its first call tries again and says why.
    if (name !== "run") (name === "plot" ? this.plot : this.code).python.start().catch(() => {});
    this.mount();
    this.plot.draw();
  }

  /** @param {string} query  A link's parameters; empty for whatever is on show. */
  async open(query) {
    this.isOpen = true;
    if (this.view && (!query || query === this.query)) {
      this.mount();
      return this.plot.draw();
    }
    this.query = query;
    this.chooseTab("run");
    const typed = this.input.text.value;
    const view = await this.send({ type: "open", query });
    if (view) this.input.show(view.input, Boolean(query) && typed === this.input.text.value);
  }

  close() {
    this.isOpen = false;
    clearTimeout(this.timers.address);
    this.find("save").close();
    this.mount();
  }

  /** @param {string} theme */
  setTheme(theme) {
    this.theme = theme;
    this.player?.setTheme(theme);
    this.plot.draw();
  }

  loadRuntime() {
    const loadPart = async (/** @type {string} */ file) => {
      const part = await this.host.load(file);
      if (!part) throw new Error(`${file} is damaged. Copy the course's folder again.`);
      this.partsLoaded++;
      this.showBusy();
      return part;
    };
    if (!this.runtime) this.partsLoaded = 0;
    this.runtime ??= Promise.all(this.host.parts.map(loadPart)).catch((error) => {
      this.runtime = null;
      throw error;
    });
    return this.runtime;
  }

  showBusy() {
    const { find, partsLoaded } = this;
    const { length } = this.host.parts;
    const { ready } = this.python;
    const loading = partsLoaded < length;
    const doing = ready ? "Working…" : loading ? "Loading Python…" : "Starting Python…";
    if (find("doing").textContent !== doing) find("doing").textContent = doing;
    // A bar with no value is animated, and that takes processor time from the worker.
    find("progress").value = (LOADING_SHARE * partsLoaded) / length;
    find("progress").hidden = ready;
    find("cancel").hidden = !ready;
    find("busy").hidden = !this.waiting;
  }

  /**
   * A call of the session's worker, with a sign of the wait.
   * @param {string} name
   * @param {object} message
   */
  async call(name, message) {
    fill(this.find("fault"));
    if (!this.waiting++) this.timers.busy = setInterval(() => this.showBusy(), BUSY_AFTER_MS);
    if (!this.python.ready) this.showBusy();
    this.root.setAttribute("aria-busy", "true");
    try {
      return await this.python.call(name, () => ({ ...message, state: this.view?.state }));
    } finally {
      if (!--this.waiting) {
        clearInterval(this.timers.busy);
        this.showBusy();
        this.root.setAttribute("aria-busy", "false");
      }
    }
  }

  /**
   * For a control or the player. A refusal is shown over the player.
   * @param {object} message
   */
  send(message) {
    return this.request(message).catch((refusal) => this.complain(refusal.message));
  }

  /**
   * For new strings, each of which has an entry in the browser's history.
   * @param {object} message
   */
  async take(message) {
    const view = await this.request(message, true);
    const hasDoubts = view?.input.notes.some((note) => note.is_doubt);
    if (view && this.player && !hasDoubts) this.find("stage").scrollIntoView({ block: "nearest" });
    return view;
  }

  /**
   * @param {any} message
   * @returns {Promise<View | null>} Null after a failure, which it shows. It throws a Refusal.
   */
  async request(message, isNewInput = false) {
    try {
      const view = await this.call("session", message);
      // A labelling has no address, and a link must never run code. Its strings keep theirs.
      if (message.type === "labels") view.query = null;
      this.show(view, isNewInput);
      return view;
    } catch (error) {
      this.drawControls();
      if (this.player?.requested) this.player.update({ requested: false });
      if (error instanceof Refusal) throw error;
      const retry = button("Try again", () => this.open(this.query));
      if (!(error instanceof Stopped && this.view))
        this.complain(/** @type {Error} */ (error).message, this.view ? undefined : retry);
      return null;
    }
  }

  /** The session's state, once any strings that were typed but not yet run have been read. */
  async stateWithDraft() {
    await this.python.queue;
    if (this.input.isDraft && !(await this.input.run()))
      throw new Error("The strings on the Step tab could not be read.");
    return this.view?.state;
  }

  /**
   * @param {string} text
   * @param {HTMLElement} [action]
   */
  complain(text, action) {
    const dismiss = () => {
      fill(this.find("fault"));
      this.player?.root.focus({ preventScroll: true });
    };
    const box = noteBox({ text }, true);
    box.append(action ?? button("Close", dismiss));
    fill(this.find("fault"), box);
    return null;
  }

  drawControls() {
    const { view, find } = this;
    if (!view) return;
    this.forms[0].draw(view.controls);
    this.forms[1].draw(view.right_controls);
    find("pair").checked = view.paired;
    find("comparison").textContent = view.comparison;
    find("settings").hidden = false;
  }

  /**
   * @param {View} view
   * @param {boolean} isNewInput
   */
  show(view, isNewInput) {
    const isSame = view.payload === this.view?.payload && view.visit === this.view?.visit;
    const pushes = isNewInput && this.view !== null && view.query !== this.view.query;
    if (view.input.digest !== this.view?.input.digest) this.plot.clear();
    this.view = view;
    this.drawControls();
    const fault = view.link_error ? `This link could not be opened. ${view.link_error}` : null;
    const text = [fault, view.error, view.remark].filter(Boolean).join(" ");
    if (text) this.complain(text);
    if (!isSame) this.shown++;
    else if (this.player?.requested) this.player.update({ requested: false });
    this.mount();
    this.writeAddress(!pushes);
  }

  /** Makes the player agree with the view. Out of sight there is none, so that it takes no keys. */
  mount() {
    const { view, player: former } = this;
    const frame = this.find("frame");
    const payload = this.isOpen && this.root.dataset.tab !== "plot" && view?.payload;
    if (payload && former?.data.id === this.shown) return;
    const hadFocus = frame.matches(":focus-within");
    if (former) {
      this.memory = former.snapshot;
      former.destroy();
    }
    this.player = null;
    fill(frame);
    if (!view || !payload) return;
    this.player = /** @type {any} */ (globalThis).lcsvizPlayer(
      frame,
      { ...JSON.parse(payload), id: this.shown },
      {
        theme: this.theme,
        chooseTheme: this.host.chooseTheme,
        start: view.step,
        predict: view.predict,
        visit: view.visit,
        memory: this.memory,
        alone: true,
        exports: true,
        adjustable: true,
        hide: ["welcome"],
        send: (/** @type {any} */ message) =>
          message.type === "export" ? this.offerDownloads(message) : this.send(message),
        moved: () => {
          clearTimeout(this.timers.address);
          this.timers.address = setTimeout(() => this.writeAddress(true), ADDRESS_DELAY_MS);
        },
      },
    );
    if (hadFocus) this.player.root.focus({ preventScroll: true });
  }

  /** @param {boolean} replace */
  writeAddress(replace) {
    const query = this.view?.query;
    if (query == null || !this.isOpen) return;
    const parameters = new URLSearchParams(query);
    if (query && this.player?.predicting && !parameters.has("mode"))
      parameters.set("mode", "predict");
    if (query && this.player?.position) parameters.set("step", this.player.position);
    this.query = String(parameters).replaceAll("%2C", ",");
    this.host.moved(this.query, replace);
  }

  /** @param {{whole?: boolean}} message  The player's. */
  offerDownloads({ whole = false }) {
    const { find } = this;
    const step = this.player.position;
    const save = async (/** @type {string} */ kind) => {
      find("saved").textContent = "Working…";
      try {
        const { name, mime, text } = await this.call("export", { kind, step, whole });
        const href = URL.createObjectURL(new Blob([text], { type: mime }));
        Object.assign(document.createElement("a"), { href, download: name }).click();
        const blocked = " If no file came, this frame forbids it: open the link in a tab of its own.";
        find("saved").textContent = `Saving ${name}.${top === self ? "" : blocked}`;
      } catch (error) {
        find("saved").textContent = /** @type {Error} */ (error).message;
      }
    };
    fill(
      find("downloads"),
      this.view?.downloads.map(({ kind, label }) => button(label, () => save(kind))),
    );
    this.writeAddress(true);
    find("sharing").hidden = !this.view?.query;
    find("saved").textContent = this.view?.query ? "" : "This run does not fit a link.";
    find("link").value = `${location.href.split(/[?#]/)[0]}#workbench&${this.query}`;
    find("save").showModal();
  }
}
