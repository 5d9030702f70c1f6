"""`hindsight verify`: its options, exit status and reports of a real run."""

import json
import os
import shutil

from harness import framework_jar
from support import DESTROY_ONCE, SOURCE, SOURCE_PATH, ProjectTest, line_of, untimed, verdicts

HELPER = "class Helper { static void clear(Player player) {} }"


class Verdicts(ProjectTest):
    def test_json_has_each_verdict_and_its_evidence(self):
        report = self.report()
        self.assertEqual(report["version"], 1)
        self.assertEqual(
            verdicts(report),
            {
                line_of("first"): "alarm",
                line_of("second"): "alarm",
                line_of("safe"): "refuted",
                line_of("once"): "alarm",
            },
        )
        alarm, _, refutation, _ = report["results"]
        self.assertEqual(
            (alarm["check"], alarm["file"], alarm["method"], alarm["replayed"]),
            ("null-field", "demo/Player.java", "demo.Player.onResume", True),
        )
        self.assertEqual([step["name"] for step in alarm["witness"] if step["kind"] == "cb"], ["onStop", "onResume"])
        self.assertIn("demo.Player", [named["class"] for named in alarm["objects"]])
        self.assertIs(refutation["unreachable"], False)
        self.assertNotIn("witness", refutation)
        self.assertEqual(report["sources"], {"demo/Player.java": SOURCE_PATH})

    def test_text_groups_alarms_by_cause(self):
        text = self.run_command("verify", status=1).stdout
        self.assertRegex(text, rf"(?m)^{SOURCE_PATH}:{line_of('first')}: alarm: .*`track`.* \[null-field\]$")
        self.assertRegex(text, r"\d\. player1\.onStop\(\) +sets `track` to null +Player\.java:19\n")
        self.assertIn("1 more alarm with the same cause", text)
        self.assertIn("4 assertions: 3 alarms (3 replayed), 0 unknown, 1 refuted.", text)
        self.assertNotIn("\x1b", text)

    def test_a_rule_turns_an_alarm_into_a_refutation(self):
        report = self.report("--spec", self.write("mes règles.cbcftl", DESTROY_ONCE))
        once = report["results"][-1]
        self.assertEqual((once["verdict"], once["rules"]), ("refuted", ["destroy_once"]))
        self.assertEqual(report["rules"]["destroy_once"], "An activity is destroyed once.")

    def test_jobs_and_entailment_change_nothing(self):
        alone = self.report("--jobs", "1")
        self.assertEqual(untimed(self.report("--jobs", "4")), untimed(alone))
        self.assertEqual(verdicts(self.report("--entailment", "smt")), verdicts(alone))

    def test_no_time_gives_unknown(self):
        report = self.report("--timeout", "1e-9", "--at", f"Player.java:{line_of('first')}", status=3)
        self.assertEqual({result["verdict"] for result in report["results"]}, {"unknown"})
        self.assertTrue(report["results"][0]["reason"])

    def test_at_takes_any_tail_of_the_path(self):
        for name in ("Player.java", "demo/Player.java", f"./{SOURCE_PATH}"):
            report = self.report("--at", f"{name}:{line_of('safe')}", status=0)
            self.assertEqual(verdicts(report), {line_of("safe"): "refuted"})

    def test_check_selects(self):
        self.assertEqual(self.report("--check", "assert", status=0)["results"], [])
        self.assertIn("No check applies", self.run_command("verify", "--check", "assert", status=0).stdout)

    def test_check_leaves_out_asserts_too(self):
        self.build(SOURCE.rpartition("}")[0] + "public void onLowMemory() { assert isFinishing(); } }")
        for options, is_checked in (([], True), (["--check", "null-field"], False)):
            checks = {result["check"] for result in self.report(*options)["results"]}
            self.assertEqual("assert" in checks, is_checked)

    def test_obligations_are_written_for_another_solver(self):
        rules = self.write("rules.cbcftl", DESTROY_ONCE)
        once = self.report("--spec", rules, "--obligations", "proofs/all")["results"][-1]
        self.assertIs(once["certified"], True)
        scripts = list((self.folder / "proofs/all").glob(f"{once['fingerprint']}-*.smt2"))
        self.assertTrue(scripts)
        self.assertTrue(all("(check-sat" in script.read_text() for script in scripts))

    def test_an_app_without_lines_is_reported_by_method(self):
        self.build(debug=False)
        text = self.run_command("verify", status=1).stdout
        self.assertRegex(text, r"(?m)^demo\.Player\.onResume: alarm: ")
        self.assertRegex(text, r"to null +Player\.onStop\n")
        self.assertNotIn(":0", text)

    def test_a_history_in_a_report_replays(self):
        history = self.write("history.txt", "\n".join(self.report()["results"][-1]["history"]))
        self.run_command("replay", history, "--no-default-specs", status=0)
        rules = self.write("rules.cbcftl", DESTROY_ONCE)
        broken = self.run_command("replay", history, "--no-default-specs", "--spec", rules, status=1)
        self.assertIn("destroy_once", broken.stdout)


