// The page against the fixtures that tests/teaching/test_homework.py holds the marking to.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Attempt, drawOf, percent } from "../../lcsviz/views/homework/web/attempt.js";
import { Platform } from "../../lcsviz/views/homework/web/scorm.js";
import { keyOf, variantsOf } from "../../lcsviz/views/homework/web/student.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const homework = { format: "lcsviz hand-in", version: 1, ...JSON.parse(fixture("homework-v1.json")) };

function attempt(tasks = homework.tasks) {
  const loaded = tasks.map(({ strings, questions }) => ({ strings, data: { runs: [{ questions }] } }));
  return new Attempt(homework, "s001", 0, loaded);
}

test("the page gives each id the variants that the marking does", () => {
  for (const { id, key, variants } of homework.students)
    assert.deepEqual([keyOf(homework, id), variantsOf(homework, id, 0)], [key, variants]);
});

test("what version 1 stored gives its hand-in file and its score", () => {
  const restored = attempt();
  restored.restore(homework.stored);
  assert.equal(restored.pack(), homework.stored);
  assert.equal(restored.handIn(new Date("2026-11-02T10:00:00Z")), fixture("hand-in-v1.json"));
  assert.equal(percent(restored.credits), 70.06);
  assert.deepEqual(restored.finished, [true, true, true, true, true, false]);
});

test("the first answer counts, and another homework's answers do not", () => {
  const [own, { id }] = [attempt(), homework.tasks[1].questions[0]];
  own.answer(1, id, null);
  own.restore(homework.stored);
  assert.deepEqual(own.credits.slice(1, 4), [0, 0, 1]);
  for (const text of ["", "junk", homework.stored.replace(homework.id, "0"), `2${homework.stored}`])
    assert.equal(drawOf(homework, text), null);
  const other = attempt();
  other.restore(homework.stored.replace(":0:", ":1:"));
  assert.equal(percent(other.credits), 0);
});

test("any pick is stored as it is, and a huge number as a wrong one", () => {
  const options = [..."ABCDEFGHIJKL"];
  const fields = [options, [], [], options].map((each) => ({ options: each, accepted: ["0"] }));
  const tasks = [{ strings: [], questions: [{ id: "q", fields }] }];
  const [given, restored] = [attempt(tasks), attempt(tasks)];
  given.answer(0, "q", ["A F L", "9".repeat(5000), "35", ""]);
  restored.restore(given.pack());
  assert.deepEqual(restored.answers, [{ q: ["A F L", "", "35", ""] }]);
  assert.ok(given.pack().length < 40);
});

test("the platform is found past a frame of another origin, or above the opener", () => {
  const API = { LMSInitialize: () => "true", LMSGetValue: (name) => (/_id/.test(name) ? "s1" : "") };
  const top = { API };
  top.parent = top;
  const foreign = {
    parent: top,
    get API() {
      throw new Error("blocked");
    },
  };
  assert.equal(Platform.find({ parent: foreign }).student, "s1");
  const popup = { opener: { parent: top } };
  popup.parent = popup;
  assert.equal(Platform.find({ parent: popup, top: popup }).mode, "normal");
  assert.equal(Platform.find({ parent: null }), null);
});
