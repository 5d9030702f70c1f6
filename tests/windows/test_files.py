"""What the command line does with files and streams on Windows. `tests/windows/run` starts these under Wine."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import hindsight_binary, run_hindsight
from harness.example import build_example

UNFORMATTED = "import android.app.Activity;\nrule   r(a: Activity): cb a.onStop() => once cb a.onStart();\n"


def windows_path(path):
    return "z:" + str(path).replace("/", "\\")


class Files(unittest.TestCase):
    def setUp(self):
        self.root = build_example(Path(self.enterContext(tempfile.TemporaryDirectory())) / "étude", fixed=False)

    def verify(self, *options):
        done = run_hindsight("verify", *options, cwd=self.root)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done.stdout

    def test_a_report_has_the_same_paths_as_on_linux(self):
        report = json.loads(self.verify("--format", "json"))
        [(file, source)] = report["sources"].items()
        self.assertEqual(source, f"src/{file}")
        sarif = json.loads(self.verify("--format", "sarif"))
        location = sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
        self.assertEqual(location["uri"], source)

    def test_paths_with_a_drive_and_backslashes(self):
        result = json.loads(self.verify("--format", "json"))["results"][0]
        line = f"{windows_path(self.root / 'src' / result['file'])}:{result['line']}"
        self.verify("--at", line, "-o", windows_path(self.root / "rapports" / "été.json"))
        written = json.loads((self.root / "rapports" / "été.json").read_text())
        self.assertIn(result["fingerprint"], [each["fingerprint"] for each in written["results"]])

    def test_a_report_replaces_the_old_one_and_leaves_no_draft(self):
        report = self.root / "report.json"
        report.write_text("old")
        before = set(self.root.iterdir())
        self.verify("-o", report.name)
        self.assertEqual(json.loads(report.read_text())["summary"]["alarms"], 1)
        self.assertEqual(set(self.root.iterdir()), before)

    def test_an_input_is_not_overwritten_under_another_spelling(self):
        configuration = (self.root / "hindsight.toml").read_bytes()
        done = run_hindsight("verify", "-o", "HINDSIGHT.TOML", cwd=self.root)
        self.assertEqual(done.returncode, 2)
        self.assertIn("would overwrite the input", done.stderr)
        self.assertEqual((self.root / "hindsight.toml").read_bytes(), configuration)

    def test_formatting_keeps_a_hard_link_and_spares_a_read_only_file(self):
        linked, link, locked = (self.root / f"{name}.cbcftl" for name in ("linked", "link", "locked"))
        for file in (linked, locked):
            file.write_text(UNFORMATTED)
        os.link(linked, link)
        locked.chmod(0o444)
        run_hindsight("fmt", linked.name, locked.name, cwd=self.root)
        self.assertNotEqual(linked.read_text(), UNFORMATTED)
        self.assertEqual(link.read_text(), linked.read_text())
        self.assertEqual(locked.read_text(), UNFORMATTED)

    def test_streams_carry_bytes_unchanged(self):
        history = "écran: android.app.Activity\r\ncb écran.onStop()\r\n".encode()
        done = subprocess.run([hindsight_binary(), "replay", "-"], input=history, cwd=self.root, capture_output=True)
        self.assertIn("écran".encode(), done.stdout + done.stderr)
        self.assertNotIn(b"\r", done.stdout)

    def test_the_sdk_of_local_properties(self):
        jar = self.root / "sdk" / "platforms" / "android-34" / "android.jar"
        jar.parent.mkdir(parents=True)
        jar.write_text("no archive")
        escaped = windows_path(self.root / "sdk").replace("\\", "\\\\").replace(":", "\\:")
        (self.root / "local.properties").write_text(f"sdk.dir={escaped}\r\n", encoding="utf-8")
        self.assertIn("android.jar", run_hindsight("verify", cwd=self.root).stderr)
