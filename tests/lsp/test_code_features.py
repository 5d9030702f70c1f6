"""Hovers, lenses and code actions in Java files."""

import re

from fixture import (
    HINT,
    IMPORTS,
    PAUSE_RULE,
    PLAYER,
    STOP_RULE,
    ServerTest,
    code_actions,
    line_of,
    results,
    verdicts,
)
from harness.lsp_client import path_of


def hover(client, file, marker):
    result = client.request("textDocument/hover", client.at(file, marker))
    return result and result["contents"]["value"]


def lenses(client, file):
    return client.request("textDocument/codeLens", {"textDocument": {"uri": file.as_uri()}})


class HoverTest(ServerTest):
    def test_an_assertion_shows_its_disjuncts(self):
        project = self.project(IMPORTS + PAUSE_RULE)
        text = hover(self.start(project), project.source, "log.append")
        self.assertIn("**refuted**", text)
        self.assertRegex(text, r"history .*\nheap .*log == null.*\n(.*\n)*formula ")
        self.assertRegex(text, r"history +cb (\w+)\.onPause\(\)\n(.+\n)+formula +cbret \1\.onPause\(\) not since")

    def test_no_state_is_shown_twice(self):
        example = self.example(fixed=True)
        text = hover(self.start(example), example.source, "clock.setText")
        states = re.findall(r"(?s)history (.*?)formula", text)
        self.assertEqual(len(states), len(set(states)))
        self.assertRegex(text, r"formula .*\.post\(.*\n(.*\n)*or +.*\.postDelayed\(")

    def test_a_covered_line_shows_the_instantiated_formula(self):
        project = self.project(IMPORTS + PAUSE_RULE)
        client = self.start(project)
        text = hover(client, project.source, "log = null")
        self.assertRegex(text, r"cbret (\w+)\.onPause\(\) not since cb \1\.onResume\(\)")
        self.assertIsNone(hover(client, project.source, "import android"))

    def test_an_alarm_shows_its_witness(self):
        project = self.project()
        self.assertRegex(
            hover(self.start(project), project.source, "log.append"), r"\*\*alarm\*\*(.|\n)*\d\. \w+\.onPause"
        )

    def test_text_from_a_rule_stays_text(self):
        comment = "/// [link](command:evil) <img src=x> ``` # heading"
        project = self.project(IMPORTS + comment + STOP_RULE)
        client = self.start(project)
        page = client.execute({"command": "hindsight.explain", "arguments": [results(client)["title"]["id"]]})
        text = path_of(page["uri"]).read_text()
        self.assertIn(r"\[link\]\(command\:evil\) \<img src\=x\>", text)
        self.assertNotIn("``` #", text)

    def test_text_from_the_app_stays_text(self):
        link = "` [x](command:evil) <b> ``` #"
        project = self.project()
        project.build(PLAYER.replace("title", "t" * len(link)))
        compiled = project.classes / "demo" / "Player.class"
        compiled.write_bytes(compiled.read_bytes().replace(b"t" * len(link), link.encode()))
        client = self.start(project)
        page = client.execute({"command": "hindsight.explain", "arguments": [results(client)[link]["id"]]})
        hovered = client.request("textDocument/hover", client.at(project.source, 't.append("stopped")'))
        for text in (path_of(page["uri"]).read_text(), hovered["contents"]["value"]):
            self.assertIn("evil", text)
            neither_escaped_nor_code = re.sub(r"(?s)\\.|(`+)(?!`).*?(?<!`)\1(?!`)", "", text)
            self.assertNotRegex(neither_escaped_nor_code, r"[][<>`]")


class LensTest(ServerTest):
    def test_a_lens_gives_the_verdict_and_opens_the_explanation(self):
        project = self.project()
        client = self.start(project)
        alarm, refuted = lenses(client, project.source)
        self.assertEqual(alarm["range"]["start"]["line"], line_of("log.append"))
        self.assertRegex(alarm["command"]["title"], "^log: alarm")
        self.assertEqual(refuted["command"]["title"], "title: refuted by 1 rule")
        self.assertTrue(client.received("workspace/codeLens/refresh"))

        for lens, expected in ((alarm, "## The witness"), (refuted, "## The invariant")):
            client.execute(lens["command"])
            self.assertIn(expected, path_of(client.received("window/showDocument")[-1]["uri"]).read_text())

    def test_a_client_with_views_gets_its_own_commands(self):
        project = self.project()
        client = self.start(project, views=True)
        commands = [lens["command"]["command"] for lens in lenses(client, project.source)]
        self.assertEqual(commands, ["hindsight.showWitness", "hindsight.showProof"])
        self.assertIn("hindsight.suggestRules", code_actions(client, project.source, "log.append"))


class ActionTest(ServerTest):
    def test_verify_this_dereference(self):
        project = self.project()
        client = self.start(project)
        client.open(project.source)
        self.assertEqual(code_actions(client, project.source, "import android"), {})
        client.execute(code_actions(client, project.source, "notes.append")["hindsight.verifyLine"])
        client.settle()
        added = client.diagnostics[project.source][-1]
        self.assertEqual(added["range"]["start"]["line"], line_of("notes.append"))
        self.assertEqual(added["data"]["verdict"], "refuted")
        self.assertNotIn("hindsight.verifyLine", code_actions(client, project.source, "notes.append"))

        client.close_document(project.source)
        self.assertEqual(client.settle()["assertions"], 2)

    def test_try_again_with_a_larger_budget(self):
        project = self.project()
        project.configure(timeout=1e-9)
        client = self.start(project)
        self.assertEqual(client.diagnostics[project.source][0]["severity"], HINT)
        # Fifteen tries reach a budget of minutes.
        for _ in range(15):
            if retry := code_actions(client, project.source, "log.append").get("hindsight.retry"):
                client.execute(retry)
                client.settle()
        self.assertEqual(verdicts(client, project.source), ["alarm", "unknown"])
