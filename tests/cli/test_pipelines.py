"""Baselines, suppressions and shards."""

import difflib
import json
import re
import shutil
import subprocess

from harness import ROOT, compile_java, hindsight_binary
from harness.binary import isolated_environment
from support import DESTROY_ONCE, SOURCE, SOURCE_PATH, ProjectTest, line_of, untimed

MOVED = SOURCE.replace("public class", "\n\n\npublic class")
WORSE = MOVED.replace("    volume = new Object();\n", "")

# Runs each task of a job at once, and prints a job id as it does where there are several clusters.
SBATCH = r"""sbatch() {
  local last=1
  [[ $* =~ --array=1-([0-9]+) ]] && last=${BASH_REMATCH[1]}
  [[ $* =~ afterany: && ! $* =~ afterany:1\  ]] && return 1
  for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task sh -c "${*: -1}"; done
  echo "1;cluster"
}
"""


class Baselines(ProjectTest):
    def setUp(self):
        super().setUp()
        self.run_command("verify", "--output", "baseline.json", status=1)

    def test_old_findings_pass_after_lines_move(self):
        self.build(MOVED)
        text = self.run_command("verify", "--baseline", "baseline.json", status=0).stdout
        self.assertIn("0 alarms, 0 unknown, 1 refuted, 3 in the baseline", text)
        self.assertNotIn("alarm:", text)

    def test_only_a_new_finding_fails(self):
        self.build(WORSE)
        self.configure('baseline = "baseline.json"\n')
        new = [result["line"] for result in self.report()["results"] if not result["baselined"]]
        self.assertEqual(new, [line_of("safe", WORSE)])
        self.assertEqual(self.report("--no-baseline")["summary"]["alarms"], 4)

    def test_an_unknown_does_not_excuse_an_alarm(self):
        old = json.loads((self.folder / "baseline.json").read_text())
        old["results"][0]["verdict"] = "unknown"
        summary = self.report("--baseline", self.write("baseline.json", json.dumps(old)))["summary"]
        self.assertEqual((summary["alarms"], summary["baselined"]), (1, 2))

    def test_a_baseline_that_a_windows_shell_saved(self):
        file = self.folder / "baseline.json"
        file.write_bytes(file.read_text().replace("\n", "\r\n").encode("utf-16"))
        self.report("--baseline", file, status=0)

    def test_a_bad_baseline_is_an_error(self):
        self.assertIn("missing.json", self.refusal("verify", "--baseline", "missing.json"))
        for text, words in [
            ('{"version": 2, "results": []}', "it has version 2"),
            ('{"version": 1, "results": [', "parse error"),
            ('{"version": 1, "results": [{"check": "assert"}]}', "fingerprint"),
            ('{"version": "2.1.0", "runs": []}', "--format json"),
            ("", "it is empty"),
            ("[" * 100_000, "nested too deeply"),
        ]:
            with self.subTest(words):
                self.assertIn(words, self.refusal("verify", "--baseline", self.write("bad.json", text)))


