// A small editor for Python: a plain text area over a copy that Prism colours.
import { el, fill } from "../../player/web/dom.js";

const INDENT = "    ";

/**
 * @param {any} token  One of Prism's: a text, or a type with a token or a list of them.
 * @returns {string}
 */
const textOf = (token) =>
  typeof token === "string" ? token : [token.content].flat().map(textOf).join("");

export class Editor {
  /**
   * @param {HTMLElement} box  Holds a pre and a textarea.
   * @param {{edited: () => void, run: () => void}} on
   */
  constructor(box, on) {
    this.box = box;
    this.copy = /** @type {HTMLElement} */ (box.querySelector("pre"));
    this.area = /** @type {HTMLTextAreaElement} */ (box.querySelector("textarea"));
    this.leaving = false;
    this.area.oninput = () => {
      this.draw();
      on.edited();
    };
    this.area.onblur = () => (this.leaving = false);
    this.area.onkeydown = (event) => {
      if (event.isComposing || event.key === "Shift") return;
      const { leaving } = this;
      this.leaving = event.key === "Escape";
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) on.run();
      else if (event.key === "Enter") this.newLine();
      else if (event.key === "Tab" && !leaving) this.indent(event.shiftKey);
      else return;
      event.preventDefault();
    };
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.draw();
  }

  /** @param {number | null} [faulty]  The line to mark, from 1. */
  draw(faulty = null) {
    const { Prism } = /** @type {any} */ (globalThis);
    /** @type {(HTMLElement | string)[][]} */
    const lines = [[]];
    for (const token of Prism.tokenize(this.text, Prism.languages.python))
      textOf(token)
        .split("\n")
        .forEach((piece, at) => {
          if (at) lines.push([]);
          lines[lines.length - 1].push(token.type ? el(`span.py-${token.type}`, {}, piece) : piece);
        });
    fill(
      this.copy,
      lines.map((line, at) => el("div", { flags: { faulty: at + 1 === faulty } }, line)),
    );
    // The box scrolls, not the area; that has moved if the caret passed its former edge.
    this.box.scrollBy(this.area.scrollLeft, this.area.scrollTop);
    this.area.scrollTo(0, 0);
  }

  /**
   * Replaces the selection. Of the ways to do so, only this one can be undone with Ctrl+Z.
   * @param {string} text
   */
  insert(text) {
    document.execCommand(text ? "insertText" : "delete", false, text);
  }

  get lineStart() {
    return this.text.slice(0, this.area.selectionStart).lastIndexOf("\n") + 1;
  }

  newLine() {
    const line = this.text.slice(this.lineStart, this.area.selectionStart);
    this.insert(`\n${/^\s*/.exec(line)?.[0]}${/^[^#]*:\s*$/.test(line) ? INDENT : ""}`);
  }

  /** @param {boolean} back */
  indent(back) {
    const { selectionStart, selectionEnd } = this.area;
    const isCaret = selectionStart === selectionEnd;
    if (isCaret && !back) return this.insert(INDENT);
    const start = this.lineStart;
    const end = isCaret ? `${this.text}\n`.indexOf("\n", selectionEnd) : selectionEnd;
    const lines = this.text.slice(start, end);
    const moved = back ? lines.replace(/^( {1,4}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (moved === lines) return;
    this.area.setSelectionRange(start, end);
    this.insert(moved);
    const caret = Math.max(start, selectionStart + moved.length - lines.length);
    this.area.setSelectionRange(isCaret ? caret : start, isCaret ? caret : start + moved.length);
  }
}
