#include "spec/typos.h"

#include "spec/bundled.h"
#include "spec/fixture.h"
#include "spec/parse.h"

namespace hindsight::spec::testing {
namespace {

Typos typos_in(const Analysis& analysis, bool in_app = false) {
  ParseCache cache;
  return find_typos(analysis, Catalog(), [&](const auto&, const auto&) { return in_app; }, cache);
}

/// The warnings, then the names of the rules and traits that remain.
std::string outcome_of(const std::string& text) {
  const Analysis analysis = analyze_text("import android.os.Handler;" + text);
  REQUIRE_MESSAGE(analysis.loaded.diagnostics.empty(), faults(analysis));
  const Typos typos = typos_in(analysis);
  const logic::Specification kept = typos.remove_from(analysis.loaded.rules);
  std::string outcome = describe(analysis, typos.warnings) + "kept:";
  for (const logic::Rule& rule : kept) outcome += " " + rule.name;
  for (const logic::Trait& trait : kept.traits) outcome += " " + trait.rule.name;
  return outcome;
}

std::string waiting_for(const std::string& formula) {
  return "rule r(t: Runnable): cb t.run() => exists (h: Handler) " + formula + ";";
}

TEST_CASE("a rule with a typo is left out, and the others stay") {
  CHECK(outcome_of(waiting_for("once ci h.psot(t)") + "rule s(t: Runnable): cb t.run() => once ci Handler.post(t);") ==
        "[psot] `Handler` has no method `psot`; did you mean `post`? (the rule `r` is left out)\nkept: s");
  CHECK(outcome_of(waiting_for("once ci h.post(t, _)")) ==
        "[(t, _)] `post` takes 1 argument, not 2, so this matches nothing (the rule `r` is left out)\nkept:");
  CHECK(outcome_of("rule r(a: Activity): cb a.onStrat() => false;").ends_with("left out)\nkept:"));
}

TEST_CASE("a typo in a `let` costs each rule that uses it") {
  const std::string expected =
      "[r] `Handler` has no method `psot`; did you mean `post`? (in `inner`, which the rule `r` uses, so that is left "
      "out)\nkept:";
  const std::string user = "let outer(x, y) = inner(x, y);" + waiting_for("outer(h, t)");
  CHECK(outcome_of("let inner(h: Handler, t) = once ci h.psot(t);" + user) == expected);
  CHECK(outcome_of("let inner(h, t) = once ci h.psot(t);" + user) == expected);
  CHECK(outcome_of("let inner(h: Handler, t) = once ci h.psot(t); rule r(h, t): cb t.f(h) => inner(h, t);") ==
        expected);
  CHECK(outcome_of("let inner(h: Runnable, t) = once ci h.post(t);" + user) == "kept: r");
}

TEST_CASE("a misspelt type of the platform is a typo too") {
  const std::string rule = "rule r(t: Runnable): cb t.run() => exists (q: Queue) once ci q.post(t);";
  CHECK(outcome_of("type Queue = View | android.os.Hanlder;" + rule) ==
        "[r] unknown type `android.os.Hanlder`; did you mean `Handler`? (the rule `r` is left out)\nkept:");
  CHECK(outcome_of("type Queue = android.app.Handler;" + rule).ends_with("kept:"));
  CHECK(outcome_of("type Queue = android.os.SomethingNewerThanTheIndex;" + rule) == "kept: r");
  CHECK(outcome_of("type Queue = com.library.Hanlder;" + rule) == "kept: r");
}

TEST_CASE("a trait with a typo is kept, with a warning") {
  CHECK(outcome_of("rule r: ci View.(performClick|perfromLongClick)() may run cb View.onDraw(_);") ==
        "[perfromLongClick] `View` has no method `perfromLongClick`; did you mean `performLongClick`? (in the rule "
        "`r`)\nkept: r");
}

TEST_CASE("what may be right is no typo") {
  for (const std::string formula :
       {"once ci v.setText(_)", "once ci v.addView(_, _, _)", "once ci v.post(...)", "once ci rx.Single.whatever(v)",
        "once ci _.psot(v)", "once ci v.toString()", "once ci v = new View(_)"}) {
    CHECK_MESSAGE(outcome_of("rule r(v: View): cb v.onDraw(_) => " + formula + ";") == "kept: r", formula);
  }
  CHECK(outcome_of("rule r(c: java.util.Collection): ci null = c.add(_, _) => false;") == "kept: r");
  const Analysis hidden = analyze_text("rule r(v: View): cb v.onDraw(_) => once ci v.hiddenMethod();");
  CHECK(typos_in(hidden).rules.size() == 1);
  CHECK(typos_in(hidden, true).warnings.empty());
}

TEST_CASE("a copy of the bundled files has no typo") {
  std::map<std::string, std::string> files;
  Sources sources{.bundled = false, .overlay = overlay_of(files)};
  for (const BundledFile& file : bundled_files())
    files[sources.paths.emplace_back("copy/" + std::string(file.name)).string()] = file.text;
  const Analysis analysis = analyze(sources);
  REQUIRE(analysis.loaded.rules.size() == load({}).rules.size());
  CHECK(describe(analysis, typos_in(analysis).warnings) == "");
}

}  // namespace
}  // namespace hindsight::spec::testing
