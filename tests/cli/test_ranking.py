"""Likelihood, rank, steps to reproduce and fixes, with the bundled rules."""

import json
from pathlib import Path

from harness import compile_java, framework_jar
from harness.cases import all_cases, build_cases
from support import FolderTest, line_of

IMPORTS = """package demo;

import android.app.Activity;
import android.os.Bundle;
import android.os.Handler;
import android.view.View;
import androidx.fragment.app.Fragment;
"""

RESOURCES = "package demo; final class R { static final class id { static final int refresh = 0x7f080001; } }"

# One alarm of each likelihood, with the worst first in the file.
FEED = f"""{IMPORTS}
public class DNSFeed extends Activity {{
  private Object cache = new Object();
  private Object draft = new Object();
  private Object model = new Object();

  @Override public void onLowMemory() {{
    cache.toString(); // doubtful
  }}

  @Override protected void onCreate(Bundle state) {{
    findViewById(2).setOnClickListener(view -> {{
      draft.toString(); // rare
    }});
    findViewById(R.id.refresh).setOnClickListener(view -> {{ // listener
      new Handler().postDelayed(() -> {{
        if (isFinishing()) return; // guard
        model.toString(); // likely
      }}, 500);
    }});
  }}

  @Override protected void onResume() {{
    draft = new Object();
  }}

  @Override protected void onStop() {{
    draft = null;
  }}

  @Override protected void onDestroy() {{
    cache = null;
    model = null;
  }}
}}
"""

LATE = f"""{IMPORTS}
public class Late extends Fragment {{
  @Override public void onResume() {{
    super.onResume();
    new Handler().postDelayed(() -> {{
      requireContext(); // first
      requireActivity(); // second
    }}, 500);
  }}
}}
"""

TICKER = f"""{IMPORTS}
public class Ticker extends Activity {{
  private final Handler handler = new Handler();
  private Object clock;
  private final Runnable tick = () -> {{
    clock.toString(); // use
  }};

  @Override protected void onStart() {{
    clock = new Object();
    handler.postDelayed(tick, 1000);
  }}

  @Override protected void onStop() {{
    clock = null; // stop
  }}
}}
"""

PLAIN = f"""{IMPORTS}
public class Plain extends Activity {{
  private Object menu;
  private Object photo;
  private Object account = new Object();

  @Override protected void onCreate(Bundle state) {{
    findViewById(1).setOnClickListener(view -> photo = new Object());
    findViewById(2).setOnClickListener(view -> {{
      if (String.valueOf(view).isEmpty()) account = null;
      account.toString(); // guess
    }});
  }}

  @Override public void onLowMemory() {{
    menu = new Object();
  }}

  @Override public boolean onOptionsItemSelected(android.view.MenuItem item) {{
    return menu.equals(item); // skipped
  }}

  @Override protected void onActivityResult(int request, int result, android.content.Intent data) {{
    photo.toString(); // anew
  }}
}}
"""


class RankingTest(FolderTest):
    def build(self, name, source):
        self.source = source
        compile_java({f"demo/{name}.java": source, "demo/R.java": RESOURCES}, self.folder / "classes")

    def verify(self, *options, status=1):
        return self.run_command("verify", "classes", "--framework", framework_jar(), *options, status=status).stdout

    def results(self, *options, status=1):
        """By the comment that ends their line."""
        lines = self.source.splitlines()
        report = json.loads(self.verify("--format", "json", *options, status=status))
        return {lines[result["line"] - 1].rpartition("// ")[2]: result for result in report["results"]}


class PlainUse(RankingTest):
    def test_a_failure_needs_an_order_that_android_is_known_for(self):
        self.build("Plain", PLAIN)
        found = self.results()
        self.assertEqual(
            {name: result["likelihood"] for name, result in found.items() if result["verdict"] == "alarm"},
            {"guess": "doubtful", "skipped": "doubtful", "anew": "likely"},
        )
        self.assertIn("unless Plain.onLowMemory sets `menu` first", json.dumps(found["skipped"]))
        self.assertIn("if a library gives a certain result", json.dumps(found["guess"]))
        self.assertIn("anew", " ".join(found["anew"]["steps"]))