class ShortBaselines(ProjectTest):
    NAME = "hindsight-baseline.json"

    def record(self, *options, status=1):
        done = self.run_command("verify", "--output", self.NAME, *options, status=status)
        return (self.folder / self.NAME).read_text().splitlines(), done.stderr

    def test_a_diff_shows_only_the_findings_that_came_or_went(self):
        before, _ = self.record()
        self.assertLessEqual(len(before), 3 * 8 + 6)
        self.build(MOVED)
        self.assertEqual(self.record()[0], before)
        self.report("--baseline", self.NAME, status=0)
        self.build(WORSE)
        changes = [line for line in difflib.ndiff(before, self.record()[0]) if line[0] in "+-"]
        self.assertEqual([line[0] for line in changes], ["+"] * 8)
        self.assertIn('"subject": "volume"', "".join(changes))

    def test_any_name_keeps_the_form_and_a_suppressed_finding_stays_out(self):
        self.configure('[[suppress]]\nmethod = "demo.Player.onStart"\nreason = "known"\n')
        self.run_command("verify", "--format", "baseline", "--output", "b.json", status=1)
        written = (self.folder / "b.json").read_text()
        self.assertEqual(len(json.loads(written)["results"]), 2)
        self.run_command("verify", "--baseline", "b.json", "--output", "b.json", status=0)
        self.assertEqual((self.folder / "b.json").read_text(), written)

    def test_writing_over_the_baseline_says_what_is_now_accepted(self):
        self.record()
        self.assertNotIn("accepted", self.record("--baseline", self.NAME, status=0)[1])
        self.build(WORSE)
        self.assertIn("note: 1 new finding is now accepted", self.record("--baseline", self.NAME)[1])

    def test_an_entry_that_matches_nothing_gets_a_warning_from_a_whole_run(self):
        self.build(WORSE)
        self.record()
        self.build(SOURCE)
        (warning,) = self.report("--baseline", self.NAME, status=0)["warnings"]
        self.assertIn("1 finding of the baseline no longer matches anything: `volume` in demo.Player.onPause", warning)
        for part in (["--check", "assert"], ["--shard", "1/2"], ["--at", f"Player.java:{line_of('first')}"]):
            self.assertEqual(self.report("--baseline", self.NAME, *part, status=0)["warnings"], [])


class Suppressions(ProjectTest):
    def test_by_configuration_and_by_comment(self):
        fingerprint = self.report()["results"][0]["fingerprint"]
        self.configure(
            f'[[suppress]]\nfingerprint = "{fingerprint}"\nreason = "one"\n'
            '[[suppress]]\nmethod = "demo.Player.onStart"\ncheck = "null-field"\nreason = "two"\n'
        )
        self.assertEqual([result.get("suppression") for result in self.report()["results"]], ["one", "two", None, None])

        self.write(SOURCE_PATH, SOURCE.replace("// once", "// hindsight-ignore null-field: three"))
        last = self.report(status=0)["results"][-1]
        self.assertEqual((last["verdict"], last["suppression"]), ("alarm", "three"))
        self.assertIn("(suppressed: three)", self.run_command("verify", "--verbose", status=0).stdout)

    def test_sarif_names_their_kinds_or_leaves_them_out(self):
        self.configure('[[suppress]]\nmethod = "demo.Player.onStart"\nreason = "two"\n')
        self.write(SOURCE_PATH, SOURCE.replace("// once", "// hindsight-ignore null-field: three"))
        self.run_command("verify", "--output", "report.json", status=1)

        def kinds(*options):
            log = json.loads(self.run_command("merge", "report.json", "--format", "sarif", *options, status=1).stdout)
            return [[one["kind"] for one in result["suppressions"]] for result in log["runs"][0]["results"]]

        self.assertEqual(kinds()[0], [])
        self.assertCountEqual(kinds(), [[], ["external"], ["inSource"]])
        self.assertEqual(kinds("--omit-accepted"), [[]])


class Shards(ProjectTest):
    def shard(self, part, *options):
        name = f"shard-{len(list(self.folder.glob('shard-*')))}.json"
        command = [hindsight_binary(), "verify", "--shard", part, "--output", name, *options]
        subprocess.run(command, cwd=self.folder, env=isolated_environment(), capture_output=True, check=False)
        return name

    def test_merged_shards_equal_one_run(self):
        whole = untimed(self.report())
        for count in (1, 3, 6):
            shards = [self.shard(f"{index}/{count}") for index in range(count, 0, -1)]
            self.assertEqual(untimed(json.loads(self.run_command("merge", *shards, status=1).stdout)), whole)
        for style in ("text", "sarif", "html"):
            merged = self.run_command("merge", *shards, "--format", style, status=1).stdout
            self.assertEqual(merged, self.run_command("verify", "--format", style, status=1).stdout)

    def test_merge_takes_a_baseline(self):
        self.run_command("verify", "--output", "baseline.json", status=1)
        self.run_command("merge", self.shard("1/2"), self.shard("2/2"), "--baseline", "baseline.json", status=0)

    def test_shards_that_do_not_make_one_run_are_refused(self):
        first, second = self.shard("1/2"), self.shard("2/2")
        self.run_command("verify", "--output", "whole.json", status=1)
        self.assertIn("shard 2/2 is missing", self.refusal("merge", first))
        self.assertIn("shard 1/2 is repeated", self.refusal("merge", first, second, first))
        self.assertIn("is one of 3", self.refusal("merge", first, self.shard("2/3")))
        self.assertIn("is a whole run", self.refusal("merge", first, second, "whole.json"))
        other_rules = self.shard("2/2", "--spec", self.write("rules.cbcftl", DESTROY_ONCE))
        self.assertIn("different runs", self.refusal("merge", first, other_rules))
        self.build(WORSE)
        self.assertIn("different runs", self.refusal("merge", first, self.shard("2/2")))


