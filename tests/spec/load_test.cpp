#include <algorithm>

#include "logic/meaning.h"
#include "spec/bundled.h"
#include "spec/fixture.h"
#include "spec/parse.h"
#include "support/error.h"

namespace hindsight::spec::testing {
namespace {

std::string in_rule(const std::string& formula) { return "rule r(a: Activity): cb a.onStart() => " + formula + ";"; }

std::string lowered(const std::string& formula, const std::string& lets = "") {
  const logic::Rule rule = rule_of(lets + in_rule(formula));
  return logic::to_text(rule.formula, rule);
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST_CASE("a rule keeps its head, target, documentation and place") {
  const logic::Rule rule = rule_of(R"(
    // Not documentation.
    /// First line.
    /// Second line.
    rule twice(v: View.OnClickListener, n): ci v.type(n, -0x10, "a\"\u00e9", ...) throws IllegalStateException => true;)");
  CHECK(rule.documentation == "First line.\nSecond line.");
  CHECK(rule.line == 7);
  CHECK(rule.head_size == 2);
  CHECK(rule.variables.begin()->type == logic::TypeNames{"android.view.View.OnClickListener"});
  CHECK(rule.thrown_type == "java.lang.IllegalStateException");
  CHECK(logic::to_text(rule.target, rule) == R"(ci v.type(n, -16, "a\"é", ...))");
}

TEST_CASE("`and` binds tighter, and a quantifier extends to the right") {
  CHECK(lowered("a == null or a != null and once cb a.f()") == "a == null or a != null and once cb a.f()");
  CHECK(lowered("(a == null or a != null) and once cb a.f()") == "(a == null or a != null) and once cb a.f()");
  CHECK(lowered("a == null and exists (v) exists (w) v == a or w == a") ==
        "a == null and (exists (v) exists (w) v == a or w == a)");
  CHECK(lowered("∃ (v: View) O ci v = new View(a) ∧ cb a.f() NS cb a.g() ∨ HN ci or.ci.T.new() ∧ v ≠ a") ==
        "exists (v: View) once ci v = new View(a) and cb a.f() not since cb a.g() or never ci T.new() and v != a");
}

TEST_CASE("a `let` gets fresh variables at each use, and may follow its user") {
  const std::string lets = "let both(x) = owns(x) and owns(x); let owns(v) = exists (a: View) once ci a = v.get();";
  CHECK(lowered("both(a)", lets) ==
        "(exists (a2: View) once ci a2 = a.get()) and (exists (a22: View) once ci a22 = a.get())");
}

TEST_CASE("`ignoring` lists callins over the head") {
  const logic::Rule rule = rule_of("rule r(t: Runnable): cb t.run() => true ignoring ci View.drop(t), ci _.log(_, t);");
  REQUIRE(rule.ignored.size() == 2);
  CHECK(logic::to_text(rule.ignored[1], rule) == "ci _.log(_, t)");
}

TEST_CASE("syntax errors say what to write") {
  check_fault(in_rule("!(a == null)"), "[!] write `not` in place of `!`");
  check_fault(in_rule("once not cb a.f()"), "[not] temporal operators do not nest");
  check_fault(in_rule("once never cb a.f()"), "[never] temporal operators do not nest");
  check_fault(in_rule("once (cb a.f() not since cb a.g())"), "[(] temporal operators do not nest");
  check_fault(in_rule("once cb a.f() not since cb a.g()"), "[not] temporal operators do not nest");
  check_fault(in_rule("cb a.f()"), "[cb a.f()] a message alone is not a formula");
  check_fault(in_rule("cb a.f() since cb a.g()"), "[since] write `not since`");
  check_fault(in_rule("true && true"), "[&&] write `and` in place of `&&`");
  check_fault(in_rule("a = null"), "[=] write `==`");
  check_fault(in_rule("once a.f()"), "[a] expected a message that starts with `cb`");
  check_fault(in_rule("onec cb a.f()"), "[onec] `onec` is not an operator; did you mean `once`?");
  check_fault(in_rule("once ci a.f(..., _)"), "[...] `...` must come last");
  check_fault(in_rule("once ci a.f().g()"), "[.] calls do not chain");
  check_fault(in_rule("once ci a.f(99999999999999999999)"), "[99999999999999999999] this number does not fit");
  check_fault(in_rule("(true"), "[;] expected `)`, but found `;`");
  check_fault(in_rule(""), "[;] expected a formula");
  check_fault("use “x.cbcftl”;", "[“x.cbcftl”] these are typographic quotes; write plain double ones: \"x.cbcftl\"");
  check_fault("rule r(type): cb a.f() => true;", "[type] `type` is a keyword");
  check_fault("rule r(Activity a): cb a.f() => true;", "[a] expected `,` or `)`; a variable's type follows");
  check_fault("rul r: cb View.f() => true;",
              "[rul] expected `rule`, `let`, `type`, `import`, `use`, `allows` or `forbids`, but found `rul`; did");
  check_fault("import android.app.*;", "[*] `*` is not supported");
  check_fault("/* open", "[/*] this comment has no closing");
}

TEST_CASE("every error is reported, and the other rules survive") {
  const Analysis analysis = analyze_text(R"(
    import android.app.Dialog
    let broken(d) = once cb d.
    rule two(d: Dialog): cb d.f() -> once d.g() and never never cb d.h();
    rule needs_broken(d: Dialog): cb d.f() => broken(d);
    rule fine(d: Dialog): cb d.f() => true;)");
  std::vector<std::string_view> marked;
  for (const Diagnostic& each : analysis.loaded.diagnostics)
    marked.push_back(analysis.find(kMain)->syntax->slice(each.range));
  CHECK(marked == std::vector<std::string_view>{"Dialog", ".", "->", "d", "never"});
  REQUIRE(analysis.loaded.rules.size() == 1);
  CHECK(analysis.loaded.rules.begin()->name == "fine");
}

TEST_CASE("names and well-formedness") {
  check_fault(in_rule("once cb b.f()"), "[b] unknown variable `b`");
  check_fault(in_rule("once cb Activty.f()"),
              "[Activty] unknown type `Activty`: import it, or write its full name; did you mean `Activity`?");
  check_fault(in_rule("once cb f()"), "[f] `f` needs a receiver");
  check_fault(in_rule("a == _"), "[_] `_` can stand only in a message");
  check_fault(in_rule("once cb a = a.f()"), "[a] a callback has no result");
  check_fault(in_rule("exists (n: int) n == 1"), "[int] `int` is not a class");
  check_fault(in_rule("exists (v, v) v == a"), "[v] `v` is declared twice");
  check_fault(in_rule("exists (v) true"), "[v] `v` is not used");
  check_fault(in_rule("missing(a)"), "[missing] there is no `let` named");
  check_fault("let p(x) = once cb x.f();" + in_rule("p(a, a)"), "[p] `p` takes 1 argument, not 2");
  check_fault("let p(x) = once cb x.f();" + in_rule("p(null)"), "[null] `p` uses this argument as a receiver");
  check_fault("let p(x) = q(x); let q(x) = p(x);" + in_rule("p(a)"), "[p] `p` uses itself");
  check_fault("type T = T | View;", "[T] `T` is defined in a circle");
  check_fault("rule r(a: Activity, v): cb a.f() => true;", "[v] `v` is in the head but not in the target");
  check_fault("rule r: cb View.f() throws Error => true;", "[cb View.f()] only a `ci` message can have `throws`");
  check_fault(in_rule("true") + in_rule("false"), "[r] there is already a rule named `r`, at main.cbcftl:3");
}

TEST_CASE("`forall` allows only what keeps the logic decidable") {
  CHECK(lowered("forall (b) never ci b.f(a) or never cb a.g() or a == b").starts_with("forall (b)"));
  check_fault(in_rule("forall (b) a == b or once ci b.f()"), "[once ci b.f()] `once` cannot stand under `forall`");
  check_fault("let p(x) = cb x.f() NS cb x.g();" + in_rule("forall (b) p(b)"), "[p(b)] `not since` cannot stand");
  check_fault(in_rule("forall (b) never ci b.f() or a == b and never ci a.g(b)"),
              "[never ci b.f() or a == b and never ci a.g(b)] under `forall`, one `or`");
}

TEST_CASE("a rule that constrains the app is loaded with a warning") {
  check_fault("rule r(v: View): ci v.f() => false;", "[ci v.f()] the app decides when to make this call");
  check_fault("rule r(v: View, x): ci x = v.f() => false;", "[ci x = v.f()] the app decides");
  check_fault("rule r(v: View): cbret v.f() => false;", "[cbret v.f()] the app decides when a callback returns");
  CHECK(rules_of("rule r(v: View): ci v.f() => false;").size() == 1);
  CHECK(faults(analyze_text("rule r(v: View): ci null = v.f() => false;")).empty());
}

TEST_CASE("`use` brings in rules, aliases and `let`s, but not imports") {
  std::map<std::string, std::string> files{
      {"lib/base.cbcftl", "import a.B; type T = B | c.D; let p(x) = once cb x.f(); rule base: cb T.f() => true;"},
      {"lib/middle.cbcftl", "use \"base.cbcftl\";"},
      {kMain, "use \"lib/middle.cbcftl\"; use \"lib/base.cbcftl\"; rule r(x: T): cb x.g() => p(x);"}};
  const Analysis analysis = analyze_files(files);
  CHECK(faults(analysis).empty());
  REQUIRE(analysis.loaded.rules.size() == 2);
  CHECK(analysis.loaded.rules[logic::RuleId(1)].variables.begin()->type == logic::TypeNames{"a.B", "c.D"});

  files[kMain] += "rule s: cb B.f() => true;";
  CHECK(faults(analyze_files(files)).starts_with("[B] unknown type"));
  files["lib/base.cbcftl"] += "use \"../main.cbcftl\";";
  CHECK(faults(analyze_files(files)).starts_with("[\"../main.cbcftl\"] files cannot use each other in a circle"));
  check_fault("use \"absent.cbcftl\";", "[\"absent.cbcftl\"] there is no file `absent.cbcftl`");
  CHECK_THROWS_AS(load({{"absent.cbcftl"}}), InputError);
}

TEST_CASE("a name that two used files declare is ambiguous") {
  const Analysis analysis = analyze_files({{"a.cbcftl", "let p = true;"},
                                           {"b.cbcftl", "let p = false;"},
                                           {kMain, R"(use "a.cbcftl"; use "b.cbcftl"; let q = p();)"}});
  CHECK(faults(analysis).starts_with("[p] `p` is declared in both a.cbcftl and b.cbcftl"));
}

TEST_CASE("limits refuse what would exhaust the stack or the memory") {
  check_fault(in_rule(repeated("(", 50'000) + "true"), "[(] this is nested more than 64 deep");
  check_fault(in_rule("true" + repeated(" and (a == null or once cb a.f())", 13)),
              "[r] the `or`s of this formula multiply");
  std::string doubling = "let p0(x) = once cb x.f();";
  for (int i = 1; i < 40; ++i) {
    const std::string inner = "p" + std::to_string(i - 1) + "(x)";
    doubling += "let p" + std::to_string(i) + "(x) = " + inner + " and " + inner + ";";
  }
  check_fault(doubling + in_rule("p39(a)"), "[p10] with its `let`s expanded");
  const std::string heavy = "let big(x) = once ci x.f(\"" + std::string(500'000, 'x') + "\");";
  check_fault(heavy + in_rule("true" + repeated(" and big(a)", 200)), "[] the aliases and `let`s of this file expand");
  CHECK(analyze_text(in_rule("true" + repeated(" and x == a", 300))).loaded.diagnostics.size() == 201);
  CHECK(parse("let p = true \x81\xA0;").errors.at(0).message.ends_with("so save it as UTF-8"));
  CHECK(parse(repeated("?;\n", 1000)).errors.size() == 101);
  CHECK(parse(std::string(2'000'000, ' ')).errors.size() == 1);
}

TEST_CASE("the hash of a rule ignores how it is written, and nothing else") {
  const auto hash = [](const std::string& text) { return logic::hash_meaning(rule_of(text)); };
  const std::uint64_t plain = hash(in_rule("exists (v: View) once ci v.f(a, 1)"));
  CHECK(plain == hash("let p(q) = ∃ (w: android.view.View) O ci w.f(q, 1);\n/// Doc\nrule s(b: Activity): cb "
                      "b.onStart() □→ (p(b));"));
  for (const char* other :
       {"exists (v: View) never ci v.f(a, 1)", "exists (v) once ci v.f(a, 1)", "exists (v: View) once ci a.f(v, 1)",
        "exists (v: View) once ci v.f(a, true)", "exists (v: View) once ci v.f(a, 1, ...)",
        "exists (v: View) once ci v.f(a, 1) ignoring ci a.g()"}) {
    CHECK(plain != hash(in_rule(other)));
  }
}

TEST_CASE("a diagnostic is rendered with its line, counting characters") {
  const Loaded loaded = analyze_text("rule r(a: Activity):\n\tcb a.f() □→ once cb bad.g();").loaded;
  CHECK(render(loaded.diagnostics.at(0), loaded) ==
        "main.cbcftl:4:22: error: unknown variable `bad`: declare it in the head, or with `exists` or `forall`\n"
        "   cb a.f() □→ once cb bad.g();\n"
        "                       ^~~");
}

TEST_CASE("the cache parses a text once") {
  ParseCache cache;
  const auto first = cache.parse(kMain, "let p = true;");
  CHECK(cache.parse(kMain, "let p = false;") != first);
  CHECK(cache.parse(kMain, "let p = true;") == first);
}

TEST_CASE("with a cache, a file is resolved again only if it or something that it rests on has changed") {
  std::map<std::string, std::string> files{
      {"early.cbcftl", ""},
      {"shared.cbcftl", "let p(x) = true;"},
      {kMain, "use \"shared.cbcftl\"; rule r(a: android.app.Activity): cb a.onStart() => p(a);"}};
  const Sources sources{.paths = {"early.cbcftl", kMain},
                        .bundled = false,
                        .overlay = overlay_of(files),
                        .cache = std::make_shared<ParseCache>()};
  const Analysis first = analyze(sources);
  REQUIRE_MESSAGE(first.loaded.rules.size() == 1, faults(first));

  SUBCASE("another file changes") {
    files["early.cbcftl"] = "let q(x) = true;";
    CHECK(analyze(sources).find(kMain) == first.find(kMain));
  }
  SUBCASE("a file that it uses changes") {
    files["shared.cbcftl"] = "let p(x) = false;";
    const logic::Rule rule = *analyze(sources).loaded.rules.begin();
    CHECK(logic::to_text(rule.formula, rule) == "false");
  }
  SUBCASE("a file that it uses goes") {
    files.erase("shared.cbcftl");
    CHECK(faults(analyze(sources)).find("there is no file `shared.cbcftl`") != std::string::npos);
  }
  SUBCASE("an earlier file takes the name of its rule, and gives it back") {
    files["early.cbcftl"] = "rule r(a: android.app.Activity): cb a.onStop() => true;";
    CHECK(faults(analyze(sources)).starts_with("[r] there is already a rule named `r`"));
    files["early.cbcftl"] = "";
    CHECK(faults(analyze(sources)).empty());
  }
}

}  // namespace
}  // namespace hindsight::spec::testing
