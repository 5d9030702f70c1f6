#include "logic/monitor.h"

#include "spec/fixture.h"
#include "spec/history_reader.h"

namespace hindsight::spec::testing {
namespace {

constexpr const char* kObjects =
    "a: demo.Main, Activity\nb: android.app.ListActivity\nv: android.view.View\nw: Button\n";

logic::History history_of(const std::string& text) {
  const WrittenHistory written = read_history(text);
  REQUIRE_MESSAGE(written.errors.empty(), written.errors.front().message);
  return written.history;
}

/// Whether the formula lets `cb a.target()` follow the messages, which `;` separates.
bool allows(const std::string& formula, std::string messages) {
  std::ranges::replace(messages, ';', '\n');
  const logic::History history = history_of(kObjects + messages + "\ncb a.target()");
  return logic::violations(rules_of("rule r(x: Activity): cb x.target() => " + formula + ";"), history).empty();
}

TEST_CASE("temporal operators look strictly before the target") {
  CHECK(allows("never cb x.target()", ""));
  CHECK(!allows("once cb x.target()", ""));
  CHECK(!allows("never cb x.target()", "cb a.target()"));
  CHECK(allows("never cb x.target()", "cb b.target()"));
  CHECK(!allows("ci x.off() not since ci x.on()", ""));
  CHECK(allows("ci x.off() not since ci x.on()", "ci a.off(); ci a.on(); ci b.off()"));
  CHECK(!allows("ci x.off() not since ci x.on()", "ci a.on(); ci a.off()"));
  CHECK(allows("ci x.set(_) not since ci x.set(1)", "ci a.set(2); ci a.set(1)"));
}

TEST_CASE("a pattern matches by kind, count of arguments, result and type") {
  CHECK(!allows("once cb x.f()", "ci a.f(); cbret a.f()"));
  CHECK(!allows("once ci x.f(_)", "ci a.f(); ci a.f(1, 2)"));
  CHECK(allows("once ci x.f(1, ...)", "ci a.f(1, 2)"));
  CHECK(!allows("once ci _ = x.f()", "ci a.f()"));
  CHECK(allows("once ci View.f()", "ci w.f()"));
  CHECK(allows("once ci View.f()", "ci android.widget.Button.f()"));
  CHECK(!allows("exists (y: View) once ci y.f()", "ci android.view.View.f(); ci b.f()"));
  CHECK(allows("exists (y: View) once ci y = new View(x) and once ci y.f()", "ci made = new Button(a); ci made.f()"));
  CHECK(allows("exists (s: CharSequence) once ci x.f(s)", "ci a.f(\"text\")"));
  CHECK(allows("exists (y: View) once ci x.f(y)", "ci a.f(null)"));
  CHECK(!allows("exists (y: View) once ci x.f(y)", "ci a.f(3); ci a.f(b); ci a.f(_)"));
  CHECK(!allows("exists (y) once ci x.f(y, y)", "ci a.f(v, w)"));
}

TEST_CASE("quantifiers also range over literals and objects that never occur") {
  CHECK(allows("exists (y: View) never ci y.f() and y != null", "ci v.f(); ci w.f()"));
  CHECK(allows("exists (y, z) y == z and z == 7", ""));
  CHECK(allows("exists (y, z) y != z", ""));
  CHECK(allows("exists (y) exists (z) y == z and once ci z.f()", "ci v.f()"));
  CHECK(!allows("forall (y) y == x", ""));
  CHECK(!allows("forall (y: View) y != null", ""));
  CHECK(allows("forall (y: Activity) never ci y.f() or y == x", "ci a.f(); ci v.f()"));
  CHECK(!allows("forall (y: Activity) never ci y.f() or y == x", "ci a.f(); ci b.f()"));
  CHECK(allows("exists (y) once ci x.f(y) or once ci x.g(y)", "ci a.g(v)"));
}

TEST_CASE("many variables are bound along the messages, not from the product of all values") {
  std::string messages;
  for (int i = 0; i < 300; ++i) messages += "ci a.link(" + std::to_string(i) + ", " + std::to_string(i + 1) + ");";
  const std::string chain =
      "exists (p, q, r, s, t, u) once ci x.link(t, u) and once ci x.link(p, q) and "
      "once ci x.link(r, s) and once ci x.link(q, r) and once ci x.link(s, t) and ";
  CHECK(allows(chain + "u == 300", messages));
  CHECK(!allows(chain + "u == 4", messages));
}

TEST_CASE("violations come in order, and spare exempt objects and calls that return") {
  const logic::Specification rules = rules_of(R"(
    rule late(x: Activity): cb x.g() => false;
    rule early(x: Activity): cb x.f() => false;
    rule throwing(x: Activity): ci x.h() throws Error => false;)");
  const logic::History history =
      history_of("a: Activity\nb: Activity exempt from early\ncb b.f()\ncb a.f()\nci a.h()\ncb b.g()");
  const std::vector<logic::Violation> found = logic::violations(rules, history);
  REQUIRE(found.size() == 2);
  CHECK((rules[found[0].rule].name == "early" && found[0].position == 1));
  CHECK((rules[found[1].rule].name == "late" && found[1].position == 3));
  CHECK(logic::evaluate_at(rules[logic::RuleId(2)], history, 2) == false);
  CHECK(!logic::evaluate_at(rules[logic::RuleId(1)], history, 0));
}

TEST_CASE("a history reads back as it is printed") {
  const std::string text =
      "t: demo.Task.1, java.lang.Runnable exempt from one, two\n"
      "_1: java.lang.Thread, java.lang.Runnable\n"
      "cb t.run()\n"
      "ci _1 = new java.lang.Thread(t, \"a) \\\"b\\\"\")\n"
      "ci -1 = java.lang.Math.abs(null, true, _)\n"
      "cbret t.run()\n";
  CHECK(logic::to_text(history_of(text)) == text);
  CHECK(logic::to_text(history_of("X.java:3: alarm: ...\n  1. t.run()\n  history, for `hindsight replay`:\n"
                                  "    t: java.lang.Runnable\n    cb t.run()\n\n1 assertion")) ==
        "t: java.lang.Runnable\ncb t.run()\n");
}

TEST_CASE("the steps of a text report are a history") {
  const logic::History history = history_of(R"(
    Ticker.java:14: alarm: `clock` can be null here [null-field]
      1. activity1.onStart()  calls activity1.runOnUiThread(runnable1)  Ticker.java:22
                              calls activity1.finish()                  Ticker.java:23
                              sets `clock` to null                      Ticker.java:24
      2. runnable1.run()      reads `clock`                             Ticker.java:14)");
  CHECK(
      logic::to_text(history).ends_with("cb activity1.onStart()\n ci activity1.runOnUiThread(runnable1)\n"
                                        " ci activity1.finish()\ncbret activity1.onStart()\ncb runnable1.run()\n"));
  CHECK(history.objects.begin()->types.get().front() == "android.app.Activity");
}

TEST_CASE("indentation is depth, relative and for each thread") {
  const std::string objects = "t: java.lang.Runnable\nl: demo.List\n";
  const std::string printed = objects +
                              "cb t.run()\n"
                              " ci l.each(\"// thread 1\")\n"
                              "cb t.run() // thread 2\n"
                              "  cb l.visit()\n"
                              " ci l.size() // thread 2\n"
                              "  cbret l.visit()\n"
                              "cbret t.run()\n";
  CHECK(logic::to_text(history_of(printed)) == printed);
  CHECK(history_of(printed).messages[3].depth == 2);
  CHECK(history_of(printed).messages[4].thread == 2);
  CHECK(logic::to_text(history_of(objects + R"(
    cb t.run()   // threads are counted from 1
        ci l.each("// thread 1")
                      cb t.run()//thread 2
            cb l.visit()
                         ci l.size()   // thread 2
            cbret l.visit()
    cbret t.run())")) == printed);
}

TEST_CASE("the steps of a report nest, and have threads") {
  const logic::History history = history_of(R"(
       8. activity1.onStart()           calls view1.performClick()  A.java:1
       9.   runnable1.run()             calls activity1.finish()    A.java:2
      10. [thread 1] runnable2.run()    calls view1.invalidate()    A.java:3
      11. (back in activity1.onStart)   calls view1.requestLayout() A.java:4
      12. [thread 1] (back in runnable2.run)  returns               A.java:5
      13. activity1.onStop()            reads `clock`               A.java:6)");
  const std::string text = logic::to_text(history);
  CHECK(text.substr(text.find("cb ")) ==
        "cb activity1.onStart()\n"
        " ci view1.performClick()\n"
        "  cb runnable1.run()\n"
        "   ci activity1.finish()\n"
        "cb runnable2.run() // thread 1\n"
        " ci view1.invalidate() // thread 1\n"
        "  cbret runnable1.run()\n"
        " ci view1.requestLayout()\n"
        "cbret runnable2.run() // thread 1\n"
        "cbret activity1.onStart()\n"
        "cb activity1.onStop()\n");
}

TEST_CASE("faults in a history are placed and explained") {
  const auto fault = [](const std::string& text) {
    const Diagnostic error = read_history(text).errors.at(0);
    return "[" + text.substr(error.range.begin, error.range.end - error.range.begin) + "] " + error.message;
  };
  CHECK(fault("\n  ticker1.onStart()").starts_with("[ticker1] the type of `ticker1` is unknown"));
  CHECK(fault("f: Fragment").starts_with("[Fragment] `Fragment` can be android.app.Fragment or androidx."));
  CHECK(fault("1-3. onCreate, onStart").starts_with("[1-3. onCreate, onStart] these steps are folded"));
  CHECK(fault("cb activity1.on*()").starts_with("[cb activity1.on*()] a message of a history names one receiver"));
  CHECK(fault("cb activity1.onStart(").starts_with("[(] expected `)`"));
  CHECK(fault("ci activity1.f() throws Error\nci activity1.g()").starts_with("[ci activity1.g()] nothing can follow"));
}

}  // namespace
}  // namespace hindsight::spec::testing
