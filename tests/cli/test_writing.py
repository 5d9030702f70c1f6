"""No command damages a file."""

import json
import os
import shlex

from support import DESTROY_ONCE, SOURCE_PATH, ProjectTest

UNFORMATTED = DESTROY_ONCE.replace("rule ", "rule    ")
NOBODY = 65534


class Inputs(ProjectTest):
    def test_a_report_replaces_no_input_by_any_name(self):
        self.configure('specs = ["rules"]\nbaseline = "old.json"\n')
        self.write("rules/app.cbcftl", DESTROY_ONCE)
        self.write("old.json", '{"version": 1, "results": []}')
        self.write("classes/AndroidManifest.xml", '<manifest package="demo"/>')
        (self.folder / "soft.txt").symlink_to(SOURCE_PATH)
        os.link(self.folder / "rules/app.cbcftl", self.folder / "hard.txt")
        for name in (
            SOURCE_PATH,
            "rules/app.cbcftl",
            "classes/demo/Player.class",
            "classes/AndroidManifest.xml",
            "settings.gradle",
            "old.json",
            "soft.txt",
            "hard.txt",
        ):
            with self.subTest(name):
                before = (self.folder / name).read_bytes()
                self.assertIn("would overwrite the input", self.refusal("verify", "--format", "text", "-o", name))
                self.assertEqual((self.folder / name).read_bytes(), before)
        self.assertIn("for source, rules or an app", self.refusal("verify", "-o", "rules/new.cbcftl"))

    def test_merge_replaces_no_shard(self):
        self.run_command("verify", "--shard", "1/1", "-o", "shard.json", status=1)
        for name in ("shard.json", SOURCE_PATH):
            self.assertIn("would overwrite the input", self.refusal("merge", "shard.json", "-o", name))

    def test_a_report_is_written_through_a_link_to_a_new_file(self):
        (self.folder / "latest.json").symlink_to("reports/1.json")
        self.run_command("verify", "-o", "latest.json", status=1)
        self.assertTrue((self.folder / "latest.json").is_symlink())
        self.assertEqual(json.loads((self.folder / "reports/1.json").read_text())["summary"]["alarms"], 3)

    def test_a_read_only_report_stays(self):
        self.write("report.json", "old").chmod(0o444)
        self.assertIn("report.json: cannot be written: it is read-only", self.refusal("verify", "-o", "report.json"))


class Formatting(ProjectTest):
    def setUp(self):
        super().setUp()
        self.rules = self.write("rules/app.cbcftl", UNFORMATTED)

    def test_a_read_only_file_is_left_and_the_others_are_done(self):
        other = self.write("rules/other.cbcftl", UNFORMATTED)
        self.rules.chmod(0o444)
        self.assertIn("app.cbcftl: left alone: it is read-only", self.run_command("fmt", "rules", status=1).stdout)
        self.assertEqual(self.rules.read_text(), UNFORMATTED)
        self.assertNotEqual(other.read_text(), UNFORMATTED)

    def test_hard_links_stay_one_file(self):
        plain = self.write("rules/plain.cbcftl", UNFORMATTED)
        os.link(self.rules, self.folder / "twin")
        self.run_command("fmt", "rules", status=0)
        self.assertTrue(self.rules.samefile(self.folder / "twin"))
        self.assertEqual(self.rules.read_text(), plain.read_text())

    def test_owner_and_permissions_stay(self):
        if os.geteuid() == 0:
            os.chown(self.rules, NOBODY, NOBODY)
        self.rules.chmod(0o640)
        before = self.rules.stat()
        self.run_command("fmt", "rules", status=0)
        after = self.rules.stat()
        self.assertNotEqual(self.rules.read_text(), UNFORMATTED)
        self.assertEqual((after.st_uid, after.st_gid, after.st_mode), (before.st_uid, before.st_gid, before.st_mode))

    def test_a_write_that_finds_no_room_leaves_all_as_it_was(self):
        growing = "".join(f"rule r{number}:cb _.onStop()=>true;" for number in range(30)).ljust(1000)
        self.rules.write_text(growing)
        for links in (1, 2):
            with self.subTest(links=links):
                done = self.run_shell(f"ulimit -f 1; hindsight fmt {shlex.quote(str(self.rules))}", self.folder)
                self.assertEqual(done.returncode, 2, done.stdout + done.stderr)
                self.assertIn("cannot be written", done.stderr)
                self.assertEqual(self.rules.read_text(), growing)
                self.assertEqual(os.listdir(self.rules.parent), ["app.cbcftl"])
                os.link(self.rules, self.folder / f"link{links}")
