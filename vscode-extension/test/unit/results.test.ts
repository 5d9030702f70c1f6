import assert from "node:assert/strict";
import { test } from "node:test";
import type { Folder } from "../../src/protocol";
import { filterResults, groupResults } from "../../src/results/grouping";
import { caveats, describeTally, marksByLine, phaseOf, tally, warnOfUnreachable } from "../../src/results/standing";
import { place, result } from "./samples";

const results = [
  result({ id: "a", verdict: "refuted", location: place("A.java", 3) }),
  result({ id: "b", verdict: "refuted", unreachable: true, location: place("A.java", 3), check: "assert" }),
  result({ id: "c", verdict: "alarm", suppressed: "known", location: place("A.java", 4) }),
  result({ id: "d", verdict: "alarm", state: "stale", location: place("B.java", 5), subject: "Player" }),
  result({ id: "e", state: "running", location: place("C.java", 6), check: "assert" }),
];

test("results count as the Problems panel counts their diagnostics", () => {
  const expected = "1 alarm, 1 unreachable, 1 running, 1 suppressed, 1 refuted (1 stale)";
  assert.equal(describeTally(tally(results)), expected);
  assert.equal(describeTally(tally([])), "no assertions");
});

test("a line has the mark of its most urgent result, whatever their order", () => {
  for (const ordered of [results, results.toReversed()]) {
    const marks = Object.fromEntries(marksByLine(ordered));
    assert.deepEqual(marks, { 2: "unreachable", 3: "suppressed", 4: "stale", 5: "running" });
  }
});

test("a filter needs every word, and none of those after !", () => {
  const ids = (filter: string) =>
    filterResults(results, filter)
      .map((found) => found.id)
      .join("");
  assert.equal(ids("  "), "abcde");
  assert.equal(ids("alarm"), "d");
  assert.equal(ids("PLAYER stale"), "d");
  assert.equal(ids("a.java !assert"), "ac");
  assert.equal(ids("assert !"), "be");
  assert.equal(ids("(.*"), "");
});

test("the most urgent group comes first, and the most urgent result within it", () => {
  assert.deepEqual(
    groupResults(results, "file")[1]?.results.map(({ id }) => id),
    ["b", "c", "a"],
  );
  const keys = (grouping: "file" | "check") => groupResults(results, grouping).map((group) => group.key);
  assert.deepEqual(keys("file"), ["file:///app B.java", "file:///app A.java", "file:///app C.java"]);
  assert.deepEqual(keys("check"), ["null-field", "assert"]);
});

const ranked = [
  result({ id: "a", verdict: "refuted", location: place("A.java", 1) }),
  result({ id: "b", verdict: "alarm", likelihood: "doubtful", rank: 4, location: place("B.java", 1) }),
  result({ id: "c", verdict: "alarm", likelihood: "rare", rank: 3, location: place("C.java", 1) }),
  result({ id: "d", verdict: "alarm", likelihood: "likely", rank: 2, location: place("D.java", 1) }),
  result({ id: "e", verdict: "alarm", likelihood: "likely", rank: 1, location: place("E.java", 1) }),
  result({ id: "f", verdict: "alarm", likelihood: "likely", rank: 1, leadsCause: true, location: place("F.java", 1) }),
];

test("the ranked list has the likely alarms first, best first, and those of one cause together", () => {
  const ids = (by: "rank" | "cause") =>
    groupResults(ranked, by).map((group) => group.results.map(({ id }) => id).join(""));
  assert.deepEqual(ids("rank"), ["fed", "c", "b", "a"]);
  assert.deepEqual(ids("cause"), ["fe", "d", "c", "b", "a"]);
  assert.equal(describeTally(tally(ranked)), "3 alarms, 1 rare alarm, 1 doubtful alarm, 1 refuted");
  assert.deepEqual(
    ["alarm", "likely", "rare"].map((word) => filterResults(ranked, word).length),
    [5, 3, 1],
  );
});

test("only a doubtful verdict has caveats", () => {
  assert.deepEqual(caveats(result({ verdict: "alarm", replayed: true })), []);
  assert.match(caveats(result({ verdict: "alarm", replayed: false, sourceNewer: true })).join(), /newer.*not confirm/);
});

test("unreachable lines are counted once each, and the first few are named", () => {
  assert.equal(warnOfUnreachable([result({ verdict: "refuted", unreachable: false })]), undefined);
  const dead = [1, 1, 2, 3, 4, 5, 6, 7].map((line) => result({ unreachable: true, location: place("A.java", line) }));
  const warning = warnOfUnreachable(dead);
  assert.equal(warning?.title, "7 unreachable lines");
  assert.match(warning.detail, /at A\.java:1, A\.java:2, .*A\.java:5 and 2 more\. .*never registered/);
});

test("a folder's error shows over the others, and a folder without an app does not", () => {
  const phase = (...states: Folder["state"][]) =>
    phaseOf(states.map((state) => ({ uri: "", state, app: [], warnings: [], brokenRules: [] })));
  assert.equal(phase("idle", "error"), "error");
  assert.equal(phase("noApp", "idle"), "idle");
  assert.equal(phase(), "noFolder");
});
