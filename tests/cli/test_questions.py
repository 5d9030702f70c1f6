"""Questions about any line: `--reach`, `--at` and `--check dereference`. Also what `--fail-on` lets pass."""

import json

from harness import compile_kotlin
from harness.compilers import KOTLIN_STDLIB
from support import ProjectTest, line_of, verdicts

SOURCE = """package demo;

import android.app.Activity;

public class Player extends Activity { // class
  private static final Object LOCK = new Object(); // static
  private boolean stopped;
  private boolean never;
  private int count;
  // blank

  @Override protected void onStop() {
    stopped = true; // plain
  }

  @Override protected void onStart() {
    if (stopped) {
      count = 1; // again
    }
    if (never) {
      count = 2; // excluded
    }
    System.getProperty("x").length(); // library
    try {
      guarded();
    } catch (Throwable ignored) {
      count = 3; // handler
    }
  }

  private void guarded() {
    LOCK.notify(); // under a handler
  }

  private void unused() {
    count = 4; // dead
  }
}
"""

GETTER = """package demo

class Feed : android.app.Activity() {
  private var stored: Any? = null
  private val binding get() = stored!! // getter
  override fun onStart() { stored = Any() }
  override fun onStop() { stored = null }
  override fun onResume() {
    binding.hashCode() // use
  }
}
"""


def place(marker):
    return f"Player.java:{line_of(marker, SOURCE)}"


class Questions(ProjectTest):
    def setUp(self):
        super().setUp()
        self.build(SOURCE)

    def test_a_history_reaches_the_line(self):
        [result] = self.report("--reach", place("again"))["results"]
        self.assertEqual([step["name"] for step in result["witness"] if step["kind"] == "cb"], ["onStop", "onStart"])
        self.assertIn("reaches the line", self.run_command("verify", "--reach", place("again"), status=1).stdout)

    def test_no_reachable_line_is_refuted(self):
        for marker in "static", "plain", "handler", "under a handler":
            with self.subTest(marker):
                self.assertEqual(verdicts(self.report("--reach", place(marker))), {line_of(marker, SOURCE): "alarm"})

    def test_unreachable_lines_are_proved_so(self):
        for marker in "excluded", "dead":
            with self.subTest(marker):
                [result] = self.report("--reach", place(marker), "--certify", status=0)["results"]
                self.assertTrue(result["unreachable"] and result["certified"])

    def test_a_line_with_nothing_to_check_says_why(self):
        for line, causes in [
            (place("plain"), ["no value that could be null", f"--reach {place('plain')}"]),
            (place("dead"), ["unreachable", "demo.Player.unused"]),
            (place("blank"), ["no code in this build"]),
            ("Other.java:3", ["no app code comes from a file of that name"]),
        ]:
            refusal = self.refusal("verify", "--at", line)
            for cause in causes:
                self.assertIn(cause, refusal)
        self.assertIn("no code in this build", self.refusal("verify", "--reach", place("blank")))

    def test_a_refuted_line_says_what_was_checked(self):
        done = self.run_command("verify", "--at", place("library"), status=0)
        self.assertIn("No null of a library's own comes from `System.getProperty()`", done.stdout)
        self.assertIn("hindsight explain", done.stderr)

    def test_every_dereference(self):
        line = line_of("library", SOURCE)
        self.assertNotIn(line, verdicts(self.report(status=0)))
        self.assertIn(line, verdicts(self.report("--check", "dereference", status=0)))

    def test_an_inlined_getter_runs_where_it_is_called(self):
        app = [compile_kotlin({"demo/Feed.kt": GETTER}, self.folder / "kotlin"), KOTLIN_STDLIB, "--package", "demo"]
        getter, use = line_of("getter", GETTER), line_of("use", GETTER)
        self.assertEqual(verdicts(self.report(*app, "--reach", f"Feed.kt:{getter}")), {use: "alarm"})
        frames = f"at demo.Feed.getBinding(Feed.kt:{getter})\nat demo.Feed.onResume(Feed.kt:{use})"
        trace = self.write("crash.txt", "java.lang.NullPointerException\n" + frames)
        done = self.run_command("explain", *app, "--trace", trace, "--format", "json", status=1)
        self.assertEqual([result["subject"] for result in json.loads(done.stdout)["results"]], ["stored"])


class FailOn(ProjectTest):
    def test_only_alarms_that_are_likely_enough_fail_a_merge(self):
        report = self.report()
        statuses = {"likely": (1, 1, 1), "rare": (0, 1, 1), "doubtful": (0, 0, 1)}
        for likelihood, expected in statuses.items():
            for result in report["results"]:
                if result["verdict"] == "alarm":
                    result["likelihood"] = likelihood
            stored = self.write("stored.json", json.dumps(report))
            for least, status in zip(("likely", "rare", "any"), expected):
                self.run_command("merge", stored, "--fail-on", least, status=status)

    def test_the_key_and_the_option(self):
        usual = "usually rule stays(a: android.app.Activity): cb a.onResume() => never cb a.onStop();"
        options = ["--spec", self.write("usual.cbcftl", usual), "--at", f"Player.java:{line_of('first')}"]
        self.configure('fail-on = "likely"\n')
        self.assertEqual([result["likelihood"] for result in self.report(*options, status=0)["results"]], ["rare"])
        self.report(*options, "--fail-on", "rare", status=1)
        self.configure('fail-on = "often"\n')
        self.assertIn('hindsight.toml:4:11: `fail-on` must be "likely", "rare" or "any"', self.refusal("verify"))
