"""`hindsight check`, `test`, `fmt` and `replay`, and which rules `verify` takes."""

import json
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from harness import ROOT, compile_java, framework_jar, run_hindsight
from harness.rule_text import written_rules

ONCE = "import android.app.Activity;\n\nrule create_once(a: Activity):\n  cb a.onCreate(_) => never cb a.onCreate(_);\n"
TWICE = "main: android.app.Activity\ncb main.onCreate(null)\ncbret main.onCreate(null)\ncb main.onCreate(null)\n"
APP = """package demo;
public class Main extends android.app.Activity {
  private Object state = new Object();
  @Override protected void onCreate(android.os.Bundle saved) {
    state.toString();
    state = null;
  }
}
"""


POSTER = """package demo;
public class Main extends android.app.Activity implements Runnable {
  private Object state = new Object();
  @Override protected void onStart() { %s; }
  @Override protected void onStop() { state = null; }
  @Override public void run() { state.toString(); }
}
"""
TYPO = "rule posted(r: Runnable): cb r.run() => exists (h: android.os.Handler) once ci h.psot(r);\n"
TYPO_WARNING = "`Handler` has no method `psot`; did you mean `post`? (the rule `posted` is left out)"
POOL = {"lib/Pool.java": "package lib; public class Pool { public static void add(Runnable r) {} }"}
BOX_METHODS = "public static void put(Runnable r, int n) {} public static void put(Runnable r, String s) {}"
STORED = Path(__file__).parent / "stored"


def examples_in(page, language):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S | re.M)
    return [text for tag, text in blocks if tag == language]


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))
        return name

    def expect(self, status, *arguments):
        result = run_hindsight(*arguments, cwd=self.folder)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result.stdout + result.stderr

    def app(self):
        compile_java({"demo/Main.java": APP}, self.folder / "classes")
        return "classes"


class Check(CommandTest):
    def test_every_error_has_its_place_and_line(self):
        self.write("a.cbcftl", "let p = !true;\nlet q = once cb x.f();\n")
        lines = self.expect(1, "check", "a.cbcftl").splitlines()
        self.assertTrue(lines[0].startswith("a.cbcftl:1:9: error: write `not` in place of `!`"))
        self.assertEqual(lines[1:3], ["  let p = !true;", "          ^"])
        self.assertTrue(lines[3].startswith("a.cbcftl:2:17: error: unknown variable `x`"))
        self.assertEqual(lines[-1], "0 rules: 2 errors, 0 warnings")

    def test_warnings_do_not_fail_and_use_the_app(self):
        self.write("a.cbcftl", ONCE + "rule r(a: Activity): ci true = a.isFinishing() => once ci a.finsh();")
        output = self.expect(0, "check", "a.cbcftl", "--no-default-specs", "--app", self.app())
        self.assertIn("warning: `r` matches nothing in the app", output)
        self.assertIn("warning: `Activity` has no method `finsh`; did you mean `finish`?", output)
        self.assertIn("2 rules: 0 errors, 2 warnings", output)

    def test_the_way_a_file_is_saved_makes_no_difference(self):
        text = "// é\nlet p = true and\tx;\n"
        clean = self.expect(1, "check", self.write("my règles.cbcftl", text))
        saved = text.replace("\n", "\r\n").replace(" ", "\xa0")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            self.assertEqual(self.expect(1, "check", self.write("my règles.cbcftl", saved, encoding)), clean)

    def test_nothing_to_read_is_bad_usage(self):
        self.assertIn("absent.cbcftl: cannot be read", self.expect(2, "check", "absent.cbcftl"))
        self.assertIn("holds no .cbcftl file", self.expect(2, "check", "."))

    def test_the_examples_in_the_manual_are_clean_and_formatted(self):
        examples = examples_in("language.md", "cbcftl")
        self.assertTrue(examples)
        for example in examples:
            self.write("a.cbcftl", example)
            self.assertIn("0 errors, 0 warnings", self.expect(0, "check", "a.cbcftl", "--no-default-specs"))
            self.expect(0, "fmt", "--check", "a.cbcftl")


