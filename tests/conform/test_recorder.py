"""The recorder as a user runs it, on a plain JVM."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from conform.app import recorder
from harness.binary import run_hindsight

DECLARATIONS = "main1: shop.Main, vendor.Feed\nintPredicate1: java.util.function.IntPredicate\n"
MESSAGES = """
ci main1 = new vendor.Feed("a \\"b\\" // thread 2")
ci main1.open()
 cb main1.onOpen()
  ci main1.onOpen()
  ci "IDLE" = vendor.Feed.state(-1, _, 97)
 cbret main1.onOpen()
 cb main1.onReady(true)
 cbret main1.onReady(true)
ci main1.onOpen()
ci "IDLE" = vendor.Feed.state(-1, _, 97)
ci main1.onReady(false)
ci true = main1.offer(intPredicate1)
 cb intPredicate1.test(7)
 cbret true = intPredicate1.test(7)
"""


class Recorder(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        sources = Path(__file__).with_name("sample").rglob("*.java")
        subprocess.run(["javac", "-classpath", recorder(), "-d", cls.folder, *sources], check=True)
        (cls.folder / "feed.throws2.txt").write_text("from an earlier run")
        cls.java(f"-javaagent:{recorder()}=shop").check_returncode()

    @classmethod
    def java(cls, *options):
        command = ["java", *options, "-classpath", f".:{recorder()}", "shop.Main", "feed.txt", "threads.txt"]
        return subprocess.run(command, cwd=cls.folder, capture_output=True, text=True, check=False)

    def replay(self, history, rule):
        (self.folder / "rule.cbcftl").write_text(rule)
        return run_hindsight("replay", history, "--spec", "rule.cbcftl", cwd=self.folder)

    def test_calls_and_callbacks_with_their_nesting(self):
        self.assertEqual(
            (self.folder / "feed.txt").read_text(),
            f"{DECLARATIONS}intPredicate2: java.util.function.IntPredicate\n"
            f"{MESSAGES}ci main1.offer(intPredicate2)\n cb intPredicate2.test(7)\n",
        )

    def test_only_an_exception_of_the_framework_ends_a_history(self):
        self.assertEqual(
            [file.read_text() for file in self.folder.glob("feed.throws*")],
            [f'{DECLARATIONS}{MESSAGES}ci main1.close() throws java.lang.IllegalStateException // "not\\u000aopen"\n'],
        )

    def test_a_call_that_waits_stands_where_it_returns(self):
        self.assertEqual(
            (self.folder / "threads.txt").read_text().partition("\n\n")[2],
            "ci thread1 = new java.lang.Thread()\nci thread1.start()\n"
            "cb thread1.run() // thread 1\ncbret thread1.run() // thread 1\nci thread1.join()\n",
        )
        self.assertIn("join_waits_for_run", self.replay("threads.txt", "").stdout.partition("allowed")[2])

    def test_replay_tells_a_true_rule_from_a_false_one(self):
        for history, rule, status in (
            ("feed.txt", "cb f.onReady(_) => once cbret f.onOpen()", 0),
            ("feed.txt", "cb f.onOpen() => once cbret f.onReady(_)", 1),
            ("feed.throws1.txt", "ci f.close() throws IllegalStateException => once ci f.open()", 0),
            ("feed.throws1.txt", "ci f.close() throws IllegalStateException => never ci f.open()", 1),
        ):
            done = self.replay(history, f"rule own(f: vendor.Feed): {rule};")
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
            self.assertIn("own", done.stdout)

    def test_a_missing_agent_or_package_is_named(self):
        for options, advice in (
            ([], "needs the JVM option"),
            ([f"-javaagent:{recorder()}"], "name the app's packages"),
        ):
            done = self.java(*options)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn(advice, done.stderr)
