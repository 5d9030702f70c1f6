import assert from "node:assert/strict";
import * as fs from "node:fs";
import { before, test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { type IGrammar, INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

let grammar: IGrammar;

before(async () => {
  await loadWASM(fs.readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const file = "language/cbcftl.tmLanguage.json";
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: () => Promise.resolve(null),
  });
  grammar = await registry.addGrammar(parseRawGrammar(fs.readFileSync(file, "utf8"), file));
});

/** Each token that is not space, with its innermost scope. */
function tokenize(text: string): [text: string, scope: string][] {
  let stack = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }): [string, string] => [
        line.slice(startIndex, endIndex).trim(),
        scopes.at(-1) ?? "",
      ])
      .filter(([token]) => token !== "");
  });
}

function assertScopes(text: string, expected: Record<string, string>): void {
  const scopes = new Map(tokenize(text));
  for (const [token, scope] of Object.entries(expected)) assert.equal(scopes.get(token), `${scope}.cbcftl`, token);
}

test("each part of a rule has its scope", () => {
  const rule = `/// Why.
    rule posted(r: java.lang.Runnable | Task): cbret null = r.run(_, -1, 0xF, ...) throws Error =>
      exists (h: Handler) ci h.remove(r) not since ci Looper.post("a\\n;") or alive(r); // Note.`;
  assertScopes(rule, {
    "/// Why.": "comment.line.documentation",
    rule: "storage.type",
    posted: "entity.name.function",
    "java.lang.Runnable": "entity.name.type",
    Task: "entity.name.type",
    cbret: "storage.modifier.message",
    null: "constant.language",
    run: "entity.name.function.member",
    "-1": "constant.numeric",
    "0xF": "constant.numeric",
    Error: "entity.name.type",
    "=>": "keyword.operator",
    exists: "keyword.control.quantifier",
    h: "variable.other",
    since: "keyword.control.temporal",
    Looper: "entity.name.type",
    "\\n": "constant.character.escape",
    alive: "entity.name.function",
    "// Note.": "comment.line.double-slash",
  });
});

test("every keyword and operator of the parser's grammar is highlighted", () => {
  const source = fs.readFileSync("../grammar/Cbcftl.g4", "utf8");
  const lexer = /^USE .*^ASSIGN/ms.exec(source)?.[0].replace(/^RETURNS .*^IMPLIES/ms, "") ?? "";
  const spellings = [...lexer.matchAll(/'([^']+)'/g)].map((match) => match[1] ?? "");
  assert.ok(spellings.includes("forall") && spellings.includes("□→"));
  for (const spelling of spellings)
    assert.match(tokenize(spelling)[0]?.[1] ?? "", /^(keyword|storage|constant)/, spelling);
});

test("the words of a trait are keywords only after its messages", () => {
  const verbs = ["may run", "must run", "is deferred", "defers", "counts", "counts if", "locks", "unlocks", "yields"];
  for (const verb of verbs) assertScopes(`ci x.f() ${verb};`, { [verb]: "keyword.control.trait" });
  assertScopes("cb new View() is launched;", { "is launched": "keyword.control.trait" });
  assertScopes("ci t.join() returns => true unless escaped;", {
    returns: "keyword.control.trait",
    "unless escaped": "keyword.control",
  });
  assertScopes("cb android.view.*.on*(...), cb View.(get*|or)()\n  runs on main;", {
    "android.view.*": "entity.name.type",
    "on*": "entity.name.function.member",
    View: "entity.name.type",
    or: "entity.name.function.member",
    "runs on": "keyword.control.trait",
    main: "constant.language",
  });
  assertScopes("ci h.post(r) binds r to h;", { binds: "keyword.control.trait", h: "variable.other" });
  assertScopes("exists (may) locks(counts, main)", {
    locks: "entity.name.function",
    counts: "variable.other",
    main: "variable.other",
  });
});

test("several targets, sets and `fresh` have their scopes", () => {
  assertScopes("rule made_*(v): makers(v), ci v = T.get(_: int) as got => fresh v and not once a(v) | b(v);", {
    "made_*": "entity.name.function",
    makers: "entity.name.function",
    int: "entity.name.type",
    as: "keyword.control",
    got: "entity.name.function",
    fresh: "keyword.control",
    "|": "keyword.operator",
  });
  assertScopes("exists (as, by) allows(as, by) and fresh == as", {
    as: "variable.other",
    by: "variable.other",
    allows: "entity.name.function",
    fresh: "variable.other",
  });
});

test("`usually` is a keyword only before `rule`", () => {
  assertScopes("type T = A\nusually rule tap(a): cb a.f() => true;", {
    usually: "storage.modifier",
    tap: "entity.name.function",
  });
  assertScopes("exists (usually) p(usually)", { usually: "variable.other" });
});

test("an example has a title, objects and messages", () => {
  const example = `forbids "late" by posted {
    task: Runnable, demo.Task // Why.
    cb task.run()
  }
  let next = true;`;
  assertScopes(example, {
    forbids: "storage.type",
    late: "string.quoted.double",
    by: "keyword.control",
    posted: "entity.name.function",
    "demo.Task": "entity.name.type",
    "// Why.": "comment.line.double-slash",
    cb: "storage.modifier.message",
    run: "entity.name.function.member",
    let: "storage.type",
  });
});

test("a keyword is a plain name as a method, in a package or inside a word", () => {
  assertScopes("ci x.once(order, cbs, user) and ci rule.type.Sink.never()", {
    once: "entity.name.function.member",
    order: "variable.other",
    cbs: "variable.other",
    user: "variable.other",
    "rule.type.Sink": "entity.name.type",
    never: "entity.name.function.member",
  });
});

test("what is left unfinished does not colour the next declaration", () => {
  for (const unfinished of ['use "a', "type T = A |", "rule r(a: Act", 'allows "a" {', "/* a\n b */"]) {
    assertScopes(`${unfinished}\nlet next = true;`, { let: "storage.type", true: "constant.language" });
  }
});

test("in the bundled rules only punctuation has no scope", () => {
  const files = fs.readdirSync("../specs");
  assert.ok(files.length > 0);
  for (const file of files) {
    const plain = tokenize(fs.readFileSync(`../specs/${file}`, "utf8")).filter(
      ([, scope]) => scope === "source.cbcftl",
    );
    assert.match(plain.map(([token]) => token).join(""), /^[\s().,:;]*$/, file);
  }
});