class Test(CommandTest):
    FORBIDDEN = ONCE + 'forbids "twice" {\n  activity.onCreate(null)\n  activity.onCreate(null)\n}\n'

    def test_the_example_in_the_manual(self):
        (self.folder / "rules").mkdir()
        self.write("rules/posts.cbcftl", next(each for each in examples_in("language.md", "cbcftl") if "{" in each))
        session = next(each for each in examples_in("language.md", "") if each.startswith("$ hindsight test"))
        self.assertEqual(self.expect(0, "test", "rules/"), session.split("\n", 1)[1])
        self.write("hindsight.toml", 'specs = ["rules"]\ndisable = ["run_while_queued"]')
        self.assertIn("2 examples: 2 passed", self.expect(0, "test"))

    def test_the_bundled_rules_pass_their_examples(self):
        output = self.expect(0, "test", ROOT / "specs")
        files = {file.name: file.read_text(encoding="utf-8") for file in (ROOT / "specs").glob("*.cbcftl")}
        with_rules = {name for name, text in files.items() if re.search(r"^rule ", text, re.M)}
        for kind in ("allows", "forbids"):
            tested = set(re.findall(rf"^ok .*?(\w+\.cbcftl):\d+: {kind} ", output, re.M))
            # Conventions and advice are no properties of a history.
            self.assertEqual(tested, with_rules - {"platform.cbcftl", "repairs.cbcftl", "steps.cbcftl"})

    def test_the_tools_that_patch_rules_know_their_names(self):
        files = (ROOT / "specs").glob("*.cbcftl")
        names = [rule.name for file in files for rule in written_rules(file.read_text(encoding="utf-8"))]
        self.assertLessEqual({"player_seek_to_after_release", "activity_restore_order"}, set(names))
        self.assertEqual(len(names), len(set(names)))
        # A name that no rule has is an error.
        self.write("hindsight.toml", f"disable = {json.dumps(names)}")
        self.expect(0, "replay", self.write("twice.txt", TWICE))

    def test_a_failure_names_the_message_and_is_a_warning_of_check(self):
        self.write("a.cbcftl", self.FORBIDDEN.replace("forbids", "allows").replace("\n", "\r\n"), "utf-16")
        fault = "this should be allowed, but it breaks the rule `create_once`, which needs `never cb a.onCreate(_)`"
        lines = self.expect(1, "test", "a.cbcftl").splitlines()
        self.assertEqual(lines[:2], ['FAIL a.cbcftl:5: allows "twice"', "a.cbcftl:7:3: error: " + fault])
        self.assertEqual(lines[-1], "1 example: 0 passed, 1 failed")
        self.assertIn("a.cbcftl:7:3: warning: " + fault, self.expect(0, "check", "a.cbcftl", "--no-default-specs"))

    def test_what_cannot_be_tested_is_bad_input(self):
        for text, problem in (
            (ONCE, "these rules have no example"),
            (self.FORBIDDEN + "let p = ;", "the rules have errors"),
            (self.FORBIDDEN.replace("activity.on", "main.on"), "1 example cannot be read"),
        ):
            self.assertIn(problem, self.expect(2, "test", self.write("a.cbcftl", text)))
        self.assertIn("no rules to test", self.expect(2, "test"))


class Fmt(CommandTest):
    def test_it_rewrites_in_place_and_keeps_line_ends(self):
        untidy = ONCE.replace(":\n  ", " : ").replace("\n", "\r\n")
        file = self.folder / self.write("a.cbcftl", untidy)
        self.assertEqual(self.expect(1, "fmt", "--check", "a.cbcftl"), "a.cbcftl: not formatted\n")
        self.assertEqual(file.read_bytes(), untidy.encode())
        self.expect(0, "fmt", ".")
        self.assertEqual(file.read_bytes(), ONCE.replace("\n", "\r\n").encode())
        self.assertEqual(self.expect(0, "fmt", "--check", "."), "")

    def test_a_broken_file_is_left_alone(self):
        self.write("a.cbcftl", "let   p = ;")
        self.assertIn("a.cbcftl:1:11: error", self.expect(1, "fmt", "a.cbcftl"))
        self.assertEqual((self.folder / "a.cbcftl").read_text(), "let   p = ;")


