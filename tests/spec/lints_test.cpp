#include "spec/lints.h"

#include "spec/fixture.h"
#include "spec/parse.h"

namespace hindsight::spec::testing {
namespace {

std::string name_lints(const std::string& text) {
  const Analysis analysis = analyze_text(text);
  return describe(analysis, lint_names(*analysis.find(kMain), Catalog()));
}

std::string logic_lints(const std::string& text) {
  const Analysis analysis = analyze_text(text);
  return describe(analysis, lint_logic(*analysis.find(kMain), analysis.loaded.rules, Catalog(), {}));
}

std::string after_first_fix(const std::string& text) {
  const Analysis analysis = analyze_files({{kMain, text}});
  std::vector<Diagnostic> found = with_import_fixes(*analysis.find(kMain), Catalog());
  if (found.empty()) found = lint_names(*analysis.find(kMain), Catalog());
  return apply_edits(text, found.at(0).fixes.at(0).edits);
}

TEST_CASE("names are checked against the framework") {
  CHECK(name_lints("import android.app.Dialg; let p(d: Dialg) = once ci d.x();") ==
        "[Dialg] unknown type `android.app.Dialg`; did you mean `Dialog`?\n");
  CHECK(
      name_lints("import android.app.Handler;")
          .starts_with("[android.app.Handler] unknown type `android.app.Handler`; did you mean `android.os.Handler`?"));
  CHECK(name_lints("let p(a: Activity) = once cb a.onResum();") ==
        "[onResum] `Activity` has no method `onResum`; did you mean `onResume`?\n");
  CHECK(name_lints("let p(a: Activity) = once cb a.onCreate();") ==
        "[()] `onCreate` takes 1 or 2 arguments, not 0, so this matches nothing\n");
  CHECK(name_lints("let p(l: View.OnClickListenr) = true;").starts_with("[OnClickListenr] unknown type"));
}

TEST_CASE("the callback of a layout's `android:onClick` is known, although no class declares it") {
  CHECK(name_lints("let p(a: Activity) = once cb a.onLayoutClick(_);").empty());
  CHECK(name_lints("let p(a: Activity) = once cb a.onLayoutClick();").starts_with("[()] `onLayoutClick` takes 1"));
  CHECK(name_lints("let p(a: Activity) = once cb a.onLayoutClik(_);").ends_with("did you mean `onLayoutClick`?\n"));
  CHECK(
      name_lints("let p(a: Activity) = once ci a.onLayoutClick(_);").starts_with("[onLayoutClick] `Activity` has no"));
}

TEST_CASE("what may be right is left alone") {
  CHECK(name_lints(R"(
    import rx.Single;
    type Fragment = android.app.Fragment | android.support.v4.app.Fragment;
    let library(s: Single, x) = once ci s.whatever() and once ci x.anything();
    let inherited(a: Activity) = once ci a.getString(_, ...) and once ci a.toString();
    let in_subtype(v: View) = once ci v.setText(_);
    let in_unknown_member(f: Fragment) = once ci f.requireParentFragment();)")
            .empty());
}

TEST_CASE("the lints understand the notation of traits") {
  CHECK(name_lints(R"(rule r: ci View.(set*Listener|post)(_), ci java.util.*.*(...), ci com.library.*.f(),
                              ci android.widget.*.setText(_) may run cb new View(...), cb Activity.on*(_);)")
            .empty());
  CHECK(name_lints("rule r: ci View.(post|psot)(_) defers;") ==
        "[psot] `View` has no method `psot`; did you mean `post`?\n");
  CHECK(name_lints("rule r: ci View.(post|postDelayed)(_) defers;") ==
        "[postDelayed] `postDelayed` takes 2 arguments, not 1, so this matches nothing\n");
  CHECK(name_lints("rule r: ci View.set*Lisener(_) defers;").starts_with("[set*Lisener] `View` has no method"));
  CHECK(name_lints("rule r: cb android.veiw.*.*(...) runs on main;") ==
        "[android.veiw.*] there is no type in `android.veiw.*`\n");
}

TEST_CASE("fixes repair what they are offered for") {
  CHECK(after_first_fix("// Top.\n\n/// Doc.\nlet p(d: Dialog) = true;") ==
        "// Top.\n\nimport android.app.Dialog;\n\n/// Doc.\nlet p(d: Dialog) = true;");
  CHECK(after_first_fix("import a.A; // Why.\nimport z.Z;\nlet p(d: Dialog) = true;") ==
        "import a.A; // Why.\nimport android.app.Dialog;\nimport z.Z;\nlet p(d: Dialog) = true;");
  CHECK(after_first_fix("let p(t: Thread) = once ci t.start(t);") == "let p(t: Thread) = once ci t.start();");
  CHECK(after_first_fix("let p = true || false;") == "let p = true or false;");
  CHECK(after_first_fix("let p = true\nlet q = true;") == "let p = true;\nlet q = true;");
  CHECK(after_first_fix("use “a”;") == "use \"a\";");
}

std::vector<Diagnostic> slips(const Unit& unit, const IsInApp& is_in_app) {
  static ParseCache cache;
  std::vector<Diagnostic> found = lint_kinds(unit, Catalog(), is_in_app, cache);
  std::ranges::move(lint_swapped_sides(unit), std::back_inserter(found));
  return found;
}

bool no_app(const logic::MessagePattern& /*pattern*/, const logic::Rule& /*rule*/) { return false; }

std::string slip_lints(const std::string& text, const IsInApp& is_in_app = no_app) {
  const Analysis analysis = analyze_text("import android.os.Handler;" + text);
  REQUIRE_MESSAGE(!analysis.loaded.has_errors(), faults(analysis));
  return describe(analysis, slips(*analysis.find(kMain), is_in_app));
}

TEST_CASE("the sides of `not since` look swapped") {
  const std::string run = "rule r(r: Runnable): cb r.run() => exists (h: Handler) ";
  const std::string swapped = "ci h.post(r) not since ci h.removeCallbacks(r)";
  CHECK(slip_lints(run + swapped + ";")
            .starts_with("[" + swapped + "] this allows the callback only after `removeCallbacks`"));
  CHECK(slip_lints("let queued(h, r) = " + swapped + ";" + run + "queued(h, r);").starts_with("[r] this allows"));
  CHECK(slip_lints("rule r: cb Runnable.run() => cb Activity.onResume() not since cbret Activity.onPause();")
            .starts_with("[cb Act"));
  CHECK(slip_lints(
            "rule r(v: View): cb View.OnClickListener.onClick(v) => ci v.setEnabled(true) NS ci v.setEnabled(false);")
            .starts_with("[ci v"));

  const Analysis analysis = analyze_text("import android.os.Handler;" + run + swapped + ";");
  const Unit& unit = *analysis.find(kMain);
  CHECK(apply_edits(unit.syntax->text, lint_swapped_sides(unit).at(0).fixes.at(0).edits)
            .ends_with("ci h.removeCallbacks(r) not since ci h.post(r);"));

  CHECK(slip_lints(run + "ci h.removeCallbacks(r) not since ci h.post(r);").empty());
  CHECK(slip_lints(run + "not (ci h.removeCallbacks(r) not since ci h.post(r));").empty());
  CHECK(slip_lints("rule r(a: Activity): cb a.onRestart() => cb a.onStart() not since cbret a.onStop();").empty());
  CHECK(slip_lints("rule r(f: lib.File): ci f.read() throws Error => ci f.open() not since ci f.close();").empty());
}

TEST_CASE("`cb` stands where `ci` is meant, and the reverse") {
  CHECK(slip_lints("let p(h: Handler) = once cb h.post(_);") ==
        "[cb] `cb` is for a callback, but `post` looks like a call that the app makes: the bundled rules know it as a "
        "call; did you mean `ci`?\n");
  CHECK(slip_lints("let p = once cb Thread.yield();").find("no class can override it") != std::string::npos);
  CHECK(slip_lints("let p(l: View.OnClickListener) = once ci l.onClick(_);").starts_with("[ci] `ci` is for a call"));
  CHECK(slip_lints("let p(a: Activity) = once ci a.onStart();").starts_with("[ci]"));
  CHECK(slip_lints("let p(h: Handler, r: Runnable) = once ci h.post(r) and once cb r.run();").empty());

  const IsInApp calls_only = [](const logic::MessagePattern& pattern, const logic::Rule&) {
    return pattern.kind == logic::MessageKind::Callin;
  };
  CHECK(slip_lints("let p(b: lib.Bus) = once cb b.register(_);").empty());
  CHECK(slip_lints("let p(b: lib.Bus) = once cb b.register(_);", calls_only).find("the app calls it") !=
        std::string::npos);
  CHECK(slip_lints("let p(a: Activity) = once ci a.onPause() and once cb a.onStop();", calls_only).empty());
}

TEST_CASE("the bundled rules have no slip") {
  const Analysis analysis = analyze({});
  for (const auto& unit : analysis.units) CHECK(describe(analysis, slips(*unit, no_app)) == "");
}

TEST_CASE("Z3 finds rules that say too much or nothing") {
  const std::string started = "rule started(a: Activity): cb a.onResume() => cb a.onStop() not since cb a.onStart();";
  CHECK(logic_lints(started).empty());
  CHECK(logic_lints("rule r(a: Activity): cb a.onStop() => once cb a.onStart() and never cb a.onStart();")
            .starts_with("[once cb a.onStart() and never cb a.onStart()] this formula can never hold"));
  CHECK(logic_lints("rule r(a: Activity): cb a.onStop() => once cb a.onStop();")
            .starts_with("[cb a.onStop()] the rules make"));
  CHECK(logic_lints(started + "rule weaker(a: android.app.ListActivity): cb a.onResume() => once cb a.onStart();") ==
        "[weaker] `weaker` adds nothing: the other rules imply it\n");
  CHECK(logic_lints(started + "rule again" + started.substr(started.find('('))) ==
        "[again] `again` adds nothing: the other rules imply it\n");
}

}  // namespace
}  // namespace hindsight::spec::testing
