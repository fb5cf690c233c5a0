// The counts in each cell at any frame of a run, kept up by adding or undoing each frame's changes.

import { holds } from "./data.js";

/** @import { Block, Layer, Strips, Table } from "./data.js" */

/** @type {Layer[]} */
export const LAYERS = ["nodes", "merges", "long", "open"];

/**
 * A change is stored as 0, −1, 1, −2, … → 0, 1, 2, 3, …
 * @param {number} stored
 */
const signed = (stored) => (stored >>> 1) ^ -(stored & 1);

/**
 * The column of strips that holds a distance from the diagonal.
 * @param {Strips} strips
 * @param {number} offset q − p
 */
export const stripOf = ({ wide, low, count }, offset) =>
  Math.max(0, Math.min(count - 1, Math.round((offset - low) / wide)));

export class Heat {
  /**
   * @param {Table} table Blocks (`p`, `q`), and from `starts[frame]` on the changes to each layer
   *   in the block `cell`, some with the expansion of a merge there (`mergedAt`).
   * @param {number} bin
   */
  constructor(table, bin) {
    this.table = table;
    this.bin = bin;
    this.frame = -1;
    /** @type {Record<string, Int32Array>} */
    this.counts = Object.fromEntries(LAYERS.map((name) => [name, new Int32Array(table.p.length)]));
    /** @type {Map<string, number>} */
    this.peaks = new Map();
  }

  /** @param {number} frame −1 for the empty map before the run. */
  seek(frame) {
    const { starts, cell } = this.table;
    const sign = frame > this.frame ? 1 : -1;
    const first = starts[Math.min(frame, this.frame) + 1];
    const last = starts[Math.max(frame, this.frame) + 1];
    for (const layer of LAYERS) {
      const [counts, changes] = [this.counts[layer], this.table[layer]];
      for (let row = first; row < last; row++) counts[cell[row]] += sign * signed(changes[row]);
    }
    this.frame = frame;
  }

  /**
   * Sums over the squares of `size` cells in a window of `rows` by `columns` squares.
   * @param {Layer} layer
   * @param {Block} first The square at the top left.
   * @param {number} rows
   * @param {number} columns
   */
  grid(layer, first, rows, columns) {
    const sums = new Int32Array(rows * columns);
    const [{ p, q }, counts] = [this.table, this.counts[layer]];
    for (let i = 0; i < counts.length; i++) {
      if (!counts[i]) continue;
      const row = Math.floor((p[i] * this.bin - first.p) / first.size);
      const column = Math.floor((q[i] * this.bin - first.q) / first.size);
      if (row >= 0 && row < rows && column >= 0 && column < columns) {
        sums[row * columns + column] += counts[i];
      }
    }
    return sums;
  }

  /**
   * Sums over `rows` rows of strips, the first of which starts at row `top` of the table.
   * @param {Layer} layer
   * @param {Strips} strips
   * @param {number} top
   * @param {number} rows
   */
  stripGrid(layer, strips, top, rows) {
    const sums = new Int32Array(rows * strips.count);
    const [{ p, q }, counts] = [this.table, this.counts[layer]];
    for (let i = 0; i < counts.length; i++) {
      const row = Math.floor((p[i] * this.bin - top) / strips.tall);
      if (!counts[i] || row < 0 || row >= rows) continue;
      sums[row * strips.count + stripOf(strips, (q[i] - p[i]) * this.bin)] += counts[i];
    }
    return sums;
  }

  /**
   * @param {Layer} layer
   * @param {Block} block
   */
  total(layer, block) {
    return this.grid(layer, block, 1, 1)[0];
  }

  /**
   * The most that any square or strip holds at any time, so that a colour means the same in every frame.
   * @param {Layer} layer
   * @param {number} size
   * @param {Strips | null} [strips]
   */
  peak(layer, size, strips) {
    const key = JSON.stringify([layer, size, strips]);
    let peak = this.peaks.get(key);
    if (peak !== undefined) return peak;
    const { p, q, starts, cell, [layer]: changes } = this.table;
    const squares = new Map();
    const squareOf = p.map((_, i) => {
      const column = strips
        ? stripOf(strips, (q[i] - p[i]) * this.bin)
        : Math.floor((q[i] * this.bin) / size);
      const name = Math.floor((p[i] * this.bin) / size) * 2 ** 17 + column;
      if (!squares.has(name)) squares.set(name, squares.size);
      return squares.get(name);
    });
    const sums = new Int32Array(squares.size);
    peak = 0;
    for (let frame = 0; frame + 1 < starts.length; frame++) {
      const [first, last] = [starts[frame], starts[frame + 1]];
      for (let row = first; row < last; row++) sums[squareOf[cell[row]]] += signed(changes[row]);
      for (let row = first; row < last; row++) peak = Math.max(peak, sums[squareOf[cell[row]]]);
    }
    this.peaks.set(key, peak);
    return peak;
  }

  /**
   * Of the merges noted in a block, the one nearest in time to an expansion.
   * @param {Block} block
   * @param {number} expansion
   */
  mergeIn(block, expansion) {
    const { p, q, cell, mergedAt } = this.table;
    let best = null;
    for (let row = 0; row < cell.length; row++) {
      const [at, i] = [mergedAt[row], cell[row]];
      if (at < 0 || !holds(block, p[i] * this.bin, q[i] * this.bin)) continue;
      if (!best || Math.abs(at - expansion) < Math.abs(best.expansion - expansion)) {
        best = { expansion: at, cell: this.bin === 1 ? [p[i], q[i]] : null };
      }
    }
    return best;
  }
}
