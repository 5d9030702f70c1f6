"""What a change makes the server redo, and what it does not."""

import shutil

from fixture import FIXED_PLAYER, IMPORTS, PAUSE_RULE, PLAYER, STOP_RULE, ServerTest, results, verdicts


class RuleChangeTest(ServerTest):
    def setUp(self):
        self.player = self.project()
        self.client = self.start(self.player)
        self.client.open(self.player.rules)
        self.before = self.client.settle()

    def change(self):
        """Searches run and verdicts reused since the last call."""
        before, self.before = self.before, self.client.settle()
        return self.before["verified"] - before["verified"], self.before["reused"] - before["reused"]

    def test_a_comment_starts_no_search(self):
        self.client.replace(self.player.rules, "rule", "// Is this true?\n\nrule")
        self.assertEqual(self.change(), (0, 2))

    def test_a_rename_starts_no_search_and_shows_in_the_results(self):
        renamed = STOP_RULE.replace("stop_while_alive", "alive").replace("(a:", "(it:").replace(" a.", " it.")
        self.client.set_text(self.player.rules, IMPORTS + renamed)
        self.assertEqual(self.change(), (0, 2))
        self.assertEqual(self.client.diagnostics[self.player.source][1]["data"]["rules"], ["alive"])

    def test_a_new_rule_redoes_only_the_alarm_that_it_excludes(self):
        revision = results(self.client)["title"]["revision"]
        self.client.append(self.player.rules, PAUSE_RULE)
        self.assertEqual(self.change()[1], 1)
        self.assertEqual(results(self.client)["title"]["revision"], revision)
        self.assertEqual(verdicts(self.client, self.player.source), ["refuted", "refuted"])

    def test_removing_a_rule_redoes_only_the_proof_that_used_it(self):
        self.client.set_text(self.player.rules, IMPORTS)
        self.assertEqual(self.change()[1], 1)
        self.assertEqual(verdicts(self.client, self.player.source), ["alarm", "alarm"])

    def test_a_change_in_the_traits_redoes_everything(self):
        self.client.append(self.player.rules, "rule threads: cb Activity.*(...) runs on main;")
        self.assertEqual(self.change()[1], 0)
        self.client.replace(self.player.rules, "rule threads", "/// Only the name is new.\nrule on_main")
        self.assertEqual(self.change(), (0, 2))
        self.client.replace(self.player.rules, "*(...)", "on*(...)")
        self.assertEqual(self.change()[1], 0)

    def test_a_change_in_the_conventions_models_the_app_anew(self):
        original = self.client.texts[self.player.rules]
        self.player.build(
            PLAYER.replace(
                "private StringBuilder log;",
                "static Object made() { return new Player(); }\n  private StringBuilder log;",
            )
        )
        self.client.append(
            self.player.rules, "rule platform_launches_components: cb new android.app.Service() is launched;"
        )
        self.change()
        self.assertEqual(verdicts(self.client, self.player.source), [])
        self.client.set_text(self.player.rules, original)
        self.change()
        self.assertEqual(verdicts(self.client, self.player.source), ["alarm", "refuted"])

    def test_a_file_with_an_error_keeps_its_traits(self):
        self.client.append(self.player.rules, "rule threads: cb Activity.*(...) runs on main;")
        self.change()
        self.client.replace(self.player.rules, "runs on main", "runs on")
        self.assertEqual(self.change()[0], 0)

    def test_a_new_assumption_redoes_the_proof_that_quotes_it(self):
        self.client.replace(self.player.rules, "rule", "/// Assumes: Nothing restarts it.\nrule")
        self.assertEqual(self.change(), (1, 1))

    def test_undoing_an_edit_starts_no_search(self):
        original = self.client.texts[self.player.rules]
        self.client.set_text(self.player.rules, IMPORTS)
        self.assertGreater(self.change()[0], 0)
        self.client.set_text(self.player.rules, original)
        self.assertEqual(self.change(), (0, 2))
        self.assertEqual(verdicts(self.client, self.player.source), ["alarm", "refuted"])

    def test_the_verdict_before_an_edit_is_forgotten_after_many_others(self):
        original = self.client.texts[self.player.rules]
        self.client.set_text(self.player.rules, IMPORTS)
        self.change()
        for number in range(25):
            self.client.set_text(
                self.player.rules, IMPORTS + f"rule r(a: Activity): cb a.onTrimMemory({number}) => true;"
            )
            self.change()
        self.client.set_text(self.player.rules, original)
        self.assertEqual(self.change(), (1, 1))
        self.assertEqual(verdicts(self.client, self.player.source), ["alarm", "refuted"])

    def test_a_new_rule_can_make_a_refuted_line_unreachable(self):
        self.client.append(self.player.rules, "rule wrong(a: Activity): cb a.onCreate(_) => false;")
        self.client.settle()
        self.assertTrue(results(self.client)["title"]["unreachable"])

    def test_a_witness_cannot_answer_for_callins_that_it_did_not_record(self):
        # `onStop` always calls `append`, but no rule named that when the witness was found.
        self.client.set_text(self.player.rules, IMPORTS + "rule r(a: Activity): cb a.onPause() => once cb a.onStop();")
        self.client.settle()
        self.client.append(
            self.player.rules, "rule s(a: Activity): cb a.onPause() => never ci StringBuilder.append(_);"
        )
        self.client.settle()
        self.assertEqual(results(self.client)["log"]["verdict"], "refuted")

    def test_a_burst_of_edits_ends_in_the_verdicts_of_the_last(self):
        for round in range(50):
            self.client.set_text(self.player.rules, IMPORTS + (PAUSE_RULE if round % 2 else STOP_RULE))
        self.assertEqual(self.client.settle()["pending"], 0)
        self.assertEqual(verdicts(self.client, self.player.source), ["refuted", "alarm"])


