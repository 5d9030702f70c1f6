#include "logic/trait_monitor.h"

#include "spec/declarations.h"
#include "spec/fixture.h"
#include "spec/history_reader.h"

namespace hindsight::spec::testing {
namespace {

/// Each as `number: message`, a line each. `;` separates the messages.
std::string anomalies(const std::string& rules, std::string messages) {
  std::ranges::replace(messages, ';', '\n');
  const Catalog catalog;
  const program::Boundary boundary;
  const WrittenHistory written = read_history(
      "a: demo.Main, Activity, Runnable\nb: Activity\nv: Button\nw: CheckBox\nh: Handler\nl: android.os.Looper\n"
      "r: demo.Task, Runnable\nc: demo.Click, android.view.View.OnClickListener\nlist: ArrayList\n" +
          messages,
      catalog);
  REQUIRE_MESSAGE(written.errors.empty(), written.errors.front().message);
  std::string text;
  for (const auto& [position, message] : logic::find_anomalies(rules_of("import android.os.Handler;" + rules),
                                                               written.history, declarations_in(catalog, boundary))) {
    text += std::to_string(position + 1) + ": " + message + "\n";
  }
  return text;
}

/// With a trait that switches nesting on, and says nothing else.
bool nests(const std::string& rules, const std::string& messages) {
  return anomalies("rule on: ci Math.random() defers;" + rules, messages).empty();
}

TEST_CASE("without nesting traits nothing nests, and each kind is reported once") {
  CHECK(anomalies("", "ci v.post(r); cb r.run();ci w.post(a); cb a.run();ci h.post(r); cb r.run()") ==
        "2: no rule lets `View.post` run `Runnable.run` before it returns\n"
        "6: no rule lets `Handler.post` run `Runnable.run` before it returns\n");
  CHECK(anomalies("", "cb a.onStart(); ci v.post(r); cb r.run();  cb a.run()").empty());
}

TEST_CASE("`may run` ties the variables of the call to those of the callback") {
  const std::string rule = "rule m(x: View): ci x.perform*() may run cb View.OnClickListener.onClick(x);";
  CHECK(nests(rule, "ci v.performClick(); cb c.onClick(v)"));
  CHECK(!nests(rule, "ci v.performClick(); cb c.onClick(w)"));
  CHECK(!nests(rule, "ci v.invalidate(); cb c.onClick(v)"));
  CHECK(nests("rule m: ci Activity.setContentView(_) may run cb new View(...);",
              "ci a.setContentView(1); cb x = new Button(a)"));
}

TEST_CASE("`*` and packages match only what their types declare") {
  const std::string starred = "rule m: ci View.invalidate() may run cb Activity.*(...);";
  CHECK(nests(starred, "ci v.invalidate(); cb a.onStop()"));
  CHECK(!nests(starred, "ci v.invalidate(); cb a.run()"));
  const std::string packages = "rule m: ci android.widget.*.*(...) may run cb android.app.*.*(...);";
  CHECK(nests(packages, "ci v.setText(_); cb a.onStop()"));
  CHECK(!nests(packages, "ci v.setText(_); cb a.run()"));
  CHECK(!nests(packages, "ci v.invalidate(); cb a.onStop()"));
}

TEST_CASE("by default a call runs its receiver, what it is handed, and what its library kept") {
  CHECK(nests("", "ci a.finish(); cb a.onStop()"));
  CHECK(!nests("", "ci a.finish(); cb b.onStop()"));
  CHECK(!nests("", "ci a.onStop(); cb a.onStop()"));
  CHECK(nests("", "ci h.post(r); cb r.run()"));
  CHECK(nests("", "ci w.setOnClickListener(c);ci v.performClick(); cb c.onClick(v)"));
  CHECK(!nests("", "ci list.add(c);ci v.performClick(); cb c.onClick(v)"));
  CHECK(nests("rule d: ci View.set*(_) defers;", "ci v.setOnClickListener(c);ci v.performClick(); cb c.onClick(v)"));
}

TEST_CASE("`defers`, `is deferred` and `binds` narrow the default, but not `may run`") {
  for (const std::string rule : {"rule d: ci Handler.post*(...) defers;", "rule d: cb Runnable.run() is deferred;",
                                 "rule d(x: Runnable): ci Handler.post(x) binds x to main;"}) {
    CHECK_MESSAGE(!nests(rule, "ci h.post(r); cb r.run()"), rule);
    CHECK_MESSAGE(nests(rule + "rule m(x): ci Handler.post(x) may run cb x.run();", "ci h.post(r); cb r.run()"), rule);
  }
}

TEST_CASE("a call that has returned has run what it must") {
  const std::string rule = "rule now(x: Runnable): ci Activity.runOnUiThread(x) must run cb x.run();";
  CHECK(anomalies(rule, "cb a.onStart(); ci a.runOnUiThread(r);  cb r.run();cbret a.onStart()").empty());
  CHECK(anomalies(rule, "cb a.onStart(); ci a.runOnUiThread(r);  cb a.run();cbret a.onStart()") ==
        "2: `Activity.runOnUiThread` returns without having run `run`, which the rule `now` says that it must\n");
  CHECK(anomalies(rule, "cb a.onStart(); ci a.runOnUiThread(r);cb a.run() // thread 1").empty());
  CHECK(anomalies(rule, "cb a.onStart(); ci a.runOnUiThread(null);cbret a.onStart()").empty());
  CHECK(anomalies(rule, "cb a.onStart();ci a.runOnUiThread(r);cbret a.onStart()").empty());
}

TEST_CASE("a callback of the main thread is on no other") {
  const std::string on_main = "rule t: cb android.app.*.*(...) runs on main;";
  CHECK(anomalies(on_main, "cb a.onStart();cb a.run() // thread 1;cb a.onStop() // thread 1") ==
        "3: `Activity.onStop` is on another thread, but the rules put it on the main one\n");
  CHECK(anomalies(on_main + "rule u: cb Activity.onStop() runs on any;", "cb a.onStop() // thread 1").empty());
}

TEST_CASE("`binds` passes the main thread on, unless some call does not") {
  const std::string rules = R"(
    rule looper(x): ci x = android.os.Looper.getMainLooper() binds x to main;
    rule given(x, y): ci x = new Handler(y) binds x to y;
    rule own(x): ci x = new Handler() binds x to caller;
    rule posted(x, y): ci x.post(y) binds y to x;)";
  const auto is_main = [&](const std::string& making) {
    return !anomalies(rules, making + ";ci h.post(r);cb r.run() // thread 1").empty();
  };
  CHECK(is_main("ci l = android.os.Looper.getMainLooper();ci h = new Handler(l)"));
  CHECK(!is_main("ci l = android.os.Looper.myLooper();ci h = new Handler(l)"));
  CHECK(is_main("ci h = new Handler()"));
  CHECK(!is_main("ci h = new Handler() // thread 1"));
  CHECK(!is_main("ci h = new Handler();ci list.add(r)"));
}

}  // namespace
}  // namespace hindsight::spec::testing
