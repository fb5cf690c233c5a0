import assert from "node:assert/strict";
import test from "node:test";
import { deflateSync } from "node:zlib";

import { lastAtMost, nodesIn, unpack } from "../../lcsviz/views/map/web/data.js";
import { Columns } from "../../lcsviz/views/alignment/web/columns.js";
import { Heat } from "../../lcsviz/views/map/web/heat.js";
import { View, ramp, shade, tickText, ticks } from "../../lcsviz/views/map/web/scales.js";

const table = (columns) =>
  Object.fromEntries(Object.entries(columns).map(([name, list]) => [name, Int32Array.from(list)]));
const stored = (changes) => changes.map((change) => (change << 1) ^ (change >> 31));

function heat() {
  return new Heat(
    table({
      p: [0, 2, 3],
      q: [0, 3, 3],
      starts: [0, 1, 4, 5],
      cell: [0, 0, 1, 2, 1],
      nodes: stored([1, 0, 5, 2, -4]),
      merges: stored([0, 0, 0, 1, 4]),
      long: stored([0, 0, 0, 0, 0]),
      open: stored([1, -1, 5, 2, -5]),
      mergedAt: [-1, -1, -1, 7, 20],
    }),
    1,
  );
}

test("a column unpacks from its byte planes, −1 included", async () => {
  const data = deflateSync(Uint8Array.of(0, 1, 0x2d, 0, 0, 1)).toString("base64");
  assert.deepEqual([...(await unpack({ a: { width: 2, data } })).a], [-1, 0, 300]);
});

test("lastAtMost finds the last of equal values", () => {
  assert.deepEqual(
    [-1, 0, 4, 9].map((value) => lastAtMost([0, 4, 4, 8], value)),
    [-1, 0, 2, 3],
  );
});

test("the counts of a frame are the same from either side", () => {
  const counts = heat();
  const at = (frame) => (counts.seek(frame), [...counts.counts.nodes]);
  assert.deepEqual([1, 2, 0, 2, 1].map(at), [
    [1, 5, 2],
    [1, 1, 2],
    [1, 0, 0],
    [1, 1, 2],
    [1, 5, 2],
  ]);
  assert.deepEqual([...counts.grid("open", { p: 0, q: 0, size: 2 }, 2, 2)], [0, 0, 0, 7]);
});

test("the colour scale reaches the most that a square ever holds", () => {
  assert.deepEqual(
    [1, 2, 4].map((size) => heat().peak("nodes", size)),
    [5, 7, 8],
  );
});

test("the merge to open is the nearest in time within the block", () => {
  const whole = { p: 0, q: 0, size: 4 };
  assert.deepEqual(heat().mergeIn(whole, 9), { expansion: 7, cell: [3, 3] });
  assert.deepEqual(heat().mergeIn({ p: 2, q: 3, size: 1 }, 0), { expansion: 20, cell: [2, 3] });
  assert.equal(heat().mergeIn({ p: 0, q: 0, size: 2 }, 9), null);
});

test("a block's nodes come with their own states and arcs", () => {
  const same = [0, 0, 0];
  const nodes = table({
    ...{ id: [0, 4, 7], p: [0, 2, 2], q: [0, 1, 5], states: [0, 0, 2, 1, 2, 5] },
    ...{ depth: same, bound: same, born: same, expanded: same, merged: same, incoming: same },
    ...{ firstArc: [0, 1, 1, 2], letter: [3, -1], head: [4, -1], headP: [2, 2], headQ: [1, 5] },
    long: [0, 0],
  });
  const [node, ...rest] = nodesIn(nodes, { p: 2, q: 4, size: 2 });
  assert.deepEqual(
    [node.id, [...node.state], node.arcs.map((arc) => arc.head), rest],
    [7, [2, 5], [-1], []],
  );
});

test("zooming keeps its point still, and the view stays on the plane", () => {
  const view = new View(600, 300);
  view.zoom(4, 200, 100);
  assert.deepEqual([view.span, view.top, view.left], [150, 150, 75]);
  view.moveTo(-5, 999);
  assert.deepEqual([view.top, view.left], [0, 150]);
  view.zoom(0, 1, 1);
  assert.deepEqual([view.span, view.top, view.left, view.square(450, 1)], [600, 0, 0, 4]);
});

test("ticks are whole, and colours run from the first stop to the last", () => {
  assert.deepEqual(
    [ticks(316.2, 348, 4), ticks(0, 2, 9)],
    [
      [320, 330, 340],
      [0, 1, 2],
    ],
  );
  const colours = ramp(["#000000", "#808080", "#ff0000"]);
  const of = (count) => [...colours.subarray(3 * shade(count, 50)).subarray(0, 3)];
  assert.deepEqual(
    [of(1), of(50)],
    [
      [0, 0, 0],
      [255, 0, 0],
    ],
  );
});

test("no two ticks of an axis read the same", () => {
  for (const [low, high] of [
    [29540, 29563],
    [0, 38000],
    [1_000_000, 1_000_040],
    [-21000, 9000],
  ]) {
    const values = ticks(low, high, 6);
    assert.equal(new Set(values.map(tickText(values))).size, values.length);
  }
  assert.equal(tickText([0, 20000])(20000), "20k");
});

test("a view of a band plots q − p until it is close, and zooms about the pointer", () => {
  const view = Object.assign(new View(30000, 30000), { band: [-100, 100] });
  assert.deepEqual([view.across(9000, 9000), view.across(20000, 20050)], [0.5, 0.75]);
  view.zoom(300, 20000, 20050);
  assert.equal(view.slant, null);
  assert.equal(view.across(20000, 20050), 0.75);
  assert.equal(view.columnAt(20000, 0.75), 20050);
});

test("strips count every node once, also those beyond the band", () => {
  const counts = heat();
  counts.seek(1);
  const sum = (sums) => sums.reduce((a, b) => a + b);
  const strips = { tall: 2, wide: 1, low: 0, count: 1 };
  assert.equal(
    sum(counts.stripGrid("nodes", strips, 0, 9)),
    counts.total("nodes", { p: 0, q: 0, size: 99 }),
  );
});

test("an alignment's columns give each string back, with its positions", () => {
  const rows = [
    [
      [0, "xy"],
      [2, "z"],
    ],
    [[1, "😀"]],
  ].map((losses) => ({ name: "", losses }));
  const columns = new Columns({ word: "AB", rows });
  const read = (row) => Array.from({ length: columns.count }, (_, at) => columns.cell(row, at));
  assert.deepEqual(
    [0, 1].map((row) =>
      read(row)
        .map((cell) => cell?.letter ?? "-")
        .join(""),
    ),
    ["xyA-Bz", "--A😀B-"],
  );
  assert.deepEqual(
    read(0).flatMap((cell) => cell?.position ?? []),
    [1, 2, 3, 4, 5],
  );
});