class FileChangeTest(ServerTest):
    def wait_for_verdicts(self, client, project, expected):
        client.wait_for(lambda _: verdicts(client, project.source) == expected)

    def test_notices_a_rebuild_and_a_saved_rule_by_itself(self):
        project = self.project(IMPORTS)
        client = self.start(project)
        project.build(FIXED_PLAYER)
        self.wait_for_verdicts(client, project, ["refuted", "alarm"])
        project.rules.write_text(IMPORTS + STOP_RULE)
        self.wait_for_verdicts(client, project, ["refuted", "refuted"])

    def test_a_rebuild_that_changes_nothing_starts_no_search(self):
        project = self.project()
        client = self.start(project)
        before = client.settle()
        project.build(PLAYER)
        after = client.settle()
        self.assertEqual((after["verified"], after["reused"]), (before["verified"], before["reused"] + 2))

    def test_survives_a_half_written_app(self):
        project = self.project()
        jar = project.root / "app.jar"

        def packed():
            return (project.root / shutil.make_archive(project.root / "packed", "zip", project.classes)).read_bytes()

        jar.write_bytes(packed())
        project.configure(app=["app.jar"])
        client = self.start(project)
        project.build(FIXED_PLAYER)
        whole = packed()

        for broken in (whole[: len(whole) // 2], b""):
            jar.write_bytes(broken)
            client.settle()
            self.assertEqual([result["state"] for result in results(client).values()], ["stale", "stale"])
            self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])
            self.assertIn("stale", client.diagnostics[project.source][0]["message"])
            self.assertIn("app.jar", client.request("hindsight/status")["folders"][0]["message"])

        jar.write_bytes(whole)
        client.settle()
        self.assertEqual([result["state"] for result in results(client).values()], ["current", "current"])
        self.assertEqual(verdicts(client, project.source), ["refuted", "refuted"])

    def test_a_larger_timeout_redoes_only_what_ran_out_of_time(self):
        project = self.project()
        project.configure(timeout=1e-9)
        client = self.start(project)
        self.assertEqual(verdicts(client, project.source), ["unknown", "unknown"])
        project.configure(timeout=100)
        searches = client.settle()["verified"]
        self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])
        project.configure(timeout=200)
        self.assertEqual(client.settle()["verified"], searches)
