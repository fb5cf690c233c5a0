import assert from "node:assert/strict";
import { test } from "node:test";
import { parsePlace, placeQuery, resolvePlace, turnPart } from "../../lcsviz/views/course/web/places.js";
import { Progress } from "../../lcsviz/views/course/web/progress.js";

function memoryStorage() {
  const items = new Map();
  return {
    items,
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

const PARTS = ["q1", "q2", "q3"].map((id) => ({ id, answers: [{ right: true }, { right: false }] }));

test("a place survives its address, and an odd part is the first", () => {
  const place = { lesson: "my &#= é", part: 3 };
  assert.deepEqual(parsePlace(placeQuery(place)), place);
  assert.equal(placeQuery({ lesson: "a", part: 1 }), "lesson=a");
  assert.equal(parsePlace("part=2"), null);
  for (const part of ["0", "-1", "2.5", "x", ""])
    assert.equal(parsePlace(`lesson=a&part=${part}`).part, 1);
});

test("only a part that the lesson lacks is forwarded", () => {
  const moved = [["old", 3, "new", 1]];
  const place = { lesson: "old", part: 3 };
  assert.equal(resolvePlace(place, [{}, {}, {}], moved), place);
  assert.deepEqual(resolvePlace(place, [{}, {}], moved), { lesson: "new", part: 1 });
  assert.deepEqual(resolvePlace({ ...place, part: 9 }, [{}], moved), { lesson: "old", part: 1 });
});

test("a task that has a moved part's number has an address of its own", () => {
  const [moved, parts] = [[["old", 3, "new", 1]], [{}, {}, { task: 1 }]];
  const task = parsePlace(placeQuery(turnPart({ lesson: "old", part: 2 }, 1, moved)));
  assert.equal(resolvePlace(task, parts, moved), task);
  assert.deepEqual(turnPart(task, -1, moved), { lesson: "old", part: 2 });
  assert.equal(resolvePlace({ lesson: "old", part: 3 }, parts, moved).lesson, "new");
});

test("first tries count, two tabs add up, and courses stay apart", () => {
  const storage = memoryStorage();
  const [one, two, other] = ["/a/", "/a/", "/a/b/"].map((at) => new Progress(at, () => storage));
  one.answer("l", "q1", 1);
  two.answer("l", "q2", 0);
  two.answer("l", "q1", 0);
  assert.deepEqual(one.given("l", "q1"), { first: 1, last: 0 });
  assert.deepEqual(one.score("l", PARTS), { right: 1, answered: 2 });
  assert.equal(other.score("l", PARTS).answered, 0);
  other.visit({ lesson: "l", part: 2 }, true);
  one.forget();
  assert.equal(two.score("l", PARTS).answered, 0);
  assert.ok(other.finished("l"));
});

test("what version 1 stored opens, and damage counts as nothing", () => {
  const storage = memoryStorage();
  const progress = new Progress("/a/", () => storage);
  storage.setItem("lcsviz/1//a/ place", '{"lesson":"l","part":2}');
  storage.setItem("lcsviz/1//a/ answer/l/q1", '{"first":0,"last":1}');
  assert.deepEqual(progress.place, { lesson: "l", part: 2 });
  assert.deepEqual(progress.score("l", PARTS), { right: 1, answered: 1 });
  for (const damage of ["{", "7", '{"lesson":"l","part":"2","first":9,"last":9}']) {
    for (const key of storage.items.keys()) storage.setItem(key, damage);
    assert.equal(progress.place, null);
    assert.equal(progress.score("l", PARTS).answered, 0);
  }
});

test("an answer follows its question when that is reworded, unless it was true", () => {
  const storage = memoryStorage();
  const progress = new Progress("/a/", () => storage);
  storage.setItem("lcsviz/1//a/ answer/l/old1", '{"first":1,"last":2}');
  storage.setItem("lcsviz/1//a/ answer/l/old2", '{"first":2,"last":1}');
  const reworded = [1, 2, 3].map((n) => ["l", `old${n}`, `q${n}`, [1, 0, null]]);
  progress.carryOver(reworded);
  assert.deepEqual(progress.given("l", "q1"), { first: 0, last: 0 });
  assert.deepEqual(progress.score("l", PARTS), { right: 1, answered: 1 });
  progress.answer("l", "q1", 1);
  progress.carryOver(reworded);
  assert.deepEqual(progress.given("l", "q1"), { first: 0, last: 1 });
});

test("where storage is refused, the page itself remembers", () => {
  const progress = new Progress("/", () => {
    throw new Error("refused");
  });
  progress.answer("l", "q1", 0);
  assert.equal(progress.lasts, false);
  assert.deepEqual(progress.score("l", PARTS), { right: 1, answered: 1 });
});
