"""Files from before witnesses had threads and depths, and proofs their assumptions, keep their meaning."""

import json
import shutil

from harness import ROOT, framework_jar
from harness.example import build_example
from support import FolderTest

STORED = ROOT / "tests" / "cli" / "stored" / "ticker.json"


class EarlierReport(FolderTest):
    def assert_includes(self, new, old):
        """`new` has every field of `old`, at any depth, with the same value."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_includes(new[key], value)
        elif isinstance(old, list):
            for new_item, old_item in zip(new, old, strict=True):
                self.assert_includes(new_item, old_item)
        else:
            self.assertEqual(new, old)

    def test_it_is_read_whole(self):
        merged = json.loads(self.run_command("merge", STORED, "--format", "json", status=1).stdout)
        self.assert_includes(merged, json.loads(STORED.read_text()))
        (assumption,) = merged["results"][1]["assumes"]
        self.assertIn("never inside a framework call", assumption)

    def test_its_witness_reads_as_it_did(self):
        self.assertEqual(
            self.run_command("merge", STORED, "--format", "text", status=1).stdout.partition("\n\n")[0],
            """\
src/demo/Ticker.java:15: alarm: `clock` can be null here [null-field]
  1. ticker1.onCreate(_)                                  Ticker.java:8
  2. ticker1.onStart()    calls handler1.post(runnable1)  Ticker.java:24
  3. ticker1.onStop()     sets `clock` to null            Ticker.java:30
  4. runnable1.run()      uses `clock`, which is null     Ticker.java:15""",
        )

    def test_its_history_replays(self):
        self.assertIn("allowed: 14 messages", self.run_command("replay", STORED, status=0).stdout)

    def test_it_serves_as_a_baseline(self):
        build_example(self.folder, fixed=False)
        self.assertIn("1 in the baseline", self.run_command("verify", "--baseline", STORED, status=0).stdout)


class EarlierConfiguration(FolderTest):
    def test_it_opens_with_its_rules_and_baseline(self):
        build_example(self.folder, fixed=False)
        shutil.copytree(STORED.parent, self.folder, dirs_exist_ok=True)
        shutil.copy(framework_jar(), self.folder / "framework.jar")
        self.write("rules/posts.cbcftl", (ROOT / "tests" / "spec" / "stored" / "version1.cbcftl").read_text())
        done = self.run_command("verify", "--format", "json", status=0)
        self.assertEqual(done.stderr, "")
        (alarm,) = json.loads(done.stdout)["results"]
        self.assertEqual(alarm["suppression"], "The kiosk never leaves this screen")
        self.assertTrue(alarm["baselined"])
        self.assertEqual({rule for step in alarm["witness"] for rule in step["rules"]}, {"counts"})