class Projects(ProjectTest):
    def test_a_gradle_project_needs_no_configuration(self):
        (self.folder / "hindsight.toml").unlink()
        self.assertIn("Build the app first", self.refusal("verify"))
        shutil.move(self.folder / "classes", self.folder / "app/build/intermediates/javac/debug/classes")
        done = self.run_command("verify", "--no-default-specs", status=1, cwd=self.folder / "app/src")
        self.assertIn("app/build/intermediates/javac/debug/classes", done.stderr)
        self.assertIn(f"main/java/demo/Player.java:{line_of('first')}: alarm", done.stdout)

    def test_a_source_that_is_newer_than_the_app_gets_a_warning(self):
        self.assertEqual(self.run_command("verify", status=1).stderr, "")
        os.utime(self.folder / "classes/demo/Player.class", (0, 0))
        self.assertIn(f"{SOURCE_PATH} is newer than the app", self.run_command("verify", status=1).stderr)
        self.assertEqual(self.run_command("verify", "classes", status=1).stderr, "")

    def test_classes_of_the_app_that_the_input_lacks_get_a_warning(self):
        self.build(SOURCE.replace("track = null;", "Helper.clear(this);") + HELPER)
        self.assertEqual(self.report()["warnings"], [])
        (self.folder / "classes/demo/Helper.class").unlink()
        (warning,) = self.report()["warnings"]
        self.assertIn("the input lacks part of the app: demo.Helper.", warning)
        self.assertIn(warning, self.run_command("inspect", status=0).stdout)

    def test_paths_in_the_configuration_are_relative_to_it(self):
        expected = untimed(self.report())["results"]
        self.assertEqual(untimed(self.report(cwd=self.folder / "app"))["results"], expected)
        outside = self.report("--config", self.folder / "hindsight.toml", cwd=self.folder.parent)
        self.assertEqual(untimed(outside)["results"], expected)

    def test_options_replace_keys_but_rules_add_up(self):
        self.write("rules.cbcftl", DESTROY_ONCE)
        self.configure('checks = ["assert"]\nspecs = ["rules.cbcftl"]\n')
        report = self.report("--check", "null-field", "--spec", self.write("none.cbcftl", ""))
        self.assertEqual(verdicts(report)[line_of("once")], "refuted")

    def test_an_option_does_not_swallow_the_app(self):
        (self.folder / "hindsight.toml").unlink()
        report = self.report("--no-default-specs", "--framework", framework_jar(), "--package", "demo", "classes")
        self.assertEqual((report["app"], report["packages"]), (["classes"], ["demo"]))


class Output(ProjectTest):
    def test_a_file_is_replaced_whole_and_its_extension_gives_the_format(self):
        old = self.write("out/report.json", "old")
        old.chmod(0o600)
        with old.open() as reader:
            done = self.run_command("verify", "--output", old, status=1)
            self.assertEqual(reader.read(), "old")
        self.assertEqual(json.loads(old.read_text())["summary"]["alarms"], 3)
        self.assertEqual([path.name for path in old.parent.iterdir()], ["report.json"])
        self.assertEqual(old.stat().st_mode & 0o777, 0o600)
        self.assertEqual(done.stdout, "")
        self.assertIn("3 alarms", done.stderr)

    def test_a_failed_run_leaves_the_old_file(self):
        old = self.write("report.json", "old")
        self.refusal("verify", "missing.apk", "--output", old)
        self.assertEqual(old.read_text(), "old")

    def test_a_stream_is_written_to(self):
        self.assertIn("4 assertions", self.run_command("verify", "--output", "/dev/stdout", status=1).stdout)


