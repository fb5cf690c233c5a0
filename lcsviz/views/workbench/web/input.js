// Where the strings come from: typed text, files, an example or a seed; and the reader's notes.
import { el, fill } from "../../player/web/dom.js";
import { noteBox } from "./notes.js";
import { Refusal } from "./python.js";

/** @typedef {import("./types.js").View} View */

/**
 * @param {HTMLElement} parent
 * @returns {Record<string, any>} The values of its fields, by their names.
 */
function valuesOf(parent) {
  /** @param {any} field */
  const valueOf = ({ type, value, checked }) =>
    type === "checkbox" ? checked : type === "number" && value !== "" ? Number(value) : value;
  const fields = /** @type {any[]} */ ([...parent.querySelectorAll("[name]")]);
  return Object.fromEntries(fields.map((field) => [field.name, valueOf(field)]));
}

/**
 * @param {File} file
 * @returns {Promise<{name: string, data: string}>} Its bytes in base64.
 */
function contentOf(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    const data = () => String(reader.result).split(";base64,")[1] ?? "";
    reader.onload = () => resolve({ name: file.name, data: data() });
    reader.onerror = () => reject(new Refusal({ text: `${file.name} could not be read.` }));
    reader.readAsDataURL(file);
  });
}

export class InputPanel {
  /**
   * @param {import("./types.js").Find} find
   * @param {import("./types.js").Constants} constants
   * @param {import("./types.js").Host["storage"]} storage
   * @param {(message: object) => Promise<View | null>} take  Null if it failed for another reason
   *   than a Refusal.
   */
  constructor(find, constants, storage, take) {
    this.find = find;
    this.constants = constants;
    this.storage = storage;
    this.take = take;
    /** @type {HTMLTextAreaElement} */
    this.text = find("strings");
    /** Whether the text is the user's own, and so is kept until they ask for other strings. */
    this.isDraft = false;
    this.digest = "";
    /** @type {{source: string | File[], remedies: object} | null} The last thing read. */
    this.reading = null;
    const draft = storage.read("draft");
    /** The digest of the strings that were on show when the draft was typed. */
    this.typedOver = String(draft?.over ?? "");
    if (typeof draft?.text === "string") {
      this.text.value = draft.text;
      this.isDraft = true;
    }
    this.text.oninput = () => this.setText(this.text.value, true);
    this.text.onkeydown = (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) find("run").click();
    };
    find("run").onclick = () => this.run();
    find("open").onclick = () => find("file").click();
    find("file").onchange = () => {
      const files = [...find("file").files];
      find("file").value = "";
      if (files.length) this.read(files);
    };
    find("reading").onchange = () => this.read(this.reading?.source ?? this.text.value);
    find("example").onchange = () => {
      const name = find("example").value;
      if (name) this.use({ type: "example", name });
    };
    const seeded = (/** @type {object} */ message) => async () => {
      const view = await this.use({ ...valuesOf(find("generator")), ...message });
      if ("merging" in message && view) find("generator").querySelector("[name=seed]").value = view.seed;
    };
    find("generate").onclick = seeded({ type: "generate" });
    find("find").onclick = seeded({ type: "generate", merging: true });
    find("exercise").onclick = seeded({ type: "exercise" });
  }

  /**
   * @param {string} text
   * @param {boolean} isDraft
   */
  setText(text, isDraft) {
    if (this.text.value !== text) this.text.value = text;
    this.isDraft = isDraft;
    if (isDraft) this.reading = null;
    this.typedOver = this.digest;
    this.storage.write("draft", isDraft && text ? { text, over: this.typedOver } : null);
  }

  /** Reads the text, with the remedies chosen for it so far. */
  run() {
    const isSame = this.reading?.source === this.text.value;
    return this.read(this.text.value, isSame ? this.reading?.remedies : {});
  }

  /**
   * @param {string | File[]} source
   * @param {object} [remedies]
   */
  async read(source, remedies = {}) {
    const { maxBytes, useTheApp } = this.constants;
    const isText = typeof source === "string";
    const size = isText ? source.length : source.reduce((sum, file) => sum + file.size, 0);
    const options = { ...valuesOf(this.find("reading")), ...remedies };
    const message = async () => {
      if (size > maxBytes)
        throw new Refusal({ text: `The input is over ${maxBytes >> 20} MB. ${useTheApp}` });
      const given = isText ? { text: source } : { files: await Promise.all(source.map(contentOf)) };
      return { type: "read", options, ...given };
    };
    return this.use(message(), { source, remedies });
  }

  /**
   * @param {object | Promise<object>} message
   * @param {InputPanel["reading"]} reading
   */
  async use(message, reading = null) {
    const before = this.text.value;
    this.reading = reading;
    try {
      const view = await this.take(await message);
      if (!view) return null;
      // Typed strings stay as they were typed, and so does what was typed during the wait.
      const isTyped = typeof reading?.source === "string" && !/^\s*\w+:\/\/\S+\s*$/.test(before);
      if (this.text.value === before) this.setText(isTyped ? before : view.input.text, false);
      this.showNotes(view.input);
      return view;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(this.find("notes"), this.box(error.note, true));
      return null;
    }
  }

  /**
   * @param {import("./types.js").Note} note
   * @param {boolean} isBad
   */
  box(note, isBad) {
    const { reading } = this;
    const remedy = (/** @type {object} */ options) => {
      this.find("run").focus(); // the pressed button is about to go
      if (reading) this.read(reading.source, { ...reading.remedies, ...options });
    };
    return noteBox(note, isBad, reading ? remedy : undefined);
  }

  /** @param {import("./types.js").Input} input */
  showNotes({ name, headline, notes, digest }) {
    this.digest = digest;
    const example = this.find("example");
    example.value = [...example.options].some(({ value }) => value === name) ? name : "";
    fill(
      this.find("notes"),
      el("small", {}, `${headline}.`),
      notes.map((note) => this.box(note, Boolean(note.is_doubt))),
    );
  }

  /**
   * For a link that was opened. Its strings take the place of a draft only if they are new, so
   * that a reload keeps the draft.
   * @param {import("./types.js").Input} input
   * @param {boolean} overDraft
   */
  show(input, overDraft) {
    if (input.digest === this.digest) return;
    this.reading = null;
    if (!this.isDraft || (overDraft && input.digest !== this.typedOver)) this.setText(input.text, false);
    this.showNotes(input);
  }
}
