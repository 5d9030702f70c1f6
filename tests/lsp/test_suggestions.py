"""From a false alarm to a rule."""

from fixture import IMPORTS, STOP_RULE, ServerTest, code_actions, results, verdicts, verify
from harness.lsp_client import ResponseError, path_of

# Under this rule `log` is null only in a second `onPause`.
RESUMED_FIRST = "rule resumed_first(a: android.app.Activity): cb a.onPause() => once cb a.onResume();\n"


def suggestions(client, subject="log"):
    return client.request("hindsight/suggestRules", {"id": results(client)[subject]["id"]})["suggestions"]


def plan(client, project, suggestion):
    return client.request("hindsight/planRule", {"folder": project.root.as_uri(), "source": suggestion["source"]})


class SuggestionTest(ServerTest):
    def test_each_suggestion_does_what_it_says(self):
        project = self.project(RESUMED_FIRST)
        client = self.start(project)
        offered = suggestions(client)
        completing = [suggestion["completesProof"] for suggestion in offered]
        self.assertTrue(completing[0])
        self.assertEqual(completing, sorted(completing, reverse=True))
        self.assertEqual(project.rules.read_text(), RESUMED_FIRST)

        for suggestion in offered:
            with self.subTest(suggestion["text"]):
                self.assertIn("assum", suggestion["text"].lower())
                client.apply(suggestion["edit"])
                client.settle()
                self.assertIn("import android.app.Activity;", client.texts[project.rules])
                self.assertEqual(client.request("hindsight/status")["folders"][0]["brokenRules"], [])
                result = results(client)["log"]
                self.assertEqual(result["verdict"], "refuted" if suggestion["completesProof"] else "alarm")
                self.assertFalse(result.get("unreachable"))
                client.close_document(project.rules)

    def test_a_refuted_line_has_none(self):
        self.assertEqual(suggestions(self.start(self.project(IMPORTS + STOP_RULE)), "title"), [])

    def test_a_project_without_a_rule_file_gets_one(self):
        for specs in (None, []):
            with self.subTest(specs=specs):
                project = self.project()
                project.configure(specs=specs)
                client = self.start(project)
                suggestion = suggestions(client)[0]
                self.assertEqual(path_of(suggestion["uri"]), project.root / "hindsight.cbcftl")
                client.apply(suggestion["edit"])
                client.settle()
                self.assertEqual(client.request("hindsight/status")["folders"][0]["state"], "idle")
                view = "hindsight/proof" if suggestion["completesProof"] else "hindsight/witness"
                rules = client.request(view, {"id": results(client)["log"]["id"]})["rules"]
                self.assertEqual([rule["name"] for rule in rules], [suggestion["name"]])

    def test_the_command_inserts_a_rule_only_when_one_is_chosen(self):
        project = self.project(RESUMED_FIRST)
        client = self.start(project)
        command = code_actions(client, project.source, "log.append")["hindsight.cannotHappen"]
        client.execute(command)
        client.settle()
        (question,) = client.received("window/showMessageRequest")
        self.assertIn("assumption", question["message"])
        self.assertIn("completes the proof", question["actions"][0]["title"])
        self.assertEqual(client.received("workspace/applyEdit"), [])

        client.answers["window/showMessageRequest"] = lambda params: params["actions"][0]
        client.execute(command)
        client.settle()
        (request,) = client.received("workspace/applyEdit")
        client.apply(request["edit"])
        client.settle()
        self.assertEqual(verdicts(client, project.source)[0], "refuted")