class Refusals(ProjectTest):
    def test_each_names_its_cause(self):
        self.write("broken.cbcftl", "rule nonsense")
        self.write("rules.cbcftl", DESTROY_ONCE)
        self.write("empty/README", "")
        for arguments, words in [
            (["missing.apk"], "missing.apk"),
            (["empty"], "empty"),
            (["--package", "com.elsewhere"], "no app code"),
            (["--check", "null_feld"], "did you mean `null-field`?"),
            (["--spec", "rules.cbcftl", "--check", "destroy_once"], "unknown check `destroy_once`"),
            (["--spec", "broken.cbcftl"], "broken.cbcftl:1:"),
            (["--source", "nowhere"], "nowhere: no such folder"),
            (["--at", "Player.java"], "FILE:LINE"),
            (["--at", "Player.java:2"], "nothing to verify at Player.java:2"),
            (["--shard", "0/2"], "I/N"),
            (["--shard", "3/2"], "I/N"),
            (["--shard", "2"], "I/N"),
            (["--timeout", "0"], "--timeout"),
            (["--timeout", "nan"], "--timeout"),
            (["--jobs", "0"], "--jobs"),
            (["--format", "xml"], "text|json|sarif|html"),
            (["--certfy"], "did you mean `--certify`?"),
            (["--output", "app"], "app: cannot be written"),
            (["--spec", "rules.cbcftl", "--output", "rules.cbcftl"], "would overwrite the input"),
            (["--output", "hindsight.toml"], "would overwrite the input"),
        ]:
            with self.subTest(arguments):
                self.assertIn(words, self.refusal("verify", *arguments))


class Program(ProjectTest):
    def test_version(self):
        self.assertRegex(self.run_command("--version", status=0).stdout, r"^hindsight \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_an_example(self):
        overview = self.run_command("--help", status=0).stdout
        for command in ("verify", "inspect", "merge", "check", "fmt", "replay", "lsp"):
            self.assertRegex(overview, rf"\n  {command} ")
            self.assertIn(f"\n  hindsight {command}", self.run_command(command, "--help", status=0).stdout)

    def test_a_missing_or_misspelt_command(self):
        self.assertIn("Usage", self.refusal())
        self.assertIn("did you mean `verify`?", self.refusal("verfy"))
        self.assertIn("hindsight verify classes", self.refusal("classes"))


class Inspect(ProjectTest):
    def inspect(self, *options):
        return json.loads(self.run_command("inspect", "--format", "json", *options, status=0).stdout)

    def test_counts_the_split_and_the_crossings(self):
        found = self.inspect("--decode")
        self.assertEqual((found["classes"], found["methodsWithCode"], found["appClasses"]), (1, 6, 1))
        self.assertEqual((found["decoded"]["methods"], found["decoded"]["failures"]), (6, []))
        self.assertEqual([package["prefix"] for package in found["packages"]], ["demo"])
        self.assertLessEqual({"onResume", "onStop"}, {callback["name"] for callback in found["callbacks"]})
        self.assertIn("toString", {callin["name"] for callin in found["callins"]})
        self.assertIn("android.app.Activity.onResume", self.run_command("inspect", status=0).stdout)

    def test_counts_without_app_code(self):
        found = self.inspect("--package", "com.elsewhere")
        self.assertEqual((found["classes"], found["appClasses"], found["libraries"]), (1, 0, {"demo": 1}))
        self.assertIn("no app code", found["warnings"][-1])

    def test_listing(self):
        self.assertIn("onDestroy", self.run_command("inspect", "--listing", "Player", status=0).stdout)
        self.assertIn("did you mean `demo.Player`?", self.refusal("inspect", "--listing", "demo.Plyer"))
