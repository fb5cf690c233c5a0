// The Code tab: a student's labelling, transition, bound or merge, run in a worker of its own.
import { el, fill } from "../../player/web/dom.js";
import { Editor } from "./editor.js";
import { noteBox } from "./notes.js";
import { Stopped } from "./python.js";

// For a loop that Python cannot interrupt, such as sum(range(10**12)). The checks take at most 4.
const MAX_SECONDS = 12;

export class CodePanel {
  /**
   * @param {import("./types.js").Find} find
   * @param {Record<string, string>} starters
   * @param {import("./types.js").Host["storage"]} storage
   * @param {import("./python.js").Python} python
   * @param {{state(): Promise<string | undefined>, showLabels(labels: unknown): Promise<unknown>}} session
   */
  constructor(find, starters, storage, python, session) {
    this.find = find;
    this.starters = starters;
    this.storage = storage;
    this.python = python;
    this.session = session;
    this.running = false;
    /** @type {string | null} The code that "Start again" replaced, until the next edit. */
    this.replaced = null;
    this.editor = new Editor(find("editor"), { edited: () => this.keep(), run: () => this.run() });
    find("task").onchange = () => this.showTask();
    find("try").onclick = () => this.run();
    find("stop-code").onclick = () => python.stop(new Stopped("You stopped it."));
    find("reset").onclick = () => {
      const { replaced } = this;
      const former = this.editor.text;
      this.editor.text = replaced ?? starters[this.task];
      this.keep(replaced === null ? former : null);
    };
    this.showTask();
  }

  /** @returns {string} */
  get task() {
    return this.find("task").value;
  }

  /** @param {string | null} replaced */
  keep(replaced = null) {
    const { text } = this.editor;
    this.storage.write(`code/${this.task}`, text === this.starters[this.task] ? null : text);
    this.replaced = replaced;
    this.find("reset").textContent = replaced === null ? "Start again" : "Bring mine back";
  }

  showTask() {
    if (this.running) this.python.stop();
    const kept = this.storage.read(`code/${this.task}`);
    this.editor.text = typeof kept === "string" ? kept : this.starters[this.task];
    this.keep();
    for (const brief of this.find("editor").parentElement.querySelectorAll("[data-task]"))
      brief.hidden = brief.dataset.task !== this.task;
    fill(this.find("verdict"));
  }

  async run() {
    if (this.running) return;
    const { task } = this;
    const source = this.editor.text;
    /** @param {HTMLElement} box */
    const say = (box) => task === this.task && fill(this.find("verdict"), box);
    this.setRunning(true);
    say(noteBox({ text: this.python.ready ? "Running…" : "Starting Python…" }, false));
    try {
      const state = task === "label" ? await this.session.state() : undefined;
      const request = () => ({ name: task, source, state });
      const name = task === "label" ? "label" : "check";
      const verdict = await this.python.call(name, request, { seconds: MAX_SECONDS });
      if (verdict.labels) await this.session.showLabels(verdict.labels);
      say(verdictBox(verdict));
      if (source === this.editor.text) this.editor.draw(verdict.line);
    } catch (error) {
      const more = error instanceof Stopped ? " Is there a loop that never ends?" : "";
      const text = `${/** @type {Error} */ (error).message}${more} Your code is kept.`;
      say(noteBox({ text }, true));
    }
    this.setRunning(false);
    this.find("verdict").scrollIntoView({ block: "nearest" });
  }

  /** @param {boolean} running */
  setRunning(running) {
    const stop = this.find("stop-code");
    if (!running && document.activeElement === stop) this.find("try").focus();
    this.running = running;
    stop.disabled = !running;
  }
}

/**
 * All of it comes from the student's worker, so all of it is shown as text.
 * @param {{right: boolean, text: string, details: string[], call: string, printed: string}} verdict
 */
function verdictBox({ right, text, details, call, printed }) {
  return el(
    ".bench-note",
    { flags: { good: right, bad: !right } },
    call ? el("pre", {}, String(call)) : null,
    el("p", {}, el("b", {}, String(text))),
    details.map((line) => el("p", {}, String(line))),
    printed ? [el("small", {}, "Printed, in the last call:"), el("pre", {}, String(printed))] : [],
  );
}
