// Alternatives, sets, `not`, `fresh`, constants and parameter types: each means what one would write without it.

#include <random>

#include <fmt/format.h>

#include "logic/documentation.h"
#include "logic/meaning.h"
#include "logic/monitor.h"
#include "spec/fixture.h"
#include "spec/history_reader.h"

namespace hindsight::spec::testing {
namespace {

std::string on_start(const std::string& formula) { return "rule r(a: Activity): cb a.onStart() => " + formula + ";"; }

std::string spelled_out(const std::string& formula, const std::string& lets = "") {
  const logic::Rule rule = rule_of(lets + on_start(formula));
  return logic::to_text(rule.formula, rule);
}

std::map<std::string, std::uint64_t> meanings(const std::string& text) {
  const logic::Specification rules = rules_of(text);
  std::map<std::string, std::uint64_t> found;
  for (const logic::Rule& rule : rules) found[rule.name] = logic::hash_meaning(rule);
  for (const logic::Trait& trait : rules.traits) found[trait.rule.name] = logic::hash_meaning(trait);
  return found;
}

std::string names_of(const logic::Specification& rules) {
  std::string names;
  for (const logic::Rule& rule : rules) names += (names.empty() ? "" : " ") + rule.name;
  return names;
}

/// Whether the rule's formula holds for the last message; none if that is not its target.
std::optional<bool> holds_at_end(const logic::Rule& rule, const std::string& lines) {
  static const Catalog catalog;
  const WrittenHistory written =
      read_history("a: android.app.Activity\nb: android.app.Activity\nv: android.view.View\n" + lines, catalog);
  REQUIRE(written.errors.empty());
  return logic::evaluate_at(rule, written.history, written.places.size() - 1);
}

TEST_CASE("several targets are as many rules, named after their methods") {
  CHECK(meanings("rule v_*_late(v: View): ci v.(post|requestURLFocus)(...), ci v.f(1) as odd throws Error => once ci "
                 "v.end();") == meanings(R"(rule v_post_late(v: View): ci v.post(...) throws Error => once ci v.end();
                    rule v_request_url_focus_late(v: View): ci v.requestURLFocus(...) throws Error => once ci v.end();
                    rule odd(v: View): ci v.f(1) throws Error => once ci v.end();)"));
  CHECK(names_of(rules_of("rule alive(a): cb a.(onNewIntent|online|on)() => true;")) ==
        "alive_new_intent alive_online alive_on");
  CHECK(names_of(rules_of("rule *_x(a): ci a = View.onDraw(), ci a = new View() => a != null;")) == "on_draw_x new_x");
  CHECK(names_of(rules_of("rule r(a): cb a.(f|g)() as s, cb a.(h|i)() as *_t, cb a.j() => true;")) ==
        "s_f s_g h_t i_t r_j");
  CHECK(names_of(rules_of("rule r_*(a): cb a.f() => true; rule r_*(a): cb a.g() => false;")) == "r_f r_g");
  CHECK(names_of(rules_of("let ends(x) = cb x.(onPause|onStop)(); rule r(a): ends(a) => true;")) == "r_pause r_stop");
}

TEST_CASE("several implications can share a head") {
  CHECK(meanings(R"(rule v_*(v: View):
      cb v.(onDraw|onShow)() => exists (x: View) once ci x.add(v),
      ci v.read(_: int) as late throws Error => exists (x) once ci v.close(x),
      cb v.run() => once ci View.post(v) unless escaped ignoring ci v.drop();)") ==
        meanings(R"(rule v_draw(v: View): cb v.onDraw() => exists (x: View) once ci x.add(v);
      rule v_show(v: View): cb v.onShow() => exists (x: View) once ci x.add(v);
      rule late(v: View): ci v.read(_: int) throws Error => exists (x) once ci v.close(x);
      rule v_run(v: View): cb v.run() => once ci View.post(v) unless escaped ignoring ci v.drop();)"));
  CHECK(names_of(rules_of("rule r(a): cb a.f() => true, cb a.g() => false;")) == "r_f r_g");
  check_fault("rule r(a): cb a.f() => exists (x) x == a, cb a.g() => exists (y) true;", "[y] `y` is not used");
  check_fault("rule r(a): cb a.f() => exists (x) x == a, cb a.g() => x == a;", "[x] unknown variable");
  check_fault("rule r(a): cb a.f() => true ignoring ci a.h(), cb a.g() => true;", "[=>] `ignoring` ends a declaration");
}

TEST_CASE("a target takes from the head the variables that it has") {
  CHECK(meanings(R"(rule *(a: Activity, v: View, r: Runnable):
      cb v.draw(_: String) => exists (x) once ci v.add(x),
      cb a.show(v) => once ci a.add(v),
      cb r.run() => once ci View.post(r) unless escaped ignoring ci View.drop(r);)") ==
        meanings(R"(rule draw(v: View): cb v.draw(_: String) => exists (x) once ci v.add(x);
      rule show(a: Activity, v: View): cb a.show(v) => once ci a.add(v);
      rule run(r: Runnable): cb r.run() => once ci View.post(r) unless escaped ignoring ci View.drop(r);)"));
  check_fault("rule r(a, b): cb b.g() => true, cb a.f() => true ignoring ci b.h();", "[cb a.f()] `b` is used after");
}

TEST_CASE("the types of an alias can share their package") {
  CHECK(meanings("type T = android.app.(Dialog|Service) | View; rule r(t: T): cb t.f() => true;") ==
        meanings("rule r(t: android.app.Dialog | android.app.Service | View): cb t.f() => true;"));
  check_fault("type T = View.(A|B);", "[View] write the package in full");
}

TEST_CASE("among several formulas, the documentation of a first target is that of its formula") {
  const logic::Specification rules = rules_of(R"(
    rule r(a):
      /// Assumes: One.
      cb a.f(), cb a.g() => true,
      cb a.h() => true;)");
  CHECK(logic::tagged(rules[logic::RuleId(1)], "Assumes") == "One.");
  CHECK(rules[logic::RuleId(2)].documentation.empty());
}

TEST_CASE("a target adds its own documentation") {
  const logic::Specification rules = rules_of(R"(
    /// Shared.
    /// Assumes: One.
    rule r(a):
      /// Own.
      /// Assumes: Two.
      cb a.f(),
      cb a.g() => true;)");
  CHECK(rules[logic::RuleId(0)].documentation == "Own.\nShared.\nAssumes: One.\nAssumes: Two.");
  CHECK(logic::tagged(rules[logic::RuleId(1)], "Assumes") == "One.");
}

TEST_CASE("a faulty list of targets says what is wrong, once") {
  check_fault("rule r(a): cb a.f(), cb a.f(_) => true;",
              "[f] there is already a rule named `r_f`, at main.cbcftl:3; give this");
  check_fault("rule r(a, b): cb a.(f|g)(), cb a.h(b) => a != b;", "[cb a.(f|g)()] `b` is used after `=>`");
  check_fault("rule r(a, b): cb a.(f|g)() => a != b;", "[b] `b` is in the head but not in any target");
  check_fault("rule r(a): cb a.(f|g)() => once cb b.f();", "[b] unknown variable");
  check_fault("rule r(a): cb a.(f|g)() throws Error => true;", "[cb a.(f|g)()] only a `ci` message");
  check_fault("rule r(a): ci a.(f|g)() => true;", "[ci a.(f|g)()] the app decides");
  check_fault("rule r(a): cb a.f() | cb a.g() => true;", "[|] write `,` in place of `|`");
  check_fault("rule r(a): a.f() => true;", "[a] expected a message that starts with `cb`");
  check_fault("rule r_*_*(a): cb a.(f|g)() => true;", "[r_*_*] a rule's name has at most one `*`");
  check_fault("rule r_*(a): ci a.f() defers;", "[r_*] only a rule with `=>` can have `*`");
  check_fault("rule r(a): ci a.f() as s defers;", "[as] only the target of a rule with `=>`");
  std::string many = "f";
  for (int i = 0; i < 300; ++i) many += "|f" + std::to_string(i);
  check_fault("rule r(a): cb a.(" + many + ")() => true;", "[r] a rule may have at most 256 targets");
}

TEST_CASE("one rule of several can be replaced or switched off by its name") {
  std::map<std::string, std::string> files{{kMain, "rule r(a): cb a.(f|g|go)() => true; rule t: ci _.f() defers;"}};
  const auto without = [&](std::vector<std::string> disabled, bool bundled = false) {
    return load({.paths = {kMain}, .bundled = bundled, .overlay = overlay_of(files), .disabled = std::move(disabled)});
  };
  CHECK(names_of(without({"r_g"}).rules) == "r_f r_go");
  CHECK(without({"r_g*"}).disabled == std::set<std::string>{"r_g", "r_go"});
  CHECK(without({"r"}).rules.size() == 0);
  CHECK(without({"t"}).rules.traits.empty());
  CHECK(without({"r_goo"}).fault_in_disabled == "cannot disable `r_goo`: there is no such rule; did you mean `r_go`?");
  CHECK(!without({"activity_create_once"}).fault_in_disabled);

  files[kMain] = "rule activity_*_order(a): cb a.(onStart|onStop)() => true;";
  const logic::Specification rules = without({"activity_stop_order"}, true).rules;
  CHECK(std::ranges::count(rules, "activity_stop_order", &logic::Rule::name) == 0);
  REQUIRE(std::ranges::count(rules, "activity_start_order", &logic::Rule::name) == 1);
  CHECK(!std::ranges::find(rules, "activity_start_order", &logic::Rule::name)->bundled);
  CHECK(std::ranges::count(rules, "activity_pause_order", &logic::Rule::name) == 1);
}

TEST_CASE("alternatives in a formula are multiplied out") {
  CHECK(spelled_out("once cb a.(f|g)() | ci a.h(1)") == "once cb a.f() or once cb a.g() or once ci a.h(1)");
  CHECK(spelled_out("never cb a.(f|g)() and a != null") == "never cb a.f() and never cb a.g() and a != null");
  CHECK(spelled_out("cb a.(x|y)() NS cb a.f() | cb a.g()") ==
        "cb a.x() not since cb a.f() and cb a.y() not since cb a.f() or "
        "cb a.x() not since cb a.g() and cb a.y() not since cb a.g()");
  check_fault(on_start("once (cb a.f() | cb a.g())"), "[(] messages with `|` between them need no parentheses");
  check_fault(on_start("cb a.f() | cb a.g()"), "[cb a.f() | cb a.g()] a message alone is not a formula");
}

TEST_CASE("a set stands for its messages wherever one can stand") {
  const std::string sets = R"(
    let again(v, r) = all(v, r);
    let all(v: View, r) = posts(v, r) | ci v.last(r, 1);
    let posts(v: View, r) = ci v.(post|queue)(r);)";
  CHECK(spelled_out("once again(a, null)", sets) ==
        "once ci a.post(null) or once ci a.queue(null) or once ci a.last(null, 1)");
  CHECK(spelled_out("never posts(_, a)", sets) == "never ci View.post(a) and never ci View.queue(a)");
  CHECK(meanings(sets + "rule r(t): cb t.run() => true ignoring posts(_, t); rule s(w: View): posts(w, _) defers;") ==
        meanings("rule r(t): cb t.run() => true ignoring ci View.post(t), ci View.queue(t);"
                 "rule s(w: View): ci w.post(_), ci w.queue(_) defers;"));
  CHECK(meanings("let any = ci java.util.*.get*(); rule s: any() defers;") ==
        meanings("rule s: ci java.util.*.get*() defers;"));

  check_fault(sets + on_start("posts(a, _)"), "[posts(a, _)] `posts` is a set of messages, not a formula");
  check_fault(sets + on_start("once posts(null, a)"), "[null] `posts` uses this argument as a receiver");
  check_fault(sets + "rule s: all(_, _) defers;", "[all(_, _)] `defers` does not depend on values");
  check_fault("let p(x) = once cb x.f();" + on_start("once p(a)"), "[p] `p` is a formula, but only messages");
  check_fault("let s(x) = ci x.f(x);" + on_start("once s(_)"), "[_] a message of `s` has this argument twice");
  check_fault("let s = ci View.get*();" + on_start("once s()"), "[s] only a rule such as `may run`");
  check_fault("let s(x) = ci x.f() | s(x);", "[s] `s` uses itself");
  check_fault("let s(x) = ci x.f(), ci x.g();", "[,] write `|` in place of `,`");
  std::string doubling = "let s0 = ci View.f();";
  for (int i = 1; i < 40; ++i) doubling += fmt::format("let s{0} = s{1}() | s{1}();", i, i - 1);
  check_fault(doubling, "[s11] a set may hold at most 2000 messages");
  check_fault(doubling.substr(0, doubling.find("let s11")) + on_start("s10() NS s10()"),
              "[s10() NS s10()] with its `let`s expanded");
}

TEST_CASE("`not` is rewritten away") {
  CHECK(spelled_out("not once cb a.f() and not a == null") == "never cb a.f() and a != null");
  CHECK(spelled_out("not up(a)", "let up(x) = cb x.stop() NS cb x.start();") ==
        "never cb a.start() or cb a.start() not since cb a.stop()");
  CHECK(spelled_out("not exists (x) exists (y) once ci x.f(y) and x != a") ==
        "forall (x, y) never ci x.f(y) or x == a");
  CHECK(spelled_out("forall (x) not once ci x.f()") == "forall (x) never ci x.f()");
  check_fault(on_start("not (ci a.set(_) NS ci a.set(1))"),
              "[not (ci a.set(_) NS ci a.set(1))] this `not` cannot be rewritten away: one message");
  check_fault(on_start("not exists (x) cb x.f() NS cb x.g()"),
              "[not exists (x) cb x.f() NS cb x.g()] this `not` cannot");
  check_fault(on_start("not exists (x) once cb x.f() and once cb x.g()"), "[not exists");
}

TEST_CASE("on random histories, `not f` holds exactly if `f` does not, and `not since` of sets is what it says") {
  const std::vector<std::string> lines{"ci a.f()", "ci a.g()", "ci b.f()", "ci a.set(1)", "ci a.set(2)", "ci b.set(a)"};
  std::vector<std::pair<logic::Rule, logic::Rule>> opposites;
  for (const std::string formula :
       {"ci a.f() NS ci a.g()", "ci a.set(1) NS ci a.set(2)", "ci a.(f|g)() NS ci a.set(1) | ci a.set(2)",
        "once ci _.set(_: Activity)", "not (ci a.f() NS ci a.g()) and never ci a.set(1)",
        "exists (x) once ci x.f() and x != a", "forall (x) never ci x.set(a)"}) {
    opposites.emplace_back(rule_of(on_start(formula)), rule_of(on_start("not (" + formula + ")")));
  }
  const logic::Rule sets = rule_of(on_start("ci a.f() | ci a.set(_) not since ci a.g() | ci a.set(1)"));
  std::mt19937 random(5);
  for (int round = 0; round < 60; ++round) {
    std::string history;
    bool in_phase = false;
    for (std::size_t left = random() % 6; left > 0; --left) {
      const std::string& line = lines[random() % lines.size()];
      if (line.starts_with("ci a")) in_phase = line == "ci a.g()" || line == "ci a.set(1)";
      history += line + "\n";
    }
    history += "cb a.onStart()";
    INFO(history);
    CHECK(holds_at_end(sets, history) == in_phase);
    for (const auto& [plain, negated] : opposites)
      CHECK(holds_at_end(plain, history).value() != holds_at_end(negated, history).value());
  }
}

TEST_CASE("a `fresh` result is not null, and no call of the targets' methods has given it") {
  const logic::Rule rule = rule_of("rule r(f: View, v): ci v = f.(make|copy)(1) => fresh v;");
  CHECK(logic::to_text(rule.formula, rule) ==
        "v != null and never ci v = View.make(...) and never ci v = View.copy(...)");
  check_fault(on_start("fresh a"), "[fresh a] `fresh` is for the result of a rule's target");
  check_fault("let p(x) = fresh x;", "[fresh x] `fresh` is for");
}

TEST_CASE("a constant stands for its value") {
  const std::string lets = R"(let GONE = 0x8; let DONE = "done"; let ON = true;)";
  CHECK(spelled_out("once ci DONE = a.f(GONE, ON) and a != DONE", lets) ==
        R"(once ci "done" = a.f(8, true) and a != "done")");
  CHECK(spelled_out("exists (GONE) GONE == a", lets) == "exists (GONE) GONE == a");
  check_fault(
      lets + on_start("a == GONEE"),
      "[GONEE] unknown variable `GONEE`: declare it in the head, or with `exists` or `forall`; did you mean `GONE`?");
  check_fault(lets + on_start("GONE()"), "[GONE] `GONE` is a constant");
  check_fault("let one = 1;" + on_start("once ci one.f()"),
              "[one] `one` is a constant, but a variable must stand here");
  check_fault("let N(x) = 1;", "[(x)] a constant has no parameters");
}

TEST_CASE("`_: T` matches only the values of that type") {
  CHECK(meanings("rule r(a): cb a.f(_: View) => exists (b) once ci b.g(_: Activity) and never ci b.h(_: View);") ==
        meanings("rule r(a, v: View): cb a.f(v) => exists (b) (exists (x: Activity) once ci b.g(x)) and forall (y: "
                 "View) never ci b.h(y);"));
  CHECK(meanings("rule r: ci View.f(_: View) defers;") == meanings("rule r(v: View): ci View.f(v) defers;"));

  const logic::Specification rules =
      rules_of("rule r(a): cb a.f(_: int) as number, cb a.f(_: String) as text, cb a.f(_: boolean) as truth => true;");
  const auto matching = [&](const std::string& argument) {
    std::string names;
    for (const logic::Rule& rule : rules)
      names += holds_at_end(rule, "cb a.f(" + argument + ")").has_value() ? rule.name : "";
    return names;
  };
  CHECK(matching("0") == "number");
  CHECK(matching("\"x\"") == "text");
  CHECK(matching("null") == "text");
  CHECK(matching("false") == "truth");
  CHECK(matching("v").empty());
  const logic::Rule since = rule_of(on_start("ci a.clear() not since ci a.set(_: int)"));
  CHECK(holds_at_end(since, "ci a.set(1)\nci a.set(v)\ncb a.onStart()") == true);
  CHECK(holds_at_end(since, "ci a.set(1)\nci a.clear()\nci a.set(v)\ncb a.onStart()") == false);

  check_fault(on_start("ci a.f(_: View) NS ci a.g()"), "[ci a.f(_: View)] a message before `not since` cannot");
  check_fault(on_start("forall (x) never ci x.f(_: View)"), "[ci x.f(_: View)] under `forall`");
  check_fault(on_start("once ci a.f(a: View)"), "[a: View] only `_` can have a type here");
}

TEST_CASE("the newer words are still names") {
  const logic::Rule rule = rule_of(R"(
    type allows = by.as.Fresh;
    let fresh(by, as) = once ci by.forbids(as);
    rule forbids(
      allows: allows, fresh): cb allows.as(fresh) => fresh(allows, fresh) and fresh != allows;)");
  CHECK(logic::to_text(rule.formula, rule) == "once ci allows.forbids(fresh) and fresh != allows");
}

}  // namespace
}  // namespace hindsight::spec::testing
