#include "spec/format.h"

#include <random>

#include "spec/fixture.h"
#include "spec/parse.h"

namespace hindsight::spec::testing {
namespace {

constexpr const char* kFormatted = R"(// About this file.

use "other.cbcftl";
import android.app.Activity; // Trailing.
type Fragment =
  android.app.Fragment
  | androidx.fragment.app.Fragment
  | android.support.v4.app.Fragment
  | com.example.a.very.long.name.OfAFragment;
type Screen = android.app.(Activity|Dialog);
type Button =
  android.widget.(Button|CheckBox|CheckedTextView|CompoundButton|ImageButton|RadioButton|Switch|ToggleButton|ZoomButton
      |QuickContactBadge)
  | com.example.Button;

let resumed(a: Activity) = cbret a.onPause() NS cb a.onResume() ∧ ∃ (v) O ci v = new View(a, -1, "x", ...);

/// Documented.
rule short:
  ci Activity.exists(_) throws Error => true;
rule long(l: OnClickListener):
  cb l.onClick(_) => exists (a: Activity, v: View)
    ci v.setOnClickListener(null) not since ci v.setOnClickListener(l)
    // Why.
    and once ci v = a.findViewById(_) // How.
    and (cbret a.onPauseWithAVeryLongName() not since cb a.onResumeWithAVeryLongName()
         or once ci a.finishAndRemoveTaskWithAVeryLongName())
  ignoring ci View.removeCallbacks(l), ci _.log(l);
rule guarded(r: Runnable):
  cb r.run() => once ci Handler.post(r)
  unless escaped ignoring ci Handler.removeCallbacks(r);
rule waits(t: Thread):
  ci t.join() returns => once cbret t.run();
rule brief(v: View):
  ci v.(set*|toggle)(...), ci java.util.*.*(v) may run cb new View(...);
rule two_lines(v: CompoundButton):
  ci v.(setChecked|toggle|performClick)(...), ci RadioGroup.(check|clearCheck)(...)
  may run cb OnCheckedChangeListener.onCheckedChanged(v, _);
rule many:
  ci LayoutInflater.inflate(...),
  ci Activity.(setContentView|addContentView|onCreate|onStart|onResume|onPause|onStop|onDestroy|onPostCreate
      |onPostResume|onSaveInstanceState)(...)
  may run
    cb new View(...),
    cb Fragment.(onInflate|onAttach|onCreate|onCreateView|onViewCreated|onActivityCreated|onViewStateRestored|onStart
        |onResume)(...);
rule conditional(c: List):
  ci null = c.(get|remove|set|getFirst|getLast)(...)
  counts if once ci c.add(null) or once ci c.add(_, null) or once ci c.set(_, null);
let LIMIT = 3;
let posts(h, r) = ci h.post(r) | ci h.postDelayed(r, _: long);
let ends(a: Activity) =
  cb a.(onPause|onStop|onDestroy)() | cb a.onSaveInstanceState(_) | cbret a.onRetainNonConfigurationInstance()
  | ci a.finishAndRemoveTask();
rule made_*(v):
  ci v = T.(create|obtain)(...), ci v = new T() as constructed => not (v == LIMIT) and fresh v;
rule activity_*_while_alive(a: Activity):
  cb a.(onNewIntent|onActivityResult|onRequestPermissionsResult|onCreateOptionsMenu|onPrepareOptionsMenu
      |onWindowFocusChanged)(...), cb a.onUserLeaveHint() as leaves_while_alive,
  /// Late.
  cb a.onRetainNonConfigurationInstance()
  => not exists (b) once ends(b);
rule *_while_set(p: MediaPlayer, prepared: MediaPlayer.OnPreparedListener, done: MediaPlayer.OnCompletionListener,
    error: MediaPlayer.OnErrorListener):
  cb prepared.onPrepared(p), cb done.onCompletion(p), cb error.onError(p, _, _) => never ci p.release();
rule made:
  cb new Activity() is launched;
rule posted(r: Runnable):
  cb r.run() => once ci Handler.post(r) unless escaped;
rule *_order(a: Activity):
  cb a.onStart() => once cb a.onCreate(_),
  cb a.(onPause|onStop)() => once cb a.onStart();
rule queued(r: Runnable):
  cb r.run() => exists (h: Handler)
    ci h.removeCallbacks(r) | ci h.removeCallbacksAndMessages(null)
      not since posts(h, r) | ci h.(postAtTime|postAtFrontOfQueue)(r, ...);
// The end.
)";

std::string formatted(const std::string& text) {
  const syntax::File file = parse(text);
  REQUIRE_MESSAGE(file.errors.empty(), text);
  return format(file);
}

std::vector<std::string> pieces_of(const std::string& text) {
  const syntax::File file = parse(text);
  std::vector<Range> ranges = file.comments;
  for (const syntax::Token& token : file.tokens) ranges.push_back(token.range);
  std::ranges::sort(ranges);
  std::vector<std::string> pieces;
  pieces.reserve(ranges.size());
  for (const Range range : ranges) pieces.emplace_back(file.slice(range));
  return pieces;
}

TEST_CASE("the standard layout is kept, and reached from any other") {
  CHECK(formatted(kFormatted) == kFormatted);
  CHECK(formatted("\n\nimport a . B ;let p( x:B|C )=x≠null\r\n\tor(true);\n\n\n\nrule r:cb B.f ( )=>p (null) ;") ==
        "import a.B;\nlet p(x: B | C) = x ≠ null or (true);\n\nrule r:\n  cb B.f() => p(null);\n");
  CHECK(formatted(" \n").empty());
}

TEST_CASE("a history keeps its lines and their nesting") {
  const std::string tidy = R"(/// Why.
forbids "it" by r {
  // First.
  cb a.f( 1 )

   ci a.g() // thread 1
}
allows "none" {
}
)";
  CHECK(formatted(tidy) == tidy);
  CHECK(formatted("/// Why.\nforbids\"it\"\nby r{\n\n\t// First.\n\tcb a.f( 1 )  \n\n\n\t ci a.g() // thread 1\n  "
                  "}allows \"none\" {}") == tidy);
}

TEST_CASE("formatting keeps every token and comment, wherever they stand, and is stable") {
  std::mt19937 random(7);
  const std::vector<std::string> gaps{"\n",          "\n\n\n  ",      " // note\n",
                                      "\n// line\n", " /* aside */ ", "\n/* two\nlines */"};
  for (int round = 0; round < 200; ++round) {
    std::string text;
    for (const std::string& piece : pieces_of(kFormatted)) {
      text += piece + (piece.starts_with("//") ? "\n" : random() % 12 == 0 ? gaps[random() % gaps.size()] : " ");
    }
    const std::string once = formatted(text);
    REQUIRE(pieces_of(once) == pieces_of(text));
    REQUIRE(formatted(once) == once);
  }
}

}  // namespace
}  // namespace hindsight::spec::testing
