"""Verdicts, witnesses and errors, through standard messages alone."""

import os
import stat

from fixture import (
    ERROR,
    HINT,
    IMPORTS,
    INFORMATION,
    PAUSE_RULE,
    PLAYER,
    STOP_RULE,
    WARNING,
    ServerTest,
    line_of,
    verdict_diagnostics,
    verdicts,
)
from harness import compile_java
from harness.lsp_client import path_of, utf16_position


def errors(client, file):
    return [diagnostic for diagnostic in client.diagnostics[file] if diagnostic["severity"] == ERROR]


class VerdictTest(ServerTest):
    def test_a_rule_typed_into_a_buffer_refutes_an_alarm(self):
        project = self.project(IMPORTS + STOP_RULE + "rule first(a: Activity): cb a.onPause() => once cb a.onResume();")
        client = self.start(project)
        alarm = client.diagnostics[project.source][0]
        self.assertEqual((alarm["severity"], alarm["code"], alarm["data"]["verdict"]), (ERROR, "null-field", "alarm"))
        start = PLAYER.index('log.append("paused")')
        self.assertEqual(
            alarm["range"], {"start": utf16_position(PLAYER, start), "end": utf16_position(PLAYER, start + 3)}
        )
        witness = alarm["relatedInformation"]
        self.assertRegex(" ".join(step["message"] for step in witness), r"onResume.*onPause.*`log` to null.*onPause")
        self.assertEqual({step["location"]["uri"] for step in witness}, {project.source.as_uri()})
        self.assertIn(line_of("log = null"), [step["location"]["range"]["start"]["line"] for step in witness])

        client.open(project.rules)
        client.append(project.rules, PAUSE_RULE)
        client.settle()
        refuted = client.diagnostics[project.source][0]
        self.assertEqual((refuted["severity"], refuted["data"]["verdict"]), (HINT, "refuted"))
        self.assertIn("pause_after_resume", refuted["message"])
        self.assertIn("pause_after_resume", refuted["data"]["rules"])

        client.close_document(project.rules)
        client.settle()
        self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])

    def test_an_unreachable_line_is_a_warning(self):
        project = self.project(IMPORTS + "rule wrong(a: Activity): cb a.onPause() => once cb a.onPause();")
        diagnostic = self.start(project).diagnostics[project.source][0]
        self.assertEqual((diagnostic["severity"], diagnostic["data"]["verdict"]), (WARNING, "refuted"))
        self.assertTrue(diagnostic["data"]["unreachable"])
        self.assertIn("a rule is missing or false, or a callback is never registered", diagnostic["message"])

    def test_a_suppressed_alarm_is_a_hint(self):
        project = self.project()
        client = self.start(project)
        client.open(project.source)
        client.replace(project.source, "/* é", "// hindsight-ignore null-field: always resumed\n    /* é")
        client.settle()
        diagnostic = client.diagnostics[project.source][0]
        self.assertEqual(diagnostic["severity"], HINT)
        self.assertIn("always resumed", diagnostic["message"])

    def test_progress_begins_and_ends(self):
        client = self.start(self.project())
        client.settle()
        tokens = [params["token"] for params in client.received("window/workDoneProgress/create")]
        self.assertTrue(tokens)
        for token in tokens:
            kinds = [params["value"]["kind"] for params in client.received("$/progress") if params["token"] == token]
            self.assertRegex(" ".join(kinds), "^begin( report)* end$")

    def test_a_plain_client_gets_nothing_that_it_did_not_ask_for(self):
        client = self.connect()
        client.initialize(self.project().root, capabilities={})
        client.settle()
        methods = {message["method"] for message in client.messages if "method" in message}
        self.assertEqual(methods, {"textDocument/publishDiagnostics"})


class ListingTest(ServerTest):
    def check_listing(self, project):
        client = self.start(project)
        (listing,) = (file for file, diagnostics in client.diagnostics.items() if diagnostics)
        self.assertEqual(listing.name, "Player.listing")
        self.assertFalse(listing.stat().st_mode & stat.S_IWUSR)
        (alarm,) = errors(client, listing)
        self.assertIn("append", listing.read_text().splitlines()[alarm["range"]["start"]["line"]])
        self.assertEqual({path_of(step["location"]["uri"]) for step in alarm["relatedInformation"]}, {listing})
        hover = {"textDocument": {"uri": listing.as_uri()}, "position": alarm["range"]["start"]}
        self.assertIn("alarm", client.request("textDocument/hover", hover)["contents"]["value"])

    def test_a_class_without_source(self):
        project = self.project()
        project.source.unlink()
        self.check_listing(project)

    def test_a_class_without_lines(self):
        project = self.project()
        compile_java({"demo/Player.java": PLAYER}, project.classes, debug=False)
        self.check_listing(project)