class Replay(CommandTest):
    def replay(self, status, history, *options, rules=ONCE):
        self.write("once.cbcftl", rules)
        return self.expect(status, "replay", history, "--no-default-specs", "--spec", "once.cbcftl", *options)

    def test_the_example_in_the_manual(self):
        history, session = examples_in("replay.md", "")[:2]
        self.assertEqual(self.replay(1, self.write("history.txt", history)), session.split("\n", 1)[1])

    def test_an_allowed_history_names_the_rules_that_applied(self):
        output = self.replay(0, self.write("h.txt", TWICE.replace("cb main", "cb activity2", 1)))
        self.assertEqual(output, "h.txt: allowed: 3 messages, checked against create_once\n")

    def test_a_call_that_throws_needs_its_rule(self):
        rules = "rule twice(t: Thread): ci t.start() throws IllegalStateException => once ci t.start();"
        throws = "ci thread1.start() throws IllegalStateException\n"
        self.assertIn("breaks the rule `twice`", self.replay(1, self.write("h.txt", throws), rules=rules))
        self.replay(0, self.write("h.txt", "ci thread1.start()\n" + throws), rules=rules)

    def test_a_step_says_what_a_call_returns(self):
        steps = self.write("h.txt", "1. activity1.onStart()  calls handler1.post(_), which returns true  Main.java:1")
        self.replay(1, steps, rules="rule r: ci true = android.os.Handler.post(_) => false;")
        self.replay(0, steps, rules="rule r: ci false = android.os.Handler.post(_) => false;")

    def test_use_loads_a_bundled_file_whose_rules_can_be_replaced(self):
        history = self.write("h.txt", TWICE)
        rules = 'use "activity.cbcftl";\n'
        broken = re.search(r"breaks the rule `(\w+)`", self.replay(1, history, rules=rules))[1]
        self.write("own.cbcftl", f"rule {broken}: cb android.app.Activity.onCreate(_) => true;")
        self.assertIn(broken, self.replay(0, history, "--spec", "own.cbcftl", rules=rules))

    def test_the_nesting_in_the_manual_needs_a_rule(self):
        history = self.write("nested.txt", examples_in("replay.md", "")[2])
        deferring = "rule quiet: ci android.view.View.*(...) defers;"
        output = self.replay(0, history, rules=deferring)
        self.assertRegex(output, r"nested.txt:\d+:3: warning: no rule lets `View.performClick` run `OnClickListener.on")
        allowing = deferring + "rule click(v): ci v.performClick() may run cb _.onClick(v);"
        self.assertNotIn("warning", self.replay(0, history, rules=allowing))

    def test_a_rule_with_a_typo_judges_nothing(self):
        output = self.replay(0, self.write("h.txt", "ci handler1.post(runnable1)\ncb runnable1.run()"), rules=TYPO)
        self.assertIn("once.cbcftl:1:82: warning: " + TYPO_WARNING, output)

    def test_files_from_before_nesting_keep_their_meaning(self):
        rules = (STORED / "version1.cbcftl").read_text(encoding="utf-8")
        history = (STORED / "version1.history").read_text(encoding="utf-8")
        self.assertEqual(
            self.replay(0, self.write("h.txt", history), rules=rules),
            "h.txt: allowed: 9 messages, checked against counts\n",
        )
        self.assertIn(
            "message 10 breaks the rule `counts`",
            self.replay(1, self.write("h.txt", history + "task.run()"), rules=rules),
        )
        self.expect(0, "fmt", "--check", "once.cbcftl")

    def test_unreadable_histories(self):
        self.assertIn("h.txt:1:4: error: the type of `x` is unknown", self.replay(2, self.write("h.txt", "cb x.f()")))
        self.assertIn("there is no message", self.replay(2, self.write("h.txt", "")))

    def test_each_form_of_report_can_be_replayed(self):
        verify = ("verify", self.app(), "--no-default-specs")
        self.expect(1, *verify, "--output", "report.json")
        self.expect(1, *verify, "--output", "steps.txt")
        self.expect(1, *verify, "--output", "verbose.txt", "--verbose")
        for report in ("report.json", "steps.txt", "verbose.txt"):
            self.assertIn("breaks the rule `create_once`", self.replay(1, report, "--app", "classes"))
            self.assertIn("allowed", self.replay(0, report, "--app", "classes", rules=""))


