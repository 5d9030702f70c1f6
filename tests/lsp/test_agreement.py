"""For the same files on disk, the server and the command line report the same findings."""

import json
import os
import random
import shutil

from fixture import FIXED_PLAYER, IMPORTS, PAUSE_RULE, PLAYER, STOP_RULE, ServerTest, results
from harness import compile_java, run_hindsight

STEPS = 25
# Each use has a text of its own, by which the test knows where it stands and whether a comment is about it.
USES = {"log": 'log.append("paused")', "title": 'title.append("stopped")', "notes": 'notes.append("stopped")'}
BASE = PLAYER.replace("private final", "private").replace("    title = null;", "    title = null;\n    notes = null;")
BUILDS = [
    BASE,
    "// A licence.\n\n" + BASE.replace("    log = null;\n", "    log = null;\n\n\n"),
    BASE.replace("    notes.append", "    notes = new StringBuilder();\n    notes.append"),
]
IGNORE = "// hindsight-ignore null-field: known"


def shown_findings(client):
    return sorted(
        (one["subject"], one["location"]["range"]["start"]["line"] + 1, one["verdict"], one.get("suppressed"))
        for one in results(client).values()
    )


def reported_findings(project):
    done = run_hindsight("verify", "--format", "json", cwd=project.root)
    found = json.loads(done.stdout)["results"]
    return sorted((one["subject"], one["line"], one["verdict"], one.get("suppression")) for one in found)


class Session:
    """A developer at work. Each step leaves everything saved."""

    def __init__(self, test, seed):
        self.test = test
        self.random = random.Random(seed)
        self.project = test.project(IMPORTS)
        self.project.build(BASE)
        self.settings = self.project.configuration.read_text(encoding="utf-8")
        self.client = test.start(self.project)
        self.tabled = False

    def lines(self):
        return self.project.source.read_text(encoding="utf-8").split("\n")

    def save(self, lines):
        self.project.source.write_text("\n".join(lines), encoding="utf-8")
        if self.project.source in self.client.texts:
            self.client.set_text(self.project.source, "\n".join(lines))

    def line_of(self, subject):
        return next(index for index, line in enumerate(self.lines()) if USES[subject] in line)

    def add_lines(self):
        lines = self.lines()
        lines.insert(self.random.randrange(len(lines)), self.random.choice(["", "// log, title", "/*\n notes\n*/"]))
        self.save(lines)

    def remove_line(self):
        lines = self.lines()
        del lines[
            self.random.choice([at for at, line in enumerate(lines) if not line or line.startswith("//")] or [-1])
        ]
        self.save([*lines, ""])

    def suppress(self):
        lines, line = self.lines(), self.line_of(self.random.choice(list(USES)))
        lines[line] = self.random.choice([f"{IGNORE}\n{lines[line]}", f"{lines[line].split(' //')[0]} {IGNORE}"])
        self.save(lines)

    def switch_table(self):
        self.tabled = not self.tabled
        table = '[[suppress]]\nmethod = "demo.Player.onPause"\nreason = "known"\n'
        self.project.configuration.write_text(self.settings + table * self.tabled, encoding="utf-8")

    def change_rules(self):
        self.project.rules.write_text(IMPORTS + self.random.choice(["", PAUSE_RULE, STOP_RULE]), encoding="utf-8")

    def rebuild(self):
        """As when a branch is checked out and built. The compiler may have missed the last edit."""
        source = self.random.choice(BUILDS)
        self.save(source.split("\n"))
        if self.random.random() < 0.5:
            self.suppress()
        compile_java({"demo/Player.java": source}, self.project.classes)

    def open_source(self):
        if self.project.source not in self.client.texts:
            self.client.open(self.project.source)

    def reload(self):
        self.test.assertEqual(self.client.shut_down(), 0)
        self.client = self.test.start(self.project)

    def is_commented(self, subject):
        lines, line = self.lines(), self.line_of(subject)
        while IGNORE not in lines[line] and lines[line - 1].startswith("//"):
            line -= 1
        return IGNORE in lines[line]

    def step(self):
        edits = [self.add_lines, self.add_lines, self.remove_line, self.suppress, self.suppress]
        others = [self.switch_table, self.change_rules, self.rebuild, self.rebuild, self.open_source, self.reload]
        self.random.choice(edits + others)()
        self.client.settle()


class AgreementTest(ServerTest):
    def test_random_sessions(self):
        for seed in range(int(os.environ.get("HINDSIGHT_SESSIONS", "3"))):
            session = Session(self, seed)
            for step in range(STEPS):
                session.step()
                context = f"seed {seed}, step {step}:\n" + "\n".join(session.lines())
                findings = reported_findings(session.project)
                self.assertEqual(shown_findings(session.client), findings, context)
                self.assertEqual([subject for subject, *_ in findings], sorted(USES), context)
                for subject, line, verdict, reason in findings:
                    is_accepted = session.is_commented(subject) or (session.tabled and subject == "log")
                    self.assertEqual(line, session.line_of(subject) + 1, context)
                    self.assertEqual(reason is not None, is_accepted and verdict != "refuted", context)


class ChangesOnDiskTest(ServerTest):
    def test_an_app_of_the_same_size_and_date(self):
        project = self.project()
        apps = []
        for name, source in (("fixed", FIXED_PLAYER), ("broken", PLAYER)):
            classes = compile_java({"demo/Player.java": source}, project.root / name)
            apps.append(project.root / shutil.make_archive(str(classes), "zip", classes))
        size = max(app.stat().st_size for app in apps)
        for app in apps:
            padding = size - app.stat().st_size
            app.write_bytes(app.read_bytes()[:-2] + padding.to_bytes(2, "little") + b" " * padding)
            os.utime(app, (1e9, 1e9))
        project.configure(app=[apps[0].name])
        client = self.start(project)
        self.assertEqual(results(client)["log"]["verdict"], "refuted")
        shutil.copy2(apps[1], apps[0])
        client.settle()
        self.assertEqual([results(client)["log"][key] for key in ("verdict", "state")], ["alarm", "current"])

    def test_a_change_behind_a_linked_package(self):
        project = self.project()
        (project.classes / "demo").rename(project.root / "elsewhere")
        (project.classes / "demo").symlink_to("../elsewhere")
        client = self.start(project)
        self.assertEqual(results(client)["log"]["verdict"], "alarm")
        project.build(FIXED_PLAYER)
        client.settle()
        self.assertEqual(results(client)["log"]["verdict"], "refuted")

    def test_verdicts_stay_as_stale_while_a_build_lacks_classes(self):
        project = self.project()
        sources = {
            "demo/Player.java": PLAYER.replace("\n}\n", "\n  Object inner = new Object() {};\n}\n"),
            "demo/Other.java": "package demo;\nclass Other {}\n",
        }
        for name, text in sources.items():
            (project.root / "src" / name).write_text(text, encoding="utf-8")
        compile_java(sources, project.classes)
        client = self.start(project)
        for lost in ("Player.class", "Player$1.class", "Player*.class"):
            with self.subTest(lost):
                for file in project.classes.glob(f"demo/{lost}"):
                    file.unlink()
                client.settle()
                self.assertEqual([one["state"] for one in results(client).values()], ["stale", "stale"])
                self.assertIn("the build is incomplete", client.diagnostics[project.configuration][0]["message"])
                compile_java(sources, project.classes)
                client.settle()
                self.assertEqual([one["state"] for one in results(client).values()], ["current", "current"])
