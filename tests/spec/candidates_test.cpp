#include "spec/candidates.h"

#include "bytecode/index/framework_index.h"
#include "logic/meaning.h"
#include "logic/monitor.h"
#include "spec/fixture.h"
#include "spec/history_reader.h"
#include "spec/plausibility.h"

namespace hindsight::spec::testing {
namespace {

/// The framework, and the activity `demo.Main` with `onStart`, `onResume` and a method of its own.
Catalog catalog_with_activity() {
  const auto app = std::make_shared<program::App>();
  program::Program& program = app->program;
  program.add_library(bytecode::find_in_framework_index);
  program::Class activity{program.symbol("demo.Main"), program.symbol("android.app.Activity")};
  for (const char* method : {"helper", "onStart", "onResume"}) {
    activity.methods.push_back({program.symbol(method), program.signature({}, program.symbol("void"))});
  }
  program.add_class(std::move(activity));
  return Catalog(app);
}

/// Checks that each candidate excludes the history, and is the same rule once it is inserted into a file.
std::vector<std::string> suggested(const std::string& text, std::size_t limit) {
  const WrittenHistory written = read_history(text);
  REQUIRE(written.errors.empty());
  std::vector<std::string> rules;
  for (const Candidate& candidate : suggest_rules(written.history, {}, catalog_with_activity(), limit)) {
    const Analysis inserted = analyze_files({{kMain, apply_edits("", insert_rule("", candidate.rule))}});
    INFO(inserted.loaded.files.front().text);
    REQUIRE(faults(inserted) == "");
    CHECK(logic::hash_meaning(*inserted.loaded.rules.begin()) == logic::hash_meaning(candidate.rule));
    CHECK(!logic::violations(inserted.loaded.rules, written.history).empty());
    rules.push_back(
        logic::to_text(candidate.rule, [](const logic::TypeNames& types) { return logic::to_text(types); }));
  }
  return rules;
}

void check_suggested(const std::string& history, std::size_t among_first, const std::string& rule) {
  std::string all;
  for (const std::string& each : suggested(history, among_first)) all += each + "\n";
  CHECK_MESSAGE(all.find(rule + "\n") != std::string::npos, all);
}

TEST_CASE("only once, and not after") {
  check_suggested("a: demo.Main, Activity\na.onCreate(_)\na.onCreate(null)", 1,
                  "rule create_once(a: Activity): cb a.onCreate(_) => never cb a.onCreate(_);");
  check_suggested("a: demo.Main, Activity\na.onDestroy()\na.onStop()", 24,
                  "rule stop_not_after_destroy(a: Activity): cb a.onStop() => never cb a.onDestroy();");
}

TEST_CASE("only after a callback that the object's class overrides, and that the witness leaves out") {
  CHECK(suggested("a: demo.Main, Activity\na.onResume()", 24) ==
        std::vector<std::string>{"rule resume_after_start(a: Activity): cb a.onResume() => once cb a.onStart();"});
}

TEST_CASE("only between, over the objects that the messages share") {
  check_suggested("h: android.os.Handler\nr: demo.Task.1, Runnable\nci h.post(r)\nci h.removeCallbacks(r)\ncb r.run()",
                  1,
                  "rule run_until_remove_callbacks(r: Runnable): cb r.run() => exists (h: Handler) "
                  "ci h.removeCallbacks(r) not since ci h.post(r);");
  check_suggested(
      "s: rx.Subscription\nl: demo.Task.1, rx.Action1\nx: rx.Single\nci s = x.subscribe(l)\nci s.unsubscribe()\ncb "
      "l.call(_)",
      1,
      "rule call_until_unsubscribe(a: Action1): cb a.call(_) => exists (s: Subscription) "
      "ci s.unsubscribe() not since ci s = Single.subscribe(a);");
  check_suggested(R"(a: demo.Main, Activity
                     v: Button
                     l: demo.Task.1, android.view.View.OnClickListener
                     cb a.onResume()
                     ci v = a.findViewById(7)
                     ci v.setOnClickListener(l)
                     cb a.onPause()
                     cb l.onClick(v))",
                  5,
                  "rule click_until_pause(l: OnClickListener): cb l.onClick(_) => exists (v: View, a: Activity) "
                  "once ci v.setOnClickListener(l) and once ci v = a.findViewById(_) and cb a.onPause() not since cb "
                  "a.onResume();");
}

TEST_CASE("nothing comes never after what ends nothing") {
  for (const std::string& rule :
       suggested("a: demo.Main, Activity\nv: TextView\na.onStart()\nci v = new TextView(a)\na.onStop()", 24))
    CHECK_MESSAGE(rule.find("never") == std::string::npos, rule);
}

TEST_CASE("a plausible rule can hold, leaves its callback possible, and agrees with what is allowed and usual") {
  const Catalog catalog;
  const auto admits = [&](const std::string& known, const std::string& formula) {
    const Analysis analysis = analyze_text(known);
    REQUIRE(faults(analysis) == "");
    const logic::Rule rule = rule_of("rule guess(a: Activity): cb a.onStop() => " + formula + ";");
    return Plausibility(analysis, catalog, {}).admits({.rule = rule}, read_history("a: Activity\na.onStop()").history);
  };
  const std::string started = "rule started(a: Activity): cb a.onStop() => once cb a.onStart();";
  CHECK(admits("", "never cb a.onStart()"));
  CHECK(!admits("", "once cb a.onStart() and never cb a.onStart()"));
  CHECK(!admits(started, "never cb a.onStart()"));
  CHECK(!admits("usually " + started, "never cb a.onStart()"));
  CHECK(!admits("allows \"a stop\" {\ncb activity.onStart()\ncb activity.onStop()\n}", "never cb a.onStart()"));
  CHECK(admits(started, "never cb a.onDestroy()"));
}

TEST_CASE("a candidate avoids the names in use") {
  const std::string text = "import other.Activity;\nrule create_once: cb Activity.f() => true;";
  const logic::History history = read_history("a: Activity\na.onCreate(_)\na.onCreate(_)").history;
  const Candidate best = suggest_rules(history, analyze_files({{kMain, text}}).loaded.rules, Catalog()).at(0);
  CHECK(best.title == "`Activity.onCreate` comes only once");
  CHECK(apply_edits(text, insert_rule(text, best.rule)) ==
        text + "\n\n/// " + best.rule.documentation +
            "\nrule create_once_2(a: android.app.Activity):\n  cb a.onCreate(_) => never cb a.onCreate(_);\n");
}

}  // namespace
}  // namespace hindsight::spec::testing
