"""Accepting a finding, and suppressions that do nothing."""

import shutil
import zipfile

from fixture import PLAYER, WARNING, ServerTest, code_actions, line_of, results, verify
from harness import dex
from harness.lsp_client import ResponseError, path_of


def accept(client, subject, reason):
    """Returns the file that has changed."""
    change = client.request("hindsight/planAcceptance", {"id": results(client)[subject]["id"], "reason": reason})
    client.apply(change["edit"])
    client.save_all()
    client.settle()
    return path_of(change["uri"])


class AcceptanceTest(ServerTest):
    def test_a_comment_goes_above_the_line_as_it_stands_now(self):
        project = self.project()
        client = self.start(project)
        client.open(project.source, "// One.\n// Two.\n" + PLAYER)
        self.assertEqual(accept(client, "log", " always\nresumed "), project.source)
        self.assertIn("    // hindsight-ignore null-field: always resumed\n    /* é", project.source.read_text())
        self.assertEqual(results(client)["log"]["suppressed"], "always resumed")
        self.assertEqual(verify(project.root)[0], 0)
        self.assertNotIn("hindsight.accept", code_actions(client, project.source, "log.append"))

    def test_a_folder_with_only_an_apk(self):
        project, folder = self.project(), self.folder()
        dex({project.classes: project.root / "classes.dex"})
        with zipfile.ZipFile(folder / "player.apk", "w") as apk:
            apk.write(project.root / "classes.dex", "classes.dex")
        shutil.copy(project.rules, folder)
        (folder / "hindsight.toml").write_text('specs = ["app.cbcftl"]\ndefault-specs = false')
        client = self.connect()
        client.initialize(folder)
        client.settle()
        reason = 'see "C:\\users" ]] é'
        self.assertEqual(accept(client, "log", reason), folder / "hindsight.toml")
        self.assertEqual(results(client)["log"]["suppressed"], reason)
        self.assertEqual(verify(folder)[0], 0)

    def test_what_a_comment_cannot_say_goes_to_the_configuration(self):
        project = self.project()
        client = self.start(project)
        self.assertEqual(accept(client, "log", "ends here \\u000a System.exit(1);"), project.configuration)

        project = self.project("")
        project.build(PLAYER.replace('log.append("paused");', "log.append(title.length());"))
        client = self.start(project)
        self.assertEqual(accept(client, "log", "only this one"), project.configuration)
        self.assertEqual(sum("suppressed" in each for each in client.request("hindsight/results")["results"]), 1)

    def test_it_needs_a_reason_and_a_finding(self):
        client = self.start(self.project())
        for subject, reason, fault in (("log", " \n", "needs a reason"), ("title", "why", "no finding")):
            with self.assertRaisesRegex(ResponseError, fault):
                accept(client, subject, reason)

    def test_the_command_asks_for_the_reason(self):
        project = self.project()
        client = self.start(project)
        client.answers["window/showMessageRequest"] = lambda question: question["actions"][1]
        client.execute(code_actions(client, project.source, "log.append")["hindsight.accept"])
        client.settle()
        client.apply(client.received("workspace/applyEdit")[0]["edit"])
        client.settle()
        self.assertEqual(results(client)["log"]["suppressed"], "It is too rare to matter")


class IdleSuppressionTest(ServerTest):
    def idle(self, client, file):
        client.settle()
        found = [each for each in client.diagnostics.get(file, []) if each.get("code") == "idle-suppression"]
        self.assertLessEqual({each["severity"] for each in found}, {WARNING})
        return {each["range"]["start"]["line"]: each["message"] for each in found}

    def test_a_comment_says_why_it_does_nothing(self):
        project = self.project()
        client = self.start(project)
        client.open(project.source)
        for comment, why in (("null-field", "reason"), ("null_field: why", "`null-field`"), ("null-field: why", None)):
            client.set_text(project.source, PLAYER.replace("    /* é", f"    // hindsight-ignore {comment}\n    /* é"))
            idle = self.idle(client, project.source)
            self.assertEqual(list(idle), [line_of("log.append")] if why else [])
            self.assertTrue(all(why in message for message in idle.values()), idle)

    def test_a_table_says_why_it_does_nothing(self):
        project = self.project()
        client = self.start(project)
        client.open(project.configuration)
        client.append(project.configuration, '[[suppress]]\nmethod = "Player.onPause"\nreason = "why"\n')
        ((line, message),) = self.idle(client, project.configuration).items()
        self.assertEqual(line, line_of("[[", client.texts[project.configuration]))
        self.assertIn("demo.Player.onPause", message)
