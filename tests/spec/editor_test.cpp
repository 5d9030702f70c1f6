#include "spec/completion.h"
#include "spec/english.h"
#include "spec/fixture.h"
#include "spec/navigation.h"
#include "spec/outline.h"
#include "spec/signatures.h"
#include "support/error.h"

namespace hindsight::spec::testing {
namespace {

/// A file in which `^` marks the cursor.
struct Marked {
  explicit Marked(const std::string& marked, const std::string& other = "")
      : text(kImports + marked),
        offset(text.find('^')),
        analysis(analyze_files({{kMain, text.erase(offset, 1)}, {"other.cbcftl", other}})) {}

  const Unit& unit() const { return *analysis.find(kMain); }

  std::string text;
  std::size_t offset;
  Analysis analysis;
};

/// With a space before and after each.
std::string offered(const std::string& marked) {
  const Marked file(marked);
  std::string texts = " ";
  for (const Completion& item : complete(file.unit(), file.offset, Catalog()).items) texts += item.text + " ";
  return texts;
}

bool offers(const std::string& marked, const std::string& text) {
  return offered(marked).find(" " + text + " ") != std::string::npos;
}

std::string renamed(const std::string& marked, const std::string& name, const std::string& other = "") {
  const Marked file(marked, other);
  std::vector<Edit> edits;
  for (const Place& place : plan_rename(file.analysis, file.unit(), *mention_at(file.unit(), file.offset), name)) {
    if (place.file == kMain) edits.push_back({place.range, name});
  }
  return apply_edits(file.text, edits).substr(std::string_view(kImports).size());
}

TEST_CASE("completion offers what can stand at the cursor") {
  const std::string head = "let seen(x) = true; rule r(a: Activity): ";
  CHECK(offered("ru^") == " rule let import type use allows forbids usually rule ");
  CHECK(offered(head + "^") == " cb cbret ci ");
  CHECK(offered(head + "cb a.onStart() ^") == " => as runs on is deferred is counts ");
  CHECK(offered(head + "cb a.onStart() is ^").starts_with(" deferred uncaught caught launched "));
  CHECK(offers("type T = android.app.(Activity|Dia^", "Dialog"));
  CHECK(offered(head + "cb a.onStart() => ^").ends_with(" false seen a "));
  CHECK(offered(head + "cb a.onStart() => once cb a.f() ^") == " and or not since unless escaped ignoring ");
  CHECK(offered(head + "cb a.onStart() => cb a.f() not ^") == " since ");
  CHECK(offered(head + "cb a.onStart() => exists (v: View) once ci a.f(1, ^") == " a v _ ... null true false ");
  CHECK(offered(head + "cb a.onStart() => (exists (v: View) true) and a == ^") == " a null true false ");
  CHECK(offered(head + "// cb a.^") == " ");
  CHECK(offered("rule ^") == " ");
  CHECK(offered("rule r(^") == " ");
  CHECK(offers("use \"^\";", "activity.cbcftl"));
}

TEST_CASE("completion leads through a trait") {
  const std::string head = "rule r(v: View, to): ci v.(post|set*)(to), ci android.view.*.*(...) ";
  CHECK(offered(head + "^") == " => as throws returns may run must run defers binds counts locks unlocks yields is ");
  CHECK(offered(head + "may ^") == " run ");
  CHECK(offered(head + "must run ^") == " cb cbret ci ");
  CHECK(offers(head + "may run cb v.^", "onDraw(_)"));
  CHECK(offered(head + "binds ^") == " to v ");
  CHECK(offered(head + "binds to ^") == " to ");
  CHECK(offered(head + "binds to to ^") == " main any caller to v ");
  CHECK(offered(head + "defers ^") == " ");
  CHECK(offers(head + "counts if ^", "once"));
  CHECK(offered("rule r(v: View): cb v.f() runs on ^") == " main any caller ");
  CHECK(offered("rule r(v: View): cb v.f() => true unless ^") == " escaped ");
  CHECK(offers("rule r(v: View): ci v.(^", "post"));
  CHECK(offers("rule r(v: View): ci v.(invalidate|po^)(...) defers;", "postDelayed"));
}

TEST_CASE("completion knows sets, constants, `not` and `fresh`") {
  const std::string head = "let LIMIT = 3; let seen(x) = true; let ends(x) = cb x.f(); rule r_*(a: Activity): ";
  CHECK(offered(head + "^") == " cb cbret ci ends ");
  CHECK(offered(head + "cb a.f() => true, cb a.g() ^").starts_with(" => "));
  CHECK(offered(head + "cb a.f() as first ^").starts_with(" => "));
  CHECK(offered(head + "ends(a) => once cb a.f() | ^") == " cb cbret ci ends ");
  CHECK(offered(head + "cb a.f() => not ^").ends_with(" false ends seen LIMIT a "));
  CHECK(offered(head + "ends(a) => ends(a) not ^") == " since ");
  CHECK(offered(head + "ci a = a.f() => fresh ^") == " a ");
  CHECK(offered(head + "cb a.f(^") == " a LIMIT _ ... null true false ");
  CHECK(offered(head + "cb a.f(_: ^") == " Activity View ");
  CHECK(offers(head + "cb a.f() => once cb a.(onStart|^", "onStop"));
}

TEST_CASE("completion works inside an example") {
  const std::string rule = "rule r(a: Activity): cb a.(onStart|onStop)() => true;\n";
  CHECK(offered(rule + "forbids \"it\" ^") == " by ");
  CHECK(offered(rule + "forbids \"it\" by ^ {}") == " r_start r_stop ");
  const std::string begun = rule + "allows \"it\" {\n  main: Activity\n  cb main.onStart()\n  ";
  CHECK(offered(begun + "^\n}") == " cb cbret ci ");
  CHECK(offered(begun + "other: ^\n}") == " Activity View ");
  CHECK(offers(begun + "cb main.^\n}", "onStop()"));
  CHECK(offered(begun + "ci main.f(^\n}") == " main _ null true false ");
  CHECK(offered(begun + "}\n^").starts_with(" rule let "));
}

TEST_CASE("rename follows sets, constants and rules into examples") {
  CHECK(renamed("let s(x) = cb x.f(); rule r(a): s^(a) => never s(a);", "t") ==
        "let t(x) = cb x.f(); rule r(a): t(a) => never t(a);");
  CHECK(renamed("let N^ = 1; let p(x) = x == N; allows \"N\" { ci View.N(N) }", "M") ==
        "let M = 1; let p(x) = x == M; allows \"N\" { ci View.N(M) }");
  CHECK(renamed("type T^ = View; allows \"it\" { v: T }", "U") == "type U = View; allows \"it\" { v: U }");
  const std::string example = " => false; forbids \"it\" by ";
  CHECK(renamed("rule r: cb View.f() as one^, cb View.g()" + example + "one {}", "two") ==
        "rule r: cb View.f() as two, cb View.g()" + example + "two {}");
  CHECK(renamed("rule r_^*: cb View.(f|g)() => false;", "s_*") == "rule s_*: cb View.(f|g)() => false;");
  CHECK_THROWS_AS(renamed("rule r^: cb View.(f|g)()" + example + "r_f {}", "s"), InputError);
  CHECK_THROWS_AS(renamed("rule r: cb View.(f|g)()" + example + "r_f^ {}", "s"), InputError);
  CHECK_THROWS_AS(renamed("let N^ = 1; let p(x) = x == N;", "x"), InputError);
}

TEST_CASE("completion knows the receiver's methods") {
  CHECK(offers("rule r(a: Activity): cb a.^\nrule s: cb View.f() => true;", "onCreate(_)"));
  CHECK(offers("rule r(a: Activity): cb a.onCr^(_) => true;", "onCreate"));
  CHECK(offers("let p(a: Activity) = exists (v: View) once ci _ = v.^", "post(_)"));
  CHECK(!offers("let p(v: View) = once ci v.^", "inflate(_, _, _)"));
  CHECK(offers("let p = once ci View.^", "inflate(_, _, _)"));
  CHECK(offered("let p(l: View.OnClickListener) = once cb l.^").starts_with(" onClick(_) "));

  const Marked file("rule r(a: Activity): cb a.^");
  const auto survey = [] { return AppNames{.callbacks = {{"onStop", 0}}}; };
  CHECK(complete(file.unit(), file.offset, Catalog(), survey).items.front().text == "onStop()");
}

TEST_CASE("completion finds types, and imports them") {
  CHECK(offers("import android.^", "widget"));
  CHECK(offers("import android.app.Dia^", "Dialog"));
  CHECK(offered("import Dialog^").starts_with(" android.app.Dialog "));
  CHECK(offers("let p(l: View.^", "OnClickListener"));

  const Marked file("let p(d: Dialog^) = true;");
  const Completion dialog = complete(file.unit(), file.offset, Catalog()).items.at(2);
  CHECK(apply_edits(file.text, dialog.further_edits)
            .starts_with("import android.app.Activity;\nimport android.app.Dialog;\n"));
}

TEST_CASE("signature help follows the argument") {
  const Marked method("rule r(a: Activity): cb a.onCreate(_, ^");
  const SignatureHelp help = help_with_signature(method.unit(), method.offset, Catalog());
  CHECK(help.argument == 1);
  CHECK(help.overloads.at(help.likeliest).label() == "Activity.onCreate(arg1, arg2)");

  const Marked let("let p(a: Activity, n) = true; let q = (p(^");
  CHECK(help_with_signature(let.unit(), let.offset, Catalog()).overloads.at(0).label() == "p(a: Activity, n)");
}

TEST_CASE("rename changes one thing, or refuses") {
  CHECK(renamed("let p(^a) = once cb a.a(a); let q(a) = p(a);", "b") == "let p(b) = once cb b.a(b); let q(a) = p(a);");
  CHECK(renamed("type T = View; let p(l: T.OnClickListener) = once ci ^T.f();", "U") ==
        "type U = View; let p(l: U.OnClickListener) = once ci U.f();");
  CHECK(renamed("use \"other.cbcftl\"; let q = ^p();", "r", "let p = true;") == "use \"other.cbcftl\"; let q = r();");
  CHECK(renamed("rule r(^to, v): ci v.(f|g)(to) binds to to v;", "x") == "rule r(x, v): ci v.(f|g)(x) binds x to v;");
  CHECK_THROWS_AS(renamed("rule r(^v): ci v.f() binds v to main;", "main"), InputError);
  CHECK_THROWS_WITH_AS(renamed("let p(^a) = exists (b) a == b;", "b"), "`b` is already in use in main.cbcftl",
                       InputError);
  CHECK_THROWS_WITH_AS(renamed("let ^p = true;", "once"), "`once` is a keyword", InputError);
  CHECK_THROWS_WITH_AS(renamed("let ^p = true;", "a b"), "`a b` is not a name", InputError);
  CHECK_THROWS_AS(renamed("let ^p = true; let q = p() and;", "r"), InputError);
  CHECK_THROWS_AS(renamed("type ^T = View; let p(t: T, r: Runnable) = true;", "Runnable"), InputError);
  CHECK_THROWS_AS(renamed("let p(v: ^View) = true;", "W"), InputError);
}

TEST_CASE("a rule reads as English") {
  const auto english = [](const std::string& rule) { return rule_in_english(rule_of(rule)); };
  CHECK(english("rule r(v: View): ci v.f() throws Error => once ci v.f();").text ==
        "For every View `v`, `v.f()` throws Error only if the app has called `v.f()`.");
  CHECK(english("rule r: ci null = View.f() => false;").text == "`View.f()` never returns `null`.");
  const Prose click = english(
      "rule r(l): cb l.onClick(_) => exists (a: Activity, v) once ci v = a.find() and "
      "(v != null or cbret a.onPause() not since cb a.onResume());");
  CHECK(click.text ==
        "The framework calls `l.onClick(_)` only if for some Activity `a` and value `v`, all of these hold:");
  CHECK(click.items.at(0).text == "`a.find()` has returned `v`");
  CHECK(click.items.at(1).items.at(1).text ==
        "the framework has called `a.onResume()`, and since then `a.onPause()` has not returned");
}

TEST_CASE("a trait reads as English") {
  const auto english = [](const std::string& rule) { return trait_in_english(rules_of(rule).traits.at(0)).text; };
  CHECK(english("rule r(v: View): ci v.(f|g)() may run cb v.h();") ==
        "For every View `v`, `v.f()` or `v.g()` may run `v.h()` before it returns.");
  CHECK(english("rule r: cb android.view.*.*(...) runs on main;") ==
        "`android.view.*.*(...)` runs on the main thread.");
  CHECK(english("rule r: ci View.getState() is symbolic;") ==
        "`View.getState()` gives an enum constant, which rules know by its name.");
  CHECK(english("rule r(h, t): ci h.post(t) binds t to h;") ==
        "`h.post(t)` has `t` called back later, on the thread of `h`.");
  CHECK(english("rule r(c): ci null = c.get() counts if once ci c.add(null);") ==
        "Checks report a null from `c.get()` if the app has called `c.add(null)`.");
  CHECK(rule_in_english(rule_of("rule r(t): ci t.join() returns => once cbret t.run();")).text ==
        "`t.join()` returns only when `t.run()` has returned.");
}

TEST_CASE("a contextual keyword is coloured only where it is one") {
  const Marked file("rule r(to, on): ci on.to(to) binds to to on;^");
  std::string keywords;
  for (const Highlight& each : find_highlights(file.unit())) {
    if (each.kind == Highlight::Kind::Keyword) keywords += std::string(file.unit().syntax->slice(each.range)) + " ";
  }
  CHECK(keywords == "import import rule ci binds to ");
}

TEST_CASE("every service copes with a file that is cut off anywhere") {
  const std::string text =
      R"(use "x"; type T = a.B | View; /* c */ let p(x: T) = ∀ (y) HN ci y = new T(x, "s", ...) ∨ x ≠ y;
    /// Doc
    rule r(a: Activity): ci a.f(-1) throws Error => (cb a.g() not since cbret _ = a.h()) and p(a) ignoring ci _.i(); rule t(v: View): ci v.(f|g*)(), ci a.*.*(v) may run cb new View(v); rule b(v): ci v.f() binds v to any;)";
  const Catalog catalog;
  for (std::size_t length = 0; length <= text.size(); ++length) {
    const Analysis analysis = analyze_files({{kMain, text.substr(0, length)}});
    const Unit& unit = *analysis.find(kMain);
    const std::size_t end = unit.syntax->text.size();
    CHECK(complete(unit, end, catalog).word.touches(end));
    CHECK(help_with_signature(unit, end, catalog).argument < 3);
    CHECK(find_folds(*unit.syntax).size() <= 1);
    const std::vector<Highlight> highlights = find_highlights(unit);
    CHECK(std::ranges::adjacent_find(
              highlights, [](auto one, auto next) { return one.range.end > next.range.begin; }) == highlights.end());
    for (const Diagnostic& each : unit.diagnostics) CHECK((each.range.begin < each.range.end && each.range.end <= end));
  }
}

}  // namespace
}  // namespace hindsight::spec::testing