class NewerSourceTest(ServerTest):
    def notes(self, client, project):
        return [one for one in client.diagnostics[project.source] if one["code"] == "source-newer"]

    def test_verdicts_follow_their_lines_through_edits(self):
        project = self.project()
        client = self.start(project)
        client.open(project.source)
        client.replace(project.source, "import android.os", "// One.\n// Two.\nimport android.os")
        client.replace(project.source, "    log = null;\n", "")
        client.settle()
        lines = [one["range"]["start"]["line"] for one in verdict_diagnostics(client, project.source)]
        self.assertEqual(lines, [line_of("log.append") + 2, line_of("title.append") + 1])
        self.assertEqual([note["severity"] for note in self.notes(client, project)], [INFORMATION])
        hover = client.request("textDocument/hover", client.at(project.source, "title.append"))
        self.assertIn("refuted", hover["contents"]["value"])

        client.close_document(project.source)
        client.settle()
        self.assertEqual(self.notes(client, project), [])

    def test_a_source_saved_after_the_build(self):
        project = self.project()
        for path in [project.classes, *project.classes.rglob("*")]:
            os.utime(path, (0, project.source.stat().st_mtime - 60))
        client = self.start(project)
        self.assertEqual(len(self.notes(client, project)), 1)
        project.build(PLAYER)
        client.settle()
        self.assertEqual(self.notes(client, project), [])


class RuleErrorTest(ServerTest):
    def test_the_last_good_rules_stay_in_force(self):
        project = self.project(IMPORTS + PAUSE_RULE + STOP_RULE)
        client = self.start(project)
        searches = client.settle()["verified"]
        client.open(project.rules)
        client.replace(project.rules, "not since", "not")
        self.assertEqual(client.settle()["verified"], searches)
        self.assertTrue(errors(client, project.rules))
        self.assertEqual(verdicts(client, project.source), ["refuted", "refuted"])
        self.assertIn("app.cbcftl has errors", client.diagnostics[project.source][0]["message"])

        client.replace(project.rules, "not cb", "not since cb")
        self.assertEqual(client.settle()["verified"], searches)
        self.assertEqual(errors(client, project.rules), [])
        self.assertNotIn("has errors", client.diagnostics[project.source][0]["message"])

    def test_edits_and_errors_count_utf16_units(self):
        project = self.project()
        client = self.start(project)
        client.open(project.rules, IMPORTS.replace("\n", "\r\n") + 'rule r(a: Activity): cb a.onCreate("é😀") => true;')
        client.replace(project.rules, "true", "once cb nobody.onStart()")
        client.settle()
        text = client.texts[project.rules]
        start = text.index("nobody")
        expected = {"start": utf16_position(text, start), "end": utf16_position(text, start + len("nobody"))}
        self.assertEqual([error["range"] for error in errors(client, project.rules)], [expected])
        self.assertEqual(client.received("textDocument/publishDiagnostics")[-1].get("version", 2), 2)

    def test_a_new_file_counts_before_it_is_saved_if_it_is_in_a_configured_folder(self):
        project = self.project()
        client = self.start(project)
        outside = project.root / "outside.cbcftl"
        client.open(outside, IMPORTS + PAUSE_RULE)
        client.settle()
        self.assertIn("unused-file", [diagnostic.get("code") for diagnostic in client.diagnostics[outside]])
        self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])
        client.open(project.rules.with_name("new.cbcftl"), IMPORTS + PAUSE_RULE)
        client.settle()
        self.assertEqual(verdicts(client, project.source), ["refuted", "refuted"])


class ConfigurationTest(ServerTest):
    def test_an_open_configuration_overrides_the_file(self):
        project = self.project()
        client = self.start(project)
        client.open(project.configuration)
        client.replace(project.configuration, '["rules"]', "[]")
        client.settle()
        self.assertEqual(verdicts(client, project.source), ["alarm", "alarm"])

        client.append(project.configuration, "timeuot = 1\n")
        client.settle()
        (error,) = client.diagnostics[project.configuration]
        self.assertIn("timeuot", error["message"])
        self.assertEqual(error["range"]["start"]["line"], line_of("timeuot", client.texts[project.configuration]))
        self.assertEqual([one["data"]["stale"] for one in client.diagnostics[project.source]], [True, True])

        client.close_document(project.configuration)
        client.settle()
        self.assertEqual(client.diagnostics[project.configuration], [])
        self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])

    def test_a_missing_app_is_reported_and_then_picked_up(self):
        project = self.project()
        project.configure(app=["later"])
        client = self.start(project)
        self.assertIn("later", client.received("window/showMessage")[0]["message"])
        project.classes.rename(project.root / "later")
        self.assertEqual(client.settle()["assertions"], 2)
        self.assertEqual(client.diagnostics[project.configuration], [])