class PlausibilityTest(ServerTest):
    def test_a_real_crash_gets_no_rule(self):
        example = self.example()
        client = self.start(example)
        answer = client.request("hindsight/suggestRules", {"id": results(client)["clock"]["id"]})
        self.assertEqual(answer["suggestions"], [])
        self.assertIn("No plausible rule excludes this: it looks like a real crash", answer["note"])
        client.execute(code_actions(client, example.source, "clock.setText")["hindsight.cannotHappen"])
        self.assertEqual(client.received("window/showMessage")[-1]["message"], answer["note"])

    def test_a_registration_is_paired_with_its_end_and_does_not_hide_the_bug(self):
        fix, bug = self.example(fixed=True), self.example()
        rules = "rule start_first(a: android.app.Activity): cb a.onStop() => once cb a.onStart();\n"
        for example in (fix, bug):
            example.configuration.write_text('app = ["classes"]\nspecs = ["app.cbcftl"]\ndefault-specs = false\n')
            (example.root / "app.cbcftl").write_text(rules)
        client = self.start(fix)
        best = suggestions(client, "clock")[0]
        self.assertTrue(best["completesProof"])
        self.assertRegex(
            best["text"], r"(?s)removeCallbacks\(r\) not since ci h.post\(r\).*postDelayed.*unless escaped"
        )
        (bug.root / "app.cbcftl").write_text(best["source"] + rules)
        self.assertEqual(verify(bug.root)[1]["clock"]["verdict"], "alarm")


class InsertionTest(ServerTest):
    def accept(self, client, project, suggestion):
        planned = plan(client, project, suggestion)
        client.apply(planned["edit"])
        client.save_all()
        client.settle()
        return planned

    def test_an_edit_between_the_offer_and_its_acceptance(self):
        project = self.project(RESUMED_FIRST)
        client = self.start(project)
        client.open(project.rules)
        suggestion = suggestions(client)[0]
        namesake = f"rule {suggestion['name']}: cb android.app.Activity.onStart() => true;\n"
        client.set_text(project.rules, "/* " + "A long comment.\n" * 20 + "*/\n" + RESUMED_FIRST + namesake)
        name = self.accept(client, project, suggestion)["name"]
        self.assertEqual(name, suggestion["name"] + "_2")
        self.assertIn(name, verify(project.root)[1]["log"]["rules"])
        with self.assertRaisesRegex(ResponseError, "has this rule already"):
            plan(client, project, suggestion)

    def test_the_command_reads_the_file_after_the_choice(self):
        project = self.project(RESUMED_FIRST)
        client = self.start(project)
        client.open(project.rules)

        def choose(question):
            client.append(project.rules, "/* Not closed yet")
            return question["actions"][0]

        client.answers["window/showMessageRequest"] = choose
        client.execute(code_actions(client, project.source, "log.append")["hindsight.cannotHappen"])
        client.settle()
        self.assertEqual(client.received("workspace/applyEdit"), [])
        self.assertIn("app.cbcftl has a syntax error", client.received("window/showMessage")[-1]["message"])

    def test_a_file_that_was_taken_out_of_force_brings_back_only_the_chosen_rule(self):
        project = self.project()
        project.configure(specs=None)
        settings = project.configuration.read_text()
        client = self.start(project)
        first = suggestions(client)[0]
        second = suggestions(client, "title")[0]
        for suggestion, file in ((first, "hindsight"), (first, "hindsight"), (second, "hindsight-2")):
            planned = self.accept(client, project, suggestion)
            self.assertEqual(path_of(planned["uri"]).stem, file)
            self.assertEqual(path_of(planned["uri"]).read_text().count("\nrule "), 1)
            self.assertEqual(verify(project.root)[0], 1)
            client.set_text(project.configuration, settings)

    def test_a_rule_goes_to_its_own_folder_with_that_files_line_ends(self):
        first, second = self.project(RESUMED_FIRST), self.project(RESUMED_FIRST)
        second.rules.write_bytes(RESUMED_FIRST.replace("\n", "\r\n").encode())
        client = self.start(first, second)
        alarm, _ = client.request("hindsight/results", {"uri": second.source.as_uri()})["results"]
        self.accept(client, second, client.request("hindsight/suggestRules", {"id": alarm["id"]})["suggestions"][0])
        self.assertEqual([verdicts(client, each.source)[0] for each in (first, second)], ["alarm", "refuted"])
        self.assertNotIn(b"\n", second.rules.read_bytes().replace(b"\r\n", b""))
