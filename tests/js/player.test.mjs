import assert from "node:assert/strict";
import test from "node:test";
import { frame, freeRects, shows } from "../../lcsviz/views/player/web/framing.js";
import { arrange } from "../../lcsviz/views/player/web/inset.js";
import { placeLetters } from "../../lcsviz/views/player/web/lettering.js";
import { seating } from "../../lcsviz/views/player/web/plane.js";
import { bowed as bow, overlap, pulled, samples } from "../../lcsviz/views/player/web/shapes.js";
import { stressOf } from "../../lcsviz/views/player/web/shot.js";
import { chooseStrings, stretchAround } from "../../lcsviz/views/player/web/strings.js";
import { fitWhole } from "../../lcsviz/views/player/web/whole.js";

const RADIUS = 20;
const bowed = (from, to, others) => bow(from, to, others, { radius: RADIUS, arrowGap: 7 });

/** Whole numbers below a limit, from a fixed seed (Park and Miller). */
function dice(seed) {
  return (limit) => (seed = (seed * 16807) % 2147483647) % limit;
}

const stage = { left: 0, top: 20, right: 800, bottom: 500 };
const task = {
  canvas: { width: 800, height: 500 },
  stage,
  fixed: [{ left: 620, top: 465, right: 794, bottom: 494 }],
  cards: [],
  view: { x: 0, y: 0, scale: 1 },
  scales: { least: 0.7, home: 1 },
  reach: { left: 40, top: 30, right: 60, bottom: 44 },
  named: [],
  wished: [],
  scenery: [],
  lines: [],
};

test("the free rectangles are the largest that meet no obstacle", () => {
  const card = { left: 0, top: 20, right: 300, bottom: 200 };
  assert.deepEqual(freeRects(stage, [card]), [
    { ...stage, left: 300 },
    { ...stage, top: 200 },
  ]);
});

test("the camera stays where all that is named shows already", () => {
  assert.equal(frame({ ...task, named: [{ x: 50, y: 10 }] }).view, task.view);
});

test("the main node always shows, cards never meet, and what is missing is counted", () => {
  const roll = dice(7);
  for (let i = 0; i < 200; i++) {
    const spread = i % 2 ? 150 : 3000;
    const named = Array.from({ length: 1 + roll(5) }, () => ({ x: roll(spread), y: roll(spread) }));
    const cards = Array.from({ length: roll(3) }, () => ({
      width: 100 + roll(250),
      height: 80 + roll(120),
    }));
    const found = frame({ ...task, named, cards });
    const covers = [...task.fixed, ...found.cards];
    const hidden = named.filter((point) => !shows(point, found.view, covers, task));
    assert.ok(!hidden.includes(named[0]) && found.view.scale >= task.scales.least);
    assert.equal(found.missing, hidden.length);
    if (i % 2) assert.equal(found.missing, 0);
    covers.forEach((a, k) => covers.slice(0, k).forEach((b) => assert.equal(overlap(a, b), 0)));
  }
});

test("the inset keeps the order of layers, and its nodes apart and within it", () => {
  const roll = dice(3);
  for (let i = 0; i < 200; i++) {
    const nodes = Array.from({ length: 1 + roll(14) }, (_, id) => ({
      id,
      layer: roll(9),
      y: roll(900),
    }));
    const { places, width, height } = arrange(nodes, {
      width: 400 + roll(400),
      height: 160 + roll(300),
    });
    for (const a of nodes) {
      const p = places.get(a.id);
      assert.ok(RADIUS < p.x && p.x < width - RADIUS && RADIUS < p.y && p.y < height - RADIUS);
      for (const b of nodes.filter((other) => other !== a)) {
        const q = places.get(b.id);
        assert.ok(Math.hypot(p.x - q.x, p.y - q.y) > 2 * RADIUS);
        assert.ok(a.layer >= b.layer || p.x < q.x);
      }
    }
  }
});

test("an arc bows around a node in its way, and follows a sliding end", () => {
  const { points } = bowed({ x: 0, y: 0 }, { x: 260, y: 0 }, [{ x: 130, y: 0 }]);
  assert.ok(samples(points, 4).every(([x, y]) => Math.hypot(x - 130, y) > RADIUS));
  const moved = points.map(pulled(points, { x: 0, y: 0 }, { x: -100, y: 0 }));
  assert.deepEqual([moved[0], moved[3]], [points[0], [points[3][0] - 100, points[3][1]]]);
});

