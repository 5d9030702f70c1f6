"""Nested callbacks, threads and assumptions, from bytecode to the report and back through `replay`."""

from harness.example import build_example
from harness.programs import ASSUMING, NESTING, RACING
from support import FolderTest, ProjectTest


class RealWitnesses(ProjectTest):
    def load(self, program):
        self.build(program.source)
        self.write("app.cbcftl", program.rules)
        self.configure('specs = ["app.cbcftl"]\n')

    def assert_replays(self):
        self.run_command("verify", "--output", "report.json", status=1)
        self.run_command("replay", "report.json", status=0)

    def test_a_nested_callback(self):
        self.load(NESTING)
        self.assertRegex(
            self.run_command("verify", status=1).stdout,
            r"calls \w+\.setChecked\(true\) .*\n"
            r" +\d\.   \w+\.onCheckedChanged\(.*\s+sets `draft` to null .*\n"
            r" +\d\. \(back in player1\.onResume\) +uses `draft`",
        )
        self.assert_replays()

    def test_a_race(self):
        self.load(RACING)
        self.assertRegex(
            self.run_command("verify", status=1).stdout,
            r"\d\. \[thread 1\] \w+\.run\(\).* sets `draft` to null .*\n"
            r" +\d\. \(back in player1\.onResume\) +uses `draft`",
        )
        self.assert_replays()

    def test_a_rule_s_known_exception(self):
        self.load(ASSUMING)
        (proof,) = self.report(status=0)["results"]
        self.assertIn("No test calls <onDestroy> twice.", " ".join(proof["assumes"]))


class Example(FolderTest):
    def test_a_history_that_constructs_an_anonymous_class_replays(self):
        build_example(self.folder, fixed=False)
        for report in ("report.json", "report.txt"):
            with self.subTest(report):
                self.run_command("verify", "--verbose", "--output", report, status=1)
                self.assertIn("new demo.Ticker.1()", (self.folder / report).read_text())
                self.assertIn("run_while_posted", self.run_command("replay", report, status=0).stdout)
