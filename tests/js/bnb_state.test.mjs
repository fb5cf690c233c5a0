import assert from "node:assert/strict";
import test from "node:test";
import { lengthOf, staircase, treeAt } from "../../lcsviz/views/player/web/bnb_state.js";

test("the tree holds each subproblem as it last changed", () => {
  const steps = [{ changes: [[0, [7, "open"]]], tree: [[0, [0, 2]]] }, { changes: [[0, [6, "pruned"]]] }];
  assert.deepEqual(treeAt(steps, 0).get(0), { bound: 7, status: "open", level: 0, row: 2 });
  assert.deepEqual([...treeAt(steps, 1)], [[0, { bound: 6, status: "pruned", level: 0, row: 2 }]]);
});

test("a word's length counts letters", () => assert.equal(lengthOf("a😀"), 2));

test("a bound holds until it changes", () => {
  assert.equal(staircase([8, 7], (i) => 10 * i, Number), "M0 8H10V7");
});
