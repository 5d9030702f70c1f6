"""Questions about any line, and about a stack trace."""

import json
import shutil

from fixture import IMPORTS, PLAYER, ServerTest, line_of, offers
from harness import ROOT, build_cases, find_case, framework_jar
from harness.lsp_client import ResponseError, path_of

TRACES = {
    "Binding": ("Binding-logcat.txt", 23),
    "StateSaved": ("StateSaved-crashlytics.txt", 17),
    "Ticker": ("Ticker-bug-report.txt", 13),
}


def answers(client):
    client.settle()
    return client.request("hindsight/results").get("answers", [])


class LineTest(ServerTest):
    def ask(self, client, project, question, marker):
        client.request("hindsight/ask", {"question": question, "uri": project.source.as_uri(), "line": line_of(marker)})
        return answers(client)[0]

    def test_how_a_line_is_reached_follows_the_rules(self):
        project = self.project()
        client = self.start(project)
        before = client.diagnostics[project.source]
        answer = self.ask(client, project, "reach", "title = null")
        steps = client.request("hindsight/witness", {"id": answer["id"]})["steps"]
        self.assertEqual((answer["check"], steps[-1]["name"]), ("reach", "onDestroy"))
        self.assertEqual(client.diagnostics[project.source], before)

        client.open(project.rules, IMPORTS + "rule wrong(a: Activity): cb a.onDestroy() => once cb a.onDestroy();")
        self.assertTrue(answers(client)[0]["unreachable"])
        project.build("\n" + PLAYER)
        self.assertEqual(answers(client), [])

    def test_whether_it_can_be_null_in_the_second_of_two_folders(self):
        other, project = self.project(), self.project()
        client = self.start(other, project)
        self.assertEqual(self.ask(client, project, "null", "log.append")["verdict"], "alarm")
        answer = self.ask(client, project, "null", "notes.append")
        self.assertEqual((answer["verdict"], answer["folder"]), ("refuted", project.root.as_uri()))
        self.assertIsNotNone(client.request("hindsight/proof", {"id": answer["id"]}))
        with self.assertRaisesRegex(ResponseError, "cannot answer"):
            self.ask(client, project, "null", "import android")

    def test_a_code_action_opens_the_answer(self):
        project = self.project()
        client = self.start(project)
        actions = {each["title"]: each for each in offers(client, project.source, "title = null")}
        page = path_of(client.execute(actions["How is this line reached?"]["command"])["uri"]).read_text()
        self.assertRegex(page, r"(?s)\*\*reached\*\*.*onDestroy")


class TraceTest(ServerTest):
    def test_each_sample_gives_its_alarm_and_a_rebuild_proves_its_fix(self):
        root = self.folder()
        cases = {(name, kind): find_case(f"library/{name}:{kind}") for name in TRACES for kind in ("bug", "fix")}
        apps = build_cases(list(cases.values()), self.folder())
        (root / "hindsight.toml").write_text(f'app = ["classes"]\nframework = [{json.dumps(str(framework_jar()))}]\n')

        def install(kind):
            shutil.rmtree(root / "classes", ignore_errors=True)
            for name in TRACES:
                shutil.copytree(apps[cases[name, kind]], root / "classes", dirs_exist_ok=True)

        install("bug")
        client = self.connect()
        client.initialize(root)
        for name, (file, line) in TRACES.items():
            with self.subTest(name):
                install("bug")
                client.settle()
                text = (ROOT / "tests" / "cli" / "traces" / file).read_bytes().decode()
                client.request("hindsight/ask", {"question": "trace", "text": text})
                (crash,) = answers(client)
                place = crash["location"]
                self.assertEqual((crash["verdict"], place["file"], place["line"]), ("alarm", f"demo/{name}.java", line))
                install("fix")
                (fixed,) = answers(client)
                self.assertEqual((fixed["id"], fixed["verdict"], fixed["state"]), (crash["id"], "refuted", "current"))

        with self.assertRaisesRegex(ResponseError, "cannot answer.*(trace|frame)"):
            client.request("hindsight/ask", {"question": "trace", "text": "It crashed."})
