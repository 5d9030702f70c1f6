"""`verify` and `inspect` name the libraries whose callbacks no rule describes."""

import json

from support import ProjectTest, untimed

SOURCE = """package demo;

import android.app.Activity;
import android.os.Handler;
import org.thirdparty.Jobs;

public class Player extends Activity {
  private Object track = new Object();
  private Object cover = new Object();
  private Object title = new Object();

  @Override protected void onStart() {
    Jobs.later(() -> track.toString());
    Jobs.later(() -> cover.toString());
    new Handler().post(() -> title.toString());
  }

  @Override protected void onStop() {
    track = cover = title = null;
  }
}
"""

DESCRIPTION = "rule later_on_main(r: Runnable): ci org.thirdparty.Jobs.later(r) binds r to main;"
JOBS = {"name": "org.thirdparty", "callbacks": ["org.thirdparty.Jobs.later"]}


class UndescribedLibraries(ProjectTest):
    def setUp(self):
        super().setUp()
        self.build(SOURCE)

    def test_verify_counts_the_alarms_that_pass_through_one(self):
        report = self.report()
        self.assertEqual(report["summary"]["alarms"], 3)
        self.assertEqual(report["undescribedLibraries"], [{**JOBS, "alarms": 2}])
        self.assertIn("org.thirdparty (2 alarms)", self.run_command("verify", status=1).stdout)

    def test_one_is_named_even_if_all_is_proved(self):
        self.build(SOURCE.replace("track = cover = title = null;", ""))
        self.assertIn("org.thirdparty (0 alarms)", self.run_command("verify", status=0).stdout)

    def test_shards_add_up(self):
        for index in (1, 2):
            self.write(f"{index}.json", json.dumps(self.report("--shard", f"{index}/2")))
        merged = self.run_command("merge", "1.json", "2.json", "--format", "json", status=1)
        self.assertEqual(untimed(json.loads(merged.stdout)), untimed(self.report()))

    def test_inspect_lists_the_callbacks(self):
        inspection = json.loads(self.run_command("inspect", "--format", "json", status=0).stdout)
        self.assertEqual(inspection["undescribedLibraries"], [JOBS])
        self.assertRegex(self.run_command("inspect", status=0).stdout, r"no rule describes: 1\n +1  org.thirdparty\n")

    def test_a_rule_takes_it_off_the_list(self):
        self.write("jobs.cbcftl", DESCRIPTION)
        self.assertNotIn("undescribedLibraries", self.report("--spec", "jobs.cbcftl"))
