"""The hindsight/* requests of docs/editor-protocol.md."""

import os
import shutil

from fixture import IMPORTS, PAUSE_RULE, PLAYER, ServerTest, line_of, results
from harness import compile_java
from harness.lsp_client import path_of


def status(client):
    (folder,) = client.request("hindsight/status")["folders"]
    return folder


class StatusTest(ServerTest):
    def test_status_and_results_agree_with_the_diagnostics(self):
        project = self.project()
        client = self.start(project, views=True)
        self.assertTrue(client.received("hindsight/didChange"))
        folder = status(client)
        self.assertEqual(folder["state"], "idle")
        self.assertEqual(folder["app"], [project.classes.as_uri()])
        self.assertEqual(folder["configuration"], project.configuration.as_uri())
        self.assertEqual(folder["counts"], {"alarm": 1, "refuted": 1, "unknown": 0, "running": 0, "stale": 0})

        listed = client.request("hindsight/results", {"uri": project.source.as_uri()})["results"]
        self.assertEqual(
            [(result["id"], result["verdict"], result["location"]["range"]) for result in listed],
            [(one["data"]["id"], one["data"]["verdict"], one["range"]) for one in client.diagnostics[project.source]],
        )
        self.assertEqual(client.request("hindsight/results", {"uri": project.rules.as_uri()}), {"results": []})

        client.open(project.rules, "rule")
        client.settle()
        self.assertEqual(status(client)["brokenRules"], [project.rules.as_uri()])

    def test_an_app_that_lacks_a_class_gets_one_warning(self):
        project = self.project()
        project.build(PLAYER.replace("log = null;", "Helper.help();") + "class Helper { static void help() {} }")
        (project.classes / "demo" / "Helper.class").unlink()
        client = self.start(project)
        (warning,) = status(client)["warnings"]
        self.assertIn("demo.Helper", warning)
        self.assertEqual(client.received("window/logMessage"), [{"type": 2, "message": "Hindsight: " + warning}])
        self.assertEqual([each["message"] for each in client.diagnostics[project.configuration]], [warning])

    def test_a_folder_without_an_app_offers_some_and_finds_a_later_build(self):
        project = self.project()
        project.configure(app=None)
        for age, name in enumerate(["new.apk", "old.dex"]):
            (project.root / name).touch()
            os.utime(project.root / name, (0, 1000 - age))
        client = self.start(project)
        self.assertEqual(status(client)["state"], "noApp")
        apps = client.request("hindsight/findApps", {"folder": project.root.as_uri()})["apps"]
        self.assertEqual([app["path"] for app in apps], ["new.apk", "old.dex"])

        shutil.copytree(project.classes, project.root / "app/build/intermediates/javac/debug/classes")
        self.assertEqual(client.settle()["assertions"], 2)
        self.assertEqual(status(client)["state"], "idle")


class EvidenceTest(ServerTest):
    def test_witness(self):
        project = self.project(IMPORTS + "/// Why.\nrule first(a: Activity): cb a.onPause() => once cb a.onResume();")
        client = self.start(project)
        alarm = results(client)["log"]
        witness = client.request("hindsight/witness", {"id": alarm["id"]})
        self.assertEqual(witness["result"], alarm)
        self.assertEqual(witness["failure"]["location"]["line"], line_of("log.append") + 1)

        steps = witness["steps"]
        callbacks = [step for step in steps if step["kind"] == "cb"]
        self.assertEqual([step["name"] for step in callbacks], ["onResume", "onPause", "onPause"])
        self.assertEqual({witness["lanes"][step["lane"]]["type"] for step in callbacks}, {"demo.Player"})
        self.assertEqual([step["rules"] for step in callbacks], [[], ["first"], ["first"]])
        returns = [step for step in steps if step["kind"] == "cbret"]
        self.assertEqual([steps[step["callback"]] for step in returns], callbacks[:2])
        action_lines = [action["location"]["range"]["start"]["line"] for step in steps for action in step["actions"]]
        self.assertIn(line_of("log = null"), action_lines)

        (rule,) = witness["rules"]
        self.assertEqual((rule["documentation"], rule["text"]), ("Why.", "cb a.onPause() => once cb a.onResume()"))
        self.assertEqual(rule["location"]["range"]["start"], client.at(project.rules, "first")["position"])
        self.assertIn("Player.java:", witness["text"])
        self.assertIsNone(client.request("hindsight/proof", {"id": alarm["id"]}))

    def test_a_witness_tells_of_inherited_callbacks_and_of_rules_that_were_off(self):
        example = self.example(fixed=True)
        escaping = example.source.read_text().replace(
            "handler.post(tick);", "handler.post(tick); System.out.println(tick);"
        )
        compile_java({"demo/Ticker.java": escaping}, example.root / "classes")
        example.source.unlink()
        client = self.start(example)
        witness = client.request("hindsight/witness", {"id": results(client)["clock"]["id"]})
        self.assertIn("rule `run_while_posted` was off", " ".join(note["text"] for note in witness["notes"]))
        inherited = {step["name"]: step["inherited"] for step in witness["steps"] if step["kind"] == "cb"}
        self.assertEqual((inherited["onCreate"], inherited["onStop"]), (True, False))
        self.assertRegex(witness["text"], r"(?s)^Ticker.java:15: .*onCreate.* \(the app has no code for it\).* was off")

    def test_generated_files_outlive_a_server_that_was_given_a_place_for_them(self):
        project, storage = self.project('use "activity.cbcftl";'), self.folder() / "copies"
        project.source.unlink()
        uris = []
        for _ in range(2):
            client = self.connect()
            client.initialize(project.root, initializationOptions={"storage": storage.as_uri()})
            client.settle()
            result = results(client)["log"]
            rule = client.request("hindsight/proof", {"id": result["id"]})["rules"][0]
            uris.append([result["location"]["uri"], rule["location"]["uri"]])
            self.assertEqual(client.shut_down(), 0)
            self.assertTrue(all(storage in path_of(uri).parents and path_of(uri).exists() for uri in uris[-1]))
        self.assertEqual(*uris)

    def test_proof(self):
        client = self.start(self.project(IMPORTS + PAUSE_RULE))
        refuted = results(client)["log"]["id"]
        proof = client.request("hindsight/proof", {"id": refuted})
        self.assertEqual([rule["name"] for rule in proof["rules"]], ["pause_after_resume"])
        self.assertFalse(proof["truncated"])
        states = proof["states"]
        self.assertNotIn("next", states[0])
        self.assertIn("onPause", states[0]["callback"])
        self.assertRegex(" ".join(states[0]["formula"]), "not since cb .*onResume")
        self.assertTrue(all(state.get(edge, 0) < len(states) for state in states for edge in ("next", "coveredBy")))
        self.assertTrue(client.request("hindsight/proof", {"id": refuted, "limit": 0})["truncated"])
        self.assertIsNone(client.request("hindsight/witness", {"id": refuted}))
        self.assertIsNone(client.request("hindsight/proof", {"id": "gone"}))

    def test_a_bundled_rule_opens_as_a_copy(self):
        project = self.project(IMPORTS)
        project.configure(default_specs=True)
        client = self.start(project)
        rules = client.request("hindsight/proof", {"id": results(client)["log"]["id"]})["rules"]
        self.assertTrue(rules)
        for rule in rules:
            lines = path_of(rule["location"]["uri"]).read_text().splitlines()
            line = lines[rule["location"]["range"]["start"]["line"]]
            # One of several rules in a declaration opens at its target.
            self.assertRegex(line, rf"{rule['name']}|^  (cb|ci) ")
