// What lcsviz/views/map/data.py sends, and how its columns are unpacked.
// A cell (p, q) holds the nodes that have read p letters of L1's first string and q of its second.

/**
 * @typedef {"nodes" | "merges" | "long" | "open"} Layer
 * @typedef {{p: number, q: number, size: number}} Block A square of cells.
 * @typedef {{tall: number, wide: number, low: number, count: number}} Strips
 *   Cells by distance from the diagonal: `tall` rows each, in `count` columns of q − p that are
 *   `wide` apart, the first at `low`. The outer columns also take all that lies beyond them.
 * @typedef {Record<string, Int32Array>} Table Columns of whole numbers.
 * @typedef {Record<string, {width: number, data: string}>} PackedTable
 *
 * @typedef {object} Moment Where the player is to open.
 * @property {number} expansion
 * @property {"merge" | null} seek
 * @property {number[] | null} [cell]
 *
 * @typedef {object} CostlyMerge
 * @property {number} step Letters of the longest path up to the merged node.
 * @property {number} letters Given back, over all strings.
 * @property {number} expansion
 * @property {number[]} cell
 *
 * @typedef {object} Looseness
 * @property {number[]} steps
 * @property {{name: string, axis: boolean, held: number[], real: number[], end: number[]}[]} strings
 * @property {number} length Of the longest string.
 * @property {number} of How many strings there are, plotted or not.
 * @property {CostlyMerge[]} merges
 *
 * @typedef {object} Run
 * @property {string} title
 * @property {"astar" | "tdc"} method
 * @property {boolean} live Whether the run is still going.
 * @property {boolean} finished Whether it ended by itself, and so can be repeated.
 * @property {number | null} limit φ or β.
 * @property {number} rootBound
 * @property {number | null} finalPath The longest path of a finished TDC diagram.
 * @property {string[]} alphabet Each letter as it is shown.
 * @property {{name: string, letters: number[], index: number}[]} axes
 * @property {number[] | null} band The range of q − p, if the run keeps close to the diagonal.
 * @property {number} bin Cells along the side of a block of `cells`.
 * @property {number[]} frames The expansion at the end of each frame.
 * @property {Record<string, number[]>} curve
 * @property {number[][] | null} path Cells of the longest path.
 * @property {string} pathName
 * @property {number[][] | null} word Cells of the best common subsequence.
 * @property {Looseness | null} looseness
 * @property {Record<string, string>} captions
 * @property {Record<string, PackedTable>} packed
 *
 * @typedef {object} MapArc
 * @property {number} letter −1 into t.
 * @property {number} head −1 for t.
 * @property {number} p
 * @property {number} q
 * @property {boolean} long
 *
 * @typedef {object} MapNode
 * @property {number} id
 * @property {number} p
 * @property {number} q
 * @property {Int32Array} state
 * @property {number} depth
 * @property {number} bound
 * @property {number} born
 * @property {number} expanded The expansion, or −1.
 * @property {number} merged The expansion of the last merge into it, or −1.
 * @property {number} incoming
 * @property {MapArc[]} arcs
 */

/**
 * A column is deflated, with the low bytes of all its numbers first. Numbers are stored plus one.
 * @param {{width: number, data: string}} column
 */
async function unpackColumn({ width, data }) {
  const text = atob(data);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const values = new Int32Array(bytes.length / width).fill(-1);
  for (let plane = 0; plane < width; plane++) {
    const start = plane * values.length;
    for (let i = 0; i < values.length; i++) values[i] += bytes[start + i] << (8 * plane);
  }
  return values;
}

/**
 * @param {PackedTable} table
 * @returns {Promise<Table>}
 */
export async function unpack(table) {
  const names = Object.keys(table);
  const columns = await Promise.all(names.map((name) => unpackColumn(table[name])));
  const unpacked = Object.fromEntries(names.map((name, i) => [name, columns[i]]));
  if (unpacked.degree) {
    const firstArc = (unpacked.firstArc = new Int32Array(unpacked.degree.length + 1));
    unpacked.degree.forEach((degree, row) => (firstArc[row + 1] = firstArc[row] + degree));
  }
  return unpacked;
}

/**
 * The last place in a sorted list whose value is at most `value`, or −1.
 * @param {ArrayLike<number>} sorted
 * @param {number} value
 */
export function lastAtMost(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * @param {Block} block
 * @param {number} p
 * @param {number} q
 */
export function holds(block, p, q) {
  return p >= block.p && p < block.p + block.size && q >= block.q && q < block.q + block.size;
}

/**
 * The nodes of a block that a table lists. Its rows are sorted by cell, the deepest node first.
 * @param {Table} table
 * @param {Block} block
 * @returns {MapNode[]}
 */
export function nodesIn(table, block) {
  const nodes = [];
  const strings = table.states.length / table.p.length;
  const last = lastAtMost(table.p, block.p + block.size - 1);
  for (let row = lastAtMost(table.p, block.p - 1) + 1; row <= last; row++) {
    if (!holds(block, table.p[row], table.q[row])) continue;
    const [p, q] = [table.p[row], table.q[row]];
    const arcs = [];
    for (let arc = table.firstArc[row]; arc < table.firstArc[row + 1]; arc++) {
      arcs.push({
        letter: table.letter[arc],
        head: table.head[arc],
        p: table.headP[arc],
        q: table.headQ[arc],
        long: table.long[arc] === 1,
      });
    }
    nodes.push({
      id: table.id[row],
      p,
      q,
      state: table.states.subarray(row * strings, (row + 1) * strings),
      depth: table.depth[row],
      bound: table.bound[row],
      born: table.born[row],
      expanded: table.expanded[row],
      merged: table.merged[row],
      incoming: table.incoming[row],
      arcs,
    });
  }
  return nodes;
}

/** @param {number} value */
export const number = (value) => value.toLocaleString("en-US");

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} id */
export const nodeLabel = (id) => (id === 0 ? "r" : id < 0 ? "t" : number(id));