class RulesInForce(CommandTest):
    def verify(self, statement, *options, library=None):
        """The report on an activity that hands itself over by `statement`."""
        compile_java({"demo/Main.java": POSTER % statement, **(library or {})}, self.folder / "classes")
        result = run_hindsight("verify", "classes", "--package", "demo", "--format", "json", *options, cwd=self.folder)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        return json.loads(result.stdout)

    def verdicts(self, report):
        return [result["verdict"] for result in report["results"]]

    def test_a_rule_can_be_switched_off_and_the_report_says_so(self):
        verify = ("verify", self.app(), "--no-default-specs", "--spec", self.write("once.cbcftl", ONCE))
        self.expect(0, *verify)
        off = "warning: the rule `create_once` is switched off"
        self.assertIn(off, self.expect(1, *verify, "--disable", "create_once"))
        self.assertIn("no such rule; did you mean `create_once`?", self.expect(2, *verify, "--disable", "create_onse"))
        self.write("hindsight.toml", 'disable = ["create_*"]')
        self.assertIn(off, self.expect(1, *verify, "--disable", "run_while_posted"))
        self.assertIn(off, self.expect(0, "replay", self.write("h.txt", TWICE), *verify[2:]))
        self.assertIn("switches its rule off", self.expect(2, *verify, "--check", "create_once"))

    def test_rules_that_share_a_declaration_are_checks_as_before(self):
        throws = "throws IllegalStateException => once ci a.finish();\n"
        head = "(a: android.app.Activity): ci a."
        apart = f"rule late_hash_code{head}hashCode() {throws}rule late_finish{head}finish() {throws}"

        def checks(rules, *options):
            options += ("--no-default-specs", "--spec", self.write("own.cbcftl", rules))
            results = self.verify("hashCode(); finish()", *options)["results"]
            return {(each["check"], each["fingerprint"], each["verdict"]) for each in results}

        together = f"rule late_*{head}(hashCode|finish)() {throws}"
        self.assertEqual(checks(together), checks(apart))
        self.assertEqual([check for check, *_ in checks(together, "--check", "late_finish")], ["late_finish"])

    def test_a_parameter_type_selects_an_overload(self):
        library = {"lib/Box.java": "package lib; public class Box { %s }" % BOX_METHODS}
        for wanted, statement, verdict in (
            ("int", "lib.Box.put(this, hashCode())", "alarm"),
            ("int", "lib.Box.put(this, toString())", "refuted"),
            ("String", "lib.Box.put(this, toString())", "alarm"),
            ("String", "lib.Box.put(this, 0)", "refuted"),
        ):
            rule = self.write(
                "own.cbcftl", f"rule put(r: Runnable): cb r.run() => once ci lib.Box.put(r, _: {wanted});"
            )
            report = self.verify(statement, "--no-default-specs", "--spec", rule, "--certify", library=library)
            self.assertEqual(self.verdicts(report), [verdict], (wanted, statement))

    def test_a_typo_proves_nothing(self):
        options = ("--no-default-specs", "--spec", self.write("own.cbcftl", TYPO))
        report = self.verify("new android.os.Handler().post(this)", *options)
        self.assertEqual(self.verdicts(report), ["alarm"])
        self.assertIn("own.cbcftl:1: " + TYPO_WARNING, report["warnings"])
        self.assertIn("warning: own.cbcftl:1: " + TYPO_WARNING, self.expect(1, "verify", "classes", *options))

    def test_a_method_of_a_subtype_is_no_typo(self):
        lane = "package lib; public class Lane extends android.os.Handler { public void psot(Runnable r) {} }"
        library = {"lib/Lane.java": lane}
        options = ("--no-default-specs", "--spec", self.write("own.cbcftl", TYPO))
        report = self.verify("new android.os.Handler().post(this)", *options, library=library)
        self.assertEqual(self.verdicts(report), ["refuted"])
        self.assertNotIn("psot", str(report["warnings"]))

    def test_a_method_that_only_a_framework_jar_lacks_is_no_typo(self):
        self.write("own.cbcftl", TYPO.replace("psot(r)", "dump(r, _)"))
        options = ("--no-default-specs", "--spec", "own.cbcftl", "--framework", framework_jar())
        report = self.verify("new android.os.Handler().post(this)", *options)
        self.assertEqual(self.verdicts(report), ["refuted"])
        self.assertNotIn("dump", str(report["warnings"]))

    def test_a_copy_of_the_bundled_rules_gives_their_verdicts(self):
        shutil.copytree(ROOT / "specs", self.folder / "copy")
        # An old version of a library that the rules describe, with hardly any of its methods.
        disposable = "package io.reactivex.disposables; public interface Disposable {}"
        library = {"io/reactivex/disposables/Disposable.java": disposable, **POOL}
        for statement, verdict in (
            ("lib.Pool.add(this)", "alarm"),
            ("new android.os.Handler().removeCallbacks(this)", "refuted"),
        ):
            bundled = self.verify(statement, "--framework", framework_jar(), library=library)
            self.assertEqual(self.verdicts(bundled), [verdict])
            for options in (["--spec", "copy"], ["--spec", "copy", "--no-default-specs"]):
                copied = self.verify(statement, "--framework", framework_jar(), *options, library=library)
                self.assertEqual(self.verdicts(copied), [verdict])
                self.assertEqual(copied["warnings"], bundled["warnings"])

    def test_ignoring_alone_switches_no_rule_off(self):
        old = (STORED / "version1.cbcftl").read_text(encoding="utf-8")
        for rules, verdict in ((old, "refuted"), (old.replace("  ignoring", "  unless escaped ignoring"), "alarm")):
            options = ("--no-default-specs", "--spec", self.write("own.cbcftl", rules))
            self.assertEqual(self.verdicts(self.verify("lib.Pool.add(this)", *options, library=POOL)), [verdict])
