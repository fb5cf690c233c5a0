// The columns of an alignment: one for each letter of the word, and before each as many as the
// longest stretch that any string loses there.

import { lastAtMost } from "../../map/web/data.js";

/**
 * @typedef {object} Data
 * @property {string} word
 * @property {{name: string, losses: [number, string][]}[]} rows Each stretch that a string loses,
 *   after so many letters of the word.
 * @property {number} strings How many there are, with a row or not.
 * @property {Record<string, string>} glyphs The letters that are not shown as themselves.
 *
 * @typedef {{at: number, letters: string[], before: number}} Loss `before` letters went earlier.
 * @typedef {{letter: string, kept: boolean, position: number}} Cell Positions count from 1.
 */

const ENDS = 2; // letters shown at each end of a stretch that is cut short
const SPARSE = 4; // columns to a letter; with more, stretches are cut short to show more of the word
const FEW_COLUMNS = 60; // fit on a page, however sparse

export class Columns {
  /** @param {Data} data */
  constructor(data) {
    this.word = [...data.word];
    const widths = new Int32Array(this.word.length + 1);
    this.rows = data.rows.map(({ name, losses }) => {
      let lost = 0;
      /** @type {Loss[]} */
      const stretches = losses.map(([at, text]) => {
        const loss = { at, letters: [...text], before: lost };
        widths[at] = Math.max(widths[at], loss.letters.length);
        lost += loss.letters.length;
        return loss;
      });
      return { name, lost, stretches, places: stretches.map(({ at }) => at) };
    });
    const total = widths.reduce((sum, width) => sum + width, this.word.length);
    /** The most columns that one stretch takes. */
    this.most = total > Math.max(FEW_COLUMNS, SPARSE * this.word.length) ? 2 * ENDS + 1 : Infinity;
    /** The first column of the losses before each letter, and last of those after the word. */
    this.starts = new Int32Array(widths.length + 1);
    widths.forEach(
      (width, at) => (this.starts[at + 1] = this.starts[at] + Math.min(width, this.most) + 1),
    );
    this.count = this.starts[widths.length] - 1;
    /** The first column of each group of losses. */
    this.lossStarts = [...widths.keys()].filter((at) => widths[at]).map((at) => this.starts[at]);
  }

  /**
   * How many letters of the word lie before a column.
   * @param {number} column
   */
  lettersBefore(column) {
    return lastAtMost(this.starts, column);
  }

  /**
   * The column of a letter of the word, counted from 0.
   * @param {number} at
   */
  columnOf(at) {
    return this.starts[at + 1] - 1;
  }

  /**
   * @param {number} row
   * @param {number} column
   * @returns {Cell | null} Null where only other strings have a letter.
   */
  cell(row, column) {
    const { stretches, places } = this.rows[row];
    const at = this.lettersBefore(column);
    const last = stretches[lastAtMost(places, at)];
    if (column === this.columnOf(at)) {
      const lost = last ? last.before + last.letters.length : 0;
      return { letter: this.word[at], kept: true, position: at + lost + 1 };
    }
    let offset = column - this.starts[at];
    if (last?.at !== at || offset >= last.letters.length) return null;
    const cut = Math.max(0, last.letters.length - this.most);
    const letter = cut && offset === ENDS ? "…" : undefined;
    if (offset > ENDS) offset += cut;
    return {
      letter: letter ?? last.letters[offset],
      kept: false,
      position: at + last.before + offset + 1,
    };
  }
}
