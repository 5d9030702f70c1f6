import assert from "node:assert/strict";
import { test } from "node:test";
import { shortMethod, shortPlace, withoutIcons, withoutLinks } from "../../src/text";
import { place } from "./samples";

test("a place in a listing is named by its source file and line, if the app has lines", () => {
  const listed = { ...place("demo/Caf%C3%A9%241.listing", 7), file: "demo/Café.java", line: 40, listing: true };
  assert.equal(shortPlace(listed), "Café.java:40");
  assert.equal(shortPlace({ ...listed, line: 0 }), "Café$1.listing:7");
});

test("a place in a source is named by the line that it has moved to", () => {
  assert.equal(shortPlace({ ...place("Feed.kt", 7), line: 5 }), "Feed.kt:7");
});

test("a coroutine is named by the function that launches it", () => {
  assert.equal(shortMethod("demo.Feed$onViewCreated$1.invokeSuspend"), "Feed.onViewCreated");
  assert.equal(shortMethod("demo.Feed$Row$bind$1$2.invoke"), "Feed$Row.bind");
  assert.equal(shortMethod("demo.Ticker$1.run"), "Ticker$1.run");
});

test("a name cannot spell a link or an icon", () => {
  assert.doesNotMatch(withoutLinks("[a](command:x) [b](https://y)"), /\]\(/);
  assert.doesNotMatch(withoutIcons("Outer$(check) lambda$(x)"), /\$\(/);
});