class Recipes(ProjectTest):
    """Runs the shell blocks of the manual as they are printed."""

    def recipe(self, heading):
        page = (ROOT / "docs" / "pipelines.md").read_text(encoding="utf-8")
        return re.findall(rf"(?s)# {heading}\n.*?```\w+\n(.*?)```", page)[0]

    def run_recipe(self, heading):
        return self.run_shell(self.recipe(heading), self.folder)

    def pack(self, source, name):
        classes = compile_java({"demo/Player.java": source}, self.folder / "scratch")
        archive = shutil.make_archive(str(self.folder / "scratch"), "zip", classes)
        shutil.move(archive, self.write(name, ""))

    def test_many_apps(self):
        self.pack(SOURCE, "apps/café player.apk")
        self.pack(WORSE, "apps/worse.apk")
        self.write("apps/broken.apk", "not an app")
        done = self.run_recipe("Many apps with GNU Parallel")
        reports = {path.name: json.loads(path.read_text()) for path in (self.folder / "reports").iterdir()}
        alarms = {name: report["summary"]["alarms"] for name, report in reports.items()}
        self.assertEqual(alarms, {"café player.json": 3, "worse.json": 4}, done.stderr)
        log = (self.folder / "jobs.log").read_text().splitlines()[1:]
        self.assertEqual(sorted(line.split("\t")[6] for line in log), ["1", "1", "2"])

    def test_one_app_in_shards(self):
        self.pack(SOURCE, "app.apk")
        done = self.run_recipe("Shards")
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertEqual(
            untimed(json.loads((self.folder / "report.json").read_text())), untimed(self.report("app.apk"))
        )

    def test_slurm_with_a_stand_in_for_sbatch(self):
        self.pack(SOURCE, "app.apk")
        done = self.run_shell(SBATCH + self.recipe("Slurm"), self.folder)
        self.assertEqual(len(list(self.folder.glob("shards/*.json"))), 16, done.stderr)
        whole = self.run_command("verify", "app.apk", "--format", "html", status=1).stdout
        self.assertEqual((self.folder / "report.html").read_text(), whole)

    def test_the_command_for_code_scanning(self):
        (verify,) = re.findall(r"- run: (hindsight .*)", self.recipe("GitHub code scanning"))
        self.configure('[[suppress]]\nmethod = "demo.Player.onStart"\nreason = "known"\n')
        self.assertEqual(self.run_shell(verify, self.folder).returncode, 1)
        self.assertEqual(len(json.loads((self.folder / "hindsight.sarif").read_text())["runs"][0]["results"]), 2)

    def test_the_commands_of_the_matrix(self):
        verify, merge = re.findall(r"- run: (.*hindsight .*)", self.recipe("A CI matrix"))
        shards = [verify.replace("${{ matrix.shard }}", shard) for shard in "1234"]
        self.assertNotEqual(self.run_shell(shards[0], self.folder).returncode, 0)
        self.pack(SOURCE, "app-debug.apk")
        self.assertEqual([self.run_shell(shard, self.folder).returncode for shard in shards], [0] * 4)
        self.assertEqual(self.run_shell(f"mkdir shards; mv ?.json shards; {merge}", self.folder).returncode, 1)
        self.assertEqual(len(json.loads((self.folder / "hindsight.sarif").read_text())["runs"][0]["results"]), 3)
