"""SARIF as GitHub's code scanning takes it."""

import json

from support import FolderTest
from test_formats import result
from test_html import large_report


class CodeScanning(FolderTest):
    def run_of(self, report):
        stored = self.write("report.json", json.dumps(report))
        (run,) = json.loads(self.run_command("merge", stored, "--format", "sarif", status=1).stdout)["runs"]
        return run

    def test_the_best_come_first_and_levels_follow_the_likelihood(self):
        results = self.run_of(large_report())["results"]
        self.assertEqual(
            [(one["level"], one["properties"]["likelihood"]) for one in results],
            [("error", "likely")] * 20 + [("warning", "rare")] * 20 + [("note", "doubtful")] * 20,
        )
        self.assertEqual([one["properties"]["rank"] for one in results], [number // 2 + 1 for number in range(60)])

    def test_a_result_has_its_steps_and_its_fix(self):
        (fixed,) = [one for one in self.run_of(large_report())["results"] if "relatedLocations" in one]
        self.assertRegex(fixed["message"]["text"], r"To see it: Open Ticker\..* Fix, proved: .* \(Ticker.java:27\)\.$")
        self.assertEqual(fixed["relatedLocations"][0]["physicalLocation"]["region"], {"startLine": 27})

    def test_the_help_of_a_check_says_how_to_fix_it(self):
        report = large_report() | {"rules": {"late_call": "It throws.\nFix: Call it\nearlier.\nProves: is not late"}}
        helps = {rule["id"]: rule["help"]["text"] for rule in self.run_of(report)["tool"]["driver"]["rules"]}
        self.assertEqual(helps["late_call"], "It throws.\n\nFix: Call it earlier.")
        self.assertIn("Fix: Stop the late callback", helps["null-field"])

    def test_past_the_limit_the_worst_results_are_left_out(self):
        unknowns = [result(line, "unknown", "") for line in range(25_000)]
        run = self.run_of({"version": 1, "results": [*unknowns, result(25_000, "alarm", "")]})
        self.assertEqual((len(run["results"]), run["results"][0]["level"]), (25_000, "error"))
        self.assertIn("1 more", run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"])
