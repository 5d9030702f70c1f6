#include "spec/examples.h"

#include "spec/fixture.h"

namespace hindsight::spec::testing {
namespace {

constexpr const char* kPostRule = R"(
  import android.os.Handler;
  rule posted(r: Runnable): cb r.run() => exists (h: Handler) ci h.removeCallbacks(r) not since ci h.post(r);
)";

/// `ok` with the basis, or the faults.
std::string outcome_in(const Analysis& analysis) {
  static const Catalog catalog;
  REQUIRE_MESSAGE(!analysis.loaded.has_errors(), faults(analysis));
  const std::vector<ExampleResult> results = run_examples(*analysis.find(kMain), catalog);
  REQUIRE(results.size() == 1);
  const ExampleResult& result = results.front();
  REQUIRE((result.outcome == ExampleResult::Outcome::Passed) == result.faults.empty());
  if (result.faults.empty()) return "ok " + result.basis;
  return (result.outcome == ExampleResult::Outcome::Unreadable ? "unreadable " : "") +
         describe(analysis, result.faults);
}

std::string outcome_of(const std::string& head, const std::string& history, const std::string& rules = kPostRule) {
  return outcome_in(analyze_text(rules + head + " {\n" + history + "\n}"));
}

void check_outcome(const std::string& outcome, const std::string& start) {
  CHECK(outcome.substr(0, start.size()) == start);
}

constexpr const char* kAllows = "allows \"it\"";
constexpr const char* kForbids = "forbids \"it\"";
constexpr const char* kPostedRun = "ci handler.post(runnable)\ncb runnable.run()";
constexpr const char* kRemovedRun =
    "ci handler.post(runnable)\nci handler.removeCallbacks(runnable)\ncb runnable.run()";

TEST_CASE("`allows` passes if no rule is broken, and some rule applies") {
  CHECK(outcome_of(kAllows, kPostedRun) == "ok ");
  check_outcome(outcome_of(kAllows, kRemovedRun),
                "[cb runnable.run()] this should be allowed, but it breaks the rule `posted`, which needs `exists");
  check_outcome(outcome_of(kAllows, "cb view.run()"), "[\"it\"] this example tests nothing");
}

TEST_CASE("`forbids` passes if the last message is the first to break a rule") {
  CHECK(outcome_of(kForbids, kRemovedRun) == "ok by posted");
  CHECK(outcome_of(kForbids, kPostedRun) == "[cb runnable.run()] this should be forbidden, but every rule allows it\n");
  check_outcome(outcome_of(kForbids, "cb runnable1.run()\ncb runnable2.run()"),
                "[cb runnable1.run()] only the last message should be");
  CHECK(outcome_of(kForbids, "cb view.run()").ends_with("are the objects' types right?\n"));

  const std::string two = kPostRule + std::string("rule once_only(r): cb r.run() => never cb r.run();");
  CHECK(outcome_of("forbids \"it\" by posted", kRemovedRun, two) == "ok by posted");
  check_outcome(outcome_of("forbids \"it\" by once_only", kRemovedRun, two),
                "[cb runnable.run()] this should be forbidden, but `once_only` allows it");
  CHECK(outcome_of("forbids \"it\" by postd", kRemovedRun).ends_with("did you mean `posted`?\n"));
}

TEST_CASE("a call that throws is judged by the `throws` rules") {
  const std::string rule = "rule closed(v: View): ci v.read() throws Error => once ci v.close();";
  CHECK(outcome_of(kAllows, "ci view.close()\nci view.read() throws Error", rule) == "ok ");
  CHECK(outcome_of(kForbids, "ci view.read() throws Error", rule) == "ok by closed");
}

TEST_CASE("nesting and threads are judged by the traits") {
  const std::string traits = "rule later: ci View.post(_) defers; rule on_main: cb Runnable.run() runs on main;";
  const std::string nested = "ci view.post(runnable)\n  cb runnable.run()";
  CHECK(outcome_of(kAllows, "ci view.post(runnable)\ncb runnable.run()", traits) == "ok ");
  check_outcome(outcome_of(kAllows, nested, traits), "[cb runnable.run()] this should be allowed, but no rule lets");
  check_outcome(outcome_of(kForbids, nested, traits), "ok no rule lets");
  CHECK(outcome_of("forbids \"it\" by later", nested, traits) == "ok by later");
  check_outcome(outcome_of("forbids \"it\" by on_main", nested, traits),
                "[cb runnable.run()] this should be forbidden");
  CHECK(outcome_of("forbids \"it\" by on_main", "cb runnable.run() // thread 1", traits) == "ok by on_main");
}

TEST_CASE("a history has the file's types and constants, and is tried with each member of a union") {
  const std::string rules =
      "import lib.Bus; type Screen = Activity | View; let GONE = 8;"
      "rule r(a: Activity | Bus): cb a.f(GONE) => false;";
  CHECK(outcome_of(kForbids, "cb bus1.f(GONE)", rules) == "ok by r");
  CHECK(outcome_of(kForbids, "s: Screen\ncb s.f(8)", rules).ends_with(" (with android.view.View)\n"));
}

TEST_CASE("the rules of used files count, and no others") {
  const std::string example = "forbids \"it\" { cb runnable.run() }";
  CHECK(outcome_in(analyze_files({{"base.cbcftl", kPostRule}, {kMain, "use \"base.cbcftl\";" + example}})) ==
        "ok by posted");
  const std::map<std::string, std::string> files{{kMain, example}};
  check_outcome(outcome_in(analyze({{kMain}, true, overlay_of(files)})),
                "[cb runnable.run()] this should be forbidden");
}

TEST_CASE("a history that cannot be read says why") {
  check_outcome(outcome_of(kAllows, "h: Hanlder\nci h.f()"), "unreadable [Hanlder] unknown type `Hanlder`");
  check_outcome(outcome_of(kAllows, "cb task.run()"), "unreadable [task] the type of `task` is unknown");
  check_outcome(outcome_of(kAllows, "cb runnable.run() cb runnable.run()"),
                "unreadable [cb runnable.run()] a history has one message on each line");
  check_outcome(outcome_of(kAllows, "cb runnable.run(_: View)"), "unreadable [_: View] a history has values");
  check_outcome(outcome_of(kAllows, "// Nothing."), "unreadable [\"it\"] this example has no message");
}

TEST_CASE("a faulty example leaves the declarations around it alone") {
  const auto check = [](const std::string& example, const std::string& expected) {
    const std::string text =
        "rule before: cb View.f() => true;\n" + example + "\nrule after: cb View.g() => true;\nallows \"x\" {};";
    check_fault(text, expected);
    CHECK(analyze_text(text).loaded.rules.size() == 2);
    CHECK(run_examples(*analyze_text(text).find(kMain), Catalog()).empty());
  };
  check("allows \"it\" {\n  cb a.f()", "[{] this history has no closing `}`");
  check("allows \"it\" {\n  cb a.f();\n  cb a.g();\n}", "[;] a history has one message on each line");
  check("allows { cb a.f() }", "[{] an example needs a title");
  check("allows \"it\"", "[\"it\"] expected `{`");
  check("allows \"it\" by before {}", "[by] only `forbids` can name a rule");
  check("alows \"it\" { cb a.f() }", "[alows] expected `rule`");
}

}  // namespace
}  // namespace hindsight::spec::testing
