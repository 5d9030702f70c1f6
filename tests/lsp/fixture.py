"""A small project, and a test case that starts servers on it."""

import json
import shutil
import tempfile
import unittest
from pathlib import Path

from harness import compile_java, framework_jar, run_hindsight
from harness.example import build_example
from harness.lsp_client import Client, Json

PLAYER = """package demo;

import android.app.Activity;
import android.os.Bundle;

public class Player extends Activity {
  private StringBuilder log;
  private StringBuilder title;
  private final StringBuilder notes = new StringBuilder();

  @Override protected void onCreate(Bundle state) {
    title = new StringBuilder();
  }

  @Override protected void onResume() {
    log = new StringBuilder();
  }

  @Override protected void onPause() {
    /* é😀 */ log.append("paused");
    log = null;
  }

  @Override protected void onStop() {
    title.append("stopped");
    notes.append("stopped");
  }

  @Override protected void onDestroy() {
    title = null;
  }
}
"""
FIXED_PLAYER = PLAYER.replace('log.append("paused");', 'log = new StringBuilder(); log.append("paused");')

IMPORTS = "import android.app.Activity;\n"
# Each of these refutes one of the two assertions: the dereference of `log`, and that of `title`.
PAUSE_RULE = """
/// An activity pauses only while it is resumed.
rule pause_after_resume(a: Activity):
  cb a.onPause() => cbret a.onPause() not since cb a.onResume();
"""
STOP_RULE = """
rule stop_while_alive(a: Activity):
  cb a.onStop() => once cb a.onCreate(_) and never cb a.onDestroy();
"""

ERROR, WARNING, INFORMATION, HINT = 1, 2, 3, 4


def line_of(marker: str, text: str = PLAYER) -> int:
    """Counted from 0."""
    return text[: text.index(marker)].count("\n")


class Project:
    """Player's source and classes, one rule file and a hindsight.toml. The bundled rules are off."""

    def __init__(self, root: Path, rules: str) -> None:
        self.root = root
        self.source = root / "src" / "demo" / "Player.java"
        self.classes = root / "classes"
        self.rules = root / "rules" / "app.cbcftl"
        self.configuration = root / "hindsight.toml"
        for file in (self.source, self.rules):
            file.parent.mkdir(parents=True)
        self.rules.write_text(rules, encoding="utf-8")
        self.build(PLAYER)
        self.configure()

    def build(self, source: str) -> None:
        self.source.write_text(source, encoding="utf-8")
        compile_java({"demo/Player.java": source}, self.classes)

    def configure(self, **settings: Json) -> None:
        defaults = {"app": ["classes"], "sources": ["src"], "specs": ["rules"], "framework": [str(framework_jar())]}
        merged: dict[str, Json] = {**defaults, "default_specs": False, "timeout": 120, **settings}
        lines = [
            f"{key.replace('_', '-')} = {json.dumps(value)}\n" for key, value in merged.items() if value is not None
        ]
        self.configuration.write_text("".join(lines), encoding="utf-8")


class Example:
    """The bundled example, under the bundled rules."""

    def __init__(self, root: Path, *, fixed: bool) -> None:
        self.root = build_example(root, fixed=fixed)
        self.source = root / "src" / "demo" / "Ticker.java"
        self.configuration = root / "hindsight.toml"


class ServerTest(unittest.TestCase):
    def folder(self) -> Path:
        """A new one, whose name needs escaping in a URI."""
        parent = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, parent)
        (parent / "my café").mkdir()
        return parent / "my café"

    def project(self, rules: str = IMPORTS + STOP_RULE) -> Project:
        return Project(self.folder(), rules)

    def example(self, *, fixed: bool = False) -> Example:
        return Example(self.folder(), fixed=fixed)

    def connect(self, *options: str, tcp: bool = False) -> Client:
        """Unless the test ends the server itself, it must shut down cleanly, which a sanitizer's finding prevents."""
        client = Client(*options, tcp=tcp)

        def finish() -> None:
            if client.process.returncode is None:
                self.assertEqual(client.shut_down(), 0)

        self.addCleanup(finish)
        return client

    def start(self, *projects: Project | Example, views: bool = False) -> Client:
        """A server that has verified the projects."""
        client = self.connect()
        client.initialize(*(project.root for project in projects), initializationOptions={"views": views})
        client.settle()
        return client


def results(client: Client) -> dict[str, Json]:
    """By subject."""
    return {result["subject"]: result for result in client.request("hindsight/results")["results"]}


def verdict_diagnostics(client: Client, file: Path) -> list[Json]:
    return [diagnostic for diagnostic in client.diagnostics.get(file, []) if "verdict" in diagnostic.get("data", {})]


def verdicts(client: Client, file: Path) -> list[str]:
    """As the diagnostics have them, in the order of lines."""
    return [diagnostic["data"]["verdict"] for diagnostic in verdict_diagnostics(client, file)]


def offers(client: Client, file: Path, marker: str) -> list[Json]:
    """The code actions at the marker."""
    place = client.at(file, marker)
    span = {"start": place["position"], "end": place["position"]}
    params = {"textDocument": place["textDocument"], "range": span, "context": {"diagnostics": []}}
    return list(client.request("textDocument/codeAction", params))


def code_actions(client: Client, file: Path, marker: str) -> dict[str, Json]:
    """The commands on offer, by name."""
    return {each["command"]["command"]: each["command"] for each in offers(client, file, marker) if "command" in each}


def verify(root: Path) -> tuple[int, dict[str, Json]]:
    """What the command line says of the files on disk: its exit status, and the results by subject."""
    done = run_hindsight("verify", "--format", "json", cwd=root)
    assert done.stdout, done.stderr
    return done.returncode, {result["subject"]: result for result in json.loads(done.stdout)["results"]}