class Likelihood(RankingTest):
    def setUp(self):
        super().setUp()
        self.build("DNSFeed", FEED)

    def test_each_alarm_has_one_and_is_ranked_by_it(self):
        found = self.results()
        for rank, likelihood in enumerate(("likely", "rare", "doubtful"), 1):
            self.assertEqual((found[likelihood]["likelihood"], found[likelihood]["rank"]), (likelihood, rank))
        self.assertRegex(found["rare"]["likelihoodReason"], "^only if a tap lands")
        self.assertRegex(found["doubtful"]["likelihoodReason"], r"a rule on `cb \w+\.onLowMemory\(\)`")
        self.assertEqual([name for name, result in found.items() if "fix" in result], ["likely"])

    def test_a_likely_witness_can_happen_and_says_what_a_person_does(self):
        likely = self.results()["likely"]
        self.assertEqual(
            [step["name"] for step in likely["witness"] if step["kind"] == "cb"],
            ["onCreate", "onStart", "onResume", "onClick", "onPause", "onStop", "onDestroy", "run"],
        )
        self.assertEqual(
            likely["steps"],
            [
                "Open DNSFeed.",
                "Tap `R.id.refresh`.",
                "Rotate the device or close DNSFeed before the pending work runs.",
            ],
        )

    def test_a_guard_that_does_not_work_is_pointed_out(self):
        (guard,) = self.results()["likely"]["weakGuards"]
        self.assertEqual(guard["line"], line_of("guard", FEED))
        self.assertRegex(guard["text"], r"^`isFinishing\(\)` does not protect this line: ")

    def test_the_text_shows_the_likely_ones_and_counts_the_others(self):
        text = self.verify()
        self.assertEqual(text.count(": alarm: "), 1)
        self.assertIn("  likely: Open DNSFeed. Tap `R.id.refresh`.", text)
        self.assertIn("dnsFeed1.onDestroy()", text)
        self.assertIn(f"the click listener at DNSFeed.java:{line_of('listener', FEED)}", text)
        self.assertIn("Not shown without `--verbose`: 1 rare alarm and 1 doubtful alarm", text)
        verbose = self.verify("--verbose")
        self.assertIn("  rare: only if a tap lands", verbose)
        self.assertIn("  doubtful: nothing says when `onLowMemory` comes", verbose)

    def test_a_stored_report_is_shown_as_it_was(self):
        self.verify("--output", "report.json")
        shown = self.run_command("merge", "report.json", "--format", "text", status=1).stdout
        self.assertEqual(shown, self.verify())

    def test_a_usual_rule_makes_an_alarm_rare_and_never_refutes_it(self):
        rule = "rule calm: cb android.app.Activity.onLowMemory() => never cb android.app.Activity.onDestroy();"
        self.write("rules.cbcftl", f"/// Otherwise: memory runs low after the end.\nusually {rule}")
        usual = self.results("--spec", "rules.cbcftl")["doubtful"]
        self.assertEqual(
            (usual["verdict"], usual["likelihood"], usual["likelihoodReason"]),
            ("alarm", "rare", "only if memory runs low after the end"),
        )
        self.assertNotIn("calm", usual["rules"])
        self.write("rules.cbcftl", rule)
        self.assertEqual(self.results("--spec", "rules.cbcftl")["doubtful"]["verdict"], "refuted")

    def test_a_project_can_vouch_for_a_callback(self):
        self.write(
            "rules.cbcftl", "/// Step: Starve {a}.\nrule low(a: android.app.Activity): cb a.onLowMemory() is ordinary;"
        )
        vouched = self.results("--spec", "rules.cbcftl")["doubtful"]
        self.assertEqual((vouched["likelihood"], vouched["steps"][-1]), ("likely", "Starve DNSFeed."))

    def test_only_an_implication_on_what_returns_can_be_usual(self):
        for rule, fault in (
            ("usually rule r: cb Runnable.run() runs on main;", "only a rule with `=>` can have `usually`"),
            ("usually rule r: ci Thread.start() throws Error => true;", "a usual rule cannot have `throws`"),
            ("rule r(t: Thread): ci t.join(_) is cancellation;", "`is cancellation` can only be said of"),
        ):
            with self.subTest(rule):
                self.write("rules.cbcftl", rule)
                done = self.run_command("check", "rules.cbcftl", status=1)
                self.assertIn(fault, done.stdout + done.stderr)


