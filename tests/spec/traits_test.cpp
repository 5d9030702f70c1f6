#include <set>

#include "logic/meaning.h"
#include "logic/rule_kinds.h"
#include "spec/conventions.h"
#include "spec/fixture.h"

namespace hindsight::spec::testing {
namespace {

using TraitKind = logic::Trait::Kind;

logic::Trait trait_of(const std::string& text) {
  const Analysis analysis = analyze_text(text);
  REQUIRE_MESSAGE(analysis.loaded.diagnostics.empty(), faults(analysis));
  REQUIRE(analysis.loaded.rules.traits.size() == 1);
  CHECK(analysis.loaded.rules.size() == 0);
  return analysis.loaded.rules.traits.front();
}

std::string listed(const std::vector<logic::MessagePattern>& patterns, const logic::Trait& trait) {
  std::string text;
  for (const auto& pattern : patterns) text += (text.empty() ? "" : ", ") + logic::to_text(pattern, trait.rule);
  return text;
}

TEST_CASE("each verb gives its kind of trait") {
  const std::map<std::string, TraitKind> kinds{{"ci v.f() may run cb v.g()", TraitKind::MayRun},
                                               {"ci v.f() must run cb v.g()", TraitKind::MustRun},
                                               {"ci v.f() defers", TraitKind::Defers},
                                               {"cb v.f() is deferred", TraitKind::IsDeferred},
                                               {"cb v.f() runs on any", TraitKind::RunsOn},
                                               {"ci v.f() binds v to caller", TraitKind::Binds},
                                               {"ci null = v.f() counts", TraitKind::Counts},
                                               {"cb v.f(_, null) counts", TraitKind::Counts},
                                               {"ci v.f() locks", TraitKind::Locks},
                                               {"ci v.f() unlocks", TraitKind::Unlocks},
                                               {"ci v.f() yields", TraitKind::Yields}};
  for (const auto& [text, kind] : kinds) CHECK(trait_of("rule r(v: View): " + text + ";").kind == kind);
}

TEST_CASE("each convention can be said of its own example, and of no callback's return") {
  for (const ConventionWord& each : convention_words()) {
    const std::string types =
        "import a.Listener; import a.Task; import a.Window; import a.Panel; import a.Program; "
        "import a.Button; import a.State; import a.Strings; import a.Inflater; import a.Bus; import a.Pool;";
    const std::string said = " is " + std::string(each.word) + ";";
    CHECK(trait_of(types + "rule r: " + std::string(each.example) + said).convention == each.convention);
    check_fault("rule r: cbret View.f()" + said,
                "[cbret View.f()] `is " + std::string(each.word) + "` can only be said");
  }
  check_fault("rule r: cb new View() is lanched;", "[lanched] `lanched` cannot follow `is`");
  check_fault("rule r: ci true = _.isEmpty(null) is certain;", "[ci true = _.isEmpty(null)] `is certain` can only");
}

TEST_CASE("the platform's conventions hold without the bundled rules, unless replaced or disabled") {
  const std::size_t all = platform_conventions().size();
  CHECK(all > 0);
  const logic::Specification bundled = load({}).rules;
  CHECK(conventions_in(bundled, {}).size() == conventions_in(bundled, {"platform_*"}).size());
  CHECK(conventions_in(rules_of("rule own: cb new View() is launched;"), {}).size() == all + 1);
  CHECK(conventions_in(rules_of("rule platform_inflates: cb new View() is launched;"), {}).size() == all);
  CHECK(conventions_in({}, {"platform_*"}).empty());
}

TEST_CASE("alternatives give a pattern each, and wildcards are kept") {
  const logic::Trait trait = trait_of(R"(
    type Widgets = android.widget.* | View;
    /// Documented.
    rule r(v: View): ci v.(set*Listener|toggle)(...), ci java.util.*.*(v)
      may run cb new View(...), cb Widgets.(run|on*)(v, _);)");
  CHECK(trait.rule.name == "r");
  CHECK(trait.rule.documentation == "Documented.");
  CHECK(listed(trait.messages, trait) == "ci v.set*Listener(...), ci v.toggle(...), ci java.util.*.*(v)");
  CHECK(listed(trait.callbacks, trait) ==
        "cb new View(...), cb (android.widget.* | View).run(v, _), cb (android.widget.* | View).on*(v, _)");
  CHECK(trait.callbacks[1].receiver_type == logic::TypeNames{"android.widget.*", "android.view.View"});
}

TEST_CASE("`binds` names a thread, or a variable that has one") {
  const logic::Trait posted = trait_of("rule r(v: View, r: Runnable): ci v.post*(r, ...) binds r to v;");
  CHECK(posted.subject == logic::RuleVariableId(1));
  CHECK(std::get<logic::RuleVariableId>(posted.thread) == logic::RuleVariableId(0));
  const logic::Trait made = trait_of("rule r(v: View): ci v = new View(_) binds v to caller;");
  CHECK(std::get<logic::ThreadName>(made.thread) == logic::ThreadName::Caller);
}

TEST_CASE("`counts if` has a formula, which may use a later `let`") {
  const logic::Trait trait =
      trait_of("rule r(v: View): ci null = v.getTag() counts if cleared(v); let cleared(x) = once ci x.setTag(null);");
  CHECK(logic::to_text(trait.rule.formula, trait.rule) == "once ci v.setTag(null)");
}

TEST_CASE("`returns` makes a rule that waits, without a warning") {
  const Analysis analysis = analyze_text("rule r(t: Thread): ci t.join() returns => once cbret t.run();");
  CHECK(faults(analysis).empty());
  CHECK(analysis.loaded.rules.begin()->waits);
  check_fault("rule r(t: Thread): cb t.run() returns => true;", "[cb t.run()] only a `ci` message can have `returns`");
}

TEST_CASE("only `unless escaped` gives a rule exemptions") {
  const std::string posted = "rule r(t: Runnable): cb t.run() => once ci View.post(t) ";
  const logic::Rule plain = rule_of(posted + "ignoring ci View.removeCallbacks(t);");
  const logic::Rule guarded = rule_of(posted + "unless escaped ignoring ci View.removeCallbacks(t);");
  CHECK(!logic::may_have_exemptions(plain));
  CHECK(logic::may_have_exemptions(guarded));
  CHECK(logic::hash_meaning(plain) != logic::hash_meaning(guarded));
  logic::Rule bundled = plain;
  bundled.bundled = true;
  CHECK(!logic::may_have_exemptions(bundled));
  CHECK(logic::hash_meaning(plain) == logic::hash_meaning(bundled));
  check_fault("rule r(v: View): cb v.f() => never cb v.f() unless escaped;",
              "[unless escaped] `unless escaped` is for");
}

TEST_CASE("the words of traits are still names") {
  const logic::Rule rule = rule_of(R"(
    type counts = must.run.To;
    let locks(if, to) = once ci if.returns(to);
    rule defers(may: counts, unless): cb may.is(unless) => exists (escaped) locks(may, escaped) and escaped != unless;)");
  CHECK(logic::to_text(rule.formula, rule) == "exists (escaped) once ci may.returns(escaped) and escaped != unless");
  CHECK(trait_of("rule binds(to, main): ci to.on(main) binds to to main;").thread.index() == 1);
}

TEST_CASE("a misused trait says what is wrong") {
  const auto check = [](const std::string& body, const std::string& expected) {
    check_fault("rule r(v: View, x): " + body + ";", expected);
  };
  check("cb v.f(x) defers", "[cb v.f(x)] only `ci` messages can stand before `defers`");
  check("ci v.f(x) runs on main", "[ci v.f(x)] only `cb` messages can stand before `runs on`");
  check("ci v.f(x) may run cbret v.g()", "[cbret v.g()] only `cb` messages can stand after `may run`");
  check("ci v.f(x, 1) defers", "[1] `defers` does not depend on values");
  check("ci v.f(x) must run cb View.g()", "[View] after `must run`, the receiver must be a variable");
  check("ci v.f(x), ci v.g() must run cb x.run()", "[x] after `must run`, the receiver must be a variable");
  check("ci v.f(x) must run cb x.on*()", "[on*] `must run` does not take `*`");
  check("cb v.f(x) runs on mian",
        "[mian] `mian` is not a thread: write `main`, `any` or `caller`; did you mean `main`");
  check("cb v.f(x) runs on v", "[v] `v` is not a thread");
  check("ci v.f(x) binds y to v", "[y] unknown variable `y`");
  check("ci v.f(x) binds x to x", "[binds] an object cannot be bound to itself");
  check("ci v.f(x), ci v.g() binds x to v", "[ci v.g()] `x` must occur in this message");
  check("ci v.f(x), ci View.g(x) binds x to v", "[ci View.g(x)] `v` must occur in this message");
  check("ci v.f(x) counts", "[ci v.f(x)] `counts` needs one `null`");
  check("ci v.f(x, null) counts", "[ci v.f(x, null)] `counts` needs one `null`");
  check("ci null = v.f(x, 1) counts", "[ci null = v.f(x, 1)] `counts` needs one `null`");
  check("ci null = v.get*(x) counts", "[get*] `counts` does not take `*`");
  check("ci null = v.f() counts if once ci v.g(x)", "[ci null = v.f()] `x` must occur in this message");
  check("ci v.f() defers", "[x] `x` is not used");
  check("ci v.f(x) defer",
        "[defer] expected `=>`, or words such as `may run`, `defers` or `runs on`, but found `defer`; "
        "did you mean `defers`?");
  check("ci v.f(x) may cb v.g()", "[cb] expected `run`, but found `cb`");
  check("ci v.f(x) defers => true", "[=>] expected `;`, but found `=>`");
  check("ci v.f(x, *) defers", "[*] write `_` for any value");
  check("ci new View.(a|b)(v, x) defers", "[.(a|b)] `new` takes one type");
  for (const std::string type : {"Vi*", "View.*", "android.*.View", "android.view.View.*", "*"})
    check("ci " + type + ".f(v, x) defers", "[" + type + "] in a type, `*` can only follow the full name of a package");
}

TEST_CASE("a rule with `=>` takes none of the wildcards of traits") {
  check_fault("rule r: cb View.f() => once ci View.set*();", "[set*] only a rule such as");
  check_fault("rule r: cb android.view.*.f() => true;", "[android.view.*] a package such as `android.view.*` can only");
  check_fault("rule r(v: android.view.*): ci v.f() defers;", "[v] a package such as");
  check_fault("rule r: cb new View() => true;", "[new] only the app constructs objects here");
}

TEST_CASE("the hash of a trait ignores how it is written, and nothing else") {
  const auto hash = [](const std::string& body) {
    return logic::hash_meaning(trait_of("rule r(v: View, x): " + body + ";"));
  };
  CHECK(hash("ci v.(f|g)(x) defers") ==
        logic::hash_meaning(trait_of("/// Doc\nrule s(a, b: android.view.View): ci b.f(a), ci b.g(a) defers;")));
  std::set<std::uint64_t> hashes;
  for (const char* body : {"ci v.f(x) defers", "ci v.f(x) locks", "ci v.f*(x) defers", "ci v.f(x) may run cb v.g()",
                           "ci v.f(x) may run cb x.g()", "ci v.f(x) must run cb v.g()", "ci v.f(x) binds x to v",
                           "ci v.f(x) binds v to x", "ci v.f(x) binds x to main", "ci v.f(x) binds v to main",
                           "ci v.f(x) binds x to any", "ci null = v.f(x) counts", "ci null = v.f(x) counts if false"}) {
    CHECK_MESSAGE(hashes.insert(hash(body)).second, body);
  }
}

}  // namespace
}  // namespace hindsight::spec::testing
