"""A client gets only what it has said that it understands."""

from fixture import IMPORTS, STOP_RULE, ServerTest, offers, results


class PlainClientTest(ServerTest):
    def start_plain(self, project, **capabilities):
        client = self.connect()
        self.server = client.initialize(project.root, capabilities=capabilities)["capabilities"]
        client.settle()
        return client

    def test_it_gets_no_markdown_and_no_related_information(self):
        project = self.project(IMPORTS + "/// A *starred* [word](here) and `co*de`." + STOP_RULE)
        client = self.start_plain(project)
        self.assertEqual((self.server["codeActionProvider"], self.server["renameProvider"]), (True, True))
        self.assertFalse(any("relatedInformation" in each for each in client.diagnostics[project.source]))
        for file, marker, words in (
            (project.source, "log.append", "alarm: `log` can be null"),
            (project.rules, "stop_while", "A *starred* [word](here) and `co*de`."),
            (project.rules, "stop_while", "- `Player.java:25`: "),
        ):
            contents = client.request("textDocument/hover", client.at(file, marker))["contents"]
            self.assertEqual(contents["kind"], "plaintext")
            self.assertIn(words, contents["value"])
            self.assertNotRegex(contents["value"], r"```|\*\*|\\|file:")

    def test_it_gets_the_first_kinds_and_parameters_by_their_text(self):
        project = self.project(IMPORTS + STOP_RULE + "let both(a: Activity, n) = true;\nlet p(a) = both(a, 1);")
        client = self.start_plain(project)
        symbols = client.request("textDocument/documentSymbol", {"textDocument": {"uri": project.rules.as_uri()}})
        self.assertLessEqual(max(symbol["kind"] for symbol in symbols), 18)
        (signature,) = client.request("textDocument/signatureHelp", client.at(project.rules, "1)"))["signatures"]
        self.assertEqual([each["label"] for each in signature["parameters"]], ["a: Activity", "n"])

    def test_code_actions_are_commands(self):
        project = self.project(STOP_RULE)
        client = self.start_plain(project, workspace={"applyEdit": True})
        self.assertIn("hindsight.explain", [each["command"] for each in offers(client, project.source, "log.append")])
        client.execute(offers(client, project.rules, "Activity")[0])
        client.apply(client.received("workspace/applyEdit")[0]["edit"])
        self.assertIn(IMPORTS, client.texts[project.rules])

    def test_one_that_cannot_apply_edits_is_told_what_to_add(self):
        project = self.project(STOP_RULE)
        client = self.start_plain(project)
        self.assertEqual(offers(client, project.rules, "Activity"), [])
        client.execute({"command": "hindsight.accept", "arguments": [results(client)["log"]["id"], "why"]})
        self.assertEqual(client.received("workspace/applyEdit"), [])
        self.assertIn(
            "Player.java:20: // hindsight-ignore null-field: why", client.received("window/showMessage")[0]["message"]
        )