test("letters leave a crossing, and arcs that lie on one another get none unless vital", () => {
  const line = (key, from, to, vital) => {
    const route = bowed({ x: 0, y: from }, { x: 200, y: to }, []);
    return { key, route: { ...route, label: [100, 50] }, text: "A", vital };
  };
  const crossing = placeLetters([line("a", 0, 100), line("b", 100, 0)], () => true);
  assert.equal(crossing.size, 2);
  for (const [x] of crossing.values()) assert.ok(Math.abs(x - 100) > 10);
  const stacked = placeLetters([line("a", 0, 100), line("b", 0, 100, true)], () => true);
  assert.deepEqual([...stacked.keys()], ["b"]);
});

test("a letter leaves a card, but stays on an arc that lies wholly under it", () => {
  const route = { ...bowed({ x: 0, y: 50 }, { x: 200, y: 50 }, []), label: [100, 50] };
  const under = (edge) =>
    placeLetters(
      [{ key: "a", route, text: "A", vital: true }],
      () => true,
      [([x]) => x > edge],
    ).get("a");
  assert.ok(under(130)[0] > 130);
  assert.deepEqual(under(300), [100, 50]);
});

test("a picked node's longest path from the root stands out, and a branch beside it does not", () => {
  const links = [[0, 1], [1, 2], [0, 3], [2, 3], [0, 4], [4, 5]]; // prettier-ignore
  const edge = new Map(links.map(([from, to]) => [`${from}>${to}`, { from, to }]));
  const run = { edge, scene: { arcs: edge, parents: new Map(links.map(([u, v]) => [v, u])) } };
  const nothing = { nodes: [], arcs: [], minor: [], traced: [] };
  const stress = stressOf(run, nothing, { picked: [3], path: [] }, { maxNeighbours: 24 });
  assert.deepEqual([...stress.arcs].sort(), ["0>1", "0>3", "1>2", "2>3"]);
  assert.deepEqual([...stress.minor], ["0>3"]);
});

test("a whole diagram keeps clear of the card, and closes up only if it must", () => {
  const options = [1, 0.7].map((y) => ({ spacing: { x: 1, y }, reach: task.reach, captioned: y === 1 }));
  const fit = (rows) => {
    const column = Array.from({ length: rows }, (_, row) => ({ x: 660, y: 76 * row }));
    const nodes = [{ x: 0, y: 0 }, ...column];
    const extent = { left: 0, top: 0, right: 660, bottom: 76 * rows };
    const card = { width: 250, height: 200 };
    const found = fitWhole({ ...task, card, now: null, options, captions: true, nodes, extent });
    for (const { x, y } of found ? nodes : []) {
      const at = { x, y: y * found.option.spacing.y };
      assert.ok(shows(at, found.view, [...task.fixed, found.card], task));
    }
    return found?.option.spacing.y;
  };
  assert.deepEqual([4, 11, 20].map(fit), [1, 0.7, undefined]);
});

test("a seat in the plane is given again only in a later round", () => {
  const node = new Map([1, 2, 3, 4].map((id) => [id, { state: [2, id, 5] }]));
  const steps = [
    { round: 0, nodes: [[1, {}], [2, {}]] },
    { round: 0, nodes: [[1, null], [3, {}]] },
    { round: 1, nodes: [[4, {}]] },
  ]; // prettier-ignore
  const seats = seating({ steps, node, letters: [], absorbStrings: [0, 2] });
  assert.deepEqual(
    [...seats.values()],
    [0, 1, 2, 0].map((seat) => ({ row: 2, column: 5, seat })),
  );
});

test("the strings panel keeps the label's strings, and the letters around a position", () => {
  assert.deepEqual(chooseStrings(4, [3], 6), [0, 1, 2, 3]);
  assert.deepEqual(chooseStrings(50, [41, 7], 4), [0, 7, 41]);
  assert.deepEqual(chooseStrings(50, [41, 7, 9, 30], 4), [7, 9, 30, 41]);
  assert.deepEqual(stretchAround(Array(100).fill(1), 50, 10), [49, 59]);
  assert.deepEqual(stretchAround(Array(100).fill(1), 99, 10), [90, 100]);
});
