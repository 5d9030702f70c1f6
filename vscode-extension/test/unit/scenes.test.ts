import assert from "node:assert/strict";
import { test } from "node:test";
import type { Step } from "../../src/protocol";
import { tell, toPassages } from "../../src/webview/scenes";
import { place } from "./samples";

const failure = { text: "fails", location: place("A.java", 99) };

function step(kind: Step["kind"], name: string, fields: Partial<Step> = {}): Step {
  return {
    kind,
    name,
    text: name,
    lane: 0,
    location: place("A.java", 1),
    actions: [],
    rules: [],
    filler: false,
    ...fields,
  };
}

function filler(name: string): Step[] {
  return [step("cb", name, { filler: true }), step("cbret", name, { filler: true })];
}

function texts(steps: Step[]): string[][] {
  return tell({ steps, failure }).map((scene) => scene.rows.map((row) => `${row.kind} ${row.text}`));
}

test("a box holds its callback's callins and actions in order, and the last one the failure", () => {
  const actions = [{ text: "sets", location: place("A.java", 2) }];
  const steps = [step("cb", "onStart"), step("ci", "post", { actions }), step("cbret", "onStart"), step("cb", "run")];
  assert.deepEqual(texts(steps), [
    ["callback onStart", "callin post", "action sets"],
    ["callback run", "failure fails"],
  ]);
});

test("what happens outside any callback has a box of its own", () => {
  const actions = [{ text: "sets", location: place("A.java", 2) }];
  const steps = [step("ci", "new"), step("cb", "onStart"), step("cbret", "onStart", { actions })];
  assert.deepEqual(texts(steps), [["callin new"], ["callback onStart"], ["action sets", "failure fails"]]);
  assert.deepEqual(texts([]), [["failure fails"]]);
});

test("an action on the failing line is the failure", () => {
  const actions = [{ text: "uses", location: failure.location }];
  assert.deepEqual(texts([step("cb", "run", { actions })]), [["callback run", "failure uses"]]);
});

test("a return has a row only if a rule allowed it", () => {
  assert.deepEqual(texts([step("cb", "a"), step("cbret", "a", { rules: ["r"] })])[0], ["callback a", "return a"]);
});

/** Each scene on a line: its number, thread and level, and its rows. */
function outline(steps: Step[]): string[] {
  return tell({ steps, failure }).map(({ number, thread, level, resumes, callback, rows }) => {
    const back = resumes ? `back in ${callback?.name ?? ""}: ` : "";
    return `${number ?? "-"} t${thread} l${level} ${back}${rows.map((row) => `${row.kind} ${row.text}`).join(", ")}`;
  });
}

test("a nested callback is one level down, and its caller goes on after it", () => {
  const steps = [
    step("cb", "outer"),
    step("ci", "toggle", { depth: 1 }),
    step("cb", "inner", { depth: 2, actions: [{ text: "sets", location: place("A.java", 2), depth: 3 }] }),
    step("cbret", "inner", { depth: 2, actions: [{ text: "uses", location: failure.location, depth: 1 }] }),
  ];
  assert.deepEqual(outline(steps), [
    "1 t0 l0 callback outer, callin toggle",
    "2 t0 l1 callback inner, action sets",
    "3 t0 l0 back in outer: failure uses",
  ]);
  const waiting = tell({ steps, failure }).map((scene) => scene.meanwhile.map(({ name }) => name));
  assert.deepEqual(waiting, [[], ["outer"], []]);
});

test("an action belongs to its own thread's callback, whichever step it follows", () => {
  const steps = [
    step("cb", "run", { thread: 1 }),
    step("cb", "onStop", { actions: [{ text: "sets", location: place("A.java", 2), thread: 1, depth: 1 }] }),
    step("cbret", "onStop", { actions: [{ text: "uses", location: failure.location, thread: 1, depth: 1 }] }),
  ];
  assert.deepEqual(outline(steps), [
    "1 t1 l0 callback run",
    "2 t0 l0 callback onStop",
    "3 t1 l0 back in run: action sets",
    "4 t0 l0 back in onStop: return onStop",
    "5 t1 l0 back in run: failure uses",
  ]);
});

test("a return that only the panel shows takes no number from the text", () => {
  const inner = [step("cb", "inner", { depth: 2 }), step("cbret", "inner", { depth: 2 })];
  const steps = [step("cb", "outer"), ...inner, step("cbret", "outer", { rules: ["r"] }), step("cb", "run")];
  assert.deepEqual(outline(steps).slice(2), [
    "- t0 l0 back in outer: return outer",
    "3 t0 l0 callback run, failure fails",
  ]);
});

test("a fold never spans levels or threads, nor holds a callback with another inside", () => {
  const moved = (name: string, position: Partial<Step>) => filler(name).map((one) => ({ ...one, ...position }));
  const steps = [
    ...filler("onCreate"),
    step("cb", "onStart", { filler: true }),
    step("ci", "commitNow", { depth: 1 }),
    ...moved("onAttach", { depth: 2 }),
    ...moved("onCreateView", { depth: 2 }),
    step("cbret", "onStart", { filler: true }),
    ...filler("onResume"),
    ...moved("run", { thread: 1 }),
    step("cb", "onStop"),
  ];
  assert.deepEqual(
    toPassages(tell({ steps, failure })).map(({ foldable, scenes }) => [foldable, ...scenes.map((one) => one.number)]),
    [
      [true, 1],
      [false, 2],
      [true, 3, 4],
      [true, 5],
      [true, 6],
      [false, 7],
    ],
  );
});

test("fillers in a row fold together and keep their numbers, but the failure never folds", () => {
  const matters = [step("cb", "onResume"), step("cbret", "onResume")];
  const steps = [
    ...filler("onCreate"),
    ...filler("onStart"),
    ...matters,
    ...filler("onPause"),
    step("cb", "onStop", { filler: true }),
  ];
  const passages = toPassages(tell({ steps, failure }));
  assert.deepEqual(
    passages.map(({ foldable, scenes }) => [foldable, ...scenes.map((scene) => scene.number)]),
    [
      [true, 1, 2],
      [false, 3],
      [true, 4],
      [false, 5],
    ],
  );
});