class Causes(RankingTest):
    def test_a_hidden_crash_goes_with_the_one_that_hides_it(self):
        self.build("Late", LATE)
        found = self.results()
        self.assertEqual((found["first"]["rank"], found["second"]["rank"]), (1, 1))
        self.assertNotIn("hiddenBy", found["first"])
        self.assertEqual(found["second"]["hiddenBy"]["line"], line_of("first", LATE))
        self.assertEqual(found["first"]["cause"], "the runnable in Late.onResume throws IllegalStateException")


def with_fix(source, fix):
    lines = source.splitlines()
    lines.insert(fix["line"] - 1, {"guard": "if ({}) return;", "insert": "{};"}[fix["edit"]].format(fix["code"]))
    return "\n".join(lines)


class Fixes(RankingTest):
    def test_making_the_fix_gives_a_refutation(self):
        for name, source, marker, place, code in (
            ("Ticker", TICKER, "use", "stop", "handler.removeCallbacks(tick)"),
            ("Late", LATE, "first", "first", "!isAdded()"),
        ):
            with self.subTest(name):
                self.setUp()
                self.build(name, source)
                fix = self.results()[marker]["fix"]
                self.assertEqual((fix["code"], fix["line"]), (code, line_of(place, source)))
                self.build(name, with_fix(source, fix))
                fixed = self.results(status=0)[marker]
                self.assertEqual((fixed["verdict"], fixed["unreachable"]), ("refuted", False))

    def test_a_repair_that_stops_only_the_witness_is_not_offered(self):
        late_post = "@Override protected void onDestroy() { handler.postDelayed(tick, 1); }\n  @Override"
        self.build("Ticker", TICKER.replace("@Override", late_post, 1))
        self.assertEqual(self.results()["use"]["fix"]["code"], "clock == null")

    def test_no_guard_skips_a_super_call(self):
        pause = "@Override protected void onRestart() {\n    clock.hashCode(); // restart\n    super.onRestart();\n  }"
        self.build("Ticker", TICKER.replace("@Override", f"{pause}\n  @Override", 1))
        restart = self.results()["restart"]
        self.assertEqual(restart["likelihood"], "likely")
        self.assertNotIn("fix", restart)

    def test_the_bugs_of_the_library_cases_are_likely_and_most_have_a_fix(self):
        cases = [
            case for case in all_cases() if "library/" in case.label and case.kind == "bug" and "bug=" in case.text()
        ]
        bugs = {}
        for case, app in build_cases(cases, self.folder, as_dex=False).items():
            lines = case.text().splitlines()
            report = json.loads(self.run_command("verify", app, *case.options(), "--format", "json", status=1).stdout)
            for result in report["results"]:
                if result["verdict"] == "alarm" and "bug=" in lines[result["line"] - 1]:
                    bugs[f"{result['file']}:{result['line']}"] = result
        unlikely = {place: result["likelihood"] for place, result in bugs.items() if result["likelihood"] != "likely"}
        # A timer's task fails only if it is under way while the screen is paused.
        self.assertEqual(unlikely.pop("demo/Quiz.java:28"), "rare")
        # These escape the rules, and their witnesses start the work before any screen is opened.
        self.assertEqual(unlikely, {"demo/Disguised.java:18": "doubtful", "demo/Disguised.java:28": "doubtful"})
        # These need a call to be moved, a new object, a reference to be let go, or a second look for a context.
        self.assertLessEqual(
            {Path(result["file"]).stem for result in bugs.values() if "fix" not in result},
            {
                "Bound",
                "Disguised",
                "Found",
                "Leaked",
                "Pending",
                "Playback",
                "Quiz",
                "Receiver",
                "Refresh",
                "Restarted",
                "StatusSwitch",
            },
        )
